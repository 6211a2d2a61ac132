"""The appearance of the course's figures: one colour, line style and marker for each method.

Text keeps Matplotlib's usual size of 10 points, whereas figures are small in inches and are shown
enlarged. Labels and legends are therefore legible on a projector.
"""

from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg

from recint_teach.plots.course_figure import PIXELS_PER_INCH, CourseFigure
from recint_teach.plots.settings import NEUTRAL, course_settings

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
    """Return the colour, line style and marker of a method."""
    if name not in STYLES:
        raise ValueError(f"name must be one of {', '.join(STYLES)}; got {name!r}")
    return STYLES[name]


def colour(name: str) -> str:
    """Return the colour of a method, for bars, patches and text.

    Examples
    --------
    >>> colour("fft")
    '#0072B2'
    """
    return _style(name)[0]


def line(name: str, **changes: Any) -> dict[str, Any]:
    """Return the keywords with which ``ax.plot`` draws a method's line.

    Parameters
    ----------
    name : str
        A method, such as "fft". Use "first" to "fourth" for curves that differ in a parameter,
        and "guide" for a reference line.
    **changes
        Keywords that are added to the result, or that replace its entries.

    Examples
    --------
    >>> line("fft", linewidth=1)
    {'color': '#0072B2', 'linestyle': '-', 'linewidth': 1}
    """
    color, linestyle, _ = _style(name)
    return {"color": color, "linestyle": linestyle, "linewidth": 1.8} | changes


def points(name: str, **changes: Any) -> dict[str, Any]:
    """Return the keywords with which ``ax.plot`` draws a method's markers.

    Parameters
    ----------
    name : str
        A method, as for `line`.
    **changes
        As for `line`. In addition, ``joined=True`` joins the markers by the method's line.

    Examples
    --------
    >>> points("fft")["linestyle"], points("fft", joined=True)["linestyle"]
    ('none', '-')
    """
    _, _, marker = _style(name)
    keywords = line(name, marker=marker, markersize=4.5)
    if not changes.pop("joined", False):
        keywords["linestyle"] = "none"
    return keywords | changes


@course_settings()
def figure(
    alt: str,
    columns: int = 1,
    rows: int = 1,
    *,
    size: tuple[float, float] | None = None,
    grid: bool = True,
    **subplots: Any,
) -> tuple[CourseFigure, Any]:
    """Create a figure and its axes in the style of the course, as ``plt.subplots`` does.

    Parameters
    ----------
    alt : str
        A sentence that describes the figure for a reader who cannot see it.
    columns, rows : int
        The number of panels in each direction.
    size : (float, float), optional
        The width and height in inches. A width of 7.6 fills the page.
    grid : bool
        Whether to draw grid lines.
    **subplots
        Keywords for ``Figure.subplots``, such as ``sharey`` or ``subplot_kw``.

    Returns
    -------
    fig : CourseFigure
        The figure, which is displayed when it is the last expression of a cell.
    axes : Axes or array of Axes

    Examples
    --------
    >>> fig, (left, right) = figure("Two empty panels.", columns=2)
    >>> fig
    <Figure: Two empty panels.>
    """
    if not isinstance(alt, str):
        raise TypeError(f"alt must be a sentence that describes the picture; got {alt!r}")
    if size is None:
        width = 5.4 if columns == 1 else 7.6
        size = (width, 0.6 + 2.5 * rows)
    fig = CourseFigure(figsize=size, dpi=PIXELS_PER_INCH, layout="constrained")
    FigureCanvasAgg(fig)
    fig.alt = alt
    axes = fig.subplots(rows, columns, **subplots)
    for ax in fig.axes:
        ax.grid(grid)
    return fig, axes
