"""Diagrams of how a quadrature rule samples a function."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from recint_teach.integration.rules import Rule
from recint_teach.plots.style import colour, figure, line, points

FINE_GRID = np.linspace(0, 1, 400)


def weighted_strips(g: Callable[[np.ndarray], np.ndarray], rules: Mapping[str, Rule]) -> Figure:
    """Draw the graph of a function above strips of width w_k and height g(t_k).

    Parameters
    ----------
    g : callable
        A vectorised function on [0, 1].
    rules : mapping
        Named quadrature rules on [0, 1], each of which gets a panel.

    Returns
    -------
    Figure
    """
    fig, axes = figure(
        "A curve above the strips of each rule. The area of the strips is the rule's value.",
        columns=len(rules),
        size=(7.6, 2.6),
        grid=False,
        sharey=True,
        squeeze=False,
    )
    for i, (ax, (name, rule)) in enumerate(zip(axes[0], rules.items(), strict=True)):
        style = "second" if i % 2 else "first"
        heights = g(rule.points)
        left_edges = np.cumsum(rule.weights) - rule.weights
        shade = (colour(style), 0.25)
        ax.bar(left_edges, heights, rule.weights, align="edge", color=shade, edgecolor="white")
        ax.plot(FINE_GRID, g(FINE_GRID), color="black", linewidth=1.2)
        ax.plot(rule.points, heights, **points(style, markersize=6))
        ax.set(title=name, xlabel="$x$")
    axes[0, 0].set_ylabel("$g(x)$")
    return fig


def sampled_modes(n: int, frequencies: Sequence[int]) -> Figure:
    """Draw cos(2 pi m x) with its samples on the rectangle rule, and their mean.

    Parameters
    ----------
    n : int
        The number of quadrature points.
    frequencies : sequence of int
        The frequencies m, each of which gets a panel.

    Returns
    -------
    Figure
    """
    fig, axes = figure(
        "Cosines sampled at equally spaced points. The samples average to zero, "
        "unless every one of them falls on a maximum.",
        columns=len(frequencies),
        size=(7.6, 2.3),
        grid=False,
        sharey=True,
        squeeze=False,
    )
    t = np.arange(n) / n
    for ax, m in zip(axes[0], frequencies, strict=True):
        samples = np.cos(2 * np.pi * m * t)
        ax.plot(FINE_GRID, np.cos(2 * np.pi * m * FINE_GRID), color=colour("guide"), linewidth=1.2)
        ax.plot(t, samples, **points("first", markersize=6), zorder=3)
        ax.axhline(samples.mean(), **line("second"))
        title = f"$m = {m}$: the rule gives {abs(samples.mean()):.0f}"
        ax.set(title=title, xlabel="$x$", xticks=[0, 0.5, 1], yticks=[-1, 0, 1])
    axes[0, 0].set_ylabel(r"$\cos 2\pi m x$")
    return fig


# Students' copies of the first edition of lesson 01 import this name.
sampled_waves = sampled_modes
