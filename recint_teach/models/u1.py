"""Compact U(1) gauge theory on an L x L torus: 2 L^2 link angles, a factor for each plaquette."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import integration, limits
from ..arguments import (
    check_choice,
    check_integer,
    check_integer_or_infinity,
    check_sequence,
    for_each,
)
from ..integration import Difference, Result, costs, rules
from ..integration.factors import Factor
from ..integration.numerics import ScaledSum
from ..integration.ring import Ring
from ..precision_warnings import warn
from . import cosine, rotor, u1_stages
from .improved import improved_plaquette as improved_plaquette

Vector = Sequence[int] | np.ndarray
Table = Sequence[Sequence[Factor]]


def plaquette(
    L: float,
    beta: Any,
    n: int | None = None,
    stage: int = 3,
    N: int | None = None,
    z: Vector | None = None,
) -> Any:
    """The mean cosine of a plaquette angle, under the weight prod exp(beta cos).

    `n=None` takes enough points for full double precision. See `integrate` for the stages. L may be
    math.inf, and an array of beta gives an array.

    >>> [round(plaquette(4, beta=4, stage=stage), 12) for stage in (1, 2, 3)]
    [0.870697751885, 0.870697751885, 0.870697751885]
    """
    L, stage = _side(L, endless=True), _stage(stage, N, z)
    if stage == 3:
        return rotor.mean_cos(L * L, beta, n)
    if math.inf == L:
        raise ValueError(f"Stage {stage} needs a finite L. Use stage=3 for the endless lattice.")

    def mean(beta: float) -> float:
        rows = [Ring(cosine.weight(beta), L)]
        total = _nested(rows, cosine.cos, cosine.points(beta, n), stage, N, z)
        advice = "Use stage three at so small a beta."
        return cosine.checked_mean(total.mean().item(), beta, advice)

    return for_each("beta", beta, mean)


def integrate(
    f: Factor | Table,
    L: int,
    n: int,
    stage: int = 3,
    N: int | None = None,
    z: Vector | None = None,
) -> Result:
    """The integral over all links of prod_ij f_ij(a_ij + b_(i+1)j - a_i(j+1) - b_ij).

    `f` is one function, or an L x L table f[i][j], of the plaquette angle in turns (period 1).

    Stage 1 nests the n-point rectangle rule inside an N-point lattice rule with generating vector
    z; by default N = n, and z is one whose sum shares no factor with N. Stage 2 nests the
    rectangle rule inside itself. Stage 3 is one ring of L^2 factors. `cost` gives their counts.

    >>> integrate(lambda x: np.exp(np.cos(2 * np.pi * x)), 4, n=32, stage=2)
    Q = 43.5815853725  (stage 2, 5,440 operations)
    """
    L, n, stage = _side(L), check_integer("n", n), _stage(stage, N, z)
    table = None if callable(f) else _table(f, L)
    if stage == 3:
        result = _one_ring(f, table, L, n)
        return dataclasses.replace(result, scenario=f"stage 3, {result.scenario}")
    rows = [Ring(f, L)] if table is None else [Ring(row, L) for row in table]
    count = cost(L, n, stage, N, equal=table is None)
    return _nested(rows, None, n, stage, N, z).result(f"stage {stage}", count, L * L)


def wilson_loop(L: float, beta: Any, width: int, height: int) -> Any:
    """The mean cosine of the angle round a width x height rectangle.

    That angle is the sum of the plaquette angles inside, and stage three makes them the links of a
    rotor. So the loop is the rotor's correlator at a distance equal to the area.

    >>> round(wilson_loop(4, beta=4, width=2, height=3), 12)
    0.549240741426
    """
    L, width, height = (
        _side(L, endless=True),
        check_integer("width", width, 0),
        check_integer("height", height, 0),
    )
    if max(width, height) > L:
        raise ValueError(f"width and height must be at most L = {L}; got {width} and {height}.")
    return rotor.correlator(L * L, beta, width * height)


def charge_squared(L: int, beta: Any) -> Any:
    """<Q^2>, where 2 pi Q is the sum of the plaquette angles, each taken in (-pi, pi].

    >>> round(charge_squared(8, beta=4), 10)
    0.4820159295
    """
    return rotor.charge_squared(_side(L) ** 2, beta)


def cost(L: int, n: int, stage: int = 3, N: int | None = None, equal: bool = True) -> float:
    """The operation count of a stage; `equal=False` is for a different function on each plaquette.

    Stage 1 takes L FFTs at each of N points, and one over those points: N L n log n + N log N.
    Stage 2 takes n + 2 FFTs of length n, and stage 3 takes one.

    >>> [cost(8, 32, stage) for stage in (1, 2, 3)]
    [41120.0, 5440.0, 160.0]
    """
    L, n, stage = _side(L), check_integer("n", n), check_choice("stage", stage, (1, 2, 3))
    N = n if N is None else check_integer("N", N)
    transform, rows = costs.count("A6", 1, n), 1.0 if equal else float(L)
    if stage == 1:
        return rows * (transform * N * L + costs.count("A6", 1, N))
    if stage == 2:
        return rows * transform * (n + 1 + (1 if equal else L - 1))
    return rows * rows * transform


def _side(L: Any, endless: bool = False) -> Any:
    L = check_integer_or_infinity("L", L) if endless else check_integer("L", L)
    if 1e150 < L < math.inf:
        raise ValueError(f"L must be at most 1e150, so that a float can hold L^2; got {L:.3g}.")
    return L


def _stage(stage: Any, N: Any, z: Any) -> int:
    stage = check_choice("stage", stage, (1, 2, 3))
    if stage != 1 and (N is not None or z is not None):
        raise ValueError(
            f"N and z describe the lattice rule of stage 1, and stage {stage} has none. "
            "Pass stage=1, or leave them out."
        )
    return stage


def _table(f: Any, L: int) -> list[list[Factor]]:
    wanted = f"a function of the plaquette angle, or a table of L = {L} rows of {L} functions"
    if len(f := check_sequence("f", f, wanted)) != L:
        raise ValueError(f"f must be {wanted}; got {len(f)} rows.")
    limits.require(
        f"A table of {L} x {L} functions", "Pass one function.", 4.0 * limits.PER_STEP * L * L
    )
    for i, row in enumerate(f):
        if len(check_sequence(f"f[{i}]", row, f"a list of L = {L} functions")) != L:
            raise ValueError(f"f must be {wanted}; got {len(row)} in row {i}.")
        if not all(map(callable, row)):
            raise TypeError(f"f must be {wanted}; got something else in row {i}.")
    return [list(row) for row in f]


def _one_ring(f: Any, table: Table | None, L: int, n: int) -> Result:
    """Stage three: the theorem puts f_ij at place i + j L of a ring."""
    if table is None:
        return integration.integrate(Difference(f), L * L, rules.rectangle(n))
    factor = {id(g): Difference(g) for row in table for g in row}
    ring = [factor[id(table[i][j])] for j in range(L) for i in range(L)]
    return integration.integrate(ring, L * L, rules.rectangle(n))


def _nested(
    rows: list[Ring], observable: Factor | None, n: int, stage: int, N: Any, z: Any
) -> ScaledSum:
    """Stage one or two."""
    L, N = rows[0].L, n if N is None else check_integer("N", N)
    count = cost(L, n, stage, N, equal=len(rows) == 1)
    operations = 15 * count + (stage == 1) * 3.0 * limits.PER_STEP * L * len(rows)
    limits.require(
        f"Stage {stage} with L = {L:,.15g}{(stage == 1) * f', N = {N:.6g}'} and n = {n:.6g}",
        "Use stage=3, whose cost is n log n at any L.",
        operations,
        memory=100.0 * (N + n * len(rows)),
    )
    with np.errstate(all="ignore"):
        if stage == 2:
            return u1_stages.stage_two(rows, observable, n, operations)
        return u1_stages.stage_one(rows, observable, n, _outer_rule(L, N, z), operations)


def _outer_rule(L: int, N: int, z: Any) -> rules.Rule:
    """By Lemma 1 the rule acts as a rectangle rule of N / gcd(sum(z), N) points."""
    if z is None:
        last = next(m for m in range(L, L + N) if math.gcd(L * (L - 1) // 2 + m, N) == 1)
        return rules.lattice(N, [*range(1, L), last])
    if len(check_sequence("z", z, f"a list, tuple or array of L = {L} whole numbers")) != L:
        raise ValueError(f"z must have L = {L} entries, one for each link of a row; got {len(z)}.")
    rule = rules.lattice(N, z)
    shared = math.gcd(sum(rule.z or ()), N)
    if shared > 1:
        warn(
            f"The sum of z shares the factor {shared} with N = {N}, so the outer rule is only as "
            f"good as one with N = {N // shared}.\nChoose z with gcd(sum(z), N) = 1."
        )
    return rule
