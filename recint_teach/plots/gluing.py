"""The diagram of lesson 10: how the four plaquettes of the 2 x 2 torus are glued into one loop."""

from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Polygon

from recint_teach.plots.style import colour, course_settings, figure

Site = tuple[int, int]

# The names of the links that point right (U) and up (V) from each site (x, y).
HORIZONTAL_LINKS = {(0, 0): "U_1", (1, 0): "U_2", (0, 1): "U_3", (1, 1): "U_4"}
VERTICAL_LINKS = {(0, 0): "V_1", (0, 1): "V_2", (1, 0): "V_3", (1, 1): "V_4"}

# A loop is the list of its sites, in anticlockwise order.
PLAQUETTES = [[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)] for x in (0, 1) for y in (0, 1)]
STRIPS = [[(0, y), (1, y), (2, y), (2, y + 1), (1, y + 1), (0, y + 1)] for y in (0, 1)]
JOINED_STRIPS = [(0, 0), (1, 0), (2, 0), (2, 1), (1, 1), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)]
BOUNDARY = [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)]

# The distances from a link, towards the inside of the loop, of its arrow and of its label.
ARROW_OFFSET = 0.06
LABEL_OFFSET = 0.21


@course_settings()
def glued_torus() -> Figure:
    """Draw the steps by which the plaquettes of the 2 x 2 torus are glued together.

    Returns
    -------
    Figure
        Four panels of loops. Each arrow is labelled with its matrix, and the links that the next
        step removes are red.
    """
    fig, axes = figure(
        "The four plaquettes of a 2 by 2 torus, each traversed anticlockwise. Integrating over two "
        "links leaves two strips. A third integral joins the strips, and leaves one link that is "
        "traversed in both directions. This link cancels, and the boundary of the square remains.",
        columns=2,
        rows=2,
        size=(5.6, 5.6),
        grid=False,
    )
    steps = [
        ("Four plaquettes", PLAQUETTES, ["V_3", "V_4"]),
        ("After step 1: two strips", STRIPS, ["U_3"]),
        ("After step 2: one loop", [JOINED_STRIPS], ["U_4"]),
        ("After step 3: the boundary", [BOUNDARY], []),
    ]
    for ax, (title, loops, removed_next) in zip(axes.flat, steps, strict=True):
        for loop in loops:
            _draw_loop(ax, loop, removed_next)
        ax.set(title=title, xlim=(-0.05, 2.05), ylim=(-0.1, 2.0), aspect="equal")
        ax.set_axis_off()
    return fig


def _draw_loop(ax: Axes, loop: Sequence[Site], red_links: Collection[str]) -> None:
    """Draw a labelled arrow for each link of the loop, and shade its inside."""
    outline = []
    for start, end in pairwise([*loop, loop[0]]):
        forwards = np.subtract(end, start)
        inwards = np.array([-forwards[1], forwards[0]])
        tail = start + ARROW_OFFSET * (inwards + forwards)
        head = end + ARROW_OFFSET * (inwards - forwards)
        outline += [tail, head]

        name = _link_name(start, end)
        ink = colour("second" if name in red_links else "first")
        arrow = FancyArrowPatch(
            tuple(tail), tuple(head), arrowstyle="-|>", mutation_scale=11, color=ink, linewidth=1.4
        )
        ax.add_patch(arrow)

        is_backwards = end < start
        label = rf"${name}^\dagger$" if is_backwards else f"${name}$"
        x, y = start + forwards / 2 + LABEL_OFFSET * inwards
        ax.text(x, y, label, color=ink, ha="center", va="center")
    ax.add_patch(Polygon(outline, facecolor=(colour("first"), 0.1), edgecolor="none", zorder=0))


def _link_name(start: Site, end: Site) -> str:
    """Return the name of the link between two neighbouring sites, in either order."""
    x, y = min(start, end)
    names = HORIZONTAL_LINKS if start[1] == end[1] else VERTICAL_LINKS
    return names[x % 2, y % 2]
