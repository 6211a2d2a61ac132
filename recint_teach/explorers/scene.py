"""From a definition and a setting of its sliders to the numbers and words to be shown."""

import inspect
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from recint_teach import precision_warnings
from recint_teach.explorers.definition import Curve, Definition, Panel, Readout, Sweep, cached
from recint_teach.explorers.sliders import show

Setting = dict[str, Any]
Times = dict[Any, list[tuple[float, float]]]  # for each Sweep, sizes and their seconds
STARS = " Stars show the times measured on this computer. The shortest are mostly overhead."
_signature = lru_cache(maxsize=512)(inspect.signature)


class Series(NamedTuple):
    """What one layer shows at one setting. NaN stands only where the layer gave None."""

    x: np.ndarray
    y: np.ndarray
    mark: tuple[float, float] | None = None


class Scene(NamedTuple):
    """All that moves in an explorer."""

    series: dict[Sweep | Curve, Series]
    notes: list[str]  # one for each panel
    readout: Readout
    line: str  # the readout in words
    remark: str
    setting: Setting
    times: Times


class Scenes:
    """Computes the scenes of one explorer, and remembers their parts in a bounded cache."""

    def __init__(self, definition: Definition, size: int | None = 512) -> None:
        self.definition, self.size = definition, size
        self.recall: Any = cached(lambda work, /, *args, **given: work(*args, **given), size)
        self.timed: tuple[Setting, Times] = {}, {}  # where the times were taken, and what they are

    def scene(self, setting: Setting) -> Scene:
        """Times stay true only while the slider on their axis is the one that moves."""
        panels, (taken_at, times) = self.definition.panels, self.timed
        moved = {name for name in taken_at if taken_at[name] != setting[name]}
        times = {sweep: times[sweep] for sweep in times if moved <= {sweep.along}}
        with precision_warnings.collected() as own:
            readout = self._call(self.definition.readout, setting)
        with precision_warnings.collected() as others:
            series = {layer: self._series(layer, setting) for p in panels for layer in p.layers}
            notes = [self._note(panel, setting) for panel in panels]
        warning = "Some plotted values may have lost precision." if others else ""
        remark = f"{readout.remark} {f'Precision warning: {own[0]}' if own else warning}".strip()
        remark += STARS * any(times.values())
        return Scene(series, notes, readout, readout.in_words(), remark, setting, times)

    def smallest(self, setting: Setting, *wanted: float) -> list[str]:
        """For each accuracy, the smallest n from which on the plotted error meets it, in words."""
        sweep = self.definition.accuracy
        others = arguments(sweep.compute, setting | {sweep.along: None})
        with precision_warnings.collected():
            return [self.recall(self._smallest, sweep, each, **others) for each in wanted]

    def _smallest(self, sweep: Sweep, wanted: float, /, **setting: Any) -> str:
        slider = self.definition.slider(sweep.along)
        errors = {x: y for x, y in self._sweep(sweep, setting).items() if y is not None}
        if not errors:
            return f"every {slider.symbol} is too costly to run here"
        bad = max((x for x in errors if not errors[x] <= wanted), default=min(errors) - 1)
        if bad == max(errors):
            return f"not reached by {slider.symbol} = {show(bad)}, the largest run here"
        good = min(x for x in errors if x > bad)
        while slider.between is int and good - bad > 1:  # bisect where the curve skips values
            middle = (good + bad) // 2
            error = self._call(sweep.compute, setting | {sweep.along: middle})
            good, bad = (middle, bad) if error is not None and error <= wanted else (good, middle)
        return f"smallest {slider.symbol} = {show(good)}"

    def _call(self, compute: Callable[..., Any], setting: Setting) -> Any:
        return self.recall(compute, **arguments(compute, setting))

    def _sweep(self, sweep: Sweep, setting: Setting) -> dict[Any, float | None]:
        others = arguments(sweep.compute, setting | {sweep.along: None})
        return self.recall(self._swept, sweep, **others)

    def _swept(self, sweep: Sweep, /, **others: Any) -> dict[Any, float | None]:
        at = sweep.at or self.definition.slider(sweep.along).stops
        return {x: sweep.compute(**arguments(sweep.compute, others | {sweep.along: x})) for x in at}

    def _series(self, layer: Sweep | Curve, setting: Setting) -> Series:
        if isinstance(layer, Curve):
            x, y = self._call(layer.compute, setting) or ((), ())
            return Series(_floats(x, layer), _floats(y, layer))
        values, x, y = self._sweep(layer, setting), setting[layer.along], None
        if self._call(layer.mark, setting) if callable(layer.mark) else layer.mark:
            y = values[x] if x in values else self._call(layer.compute, setting)
        mark = None if y is None else (x, _floats(y, layer)[0])
        return Series(_floats([*values], layer), _floats([*values.values()], layer), mark)

    def _note(self, panel: Panel, setting: Setting) -> str:
        if panel.note and (note := self._call(panel.note, setting)):
            return str(note)
        for sweep in (layer for layer in panel.layers if isinstance(layer, Sweep)):
            values, symbol = self._sweep(sweep, setting), self.definition.slider(sweep.along).symbol
            if skipped := [x for x in values if values[x] is None]:
                where = f"{symbol} ≥ {show(skipped[0])}: " if len(skipped) < len(values) else ""
                return f"{where}too costly to run"
        return "time at 1 ns per operation" if panel.timed else ""


def arguments(compute: Callable[..., Any], setting: Setting) -> Setting:
    """The part of the setting that a compute function asks for."""
    return {name: setting[name] for name in _signature(compute).parameters if name in setting}


def _floats(values: Any, layer: Sweep | Curve) -> np.ndarray:
    floats = np.atleast_1d(np.asarray(values, dtype=float))
    if any(value is not None for value in np.atleast_1d(values)[np.isnan(floats)]):
        raise ValueError(f"the curve {layer.label or layer.style!r} contains NaN")
    return floats
