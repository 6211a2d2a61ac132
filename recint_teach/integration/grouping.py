"""Couplings of order r: r neighbouring sites make one site, and r factors make one factor."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .factors import Array, Difference, Factor, Ring, ring_of


def check_multiple(L: int, r: int) -> None:
    """Raise ValueError, naming the nearest valid lengths, unless r divides L."""
    if L % r:
        nearest = " or ".join(str(m) for m in (L - L % r, L - L % r + r) if m)
        raise ValueError(
            f"L must be a multiple of the order {r}, since sites are grouped {r} at a time; "
            f"got {L}. Take L = {nearest}."
        )


def grouped(ring: Ring, r: int) -> Ring:
    """The first-order ring of L/r factors that has the same integral."""
    known: dict[tuple[int, ...], Factor] = {}  # equal blocks must be the very same object

    def block(b: int) -> Factor:
        members = [ring.factor(b * r + j) for j in range(r)]
        return known.setdefault(tuple(map(id, members)), group(members))

    if ring.rest_equal and r < ring.L:
        return Ring(block(0), [block(1)], ring.L // r)
    return ring_of([block(b) for b in range(ring.L // r)])


def group(members: Sequence[Factor]) -> Factor:
    """F(u, v) = prod_j members[j](x_j, ..., x_(j+r)), where x is u followed by v."""
    kappas = [f.kappa for f in members if isinstance(f, Difference)]
    if len(kappas) == len(members):  # x_(j+r) - x_j is v_j - u_j, so F depends on v - u alone
        return Difference(lambda d: math.prod(kappa(d[..., j]) for j, kappa in enumerate(kappas)))

    def factor(u: Array, v: Array) -> Any:
        r = u.shape[-1]
        x = [*np.moveaxis(u, -1, 0), *np.moveaxis(v, -1, 0)]
        return math.prod(f(*x[j : j + r + 1]) for j, f in enumerate(members))

    return factor
