"""Keep the arithmetic inside a user's factor in double precision.

NumPy chooses the type of a result from the types of the operands, with three consequences that
surprise the author of a factor:

- ``20**u`` wraps round silently if u is an array of integers;
- ``2 ** -u`` is an error;
- ``np.exp(u == v)`` is computed in float16, which a later product with a float64 hides.

A factor therefore receives its sites as a `PromotingArray`, which repeats such an operation in
float64. Only arrays that NumPy derives from the sites are protected. An entry of the user's own
table, as in ``20 ** counts[u]``, is an ordinary integer.
"""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from .floats import Array

Function = TypeVar("Function", bound=Callable[..., Any])

EXEMPTION = "_exempt_from_promotion"
LOW_PRECISION = "efF"  # The type characters of float16, float32 and complex64.
LARGEST_EXACT_INTEGER = 2.0**53

CAN_OVERFLOW = {np.add, np.subtract, np.multiply, np.power, np.square, np.matmul, np.left_shift}
REMAINDERS = {np.remainder, np.fmod, np.divmod}


@dataclass(slots=True)
class Findings:
    """What happened during one call of a factor."""

    promoted: bool = False  # An operation was repeated in double precision.
    overflowed: bool = False  # The reason was that integers overflowed.
    low_precision: np.dtype | None = None  # The type of an operand that was already rounded.


_findings: ContextVar[Findings | None] = ContextVar("findings", default=None)


def exempt_from_promotion(f: Function) -> Function:
    """Mark a function that is known to work in double precision, so that its calls are quicker."""
    vars(f)[EXEMPTION] = True
    return f


def is_exempt(f: Callable[..., Any]) -> bool:
    """Return whether f was marked by `exempt_from_promotion`."""
    return hasattr(f, EXEMPTION)


def call_with_promotion(
    f: Callable[..., Any], sites: Sequence[Array]
) -> tuple[Array | None, Findings]:
    """Return f(*sites) computed with promotion, or None if that fails, and the findings."""
    findings = Findings()
    token = _findings.set(findings)
    try:
        return np.asarray(f(*[x.view(PromotingArray) for x in sites])), findings
    except Exception:
        # The caller tries again with ordinary arrays, so that the user sees NumPy's own behaviour.
        return None, findings
    finally:
        _findings.reset(token)


def is_rounded(array: Array) -> bool:
    """Return whether an array has a low precision and holds values other than integers."""
    return array.dtype.char in LOW_PRECISION and bool((array != array.round()).any())


class PromotingArray(np.ndarray):
    """An array whose operations neither wrap round nor fall below double precision."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        needs_no_checks = not options and ufunc not in REMAINDERS and all(map(_is_double, inputs))
        if needs_no_checks:
            return _wrap(getattr(ufunc, method)(*map(_unwrap, inputs)))
        findings = _findings.get() or Findings()
        operands = [_unwrap(x) for x in inputs]
        for x in operands:
            if type(x) is np.ndarray and is_rounded(x):
                findings.low_precision = x.dtype
        if options:
            options = {name: _unwrap(value) for name, value in options.items()}
        return _wrap(_apply(ufunc, method, operands, options, findings))

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        # Functions such as np.where return an ordinary array, which would end the protection.
        return _wrap(super().__array_function__(function, types, args, kwargs))

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def _apply(
    ufunc: np.ufunc, method: str, operands: list[Any], options: dict[str, Any], findings: Findings
) -> Any:
    """Apply a ufunc to ordinary arrays, in double precision where NumPy's choice would be wrong."""
    operation = getattr(ufunc, method)
    if method in ("at", "reduceat") or options.get("dtype") is not None:
        return operation(*operands, **options)

    may_be_inexact = findings.overflowed and ufunc in REMAINDERS
    if may_be_inexact and np.abs(operands[0]).max() > LARGEST_EXACT_INTEGER:
        raise OverflowError("A float has too few digits for the remainder of this integer.")
    if "out" in options:
        dtype = options["out"][0].dtype
        if _overflowing_result(ufunc, method, operands, options, dtype) is not None:
            findings.overflowed = True
            raise OverflowError("An integer array cannot hold the result.")
        return operation(*operands, **options)

    if ufunc is np.power and _is_negative_integer_power(operands):
        findings.promoted = True
        return operation(*_as_doubles(operands), **options)

    result = operation(*operands, **options)
    if not isinstance(result, np.ndarray | np.generic):
        return result
    if result.dtype.char in LOW_PRECISION:
        findings.promoted = True
        return operation(*_as_doubles(operands), **options)
    in_doubles = _overflowing_result(ufunc, method, operands, options, result.dtype)
    if in_doubles is None:
        return result
    findings.promoted = findings.overflowed = True
    return in_doubles


def _overflowing_result(
    ufunc: np.ufunc, method: str, operands: list[Any], options: dict[str, Any], dtype: np.dtype
) -> Array | None:
    """Return the result in floats if it overflows the signed integer `dtype`, and else None."""
    if dtype.kind != "i" or ufunc not in CAN_OVERFLOW:
        return None
    doubles = _as_doubles(operands)
    if ufunc is np.left_shift:  # Floats have no shift, but x << k is x * 2^k.
        if len(doubles) != 2:
            return None
        ufunc = np.multiply
        doubles[1] = np.exp2(doubles[1])
    options = {name: value for name, value in options.items() if name not in ("out", "where")}
    result = getattr(ufunc, method)(*doubles, **options)
    return result if (np.abs(result) >= np.iinfo(dtype).max + 1.0).any() else None


def _is_double(operand: Any) -> bool:
    """Return whether an operand is in double precision, or adapts to an operand that is."""
    if isinstance(operand, np.ndarray):
        return operand.dtype.char in "dD"
    return isinstance(operand, (int, float, complex))


def _is_negative_integer_power(operands: list[Any]) -> bool:
    arrays = [np.asarray(x) for x in operands]
    return all(x.dtype.kind in "bi" for x in arrays) and bool((arrays[-1] < 0).any())


def _as_doubles(operands: list[Any]) -> list[Array]:
    return [np.asarray(x, dtype=complex if np.iscomplexobj(x) else float) for x in operands]


def _wrap(value: Any) -> Any:
    return value.view(PromotingArray) if type(value) is np.ndarray else value


def _unwrap(value: Any) -> Any:
    if type(value) is PromotingArray:
        return value.view(np.ndarray)
    if type(value) is tuple:  # The option `out`.
        return tuple(_unwrap(item) for item in value)
    return value
