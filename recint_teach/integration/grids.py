"""Recognise points that form a group under addition mod 1: the FFT applies to these."""

import math
from typing import NamedTuple

import numpy as np

from .numerics.floats import EPS, Array


class Grid(NamedTuple):
    """The points as an array of this shape, in which adding indices adds the steps between them."""

    shape: tuple[int, ...]
    order: Array  # which point stands at each place
    steps: Array  # from the first point to each, taken the short way round: in (-1/2, 1/2]

    def differences(self) -> Array:
        """For each pair of points, the place of t_q - t_p."""
        index = np.unravel_index(np.argsort(self.order), self.shape)
        return np.ravel_multi_index([k - k[:, None] for k in index], self.shape, mode="wrap")


def find(points: Array, is_lattice: bool) -> Grid | None:
    """The grid of a lattice, or a tensor product of rectangle rules, shifted or in any order."""
    n = len(points)
    if is_lattice:
        return Grid((n,), np.arange(n), _centred(np.rint(points * n), n))
    steps = (points - points[0]).reshape(n, -1) * n
    if not np.abs(steps - np.rint(steps)).max() <= 4 * EPS * n * min(np.abs(points).max() + 1, n):
        return None
    k = (np.rint(steps) % n).astype(np.int64)
    shape = n // np.gcd(np.gcd.reduce(k), n)  # the number of different steps in each coordinate
    order = np.lexsort(k.T[::-1])
    if not np.diff(k[order], axis=0).any(axis=1).all():  # two points are the same, mod 1
        return None
    if math.prod(shape.tolist()) != n:  # no tensor product, but it may be the multiples of one z
        multiples = np.outer(np.arange(n), k[np.gcd(np.gcd.reduce(k, axis=1), n).argmin()]) % n
        rank = np.lexsort(multiples.T[::-1])
        if not np.array_equal(multiples[rank], k[order]):
            return None
        shape, order = np.array([n]), order[np.argsort(rank)]
    return Grid(tuple(shape.tolist()), order, _centred(k[order], n).reshape(points.shape))


def _centred(k: Array, n: int) -> Array:
    """k/n mod 1. Opposite steps are exact opposites, so an even function gives an even column."""
    return np.subtract(k, n, out=k, where=k > n / 2) / n
