"""Draws scenes on one matplotlib figure, whose axes never move.

Axes, ticks and legend take far longer to draw than the curves do. So they are drawn once, as a
background, and each frame is a transparent SVG of the moving artists alone, laid over it.
"""

import io
import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.ticker import FuncFormatter, NullLocator

from recint_teach import plots
from recint_teach.explorers.definition import Axis, Curve, Definition, Panel, Sweep
from recint_teach.explorers.overlay import overlay
from recint_teach.explorers.scene import Scene, Series
from recint_teach.explorers.timing import SECONDS_PER_OPERATION, Times
from recint_teach.plots.style import course_settings

WIDTH, HEIGHT = 8.4, 3.25  # inches
GREY = "#555555"
RING: dict[str, Any] = {"marker": "o", "markersize": 9, "markeredgewidth": 1.8, "fillstyle": "none"}
TIMED: dict[str, Any] = {"marker": "*", "markersize": 8, "markeredgecolor": "k", "mew": 0.5}


class Picture:
    """The figure of one explorer. A ``caption`` goes under it, for use away from the sliders."""

    def __init__(self, definition: Definition, caption: str = "") -> None:
        self.definition = definition
        self.artists: dict[Sweep | Curve, dict[str, Any]] = {}
        self.notes: list[Any] = []
        extra = 0.17 * len(caption.splitlines()) + 0.1 * bool(caption)
        self.figure, axes = plots.figure(
            definition.description, len(definition.panels), size=(WIDTH, HEIGHT + extra)
        )
        self.axes = list(np.atleast_1d(axes))
        with course_settings():
            for ax, panel in zip(self.axes, definition.panels, strict=True):
                self._add_panel(ax, panel)
            bottom = extra / (HEIGHT + extra)
            top_of_legend = self._add_legend(bottom)
            self.figure.text(0.5, 0.015, caption, ha="center", va="bottom", size=9)
            rect = (0, top_of_legend, 1, 1 - top_of_legend)
            ConstrainedLayoutEngine(rect=rect, wspace=0.04).execute(self.figure)
            self.figure.set_layout_engine(None)  # from now on the axes stay where they are

    @property
    def moving(self) -> list[Artist]:
        artists = [artist for roles in self.artists.values() for artist in roles.values()]
        return sorted(artists + self.notes, key=lambda artist: artist.get_zorder())

    def show(self, scene: Scene, times: Times) -> None:
        """Put a scene's data into the artists."""
        for panel, note, text in zip(self.definition.panels, self.notes, scene.notes, strict=True):
            note.set_text(text)
            for layer in panel.layers:
                series, artists = scene.series[layer], self.artists[layer]
                self._show_series(panel, layer, series)
                if isinstance(layer, Sweep) and layer in panel.timed:
                    x, seconds = np.reshape(times.get(layer, []), (-1, 2)).T
                    y = seconds / SECONDS_PER_OPERATION
                    artists["times"].set_data(x[y <= panel.y.high], y[y <= panel.y.high])

    def background(self) -> str:
        """An SVG of all that stands still."""
        svg, moving = io.StringIO(), self.moving
        for artist in moving:
            artist.set_visible(False)
        with course_settings():
            self.figure.savefig(svg, format="svg", facecolor="white")
        for artist in moving:
            artist.set_visible(True)
        return svg.getvalue()

    def frame(self) -> str:
        """A transparent SVG of all that moves, to go inside a web page."""
        return overlay(self.figure, self.moving)

    def _add_panel(self, ax: Axes, panel: Panel) -> None:
        ax.set_title(panel.title, pad=19, size=10.5)
        note = ax.text(0.5, 1.04, "", transform=ax.transAxes, ha="center", va="bottom", size=8.5)
        note.set(color=GREY, in_layout=False)
        self.notes.append(note)
        ax.set(xscale="log" if panel.x.log else "linear", yscale="log" if panel.y.log else "linear")
        _set_axis(ax.xaxis, panel.x)
        _set_axis(ax.yaxis, panel.y)
        ax.set(xlim=(panel.x.low, panel.x.high), ylim=(panel.y.low, panel.y.high))
        if panel.square:
            ax.set_box_aspect(1)
            ax.set_anchor("N")
        if panel.limit:
            ax.axhspan(panel.limit, panel.y.high, color="black", alpha=0.06, linewidth=0)
        if panel.timed:
            _add_seconds(ax, panel.y)
        for layer in panel.layers:
            self.artists[layer] = _add_layer(ax, layer)

    def _add_legend(self, bottom: float) -> float:
        """Add one legend for all panels, and return the height of its top in the figure."""
        panels = self.definition.panels
        entries: dict[str, Any] = {}
        for layer, artists in self.artists.items():
            if layer.label:
                entries.setdefault(layer.label, artists["data"])
        entries["current setting"] = Line2D([], [], color=GREY, linestyle="none", **RING)
        if self.definition.timed:
            entries["timed"] = Line2D([], [], color="white", linestyle="none", **TIMED)
        if any(panel.limit for panel in panels):
            entries["counted, not run"] = Polygon([[0, 0]], color="black", alpha=0.08, linewidth=0)
        for rows in range(1, len(entries) + 1):
            legend = self.figure.legend(
                list(entries.values()),
                list(entries),
                loc="lower center",
                bbox_to_anchor=(0.5, bottom),
                ncols=math.ceil(len(entries) / rows),
                frameon=False,
                fontsize=9,
                borderaxespad=0.1,
                columnspacing=1.3,
                handletextpad=0.5,
                labelspacing=0.3,
            )
            box = legend.get_window_extent()
            if box.width < 0.98 * self.figure.bbox.width:
                break
            legend.remove()
        return float(box.y1 / self.figure.bbox.height)

    def _show_series(self, panel: Panel, layer: Sweep | Curve, series: Series) -> None:
        artists = self.artists[layer]
        kind = layer.kind if isinstance(layer, Curve) else "line"
        x, y = _floored(series.x, panel.x), _floored(series.y, panel.y)
        mark = np.reshape(series.mark or (), (-1, 2)).T
        mark_x, mark_y = _floored(mark[0], panel.x), _floored(mark[1], panel.y)
        if panel.y.cut:
            cut_x, cut_y, exits = _cut(x, y, panel.y, joined=kind in ("line", "joined"))
            if kind in ("mark", "fill"):
                y = np.clip(y, panel.y.low, panel.y.high)
            else:
                x, y = cut_x, cut_y
            exits += _cut(mark_x, mark_y, panel.y, joined=False)[2]
            mark_y = np.clip(mark_y, panel.y.low, panel.y.high)
            for role, edge in (("above", panel.y.high), ("below", panel.y.low)):
                leaving = [at for at, through in exits if through == edge]
                artists[role].set_data(leaving, [edge] * len(leaving))
        if kind == "fill":
            artists["data"].set_xy(np.column_stack([x, y]))
        else:
            artists["data"].set_data(x, y)
        if kind == "line":  # a line through one point would be invisible
            alone = np.count_nonzero(~np.isnan(y)) == 1
            artists["alone"].set_data(*((x, y) if alone else ([], [])))
        if kind == "stems":
            foot = np.full_like(y, panel.y.low if panel.y.log else max(0, panel.y.low))
            gap = np.full_like(y, np.nan)
            artists["stems"].set_data(np.repeat(x, 3), np.column_stack([foot, y, gap]).ravel())
        if "mark" in artists:
            artists["mark"].set_data(mark_x, mark_y)


def _add_layer(ax: Axes, layer: Sweep | Curve) -> dict[str, Any]:
    """The artists of one layer, by their role."""

    def add(**keywords: Any) -> Line2D:
        # Data are cut to the axes beforehand, so a marker on an edge is drawn whole.
        keywords = {"color": colour, "linestyle": "none"} | keywords
        return ax.add_line(Line2D([], [], clip_on=False, in_layout=False, **keywords))

    colour = plots.colour(layer.style)
    kind = layer.kind if isinstance(layer, Curve) else "line"
    artists: dict[str, Any] = {}
    if kind == "fill":
        patch = Polygon(np.empty((0, 2)), color=colour, alpha=0.25, linewidth=0, clip_on=False)
        artists["data"] = ax.add_artist(patch)
        patch.set_in_layout(False)
    else:
        looks = {
            "line": plots.line(layer.style),
            "points": plots.points(layer.style, markersize=4),
            "joined": plots.points(layer.style, joined=True, markersize=3.5, linewidth=1.4),
            "dots": {"marker": "o", "markersize": 2.5, "markeredgewidth": 0},
            "stems": plots.points(layer.style, markersize=3.5),
            "mark": RING | {"zorder": 4},
        }
        artists["data"] = add(**looks[kind])
    if kind == "line":
        artists["alone"] = add(**plots.points(layer.style))
    if kind == "stems":
        artists["stems"] = add(linestyle="-", linewidth=0.8)
    artists["above"] = add(marker="^", markersize=5)
    artists["below"] = add(marker="v", markersize=5)
    if isinstance(layer, Sweep):
        artists["mark"] = add(zorder=4, **RING)
        artists["times"] = add(zorder=3, **TIMED)
    return artists


def _decades(low: float, high: float) -> list[float]:
    """At most six powers of ten within the limits."""
    first, last = math.ceil(math.log10(low)), math.floor(math.log10(high))
    step = max(1, math.ceil((last - first) / 5))
    return [10.0**power for power in range(first, last + 1) if power % step == 0]


def _set_axis(drawn: Any, axis: Axis) -> None:
    drawn.set_label_text(axis.label)
    drawn.set_minor_locator(NullLocator())
    if axis.ticks is not None:
        drawn.set_ticks(axis.ticks)
        if all(tick == 0 or 1e-3 <= abs(tick) < 1e5 for tick in axis.ticks):
            drawn.set_major_formatter(FuncFormatter(lambda tick, _: f"{tick:g}".replace("-", "−")))
    elif axis.log:
        drawn.set_ticks(_decades(axis.low, axis.high))
    else:
        drawn.get_major_locator().set_params(nbins=5, integer=axis.high - axis.low > 4)


def _add_seconds(ax: Axes, operations: Axis) -> None:
    """Mark times on the right of a cost panel, at a nanosecond for each operation."""
    units = {"1 µs": 1e-6, "1 ms": 1e-3, "1 s": 1, "1 hour": 3600, "1 year": 3.156e7}
    ticks = {name: seconds / SECONDS_PER_OPERATION for name, seconds in units.items()}
    ticks = {name: tick for name, tick in ticks.items() if tick <= operations.high}
    if operations.high > 1e32:  # the small units would crowd each other
        ticks = {name: ticks[name] for name in ("1 s", "1 year")}
    right = ax.secondary_yaxis("right")
    right.set_ticks(list(ticks.values()), labels=list(ticks))
    right.yaxis.set_minor_locator(NullLocator())
    right.tick_params(labelsize=8.5, colors=GREY)


def _floored(values: np.ndarray, axis: Axis) -> np.ndarray:
    return values if axis.floor is None else np.maximum(values, axis.floor)


def _cut(
    x: np.ndarray, y: np.ndarray, axis: Axis, joined: bool
) -> tuple[np.ndarray, np.ndarray, list[tuple[float, float]]]:
    """The data within the y axis, and the points on its edges where the rest leaves it."""
    outside = (y > axis.high) | (y < axis.low)
    if not outside.any():
        return x, y, []
    edge = np.clip(y, axis.low, axis.high)
    if not joined:
        return x, np.where(outside, np.nan, y), list(zip(x[outside], edge[outside], strict=True))
    scaled = np.log(np.clip(y, 1e-300, 1e300)) if axis.log else np.clip(y, -1e300, 1e300)
    path: list[tuple[float, float]] = []
    exits = []
    for k in range(len(x)):
        if not outside[k]:
            path.append((x[k], y[k]))
            continue
        level = np.log(edge[k]) if axis.log else edge[k]
        for j in (k - 1, k + 1):  # where the line to a neighbour inside crosses the edge
            if 0 <= j < len(x) and not outside[j] and not np.isnan(y[j]):
                crossing = x[j] + (x[k] - x[j]) * (level - scaled[j]) / (scaled[k] - scaled[j])
                exits.append((crossing, edge[k]))
                path.append(exits[-1])
            if j < k:
                path.append((np.nan, np.nan))
    first = np.flatnonzero(outside)[0]
    cut_x, cut_y = np.array(path).T
    return cut_x, cut_y, exits or [(x[first], edge[first])]
