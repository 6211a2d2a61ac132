"""The public function `correlation`."""

import itertools
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import check_integer_or_infinity, check_integers
from ..factors import Factor, evaluate
from ..numerics import circulants, matrices
from ..numerics.floats import Array
from ..numerics.products import cumulative_products
from ..numerics.sums import ScaledSum, concatenate_sums
from ..rules import Rule
from .checks import check_ring
from .links import Ring
from .scenarios import obstacle_to_fft
from .solver import make_plan, solve
from .transfer import TransferBuilder


def correlation(
    a: Factor, b: Factor, t: ArrayLike, f: Factor | Sequence[Factor], L: float, rule: Rule
) -> float | complex | Array:
    """Return the two-point function <a(x_0) b(x_t)> on a ring.

    With the transfer matrices A_i, and a and b as diagonal matrices, this is

        trace(a A_0 ... A_(t-1) b A_t ... A_(L-1)) / trace(A_0 ... A_(L-1)).

    Each value of t costs a few matrix products, or a few FFTs where those apply.

    Parameters
    ----------
    a, b : callable
        Vectorised functions of one site.
    t : int or array of int
        The distance, counted round the ring. It may be negative.
    f, L, rule
        As for `expectation`. L may be math.inf.

    Returns
    -------
    float, complex or ndarray
        An array has the shape of t. The accuracy is relative to max|a| max|b|.

    Examples
    --------
    >>> from recint_teach import rules
    >>> spin = lambda u: 1 - 2 * u
    >>> correlation(spin, spin, [0, 1, 2], lambda u, v: 1 + 2 * (u == v), math.inf, rules.states(2))
    array([1.  , 0.5 , 0.25])
    """
    L = check_integer_or_infinity("L", L)
    ring = check_ring(f, L, rule)
    if not (callable(a) and callable(b)):
        raise TypeError("a and b must be functions of one site, such as lambda x: x**2.")
    times = check_integers("t", t)
    if not times:
        return np.zeros(np.shape(t))
    if math.inf != ring.L:
        times = [time % ring.L for time in times]

    problem = TwoPointFunction(ring, rule, a, b, times)
    scenario = "A1" if obstacle_to_fft(ring, rule) else "A5"
    attempt = solve(problem, make_plan(problem, scenario, fallback="A1"))
    values = attempt.total.mean().reshape(np.shape(t))
    return values if values.ndim else values.item()


class TwoPointFunction:
    """The `solver.Problem` of computing <a(x_0) b(x_t)> for a list of times t.

    The ring is cut at site 0 and at every distance |t|. For one distance, the *inner* product runs
    from site 0 to that cut, and the *outer* product from there round to site 0.
    """

    def __init__(self, ring: Ring, rule: Rule, a: Factor, b: Factor, times: list[int]) -> None:
        self.ring = ring
        self.rule = rule
        self.a = a
        self.b = b
        self.times = times
        self.observes_one_link = False
        self.distances = sorted({abs(time) for time in times})
        self.extra_products = 4 * len(self.distances)

    def compute(self, scenario: str, builder: TransferBuilder) -> ScaledSum:
        """Return the denominator and the numerator for each of the times, in their order."""
        a = evaluate(self.a, (builder.points,), (self.rule.n,))
        b = evaluate(self.b, (builder.points,), (self.rule.n,))
        builder.is_complex = np.iscomplexobj(a) or np.iscomplexobj(b)
        builder.observable_scale = float(np.abs(a).max() * np.abs(b).max())
        two_point_sums = circulants.two_point_sums if builder.uses_fft else matrices.two_point_sums

        segments = self._segment_products(builder)
        size = builder.batch_size
        inner = _running_products(segments[:-1], operator.matmul, size)
        # The outer products grow backwards from the end of the ring, and are then put in order.
        from_the_end = segments[:0:-1]
        outer = _running_products(from_the_end, lambda rest, segment: segment @ rest, size)[::-1]

        # On an infinite ring a time may be negative, and then b comes before a.
        wanted = set(self.times)
        forwards = [i for i, distance in enumerate(self.distances) if distance in wanted]
        backwards = [i for i, distance in enumerate(self.distances) if -distance in wanted]
        if self.distances[0] == 0:
            backwards.remove(0)  # The time 0 is already among the forward ones.
        sums = []
        for cuts, first, second in ((forwards, a, b), (backwards, b, a)):
            for start in range(0, len(cuts), size):
                batch = cuts[start : start + size]
                sums.append(two_point_sums(inner[batch], outer[batch], first, second))

        computed = [self.distances[i] for i in forwards] + [-self.distances[i] for i in backwards]
        position = {time: index for index, time in enumerate(computed)}
        return concatenate_sums(sums).select([position[time] for time in self.times])

    def _segment_products(self, builder: TransferBuilder) -> list[Any]:
        """Return the product of the links from each cut to the next. Equal ones are shared."""
        known: dict[tuple[int, float], Any] = {}
        products = []
        for start, stop in itertools.pairwise([0, *self.distances, self.ring.L]):
            key = (self.ring.first_equal_segment(start, stop - start), stop - start)
            if key not in known:
                known[key] = builder.product(start, stop)
            products.append(known[key])
        return products


def _running_products(factors: list[Any], multiply: Callable[[Any, Any], Any], size: int) -> Any:
    """Return the `cumulative_products` of a list as one stack, computed `size` at a time."""
    concatenate = type(factors[0]).concatenate
    stacks: list[Any] = []
    for start in range(0, len(factors), size):
        batch = factors[start : start + size]
        if stacks:
            batch[0] = multiply(stacks[-1][-1:], batch[0])
        stacks.append(cumulative_products(concatenate(batch), multiply))
    return concatenate(stacks)
