"""The central-difference rotors, against brute force and the forward rotor of half the length."""

import itertools
import warnings

import numpy as np
import pytest

from recint_teach import PrecisionWarning, rules
from recint_teach.models import rotor, stencils

pytestmark = pytest.mark.filterwarnings("error")


def naive_sum(L, beta, rule, stencil):
    """The tensor-product rule over blocks, with the stencils written round their middle site."""
    x = np.array([np.concatenate(p) for p in itertools.product(rule.points, repeat=L // rule.s)])
    near, far = (np.roll(x, -d, axis=1) - np.roll(x, d, axis=1) for d in (1, 2))
    cos = np.cos(2 * np.pi * (near if stencil == "central2" else 8 * near - far))
    return np.average(cos[:, rule.s // 2], weights=np.exp(beta * cos.sum(axis=1)))


@pytest.mark.parametrize("method", ["auto", "naive", "chain", "power"])
@pytest.mark.parametrize(("stencil", "L"), [("central2", 6), ("central4", 4), ("central4", 12)])
@pytest.mark.parametrize("n", [1, 2, 13, 16])
def test_a_given_n_equals_the_naive_sum_over_that_many_lattice_points(stencil, L, n, method):
    rule = stencils.lattice(n, stencil)
    assert rule.n == n
    found = rotor.mean_cos(L, 0.7, n, method, stencil)
    assert found == pytest.approx(naive_sum(L, 0.7, rule, stencil), abs=1e-12)


@pytest.mark.parametrize("L", [2, 4, 6, 64, 10**9])
@pytest.mark.parametrize("beta", [-2, 0.001, 1, 16, 1000])
def test_central2_is_two_rotors_of_half_the_length(L, beta, rotor_oracle):
    found = rotor.mean_cos(L, beta, stencil="central2")
    assert found == pytest.approx(rotor_oracle(L // 2, beta)[0], rel=1e-10, abs=0)


@pytest.mark.reference("rotor_mean_cos", "stencil")
def test_the_default_rule_gives_the_reference_values_without_a_warning(row):
    found = rotor.mean_cos(row["L"], row["beta"], stencil=row["stencil"])
    assert found == pytest.approx(row["value"], rel=1e-6)


@pytest.mark.parametrize(("L", "beta"), [(4, 2), (16, 0.001), (16, -0.3), (10**9, 0.5)])
def test_central4_is_the_rotor_of_half_the_length(L, beta, rotor_oracle):
    found = rotor.mean_cos(L, beta, stencil="central4")
    assert found == pytest.approx(rotor_oracle(L // 2, beta)[0], rel=1e-6, abs=0)


@pytest.mark.parametrize("stencil", ["central2", "central4"])
def test_the_mean_cosine_vanishes_at_beta_zero(stencil):
    assert abs(rotor.mean_cos(16, 0, stencil=stencil)) < 1e-15


@pytest.mark.parametrize(("L", "beta"), [(8, 2), (8, -2), (12, 20)])
def test_a_default_rule_that_is_too_coarse_warns(L, beta, rotor_oracle):
    with pytest.warns(PrecisionWarning, match="aliases too many Fourier modes"):
        found = rotor.mean_cos(L, beta, stencil="central4")
    assert found != pytest.approx(rotor_oracle(L // 2, beta)[0], rel=1e-6)


@pytest.mark.parametrize("stencil", ["central2", "central4"])
def test_a_value_that_is_dominated_by_rounding_error_warns(stencil):
    with pytest.warns(PrecisionWarning, match="almost cancel"):
        rotor.mean_cos(16, 1e-14, stencil=stencil)


@pytest.mark.parametrize("beta", [-5, -10, -30])
def test_a_frustrated_ring_is_right_or_warns(beta, rotor_oracle):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PrecisionWarning)
        found = rotor.mean_cos(6, beta, stencil="central2")
    assert caught or found == pytest.approx(rotor_oracle(3, beta)[0], rel=1e-10)


@pytest.mark.parametrize(("L", "beta"), [(8, 0.5), (16, 1), (32, 1.5)])
def test_the_aliased_fraction_bounds_the_error_closely(L, beta, rotor_oracle):
    rule = stencils.lattice(251, "central4")
    error = rotor.mean_cos(L, beta, 251, stencil="central4") / rotor_oracle(L // 2, beta)[0] - 1
    assert error < stencils._aliased_fraction(L // 4, beta, rule.z, 251, 1e-10) < 20 * error


def test_every_computer_chooses_the_same_z():
    chosen = [stencils.lattice(n, "central4").z for n in stencils.SIZES]
    assert chosen == [(1, 16, 5, 80), (1, 211, 618, 731), (1, 244, 1358, 656)]


def test_the_lattice_rule_is_more_accurate_than_a_grid_of_as_many_points(rotor_oracle):
    lattice, grid = (
        abs(stencils.by_rule(16, 1, rule, "auto", "central4") - rotor_oracle(8, 1)[0])
        for rule in (stencils.lattice(256, "central4"), rules.tensor(rules.rectangle(4), 4))
    )
    assert lattice < grid / 100


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"L": 7, "stencil": "central2"}, "L = 6 or 8"),
        ({"L": 18}, "L = 16 or 20"),
        ({"L": 2}, "Take L = 4"),
        ({"method": "fft"}, "not circulant"),
        ({"n": 10**6}, "set_limits"),
        ({"n": 1e299}, "set_limits"),
        ({"L": 10**9, "method": "chain"}, "set_limits"),
        ({"method": "naive"}, "set_limits"),
        ({"beta": 1e9, "stencil": "central2"}, "smaller .beta."),
    ],
)
def test_an_impossible_call_is_refused_before_the_search_for_z(arguments, message, monkeypatch):
    monkeypatch.delattr(stencils, "_search")
    with pytest.raises(ValueError, match=message):
        rotor.mean_cos(**{"L": 16, "beta": 1, "stencil": "central4"} | arguments)
