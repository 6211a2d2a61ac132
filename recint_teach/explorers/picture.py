"""Draw an explorer with Matplotlib: first its fixed axes and legend, and then a scene on them."""

import math
from typing import Any

import matplotlib.axis
import numpy as np
from matplotlib.axes import Axes
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from recint_teach import plots
from recint_teach.explorers.definition import Axis, Definition, Panel
from recint_teach.explorers.scene import Scene
from recint_teach.explorers.strokes import CIRCLE, STAR, Pen, elements
from recint_teach.explorers.timing import SECONDS_PER_OPERATION
from recint_teach.plots.settings import course_settings

WIDTH, HEIGHT = 8.4, 3.25  # inches, without the caption
GREY = "#555555"
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")  # much faster to draw than mathtext
TIME_TICKS = {"1 µs": 1e-6, "1 ms": 1e-3, "1 s": 1, "1 hour": 3600, "1 year": 3.156e7}
TIMES_LABEL = "measured time"
NOTE: dict[str, Any] = {"ha": "center", "va": "bottom", "size": 8.5, "color": GREY}
LEGEND: dict[str, Any] = {
    "borderaxespad": 0.1,
    "columnspacing": 1.3,
    "fontsize": 9,
    "frameon": False,
    "handletextpad": 0.5,
    "labelspacing": 0.45,
    "loc": "lower center",
}


class Picture:
    """The figure of one explorer.

    Parameters
    ----------
    definition : Definition
    caption : str
        Text to put under the legend, when the figure is shown without its sliders.
    show_times : bool
        Whether the legend explains the markers of measured times.
    """

    @course_settings()
    def __init__(self, definition: Definition, caption: str = "", show_times: bool = True) -> None:
        self.definition = definition
        self.elements = elements(definition)
        height = HEIGHT
        if caption:
            height += 0.1 + 0.17 * len(caption.splitlines())
        columns = len(definition.panels)
        self.figure, axes = plots.figure(definition.description, columns, size=(WIDTH, height))
        self.axes = list(np.atleast_1d(axes))
        for ax, panel in zip(self.axes, definition.panels, strict=True):
            _set_up_axes(ax, panel)
        top = self._add_legend(self._legend_entries(show_times), bottom=1 - HEIGHT / height)
        self.figure.text(0.5, 0.015, caption, ha="center", va="bottom", size=9, parse_math=False)

        # Arrange the axes once only, so that they have the same position in every scene.
        ConstrainedLayoutEngine(rect=(0, top, 1, 1 - top), wspace=0.04).execute(self.figure)
        self.figure.set_layout_engine(None)

    @course_settings()
    def draw(self, scene: Scene) -> None:
        """Add the notes and the data of a scene."""
        for ax, note in zip(self.axes, scene.notes, strict=True):
            ax.text(0.5, 1.04, note, transform=ax.transAxes, **NOTE)
        for element in self.elements:
            strokes = element.strokes(element.data(scene))
            for pen, xy in zip(element.pens(), strokes, strict=True):
                # The strokes are clipped already, and a marker on the edge should be drawn whole.
                self.axes[element.panel_index].add_artist(Line2D(*xy.T, clip_on=False, **pen))

    def _legend_entries(self, show_times: bool) -> dict[str, list[Pen]]:
        """Return the pens with which the symbol beside each label is drawn."""
        entries: dict[str, list[Pen]] = {}
        for element in sorted(self.elements, key=lambda element: element.panel_index):
            if element.role == "data" and element.layer.label:
                line, points, *_ = element.pens()
                pens = {"line": [line], "joined": [line, points]}.get(element.kind, [points])
                entries.setdefault(element.layer.label, pens)
        entries["current setting"] = [plots.points("guide", **CIRCLE, color=GREY)]
        if show_times and self.definition.timed:
            entries[TIMES_LABEL] = [plots.points("guide", **STAR, color="white")]
        if any(panel.limit for panel in self.definition.panels):
            band = {"color": "0.92", "linewidth": 7, "solid_capstyle": "butt"}
            entries["too costly to run"] = [band]
        return entries

    def _add_legend(self, entries: dict[str, list[Pen]], bottom: float) -> float:
        """Add a legend with the fewest rows that fit, and return its top in figure coordinates."""
        handles: Any = [tuple(Line2D([], [], **pen) for pen in pens) for pens in entries.values()]
        for rows in range(1, len(entries) + 1):
            columns = math.ceil(len(entries) / rows)
            legend = self.figure.legend(
                handles, list(entries), bbox_to_anchor=(0.5, bottom), ncols=columns, **LEGEND
            )
            box = legend.get_window_extent()
            if box.width < 0.98 * self.figure.bbox.width or columns == 1:
                break
            legend.remove()
        return float(box.y1 / self.figure.bbox.height)


def _set_up_axes(ax: Axes, panel: Panel) -> None:
    ax.set_title(panel.title, y=1, pad=19, size=10.5)
    ax.set_xscale("log" if panel.x.log else "linear")
    ax.set_yscale("log" if panel.y.log else "linear")
    _label_axis(ax.xaxis, panel.x)
    _label_axis(ax.yaxis, panel.y)
    ax.set(xlim=(panel.x.low, panel.x.high), ylim=(panel.y.low, panel.y.high))
    ax.minorticks_off()
    if panel.square:
        ax.set(box_aspect=1, anchor="N")
    if panel.limit:
        ax.axhspan(panel.limit, panel.y.high, color="black", alpha=0.06, linewidth=0)
    if panel.timed:
        _add_time_axis(ax, panel.y)


def _label_axis(drawn: matplotlib.axis.Axis, axis: Axis) -> None:
    """Set the label and the ticks of a Matplotlib axis."""
    drawn.set_label_text(axis.label)
    if axis.ticks and all(tick == 0 or 1e-3 <= abs(tick) < 1e5 for tick in axis.ticks):
        drawn.set_ticks(axis.ticks, [f"{tick:g}".replace("-", "−") for tick in axis.ticks])
    elif axis.log:
        exponents = np.log10(axis.ticks) if axis.ticks else _round_exponents(axis)
        labels = ["10" + f"{exponent:g}".translate(SUPERSCRIPTS) for exponent in exponents]
        drawn.set_ticks(10.0**exponents, labels)
    else:
        integer = axis.high - axis.low > 4
        drawn.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10], integer=integer))


def _round_exponents(axis: Axis) -> np.ndarray:
    """Choose at most six equally spaced powers of ten on a logarithmic axis."""
    exponents = np.arange(math.ceil(math.log10(axis.low)), math.log10(axis.high) + 1e-9)
    step = math.ceil(max(1, len(exponents) - 1) / 5)
    return exponents[exponents % step == 0]


def _add_time_axis(ax: Axes, operations: Axis) -> None:
    """Label the right edge with the times that correspond to the operation counts."""
    # On a very long axis the labels of the short times would overlap.
    labels = ["1 s", "1 year"] if operations.high > 1e32 else list(TIME_TICKS)
    right = ax.secondary_yaxis("right")
    right.set_ticks([TIME_TICKS[label] / SECONDS_PER_OPERATION for label in labels], labels)
    right.set_ticks([], minor=True)
    right.tick_params(labelsize=8.5, colors=GREY)
