"""Stages one and two of 2D U(1): rings of plaquettes, nested inside a ring of rows.

Row i integrates out its own a-links, which leaves

    g_i(y) = integral of prod_j f_ij(x_j - x_(j+1) + y_j) dx,

and the g_i are the factors of the outer ring. The stages differ in where g_i is evaluated.
"""

import itertools
import sys
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from .. import limits
from ..integration import rules, table
from ..integration.factors import Factor, evaluate, periodic
from ..integration.numerics import (
    BLOCK_SIZE,
    Array,
    CirculantProduct,
    CirculantRow,
    ScaledSum,
    concatenate_sums,
    elementwise_product,
)
from ..integration.ring import Ring

CURE = "Stage three can fall back on matrix products, which suffer less."

Inner = Callable[[Ring, Factor | None], ScaledSum]  # from a row to g at each outer point


def stage_one(
    rows: Sequence[Ring], observable: Factor | None, n: int, outer: rules.Rule, work: float
) -> ScaledSum:
    """g at the N points of an L-dimensional lattice rule. Each needs L FFTs: scenario A5."""
    N, share = outer.n, work / len(rows)

    def inner(row: Ring, observable: Factor | None) -> ScaledSum:
        parts = []
        for y in _blocks(np.rint(outer.points * N), n, share):
            first = _shifted(row.first, y[:, 0], N, n, observable)
            # With a single block, the long loop is the one over the plaquettes.
            sites = limits.progress(range(1, row.L), row.L - 1, "Plaquettes", share * (len(y) == N))
            rest = (CirculantProduct(_shifted(row.link(j)[0], y[:, j], N, n)) for j in sites)
            if row.L > 1:
                parts.append(table.a5(itertools.chain([first], rest)))
            else:
                parts.append(table.a7(first, first.without_observable(), 1))
        return concatenate_sums(parts)

    return _outer(rows, observable, inner, n, work)


def stage_two(rows: Sequence[Ring], observable: Factor | None, n: int, work: float) -> ScaledSum:
    """g at the n points (y, 0, ..., 0). Only the first factor moves with y: scenario A7."""

    def inner(row: Ring, observable: Factor | None) -> ScaledSum:
        runs = [*row.runs(1, row.L)] or [((row.first,), 0)]
        rest = elementwise_product(
            _shifted(f, np.zeros(1), n, n).eigenvalues() ** m for (f,), m in runs
        )
        blocks = _blocks(np.arange(n), n, work / len(rows))
        firsts = (_shifted(row.first, y, n, n, observable) for y in blocks)
        return concatenate_sums([(first.eigenvalues() * rest).sum() for first in firsts])

    return _outer(rows, observable, inner, n, work)


def _outer(
    rows: Sequence[Ring], observable: Factor | None, inner: Inner, n: int, work: float
) -> ScaledSum:
    """The ring of the g_i. A single row stands for L equal ones."""
    functions = {id(f): f for row in rows for f in row.factors}.values()
    t = rules.rectangle(n).points
    real = all([np.isrealobj(periodic([f], t)) for f in functions])  # which checks every period

    def finished(total: ScaledSum) -> ScaledSum:
        values = total.values.real if real else total.values + 0j
        return ScaledSum(values, total.round_off, total.exponent, advice=CURE)

    first = _column(finished(inner(rows[0], observable)))
    if len(rows) == 1:
        return finished(table.a7(first, first.without_observable(), rows[0].L))
    others = limits.progress(rows[1:], len(rows) - 1, "Rows", work)
    rest = (CirculantProduct(_column(finished(inner(row, None)))) for row in others)
    return finished(table.a5(itertools.chain([first], rest)))


def _shifted(f: Factor, y: Array, N: int, n: int, observable: Factor | None = None) -> CirculantRow:
    """f(y/N - t), with one line for each y: the factor as a function of t = x_(j+1) - x_j."""
    # In whole numbers, so that a step in f falls on the same side of a point in every stage.
    turn = n * N
    ahead = (y[:, None] * n - np.arange(n) * N) % turn
    angles = np.where(ahead > turn / 2, ahead - turn, ahead) / turn
    column = CirculantRow.scaled(evaluate(f, (angles,), angles.shape)[None], 1 / n)
    return column.with_observable(observable(angles)) if observable else column


def _blocks(y: Array, n: int, work: float) -> Iterable[Array]:
    """The outer points, a few at a time, so that the memory does not grow as N n."""
    size = max(1, BLOCK_SIZE // n)
    blocks = [y[start : start + size] for start in range(0, len(y), size)]
    return limits.progress(blocks, len(blocks), "Inner integrals", work * (len(blocks) > 1))


def _column(g: ScaledSum) -> CirculantRow:
    """The inner integrals as the column of the outer ring, on the scale of the largest."""
    top = g.exponent.max()
    share = np.exp2(g.exponent - max(top, -sys.float_info.max)) / len(g.exponent)
    return CirculantRow(
        g.values * share, np.linalg.norm(g.round_off * share, axis=1, keepdims=True), top
    )
