"""The kinds of slider: where each one stops, and which typed values it takes."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any

FINE, COARSE = (1, 1.5, 2, 3, 4, 5, 7), (1, 2, 5)  # the stops in a decade, below and above 1000


@dataclass(frozen=True)
class Slider:
    """One parameter of an explorer. Make it with ``linear``, ``logarithmic`` or ``listed``."""

    name: str  # the argument of the explorer and of its compute functions
    label: str  # in plain words, ending with the symbol: "coupling β"
    stops: tuple[Any, ...]
    between: type[int] | type[float] | None  # what may be typed between the stops

    @property
    def symbol(self) -> str:
        return self.label.split()[-1]

    @property
    def numeric(self) -> bool:
        return not isinstance(self.stops[0], str)

    def accept(self, value: Any) -> Any:
        """The value as the compute functions get it, or an error that says what is accepted."""
        number = isinstance(value, Real) and not isinstance(value, bool)
        low, high, kind = self.stops[0], self.stops[-1], self.between
        if number == self.numeric and value in self.stops:
            return self.stops[self.stops.index(value)]
        if number and kind and low <= value <= high and kind(value) == value:
            return kind(value)
        span = f"{'an integer' if kind is int else 'a number'} from {show(low)} to {show(high)}"
        wanted = span if kind else "one of " + ", ".join(map(show, self.stops))
        error = TypeError if self.numeric and not number else ValueError
        raise error(f"{self.name} must be {wanted}; got {value!r}")

    def read(self, text: str) -> Any:
        """The value that a text stands for, as typed or as written by ``show``."""
        value = {show(stop): stop for stop in self.stops}.get(text, text)
        if value is text and self.numeric:
            with suppress(ValueError):  # `accept` says what is wrong
                value = float(text.replace("−", "-"))
                value = int(value) if value.is_integer() else value
        return self.accept(value)


def show(value: Any) -> str:
    """A slider's value as one would type it.

    >>> [show(value) for value in (64, 10**9, 1234567, 0.5, "SU(2)")]
    ['64', '1e9', '1234567', '0.5', 'SU(2)']
    """
    if isinstance(value, int) and value >= 10**5 and len(str(value).rstrip("0")) <= 2:
        return f"{value:.1e}".replace(".0e", "e").replace("e+0", "e").replace("e+", "e")
    return value if isinstance(value, str) else f"{value:.12g}"


def linear(name: str, label: str, low: float, high: float, step: float | None = None) -> Slider:
    """Make a slider with equal steps from `low` to `high`.

    The values are integers if `low`, `high` and `step` are all of type int. The default step is
    then 1, and otherwise a twentieth of the range.

    Examples
    --------
    >>> linear("n", "points n", 2, 5).stops
    (2, 3, 4, 5)
    >>> linear("mu", "mass mu", 0.0, 2.0).stops[:4]
    (0.0, 0.1, 0.2, 0.3)
    """
    if step is None:
        step = 1 if isinstance(low, int) and isinstance(high, int) else (high - low) / 20
    integer = all(isinstance(number, int) for number in (low, high, step))
    kind: type[int] | type[float] = int if integer else float
    stops = [kind(round(low + k * step, 10)) for k in range(round((high - low) / step))]
    return Slider(name, label, (*stops, kind(high)), kind)


def logarithmic(name: str, label: str, low: float, high: float, *, integer: bool = False) -> Slider:
    """Round values from low to high.

    >>> logarithmic("L", "sites L", 2, 30, integer=True).stops
    (2, 3, 4, 5, 7, 10, 15, 20, 30)
    """
    kind: type[int] | type[float] = int if integer else float
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
    values = [float(f"{d}e{p}") for p in powers for d in (FINE if p < 3 else COARSE)]
    stops = {kind(value) for value in (low, *values, high) if low <= value <= high}
    return Slider(name, label, tuple(sorted(stops)), kind)


def listed(name: str, label: str, values: Iterable[Any]) -> Slider:
    """Only these values: rising numbers make a slider, and strings make a menu."""
    return Slider(name, label, tuple(values), None)
