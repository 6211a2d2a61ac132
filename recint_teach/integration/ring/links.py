"""A ring of factors, held as runs of equal links."""

import itertools
import math
import operator
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..factors import Difference, Factor
from ..numerics.products import INFINITE_POWER

Link = tuple[Factor, ...]  # The factors whose product joins two neighbouring sites.

SHORT_RUN = 32  # Up to this many equal links are multiplied one by one, and more as a power.


class Ring:
    """The links of a ring. Two factors count as equal if they are the same object.

    For couplings of order r, each r neighbouring sites are grouped into one site, and r factors
    make one link. Otherwise a link is a single factor.

    Parameters
    ----------
    f : callable or sequence of callables
        One factor for the whole ring, or a list of L.
    L : int or math.inf
        The number of factors.
    first : callable, optional
        Replaces factor 0.
    order : int
        The range r of the coupling: a factor takes r + 1 neighbouring sites.
    use_powers : bool
        Whether a long run of equal links is taken as a matrix power.

    Attributes
    ----------
    L : int or math.inf
        The number of links, which is the number of factors divided by the order.
    run_boundaries : sequence of int
        The link at which each run of equal links starts, followed by L. Link 0 is always a run of
        its own, because it may carry an observable.
    """

    def __init__(
        self, f: Any, L: Any, first: Factor | None = None, order: int = 1, use_powers: bool = True
    ) -> None:
        self.factors: Sequence[Factor] = (f,) if callable(f) else f
        self.first = self.factors[0] if first is None else first
        self.order = order
        self.L = L if math.inf == L else L // order
        self.longest_short_run = SHORT_RUN if use_powers else math.inf
        self.run_boundaries = self._find_run_boundaries()
        self.factor_types = {
            type(factor) for start in self.run_boundaries[:-1] for factor in self.factors_of(start)
        }

    def _find_run_boundaries(self) -> Sequence[Any]:
        if self.L == 1:
            return [0, 1]
        if len(self.factors) == 1:
            return [0, 1, self.L]
        # A list may have millions of factors, so it is scanned by iterators and never copied.
        one_link_later = itertools.islice(self.factors, self.order, None)
        has_changed = map(operator.is_not, one_link_later, self.factors)
        boundaries = array("q", [0, 1])
        for position in itertools.compress(itertools.count(self.order), has_changed):
            link = position // self.order
            if link > boundaries[-1]:
                boundaries.append(link)
        boundaries.append(self.L)
        return boundaries

    @property
    def has_only_differences(self) -> bool:
        """Whether every factor is a `Difference`."""
        return all(issubclass(each, Difference) for each in self.factor_types)

    @property
    def is_uniform_after_first(self) -> bool:
        """Whether links 1 to L - 1 are equal."""
        return len(self.run_boundaries) <= 3

    @property
    def is_uniform(self) -> bool:
        """Whether all links are equal."""
        first_two_are_equal = all(map(operator.is_, self.factors_of(0), self.factors_of(1)))
        return self.is_uniform_after_first and first_two_are_equal

    def factors_of(self, i: int) -> Link:
        """Return the factors of link i, as the user gave them."""
        factors = self.factors  # A single factor stands for all L, hence the remainders below.
        if self.order == 1:
            return (self.first if i == 0 else factors[i % len(factors)],)
        positions = range(i * self.order, (i + 1) * self.order)
        return tuple(self.first if j == 0 else factors[j % len(factors)] for j in positions)

    def link(self, i: int) -> Link:
        """Return the factors of link i, as functions of two (grouped) sites."""
        factors = self.factors_of(i)
        if self.order == 1:
            return factors
        return tuple(on_grouped_sites(f, j) for j, f in enumerate(factors))

    def runs(self, start: int, stop: float) -> Iterator[tuple[Link, Any]]:
        """Yield the runs from link `start` up to `stop`, each as a link and its repetitions."""
        inside = range(
            bisect_right(self.run_boundaries, start), bisect_left(self.run_boundaries, stop)
        )
        for index in inside:
            end = self.run_boundaries[index]
            yield self.link(start), end - start
            start = end
        if start < stop:
            yield self.link(start), stop - start

    def batches(self, start: int, stop: float, size: int) -> Iterator[tuple[list[Link], float]]:
        """Yield the same links as pairs (links, power), to be multiplied in order.

        A long run is one link with a power. Other links come in lists of up to `size`, with the
        power 1. An empty segment is a power 0, which is the identity.
        """
        if start == stop:
            yield [self.link(0)], 0
        batch: list[Link] = []
        for link, repetitions in self.runs(start, stop):
            if repetitions > self.longest_short_run:
                if batch:
                    yield batch, 1
                    batch = []
                yield [link], repetitions
                continue
            for _ in range(repetitions):
                batch.append(link)
                if len(batch) == size:
                    yield batch, 1
                    batch = []
        if batch:
            yield batch, 1

    def first_equal_segment(self, start: int, length: float) -> int:
        """Return the start of an equal segment, so that equal segments can share one product.

        A segment that lies within one run is moved to the start of that run. Others are not moved.
        """
        next_boundary = bisect_right(self.run_boundaries, start)
        if start + length <= self.run_boundaries[next_boundary]:
            return self.run_boundaries[next_boundary - 1]
        return start

    def count_matrices_and_products(self) -> tuple[float, float]:
        """Return how many matrices the ring's product takes, and how many multiplications."""
        boundaries = [0, 1, INFINITE_POWER] if math.inf == self.L else self.run_boundaries
        run_lengths = map(operator.sub, boundaries[1:], boundaries)
        powers = [length for length in run_lengths if length > self.longest_short_run]
        single_links = boundaries[-1] - sum(powers)
        return single_links + len(powers), single_links + sum(map(math.log2, powers))


def on_grouped_sites(f: Factor, j: int) -> Factor:
    """Return f(x_j, ..., x_(j+r)) as a function of two grouped sites u and v, with x = (u, v)."""
    if isinstance(f, Difference):  # x_(j+r) - x_j is v_j - u_j, so it remains a difference.
        return Difference(_OfCoordinate(f.kappa, j))
    return _OfGroupedSites(f, j)


# These are classes, because closures would share one source code, from which `diagnostics` would
# conclude that the functions inside them are alike.


@dataclass(frozen=True, eq=False)
class _OfCoordinate:
    kappa: Factor
    j: int

    def __call__(self, difference: Any) -> Any:
        return self.kappa(difference[..., self.j])


@dataclass(frozen=True, eq=False)
class _OfGroupedSites:
    f: Factor
    j: int

    def __call__(self, u: Any, v: Any) -> Any:
        from_u = np.moveaxis(u, -1, 0)[self.j :]
        from_v = np.moveaxis(v, -1, 0)[: self.j + 1]
        return self.f(*from_u, *from_v)


def check_multiple(L: float, order: int) -> None:
    """Raise ValueError, naming the nearest valid lengths, unless the order divides L."""
    if math.inf == L or L % order == 0:
        return
    shorter = L - L % order
    longer = shorter + order
    nearest = f"{shorter} or {longer}" if shorter else f"{longer}"
    raise ValueError(
        f"L must be a multiple of the order {order}, since sites are grouped {order} at a time; "
        f"got {L}. Take L = {nearest}."
    )
