"""A few artists of a figure as a transparent SVG, quickly enough to follow a slider."""

import io
import re
import zlib
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform


def overlay(figure: Figure, artists: list[Artist]) -> str:
    """An ``<svg>`` element of the figure's shape, which holds these artists and nothing else."""
    figure.dpi = 72  # the unit of an SVG is the point
    width, height = figure.bbox.size
    svg = io.StringIO()
    renderer = _Renderer(width, height, svg, metadata={"Date": None})
    start = svg.tell()  # the style sheet in the header would apply to the whole page
    for artist in artists:
        if not isinstance(artist, Line2D) or len(np.asarray(artist.get_xdata())):
            artist.draw(renderer)
    renderer.finalize()
    body = " ".join(svg.getvalue()[start:].split())
    # Markers get random names. Named by shape, the same scene is always the same text.
    for name, shape in re.findall(r'<path id="(m[0-9a-f]{10})"([^>]*)>', body):
        body = body.replace(name, f"marker{zlib.crc32(shape.encode())}")
    return f'<svg viewBox="0 0 {width:g} {height:g}" stroke-linejoin="round">{body}'


class _Renderer(RendererSVG):
    """Draws a set of dots as one path of round pen strokes, and not as an element for each."""

    def draw_markers(
        self,
        gc: Any,
        marker_path: Any,
        marker_trans: Any,
        path: Any,
        trans: Any,
        rgbFace: Any = None,
    ) -> None:
        if marker_path is not Path.unit_circle() or gc.get_linewidth() > 0:
            return super().draw_markers(gc, marker_path, marker_trans, path, trans, rgbFace)
        centres = trans.transform(path.vertices)
        centres = centres[np.isfinite(centres).all(axis=1)]
        ends = np.stack([centres, centres + 0.01], axis=1).reshape(-1, 2).round(2)
        strokes = Path(ends, np.tile([Path.MOVETO, Path.LINETO], len(centres)))
        strokes.should_simplify = False
        pen = self.new_gc()
        pen.set_foreground(rgbFace)
        pen.set_linewidth(2 * marker_trans.get_matrix()[0, 0])
        pen.set_capstyle("round")
        self.draw_path(pen, strokes, IdentityTransform())
