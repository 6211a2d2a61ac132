"""Quadrature and cubature rules: points, and the weights that go with them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..arguments import LARGEST, check_integer, check_real, check_sequence
from . import grids
from .cbc import generating_vector
from .numerics.floats import EPS

__all__ = ["Rule", "cbc", "gauss_legendre", "lattice", "rectangle", "states", "tensor"]

NEWTON_STEPS = 4  # Each step doubles the correct digits of a root, starting from two.


@dataclass(frozen=True, eq=False, repr=False)
class Rule:
    """The rule that approximates an integral of f by sum_k weights[k] f(points[k]).

    Parameters
    ----------
    points : array_like of shape (n,) or (n, s)
        The points, which a factor receives as floats.
    weights : array_like of shape (n,)

    Attributes
    ----------
    points, weights : ndarray
        Read-only copies of the arguments.
    z : tuple of int or None
        The generating vector, if this is a lattice rule.

    Examples
    --------
    >>> Rule([0, 0.5, 1], [1 / 6, 4 / 6, 1 / 6])
    Rule(n = 3, s = 1)
    """

    points: NDArray[Any]
    weights: NDArray[np.float64]
    z: tuple[int, ...] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        points = _real_array("points", self.points)
        weights = _real_array("weights", self.weights)
        if points.ndim not in (1, 2) or points.size == 0:
            raise ValueError(f"points must have shape (n,) or (n, s); got shape {points.shape}.")
        if weights.shape != points.shape[:1]:
            raise ValueError(
                f"weights must hold one number for each of the {len(points)} points; "
                f"got shape {weights.shape}."
            )
        _set_fields(self, points, weights)

    @property
    def n(self) -> int:
        """The number of points."""
        return len(self.points)

    @property
    def s(self) -> int:
        """The dimension of a point."""
        return 1 if self.points.ndim == 1 else self.points.shape[1]

    @cached_property
    def grid(self) -> grids.Grid | None:
        """The grid that the points form on the circle or torus, if they form one."""
        if self.z is not None:
            return grids.lattice_grid(self.points)
        return grids.find_grid(self.points)

    @property
    def is_circulant(self) -> bool:
        """Whether a factor that depends on v - u alone has a circulant transfer matrix."""
        if self.z is not None:
            return True
        has_equal_weights = np.ptp(self.weights) <= 4 * EPS * abs(self.weights[0])
        return bool(has_equal_weights) and self.grid is not None

    def __repr__(self) -> str:
        z = f", z = {self.z}" if self.z and 1 < self.s <= 16 else ""
        return f"Rule(n = {self.n}, s = {self.s}{z})"


def rectangle(n: int) -> Rule:
    """Return the rectangle rule: the points k/n on [0, 1), each of weight 1/n.

    For a smooth periodic function its error falls exponentially with n, and it allows the FFT.

    Parameters
    ----------
    n : int
        The number of points.

    Returns
    -------
    Rule

    Examples
    --------
    >>> rectangle(4).points
    array([0.  , 0.25, 0.5 , 0.75])
    """
    n = check_integer("n", n)
    _require_points("A rectangle rule", n, 1)
    return _unchecked_rule(np.arange(n) / n, np.full(n, 1 / n), z=(1,))


def states(n: int) -> Rule:
    """Return the rule for a sum over n states: the integers 0, ..., n - 1, each of weight 1.

    The points are integers, so a factor may use them to index a table.

    Parameters
    ----------
    n : int
        The number of states.

    Returns
    -------
    Rule

    Examples
    --------
    >>> states(3).points
    array([0, 1, 2])
    """
    n = check_integer("n", n)
    _require_points("A rule", n, 1)
    return _unchecked_rule(np.arange(n, dtype=np.int64), np.ones(n))


def gauss_legendre(n: int, a: float = 0, b: float = 1) -> Rule:
    """Return the Gauss-Legendre rule, which is exact for polynomials of degree below 2n.

    Parameters
    ----------
    n : int
        The number of points. Finding them costs n^2.
    a, b : float, optional
        The ends of the interval.

    Returns
    -------
    Rule

    Examples
    --------
    >>> rule = gauss_legendre(2, 0, 2)
    >>> print(f"{rule.weights @ rule.points**3:.12f}")
    4.000000000000
    """
    n = check_integer("n", n)
    a = check_real("a", a)
    b = check_real("b", b)
    if not a < b:
        raise ValueError(f"a must be less than b; got a = {a} and b = {b}.")
    limits.require(
        f"A Gauss-Legendre rule of n = {n:.6g} points",
        "Use fewer points, or rules.rectangle for a periodic function.",
        operations=1000.0 * n * n,
    )
    distances, weights = _legendre_roots(n)
    half_length = (b - a) / 2
    mirrored = n // 2  # For odd n the last root is the midpoint, which has no mirror image.
    lower_points = a + half_length * distances
    upper_points = b - half_length * distances[:mirrored][::-1]
    return Rule(
        np.concatenate([lower_points, upper_points]),
        half_length * np.concatenate([weights, weights[:mirrored][::-1]]),
    )


def _legendre_roots(n: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return y = 1 - x for the roots x >= 0 of the Legendre polynomial P_n, and their weights.

    Near the end of the interval x holds too few digits of y to determine the weight, which is why
    the rules of NumPy and SciPy lose digits there. Newton's method is therefore applied to y.
    """
    # Tricomi's approximation to the roots x = cos(angle) is within 1 per cent in y.
    angle = np.pi * (np.arange((n + 1) // 2) + 0.75) / (n + 0.5)
    angle += 1 / (8 * (n + 0.5) ** 2 * np.tan(angle))
    y = 2 * np.sin(angle / 2) ** 2
    for _ in range(NEWTON_STEPS):
        P = np.ones(len(y))  # P_k(1 - y)
        difference = np.zeros(len(y))  # P_k - P_(k-1)
        for k in range(n):
            difference = (k * difference - (2 * k + 1) * y * P) / (k + 1)
            P += difference
        derivative = n * (y * P - difference) / (y * (2 - y))
        y = y + P / derivative
    if n % 2:
        y[-1] = 1.0
    return y, 2 / (y * (2 - y) * derivative**2)


def lattice(n: int, z: Sequence[int] | NDArray[Any]) -> Rule:
    """Return the rank-1 lattice rule: the points (k z mod n)/n for k < n, each of weight 1/n.

    Parameters
    ----------
    n : int
        The number of points.
    z : sequence of int
        The generating vector, with one entry for each dimension.

    Returns
    -------
    Rule

    Examples
    --------
    >>> lattice(5, (1, 2)).points[3]
    array([0.6, 0.2])
    """
    n = check_integer("n", n)
    z = check_sequence("z", z, "a list or array of integers, such as (1, 5)")
    s = len(z)
    if s == 0:
        raise ValueError("z must have one integer for each dimension; got none.")
    _require_points("A lattice rule", n, s)
    vector = tuple(check_integer(f"z[{j}]", z[j], least=-LARGEST) for j in range(s))
    numerators = np.outer(np.arange(n, dtype=np.int64), [entry % n for entry in vector])
    numerators %= n
    return _unchecked_rule(numerators / n, np.full(n, 1 / n), vector)


def cbc(n: int, s: int, weights: Sequence[float] | NDArray[Any] | None = None) -> Rule:
    """Return a good lattice rule, whose generating vector is found component by component.

    Parameters
    ----------
    n : int
        The number of points. The search costs s n log n if n is a prime or a power of two, and
        s n^2 otherwise.
    s : int
        The number of dimensions.
    weights : sequence of float, optional
        How much each dimension matters. The default is 1, 1/4, 1/9, ...

    Returns
    -------
    Rule

    Notes
    -----
    Each component z_j in turn is chosen to minimise the squared worst-case error

        P(z) = -1 + (1/n) sum_k prod_j (1 + weights[j] 2 pi^2 B_2((k z_j mod n)/n)),

    where B_2(x) = x^2 - x + 1/6.

    Examples
    --------
    >>> cbc(101, 3)
    Rule(n = 101, s = 3, z = (1, 39, 14))
    """
    n = check_integer("n", n)
    s = check_integer("s", s)
    _require_points("A lattice rule", n, s)
    if weights is None:
        gamma = 1 / np.arange(1.0, s + 1) ** 2
    else:
        gamma = _real_array("weights", weights)
        if gamma.shape != (s,) or np.any(gamma < 0):
            raise ValueError(
                f"weights must be s = {s} numbers, none negative; got {np.array_str(gamma)}."
            )
    return lattice(n, generating_vector(n, gamma))


def tensor(rule: Rule, s: int) -> Rule:
    """Return the tensor product of s copies of a rule, which is a grid of n^s points.

    Parameters
    ----------
    rule : Rule
        A one-dimensional rule of n points.
    s : int
        The number of dimensions.

    Returns
    -------
    Rule

    Examples
    --------
    >>> tensor(rectangle(4), 3)
    Rule(n = 64, s = 3)
    """
    n = check_rule(rule).n
    s = check_integer("s", s)
    if rule.s != 1:
        raise ValueError(f"rule must be one-dimensional; got one of {rule.s} dimensions.")
    size = float(n) ** s if s * math.log10(n) < 308 else math.inf
    limits.require(
        f"A tensor rule of {n}^{s} points",
        "Use a lattice rule, rules.cbc(n, s), whose n points serve all s dimensions.",
        memory=32 * size * (s + 1),
    )
    # The indices of point k are the digits of k in base n.
    place_values = n ** np.arange(s - 1, -1, -1, dtype=np.int64)
    index = np.arange(n**s, dtype=np.int64)[:, None] // place_values % n
    return _unchecked_rule(rule.points.ravel()[index], rule.weights[index].prod(axis=1))


def check_rule(rule: Any) -> Rule:
    """Return `rule`, or raise TypeError if it is not a Rule."""
    if not isinstance(rule, Rule):
        raise TypeError(
            "rule must be a Rule, such as rules.rectangle(32) or rules.Rule(points, weights); "
            f"got {type(rule).__name__}."
        )
    return rule


def _require_points(what: str, n: int, s: int) -> None:
    limits.require(
        f"{what} of n = {n:.6g} points in s = {s:.6g} dimensions",
        "Use fewer points: smooth periodic factors seldom need more than a thousand.",
        operations=limits.PER_STEP * float(s),
        memory=16.0 * n * s,
    )


def _unchecked_rule(points: Any, weights: Any, z: tuple[int, ...] | None = None) -> Rule:
    """Return a Rule without the checks, copies and conversion that a user's arrays go through."""
    rule = object.__new__(Rule)
    _set_fields(rule, points, weights, z)
    return rule


def _set_fields(rule: Rule, points: Any, weights: Any, z: tuple[int, ...] | None = None) -> None:
    # The arrays are read-only, because the grid is derived from them only once.
    points.setflags(write=False)
    weights.setflags(write=False)
    vars(rule).update(points=points, weights=weights, z=z)


def _real_array(name: str, values: Any) -> NDArray[np.float64]:
    values = check_sequence(name, values, "a list, tuple or array of real numbers")
    size = values.size if isinstance(values, np.ndarray) else len(values)
    limits.require(f"A list of {size:.6g} {name}", "Use fewer.", memory=16.0 * size)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} must have rows of one length; got unequal rows.") from None
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be real numbers; got entries of type {array.dtype}.")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite numbers; got NaN or infinity.")
    return array.astype(float)
