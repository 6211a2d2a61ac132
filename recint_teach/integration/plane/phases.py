"""Find the stable phase, and warn if the result is inaccurate or depends on the boundary.

A run can remain in a metastable phase that its boundary selected, because the states of the stable
phase are truncated before they can take over. We therefore run from several boundaries, and take
the phase with the largest Z.
"""

import dataclasses
import math

import numpy as np

from ... import precision_warnings
from ..numerics import Array
from .convergence import Estimate, Observable, converge

TOLERANCE = 1e-10  # a larger estimated error gives a warning
LOG_Z_RESOLUTION = 1e-11  # phases whose log Z per site is closer than this are taken to coexist
MAX_PHASES = 3

# These concern the search for phases on a tree, in `likely_phases`.
MAX_TREE_DEPTH = 3000
MAX_TREE_OPERATIONS = 10**10
TREE_LOG_Z_MARGIN = 2  # a phase whose log Z is this far below the largest is not tried on the plane


def stable_phase(
    A: Array, observable: Observable, keep: int | None, boundary: Array | None
) -> Estimate:
    """The most accurate run in the stable phase. `boundary` chooses among coexisting phases."""
    candidates = [*likely_phases(A), np.ones(len(A))]
    if boundary is None:
        return _without_boundary(A, observable, keep, candidates)
    if len(candidates) == 1:  # there is no ordered phase to compare with
        return converge(A, observable, boundary, keep)
    return _with_boundary(A, observable, keep, boundary, candidates)


def likely_phases(A: Array) -> list[Array]:
    """Boundary weights for the most likely ordered phases; none if there is only one phase.

    Phases are far cheaper to find on a tree than on the plane (the Bethe approximation). There,
    three branches of weight w[v] join into one of weight sum_v A[u, v] w[v]^3. Each column of
    `branches` starts from leaves that are all fixed at one point of the rule.
    """
    n = len(A)
    modulus = np.abs(A)
    branches = previous = np.eye(n)
    growth = np.ones(n)
    depth = min(MAX_TREE_DEPTH, 2 + MAX_TREE_OPERATIONS // n**3)
    for _ in range(depth):
        two_steps_ago = previous
        previous = branches
        previous_growth = growth
        branches = modulus @ branches**3
        largest = branches.max(axis=0)  # divided out first, so that the norm cannot underflow
        growth = largest * np.sum((branches / largest) ** 4, axis=0) ** 0.25
        branches = branches / growth
        if np.abs(branches - branches[:, :1]).max() < 1e-6:  # the leaves no longer matter
            return []
        if np.abs(branches - two_steps_ago).max() < 1e-10:
            break

    # Two steps are combined, because a phase may alternate between the two sublattices.
    log_z = np.log(growth) + np.log(previous_growth)
    _, distinct = np.unique(-log_z.round(12), return_index=True)  # one of each symmetric family
    least_log_z = log_z.max() - TREE_LOG_Z_MARGIN
    likely = [phase for phase in distinct[:MAX_PHASES] if log_z[phase] > least_log_z]
    return [branches[:, phase] + previous[:, phase] for phase in likely]


def warn_if_inaccurate(run: Estimate) -> None:
    """Warn if the estimated error exceeds the tolerance, and name its main cause."""
    if run.error <= TOLERANCE:
        return
    bound = 10.0 ** math.ceil(math.log10(min(run.error, 1)))
    if run.iteration_error > run.truncation_error:
        precision_warnings.warn(
            "The iteration had not converged when it reached the limit on work: the error may "
            f"reach {bound:.0e}.\nThis happens near a critical point. To allow more steps, call "
            "recint_teach.set_limits(operations=...)."
        )
    else:
        precision_warnings.warn(
            f"The truncation is significant: the error may reach {bound:.0e}.\nTry a larger keep "
            "(the bond dimension). At a critical point no finite bond dimension is enough."
        )


def _without_boundary(
    A: Array, observable: Observable, keep: int | None, candidates: list[Array]
) -> Estimate:
    """Compare runs from all the candidates, the last of which is the uniform boundary."""
    runs: list[Estimate] = []
    required = -math.inf
    for candidate in candidates:
        run = converge(A, observable, candidate, keep, required_log_z=required)
        runs.append(run)
        if _has_converged(run):
            required = max(required, run.log_z - run.log_z_error - LOG_Z_RESOLUTION)

    converged = [run for run in runs if _has_converged(run)] or runs
    stable = [run for run in converged if not _is_metastable(run, converged)]
    best = min(stable, key=lambda run: run.error)
    result = best
    # A run that has not converged also counts here, unless its log Z is clearly smaller.
    rivals = [run for run in runs if not _is_more_stable(best, run)]
    if any(_disagree(run, best) for run in rivals):
        precision_warnings.warn(
            "Several phases coexist, as far as can be told, so the result depends on the "
            "boundary.\nTo select a phase, pass boundary=, a weight for the boundary sites such as "
            "lambda u: u == 1."
        )
        result = stable[-1]  # the average over the phases, if the uniform boundary is among these
    return _with_largest_error(result, best, stable)


def _with_boundary(
    A: Array, observable: Observable, keep: int | None, boundary: Array, candidates: list[Array]
) -> Estimate:
    """Run from the user's boundary, and keep that result unless a candidate is more stable."""
    best = converge(A, observable, boundary, keep)
    undecided = []
    for candidate in candidates:
        required = best.log_z + best.log_z_error + LOG_Z_RESOLUTION
        run = converge(A, observable, candidate, keep, required_log_z=required)
        if _is_more_stable(run, best):
            best = run
        elif _has_converged(run) and run.log_z + run.log_z_error >= required:
            undecided.append(run)
    rivals = [run for run in undecided if not _is_more_stable(best, run)]
    return _with_largest_error(best, best, rivals)


def _with_largest_error(result: Estimate, best: Estimate, rivals: list[Estimate]) -> Estimate:
    """Give `result` the largest error among the runs that may have found the stable phase.

    An accurate run proves nothing while an inaccurate one in another phase may have a larger Z.
    Mixtures are left out. They contain only phases that another run has found, and their error is
    large merely because these phases must share the bond dimension.
    """
    pure = [run for run in rivals if not _is_mixture(run)]
    worst = max([best, *pure], key=lambda run: run.error)
    return dataclasses.replace(
        result, iteration_error=worst.iteration_error, truncation_error=worst.truncation_error
    )


def _is_mixture(run: Estimate) -> bool:
    """Whether a run holds several phases at once.

    Each phase then contributes a state of large weight, which is either kept or discarded.
    """
    weights = run.state_weights
    has_two_large_weights = len(weights) > 1 and weights[1] > weights[0] / 2
    return bool(has_two_large_weights or run.discarded_weight > 0.1)


def _has_converged(run: Estimate) -> bool:
    return run.iteration_error <= max(TOLERANCE, run.truncation_error)


def _is_more_stable(run: Estimate, other: Estimate) -> bool:
    """Whether `run` has the larger log Z, by more than the errors of the two runs."""
    uncertainty = run.log_z_error + other.log_z_error + LOG_Z_RESOLUTION
    return run.log_z - other.log_z > uncertainty


def _is_metastable(run: Estimate, others: list[Estimate]) -> bool:
    return any(_is_more_stable(other, run) for other in others)


def _disagree(run: Estimate, best: Estimate) -> bool:
    uncertainty = (run.error + TOLERANCE) * run.scale + best.error * best.scale
    return abs(run.value - best.value) > uncertainty or _is_more_stable(run, best)
