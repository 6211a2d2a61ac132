"""Diagrams of electric flux in three dimensions, for lessons 11 and 15."""

from collections import Counter
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Polygon, Rectangle

from recint_teach.plots.style import colour, course_settings, figure, points

GREY = "#999999"
# The shades of a face that is perpendicular to the a-links, the b-links or the c-links.
SHADES = ("#A9C1DB", "#7FA1C6", "#D4E0ED")
# The directions on the page of the a-links, the b-links and the c-links.
DIRECTIONS = np.array([(-0.5, -0.38), (1, 0), (0, 1)])
# Each face of a cube as (normal direction, side), from the back, so that near faces hide far ones.
CUBE_FACES = [(2, 0), (0, 0), (1, 0), (0, 1), (1, 1), (2, 1)]


@course_settings()
def surfaces() -> Figure:
    """Draw one, five and six faces of a cube, and mark the boundary of each surface.

    Returns
    -------
    Figure
        Three panels, in which the links that border only one face are thick.
    """
    fig, axes = figure(
        "A single plaquette has a boundary of four links, and so has a box without a lid. Both "
        "terms are zero. A whole cube has no boundary, and contributes.",
        columns=3,
        size=(7.6, 2.9),
        grid=False,
    )
    panels = [
        (1, "One plaquette", "four boundary links: zero"),
        (5, "A box without a lid", "four boundary links: zero"),
        (6, "A cube", "no boundary: contributes $u^6$"),
    ]
    for ax, (face_count, title, remark) in zip(axes, panels, strict=True):
        _draw_surface(ax, CUBE_FACES[:face_count])
        _write(ax, 0.25, -0.62, remark)
        ax.set(title=title, xlim=(-0.8, 1.3), ylim=(-0.75, 1.1))
        _hide_axes(ax)
    return fig


@course_settings()
def periodic_slices(states: dict[str, np.ndarray]) -> Figure:
    """Draw states of a periodic slice as arrows, and name the links that carry flux.

    Parameters
    ----------
    states : dict
        The title and the flux of each panel. A flux has the shape (2, L, L): ``E[0]`` runs down
        the a-links, and ``E[1]`` runs to the right along the b-links.

    Returns
    -------
    Figure
        One panel for each state.
    """
    fig, axes = figure(
        "Arrows show the flux on the links of a slice whose opposite edges are joined. As much "
        "flux leaves each site as arrives there.",
        columns=len(states),
        size=(7.6, 2.9),
        grid=False,
    )
    for ax, (title, E) in zip(np.atleast_1d(axes), states.items(), strict=True):
        L = E.shape[1]
        # The first column is drawn again on the right, and the first row at the bottom.
        Ea = np.hstack([E[0], E[0, :, :1]])
        Eb = np.vstack([E[1], E[1, :1]])
        _draw_slice(ax, Ea, Eb, periodic=True)
        for i, j in np.argwhere(Ea):
            offset = -0.23 if j == 0 else 0.23
            _write(ax, j + offset, i + 0.5, f"$a_{{{i},{j % L}}}$")
        for i, j in np.argwhere(Eb):
            offset = 0.17 if i == L else -0.17
            _write(ax, j + 0.5, i + offset, f"$b_{{{i % L},{j}}}$")
        ax.set(title=title, xlim=(-0.45, L + 0.45), ylim=(L + 0.35, -0.4))
    return fig


@course_settings()
def open_column() -> Figure:
    """Draw a closed surface in an open column of 2 x 3 plaquettes, and a slice through it.

    Returns
    -------
    Figure
        The column on the left, and the loop numbers and flux of the slice on the right.
    """
    fig, (column_ax, slice_ax) = figure(
        "Left: a column of 2 by 3 plaquettes contains a closed surface round three cubes. Right: "
        "a slice through the surface. The loop number is 1 on three plaquettes, and 0 on the "
        "others and outside the column. A line of flux circles the three.",
        columns=2,
        size=(7.6, 3.7),
        grid=False,
    )
    m = np.array([[1, 1, 0], [0, 1, 0]])
    _draw_column(column_ax, m)
    column_ax.set(title="A closed surface in a column", xlim=(-1.4, 4.4), ylim=(-1.3, 3.5))

    padded = np.pad(m, 1)
    Ea = np.diff(padded[1:-1], axis=1)
    Eb = -np.diff(padded[:, 1:-1], axis=0)
    _draw_slice(slice_ax, Ea, Eb)
    slice_ax.add_patch(Rectangle((0, 0), 3, 2, fill=False, linewidth=1.1))
    for (i, j), loop_number in np.ndenumerate(m):
        _write(slice_ax, j + 0.5, i + 0.5, f"$m = {loop_number}$")
        if loop_number:
            shading = Rectangle((j, i), 1, 1, color=colour("first"), alpha=0.12, linewidth=0)
            slice_ax.add_patch(shading)
    _write(slice_ax, 1.5, 2.4, "$m = 0$ outside the column")
    slice_ax.set(title="A slice through the surface", xlim=(-0.4, 3.4), ylim=(2.7, -0.5))
    return fig


@course_settings()
def bounding_rectangles() -> Figure:
    """Draw the positions of rectangles in a column, and the differences of their number.

    Returns
    -------
    Figure
        The positions in a 1 x 3 column on the left. On the right, the number of positions of one
        rectangle against the length of the column, with its first and second differences.
    """
    fig, (positions_ax, counts_ax) = figure(
        "Left: in a column of 1 by 3, a rectangle of length 1 has three positions, one of length "
        "2 has two, and one of length 3 has one. Right: the number of positions is a ramp as a "
        "function of the column's length. Its difference is a step, and its second difference "
        "is zero except at one length.",
        columns=2,
        size=(7.6, 3.1),
    )
    for length in (1, 2, 3):
        top = 2 * (length - 1)
        positions_ax.text(-0.4, top + 0.5, rf"$1 \times {length}$", ha="right", va="center")
        for start in range(4 - length):
            left = 3.6 * start
            shading = Rectangle((left + start, top), length, 1, color=SHADES[1], linewidth=0)
            positions_ax.add_patch(shading)
            for j in range(3):
                positions_ax.add_patch(Rectangle((left + j, top), 1, 1, fill=False, linewidth=0.9))
    positions_ax.set(title=r"Positions in a $1 \times 3$ column", xlim=(-2.4, 10.6), ylim=(7, -2))
    _hide_axes(positions_ax)

    lengths = np.arange(7)
    positions = np.maximum(lengths - 2, 0)
    first_difference = np.diff(positions, prepend=0)
    second_difference = np.diff(first_difference, prepend=0)
    curves = [
        (positions, "number of positions", "first", 11),
        (first_difference, "first difference", "second", 7),
        (second_difference, "second difference", "fourth", 6),
    ]
    for values, label, style, marker_size in curves:
        markers = points(style, joined=True, markersize=marker_size)
        counts_ax.plot(lengths, values, **markers, label=label)
    counts_ax.set(title="A rectangle of length 3", xlabel="length $L_b$ of the column")
    counts_ax.set(ylabel="count", yticks=range(5))
    counts_ax.legend(loc="upper left")
    return fig


footprints = bounding_rectangles
"""Another name for `bounding_rectangles`, which students' copies of lesson 15 may import."""


def _draw_surface(ax: Axes, faces: list[tuple[int, int]]) -> None:
    """Shade some faces of the unit cube, and mark the links that border only one of them."""
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    bordering_faces: Counter[frozenset[tuple[int, ...]]] = Counter()
    for normal, side in faces:
        corners = np.insert(square, normal, side, axis=1)
        _draw_polygon(ax, corners @ DIRECTIONS, SHADES[normal], colour("first"))
        for k in range(4):
            link = frozenset([tuple(corners[k - 1]), tuple(corners[k])])
            bordering_faces[link] += 1
    for link, count in bordering_faces.items():
        if count == 1:
            ends = np.array(list(link)) @ DIRECTIONS
            ax.plot(*ends.T, color=colour("second"), linewidth=3)


def _draw_column(ax: Axes, m: np.ndarray) -> None:
    """Draw four slices of a column, with a cube on each plaquette whose loop number is not 0."""
    a, b, c = DIRECTIONS
    rows, columns = m.shape

    def draw_face(corner: np.ndarray, u: np.ndarray, v: np.ndarray, fill: str, edge: str) -> None:
        _draw_polygon(ax, np.array([corner, corner + u, corner + u + v, corner + v]), fill, edge)

    for k, i, j in product(range(4), range(rows), range(columns)):
        draw_face(i * a + j * b + k * c, a, b, "none", "#CCCCCC")
    for i, j in np.argwhere(m):  # From the back, so that near cubes hide far ones.
        corner = i * a + j * b + c
        draw_face(corner + a, b, c, SHADES[0], colour("first"))
        draw_face(corner + b, a, c, SHADES[1], colour("first"))
        draw_face(corner + c, a, b, SHADES[2], colour("first"))
    for i, j in product((0, rows), (0, columns)):
        ends = i * a + j * b + np.outer([-0.4, 3.4], c)
        is_hidden = i == j == 0
        ax.plot(*ends.T, color="black", linewidth=1.1, zorder=0 if is_hidden else 2)
    _draw_arrow(ax, np.array([3.4, 1]), np.array([3.4, 2]), "black", 1.2)
    ax.text(3.55, 1.5, "time", va="center")
    _hide_axes(ax)


def _draw_slice(ax: Axes, Ea: np.ndarray, Eb: np.ndarray, periodic: bool = False) -> None:
    """Draw sites, links and flux. On a periodic slice, flux on the two repeated edges is grey."""
    rows = Ea.shape[0]
    columns = Eb.shape[1]
    ax.hlines(range(rows + 1), 0, columns, color=GREY, linewidth=0.6, zorder=0)
    ax.vlines(range(columns + 1), 0, rows, color=GREY, linewidth=0.6, zorder=0)
    site_x, site_y = np.indices((columns + 1, rows + 1)).reshape(2, -1)
    ax.plot(site_x, site_y, "o", color="black", markersize=3.5)

    for E, direction in ((Ea, np.array([0, 1])), (Eb, np.array([1, 0]))):
        for i, j in np.argwhere(E):
            is_repeated = periodic and (i == rows or j == columns)
            ink = GREY if is_repeated else colour("first")
            start = np.array([j, i])
            end = start + direction
            if E[i, j] < 0:
                start, end = end, start
            strength = abs(E[i, j])
            _draw_arrow(ax, start, end, ink, 1 + strength)
            if strength > 1:
                # The number stands off the middle of the link, where the link's name goes.
                x, y = 0.8 * start + 0.2 * end - 0.15 * np.flip(direction)
                _write(ax, x, y, str(strength), ink)
    _hide_axes(ax)


def _draw_polygon(ax: Axes, corners: np.ndarray, fill: str, edge: str) -> None:
    ax.add_patch(Polygon(corners, facecolor=fill, edgecolor=edge, linewidth=0.9))


def _draw_arrow(ax: Axes, start: np.ndarray, end: np.ndarray, ink: str, width: float) -> None:
    arrow = FancyArrowPatch(
        tuple(start),
        tuple(end),
        arrowstyle="-|>",
        color=ink,
        linewidth=width,
        mutation_scale=9 + 2.5 * width,
        zorder=3,
    )
    ax.add_patch(arrow)


def _write(ax: Axes, x: float, y: float, text: str, ink: str = "black") -> None:
    ax.text(x, y, text, color=ink, ha="center", va="center")


def _hide_axes(ax: Axes) -> None:
    ax.set_aspect("equal")
    ax.set_axis_off()
