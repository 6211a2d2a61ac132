"""Encode an explorer for ``view.js``: its static parts once, and a frame for each setting.

Lengths are integers, in tenths of a point, and are measured from the figure's top left corner.
"""

import base64
import io
from collections.abc import Sequence
from functools import lru_cache
from importlib.resources import files
from typing import Any

import numpy as np
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Affine2D, Bbox, BboxBase

from recint_teach.explorers.picture import HEIGHT, LEGEND, TIMES_LABEL, Picture
from recint_teach.explorers.scene import Scenes, Setting
from recint_teach.explorers.sliders import Slider, format_value
from recint_teach.explorers.strokes import Pen
from recint_teach.plots.settings import course_settings

SCRIPT = (files(__package__) / "view.js").read_text("utf-8")
STYLE = (files(__package__) / "view.css").read_text("utf-8")
ACCURACIES = [f"1e-{digits}" for digits in range(1, 14)]  # the menu "target accuracy"

POINTS_PER_INCH = 72
TO_VIEW = Affine2D().scale(10, -10).translate(0, 10 * POINTS_PER_INCH * HEIGHT)


class Frames:
    """Makes the frames of one explorer.

    Attributes
    ----------
    static : dict
        Everything that does not depend on the setting. Its "image" shows the empty axes and the
        legend. The view crops each panel and each legend entry out of that image, so that they can
        be rearranged on a narrow screen.
    """

    @course_settings()
    def __init__(self, scenes: Scenes, start: Setting) -> None:
        definition = scenes.definition
        picture = Picture(definition)
        image = _svg_image(picture)  # first, so that the text is then measured as SVG draws it
        self.scenes = scenes
        self.elements = picture.elements
        self._transforms = [ax.transData.frozen() + TO_VIEW for ax in picture.axes]
        self._cached_paths = lru_cache(scenes.cache_size)(self._paths)
        self.static: dict[str, Any] = {
            "description": definition.description,
            "image": image,
            "size": _box(picture.figure.bbox)[2:],
            "panels": _panel_boxes(picture),
            "legend": _legend_boxes(picture),
            "elements": [
                {"panel": element.panel_index, "pens": [_svg_pen(pen) for pen in element.pens()]}
                for element in self.elements
            ],
            "sliders": [encode_slider(slider, slider.stops) for slider in definition.sliders],
            "start": {name: format_value(value) for name, value in start.items()},
            "accuracies": ACCURACIES if definition.accuracy else [],
            "timed": bool(definition.timed),
        }

    def frame(self, setting: Setting, accuracies: list[str]) -> list[Any]:
        """Compute the frame of a setting.

        Returns
        -------
        list
            The readout, the remark, the panels' notes, the pairs (target accuracy, smallest n),
            and then the paths of each element. Every entry is hashable.
        """
        scene = self.scenes.scene(setting)
        answers = self.scenes.smallest(setting, *map(float, accuracies))
        smallest = tuple(zip(accuracies, answers, strict=True))
        paths = [
            self._cached_paths(index, element.data(scene).tobytes())
            for index, element in enumerate(self.elements)
        ]
        return [scene.line, scene.remark, tuple(scene.notes), smallest, *paths]

    def _paths(self, index: int, data: bytes) -> tuple[tuple[str, ...], ...]:
        """For each pen of an element, return its separate paths, each written as "x,y x,y ..."."""
        element = self.elements[index]
        transform = self._transforms[element.panel_index]
        paths = []
        for number, xy in enumerate(element.strokes(np.frombuffer(data).reshape(-1, 2))):
            points = transform.transform(xy).tolist() if len(xy) else []
            # A bar separates the paths. NaN fails the comparison, and so breaks the line.
            texts = [f"{x:.0f},{y:.0f}" if abs(x + y) < 1e6 else "|" for x, y in points]
            separator = " " if number == 0 else "|"  # Only the first pen joins its points.
            parts = [part.strip() for part in separator.join(texts).split("|")]
            paths.append(tuple(part for part in parts if part))
        return tuple(paths)


def encode_slider(slider: Slider, stops: Sequence[Any]) -> dict[str, Any]:
    """Describe a slider with these stops to the view, which handles all values as text."""
    return {
        "name": slider.name,
        "label": slider.label,
        "symbol": slider.symbol,
        "stops": [format_value(stop) for stop in stops],
        "numeric": slider.numeric,
    }


def _svg_image(picture: Picture) -> str:
    """Draw the picture as SVG, and return it as a data URL."""
    svg = io.BytesIO()
    picture.figure.dpi = POINTS_PER_INCH
    FigureCanvasSVG(picture.figure).print_svg(svg, metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


def _box(*parts: BboxBase) -> list[int]:
    """Return the left, top, width and height of the rectangle that encloses all the parts."""
    union = Bbox.union([part.transformed(TO_VIEW) for part in parts])
    return [round(length) for length in union.bounds]


def _panel_boxes(picture: Picture) -> list[dict[str, list[int]]]:
    """Locate each panel with its labels ("crop") and without them ("axes")."""
    outlines = [_box(ax.get_tightbbox().padded(LEGEND["fontsize"] / 4)) for ax in picture.axes]
    bottom = max(top + height for _, top, _, height in outlines)
    return [
        {"crop": [left, 0, width, bottom], "axes": _box(ax.bbox)}
        for ax, (left, _, width, _) in zip(picture.axes, outlines, strict=True)
    ]


def _legend_boxes(picture: Picture) -> list[dict[str, Any]]:
    """Locate each entry of the legend, with the symbol to the left of its text."""
    (legend,) = picture.figure.legends
    entries = []
    for text in legend.texts:
        label = text.get_window_extent().padded(1.3)
        symbol = label.translated(-2.6 * LEGEND["fontsize"], 0)
        entries.append({"crop": _box(label, symbol), "isTimes": text.get_text() == TIMES_LABEL})
    return entries


def _svg_pen(pen: Pen) -> tuple[dict[str, Any], str]:
    """Return the attributes of an SVG path, and the commands that draw a marker at each point."""
    attributes = {
        "fill": pen.get("fillstyle", pen["color"]),
        "stroke": pen.get("markeredgecolor", pen["color"]),
    }
    if "marker" not in pen:
        width = 10 * pen["linewidth"]
        dashes = "none"
        if pen["linestyle"] != "-":
            _, pattern = pen["linestyle"]
            dashes = " ".join(f"{width * length:.0f}" for length in pattern)
        return attributes | {"fill": "none", "stroke-width": width, "stroke-dasharray": dashes}, ""

    size = 10 * pen["markersize"]
    edge = 10 * pen.get("markeredgewidth", 1)
    if pen["marker"] == "o" and "fillstyle" not in pen:
        # There may be thousands of dots, and a line of length zero with round caps draws fastest.
        return attributes | {"stroke-width": size + edge, "stroke-linecap": "round"}, "h0"
    marker = MarkerStyle(pen["marker"])
    transform = marker.get_transform() + Affine2D().scale(size, -size)
    corners = np.asarray(marker.get_path().to_polygons(transform, closed_only=False)[0]).round()
    steps = " ".join(f"{x:.0f},{y:.0f}" for x, y in np.diff(corners, axis=0, prepend=0))
    return attributes | {"stroke-width": edge}, f"m{steps}z"
