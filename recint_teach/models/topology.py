"""The rotor's topological charge Q, the sum of its link angles in turns, each in (-1/2, 1/2].

The weight exp(i theta Q) gives each link a factor exp(i theta x), so the ring stays circulant:

    Z(theta) = sum_k g(k + theta / 2 pi)^L,   g(s) = int_(-1/2)^(1/2) kappa(x) exp(2 pi i s x) dx.

That factor jumps at x = 1/2, so that the rectangle rule would converge slowly. We therefore apply
the FFT only to the smooth kappa, and integrate each of its Fourier modes exactly:

    g(s) = sum_m lambda_m sinc(s - m),   sinc(s) = sin(pi s) / (pi s).

The arguments are checked by the callers, in `rotor` and `u1`.
"""

import decimal
import math
from decimal import Decimal

import numpy as np

from .. import limits
from ..integration.numerics import (
    DEGENERATE_MESSAGE,
    TOLERATED_LOSS,
    Array,
    Eigenvalues,
    ScaledSum,
    warn_if_digits_lost,
)
from ..precision_warnings import warn
from . import cosine

LONG_RING = 16  # From this L on, the tail of the sum over modes, k^-L, is below the rounding error.
SMALLEST_RESULT = 1e-300  # A smaller <Q^2> is returned as 0, with a warning.
DEGENERACY_TOLERANCE = 1e-10  # Eigenvalues that agree to this relative accuracy count as equal.


def mean_cos(L: float, beta: float, theta: float, n: int | None = None) -> float:
    """Return <cos(phi_1 - phi_0)> under the weight exp(-S + i theta Q): scenario A7, at cost n^2.

    >>> round(mean_cos(64, beta=1, theta=3), 10)
    0.6004276726
    """
    if L == 1:  # The one link joins a site to itself.
        return 1.0
    n = cosine.points(beta, n)
    highest_mode = 2 * max(n // 2, 16)
    if 2 < L < LONG_RING:
        highest_mode *= 8  # The sum over modes converges slowly.
    _check_work(n, highest_mode)
    eigenvalues = cosine.eigenvalues(beta, n)
    observed = (np.roll(eigenvalues, 1) + np.roll(eigenvalues, -1)) / 2  # Those of cos * kappa.
    if L == 2:  # The second link undoes the first, so Q = 0.
        return float(observed @ eigenvalues / (eigenvalues @ eigenvalues))

    # g is the transform of kappa at the points k + theta / 2 pi, and h is that of cos * kappa.
    kernel = _shifted_sinc(_mode_differences(n, highest_mode), theta)
    g, g_error = _convolve(eigenvalues, kernel)
    h, h_error = _convolve(observed, kernel)
    if math.inf == L:
        return _mean_of_leading_mode(g, h, g_error, h_error)

    advice = "With negative beta, an even L suffers less from this."
    with np.errstate(under="ignore"):
        others = (Eigenvalues(g) ** (L - 1)).relative_to_largest()  # The other L - 1 links.
        others *= _summation_weights(int(L), highest_mode)
        numerator = others @ h
        sums = np.array([[others @ g], [numerator]])
        value = ScaledSum(sums, np.zeros((2, 1)), np.zeros(1), advice=advice).mean().item()

        # An error in g is magnified L times, but it only moves weight between the modes. So it
        # matters as far as their means differ. The leading mode sets the scale, and has no error.
        deviation = np.abs(h - value * g)
        deviation[np.argmax(np.abs(others))] = 0.0
        error = np.abs(others) @ (h_error + abs(value) * g_error)
        sensitivity = float(L) * np.abs(others / np.where(g == 0, 1, g))
        error += sensitivity @ (g_error * deviation)
    loss = float(error / abs(numerator)) if numerator else math.inf
    warn_if_digits_lost(loss, advice if beta < 0 else "")
    return float(value)


def _mean_of_leading_mode(g: Array, h: Array, g_error: Array, h_error: Array) -> float:
    """Return the mean on the infinite ring, where only the mode with the largest |g| survives.

    At theta = pi two modes are degenerate. They are mirror images with the same mean cosine, so the
    limit still exists.
    """
    k = np.argmax(np.abs(g))
    value = float(h[k] / g[k])
    is_degenerate = np.abs(g) >= (1 - DEGENERACY_TOLERANCE) * abs(g[k])
    if np.ptp(h[is_degenerate] / g[is_degenerate]) > DEGENERACY_TOLERANCE:
        raise ValueError(DEGENERATE_MESSAGE)
    error = h_error[k] + abs(value) * g_error[k]
    warn_if_digits_lost(float(error / abs(h[k])) if h[k] else math.inf)
    return value


def charge_squared(L: int, beta: float) -> float:
    """Return <Q^2> = -Z''(0) / Z(0), from one FFT and two derivatives of g, at cost n^2.

    On a short ring at large |beta| the sum over modes cancels almost entirely. It is then repeated
    in decimal arithmetic, with as many digits as it needs.

    >>> round(charge_squared(64, beta=16), 10)
    0.0166331094
    """
    if L <= 2:
        return 0.0
    n = cosine.points(beta)
    highest_mode = n // 2 - 1
    _check_work(n, highest_mode)
    eigenvalues = cosine.eigenvalues(beta, n)
    k = np.arange(-highest_mode, highest_mode + 1)
    g = eigenvalues[k]

    # The derivatives of g are convolutions with those of sinc, at the integers j.
    j = _mode_differences(n, highest_mode)
    reciprocal = np.divide(1.0, j, out=np.zeros(len(j)), where=j != 0)
    sinc_slope = _alternating_sign(j) * reciprocal
    sinc_curvature = np.where(j == 0, -(np.pi**2) / 3, -2 * _alternating_sign(j) * reciprocal**2)
    slope, _ = _convolve(eigenvalues, sinc_slope)
    curvature, _ = _convolve(eigenvalues, sinc_curvature)
    slope[k == 0] = 0.0  # g is even, and L times a rounding error here would not be small.

    with np.errstate(under="ignore"):
        others = (Eigenvalues(g) ** (L - 2)).relative_to_largest()
        terms = -others * (g * curvature + (L - 1.0) * slope**2)
        numerator = float(terms.sum())
        z = float(others @ g**2)

        # The rounding errors in units of the machine epsilon. g(0) is exactly 1.
        errors = np.abs(others) * np.where(k == 0, 1.0, float(L))
        numerator_error = 4 * np.abs(others).sum() + errors @ (np.abs(curvature) + L * slope**2)
        z_error = errors.sum()
    if numerator_error < TOLERATED_LOSS * numerator and z_error < TOLERATED_LOSS * z:
        return L * numerator / z / (2 * math.pi) ** 2
    return _charge_squared_in_decimals(L, beta)


def _check_work(n: int, highest_mode: int) -> None:
    limits.require(
        f"Summing {2 * highest_mode + 1:.3g} Fourier modes, each from n = {n:.3g} points,",
        "Use a smaller |beta| or a smaller n.",
        operations=8.0 * n * highest_mode,
        memory=200.0 * highest_mode,
    )


def _mode_differences(n: int, highest_mode: int) -> Array:
    """Return the values of k - m, for |k| <= highest_mode and |m| <= n/2."""
    largest = highest_mode + n // 2
    return np.arange(-largest, largest + 1, dtype=np.int64)


def _alternating_sign(j: Array) -> Array:
    return 1.0 - 2 * (j % 2)


def _shifted_sinc(j: Array, theta: float) -> Array:
    """Return sinc(j + s) at the integers j, where s is theta / 2 pi reduced to [-1/2, 1/2]."""
    s = math.atan2(math.sin(theta), math.cos(theta)) / (2 * math.pi)  # Accurate for any theta.
    # sin(pi (j + s)) = (-1)^j sin(pi s), which keeps its digits at large j.
    sinc = _alternating_sign(j) * math.sin(math.pi * s) / (np.pi * np.where(j == 0, 1, j + s))
    sinc[j == 0] = np.sinc(s)
    return sinc


def _convolve(eigenvalues: Array, kernel: Array) -> tuple[Array, Array]:
    """Return sum_m eigenvalues_m kernel_(k - m) over |m| <= n/2, and its error in units of EPS."""
    n = len(eigenvalues)
    centred = eigenvalues[np.arange(-(n // 2), n // 2 + 1)]
    if n % 2 == 0:  # The modes m = n/2 and m = -n/2 share one eigenvalue.
        centred[[0, -1]] /= 2
    error = np.convolve(np.abs(kernel), np.abs(centred), "valid")
    return np.convolve(kernel, centred, "valid"), error


def _summation_weights(L: int, highest_mode: int) -> Array:
    """Return weights for the modes |k| <= highest_mode that make up for the modes beyond.

    A sum that stops at K, with half weight on its last term, has an error in K^-p, K^-(p+2), ...
    Richardson's extrapolation from four values of K removes its first three terms.
    """
    k = np.abs(np.arange(-highest_mode, highest_mode + 1))
    if L >= LONG_RING:
        return np.ones(len(k))
    cutoffs = [highest_mode // divisor for divisor in (8, 4, 2, 1)]
    weights = np.array([np.heaviside(K - k, 0.5) for K in cutoffs])
    p = L + 2 if L % 2 else L - 1  # For odd L the terms alternate.
    for power in (p, p + 2, p + 4):
        weights = weights[1:] + (weights[1:] - weights[:-1]) / (2**power - 1)
    return weights[0]


def _charge_squared_in_decimals(L: int, beta: float) -> float:
    """Return <Q^2> from the same sum over modes, with as many digits as its cancellation needs."""
    # The sum cancels by the weight of one turn, or of the half turn of a frustrated ring.
    turns = 1.0 if beta > 0 else (L % 2) / 2
    cancelled = 2 * abs(beta) * L * math.sin(math.pi * turns / L) ** 2 / math.log(10)
    if beta > 0:
        cancelled = min(cancelled, 310)  # A smaller result would underflow in any case.
    digits = 40 + math.log10(L) + cancelled
    terms = digits + math.sqrt(5 * digits * abs(beta))  # From here on g(k) < 10^-digits.
    operations = terms * (20_000 + digits * digits / 50)
    limits.require(
        f"<Q^2> at beta = {beta:.6g}, which takes {digits:.3g} digits,",
        "Use a smaller |beta|.",
        operations,
        memory=terms * (200 + digits),
    )

    context = decimal.Context(int(digits), Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    with decimal.localcontext(context):
        value = float(_sum_in_decimals(L, Decimal(beta), int(terms), operations))
    if value < SMALLEST_RESULT:
        warn(
            f"<Q^2> underflows: on so short a ring, at so large a beta, it is below "
            f"{SMALLEST_RESULT}. Returning 0."
        )
        return 0.0
    return value


def _sum_in_decimals(L: int, beta: Decimal, terms: int, operations: float) -> Decimal:
    """Return <Q^2> in the current decimal context.

    The values of g and of its derivatives follow from a recurrence, found by integrating by parts:

        s g(s) = (beta / 2) (g(s - 1) - g(s + 1)) + exp(-beta) sin(pi s) / pi.
    """
    precision = decimal.getcontext().prec
    pi = _pi(precision)
    half_beta = beta / 2

    # At the integers the recurrence for g is stable downwards. It is normalised to g(0) = 1.
    g = [Decimal(0), Decimal(1)]
    for k in limits.progress(range(terms, 0, -1), terms, "Modes", operations):
        g.append(g[-2] + k * g[-1] / half_beta)
    normalisation = 1 / g[-1]
    g = [value * normalisation for value in reversed(g)]

    # The derivatives at 0 and 1 come from the series in sinc. At 0, g' and g''' vanish.
    alternating = [(m, (-1) ** m * g[m]) for m in range(1, len(g))]
    kappa_at_half = 1 + 2 * sum(value for _, value in alternating)
    previous_slope = Decimal(0)
    slope = (kappa_at_half - 1) / half_beta / 2
    previous_curvature = -pi * pi / 3 - 4 * sum(value / (m * m) for m, value in alternating)
    higher_modes = sum(value * (2 + 2 * m * m) / (m * m - 1) ** 2 for m, value in alternating[1:])
    curvature = 2 + 2 * higher_modes - g[1] * (pi * pi / 3 + Decimal("0.5"))

    numerator = -previous_curvature
    z = Decimal(1)
    for k in limits.progress(range(1, len(g)), len(g) - 1, "Their sum", operations):
        others = g[k] ** (L - 2)
        if abs(others) * L < Decimal(10) ** -precision:
            break
        numerator -= 2 * others * (g[k] * curvature + (L - 1) * slope**2)
        z += 2 * others * g[k] ** 2
        # Upwards the errors grow as 1 / g(k), which the factor `others` makes up for.
        next_curvature = previous_curvature - (k * curvature + 2 * slope) / half_beta
        next_slope = previous_slope - (k * slope + g[k] - (-1) ** k * kappa_at_half) / half_beta
        previous_curvature, curvature = curvature, next_curvature
        previous_slope, slope = slope, next_slope
    return L * numerator / z / (2 * pi) ** 2


def _pi(digits: int) -> Decimal:
    """Return pi by the Gauss-Legendre iteration, which doubles the correct digits at each step."""
    a, b, t = Decimal(1), Decimal("0.5").sqrt(), Decimal("0.25")
    for k in range(digits.bit_length()):
        t -= 2**k * ((a - b) / 2) ** 2
        a, b = (a + b) / 2, (a * b).sqrt()
    return (a + b) ** 2 / (4 * t)
