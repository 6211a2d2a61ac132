"""The Fourier coefficients of the rotor's link factor, which several lessons' checks start from."""

import numpy as np
from numpy.typing import ArrayLike

# The rectangle rule on so many points is exact to rounding error for |k| <= 100 and |beta| <= 100.
POINTS = 256


def link_coefficients(k: ArrayLike, beta: float) -> np.ndarray:
    """The coefficients of exp(beta (cos(2 pi x) - 1)) at the integer frequencies `k`.

    Each has an absolute error of about 1e-16, so that the smallest are only rounding error.

    >>> print(link_coefficients([0, 1, -1], beta=2).round(6))
    [0.308508 0.215269 0.215269]
    """
    x = np.arange(POINTS) / POINTS
    factor = np.exp(beta * (np.cos(2 * np.pi * x) - 1))
    coefficients = np.fft.fft(factor).real / POINTS
    return coefficients[np.asarray(k)]
