"""The explorer of lesson 01: the naive product rule meets its wall."""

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
from recint_teach.explorers.sliders import linear, logarithmic
from recint_teach.formatting import relative_error
from recint_teach.integration.costs import operations
from recint_teach.models import exact, rotor

LIMIT = 1e6  # operations for one value, so that a whole curve follows the hand


def cost(L: int, n: int) -> float:
    return operations("A0", L, n)


def run(L: int, beta: float, n: int) -> float:
    return rotor.mean_cos(L, beta, n, method="naive")


@cached
def value(L: int, beta: float, n: int) -> float | None:
    return run(L, beta, n) if cost(L, n) <= LIMIT else None


exact_value = cached(exact.rotor_mean_cos)


def error(L: int, beta: float, n: int) -> float | None:
    found = value(L, beta, n)
    return None if found is None else relative_error(found, exact_value(L, beta))


def readout(L: int, beta: float, n: int) -> Readout:
    return Readout("⟨cos Δφ⟩", value(L, beta, n), exact_value(L, beta), cost(L, n))


POINTS = Axis("points per site n", 1, 33)
ERROR = Sweep("naive", "naive product rule", error, at=[*range(2, 17), 20, 25, 31, 32])
DEFINITION = Definition(
    title="the naive product rule",
    description=(
        "Cost and error of the naive product rule against the number of points n. The error falls "
        "quickly, but the cost grows as n to the power L and soon forbids running the rule."
    ),
    sliders=[
        linear("L", "sites L", 2, 16),
        logarithmic("beta", "coupling β", 0.1, 30),
        linear("n", "points n", 2, 32),
    ],
    panels=[
        cost_panel(
            POINTS, Sweep("naive", "naive product rule", cost, run=run), top=1e27, limit=LIMIT
        ),
        error_panel(POINTS, ERROR),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [4, 10], "beta": [1, 10], "n": [2, 3, 12, 16, 28, 31]},
)


def product_rule(L: int = 4, beta: float = 1.0, n: int = 8) -> Explorer:
    """Cost and error of the naive product rule, for a rotor of L sites with n points on each."""
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
