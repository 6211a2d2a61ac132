"""The figure and axes classes of the course.

Matplotlib reads its global settings when an artist is created and when it is drawn. Our figures
always have a white background, on which the white text of a user's dark style would be invisible.
The methods that create text or reference lines therefore use the course's settings. Everything
else that a user adds, such as a curve's width, follows the user's own style.
"""

import base64
import io
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image

from recint_teach.plots.settings import course_settings

PIXELS_PER_INCH = 112  # on the page, where 10 points become about 16 pixels


class CourseAxes(Axes):
    """Axes whose text and reference lines are legible under any Matplotlib style."""

    annotate = course_settings()(Axes.annotate)
    axhline = course_settings()(Axes.axhline)
    axvline = course_settings()(Axes.axvline)
    clabel = course_settings()(Axes.clabel)
    hlines = course_settings()(Axes.hlines)
    inset_axes = course_settings()(Axes.inset_axes)
    legend = course_settings()(Axes.legend)
    secondary_xaxis = course_settings()(Axes.secondary_xaxis)
    secondary_yaxis = course_settings()(Axes.secondary_yaxis)
    set_title = course_settings()(Axes.set_title)
    text = course_settings()(Axes.text)
    vlines = course_settings()(Axes.vlines)


class CourseFigure(Figure):
    """A figure that a notebook displays as a compact PNG image with a text alternative."""

    alt = ""

    colorbar = course_settings()(Figure.colorbar)
    draw = course_settings()(Figure.draw)
    legend = course_settings()(Figure.legend)
    savefig = course_settings()(Figure.savefig)
    suptitle = course_settings()(Figure.suptitle)
    supxlabel = course_settings()(Figure.supxlabel)
    supylabel = course_settings()(Figure.supylabel)
    text = course_settings()(Figure.text)

    @course_settings()
    def add_subplot(self, *args: Any, **kwargs: Any) -> Any:
        """Add axes in the style of the course. See `matplotlib.figure.Figure.add_subplot`."""
        if not any(kwargs.get(name) for name in ("projection", "polar", "axes_class")):
            kwargs["axes_class"] = CourseAxes
        ax = super().add_subplot(*args, **kwargs)
        # This creates the first ticks, from which all later ones copy their appearance.
        ax.tick_params(which="both")
        return ax

    def __repr__(self) -> str:
        return f"<Figure: {self.alt}>"

    @course_settings()
    def bundle(
        self, colours: int = 192, sharpness: float = 2
    ) -> tuple[dict[str, str], dict[str, Any]]:
        """Render the figure as a notebook output.

        Parameters
        ----------
        colours : int
            The size of the image's palette.
        sharpness : float
            The number of image pixels per pixel of the page.

        Returns
        -------
        data, metadata : dict
            The two parts of the output, each indexed by MIME type.
        """
        image = _reduce_to_palette(self._render(sharpness * PIXELS_PER_INCH), colours)
        png = io.BytesIO()
        image.save(png, format="png", optimize=True)
        data = {"image/png": base64.b64encode(png.getvalue()).decode(), "text/plain": repr(self)}
        metadata = {"image/png": {"width": int(image.width / sharpness), "alt": self.alt}}
        return data, metadata

    def _render(self, dpi: float) -> Image.Image:
        """Draw the figure on a white background. This draws once, whereas `savefig` draws twice."""
        canvas = FigureCanvasAgg(self)
        original = {"dpi": self.dpi, "facecolor": self.get_facecolor()}
        try:
            self.set(dpi=dpi, facecolor="white")
            canvas.draw()
        finally:
            self.set(**original)
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())[..., :3])

        # IPython keeps every figure that ends a cell, and each text keeps the renderer that drew
        # it. Shrinking the renderer and replacing the canvas frees several megabytes per figure.
        RendererAgg.__init__(canvas.renderer, 1, 1, self.dpi)
        FigureCanvasAgg(self)
        return image

    def _ipython_display_(self) -> None:
        from IPython.display import display

        data, metadata = self.bundle()
        display(data, metadata=metadata, raw=True)


def _reduce_to_palette(image: Image.Image, colours: int) -> Image.Image:
    """Reduce the file to a third of its size, keeping the colours of large areas exact."""
    reduced = image.quantize(colours, Image.Quantize.MAXCOVERAGE)
    palette = np.reshape(reduced.getpalette() or [], (-1, 3))
    most_frequent = sorted(image.getcolors(2**16) or [])[-8:]
    for _, colour in most_frequent:
        nearest = np.abs(palette - colour).sum(axis=1).argmin()
        palette[nearest] = colour
    reduced.putpalette(palette.ravel().tolist())
    return reduced
