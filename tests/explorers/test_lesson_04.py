import itertools

import numpy as np
import pytest
from scipy.special import iv

from recint_teach import Difference, expectation, explorers, rules

L, BETA, S, Z2 = 3, 2.0, 3, 5


@pytest.fixture
def explorer():
    return explorers.lattice_rules(L=L, beta=BETA, n=31, s=S, z2=Z2)


def bessel_mean_cos():
    k = np.arange(-30, 31)
    return np.sum(iv(k - 1, BETA) * iv(k, BETA) ** (L - 1)) / np.sum(iv(k, BETA) ** L)


def error_by_matrices(t):
    cos = np.cos(2 * np.pi * (t[None] - t[:, None]))
    M = np.exp(BETA * cos.sum(axis=-1))
    value = np.trace((cos.mean(axis=-1) * M) @ M @ M) / np.trace(M @ M @ M)
    return abs(value / bessel_mean_cos() - 1)


@pytest.mark.parametrize(
    ("label", "points"),
    [
        ("lattice, your z", lambda n: np.outer(range(n), [1, Z2, Z2**2]) % n / n),
        ("lattice, z by CBC", lambda n: rules.cbc(n, S).points),
        ("random points", lambda n: np.random.default_rng(0).random((n, S))),
        ("grid", lambda n: np.array(grid(round(n ** (1 / S))))),
    ],
)
def test_each_error_is_that_of_the_whole_matrix_on_those_points(explorer, drawn, label, points):
    sizes, errors = drawn(explorer, 1, label)
    expected = [error_by_matrices(points(int(n))) for n in sizes[:4]]
    np.testing.assert_allclose(errors[:4], expected, rtol=1e-8)


@pytest.mark.parametrize("sites", [2, 10**9])
def test_the_value_is_the_packages_on_short_and_long_rings(explorer, sites):
    explorer.set(L=sites)
    cosines = Difference(lambda x: np.cos(2 * np.pi * x).mean(axis=-1))
    factor = Difference(lambda x: np.exp(BETA * S * cosines.kappa(x)))
    expected = expectation(cosines, factor, sites, rules.lattice(31, (1, Z2, Z2**2)))
    assert explorer.scene.readout.value == pytest.approx(expected, rel=1e-12)


def grid(m):
    return list(itertools.product(np.arange(m) / m, repeat=S))


def test_a_grid_comes_only_in_cubes_and_costs_two_ffts_like_a_lattice(explorer, drawn):
    sizes, costs = drawn(explorer, 0, "grid")
    assert list(sizes[:3]) == [27, 64, 125]
    np.testing.assert_allclose(costs, 2 * sizes * np.log2(sizes))
    sizes, costs = drawn(explorer, 0, "lattice, your z")
    np.testing.assert_allclose(costs, 2 * sizes * np.log2(sizes))


def test_random_points_are_counted_at_every_size_but_run_only_to_127(explorer, drawn):
    sizes, costs = drawn(explorer, 0, "random points")
    np.testing.assert_allclose(costs, sizes**3)
    assert sizes[-1] == 2039
    assert drawn(explorer, 1, "random points")[0][-1] == 127


def test_the_points_drawn_and_the_readout_are_those_of_the_chosen_z(explorer, drawn):
    x, y = drawn(explorer, 2, "")
    np.testing.assert_allclose(31 * x, range(31))
    np.testing.assert_allclose(31 * y, [k * Z2 % 31 for k in range(31)])
    assert "your z = (1, 5, 25)" in explorer.scene.remark
    assert explorer.scene.readout.exact == pytest.approx(bessel_mean_cos(), rel=1e-12)
