"""The result that `integrate` returns."""

import math
import sys
from dataclasses import dataclass
from typing import Any

from ..formatting import format_count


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
