"""The explorer of lesson 06: the cost and error of stage two, and a test of Lemma 6.1."""

from functools import partial

import numpy as np

from recint_teach.explorers.definition import (
    Axis,
    Curve,
    Definition,
    Panel,
    Readout,
    Sweep,
    cached,
    cost_panel,
    error_panel,
)
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.sliders import linear, logarithmic
from recint_teach.formatting import relative_error
from recint_teach.models import exact, u1

RANDOM_POINTS = 40
LONGEST_RANDOM_ROW = 100  # A random point costs one FFT for each of its L components.
PLOTTED_N = [2, 3, 4, 6, *range(8, 49, 4)]


def mean_plaquette(L: int, beta: float, n: int, stage: int) -> float:
    return float(u1.plaquette(L, beta, n, stage=stage))


def cost_curve(stage: int, label: str) -> Sweep:
    """Return the operation count of one stage as a function of L."""
    count = partial(u1.cost, stage=stage)
    return Sweep(f"stage{stage}", label, count, "L", run=partial(mean_plaquette, stage=stage))


value = cached(partial(mean_plaquette, stage=2))
exact_value = cached(exact.u1_plaquette)


def error(L: int, beta: float, n: int) -> float:
    return relative_error(value(L, beta, n), exact_value(L, beta))


def shifted_eigenvalues(shifts: np.ndarray, beta: float, n: int) -> np.ndarray:
    """Return the eigenvalues for each shift, divided by the largest eigenvalue for no shift."""

    def f(P: np.ndarray) -> np.ndarray:
        return np.exp(beta * (np.cos(2 * np.pi * P) - 1))

    t = np.arange(n) / n
    return np.fft.fft(f(shifts[..., None] - t)) / f(t).sum()


def inner_on_axis(L: int, beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return sigma and G(sigma) / G(0), where G(sigma) = g(sigma, 0, ..., 0)."""
    sigma = np.linspace(0, 1, 101)
    shifted = shifted_eigenvalues(sigma, beta, n)
    unshifted = shifted[0].real
    powers = (unshifted / unshifted[0]) ** (L - 1)
    G = (shifted @ powers).real
    return sigma, G / G[0]


def inner_at_random_points(L: int, beta: float, n: int) -> tuple[np.ndarray, np.ndarray] | None:
    """Return the sums of random points y, and g(y) / g(0) computed without Lemma 6.1."""
    if L > LONGEST_RANDOM_ROW:
        return None
    y = np.random.default_rng(6).random((RANDOM_POINTS, L))
    g = shifted_eigenvalues(y, beta, n).prod(axis=1).sum(axis=1).real
    g_at_origin = np.sum(shifted_eigenvalues(np.zeros(1), beta, n).real ** L)
    return y.sum(axis=1) % 1, g / g_at_origin


def random_points_note(L: int) -> str:
    return "random y: too costly to run" if L > LONGEST_RANDOM_ROW else ""


def readout(L: int, beta: float, n: int) -> Readout:
    remark = "The value is that of stage two. The counts are for Z, with N = n in stage one."
    cost = u1.cost(L, n, stage=2)
    return Readout("⟨cos 2πP⟩", value(L, beta, n), exact_value(L, beta), cost, remark)


ERROR = Sweep("stage2", "stage two", error, at=PLOTTED_N)
DEFINITION = Definition(
    title="U(1), stage two",
    description=(
        "The first panel shows the operation count against the side L, which grows for stage one "
        "and is constant for stage two. The second shows the relative error of stage two against "
        "n. In the third, the inner integrals at random points y lie on one curve when they are "
        "plotted against the sum of the components of y."
    ),
    sliders=[
        logarithmic("L", "side L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 30),
        linear("n", "points n", 2, 48),
    ],
    panels=[
        cost_panel(
            Axis("side L", 1, 2e9, log=True, ticks=[1, 1e3, 1e6, 1e9]),
            cost_curve(1, "stage one"),
            cost_curve(2, "stage two"),
        ),
        error_panel(Axis("points n", 0, 50), ERROR),
        Panel(
            "Inner integral",
            Axis("sum σ of y, modulo 1", -0.03, 1.03, ticks=[0, 0.5, 1]),
            Axis("g(y) / g(0)", -0.05, 1.1, ticks=[0, 0.5, 1]),
            [
                Curve("first", "g(σ, 0, …, 0)", inner_on_axis),
                Curve("second", "g at random y", inner_at_random_points, "points"),
            ],
            note=random_points_note,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [50], "beta": [30], "n": [4, 12, 28]},
)


def stage_two(L: int = 4, beta: float = 4.0, n: int = 16) -> Explorer:
    """Explore the cost, the error and the inner integral of stage two (lesson 06).

    Parameters
    ----------
    L : int
        The initial side of the torus.
    beta : float
        The initial coupling.
    n : int
        The initial number of points in both the inner and the outer rule.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
