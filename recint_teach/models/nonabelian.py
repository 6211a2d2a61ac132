"""SU(N) and U(N) gauge theory on an L x L torus, with the factor exp(beta Re tr U / N).

The character expansion gives Z = sum_r (c_r / d_r)^(L^2), where r runs over the irreducible
representations, d_r is the dimension, and c_r is the coefficient of the character in the factor of
one plaquette. Weyl's formulas label r by decreasing integers l_1 > ... > l_N, and make c_r a
Fourier coefficient in the angles of the eigenvalues z_j of U:

    c_r = the coefficient of z_1^l_1 ... z_N^l_N in factor * prod_(i<j) (z_i - z_j),
    d_r = prod_(i<j) (l_i - l_j) / (j - i).

The product of the differences is the Vandermonde determinant. In SU(N) the product of the
eigenvalues is 1, which fixes the last angle and allows us to set l_N = 0.
"""

import itertools
import math
import re
import reprlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arguments import check_integer_or_infinity, for_each
from ..integration.numerics import Array, Eigenvalues
from . import cosine, u1

__all__ = ["plaquette"]

# On a larger torus only the largest term of Z remains. Up to this side, L^2 fits in a float.
LARGEST_SIDE = 10**15


@dataclass(frozen=True)
class _Group:
    """The group SU(N) if `special` is true, and otherwise U(N)."""

    N: int
    special: bool

    @property
    def rank(self) -> int:
        """The number of independent angles among the eigenvalues."""
        return self.N - 1 if self.special else self.N

    def __str__(self) -> str:
        return f"SU({self.N})" if self.special else f"U({self.N})"


def plaquette(group: str, L: float, beta: ArrayLike) -> float | Array:
    """Compute the mean plaquette <Re tr U / N> of SU(N) or U(N), to 12 digits.

    Parameters
    ----------
    group : str
        "SU(N)" or "U(N)" with an integer N, in upper or lower case, and with or without brackets.
    L : int
        The side of the torus, or ``math.inf``.
    beta : float or array_like
        The coupling.

    Returns
    -------
    float or ndarray
        The mean plaquette, with the shape of `beta`.

    Warns
    -----
    PrecisionWarning
        If digits are lost to cancellation, as at a large negative `beta` with an odd `L`.

    Notes
    -----
    The sum is that of the FFT method (A7), with the eigenvalues c_r / d_r. Its FFTs have n^N points
    for U(N) and n^(N-1) for SU(N), where n grows as the square root of beta. The cost does not grow
    with L.

    Examples
    --------
    >>> round(plaquette("SU(3)", 16, beta=6), 12)
    0.42253173965
    """
    gauge_group = _check_group(group)
    L = check_integer_or_infinity("L", L)
    if LARGEST_SIDE < L < math.inf:
        L = LARGEST_SIDE + L % 2  # The parity matters, because an eigenvalue can be negative.
    if gauge_group.N == 1:
        return u1.plaquette(L, beta)
    return for_each("beta", beta, lambda beta: _mean_plaquette(gauge_group, L, beta))


def _mean_plaquette(group: _Group, L: float, beta: float) -> float:
    """Return the mean plaquette for one coupling, by the character expansion."""
    n = _points_per_angle(group, L, beta)
    operations = _check_resources(group, beta, n)
    observable, vandermonde = _observable_and_vandermonde(group, n)
    indices, dimensions = _representations(group, n)

    # The observable is measured from `origin`, which is added to its mean at the end.
    functions: list[Array | float]
    if abs(beta) <= 1:
        # The constant 1 is transformed separately, or its rounding error would swamp a tiny beta.
        origin = 0.0
        factor = np.expm1(beta * observable)
        functions = [factor, observable * factor, 1.0, observable]
        coefficients = _character_coefficients(functions, vandermonde, indices, operations)
        # At beta = 0 the coefficients are multiples of 1 / 2N, so rounding makes them exact.
        at_zero_coupling = np.round(2 * group.N * coefficients[2:]) / (2 * group.N)
        coefficients = coefficients[:2] + at_zero_coupling
    else:
        # With the origin at its peak, the factor cannot overflow and the observable is small.
        origin = float(observable.max() if beta > 0 else observable.min())
        factor = np.exp(beta * (observable - origin))
        functions = [factor, (observable - origin) * factor]
        coefficients = _character_coefficients(functions, vandermonde, indices, operations)

    eigenvalues = coefficients / dimensions  # [without or with the observable, representation]
    fft_error = np.linalg.norm(factor * vandermonde) / factor.size
    rounding_error = fft_error / dimensions
    with np.errstate(under="ignore"):
        first_plaquette = Eigenvalues(eigenvalues, rounding_error)
        other_plaquettes = Eigenvalues(eigenvalues[:1], rounding_error) ** (L * L - 1)
        total = (first_plaquette * other_plaquettes).sum()

    # Rounding affects only the distance of the mean from the origin, which is below N^2 / |beta|.
    total.rounding_error *= group.N**2 / max(abs(beta), group.N**2)
    if beta < 0 and L % 2 == 1:
        total.advice = "Use a smaller |beta|, or an even L."
    else:
        total.advice = "Use a smaller |beta|."
    return origin + total.mean().item()


def _points_per_angle(group: _Group, L: float, beta: float) -> int:
    """Return the number of points of the rectangle rule that gives full precision."""
    # Each angle has the rotor's factor with the coupling beta / N.
    coupling = beta / group.N
    if group.special:
        coupling *= 2  # Each frequency is a difference of two, which doubles its variance.
    if L == 1:
        coupling *= 3  # No power suppresses the coefficients of high frequency.
    # The Vandermonde determinant shifts each frequency by up to N - 1.
    return cosine.points(coupling) + 2 * (group.N - 1)


def _observable_and_vandermonde(group: _Group, n: int) -> tuple[Array, Array]:
    """Return Re tr U / N and prod_(i<j) (z_i - z_j) on the grid of the independent angles."""
    grid_indices = list(np.indices((n,) * group.rank, sparse=True))
    if group.special:
        grid_indices.append(np.mod(-sum(grid_indices), n))
    roots_of_unity = np.exp(2j * np.pi * np.fft.fftfreq(n))
    z = [roots_of_unity[index] for index in grid_indices]

    # The coefficients are what remains when the N! permutations of the eigenvalues nearly cancel.
    # Sorting gives every permutation the same rounding error, so that this cancels too.
    cosines = np.broadcast_arrays(*(eigenvalue.real for eigenvalue in z))
    observable = np.sort(cosines, axis=0).mean(axis=0)
    vandermonde = math.prod(z_i - z_j for z_i, z_j in itertools.combinations(z, 2))
    return observable, np.asarray(vandermonde)


def _representations(group: _Group, n: int) -> tuple[tuple[Array, ...], Array]:
    """Return the indices of the representations in the FFT, and their dimensions."""
    # The range is centred on the labels of the trivial representation, N - 1 down to 0.
    highest = (n + group.N - 2) // 2
    lowest = 1 if group.special else group.N - 1 - highest
    decreasing_lists = itertools.combinations(range(highest, lowest - 1, -1), group.rank)
    labels = list(np.array(list(decreasing_lists)).T)  # [angle, representation]
    indices = tuple(label % n for label in labels)

    if group.special:
        labels.append(np.zeros_like(labels[0]))
    dimensions = np.ones(len(labels[0]))
    for i, j in itertools.combinations(range(group.N), 2):
        dimensions *= (labels[i] - labels[j]) / (j - i)
    return indices, dimensions


def _character_coefficients(
    functions: list[Array | float],
    vandermonde: Array,
    indices: tuple[Array, ...],
    operations: float,
) -> Array:
    """Return the coefficients c_r, with one row for each function on the grid."""
    rows = []
    for function in limits.progress(functions, len(functions), "Transforming", operations):
        rows.append(np.fft.fftn(function * vandermonde, norm="forward")[indices].real)
    return np.array(rows)


def _check_group(group: object) -> _Group:
    """Return the group that a string such as "SU(3)" or "su3" names."""
    message = (
        "group must be 'U(1)', 'SU(2)', 'U(2)', 'SU(3)', 'U(3)', or SU(N) or U(N) for a larger N; "
        f"got {reprlib.repr(group)}."
    )
    if not isinstance(group, str):
        raise TypeError(message)
    name = group.replace(" ", "").upper()
    without_brackets = re.sub(r"\((\d+)\)$", r"\1", name)
    match = re.fullmatch(r"(?P<special>S?)U(?P<N>[1-9][0-9]{0,8})", without_brackets)
    if not match or without_brackets == "SU1":
        raise ValueError(message)
    return _Group(N=int(match["N"]), special=bool(match["special"]))


def _check_resources(group: _Group, beta: float, n: int) -> float:
    """Return the estimated number of operations, or raise an error if the grid is too large."""
    grid_points = math.exp(min(700, group.rank * math.log(n)))  # n^rank, without overflow
    operations = grid_points * (100 + 20.0 * group.N * group.N)
    limits.require(
        f"{group} at beta = {beta:.6g}, with {n} points on each of {group.rank} angles,",
        "Use a smaller group or a smaller |beta|.",
        operations,
        memory=grid_points * (80 + 16.0 * group.N),
    )
    return operations
