"""What view.js is given: a sheet of all that stands still, and a frame for each setting.

Lengths are whole tenths of a point, from the figure's top left corner.
"""

import base64
import io
from functools import lru_cache
from importlib.resources import files
from typing import Any

import numpy as np
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Affine2D, Bbox

from recint_teach.explorers.picture import HEIGHT, LEGEND, Picture
from recint_teach.explorers.scene import Scenes, Setting
from recint_teach.explorers.sliders import show
from recint_teach.explorers.strokes import Pen
from recint_teach.plots.style import course_settings

SCRIPT, STYLE = ((files(__package__) / f"view.{end}").read_text("utf-8") for end in ("js", "css"))
ACCURACIES = [f"1e-{digits}" for digits in range(1, 14)]


class Frames:
    """Makes the frames of one explorer. Its ``sheet`` has the axes, as matplotlib draws them."""

    @course_settings()
    def __init__(self, scenes: Scenes, start: Setting) -> None:
        definition, sliders = scenes.definition, scenes.definition.sliders
        picture, svg = Picture(definition), io.BytesIO()
        picture.figure.dpi = 72  # and the canvas of an SVG, so that text is measured as it is drawn
        FigureCanvasSVG(picture.figure).print_svg(svg, metadata={"Date": None, "Creator": None})
        page = Affine2D().scale(10, -10).translate(0, 720 * HEIGHT)
        self.pieces, self.scenes, axes = picture.pieces, scenes, picture.axes
        self._transforms = [ax.transData.frozen() + page for ax in axes]
        self._runs = lru_cache(scenes.size)(self._compute_runs)

        def box(*parts: Any) -> list[int]:
            return [*map(round, Bbox.union([part.transformed(page) for part in parts]).bounds)]

        # Each panel, and each entry of the legend, is shown by itself, so that they can wrap.
        (legend,), em = picture.figure.legends, LEGEND["fontsize"]
        wholes = [box(ax.get_tightbbox().padded(em / 4)) for ax in axes]
        height = max(top + tall for _, top, _, tall in wholes)
        crops = [[left, 0, wide, height] for left, _, wide, _ in wholes]
        labels = [(text.get_text(), text.get_window_extent().padded(1.3)) for text in legend.texts]
        self.sheet: dict[str, Any] = {
            "description": definition.description,
            "image": "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode(),
            "size": box(picture.figure.bbox)[2:],
            "panels": [(crop, box(ax.bbox)) for crop, ax in zip(crops, axes, strict=True)],
            "legend": [(text, box(b, b.translated(-2.6 * em, 0))) for text, b in labels],
            "pieces": [[piece.place, [*map(_svg_pen, piece.pens())]] for piece in self.pieces],
            "sliders": [(s.name, s.label, [*map(show, s.stops)], s.numeric) for s in sliders],
            "start": {name: show(value) for name, value in start.items()},
            "accuracies": ACCURACIES,
            "timed": bool(definition.timed),
        }

    def frame(self, setting: Setting, wanted: list[str]) -> list[Any]:
        """The readout, the remark, the notes, the smallest n by accuracy, and then each piece."""
        scene = self.scenes.scene(setting)
        smallest = (*zip(wanted, self.scenes.smallest(setting, *map(float, wanted)), strict=True),)
        runs = [self._runs(k, piece.data(scene).tobytes()) for k, piece in enumerate(self.pieces)]
        return [scene.line, scene.remark, (*scene.notes,), smallest, *runs]

    def _compute_runs(self, k: int, data: bytes) -> tuple[tuple[str, ...], ...]:
        """For each pen of piece k, the runs of points "x,y x,y" between which it is lifted."""
        piece, found = self.pieces[k], []
        for index, xy in enumerate(piece.strokes(np.frombuffer(data).reshape(-1, 2))):
            points = self._transforms[piece.place].transform(xy).tolist() if len(xy) else []
            words = (f"{x:.0f},{y:.0f}" if abs(x + y) < 1e6 else "|" for x, y in points)
            runs = ("|" if index else " ").join(words).split("|")
            found.append(tuple(run.strip() for run in runs if run.strip()))
        return tuple(found)


def _svg_pen(pen: Pen) -> tuple[dict[str, Any], str]:
    """The attributes of an SVG path, and the marker that follows each of its runs."""
    colour = pen["color"]
    looks = {"fill": pen.get("fillstyle", colour), "stroke": pen.get("markeredgecolor", colour)}
    if "marker" not in pen:
        width, style = 10 * pen["linewidth"], pen["linestyle"]
        dashes = "none" if style == "-" else " ".join(f"{width * dash:.0f}" for dash in style[1])
        return looks | {"fill": "none", "stroke-width": width, "stroke-dasharray": dashes}, ""
    size, width = 10 * pen["markersize"], 10 * pen.get("markeredgewidth", 1)
    if pen["marker"] == "o" and "fillstyle" not in pen:  # quick, for there may be thousands
        return looks | {"stroke-width": size + width, "stroke-linecap": "round"}, "h0"
    marker = MarkerStyle(pen["marker"])
    scale = marker.get_transform() + Affine2D().scale(size, -size)
    corners = np.asarray(marker.get_path().to_polygons(scale, closed_only=False)[0]).round()
    steps = " ".join(f"{x:.0f},{y:.0f}" for x, y in np.diff(corners, axis=0, prepend=0))
    return looks | {"stroke-width": width}, f"m{steps}z"
