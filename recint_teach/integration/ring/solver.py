"""Compute a sum over a ring, assess its error, and retry by a safer method if needed.

There are three levels, each slower and safer than the one before:

1. A sum over eigenvalues (A3 and A5 to A7) can cancel even if every factor is positive.
2. Matrix products (A1, A2 and A4) then add only positive terms, but small entries can underflow.
3. Products of wide-range matrices keep an exponent for each entry, so that nothing underflows.

The scaled types carry a bound on their own error. Where that bound does not cover everything, the
error is measured by computing the sum once more with perturbed factors.

The decisions depend on the *loss*, which is 10^k if k digits are lost (see `error_control`). This
module only records the loss, with advice on how to avoid it. The warning is issued later, when the
caller converts the `ScaledSum` to a number.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ..costs import FFT_SCENARIOS
from ..numerics import resource_estimates
from ..numerics.circulants import CirculantRow
from ..numerics.error_control import NOTICEABLE_LOSS, TOLERATED_LOSS
from ..numerics.matrices import ScaledMatrix, WideRangeMatrix
from ..numerics.resource_estimates import Resources
from ..numerics.sums import ScaledSum
from ..rules import Rule
from .links import Ring
from .transfer import TransferBuilder

EIGENVALUE_SCENARIOS = ("A3", *FFT_SCENARIOS)

# With negative or complex factors, matrix products can cancel too. Their result then replaces the
# sum over eigenvalues only if its loss is this many times smaller.
CLEAR_IMPROVEMENT = 10
# L links can magnify the rounding of a factor L times. Beyond this length the effect is measured.
LONG_RING = 1e5
# A perturbation by a single rounding error might leave an eigenvalue of the FFT unchanged.
FFT_PERTURBATION = 256

USE_AUTO = 'Use method="auto": where no factor is negative, it adds only positive terms.'
AVOID_UNDERFLOW = "If a factor underflows to zero, add a constant to its exponent."
SHORTEN_RING = "If the largest eigenvalues are almost equal in modulus, a shorter ring loses fewer."


class Problem(Protocol):
    """A sum over a ring that can be computed by more than one scenario."""

    ring: Ring
    rule: Rule

    @property
    def extra_products(self) -> int:
        """The number of partial products that it keeps, for `resource_estimates`."""

    @property
    def observes_one_link(self) -> bool:
        """Whether it is the mean of an observable on a single link."""

    def compute(self, scenario: str, builder: TransferBuilder) -> ScaledSum:
        """Return the sum by the given scenario, with matrices from the given builder."""


class Plan(NamedTuple):
    """The scenario to try first, and the builder of its matrices.

    `fallback` is the scenario of matrix products to try if the eigenvalues cancel, or None.
    """

    scenario: str
    builder: TransferBuilder
    fallback: str | None


@dataclass
class Attempt:
    """A computed sum, and how it was computed."""

    total: ScaledSum
    scenario: str
    builder: TransferBuilder


def make_plan(problem: Problem, scenario: str, fallback: str | None = None) -> Plan:
    """Return the plan for a scenario, or raise ValueError if it exceeds the limits on work."""
    work = resource_estimates.require(scenario, problem.ring, problem.rule, problem.extra_products)
    array_type = CirculantRow if scenario in FFT_SCENARIOS else ScaledMatrix
    return Plan(scenario, TransferBuilder(problem.ring, problem.rule, array_type, work), fallback)


@np.errstate(all="ignore")  # Underflow is accounted for, and the factors are checked for NaN.
def solve(problem: Problem, plan: Plan) -> Attempt:
    """Compute a sum, and retry if it loses digits and a safer method is affordable.

    Returns the attempt that is kept, whose `total` includes the estimate of its error.
    """
    attempt = _compute(problem, plan.scenario, plan.builder)
    if plan.scenario not in EIGENVALUE_SCENARIOS:
        return _assess_products(problem, attempt)

    if attempt.total.loss() > NOTICEABLE_LOSS:
        retry = _retry_by_products(problem, attempt, plan.fallback)
        if retry is not None:
            return retry
    if _is_sensitive_mean(problem, attempt):
        return _measure_error(problem, attempt)
    return attempt


def _compute(problem: Problem, scenario: str, builder: TransferBuilder) -> Attempt:
    total = problem.compute(scenario, builder)
    return Attempt(builder.finish(total), scenario, builder)


def _retry_by_products(problem: Problem, attempt: Attempt, fallback: str | None) -> Attempt | None:
    """Return a better attempt than one whose eigenvalues cancel, or None if there is none.

    If no retry is made, the reason is recorded as the advice of the first attempt.
    """
    loss = attempt.total.loss()
    is_positive = not attempt.builder.has_signs
    if fallback is None:
        attempt.total.advice = USE_AUTO if is_positive else ""
        return None

    resources = _estimate(problem, fallback)
    would_avoid_warning = is_positive and loss > TOLERATED_LOSS
    if not resources.are_worth_spending(needed=would_avoid_warning):
        attempt.total.advice = resources.advice_to_raise_limits() if is_positive else ""
        return None

    builder = TransferBuilder(problem.ring, problem.rule, ScaledMatrix, resources.operations)
    retry = _assess_products(problem, _compute(problem, fallback, builder))
    if is_positive or CLEAR_IMPROVEMENT * retry.total.loss() < loss:
        return retry
    return None


def _assess_products(problem: Problem, attempt: Attempt) -> Attempt:
    """Deal with the two ways in which matrix products fail: underflow and cancellation."""
    # So far the only recorded error is underflow. It matters if it exceeds one rounding error of Q
    # or of the numerator, however small that numerator is.
    underflow_matters = attempt.total.loss(observable_scale=0) > 1
    if attempt.scenario == "A0":  # The naive sum is never retried.
        attempt.total.advice = "" if attempt.builder.has_signs else USE_AUTO
    elif underflow_matters:
        attempt = _retry_with_wide_range(problem, attempt)

    # Neither cancellation nor an underflow in the factors themselves has a known bound.
    builder = attempt.builder
    has_unknown_error = builder.has_signs or builder.array_type is WideRangeMatrix
    if has_unknown_error or _is_sensitive_mean(problem, attempt):
        return _measure_error(problem, attempt)
    return attempt


def _retry_with_wide_range(problem: Problem, attempt: Attempt) -> Attempt:
    """Repeat the matrix products with one exponent for each entry, if that is affordable."""
    resources = _estimate(problem, attempt.scenario, wide_range=True)
    if not resources.are_worth_spending(needed=attempt.total.loss() > 1):
        attempt.total.advice = resources.advice_to_raise_limits()
        return attempt
    builder = TransferBuilder(problem.ring, problem.rule, WideRangeMatrix, resources.operations)
    retry = _compute(problem, attempt.scenario, builder)
    retry.total.advice = AVOID_UNDERFLOW
    return retry


def _is_sensitive_mean(problem: Problem, attempt: Attempt) -> bool:
    """Return whether this is a mean on so long a ring that nearly equal eigenvalues may matter."""
    if not attempt.total.has_observable:
        return False
    # In a positive circulant ring, nearly equal eigenvalues all give a single link the same mean.
    builder = attempt.builder
    if builder.uses_fft and not builder.has_signs and problem.observes_one_link:
        return False
    return problem.ring.L * max(1, attempt.total.loss()) > LONG_RING


def _measure_error(problem: Problem, attempt: Attempt) -> Attempt:
    """Repeat an attempt with perturbed factors, and add the change to its estimated error."""
    builder = attempt.builder
    strength = FFT_PERTURBATION if builder.uses_fft else 1
    perturbing_builder = TransferBuilder(
        problem.ring, problem.rule, builder.array_type, builder.work, perturbation=strength
    )
    perturbed = _compute(problem, attempt.scenario, perturbing_builder)
    total = attempt.total.with_measured_error(perturbed.total, problem.ring.L, strength)

    is_new_loss = attempt.total.loss() <= TOLERATED_LOSS < total.loss()
    if is_new_loss and _is_sensitive_mean(problem, attempt):
        is_wide = builder.array_type is WideRangeMatrix
        total.advice = f"{AVOID_UNDERFLOW} {SHORTEN_RING}" if is_wide else SHORTEN_RING
    return Attempt(total, attempt.scenario, builder)


def _estimate(problem: Problem, scenario: str, wide_range: bool = False) -> Resources:
    n, s = problem.rule.n, problem.rule.s
    return resource_estimates.estimate(
        scenario, problem.ring, n, s, problem.extra_products, wide_range
    )
