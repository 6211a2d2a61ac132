"""The usual mistakes in a factor, each named with its advice."""

import inspect
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from ...precision_warnings import warn
from .floats import Array

Sites = Sequence[Array]

# Binary fractions, so that adding 1 is exact. They crowd towards 0, where factors peak, and they
# avoid 0 and 1/2, where a periodic function may jump.
PROBES = np.array([1, 33, 257, 1025, 2433, 3651, 5119, 6317, 7707, 8191]) / 8192
DOUBLE, SINGLE = 1e-9, 1e-4  # what round-off may change from one period to the next
FLOAT64 = "Compute the factor in float64, NumPy's usual type."
AXIS = (
    "The last axis of an argument holds a site's coordinates: pick one with x[..., 0], or combine "
    "them with np.sum(u * v, axis=-1) in place of np.dot(u, v)."
)


def called(f: Callable[..., Any], sites: Sites, shape: tuple[int, ...]) -> Array:
    """f(*sites), with one double-precision number for each point."""
    try:
        values = np.asarray(f(*sites))
    except (TypeError, ValueError, IndexError) as error:
        _explain(f, sites, shape, error)
        raise
    if values.dtype.char not in "dD":
        if values.dtype.kind not in "biufc":
            got = "None: is a return missing?" if values.ravel()[0] is None else f"{values.dtype}."
            raise TypeError(f"A factor must return real or complex numbers; got {got}")
        if values.dtype.char in "efF" and (values != values.round()).any():
            warn(f"A factor gives {values.dtype}, which holds 7 digits or fewer.\n{FLOAT64}")
        values = values.astype(complex if values.dtype.kind == "c" else float)
    if values.shape == shape:
        return values
    # A constant will do, but not a sum over all points that merely looks like one.
    ends = ([x[(end,) * len(shape)] for x in sites] for end in (0, -1))
    if values.ndim == 0 and all(np.array_equal(f(*x), values, equal_nan=True) for x in ends):
        return np.full(shape, values)
    raise ValueError(
        f"A factor must return one value for each point, of shape {shape}, from arguments of shape "
        f"{sites[0].shape}; got shape {values.shape}. "
        + (AXIS if sites[0].ndim > len(shape) else "Use NumPy operations that act on each entry.")
    )


def check_finite(values: Array, sites: Sites) -> None:
    if np.count_nonzero(np.isfinite(values)) < values.size:
        where = tuple(np.argwhere(~np.isfinite(values))[0])
        advice = (
            "Look for 0/0, or a root or logarithm of a negative number."
            if np.isnan(values[where])
            else "If an exponential overflows, subtract the exponent's largest value, as in "
            "exp(beta * (cos - 1)): a constant factor drops out of an expectation."
        )
        at = ", ".join(str(x[where[1:]]) for x in sites)
        raise ValueError(f"A factor must be finite, but gave {values[where]} at ({at}). {advice}")


@cache
def probes(site: tuple[int, ...]) -> Array:
    """PROBES with 1 taken from, and added to, each coordinate; and then as many unmoved."""
    unit = np.eye(site[0] if site else 1)
    moves = np.vstack([-unit, unit, 0 * unit, 0 * unit])
    return (moves[:, None] + PROBES[:, None]).reshape(-1, *site)


def check_period(values: Array, n: int) -> None:
    """Each row has a function's values at n points, and then at the probes."""
    half = (values.shape[1] + n) // 2
    change = np.abs(values[:, n:half] - values[:, half:])
    if change.item(change.argmax()) <= DOUBLE * min(map(abs, values[:, half].tolist())):
        return
    share = (change.max(axis=1) / np.abs(values).max(axis=1, initial=1e-300)).max()
    message = f"its value changes by {share:.2g} of its size when 1 is added to its argument."
    if share > SINGLE:
        raise ValueError(
            f"The function must have period 1, but {message} Measure angles in turns, as in "
            "np.cos(2 * np.pi * x). If it is not periodic, the FFT does not apply: give "
            "integrate a plain factor, lambda u, v: kappa(v - u), in place of a Difference."
        )
    if share > DOUBLE:
        warn(f"A factor has few correct digits: {message}\n{FLOAT64} Write np.pi for pi.")


def accepts_arguments(f: Callable[..., Any], count: int) -> bool:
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


def _explain(f: Callable[..., Any], sites: Sites, shape: tuple[int, ...], error: Exception) -> None:
    """Find out why a factor fails, by trying it on other input. Its own errors stay as they are."""

    def attempt(*arguments: Any) -> Any:
        try:
            return np.asarray(f(*arguments))
        except Exception:
            return None

    single = attempt(*(x[(0,) * len(shape)].copy() for x in sites))
    whole = all((x == np.rint(x)).all() for x in sites)
    if not accepts_arguments(f, len(sites)):
        message = (
            "A factor must take two arguments, f(u, v).\nA function of v - u alone is "
            "Difference(kappa), and one of r + 1 sites needs order=r."
            if len(sites) == 2
            else "This function must take 1 argument: a difference, a site, or a plaquette angle."
        )
    elif whole and attempt(*(x.astype(int) for x in sites)) is not None:
        message = "This factor needs integers, and a Rule gives floats. Use rules.states(n)."
    elif single is None:
        return
    elif single.ndim:
        message = (
            f"A factor must give one number for each point, and this one gives {single.size}. "
            "If it holds an array of parameters, such as beta, loop over them: one call for each."
        )
    elif sites[0].ndim > len(shape):
        message = f"A factor gets many sites at once, and this one takes only one. {AXIS}"
    else:
        message = (
            "A factor is called with whole read-only arrays, and this one works only on a single "
            "point. Vectorise it: write np.cos for math.cos, np.where(condition, a, b) for an if "
            "and x = x + 1 for x += 1, or wrap it in np.vectorize(f, otypes=[float])."
        )
    raise TypeError(message) from error
