"""Improved U(1) actions, against closed forms, an expansion and Monte Carlo on the raw links."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.special import ive

from recint_teach import PrecisionWarning, plane, rules
from recint_teach.models import u1


@pytest.mark.reference("u1_improved_plaquette", "c1")
def test_the_plaquette_matches_its_reference(row):
    found = u1.improved_plaquette(row["beta"], float(Fraction(row["c1"])))
    assert found == pytest.approx(row["value"], rel=1e-12)


def test_without_rectangles_it_is_a_ratio_of_bessel_functions_for_each_beta():
    betas = np.array([[0, 0.01, 1], [-3, 4, 200]])
    found = u1.improved_plaquette(betas, c1=0)
    assert found.shape == (2, 3)
    assert found == pytest.approx(ive(1, betas) / ive(0, betas), abs=1e-13)
    assert type(u1.improved_plaquette(1)) is float


@pytest.mark.parametrize(("beta", "c1"), [(4, -0.331), (0.3, -0.331), (4, 0.05), (-2, -1 / 12)])
def test_more_points_and_states_change_nothing(beta, c1):
    finer = plane.expectation(
        lambda u, v: np.cos(2 * np.pi * u),
        lambda u, v: np.exp(beta * c1 * np.cos(2 * np.pi * (u + v))),
        rules.rectangle(72),
        site=lambda u: np.exp(beta * (1 - 8 * c1) * np.cos(2 * np.pi * u)),
        keep=12,
    )
    assert u1.improved_plaquette(beta, c1) == pytest.approx(finer, abs=1e-12)


def test_at_a_large_beta_the_angles_are_gaussian():
    k = np.cos(2 * np.pi * np.arange(32) / 32)
    variance = np.mean(1 / (5 / 3 - (4 + 2 * (k + k[:, None])) / 12)) / 100
    assert 1 - u1.improved_plaquette(100) == pytest.approx(variance / 2, rel=3e-3)


def test_it_matches_metropolis_on_the_links_of_a_torus():
    beta, c1, L, rng = 1.0, -1 / 12, 8, np.random.default_rng(14)
    links = np.zeros((2, 16, L, L))

    def plaquettes(a, b):
        return a + np.roll(b, -1, 1) - np.roll(a, -1, 2) - b

    def blocks(links):
        """Minus the action in each 4 x 4 block. A link at its place (2, 2) acts only inside it."""
        P = plaquettes(*links)
        pairs = np.cos(P + np.roll(P, -1, 1)) + np.cos(P + np.roll(P, -1, 2))
        terms = beta * ((1 - 8 * c1) * np.cos(P) + c1 * pairs)
        return terms.reshape(-1, L // 4, 4, L // 4, 4).sum(axis=(2, 4))

    means = []
    for _ in range(2500):
        links = np.roll(links, rng.integers(L, size=2), axis=(2, 3))
        direction, trial = rng.integers(2), links.copy()
        step = rng.uniform(-1.5, 1.5, size=(16, L // 4, L // 4))
        trial[direction, :, 2::4, 2::4] += step
        accept = rng.random(step.shape) < np.exp(blocks(trial) - blocks(links))
        links[direction, :, 2::4, 2::4] += accept * step
        means.append(np.cos(plaquettes(*links)).mean(axis=(1, 2)))
    chains = np.mean(means[700:], axis=0)
    error = chains.std(ddof=1) / 4
    assert error < 0.005
    assert u1.improved_plaquette(beta) == pytest.approx(chains.mean(), abs=4 * error)


def test_a_mean_that_is_dominated_by_rounding_error_warns():
    with pytest.warns(PrecisionWarning, match="cancel"):
        assert u1.improved_plaquette(1e-9) == pytest.approx(1e-9 * 5 / 6, abs=1e-15)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (("2",), TypeError, "beta must be"),
        ((np.nan,), ValueError, "beta must be"),
        ((1, None), TypeError, "c1 must be"),
        ((1e6,), ValueError, r"smaller \|beta\|"),
        ((1e300, 1e300), ValueError, r"smaller \|beta\|"),
    ],
)
def test_a_bad_call_is_refused_with_its_cause(arguments, error, message):
    with pytest.raises(error, match=message):
        u1.improved_plaquette(*arguments)
