"""One run of CTMRG: repeat the steps, choose the bond dimension, and estimate the error.

A run has two errors. The *iteration error* would vanish with more steps, and is estimated from the
change in the last step. The *truncation error* would vanish with a larger bond dimension, and is
estimated from the discarded weight, which is the fraction of Z in the states that were dropped.
Both estimates are heuristic. The tests compare them with the true errors of the Ising model.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ... import limits
from ..numerics import Array
from . import ctmrg

ITERATION_TARGET = 1e-11  # the estimated errors at which a run aims
TRUNCATION_TARGET = 1e-12
ROUNDING_ERROR = 1e-14  # a smaller change from one step to the next is noise
SMALLEST_PROBABILITY = 1e-15  # rounding errors can imitate an event that is rarer than this
DEGENERATE_RATIO = 0.999  # states whose weights have a larger ratio are kept or dropped together

MIN_STEPS = 3
GUARANTEED_STEPS = 30  # a run takes more only while it is within its part of the limit on work
PART_OF_LIMIT = 1 / 20
MAX_QR_STEPS = 40  # between two estimates of the error
EXTRA_STATES = 16  # eigenvectors computed beyond those that may be kept

LEAST_DEFAULT_KEEP = 4  # the default `keep` is in this range,
LARGEST_DEFAULT_KEEP = 64
DEFAULT_CORNER_ROWS = 1600  # and within it gives the enlarged corner at most this many rows


@dataclass(frozen=True)
class Observable:
    """A function of two sites of a tile, and the function of `ctmrg` that gives their weights."""

    values: Array
    pair_weights: Callable[[Array, ctmrg.Environment], Array] = ctmrg.link_weights
    max_discarded_weight: float = 1.0  # may demand more states than the mean itself needs


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """The result of one run of CTMRG.

    Attributes
    ----------
    value : float
        The mean of the observable.
    log_z : float
        log Z per site.
    scale : float
        The mean of the observable's modulus.
    iteration_error, truncation_error : float
        The estimated errors of `value`, as fractions of `scale`. Their sum is `error`.
    log_z_error : float
        The estimated absolute error of `log_z`.
    is_negligible : bool
        Whether the observable is almost always so far below its maximum that rounding errors may
        dominate its mean. `scale` is then the smallest mean that could be resolved.
    steps : int
        The number of layers of tiles.
    operations : float
        The sum of n^2 m^3 + n^3 m^2 over the steps, where m is the bond dimension of each.
    bond_dimension : int
        The number of states that the last step kept.
    state_weights : ndarray
        The fraction of Z in each state of the corner, in decreasing order. The states that were
        kept are followed by the first few that were dropped.
    environment : ctmrg.Environment
        The final corner, which is diagonal and in the same order, and the final edge.
    """

    value: float
    log_z: float
    scale: float
    iteration_error: float
    truncation_error: float
    log_z_error: float
    is_negligible: bool
    steps: int
    operations: float
    bond_dimension: int
    state_weights: Array = field(repr=False)
    environment: ctmrg.Environment = field(repr=False)

    @property
    def error(self) -> float:
        """The estimated error of `value`, as a fraction of `scale`."""
        return self.iteration_error + self.truncation_error

    @property
    def discarded_weight(self) -> float:
        """The fraction of Z in the states that the last step dropped."""
        return float(self.state_weights[self.bond_dimension :].sum())


@dataclass(frozen=True, kw_only=True)
class _Measurement:
    value: float
    z: float
    scale: float
    is_negligible: bool


class _ProgressBar:
    """Counts the converged digits. It appears only once a run has proved to be long."""

    def __init__(self) -> None:
        self._bar: Iterator[int] | None = None
        self._digits_shown = 0

    def update(self, work: float, iteration_error: float) -> None:
        if self._bar is None and work > limits.LONG / 4:
            digits = range(round(-math.log10(ITERATION_TARGET)))
            self._bar = iter(limits.progress(digits, len(digits), "CTMRG", limits.LONG))
        while self._bar is not None and iteration_error < 10.0**-self._digits_shown:
            next(self._bar, None)
            self._digits_shown += 1

    def finish(self) -> None:
        for _ in self._bar or ():
            pass


def converge(
    A: Array,
    observable: Observable,
    boundary: Array,
    keep: int | None,
    max_steps: float = math.inf,
    required_log_z: float = -math.inf,
) -> Estimate:
    """Run until more steps would not improve the result, or until the limit on work is reached.

    The run is abandoned as soon as its log Z is certain to stay below `required_log_z`.
    """
    progress = _ProgressBar()
    for estimate in _estimates(A, observable, boundary, keep, max_steps):
        work = work_of_steps(len(A), estimate.steps, estimate.operations)
        if _is_finished(estimate, work, required_log_z):
            break
        progress.update(work, estimate.iteration_error)
    progress.finish()
    return estimate


def max_bond_dimension(n: int, keep: int | None) -> int:
    """The user's `keep`, or else the largest bond dimension that is affordable with n points."""
    if keep is not None:
        return keep
    affordable = DEFAULT_CORNER_ROWS // n
    return min(LARGEST_DEFAULT_KEEP, max(LEAST_DEFAULT_KEEP, affordable))


def possible_bond_dimensions(weights: Array, limit: int) -> list[int]:
    """The bond dimensions up to `limit` that keep degenerate states together, as symmetry needs."""
    following = np.append(weights[1:], 0.0)
    is_gap = following[:limit] < DEGENERATE_RATIO * weights[:limit]
    return (np.flatnonzero(is_gap) + 1).tolist()


def operations_and_memory(n: int, keep: int | None = None) -> tuple[float, float]:
    """The work of a short run with n points, and its memory in bytes, for `limits.require`."""
    m = min(max_bond_dimension(n, keep), 10**50)  # larger values would overflow below
    work = work_of_steps(n, GUARANTEED_STEPS, GUARANTEED_STEPS * step_operations(n, m))
    return work, 48.0 * (n * m) ** 2 + 16.0 * n**3


def step_operations(n: int, m: int) -> float:
    """The operation count of one step at bond dimension m, without constant factors."""
    return float(n**2 * m**3 + n**3 * m**2)


def work_of_steps(n: int, steps: int, operations: float) -> float:
    """Convert an operation count to the units of `limits`, which are about a nanosecond."""
    return 4.0 * limits.PER_STEP * steps + (6 + 40 / n) * limits.PER_MATMUL * operations


def _is_finished(estimate: Estimate, work: float, required_log_z: float) -> bool:
    if estimate.steps < MIN_STEPS:
        return False
    if estimate.log_z + estimate.log_z_error < required_log_z:
        return True
    if estimate.steps >= GUARANTEED_STEPS and not limits.allows(work / PART_OF_LIMIT):
        return True
    return estimate.iteration_error <= _iteration_target(estimate)


def _iteration_target(estimate: Estimate) -> float:
    """The iteration error at which to stop. It need not be far below the truncation error."""
    return max(ITERATION_TARGET, min(estimate.truncation_error, 1) / 100)


def _estimates(
    A: Array, observable: Observable, boundary: Array, keep: int | None, max_steps: float
) -> Iterator[Estimate]:
    """Yield an estimate after each round of steps.

    A round consists of several cheap QR steps, and then one step that diagonalises the corner.
    Only that step can change the bond dimension, and only it reveals the discarded weight.
    """
    n = len(A)
    largest_value = np.abs(observable.values).max()
    environment = ctmrg.initial_environment(boundary)
    history: list[Estimate] = []
    steps = 0
    operations = 0.0
    while steps < max_steps:
        qr_steps = int(min(_qr_steps(history), max_steps - steps - 1))
        for _ in range(qr_steps):
            environment = ctmrg.qr_step(A, environment)
        steps += qr_steps + 1
        operations += (qr_steps + 1) * step_operations(n, environment.bond_dimension)
        before = _measure(A, observable, environment)

        # Near a critical point a run takes many steps, and each truncation acts on all later ones.
        amplification = steps * (10 + steps / 10)
        # The discarded states may be just those in which the observable is largest.
        sensitivity = amplification * max(1, largest_value / before.scale)
        allowed_weight = min(TRUNCATION_TARGET / sensitivity, observable.max_discarded_weight)
        truncated, weights = _diagonalising_step(A, environment, keep, allowed_weight)
        discarded_weight = weights[truncated.bond_dimension :].sum()
        log_z_before = ctmrg.log_z_per_site(environment, before.z, truncated)

        # Measuring log Z takes one more step, which is also the first of the next round.
        after = _measure(A, observable, truncated)
        environment = ctmrg.qr_step(A, truncated)
        log_z = ctmrg.log_z_per_site(truncated, after.z, environment)

        value_change = _remaining_change(abs(after.value - before.value) / after.scale, steps)
        log_z_change = _remaining_change(abs(log_z - log_z_before), steps)
        # log Z is stationary at the solution, so truncation affects it far less than a mean.
        log_z_truncation = (3 + steps / 5) * discarded_weight
        estimate = Estimate(
            value=after.value,
            log_z=log_z,
            scale=after.scale,
            iteration_error=max(value_change, log_z_change),
            truncation_error=float(sensitivity * discarded_weight),
            log_z_error=float(log_z_change + log_z_truncation),
            is_negligible=after.is_negligible,
            steps=steps,
            operations=operations,
            bond_dimension=truncated.bond_dimension,
            state_weights=weights,
            environment=truncated,
        )
        yield estimate
        history = [*history[-1:], estimate]
        steps += 1
        operations += step_operations(n, truncated.bond_dimension)


def _qr_steps(history: list[Estimate]) -> int:
    """The length of the next round. Rounds grow with the run, except that the last one is short."""
    if len(history) < 2:
        return 0
    earlier, last = history
    length = min(last.steps // 2, MAX_QR_STEPS)
    if 0 < last.iteration_error < earlier.iteration_error:
        rate = math.log(earlier.iteration_error / last.iteration_error)
        rate /= last.steps - earlier.steps
        remaining = math.log(last.iteration_error / _iteration_target(last)) / rate
        length = min(length, math.ceil(remaining))
    return max(length, 0)


def _remaining_change(last_change: float, steps: int) -> float:
    """Bound the sum of all later changes, if the error falls at least as fast as steps^(-1/8).

    That is how slowly the magnetisation converges at the critical point of the Ising model.
    """
    return 8 * steps * last_change if last_change > ROUNDING_ERROR else last_change


def _measure(A: Array, observable: Observable, environment: ctmrg.Environment) -> _Measurement:
    """The mean of the observable in an environment, and the scale on which to judge its error."""
    weights = observable.pair_weights(A, environment)
    z = weights.sum()
    terms = observable.values * weights / z
    mean_modulus = float(np.abs(terms).sum())
    largest_value = float(np.abs(observable.values).max())
    if mean_modulus > 0:
        scale = max(mean_modulus, SMALLEST_PROBABILITY * largest_value)
    else:
        scale = largest_value or 1.0
    return _Measurement(
        value=float(terms.sum()),
        z=z,
        scale=scale,
        is_negligible=0 < mean_modulus < scale,
    )


def _diagonalising_step(
    A: Array, environment: ctmrg.Environment, keep: int | None, allowed_weight: float
) -> tuple[ctmrg.Environment, Array]:
    """The next environment, and the fraction of Z in each leading state of the enlarged corner."""
    n, m = len(A), environment.bond_dimension
    limit = max_bond_dimension(n, keep)
    if keep is not None:  # the user has asked for all these states, however small their weights
        allowed_weight = 0.0
    c, P = ctmrg.diagonalise_corner(A, environment, min(2 * m, limit) + EXTRA_STATES)
    weights = (c / c[0]) ** 4  # Z is the trace of the product of four corners
    weights /= weights.sum()
    if len(c) < n * m:  # the last eigenvectors of a subspace iteration are inaccurate
        limit = min(limit, len(c) - EXTRA_STATES // 2)
    kept = _choose_bond_dimension(weights, limit, allowed_weight)
    return ctmrg.truncate(A, environment, c[:kept], P[:, :, :kept]), weights


def _choose_bond_dimension(weights: Array, limit: int, allowed_weight: float) -> int:
    """The fewest states, up to `limit`, whose discarded weight is at most `allowed_weight`."""
    candidates = possible_bond_dimensions(weights, limit) or [limit]
    for kept in candidates:
        if weights[kept:].sum() <= allowed_weight:
            return kept
    return candidates[-1]
