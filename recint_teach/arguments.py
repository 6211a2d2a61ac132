"""Checks on arguments, which each public function makes once before it starts to compute.

Every check takes the name of the argument, for its message, and returns the value in a standard
type. A value of the wrong type raises TypeError, and one out of range raises ValueError.
"""

import math
import numbers
import reprlib
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

Choice = TypeVar("Choice")

LARGEST = 1e300  # Sizes enter formulas as floats, so they must fit in one.


def check_integer(name: str, value: Any, least: float = 1) -> int:
    """Return `value` as a Python int, which cannot overflow.

    A float with an integer value, such as 1e6, and a NumPy scalar are accepted too.

    >>> check_integer("L", 1e6)
    1000000
    """
    if type(value) is int and least <= value <= LARGEST:
        return value  # An array of times or a generating vector may have many thousands.
    wanted = f"an integer of at least {least}" if least > -LARGEST else "an integer"
    number = _check_number(name, value, wanted)
    if LARGEST < abs(number) < math.inf:
        raise ValueError(f"{name} must be {wanted}, and at most 1e300; got a larger one.")
    if not math.isfinite(number) or number != int(number) or number < least:
        raise ValueError(f"{name} must be {wanted}; got {number}.")
    return int(number)


def check_integer_or_infinity(name: str, value: Any) -> Any:
    """As `check_integer`, but math.inf is accepted too."""
    if isinstance(value, float | np.floating) and value == math.inf:
        return math.inf
    return check_integer(name, value)


def check_integers(name: str, values: Any) -> list[int]:
    """Return an integer of either sign, or an array of them, as a flat list of Python ints.

    >>> check_integers("t", [[0, -1], [2.0, 3]])
    [0, -1, 2, 3]
    """
    entries = np.asarray(values, dtype=object).ravel()
    return [check_integer(name, entry, least=-LARGEST) for entry in entries]


def check_real(name: str, value: Any) -> float:
    """Return `value` as a finite Python float."""
    number = _check_number(name, value, "a real number")
    if not abs(number) <= LARGEST:
        shown = number if isinstance(number, float) else "a larger one"
        raise ValueError(
            f"{name} must be a finite number, at most 1e300 in absolute value; got {shown}."
        )
    return float(number)


def check_real_array(name: str, values: Any) -> np.ndarray:
    """Return `values` as an array of finite floats."""
    array = np.asarray(values)
    is_valid = array.dtype.kind in "iuf" and (np.abs(array.astype(float)) <= LARGEST).all()
    if not is_valid:
        for entry in array.ravel():  # Find the first bad entry, for the message.
            check_real(name, entry)
    return array.astype(float)


def for_each(name: str, value: Any, compute: Callable[[float], Any]) -> Any:
    """Return `compute` of a real number or, for an array of them, the array of its values.

    >>> for_each("beta", 3, lambda beta: beta**2)
    9.0
    >>> for_each("beta", [1, 2], lambda beta: beta**2)
    array([1., 4.])
    """
    if np.ndim(value) == 0:
        return compute(check_real(name, value))
    array = check_real_array(name, value)
    results = [compute(entry) for entry in array.ravel().tolist()]
    return np.reshape(results, array.shape)


def check_choice(name: str, value: Any, choices: Sequence[Choice]) -> Choice:
    """Return the member of `choices` that equals `value`, ignoring case and spaces in text.

    >>> check_choice("method", "FFT", ["auto", "fft"])
    'fft'
    """
    wanted = value.replace(" ", "").lower() if isinstance(value, str) else value
    if isinstance(wanted, str | numbers.Real) and not isinstance(wanted, bool):
        for choice in choices:
            if wanted == (choice.lower() if isinstance(choice, str) else choice):
                return choice
    listed = ", ".join(map(repr, choices))
    raise ValueError(f"{name} must be one of {listed}; got {reprlib.repr(value)}.")


def check_sequence(name: str, value: Any, wanted: str) -> Any:
    """Return a list, tuple or range as it is, and an array or a pandas Series as an array.

    `wanted` describes the sequence in the message.
    """
    if isinstance(value, list | tuple | range):
        return value
    if hasattr(value, "__array__") and np.ndim(value) > 0:
        return np.asarray(value)
    raise TypeError(f"{name} must be {wanted}; got {reprlib.repr(value)}.")


def _check_number(name: str, value: Any, wanted: str) -> Any:
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        hint = " Leave out the quotes." if isinstance(value, str) else ""
        raise TypeError(f"{name} must be {wanted}; got {reprlib.repr(value)}.{hint}")
    return value
