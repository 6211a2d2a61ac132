"""A diagram of the lowest energy levels and their eigenvectors."""

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from recint_teach.plots.style import figure, line

MEMBER_STYLES = ("first", "second", "third", "fourth")


def levels_and_states(energies: ArrayLike, vectors: ArrayLike) -> Figure:
    """Draw energy levels, and one panel of eigenvectors for each distinct level.

    Parameters
    ----------
    energies : array_like
        The energies in increasing order, in units of 1/h.
    vectors : array_like
        One column for each energy, which holds the state's values at equally spaced angles.

    Returns
    -------
    Figure
    """
    levels = np.asarray(energies)
    states = np.asarray(vectors).T
    groups = _degenerate_groups(levels)
    fig, (ladder, *panels) = figure(
        "The lowest energy level has a single, constant eigenvector. The higher levels come in "
        "degenerate pairs, whose eigenvectors are a cosine and a sine of the same frequency.",
        columns=1 + len(groups),
        size=(7.6, 2.6),
        grid=False,
    )
    ladder.set(title="Energy levels", xlabel="index $k$", xticks=range(len(levels)))
    ladder.set(ylabel="$h (E_k - E_0)$")
    angles = np.linspace(0, 1, states.shape[1] + 1)
    limit = 1.15 * np.abs(states).max()
    for panel, group in zip(panels, groups, strict=True):
        for member, k in enumerate(group):
            style = MEMBER_STYLES[member % len(MEMBER_STYLES)]
            ladder.plot(
                [k - 0.4, k + 0.4], [levels[k]] * 2, **line(style, linestyle="-", linewidth=3)
            )
            panel.plot(angles, _closed_curve(states[k]), **line(style))
        panel.axhline(0, **line("guide", linewidth=1))
        panel.set(title=", ".join(rf"$\psi_{{{k}}}$" for k in group), xlabel="angle $x$")
        panel.set(ylim=(-limit, limit), xticks=[0, 0.5, 1], yticks=[0])
    return fig


def _degenerate_groups(levels: np.ndarray) -> list[np.ndarray]:
    """Split the indices of sorted energies into groups of equal energy."""
    is_new_level = ~np.isclose(levels[1:], levels[:-1])
    return np.split(np.arange(len(levels)), np.flatnonzero(is_new_level) + 1)


def _closed_curve(state: np.ndarray) -> np.ndarray:
    """Repeat the first value at the end, and make the value of largest modulus positive."""
    sign = np.sign(state[np.argmax(np.abs(state))])
    return sign * np.append(state, state[0])
