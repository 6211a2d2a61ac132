"""The explorer of lesson 01: the error and the exponential cost of the naive sum."""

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

# The most operations for one value, chosen so that a whole curve keeps up with a slider.
LIMIT = 1e6


def cost(L: int, n: int) -> float:
    return operations("A0", L, n)


def mean_cos(L: int, beta: float, n: int) -> float:
    return float(rotor.mean_cos(L, beta, n, method="naive"))


@cached
def value(L: int, beta: float, n: int) -> float | None:
    return mean_cos(L, beta, n) if cost(L, n) <= LIMIT else None


exact_value = cached(exact.rotor_mean_cos)


def error(L: int, beta: float, n: int) -> float | None:
    found = value(L, beta, n)
    return None if found is None else relative_error(found, exact_value(L, beta))


def readout(L: int, beta: float, n: int) -> Readout:
    return Readout("⟨cos Δ⟩", value(L, beta, n), exact_value(L, beta), cost(L, n))


COST = Sweep("naive", "naive sum (A0)", cost, along="L", run=mean_cos)
ERROR = Sweep("naive", "naive sum (A0)", error, at=[*range(2, 17), 20, 25, 31, 32])
DEFINITION = Definition(
    title="the tensor-product rule",
    description=(
        "The first panel shows the operation count of the naive sum, which grows exponentially "
        "with the number of sites L. The second shows the relative error, which falls quickly "
        "with the number of points n, for as long as the sum is small enough to evaluate."
    ),
    sliders=[
        linear("L", "sites L", 2, 16),
        logarithmic("beta", "coupling β", 0.1, 30),
        linear("n", "points n", 2, 32),
    ],
    panels=[
        cost_panel(Axis("sites L", 1, 17, ticks=[2, 4, 8, 12, 16]), COST, top=1e17, limit=LIMIT),
        error_panel(Axis("points per site n", 1, 33), ERROR),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [4, 10], "beta": [1, 10], "n": [2, 3, 12, 16, 28, 31]},
)


def product_rule(L: int = 4, beta: float = 1.0, n: int = 8) -> Explorer:
    """Explore the cost and the error of the tensor-product rule (lesson 01).

    Parameters
    ----------
    L : int
        The initial number of sites of the rotor.
    beta : float
        The initial coupling.
    n : int
        The initial number of quadrature points for each site.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
