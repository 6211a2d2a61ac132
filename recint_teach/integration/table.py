"""Table 1 of the paper: eight ways to compute the tensor-product rule Q for a ring of L factors.

A rule has points t_p and weights w_p. The transfer matrix of a factor f has the entries

    A[p, q] = sqrt(w_p) f(t_p, t_q) sqrt(w_q),

and Q = trace(A_0 A_1 ... A_(L-1)). If f depends only on the difference of its arguments, and the
points are equally spaced on the circle, then A is circulant and its first row, A[0], determines it.

Each function takes plain NumPy arrays and returns Q, as a float or, for complex arrays, as a
complex number:

>>> A = np.array([[2, 1], [1, 2]])
>>> a2(A, 3), a6(A[0], 3)
(28.0, 28.0)

With plain arrays, Q must fit in a float, and digits that cancel are lost without a warning.

The same functions run inside `integrate` and `expectation`, which pass them the scaled types of
`numerics` instead. These types cannot overflow, and they keep track of rounding errors. They define
the arithmetic operators and ``__array_function__``, so that NumPy passes a call such as
``np.trace(A)`` on to the method ``A.trace()``. The result is then a `ScaledSum`, although the
annotations below describe only plain arrays. The docstring of `numerics` lists these methods.
"""

import math

import numpy as np

from .grids import product_grid_in_blocks
from .numerics.floats import Array
from .numerics.matrices import diagonalise
from .numerics.plain_arrays import checks_plain_arrays
from .numerics.products import elementwise_product, matrix_product


@checks_plain_arrays
def a0(matrices: list[Array]) -> complex:
    """The naive sum: add one term for each of the n^L points. Cost: n^L.

    >>> a0([[[1, 2], [3, 4]], [[0, 1], [1, 1]]])
    9.0
    """
    L = len(matrices)
    n = len(matrices[0])
    block_sums = []
    for k in product_grid_in_blocks(n, L):  # k[i] is the index of the point at site i.
        factors = [matrices[i][k[i], k[(i + 1) % L]] for i in range(L)]
        terms = math.prod(factors)
        block_sums.append(np.sum(terms))
    return np.sum(block_sums)


@checks_plain_arrays
def a1(matrices: list[Array]) -> complex:
    """Any factors: the trace of the product of their matrices. Cost: L n^3.

    >>> a1([[[1, 2], [3, 4]], [[0, 1], [1, 1]]])
    9.0
    """
    return np.trace(matrix_product(matrices))


@checks_plain_arrays
def a2(A: Array, L: int) -> complex:
    """Equal factors: the trace of a matrix power. Cost: n^3 log L.

    >>> a2([[2, 1], [1, 2]], 3)
    28.0
    """
    return np.trace(np.linalg.matrix_power(A, L))


@checks_plain_arrays
def a3(A: Array, L: int, A_0: Array | None = None) -> complex:
    """Equal factors with a diagonalisable matrix: a sum over eigenvalues. Cost: n^3.

    If A_0 is given, it replaces the first factor.

    >>> round(a3([[2, 1], [1, 2]], 3), 10)
    28.0
    """
    if A_0 is None:
        eigenvalues: Array = np.linalg.eigvals(A)
        return np.sum(eigenvalues**L)
    eigenvalues, diagonal_of_A_0 = diagonalise(A, A_0)
    return np.sum(diagonal_of_A_0 * eigenvalues ** (L - 1))


@checks_plain_arrays
def a4(A_0: Array, A: Array, L: int) -> complex:
    """Equal factors except for the first, A_0. Cost: n^3 log L.

    >>> a4([[1, 0], [0, 0]], [[2, 1], [1, 2]], 3)
    5.0
    """
    return np.trace(A_0 @ np.linalg.matrix_power(A, L - 1))


@checks_plain_arrays
def a5(rows: list[Array]) -> complex:
    """Any circulant factors, each given by its first row. Cost: L n log n.

    >>> a5([[2, 1], [3, 1], [4, 1]])
    66.0
    """
    eigenvalues = (np.fft.fft(row) for row in rows)
    return np.sum(elementwise_product(eigenvalues))


@checks_plain_arrays
def a6(row: Array, L: int) -> complex:
    """Equal circulant factors, given by their first row. Cost: n log n.

    >>> a6([2, 1], 3)
    28.0
    """
    eigenvalues = np.fft.fft(row)
    return np.sum(eigenvalues**L)


@checks_plain_arrays
def a7(row_0: Array, row: Array, L: int) -> complex:
    """Equal circulant factors except for the first, row_0. Cost: n log n.

    >>> a7([1, 0], [2, 1], 3)
    10.0
    """
    first_eigenvalues = np.fft.fft(row_0)
    eigenvalues = np.fft.fft(row)
    return np.sum(first_eigenvalues * eigenvalues ** (L - 1))
