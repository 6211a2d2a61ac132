"""Compact U(1) gauge theory on an L x L torus: 2 L^2 link angles, a factor for each plaquette."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import integration, limits
from ..arguments import (
    check_choice,
    check_integer,
    check_integer_or_infinity,
    check_real,
    check_sequence,
    for_each,
)
from ..integration import Difference, Result, costs, rules
from ..integration.factors import Factor
from ..integration.numerics import Array, ScaledSum
from ..precision_warnings import warn
from . import cosine, rotor, u1_stages
from .improved import improved_plaquette

__all__ = ["charge_squared", "cost", "improved_plaquette", "integrate", "plaquette", "wilson_loop"]

Vector = Sequence[int] | np.ndarray
Table = Sequence[Sequence[Factor]]

STAGES = (1, 2, 3)
LONGEST_SIDE = 1e150  # so that a float can hold the number of plaquettes
WORK_PER_OPERATION = 15  # converts the operation count of `cost` to the units of `limits`


def plaquette(
    L: float | Sequence[float],
    beta: ArrayLike,
    n: int | None = None,
    stage: int = 3,
    N: int | None = None,
    z: Vector | None = None,
    theta: float = 0.0,
) -> float | Array:
    """Compute the mean cosine of a plaquette angle, under the weight prod exp(beta cos).

    Parameters
    ----------
    L : int or pair of int
        The side of the torus. At stage three it may be ``math.inf``, or a pair of sides.
    beta : float or array_like
        The coupling.
    n : int, optional
        The number of points for each angle. The default gives full double precision.
    stage, N, z
        As for `integrate`.
    theta : float, optional
        Multiplies the weight by exp(i theta Q), where Q is the topological charge. It needs
        stage three, whose cost it raises from n log n to n^2.

    Returns
    -------
    float or ndarray
        The mean plaquette, with the shape of `beta`.

    Examples
    --------
    >>> [round(plaquette(4, beta=4, stage=stage), 12) for stage in (1, 2, 3)]
    [0.870697751885, 0.870697751885, 0.870697751885]
    >>> round(plaquette((2, 8), beta=2, theta=1), 10)
    0.7073628965
    """
    stage = _check_stage(stage, N, z)
    theta = check_real("theta", theta)
    if stage == 3:
        return rotor.mean_cos(_number_of_plaquettes(L), beta, n, theta=theta)

    if theta != 0 or _is_pair(L):
        raise ValueError(f"Stage {stage} needs theta = 0 and a single side L. Use stage=3.")
    if math.inf == _check_side_or_infinity(L):
        raise ValueError(f"Stage {stage} needs a finite L. Use stage=3 for the infinite lattice.")
    side = _check_side(L)
    return for_each("beta", beta, lambda beta: _nested_plaquette(side, beta, n, stage, N, z))


def integrate(
    f: Factor | Table,
    L: int,
    n: int,
    stage: int = 3,
    N: int | None = None,
    z: Vector | None = None,
) -> Result:
    """Integrate ``prod_ij f_ij(a_ij + b_(i+1)j - a_i(j+1) - b_ij)`` over all links a and b.

    Parameters
    ----------
    f : callable or L x L table of callables
        A function of the plaquette angle in turns, with period 1, or one such function ``f[i][j]``
        for each plaquette.
    L : int
        The side of the torus.
    n : int
        The number of points of the rectangle rule.
    stage : {1, 2, 3}, optional
        Stage one nests the rectangle rule inside a lattice rule, and stage two nests it inside
        another rectangle rule. Stage three integrates a single ring of L^2 factors. See `cost`.
    N : int, optional
        The number of points of stage one's lattice rule. The default is n.
    z : sequence of L int, optional
        The generating vector of that rule. The default has a sum that is coprime to N.

    Returns
    -------
    Result
        The integral, with the stage and its operation count.

    Warns
    -----
    PrecisionWarning
        If the sum of `z` has a common factor with N, or if digits are lost to cancellation.

    Examples
    --------
    >>> integrate(lambda x: np.exp(np.cos(2 * np.pi * x)), 4, n=32, stage=2)
    Q = 43.5815853725  (stage 2, 5,440 operations)
    """
    L = _check_side(L)
    n = check_integer("n", n)
    stage = _check_stage(stage, N, z)
    functions = f if callable(f) else _check_table(f, L)

    if stage == 3:
        result = integration.integrate(_ring_factors(functions, L), L * L, rules.rectangle(n))
        return dataclasses.replace(result, scenario=f"stage 3, {result.scenario}")

    if callable(functions):
        rows = [u1_stages.uniform_row(functions, L)]
    else:
        rows = [u1_stages.listed_row(row) for row in functions]
    total = _nested_sum(rows, None, n, stage, N, z)
    operations = cost(L, n, stage, N, equal=callable(functions))
    return total.result(f"stage {stage}", operations, L * L)


def wilson_loop(L: float, beta: ArrayLike, width: int, height: int) -> float | Array:
    """Compute the mean cosine of the angle round a rectangular loop.

    Parameters
    ----------
    L : int or math.inf
        The side of the torus.
    beta : float or array_like
        The coupling.
    width, height : int
        The sides of the loop, from 0 to L.

    Returns
    -------
    float or ndarray
        The Wilson loop, with the shape of `beta`.

    Notes
    -----
    The loop's angle is the sum of the plaquette angles inside it, and stage three turns these into
    the links of a rotor. The result is therefore the rotor's correlator at a distance equal to the
    loop's area, and costs n log n operations.

    Examples
    --------
    >>> round(wilson_loop(4, beta=4, width=2, height=3), 12)
    0.549240741426
    """
    L = _check_side_or_infinity(L)
    width = check_integer("width", width, 0)
    height = check_integer("height", height, 0)
    if max(width, height) > L:
        raise ValueError(f"width and height must be at most L = {L}; got {width} and {height}.")
    return rotor.correlator(L * L, beta, width * height)


def charge_squared(L: int, beta: ArrayLike) -> float | Array:
    """Compute the mean square of the topological charge Q.

    Here 2 pi Q is the sum of the plaquette angles, each taken in (-pi, pi].

    Parameters
    ----------
    L : int
        The side of the torus.
    beta : float or array_like
        The coupling.

    Returns
    -------
    float or ndarray
        ``<Q^2>``, with the shape of `beta`.

    Examples
    --------
    >>> round(charge_squared(8, beta=4), 10)
    0.4820159295
    """
    L = _check_side(L)
    return rotor.charge_squared(L * L, beta)


def cost(L: int, n: int, stage: int = 3, N: int | None = None, equal: bool = True) -> float:
    """Count the operations of a stage, without constant factors.

    Parameters
    ----------
    L, n, stage, N
        As for `integrate`.
    equal : bool, optional
        Whether all plaquettes have the same function.

    Returns
    -------
    float
        The operation count. With equal functions, stage one takes L FFTs at each of N points and
        one FFT over those points, which is N L n log n + N log N. Stage two takes n + 2 FFTs of
        length n, and stage three takes one.

    Examples
    --------
    >>> [cost(8, 32, stage) for stage in (1, 2, 3)]
    [41120.0, 5440.0, 160.0]
    """
    L = _check_side(L)
    n = check_integer("n", n)
    stage = check_choice("stage", stage, STAGES)
    N = n if N is None else check_integer("N", N)

    one_fft = costs.operations("A6", 1, n)
    distinct_rows = 1.0 if equal else float(L)
    if stage == 1:
        inner = one_fft * N * L
        outer = costs.operations("A6", 1, N)
        return distinct_rows * (inner + outer)
    if stage == 2:
        unshifted_factors = 1 if equal else L - 1
        return distinct_rows * one_fft * (n + unshifted_factors + 1)
    return distinct_rows * distinct_rows * one_fft


def _ring_factors(functions: Factor | Table, L: int) -> Factor | list[Factor]:
    """The ring of stage three, in which the paper's Theorem 1 puts f_ij at position i + j L."""
    if callable(functions):
        return Difference(functions)
    # Factors count as equal only if they are one object, so each function gets one Difference.
    factors = {id(f): Difference(f) for row in functions for f in row}
    return [factors[id(functions[i][j])] for j in range(L) for i in range(L)]


def _nested_plaquette(
    L: int, beta: float, n: int | None, stage: int, N: int | None, z: Vector | None
) -> float:
    row = u1_stages.uniform_row(cosine.weight(beta), L)
    total = _nested_sum([row], cosine.cos, cosine.points(beta, n), stage, N, z)
    value = total.mean().item()
    cosine.warn_if_cosines_cancel(value, beta, "Use stage three at so small a beta.")
    return value


def _nested_sum(
    rows: list[u1_stages.Row],
    observable: Factor | None,
    n: int,
    stage: int,
    N: int | None,
    z: Vector | None,
) -> ScaledSum:
    """Run stage one or two, after checking that it is affordable."""
    L = rows[0].L
    N = n if N is None else check_integer("N", N)
    work = WORK_PER_OPERATION * cost(L, n, stage, N, equal=len(rows) == 1)
    sizes = f"L = {L:,.15g}"
    if stage == 1:
        work += 3.0 * limits.PER_STEP * L * len(rows)  # it loops over the plaquettes in Python
        sizes += f", N = {N:.6g}"
    limits.require(
        f"Stage {stage} with {sizes} and n = {n:.6g}",
        "Use stage=3, whose cost is n log n at any L.",
        work,
        memory=100.0 * (N + n * len(rows)),
    )
    with np.errstate(all="ignore"):  # the scaled types keep track of overflow and underflow
        if stage == 1:
            return u1_stages.stage_one(rows, observable, n, _outer_rule(L, N, z), work)
        return u1_stages.stage_two(rows, observable, n, work)


def _outer_rule(L: int, N: int, z: Vector | None) -> rules.Rule:
    """By the paper's Lemma 1, this rule acts as a rectangle rule of N / gcd(sum(z), N) points."""
    if z is None:
        default = list(range(1, L + 1))
        while math.gcd(sum(default), N) > 1:
            default[-1] += 1
        return rules.lattice(N, default)

    z = check_sequence("z", z, f"a list, tuple or array of L = {L} integers")
    if len(z) != L:
        raise ValueError(f"z must have L = {L} entries, one for each link of a row; got {len(z)}.")
    rule = rules.lattice(N, z)
    common_factor = math.gcd(sum(int(entry) for entry in z), N)
    if common_factor > 1:
        warn(
            f"The sum of z shares the factor {common_factor} with N = {N}, so the outer rule is "
            f"only as good as one with N = {N // common_factor}.\n"
            "To use all N points, choose z with gcd(sum(z), N) = 1."
        )
    return rule


def _is_pair(L: Any) -> bool:
    if isinstance(L, np.ndarray):
        return L.shape == (2,)
    return isinstance(L, tuple | list) and len(L) == 2


def _number_of_plaquettes(L: Any) -> float:
    width, height = L if _is_pair(L) else (L, L)
    return _check_side_or_infinity(width) * _check_side_or_infinity(height)


def _check_side(L: Any) -> int:
    L = check_integer("L", L)
    if L > LONGEST_SIDE:
        raise ValueError(f"L must be at most 1e150, so that a float can hold L^2; got {L:.3g}.")
    return L


def _check_side_or_infinity(L: Any) -> float:
    L = check_integer_or_infinity("L", L)
    return L if math.inf == L else _check_side(L)


def _check_stage(stage: int, N: int | None, z: Vector | None) -> int:
    stage = check_choice("stage", stage, STAGES)
    if stage != 1 and (N is not None or z is not None):
        raise ValueError(
            f"N and z describe the lattice rule of stage 1, and stage {stage} has none. "
            "Pass stage=1, or leave them out."
        )
    return stage


def _check_table(f: Table, L: int) -> Table:
    wanted = f"a function of the plaquette angle, or a table of L = {L} rows of {L} functions"
    f = check_sequence("f", f, wanted)
    if len(f) != L:
        raise ValueError(f"f must be {wanted}; got {len(f)} rows.")
    work = 4.0 * limits.PER_STEP * L * L
    limits.require(f"A table of {L} x {L} functions", "Pass one function.", work)
    for i, row in enumerate(f):
        row = check_sequence(f"f[{i}]", row, f"a list of L = {L} functions")
        if len(row) != L:
            raise ValueError(f"f must be {wanted}; got {len(row)} in row {i}.")
        if not all(callable(entry) for entry in row):
            raise TypeError(f"f must be {wanted}; got something else in row {i}.")
    return [list(row) for row in f]
