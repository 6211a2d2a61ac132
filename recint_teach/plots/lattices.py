"""Diagrams of two-dimensional lattice rules and of their dual lattices."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.figure import Figure

from recint_teach.plots.style import colour, figure, points

MOST_LABELS = 60
_SHADES = LinearSegmentedColormap.from_list("shades", ["white", "#FBE3A6", "#E69F00"])


def numbered_points(t: np.ndarray) -> Figure:
    """Draw the points of a lattice rule, with an arrow from the first to the second.

    Parameters
    ----------
    t : ndarray of shape (n, s)
        The points. Their first two coordinates are drawn, and numbered if n is at most 60.

    Returns
    -------
    Figure
    """
    if np.ndim(t) != 2 or min(np.shape(t)) < 2:
        raise ValueError(
            f"t must have shape (n, s), with n and s at least 2; got shape {np.shape(t)}."
        )
    fig, ax = figure(
        "The points of a lattice rule in the unit square. An arrow shows the step between them.",
        size=(3.6, 3.4),
        grid=False,
    )
    _draw_unit_square(ax, t)
    if len(t) <= MOST_LABELS:
        # Several points can have the same first two coordinates, and then have one label.
        for point in np.unique(t[:, :2], axis=0):
            indices = np.flatnonzero((t[:, :2] == point).all(axis=1))
            label = ", ".join(str(k) for k in indices)
            ax.annotate(label, point, xytext=(4, 2), textcoords="offset points", size=9)
    ax.annotate("", t[1, :2], t[0, :2], arrowprops={"arrowstyle": "->", "color": colour("second")})
    ax.set(xlabel="first coordinate", ylabel="second coordinate")
    return fig


def points_and_duals(
    titles: Sequence[str],
    point_sets: Sequence[np.ndarray],
    duals: Sequence[np.ndarray],
    coefficients: np.ndarray,
) -> Figure:
    """Draw lattice rules above their dual lattices, which overlay the Fourier coefficients.

    Parameters
    ----------
    titles : sequence of str
        The title of each rule.
    point_sets : sequence of ndarray of shape (n, 2)
        The points of each rule.
    duals : sequence of ndarray
        The dual vectors of each rule, one in each row.
    coefficients : ndarray of shape (2 H + 1, 2 H + 1)
        The Fourier coefficients. Entry ``[a, b]`` belongs to the frequency (a - H, b - H).

    Returns
    -------
    Figure
    """
    fig, axes = figure(
        "Lattice rules above their dual lattices. Points that fall on a few lines have dual "
        "vectors near the origin, where the Fourier coefficients are large.",
        columns=len(titles),
        rows=2,
        size=(7.6, 4.7),
        grid=False,
        sharey="row",
        squeeze=False,
    )
    edge = len(coefficients) / 2
    for (above, below), title, t, dual in zip(axes.T, titles, point_sets, duals, strict=True):
        _draw_unit_square(above, t)
        above.set_title(title)
        image = below.imshow(
            coefficients.T,
            origin="lower",
            extent=(-edge, edge, -edge, edge),
            cmap=_SHADES,
            norm=LogNorm(1e-12, 1, clip=True),
        )
        below.plot(*dual.T, "o", color="black", markersize=3.5)
        below.plot(0, 0, "+", color="black")
        below.set_xlabel("$h_1$")
    axes[0, 0].set_ylabel("quadrature points")
    axes[1, 0].set_ylabel("$h_2$")
    fig.colorbar(image, ax=axes[1], label=r"$\hat\kappa(\mathbf{h})$", ticks=[1, 1e-4, 1e-8, 1e-12])
    return fig


def scored_candidates(point_sets: Sequence[np.ndarray], scores: Sequence[float]) -> Figure:
    """Draw the candidates for one step of CBC, and shade the best.

    Parameters
    ----------
    point_sets : sequence of ndarray of shape (n, 2)
        The points of the rules with z_2 = 1, 2, and so on.
    scores : sequence of float
        Their worst-case errors P.

    Returns
    -------
    Figure
    """
    fig, axes = figure(
        "The points of each candidate rule, with its worst-case error. The error is large if the "
        "points lie on a few lines, and smallest if they cover the square evenly.",
        columns=len(scores),
        size=(7.6, 1.75),
        grid=False,
        squeeze=False,
    )
    for z2, (ax, t, score) in enumerate(zip(axes[0], point_sets, scores, strict=True), start=1):
        _draw_unit_square(ax, t)
        ax.set(title=f"$z_2 = {z2}$", xlabel=f"$P = {score:.3f}$", xticks=[], yticks=[])
    axes[0, np.argmin(scores)].set_facecolor(_SHADES(0.5))
    return fig


def _draw_unit_square(ax: Axes, t: np.ndarray) -> None:
    marker_size = 4.5 if len(t) <= 200 else 1.5
    style = points("lattice", markersize=marker_size)
    ax.plot(t[:, 0], t[:, 1], **style, clip_on=False, zorder=3)
    ax.set(xlim=(0, 1), ylim=(0, 1), xticks=[0, 0.5, 1], yticks=[0, 0.5, 1], aspect="equal")
    ax.set_xticklabels(["0", "0.5", "1"])
    ax.set_yticklabels(["0", "0.5", "1"])
    ax.spines[:].set(visible=True, color=colour("guide"))
