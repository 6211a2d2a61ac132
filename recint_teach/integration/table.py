"""Table 1 of the paper: eight ways to add up the product rule Q for a ring of L factors.

These are the functions that run. A is the transfer matrix W^(1/2) M W^(1/2) of a factor, and c is
the row of a circulant one. Their scaled types look after overflow and
round-off, and the first factor may carry an observable, so only the formulas are left here.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import mul
from typing import Any

import numpy as np

from .numerics.circulants import CirculantRow
from .numerics.floats import Array
from .numerics.matrices import ScaledMatrix
from .numerics.products import product
from .numerics.sums import ScaledSum


def a0(A: Sequence[Array], grid: Iterable[Sequence[Any]]) -> Any:
    """Visit every point k = (k_0, ..., k_(L-1)) of the grid, a block at a time. Cost: n^L."""
    L = len(A)
    terms = (reduce(mul, (A[i][k[i], k[(i + 1) % L]] for i in range(L))) for k in grid)
    return np.sum([block.sum() for block in terms])


def a1(A_0: ScaledMatrix, runs: Iterable[tuple[ScaledMatrix, int]]) -> ScaledSum:
    """Any factors, where m equal ones in a row are a power. Cost: L n^3."""
    return (A_0 @ product(A**m for A, m in runs)).trace()


def a2(A: ScaledMatrix, L: int) -> ScaledSum:
    """All factors equal. Cost: n^3 log L."""
    return (A**L).trace()


def a3(A: ScaledMatrix, L: int, A_0: ScaledMatrix | None = None) -> ScaledSum:
    """All factors equal, or all but the first, and A diagonalisable. Cost: n^3."""
    if A_0 is None:
        return (A.eigenvalues() ** L).sum()
    diagonal_of_A_0, eigenvalues = A.diagonalise(A_0)
    return (diagonal_of_A_0 * eigenvalues ** (L - 1)).sum()


def a4(A_0: ScaledMatrix, A: ScaledMatrix, L: int) -> ScaledSum:
    """All factors equal but the first. Cost: n^3 log L."""
    return (A_0 @ A ** (L - 1)).trace()


def a5(c_0: CirculantRow, runs: Iterable[tuple[CirculantRow, int]]) -> ScaledSum:
    """Any circulant factors: the FFT of a column gives the eigenvalues. Cost: L n log n."""
    return (c_0.fft() * product(c.fft() ** m for c, m in runs)).sum()


def a6(c: CirculantRow, L: int) -> ScaledSum:
    """All factors circulant and equal. Cost: n log n."""
    return (c.fft() ** L).sum()


def a7(c_0: CirculantRow, c: CirculantRow | None, L: int) -> ScaledSum:
    """Circulant, and equal but for the first, or (no c) but for its observable. Cost: n log n."""
    first = c_0.fft()
    eigenvalues = first.unobserved() if c is None else c.fft()
    return (first * eigenvalues ** (L - 1)).sum()
