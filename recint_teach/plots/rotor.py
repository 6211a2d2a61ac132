"""A path of the rotor, drawn as a row of dials."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

from recint_teach.plots.style import colour, course_settings, figure


@course_settings()
def dials(paths: dict[str, ArrayLike]) -> Figure:
    """Draw each path as a row of dials, one for each site.

    Parameters
    ----------
    paths : dict
        The angles of each named path, in turns, measured anticlockwise from the right.

    Returns
    -------
    Figure
    """
    fig, ax = figure(
        "Paths of the rotor, each a row of dials with one dial for each instant. "
        "The last dial repeats the first.",
        size=(7.6, 0.3 + 1.15 * len(paths)),
        grid=False,
    )
    for row, (name, path) in enumerate(paths.items()):
        turns = np.asarray(path)
        y = -1.5 * row
        ax.text(-0.4, y + 0.52, name, va="bottom")
        for i, angle in enumerate(2 * np.pi * np.append(turns, turns[0])):
            shade = colour("first" if i < len(turns) else "guide")
            ax.add_patch(Circle((i, y), 0.38, fill=False, edgecolor=colour("guide")))
            tip = i + 0.38 * np.cos(angle), y + 0.38 * np.sin(angle)
            ax.plot([i, tip[0]], [y, tip[1]], "-o", color=shade, markevery=[1])
            if row == len(paths) - 1:
                label = f"$x_{{{i}}}$" if i < len(turns) else f"$x_{{{i}}} = x_0$"
                ax.text(i, y - 0.5, label, ha="center", va="top")
    ax.set(aspect="equal", ylim=(0.7 - 1.5 * len(paths), 0.85))
    ax.set_axis_off()
    return fig
