"""The explorer of lesson 14: the XY model on the endless plane, by corners."""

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

FINER = {"n": 14, "keep": 28}  # its error is a hundredth of the least that the sliders reach
SHOWN = 20  # states in the third panel


def run(beta: float, n: int, keep: int) -> plane.Estimate:
    weight = Difference(cosine.weight(beta))
    return plane.contract(Difference(cosine.cos), weight, rules.rectangle(n), keep=keep)


solved = cached(run)


def cost(beta: float, n: int, keep: int) -> float:
    return solved(beta, n, keep).operations


def error(beta: float, n: int, keep: int) -> float:
    return relative_error(solved(beta, n, keep).value, solved(beta, **FINER).value)


def kept(beta: float, n: int, keep: int) -> tuple[np.ndarray, np.ndarray]:
    found = solved(beta, n, keep)
    return np.arange(1, found.bond_dimension + 1), found.state_weights[: found.bond_dimension]


def dropped(beta: float, n: int, keep: int) -> tuple[np.ndarray, np.ndarray]:
    found = solved(beta, n, keep)
    weights = found.state_weights[found.bond_dimension : SHOWN]
    return found.bond_dimension + 1 + np.arange(len(weights)), weights


def steps(beta: float, n: int, keep: int) -> str:
    return f"{solved(beta, n, keep).steps} steps"


def readout(beta: float, n: int, keep: int) -> Readout:
    found = solved(beta, n, keep)
    remark = (
        "The package's step costs n² keep³ + n³ keep². "
        f"The finer run has n = {FINER['n']} and keep = {FINER['keep']}."
    )
    finer = solved(beta, **FINER).value
    return Readout("⟨cos⟩", found.value, finer, cost(beta, n, keep), remark, "finer run")


KEEP = Axis("states kept", 0, 16, ticks=[1, 5, 9, 13])
ERROR = Sweep("corner", "corners", error, "keep")
DEFINITION = Definition(
    title="the XY model on the endless plane",
    description=(
        "Cost and error of the mean link against the number of states kept. The error falls until "
        "the rule's own error stops it. The share of Z in each of the corner's states, kept or "
        "dropped, which falls steeply at small beta and slowly at large beta."
    ),
    sliders=[
        listed("beta", "coupling β", [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]),
        listed("n", "points n", [4, 6, 8, 10, 12]),
        listed("keep", "states to keep", range(1, 16, 2)),
    ],
    panels=[
        cost_panel(KEEP, Sweep("corner", "corners", cost, "keep", run=run), top=1e9, note=steps),
        error_panel(KEEP, ERROR),
        Panel(
            "The corner's states",
            Axis("state, by size", 0, SHOWN + 1, ticks=[1, 5, 10, 15, 20]),
            Axis("share of Z", 2e-21, 30, log=True, floor=1e-20),
            [Curve("first", "kept", kept, "points"), Curve("second", "dropped", dropped, "points")],
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"beta": [0.2, 0.5, 0.8], "n": [6, 12], "keep": [1, 7, 15]},
)


def corner_transfer(beta: float = 0.5, n: int = 12, keep: int = 7) -> Explorer:
    """The XY model's mean link, with n points for an angle and `keep` states for a corner."""
    return Explorer(DEFINITION, beta=beta, n=n, keep=keep)
