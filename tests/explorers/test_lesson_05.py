import math

import numpy as np
import pytest
from scipy.special import iv

from recint_teach import explorers


def bessel_plaquette(L, beta, spacing=None):
    """The mean plaquette with exact inner integrals and `spacing` outer angles (None: exact).

    A row's Fourier coefficients are I_k^L, and an outer rule of m angles adds up those m apart.
    """
    k = np.arange(-40, 41)
    rest = iv(k, beta) ** L
    first = (iv(k - 1, beta) + iv(k + 1, beta)) / 2 * iv(k, beta) ** (L - 1)
    if spacing:
        first, rest = np.bincount(k % spacing, first), np.bincount(k % spacing, rest)
    return first @ rest ** (L - 1) / np.sum(rest**L)


def predicted_error(L, beta, N, z):
    angles = N // math.gcd(L * (L - 1) // 2 + z, N)
    return abs(bessel_plaquette(L, beta, angles) / bessel_plaquette(L, beta) - 1)


@pytest.mark.parametrize(("L", "beta", "N", "z"), [(4, 4.0, 16, 10), (3, 2.0, 12, 3)])
def test_both_error_curves_are_those_of_the_equivalent_rectangle_rule(drawn, L, beta, N, z):
    explorer = explorers.stage_one(L=L, beta=beta, n=40, N=N, z=z)
    sizes, errors = drawn(explorer, 1, "stage one")
    expected = [predicted_error(L, beta, int(size), z) for size in sizes]
    assert errors == pytest.approx(expected, rel=1e-6, abs=1e-13)
    lasts, errors = drawn(explorer, 2, "stage one")
    assert list(lasts) == list(range(1, 13))
    expected = [predicted_error(L, beta, N, int(last)) for last in lasts]
    assert errors == pytest.approx(expected, rel=1e-6, abs=1e-13)
    for panel in (1, 2):
        assert np.array_equal(drawn(explorer, panel, ""), drawn(explorer, panel, "stage one"))


def test_a_coarse_inner_rule_puts_a_floor_under_the_error(drawn):
    _, errors = drawn(explorers.stage_one(n=12), 1, "stage one")
    assert errors.min() > 1e-8


def test_the_cost_carries_the_factor_l_that_the_papers_count_lacks(drawn):
    explorer = explorers.stage_one(n=32, N=16)
    L, cost = drawn(explorer, 0, "stage one")
    assert cost == pytest.approx(16 * L * 32 * 5 + 16 * 4)
    assert drawn(explorer, 0, "the paper's count")[1] == pytest.approx(16 * 32 * 5 + 16 * 4)


def test_the_naive_sum_counts_every_link():
    assert "5^18 terms" in explorers.stage_one(L=3, n=5).scene.remark


def test_a_bad_vector_shows_its_error_and_does_not_give_the_puzzle_away():
    scene = explorers.stage_one(N=16, z=10).scene
    assert scene.readout.value == pytest.approx(bessel_plaquette(4, 4, spacing=1), rel=1e-12)
    assert "(1, 2, 3, 10)" in scene.remark
    assert "warning" not in scene.remark and "sum of z" not in scene.remark
