"""The explorer of lesson 16: the electric field of the abelian Higgs model, by CTMRG."""

import math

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
from recint_teach.integration import plane
from recint_teach.models import higgs

# The field can vanish at theta = 0 and at theta = pi, where it would have no relative error.
THETAS = [0.5, 1.0, 1.5, 2.0, 2.5, 2.8, 3.1]
BOND_DIMENSIONS = [1, 2, 4, 6, 8, 10]
REFERENCE_BOND_DIMENSION = 22


def run(kappa: float, theta: float, beta: float, keep: int) -> plane.Estimate:
    """Compute the electric field by one run of CTMRG."""
    return higgs.contract(beta, kappa, theta, keep)


cached_run = cached(run)


def field(kappa: float, theta: float, beta: float, keep: int) -> float:
    return cached_run(kappa, theta, beta, keep).value


def reference_field(kappa: float, theta: float, beta: float) -> float:
    return field(kappa, theta, beta, REFERENCE_BOND_DIMENSION)


def cost(kappa: float, theta: float, beta: float, keep: int) -> float:
    return cached_run(kappa, theta, beta, keep).operations


def error(kappa: float, theta: float, beta: float, keep: int) -> float:
    return relative_error(field(kappa, theta, beta, keep), reference_field(kappa, theta, beta))


def field_without_matter() -> tuple[list[float], list[float]]:
    """Return the ends of the line E = theta / 2 pi."""
    return [0, math.pi], [0, 0.5]


def step_count(kappa: float, theta: float, beta: float, keep: int) -> str:
    return f"{cached_run(kappa, theta, beta, keep).steps} steps"


def readout(kappa: float, theta: float, beta: float, keep: int) -> Readout:
    result = cached_run(kappa, theta, beta, keep)
    reference = reference_field(kappa, theta, beta)
    remark = f"The reference has χ = {REFERENCE_BOND_DIMENSION}."
    return Readout("⟨E⟩", result.value, reference, result.operations, remark, "reference")


BOND_DIMENSION = Axis("bond dimension χ", 0, 11, ticks=[2, 4, 6, 8, 10])
COST = Sweep("corner", "CTMRG", cost, "keep", run=run)
ERROR = Sweep("corner", "CTMRG", error, "keep")
DEFINITION = Definition(
    title="the abelian Higgs model",
    description=(
        "The first two panels show the operation count and the relative error of the electric "
        "field against the bond dimension. The third shows the field against theta, together with "
        "the straight line that it would follow without matter."
    ),
    sliders=[
        listed("kappa", "hopping κ", [0.5, 0.7, 0.8, 0.9, 1.0, 1.2, 1.5]),
        listed("theta", "angle θ", THETAS),
        listed("beta", "coupling β", [0.5, 1.0, 2.0]),
        listed("keep", "bond dimension χ", BOND_DIMENSIONS),
    ],
    panels=[
        cost_panel(BOND_DIMENSION, COST, top=1e9, note=step_count),
        error_panel(BOND_DIMENSION, ERROR, top=300),
        Panel(
            "Electric field",
            Axis("angle θ", 0, 3.3, ticks=[0, 1, 2, 3]),
            Axis("⟨E⟩", -0.02, 0.52),
            [
                Curve("guide", "without matter", field_without_matter),
                Sweep("corner", "CTMRG", field, "theta"),
            ],
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"kappa": [0.5, 0.9, 1.5], "theta": [2.0, 3.1], "beta": [0.5, 1.0, 2.0]},
)


def higgs_model(
    kappa: float = 0.5, theta: float = 2.0, beta: float = 1.0, keep: int = 4
) -> Explorer:
    """Explore the electric field of the abelian Higgs model, and its cost and error (lesson 16).

    Parameters
    ----------
    kappa : float
        The initial hopping parameter, which couples the charged field to the links.
    theta : float
        The initial theta angle.
    beta : float
        The initial gauge coupling.
    keep : int
        The initial bond dimension.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, kappa=kappa, theta=theta, beta=beta, keep=keep)
