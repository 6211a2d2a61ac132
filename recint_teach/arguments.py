"""Checks on arguments, made once, at the door of each public function."""

import math
import numbers
import reprlib
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

Choice = TypeVar("Choice")

LARGEST = 1e300  # sizes enter formulas as floats


def check_integer(name: str, value: Any, least: float = 1) -> int:
    """Return `value` as a Python int, which cannot overflow. `1e6` and NumPy scalars will do."""
    if type(value) is int and least <= value <= LARGEST:
        return value
    wanted = "an integer" + (f" of at least {least}" if least > -LARGEST else "")
    number = _number(name, value, wanted)
    if abs(number) > LARGEST and abs(number) != math.inf:
        raise ValueError(f"{name} must be {wanted}, and at most 1e300; got a larger one.")
    if not math.isfinite(number) or number != int(number) or number < least:
        raise ValueError(f"{name} must be {wanted}; got {number}.")
    return int(number)


def check_integer_or_infinity(name: str, value: Any) -> Any:
    """As `check_integer`, but math.inf will do too."""
    endless = isinstance(value, float | np.floating) and value == math.inf
    return math.inf if endless else check_integer(name, value)


def check_real(name: str, value: Any) -> float:
    """Return `value` as a finite Python float."""
    number = value if type(value) is float else _number(name, value, "a real number")
    if not abs(number) <= LARGEST:
        shown = number if isinstance(number, float) else "a larger one"
        raise ValueError(f"{name} must be a finite number, at most 1e300 in size; got {shown}.")
    return float(number)


def check_real_array(name: str, values: Any) -> np.ndarray:
    """Return `values` as an array of finite floats."""
    array = np.asarray(values)
    if array.dtype.kind not in "iuf" or not (np.abs(array.astype(float)) <= LARGEST).all():
        for entry in array.ravel():
            check_real(name, entry)
    return array.astype(float)


def for_each(name: str, value: Any, compute: Callable[[float], Any]) -> Any:
    """`compute` of a real number, or an array of its values for an array of them.

    >>> for_each("beta", 3, lambda beta: beta**2), for_each("beta", [1, 2], lambda beta: beta**2)
    (9.0, array([1., 4.]))
    """
    if type(value) is float or np.ndim(value) == 0:
        return compute(check_real(name, value))
    return np.reshape(
        [compute(entry) for entry in check_real_array(name, value).ravel().tolist()],
        np.shape(value),
    )


def check_choice(name: str, value: Any, choices: Sequence[Choice]) -> Choice:
    """Return the member of `choices` that equals `value`, ignoring case and spaces in text."""
    if type(value) is str and value in choices:
        return value  # type: ignore[return-value]
    wanted = value.replace(" ", "").lower() if isinstance(value, str) else value
    if isinstance(wanted, str | numbers.Real) and not isinstance(wanted, bool):
        for choice in choices:
            if wanted == (choice.lower() if isinstance(choice, str) else choice):
                return choice
    listed = ", ".join(map(repr, choices))
    raise ValueError(f"{name} must be one of {listed}; got {reprlib.repr(value)}.")


def check_sequence(name: str, value: Any, wanted: str) -> Any:
    """Return a list, tuple or range as it is, and an array or a pandas Series as an array."""
    if isinstance(value, list | tuple | range):
        return value
    if hasattr(value, "__array__") and np.ndim(value):
        return np.asarray(value)
    raise TypeError(f"{name} must be {wanted}; got {reprlib.repr(value)}.")


def _number(name: str, value: Any, wanted: str) -> Any:
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        hint = " Leave out the quotes." if isinstance(value, str) else ""
        raise TypeError(f"{name} must be {wanted}; got {reprlib.repr(value)}.{hint}")
    return value
