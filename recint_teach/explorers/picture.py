"""Draws an explorer with matplotlib: axes that never move, and a scene on them."""

import math
from typing import Any

import numpy as np
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D

from recint_teach import plots
from recint_teach.explorers.definition import Definition, Panel
from recint_teach.explorers.scene import Scene
from recint_teach.explorers.strokes import RING, STAR, pieces
from recint_teach.explorers.timing import SECONDS_PER_OPERATION
from recint_teach.plots.style import course_settings

WIDTH, HEIGHT = 8.4, 3.25  # inches
GREY = "#555555"
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")  # far quicker to draw than a TeX exponent
SECONDS = {"1 µs": 1e-6, "1 ms": 1e-3, "1 s": 1, "1 hour": 3600, "1 year": 3.156e7}
NOTE: dict[str, Any] = {"ha": "center", "va": "bottom", "size": 8.5, "color": GREY}
LEGEND: dict[str, Any] = {"fontsize": 9, "borderaxespad": 0.1, "labelspacing": 0.45}
LEGEND |= {"columnspacing": 1.3, "handletextpad": 0.5, "loc": "lower center", "frameon": False}


class Picture:
    """The figure of one explorer. A ``caption`` goes under it, for use away from the sliders."""

    @course_settings()
    def __init__(self, definition: Definition, caption: str = "", show_times: bool = True) -> None:
        self.definition, self.pieces, panels = definition, pieces(definition), definition.panels
        size = WIDTH, HEIGHT + 0.17 * len(caption.splitlines()) + 0.1 * bool(caption)
        self.figure, axes = plots.figure(definition.description, len(panels), size=size)
        self.axes = list(np.atleast_1d(axes))
        for ax, panel in zip(self.axes, panels, strict=True):
            _add_panel(ax, panel)
        top = self._add_legend(bottom=1 - HEIGHT / size[1], show_times=show_times)
        self.figure.text(0.5, 0.015, caption, ha="center", va="bottom", size=9)
        ConstrainedLayoutEngine(rect=(0, top, 1, 1 - top), wspace=0.04).execute(self.figure)
        self.figure.set_layout_engine(None)  # from now on the axes stay where they are

    @course_settings()
    def draw(self, scene: Scene) -> None:
        """Add all that moves. Strokes are cut already, so a marker on an edge is drawn whole."""
        for ax, note in zip(self.axes, scene.notes, strict=True):
            ax.text(0.5, 1.04, note, transform=ax.transAxes, **NOTE)
        for piece in self.pieces:
            for pen, xy in zip(piece.pens(), piece.strokes(piece.data(scene)), strict=True):
                self.axes[piece.place].add_artist(Line2D(*xy.T, clip_on=False, **pen))

    def _add_legend(self, bottom: float, show_times: bool) -> float:
        """Add one legend for all panels, and return the height of its top in the figure."""
        pens: dict[str, Any] = {}
        for piece in sorted(self.pieces, key=lambda piece: piece.place):
            if piece.role == "data" and piece.layer.label:
                line, points, *_ = piece.pens()
                shown = {"line": [line], "joined": [line, points]}.get(piece.kind, [points])
                pens.setdefault(piece.layer.label, shown)
        pens["current setting"] = [plots.points("guide", **RING, color=GREY)]
        if show_times and self.definition.timed:
            pens["measured time"] = [plots.points("guide", **STAR, color="white")]
        if any(panel.limit for panel in self.definition.panels):
            band = {"color": "0.92", "linewidth": 7, "solid_capstyle": "butt"}
            pens["too costly to run"] = [band]
        handles: Any = [tuple(Line2D([], [], **pen) for pen in some) for some in pens.values()]
        for rows in range(1, len(pens) + 1):
            looks: Any = {"bbox_to_anchor": (0.5, bottom), "ncols": math.ceil(len(pens) / rows)}
            legend = self.figure.legend(handles, list(pens), **LEGEND, **looks)
            if (box := legend.get_window_extent()).width < 0.98 * self.figure.bbox.width:
                break
            legend.remove()
        return float(box.y1 / self.figure.bbox.height)


def _add_panel(ax: Any, panel: Panel) -> None:
    ax.set_title(panel.title, y=1, pad=19, size=10.5)
    ax.set(xscale="log" if panel.x.log else "linear", yscale="log" if panel.y.log else "linear")
    for drawn, axis in (ax.xaxis, panel.x), (ax.yaxis, panel.y):
        drawn.set_label_text(axis.label)
        if axis.ticks and all(tick == 0 or 1e-3 <= abs(tick) < 1e5 for tick in axis.ticks):
            drawn.set_ticks(axis.ticks, [f"{tick:g}".replace("-", "−") for tick in axis.ticks])
        elif axis.log:
            every = np.arange(math.ceil(math.log10(axis.low)), math.log10(axis.high) + 1e-9)
            few = every[every % math.ceil(max(1, len(every) - 1) / 5) == 0]  # six at most
            powers = np.log10(axis.ticks) if axis.ticks else few
            drawn.set_ticks(10.0**powers, ["10" + f"{p:g}".translate(RAISED) for p in powers])
        else:
            ax.locator_params(drawn.axis_name, nbins=5, integer=axis.high - axis.low > 4)
    ax.set(xlim=(panel.x.low, panel.x.high), ylim=(panel.y.low, panel.y.high))
    ax.minorticks_off()
    if panel.square:
        ax.set(box_aspect=1, anchor="N")
    if panel.limit:
        ax.axhspan(panel.limit, panel.y.high, color="black", alpha=0.06, linewidth=0)
    if panel.timed:  # on a very long axis the small units would crowd each other
        units = ["1 s", "1 year"] if panel.y.high > 1e32 else list(SECONDS)
        right = ax.secondary_yaxis("right")
        right.set_ticks([SECONDS[unit] / SECONDS_PER_OPERATION for unit in units], units)
        right.set_ticks([], minor=True)
        right.tick_params(labelsize=8.5, colors=GREY)
