"""Pictures of a U(1) configuration: a coloured square for each angle, laid out as in `torus`."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from recint_teach.plots.style import figure


def angle_maps(alt: str, angles: Mapping[str, np.ndarray]) -> Figure:
    """Draw arrays of angles side by side, on one cyclic colour scale from 0 to 1.

    Angles near 0 or 1 are pale, and angles near half a turn are dark.

    Parameters
    ----------
    alt : str
        A sentence that describes the figure for a reader who cannot see it.
    angles : mapping from str to 2D array
        The title of each panel and its angles in turns, which are reduced modulo 1.

    Returns
    -------
    Figure
    """
    fig, axes = figure(
        alt, columns=len(angles), size=(7.6, 2.25), grid=False, sharey=True, squeeze=False
    )
    panels = axes[0]
    for ax, (title, values) in zip(panels, angles.items(), strict=True):
        image = ax.imshow(values % 1, cmap="twilight", vmin=0, vmax=1)
        ax.set(title=title, xlabel="space $j$", xticks=[], yticks=[])
        ax.spines[:].set_visible(True)
    panels[0].set_ylabel("time $i$")
    fig.colorbar(image, ax=panels, label="angle, in turns", ticks=[0, 0.5, 1], shrink=0.8)
    return fig
