"""The explorer of lesson 11: U(1) gauge theory on 2 x 2 x T sites, in the flux basis."""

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

MOST_OPERATIONS = 1.5e7  # For each point of the error curve.
MOST_SLICES = 10**9
NEGLIGIBLE_POWER = 1e-20

# Neither depends on T, so moving that slider costs almost nothing.
spectrum = cached(u1_3d.spectrum)
flux_cost = cached(u1_3d.cost)


def naive_cost(T: int, n: int) -> float:
    """Return the operation count of the naive sum over all 12 T links."""
    return operations("A0", 12 * T, n)


def angle_cost(T: int, n: int) -> float:
    """Return the operation count of the eigenvalue method on the eight angles of a slice."""
    return operations("A3", T, n**8)


def plaquette(T: int, beta: float, n: int | None) -> float:
    """Return the mean plaquette from the cached spectrum."""
    eigenvalues, observed = spectrum(beta, n)
    if T > 1:
        # Powers that underflow are slow to compute, so the negligible ones are left out.
        kept = np.count_nonzero(eigenvalues > NEGLIGIBLE_POWER ** (1 / (T - 1)))
        eigenvalues = eigenvalues[:kept]
        observed = observed[:kept]
    powers = eigenvalues ** (T - 1)
    return float(observed @ powers / (eigenvalues @ powers))


def value(T: int, beta: float, n: int) -> float | None:
    if flux_cost(beta, n) > MOST_OPERATIONS:
        return None
    return plaquette(T, beta, n)


def error(T: int, beta: float, n: int) -> float | None:
    computed = value(T, beta, n)
    if computed is None:
        return None
    return relative_error(computed, plaquette(T, beta, None))


def effect_of_finite_time(T: int, beta: float) -> float:
    return relative_error(plaquette(T, beta, None), plaquette(MOST_SLICES, beta, None))


def eigenvalue_ratio(beta: float) -> str:
    eigenvalues, _ = spectrum(beta, None)
    return f"λ₁ / λ₀ = {eigenvalues[1]:.3f}"


def readout(T: int, beta: float, n: int) -> Readout:
    remark = "The converged value is that of the same method with enough points for 12 digits."
    converged = plaquette(T, beta, None)
    cost = flux_cost(beta, n)
    return Readout("⟨cos 2πP⟩", value(T, beta, n), converged, cost, remark, "converged")


POINTS = Axis("points per link n", 1, 13, ticks=[2, 4, 6, 8, 10, 12])
ERROR = Sweep("modes", "flux basis", error)
DEFINITION = Definition(
    title="three dimensions",
    description=(
        "The first panel shows the operation count against the number of points n, for the naive "
        "sum, for the eigenvalue method in the basis of angles, and for the flux basis, which is "
        "far cheaper. The second shows the relative error against n. The third shows the effect "
        "of a finite number of slices T, which decreases exponentially."
    ),
    sliders=[
        logarithmic("T", "slices T", 1, MOST_SLICES, integer=True),
        linear("beta", "coupling β", 0.1, 1, 0.1),
        listed("n", "points n", [2, 3, 4, 5, 6, 8, 10, 12]),
    ],
    panels=[
        cost_panel(
            POINTS,
            Sweep("naive", "naive sum (A0)", naive_cost),
            Sweep("eig", "basis of angles (A3)", angle_cost),
            Sweep("modes", "flux basis", flux_cost, run=u1_3d.plaquette),
            top=1e27,
            limit=MOST_OPERATIONS,
        ),
        error_panel(POINTS, ERROR),
        Panel(
            "Effect of a finite T",
            Axis("slices T", 0.6, 2e9, log=True, ticks=[1, 1e3, 1e6, 1e9]),
            Axis("relative difference", 2e-17, 30, log=True, floor=1e-16),
            [Sweep("first", "difference from T = ∞", effect_of_finite_time, "T")],
            note=eigenvalue_ratio,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"T": [10, 30], "beta": [0.3, 1], "n": [12]},
)


def three_dimensions(T: int = 3, beta: float = 0.3, n: int = 4) -> Explorer:
    """Explore the cost and the error of the mean plaquette on 2 x 2 x T sites (lesson 11).

    Parameters
    ----------
    T : int
        The initial number of time slices.
    beta : float
        The initial coupling.
    n : int
        The initial number of quadrature points for each link.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, T=T, beta=beta, n=n)
