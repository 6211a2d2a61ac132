"""The explorer of lesson 08: the stencil "central4", with a lattice rule and with a grid."""

from dataclasses import replace
from functools import partial

from recint_teach import rules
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
from recint_teach.explorers.sliders import listed, logarithmic
from recint_teach.formatting import relative_error
from recint_teach.integration.costs import operations
from recint_teach.models import exact, rotor, stencils

POINTS_PER_AXIS = {16: 2, 81: 3, 256: 4}  # A grid with m points on each axis has n = m^4.
# Few long rings are plotted, because they take longest and their errors are almost equal.
PLOTTED_L = [4, 8, 12, 16, 24, 32, 64, 1024]


def mean_cos_by_lattice(L: int, beta: float, n: int, method: str) -> float:
    return float(rotor.mean_cos(L, beta, n, method=method, stencil="central4"))


def mean_cos_by_grid(L: int, beta: float, n: int) -> float:
    grid = rules.tensor(rules.rectangle(POINTS_PER_AXIS[n]), 4)
    return stencils.by_rule(L, beta, grid, "power", "central4")


@cached
def value(L: int, beta: float, n: int, grid: bool) -> float:
    if grid:
        return mean_cos_by_grid(L, beta, n)
    return mean_cos_by_lattice(L, beta, n, "power")


@cached
def exact_value(L: int, beta: float) -> float:
    """Return the exact value, which is that of an ordinary rotor with half as many sites."""
    return float(exact.rotor_mean_cos(L // 2, beta))


def error(L: int, beta: float, n: int, grid: bool = False) -> float:
    return relative_error(value(L, beta, n, grid), exact_value(L, beta))


def cost_curve(method: str, label: str, scenario: str) -> Sweep:
    """Return the operation count of one method, applied to the L / 4 blocks."""

    def count(L: int, n: int) -> float:
        return operations(scenario, L // 4, n)

    return Sweep(method, label, count, "L", run=partial(mean_cos_by_lattice, method=method))


def readout(L: int, beta: float, n: int) -> Readout:
    z = stencils.lattice(n, "central4").z
    remark = f"This is the result of the matrix power (B4) for the lattice rule with z = {z}."
    count = operations("A4", L // 4, n)
    return Readout("⟨cos 2πa₀⟩", value(L, beta, n, False), exact_value(L, beta), count, remark)


LENGTH_AXIS = Axis("sites L", 3, 1400, log=True, ticks=[4, 16, 64, 256])
ERROR = Sweep("lattice", "lattice rule", error)
ERROR_AGAINST_L = Sweep("lattice", "lattice rule", error, "L", at=PLOTTED_L)
GRID_ERROR = Sweep(
    "tensor",
    "grid",
    partial(error, grid=True),
    at=list(POINTS_PER_AXIS),
    mark=lambda n: n in POINTS_PER_AXIS,
)
DEFINITION = Definition(
    title="higher-order couplings",
    description=(
        "The rotor with the stencil central4, in blocks of four sites. The first panel shows the "
        "operation counts of the naive sum, the matrix product and the matrix power against L. "
        "The second shows the relative error against n for a lattice rule and for a grid, and "
        "the third shows the error of the lattice rule against L."
    ),
    sliders=[
        listed("L", "sites L", [4, 8, 12, 16, 20, 24, 32, 48, 64, 128, 256, 512, 1024]),
        logarithmic("beta", "coupling β", 0.1, 4),
        listed("n", "points n", [16, 31, 53, 81, 127, 181, 256]),
    ],
    panels=[
        cost_panel(
            LENGTH_AXIS,
            cost_curve("naive", "naive sum", "A0"),
            cost_curve("chain", "matrix product (B1)", "A1"),
            cost_curve("power", "matrix power (B4)", "A4"),
        ),
        error_panel(
            Axis("points per block n", 0, 270),
            ERROR,
            GRID_ERROR,
            top=1e3,
        ),
        replace(
            error_panel(LENGTH_AXIS, ERROR_AGAINST_L, top=1e3),
            title="Error against L",
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [8, 16, 64, 1024], "beta": [0.5, 4], "n": [81, 181, 256]},
)


def higher_order(L: int = 16, beta: float = 0.5, n: int = 81) -> Explorer:
    """Explore the cost and the error of the rotor with the stencil "central4" (lesson 08).

    Parameters
    ----------
    L : int
        The initial number of sites, a multiple of 4.
    beta : float
        The initial coupling.
    n : int
        The initial number of quadrature points for each block of four sites.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
