"""The classes with which an explorer is defined: axes, layers, panels and a readout.

Every compute function names the sliders that it needs as its parameters, as in
``error(L, beta, n)``, and is called again only when one of those sliders has moved.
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
    """An axis with fixed limits. The data must lie within them, unless `floor` or `clip` is set.

    Attributes
    ----------
    label : str
    low, high : float
        The limits.
    log : bool
        Whether the scale is logarithmic.
    ticks : sequence of float, optional
        The positions of the ticks, if they are not to be chosen automatically.
    floor : float
        On a y axis, smaller values (including zero) are drawn at this value.
    clip : bool
        On a y axis, the data may exceed the limits. An arrowhead shows where they do.
    """

    label: str
    low: float
    high: float
    log: bool = False
    ticks: Sequence[float] | None = None
    floor: float = float("-inf")
    clip: bool = False


@dataclass(frozen=True, eq=False)
class Sweep:
    """A quantity that is plotted against one slider, with a mark at the current setting.

    Attributes
    ----------
    style : str
        A name that `plots.line` accepts.
    label : str
        The entry in the legend, or "" for none.
    compute : callable
        Returns the quantity, or None where it is too costly to compute.
    along : str
        The name of the slider on the x axis.
    at : sequence of float, optional
        Where to evaluate the quantity. The default is at every stop of the slider.
    mark : bool or callable
        Whether to mark the current setting.
    run : callable, optional
        For an operation count, the computation that the button "Time the methods" times.
    """

    style: str
    label: str
    compute: Callable[..., float | None]
    along: str = "n"
    at: Sequence[float] | None = None
    mark: bool | Callable[..., bool] = True
    run: Callable[..., object] | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """Any other plotted data.

    Attributes
    ----------
    style, label : str
        As for `Sweep`.
    compute : callable
        Returns the sequences x and y, or None if there is nothing to draw. An entry that is None
        in both x and y breaks the line.
    kind : str
        "joined" draws both a line and points, "dots" are small enough for large point sets, and
        "mark" is the circle that marks the current setting.
    """

    style: str
    label: str
    compute: Callable[..., tuple[Any, Any] | None]
    kind: Literal["line", "points", "joined", "dots", "stems", "mark"] = "line"


@dataclass(frozen=True)
class Panel:
    """One pair of axes, and the layers that are drawn on it.

    Attributes
    ----------
    title : str
    x, y : Axis
    layers : sequence of Sweep or Curve
    note : callable, optional
        Returns a few words to show under the title.
    square : bool
        Whether the axes have equal width and height.
    limit : float, optional
        The operation count above which nothing is computed. That region is shaded.
    """

    title: str
    x: Axis
    y: Axis
    layers: Sequence[Sweep | Curve]
    note: Callable[..., str] | None = None
    square: bool = False
    limit: float | None = None

    @property
    def sweeps(self) -> list[Sweep]:
        """The layers that are sweeps."""
        return [layer for layer in self.layers if isinstance(layer, Sweep)]

    @property
    def timed(self) -> list[Sweep]:
        """The sweeps that can be timed."""
        return [sweep for sweep in self.sweeps if sweep.run]


@dataclass(frozen=True)
class Readout:
    """The result at the current setting, which is shown as a line of text.

    Attributes
    ----------
    quantity : str
        The name of the result.
    value : float or None
        None means that the result was not computed.
    exact, cost : float or None
        The exact value and the operation count, where they are known.
    remark : str
        A sentence for the line below.
    exact_label : str
        The name under which `exact` is shown.
    why_missing : str
        What is shown in place of a value that was not computed.
    """

    quantity: str
    value: float | None
    exact: float | None
    cost: float | None
    remark: str = ""
    exact_label: str = "exact"
    why_missing: str = "too costly to run"

    def as_text(self, digits: int = 12) -> str:
        """Format the readout, with this many significant digits."""
        if self.value is None:
            parts = [f"{self.quantity}: {self.why_missing}"]
        else:
            parts = [f"{self.quantity} = {self.value:.{digits}g}"]
        if self.exact is not None:
            parts.append(f"{self.exact_label} {self.exact:.{digits}g}")
        if self.value is not None and self.exact is not None:
            parts.append(f"relative error {format_error(relative_error(self.value, self.exact))}")
        if self.cost is not None:
            parts.append(f"cost {format_count(self.cost)} operations")
        return "  ·  ".join(parts)


@dataclass(frozen=True)
class Definition:
    """Everything that distinguishes one explorer from another.

    Attributes
    ----------
    title : str
        A short name, by which the web site also recognises the explorer's stored picture.
    description : str
        What the panels show, for a reader who cannot see them.
    sliders : sequence of Slider
    panels : sequence of Panel
    readout : callable
        Returns the `Readout`.
    accuracy : Sweep or None
        The errors from which the smallest n for a target accuracy is found, if there are any.
    suggested : mapping
        For each slider, the values that the lesson asks its reader to try. The sliders on the web
        page always stop at these values.
    built_in : bool
        False for an explorer of a user's function, which the web site cannot recompute.
    """

    title: str
    description: str
    sliders: Sequence[Slider]
    panels: Sequence[Panel]
    readout: Callable[..., Readout]
    accuracy: Sweep | None
    suggested: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    built_in: bool = True

    @property
    def timed(self) -> list[Sweep]:
        """The sweeps that can be timed, in all panels."""
        return [sweep for panel in self.panels for sweep in panel.timed]

    def slider(self, name: str) -> Slider:
        """Return the slider of this name."""
        sliders = {slider.name: slider for slider in self.sliders}
        if name not in sliders:
            raise TypeError(f"there is no slider {name!r}; there are {', '.join(sliders)}")
        return sliders[name]

    def positions(self, sweep: Sweep) -> Sequence[Any]:
        """Return the values of its slider at which a sweep is evaluated."""
        return sweep.at or self.slider(sweep.along).stops


def cost_panel(x: Axis, *layers: Sweep | Curve, top: float = 1e15, **more: Any) -> Panel:
    """Make a panel of operation counts from 1 to `top`. Other keywords go to `Panel`."""
    y = Axis("operations", 0.5, top, log=True, floor=1, clip=True)
    return Panel("Operation count", x, y, layers, **more)


def error_panel(x: Axis, *layers: Sweep | Curve, top: float = 30, **more: Any) -> Panel:
    """Make a panel of relative errors from 1e-16 to `top`. Other keywords go to `Panel`."""
    y = Axis("relative error", 2e-17, top, log=True, floor=1e-16, clip=True)
    return Panel("Relative error", x, y, layers, **more)


def cached(compute: Callable[..., Any], size: int | None = 512) -> Callable[..., Any]:
    """Cache the last `size` results. Unlike ``lru_cache``, repeat their precision warnings."""

    @lru_cache(maxsize=size)
    def result_and_warnings(*args: Any, **kwargs: Any) -> tuple[Any, tuple[str, ...]]:
        with precision_warnings.collected() as messages:
            result = compute(*args, **kwargs)
        return result, tuple(dict.fromkeys(messages))

    @wraps(compute)
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        result, messages = result_and_warnings(*args, **kwargs)
        for message in messages:
            precision_warnings.warn(message)
        return result

    wrapper.cache_clear = result_and_warnings.cache_clear  # type: ignore[attr-defined]
    return wrapper
