"""Compute the numbers and texts that an explorer shows at one setting of its sliders."""

import inspect
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from recint_teach import precision_warnings
from recint_teach.explorers.definition import Curve, Definition, Panel, Readout, Sweep, cached
from recint_teach.explorers.sliders import format_value

Setting = dict[str, Any]  # the value of each slider
Times = dict[Any, list[tuple[float, float]]]  # for each Sweep, pairs (slider value, seconds)

TIMING_REMARK = "Stars show the times measured on this computer. The shortest are mostly overhead."


class Series(NamedTuple):
    """The data of one layer at one setting. NaN occurs only where the layer returned None."""

    x: np.ndarray
    y: np.ndarray
    mark: tuple[float, float] | None = None


class Scene(NamedTuple):
    """Everything in an explorer that depends on the setting."""

    series: dict[Sweep | Curve, Series]
    notes: list[str]  # one for each panel
    readout: Readout
    line: str  # the readout as text
    remark: str
    setting: Setting
    times: Times


class Timing(NamedTuple):
    """Measured times, and the setting at which they were measured."""

    setting: Setting
    times: Times

    def valid_at(self, setting: Setting) -> Times:
        """Return the times that still apply, because only the slider on their x axis has moved."""
        moved = {name for name, value in self.setting.items() if value != setting[name]}
        return {sweep: times for sweep, times in self.times.items() if moved <= {sweep.along}}


class Scenes:
    """Computes the scenes of one explorer, and caches the last `cache_size` partial results."""

    def __init__(self, definition: Definition, cache_size: int | None = 512) -> None:
        self.definition = definition
        self.cache_size = cache_size
        self.timing = Timing({}, {})
        self._cached_call: Any = cached(_call, cache_size)

    def clear_cache(self) -> None:
        """Free the memory of the cached results."""
        self._cached_call.cache_clear()

    def scene(self, setting: Setting) -> Scene:
        """Compute the scene at this setting."""
        panels = self.definition.panels
        times = self.timing.valid_at(setting)
        with precision_warnings.collected() as readout_warnings:
            readout = self._evaluate(self.definition.readout, setting)
        with precision_warnings.collected() as plot_warnings:
            layers = [layer for panel in panels for layer in panel.layers]
            series = {layer: self._series(layer, setting) for layer in layers}
            notes = [self._note(panel, setting) for panel in panels]

        remarks = [readout.remark]
        if readout_warnings:
            remarks.append(f"Precision warning: {readout_warnings[0]}")
        elif plot_warnings:
            remarks.append("Some plotted values may have lost precision.")
        if any(times.values()):
            remarks.append(TIMING_REMARK)
        remark = " ".join(remarks).strip()
        return Scene(series, notes, readout, readout.as_text(), remark, setting, times)

    def smallest(self, setting: Setting, *targets: float) -> list[str]:
        """For each target accuracy, name the smallest n from which on the error meets it."""
        sweep = self.definition.accuracy
        if sweep is None:
            return ["the error is unknown without an exact value" for _ in targets]
        fixed = _fixed_arguments(sweep, setting)
        with precision_warnings.collected():
            return [self._cached_call(self._smallest, sweep, target, **fixed) for target in targets]

    def _smallest(self, sweep: Sweep, target: float, /, **setting: Any) -> str:
        slider = self.definition.slider(sweep.along)
        symbol = slider.symbol
        errors = {x: y for x, y in self._sweep(sweep, setting).items() if y is not None}
        if not errors:
            return f"no {symbol} could be run here"
        accurate = [x for x, error in errors.items() if error <= target]
        inaccurate = [x for x in errors if x not in accurate]

        largest = max(errors)
        if not accurate:
            return f"not reached by {symbol} = {format_value(largest)}, the largest run here"
        if largest in inaccurate:
            examples = [format_value(x) for x in accurate]
            if len(examples) > 4:
                examples[3:] = ["…"]
            where = f"{symbol} = {', '.join(examples)}"
            return f"reached at {where} but not at {symbol} = {format_value(largest)}"

        below = max(inaccurate, default=min(errors) - 1)
        smallest = min(x for x in accurate if x > below)
        # Bisect where the plotted curve skips some integers.
        while slider.between is int and smallest - below > 1:
            middle = (smallest + below) // 2
            error = self._evaluate(sweep.compute, setting | {sweep.along: middle})
            if error is not None and error <= target:
                smallest = middle
            else:
                below = middle
        return f"smallest {symbol} = {format_value(smallest)}"

    def _evaluate(self, compute: Callable[..., Any], setting: Setting) -> Any:
        return self._cached_call(compute, **select_arguments(compute, setting))

    def _sweep(self, sweep: Sweep, setting: Setting) -> dict[Any, float | None]:
        """Return the sweep's value at each of its positions."""
        return self._cached_call(self._compute_sweep, sweep, **_fixed_arguments(sweep, setting))

    def _compute_sweep(self, sweep: Sweep, /, **fixed: Any) -> dict[Any, float | None]:
        values = {}
        for x in self.definition.positions(sweep):
            values[x] = sweep.compute(**select_arguments(sweep.compute, fixed | {sweep.along: x}))
        return values

    def _series(self, layer: Sweep | Curve, setting: Setting) -> Series:
        if isinstance(layer, Curve):
            x, y = self._evaluate(layer.compute, setting) or ((), ())
            return Series(_as_floats(x, layer), _as_floats(y, layer))
        values = self._sweep(layer, setting)
        x = _as_floats(list(values), layer)
        y = _as_floats(list(values.values()), layer)
        return Series(x, y, self._mark(layer, setting, values))

    def _mark(
        self, sweep: Sweep, setting: Setting, values: dict[Any, float | None]
    ) -> tuple[float, float] | None:
        """Return the point of the sweep at the current setting, if it is to be marked."""
        marked = self._evaluate(sweep.mark, setting) if callable(sweep.mark) else sweep.mark
        if not marked:
            return None
        x = setting[sweep.along]
        y = values[x] if x in values else self._evaluate(sweep.compute, setting)
        return None if y is None else (x, _as_floats(y, sweep)[0])

    def _note(self, panel: Panel, setting: Setting) -> str:
        """Return the panel's own note, or else say where a sweep was too costly to run."""
        if panel.note and (note := self._evaluate(panel.note, setting)):
            return str(note)
        for sweep in panel.sweeps:
            values = self._sweep(sweep, setting)
            skipped = [x for x, y in values.items() if y is None]
            if len(skipped) == len(values):
                return "too costly to run"
            if skipped:
                symbol = self.definition.slider(sweep.along).symbol
                return f"{symbol} ≥ {format_value(skipped[0])}: too costly to run"
        return "time at 1 ns per operation" if panel.timed else ""


def select_arguments(compute: Callable[..., Any], setting: Setting) -> Setting:
    """Return the sliders that a function names as parameters, or all if it takes ``**kwargs``."""
    names = _parameter_names(compute)
    if names is None:
        return dict(setting)
    return {name: setting[name] for name in names if name in setting}


@lru_cache(maxsize=512)
def _parameter_names(compute: Callable[..., Any]) -> tuple[str, ...] | None:
    parameters = inspect.signature(compute).parameters
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        return None
    return tuple(parameters)


def _fixed_arguments(sweep: Sweep, setting: Setting) -> Setting:
    """Return the arguments on which a whole sweep depends, which form its key in the cache."""
    return select_arguments(sweep.compute, setting | {sweep.along: None})


def _call(function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
    return function(*args, **kwargs)


def _as_floats(values: Any, layer: Sweep | Curve) -> np.ndarray:
    """Convert None to NaN. A computed NaN is an error, because it would look like a gap."""
    floats = np.atleast_1d(np.asarray(values, dtype=float))
    if any(value is not None for value in np.atleast_1d(values)[np.isnan(floats)]):
        raise ValueError(f"the curve {layer.label or layer.style!r} contains NaN")
    return floats
