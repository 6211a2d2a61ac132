"""The explorer of lesson 11: U(1) on 2 x 2 x T, in the flux basis."""

import numpy as np

from recint_teach.explorers.definition import (
    Axis,
    Definition,
    Panel,
    Readout,
    Sweep,
    cached,
    cost_panel,
    error_panel,
)
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.sliders import linear, listed, logarithmic
from recint_teach.formatting import relative_error
from recint_teach.integration.costs import operations
from recint_teach.models import u1_3d

LIMIT = 1.5e7  # operations, for each point of the error curve
LONGEST = 10**9

# Neither depends on T, so that slider costs next to nothing.
spectrum = cached(u1_3d.spectrum)
flux_cost = cached(u1_3d.cost)


def naive_cost(T: int, n: int) -> float:
    return operations("A0", 12 * T, n)


def angle_cost(T: int, n: int) -> float:
    return operations("A3", T, n**8)


def plaquette(T: int, beta: float, n: int | None) -> float:
    a, b = spectrum(beta, n)
    kept = np.count_nonzero(a > 1e-20 ** (1 / (T - 1))) if T > 1 else len(a)
    power = a[:kept] ** (T - 1)
    return float(b[:kept] @ power / (a[:kept] @ power))


def value(T: int, beta: float, n: int) -> float | None:
    return plaquette(T, beta, n) if flux_cost(beta, n) <= LIMIT else None


def error(T: int, beta: float, n: int) -> float | None:
    found = value(T, beta, n)
    return None if found is None else relative_error(found, plaquette(T, beta, None))


def finite_time(T: int, beta: float) -> float:
    return relative_error(plaquette(T, beta, None), plaquette(LONGEST, beta, None))


def second_eigenvalue(beta: float) -> str:
    return f"second eigenvalue {spectrum(beta, None)[0][1]:.3f}"


def readout(T: int, beta: float, n: int) -> Readout:
    remark = "The converged value is that of the same method with enough points for 12 digits."
    found, converged = value(T, beta, n), plaquette(T, beta, None)
    return Readout("⟨cos 2πP⟩", found, converged, flux_cost(beta, n), remark, "converged")


POINTS = Axis("points per link n", 1, 13, ticks=[2, 4, 6, 8, 10, 12])
ERROR = Sweep("modes", "flux blocks", error)
DEFINITION = Definition(
    title="three dimensions",
    description=(
        "Cost against n for the naive rule, for the matrix of all link angles of a slice, and for "
        "the flux blocks, which are far cheaper and level off. Beside it are the error against n, "
        "and the effect of a finite T, which dies away exponentially."
    ),
    sliders=[
        logarithmic("T", "slices T", 1, LONGEST, integer=True),
        linear("beta", "coupling β", 0.1, 1, 0.1),
        listed("n", "points n", [2, 3, 4, 5, 6, 8, 10, 12]),
    ],
    panels=[
        cost_panel(
            POINTS,
            Sweep("naive", "naive", naive_cost),
            Sweep("eig", "matrix of angles", angle_cost),
            Sweep("modes", "flux blocks", flux_cost, run=u1_3d.plaquette),
            top=1e27,
            limit=LIMIT,
        ),
        error_panel(POINTS, ERROR),
        Panel(
            "Effect of a finite T",
            Axis("slices T", 0.6, 2e9, log=True, ticks=[1, 1e3, 1e6, 1e9]),
            Axis("relative change", 2e-17, 30, log=True, floor=1e-16),
            [Sweep("first", "T against 1e9", finite_time, "T")],
            note=second_eigenvalue,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"T": [10, 30], "beta": [1]},
)


def three_dimensions(T: int = 3, beta: float = 0.3, n: int = 4) -> Explorer:
    """Cost and error of the spatial plaquette on 2 x 2 x T, with n points on each link."""
    return Explorer(DEFINITION, T=T, beta=beta, n=n)
