"""Diagrams of sites in blocks: the factors that join two blocks, and the residue of each block."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from recint_teach.plots.style import colour, course_settings, figure


@course_settings()
def grouped_sites(r: int) -> Figure:
    """Draw three blocks of sites, and the factors that start in the first two.

    Parameters
    ----------
    r : int
        The order of the coupling, which is the number of sites in a block.

    Returns
    -------
    Figure
    """
    fig, ax = figure(
        f"A row of sites in blocks of {r}. Bars show the sites on which each factor depends. "
        "All the factors that start in one block end in the next.",
        size=(7.6, 1.3 + 0.4 * r),
        grid=False,
    )
    for i in range(3 * r):
        ax.plot(i, 0, "o", color="black", markersize=7)
        ax.text(i, -0.75, f"$x_{{{i}}}$", ha="center", va="center")
    for b in range(3):
        box = FancyBboxPatch((b * r - 0.25, -1.1), r - 0.5, 1.5, "round,pad=0.1", color="#E6E6E6")
        ax.add_patch(box)
        middle = b * r + (r - 1) / 2
        ax.text(middle, -1.8, rf"block $\mathbf{{y}}_{b}$", ha="center", va="center")
    _draw_factors(ax, 0, r, colour("first"), marker="o")
    _draw_factors(ax, 1, r, colour("second"), marker="s")
    ax.set(xlim=(-0.5 - 0.4 * r, 3 * r - 0.3), ylim=(-2.2, 1 + 1.4 * r))
    ax.set_axis_off()
    return fig


def _draw_factors(ax: Axes, b: int, r: int, color: str, marker: str) -> None:
    """Draw a bar for each factor that starts in block b, and label their product."""
    start = b * r
    for i in range(start, start + r):
        height = 1.1 + 0.7 * i
        ax.plot(range(i, i + r + 1), [height] * (r + 1), marker=marker, markersize=4, color=color)
        ax.text(i + r + 0.15, height, f"$f_{{{i}}}$", va="center", color=color)
    label = rf"$F_{b}(\mathbf{{y}}_{b}, \mathbf{{y}}_{b + 1})$"
    ax.text(start - 0.3, 1.1 + 0.7 * (start + r / 2), label, ha="right", va="center", color=color)


@course_settings()
def block_residues(rings: Sequence[np.ndarray], z: Sequence[int], n: int) -> Figure:
    """Tabulate the frequencies and residues of Fourier terms for the stencil "central4".

    Parameters
    ----------
    rings : sequence of ndarray
        The factor frequencies k of each term. Their number must be a multiple of 4.
    z : sequence of int
        The generating vector of the lattice rule, with four components.
    n : int
        The number of points of the lattice rule.

    Returns
    -------
    Figure
    """
    fig, axes = figure(
        "Rings in blocks of four sites, with the factor frequencies, the site frequencies and the "
        "residue of each block. The rule includes a term only if all its residues vanish.",
        rows=len(rings),
        size=(7.6, 1.6 * len(rings)),
        grid=False,
    )
    longest = max(len(k) for k in rings)
    for ax, k in zip(np.atleast_1d(axes), rings, strict=True):
        h = k - 8 * np.roll(k, 1) + 8 * np.roll(k, 3) - np.roll(k, 4)
        residues = h.reshape(-1, 4) @ z % n
        _write_row(ax, 2, "$j$", np.arange(len(k)), highlight=False)
        _write_row(ax, 1, "factor frequency $k_j$", k)
        _write_row(ax, 0, "site frequency $h_j$", h)
        ax.text(-0.7, -1.2, "residue", ha="right", va="center")
        for b, residue in enumerate(residues):
            color = colour("second" if residue else "first")
            corner = (4 * b - 0.32, -0.4)
            ax.add_patch(FancyBboxPatch(corner, 3.64, 0.8, "round,pad=0.1", color=(color, 0.12)))
            ax.text(4 * b + 1.5, -1.2, f"${residue}$", ha="center", va="center", color=color)
        outcome = "omits" if residues.any() else "includes"
        ax.set_title(f"$L = {len(k)}$: the rule {outcome} this term", loc="left")
        ax.set(xlim=(-4.6, longest - 0.4), ylim=(-1.9, 2.5))
        ax.set_axis_off()
    return fig


block_tests = block_residues
"""An alias of `block_residues`, which stored copies of lesson 08 import."""


def _write_row(ax: Axes, y: float, label: str, numbers: np.ndarray, highlight: bool = True) -> None:
    """Write one row of the table in grey, with its non-zero numbers in black if `highlight`."""
    ax.text(-0.7, y, label, ha="right", va="center")
    for j, number in enumerate(numbers):
        color = "black" if highlight and number != 0 else "#666666"
        ax.text(j, y, f"${number}$", ha="center", va="center", color=color)
