"""The correlation function along a diagonal: a row of t tiles between two half planes."""

import math

import numpy as np

from ... import limits
from ..numerics import Array
from . import ctmrg
from .convergence import (
    Estimate,
    Observable,
    possible_bond_dimensions,
    step_operations,
    work_of_steps,
)

# The error of a distant correlation is of the order of the square root of the discarded weight.
MAX_DISCARDED_WEIGHT = 1e-26
SAFETY_FACTOR = 10


def nearest_pair(a: Array, b: Array) -> Observable:
    """The correlation at t = 1, which decides when a run has converged and if the phase matters."""
    return Observable(np.outer(a, b), ctmrg.diagonal_weights, MAX_DISCARDED_WEIGHT)


def along_diagonal(
    A: Array, run: Estimate, a: Array, b: Array, distances: list[int]
) -> tuple[Array, float]:
    """The correlation at each distance, and an estimate of the largest error from truncation.

    For the estimate we drop the last quarter of the states, and see how much the result changes.
    The states that the run itself dropped matter less than these, because their weight is smaller.
    """
    values = _values_in_environment(A, run.environment, a, b, distances)
    smaller = possible_bond_dimensions(run.state_weights, 3 * run.bond_dimension // 4)
    if run.discarded_weight == 0 or not smaller:
        return values, 0.0  # nothing to add to the run's own estimate

    fewer = smaller[-1]
    coarse = ctmrg.Environment(
        run.environment.corner[:fewer, :fewer], run.environment.edge[:, :fewer, :fewer]
    )
    change = np.abs(values - _values_in_environment(A, coarse, a, b, distances)).max(initial=0)
    ratio = run.discarded_weight / run.state_weights[fewer:].sum()
    return values, float(SAFETY_FACTOR * change * math.sqrt(ratio))


def _values_in_environment(
    A: Array, environment: ctmrg.Environment, a: Array, b: Array, distances: list[int]
) -> Array:
    n, longest = len(A), max(distances, default=0)
    operations = longest * step_operations(n, environment.bond_dimension)
    work = work_of_steps(n, longest, operations)
    limits.require(f"The correlation at t = {longest:.6g}", "Use a smaller |t|.", work)

    right = environment.half_plane  # [r, a, b]
    right_with_b = b[:, None, None] * right
    left = environment.half_plane  # [l, a, b]
    left_with_a = a[:, None, None] * left
    values = np.empty(longest + 1)
    for t in limits.progress(range(longest + 1), longest + 1, "Distances", work):
        z = np.vdot(left, right)
        values[t] = np.vdot(left_with_a, right_with_b) / z
        left = ctmrg.row_step(A, environment, left / z)
        left_with_a = ctmrg.row_step(A, environment, left_with_a / z)
    return values[distances]
