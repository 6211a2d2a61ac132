"""Turn a scene into lines and markers, which Matplotlib and the browser then draw alike.

Each plot element is drawn with four *pens*: for its line, for its points, and for the arrowheads
where it leaves the axes at the top and at the bottom. A *stroke* is the array of one pen's points.
"""

from typing import Any, NamedTuple

import numpy as np

from recint_teach import plots
from recint_teach.explorers.definition import Curve, Definition, Panel, Sweep
from recint_teach.explorers.scene import Scene
from recint_teach.explorers.timing import SECONDS_PER_OPERATION

Pen = dict[str, Any]  # the keywords of a Matplotlib line

CIRCLE: Pen = {"marker": "o", "markersize": 9, "markeredgewidth": 1.8, "fillstyle": "none"}
STAR: Pen = {"marker": "*", "markersize": 8, "markeredgewidth": 0.5, "markeredgecolor": "black"}

# How each kind of element differs from the usual line and markers of its method.
LINE_CHANGES: dict[str, Pen] = {
    "joined": {"linewidth": 1.4},
    "stems": {"linestyle": "-", "linewidth": 0.8},
}
MARKER_CHANGES: dict[str, Pen] = {
    "line": {},
    "points": {"markersize": 4},
    "joined": {"markersize": 3.5},
    "stems": {"markersize": 3.5},
    "dots": {"marker": "o", "markersize": 2.5, "markeredgewidth": 0},
    "mark": CIRCLE,
    "times": STAR,
}


class Element(NamedTuple):
    """A part of a plot that is drawn in one way: a layer's data, or a sweep's mark or times."""

    panel_index: int
    panel: Panel
    layer: Sweep | Curve
    role: str  # "data", "mark" or "times"
    kind: str  # the kind of a Curve, or "times"

    def data(self, scene: Scene) -> np.ndarray:
        """Return the element's points in a scene, as rows (x, y)."""
        series = scene.series[self.layer]
        if self.role == "times":
            times = np.reshape(scene.times.get(self.layer, ()), (-1, 2))
            return times / [1, SECONDS_PER_OPERATION]
        if self.role == "mark":
            return np.reshape(series.mark or (), (-1, 2))
        return np.column_stack([series.x, series.y])

    def pens(self) -> list[Pen]:
        """Return the pens for the line, the points, and the upper and lower arrowheads."""
        style = self.layer.style
        return [
            plots.line(style, **LINE_CHANGES.get(self.kind, {})),
            plots.points(style, **MARKER_CHANGES[self.kind]),
            plots.points(style, marker="^", markersize=5),
            plots.points(style, marker="v", markersize=5),
        ]

    def strokes(self, xy: np.ndarray) -> list[np.ndarray]:
        """Distribute the points `xy` among the four pens. A row with NaN breaks a line."""
        axis = self.panel.y
        nothing = np.empty((0, 2))
        xy = np.maximum(xy, [-np.inf, axis.floor])
        clipped = np.column_stack([xy[:, 0], xy[:, 1].clip(axis.low, axis.high)])
        may_leave = axis.clip or self.kind == "times"
        outside = may_leave & ((xy[:, 1] > axis.high) | (xy[:, 1] < axis.low))

        line = nothing
        points = clipped if self.kind == "mark" else xy[~outside]
        arrowheads = clipped[outside]
        if self.kind == "stems":
            line = _stems(points, base=axis.low if axis.log else max(0, axis.low))
        elif self.kind in ("line", "joined"):
            line, crossings = _clip_line(xy, clipped, outside, self.panel)
            arrowheads = crossings if len(crossings) else arrowheads[:1]

        # A line has no markers, unless it consists of one point and would be invisible.
        if self.kind == "line" and np.isfinite(line[:, 1]).sum() != 1:
            points = nothing
        above = arrowheads[arrowheads[:, 1] == axis.high]
        below = arrowheads[arrowheads[:, 1] == axis.low]
        return [line, points, above, below]


def elements(definition: Definition) -> list[Element]:
    """List an explorer's elements in drawing order: the data, then the times, then the marks."""
    found = []
    for index, panel in enumerate(definition.panels):
        for layer in panel.layers:
            kind = layer.kind if isinstance(layer, Curve) else "line"
            found.append(Element(index, panel, layer, "data", kind))
    for role in ("times", "mark"):
        for index, panel in enumerate(definition.panels):
            found += [Element(index, panel, sweep, role, role) for sweep in panel.sweeps]
    return sorted(found, key=lambda element: {"times": 1, "mark": 2}.get(element.kind, 0))


def _stems(points: np.ndarray, base: float) -> np.ndarray:
    """Return one broken line that rises from `base` to each of the points."""
    line = np.repeat(points, 3, axis=0)
    line[0::3, 1] = base
    line[2::3] = np.nan
    return line


def _clip_line(
    xy: np.ndarray, clipped: np.ndarray, outside: np.ndarray, panel: Panel
) -> tuple[np.ndarray, np.ndarray]:
    """Return the part of a line that lies within the y axis, and where it crosses the limits."""
    (k,) = np.nonzero(outside[:-1] != outside[1:])  # It crosses between points k and k + 1.
    crossings = clipped[np.where(outside[k], k, k + 1)]

    # Interpolate in the coordinates in which the segments are straight.
    points = np.clip([xy[k], xy[k + 1], crossings], -1e300, 1e300)
    start, end, limit = np.where([panel.x.log, panel.y.log], np.log(points.clip(1e-300)), points)
    fraction = (limit - start)[:, 1] / (end - start)[:, 1]
    x = start[:, 0] + fraction * (end - start)[:, 0]
    crossings[:, 0] = np.exp(x) if panel.x.log else x

    exists = ~np.isnan(x)  # There is no crossing next to a gap.
    inside = np.where(outside[:, None], np.nan, xy)
    return np.insert(inside, k[exists] + 1, crossings[exists], axis=0), crossings[exists]
