"""A finished sum, with an estimate of its rounding error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...precision_warnings import warn
from ..results import Result
from .floats import EPS, TINY, Array

NOTICEABLE_LOSS = 100  # from here on matrix products are tried too, if they are quick
TOLERATED_LOSS = 1e4  # four digits of sixteen
TOTAL_LOSS = 1e14  # no digit is left to trust
SMALL_LOG = 1e-6  # a smaller log|Q| for each factor feels the factors' own rounding
VERY_LONG = 1e10  # rounding this many factors, each by EPS, spoils the sixth digit of Q


@dataclass(slots=True)
class ScaledSum:
    """Q = values[0] * 2^exponent, with a round-off of about round_off * EPS. A column is one ring.

    With an observable, values[1] is the numerator. It shares the exponent, which so drops out of
    the mean exactly. A mean below `typical` may be zero by symmetry, and has no digits to lose.
    """

    values: Array
    round_off: Array
    exponent: Array
    typical: float = math.inf
    advice: str = ""  # what to do if digits are lost

    def losses(self, typical: float | None = None) -> list[float]:
        """For each ring, the factor by which cancellation or underflow magnifies the round-off."""
        typical, losses = self.typical if typical is None else typical, []
        rings = self.values.T.tolist(), self.round_off.T.tolist(), self.exponent.tolist()
        for values, round_off, exponent in zip(*rings, strict=True):
            Q = abs(values[0]) + TINY
            loss = max(round_off[0] / Q, round_off[-1] / (abs(values[-1]) + typical * Q + TINY))
            losses.append(0.0 if exponent == -math.inf else loss if loss >= 0 else math.inf)
        return losses

    def loss(self, typical: float | None = None) -> float:
        return max(self.losses(typical))

    def beside(self, twin: "ScaledSum", L: float, shake: int) -> "ScaledSum":
        """Take the round_off from a second run, whose factors were moved by `shake` round-offs."""
        Q, Q_twin = self.values[0] + 0j, twin.values[0] + 0j
        moved = np.abs(np.log(Q_twin / Q) + (twin.exponent - self.exponent) * math.log(2))
        moved = np.where(Q == 0, Q_twin != 0, moved * np.abs(Q) / max(1, L / 10))
        means_moved = np.abs(twin.values[1:] * (Q / Q_twin) - self.values[1:])
        return replace(
            self, round_off=self.round_off + np.vstack([moved, means_moved]) / (shake * EPS)
        )

    def mean(self) -> Array:
        """The expectation on each ring, with a warning if it has lost digits."""
        if 0 in self.values[0].tolist():
            raise ValueError(
                "The expectation is undefined: the integral of the factors, which divides it, is "
                f"zero, or has cancelled or underflowed to zero.\n{self.advice}".strip()
            )
        warn_if_digits_lost(self.loss(), self.advice)
        return self.values[1] / self.values[0]

    def result(self, scenario: str, cost: float, factors: int) -> "Result":
        """The one ring's Q, with a warning if it has lost digits."""
        warn_if_digits_lost(self.loss(), self.advice)
        value = self.values.item()
        if value == 0:
            return Result(-math.inf, value + 0.0, scenario, cost, factors)
        log = (self.exponent.item() + math.log2(abs(value))) * math.log(2)
        if factors > VERY_LONG and (isinstance(value, complex) or abs(log) < SMALL_LOG * factors):
            warn(
                f"Rounding each of {factors:.0e} factors leaves log|Q|, and the phase of a complex "
                f"Q, uncertain by about {1e-16 * factors:.0e}. An expectation does not suffer so."
            )
        return Result(log, value / abs(value), scenario, cost, factors)


def concatenate_sums(totals: Sequence[ScaledSum]) -> ScaledSum:
    """Several rings in one ScaledSum."""
    fields = [np.broadcast_arrays(each.values, each.round_off, each.exponent) for each in totals]
    values, round_off, exponent = (np.hstack(field) for field in zip(*fields, strict=True))
    return ScaledSum(values, round_off, exponent[0])


def warn_if_digits_lost(factor: float, advice: str = "") -> None:
    """Warn if round-off has been magnified by more than is tolerated."""
    if not factor <= TOLERATED_LOSS:
        lost = f"about {math.log10(factor):.0f} of the 16" if factor < TOTAL_LOSS else "all of the"
        warn(f"Terms cancel or underflow in this sum: {lost} digits may be lost.\n{advice}".strip())
