"""What a scenario will really take, in nanoseconds and bytes: more than its count in `costs`."""

import math
from typing import TYPE_CHECKING

from ... import limits
from ...formatting import format_count
from .. import costs
from .products import INFINITE_POWER

if TYPE_CHECKING:
    from ..ring.links import Ring
    from ..rules import Rule

BY_FFT = ("A5", "A6", "A7")
PER_CALL = 5000  # one more factor in a batch
PER_WIDE = 800  # a product of wide matrices, run twice, in units of a plain one
PER_EIG = 400  # diagonalising, in the same units; set high, since it cannot be interrupted

FEWER = "Use fewer points, or the FFT: it needs Difference factors and rules.rectangle or cbc."
REFUSALS = {
    "A0": (
        "The naive rule",
        'Use method="auto": the recursive methods give the same sum at a fraction of the cost.',
    ),
    "A1": ("A matrix chain", f'If the factors are equal, use method="power". {FEWER}'),
    "A2": ("A matrix power", FEWER),
    "A3": ("Diagonalising", 'Use method="power", or fewer points.'),
    "A5": ("The FFT", "Use fewer points, and the very same factor wherever two are equal."),
}


def of(
    scenario: str, ring: "Ring", points: int, s: int, uses: int = 1, wide: bool = False
) -> tuple[float, float]:
    """Operations and memory. Each further use is one more product, and one more matrix kept."""
    n = float(points)
    loads, products = ring.steps() if scenario in ("A1", "A5") else (1, _squarings(ring.L))
    if scenario in BY_FFT:
        each = PER_CALL + n * (limits.PER_VALUE * s + 2 * math.log2(n))
        return (loads + uses) * each, (100 + 80 * uses) * n
    filling = limits.PER_VALUE * n * n * s
    if scenario == "A0":
        L = min(ring.L, 1e300)
        return L * (costs.count("A0", L, points) + limits.PER_STEP) + filling, 16 * (L + 6) * n * n
    products = PER_EIG if scenario == "A3" else products
    each = 5 * n * n + limits.PER_MATMUL * n * n * n * (PER_WIDE if wide else 1)
    kept = 6 + uses + math.log2(loads)  # complex matrices
    return loads * (PER_CALL + filling) + (products + uses) * each, 16 * kept * n * n


def require(scenario: str, ring: "Ring", rule: "Rule", uses: int = 1) -> float:
    """Return the operations, or raise ValueError if the scenario is beyond the limits."""
    if not limits.allows(*(price := of(scenario, ring, rule.n, rule.s, uses))):
        name, advice = REFUSALS.get(scenario, REFUSALS["A5" if scenario in BY_FFT else "A2"])
        sizes = f"with L = {format_count(ring.L)} and n = {rule.n}"
        sizes = f"on n^L = {rule.n}^{ring.L:.6g} points" if scenario == "A0" else sizes
        limits.require(f"{name} {sizes}", advice, *price)
    return price[0]


def to_raise(operations: float, memory: float) -> str:
    """The advice where only the limits stand in the way of a better result."""
    wanted = f"operations={2 * max(operations, 5e10):.0e}, memory={2 * max(memory, 1e9):.0e}"
    return f"A slower method mends this. To allow it, call recint_teach.set_limits({wanted})."


def _squarings(L: float) -> float:
    return 1.5 * math.log2(INFINITE_POWER if math.inf == L else L)
