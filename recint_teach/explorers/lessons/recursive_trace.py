"""The explorer of lesson 02: the costs of the matrix methods, their error, and the spectrum."""

from functools import partial

import numpy as np

from recint_teach import Difference, rules, spectrum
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


def mean_cos(L: int, beta: float, n: int, method: str) -> float:
    return float(rotor.mean_cos(L, beta, n, method=method))


def cost_curve(method: str, label: str, scenario: str) -> Sweep:
    """Return the operation count of one method as a function of L."""
    return Sweep(
        method,
        f"{label} ({scenario})",
        partial(operations, scenario),
        along="L",
        run=partial(mean_cos, method=method),
    )


value = cached(partial(mean_cos, method="power"))
exact_value = cached(exact.rotor_mean_cos)


def error(L: int, beta: float, n: int) -> float:
    return relative_error(value(L, beta, n), exact_value(L, beta))


def eigenvalues(beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return k/n and the moduli of the eigenvalues, divided by the largest."""
    moduli = np.abs(spectrum(Difference(cosine.weight(beta)), rules.rectangle(n)))
    return np.arange(n) / n, moduli / moduli[0]


def terms(L: int, beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return k/n and the terms of the trace, where these exceed the rounding error."""
    rank, moduli = eigenvalues(beta, n)
    kept = np.log(np.maximum(moduli, 1e-300)) * L > np.log(1e-16)
    return rank[kept], moduli[kept] ** L


def terms_that_matter(L: int, beta: float, n: int) -> str:
    return f"terms that matter: {len(terms(L, beta, n)[0])} of {n}"


def readout(L: int, beta: float, n: int) -> Readout:
    remark = "The value and the operation count are those of the matrix power (A4)."
    cost = operations("A4", L, n)
    return Readout("⟨cos Δ⟩", value(L, beta, n), exact_value(L, beta), cost, remark)


ERROR = Sweep("power", "matrix power (A4)", error, at=[2, 3, 4, 5, 6, 7, *range(8, 41, 2)])
DEFINITION = Definition(
    title="recursive integration",
    description=(
        "The first panel shows operation counts against the number of sites L. They grow "
        "exponentially for the naive sum, as L for the matrix product, as log L for the matrix "
        "power, and not at all for the eigenvalues. The other panels show the relative error "
        "against n, and the eigenvalues with their L-th powers."
    ),
    sliders=[
        logarithmic("L", "sites L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 30),
        linear("n", "points n", 2, 40),
    ],
    panels=[
        cost_panel(
            Axis("sites L", 1, 2e9, log=True, ticks=[1, 1e3, 1e6, 1e9]),
            cost_curve("naive", "naive sum", "A0"),
            cost_curve("chain", "matrix product", "A1"),
            cost_curve("power", "matrix power", "A4"),
            cost_curve("eig", "eigenvalues", "A3"),
        ),
        error_panel(Axis("points per site n", 0, 41), ERROR),
        Panel(
            "Spectrum",
            Axis("index k / n", -0.04, 1, ticks=[0, 0.5, 1]),
            Axis("ratio to the largest", 2e-17, 30, log=True, floor=1e-16),
            [Curve("first", "λ", eigenvalues, "points"), Curve("second", "$λ^L$", terms, "stems")],
            note=terms_that_matter,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [10, 10**9], "beta": [20], "n": [8, 37, 40]},
)


def recursive_trace(L: int = 10, beta: float = 1.0, n: int = 8) -> Explorer:
    """Explore the cost, the error and the spectrum of the matrix methods (lesson 02).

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
