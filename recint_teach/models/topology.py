"""The rotor's topological charge Q, the sum of its link angles in turns, each in (-1/2, 1/2].

The weight exp(i theta Q) gives each link a factor exp(i theta x), so the ring stays circulant:

    Z(theta) = sum_k g(k + theta / 2 pi)^L,   g(s) = int_(-1/2)^(1/2) kappa(x) exp(2 pi i s x) dx.

That factor jumps at x = 1/2, where the rectangle rule would lose its speed. So only the smooth
kappa goes through the FFT, and each of its Fourier modes is integrated exactly:

    g(s) = sum_m lambda_m sinc(s - m),   sinc(s) = sin(pi s) / (pi s).

The arguments are checked by the callers, in `rotor` and `u1`.
"""

import decimal
import math
from decimal import Decimal
from typing import Any

import numpy as np

from .. import limits
from ..integration.numerics import (
    INFINITE_POWER,
    TOLERATED_LOSS,
    Array,
    Eigenvalues,
    ScaledSum,
    warn_if_digits_lost,
)
from ..precision_warnings import warn
from . import cosine

LONG_RING = 16  # from here on the tail of the sum over modes, k^-L, is below round-off
SMALLEST = 1e-300


def mean_cos(L: Any, beta: float, theta: float, n: int | None = None) -> float:
    """<cos(phi_1 - phi_0)> under the weight exp(-S + i theta Q): scenario A7, at cost n^2.

    >>> round(mean_cos(64, beta=1, theta=3), 10)
    0.6004276726
    """
    if L == 1:  # the one link joins a site to itself
        return 1.0
    n = cosine.points(beta, n)
    reach = 2 * max(n // 2, 16) * (8 if 2 < L < LONG_RING else 1)
    _require(n, reach)
    plain = cosine.eigenvalues(beta, n)
    observed = (np.roll(plain, 1) + np.roll(plain, -1)) / 2  # the spectrum of cos * kappa
    if L == 2:  # the second link undoes the first, so Q = 0
        return float(observed @ plain / (plain @ plain))

    shift = math.atan2(math.sin(theta), math.cos(theta)) / (2 * math.pi)  # exact for any theta
    j = np.arange(-reach - n // 2, reach + n // 2 + 1)
    sinc = _alternating(j) * math.sin(math.pi * shift) / (np.pi * np.where(j, j + shift, 1))
    sinc[j == 0] = np.sinc(shift)
    g, g_noise = _convolved(plain, sinc)
    h, h_noise = _convolved(observed, sinc)

    with np.errstate(under="ignore"):
        others = (Eigenvalues(g) ** (L - 1)).relative() * _summation_weights(L, reach)
        numerator, z = others @ h, others @ g
        advice = "With negative beta, an even L suffers less from this."
        value = (
            ScaledSum(np.array([[z], [numerator]]), np.zeros((2, 1)), np.zeros(1), advice=advice)
            .mean()
            .item()
        )
        # An error in g is magnified L times, but only moves weight between modes that disagree.
        noise = np.abs(others) @ (h_noise + abs(value) * g_noise)
        magnified = INFINITE_POWER if math.inf == L else L
        noise += (
            magnified
            * np.abs(others / np.where(g, g, 1))
            @ (g_noise * _excess(h, g, value, others))
        )
    warn_if_digits_lost(
        float(noise) / abs(numerator) if numerator else math.inf, advice if beta < 0 else ""
    )
    return float(value)


def charge_squared(L: int, beta: float) -> float:
    """<Q^2> = -Z''(0) / Z(0), from one FFT and the first two derivatives of g, at cost n^2.

    On a short, stiff ring the sum over modes cancels almost entirely. It is then taken again in
    decimal arithmetic, with as many digits as it needs.

    >>> round(charge_squared(64, beta=16), 10)
    0.0166331094
    """
    if L <= 2:
        return 0.0
    n = cosine.points(beta)
    reach = n // 2 - 1
    _require(n, reach)
    plain = cosine.eigenvalues(beta, n)
    g = plain[np.arange(-reach, reach + 1)]
    j = np.arange(-reach - n // 2, reach + n // 2 + 1)
    inverse = np.divide(1.0, j, out=np.zeros(len(j)), where=j != 0)
    slope, _ = _convolved(plain, _alternating(j) * inverse)  # sinc'(j) and sinc''(j)
    bend, _ = _convolved(plain, np.where(j, -2 * _alternating(j) * inverse**2, -(np.pi**2) / 3))
    slope[reach] = 0.0  # g is even, and L times a round-off error here would not be small

    with np.errstate(under="ignore"):
        others = (Eigenvalues(g) ** (L - 2)).relative()
        terms = -others * (g * bend + (L - 1.0) * slope**2)
        numerator, z = float(terms.sum()), float(others @ g**2)
        magnified = np.where(np.arange(len(g)) == reach, 1.0, float(L))  # g(0) is exactly 1
        errors = np.abs(others) * magnified
        noise = float(4 * np.abs(others).sum() + errors @ (np.abs(bend) + L * slope**2))
        z_noise = float(errors.sum())
    if noise < TOLERATED_LOSS * numerator and z_noise < TOLERATED_LOSS * z:
        return L * numerator / z / (2 * math.pi) ** 2
    return _charge_squared_in_decimals(L, beta)


def _require(n: int, reach: int) -> None:
    limits.require(
        f"Summing {2 * reach + 1:.3g} Fourier modes, each from n = {n:.3g} points,",
        "Use a smaller |beta| or a smaller n.",
        operations=8.0 * n * reach,
        memory=200.0 * reach,
    )


def _alternating(j: Array) -> Array:
    return 1.0 - 2 * (j % 2)


def _convolved(eigenvalues: Array, kernel: Array) -> tuple[Array, Array]:
    """sum_m eigenvalues_m kernel_(k - m) over |m| <= n/2, and its round-off in machine epsilons."""
    n = len(eigenvalues)
    centred = eigenvalues[np.arange(-(n // 2), n // 2 + 1)]
    if n % 2 == 0:  # m = n/2 and m = -n/2 share one eigenvalue
        centred[[0, -1]] /= 2
    noise = np.convolve(np.abs(kernel), np.abs(centred), "valid")
    return np.convolve(kernel, centred, "valid"), noise


def _excess(h: Array, g: Array, value: float, others: Array) -> Array:
    """How far each mode is from the mean. The largest sets the scale, so it has no error."""
    excess = np.abs(h - value * g)
    excess[np.argmax(np.abs(others))] = 0.0
    return excess


def _summation_weights(L: int, reach: int) -> Array:
    """Weights for the modes |k| <= reach that make up for the modes beyond.

    Stopping at K, with half weight on the last term, errs by a series in K^-p, K^-(p+2), ...
    Richardson's extrapolation from four values of K removes its first three terms.
    """
    k = np.abs(np.arange(-reach, reach + 1))
    if L >= LONG_RING:
        return np.ones(len(k))
    sums = np.array([np.heaviside(reach // part - k, 0.5) for part in (8, 4, 2, 1)])
    p = L + 2 if L % 2 else L - 1  # for odd L the terms alternate
    for power in (p, p + 2, p + 4):
        sums = sums[1:] + (sums[1:] - sums[:-1]) / (2**power - 1)
    return np.asarray(sums[0])


def _charge_squared_in_decimals(L: int, beta: float) -> float:
    """The same sum over modes. Here g and its derivatives come from integrating by parts:

    s g(s) = (beta / 2) (g(s - 1) - g(s + 1)) + exp(-beta) sin(pi s) / pi.
    """
    # The sum cancels by the weight of one turn, or of the half turn of a frustrated ring.
    twist = 1.0 if beta > 0 else L % 2 / 2
    cancelled = 2 * abs(beta) * L * math.sin(math.pi * twist / L) ** 2 / math.log(10)
    digits = 40 + math.log10(L) + (min(cancelled, 310) if beta > 0 else cancelled)
    terms = digits + math.sqrt(5 * digits * abs(beta))  # from here on g(k) < 10^-digits
    operations = terms * (20_000 + digits * digits / 50)
    what = f"<Q^2> at beta = {beta:.6g}, which takes {digits:.3g} digits,"
    limits.require(what, "Use a smaller |beta|.", operations, terms * (200 + digits))

    context = decimal.Context(int(digits), Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    with decimal.localcontext(context):
        half, pi = Decimal(beta) / 2, _pi(int(digits))
        g = [Decimal(0), Decimal(1)]
        for k in limits.progress(range(int(terms), 0, -1), int(terms), "Modes", operations):
            g.append(g[-2] + k * g[-1] / half)  # stable downwards
        unit = 1 / g[-1]
        g = [value * unit for value in reversed(g)]
        signed = [(m, (-1) ** m * value) for m, value in enumerate(g)][1:]
        edge = 1 + 2 * sum(value for _, value in signed)  # kappa(1/2)
        # g' and g'' at k - 1 and k, starting from k = 1. At 0, g' and g''' vanish.
        slope = [Decimal(0), (edge - 1) / half / 2]
        curvature = -pi * pi / 3 - 4 * sum(value / (m * m) for m, value in signed)
        beside = sum(value * (2 + 2 * m * m) / (m * m - 1) ** 2 for m, value in signed[1:])
        bend = [curvature, 2 + 2 * beside - g[1] * (pi * pi / 3 + Decimal("0.5"))]
        numerator, z = -curvature, Decimal(1)
        for k in limits.progress(range(1, len(g)), len(g) - 1, "Their sum", operations):
            others = g[k] ** (L - 2)
            if abs(others) * L < Decimal(10) ** -context.prec:
                break
            numerator -= 2 * others * (g[k] * bend[1] + (L - 1) * slope[1] ** 2)
            z += 2 * others * g[k] ** 2
            # Upwards the errors grow as 1 / g(k), which the factor `others` makes up for.
            bend = [bend[1], bend[0] - (k * bend[1] + 2 * slope[1]) / half]
            slope = [slope[1], slope[0] - (k * slope[1] + g[k] - (-1) ** k * edge) / half]
        value = float(L * numerator / z / (2 * pi) ** 2)
    if value < SMALLEST:
        warn(f"<Q^2> underflows: on so short and stiff a ring it is below {SMALLEST}. Returning 0.")
        return 0.0
    return value


def _pi(digits: int) -> Decimal:
    """Pi by the iteration of Gauss and Legendre, which doubles the correct digits at each step."""
    a, b, t = Decimal(1), Decimal("0.5").sqrt(), Decimal("0.25")
    for k in range(digits.bit_length()):
        a, b, t = (a + b) / 2, (a * b).sqrt(), t - 2**k * ((a - b) / 2) ** 2
    return (a + b) ** 2 / (4 * t)
