"""The explorer of lesson 05: stage one, and how its error hangs on one entry of z."""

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
from recint_teach.integration.costs import operations
from recint_teach.models import exact, u1

OUTER = [2, 3, 4, 5, 7, 8, 12, 13, 16]
LAST = range(1, 13)


def run(L: int, beta: float, n: int, N: int, z: int) -> float:
    """Stage one with the generating vector (1, 2, ..., L - 1, z)."""
    with precision_warnings.collected() as messages:
        found = u1.plaquette(L, beta, n, stage=1, N=N, z=[*range(1, L), z])
    for message in messages:
        # That one would give away the lesson's puzzle, and the error is on show instead.
        if not message.startswith("The sum of z"):
            precision_warnings.warn(message)
    return found


value = cached(run)
exact_value = cached(exact.u1_plaquette)
cost = partial(u1.cost, stage=1)


def naive_cost(L: int, n: int) -> float:
    return operations("A0", 2 * L * L, n)


def paper_cost(L: int, n: int, N: int) -> float:
    """The paper's count, which is the same for every L."""
    return N * math.log2(N) + N * n * math.log2(n)


def error(L: int, beta: float, n: int, N: int, z: int) -> float:
    return relative_error(value(L, beta, n, N, z), exact_value(L, beta))


def errors_by_outer(L: int, beta: float, n: int, z: int) -> tuple[list[int], list[float]]:
    return OUTER, [error(L, beta, n, N, z) for N in OUTER]


def errors_by_z(L: int, beta: float, n: int, N: int) -> tuple[range, list[float]]:
    return LAST, [error(L, beta, n, N, z) for z in LAST]


def vector(L: int, z: int) -> str:
    entries = [*range(1, L), z] if L <= 5 else [1, 2, "…", L - 1, z]
    return f"vector ({', '.join(map(str, entries))})"


def readout(L: int, beta: float, n: int, N: int, z: int) -> Readout:
    remark = f"Stage one on {2 * L * L:,} links, with the {vector(L, z)}. Costs are for Z alone."
    found = value(L, beta, n, N, z)
    return Readout("⟨cos 2πP⟩", found, exact_value(L, beta), cost(L, n, N=N), remark)


ERROR = Sweep("stage1", "stage one", error, "N")
DEFINITION = Definition(
    title="U(1), stage one",
    description=(
        "Cost against the side L: the naive rule leaves the plot at once, and stage one grows in "
        "proportion to L, above the paper's level count. The other two panels show the error "
        "against the number N of outer points and against the last entry of the generating "
        "vector. Both jump up and down."
    ),
    sliders=[
        logarithmic("L", "side L", 2, 50, integer=True),
        logarithmic("beta", "coupling β", 0.1, 20),
        linear("n", "inner n", 2, 48),
        listed("N", "outer N", OUTER),
        linear("z", "last entry z", LAST[0], LAST[-1]),
    ],
    panels=[
        cost_panel(
            Axis("side L", 1.7, 60, log=True, ticks=[2, 5, 10, 20, 50]),
            Sweep("naive", "naive", naive_cost, "L"),
            Sweep("stage1", "stage one", cost, "L", run=run),
            Sweep("guide", "the paper's count", paper_cost, "L", mark=False),
            top=1e12,
        ),
        error_panel(
            Axis("outer points N", 1, 17, ticks=[4, 8, 12, 16]),
            ERROR,
            Curve("stage1", "", errors_by_outer, "points"),
        ),
        Panel(
            "Error, for each z",
            Axis("last entry z", 0, 13, ticks=[2, 4, 6, 8, 10, 12]),
            Axis("relative error", 2e-17, 30, log=True, floor=1e-16, clip=True),
            [Sweep("stage1", "stage one", error, "z"), Curve("stage1", "", errors_by_z, "points")],
            note=vector,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [3, 4], "n": [12], "N": [7, 13, 16], "z": [10]},
)


def stage_one(L: int = 4, beta: float = 4.0, n: int = 32, N: int = 16, z: int = 5) -> Explorer:
    """Cost and error of stage one, whose outer rule has the vector (1, 2, ..., L - 1, z)."""
    return Explorer(DEFINITION, L=L, beta=beta, n=n, N=N, z=z)
