"""The explorer of lesson 06: stage two, and Lemma 1 put to the test."""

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
from recint_teach.models import cosine, exact, u1

LONGEST_ROW = 100  # for a random y, which costs one FFT for each of its L entries
RANDOM_POINTS = 40


def run(L: int, beta: float, n: int, stage: int) -> float:
    return u1.plaquette(L, beta, n, stage=stage)


def cost(stage: int, label: str) -> Sweep:
    count = partial(u1.cost, stage=stage)
    return Sweep(f"stage{stage}", label, count, "L", run=partial(run, stage=stage))


value = cached(partial(run, stage=2))
exact_value = cached(exact.u1_plaquette)


def error(L: int, beta: float, n: int) -> float:
    return relative_error(value(L, beta, n), exact_value(L, beta))


def eigenvalues(y: np.ndarray, beta: float, n: int) -> np.ndarray:
    """Those of the weight shifted by each y, in units of the largest one at y = 0."""
    f, t = cosine.weight(beta), np.arange(n) / n
    return np.fft.fft(f(y[..., None] - t)) / f(t).sum()


def along_the_axis(L: int, beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """G(sigma) / G(0), where G(sigma) = g(sigma, 0, ..., 0) by the n-point rule."""
    sigma = np.linspace(0, 1, 101)
    shifted = eigenvalues(sigma, beta, n)
    G = (shifted @ (shifted[0].real / shifted[0, 0].real) ** (L - 1)).real
    return sigma, G / G[0]


def anywhere(L: int, beta: float, n: int) -> tuple[np.ndarray, np.ndarray] | None:
    """g(y) / g(0) at random y, against the sum of y. Nothing here assumes Lemma 1."""
    if L > LONGEST_ROW:
        return None
    y = np.random.default_rng(6).random((RANDOM_POINTS, L))
    g = eigenvalues(y, beta, n).prod(axis=1).sum(axis=1).real
    return y.sum(axis=1) % 1, g / np.sum(eigenvalues(np.zeros(1), beta, n).real ** L)


def no_dots(L: int) -> str:
    return "random y: too costly to run" if L > LONGEST_ROW else ""


def readout(L: int, beta: float, n: int) -> Readout:
    remark = "That is stage two. Costs are for Z alone, and stage one has N = n."
    return Readout("⟨cos 2πP⟩", value(L, beta, n), exact_value(L, beta), u1.cost(L, n, 2), remark)


ERROR = Sweep("stage2", "stage two", error, at=[2, 3, 4, 6, *range(8, 49, 4)])
DEFINITION = Definition(
    title="U(1), stage two",
    description=(
        "Cost against the side L, where stage one climbs and stage two is level, and the error of "
        "stage two against n. In the third panel the inner integrals at random points y, plotted "
        "against the sum of y, fall on one curve."
    ),
    sliders=[
        logarithmic("L", "side L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 30),
        linear("n", "points n", 2, 48),
    ],
    panels=[
        cost_panel(
            Axis("side L", 1, 2e9, log=True, ticks=[1, 1e3, 1e6, 1e9]),
            cost(1, "stage one"),
            cost(2, "stage two"),
        ),
        error_panel(Axis("points n", 0, 50), ERROR),
        Panel(
            "Lemma 1",
            Axis("sum σ of y, modulo 1", -0.03, 1.03, ticks=[0, 0.5, 1]),
            Axis("g(y) / g(0)", -0.05, 1.1, ticks=[0, 0.5, 1]),
            [
                Curve("first", "g(σ, 0, …, 0)", along_the_axis),
                Curve("second", "g at random y", anywhere, "points"),
            ],
            note=no_dots,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [50], "beta": [30], "n": [4, 12, 28]},
)


def stage_two(L: int = 4, beta: float = 4.0, n: int = 16) -> Explorer:
    """Cost and error of stage two on the L x L torus, and its inner integral."""
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
