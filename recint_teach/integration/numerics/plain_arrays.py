"""The argument checks that let a student call the rows of Table 1 with plain arrays."""

import functools
import inspect
import itertools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ...arguments import check_integer, check_sequence
from ...precision_warnings import warn
from .circulants import CirculantProduct, CirculantRow
from .floats import TINY, Array
from .matrices import ScaledMatrix

SCALED_TYPES = (ScaledMatrix, CirculantRow, CirculantProduct)

# The number of dimensions of each array, by the name of the parameter that takes it.
ARRAYS = {"A": 2, "A_0": 2, "row": 1, "row_0": 1}
LISTS_OF_ARRAYS = {"matrices": 2, "rows": 1}


def checks_plain_arrays(formula: Callable[..., Any]) -> Callable[..., Any]:
    """Decorate a row of Table 1, so that plain arrays are checked and converted to floats.

    For plain arrays the result is a float, or a complex number if any argument is complex. The
    scaled types are passed on unchecked, and give a `ScaledSum`.
    """
    signature = inspect.signature(formula)

    @functools.wraps(formula)
    def checked(*args: Any, **kwargs: Any) -> Any:
        first_array = args[0] if args else None
        if isinstance(first_array, Iterator):
            # The matrices of a long ring come from an iterator. Look at the first, and put it back.
            head = list(itertools.islice(args[0], 1))
            args = (itertools.chain(head, args[0]), *args[1:])
            first_array = head[0] if head else None
        if isinstance(first_array, SCALED_TYPES):
            return formula(*args, **kwargs)
        return _call_with_plain_arrays(formula, signature.bind(*args, **kwargs).arguments)

    return checked


def _call_with_plain_arrays(formula: Callable[..., Any], arguments: dict[str, Any]) -> complex:
    arrays = []
    for name, value in arguments.items():
        if value is None and name == "A_0" and formula.__name__ == "a3":
            continue  # This is the only optional argument in the table.
        if name == "L":
            arguments[name] = check_integer(name, value)
        elif name in LISTS_OF_ARRAYS:
            arguments[name] = _check_arrays(name, value, LISTS_OF_ARRAYS[name])
            arrays.extend(arguments[name])
        else:
            arguments[name] = _check_array(name, value, ARRAYS[name])
            arrays.append(arguments[name])
    sizes = sorted({len(array) for array in arrays})
    if len(sizes) > 1:
        raise ValueError(f"All factors must have the same number of points; got {sizes}.")

    underflows = []
    with np.errstate(under="call", call=lambda *event: underflows.append(event)):
        Q = formula(**arguments)
    if underflows and abs(Q) < TINY:
        warn("Q underflows. Rescale the factors, or use integrate, which returns log Q too.")
    return complex(Q) if any(map(np.iscomplexobj, arrays)) else float(Q.real)


def _check_arrays(name: str, values: Any, ndim: int) -> list[Array]:
    if isinstance(values, Iterator):
        values = list(values)
    values = check_sequence(name, values, "a list with one array for each factor")
    if len(values) == 0:
        raise ValueError(f"{name} must have one array for each factor; got none.")
    return [_check_array(f"{name}[{i}]", value, ndim) for i, value in enumerate(values)]


def _check_array(name: str, value: Any, ndim: int) -> Array:
    """Return a square matrix or a row in double precision, since integers would overflow."""
    wanted = "a square matrix" if ndim == 2 else "the first row of a circulant matrix"
    # In np.matrix the operators have other meanings.
    array = np.asarray(value) if isinstance(value, np.matrix) else np.asanyarray(value)
    if array.dtype.kind not in "biufc":
        raise TypeError(
            f"{name} must be {wanted}, an array of numbers; got {type(value).__name__}."
        )
    if array.ndim != ndim or array.size == 0 or array.shape[0] != array.shape[-1]:
        raise ValueError(f"{name} must be {wanted}; got an array of shape {array.shape}.")
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)
