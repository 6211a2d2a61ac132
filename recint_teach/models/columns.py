"""Compact U(1) gauge theory on the infinite 3D lattice, by the finite lattice method (lesson 15).

A column has La x Lb plaquettes in each time slice, open boundaries in space, and an infinite
extent in time. A state of its slice is an integer loop number m for each plaquette, with m = 0
outside. The flux E on a link is the difference of the loop numbers on its two sides. With
u_k = I_k(beta) / I_0(beta), the transfer matrix is K^(1/2) V K^(1/2), where

    K(m) = prod_links u_E     and     V(m, m') = prod_plaquettes u_(m - m').

The mean plaquette is u_1 plus an excess that is due to closed surfaces. The second difference of a
column's excess in La and in Lb is the contribution of the clusters of surfaces whose bounding
rectangle is exactly La x Lb. The sum of all contributions is the excess of the infinite lattice.
The method is due to de Neef and Enting.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import limits, precision_warnings
from ..arguments import check_integer, check_real, for_each

__all__ = ["Bulk", "bulk_plaquette", "cost", "expected_ratio", "terms"]

Floats = NDArray[np.float64]

LARGEST_SIZE = 7  # Of La + Lb. The next size has a 4 x 4 column, with 43 million states.
LARGEST_BETA = 2.45  # Here the expected ratio of successive terms is about to exceed 1.
SMALLEST_BETA = 1e-4  # Below this, the excess is smaller than the rounding error of u_1.
WARNING_THRESHOLD = 1e-3  # A larger estimated error gives a PrecisionWarning.
SECOND_DIFFERENCE = (1, -2, 1)

# The power method stops when a step changes the excess by less than TOLERANCE * u_1. In
# `bulk_plaquette` it may stop sooner, at a small fraction of what the omitted columns would add.
TOLERANCE = 1e-13
FRACTION_OF_OMITTED_TERMS = 1e-3
TYPICAL_STEPS = 12  # For the operation count. Fewer are needed at small beta, and more at large.
MOST_STEPS = 200


@dataclass(frozen=True, eq=False, repr=False)
class Bulk:
    """The mean plaquette of the infinite lattice, with an estimate of its error.

    `float`, `round` and a format specification such as ``.4f`` apply to the value.

    Attributes
    ----------
    value : float or ndarray
        The mean plaquette, with the shape of beta.
    error : float or ndarray
        The estimated absolute error, with the same shape.

    Examples
    --------
    >>> result = Bulk(value=0.68759, error=3.6e-4)
    >>> result
    0.6876 +/- 3.6e-04
    >>> f"{result:.2f}"
    '0.69'
    """

    value: float | Floats
    error: float | Floats

    def __float__(self) -> float:
        return float(self.value)

    def __round__(self, ndigits: int | None = None) -> float | Floats:
        if isinstance(self.value, np.ndarray):
            return self.value.round(ndigits or 0)
        return round(self.value, ndigits)

    def __format__(self, specification: str) -> str:
        if not specification:
            return repr(self)
        if isinstance(self.value, np.ndarray):
            return np.array2string(
                self.value, formatter={"float_kind": lambda entry: format(entry, specification)}
            )
        return format(self.value, specification)

    def __repr__(self) -> str:
        if isinstance(self.value, np.ndarray):
            return f"Bulk(value={self.value!r}, error={self.error!r})"
        decimals = max(1, -math.floor(math.log10(self.error))) if self.error else 0
        return f"{self.value:.{decimals}f} +/- {self.error:.1e}"


def bulk_plaquette(beta: ArrayLike, size: int = LARGEST_SIZE) -> Bulk:
    """Return the mean plaquette of the infinite three-dimensional lattice.

    Parameters
    ----------
    beta : float or array_like
        The coupling, at most 2.45 in absolute value.
    size : int
        The largest La + Lb of the columns that are used, from 3 to 7.

    Returns
    -------
    Bulk
        The mean plaquette and its estimated error, both with the shape of `beta`.

    Warns
    -----
    PrecisionWarning
        If the estimated error exceeds 1e-3, which for size 7 happens from about beta = 1.65.

    Notes
    -----
    The error is an estimate, not a proven bound. For size 7 it is 6e-7 at beta = 1, and 4e-4 at
    beta = 1.5. The operation count for each beta is ``cost(size)``.

    Examples
    --------
    >>> bulk_plaquette(1)
    0.4749886 +/- 6.0e-07
    >>> bulk_plaquette([0.5, 1], size=5).value.round(4)
    array([0.2441, 0.475 ])
    """
    size = check_integer("size", size, least=3)
    if size > LARGEST_SIZE:
        raise ValueError(
            f"size must be at most {LARGEST_SIZE}; got {size}.\n"
            "The next size has a 4 x 4 column, with 43 million states, and gains less than a digit."
        )
    checked_beta = for_each("beta", beta, _check_beta)
    betas = np.ravel(checked_beta)

    values = np.zeros(len(betas))
    errors = np.zeros(len(betas))
    work = len(betas) * cost(size)
    for index in limits.progress(range(len(betas)), len(betas), "Columns", work):
        values[index], errors[index] = _sum_with_error(betas[index], size)
    _warn_if_inaccurate(betas, errors, size)

    shape = np.shape(checked_beta)
    if shape == ():
        return Bulk(values.item(), errors.item())
    return Bulk(values.reshape(shape), errors.reshape(shape))


def terms(beta: float, size: int = LARGEST_SIZE, n: int | None = None) -> Floats:
    """Return the terms of the finite lattice method's sum for the mean plaquette.

    Parameters
    ----------
    beta : float
        The coupling, at most 2.45 in absolute value.
    size : int
        The largest La + Lb of the columns that are used.
    n : int, optional
        An odd number: each loop number takes the n values nearest to zero. The default is 5 for
        rectangles of up to 8 plaquettes, and 3 for the larger ones, which contribute little.

    Returns
    -------
    ndarray of shape (size,)
        First u_1, and then the total contribution of the rectangles with La + Lb = 2, ..., size.

    Examples
    --------
    >>> terms(beta=1, size=4).cumsum().round(6)
    array([0.44639 , 0.472538, 0.474677, 0.474948])
    """
    beta = _check_beta(check_real("beta", beta))
    size = check_integer("size", size, least=2)
    if n is not None:
        n = check_integer("n", n, least=3)
    return _terms(beta, size, n, TOLERANCE)


def cost(size: int, n: int | None = None) -> float:
    """Return the operation count of `terms`.

    Parameters
    ----------
    size, n : int
        As in `terms`.

    Returns
    -------
    float
        The count for 12 steps of the power method on each column, where a step takes n operations
        for each plaquette of each state. A column and its mirror image count once.

    Examples
    --------
    >>> cost(size=3, n=3)
    756.0
    """
    size = check_integer("size", size, least=2)
    if n is not None and check_integer("n", n, least=3) % 2 == 0:
        raise ValueError(f"n must be odd, so that the loop numbers are symmetric about 0; got {n}.")
    if size > 20 or (n is not None and n > 1000):
        return math.inf  # Far beyond any limit, and the count could overflow.

    operations_per_step = 0.0
    for La in range(1, size):
        for Lb in range(La, size - La + 1):
            area = La * Lb
            loop_values = float(n or _default_n(area))
            operations_per_step += area * loop_values ** (area + 1)
    return TYPICAL_STEPS * operations_per_step


def expected_ratio(beta: float) -> float:
    """Return 3 u_1^4, the ratio of successive terms that is expected at small beta.

    One more cube adds four faces to a surface, and can be attached in about three ways. The
    estimate is good up to beta = 1.5. Beyond that the terms are irregular, and change sign.

    Examples
    --------
    >>> round(expected_ratio(1), 2)
    0.12
    """
    return 3 * _independent_plaquette(beta) ** 4


def _check_beta(beta: float) -> float:
    if abs(beta) > LARGEST_BETA:
        raise ValueError(
            f"beta must be at most {LARGEST_BETA} in absolute value; got {beta:.6g}.\n"
            "Beyond that, the closed surfaces are too large for the columns that can be solved.\n"
            "Use monte_carlo_3d.plaquette, from recint_teach.models."
        )
    return beta


def _warn_if_inaccurate(betas: Floats, errors: Floats, size: int) -> None:
    if not np.any(errors > WARNING_THRESHOLD):
        return
    advice = "Use a larger size." if size < LARGEST_SIZE else "Use monte_carlo_3d.plaquette there."
    precision_warnings.warn(
        f"At beta = {betas[errors.argmax()]:.6g} the columns are too narrow, "
        f"and the plaquette may be off by {errors.max():.1e}.\n{advice}"
    )


def _sum_with_error(beta: float, size: int) -> tuple[float, float]:
    """Return the sum of the terms up to `size`, and an estimate of its absolute error."""
    ratio = expected_ratio(beta)
    tolerance = max(TOLERANCE, FRACTION_OF_OMITTED_TERMS * ratio**size)
    series = _terms(beta, size, None, tolerance)

    # Every term from size 3 on passes through zero at some beta, so no single one can be trusted.
    # We extrapolate each to the last size with the expected ratio, and take the largest result.
    # The term of size 2 overestimates the others, and is used only to make up two terms.
    recent = np.abs(series[2:] if size > 3 else series[1:])
    steps_to_last = np.arange(len(recent))[::-1]
    last_term = np.max(recent * ratio**steps_to_last)

    # The omitted sizes add up to last_term * ratio / (1 - ratio), and we allow last_term again
    # for the omitted loop numbers.
    truncation_error = last_term / (1 - ratio)
    iteration_error = 10 * TOLERANCE * abs(series[0])
    # The value and the true plaquette both lie between 0 and the sign of beta.
    return series.sum(), min(truncation_error + iteration_error, 1.0)


def _terms(beta: float, size: int, n: int | None, tolerance: float) -> Floats:
    work = cost(size, n)
    limits.require(
        f"Summing the columns with La + Lb up to {size:.6g}",
        "Use a smaller size or n.",
        operations=work,
        memory=work / 4,
    )

    @functools.cache
    def excess(width: int, length: int, loop_values: int) -> float:
        return _excess(abs(beta), width, length, loop_values, tolerance)

    def contribution(La: int, Lb: int) -> float:
        # All nine columns need the same n, or the smaller rectangles would not cancel.
        loop_values = n or _default_n(La * Lb)
        parts = []
        for i, coefficient_a in enumerate(SECOND_DIFFERENCE):
            for j, coefficient_b in enumerate(SECOND_DIFFERENCE):
                width, length = sorted((La - i, Lb - j))  # A mirror image has the same excess.
                parts.append(coefficient_a * coefficient_b * excess(width, length, loop_values))
        return sum(parts)

    series = [_independent_plaquette(beta)]
    for half_perimeter in range(2, size + 1):
        series.append(sum(contribution(La, half_perimeter - La) for La in range(1, half_perimeter)))
    # Shifting suitable links by half a turn reverses every cosine, which is to reverse beta.
    return float(np.sign(beta)) * np.array(series)


def _default_n(area: int) -> int:
    return 5 if area <= 8 else 3


def _independent_plaquette(beta: float) -> float:
    """Return u_1 for |beta|, the mean cosine of a plaquette that obeys no constraint."""
    from scipy.special import iv

    if abs(beta) <= 1e-8:
        return abs(beta) / 2  # This is exact to rounding, whereas iv underflows at tiny beta.
    return float(iv(1, abs(beta)) / iv(0, beta))


def _excess(beta: float, La: int, Lb: int, n: int, tolerance: float) -> float:
    """Return half the sum of <cos> - u_1 over the temporal plaquettes of one slice of a column.

    We halve the sum because the infinite lattice has two temporal plaquettes for each site.
    """
    from scipy.special import iv, ivp

    if La < 1 or beta < SMALLEST_BETA:
        return 0.0
    k = np.arange(n)
    u = iv(k, beta) / iv(0, beta)
    u_obs = ivp(k, beta) / iv(0, beta)  # The derivative of I_k is (I_(k-1) + I_(k+1)) / 2.
    link_excess = u_obs / np.maximum(u, 1e-300) - u[1]  # The floor keeps an underflow from 0 / 0.

    K = np.ones(1)
    state_excess = np.zeros(1)
    for E in _absolute_fluxes(La, Lb, n):
        K = K * u[E]
        state_excess = state_excess + link_excess[E] / 2
    K = K.ravel()
    state_excess = state_excess.ravel()

    # The power method for V K. If y is its eigenvector, a state has the probability K y^2.
    V_of_one_plaquette = u[abs(k[:, None] - k)]
    K_times_y = K
    previous_excess = math.inf
    for _ in range(MOST_STEPS):
        y = K_times_y
        for _ in range(La * Lb):
            # V acts on the first axis, which then becomes the last.
            y = y.reshape(n, -1).T @ V_of_one_plaquette
        y = y.ravel() / y.max()
        K_times_y = K * y
        excess = float(np.average(state_excess, weights=K_times_y * y))
        if abs(excess - previous_excess) <= tolerance * u[1]:
            return excess
        previous_excess = excess
    raise ArithmeticError(f"The power method did not converge for the {La} x {Lb} column.")


def _absolute_fluxes(La: int, Lb: int, n: int) -> list[NDArray[np.intp]]:
    """Return |E| on each link of a slice, as arrays that broadcast to one axis per plaquette."""
    loop_values = np.arange(n) - n // 2
    m = np.zeros((La + 2, Lb + 2), dtype=object)  # The border lies outside the column.
    for axis_from_end, (i, j) in enumerate(np.ndindex(La, Lb)):
        m[i + 1, j + 1] = loop_values.reshape((n,) + (1,) * axis_from_end)

    fluxes = []
    for i in range(1, La + 2):
        for j in range(1, Lb + 2):
            if j <= Lb:
                fluxes.append(abs(m[i, j] - m[i - 1, j]))
            if i <= La:
                fluxes.append(abs(m[i, j] - m[i, j - 1]))
    return fluxes
