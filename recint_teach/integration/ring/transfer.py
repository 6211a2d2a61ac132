"""Turn the links of a ring into the numbers that the rows of Table 1 work on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import chain, count, groupby, islice, repeat, starmap
from operator import mul
from typing import Any

import numpy as np

from ... import limits
from .. import factors
from ..factors import UNDERFLOWED, Factor
from ..numerics.circulants import CirculantRow
from ..numerics.floats import BLOCK_SIZE, EPS, Array
from ..numerics.products import product
from ..numerics.sums import ScaledSum
from ..rules import Rule
from .links import Link, Ring


@dataclass(eq=False)
class Transfer:
    """Makes transfer matrices of one type, and notes what kind of numbers went into them."""

    rule: Rule
    kind: Any  # CirculantRow, ScaledMatrix or WideRangeMatrix
    scenario: str = ""
    shake: int = 0  # change each value by so many round-offs, to see what that does to Q
    work: float = 0.0  # the price of the whole sum, for the progress bar
    signed: bool = False  # a factor or a weight was negative or complex, so terms may cancel
    complex: bool = False
    typical: float = 0.0  # as in `ScaledSum`

    def __call__(self, links: Sequence[Link]) -> Any:
        """A stack with the transfer matrix of each link."""
        return self.weighted([self.values(members) for members in zip(*links, strict=True)])

    def first(self, link: Link, observable: Factor | None) -> tuple[Any, Any]:
        """A link's transfer matrix with the observable put in, and without."""
        if observable is None:
            return (self([link]),) * 2
        values = self.values([*link, observable])
        A, seen = self.weighted([M[None] for M in values[:-1]]), values[-1:]
        if self.signed or is_signed(seen):
            self.typical = abs(seen.item(np.abs(seen).argmax()))
        return A.with_observable(seen), A

    def weighted(self, members: list[Array]) -> Any:
        """W^(1/2) M W^(1/2), or M W if a weight is negative, where M is the members' product."""
        w = self.rule.weights
        if self.kind is CirculantRow:
            self.signed = self.signed or w[0] < 0 or any(map(is_signed, members))
            first = CirculantRow.scaled(members[0], w[0], self.rule.grid.shape)
            return reduce(mul, map(CirculantRow.scaled, members[1:]), first)
        self.signed = self.signed or any(map(is_signed, [w, *members]))
        W = np.outer(np.sqrt(w), np.sqrt(w)) if w.min() >= 0 else np.tile(w, (len(w), 1))
        return reduce(mul, map(self.kind.scaled, [*members, W[None]]))

    def values(self, functions: Sequence[Any]) -> Array:
        """The matrix M, or its column, for each function."""
        distinct = {id(f): f for f in functions}
        if self.kind is CirculantRow:
            M = factors.periodic([f.kappa for f in distinct.values()], self.rule.grid.steps)
        else:
            M = factors.matrices([*distinct.values()], self.rule)
        self.complex |= M.dtype.kind == "c"
        if self.shake:
            rounding = EPS * M
            if (
                self.kind is CirculantRow
            ):  # the FFT rounds by a part of the whole column, however peaked
                rounding = abs(rounding).sum(1)[:, None] / self.rule.n**0.5
            change = self.shake * np.random.default_rng(0).uniform(-2, 2, M.shape)
            M = M + rounding * change + UNDERFLOWED * (M != 0)
        if len(distinct) == len(functions):
            return M
        place = dict(zip(distinct, count()))
        return M[[place[id(f)] for f in functions]]

    def runs(self, ring: Ring, start: int, stop: int) -> Iterator[tuple[Any, int]]:
        """Pairs (stack, power), whose product is that of the links from `start` up to `stop`."""
        size = max(1, BLOCK_SIZE // self.rule.n ** (1 if self.kind is CirculantRow else 2))

        def batches() -> Iterator[tuple[list[Link], int]]:
            for long, runs in groupby(ring.runs(start, stop), lambda run: run[1] > ring.short):
                if long:
                    yield from (([link], m) for link, m in runs)
                    continue
                links = chain.from_iterable(starmap(repeat, runs))
                while batch := list(islice(links, size)):
                    yield batch, 1
            if start == stop:
                yield [ring.link(0)], 0

        total = sum(1 for _ in batches()) if self.work >= limits.LONG else 0
        for links, m in limits.progress(batches(), total, "Multiplying", self.work):
            yield self(links), m

    def product(self, ring: Ring, start: int, stop: int) -> Any:
        """That product, as a matrix or a spectrum."""
        runs = self.runs(ring, start, stop)
        return product((A.fft() if self.kind is CirculantRow else A) ** m for A, m in runs)

    def points(self) -> Array:
        """The rule's points, in the order of the rows."""
        return (
            self.rule.points[self.rule.grid.order]
            if self.kind is CirculantRow
            else self.rule.points
        )

    def finished(self, total: ScaledSum) -> ScaledSum:
        """Drop an imaginary part that can only be round-off."""
        total.values = total.values + 0j if self.complex else total.values.real
        total.typical = self.typical
        return total


def is_signed(values: Array) -> bool:
    if values.dtype.kind == "c":
        return bool(values.imag.any()) or is_signed(values.real)
    return values.item(values.argmin()) < 0
