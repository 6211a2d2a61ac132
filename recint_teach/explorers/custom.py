"""Build an explorer for a user's own function."""

import itertools
import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from recint_teach import precision_warnings
from recint_teach.explorers.definition import (
    Axis,
    Curve,
    Definition,
    Panel,
    Readout,
    Sweep,
    cost_panel,
    error_panel,
)
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.scene import Setting
from recint_teach.explorers.sliders import Slider, format_value
from recint_teach.explorers.user_input import Outcome, UserFunction, make_slider
from recint_teach.formatting import relative_error

MAX_SLIDERS = 8
FEW_SETTINGS = 200  # up to this number, all settings are tried to find the range of a y axis
SAMPLED_STOPS = 9  # beyond it, this many are tried along each slider
STYLE = "first"

Quantity = Callable[[Setting], Outcome]


def explore(
    value: Callable[..., Any],
    exact: Callable[..., Any] | float | None = None,
    cost: Callable[..., Any] | None = None,
    **sliders: Iterable[Any],
) -> Explorer:
    """Make sliders for a function, with plots of its error and cost against the last slider.

    Each function names the sliders that it needs as its parameters. Where a function raises an
    exception or returns no real number, the curve has a gap and the readout shows the reason.

    Parameters
    ----------
    value : callable
        Computes the result, a real number. It may return None where it would take too long.
    exact : callable or float, optional
        The exact result. If it is given, the relative error is plotted instead of the value.
    cost : callable, optional
        The operation count of `value`. If it is given, it is plotted and `value` can be timed.
    **sliders : iterable
        The stops of each slider: numbers, or strings for a menu. Each slider starts at its middle
        stop, and each menu at its first entry. The last keyword gives the x axis.

    Returns
    -------
    Explorer
        It is displayed when it is the last expression of a notebook cell.

    Notes
    -----
    Moving a slider calls `value` once for each stop of the last slider. The results are cached.

    Examples
    --------
    >>> def trapezoidal(a, n):
    ...     x = np.linspace(0, 1, n + 1)
    ...     return np.trapezoid(x**a, x)
    >>> explorer = explore(trapezoidal, exact=lambda a: 1 / (a + 1), a=[1, 2, 3], n=range(1, 40))
    >>> explorer.setting
    {'a': 2, 'n': 20}
    >>> explorer.smallest(0.001)
    'smallest n = 23'
    """
    controls = _make_sliders(sliders)
    names = list(sliders)
    value_of = UserFunction("value", value, names)
    exact_of = None if exact is None else UserFunction("exact", _as_function(exact), names)
    cost_of = None if cost is None else UserFunction("cost", cost, names)
    _check_all_used(names, [function for function in (value_of, exact_of, cost_of) if function])

    start = {slider.name: _starting_value(slider) for slider in controls}
    return Explorer(_define(value_of, exact_of, cost_of, controls, start), **start)


def _make_sliders(stops: dict[str, Iterable[Any]]) -> list[Slider]:
    if not 1 <= len(stops) <= MAX_SLIDERS:
        raise TypeError(f"explore needs from 1 to {MAX_SLIDERS} sliders, such as n=range(2, 33)")
    sliders = [make_slider(name, values) for name, values in stops.items()]
    last = sliders[-1]
    if not last.numeric or len(last.stops) < 2:
        raise ValueError(
            f"the last slider, {last.name}, gives the x axis and so needs at least two numbers"
        )
    return sliders


def _as_function(exact: Any) -> Any:
    return (lambda: exact) if isinstance(exact, Real) else exact


def _check_all_used(names: Sequence[str], functions: Sequence[UserFunction]) -> None:
    """Reject a slider that would change nothing, which is probably misspelt."""
    for name in names:
        if not any(name in function.sliders for function in functions):
            raise TypeError(f"there is a slider {name}, but no function has a parameter {name}")


def _starting_value(slider: Slider) -> Any:
    return slider.stops[(len(slider.stops) - 1) // 2 if slider.numeric else 0]


def _define(
    value: UserFunction,
    exact: UserFunction | None,
    cost: UserFunction | None,
    sliders: list[Slider],
    start: Setting,
) -> Definition:
    """Assemble the panels and the readout."""
    last = sliders[-1]
    x = _x_axis(last)
    label = value.name.strip("_")  # Matplotlib omits a label that starts with an underscore.
    panels = []
    if cost:
        largest = max([1, *_sample(cost, sliders, start)])
        sweep = _sweep(cost, label, last, run=value.run)
        top = 10 * min(max(largest, 1e3), 1e99)
        panels.append(cost_panel(x, sweep, top=top, note=_failure_note(cost, last)))

    accuracy = None
    if exact:
        error = _relative_error(value, exact)
        accuracy = _sweep(error, label, last)
        note = _failure_note(error, last)
        panels.append(error_panel(x, accuracy, _points(error, last), note=note))
    else:
        y = _value_axis(label, _sample(value, sliders, start))
        layers: list[Sweep | Curve] = [_sweep(value, label, last), _points(value, last)]
        panels.append(Panel("Value", x, y, layers, note=_failure_note(value, last)))

    def readout(**setting: Any) -> Readout:
        found = value(setting)
        known = exact(setting) if exact else Outcome()
        counted = cost(setting) if cost else Outcome()
        remark = "  ·  ".join(each.failure for each in (found, known, counted) if each.failure)
        why_missing = "no result" if found.failure else "too costly to run"
        return Readout(
            value.name, found.number, known.number, counted.number, remark, why_missing=why_missing
        )

    plotted = " and ".join(panel.title.lower() for panel in panels)
    description = f"The {plotted} of the function {value.name}, plotted against {last.name}."
    return Definition(value.name, description, sliders, panels, readout, accuracy, built_in=False)


def _relative_error(value: UserFunction, exact: UserFunction) -> Quantity:
    def error(setting: Setting) -> Outcome:
        found, known = value(setting), exact(setting)
        if found.number is None or known.number is None:
            return Outcome(failure=found.failure or known.failure)
        return Outcome(relative_error(found.number, known.number))

    return error


def _sweep(
    quantity: Quantity, label: str, along: Slider, run: Callable[..., object] | None = None
) -> Sweep:
    return Sweep(STYLE, label, lambda **setting: quantity(setting).number, along.name, run=run)


def _outcomes(quantity: Quantity, along: Slider, setting: Setting) -> list[Outcome]:
    return [quantity(setting | {along.name: stop}) for stop in along.stops]


def _points(quantity: Quantity, along: Slider) -> Curve:
    """Mark every computed value, since a line alone would hide one that lies between two gaps."""

    def compute(**setting: Any) -> tuple[Sequence[float], list[float | None]]:
        return along.stops, [outcome.number for outcome in _outcomes(quantity, along, setting)]

    return Curve(STYLE, "", compute, "points")


def _failure_note(quantity: Quantity, along: Slider) -> Callable[..., str]:
    """Make a panel's note, which says at which stops the quantity could not be computed."""

    def note(**setting: Any) -> str:
        outcomes = zip(along.stops, _outcomes(quantity, along, setting), strict=True)
        failed = [format_value(stop) for stop, outcome in outcomes if outcome.failure]
        if len(failed) == len(along.stops):
            return f"fails for every {along.name}"
        if len(failed) > 4:
            failed[3:] = ["…"]
        return f"fails for {along.name} = {', '.join(failed)}" if failed else ""

    return note


def _sample(quantity: Quantity, sliders: list[Slider], start: Setting) -> list[float]:
    """Evaluate a quantity at enough settings to choose the fixed limits of its axis."""
    with precision_warnings.collected():  # The explorer shows them at the settings concerned.
        numbers = [quantity(setting).number for setting in _sample_settings(sliders, start)]
    return [number for number in numbers if number is not None]


def _sample_settings(sliders: list[Slider], start: Setting) -> list[Setting]:
    """List all the settings if there are few, and otherwise a selection.

    The selection is the starting curve, a few stops along each slider, and every combination of
    the sliders' ends.
    """

    def combinations(choices: list[Sequence[Any]]) -> list[Setting]:
        return [dict(zip(start, values, strict=True)) for values in itertools.product(*choices)]

    if math.prod(len(slider.stops) for slider in sliders) <= FEW_SETTINGS:
        return combinations([slider.stops for slider in sliders])
    last = sliders[-1]
    settings = [start | {last.name: stop} for stop in last.stops]
    for slider in sliders:
        for index in np.linspace(0, len(slider.stops) - 1, SAMPLED_STOPS):
            settings.append(start | {slider.name: slider.stops[round(index)]})
    return settings + combinations([(slider.stops[0], slider.stops[-1]) for slider in sliders])


def _x_axis(slider: Slider) -> Axis:
    """Choose a logarithmic axis if the stops would be crowded at the left of a linear one."""
    low, high = slider.stops[0], slider.stops[-1]
    crowded = statistics.median_low(slider.stops) < high / 4
    if low > 0 and high >= 30 * low and crowded:
        margin = (high / low) ** 0.04
        ticks = slider.stops if len(slider.stops) <= 8 and low >= 1e-3 and high < 1e4 else None
        return Axis(slider.name, low / margin, high * margin, log=True, ticks=ticks)
    margin = 0.04 * (high - low)
    return Axis(slider.name, low - margin, high + margin)


def _value_axis(label: str, sample: list[float]) -> Axis:
    """Choose an axis that holds the sample, and is logarithmic if that spans many decades."""
    low, high = np.clip([min(sample, default=0), max(sample, default=1)], -1e200, 1e200).tolist()
    if low > 0 and high > 1e3 * low:
        return Axis(label, max(low, 1e-200) / 3, max(high, 1e-197) * 3, log=True, clip=True)
    margin = max(0.08 * (high - low), 0.01 * abs(high)) or 1
    return Axis(label, low - margin, high + margin, clip=True)
