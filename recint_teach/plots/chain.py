"""A diagram of how summing over one site after another shortens a ring."""

import numpy as np
from matplotlib.figure import Figure

from recint_teach.plots.style import colour, figure


def shrinking_ring() -> Figure:
    """A ring of five sites, and the same ring after the sums over x_1, x_2 and then the rest."""
    fig, axes = figure(
        "A ring of five sites. Summing over a site joins its two links into one, "
        "until a single site remains, linked to itself.",
        columns=4,
        size=(7.6, 2.3),
        grid=False,
    )
    angle = np.pi / 2 - 2 * np.pi * np.arange(6) / 5
    titles = ["five sites", "sum over $k_1$", "then over $k_2$", "then $k_3$ and $k_4$"]
    products = ["$M_0$", "$M_0 W M_1$", "$M_0 W M_1 W M_2$", r"$M_0 W \cdots W M_4$"]
    for ax, gone, title, product in zip(axes, (0, 1, 2, 4), titles, products, strict=True):
        for start, end, name, width in ((0, 5, "guide", 1.5), (0, gone + 1, "power", 4)):
            arc = np.linspace(angle[start], angle[end], 100)
            ax.plot(np.cos(arc), np.sin(arc), color=colour(name), linewidth=width)
        for i in (0, *range(gone + 1, 5)):
            x, y = np.cos(angle[i]), np.sin(angle[i])
            ax.plot(x, y, "o", color="black", markersize=7)
            ax.text(1.27 * x, 1.27 * y, f"$k_{i}$", ha="center", va="center")
        ax.text(0, 0, product, color=colour("power"), ha="center", va="center", fontsize=9)
        ax.set(title=title, xlim=(-1.45, 1.45), ylim=(-1.3, 1.5), aspect="equal")
        ax.set_axis_off()
    return fig
