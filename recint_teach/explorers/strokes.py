"""From a scene to strokes of pens, which matplotlib and the browser draw alike."""

from typing import Any, NamedTuple

import numpy as np

from recint_teach import plots
from recint_teach.explorers.definition import Curve, Definition, Panel, Sweep
from recint_teach.explorers.scene import Scene
from recint_teach.explorers.timing import SECONDS_PER_OPERATION

Pen = dict[str, Any]  # keywords of a matplotlib line
RING: Pen = {"marker": "o", "markersize": 9, "markeredgewidth": 1.8, "fillstyle": "none"}
STAR: Pen = {"marker": "*", "markersize": 8, "markeredgewidth": 0.5, "markeredgecolor": "black"}
DOT: Pen = {"marker": "o", "markersize": 2.5, "markeredgewidth": 0}
LINES: Any = {"joined": {"linewidth": 1.4}, "stems": {"linestyle": "-", "linewidth": 0.8}}


class Piece(NamedTuple):
    """A layer's data, or a sweep's mark or its times: all that is drawn in one way."""

    place: int  # which panel
    panel: Panel
    layer: Sweep | Curve
    role: str  # "data", "mark" or "times"
    kind: str  # as of a Curve, or "times"

    def data(self, scene: Scene) -> np.ndarray:
        """Its points, as rows (x, y)."""
        x, y, mark = scene.series[self.layer]
        if self.role == "times":
            return np.reshape(scene.times.get(self.layer, ()), (-1, 2)) / [1, SECONDS_PER_OPERATION]
        return np.column_stack([x, y]) if self.role == "data" else np.reshape(mark or (), (-1, 2))

    def pens(self) -> list[Pen]:
        """Those of the line, the points, and the arrowheads above and below."""
        style, kind = self.layer.style, self.kind
        size = {"markersize": {"line": 4.5, "points": 4}.get(kind, 3.5)}
        points = plots.points(style) | {"dots": DOT, "mark": RING, "times": STAR}.get(kind, size)
        heads = [plots.points(style, marker=head, markersize=5) for head in "^v"]
        return [plots.line(style) | LINES.get(kind, {}), points, *heads]

    def strokes(self, xy: np.ndarray) -> list[np.ndarray]:
        """The points for each pen. A row with NaN lifts the pen."""
        kind, axis = self.kind, self.panel.y
        xy = np.maximum(xy, [-np.inf, axis.floor])
        edge = np.column_stack([xy[:, 0], xy[:, 1].clip(axis.low, axis.high)])
        outside = ((xy[:, 1] > axis.high) | (xy[:, 1] < axis.low)) & (axis.clip or kind == "times")
        line, points, exits = xy[:0], edge if kind == "mark" else xy[~outside], edge[outside]
        if kind == "stems":
            line = np.repeat(points, 3, axis=0)
            line[::3, 1], line[2::3] = axis.low if axis.log else max(0, axis.low), np.nan
        elif kind in ("line", "joined"):
            line, crossings = _cut(xy, edge, outside, self.panel)
            exits = crossings if len(crossings) else exits[:1]
        if kind == "line" and np.isfinite(line[:, 1]).sum() != 1:  # a lone point needs its marker
            points = xy[:0]
        return [line, points, *(exits[exits[:, 1] == end] for end in (axis.high, axis.low))]


def pieces(definition: Definition) -> list[Piece]:
    """All that moves, from the bottom of the heap to the top."""
    layers = [(k, p, layer) for k, p in enumerate(definition.panels) for layer in p.layers]
    found = [Piece(k, p, layer, "data", getattr(layer, "kind", "line")) for k, p, layer in layers]
    for role in "times", "mark":
        found += [Piece(k, p, each, role, role) for k, p, each in layers if isinstance(each, Sweep)]
    return sorted(found, key=lambda piece: {"times": 1, "mark": 2}.get(piece.kind, 0))


def _cut(xy: np.ndarray, edge: np.ndarray, outside: np.ndarray, panel: Panel) -> list[np.ndarray]:
    """The part of a line that lies within the y axis, and where it crosses the edges."""
    (k,) = np.nonzero(outside[:-1] != outside[1:])  # it crosses between points k and k + 1
    exits = edge[k + ~outside[k]]
    ends = np.clip([xy[k], xy[k + 1], exits], -1e300, 1e300)
    a, b, c = np.where([panel.x.log, panel.y.log], np.log(ends.clip(1e-300)), ends)  # as drawn
    x = a[:, 0] + (b - a)[:, 0] * (c - a)[:, 1] / (b - a)[:, 1]
    exits[:, 0] = np.exp(x) if panel.x.log else x
    k, exits = k[~np.isnan(x)], exits[~np.isnan(x)]
    return [np.insert(np.where(outside[:, None], np.nan, xy), k + 1, exits, axis=0), exits]
