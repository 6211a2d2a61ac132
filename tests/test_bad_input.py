"""Bad input raises an error that names the mistake and its remedy. Unusual valid input works."""

import math

import numpy as np
import pytest

from recint_teach import Difference, expectation, integrate, rules, set_limits
from recint_teach.models import exact, nonabelian, rotor, u1, u1_3d


def kappa(x):
    return np.exp(np.cos(2 * np.pi * x))


F = Difference(kappa)
RULE = rules.rectangle(8)
RULE_2D = rules.lattice(8, (1, 3))
METHODS = pytest.mark.parametrize("method", ["naive", "chain", "power", "eig", "fft", "auto"])

SIZES = [
    ("n", lambda x: rules.rectangle(x).n),
    ("n", lambda x: rules.gauss_legendre(x).n),
    ("n", lambda x: rules.lattice(x, (1, 2)).n),
    ("n", lambda x: rules.cbc(x, 2).z),
    ("s", lambda x: rules.cbc(7, x).z),
    ("s", lambda x: rules.tensor(RULE, x).n),
    ("L", lambda x: integrate(F, x, RULE).value),
    ("order", lambda x: integrate(F, 4, RULE_2D, order=x).value),
    ("L", lambda x: expectation(F, F, x, RULE)),
    ("L", lambda x: rotor.mean_cos(x, 1)),
    ("n", lambda x: rotor.mean_cos(4, 1, x)),
    ("L", lambda x: rotor.correlator(x, 1, 1)),
    ("L", lambda x: rotor.charge_squared(x, 1)),
    ("L", lambda x: u1.plaquette(x, 1)),
    ("n", lambda x: u1.plaquette(2, 1, x, stage=2)),
    ("N", lambda x: u1.plaquette(2, 1, stage=1, N=x)),
    ("L", lambda x: u1.integrate(kappa, x, 8).value),
    ("n", lambda x: u1.integrate(kappa, 2, x).value),
    ("L", lambda x: u1.wilson_loop(x, 1, 1, 1)),
    ("L", lambda x: u1.charge_squared(x, 1)),
    ("T", lambda x: u1_3d.plaquette(x, 0.1)),
    ("L", lambda x: nonabelian.plaquette("SU(2)", x, 1)),
    ("L", lambda x: exact.rotor_mean_cos(x, 1)),
    ("L", lambda x: exact.u1_plaquette(x, 1)),
]
# The functions in SIZES whose L or T may be math.inf.
INFINITE_ALLOWED = {
    "expectation",
    "mean_cos",
    "correlator",
    "plaquette",
    "wilson_loop",
    "rotor_mean_cos",
    "u1_plaquette",
}
BETAS = [
    lambda x: rotor.mean_cos(4, x),
    lambda x: rotor.mean_cos(16, x, stencil="central2"),
    lambda x: rotor.mean_cos(16, x, theta=1),
    lambda x: rotor.correlator(4, x, 2),
    lambda x: rotor.charge_squared(8, x),
    lambda x: u1.plaquette(2, x, stage=1),
    lambda x: u1.plaquette(2, x, stage=2),
    lambda x: u1.wilson_loop(4, x, 1, 2),
    lambda x: u1.charge_squared(4, x),
    lambda x: u1_3d.plaquette(2, x),
    lambda x: nonabelian.plaquette("su(3)", 2, x),
    lambda x: exact.rotor_mean_cos(4, x),
]


@pytest.mark.parametrize(("name", "call"), SIZES)
def test_a_bad_size_is_named(name, call):
    for bad in (0, -3, 2.5, math.nan, -math.inf, "8", True, [4], 1j, 10**400):
        with pytest.raises((ValueError, TypeError), match=f"^{name} must be an integer"):
            call(bad)


@pytest.mark.parametrize(("name", "call"), SIZES)
def test_a_size_may_be_an_integer_valued_float_or_a_numpy_scalar(name, call):
    assert {call(two) for two in (2.0, np.int8(2), np.float32(2), np.array(2))} == {call(2)}


@pytest.mark.parametrize("call", BETAS)
def test_beta_may_be_any_finite_real_number(call):
    for bad in (math.nan, math.inf, "4", None, 1j, [1, math.nan], ["4"], [1j], [True]):
        with pytest.raises((ValueError, TypeError), match="^beta must be a"):
            call(bad)
    assert math.isfinite(call(0))
    assert call(np.float32(-0.25)) == call(-0.25)


@pytest.mark.parametrize("call", BETAS)
def test_an_array_of_beta_gives_an_array(call):
    betas = np.array([[0.5, -0.25], [0, 0.004]])
    expected = [[call(beta) for beta in row] for row in betas]
    np.testing.assert_allclose(call(betas), expected, rtol=1e-13)
    assert call([]).shape == (0,)


@pytest.mark.parametrize(("name", "call"), SIZES)
def test_an_infinite_size_is_the_limit_of_long_ones_or_is_refused(name, call):
    functions_called = set(call.__code__.co_names)
    if name in ("L", "T") and functions_called & INFINITE_ALLOWED:
        assert call(math.inf) == pytest.approx(call(10**4), rel=1e-13)
    else:
        with pytest.raises(ValueError, match=f"^{name} must be an integer"):
            call(math.inf)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: integrate(F, 3, RULE, method="fast"), "'naive', 'chain', 'power', 'eig', 'fft'"),
        (lambda: rotor.mean_cos(3, 1, method=None), "method must be one of"),
        (lambda: rotor.mean_cos(4, 1, stencil="back"), "'forward', 'central2', 'central4'"),
        (lambda: rotor.mean_cos(4, 1, method="eig", theta=1), "theta needs"),
        (lambda: u1.plaquette(2, 1, stage=4), "stage must be one of 1, 2, 3"),
        (lambda: nonabelian.plaquette("SO(3)", 2, 1), r"SU\(2\)"),
        (lambda: u1.plaquette(2, 1, z=(1, 2)), "Pass stage=1"),
        (lambda: u1.plaquette(3, 1, stage=1, z=(1, 2)), "z must have L = 3 entries"),
        (lambda: u1.wilson_loop(3, 1, 4, 1), "at most L = 3"),
        (lambda: u1.integrate([[kappa] * 2] * 3, 2, 8), "got 3 rows"),
        (lambda: u1.integrate([[kappa] * 2, [kappa]], 2, 8), "got 1 in row 1"),
        (lambda: u1.integrate([kappa, kappa], 2, 8), r"f\[0\] must be a list"),
        (lambda: u1.integrate(F, 2, 8, stage=2), "plaquette angle"),
        (lambda: integrate([F, F], 3, RULE), "list of L = 3; got a list of 2"),
        (lambda: integrate([F, 2.0], 2, RULE), r"f\[1\] must be a function"),
        (lambda: integrate(np.eye(3), 3, RULE), r"f\[0\] must be a function"),
        (lambda: integrate(F, 3, 8), r"rules.rectangle\(32\)"),
        (lambda: integrate(kappa, 3, RULE), r"is Difference\(kappa\)"),
        (lambda: integrate(np.cos, 3, RULE), r"is Difference\(kappa\)"),
        (lambda: integrate(Difference(lambda u, v: u), 3, RULE), "must take 1 argument"),
        (lambda: integrate(lambda u, v: u, 4, RULE_2D, order=2), "must take 3 arguments"),
        (lambda: integrate(F, 4, RULE, order=2), "rule must have 2 dimensions"),
        (lambda: Difference(3), "kappa must be a function"),
        (lambda: integrate(lambda u, v: u + v, 3, RULE, method="fft"), "v - u alone"),
        (lambda: expectation(lambda u, v: u, F, 3, RULE, method="fft"), "the observable"),
        (lambda: integrate(F, 3, rules.gauss_legendre(8), method="fft"), "equally spaced"),
        (lambda: integrate([F, F, Difference(kappa)], 3, RULE, method="eig"), "to be equal"),
        (lambda: set_limits(memory=-1), "memory must be a positive number"),
    ],
)
def test_a_mistake_is_named_with_its_remedy(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


BAD_FUNCTIONS = pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda x: np.log(np.cos(2 * np.pi * x)), "gave nan .* logarithm of a negative"),
        (lambda x: np.exp(800 * np.cos(2 * np.pi * x)), "gave inf .* subtract"),
        (lambda x: np.ones(3), "one value for each point"),
        (lambda x: np.sum(kappa(x)), "one value for each point"),
        (lambda x: None, "is a return missing"),
        (lambda x: "one", "real or complex numbers"),
        (lambda x: math.cos(2 * math.pi * x), "np.cos for math.cos"),
        (lambda x: 2 if x % 1 < 0.5 else 1, "np.where"),
        (lambda x: np.exp(np.cos(x)), "period 1.* turns"),
        (lambda x: np.exp(-1e4 * x**2), "period 1"),
        (lambda x: 2 + np.cos(np.pi * x), "period 1"),
        (lambda x: 2 + np.cos(6.28 * x), "period 1"),
    ],
)


@METHODS
@BAD_FUNCTIONS
def test_a_bad_factor_is_explained(method, function, message):
    with pytest.raises((ValueError, TypeError), match=message):
        integrate(Difference(function), 3, RULE, method=method)


@pytest.mark.parametrize("stage", [1, 2, 3])
@BAD_FUNCTIONS
def test_a_bad_plaquette_function_is_explained(stage, function, message):
    with pytest.raises((ValueError, TypeError), match=message):
        u1.integrate([[kappa, kappa], [kappa, function]], 2, 8, stage)


def test_a_vector_factor_is_checked_in_every_coordinate():
    with pytest.raises(ValueError, match="period 1"):
        integrate(Difference(lambda x: kappa(x[..., 0]) + x[..., 1]), 3, RULE_2D)
    with pytest.raises(ValueError, match="axis=-1"):
        integrate(F, 3, RULE_2D)


def test_an_exception_raised_by_the_factor_reaches_the_caller():
    def broken(u, v):
        raise ValueError("my own mistake")

    with pytest.raises(ValueError, match="my own mistake"):
        integrate(broken, 3, RULE)


@METHODS
@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda x: 2, 8),
        (lambda x: x % 1 < 2, 1),
        (np.vectorize(lambda x: 2 + math.cos(2 * math.pi * x), otypes=[float]), 8.25),
        (lambda x: np.where(x % 1 < 0.01, 8, 0), 8),
    ],
)
def test_constant_boolean_and_piecewise_factors_are_accepted(method, function, expected):
    result = integrate(Difference(function), 3, RULE, method=method)
    assert result.value == pytest.approx(expected, rel=1e-14)
