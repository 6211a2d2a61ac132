"""Paths of the rotor drawn as hands round a ring, so that their winding can be seen."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from recint_teach.plots.style import colour, figure


def hands_on_rings(paths: Sequence[np.ndarray], titles: Sequence[str]) -> Figure:
    """A ring for each path of angles in turns. The link from the last site to site 0 is marked."""
    fig, axes = figure(
        "Rings of arrows. In the first the arrows turn once on the way round. One link is then "
        "strained until its arrows are opposite, and in the last ring all arrows are parallel.",
        columns=len(paths),
        size=(7.6, 2.4),
        grid=False,
    )
    for ax, x, title in zip(np.atleast_1d(axes), paths, titles, strict=True):
        place = np.pi / 2 + 2 * np.pi * (np.arange(len(x)) + 0.5) / len(x)
        circle = np.exp(1j * np.linspace(0, 2 * np.pi, 200))
        link = np.exp(1j * np.linspace(place[-1] - 2 * np.pi, place[0], 20))
        ax.plot(circle.real, circle.imag, color=colour("guide"), linewidth=1)
        ax.plot(link.real, link.imag, color=colour("second"), linewidth=4)
        site, hand = np.exp(1j * place), 0.42 * np.exp(1j * (np.pi / 2 + 2 * np.pi * x))
        arrows = {"angles": "xy", "scale_units": "xy", "scale": 1, "width": 0.016, "zorder": 3}
        ax.quiver(site.real, site.imag, hand.real, hand.imag, color=colour("first"), **arrows)
        ax.plot(site.real, site.imag, "o", color="black", markersize=3, zorder=4)
        ax.set(title=title, xlim=(-1.5, 1.5), ylim=(-1.5, 1.5), aspect="equal")
        ax.set_axis_off()
    return fig
