import itertools
import math

import pytest
from scipy.special import iv

from recint_teach import explorers

LABEL = "naive sum (A0)"


def mean_cos_by_loops(L, beta, n):
    total = observed = 0
    for k in itertools.product(range(n), repeat=L):
        cosines = [math.cos(2 * math.pi * (k[i] - k[i - 1]) / n) for i in range(L)]
        total += math.exp(beta * sum(cosines))
        observed += cosines[0] * math.exp(beta * sum(cosines))
    return observed / total


def test_the_errors_are_those_of_a_sum_over_all_points(drawn):
    k = range(-30, 31)
    truth = sum(iv(j, 2) ** 2 * iv(j + 1, 2) for j in k) / sum(iv(j, 2) ** 3 for j in k)
    explorer = explorers.product_rule(L=3, beta=2, n=5)
    n, errors = drawn(explorer, 1, LABEL)
    expected = {size: abs(mean_cos_by_loops(3, 2, size) / truth - 1) for size in range(2, 11)}
    assert dict(zip(n[:9], errors[:9], strict=True)) == pytest.approx(expected, rel=1e-6)
    (x,), (y,) = drawn(explorer, 1, LABEL, "mark")
    assert (x, y) == pytest.approx((5, expected[5]))
    assert explorer.scene.readout.value == pytest.approx(mean_cos_by_loops(3, 2, 5), rel=1e-13)
    assert explorer.scene.readout.exact == pytest.approx(truth, rel=1e-13)


def test_beyond_the_limit_the_cost_is_counted_and_no_error_is_drawn(drawn):
    explorer = explorers.product_rule(L=10, n=32)
    L, cost = drawn(explorer, 0, LABEL)
    assert cost == pytest.approx(32.0**L)
    assert list(drawn(explorer, 1, LABEL)[0]) == [2, 3]
    assert explorer.scene.notes[1] == "n ≥ 4: too costly to run"
    assert "too costly to run" in explorer.scene.line
    assert "1.1e+15 operations" in explorer.scene.line
    assert explorer.smallest(1e-10) == "not reached by n = 3, the largest run here"
