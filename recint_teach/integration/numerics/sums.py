"""A finished sum, with its scale and an estimate of its rounding error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...precision_warnings import warn
from ..results import Result
from .error_control import warn_if_digits_lost
from .floats import EPS, TINY, Array

VERY_LONG_RING = 1e10  # Rounding this many factors, each by EPS, changes the sixth digit of Q.
SMALL_LOG = 1e-6  # If log|Q| per factor is below this, the factors' own rounding matters to it.


@dataclass(slots=True)
class ScaledSum:
    """The sum Q = values[0] * 2^exponent, for one ring or for several.

    Attributes
    ----------
    values : array of shape (1, rings) or (2, rings)
        Row 0 is Q. With an observable, row 1 is the numerator of its mean. The two rows share the
        exponent, which therefore cancels exactly from the mean.
    rounding_error : array of the same shape
        The estimated absolute error of each value, in units of EPS.
    exponent : array of shape (rings,)
    observable_scale : float
        The error of a mean is judged relative to the larger of this and the mean itself, because a
        mean that vanishes by symmetry has no digits to lose.
    advice : str
        What the user can do if digits are lost.
    """

    values: Array
    rounding_error: Array
    exponent: Array
    observable_scale: float = math.inf
    advice: str = ""

    @property
    def has_observable(self) -> bool:
        """Whether this holds the numerator of a mean, as well as Q."""
        return len(self.values) > 1

    @np.errstate(all="ignore")
    def losses(self, observable_scale: float | None = None) -> Array:
        """Return, for each ring, the factor by which the rounding error has been magnified.

        A loss of 10^k means that k digits are lost, from Q or from the numerator. The argument
        overrides the attribute of the same name: with 0, a mean is judged relative to itself.
        """
        if observable_scale is None:
            observable_scale = self.observable_scale
        Q = np.abs(self.values[0]) + TINY
        losses = self.rounding_error[0] / Q
        if self.has_observable:
            numerator = np.abs(self.values[1]) + observable_scale * Q + TINY
            losses = np.maximum(losses, self.rounding_error[1] / numerator)
        losses[np.isnan(losses)] = math.inf
        losses[self.exponent == -math.inf] = 0.0  # A factor is identically zero, so Q is exact.
        return losses

    def loss(self, observable_scale: float | None = None) -> float:
        """Return the largest of the `losses`."""
        return float(self.losses(observable_scale).max())

    def select(self, rings: Sequence[int]) -> "ScaledSum":
        """Return the sums of the given rings, in the given order."""
        return replace(
            self,
            values=self.values[:, rings],
            rounding_error=self.rounding_error[:, rings],
            exponent=self.exponent[rings],
        )

    def with_measured_error(self, perturbed: "ScaledSum", L: float, strength: int) -> "ScaledSum":
        """Add the error shown by a second sum, with factors perturbed by `strength` * EPS."""
        Q = self.values[0] + 0j
        Q_perturbed = perturbed.values[0] + 0j
        change_of_scale = (perturbed.exponent - self.exponent) * math.log(2)
        relative_change = np.abs(np.log(Q_perturbed / Q) + change_of_scale)
        # Perturbing L factors moves Q by up to L parts even if nothing cancels. That is no loss.
        change_of_Q = relative_change * np.abs(Q) / max(1, L / 10)
        change_of_Q = np.where(Q == 0, Q_perturbed != 0, change_of_Q)
        # A change that the numerator shares with Q cancels from the mean.
        perturbed_numerator = perturbed.values[1:] * (Q / Q_perturbed)
        change_of_numerator = np.abs(perturbed_numerator - self.values[1:])
        measured = np.vstack([change_of_Q, change_of_numerator]) / (strength * EPS)
        return replace(self, rounding_error=self.rounding_error + measured)

    def mean(self) -> Array:
        """Return the numerator divided by Q for each ring, with a warning if digits are lost."""
        if not self.values[0].all():
            raise ValueError(
                "The expectation is undefined: the integral of the factors, which divides it, is "
                f"zero, or has cancelled or underflowed to zero.\n{self.advice}".strip()
            )
        warn_if_digits_lost(self.loss(), self.advice)
        return self.values[1] / self.values[0]

    def result(self, scenario: str, cost: float, factors: int) -> Result:
        """Return Q of a single ring, with a warning if it has lost digits."""
        warn_if_digits_lost(self.loss(), self.advice)
        value = self.values.item()
        if value == 0:
            return Result(-math.inf, value + 0.0, scenario, cost, factors)
        log = (self.exponent.item() + math.log2(abs(value))) * math.log(2)
        is_sensitive = isinstance(value, complex) or abs(log) < SMALL_LOG * factors
        if factors > VERY_LONG_RING and is_sensitive:
            warn(
                f"Rounding each of {factors:.0e} factors leaves log|Q|, and the phase of a complex "
                f"Q, uncertain by about {1e-16 * factors:.0e}. An expectation is not affected."
            )
        return Result(log, value / abs(value), scenario, cost, factors)


def concatenate_sums(sums: Sequence[ScaledSum]) -> ScaledSum:
    """Return one ScaledSum that holds the rings of all the given ones."""
    return ScaledSum(
        values=np.hstack([each.values for each in sums]),
        rounding_error=np.hstack([each.rounding_error for each in sums]),
        exponent=np.hstack([each.exponent for each in sums]),
    )
