"""The explorer of lesson 14: the cost and error of CTMRG for the XY model."""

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
from recint_teach.explorers.sliders import listed
from recint_teach.formatting import relative_error
from recint_teach.integration import Difference, plane, rules
from recint_teach.models import cosine

# The error of the reference run is about a hundredth of the smallest that the sliders reach.
REFERENCE_POINTS = 14
REFERENCE_BOND_DIMENSION = 28
PLOTTED_STATES = 20


def run(beta: float, n: int, keep: int) -> plane.Estimate:
    """Compute the mean link of the XY model by one run of CTMRG."""
    factor = Difference(cosine.weight(beta))
    return plane.contract(Difference(cosine.cos), factor, rules.rectangle(n), keep=keep)


cached_run = cached(run)


def reference_value(beta: float) -> float:
    return cached_run(beta, REFERENCE_POINTS, REFERENCE_BOND_DIMENSION).value


def cost(beta: float, n: int, keep: int) -> float:
    return cached_run(beta, n, keep).operations


def error(beta: float, n: int, keep: int) -> float:
    return relative_error(cached_run(beta, n, keep).value, reference_value(beta))


def kept_states(beta: float, n: int, keep: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the rank of each state that is kept, and its fraction of Z."""
    result = cached_run(beta, n, keep)
    fractions = result.state_weights[: result.bond_dimension]
    return 1 + np.arange(len(fractions)), fractions


def discarded_states(beta: float, n: int, keep: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the rank of each of the first discarded states, and its fraction of Z."""
    result = cached_run(beta, n, keep)
    fractions = result.state_weights[result.bond_dimension : PLOTTED_STATES]
    return result.bond_dimension + 1 + np.arange(len(fractions)), fractions


def step_count(beta: float, n: int, keep: int) -> str:
    return f"{cached_run(beta, n, keep).steps} steps"


def readout(beta: float, n: int, keep: int) -> Readout:
    result = cached_run(beta, n, keep)
    remark = (
        "A step takes n²χ³ + n³χ² operations. "
        f"The reference has n = {REFERENCE_POINTS} and χ = {REFERENCE_BOND_DIMENSION}."
    )
    return Readout(
        "mean link", result.value, reference_value(beta), result.operations, remark, "reference"
    )


BOND_DIMENSION = Axis("bond dimension χ", 0, 16, ticks=[1, 5, 9, 13])
COST = Sweep("corner", "CTMRG", cost, "keep", run=run)
ERROR = Sweep("corner", "CTMRG", error, "keep")
DEFINITION = Definition(
    title="the XY model on the infinite plane",
    description=(
        "The first two panels show the operation count and the relative error of the mean link "
        "against the bond dimension. The third shows the fraction of Z in each state of the "
        "corner, and which of these states are kept."
    ),
    sliders=[
        listed("beta", "coupling β", [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]),
        listed("n", "points n", [4, 6, 8, 10, 12]),
        listed("keep", "bond dimension χ", range(1, 16, 2)),
    ],
    panels=[
        cost_panel(BOND_DIMENSION, COST, top=1e9, note=step_count),
        error_panel(BOND_DIMENSION, ERROR),
        Panel(
            "States of the corner",
            Axis("state k", 0, PLOTTED_STATES + 1, ticks=[1, 5, 10, 15, 20]),
            Axis("fraction of Z", 2e-21, 30, log=True, floor=1e-20),
            [
                Curve("first", "kept", kept_states, "points"),
                Curve("second", "discarded", discarded_states, "points"),
            ],
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"beta": [0.2, 0.5, 0.8], "n": [6, 12], "keep": [1, 7, 15]},
)


def corner_transfer(beta: float = 0.5, n: int = 12, keep: int = 7) -> Explorer:
    """Explore the cost and error of CTMRG for the mean link of the XY model (lesson 14).

    Parameters
    ----------
    beta : float
        The initial coupling.
    n : int
        The initial number of quadrature points for each site.
    keep : int
        The initial bond dimension.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, beta=beta, n=n, keep=keep)
