"""The diagram of lesson 09: paths of the rotor, drawn so that their winding number can be seen."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from recint_teach.plots.style import colour, course_settings, figure

ARROW_LENGTH = 0.42  # in units of the ring's radius


@course_settings()
def paths_on_rings(paths: Sequence[np.ndarray], titles: Sequence[str]) -> Figure:
    """Draw each path as a ring of sites, with an arrow for the angle at each site.

    Parameters
    ----------
    paths : sequence of ndarray
        The angles of each path, in turns. An arrow with the angle 0 points upwards.
    titles : sequence of str
        A title for each path.

    Returns
    -------
    Figure
        One panel for each path. The link from the last site to site 0 is marked, at the top.
    """
    fig, axes = figure(
        "Rings of arrows. In the first ring the arrow makes one turn on the way round. The step on "
        "one link then grows through half a turn, and in the last ring all arrows are parallel.",
        columns=len(paths),
        size=(7.6, 2.4),
        grid=False,
    )
    for ax, path, title in zip(np.atleast_1d(axes), paths, titles, strict=True):
        _draw_path(ax, path)
        ax.set(title=title, xlim=(-1.5, 1.5), ylim=(-1.5, 1.5), aspect="equal", anchor="N")
        ax.set_axis_off()
    return fig


hands_on_rings = paths_on_rings
"""Another name for `paths_on_rings`, which students' copies of lesson 09 may import."""


def _draw_path(ax: Axes, path: np.ndarray) -> None:
    L = len(path)
    ring = _unit_vectors(np.linspace(0, 1, 200))
    marked_link = _unit_vectors(np.linspace(-0.5, 0.5, 20) / L)
    sites = _unit_vectors((np.arange(L) + 0.5) / L)
    arrows = ARROW_LENGTH * _unit_vectors(path)

    ax.plot(*ring, color=colour("guide"), linewidth=1)
    ax.plot(*marked_link, color=colour("second"), linewidth=4)
    ax.quiver(
        *sites,
        *arrows,
        color=colour("first"),
        angles="xy",
        scale_units="xy",
        scale=1,
        width=0.016,
        zorder=3,
    )
    ax.plot(*sites, "o", color="black", markersize=3, zorder=4)


def _unit_vectors(turns: np.ndarray) -> np.ndarray:
    """Return the x and y components for angles measured anticlockwise from the vertical."""
    radians = 2 * np.pi * turns
    return np.array([-np.sin(radians), np.cos(radians)])
