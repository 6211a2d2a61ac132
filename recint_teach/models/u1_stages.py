"""Stages one and two of 2D U(1): rings of plaquettes, nested inside a ring of rows.

Row i integrates out its own a-links, which leaves

    g_i(y) = integral of prod_j f_ij(x_j - x_(j+1) + y_j) dx,

and the g_i are the factors of the outer ring. The stages differ in where g_i is evaluated.
"""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from .. import limits
from ..integration import circulant, rules, spectra
from ..integration.factors import BLOCK, Array, Factor, Ring, evaluate
from ..integration.results import Scaled

Inner = Callable[[Ring, Factor | None], Scaled]  # from a row to g at each outer point


def stage_one(
    rows: Sequence[Ring], observable: Factor | None, n: int, outer: rules.Rule, operations: float
) -> Scaled:
    """g at the N points of an L-dimensional lattice rule. Each needs L FFTs: scenario A5."""
    t = rules.rectangle(n).points

    def inner(row: Ring, observable: Factor | None) -> Scaled:
        parts = []
        for y in _blocks(outer.points, n, operations / len(rows)):
            first = _shifted(row.first, y[:, 0], t, observable)
            sites = range(1, row.L)
            if outer.n * n <= BLOCK:  # a single block, so the long loop is this one
                sites = limits.progress(sites, row.L - 1, "Plaquettes", operations / len(rows))  # type: ignore[assignment]
            rest = (_shifted(row.factor(j), y[:, j], t) for j in sites)
            parts.append(circulant.unequal_columns(first, rest, 1 / n))
        return _joined(parts)

    return _outer(rows, observable, inner, operations)


def stage_two(rows: Sequence[Ring], observable: Factor | None, n: int, operations: float) -> Scaled:
    """g at the n points (y, 0, ..., 0). Only the first factor moves with y: scenario A7."""
    t = rules.rectangle(n).points

    def inner(row: Ring, observable: Factor | None) -> Scaled:
        columns = [_shifted(f, np.zeros(1), t) for f in row.rest]
        still = (circulant.eigenvalues(column, 1 / n) for column in columns)
        rest = spectra.power(next(still), row.L - 1) if row.rest_equal else spectra.product(still)
        parts, real = [], all(map(spectra.is_real, columns))
        for y in _blocks(t, n, operations / len(rows)):
            first = _shifted(row.first, y, t, observable)
            part = spectra.multiply(circulant.eigenvalues(first, 1 / n), rest._replace(log_scale=0))
            part = spectra.total(part)
            parts.append(spectra.real_part(part) if real and spectra.is_real(first) else part)
        g = _joined(parts)
        return g._replace(log_scale=g.log_scale + rest.log_scale)

    return _outer(rows, observable, inner, operations)


def _outer(
    rows: Sequence[Ring], observable: Factor | None, inner: Inner, operations: float
) -> Scaled:
    """The ring of the g_i. A single row stands for L equal ones."""
    first = inner(rows[0], observable)
    weight = 1 / len(first.values)
    if len(rows) == 1:
        return circulant.equal_columns(first, None, rows[0].L, weight)
    others = limits.progress(rows[1:], len(rows) - 1, "Rows", operations)
    return circulant.unequal_columns(first, (inner(row, None) for row in others), weight)


def _shifted(f: Factor, y: Array, t: Array, observable: Factor | None = None) -> Scaled:
    """f(y - t), with one line for each y: the factor as a function of t = x_(j+1) - x_j."""
    angles = (y[:, None] - t) % 1
    values = spectra.normalised(Scaled(evaluate(f, (angles,), angles.shape)))
    return values._replace(observed=values.values * observable(angles)) if observable else values


def _blocks(y: Array, n: int, operations: float) -> Iterator[Array]:
    """The outer points, a few at a time, so that the memory does not grow as N n."""
    size = max(1, BLOCK // n)
    starts = range(0, len(y), size)
    shown = operations if len(starts) > 1 else 0
    for start in limits.progress(starts, len(starts), "Inner integrals", shown):
        yield y[start : start + size]


def _joined(parts: list[Scaled]) -> Scaled:
    """The blocks as one column, on the scale of the largest."""
    top = max(part.log_scale for part in parts)
    shares = [math.exp(part.log_scale - top) if top > -math.inf else 0.0 for part in parts]

    def join(field: str) -> Array:
        pairs = zip(parts, shares, strict=True)
        return np.concatenate([getattr(part, field) * share for part, share in pairs])

    observed = None if parts[0].observed is None else join("observed")
    return Scaled(join("values"), join("noise"), top, observed)
