"""The result that `integrate` returns."""

import math
import sys
from dataclasses import dataclass

from ..formatting import format_count

LOG_OF_LARGEST_FLOAT = math.log(sys.float_info.max)
LARGEST_PRINTED_LOG = 700  # Beyond this, Q is printed as exp(log).


@dataclass(frozen=True, repr=False)
class Result:
    """The value Q = sign * exp(log) of a tensor-product rule, and how it was computed.

    Attributes
    ----------
    log : float
        The natural logarithm of |Q|, which is finite even where Q overflows.
    sign : float or complex
        Q / |Q|, or 0 if Q is 0, as from `numpy.linalg.slogdet`.
    scenario : str
        The row of Table 1 that ran.
    cost : float
        The operation count of that scenario.
    factors : int
        The number of factors, which limits the number of digits that are printed.

    Examples
    --------
    >>> result = Result(log=math.log(8), sign=-1.0, scenario="A6", cost=8, factors=3)
    >>> result
    Q = -8  (scenario A6, 8 operations)
    >>> round(float(result), 12)
    -8.0
    """

    log: float
    sign: complex
    scenario: str
    cost: float
    factors: int

    @property
    def value(self) -> float | complex:
        """Q itself, which is infinite where a float cannot hold it."""
        modulus = math.exp(self.log) if self.log < LOG_OF_LARGEST_FLOAT else math.inf
        # A part that is zero stays zero, where 0 * inf would be NaN.
        real = self.sign.real * modulus if self.sign.real else 0.0
        imag = self.sign.imag * modulus if self.sign.imag else 0.0
        return complex(real, imag) if isinstance(self.sign, complex) else real

    def __float__(self) -> float:
        return float(self.value)  # type: ignore[arg-type]  # A complex Q raises TypeError.

    def __complex__(self) -> complex:
        return complex(self.value)

    def __format__(self, specification: str) -> str:
        return format(self.value, specification) if specification else repr(self)

    def __repr__(self) -> str:
        is_stage = " " in self.scenario  # The gauge theory names its own, such as "stage 2".
        name = self.scenario if is_stage else f"scenario {self.scenario}"
        return f"Q = {self._format_value()}  ({name}, {format_count(self.cost)} operations)"

    def _format_value(self) -> str:
        # Rounding each factor moves Q by a part in 1e16, so a long ring has fewer digits to show.
        digits = min(12, max(1, 13 - round(math.log10(self.factors))))
        if abs(self.log) < LARGEST_PRINTED_LOG or self.sign == 0:
            return _format_number(self.value, digits)
        modulus = f"exp({self.log:.12g})"
        if self.sign == 1:
            return modulus
        if self.sign == -1:
            return f"-{modulus}"
        return f"{_format_number(self.sign, digits)} * {modulus}"


def _format_number(number: complex, digits: int) -> str:
    """Format a number to `digits` digits of its modulus, so that a negligible part shows as 0."""
    if not isinstance(number, complex) or number == 0:
        return f"{number.real:.{digits}g}"
    decimals = digits - 1 - math.floor(math.log10(abs(number)))
    real = round(number.real, decimals) + 0.0  # Adding zero turns -0.0 into 0.0.
    imag = round(number.imag, decimals) + 0.0
    return f"({real:.{digits}g}{imag:+.{digits}g}j)"
