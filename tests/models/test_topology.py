import functools
import math
import warnings

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import roots_legendre

from recint_teach import PrecisionWarning
from recint_teach.models import exact, rotor, u1

pytestmark = pytest.mark.filterwarnings("error")


def close(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0)


@functools.cache
def sectors(L, beta):
    """Z_Q and the mean cosine in each sector, for L = 3 or 4, by integrating over the links.

    The ring is cut into two halves, whose angles add up to y and to Q - y turns. Every
    integrand is positive and, on the pieces used, smooth.
    """
    x, w = roots_legendre(400)

    def half(links, y):
        if links == 1:
            return (abs(y) < 0.5) * np.exp(beta * np.cos(2 * np.pi * y)), np.cos(2 * np.pi * y)
        width = np.maximum(1 - abs(y), 0)[:, None] / 2
        a, b = (np.cos(2 * np.pi * (y[:, None] / 2 + sign * width * x)) for sign in (1, -1))
        weight = np.exp(beta * (a + b)) * w
        return (weight * width).sum(axis=1), (weight * a).sum(axis=1) / weight.sum(axis=1)

    y = np.concatenate([start + (x + 1) / 4 for start in (-1, -0.5, 0, 0.5)])
    density, cos = half(2, y)
    weights = {Q: np.tile(w, 4) * density * half(L - 2, Q - y)[0] for Q in (-1, 0, 1)}
    return {Q: (weight.sum(), weight @ cos / weight.sum()) for Q, weight in weights.items()}


@functools.cache
def bessel(beta, digits):
    with mpmath.workdps(digits):
        count = int(math.sqrt(5 * digits * abs(beta))) + digits
        values = [mpmath.besseli(m, beta, maxterms=10**6) for m in (count, count - 1)]
        for m in range(count - 1, 0, -1):
            values.append(values[-2] + 2 * m * values[-1] / beta)
        return [value / values[-1] for value in reversed(values)]


def mode_sums(L, beta, theta, digits, modes):
    """Z(theta) and the numerator of <cos> in mpmath, up to a common factor."""
    i = bessel(beta, digits)
    shift = theta / (2 * mpmath.pi)
    shift -= mpmath.nint(shift)
    g = []
    for k in range(-modes - 1, modes + 2):
        s = k + shift
        pairs = mpmath.fsum((-1) ** m * i[m] / (s * s - m * m) for m in range(1, len(i)))
        g.append(mpmath.sinpi(s) / mpmath.pi * (1 / s + 2 * s * pairs))
    inner = range(1, len(g) - 1)
    return sum(g[k] ** L for k in inner), sum(
        g[k] ** (L - 1) * (g[k - 1] + g[k + 1]) / 2 for k in inner
    )


def mean_cos_oracle(L, beta, theta, modes=40):
    with mpmath.workdps(50):
        z, numerator = mode_sums(L, beta, mpmath.mpf(theta), 50, modes)
        return float(numerator / z)


def charge_oracle(L, beta, digits=120, modes=25):
    """Z(theta) / Z(0) = 1 - <Q^2> theta^2 / 2 + ..., at two tiny angles."""
    with mpmath.workdps(digits):
        theta = mpmath.mpf(10) ** -25
        near, far = (mode_sums(L, beta, j * theta, digits, modes)[0] for j in (1, 2))
        return float((1 - far / near) / (1.5 * theta**2))


@pytest.mark.reference("rotor_mean_cos", "theta")
def test_mean_cos_matches_the_reference_values(row):
    value = rotor.mean_cos(row["L"], row["beta"], theta=float(row["theta"]))
    assert value == close(row["value"], row["trusted_to"])


@pytest.mark.reference("rotor_charge_squared")
def test_the_rotors_charge_matches_the_reference_values(row):
    assert rotor.charge_squared(row["L"], row["beta"]) == close(row["value"])


@pytest.mark.reference("u1_charge_squared")
def test_the_u1_charge_matches_the_reference_values(row):
    assert u1.charge_squared(row["L"], row["beta"]) == close(row["value"])


@pytest.mark.parametrize("L", [3, 4])
@pytest.mark.parametrize("beta", [-100, -20, -3, 0, 1e-9, 0.5, 2, 5, 20, 150])
def test_the_charge_of_a_short_ring_is_a_direct_integral(L, beta):
    z = {Q: weight for Q, (weight, _) in sectors(L, beta).items()}
    assert rotor.charge_squared(L, beta) == close((z[1] + z[-1]) / sum(z.values()))


@pytest.mark.parametrize(
    ("L", "beta"), [(L, beta) for L in (3, 4) for beta in (-2, 0, 0.5, 4, 100)] + [(4, -100)]
)
@pytest.mark.parametrize("theta", [0.3, -2, math.pi, 40])
def test_mean_cos_of_a_short_ring_is_a_direct_integral(L, beta, theta):
    parts = [(z * math.cos(theta * Q), cos) for Q, (z, cos) in sectors(L, beta).items()]
    expected = sum(z * cos for z, cos in parts) / sum(z for z, _ in parts)
    assert rotor.mean_cos(L, beta, theta=theta) == close(expected, 1e-11)


@pytest.mark.parametrize(
    ("L", "beta", "theta", "modes"),
    [
        (5, 0.3, 3, 300),
        (6, -1, 2, 300),
        (15, -4, 1, 40),
        (16, 0.01, math.pi, 40),
        (64, -30, math.pi, 40),
        (1000, 100, 1e15, 10),
        (10**4, 1e4, 3, 10),
        (10**6 + 1, -1e4, 0.01, 6),
        (10**9, 1e-8, 1e-3, 3),
        (10**9, 1, math.pi, 3),
        (10**9, 1, math.pi - 1e-8, 3),
        (10**9, 1e4, 7, 3),
        (10**9 + 1, -2, 2, 5),
    ],
)
def test_mean_cos_matches_mpmath(L, beta, theta, modes):
    assert rotor.mean_cos(L, beta, theta=theta) == close(mean_cos_oracle(L, beta, theta, modes))


@pytest.mark.parametrize(
    ("L", "beta", "modes"),
    [
        (5, 12, 40),
        (7, -30, 45),
        (16, 40, 30),
        (64, -8, 10),
        (1000, 1000, 12),
        (40_000, 1e4, 5),
        (10**9, 1e-6, 2),
        (10**9, 1e4, 2),
        (10**9 + 1, -1e4, 2),
        (10**18, 4, 2),
        (10**18, 1e4, 2),
    ],
)
def test_charge_squared_matches_mpmath(L, beta, modes):
    assert rotor.charge_squared(L, beta) == close(charge_oracle(L, beta, modes=modes))


@settings(max_examples=12)
@given(st.integers(15, 200) | st.integers(15, 10**9), st.floats(-40, 40), st.floats(1e-6, 20))
def test_mean_cos_is_right_or_warns(L, beta, theta):
    beta = beta or 1.0
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PrecisionWarning)
        value = rotor.mean_cos(L, beta, theta=theta)
    assert caught or value == close(mean_cos_oracle(L, beta, theta))


@pytest.mark.parametrize("L", [1, 2])
@pytest.mark.parametrize("beta", [-1e4, 0.3, 5])
def test_one_or_two_sites_cannot_wind(L, beta):
    assert rotor.charge_squared(L, beta) == 0
    assert rotor.mean_cos(L, beta, theta=2) == close(exact.rotor_mean_cos(L, beta))


@pytest.mark.parametrize("L", [3, 10, 10**9])
def test_at_beta_zero_each_link_adds_a_twelfth_to_the_squared_charge(L):
    assert rotor.charge_squared(L, 0) == close(L / 12)


def test_three_sites_at_large_negative_beta_always_wind_once():
    assert rotor.charge_squared(3, -1000) == close(1)


def test_the_continuum_limit_is_a_gaussian_in_the_charge():
    Q = np.arange(-5, 6)
    weight = np.exp(-2 * np.pi**2 * Q**2 / 4)
    assert rotor.charge_squared(40_000, 1e4) == close(weight @ Q**2 / weight.sum(), 1e-3)


def test_the_error_falls_exponentially_with_n_despite_the_jump():
    truth = mean_cos_oracle(16, 2, 3)
    errors = [abs(rotor.mean_cos(16, 2, n, theta=3) / truth - 1) for n in (4, 9, 16, 28)]
    assert errors[0] > 1e-3 > errors[1] > 1e-6 > errors[2] > 1e-13 > errors[3]


def test_a_charge_too_small_for_a_float_comes_with_a_warning():
    with pytest.warns(PrecisionWarning, match="underflows"):
        assert rotor.charge_squared(16, 1e4) == 0


def test_a_frustrated_ring_with_theta_warns():
    with pytest.warns(PrecisionWarning, match="cancel"):
        rotor.mean_cos(3, -30, theta=1)


@pytest.mark.parametrize(
    "call",
    [
        lambda: rotor.charge_squared(8, 1e12),
        lambda: rotor.charge_squared(3, -1e6),
        lambda: rotor.mean_cos(8, 1e12, theta=1),
        lambda: rotor.mean_cos(8, 1, n=10**9, theta=1),
    ],
)
def test_excessive_work_is_refused(call):
    with pytest.raises(ValueError, match="the limit is"):
        call()


@pytest.mark.parametrize("theta", [np.pi, -np.pi, 3 * np.pi, np.pi - 1e-13, 1])
@pytest.mark.parametrize("beta", [0.3, 2, -2])
def test_the_infinite_ring_is_its_leading_mode_even_where_two_are_degenerate(beta, theta):
    def transform(s, power):
        def integrand(phi):
            return (
                mpmath.cos(phi) ** power * mpmath.exp(beta * mpmath.cos(phi)) * mpmath.cos(s * phi)
            )

        return mpmath.quad(integrand, [0, mpmath.pi])

    modes = [k + theta / (2 * np.pi) for k in range(-3, 3)]
    leading = max(modes, key=lambda s: abs(transform(s, 0)))
    expected = float(transform(leading, 1) / transform(leading, 0))
    assert rotor.mean_cos(np.inf, beta, theta=theta) == pytest.approx(expected, rel=1e-11)
