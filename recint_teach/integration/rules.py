"""Quadrature and cubature rules: points, and the weights that go with them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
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
REMEMBERED = 256  # rectangle rules up to this size are made once, for loops over small problems


@dataclass(frozen=True, eq=False, repr=False)
class Rule:
    """The rule sum_k weights[k] f(points[k]), with points of shape (n,) or (n, s).

    A lattice rule also has its generating vector `z`.

    >>> Rule([0, 0.5, 1], [1 / 6, 4 / 6, 1 / 6])
    Rule(n = 3, s = 1)
    """

    points: NDArray[Any]
    weights: NDArray[np.float64]
    z: tuple[int, ...] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        points, weights = _real_array("points", self.points), _real_array("weights", self.weights)
        if points.ndim not in (1, 2) or points.size == 0:
            raise ValueError(f"points must have shape (n,) or (n, s); got shape {points.shape}.")
        if weights.shape != points.shape[:1]:
            raise ValueError(
                f"weights must hold one number for each of the {len(points)} points; "
                f"got shape {weights.shape}."
            )
        _fill(self, points, weights)

    @property
    def n(self) -> int:
        """The number of points."""
        return len(self.points)

    @property
    def s(self) -> int:
        """The dimension of a point."""
        return 1 if self.points.ndim == 1 else self.points.shape[1]

    @cached_property
    def grid(self) -> Any:
        """The `grids.Grid` that the points form on the circle or torus, or None."""
        return grids.find(self.points, is_lattice=self.z is not None)

    @property
    def is_circulant(self) -> bool:
        """Whether a factor that depends on v - u alone has a circulant transfer matrix."""
        w = self.weights
        return self.z is not None or bool(np.ptp(w) <= 4 * EPS * abs(w[0]) and self.grid)

    def __repr__(self) -> str:
        z = f", z = {self.z}" if self.z and 1 < self.s <= 16 else ""
        return f"Rule(n = {self.n}, s = {self.s}{z})"


def rectangle(n: int) -> Rule:
    """The points k/n on [0, 1), each of weight 1/n.

    >>> rectangle(4).points
    array([0.  , 0.25, 0.5 , 0.75])
    """
    n = check_integer("n", n)
    if n <= REMEMBERED:
        return _rectangle(n)
    _require_points("A rectangle rule", n, 1)
    return _rectangle.__wrapped__(n)


@cache
def _rectangle(n: int) -> Rule:
    return _rule(np.arange(n) / n, np.full(n, 1 / n), (1,))


def states(n: int) -> Rule:
    """The integers 0, ..., n - 1, each of weight 1: a sum over states. A factor may index a table.

    >>> states(3).points
    array([0, 1, 2])
    """
    n = check_integer("n", n)
    _require_points("A rule", n, 1)
    return _rule(np.arange(n, dtype=np.int64), np.ones(n))


def gauss_legendre(n: int, a: float = 0, b: float = 1) -> Rule:
    """The n points on [a, b] that integrate every polynomial of degree below 2n exactly.

    >>> rule = gauss_legendre(2, 0, 2)
    >>> print(f"{rule.weights @ rule.points**3:.12f}")
    4.000000000000
    """
    n, a, b = check_integer("n", n), check_real("a", a), check_real("b", b)
    if not a < b:
        raise ValueError(f"a must be less than b; got a = {a} and b = {b}.")
    # Priced high, since the search for the points is one call that cannot be interrupted.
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
    """The rank-1 lattice rule: points (k z mod n)/n for k = 0, ..., n - 1, each of weight 1/n.

    >>> lattice(5, (1, 2)).points[3]
    array([0.6, 0.2])
    """
    n, z = (
        check_integer("n", n),
        check_sequence("z", z, "a list or array of integers, such as (1, 5)"),
    )
    if (s := len(z)) == 0:
        raise ValueError("z must have one integer for each dimension; got none.")
    _require_points("A lattice rule", n, s)
    vector = tuple(check_integer(f"z[{j}]", z[j], least=-LARGEST) for j in range(s))
    numerators = np.outer(np.arange(n, dtype=np.int64), [entry % n for entry in vector])
    numerators %= n
    return _rule(numerators / n, np.full(n, 1 / n), vector)


def cbc(n: int, s: int, weights: Sequence[float] | NDArray[Any] | None = None) -> Rule:
    """A good lattice rule in s dimensions, its z found component by component.

    `weights[j]` says how much dimension j matters; the default is 1, 1/4, 1/9, ... Each
    component in turn makes the squared worst-case error as small as it can:

        P(z) = -1 + (1/n) sum_k prod_j (1 + weights[j] 2 pi^2 B_2((k z_j mod n)/n)),

    with B_2(x) = x^2 - x + 1/6. The cost is s n log n if n is a prime or a power of two, and
    s n^2 for any other n.

    >>> cbc(101, 3)
    Rule(n = 101, s = 3, z = (1, 39, 14))
    """
    n, s = check_integer("n", n), check_integer("s", s)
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
    """The product of s copies of a one-dimensional rule: a grid of n^s points.

    >>> tensor(rectangle(4), 3)
    Rule(n = 64, s = 3)
    """
    n, s = check(rule).n, check_integer("s", s)
    if rule.s != 1:
        raise ValueError(f"rule must be one-dimensional; got one of {rule.s} dimensions.")
    size = float(n) ** s if s * math.log10(n) < 308 else math.inf
    limits.require(
        f"A tensor rule of {n}^{s} points",
        "Use a lattice rule, rules.cbc(n, s), whose n points serve all s dimensions.",
        memory=32 * size * (s + 1),
    )
    index = np.arange(n**s, dtype=np.int64)[:, None] // n ** np.arange(s, dtype=np.int64)[::-1] % n
    return _rule(rule.points.ravel()[index], rule.weights[index].prod(axis=1))


def check(rule: Any) -> Rule:
    """Return `rule` if it is one."""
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


def _rule(points: Any, weights: Any, z: tuple[int, ...] | None = None) -> Rule:
    """A rule of our own making. It skips the checks and copies that a user's arrays go through."""
    rule = object.__new__(Rule)
    _fill(rule, points, weights, z)
    return rule


def _fill(rule: Rule, points: Any, weights: Any, z: tuple[int, ...] | None = None) -> None:
    # Read-only, so that a factor which writes to its arguments cannot spoil the rule.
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
