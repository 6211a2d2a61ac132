"""The weight exp(beta cos 2 pi x), which the rotor and U(1) share. Angles are in turns."""

import math

import numpy as np

from .. import limits
from ..arguments import check_integer
from ..integration.factors import Factor
from ..integration.numerics import Array, CirculantRow, exempt_from_promotion, warn_if_digits_lost


@exempt_from_promotion
def cos(x: Array) -> Array:
    """Return the observable, cos 2 pi x."""
    return np.cos(2 * np.pi * x)


def weight(beta: float | Array) -> Factor:
    """Return the function exp(beta cos 2 pi x - |beta|), whose largest value is 1.

    An array of beta is broadcast against x.
    """

    @exempt_from_promotion
    def kappa(x: Array) -> Array:
        # The form 1 - cos 2a = 2 sin^2 a keeps its digits near the peak, where the difference
        # cancels. For negative beta the peak is at x = 1/2, and 1 + cos 2a = 2 cos^2 a.
        a = np.pi * x
        if isinstance(beta, np.ndarray):
            squared = np.where(beta < 0, np.cos(a) ** 2, np.sin(a) ** 2)
        else:
            squared = np.cos(a) ** 2 if beta < 0 else np.sin(a) ** 2
        return np.exp(-2 * np.abs(beta) * squared)

    return kappa


def angles(n: int) -> Array:
    """Return the rectangle rule's points in (-1/2, 1/2], so that an even function is exactly even.

    >>> angles(4)
    array([ 0.  ,  0.25,  0.5 , -0.25])
    """
    k = np.arange(n)
    return np.where(k > n / 2, k - n, k) / n


def least_points(beta: float | Array) -> float | Array:
    """Return the number of points that gives full double precision, before it is rounded up."""
    return 12.5 * np.sqrt(np.abs(beta)) + 10


def points(beta: float, n: int | None = None) -> int:
    """Return the number of quadrature points: n if it is given, and otherwise the default.

    The default gives full double precision at any L, and is a fast length for the FFT. The worst
    case is L = 2, whose error is about I_n(2 beta) / I_0(2 beta), or exp(-n^2 / 4 beta).

    >>> points(1), points(100), points(1e4)
    (24, 144, 1280)
    """
    enough = float(least_points(beta))
    size = enough if n is None else check_integer("n", n)
    limits.require(
        f"A rule of n = {size:.3g} points for beta = {beta:.6g}",
        "Use a smaller |beta|." if size <= enough else "Leave n out: the default is enough.",
        memory=120.0 * size,
    )
    if n is not None:
        return int(size)
    return 2 * _fast_fft_length(math.ceil(size / 2))


def warn_if_cosines_cancel(mean: float, beta: float, advice: str) -> None:
    """Warn if a small beta makes the mean cosine so small that it has few correct digits.

    `expectation` does not warn of this, since it judges the error relative to the largest cosine.
    """
    if 0 < abs(beta) < 1:
        warn_if_digits_lost(1 / max(abs(mean), 1e-300), advice)


def eigenvalues(beta: float, n: int) -> Array:
    """Return the n eigenvalues of the weight's circulant matrix, divided by the largest."""
    t = angles(n)
    if abs(beta) > 1:
        values = CirculantRow(weight(beta)(t)).eigenvalues().values.real
    else:
        # The constant 1 is transformed separately, or its rounding would swamp a tiny beta.
        values = CirculantRow(np.expm1(beta * cos(t))).eigenvalues().values.real
        values[0] += n
    return values / values[0]


def _fast_fft_length(least: int) -> int:
    """Return the smallest integer from `least` on that has no prime factors but 2, 3 and 5."""
    best = 2 * least
    power_of_5 = 1
    while power_of_5 < best:
        odd_part = power_of_5
        while odd_part < best:
            doublings = ((least - 1) // odd_part).bit_length()
            best = min(best, odd_part << doublings)
            odd_part *= 3
        power_of_5 *= 5
    return best
