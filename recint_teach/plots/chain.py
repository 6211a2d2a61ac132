"""A diagram of recursive integration, which shortens a ring by one site at a time."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from recint_teach.plots.style import colour, figure

SITES = 5
# For each panel: the number of sites already summed over, the title, and the stored matrix.
STAGES = [
    (0, "five sites", "$M_0$"),
    (1, "sum over $k_1$", "$M_0 W M_1$"),
    (2, "then over $k_2$", "$M_0 W M_1 W M_2$"),
    (4, "then $k_3$ and $k_4$", r"$M_0 W \cdots W M_4$"),
]


def shrinking_ring() -> Figure:
    """Draw a ring of five sites, and the same ring after summing over one site after another."""
    fig, axes = figure(
        "A ring of five sites. Summing over a site merges its two links into one, "
        "until a single site remains, linked to itself.",
        columns=len(STAGES),
        size=(7.6, 2.3),
        grid=False,
    )
    for ax, (summed, title, product) in zip(axes, STAGES, strict=True):
        _draw_arc(ax, links=SITES, style="guide", width=1.5)
        _draw_arc(ax, links=summed + 1, style="power", width=4)
        for i in [0, *range(summed + 1, SITES)]:
            x, y = np.cos(_angle(i)), np.sin(_angle(i))
            ax.plot(x, y, "o", color="black", markersize=7)
            ax.text(1.27 * x, 1.27 * y, f"$k_{i}$", ha="center", va="center")
        ax.text(0, 0, product, color=colour("power"), ha="center", va="center", fontsize=9)
        ax.set(title=title, xlim=(-1.45, 1.45), ylim=(-1.3, 1.5), aspect="equal")
        ax.set_axis_off()
    return fig


def _angle(site: int) -> float:
    """Return the position of a site. The sites run clockwise from the top."""
    return np.pi / 2 - 2 * np.pi * site / SITES


def _draw_arc(ax: Axes, links: int, style: str, width: float) -> None:
    angles = np.linspace(_angle(0), _angle(links), 100)
    ax.plot(np.cos(angles), np.sin(angles), color=colour(style), linewidth=width)
