"""Pick the row of Table 1 that a ring calls for, and hand it its matrices."""

import itertools
import math

import numpy as np

from ... import limits
from .. import table
from ..factors import Difference, Factor
from ..numerics.floats import BLOCK_SIZE, TINY
from ..numerics.matrices import ScaledMatrix
from ..numerics.sums import ScaledSum
from ..rules import Rule
from .links import Ring
from .solver import Outcome, reliably
from .transfer import Transfer

METHODS = ("auto", "naive", "chain", "power", "eig", "fft")
LARGEST_EIG = 1500  # "auto" diagonalises no more rows, since that cannot be interrupted


def solve(ring: Ring, rule: Rule, observable: Factor | None, method: str) -> Outcome:
    """The product rule by the given method."""
    unchanged, L = ring.all_equal and observable is None, ring.L
    obstacle = not_circulant(ring, rule, observable)
    if method == "fft" and obstacle:
        raise ValueError(f'method="fft" does not apply: {obstacle} Or use method="auto".')
    if method in ("power", "eig") and not ring.rest_equal:
        raise ValueError(
            f'method="{method}" does not apply: it needs all factors after the first to be equal, '
            'and f lists different ones. Pass a single factor, or use method="chain".'
        )

    def row(transfer: Transfer) -> ScaledSum:
        A_0, A = transfer.first(ring.link(0), observable)
        if transfer.scenario == "A3" and method == "auto" and not A.is_hermitian():
            transfer.scenario = "A2"
        match transfer.scenario:
            case "A0":
                rest = (transfer([ring.link(i)]) for i in range(1, L))
                return _naive([A_0, *rest], transfer.work)
            case "A1":
                return table.a1(A_0, transfer.runs(ring, 1, L))
            case "A2":
                return table.a2(A, L)
            case "A3" if unchanged:
                return table.a3(A, L)
            case "A3":
                return table.a3(A if ring.all_equal else transfer([ring.link(1)]), L, A_0)
            case "A4":
                return table.a4(A_0, A if ring.all_equal else transfer([ring.link(1)]), L)
            case "A5":
                return table.a5(A_0, transfer.runs(ring, 1, L))
            case "A6":
                return table.a6(A, L)
        return table.a7(A_0, None if ring.all_equal else transfer([ring.link(1)]), L)

    by_fft, by_products = (
        ("A6", "A2") if unchanged else ("A7", "A4") if ring.rest_equal else ("A5", "A1")
    )
    if method == "auto":
        by_matrix = "A3" if unchanged and rule.n <= LARGEST_EIG else by_products
        return reliably(row, ring, rule, by_matrix if obstacle else by_fft, safer=by_products)
    if method == "chain":
        ring.short = math.inf
    named = {"naive": "A0", "chain": "A1", "power": by_products, "eig": "A3", "fft": by_fft}
    return reliably(row, ring, rule, named[method])


def not_circulant(ring: Ring, rule: Rule, observable: Factor | None = None) -> str:
    """The condition for a circulant matrix that fails, if any. Periods are checked later."""
    if not (ring.differences and isinstance(observable, Difference | None)):
        which = "the observable" if ring.differences else "each factor"
        return f"{which} must depend on v - u alone. If it does, write Difference(kappa)."
    if not rule.is_circulant:
        return (
            "the rule must have equally spaced points on the circle, and equal weights. "
            "Use rules.rectangle, or rules.lattice in more dimensions."
        )
    return ""


def _naive(A: list[ScaledMatrix], work: float) -> ScaledSum:
    """A0 on the bare values. Python loops over the first sites, and NumPy over the last few."""
    n, L = len(A[0].values.T), len(A)
    inner = min(L, max(1, int(math.log(4 * BLOCK_SIZE, max(n, 2)))))
    block, sums = np.indices((n,) * inner, sparse=True), []
    for A_0 in A[0].values:
        outer = itertools.product(range(n), repeat=L - inner)
        visits = limits.progress(outer, n ** (L - inner), "Visiting points", work)
        sums.append(table.a0([A_0, *(B.values[0] for B in A[1:])], (k + block for k in visits)))
    faintest = math.prod(np.abs(B.values[B.values != 0]).min(initial=1) for B in A)
    lost = float(n) ** L * (sum(B.lost for B in A) + TINY * (faintest < TINY))
    return ScaledMatrix.scaled(
        np.reshape(sums, (-1, 1, 1)), sum(B.exponent for B in A), lost
    ).as_total()
