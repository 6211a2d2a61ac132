"""Diagrams of loops on a lattice: a Wilson loop, and the plaquettes of three dimensions."""

from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Polygon, Rectangle

from recint_teach.plots.flux import periodic_slices
from recint_teach.plots.style import colour, course_settings, figure

GREY = "#BBBBBB"
UNIT_SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])  # anticlockwise, and closed

# The three directions of a cubic lattice, projected on to the page.
A_LINK = np.array([-0.5, -0.38])
B_LINK = np.array([1.0, 0.0])
C_LINK = np.array([0.0, 1.0])
ORIGIN = np.zeros(2)


@course_settings()
def tiled_loop(width: int, height: int) -> Figure:
    """Draw the plaquettes inside a rectangular Wilson loop, and the loop that is their sum.

    Parameters
    ----------
    width, height : int
        The extent of the loop in space and in time, in lattice spacings.

    Returns
    -------
    Figure
        The left panel shows the links that cancel in red. Time runs downwards.
    """
    fig, (left, right) = _panels(
        "A rectangle of plaquettes, each traversed anticlockwise. The inner links are traversed "
        "in both directions and cancel, which leaves one loop round the rectangle.",
        ["The plaquettes inside the loop", "The links that remain"],
        height=2.7,
    )
    for ax in (left, right):
        _draw_grid(ax, width, height)
        ax.add_patch(Rectangle((0, 0), width, height, color=colour("first"), alpha=0.08, lw=0))
        ax.set(xlim=(-0.8, width + 0.8), ylim=(-0.5, height + 0.2))

    for x, y in product(range(width), range(height)):
        corners = 0.1 + 0.8 * UNIT_SQUARE + (x, y)
        sides_on_boundary = (y == 0, x == width - 1, y == height - 1, x == 0)
        for (start, end), on_boundary in zip(pairwise(corners), sides_on_boundary, strict=True):
            _draw_arrow(left, start, end, colour("first" if on_boundary else "second"), 1.5)

    for start, end in pairwise(UNIT_SQUARE * (width, height)):
        _draw_arrow(right, start, end, colour("first"), 2.5)
    _draw_label(right, (width / 2, -0.3), "distance $R$")
    _draw_label(right, (-0.3, height / 2), "charge $+1$, for a time $t$", rotation=90)
    _draw_label(right, (width + 0.3, height / 2), "charge $-1$", rotation=90)
    return fig


@course_settings()
def three_dimensions() -> Figure:
    """Draw the geometry of the three-dimensional lattice.

    Returns
    -------
    Figure
        Three panels: the three kinds of plaquette, the four plaquettes that border one link, and
        a stack of time slices.
    """
    fig, (left, middle, right) = _panels(
        "A cube with one face of each kind shaded. A link with the four plaquettes that meet at "
        "it. Three horizontal slices, joined by vertical links.",
        ["Three kinds of plaquette", "Four meet at each link", "Slices, joined by $c$-links"],
        height=2.9,
    )
    _draw_cube(left)
    _draw_plaquettes_of_link(middle)
    _draw_time_slices(right)
    return fig


fluxes = periodic_slices
"""Another name for `flux.periodic_slices`, which students' copies of lesson 11 may call."""


def _draw_cube(ax: Axes) -> None:
    faces = [
        (A_LINK, B_LINK, "first", "$P^{ab}$", ORIGIN),
        (C_LINK, A_LINK, "second", "$P^{ca}$", ORIGIN),
        # This label is moved from the centre of its face, where an edge of the cube crosses it.
        (B_LINK, C_LINK, "third", "$P^{bc}$", np.array([0.22, -0.1])),
    ]
    nearest_corner = A_LINK + B_LINK + C_LINK
    for u, v, style, label, label_offset in faces:
        _draw_plaquette(ax, ORIGIN, u, v, style)
        ax.plot(*np.transpose([u + v, nearest_corner]), color=GREY, linewidth=1)
        _draw_label(ax, (u + v) / 2 + label_offset, label)
    for link, label in ((A_LINK, "$a$"), (B_LINK, "$b$"), (C_LINK, "$c$")):
        _draw_arrow(ax, ORIGIN, link, "black", 1.8)
        _draw_label(ax, link + 0.13 * link / np.linalg.norm(link), label)
    ax.set(xlim=(-0.75, 1.25), ylim=(-0.65, 1.3))


def _draw_plaquettes_of_link(ax: Axes) -> None:
    back_to_front = [(-A_LINK, "second"), (B_LINK, "third"), (-B_LINK, "third"), (A_LINK, "second")]
    for side, style in back_to_front:
        _draw_plaquette(ax, ORIGIN, side, C_LINK, style)
    _draw_arrow(ax, ORIGIN, C_LINK, "black", 2.5)
    ax.set(xlim=(-1.1, 1.1), ylim=(-0.6, 1.55))


def _draw_time_slices(ax: Axes) -> None:
    slices = 3
    time_step = 1.3 * C_LINK  # longer than a link, so that the slices do not overlap
    for k in range(slices):
        for i, j in product(range(2), repeat=2):
            site = k * time_step + i * A_LINK + j * B_LINK
            _draw_plaquette(ax, site, A_LINK, B_LINK, "first")
            if k < slices - 1:
                ax.plot(*np.transpose([site, site + time_step]), color="black", linewidth=1.2)
        x, y = k * time_step + 2.1 * B_LINK
        ax.text(x, y, f"$k = {k}$", va="center")
    ax.set(xlim=(-1.1, 3.0), ylim=(-1.0, 3.0))


def _panels(alt: str, titles: Sequence[str], height: float) -> tuple[Figure, list[Axes]]:
    """Create a row of panels with equal scales and no axes."""
    fig, _ = figure(alt, columns=len(titles), size=(7.6, height), grid=False)
    for ax, title in zip(fig.axes, titles, strict=True):
        ax.set(title=title, aspect="equal")
        ax.set_axis_off()
    return fig, fig.axes


def _draw_grid(ax: Axes, width: int, height: int) -> None:
    columns = range(width + 1)
    rows = range(height + 1)
    ax.hlines(rows, 0, width, color=GREY, linewidth=0.6, zorder=0)
    ax.vlines(columns, 0, height, color=GREY, linewidth=0.6, zorder=0)
    sites = list(product(columns, rows))
    ax.plot(*np.transpose(sites), "o", color="black", markersize=3.5)


def _draw_plaquette(ax: Axes, site: np.ndarray, u: np.ndarray, v: np.ndarray, style: str) -> None:
    corners = [site, site + u, site + u + v, site + v]
    ax.add_patch(Polygon(corners, facecolor=(colour(style), 0.25), edgecolor=colour(style)))


def _draw_arrow(ax: Axes, start: np.ndarray, end: np.ndarray, ink: str, width: float) -> None:
    arrow = FancyArrowPatch(
        tuple(start),
        tuple(end),
        arrowstyle="-|>",
        color=ink,
        linewidth=width,
        mutation_scale=7 + 2.5 * width,
        zorder=3,
    )
    ax.add_patch(arrow)


def _draw_label(
    ax: Axes, centre: np.ndarray | tuple[float, float], text: str, rotation: float = 0
) -> None:
    x, y = centre
    ax.text(x, y, text, rotation=rotation, ha="center", va="center")
