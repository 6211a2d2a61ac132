"""Compare the value of an answer with the expected value."""

import numbers
from typing import Any

import numpy as np


def agree(got: Any, expected: Any, rtol: float, atol: float) -> bool:
    """Return whether `got` equals `expected` to within ``atol + rtol * max(abs(expected))``.

    Each item of a tuple has its own scale. Two integers must be equal. All entries that are not
    finite count as equal, so that overflow is recognised however it ends.

    Examples
    --------
    >>> agree([1 + 1e-12j, 1e-17], np.array([1.0, 0.0]), rtol=1e-9, atol=0)
    True
    """
    if describe_mismatch(got, expected):
        return False
    if isinstance(expected, tuple):
        return all(agree(a, b, rtol, atol) for a, b in zip(got, expected, strict=True))
    if isinstance(expected, numbers.Integral) and isinstance(got, numbers.Integral):
        return int(got) == int(expected)

    got_array = as_numbers(got)
    expected_array = as_numbers(expected)
    if expected_array is None:
        return isinstance(got, type(expected)) and bool(got == expected)
    if got_array is None:
        return False
    finite = np.isfinite(expected_array)
    if not np.array_equal(np.isfinite(got_array), finite):
        return False
    with np.errstate(all="ignore"):
        tolerance = atol + rtol * np.abs(expected_array[finite]).max(initial=0)
        errors = np.abs(got_array[finite] - expected_array[finite])
    return bool(np.all(errors <= tolerance))


def describe_mismatch(got: Any, expected: Any) -> str | None:
    """Say how `got` differs from `expected` in type or shape, or return None if it does not.

    Examples
    --------
    >>> describe_mismatch(np.eye(2), 1.5)
    'Your function returned an array of shape (2, 2), and should return a single number.'
    """
    if isinstance(expected, tuple) and _has_length(got, len(expected)):
        for position, (item, expected_item) in enumerate(zip(got, expected, strict=True), start=1):
            if describe_mismatch(item, expected_item):
                return (
                    f"Value {position} of your result is {_describe_type(item)}, "
                    f"and should be {_describe_type(expected_item)}."
                )
        return None
    if not isinstance(expected, tuple) and _has_same_shape(got, expected):
        return None
    return (
        f"Your function returned {_describe_type(got)}, "
        f"and should return {_describe_type(expected)}."
    )


def as_numbers(value: Any) -> np.ndarray | None:
    """Return `value` as a complex array, or None if it is not a number or an array of numbers."""
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biufc" or all(isinstance(x, numbers.Number) for x in array.flat):
            return array.astype(complex)
    except (TypeError, ValueError, OverflowError):
        pass
    return None


def _has_length(value: Any, length: int) -> bool:
    if isinstance(value, np.ndarray):
        return value.shape[:1] == (length,)
    return isinstance(value, tuple | list) and len(value) == length


def _has_same_shape(got: Any, expected: Any) -> bool:
    if isinstance(expected, numbers.Number) and isinstance(got, numbers.Number):
        return True  # even for an integer that is too large for an array
    expected_array = as_numbers(expected)
    if expected_array is None:
        return isinstance(got, type(expected))
    got_array = as_numbers(got)
    return got_array is not None and got_array.shape == expected_array.shape


def _describe_type(value: Any) -> str:
    if isinstance(value, tuple):
        return f"a tuple of length {len(value)}"
    if isinstance(value, bool | np.bool_):
        return "True or False"
    array = as_numbers(value)
    if array is not None and array.ndim > 0:
        return f"an array of shape {array.shape}"
    if array is not None or isinstance(value, numbers.Number):
        return "a single number"
    return f"a value of type {type(value).__name__}"
