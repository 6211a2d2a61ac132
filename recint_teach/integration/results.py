"""A finished sum: its size, what round-off has cost it, and the result that a user sees."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..formatting import format_count
from ..precision_warnings import warn

Array = NDArray[Any]

EPS = sys.float_info.epsilon
TINY = sys.float_info.min  # below this a float loses digits
TOLERATED_LOSS = 1e4  # four digits of sixteen
TOTAL_LOSS = 1e14  # no digit is left to trust
SMALL_LOG = 1e-6  # a smaller log|Q| for each factor feels the factors' own rounding
VERY_LONG = 1e10  # rounding this many factors, each by EPS, spoils the sixth digit of Q


@dataclass(slots=True)
class Total:
    """Q = values[0] * 2^exponent, with a round-off of about noise * EPS. A column is one ring.

    With an observable, values[1] is the numerator. It shares the exponent, which so drops out of
    the mean exactly. A mean below `typical` may be zero by symmetry, and has no digits to lose.
    """

    values: Array
    noise: Array
    exponent: Array
    typical: float = math.inf
    cure: str = ""  # what to do if digits are lost

    def losses(self, typical: float | None = None) -> list[float]:
        """For each ring, the factor by which cancellation or underflow magnifies the round-off."""
        typical, losses = self.typical if typical is None else typical, []
        rings = self.values.T.tolist(), self.noise.T.tolist(), self.exponent.tolist()
        for values, noise, exponent in zip(*rings, strict=True):
            Q = abs(values[0]) + TINY
            loss = max(noise[0] / Q, noise[-1] / (abs(values[-1]) + typical * Q + TINY))
            losses.append(0.0 if exponent == -math.inf else loss if loss >= 0 else math.inf)
        return losses

    def loss(self, typical: float | None = None) -> float:
        return max(self.losses(typical))

    def beside(self, twin: "Total", L: float, shake: int) -> "Total":
        """Take the noise from a second run, whose factors were moved by `shake` round-offs."""
        Q, Q_twin = self.values[0] + 0j, twin.values[0] + 0j
        moved = np.abs(np.log(Q_twin / Q) + (twin.exponent - self.exponent) * math.log(2))
        moved = np.where(Q == 0, Q_twin != 0, moved * np.abs(Q) / max(1, L / 10))
        means_moved = np.abs(twin.values[1:] * (Q / Q_twin) - self.values[1:])
        return replace(self, noise=self.noise + np.vstack([moved, means_moved]) / (shake * EPS))

    def mean(self) -> Array:
        """The expectation on each ring, with a warning if it has lost digits."""
        if 0 in self.values[0].tolist():
            raise ValueError(
                "The expectation is undefined: the integral of the factors, which divides it, is "
                f"zero, or has cancelled or underflowed to zero.\n{self.cure}".strip()
            )
        check_loss(self.loss(), self.cure)
        return self.values[1] / self.values[0]

    def result(self, scenario: str, cost: float, factors: int) -> "Result":
        """The one ring's Q, with a warning if it has lost digits."""
        check_loss(self.loss(), self.cure)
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


def side_by_side(totals: Sequence[Total]) -> Total:
    """Several rings in one Total."""
    fields = [np.broadcast_arrays(each.values, each.noise, each.exponent) for each in totals]
    values, noise, exponent = (np.hstack(field) for field in zip(*fields, strict=True))
    return Total(values, noise, exponent[0])


def check_loss(factor: float, cure: str = "") -> None:
    """Warn if round-off has been magnified by more than is tolerated."""
    if not factor <= TOLERATED_LOSS:
        lost = f"about {math.log10(factor):.0f} of the 16" if factor < TOTAL_LOSS else "all of the"
        warn(f"Terms cancel or underflow in this sum: {lost} digits may be lost.\n{cure}".strip())


@dataclass(frozen=True, repr=False)
class Result:
    """The value of a rule, Q = sign * exp(log), with the scenario that ran and its count."""

    log: float
    sign: complex
    scenario: str
    cost: float
    factors: int

    @property
    def value(self) -> Any:
        """Q as a float or a complex number; infinite where a float cannot hold it."""
        size = math.exp(self.log) if self.log < math.log(sys.float_info.max) else math.inf
        real, imag = (part * size if part else 0.0 for part in (self.sign.real, self.sign.imag))
        return complex(real, imag) if isinstance(self.sign, complex) else real

    def __float__(self) -> float:
        return float(self.value)

    def __complex__(self) -> complex:
        return complex(self.value)

    def __repr__(self) -> str:
        # Rounding each factor moves Q by a part in 1e16, so a long ring has fewer digits to show.
        digits = min(12, max(1, 13 - round(math.log10(self.factors))))
        if abs(self.log) < 700 or self.sign == 0:
            shown = _rounded(self.value, digits)
        else:
            sign = {1: "", -1: "-"}.get(self.sign, _rounded(self.sign, digits) + " * ")  # type: ignore[call-overload]
            shown = f"{sign}exp({self.log:.12g})"
        name = self.scenario if " " in self.scenario else f"scenario {self.scenario}"
        return f"Q = {shown}  ({name}, {format_count(self.cost)} operations)"


def _rounded(number: complex, digits: int) -> str:
    if not isinstance(number, complex) or number == 0:
        return f"{number.real:.{digits}g}"
    places = digits - 1 - math.floor(math.log10(abs(number)))
    real, imag = (round(part, places) + 0.0 for part in (number.real, number.imag))
    return f"({real:.{digits}g}{imag:+.{digits}g}j)"
