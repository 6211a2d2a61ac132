"""The explorer of lesson 05: stage one, and how its error depends on the generating vector."""

import math
from functools import partial

from recint_teach import precision_warnings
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
from recint_teach.explorers.sliders import linear, listed, logarithmic
from recint_teach.formatting import relative_error
from recint_teach.models import exact, u1

OUTER_POINTS = [2, 3, 4, 5, 7, 8, 12, 13, 16]
LAST_COMPONENTS = range(1, 13)


def mean_plaquette(L: int, beta: float, n: int, N: int, z: int) -> float:
    """Run stage one with the generating vector (1, 2, ..., L - 1, z)."""
    with precision_warnings.collected() as messages:
        result = float(u1.plaquette(L, beta, n, stage=1, N=N, z=[*range(1, L), z]))
    for message in messages:
        # The warning about z would solve the lesson's puzzle, and the plots show the error anyway.
        if not message.startswith("The sum of z"):
            precision_warnings.warn(message)
    return result


value = cached(mean_plaquette)
exact_value = cached(exact.u1_plaquette)
cost = partial(u1.cost, stage=1)


def paper_cost(L: int, n: int, N: int) -> float:
    """Return the paper's operation count, which is the same for every L."""
    return N * math.log2(N) + N * n * math.log2(n)


def error(L: int, beta: float, n: int, N: int, z: int) -> float:
    return relative_error(value(L, beta, n, N, z), exact_value(L, beta))


def errors_by_outer_points(L: int, beta: float, n: int, z: int) -> tuple[list[int], list[float]]:
    return OUTER_POINTS, [error(L, beta, n, N, z) for N in OUTER_POINTS]


def errors_by_last_component(L: int, beta: float, n: int, N: int) -> tuple[range, list[float]]:
    return LAST_COMPONENTS, [error(L, beta, n, N, z) for z in LAST_COMPONENTS]


def describe_vector(L: int, z: int) -> str:
    if L > 5:
        return f"vector (1, 2, …, {L - 1}, {z})"
    return f"vector {(*range(1, L), z)}"


def readout(L: int, beta: float, n: int, N: int, z: int) -> Readout:
    remark = (
        f"Stage one with the {describe_vector(L, z)}. "
        f"The count is for Z, whose naive sum has {n}^{2 * L * L} terms."
    )
    result = value(L, beta, n, N, z)
    return Readout("⟨cos 2πP⟩", result, exact_value(L, beta), cost(L, n, N=N), remark)


ERROR = Sweep("stage1", "stage one", error, "N")
DEFINITION = Definition(
    title="U(1), stage one",
    description=(
        "The first panel shows the operation count against the side L. The count of stage one "
        "grows in proportion to L, whereas the paper's count is constant. The second panel shows "
        "the relative error against the number N of outer points. The third shows the error "
        "against the last component of the generating vector, and has several high peaks."
    ),
    sliders=[
        logarithmic("L", "side L", 2, 50, integer=True),
        logarithmic("beta", "coupling β", 0.1, 20),
        linear("n", "inner points n", 2, 48),
        listed("N", "outer points N", OUTER_POINTS),
        linear("z", "component z", LAST_COMPONENTS[0], LAST_COMPONENTS[-1]),
    ],
    panels=[
        cost_panel(
            Axis("side L", 1.7, 60, log=True, ticks=[2, 5, 10, 20, 50]),
            Sweep("stage1", "stage one", cost, "L", run=mean_plaquette),
            Sweep("guide", "the paper's count", paper_cost, "L", mark=False),
            top=1e9,
        ),
        error_panel(
            Axis("outer points N", 1, 17, ticks=[4, 8, 12, 16]),
            ERROR,
            Curve("stage1", "", errors_by_outer_points, "points"),
        ),
        Panel(
            "Relative error",
            Axis("last component z", 0, 13, ticks=[2, 4, 6, 8, 10, 12]),
            Axis("relative error", 2e-17, 30, log=True, floor=1e-16, clip=True),
            [
                Sweep("stage1", "stage one", error, "z"),
                Curve("stage1", "", errors_by_last_component, "points"),
            ],
            note=describe_vector,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [3, 4], "n": [12], "N": [7, 13, 16], "z": [10, 11]},
)


def stage_one(L: int = 4, beta: float = 4.0, n: int = 32, N: int = 16, z: int = 5) -> Explorer:
    """Explore the cost and the error of stage one for the U(1) mean plaquette (lesson 05).

    Parameters
    ----------
    L : int
        The initial side of the torus.
    beta : float
        The initial coupling.
    n, N : int
        The initial numbers of inner and outer quadrature points.
    z : int
        The initial last component of the generating vector (1, 2, ..., L - 1, z).

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, beta=beta, n=n, N=N, z=z)
