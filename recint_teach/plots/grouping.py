"""A diagram of how factors of order r are grouped into factors that join two blocks."""

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from recint_teach.plots.style import colour, figure


def grouped_sites(r: int) -> Figure:
    """Three blocks of r sites, and above them the span of each factor in the first two groups."""
    fig, ax = figure(
        f"Sites in a row, boxed in blocks of {r}. Bars show the sites that each factor spans. "
        "The factors that start in one block all end in the next.",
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
    for b, name in enumerate(("first", "second")):
        ink = {"color": colour(name)}
        for i in range(b * r, b * r + r):
            height = 1.1 + 0.7 * i
            ax.plot(range(i, i + r + 1), [height] * (r + 1), marker="os"[b], markersize=4, **ink)
            ax.text(i + r + 0.15, height, f"$f_{{{i}}}$", va="center", **ink)
        label = rf"$F_{b}(\mathbf{{y}}_{b}, \mathbf{{y}}_{b + 1})$"
        ax.text(b * r - 0.3, 1.1 + 0.7 * (b * r + r / 2), label, ha="right", va="center", **ink)
    ax.set(xlim=(-0.5 - 0.4 * r, 3 * r - 0.3), ylim=(-2.2, 1 + 1.4 * r))
    ax.set_axis_off()
    return fig
