"""The proof of Lemma 6.1 as a picture, in which the shifts of a row are wrinkles in a carpet."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from recint_teach.plots.style import colour, figure
from recint_teach.plots.torus import COLOURS, SHADE


def collect_shifts(y: Sequence[float]) -> Figure:
    """Draw the changes of variables that collect all the shifts of a row in its first plaquette.

    Parameters
    ----------
    y : sequence of float
        The shift y[j] of each plaquette, which is drawn as the height of a wrinkle.

    Returns
    -------
    Figure
        One panel for the initial shifts, and one for each change of variables.
    """
    shifts = np.array(y, dtype=float)
    L = len(shifts)
    fig, axes = figure(
        "A row of plaquettes with a wrinkle on each. At every step the last wrinkle is pushed into "
        "its left neighbour, until the first plaquette has one wrinkle as high as all together.",
        rows=L,
        size=(6.4, 0.3 + 0.85 * L),
        grid=False,
        squeeze=False,
    )
    first_panel, *later_panels = axes[:, 0]
    height = np.abs(shifts).sum()
    _draw_row(first_panel, shifts, height, "initial shifts")

    for ax, j in zip(later_panels, range(L - 1, 0, -1), strict=True):
        label = f"shift $x_{{{j}}}$ by ${-shifts[j]:.3g}$"
        shifts[j - 1] += shifts[j]
        shifts[j] = 0
        _draw_row(ax, shifts, height, label)
        arrow = {"arrowstyle": "-|>", "color": COLOURS["a"], "linewidth": 1.8}
        ax.annotate("", (j - 0.15, 0.6 * height), (j + 0.4, 0.6 * height), arrowprops=arrow)
    return fig


rucks = collect_shifts
"""An alias of `collect_shifts`, which stored copies of lesson 06 import."""


def _draw_row(ax: Axes, shifts: np.ndarray, height: float, label: str) -> None:
    L = len(shifts)
    position = np.linspace(0, L, 40 * L, endpoint=False)
    outline = shifts[position.astype(int)] * np.sin(np.pi * position) ** 2
    ax.fill_between(position, outline, color=SHADE)
    ax.plot(position, outline, color=colour("third"), linewidth=2)

    for j, shift in enumerate(shifts):
        ax.text(j + 0.5, shift + 0.06 * height, f"{shift:.3g}", ha="center", va="bottom")
    ax.text(L + 0.15, 0.1 * height, label)

    ax.set(xlim=(-0.1, L + 1.6), ylim=(-0.05 * height, 1.35 * height), yticks=[])
    ax.set_xticks(range(L + 1), [f"$x_{{{j % L}}}$" for j in range(L + 1)], size=10)
    ax.spines[:].set_visible(False)
