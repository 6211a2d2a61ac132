"""What the explorer of lesson 12 plots, against a basis of harmonic states and plain NumPy."""

import numpy as np
import pytest

from recint_teach import expectation, explorers, rules


@pytest.fixture(scope="module")
def ground():
    """E_0 and <x^2>, from H = (k + 1/2) + x^4 in the harmonic oscillator's states."""
    lower = np.diag(np.sqrt(np.arange(1, 160) / 2), 1)
    x2 = (lower + lower.T) @ (lower + lower.T)
    energies, states = np.linalg.eigh((np.diag(np.arange(160) + 0.5) + x2 @ x2)[:150, :150])
    return energies[0], states[:, 0] @ x2[:150, :150] @ states[:, 0]


def test_the_errors_are_those_of_a_plain_matrix_power(drawn, ground):
    def error(n):
        t, w = (2.5 * part for part in np.polynomial.legendre.leggauss(n))
        MW = np.exp(-((t[:, None] - t) ** 2) / 0.4 - 0.2 * (t**2 / 2 + t**4)) * w
        Z = np.trace(np.linalg.matrix_power(MW / np.sqrt(0.4 * np.pi), 50))
        return abs(-np.log(Z) / 10 / ground[0] - 1)

    sizes, errors = drawn(explorers.own_model(L=50, h=0.2, R=2.5), 1, "eigenvalues (A3)")
    assert len(sizes) == 12
    assert errors == pytest.approx([error(int(n)) for n in sizes], abs=1e-10)


def test_the_density_on_a_short_ring_gives_the_packages_expectation(drawn):
    def f(u, v):
        return np.exp(-((v - u) ** 2) / 0.4 - 0.2 * (u**2 / 2 + u**4))

    rule = rules.gauss_legendre(24, -2, 2)
    x, density = drawn(explorers.own_model(L=5, h=0.2, R=2.0, n=24), 2, "path integral")
    width = expectation(lambda u, v: u**2, f, 5, rule)
    assert rule.weights @ (x**2 * density) == pytest.approx(width, rel=1e-12)


def test_both_densities_have_the_ground_states_width(drawn, ground):
    explorer = explorers.own_model(L=10**6, h=0.02, R=3.0, n=96)
    x, density = drawn(explorer, 2, "Hamiltonian")
    assert np.trapezoid(x**2 * density, x) == pytest.approx(ground[1], rel=1e-9)
    x, density = drawn(explorer, 2, "path integral")
    weights = 3 * np.polynomial.legendre.leggauss(96)[1]
    assert weights @ (x**2 * density) == pytest.approx(ground[1], rel=1e-3)
