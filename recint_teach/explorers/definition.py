"""The words in which an explorer is defined: sliders, panels, layers and a readout.

Every compute function names the sliders it needs as its parameters, as in ``error(L, beta, n)``.
It is called again only when one of those has changed.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, wraps
from typing import Any, Literal

from recint_teach import precision_warnings
from recint_teach.explorers.sliders import Slider
from recint_teach.formatting import format_count, format_error, relative_error


@dataclass(frozen=True)
class Axis:
    """An axis with fixed limits. Data must lie within them, unless ``floor`` or ``clip`` is set."""

    label: str
    low: float
    high: float
    log: bool = False
    ticks: Sequence[float] | None = None
    floor: float = float("-inf")  # on a y axis: smaller values, zero too, are drawn at this one
    clip: bool = False  # on a y axis: data may leave it, and an arrowhead shows where


@dataclass(frozen=True, eq=False)
class Sweep:
    """A number plotted against the slider ``along``, with a mark at the current setting.

    ``compute`` returns None where it is too costly to run, and the panel then says so.
    """

    style: str  # a name that plots.line knows
    label: str  # for the legend; "" for no entry
    compute: Callable[..., float | None]
    along: str = "n"
    at: Sequence[float] | None = None  # where to evaluate it, if not at the slider's stops
    mark: bool | Callable[..., bool] = True
    run: Callable[..., object] | None = None  # on a cost panel: the work that the button times


@dataclass(frozen=True, eq=False)
class Curve:
    """Any other data: ``compute`` returns x and y, or None for nothing.

    In a "line", None in both x and y lifts the pen. "dots" are small, for sets of many points.
    "mark" is the ring that shows the current setting.
    """

    style: str
    label: str
    compute: Callable[..., tuple[Any, Any] | None]
    kind: Literal["line", "points", "joined", "dots", "stems", "mark"] = "line"


@dataclass(frozen=True)
class Panel:
    """One pair of axes and what moves on it."""

    title: str
    x: Axis
    y: Axis
    layers: Sequence[Sweep | Curve]
    note: Callable[..., str] | None = None  # a few words under the title
    square: bool = False
    limit: float | None = None  # costs above this are not run, and are shaded

    @property
    def timed(self) -> list[Sweep]:
        """The sweeps that the timing button runs."""
        return [layer for layer in self.layers if isinstance(layer, Sweep) and layer.run]


@dataclass(frozen=True)
class Readout:
    """The line under the plots. ``value`` is None where it is too costly to run."""

    quantity: str
    value: float | None
    exact: float | None
    cost: float
    remark: str = ""
    exact_label: str = "exact"

    def in_words(self, digits: int = 12) -> str:
        found = ": too costly to run" if self.value is None else f" = {self.value:.{digits}g}"
        parts = [] if self.exact is None else [f"{self.exact_label} {self.exact:.{digits}g}"]
        if self.value is not None and self.exact is not None:
            parts.append(f"relative error {format_error(relative_error(self.value, self.exact))}")
        cost = f"cost {format_count(self.cost)} operations"
        return "  ·  ".join([self.quantity + found, *parts, cost])


@dataclass(frozen=True)
class Definition:
    """All that distinguishes one explorer from another."""

    title: str
    description: str  # what the panels show, for a reader who cannot see them
    sliders: Sequence[Slider]
    panels: Sequence[Panel]
    readout: Callable[..., Readout]
    accuracy: Sweep  # the errors from which the smallest n for a target accuracy is read
    # The slider values that the lesson tells its reader to try. A web page's stops include them.
    suggested: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    @property
    def timed(self) -> list[Sweep]:
        return [sweep for panel in self.panels for sweep in panel.timed]

    def slider(self, name: str) -> Slider:
        if name not in (sliders := {slider.name: slider for slider in self.sliders}):
            raise TypeError(f"there is no slider {name!r}; there are {', '.join(sliders)}")
        return sliders[name]


def cost_panel(x: Axis, *layers: Sweep | Curve, top: float = 1e15, **more: Any) -> Panel:
    """Counted operations, from 1 to ``top``. Other keywords are those of a Panel."""
    y = Axis("operations", 0.5, top, log=True, floor=1, clip=True)
    return Panel("Operation count", x, y, layers, **more)


def error_panel(x: Axis, *layers: Sweep | Curve, top: float = 30, **more: Any) -> Panel:
    """Relative errors, from round-off to ``top``."""
    y = Axis("relative error", 2e-17, top, log=True, floor=1e-16, clip=True)
    return Panel("Relative error", x, y, layers, **more)


def cached(compute: Callable[..., Any], size: int | None = 512) -> Callable[..., Any]:
    """Keep the last results. Unlike ``lru_cache``, repeat a PrecisionWarning at every call."""

    @lru_cache(maxsize=size)
    def remembered(*args: Any, **kwargs: Any) -> tuple[Any, tuple[str, ...]]:
        with precision_warnings.collected() as messages:
            return compute(*args, **kwargs), tuple(dict.fromkeys(messages))

    @wraps(compute)
    def recall(*args: Any, **kwargs: Any) -> Any:
        result, messages = remembered(*args, **kwargs)
        for message in messages:
            precision_warnings.warn(message)
        return result

    recall.cache_clear = remembered.cache_clear  # type: ignore[attr-defined]
    return recall
