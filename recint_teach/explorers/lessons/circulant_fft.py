"""The explorer of lesson 03: the cost of the FFT method, its error, and aliasing."""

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
PLOTTED_N = [
    2,
    3,
    4,
    6,
    8,
    10,
    12,
    14,
    16,
    20,
    24,
    28,
    32,
    40,
    48,
    56,
    64,
    80,
    96,
    112,
    MOST_POINTS,
]


def mean_cos(L: int, beta: float, n: int, method: str) -> float:
    return float(rotor.mean_cos(L, beta, n, method=method))


def cost_curve(method: str, label: str, scenario: str) -> Sweep:
    """Return the operation count of one method as a function of n."""
    # The curve extends beyond the slider, because measured times show the growth only at large n.
    plotted_n = [2**power for power in range(1, 13)]
    return Sweep(
        method,
        f"{label} ({scenario})",
        partial(operations, scenario),
        at=plotted_n,
        run=partial(mean_cos, method=method),
    )


value = cached(partial(mean_cos, method="fft"))
exact_value = cached(exact.rotor_mean_cos)


def error(L: int, beta: float, n: int) -> float:
    return relative_error(value(L, beta, n), exact_value(L, beta))


def eigenvalues(beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return k/n and the eigenvalues from one FFT, divided by the largest."""
    return np.arange(n) / n, np.abs(cosine.eigenvalues(beta, n))


def bessel(beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return k/n and the ratios I_k / I_0, where these exceed the rounding error."""
    k = np.arange(n + 1)
    ratios = ive(k, beta) / ive(0, beta)
    visible = ratios > 1e-16
    return k[visible] / n, ratios[visible]


def readout(L: int, beta: float, n: int) -> Readout:
    remark = "The value and the operation count are those of the FFT method (A7)."
    cost = operations("A7", L, n)
    return Readout("⟨cos Δ⟩", value(L, beta, n), exact_value(L, beta), cost, remark)


ERROR = Sweep("fft", "FFT (A7)", error, at=PLOTTED_N)
DEFINITION = Definition(
    title="the circulant FFT",
    description=(
        "The first panel shows the operation count against the number of points n, which is far "
        "smaller for the FFT than for the matrix methods. The second shows the relative error. "
        "In the third, the eigenvalues follow the Bessel functions as far as the frequency n/2, "
        "and then rise again because of aliasing."
    ),
    sliders=[
        logarithmic("L", "sites L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 100),
        linear("n", "points n", 2, MOST_POINTS),
    ],
    panels=[
        cost_panel(
            Axis("points per site n", 1.5, 5500, log=True, ticks=[2, 16, 128, 1024]),
            cost_curve("chain", "matrix product", "A1"),
            cost_curve("power", "matrix power", "A4"),
            cost_curve("eig", "eigenvalues", "A3"),
            cost_curve("fft", "FFT", "A7"),
        ),
        error_panel(Axis("points per site n", 1.7, 150, log=True, ticks=[2, 8, 32, 128]), ERROR),
        Panel(
            "Aliasing",
            Axis("frequency k / n", -0.03, 1.03, ticks=[0, 0.5, 1]),
            Axis("ratio to the largest", 2e-17, 30, log=True, floor=1e-16),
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
    """Explore the cost, the error and the aliasing of the FFT method (lesson 03).

    Parameters
    ----------
    L : int
        The initial number of sites of the rotor.
    beta : float
        The initial coupling.
    n : int
        The initial number of quadrature points for each site.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
