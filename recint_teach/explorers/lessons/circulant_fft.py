"""The explorer of lesson 03: the FFT against the matrix methods, and its error as aliasing."""

from functools import partial

import numpy as np
from scipy.special import ive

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
from recint_teach.integration.costs import operations
from recint_teach.models import cosine, exact, rotor

MOST_POINTS = 128
SIZES = [2, 3, 4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 112, MOST_POINTS]


def run(L: int, beta: float, n: int, method: str) -> float:
    return rotor.mean_cos(L, beta, n, method=method)


def cost(style: str, label: str, scenario: str) -> Sweep:
    count = partial(operations, scenario)
    sizes = [2**power for power in range(1, 13)]  # past the slider, where times show the growth
    return Sweep(style, f"{label} ({scenario})", count, at=sizes, run=partial(run, method=style))


value = cached(partial(run, method="fft"))
exact_value = cached(exact.rotor_mean_cos)


def error(L: int, beta: float, n: int) -> float:
    return relative_error(value(L, beta, n), exact_value(L, beta))


def eigenvalues(beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """The circulant matrix's eigenvalues by one FFT, as fractions of the largest, against k/n."""
    return np.arange(n) / n, np.abs(cosine.eigenvalues(beta, n))


def bessel(beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """What the eigenvalues tend to as n grows, as far as it is above round-off."""
    k = np.arange(n + 1)
    ratios = ive(k, beta) / ive(0, beta)
    return k[ratios > 1e-16] / n, ratios[ratios > 1e-16]


def readout(L: int, beta: float, n: int) -> Readout:
    remark = "Value and cost are those of the FFT (A7)."
    found, cost = value(L, beta, n), operations("A7", L, n)
    return Readout("⟨cos Δφ⟩", found, exact_value(L, beta), cost, remark)


ERROR = Sweep("fft", "FFT (A7)", error, at=SIZES)
DEFINITION = Definition(
    title="the circulant FFT",
    description=(
        "Cost against the number of points n, where the FFT lies far below the matrix methods, "
        "and its error against n. The third panel shows the FFT's eigenvalues following the "
        "Bessel functions down until aliasing turns them up again at n/2."
    ),
    sliders=[
        logarithmic("L", "sites L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 100),
        linear("n", "points n", 2, MOST_POINTS),
    ],
    panels=[
        cost_panel(
            Axis("points per site n", 1.5, 5500, log=True, ticks=[2, 16, 128, 1024]),
            cost("chain", "chain", "A1"),
            cost("power", "power", "A4"),
            cost("eig", "eigenvalues", "A3"),
            cost("fft", "FFT", "A7"),
        ),
        error_panel(Axis("points per site n", 1.7, 150, log=True, ticks=[2, 8, 32, 128]), ERROR),
        Panel(
            "Aliasing",
            Axis("frequency k / n", -0.03, 1.03, ticks=[0, 0.5, 1]),
            Axis("fraction of the largest", 2e-17, 30, log=True, floor=1e-16),
            [
                Curve("exact", "Bessel $I_k(β)$", bessel),
                Curve("fft", "$λ_k$ by FFT", eigenvalues, "dots"),
            ],
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [2, 100], "beta": [4, 15, 100], "n": [8, 20, 32, 40, 76]},
)


def circulant_fft(L: int = 100, beta: float = 16.0, n: int = 32) -> Explorer:
    """Cost, error and aliasing of the FFT method, for a rotor of L sites and n points."""
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
