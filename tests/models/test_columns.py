"""The infinite 3D lattice, against stored values, the small-beta series and Monte Carlo."""

import functools

import numpy as np
import pytest
from scipy.special import iv

from recint_teach import PrecisionWarning, precision_warnings, set_limits
from recint_teach.models import columns, monte_carlo_3d, u1_3d


@functools.cache
def bulk(beta, size=7):
    with precision_warnings.collected():
        return u1_3d.bulk_plaquette(beta, size)


@pytest.mark.reference("u1_3d_bulk_plaquette")
def test_the_error_covers_the_distance_to_the_reference_at_every_size(row):
    for size in range(3, 8):
        found = bulk(row["beta"], size)
        assert abs(found.value - row["value"]) < found.error + row["trusted_to"] * row["value"]


# The mean plaquette and its standard error on 16^3 sites, from a separate program that made 3,000
# sweeps of a heat bath with overrelaxation. Each term from size 3 on changes sign in this range.
HEAT_BATH = {
    1.8: (0.77127, 0.00016),
    1.9: (0.79050, 0.00015),
    2.0: (0.80620, 0.00016),
    2.1: (0.81878, 0.00012),
    2.2: (0.82975, 0.00010),
    2.3: (0.83893, 0.00011),
    2.4: (0.84687, 0.00009),
    2.45: (0.85059, 0.00009),
}


@pytest.mark.parametrize("size", [3, 4, 5, 6])
def test_the_error_covers_the_distance_to_a_heat_bath_where_a_term_passes_through_zero(size):
    # The interpolation errs far less than the estimate, and the grid includes the zero at 2.4.
    known_means = [mean for mean, _ in HEAT_BATH.values()]
    betas = np.linspace(1.8, 2.45, 66 if size < 6 else 14)
    with pytest.warns(PrecisionWarning):
        found = u1_3d.bulk_plaquette(betas, size)
    distance = abs(found.value - np.interp(betas, list(HEAT_BATH), known_means))
    assert np.all(distance < found.error)
    assert np.all(found.error <= 1)


def test_a_format_specification_and_round_apply_to_the_value():
    found = bulk(0.5, 4)
    assert f"{found:.4f}" == "0.2441"
    assert f"{found:>10.2e}" == "  2.44e-01"
    assert round(found, 3) == 0.244
    assert f"{found}" == str(found) == repr(found)

    several = u1_3d.bulk_plaquette([0.5, 1], size=5)
    assert f"{several:.4f}" == "[0.2441 0.4750]"
    assert round(several, 2).tolist() == [0.24, 0.47]


@pytest.mark.parametrize("beta", [0, 1e-300, -2.45])
def test_a_result_can_be_printed_however_large_or_small_its_error(beta):
    found = bulk(beta, 3)
    value, error = map(float, str(found).split(" +/- "))
    assert error == pytest.approx(found.error, rel=0.05, abs=0)
    assert abs(value - found.value) <= found.error


@pytest.mark.parametrize(("beta", "wanted"), [(0.5, 1e-6), (0.8, 1e-6), (1, 2e-6), (1.25, 1e-4)])
def test_the_error_meets_its_target_and_there_is_no_warning(beta, wanted):
    with precision_warnings.collected() as messages:
        found = u1_3d.bulk_plaquette(beta)
    assert 0 < found.error < wanted * found.value
    assert messages == []


@pytest.mark.parametrize("beta", [1e-300, 1e-5, 1e-3, 0.1, 0.2])
def test_small_beta_follows_the_series_from_one_cube_and_two(beta):
    # Per site, log Z = 3 log I_0 + 2 u^6 + 6 u^10 + O(u^12), and the plaquette is a third of its
    # derivative. The two-cube term is over 30 times the tolerance at the last two values.
    u = beta / 2 if beta < 1e-8 else iv(1, beta) / iv(0, beta)
    series = u + (4 * u**5 + 20 * u**9) * (1 - u / beta - u**2)
    assert bulk(beta, 4).value == pytest.approx(series, rel=1e-14 + 30 * u**10, abs=0)


def test_the_first_contribution_is_that_of_a_square_tube_of_link_angles():
    # With the c-links fixed to zero, a slice of the tube is four angles. Gauss's law still holds,
    # since the leading eigenvector is gauge invariant.
    beta, n = 0.4, 12
    angle = 2 * np.pi * np.arange(n) / n
    step = np.cos(angle[:, None] - angle)
    weight = np.exp(beta * step)
    half = np.exp(beta * np.cos(angle[np.indices((n,) * 4)].sum(axis=0)) / 2)

    def apply(first, v):
        tables = (first, weight, weight, weight)
        return half * np.einsum("ai,bj,ck,dl,ijkl->abcd", *tables, half * v, optimize=True)

    v = half
    for _ in range(12):
        v = apply(weight, v) / v.max()
    mean_cos = np.sum(v * apply(weight * step, v)) / np.sum(v * apply(weight, v))
    u, contribution = columns.terms(beta, size=2, n=7)
    assert u + contribution / 2 == pytest.approx(mean_cos, rel=1e-12)


@pytest.mark.parametrize(("beta", "sweeps"), [(1, 2000), (1.5, 3000), (2, 6000)])
def test_metropolis_on_the_link_variables_agrees(beta, sweeps):
    sampled, found = monte_carlo_3d.plaquette(8, beta, sweeps), bulk(beta)
    assert sampled.error < 2e-3
    assert abs(sampled.mean - found.value) < 3.5 * sampled.error + found.error


def test_an_array_gives_arrays_and_the_plaquette_is_odd_in_beta():
    found = u1_3d.bulk_plaquette([[0.5, -0.5], [0, 1]], size=4)
    half, one = bulk(0.5, 4), bulk(1, 4)
    assert found.value.tolist() == [[half.value, -half.value], [0, one.value]]
    assert found.error.tolist() == [[half.error, half.error], [0, one.error]]
    assert u1_3d.bulk_plaquette([]).value.shape == (0,)
    assert repr(found).startswith("Bulk(value=array(")
    assert type(one.value) is type(one.error) is float
    assert float(one) == one.value


def test_a_large_error_is_warned_of_once_with_the_worst_beta():
    with pytest.warns(PrecisionWarning, match=r"(?s)beta = 2 .* off by .*larger size") as caught:
        u1_3d.bulk_plaquette([0.5, 2, 1.8], size=4)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: u1_3d.bulk_plaquette([1, -2.5]), ValueError, "(?s)at most 2.45.*monte_carlo_3d"),
        (lambda: u1_3d.bulk_plaquette(np.nan), ValueError, "beta must be a finite"),
        (lambda: u1_3d.bulk_plaquette("1"), TypeError, "beta must be a real"),
        (lambda: u1_3d.bulk_plaquette(1j), TypeError, "beta must be a real"),
        (lambda: u1_3d.bulk_plaquette(1, size=2), ValueError, "size must be .* at least 3"),
        (lambda: u1_3d.bulk_plaquette(1, size=8), ValueError, "size must be at most 7"),
        (lambda: columns.terms(1, n=4), ValueError, "n must be odd"),
        (lambda: columns.terms(1, n=5), ValueError, "smaller size or n"),
        (lambda: columns.terms(1, size=1e9), ValueError, "smaller size or n"),
        (lambda: columns.terms(1, size=2, n=10**9 + 1), ValueError, "smaller size or n"),
    ],
)
def test_bad_input_is_refused_with_the_cause(call, kind, message):
    with pytest.raises(kind, match=message):
        call()


def test_loop_numbers_too_large_to_have_any_weight_change_nothing():
    assert columns.terms(1e-3, 2, n=301) == pytest.approx(columns.terms(1e-3, 2, n=5), abs=1e-25)


@pytest.mark.parametrize(("beta", "size"), [(0.5, 4), (1, 6), (-1.5, 5), (2, 7), (2.45, 3)])
def test_stopping_the_power_method_early_costs_under_a_hundredth_of_the_error(beta, size):
    found = bulk(beta, size)
    assert abs(found.value - columns.terms(beta, size).sum()) < found.error / 100


def test_the_bulk_plaquette_keeps_to_a_lowered_limit(restored_limits):
    set_limits(operations=1e6)
    with pytest.raises(ValueError, match="Use a smaller size"):
        u1_3d.bulk_plaquette(1)
