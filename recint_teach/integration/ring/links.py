"""A ring of factors, held as runs of equal ones, and the order in which to multiply them."""

import math
import operator
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain, compress, count, groupby, islice, pairwise
from typing import Any

import numpy as np

from ..factors import Difference, Factor
from ..numerics.products import INFINITE_POWER

Link = tuple[Factor, ...]  # the factors whose product joins two neighbouring sites

SHORT_RUN = 32  # up to this many equal links are multiplied one by one, and more by a power


class Ring:
    """L links, from one factor or a list. Factors are equal if they are the very same object.

    For couplings of order r, r neighbouring sites make one site, and r factors make one link.
    """

    def __init__(self, f: Any, L: Any, first: Factor | None = None, order: int = 1) -> None:
        self.factors: Sequence[Factor] = (f,) if callable(f) else f
        self.first = self.factors[0] if first is None else first
        self.order, self.L = order, L if math.inf == L else L // order
        self.short: float = SHORT_RUN
        self.edges: Any = [0, 1, self.L] if self.L > 1 else [0, 1]  # where runs start, and then L
        if not callable(f) and self.L > 2:
            changed = map(operator.is_not, islice(f, order, None), f)
            links = (i // order for i in compress(count(order), changed))
            self.edges = array("q", (i for i, _ in groupby(chain([0, 1], links, [self.L]))))
        self.types = set(map(type, chain.from_iterable(map(self.members, self.edges[:-1]))))
        self.differences = all(issubclass(each, Difference) for each in self.types)
        self.rest_equal = len(self.edges) <= 3
        same = map(operator.is_, self.members(0), self.members(1))
        self.all_equal = self.rest_equal and all(same)

    def members(self, i: int) -> Link:
        """The user's factors in link i."""
        f, r = self.factors, self.order
        if r == 1:
            return (f[i % len(f)] if i else self.first,)
        return tuple(f[j % len(f)] if j else self.first for j in range(i * r, i * r + r))

    def link(self, i: int) -> Link:
        """Those factors as functions of two sites."""
        members = self.members(i)
        return members if self.order == 1 else tuple(map(grouped, members, count()))

    def runs(self, start: int, stop: int) -> Iterator[tuple[Link, int]]:
        """The links from `start` up to `stop`, each with the number of times that it repeats."""
        inside = range(bisect_right(self.edges, start), bisect_left(self.edges, stop))
        cuts = chain([start], map(self.edges.__getitem__, inside), [stop])
        link = self.members if self.order == 1 else self.link
        return ((link(i), end - i) for i, end in pairwise(cuts) if end > i)

    def earliest(self, start: int, length: int) -> int:
        """The start of the run if this stretch lies within one, since its product is the same."""
        after = bisect_right(self.edges, start)
        return self.edges[after - 1] if start + length <= self.edges[after] else start

    def steps(self) -> tuple[float, float]:
        """How many matrices go into the product, and how many multiplications it takes."""
        edges = self.edges if math.inf > self.L else [0, 1, INFINITE_POWER]
        long = [m for m in map(operator.sub, edges[1:], edges) if m > self.short]
        singles = edges[-1] - sum(long)
        return singles + len(long), singles + sum(map(math.log2, long))


def grouped(f: Factor, j: int) -> Factor:
    """f(x_j, ..., x_(j+r)) as a function of two grouped sites, where x is u followed by v."""
    if isinstance(f, Difference):  # x_(j+r) - x_j is v_j - u_j, so it stays a difference
        return Difference(lambda d: f.kappa(d[..., j]))
    return lambda u, v: f(*np.moveaxis(u, -1, 0)[j:], *np.moveaxis(v, -1, 0)[: j + 1])


def check_multiple(L: Any, r: int) -> None:
    """Raise ValueError, naming the nearest valid lengths, unless r divides L."""
    if math.inf > L and L % r:
        nearest = " or ".join(str(m) for m in (L - L % r, L - L % r + r) if m)
        raise ValueError(
            f"L must be a multiple of the order {r}, since sites are grouped {r} at a time; "
            f"got {L}. Take L = {nearest}."
        )
