"""Write inputs and results for a student to read."""

import dataclasses
import inspect
import numbers
from typing import Any

import numpy as np

from recint_teach.exercises.spec import Case

ROUNDING_ERROR = 1e-14  # relative to the largest entry of a value
LARGEST_ROUNDING_ERROR = 1e-12  # in a value that has no larger entry to compare with
ITEMS_SHOWN = 8
CHARACTERS_SHOWN = 200


def show(value: Any, digits: int = 6) -> str:
    """Write a value briefly, with no memory address and no part that is only rounding error.

    Examples
    --------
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
        return _show_sequence(value, digits)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        names = [field.name for field in dataclasses.fields(value) if field.repr]
        fields = ", ".join(f"{name}={show(getattr(value, name), digits)}" for name in names)
        return f"{type(value).__name__}({fields})"
    if inspect.isfunction(value) and value.__doc__:
        return value.__doc__.strip().splitlines()[0]
    if callable(value):
        return getattr(value, "__name__", "a function")

    text = repr(value)
    if " at 0x" in text:
        return f"a {type(value).__name__}"
    if len(text) > CHARACTERS_SHOWN:
        return text[:CHARACTERS_SHOWN] + " ..."
    return text


def show_case(case: Case) -> str:
    """Write the arguments of a case on one line if they fit, and otherwise one below another."""
    arguments = [with_label(f"{name} = ", show(value)) for name, value in case.items()]
    line = ", ".join(arguments)
    if len(line) <= 80 and "\n" not in line:
        return line
    return "\n".join(arguments)


def with_label(label: str, text: str) -> str:
    """Put `label` before `text`, and indent the later lines to match."""
    return label + text.replace("\n", "\n" + " " * len(label))


def without_rounding_error(value: Any, atol: float) -> Any:
    """Replace by zero the entries of an expected value that are only rounding error.

    Those are the entries that are tiny beside the largest, and the tiny ones that lie within the
    exercise's absolute tolerance `atol`.

    Examples
    --------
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
    threshold = max(ROUNDING_ERROR * _largest_entry(array), min(atol, LARGEST_ROUNDING_ERROR))
    return np.where(np.abs(array) <= threshold, 0, array)[()]


def _largest_entry(array: np.ndarray) -> float:
    return float(np.abs(array[np.isfinite(array)]).max(initial=0))


def _show_number(z: complex, scale: float, digits: int) -> str:
    threshold = ROUNDING_ERROR * scale if np.isfinite(scale) else 0
    real = 0.0 if abs(z.real) <= threshold else z.real
    imag = 0.0 if abs(z.imag) <= threshold else z.imag
    if imag == 0:
        return f"{real:.{digits}g}"
    if real == 0:
        return f"{imag:.{digits}g}j"
    return f"{real:.{digits}g}{imag:+.{digits}g}j"


def _show_sequence(sequence: list | tuple, digits: int) -> str:
    items = [show(item, digits) for item in sequence[:ITEMS_SHOWN]]
    if len(sequence) > ITEMS_SHOWN:
        items.append(f"... {len(sequence)} in all")
    separator = ",\n" if any("\n" in item for item in items) else ", "
    text = separator.join(items).replace("\n", "\n ")
    return f"[{text}]" if isinstance(sequence, list) else f"({text})"


def _show_array(array: np.ndarray, digits: int) -> str:
    if array.ndim == 0:
        return show(array.item(), digits)
    scale = _largest_entry(array) if array.dtype.kind in "fc" else 0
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
