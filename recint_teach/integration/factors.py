"""Factors, the ring that they form, and their values at the points of a rule."""

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import limits
from .rules import Rule

Array = NDArray[Any]
Factor = Callable[..., Any]

BLOCK = 2**15  # values asked of a factor at once: its temporary arrays then stay in the cache


@dataclass(frozen=True, eq=False)
class Difference:
    """The factor f(u, v) = kappa(v - u), where kappa has period 1. It says that the FFT applies.

    >>> Difference(lambda x: np.cos(2 * np.pi * x))(0.25, 0.75).item()
    -1.0
    """

    kappa: Factor

    def __post_init__(self) -> None:
        if not callable(self.kappa):
            raise TypeError(
                "kappa must be a function of one argument, such as "
                f"lambda x: np.cos(2 * np.pi * x); got {type(self.kappa).__name__}."
            )

    def __call__(self, u: Any, v: Any, *further: Any) -> Any:
        return self.kappa(np.subtract((v, *further)[-1], u))


class Ring(NamedTuple):
    """L factors: `first`, then `rest`, which holds just one factor if the others are all equal."""

    first: Factor
    rest: Sequence[Factor]
    L: int

    @property
    def rest_equal(self) -> bool:
        return len(self.rest) == 1

    @property
    def all_equal(self) -> bool:
        return self.rest_equal and self.first is self.rest[0]

    def factor(self, i: int) -> Factor:
        return self.first if i == 0 else self.rest[0 if self.rest_equal else i - 1]


def ring_of(factors: Sequence[Factor]) -> Ring:
    """The ring of a list of factors. Factors are equal if they are the very same object."""
    rest = factors[1:] if any(f is not factors[-1] for f in factors[1:]) else factors[-1:]
    return Ring(factors[0], rest, len(factors))


def matrix(f: Factor, rule: Rule) -> Array:
    """M[p, q] = f(t_p, t_q)."""
    t, n = rule.points, rule.n
    height = max(1, BLOCK // t.size)
    starts = range(0, n, height)
    blocks = []
    for p in limits.progress(starts, len(starts), "Filling M", limits.PER_VALUE * n * t.size):
        rows = t[p : p + height, None]
        u, v = (np.broadcast_to(x, (len(rows), *t.shape)) for x in (rows, t))
        blocks.append(evaluate(f, (u, v), (len(rows), n)))
    if isinstance(f, Difference):
        check_period(f.kappa, t.shape[1:], blocks[0][0])
    return np.concatenate(blocks)


def column(f: Any, rule: Rule) -> Array:
    """kappa(t_k - t_0) for a Difference: all that there is to know of a circulant M."""
    t, n = rule.points if rule.z else rule.points - rule.points[0], rule.n
    if t.size <= BLOCK:
        values = evaluate(f.kappa, (t,), (n,))
    else:
        parts = np.array_split(t, min(n, t.size // BLOCK))
        values = np.concatenate([evaluate(f.kappa, (part,), (len(part),)) for part in parts])
    check_period(f.kappa, t.shape[1:], values)
    return values


def evaluate(f: Factor, sites: tuple[Array, ...], shape: tuple[int, ...]) -> Array:
    """f(*sites) as finite floats or complex numbers of the given shape, or a helpful error."""
    try:
        values = np.asarray(f(*sites))
    except (TypeError, ValueError) as error:
        _explain(f, sites, shape, error)
        raise
    if values.dtype.char not in "dD":
        if values.dtype.kind not in "biufc":
            got = "None: is a return missing?" if values.ravel()[0] is None else f"{values.dtype}."
            raise TypeError(f"A factor must return real or complex numbers; got {got}")
        values = values.astype(complex if values.dtype.kind == "c" else float)
    if values.shape != shape:
        values = _constant(f, sites, shape, values)
    if not np.isfinite(values).all():
        where = tuple(np.argwhere(~np.isfinite(values))[0])
        cure = (
            "Look for 0/0, or a root or logarithm of a negative number."
            if np.isnan(values[where])
            else "If an exponential overflows, subtract the exponent's largest value, as in "
            "exp(beta * (cos - 1)): a constant factor drops out of an expectation."
        )
        at = ", ".join(str(x[where]) for x in sites)
        raise ValueError(f"A factor must be finite, but gave {values[where]} at ({at}). {cure}")
    return values


# Binary fractions, so that adding 1 is exact. They crowd towards 0, where factors peak, and they
# avoid 0 and 1/2, where a periodic function may jump.
_PROBES = np.array([1, 33, 257, 1025, 2433, 3651, 5119, 6317, 7707, 8191]) / 8192
_SHIFTED = np.concatenate([_PROBES, _PROBES - 1, _PROBES + 1])
_SHIFTED.setflags(write=False)


def check_period(kappa: Factor, site: tuple[int, ...], typical: Array) -> None:
    """Raise ValueError if kappa visibly changes when 1 is added to a coordinate of its argument.

    `site` is the shape of one argument, () or (s,), and `typical` holds some values of kappa.
    """
    for j in range(math.prod(site)):
        x = _SHIFTED
        if site:
            x = np.tile(_PROBES[:, None], (3, *site))
            x[:, j] = _SHIFTED
        values = evaluate(kappa, (x,), (len(x),)).reshape(3, -1)
        change = np.abs(values[1:] - values[0]).max()
        if change > 1e-9 * abs(typical[0]) and change > 1e-9 * _largest(values, typical):
            raise ValueError(
                "The function must have period 1, but its value changes by "
                f"{change:.3g} when 1 is added to its argument. Measure angles in turns, as in "
                "np.cos(2 * np.pi * x). If it is not periodic, the FFT does not apply: give "
                "integrate a plain factor, lambda u, v: kappa(v - u), in place of a Difference."
            )


def takes(f: Factor, count: int) -> bool:
    """Whether f can be called with `count` arguments, as far as its signature tells."""
    if isinstance(f, np.ufunc):
        return f.nin == count
    try:
        inspect.signature(f).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # a built-in function with no signature
        pass
    return True


def _largest(*arrays: Array) -> float:
    return max(np.abs(array).max() for array in arrays)


def _one_site(sites: tuple[Array, ...], shape: tuple[int, ...]) -> list[Any]:
    return [x[(-1,) * len(shape)] for x in sites]


def _constant(f: Factor, sites: tuple[Array, ...], shape: tuple[int, ...], values: Array) -> Array:
    """Accept a constant factor, but not a sum over all points that merely looks like one."""
    if values.ndim == 0:
        others = (_one_site(sites, shape), [x[(0,) * len(shape)] for x in sites])
        if all(np.array_equal(f(*other), values, equal_nan=True) for other in others):
            return np.full(shape, values)
    cure = (
        "The last axis of an argument holds a site's coordinates: pick one with x[..., 0], or "
        "combine them with np.sum(..., axis=-1) or np.prod(..., axis=-1)."
        if sites[0].ndim > len(shape)
        else "Use NumPy operations that act on each entry."
    )
    raise ValueError(
        f"A factor must return one value for each point, of shape {shape}, from arguments of shape "
        f"{sites[0].shape}; got shape {values.shape}. {cure}"
    )


def _explain(f: Factor, sites: tuple[Array, ...], shape: tuple[int, ...], error: Exception) -> None:
    """Name the two usual reasons why a factor fails. Any other error is left as it is."""
    function, count = f, len(sites)
    if isinstance(f, Difference) and count == 2:
        function, count = f.kappa, 1
    if not takes(function, count):
        raise TypeError(
            "A factor must take two arguments, f(u, v).\nA function of v - u alone is "
            "Difference(kappa), and one of r + 1 sites needs order=r."
            if count == 2
            else "This function must take 1 argument: a difference v - u, or a plaquette angle."
        ) from error
    try:
        f(*(x.copy() for x in _one_site(sites, shape)))
    except Exception:
        return
    raise TypeError(
        "A factor is called with whole read-only arrays, and this one works only on a single "
        "point. Vectorise it: write np.cos for math.cos, np.where(condition, a, b) for an if and "
        "x = x + 1 for x += 1, or wrap it in np.vectorize(f, otypes=[float])."
    ) from error
