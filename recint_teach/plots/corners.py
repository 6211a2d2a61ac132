"""Diagrams of the plane as a tensor network, and of the steps of CTMRG."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from recint_teach.plots.style import colour, course_settings, figure

CORNER_COLOUR = "#B7CFE7"
EDGE_COLOUR = "#F3D9A4"
TILE_COLOUR = "#C9C9C9"
TRUNCATION_COLOUR = "#BFE3DB"
INDEX_COLOUR = colour("second")

DIRECTIONS = np.array([(0, 1), (1, 0), (0, -1), (-1, 0)])  # up, right, down and left
UNIT_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2  # anticlockwise

Point = Sequence[float] | np.ndarray


@course_settings()
def tiles() -> Figure:
    """Draw the lattice as a chessboard, one of its tiles, and the network of all the tiles.

    Returns
    -------
    Figure
        The diagram, in three panels.
    """
    fig, (board, single, network) = figure(
        "A chessboard turned by 45 degrees, whose dark squares touch at the sites. One dark square "
        "with its sites u, r, d and l. The same board as a square network of tiles.",
        columns=3,
        size=(7.6, 2.9),
    )
    limits = (-0.7, 2.7)
    _prepare(board, "The rotated lattice", limits, limits)
    _prepare(single, "One tile", limits, limits)
    _prepare(network, "The tensor network", limits, limits)

    for centre in product(range(3), repeat=2):
        sites = centre + DIRECTIONS / 2
        _dark_square(board, sites, markersize=5)
        for site in sites:
            _line(network, centre, site)
        _tensor(network, centre, "$T$", TILE_COLOUR, 0.45)

    _dark_square(single, 1 + DIRECTIONS, markersize=8)
    _label(single, (1, 1), "$T_{urdl}$")
    for i, name in enumerate("urdl"):
        _index_label(single, 1 + 1.28 * DIRECTIONS[i], name)
        _label(single, 1 + 0.68 * (DIRECTIONS[i] + DIRECTIONS[i - 1]), "$A$")
    return fig


@course_settings()
def quarters() -> Figure:
    """Draw a square as four corners, and a corner as a smaller corner, two edges and a tile.

    Returns
    -------
    Figure
        The diagram, in two panels.
    """
    fig, (left, right) = figure(
        "A square of six by six tiles, cut into four corners that share only the lines across the "
        "cuts. A corner of four by four tiles is one of three by three, two edges and a tile.",
        columns=2,
        size=(7.6, 3.5),
    )
    _draw_four_corners(left)
    _draw_enlarged_corner(right)
    return fig


@course_settings()
def one_step() -> Figure:
    """Draw the three parts of a step of CTMRG, with the indices that lesson 14 uses.

    Returns
    -------
    Figure
        The diagram, in three panels.
    """
    fig, (left, middle, right) = figure(
        "The corner, two edges and a tile are joined into a larger corner. A matrix V on each side "
        "reduces it to the states that are kept. The edge absorbs a tile, and is also multiplied "
        "by V on both sides.",
        columns=3,
        size=(7.6, 2.8),
    )
    _draw_corner_growth(left)
    _draw_corner_truncation(middle)
    _draw_edge_update(right)
    return fig


@course_settings()
def rectangles() -> Figure:
    """Draw a rectangle of two plaquettes, and the lattice whose sites are the plaquettes.

    Returns
    -------
    Figure
        The diagram, in two panels.
    """
    fig, (pair, lattice) = figure(
        "Two adjacent plaquettes run along their common link in opposite directions, which "
        "leaves a rectangle. With a site in each plaquette, each rectangle is a link.",
        columns=2,
        size=(7.6, 2.8),
    )
    outline = {"facecolor": EDGE_COLOUR, "edgecolor": "black", "linewidth": 2}
    arrow = {"arrowstyle": "->", "color": colour("first"), "shrinkA": 7, "shrinkB": 7}

    _prepare(pair, "A rectangle of two plaquettes", (-0.25, 2.25), (-0.255, 1.255))
    pair.fill([0, 2, 2, 0], [0, 0, 1, 1], **outline)
    pair.plot([1, 1], [0, 1], ":", color="black")
    for centre, name in [((0.5, 0.5), "$P$"), ((1.5, 0.5), "$P'$")]:
        _label(pair, centre, name)
        loop = centre + 0.78 * UNIT_SQUARE
        for i in range(4):
            pair.annotate("", loop[i], loop[i - 1], arrowprops=arrow)

    _prepare(lattice, "Plaquettes as sites, rectangles as links", (-0.65, 4.65), (-0.1, 3.1))
    lattice.fill([1, 3, 3, 1], [1, 1, 2, 2], **outline)
    lattice.vlines(range(5), 0, 3, color="#999999", linewidth=1, zorder=0)
    lattice.hlines(range(4), 0, 4, color="#999999", linewidth=1, zorder=0)
    heights = np.arange(3) + 0.5
    for x in np.arange(4) + 0.5:
        lattice.plot([x] * 3, heights, "o-", color=INDEX_COLOUR, linewidth=1.3)
    lattice.hlines(heights, 0.5, 3.5, color=INDEX_COLOUR, linewidth=1.3)
    _line(lattice, (1.5, 1.5), (2.5, 1.5), linewidth=4)
    return fig


def _draw_four_corners(ax: Axes) -> None:
    _prepare(ax, "A square as four corners", (-0.7, 6.5), (-0.7, 6.5))
    for x, y in product((1, 4.8), repeat=2):
        _shade(ax, (x, y), CORNER_COLOUR, 2.9, 2.9)
        _label(ax, (x - 0.5, y + 0.5), "$C$")
    positions = [0, 1, 2, 3.8, 4.8, 5.8]
    _grid_of_tiles(ax, positions)
    for position in positions:  # the sites on the cuts
        _line(ax, (position, 2), (position, 3.8))
        _line(ax, (2, position), (3.8, position))


def _draw_enlarged_corner(ax: Axes) -> None:
    _prepare(ax, "The enlarged corner", (-0.9, 4.6), (-1.2, 4.3))
    _shade(ax, (1, 2), CORNER_COLOUR, 2.9, 2.9)
    _shade(ax, (3, 2), EDGE_COLOUR, 0.9, 2.9)
    _shade(ax, (1, 0), EDGE_COLOUR, 2.9, 0.9)
    positions = [0, 1, 2, 3]
    _grid_of_tiles(ax, positions)
    for position in positions:  # the sites on the cuts
        _line(ax, (position, 0), (position, -0.75))
        _line(ax, (3, position), (3.75, position))
    _tensor(ax, (3, 0), "$T$", TILE_COLOUR, 0.6)
    _label(ax, (0.5, 2.5), "$C$")
    _label(ax, (3.22, 2.5), "$E$")
    _label(ax, (0.5, -0.24), "$E$")

    # A thin line crosses the three sites that form one index.
    groups = {
        "a": [(3.9, 0.9), (3.9, 3.1), (4.15, 2)],
        "b": [(-0.1, -0.88), (2.1, -0.88), (1, -1.13)],
        "p": [(2.5, 0.8), (2.5, 3.5), (2.5, 3.7)],
        "q": [(-0.5, 0.5), (2.2, 0.5), (-0.7, 0.5)],
    }
    for name, (start, end, label_position) in groups.items():
        _line(ax, start, end, linewidth=0.8)
        _index_label(ax, label_position, name)
    single_sites = {"u": (3.2, 0.47), "r": (4.05, 0), "d": (3, -1.05), "l": (2.55, 0.2)}
    for name, label_position in single_sites.items():
        _index_label(ax, label_position, name)


def _draw_corner_growth(ax: Axes) -> None:
    _prepare(ax, "1. Enlarge the corner", (-0.5, 2.6), (-1.4, 1.5))
    _tensor(ax, (0, 1), "$C$", CORNER_COLOUR, 0.5)
    _tensor(ax, (1, 1), "$E$", EDGE_COLOUR, 0.5)
    _tensor(ax, (0, 0), "$E$", EDGE_COLOUR, 0.5)
    _tensor(ax, (1, 0), "$T$", TILE_COLOUR, 0.5)
    _index(ax, "p", (0, 1), (1, 1))
    _index(ax, "q", (0, 1), (0, 0))
    _index(ax, "u", (1, 1), (1, 0))
    _index(ax, "l", (0, 0), (1, 0))
    _index(ax, "a", (1.2, 1), (1.9, 1))
    _index(ax, "r", (1.2, 0), (1.9, 0))
    _index(ax, "b", (0, -0.2), (0, -0.9))
    _index(ax, "d", (1, -0.2), (1, -0.9))


def _draw_corner_truncation(ax: Axes) -> None:
    _prepare(ax, "2. Truncate the corner", (-0.5, 2.6), (-1.4, 1.5))
    _tensor(ax, (0.45, 0.55), "$B$", CORNER_COLOUR, 1.4)
    _tensor(ax, (0.45, -0.75), "$V$", TRUNCATION_COLOUR, (1.4, 0.35))
    _tensor(ax, (1.75, 0.55), "$V$", TRUNCATION_COLOUR, (0.35, 1.4))
    _index(ax, "a", (1.1, 0.9), (1.65, 0.9))
    _index(ax, "r", (1.1, 0.2), (1.65, 0.2))
    _index(ax, "b", (0.1, -0.1), (0.1, -0.65))
    _index(ax, "d", (0.8, -0.1), (0.8, -0.65))
    _index(ax, "x", (1.9, 0.55), (2.35, 0.55))
    _index(ax, "y", (0.45, -0.9), (0.45, -1.35))


def _draw_edge_update(ax: Axes) -> None:
    _prepare(ax, "3. Update the edge", (-1.15, 1.95), (-1.4, 1.5))
    _tensor(ax, (0.5, 1), "$E$", EDGE_COLOUR, 0.5)
    _tensor(ax, (0.5, 0), "$T$", TILE_COLOUR, 0.5)
    _tensor(ax, (-0.42, 0.5), "$V$", TRUNCATION_COLOUR, (0.35, 1.4))
    _tensor(ax, (1.42, 0.5), "$V$", TRUNCATION_COLOUR, (0.35, 1.4))
    _index(ax, "u", (0.5, 1), (0.5, 0))
    _index(ax, "d", (0.5, -0.2), (0.5, -0.9))
    _index(ax, "a", (-0.3, 1), (0.35, 1))
    _index(ax, "l", (-0.3, 0), (0.35, 0))
    _index(ax, "b", (0.65, 1), (1.3, 1))
    _index(ax, "r", (0.65, 0), (1.3, 0))
    _index(ax, "x", (-0.95, 0.5), (-0.55, 0.5))
    _index(ax, "y", (1.55, 0.5), (1.95, 0.5))


def _prepare(ax: Axes, title: str, xlim: tuple[float, float], ylim: tuple[float, float]) -> None:
    ax.set(title=title, xlim=xlim, ylim=ylim, aspect="equal")
    ax.set_axis_off()


def _dark_square(ax: Axes, sites: np.ndarray, markersize: float) -> None:
    x, y = sites.T
    ax.fill(x, y, facecolor=TILE_COLOUR, edgecolor="black")
    ax.plot(x, y, "o", color=INDEX_COLOUR, markersize=markersize)


def _grid_of_tiles(ax: Axes, positions: Sequence[float]) -> None:
    """Draw small unlabelled tiles, joined by grey lines, at these positions along both axes."""
    ends = [positions[0], positions[-1]]
    for position in positions:
        ax.plot([position, position], ends, color="#777777", linewidth=1)
        ax.plot(ends, [position, position], color="#777777", linewidth=1)
    for centre in product(positions, repeat=2):
        _tensor(ax, centre, "", TILE_COLOUR, 0.36)


def _shade(ax: Axes, centre: Point, fill: str, width: float, height: float) -> None:
    """Colour a rectangle behind everything else."""
    x, y = (UNIT_SQUARE * (width, height) + centre).T
    ax.fill(x, y, facecolor=fill, edgecolor="none", zorder=0)


def _tensor(ax: Axes, centre: Point, name: str, fill: str, sides: float | Point) -> None:
    """Draw a labelled box in front of the lines. `sides` is one length, or a width and height."""
    x, y = (UNIT_SQUARE * sides + centre).T
    ax.fill(x, y, facecolor=fill, edgecolor="black", zorder=3)
    _label(ax, centre, name)


def _index(ax: Axes, name: str, start: Point, end: Point) -> None:
    """Draw a labelled line, which is thin for one site and thick for a state of the corner."""
    is_site = name in "urdl"
    _line(ax, start, end, linewidth=1.3 if is_site else 3.5)
    is_vertical = start[0] == end[0]
    offset = (0.17, 0) if is_vertical else (0, 0.19)
    _index_label(ax, np.add(start, end) / 2 + offset, name)


def _line(ax: Axes, start: Point, end: Point, linewidth: float = 1.8) -> None:
    ax.plot([start[0], end[0]], [start[1], end[1]], color=INDEX_COLOUR, linewidth=linewidth)


def _index_label(ax: Axes, position: Point, name: str) -> None:
    _label(ax, position, f"${name}$", INDEX_COLOUR)


def _label(ax: Axes, position: Point, text: str, color: str = "black") -> None:
    x, y = position
    ax.text(x, y, text, color=color, ha="center", va="center", fontsize=11, zorder=4)
