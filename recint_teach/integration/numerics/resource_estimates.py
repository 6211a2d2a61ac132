"""The time and memory that a scenario will take.

`costs` counts only the leading term, as Table 1 does. These estimates also include evaluating the
factors and the overhead of Python, in the units of `limits`: an operation is about a nanosecond.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from ... import limits
from ...formatting import format_count
from .. import costs
from .products import INFINITE_POWER

if TYPE_CHECKING:
    from ..ring.links import Ring
    from ..rules import Rule

PER_FACTOR = 5000  # The operations for one more factor in a batch.
PER_WIDE_PRODUCT = 800  # A product of WideRangeMatrix, run twice, in ordinary matrix products.
PER_DIAGONALISATION = 400  # In the same unit. It is set high because it cannot be interrupted.
BYTES_PER_ENTRY = 16  # A complex number.

USE_FEWER_POINTS = (
    "Use fewer points, or the FFT: it needs Difference factors and rules.rectangle or cbc."
)


class Resources(NamedTuple):
    """An amount of work: operations, and bytes of memory."""

    operations: float
    memory: float

    def are_worth_spending(self, needed: bool) -> bool:
        """Return whether to do optional work: if it is allowed, and either quick or `needed`."""
        return limits.allows(*self) and (needed or self.operations < limits.LONG)

    def advice_to_raise_limits(self) -> str:
        """Return the advice for a result that only the limits keep from being more accurate."""
        operations = 2 * max(self.operations, 5e10)
        memory = 2 * max(self.memory, 1e9)
        return (
            "A slower method avoids this loss. To allow it, call "
            f"recint_teach.set_limits(operations={operations:.0e}, memory={memory:.0e})."
        )


def estimate(
    scenario: str, ring: Ring, n: int, s: int, extra_products: int = 1, wide_range: bool = False
) -> Resources:
    """Estimate the resources for a scenario, with a rule of n points in s dimensions.

    `extra_products` is the number of partial products that are formed and kept, beyond the product
    of the ring itself. `wide_range` asks for the cost with matrices of type WideRangeMatrix.
    """
    if scenario in ("A1", "A5"):
        matrices, products = ring.count_matrices_and_products()
    else:
        matrices = 1
        products = 1.5 * math.log2(INFINITE_POWER if math.inf == ring.L else ring.L)

    size = float(n)  # Unlike an integer, a float overflows to infinity.
    if scenario in costs.FFT_SCENARIOS:
        per_row = PER_FACTOR + size * (limits.PER_VALUE * s + 2 * math.log2(size))
        return Resources((matrices + extra_products) * per_row, (100 + 80 * extra_products) * size)

    entries = size * size
    evaluation = limits.PER_VALUE * entries * s
    if scenario == "A0":
        L = min(ring.L, 1e300)
        operations = L * (costs.count("A0", L, n) + limits.PER_STEP) + evaluation
        return Resources(operations, BYTES_PER_ENTRY * (L + 6) * entries)

    if scenario == "A3":
        products = PER_DIAGONALISATION
    slowdown = PER_WIDE_PRODUCT if wide_range else 1
    per_product = 5 * entries + limits.PER_MATMUL * entries * size * slowdown
    operations = matrices * (PER_FACTOR + evaluation) + (products + extra_products) * per_product
    matrices_held = 6 + extra_products + math.log2(matrices)
    return Resources(operations, BYTES_PER_ENTRY * matrices_held * entries)


def require(scenario: str, ring: Ring, rule: Rule, extra_products: int = 1) -> float:
    """Return the operations that a scenario takes, or raise ValueError if it exceeds the limits."""
    resources = estimate(scenario, ring, rule.n, rule.s, extra_products)
    if not limits.allows(*resources):
        limits.require(*_describe_refusal(scenario, ring.L, rule.n), *resources)
    return resources.operations


def _describe_refusal(scenario: str, L: float, n: int) -> tuple[str, str]:
    """Return the name of the work, and advice on a cheaper way."""
    sizes = f"with L = {format_count(L)} and n = {n}"
    match scenario:
        case "A0":
            return (
                f"The naive rule on n^L = {n}^{L:.6g} points",
                'Use method="auto": the recursive methods give the same sum at a fraction of the '
                "cost.",
            )
        case "A1":
            return (
                f"A matrix chain {sizes}",
                f'If the factors are equal, use method="power". {USE_FEWER_POINTS}',
            )
        case "A2" | "A4":
            return f"A matrix power {sizes}", USE_FEWER_POINTS
        case "A3":
            return f"Diagonalising {sizes}", 'Use method="power", or fewer points.'
    return f"The FFT {sizes}", "Use fewer points, and the very same factor wherever two are equal."
