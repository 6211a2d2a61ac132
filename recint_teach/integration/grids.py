"""Grids of points: those on which the FFT applies, and the tensor-product grid of the naive sum."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .. import limits
from . import costs
from .numerics.floats import BLOCK_SIZE, EPS, Array


class Grid(NamedTuple):
    """Points whose differences form a group under addition modulo 1.

    The points can then be arranged in an array, in which adding indices adds the differences.

    Attributes
    ----------
    shape : tuple of int
        The shape of that array.
    order : array of int
        The index, in the rule, of the point at each position of the flattened array.
    steps : array
        The difference from the first point to each, reduced to the interval (-1/2, 1/2].
    """

    shape: tuple[int, ...]
    order: Array
    steps: Array

    def difference_positions(self) -> Array:
        """Return the position of t_q - t_p in `steps`, for each pair of points (p, q)."""
        coordinates = np.unravel_index(np.argsort(self.order), self.shape)
        differences = [k - k[:, None] for k in coordinates]
        return np.ravel_multi_index(differences, self.shape, mode="wrap")


def lattice_grid(points: Array) -> Grid:
    """Return the grid of a lattice rule whose points are in their natural order."""
    n = len(points)
    return Grid((n,), np.arange(n), _centred(np.rint(points * n), n))


def find_grid(points: Array) -> Grid | None:
    """Recognise a lattice or a tensor product of rectangle rules, shifted or in any order."""
    n = len(points)
    scaled_steps = (points - points[0]).reshape(n, -1) * n
    tolerance = 4 * EPS * n * min(np.abs(points).max() + 1, n)
    if not np.abs(scaled_steps - np.rint(scaled_steps)).max() <= tolerance:
        return None
    k = (np.rint(scaled_steps) % n).astype(np.int64)  # The steps are k / n, modulo 1.

    order = _lexicographic_order(k)
    are_distinct = np.diff(k[order], axis=0).any(axis=1).all()
    if not are_distinct:
        return None

    values_per_coordinate = n // np.gcd(np.gcd.reduce(k), n)
    shape = tuple(values_per_coordinate.tolist())
    if math.prod(shape) != n:
        # This is not a tensor product, but it may consist of the multiples of one point z.
        common_divisors = np.gcd(np.gcd.reduce(k, axis=1), n)
        z = k[common_divisors.argmin()]  # The point with the most distinct multiples.
        multiples = np.outer(np.arange(n, dtype=np.int64), z) % n
        order_of_multiples = _lexicographic_order(multiples)
        if not np.array_equal(multiples[order_of_multiples], k[order]):
            return None
        shape = (n,)
        order = order[np.argsort(order_of_multiples)]
    return Grid(shape, order, _centred(k[order], n).reshape(points.shape))


def product_grid_in_blocks(n: int, L: int) -> Iterator[tuple[int | Array, ...]]:
    """Yield all n^L tuples of indices (k_0, ..., k_(L-1)), many at a time.

    The first indices of a tuple are integers. The last few are arrays that broadcast against each
    other, so that NumPy runs the innermost loops.
    """
    work = L * costs.count("A0", L, n)
    limits.require(
        f"The naive rule on n^L = {n}^{L} points", "Use a recursive method, such as a1.", work
    )
    sites_that_fit = int(math.log(4 * BLOCK_SIZE, max(n, 2)))
    inner_sites = min(L, max(1, sites_that_fit))
    outer_sites = L - inner_sites
    inner_indices = np.indices((n,) * inner_sites, sparse=True)
    outer_indices = itertools.product(range(n), repeat=outer_sites)
    for outer in limits.progress(outer_indices, n**outer_sites, "Visiting points", work):
        yield (*outer, *inner_indices)


def _lexicographic_order(rows: Array) -> Array:
    return np.lexsort(rows.T[::-1])


def _centred(k: Array, n: int) -> Array:
    """Return k / n reduced to (-1/2, 1/2], overwriting k.

    Opposite steps come out as exact opposites, so that an even function gives an exactly even row.
    """
    np.subtract(k, n, out=k, where=k > n / 2)
    return k / n
