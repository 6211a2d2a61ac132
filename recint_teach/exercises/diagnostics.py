"""Recognise the faults that can occur in an answer to any exercise."""

import ast
import dis
import inspect
import textwrap
import traceback
from typing import Any

import numpy as np

from recint_teach.exercises.comparison import as_numbers
from recint_teach.exercises.runner import Outcome
from recint_teach.exercises.spec import Function

RESCALE = "Divide out the scale before you multiply or take a power, or work with logarithms."
OVERFLOW = f"This looks like overflow: some number exceeded 1e308 and became inf. {RESCALE}"
UNDERFLOW = f"This looks like underflow: some number fell below 1e-308 and became 0. {RESCALE}"
UNDEFINED = (
    "Look for a division by 0, or the logarithm or square root of a negative number. "
    "Overflow to inf, or underflow to 0, can also lead to inf / inf or 0 / 0."
)


def has_empty_body(function: Function) -> bool:
    """Return whether the body of `function` is only `...`, `pass` or a docstring.

    The bytecode changes with each version of Python, so it is compared with that of an empty
    function, and not with a list of instructions.
    """

    def empty() -> None:
        pass

    return inspect.isfunction(function) and _instructions(function) == _instructions(empty)


def _instructions(function: Function) -> list[tuple[str, Any]]:
    instructions = dis.get_instructions(function)
    return [(each.opname, each.argval) for each in instructions if each.opname != "NOP"]


def has_return_after_raise(error: BaseException) -> bool:
    """Return whether the function that raised `error` has a `return` on a later line."""
    frame, raise_line = list(traceback.walk_tb(error.__traceback__))[-1]
    try:  # Python compiles no code after a raise, so only the source can tell.
        source, first_line = inspect.getsourcelines(frame.f_code)
        tree = ast.parse(textwrap.dedent("".join(source)))
    except (OSError, SyntaxError):
        return False
    returns = [node for node in ast.walk(tree) if isinstance(node, ast.Return)]
    return any(first_line + node.lineno - 1 > raise_line for node in returns)


def explain_range_error(outcome: Outcome) -> str | None:
    """Say why a wrong value contains inf or nan, or is entirely 0; otherwise return None."""
    entries = _all_entries(outcome.value)
    if np.isfinite(entries).all():
        is_zero = entries.size > 0 and not entries.any()
        return UNDERFLOW if is_zero and "underflow" in outcome.events else None
    if "overflow" in outcome.events:
        return OVERFLOW
    if "underflow" in outcome.events or np.isneginf(entries.real).all():  # as in log(0)
        return UNDERFLOW
    if np.isinf(entries).any() and not outcome.events:  # an overflow that NumPy did not see
        return OVERFLOW
    return UNDEFINED


def _all_entries(value: Any) -> np.ndarray:
    """Return the numbers in a value, or in a tuple of values, as one flat array."""
    items = value if isinstance(value, tuple) else (value,)
    entries = np.zeros(0, dtype=complex)
    for item in items:
        array = as_numbers(item)
        if array is not None:
            entries = np.append(entries, array)
    return entries
