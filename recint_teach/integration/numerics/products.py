"""Products of many factors, for plain arrays and for the scaled types alike."""

import operator
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

# The power that stands for L = inf. It separates eigenvalues that differ by 3 parts in 1e11.
INFINITE_POWER = 2**40
DEGENERATE_MESSAGE = (
    "An infinite ring needs one eigenvalue that is larger in modulus than all others, and here the "
    "two largest are equal, to ten digits or more. Use a finite L."
)


def matrix_product(matrices: Iterable[T]) -> T:
    """Return A_0 @ A_1 @ ... for one or more matrices."""
    return _product(matrices, operator.matmul)


def elementwise_product(arrays: Iterable[T]) -> T:
    """Return a_0 * a_1 * ... for one or more arrays."""
    return _product(arrays, operator.mul)


def _product(factors: Iterable[T], multiply: Callable[[T, T], T]) -> T:
    """Multiply in order, but in pairs and then pairs of pairs, so that less rounding accumulates.

    Only log L partial products are held at a time. The first factor is multiplied last, because
    with an observable it is twice the work of any other.
    """
    remaining = iter(factors)
    first = next(remaining)
    partial_products: list[T] = []
    for count, factor in enumerate(remaining, start=1):
        while count % 2 == 0:  # As in binary counting, two products of equal length merge.
            factor = multiply(partial_products.pop(), factor)
            count //= 2
        partial_products.append(factor)
    if not partial_products:
        return first
    return multiply(first, reduce(multiply, partial_products))


def cumulative_products(stack: Any, multiply: Callable[[Any, Any], Any]) -> Any:
    """Return the stack S_0, S_0 S_1, S_0 S_1 S_2, ... for a stack S of a scaled type.

    This takes twice the multiplications of a plain loop, but only 2 log(len(S)) calls to NumPy.
    """
    length = len(stack)
    if length == 1:
        return stack
    pairs = multiply(stack[0:-1:2], stack[1::2])
    at_odd_positions = cumulative_products(pairs, multiply)
    parts = [at_odd_positions, stack[:1]]
    if length > 2:
        parts.append(multiply(at_odd_positions[: (length - 1) // 2], stack[2::2]))
    positions = np.concatenate([np.arange(1, length, 2), np.arange(0, length, 2)])
    return type(stack).concatenate(parts)[np.argsort(positions)]
