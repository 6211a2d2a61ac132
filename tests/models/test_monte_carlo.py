import math
import warnings

import numpy as np
import pytest
from scipy.signal import lfilter

from recint_teach import PrecisionWarning
from recint_teach.models import exact, rotor
from recint_teach.models.monte_carlo import Estimate, estimate, metropolis

pytestmark = pytest.mark.filterwarnings("error")


def autoregressive(tau, shape, seed=0):
    """Series of mean 0 and variance 1 with rho(t) = r^t, so that tau = (1 + r) / (1 - r)."""
    r = (tau - 1) / (tau + 1)
    noise = np.random.default_rng(seed).normal(size=shape)
    noise[..., 1:] *= math.sqrt(1 - r * r)
    return lfilter([1], [1, -r], noise)


def misses(runs, truth):
    """How many of its own error bars each run lies from the truth, and if it got a warning."""
    found = []
    for run in runs:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", PrecisionWarning)
            result = estimate(run)
        found.append((abs(result.mean - truth) / result.error, len(caught)))
    return np.array(found).T


@pytest.mark.parametrize(
    ("L", "beta"), [(2, 1), (3, 1), (3, -2), (4, -1), (5, 0), (7, 1.5), (16, 2), (4, 30)]
)
def test_the_chain_samples_the_rotor(L, beta):
    run = metropolis(L, beta, 1500, chains=64)
    cos = estimate(run.cos)
    assert abs(cos.mean - exact.rotor_mean_cos(L, beta)) < 4 * cos.error < 0.02
    if (truth := rotor.charge_squared(L, beta)) < 1e-20:
        assert not run.charge.any()
    else:
        charge = estimate(run.charge**2)
        assert abs(charge.mean - truth) < 4 * charge.error < truth / 2


def test_one_site_is_always_aligned_with_itself():
    run = metropolis(1, -3, 20)
    assert (run.cos == 1).all()
    assert not run.charge.any()


def test_a_seed_fixes_the_run_and_chains_differ():
    first, again, other = (metropolis(8, 1, 50, 2, seed).cos for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    assert not np.array_equal(first[0], first[1])


def test_the_cost_counts_every_proposal():
    run = metropolis(np.int8(5), 0, 1e2, chains=3)
    assert (run.cost, run.acceptance) == (5 * 110 * 3, 1)
    assert repr(run) == "Run(3 x 100 sweeps, 1,650 proposals, 100% accepted)"


@pytest.mark.parametrize("beta", [1, 4, 100, 1e4, -10])
def test_the_step_follows_the_coupling(beta):
    assert 0.33 < metropolis(32, beta, 200, chains=4).acceptance < 0.6


def test_the_charge_freezes_towards_the_continuum():
    coarse, fine = (metropolis(4 * beta, beta, 1000, chains=8).charge for beta in (2, 12))
    assert np.count_nonzero(np.diff(coarse)) > 50
    assert not fine.any()


@pytest.mark.parametrize(("L", "beta", "sweeps"), [(8, 1, 1500), (6, 4, 2000)])
def test_error_bars_cover_the_rotors_exact_value(L, beta, sweeps):
    distance, _ = misses(metropolis(L, beta, sweeps, 200).cos, exact.rotor_mean_cos(L, beta))
    assert 0.59 < np.mean(distance < 1) < 0.77
    assert np.mean(distance < 2) > 0.9


@pytest.mark.parametrize(("tau", "shape"), [(1, (500,)), (20, (8000,)), (20, (16, 600))])
def test_error_bars_cover_a_known_mean(tau, shape):
    distance, warned = misses(autoregressive(tau, (400, *shape)), 0)
    assert 0.62 < np.mean(distance < 1) < 0.76
    assert 0.92 < np.mean(distance < 2) < 0.99
    assert warned.mean() < 0.02


@pytest.mark.parametrize("tau", [1, 5, 50])
@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_tau_and_the_error_are_those_of_a_known_process(tau, unit):
    result = estimate(unit * autoregressive(tau, (200_000,)))
    assert result.tau == pytest.approx(tau, rel=0.15)
    assert result.error / unit == pytest.approx(math.sqrt(tau / 200_000), rel=0.1)


def test_short_runs_get_a_warning():
    _, warned = misses(autoregressive(50, (200, 1000)), 0)
    assert warned.all()


def test_chains_stuck_at_different_values_get_a_warning():
    stuck = autoregressive(1, (200, 500)) + np.arange(200)[:, None] % 2
    with pytest.warns(PrecisionWarning, match="too short"):
        estimate(stuck)


def test_a_constant_series_has_no_error_bar():
    with pytest.warns(PrecisionWarning, match="never changes"):
        assert repr(estimate([0, 0, 0])) == "0, with no error bar"


def test_an_estimate_shows_two_digits_of_its_error():
    assert repr(Estimate(0.123456, 0.00234, 7.77)) == "0.1235 +/- 0.0023  (tau = 7.8)"


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: metropolis(0, 1, 10), ValueError, "L must be"),
        (lambda: metropolis(4, math.nan, 10), ValueError, "beta must be"),
        (lambda: metropolis(4, 1, 2.5), ValueError, "sweeps must be"),
        (lambda: metropolis(4, 1, 10, chains="2"), TypeError, "chains must be"),
        (lambda: metropolis(4, 1, 10, seed=-1), ValueError, "seed must be"),
        (lambda: metropolis(1e9, 1, 10), ValueError, "the limit is"),
        (lambda: metropolis(1e200, 1, 1e200, 1e200), ValueError, "the limit is"),
        (lambda: estimate([]), ValueError, "shape"),
        (lambda: estimate(np.ones((9, 1))), ValueError, "at least 2"),
        (lambda: estimate([[1, 2], [3]]), ValueError, "different lengths"),
        (lambda: estimate([1, math.nan]), ValueError, "NaN"),
        (lambda: estimate([1j, 2]), TypeError, "imaginary parts"),
        (lambda: estimate(metropolis(4, 1, 10)), TypeError, "Pass its .cos"),
        (lambda: estimate(np.broadcast_to(1.0, 10**10)), ValueError, "the limit is"),
    ],
)
def test_bad_input_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()
