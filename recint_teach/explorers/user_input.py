"""Check the sliders and the functions that a user passes to `explore`."""

import inspect
import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from recint_teach.explorers.definition import cached
from recint_teach.explorers.scene import Setting
from recint_teach.explorers.sliders import Slider, format_value, listed

MAX_STOPS = 1000
MAX_MESSAGE_LENGTH = 300


class Outcome(NamedTuple):
    """The number that a function returned, or else a sentence that says what went wrong.

    Neither is present if the function returned None, to skip a setting that is too costly.
    """

    number: float | None = None
    failure: str = ""


class UserFunction:
    """A user's function of some of the sliders, whose failures are reported and never raised.

    Parameters
    ----------
    role : str
        The argument of `explore` through which the function was passed.
    function : callable
    sliders : sequence of str
        The names of all the sliders.

    Attributes
    ----------
    name : str
        The function's own name if it has one, and otherwise its role.
    sliders : list of str
        The names of the sliders that the function takes.
    """

    def __init__(self, role: str, function: Callable[..., Any], sliders: Sequence[str]) -> None:
        if not callable(function):
            raise TypeError(f"{role} must be a function of the sliders; got {function!r}")
        name = getattr(function, "__name__", "")
        self.name = name if name.isidentifier() else role
        self.sliders = _sliders_taken(role, function, sliders)
        self._function = function
        self._cached_outcome = cached(self._outcome, size=4 * MAX_STOPS)

    def __call__(self, setting: Setting) -> Outcome:
        return self._cached_outcome(**self._arguments(setting))

    def run(self, /, **setting: Any) -> object:
        """Call the function without the cache, so that it can be timed."""
        return self._function(**self._arguments(setting))

    def _arguments(self, setting: Setting) -> Setting:
        return {name: setting[name] for name in self.sliders}

    def _outcome(self, /, **arguments: Any) -> Outcome:
        try:
            result = self._function(**arguments)
        except Exception as error:
            message = " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")
            return Outcome(failure=f"{self.name} raised {_shorten(message)}")
        if result is None:
            return Outcome()
        number = _as_real(result)
        if number is None:
            returned = _shorten(" ".join(str(result).split()))
            return Outcome(failure=f"{self.name} must return a finite real number; got {returned}")
        return Outcome(number)


def make_slider(name: str, stops: Iterable[Any]) -> Slider:
    """Make a slider from numbers, which are sorted, or a menu from strings."""
    if isinstance(stops, str) or not np.iterable(stops):
        raise TypeError(f"{name} must list the slider's stops, as in {name}=[1, 2]; got {stops!r}")
    values = list(itertools.islice(stops, MAX_STOPS + 1))
    if not 1 <= len(values) <= MAX_STOPS:
        raise ValueError(f"{name} must have from 1 to {MAX_STOPS} stops")
    if all(isinstance(value, str) for value in values):
        values = [str(value) for value in values]
    else:
        values = sorted(_as_stop(name, value) for value in values)
    distinct = {format_value(value): value for value in values}
    return listed(name, name, distinct.values())


def _as_stop(name: str, value: Any) -> float:
    """Convert a number to a Python int or float, which cannot overflow as NumPy's integers do."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"the stops of {name} must be all numbers or all strings; got {value!r}")
    stop = int(value) if isinstance(value, Integral) else float(value)
    if not abs(stop) < 1e300:
        raise ValueError(f"the stops of {name} must be finite; got {value!r}")
    return stop


def _sliders_taken(role: str, function: Callable[..., Any], sliders: Sequence[str]) -> list[str]:
    """Return the sliders that a function takes, and check that it needs nothing else."""
    advice = f"The parameters of {role} must be named after the sliders: {', '.join(sliders)}."
    try:
        signature = inspect.signature(function)
    except ValueError:
        raise TypeError(f"the parameters of {function!r} have no names. {advice}") from None
    parameters = signature.parameters
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        taken = list(sliders)
    else:
        taken = [name for name in sliders if name in parameters]
    try:
        signature.bind(**dict.fromkeys(taken))
    except TypeError as error:
        raise TypeError(f"{role} cannot be called with these sliders ({error}). {advice}") from None
    return taken


def _as_real(result: Any) -> float | None:
    """Convert a result to a finite float if possible, ignoring a negligible imaginary part."""
    if isinstance(result, str):
        return None
    try:
        number = complex(result)
    except (TypeError, ValueError, OverflowError):
        return None
    if math.isfinite(number.real) and abs(number.imag) <= 1e-12 * abs(number.real) + 1e-15:
        return number.real
    return None


def _shorten(text: str) -> str:
    return text if len(text) <= MAX_MESSAGE_LENGTH else text[:MAX_MESSAGE_LENGTH] + "…"
