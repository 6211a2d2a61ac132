"""One look for the whole course: a colour, line style and marker per method, and the figure.

Text keeps matplotlib's usual 10 points, and figures are small in inches and shown enlarged. Labels
and legends then read on a projector although no global setting is changed.
"""

import base64
import io
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image

from recint_teach.plots.settings import NEUTRAL, course_settings, in_course_style

PIXELS_PER_INCH = 112  # on the page, where 10 points become about 16 pixels

# The colours are from the colour-blind-safe palettes of Okabe and Ito and of Paul Tol.
STYLES: dict[str, tuple[str, Any, str]] = {
    "naive": ("#D55E00", (0, (6, 1.5)), "s"),
    "chain": ("#E69F00", (0, (2.5, 1.5)), "D"),
    "power": ("#009E73", (0, (5, 1.2, 1, 1.2)), "P"),
    "eig": ("#CC79A7", (0, (1, 1.2)), "X"),
    "fft": ("#0072B2", "-", "o"),
    "stage1": ("#882255", (0, (4, 1.2, 1, 1.2, 1, 1.2)), "s"),
    "stage2": ("#999933", (0, (4, 2)), "D"),
    "stage3": ("#332288", "-", "o"),
    "lattice": ("#117733", "-", "o"),
    "tensor": ("#AA4499", (0, (4, 2)), "s"),
    "random": ("#56B4E9", (0, (1, 1.2)), "X"),
    "modes": ("#661100", (0, (7, 1.2, 1, 1.2)), "v"),
    "corner": ("#6699CC", "-", "^"),
    "columns": ("#EE7733", "-", "h"),
    "exact": ("#000000", (0, (3, 2)), "_"),
    # For whatever is not a method: a reference line, and curves that differ by a parameter.
    "guide": ("#888888", (0, (1, 2)), "."),
    "first": (NEUTRAL[0], "-", "o"),
    "second": (NEUTRAL[1], (0, (4, 2)), "s"),
    "third": (NEUTRAL[2], (0, (5, 1.2, 1, 1.2)), "D"),
    "fourth": (NEUTRAL[3], (0, (1, 1.2)), "P"),
}


def _style(name: str) -> tuple[str, Any, str]:
    if name not in STYLES:
        raise ValueError(f"name must be one of {', '.join(STYLES)}; got {name!r}")
    return STYLES[name]


def colour(name: str) -> str:
    """The colour of a method, for bars, patches and text.

    >>> colour("fft")
    '#0072B2'
    """
    return _style(name)[0]


def line(name: str, **changes: Any) -> dict[str, Any]:
    """Keywords for ``ax.plot`` that draw a method's line; ``changes`` add to or replace them."""
    color, linestyle, _ = _style(name)
    return {"color": color, "linestyle": linestyle, "linewidth": 1.8} | changes


def points(name: str, **changes: Any) -> dict[str, Any]:
    """Keywords for ``ax.plot`` that draw a method's markers; ``joined=True`` adds its line."""
    keywords = line(name, marker=_style(name)[2], markersize=4.5)
    if not changes.pop("joined", False):
        keywords["linestyle"] = "none"
    return keywords | changes


@in_course_style
class CourseFigure(Figure):
    """A figure that shows itself in a notebook as a small, sharp PNG with a text alternative."""

    alt = ""

    def __repr__(self) -> str:
        return f"<Figure: {self.alt}>"

    def bundle(
        self, colours: int = 192, sharpness: float = 2
    ) -> tuple[dict[str, Any], dict[str, Any]]:
        """The data and metadata of the notebook output, at `sharpness` pixels to the page's one."""
        png, canvas = io.BytesIO(), FigureCanvasAgg(self)
        dpi, facecolor = self.dpi, self.get_facecolor()
        try:
            self.set(dpi=sharpness * PIXELS_PER_INCH, facecolor="white")
            canvas.draw()  # once, where savefig would draw twice
        finally:
            self.set(dpi=dpi, facecolor=facecolor)
        palette = _with_palette(Image.fromarray(np.asarray(canvas.buffer_rgba())[..., :3]), colours)
        # IPython keeps every figure that ends a cell, so let go of the megabytes of pixels.
        # Each text holds on to the renderer that drew it. Shrink that, and take a new canvas.
        RendererAgg.__init__(canvas.renderer, 1, 1, dpi)
        FigureCanvasAgg(self)
        palette.save(png, format="png", optimize=True)
        data = {"image/png": base64.b64encode(png.getvalue()).decode(), "text/plain": repr(self)}
        return data, {"image/png": {"width": int(palette.width / sharpness), "alt": self.alt}}

    def _ipython_display_(self) -> None:
        from IPython.display import display

        data, metadata = self.bundle()
        display(data, metadata=metadata, raw=True)


def _with_palette(image: Image.Image, colours: int) -> Image.Image:
    """A palette makes the file a third of the size. The colours of large areas stay exact."""
    small = image.quantize(colours, Image.Quantize.MAXCOVERAGE)
    table = np.reshape(small.getpalette() or [], (-1, 3))
    for _, colour in sorted(image.getcolors(2**16) or [])[-8:]:
        table[np.abs(table - colour).sum(axis=1).argmin()] = colour
    small.putpalette(table.ravel().tolist())
    return small


def figure(
    alt: str,
    columns: int = 1,
    rows: int = 1,
    *,
    size: tuple[float, float] | None = None,
    grid: bool = True,
    **subplots: Any,
) -> tuple[CourseFigure, Any]:
    """A figure and its axes, as from ``plt.subplots``. End the cell with the figure to show it.

    ``alt`` says in a sentence what the picture shows, for a reader who cannot see it. ``size`` is
    the width and height in inches; a width of 7.6 fills the page. Other keywords, such as
    ``sharey`` or ``subplot_kw``, go to ``Figure.subplots``.
    """
    if not isinstance(alt, str):
        raise TypeError(f"alt must be a sentence that describes the picture; got {alt!r}")
    size = size or (5.4 if columns == 1 else 7.6, 0.6 + 2.5 * rows)
    with course_settings():
        fig = CourseFigure(figsize=size, dpi=PIXELS_PER_INCH, layout="constrained")
        FigureCanvasAgg(fig)
        fig.alt = alt
        axes = fig.subplots(rows, columns, **subplots)
        for ax in fig.axes:
            ax.grid(grid)
    return fig, axes
