"""The explorer of lesson 02: the trace of a matrix product, three ways, and the spectrum."""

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


def run(L: int, beta: float, n: int, method: str) -> float:
    return rotor.mean_cos(L, beta, n, method=method)


def cost(style: str, label: str, scenario: str) -> Sweep:
    count = partial(operations, scenario)
    return Sweep(style, f"{label} ({scenario})", count, "L", run=partial(run, method=style))


value = cached(partial(run, method="power"))
exact_value = cached(exact.rotor_mean_cos)


def error(L: int, beta: float, n: int) -> float:
    return relative_error(value(L, beta, n), exact_value(L, beta))


def eigenvalues(beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """The sizes of the eigenvalues as fractions of the largest, spread over the panel's width."""
    sizes = np.abs(spectrum(Difference(cosine.weight(beta)), rules.rectangle(n)))
    return np.arange(n) / n, sizes / sizes[0]


def terms(L: int, beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """What each eigenvalue adds to the trace, for those that add more than round-off."""
    rank, sizes = eigenvalues(beta, n)
    kept = np.log(np.maximum(sizes, 1e-300)) * L > np.log(1e-16)
    return rank[kept], sizes[kept] ** L


def terms_that_matter(L: int, beta: float, n: int) -> str:
    return f"terms that matter: {len(terms(L, beta, n)[0])} of {n}"


def readout(L: int, beta: float, n: int) -> Readout:
    remark = "Value and cost are those of the matrix power (A4)."
    found, cost = value(L, beta, n), operations("A4", L, n)
    return Readout("⟨cos Δφ⟩", found, exact_value(L, beta), cost, remark)


ERROR = Sweep("power", "power (A4)", error, at=[2, 3, 4, 5, 6, 7, *range(8, 41, 2)])
DEFINITION = Definition(
    title="the recursive trace",
    description=(
        "Cost against the number of sites L: the naive rule leaves the plot at once, the chain "
        "grows as L, the power as log L, and eigenvalues not at all. Beside it are the error "
        "against n, and the matrix's eigenvalues with their L-th powers."
    ),
    sliders=[
        logarithmic("L", "sites L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 30),
        linear("n", "points n", 2, 40),
    ],
    panels=[
        cost_panel(
            Axis("sites L", 1, 2e9, log=True, ticks=[1, 1e3, 1e6, 1e9]),
            cost("naive", "naive", "A0"),
            cost("chain", "chain", "A1"),
            cost("power", "power", "A4"),
            cost("eig", "eigenvalues", "A3"),
        ),
        error_panel(Axis("points per site n", 0, 41), ERROR),
        Panel(
            "Spectrum",
            Axis("k / n, in order of size", -0.04, 1, ticks=[0, 0.5, 1]),
            Axis("fraction of the largest", 2e-17, 30, log=True, floor=1e-16),
            [Curve("first", "λ", eigenvalues, "points"), Curve("second", "$λ^L$", terms, "stems")],
            note=terms_that_matter,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [10, 10**9], "beta": [20], "n": [8, 40]},
)


def recursive_trace(L: int = 10, beta: float = 1.0, n: int = 8) -> Explorer:
    """Cost, error and spectrum of the recursive trace, for a rotor of L sites and n points."""
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
