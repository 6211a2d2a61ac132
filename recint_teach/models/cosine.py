"""The weight exp(beta cos 2 pi x), which the rotor and U(1) share. Angles are in turns."""

import math
from typing import Any

import numpy as np

from .. import limits
from ..arguments import check_integer
from ..integration import rules
from ..integration.factors import Factor
from ..integration.numerics import Array, CirculantRow, warn_if_digits_lost


def cos(x: Any) -> Any:
    """The observable, cos 2 pi x."""
    return np.cos(2 * np.pi * x)


def weight(beta: Any) -> Factor:
    """exp(beta cos 2 pi x) divided by its largest value, exp|beta|, so that it cannot overflow."""
    # 1 - cos 2a = 2 sin^2 a keeps its digits near the peak, where the plain difference would not.
    if isinstance(beta, np.ndarray):
        return lambda x: np.exp(
            -2 * abs(beta) * np.where(beta < 0, np.cos(np.pi * x) ** 2, np.sin(np.pi * x) ** 2)
        )
    half = np.sin if beta >= 0 else np.cos
    return lambda x: np.exp(-2 * abs(beta) * half(np.pi * x) ** 2)


def points(beta: float, n: int | None = None) -> int:
    """The given n, checked, or else enough points for full double precision at any L.

    The worst case is L = 2, whose error is about I_n(2 beta) / I_0(2 beta), or exp(-n^2 / 4 beta).

    >>> points(1), points(100), points(1e4)
    (24, 144, 1280)
    """
    enough = 12.5 * math.sqrt(abs(beta)) + 10
    size = enough if n is None else check_integer("n", n)
    limits.require(
        f"A rule of n = {size:.3g} points for beta = {beta:.6g}",
        "Use a smaller |beta|." if size <= enough else "Leave n out: the default is enough.",
        memory=120.0 * size,
    )
    return 2 * _fast_fft_length(math.ceil(size / 2)) if n is None else int(size)


def checked_mean(value: float, beta: float, advice: str) -> float:
    """Return a mean of cosines, with a warning if it is all that is left when they cancel."""
    if 0 < abs(beta) < 1:
        warn_if_digits_lost(1 / max(abs(value), 1e-300), advice)
    return value


def eigenvalues(beta: float, n: int) -> Array:
    """The n eigenvalues of the weight's circulant matrix, as fractions of the largest."""
    t = rules.rectangle(n).grid.steps
    if abs(beta) > 1:
        values = CirculantRow(weight(beta)(t)).fft().values.real
    else:  # transform the constant 1 apart, or its round-off would swamp a tiny beta
        values = CirculantRow(np.expm1(beta * cos(t))).fft().values.real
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
