import math
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from recint_teach import PrecisionWarning
from recint_teach.models import cosine, rotor


@pytest.mark.reference("rotor_mean_cos")
def test_mean_cos_matches_the_reference(row):
    assert rotor.mean_cos(row["L"], row["beta"]) == pytest.approx(row["value"], 1e-13, 0)


@pytest.mark.parametrize("L", [1, 2, 3, 10, 1000, 20000, 10**9])
@pytest.mark.parametrize("beta", [1e-12, 1e-4, 0.01, 0.1, 1, 4, 16, 100, 710, 1e4])
def test_default_n_gives_twelve_digits(L, beta, rotor_oracle):
    expected = 1 if L == 1 else rotor_oracle(L, beta)[0]
    assert rotor.mean_cos(L, beta) == pytest.approx(expected, 1e-12, 0)


@pytest.mark.parametrize("method", ["naive", "chain", "power", "eig", "fft"])
@pytest.mark.parametrize("beta", [1.5, -1.5, 0.005])
def test_every_method_gives_the_exact_value(method, beta, rotor_oracle):
    assert rotor.mean_cos(4, beta, method=method) == pytest.approx(rotor_oracle(4, beta)[0], 1e-12)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_special_case_for_tiny_beta_equals_the_naive_sum(n):
    assert rotor.mean_cos(5, 0.009, n) == pytest.approx(rotor.mean_cos(5, 0.009, n, "naive"), 1e-12)


def test_a_matrix_method_warns_where_a_tiny_beta_costs_digits():
    with pytest.warns(PrecisionWarning, match="so small a beta"):
        rotor.mean_cos(5, 1e-8, method="power")


def test_the_link_angle_of_a_single_site_is_zero():
    assert rotor.mean_cos(1, -1e4) == pytest.approx(1, 1e-13)


def test_beta_zero_leaves_the_angles_free():
    assert [rotor.mean_cos(L, 0) for L in (1, 2, 3, 10**9)] == [1, 0, 0, 0]


@given(
    L=st.sampled_from([2, 3, 5, 9, 33, 101]),
    beta=st.integers(-120, -1),
    method=st.sampled_from(["auto", "power", "eig", "fft"]),
)
def test_a_frustrated_ring_is_right_or_warns(L, beta, method, rotor_oracle):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            value = rotor.mean_cos(L, beta, method=method)
        except ValueError as error:
            assert method in ("eig", "fft") and "cancelled" in str(error)
            return
    if any(w.category is PrecisionWarning for w in caught):
        assert method in ("eig", "fft")
    else:
        assert value == pytest.approx(rotor_oracle(L, beta)[0], 1e-11, 0)


@pytest.mark.parametrize("method", ["auto", "power", "chain"])
def test_a_frustrated_ring_that_needs_an_exponent_for_each_entry_is_right(method, rotor_oracle):
    assert rotor.mean_cos(3, -400, method=method) == pytest.approx(rotor_oracle(3, -400)[0], 1e-12)


@pytest.mark.parametrize("method", ["auto", "power", "chain"])
@pytest.mark.parametrize("beta", [-480, -600])
def test_a_frustrated_ring_whose_factor_underflows_warns(method, beta):
    with pytest.raises(PrecisionWarning, match="underflow"):
        rotor.mean_cos(3, beta, method=method)


@pytest.mark.reference("rotor_correlator", "t")
def test_correlator_matches_the_reference(row):
    L, beta, t = row["L"], row["beta"], int(row["t"])
    for same in (t, -t, L - t, L + t):
        assert rotor.correlator(L, beta, same) == pytest.approx(row["value"], 1e-13, 0)


def test_correlator_of_a_long_ring_decays_exponentially(rotor_oracle):
    ratio = rotor_oracle(10**9, 2)[0]
    assert rotor.correlator(10**9, 2, 0) == 1
    assert rotor.correlator(10**9, 2, 200) == pytest.approx(ratio**200, 1e-12, 0)


def test_correlator_broadcasts_arrays_of_beta_and_t():
    betas, t = np.array([[1.0], [3.0]]), np.arange(-2, 4)
    ratios = special.i1(betas) / special.i0(betas)
    np.testing.assert_allclose(rotor.correlator(math.inf, betas, t), ratios ** abs(t), rtol=1e-13)
    assert rotor.correlator(16, 1, t).tolist() == [rotor.correlator(16, 1, each) for each in t]
    assert rotor.correlator(16, 1, []).shape == (0,)
    with pytest.raises(ValueError, match="broadcast"):
        rotor.correlator(16, [1, 2], t)
    with pytest.raises(ValueError, match="t must be an integer"):
        rotor.correlator(16, 1, [0, 0.5])


def test_each_beta_of_a_wide_range_gets_about_the_points_that_it_needs(monkeypatch):
    betas = np.logspace(-1, 6, 30)
    expected = [rotor.mean_cos(16, beta) for beta in betas]
    weight, evaluated = cosine.weight, []

    def counted_weight(beta):
        def kappa(x):
            evaluated.append(np.size(beta) * x.size)
            return weight(beta)(x)

        return kappa

    monkeypatch.setattr(cosine, "weight", counted_weight)
    np.testing.assert_allclose(rotor.mean_cos(16, betas), expected, rtol=1e-13)
    needed = sum(map(cosine.points, betas))
    assert needed <= sum(evaluated) < 1.5 * needed
