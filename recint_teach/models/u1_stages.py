"""Stages one and two of 2D U(1): rings of plaquettes, nested inside a ring of rows.

Integrating over the a-links of row i leaves the *inner integral*

    g_i(y) = integral of prod_j f_ij(x_j - x_(j+1) + y_j) dx,

and the g_i are the factors of the *outer ring*. The stages differ in where they evaluate g_i.

Both stages take a list of rows, in which a single row stands for L equal ones. An observable
belongs to the first plaquette of the first row. `work` decides whether progress is shown.
"""

import itertools
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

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

ADVICE = "Use stage three, which can fall back on matrix products that lose fewer digits."


@dataclass(frozen=True)
class Row:
    """The functions on a row of L plaquettes: the first, and then runs of (function, count)."""

    first: Factor
    runs: list[tuple[Factor, int]]
    L: int


def uniform_row(f: Factor, L: int) -> Row:
    """The row with the same function on all L plaquettes."""
    return Row(f, [(f, L - 1)], L)


def listed_row(functions: Sequence[Factor]) -> Row:
    """The row with the given function on each plaquette."""
    groups = [list(group) for _, group in itertools.groupby(functions[1:], key=id)]
    runs = [(group[0], len(group)) for group in groups]
    if not runs:  # a row of one plaquette has an empty run, as in `uniform_row`
        runs = [(functions[0], 0)]
    return Row(functions[0], runs, len(functions))


def stage_one(
    rows: Sequence[Row], observable: Factor | None, n: int, outer_rule: rules.Rule, work: float
) -> ScaledSum:
    """Evaluate each g_i at the N points of an L-dimensional lattice rule."""
    is_real = _check_functions(rows, n)
    inner_integrals = (
        _inner_at_lattice_points(row, row_observable, n, outer_rule, work / len(rows))
        for row, row_observable in _each_row(rows, observable, work)
    )
    return _outer_ring(inner_integrals, rows, is_real)


def stage_two(rows: Sequence[Row], observable: Factor | None, n: int, work: float) -> ScaledSum:
    """Evaluate each g_i at the n points (y, 0, ..., 0) of a rectangle rule."""
    is_real = _check_functions(rows, n)
    inner_integrals = (
        _inner_along_first_axis(row, row_observable, n, work / len(rows))
        for row, row_observable in _each_row(rows, observable, work)
    )
    return _outer_ring(inner_integrals, rows, is_real)


def _inner_at_lattice_points(
    row: Row, observable: Factor | None, n: int, outer_rule: rules.Rule, work: float
) -> ScaledSum:
    """Every factor depends on the point, so each point takes L FFTs (scenario A5)."""
    N = outer_rule.n
    others = [f for f, count in row.runs for _ in range(count)]
    parts = []
    for y in _blocks(np.rint(outer_rule.points * N), n, work):
        first = _shifted_factor(row.first, y[:, 0], N, n, observable)
        if row.L == 1:
            parts.append(table.a7(first, first.without_observable(), 1))
            continue
        # If there is only one block of points, the long loop is this one over the plaquettes.
        loop_work = work if len(y) == N else 0
        plaquettes = limits.progress(enumerate(others, 1), len(others), "Plaquettes", loop_work)
        rest = (CirculantProduct(_shifted_factor(f, y[:, j], N, n)) for j, f in plaquettes)
        parts.append(table.a5(itertools.chain([first], rest)))
    return concatenate_sums(parts)


def _inner_along_first_axis(row: Row, observable: Factor | None, n: int, work: float) -> ScaledSum:
    """Only the first factor depends on the point, so each point takes one FFT (scenario A7)."""
    no_shift = np.zeros(1)
    powers = (_shifted_factor(f, no_shift, n, n).eigenvalues() ** count for f, count in row.runs)
    rest = elementwise_product(powers)
    parts = []
    for y in _blocks(np.arange(n, dtype=float), n, work):
        first = _shifted_factor(row.first, y, n, n, observable)
        parts.append((first.eigenvalues() * rest).sum())
    return concatenate_sums(parts)


def _outer_ring(
    inner_integrals: Iterator[ScaledSum], rows: Sequence[Row], is_real: bool
) -> ScaledSum:
    """Integrate the ring whose factors are the inner integrals."""
    factors = (_as_factor(_with_type(g, is_real)) for g in inner_integrals)
    first = next(factors)
    if len(rows) == 1:
        total = table.a7(first, first.without_observable(), rows[0].L)
    else:
        rest = (CirculantProduct(factor) for factor in factors)
        total = table.a5(itertools.chain([first], rest))
    return _with_type(total, is_real)


def _shifted_factor(
    f: Factor, y: Array, N: int, n: int, observable: Factor | None = None
) -> CirculantRow:
    """f(y / N - t) at the n values of t = x_(j+1) - x_j, for each integer y."""
    # The numerators are exact, so a jump in f falls on the same side of a point in every stage.
    # They are floats because NumPy's default integer may have only 32 bits.
    denominator = float(n * N)
    numerators = (y[:, None] * n - np.arange(n, dtype=float) * N) % denominator
    numerators[numerators > denominator / 2] -= denominator
    angles = numerators / denominator
    values = evaluate(f, (angles,), angles.shape)
    factor = CirculantRow.scaled(values[None], 1 / n)
    if observable is None:
        return factor
    return factor.with_observable(observable(angles))


def _as_factor(g: ScaledSum) -> CirculantRow:
    """Multiply the values of g by the outer rule's weight, and give them a common exponent."""
    exponent = g.exponent.max()  # it is -inf if g vanishes everywhere
    weights = np.exp2(g.exponent - max(exponent, -sys.float_info.max)) / len(g.exponent)
    rounding_error = np.linalg.norm(g.rounding_error * weights, axis=1, keepdims=True)
    return CirculantRow(g.values * weights, rounding_error, exponent)


def _with_type(total: ScaledSum, is_real: bool) -> ScaledSum:
    """Make a sum real or complex, as the user's functions are, whatever the FFT returned."""
    values = total.values.real if is_real else total.values + 0j
    return ScaledSum(values, total.rounding_error, total.exponent, advice=ADVICE)


def _check_functions(rows: Sequence[Row], n: int) -> bool:
    """Check that every function has period 1, and return whether all of them are real."""
    distinct = {id(row.first): row.first for row in rows}
    distinct |= {id(f): f for row in rows for f, _ in row.runs}
    points = rules.rectangle(n).points
    are_real = [np.isrealobj(periodic([f], points)) for f in distinct.values()]
    return all(are_real)


def _each_row(
    rows: Sequence[Row], observable: Factor | None, work: float
) -> Iterator[tuple[Row, Factor | None]]:
    """Yield each row with its observable, which only the first row has."""
    yield rows[0], observable
    for row in limits.progress(rows[1:], len(rows) - 1, "Rows", work):
        yield row, None


def _blocks(points: Array, n: int, work: float) -> Iterable[Array]:
    """The outer points, a few at a time, so that the memory does not grow as N n."""
    size = max(1, BLOCK_SIZE // n)
    blocks = [points[start : start + size] for start in range(0, len(points), size)]
    if len(blocks) == 1:
        return blocks
    return limits.progress(blocks, len(blocks), "Inner integrals", work)
