"""Diagrams of the L x L torus of U(1) gauge theory.

The lattice is laid out as a matrix is printed: i counts rows downwards, and j counts columns to
the right. The link a[i, j] therefore points down from the site (i, j), and b[i, j] points right.
"""

from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Rectangle

from recint_teach.plots.style import colour, course_settings, figure

Site = tuple[int, int]
Field = tuple[np.ndarray, np.ndarray, np.ndarray]  # The a-links, b-links and plaquette angles.

GREY = "#B5B5B5"
SHADE = "#F6E7B4"
SECOND_SHADE = "#CDE3F2"
COLOURS = {"a": colour("first"), "b": colour("second")}


@course_settings()
def links_and_plaquettes(L: int) -> Figure:
    """Draw the sites and links of the torus, and one enlarged plaquette.

    Parameters
    ----------
    L : int
        The number of sites along each side.

    Returns
    -------
    Figure
    """
    fig, (left, right) = _two_panels(
        "A square lattice with a-links pointing down and b-links pointing right, whose opposite "
        "edges are joined. One plaquette is enlarged: an anticlockwise path round it follows two "
        "of its links and runs against the other two."
    )
    _draw_labelled_lattice(left, L)
    _draw_enlarged_plaquette(right)
    return fig


def _draw_labelled_lattice(ax: Axes, L: int) -> None:
    _draw_sites(ax, L, "Sites and links")
    _shade_plaquette(ax, (1, 1))
    for kind, i, j in _all_links(L):
        _draw_link(ax, kind, (i, j), COLOURS[kind])
    for index in range(L + 1):
        _write(ax, index, -0.55, f"$i={index % L}$")
        _write(ax, -0.35, index, f"$j={index % L}$")
    _write(ax, L / 2, -1.25, r"$\leftarrow$ time", rotation=90)
    _write(ax, L + 0.4, L / 2, r"space $\rightarrow$")
    ax.set(xlim=(-1.5, L + 0.3), ylim=(L + 0.6, -0.6))


def _draw_enlarged_plaquette(ax: Axes) -> None:
    _shade_plaquette(ax, (0, 0))
    # Each side has a kind, a starting site, a label and a position for the label.
    sides = [
        ("a", (0, 0), "$+a_{i,j}$", (0.5, -0.2)),
        ("b", (1, 0), "$+b_{i+1,j}$", (1.13, 0.5)),
        ("a", (0, 1), "$-a_{i,j+1}$", (0.5, 1.26)),
        ("b", (0, 0), "$-b_{i,j}$", (-0.13, 0.5)),
    ]
    for kind, site, label, (down, across) in sides:
        _draw_link(ax, kind, site, COLOURS[kind], width=2.5)
        _write(ax, down, across, label, color=COLOURS[kind], fontsize=12)

    arc = np.linspace(0.7 * np.pi, 2.35 * np.pi, 60)
    x = 0.5 + 0.27 * np.cos(arc)
    y = 0.5 - 0.27 * np.sin(arc)
    ax.plot(x[:-2], y[:-2], color="black", linewidth=1.2)
    ax.annotate("", (x[-1], y[-1]), (x[-5], y[-5]), arrowprops={"arrowstyle": "-|>", "fc": "k"})

    ax.plot([0, 0, 1, 1], [0, 1, 0, 1], "o", color="black")
    _write(ax, 0.5, 0.5, "$P_{i,j}$", fontsize=12)
    _write(ax, -0.11, -0.13, "$(i, j)$")
    ax.set(title="One plaquette", xlim=(-0.5, 1.5), ylim=(1.3, -0.3))


@course_settings()
def gauge_transformation(before: Field, after: Field) -> Figure:
    """Draw two configurations with all their angles, and highlight the links that differ.

    Parameters
    ----------
    before, after : tuple of three L x L arrays
        The a-links, the b-links and the plaquette angles of each configuration, in turns.

    Returns
    -------
    Figure
    """
    fig, (left, right) = _two_panels(
        "A lattice labelled with the angle of every link and plaquette, before and after a gauge "
        "transformation. The links that changed are highlighted. No plaquette angle has changed.",
        height=3.6,
    )
    changed = {"a": ~np.isclose(before[0], after[0]), "b": ~np.isclose(before[1], after[1])}
    _draw_configuration(left, before, changed, "Before")
    _draw_configuration(right, after, changed, "After")
    return fig


def _draw_configuration(ax: Axes, field: Field, changed: dict[str, np.ndarray], title: str) -> None:
    a, b, plaquettes = field
    L = len(a)
    _draw_sites(ax, L, title, margin=0.25)
    for kind, i, j in _all_links(L):
        _draw_link_or_grey(ax, kind, (i, j), highlighted=changed[kind][i, j])
        style: dict[str, Any] = {"bbox": _background("white"), "size": 9, "color": "#555555"}
        if changed[kind][i, j]:
            style.update(color=COLOURS[kind], weight="bold")
        if kind == "a":
            _write(ax, i + 0.45, j, _format_angle(a[i, j]), **style)
        else:
            _write(ax, i, j + 0.45, _format_angle(b[i, j]), **style)
    for (i, j), angle in np.ndenumerate(plaquettes):
        _write(ax, i + 0.5, j + 0.5, _format_angle(angle), bbox=_background(SHADE, "circle"))


@course_settings()
def rows(L: int, i: int) -> Figure:
    """Draw the inner integral of one row, and the outer integral over the lines of b-links.

    Parameters
    ----------
    L : int
        The number of sites along each side.
    i : int
        The row of plaquettes to highlight.

    Returns
    -------
    Figure
    """
    fig, (left, right) = _two_panels(
        "One row of plaquettes is shaded. Its a-links belong to no other row, and it shares a line "
        "of b-links with the row above and another with the row below. With the a-links integrated "
        "out, each row is one factor g between two such lines."
    )
    _draw_one_row(left, L, i)
    _draw_row_factors(right, L)
    return fig


def _draw_one_row(ax: Axes, L: int, row: int) -> None:
    _draw_sites(ax, L, f"Inner integral: the $a$-links of row {row}")
    for kind, i, j in _all_links(L):
        on_lower_line = kind == "b" and i == (row + 1) % L
        _draw_link_or_grey(ax, kind, (i, j), highlighted=i == row or on_lower_line)
    for j in range(L):
        _shade_plaquette(ax, (row, j))
        _write(ax, row + 0.5, j - 0.2, f"$x_{j}$", color=COLOURS["a"])
    _label_line(ax, L, row)
    _label_line(ax, L, row + 1)


def _draw_row_factors(ax: Axes, L: int) -> None:
    _draw_sites(ax, L, "Outer integral: the lines of $b$-links")
    for i in range(L):
        ax.add_patch(Rectangle((0, i + 0.14), L, 0.72, color=SHADE))
        difference = rf"\mathbf{{b}}_{(i + 1) % L} - \mathbf{{b}}_{i}"
        _write(ax, i + 0.5, L / 2, f"$g_{i}({difference})$")
        for j in range(L):
            _draw_link(ax, "b", (i, j), COLOURS["b"], width=2.5)
    for i in range(L + 1):
        _label_line(ax, L, i)


def _label_line(ax: Axes, L: int, i: int) -> None:
    _write(ax, i, L + 0.4, rf"$\mathbf{{b}}_{i % L}$", color=COLOURS["b"])


@course_settings()
def frequencies(first: np.ndarray, second: np.ndarray) -> Figure:
    """Draw two terms of the character expansion, and highlight the links whose integral is zero.

    Parameters
    ----------
    first, second : L x L array of int
        The frequency k[i, j] of each plaquette in each term.

    Returns
    -------
    Figure
    """
    fig, (left, right) = _two_panels(
        "Two terms of the character expansion, each with an integer on every plaquette. The "
        "integral over a link between two different integers is zero. Only a term whose integers "
        "are all equal has no such link.",
        height=3.0,
    )
    _draw_term(left, first)
    _draw_term(right, second)
    return fig


def _draw_term(ax: Axes, k: np.ndarray) -> None:
    vanishes = {"a": k != np.roll(k, 1, axis=1), "b": k != np.roll(k, 1, axis=0)}
    count = vanishes["a"].sum() + vanishes["b"].sum()
    title = f"{count} links give 0" if count else "Every link gives 1"
    _draw_sites(ax, len(k), title, margin=0.2)
    for kind, i, j in _all_links(len(k)):
        _draw_link_or_grey(ax, kind, (i, j), highlighted=vanishes[kind][i, j])
    for (i, j), frequency in np.ndenumerate(k):
        _write(ax, i + 0.5, j + 0.5, str(frequency), fontsize=12)


@course_settings()
def gauge_fixing(L: int) -> Figure:
    """Draw the L^2 - 1 links that gauge fixing sets to zero, and two loops round the torus.

    Parameters
    ----------
    L : int
        The number of sites along each side.

    Returns
    -------
    Figure
    """
    fig, (left, right) = _two_panels(
        "The links that gauge fixing sets to zero form a comb, which reaches every site and "
        "contains no closed loop. Beside it, one loop winds round the torus in the time direction "
        "and another in the space direction.",
        height=3.0,
    )
    _draw_sites(left, L, f"{L * L - 1} links can be set to zero", margin=0.2)
    _draw_sites(right, L, "Two loops round the torus", margin=0.2)
    for kind, i, j in _all_links(L):
        if kind == "a":
            in_tree = i < L - 1
            in_loop = j == 0
        else:
            in_tree = i == 0 and j < L - 1
            in_loop = i == 0
        _draw_link_or_grey(left, kind, (i, j), highlighted=in_tree)
        _draw_link_or_grey(right, kind, (i, j), highlighted=in_loop)
    return fig


@course_settings()
def unrolled(L: int) -> Figure:
    """Draw the torus beside the ring that has the factor of plaquette (i, j) in position i + j L.

    Parameters
    ----------
    L : int
        The number of sites along each side of the torus.

    Returns
    -------
    Figure
    """
    fig, (left, right) = _two_panels(
        "The plaquettes of a torus are numbered column by column. Beside it is a ring whose "
        "factors carry the same numbers, with one factor for each plaquette."
    )
    _draw_sites(left, L, f"A torus of {L * L} plaquettes", margin=0.3)
    for kind, i, j in _all_links(L):
        _draw_link(left, kind, (i, j), "#777777")

    # The variables of the ring are placed clockwise from the top.
    angles = np.pi / 2 - 2 * np.pi * np.arange(L * L + 1) / (L * L)
    for i, j in product(range(L), repeat=2):
        position = i + j * L
        label = rf"$\mu_{{{position}}}$"
        shade = SECOND_SHADE if j % 2 else SHADE
        _shade_plaquette(left, (i, j), shade)
        _write(left, i + 0.5, j + 0.5, label, fontsize=11)

        arc = np.linspace(angles[position], angles[position + 1], 21)
        right.plot(np.cos(arc), np.sin(arc), color=shade, linewidth=13, solid_capstyle="butt")
        _write_on_circle(right, 1.25, arc.mean(), label)

    right.plot(np.cos(angles), np.sin(angles), "o", color="black", markersize=5)
    _write_on_circle(right, 0.8, angles[0], "$x_0$")
    _write_on_circle(right, 0.8, angles[1], "$x_1$")
    right.set(title=f"A ring of {L * L} factors", xlim=(-1.45, 1.45), ylim=(-1.45, 1.45))
    return fig


def _two_panels(alt: str, height: float = 3.5) -> tuple[Figure, list[Axes]]:
    fig, axes = figure(alt, columns=2, size=(7.6, height), grid=False)
    for ax in axes:
        ax.set_aspect("equal")
        ax.set_axis_off()
    return fig, list(axes)


def _all_links(L: int) -> list[tuple[str, int, int]]:
    """Return the kind and the starting site of every link."""
    return list(product("ab", range(L), range(L)))


def _draw_sites(ax: Axes, L: int, title: str, margin: float = 0.6) -> None:
    """Draw the sites. The last row and column are periodic copies, and are hollow and dotted."""
    ax.plot([0, L, L], [L, L, 0], color="#888888", linestyle=":", linewidth=1.2, zorder=1)
    i, j = np.mgrid[: L + 1, : L + 1]
    is_copy = (i == L) | (j == L)
    ax.plot(j[~is_copy], i[~is_copy], "o", color="black", markersize=5)
    ax.plot(j[is_copy], i[is_copy], "o", color="black", markerfacecolor="white", markersize=5)
    ax.set(title=title, xlim=(-margin, L + margin), ylim=(L + 0.2, -margin))


def _draw_link(ax: Axes, kind: str, site: Site, color: str, width: float = 1.2) -> None:
    i, j = site
    end = (j, i + 1) if kind == "a" else (j + 1, i)
    arrow = FancyArrowPatch(
        (j, i), end, arrowstyle="-|>", mutation_scale=10, shrinkA=3, shrinkB=3, zorder=1.5
    )
    arrow.set(color=color, linewidth=width, gid=f"{kind}[{i}, {j}]")
    ax.add_patch(arrow)


def _draw_link_or_grey(ax: Axes, kind: str, site: Site, *, highlighted: bool) -> None:
    """Draw a highlighted link thick and in the colour of its kind, and any other link in grey."""
    if highlighted:
        _draw_link(ax, kind, site, COLOURS[kind], width=2.5)
    else:
        _draw_link(ax, kind, site, GREY)


def _shade_plaquette(ax: Axes, corner: Site, color: str = SHADE) -> None:
    i, j = corner
    ax.add_patch(Rectangle((j, i), 1, 1, color=color, linewidth=0))


def _write(ax: Axes, down: float, across: float, text: str, **style: Any) -> None:
    ax.text(across, down, text, ha="center", va="center", **style)


def _write_on_circle(ax: Axes, radius: float, angle: float, text: str) -> None:
    ax.text(radius * np.cos(angle), radius * np.sin(angle), text, ha="center", va="center")


def _format_angle(angle: float) -> str:
    """Round to two decimals before reducing modulo 1, so that 0.9999 is written as 0.0."""
    hundredths = round(angle * 100) % 100
    return str(hundredths / 100)


def _background(color: str, shape: str = "round") -> dict[str, Any]:
    return {"boxstyle": f"{shape},pad=0.15", "facecolor": color, "edgecolor": "none"}
