import numpy as np
import pytest
from scipy.special import iv

from recint_teach import explorers

K = np.arange(-60, 61)


def bessel_row(sigma, L, beta):
    """G(sigma) / G(0), from its Fourier series."""
    coefficients = (iv(K, beta) / iv(0, beta)) ** L
    return np.cos(2 * np.pi * np.outer(sigma, K)) @ coefficients / coefficients.sum()


def aliased_plaquette(L, beta, n):
    first = np.bincount(K % n, (iv(K - 1, beta) + iv(K + 1, beta)) / 2)
    rest = np.bincount(K % n, iv(K, beta))
    power = (rest / rest[0]) ** (L * L - 1)
    return first @ power / (rest @ power)


@pytest.mark.parametrize(("L", "beta"), [(2, 1.0), (4, 4.0), (1000, 10.0)])
def test_the_error_is_the_aliasing_of_the_bessel_functions(drawn, L, beta):
    sizes, errors = drawn(explorers.stage_two(L=L, beta=beta), 1, "stage two")
    truth = aliased_plaquette(L, beta, len(K))
    expected = [abs(aliased_plaquette(L, beta, int(n)) / truth - 1) for n in sizes]
    assert errors == pytest.approx(expected, rel=1e-6, abs=1e-13)


def test_stage_one_grows_with_l_and_stage_two_does_not(drawn):
    explorer = explorers.stage_two(n=16)
    L, cost = drawn(explorer, 0, "stage one")
    assert cost == pytest.approx((16 * L + 1) * 16 * 4)
    assert drawn(explorer, 0, "stage two")[1] == pytest.approx((16 + 2) * 16 * 4)


@pytest.mark.parametrize("label", ["g(σ, 0, …, 0)", "g at random y"])
def test_with_a_fine_rule_the_inner_integral_depends_on_the_sum_alone(drawn, label):
    sigma, g = drawn(explorers.stage_two(L=5, beta=3.0, n=40), 2, label)
    assert len(g) >= 40
    assert g == pytest.approx(bessel_row(sigma, 5, 3.0), abs=1e-12)


def test_with_a_coarse_rule_the_random_points_leave_the_curve(drawn):
    explorer = explorers.stage_two(n=4)
    sigma, g = drawn(explorer, 2, "g at random y")
    assert np.abs(g - np.interp(sigma, *drawn(explorer, 2, "g(σ, 0, …, 0)"))).max() > 0.2


def test_a_row_too_long_for_random_points_says_so(drawn):
    explorer = explorers.stage_two(L=10**9)
    assert len(drawn(explorer, 2, "g at random y")[0]) == 0
    assert explorer.scene.notes[2] == "random y: too costly to run"
