import numpy as np
import pytest
from scipy.special import iv

from recint_teach import explorers
from recint_teach.models import exact
from recint_teach.models.monte_carlo import metropolis


def test_the_history_is_that_of_a_seeded_run(drawn):
    x, y = drawn(explorers.monte_carlo(L=20, beta=2, seed=3), 2, "")
    assert np.array_equal(x, np.arange(1, 129))
    assert np.array_equal(y, metropolis(20, 2, 128, 9, seed=3).charge[0])
    assert y.any()


def test_a_frozen_charge_is_shown_beside_the_exact_one(drawn):
    explorer = explorers.monte_carlo(L=200, beta=15)
    assert not drawn(explorer, 2, "")[1].any()
    assert explorer.scene.notes[2] == "⟨Q²⟩ 0, exact 0.34"


def test_the_chains_error_is_their_median_distance_from_the_bessel_value(drawn):
    cost, error = drawn(explorers.monte_carlo(L=20, beta=2), 1, "Monte Carlo")
    run = metropolis(20, 2, 128, 9)
    assert cost[-1] == 20 * 128
    misses = np.abs(run.cos.mean(axis=1) / exact.rotor_mean_cos(20, 2) - 1)
    assert error[-1] == pytest.approx(np.median(misses))


@pytest.mark.reference("rotor_mean_cos", "theta")
def test_the_recursive_value_is_the_reference_value(row, drawn):
    explorer = explorers.monte_carlo(row["L"], row["beta"], float(row["theta"]), n=64)
    assert explorer.scene.readout.value == pytest.approx(row["value"], rel=1e-11)
    _, error = drawn(explorer, 1, "recursive")
    assert error[0] > 0.1
    assert error[-1] < 1e-12


def test_reweighting_costs_the_inverse_square_of_the_mean_phase(drawn):
    explorer = explorers.monte_carlo(beta=1, theta=1.0)
    L, plain = drawn(explorer, 0, "Monte Carlo")
    _, reweighting = drawn(explorer, 0, "Monte Carlo ÷ (mean phase)²")
    m = np.arange(-20, 21)
    per_link = iv(m, 1) @ np.sinc(1 / (2 * np.pi) - m) / iv(0, 1)  # one mode rules a long ring
    assert plain == pytest.approx(9 * 140 * L)
    assert (reweighting / plain)[L >= 50] == pytest.approx(per_link ** (-2 * L[L >= 50]))
