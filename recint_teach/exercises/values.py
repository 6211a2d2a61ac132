"""Compare an answer with the expected value, and write either for a student to read."""

import dataclasses
import inspect
import numbers
from typing import Any

import numpy as np


def as_numbers(value: Any) -> np.ndarray | None:
    """`value` as a complex array, or None if it is not a number or a regular array of them."""
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biufc" or all(isinstance(x, numbers.Number) for x in array.flat):
            return array.astype(complex)
    except (TypeError, ValueError, OverflowError):
        pass
    return None


def _kind(value: Any) -> str:
    array = as_numbers(value)
    if isinstance(value, tuple):
        return f"a tuple of length {len(value)}"
    if array is not None and array.ndim:
        return f"an array of shape {array.shape}"
    if isinstance(value, bool | np.bool_):
        return "True or False"
    if array is not None or isinstance(value, numbers.Number):
        return "a single number"
    return f"a value of type {type(value).__name__}"


def misfit(got: Any, expected: Any) -> str | None:
    """Say how `got` differs from `expected` in type or shape, if it does.

    >>> misfit(np.eye(2), 1.5)
    'Your function returned an array of shape (2, 2), and should return a single number.'
    """
    if isinstance(expected, tuple):
        several = isinstance(got, tuple | list) or (isinstance(got, np.ndarray) and got.ndim > 0)
        if several and len(got) == len(expected):
            for place, (item, wanted) in enumerate(zip(got, expected, strict=True), start=1):
                if misfit(item, wanted):
                    return (
                        f"Value {place} of yours is {_kind(item)}, and should be {_kind(wanted)}."
                    )
            return None
    elif isinstance(expected, numbers.Number) and isinstance(got, numbers.Number):
        return None
    elif (wanted := as_numbers(expected)) is not None:
        if (array := as_numbers(got)) is not None and array.shape == wanted.shape:
            return None
    elif isinstance(got, type(expected)):
        return None
    return f"Your function returned {_kind(got)}, and should return {_kind(expected)}."


def agree(got: Any, expected: Any, rtol: float, atol: float) -> bool:
    """Whether `got` is `expected` to within the tolerance. All that is not finite counts as alike.

    >>> agree([1 + 1e-12j, 1e-17], np.array([1.0, 0.0]), rtol=1e-9, atol=0)
    True
    """
    if misfit(got, expected):
        return False
    if isinstance(expected, tuple):
        return all(agree(a, b, rtol, atol) for a, b in zip(got, expected, strict=True))
    if isinstance(expected, numbers.Integral) and isinstance(got, numbers.Integral):
        return int(got) == int(expected)
    array, wanted = as_numbers(got), as_numbers(expected)
    if wanted is None:
        return isinstance(got, type(expected)) and bool(got == expected)
    if array is None:
        return False
    finite = np.isfinite(wanted)
    if not np.array_equal(np.isfinite(array), finite):
        return False
    with np.errstate(all="ignore"):
        tolerance = atol + rtol * np.abs(wanted[finite]).max(initial=0)
        return bool(np.all(np.abs(array[finite] - wanted[finite]) <= tolerance))


def without_rounding_error(value: Any, atol: float) -> Any:
    """Replace by zero the entries of an expected value that are only rounding error.

    Those are the entries that are tiny beside the largest, and the tiny ones that lie within the
    exercise's absolute tolerance `atol`.

    >>> print(without_rounding_error(3e-18, atol=1e-14), without_rounding_error(3e-18, atol=0))
    0.0 3e-18
    """
    if isinstance(value, tuple):
        return tuple(without_rounding_error(item, atol) for item in value)
    if not isinstance(value, float | complex | np.inexact | np.ndarray):
        return value
    array = np.asarray(value)
    if array.dtype.kind not in "fc":
        return value
    largest = np.abs(array[np.isfinite(array)]).max(initial=0)
    threshold = max(1e-14 * largest, min(atol, 1e-12))
    return np.where(np.abs(array) <= threshold, 0, array)[()]


def show(value: Any, digits: int = 6) -> str:
    """Write a value briefly, with no memory address and no digit that is round-off.

    >>> print(show([0.1 + 0.2, np.array([1, 1e-17 + 2j]), np.cos]))
    [0.3, [1, 2j], cos]
    """
    if isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, numbers.Integral):
        return str(value) if abs(int(value)) < 10**60 else "an integer of more than 60 digits"
    if isinstance(value, float | complex | np.inexact):
        return _show_number(complex(value), float(np.abs(value)), digits)
    if isinstance(value, np.ndarray):
        return _show_array(np.asarray(value), digits)
    if isinstance(value, list | tuple):
        items = [show(item, digits) for item in value[:8]]
        if len(value) > 8:
            items.append(f"... {len(value)} in all")
        text = (",\n" if any("\n" in item for item in items) else ", ").join(items)
        text = text.replace("\n", "\n ")
        return f"[{text}]" if isinstance(value, list) else f"({text})"
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        fields = [field.name for field in dataclasses.fields(value) if field.repr]
        inside = ", ".join(f"{name}={show(getattr(value, name), digits)}" for name in fields)
        return f"{type(value).__name__}({inside})"
    if inspect.isfunction(value) and value.__doc__:
        return value.__doc__.strip().splitlines()[0]
    if callable(value):
        return getattr(value, "__name__", "a function")
    text = repr(value)
    if " at 0x" in text:
        return f"a {type(value).__name__}"
    return text if len(text) <= 200 else text[:200] + " ..."


def _show_number(z: complex, scale: float, digits: int) -> str:
    noise = 1e-14 * scale if np.isfinite(scale) else 0
    real, imag = (0.0 if abs(part) <= noise else part for part in (z.real, z.imag))
    if imag == 0:
        return f"{real:.{digits}g}"
    return f"{imag:.{digits}g}j" if real == 0 else f"{real:.{digits}g}{imag:+.{digits}g}j"


def _show_array(array: np.ndarray, digits: int) -> str:
    if array.ndim == 0:
        return show(array.item(), digits)
    scale = np.abs(array[np.isfinite(array)]).max(initial=0) if array.dtype.kind in "fc" else 0
    text = np.array2string(
        array,
        separator=", ",
        threshold=24,
        edgeitems=3,
        max_line_width=88,
        formatter={
            "float_kind": lambda x: _show_number(complex(x), scale, digits),
            "complex_kind": lambda z: _show_number(complex(z), scale, digits),
            "object": lambda item: show(item, digits),
        },
    )
    return f"{text} of shape {array.shape}" if "..." in text else text
