"""Build the transfer matrices of a ring, in the scaled types that the rows of Table 1 work on."""

import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np

from ... import limits
from .. import factors
from ..factors import Factor
from ..grids import Grid
from ..numerics.circulants import CirculantProduct, CirculantRow
from ..numerics.error_control import perturb
from ..numerics.floats import BLOCK_SIZE, Array
from ..numerics.matrices import ScaledMatrix
from ..numerics.products import matrix_product
from ..numerics.sums import ScaledSum
from ..rules import Rule
from .links import Link, Ring


@dataclass(eq=False)
class TransferBuilder:
    """Builds the transfer matrices for one attempt at a sum, and records what went into them.

    Attributes
    ----------
    ring, rule
    array_type : {CirculantRow, ScaledMatrix, WideRangeMatrix}
        The type in which a transfer matrix is held.
    work : float
        The estimated operations of the whole sum, which decide whether it shows its progress.
    perturbation : int
        Each value of a factor is changed by about this many rounding errors.
    has_signs : bool
        Whether a factor or a weight was negative or complex, so that terms may cancel.
    is_complex : bool
        Whether a factor or the observable gave complex numbers.
    observable_scale : float
        The largest modulus of the observable, for `ScaledSum`. It stays 0 if neither the factors
        nor the observable have signs, because the mean can then be judged relative to itself.
    """

    ring: Ring
    rule: Rule
    array_type: Any
    work: float = 0.0
    perturbation: int = 0
    has_signs: bool = False
    is_complex: bool = False
    observable_scale: float = 0.0

    @property
    def uses_fft(self) -> bool:
        """Whether the matrices are held as the first rows of circulants."""
        return self.array_type is CirculantRow

    @property
    def points(self) -> Array:
        """The rule's points, in the order of the rows of the matrices."""
        return self.rule.points[self._grid.order] if self.uses_fft else self.rule.points

    @property
    def batch_size(self) -> int:
        """The number of matrices that are processed as one stack."""
        values_per_matrix = self.rule.n if self.uses_fft else self.rule.n**2
        return max(1, BLOCK_SIZE // values_per_matrix)

    @cached_property
    def first_matrix(self) -> Any:
        """The transfer matrix of link 0."""
        return self.matrices([self.ring.link(0)])

    def first_matrix_with(self, observable: Factor | None) -> tuple[Any, Any]:
        """Return (A_0, A), where A is the transfer matrix of link 0.

        A_0 is a stack of two: A, for the denominator, and A times the observable, for the
        numerator. If there is no observable, A_0 is A.
        """
        if observable is None:
            return self.first_matrix, self.first_matrix
        values = self._evaluate([*self.ring.link(0), observable])
        A = self._weighted_product([M[None] for M in values[:-1]])
        observed = values[-1:]
        if self.has_signs or _has_signs(observed):
            self.observable_scale = float(np.abs(observed).max())
        return A.with_observable(observed), A

    def matrices(self, links: Sequence[Link]) -> Any:
        """Return a stack with the transfer matrix of each link."""
        by_position_in_link = zip(*links, strict=True)
        return self._weighted_product([self._evaluate(each) for each in by_position_in_link])

    def partial_products(
        self, start: int, stop: float
    ) -> Iterator[ScaledMatrix | CirculantProduct]:
        """Yield matrices whose product is that of the links from `start` up to `stop`.

        Each is the product of a batch of links, or the power for a run of equal links.
        """
        count = 0
        if self.work >= limits.LONG:
            count = sum(1 for _ in self.ring.batches(start, stop, self.batch_size))
        batches = self.ring.batches(start, stop, self.batch_size)
        for links, power in limits.progress(batches, count, "Multiplying", self.work):
            stack = self.matrices(links)
            if self.uses_fft:
                yield CirculantProduct(stack, power)
            else:
                yield stack.matrix_power(power).product()

    def product(self, start: int, stop: float) -> Any:
        """Return the product of those links: a matrix or, with the FFT, its eigenvalues."""
        parts = self.partial_products(start, stop)
        return matrix_product(part.eigenvalues() if self.uses_fft else part for part in parts)

    def finish(self, total: ScaledSum) -> ScaledSum:
        """Give a sum the type of its factors, and the scale of its observable."""
        # If every factor is real, an imaginary part can only be a rounding error.
        total.values = total.values + 0j if self.is_complex else total.values.real
        total.observable_scale = self.observable_scale
        return total

    @property
    def _grid(self) -> Grid:
        assert self.rule.grid is not None, "The FFT is chosen only for points on a grid."
        return self.rule.grid

    def _evaluate(self, functions: Sequence[Any]) -> Array:
        """Return a stack with the matrix M of each function, or with the first row of M."""
        distinct = {id(f): f for f in functions}
        if self.uses_fft:
            values = factors.periodic([f.kappa for f in distinct.values()], self._grid.steps)
        else:
            values = factors.matrices(list(distinct.values()), self.rule)
        self.is_complex |= values.dtype.kind == "c"
        if self.perturbation:
            values = perturb(values, self.perturbation, self.uses_fft)
        if len(distinct) == len(functions):
            return values
        position = {key: index for index, key in enumerate(distinct)}
        return values[[position[id(f)] for f in functions]]

    def _weighted_product(self, stacks: list[Array]) -> Any:
        """Return W^(1/2) M W^(1/2), where M is the entrywise product of the stacks.

        Each stack is scaled first, because the product of the bare values could overflow.
        """
        w = self.rule.weights
        if self.uses_fft:
            self.has_signs = self.has_signs or w[0] < 0 or any(map(_has_signs, stacks))
            scaled = [CirculantRow.scaled(stacks[0], w[0], self._grid.shape)]
            scaled += [CirculantRow.scaled(stack) for stack in stacks[1:]]
            return reduce(operator.mul, scaled)

        has_negative_weight = _has_signs(w)
        self.has_signs = self.has_signs or has_negative_weight or any(map(_has_signs, stacks))
        # A negative weight has no real root. The product M W then gives the same trace.
        W = np.tile(w, (len(w), 1)) if has_negative_weight else np.outer(np.sqrt(w), np.sqrt(w))
        scaled = [self.array_type.scaled(stack) for stack in [*stacks, W[None]]]
        return reduce(operator.mul, scaled)


def _has_signs(values: Array) -> bool:
    """Return whether any value is negative or has an imaginary part."""
    if values.dtype.kind == "c" and values.imag.any():
        return True
    return bool(values.real.min() < 0)
