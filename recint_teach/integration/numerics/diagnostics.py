"""Call a user's factor, and explain the usual mistakes in one."""

import inspect
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from ...precision_warnings import warn
from .floats import Array
from .promotion import call_with_promotion, is_exempt, is_rounded

Function = Callable[..., Any]
Sites = Sequence[Array]
Shape = tuple[int, ...]

# The points at which the period is checked. They are binary fractions, so that adding 1 is exact.
# They crowd towards 0, where factors peak, and avoid 0 and 1/2, where a periodic function may jump.
PROBES = np.array([1, 33, 257, 1025, 2433, 3651, 5119, 6317, 7707, 8191]) / 8192

# The relative change from one period to the next that rounding can explain, in each precision.
DOUBLE_PRECISION_CHANGE = 1e-9
SINGLE_PRECISION_CHANGE = 1e-4

# Of many functions that share their source code, this many show whether it needs promotion.
TRIALS_OF_PROMOTION = 8

USE_FLOAT64 = "Compute the factor in float64, NumPy's usual type."
USE_LAST_AXIS = (
    "The last axis of an argument holds a site's coordinates: pick one with x[..., 0], or combine "
    "them with np.sum(u * v, axis=-1) in place of np.dot(u, v)."
)


def call_factors(factors: Sequence[Function], sites: Sites, shape: Shape) -> Array:
    """Return a stack with f(*sites) for each factor, in double precision and of the given shape.

    `promotion` slows down a call on a few points. With floating-point sites the need for it follows
    from a function's source code, so in a long list it is dropped if the first calls show no need.
    """
    has_integer_sites = sites[0].dtype.kind == "i"
    calls_without_need: dict[int, float] = defaultdict(int)
    stack = []
    for f in factors:
        source = id(getattr(f, "__code__", f))
        values = None
        may_need_promotion = has_integer_sites or calls_without_need[source] < TRIALS_OF_PROMOTION
        if may_need_promotion and not is_exempt(f):
            values, was_needed = _call_with_promotion(f, sites)
            if was_needed:
                calls_without_need[source] = -math.inf  # Promote all later calls of this code.
            else:
                calls_without_need[source] += 1
        if values is None:
            values = _call_plainly(f, sites, shape)
        if values.dtype.char not in "dD":
            values = _in_double_precision(values)
        if values.shape != shape:
            values = _broadcast_constant(values, f, sites, shape)
        stack.append(values)
    return np.array(stack)


def _call_with_promotion(f: Function, sites: Sites) -> tuple[Array | None, bool]:
    """Return the values, or None if the call fails, and whether there was anything to correct."""
    values, findings = call_with_promotion(f, sites)
    if values is None and findings.overflowed:
        warn(
            "Integers overflow inside a factor, so its values may be wrong.\n"
            "Compute with floats, as in 20.0**u, or keep the integers smaller."
        )
    if values is not None and findings.low_precision is not None:
        _warn_of_low_precision(findings.low_precision)
    was_needed = findings.promoted or findings.overflowed or findings.low_precision is not None
    return values, was_needed


def _call_plainly(f: Function, sites: Sites, shape: Shape) -> Array:
    try:
        return np.asarray(f(*sites))
    except (TypeError, ValueError, IndexError) as error:
        explanation = _explain_failure(f, sites, shape, error)
        if explanation is None:
            raise
        raise TypeError(explanation) from error


def _in_double_precision(values: Array) -> Array:
    if values.dtype.kind not in "biufc":
        got = "None: is a return missing?" if values.ravel()[0] is None else f"{values.dtype}."
        raise TypeError(f"A factor must return real or complex numbers; got {got}")
    if is_rounded(values):
        _warn_of_low_precision(values.dtype)
    return values.astype(complex if values.dtype.kind == "c" else float)


def _warn_of_low_precision(dtype: np.dtype) -> None:
    warn(f"A factor uses {dtype}, which holds 7 digits or fewer.\n{USE_FLOAT64}")


def _broadcast_constant(values: Array, f: Function, sites: Sites, shape: Shape) -> Array:
    """Expand a constant factor to the given shape. Any other wrong shape is an error."""
    if values.ndim == 0:
        # A sum over all the points is a single number too, but it changes with the points.
        at_ends = (f(*_single_point(sites, shape, end)) for end in (0, -1))
        if all(np.array_equal(value, values, equal_nan=True) for value in at_ends):
            return np.full(shape, values)
    has_vector_sites = sites[0].ndim > len(shape)
    advice = USE_LAST_AXIS if has_vector_sites else "Use NumPy operations that act on each entry."
    raise ValueError(
        f"A factor must return one value for each point, of shape {shape}, from arguments of shape "
        f"{sites[0].shape}; got shape {values.shape}. {advice}"
    )


def _single_point(sites: Sites, shape: Shape, index: int = 0) -> list[Any]:
    return [x[(index,) * len(shape)].copy() for x in sites]


def _explain_failure(f: Function, sites: Sites, shape: Shape, error: Exception) -> str | None:
    """Find out why a factor fails by trying it on other input. Return None if that is no help."""

    def attempt(arguments: Sequence[Any]) -> Array | None:
        try:
            return np.asarray(f(*arguments))
        except Exception:
            return None

    if not accepts_arguments(f, len(sites)):
        if len(sites) != 2:
            return "This function must take 1 argument: a difference, a site, or a plaquette angle."
        return (
            "A factor must take two arguments, f(u, v).\nA function of v - u alone is "
            "Difference(kappa), and one of r + 1 sites needs order=r."
        )
    if "negative integer powers" in str(error):
        return (
            "This factor raises an integer to a negative integer power, which NumPy does not "
            "allow. Make the base a float, as in 2.0 ** -k."
        )
    are_integers = all((x == np.rint(x)).all() for x in sites)
    if are_integers and attempt([x.astype(np.int64) for x in sites]) is not None:
        return "This factor needs integers, and a Rule gives floats. Use rules.states(n)."

    at_one_point = attempt(_single_point(sites, shape))
    if at_one_point is None:
        return None
    if at_one_point.ndim > 0:
        return (
            f"A factor must give one number for each point, but this gives {at_one_point.size}. "
            "If it holds an array of parameters, such as beta, loop over them: one call for each."
        )
    if sites[0].ndim > len(shape):
        return f"A factor gets many sites at once, and this one takes only one. {USE_LAST_AXIS}"
    return (
        "A factor is called with whole read-only arrays, and this one works only on a single "
        "point. Vectorise it: write np.cos for math.cos, np.where(condition, a, b) for an if "
        "and x = x + 1 for x += 1, or wrap it in np.vectorize(f, otypes=[float])."
    )


def accepts_arguments(f: Function, count: int) -> bool:
    """Return whether f can be called with `count` arguments, as far as its signature tells."""
    if isinstance(f, np.ufunc):
        return f.nin == count
    try:
        inspect.signature(f).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # A built-in function may have no signature.
        pass
    return True


def check_finite(stack: Array, sites: Sites) -> None:
    """Raise ValueError, naming the point, if the values of a factor include NaN or infinity."""
    is_finite = np.isfinite(stack)
    if is_finite.all():
        return
    index = tuple(np.argwhere(~is_finite)[0])
    if np.isnan(stack[index]):
        advice = "Look for 0/0, or a root or logarithm of a negative number."
    else:
        advice = (
            "If an exponential overflows, subtract the exponent's largest value, as in "
            "exp(beta * (cos - 1)): a constant factor drops out of an expectation."
        )
    point = ", ".join(str(x[index[1:]]) for x in sites)
    raise ValueError(f"A factor must be finite, but gave {stack[index]} at ({point}). {advice}")


@cache
def period_probes(site_shape: Shape) -> Array:
    """Return the points at which `check_period` needs the values of a function.

    The first half are the PROBES moved by -1 and by +1 in each coordinate. The second half are the
    same points unmoved.
    """
    unit_steps = np.eye(site_shape[0] if site_shape else 1)
    steps = np.vstack([-unit_steps, unit_steps])
    steps = np.vstack([steps, np.zeros(steps.shape)])
    return (steps[:, None] + PROBES[:, None]).reshape(-1, *site_shape)


def check_period(stack: Array, n: int) -> None:
    """Raise ValueError unless each function has period 1.

    Each row of `stack` has the values of one function at n points, and then at the `period_probes`.
    """
    middle = (n + stack.shape[1]) // 2
    changes = np.abs(stack[:, n:middle] - stack[:, middle:]).max(axis=1)
    if (changes <= DOUBLE_PRECISION_CHANGE * np.abs(stack[:, middle])).all():
        return  # This usual case needs no pass over the n points.
    relative_change = (changes / np.abs(stack).max(axis=1, initial=1e-300)).max()
    finding = (
        f"its value changes by {relative_change:.2g} of its maximum when 1 is added to its "
        "argument."
    )
    if relative_change > SINGLE_PRECISION_CHANGE:
        raise ValueError(
            f"The function must have period 1, but {finding} Measure angles in turns, as in "
            "np.cos(2 * np.pi * x). If it is not periodic, the FFT does not apply: give "
            "integrate a plain factor, lambda u, v: kappa(v - u), in place of a Difference."
        )
    if relative_change > DOUBLE_PRECISION_CHANGE:
        warn(f"A factor has few correct digits: {finding}\n{USE_FLOAT64} Write np.pi for pi.")
