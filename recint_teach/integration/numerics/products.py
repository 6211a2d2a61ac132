"""Products and powers of many factors."""

import operator
from collections.abc import Iterable
from functools import reduce
from typing import Any

INFINITE_POWER = 2**40  # the power that stands for L = inf: it parts eigenvalues 3e-11 apart
TIE = (
    "An endless ring needs one eigenvalue that is larger in size than all others, and here the two "
    "largest are equal, to ten digits or more. Use a finite L."
)


def product(stacks: Iterable[Any]) -> Any:
    """All the matrices of all the stacks, multiplied in order: in pairs, then pairs of pairs."""
    waiting: list[Any] = []
    for done, stack in enumerate(stacks, 1):
        piece = stack.product()
        while done % 2 == 0:
            piece, done = waiting.pop() @ piece, done // 2
        waiting.append(piece)
    return reduce(operator.matmul, waiting)
