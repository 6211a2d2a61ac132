"""A diagram of the dual Higgs model: integer fluxes, and the charged loops between them."""

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from recint_teach.plots.style import course_settings, figure

FLUX_COLOURS = ListedColormap(["#6699CC", "#F4F4F4", "#EEAA66", "#882255"])
"""The colours of the fluxes -1, 0, 1 and 2. Use them with ``vmin=-1.5`` and ``vmax=2.5``."""

EXAMPLE_FLUXES = np.array(
    [
        [0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        [0, 0, 0, 1, 0, 0, 0, 0, -1, 0],
        [0, 0, 1, 1, 1, 0, 0, 0, 0, 0],
        [0, 1, 1, 1, 1, 1, 0, 0, 0, 0],
        [0, 0, 1, 1, 0, 0, 0, 1, 1, 0],
        [0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    ]
)


@course_settings()
def charge_loops() -> Figure:
    """Draw a configuration of fluxes, and mark the links that carry a charge.

    Returns
    -------
    Figure
        The diagram, with space running to the right and time running downwards.
    """
    fig, ax = figure(
        "A grid of plaquettes, most of which have the flux 0. Closed loops of thick links surround "
        "two regions with the flux 1, and one plaquette with the flux -1.",
        size=(5.4, 3.4),
        grid=False,
    )
    rows, columns = EXAMPLE_FLUXES.shape
    ax.pcolormesh(
        EXAMPLE_FLUXES, cmap=FLUX_COLOURS, vmin=-1.5, vmax=2.5, edgecolor="#BBBBBB", linewidth=0.5
    )
    for (i, j), flux in np.ndenumerate(EXAMPLE_FLUXES):
        ax.text(j + 0.5, i + 0.5, f"${flux}$", ha="center", va="center")
        if flux != EXAMPLE_FLUXES[i, j - 1]:
            ax.plot([j, j], [i, i + 1], color="black", linewidth=3)
        if flux != EXAMPLE_FLUXES[i - 1, j]:
            ax.plot([j, j + 1], [i, i], color="black", linewidth=3)
    ax.set(xlim=(0, columns), ylim=(rows, 0), xticks=[], yticks=[], aspect="equal")
    ax.set(xlabel=r"space $\rightarrow$", ylabel=r"$\leftarrow$ time")
    return fig
