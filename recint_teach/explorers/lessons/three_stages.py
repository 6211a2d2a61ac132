"""The explorer of lesson 07: the three stages side by side, each by its own computation."""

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

NAMES = {1: "stage one", 2: "stage two", 3: "stage three"}
OUTER = {"n": lambda n: n, "2n": lambda n: 2 * n, "4": lambda n: 4}
LONGEST_ROW = 50  # that stage one is run on: its time grows as L
SIZES = [2, 4, 6, 8, 12, 16, 20, 24, 32, 48]


def outer_points(n: int, N: str, stage: int) -> int | None:
    return OUTER[N](n) if stage == 1 else None


def run(L: int, beta: float, n: int, N: str, stage: int) -> float:
    return u1.plaquette(L, beta, n, stage, outer_points(n, N, stage))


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


def agreement(L: int, beta: float, N: str) -> str:
    """Which curves lie on top of each other, found by comparing them."""
    if L > LONGEST_ROW:
        return "stage one: too costly to run"

    def same(stage: int) -> bool:
        gaps = (value(L, beta, n, N, stage) - value(L, beta, n, N, 3) for n in SIZES)
        return all(abs(gap) < ROUND_OFF for gap in gaps)

    if not same(2):
        return ""
    return "all three coincide" if same(1) else "two and three coincide"


def readout(L: int, beta: float, n: int, N: str) -> Readout:
    others = [(NAMES[stage], error(L, beta, n, N, stage)) for stage in (1, 2)]
    errors = (f"{name} {'not run' if e is None else format_error(e)}" for name, e in others)
    remark = f"That is stage three. The other errors: {', '.join(errors)}. Costs are for Z."
    found = value(L, beta, n, N, 3)
    return Readout("⟨cos 2πP⟩", found, exact_value(L, beta), cost(L, n, N, 3), remark)


def costs(along: str, at: list[int] | None = None) -> list[Sweep]:
    return [
        Sweep(
            f"stage{stage}",
            name,
            partial(cost, stage=stage),
            along,
            at=at,
            run=partial(run, stage=stage) if along == "n" else None,
        )
        for stage, name in NAMES.items()
    ]


# The solid line of stage three goes first, so that the dashed ones show on top of it.
ERRORS = [Sweep(f"stage{s}", NAMES[s], partial(error, stage=s), at=SIZES) for s in (3, 2, 1)]
DEFINITION = Definition(
    title="the three stages of U(1)",
    description=(
        "The costs of the three stages against the side L, where only stage one climbs, and "
        "against n, where stage three is far below the others. Their errors against n lie on one "
        "curve, unless stage one is given a different number N of outer points."
    ),
    sliders=[
        logarithmic("L", "side L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 30),
        linear("n", "points n", 2, 48),
        listed("N", "outer N", OUTER),
    ],
    panels=[
        cost_panel(Axis("side L", 1, 2e9, log=True, ticks=[1, 1e3, 1e6, 1e9]), *costs("L")),
        cost_panel(
            Axis("points n", 1.7, 56, log=True, ticks=[2, 4, 8, 16, 32]),
            *costs("n", SIZES),
            top=1e9,
        ),
        error_panel(Axis("points n", 0, 50), *ERRORS, note=agreement),
    ],
    readout=readout,
    accuracy=ERRORS[0],
    suggested={"L": [20, 10**9], "n": [8, 16, 20, 32], "N": ["4", "2n"]},
)


def three_stages(L: int = 4, beta: float = 4.0, n: int = 16, N: str = "n") -> Explorer:
    """Cost and error of the three stages. Stage one has N = "n", "2n" or "4" outer points."""
    return Explorer(DEFINITION, L=L, beta=beta, n=n, N=N)
