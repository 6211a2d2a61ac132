"""Independent paths, drawn exactly: first one site, and then each midpoint given its two ends."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from ... import limits
from ...arguments import check_integer
from ..factors import Factor
from ..numerics.floats import BLOCK_SIZE, Array
from ..numerics.sums import ScaledSum, warn_if_digits_lost
from ..rules import Rule
from .integrals import checked_ring
from .scenarios import not_circulant
from .solver import reliably
from .transfer import Transfer

Stretch = tuple[int, int]  # where a stretch of links starts, and how many there are


def sample(
    f: Factor | Sequence[Factor], L: int, rule: Rule, size: int = 1, seed: Any = None
) -> Array:
    """`size` paths (x_0, ..., x_(L-1)), each with the probability that is its term's share of Q.

    The shape is (size, L), or (size, L, s). The cost is n for each site drawn, beside that of Q.

    >>> from recint_teach import rules
    >>> sample(lambda u, v: v == (u + 1) % 3, 6, rules.states(3), seed=0)
    array([[1, 2, 0, 1, 2, 0]])
    """
    L, size = check_integer("L", L), check_integer("size", size)
    ring, rng = checked_ring(f, L, rule), np.random.default_rng(seed)
    work = 10.0 * size * L * rule.n
    what, memory = f"Drawing {size:.6g} paths of {L:.6g} sites", 40.0 * size * L * rule.s
    limits.require(what, "Draw fewer paths, or shorter ones.", work, memory)
    known: dict[tuple[Transfer, Stretch], Any] = {}

    def halves(start: int, length: int) -> list[Stretch]:
        parts = (start, length // 2), (start + length // 2, length - length // 2)
        return [(ring.earliest(*part), part[1]) for part in parts]

    def product(transfer: Transfer, stretch: Stretch) -> Any:
        if (transfer, stretch) not in known:
            if stretch[1] == 1:
                A = transfer.product(ring, stretch[0], stretch[0] + 1)
            else:
                left, right = (product(transfer, half) for half in halves(*stretch))
                A = (left @ right) ** 1
            known[transfer, stretch] = A
        return known[transfer, stretch]

    def compute(transfer: Transfer) -> ScaledSum:
        whole_ring = product(transfer, (0, L))
        if transfer.signed:
            raise ValueError(
                "sample needs probabilities, and here a factor or a weight of the rule is negative "
                "or complex. Use expectation or correlation, which take any factor."
            )
        return whole_ring.trace()

    scenario = "A1" if not_circulant(ring, rule) else "A5"
    uses = 2 * min(L, len(ring.edges) * L.bit_length())
    total, transfer = reliably(compute, ring, rule, scenario, "A1", uses)
    if total.values.item() == 0:
        raise ValueError(f"There is no path to draw: all have weight zero.\n{total.advice}".strip())
    warn_if_digits_lost(total.loss(), total.advice)

    def draw(weights: Array) -> Array:
        running = weights.cumsum(axis=1)
        return (running < (1 - rng.random((len(running), 1))) * running[:, -1:]).sum(axis=1)

    k = np.empty((L + 1, size), dtype=int)  # the last row repeats the first, which closes the ring
    diagonal = product(transfer, (0, L)).diagonal()
    k[0] = k[L] = rng.choice(rule.n, size, p=diagonal / diagonal.sum())
    batch, starts = max(1, 4 * BLOCK_SIZE // rule.n), {(0, L): [np.zeros(1, dtype=int)]}
    for _ in limits.progress(range(L.bit_length()), L.bit_length(), "Drawing", work):
        level, starts = starts, defaultdict(list)
        for stretch in (each for each in level if each[1] > 1):
            at, (left, right) = np.concatenate(level[stretch]), halves(*stretch)
            p, q = k[at].ravel(), k[at + stretch[1]].ravel()
            A, B = product(transfer, left), product(transfer, right)
            drawn = [
                draw(A.between(B, p[i : i + batch], q[i : i + batch]))
                for i in range(0, len(p), batch)
            ]
            k[at + left[1]] = np.concatenate(drawn).reshape(-1, size)
            starts[left].append(at)
            starts[right].append(at + left[1])
    return transfer.points()[k[:L].T]
