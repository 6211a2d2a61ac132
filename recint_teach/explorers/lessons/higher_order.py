"""The explorer of lesson 08: the fourth-order stencil, by a lattice rule and by a grid."""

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

GRIDS = {16: 2, 81: 3, 256: 4}  # n = m^4 points, m on each axis
LENGTHS = [4, 8, 12, 16, 24, 32, 64, 1024]  # few long rings: they cost most, and their errors agree


def by_lattice(L: int, beta: float, n: int, method: str) -> float:
    return rotor.mean_cos(L, beta, n, method=method, stencil="central4")


def by_grid(L: int, beta: float, n: int) -> float:
    grid = rules.tensor(rules.rectangle(GRIDS[n]), 4)
    return stencils.by_rule(L, beta, grid, "power", "central4")


@cached
def value(L: int, beta: float, n: int, grid: bool) -> float:
    return by_grid(L, beta, n) if grid else by_lattice(L, beta, n, "power")


@cached
def exact_value(L: int, beta: float) -> float:
    return exact.rotor_mean_cos(L // 2, beta)


def error(L: int, beta: float, n: int, grid: bool = False) -> float:
    return relative_error(value(L, beta, n, grid), exact_value(L, beta))


def cost(style: str, label: str, row: int) -> Sweep:
    def count(L: int, n: int) -> float:
        return operations(f"A{row}", L // 4, n)

    return Sweep(style, label, count, "L", run=partial(by_lattice, method=style))


def readout(L: int, beta: float, n: int) -> Readout:
    remark = f"By the lattice rule with z = {stencils.lattice(n, 'central4').z}, scenario B4."
    count = operations("A4", L // 4, n)
    return Readout("⟨cos 2πa₀⟩", value(L, beta, n, False), exact_value(L, beta), count, remark)


LENGTH = Axis("sites L", 3, 1400, log=True, ticks=[4, 16, 64, 256])
ERROR = Sweep("lattice", "lattice", error)
DEFINITION = Definition(
    title="higher-order couplings",
    description=(
        "The rotor with the fourth-order stencil, in blocks of four sites. Cost against L for the "
        "naive sum, the chain and the power. Error against n for a lattice rule and for a grid of "
        "as many points, and the lattice rule's error against L."
    ),
    sliders=[
        listed("L", "sites L", [4, 8, 12, 16, 20, 24, 32, 48, 64, 128, 256, 512, 1024]),
        logarithmic("beta", "coupling β", 0.1, 4),
        listed("n", "points n", [16, 31, 53, 81, 127, 181, 256]),
    ],
    panels=[
        cost_panel(
            LENGTH,
            cost("naive", "naive", 0),
            cost("chain", "chain (B1)", 1),
            cost("power", "power (B4)", 4),
        ),
        error_panel(
            Axis("points per block n", 0, 270),
            ERROR,
            Sweep(
                "tensor", "grid", partial(error, grid=True), at=[*GRIDS], mark=lambda n: n in GRIDS
            ),
            top=1e3,
        ),
        replace(
            error_panel(LENGTH, Sweep("lattice", "lattice", error, "L", at=LENGTHS), top=1e3),
            title="Error and length",
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [8, 16, 64, 1024], "beta": [0.5, 4], "n": [81, 181, 256]},
)


def higher_order(L: int = 16, beta: float = 0.5, n: int = 81) -> Explorer:
    """Cost and error for the fourth-order rotor of L sites, with n points for each block of 4."""
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
