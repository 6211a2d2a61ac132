"""The public function `sample`, which draws independent paths exactly.

Site 0 is drawn first, from the diagonal of the product of the whole ring. Then each segment whose
two ends are known is bisected. If A and B are the products of its halves, and its ends are at the
points p and q, then its midpoint is at k with a probability proportional to A[p, k] B[k, q].
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ... import limits
from ...arguments import check_integer
from ..factors import Factor
from ..numerics import circulants
from ..numerics.error_control import warn_if_digits_lost
from ..numerics.floats import BLOCK_SIZE, Array
from ..numerics.sums import ScaledSum
from ..rules import Rule
from .checks import check_ring
from .links import Ring
from .scenarios import obstacle_to_fft
from .solver import make_plan, solve
from .transfer import TransferBuilder


def sample(
    f: Factor | Sequence[Factor], L: int, rule: Rule, size: int = 1, seed: Any = None
) -> Array:
    """Draw independent paths (x_0, ..., x_(L-1)) on the points of a tensor-product rule.

    The probability of a path is its term in the sum Q, divided by Q. Beyond the cost of Q, each
    site of each path costs n operations.

    Parameters
    ----------
    f, L, rule
        As for `integrate`. No factor and no weight may be negative or complex.
    size : int, optional
        The number of paths.
    seed : int or numpy.random.Generator, optional
        Anything that `numpy.random.default_rng` accepts.

    Returns
    -------
    ndarray of shape (size, L) or (size, L, s)
        The points of the rule that each path visits.

    Examples
    --------
    >>> from recint_teach import rules
    >>> sample(lambda u, v: v == (u + 1) % 3, 6, rules.states(3), seed=0)
    array([[1, 2, 0, 1, 2, 0]])
    """
    L = check_integer("L", L)
    size = check_integer("size", size)
    ring = check_ring(f, L, rule)
    rng = np.random.default_rng(seed)
    work = 10.0 * size * L * rule.n
    limits.require(
        f"Drawing {size:.6g} paths of {L:.6g} sites",
        "Draw fewer paths, or shorter ones.",
        operations=work,
        memory=40.0 * size * L * rule.s,
    )

    bisection = Bisection(ring, rule)
    scenario = "A1" if obstacle_to_fft(ring, rule) else "A5"
    attempt = solve(bisection, make_plan(bisection, scenario, fallback="A1"))
    total = attempt.total
    if total.values.item() == 0:
        raise ValueError(f"There is no path to draw: all have weight zero.\n{total.advice}".strip())
    warn_if_digits_lost(total.loss(), total.advice)

    indices = _draw_paths(bisection, attempt.builder, size, rng, work)
    return attempt.builder.points[indices]


class Segment(NamedTuple):
    """Consecutive links. Of several segments with the same product, the first stands for all."""

    start: int
    length: int


class Bisection:
    """The `solver.Problem` of computing Q by repeated halving, keeping every partial product."""

    def __init__(self, ring: Ring, rule: Rule) -> None:
        self.ring = ring
        self.rule = rule
        self.observes_one_link = False
        self.whole_ring = Segment(0, ring.L)
        self.levels: int = ring.L.bit_length()
        self.extra_products = 2 * min(ring.L, len(ring.run_boundaries) * self.levels)
        self._products: dict[tuple[TransferBuilder, Segment], Any] = {}

    def compute(self, scenario: str, builder: TransferBuilder) -> ScaledSum:
        """Return Q."""
        product = self.product(builder, self.whole_ring)
        if builder.has_signs:
            raise ValueError(
                "sample needs probabilities, and here a factor or a weight of the rule is negative "
                "or complex. Use expectation or correlation, which take any factor."
            )
        return product.trace()

    def halves(self, segment: Segment) -> tuple[Segment, Segment]:
        """Return the two halves of a segment."""
        left_length = segment.length // 2
        right_length = segment.length - left_length
        left_start = self.ring.first_equal_segment(segment.start, left_length)
        right_start = self.ring.first_equal_segment(segment.start + left_length, right_length)
        return Segment(left_start, left_length), Segment(right_start, right_length)

    def product(self, builder: TransferBuilder, segment: Segment) -> Any:
        """Return the product of the links of a segment, as `TransferBuilder.product` does."""
        key = (builder, segment)
        if key in self._products:
            return self._products[key]
        if segment.length == 1:
            product = builder.product(segment.start, segment.start + 1)
        else:
            left, right = self.halves(segment)
            product = self.product(builder, left) @ self.product(builder, right)
            if builder.uses_fft:
                product = product**1  # This renormalises the eigenvalues and their errors.
        self._products[key] = product
        return product


def _draw_paths(
    bisection: Bisection, builder: TransferBuilder, size: int, rng: np.random.Generator, work: float
) -> Array:
    """Return the index of the point at each site of each path, with shape (size, L)."""
    L, n = bisection.ring.L, bisection.rule.n
    k = np.empty((L + 1, size), dtype=np.intp)  # Row L repeats row 0, which closes the ring.
    # The diagonal of a circulant matrix is constant.
    whole_product = bisection.product(builder, bisection.whole_ring)
    diagonal = np.ones(n) if builder.uses_fft else whole_product.diagonal()
    k[0] = k[L] = rng.choice(n, size, p=diagonal / diagonal.sum())

    # Segments with the same product are bisected together. These are the sites where they start.
    starts_of = {bisection.whole_ring: [np.zeros(1, dtype=np.int64)]}
    for _ in limits.progress(range(bisection.levels), bisection.levels, "Drawing", work):
        starts_of_halves = defaultdict(list)
        for segment, groups in starts_of.items():
            if segment.length == 1:
                continue
            starts = np.concatenate(groups)
            left, right = bisection.halves(segment)
            A = bisection.product(builder, left)
            B = bisection.product(builder, right)
            p = k[starts].ravel()
            q = k[starts + segment.length].ravel()
            midpoints = starts + left.length
            k[midpoints] = _draw_midpoints(builder, A, B, p, q, rng).reshape(-1, size)
            starts_of_halves[left].append(starts)
            starts_of_halves[right].append(midpoints)
        starts_of = starts_of_halves
    return k[:L].T


def _draw_midpoints(
    builder: TransferBuilder, A: Any, B: Any, p: Array, q: Array, rng: np.random.Generator
) -> Array:
    """For each pair (p, q), draw an index k with probability proportional to A[p, k] B[k, q]."""
    batch_size = max(1, 4 * BLOCK_SIZE // builder.rule.n)
    drawn = []
    for start in range(0, len(p), batch_size):
        batch = slice(start, start + batch_size)
        if builder.uses_fft:
            weights = circulants.midpoint_weights(A, B, p[batch], q[batch])
        else:
            weights = A.midpoint_weights(B, p[batch], q[batch])
        cumulative = weights.cumsum(axis=1)
        uniform = 1 - rng.random((len(cumulative), 1))  # In (0, 1], so no weight of 0 is drawn.
        drawn.append((cumulative < uniform * cumulative[:, -1:]).sum(axis=1))
    return np.concatenate(drawn)
