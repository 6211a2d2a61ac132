"""The explorer of lesson 07: the costs and errors of the three stages, each computed separately."""

from functools import partial

from recint_teach.explorers.definition import (
    Axis,
    Definition,
    Readout,
    Sweep,
    cached,
    cost_panel,
    error_panel,
)
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.sliders import linear, listed, logarithmic
from recint_teach.formatting import ROUND_OFF, format_error, relative_error
from recint_teach.models import exact, u1

STAGE_NAMES = {1: "stage one", 2: "stage two", 3: "stage three"}
LONGEST_ROW = 50  # Stage one is not run on longer rows, because its time grows with L.
PLOTTED_N = [2, 4, 6, 8, 12, 16, 20, 24, 32, 48]


def outer_points(n: int, N: str, stage: int) -> int | None:
    """Return the size of the lattice rule that the menu entry N selects, if the stage has one."""
    if stage != 1:
        return None
    return {"n": n, "2n": 2 * n, "4": 4}[N]


def mean_plaquette(L: int, beta: float, n: int, N: str, stage: int) -> float:
    """Run one stage afresh, so that it can be timed."""
    return float(u1.plaquette(L, beta, n, stage, outer_points(n, N, stage)))


def cost(L: int, n: int, N: str, stage: int) -> float:
    return u1.cost(L, n, stage, outer_points(n, N, stage))


plaquette = cached(u1.plaquette)
exact_value = cached(exact.u1_plaquette)


def value(L: int, beta: float, n: int, N: str, stage: int) -> float:
    return plaquette(L, beta, n, stage, outer_points(n, N, stage))


def error(L: int, beta: float, n: int, N: str, stage: int) -> float | None:
    if stage == 1 and L > LONGEST_ROW:
        return None
    return relative_error(value(L, beta, n, N, stage), exact_value(L, beta))


def agrees_with_stage_three(L: int, beta: float, N: str, stage: int) -> bool:
    differences = (value(L, beta, n, N, stage) - value(L, beta, n, N, 3) for n in PLOTTED_N)
    return all(abs(difference) < ROUND_OFF for difference in differences)


def describe_agreement(L: int, beta: float, N: str) -> str:
    """Say which of the error curves lie on top of each other."""
    if L > LONGEST_ROW:
        return "stage one: too costly to run"
    if not agrees_with_stage_three(L, beta, N, stage=2):
        return ""
    if agrees_with_stage_three(L, beta, N, stage=1):
        return "all three coincide"
    return "two and three coincide"


def describe_error(L: int, beta: float, n: int, N: str, stage: int) -> str:
    result = error(L, beta, n, N, stage)
    if result is None:
        return f"{STAGE_NAMES[stage]} not run"
    return f"{STAGE_NAMES[stage]} {format_error(result)}"


def readout(L: int, beta: float, n: int, N: str) -> Readout:
    other_errors = ", ".join(describe_error(L, beta, n, N, stage) for stage in (1, 2))
    remark = f"The value is that of stage three. Other errors: {other_errors}. Counts are for Z."
    result = value(L, beta, n, N, stage=3)
    return Readout("⟨cos 2πP⟩", result, exact_value(L, beta), cost(L, n, N, stage=3), remark)


def cost_against_side(stage: int) -> Sweep:
    return Sweep(f"stage{stage}", STAGE_NAMES[stage], partial(cost, stage=stage), "L")


def cost_against_points(stage: int) -> Sweep:
    count = partial(cost, stage=stage)
    run = partial(mean_plaquette, stage=stage)
    return Sweep(f"stage{stage}", STAGE_NAMES[stage], count, "n", at=PLOTTED_N, run=run)


def error_curve(stage: int) -> Sweep:
    return Sweep(f"stage{stage}", STAGE_NAMES[stage], partial(error, stage=stage), at=PLOTTED_N)


# The solid line of stage three is drawn first, so that the dashed lines are visible on top of it.
ERRORS = [error_curve(stage) for stage in (3, 2, 1)]
DEFINITION = Definition(
    title="the three stages of U(1)",
    description=(
        "The first panel shows the operation counts of the three stages against the side L, and "
        "only that of stage one grows. The second shows them against n, with stage three far "
        "below the others. In the third, the relative errors against n lie on one curve, unless "
        "stage one has a different number N of outer points."
    ),
    sliders=[
        logarithmic("L", "side L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 30),
        linear("n", "points n", 2, 48),
        listed("N", "outer points N", ["n", "2n", "4"]),
    ],
    panels=[
        cost_panel(
            Axis("side L", 1, 2e9, log=True, ticks=[1, 1e3, 1e6, 1e9]),
            *map(cost_against_side, STAGE_NAMES),
        ),
        cost_panel(
            Axis("points n", 1.7, 56, log=True, ticks=[2, 4, 8, 16, 32]),
            *map(cost_against_points, STAGE_NAMES),
            top=1e9,
        ),
        error_panel(Axis("points n", 0, 50), *ERRORS, note=describe_agreement),
    ],
    readout=readout,
    accuracy=ERRORS[0],
    suggested={"L": [20, 10**9], "n": [8, 16, 20, 32], "N": ["4", "2n"]},
)


def three_stages(L: int = 4, beta: float = 4.0, n: int = 16, N: str = "n") -> Explorer:
    """Compare the costs and errors of the three stages for the U(1) mean plaquette (lesson 07).

    Parameters
    ----------
    L : int
        The initial side of the torus.
    beta : float
        The initial coupling.
    n : int
        The initial number of points in each rectangle rule.
    N : {"n", "2n", "4"}
        The initial number of outer points of stage one.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, beta=beta, n=n, N=N)
