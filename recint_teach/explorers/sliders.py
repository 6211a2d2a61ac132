"""The kinds of slider: the values at which each one stops, and the typed values that it accepts."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any

# The stops of a logarithmic slider within one decade.
STOPS_BELOW_1000 = (1, 1.5, 2, 3, 4, 5, 7)
STOPS_FROM_1000 = (1, 2, 5)


@dataclass(frozen=True)
class Slider:
    """One parameter of an explorer. Make it with `linear`, `logarithmic` or `listed`.

    Attributes
    ----------
    name : str
        The argument of the explorer and of its compute functions.
    label : str
        Words that end with the symbol, such as "coupling β".
    stops : tuple
        Increasing numbers for a slider, or strings for a menu.
    between : int, float or None
        The type of the values that may be typed between the stops, if any may.
    """

    name: str
    label: str
    stops: tuple[Any, ...]
    between: type[int] | type[float] | None

    @property
    def symbol(self) -> str:
        """The last word of the label."""
        return self.label.split()[-1]

    @property
    def numeric(self) -> bool:
        """True for a slider, and False for a menu."""
        return not isinstance(self.stops[0], str)

    def accept(self, value: Any) -> Any:
        """Convert a value to the slider's type, or raise an error that says what is accepted."""
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if self.numeric and not is_number:
            raise TypeError(self._requirement(value))
        if is_number == self.numeric and value in self.stops:
            return self.stops[self.stops.index(value)]
        if self.between:
            if self.stops[0] <= value <= self.stops[-1] and self.between(value) == value:
                return self.between(value)
        elif isinstance(value, float) and self.numeric:
            # np.linspace makes stops such as 0.30000000000000004, for which 0.3 should do.
            for stop in self.stops:
                if math.isclose(stop, value, rel_tol=1e-12):
                    return stop
        raise ValueError(self._requirement(value))

    def parse(self, text: str) -> Any:
        """Return the value that a text stands for, as typed or as written by `format_value`."""
        for stop in self.stops:
            if format_value(stop) == text:
                return stop
        try:
            number = float(text.replace("−", "-"))
        except ValueError:
            return self.accept(text)  # which raises the appropriate error
        return self.accept(int(number) if number.is_integer() else number)

    def _requirement(self, rejected: Any) -> str:
        stops = [format_value(stop) for stop in self.stops]
        if self.between:
            kind = "an integer" if self.between is int else "a number"
            accepted = f"{kind} from {stops[0]} to {stops[-1]}"
        else:
            accepted = f"one of {', '.join(stops)}"
        return f"{self.name} must be {accepted}; got {rejected!r}"


def format_value(value: float | str) -> str:
    """Write a slider's value as one would type it.

    Examples
    --------
    >>> [format_value(value) for value in (64, 10**9, 1234567, 0.5, "SU(2)")]
    ['64', '1e9', '1234567', '0.5', 'SU(2)']
    """
    if isinstance(value, str):
        return value
    if isinstance(value, int) and value >= 10**5 and len(str(value).rstrip("0")) <= 2:
        mantissa, exponent = f"{value:.1e}".split("e")
        return f"{mantissa.removesuffix('.0')}e{int(exponent)}"
    return f"{value:.12g}"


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
    """Make a slider that stops at round values in each decade from `low` to `high`.

    Examples
    --------
    >>> logarithmic("L", "sites L", 2, 30, integer=True).stops
    (2, 3, 4, 5, 7, 10, 15, 20, 30)
    """
    kind: type[int] | type[float] = int if integer else float
    values = [low, high]
    for exponent in range(math.floor(math.log10(low)), math.ceil(math.log10(high))):
        mantissas = STOPS_BELOW_1000 if exponent < 3 else STOPS_FROM_1000
        values += [float(f"{mantissa}e{exponent}") for mantissa in mantissas]
    stops = {kind(value) for value in values if low <= value <= high}
    return Slider(name, label, tuple(sorted(stops)), kind)


def listed(name: str, label: str, values: Iterable[Any]) -> Slider:
    """Make a slider that takes only these increasing numbers, or a menu of these strings."""
    return Slider(name, label, tuple(values), None)
