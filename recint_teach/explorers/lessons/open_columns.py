"""The explorer of lesson 15: the endless 3D lattice, from open columns."""

import numpy as np

from recint_teach import precision_warnings
from recint_teach.explorers.definition import (
    Axis,
    Definition,
    Panel,
    Readout,
    Sweep,
    cached,
    cost_panel,
    error_panel,
)
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.sliders import linear, listed
from recint_teach.formatting import relative_error
from recint_teach.integration.costs import operations
from recint_teach.models import columns

LIMIT = 1e8  # operations, for each point of the error curve
SIZES = range(2, 7)


@cached
def best(beta: float) -> columns.Bulk:
    with precision_warnings.collected():  # the error panel draws the doubt
        return columns.bulk_plaquette(beta)


@cached
def terms(beta: float, n: int) -> np.ndarray:
    """The terms up to the largest size that is cheap enough. Smaller sizes use the first few."""
    return columns.terms(beta, max(size for size in SIZES if columns.cost(size, n) <= LIMIT), n)


def value(beta: float, size: int, n: int) -> float | None:
    found = terms(beta, n)
    return float(found[:size].sum()) if size <= len(found) else None


def error(beta: float, size: int, n: int) -> float | None:
    found = value(beta, size, n)
    return None if found is None else relative_error(found, best(beta).value)


def doubt(beta: float, size: int) -> float:
    return float(best(beta).error / best(beta).value)


def term(beta: float, size: int, n: int) -> float | None:
    found = terms(beta, n)
    return float(abs(found[size - 1])) if size <= len(found) else None


def matrix_cost(size: int, n: int) -> float:
    """Scenario A3 on the column with the most plaquettes."""
    return operations("A3", 1, n ** (size * size // 4))


def rate(beta: float) -> str:
    return f"expected ratio {columns.expected_ratio(beta):.2g}"


def readout(beta: float, size: int, n: int) -> Readout:
    remark = "The best value is that of bulk_plaquette, which goes on to size 7."
    found, cost = value(beta, size, n), columns.cost(size, n)
    return Readout("⟨cos 2πP⟩", found, best(beta).value, cost, remark, "best")


SIZE = Axis("column size", 1.6, 6.4, ticks=SIZES)
ERROR = Sweep("columns", "open columns", error, "size")
DEFINITION = Definition(
    title="open columns",
    description=(
        "Against the size of the largest columns: the cost of the power method, and the far higher "
        "cost of all eigenvalues; the error, which falls until too few loop numbers hold it up; "
        "and the terms of the sum, which fall by a nearly constant factor."
    ),
    sliders=[
        listed("beta", "coupling β", [0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0]),
        linear("size", "column size", SIZES[0], SIZES[-1]),
        listed("n", "loop numbers n", [3, 5, 7]),
    ],
    panels=[
        cost_panel(
            SIZE,
            Sweep("eig", "all eigenvalues", matrix_cost, "size"),
            Sweep("columns", "open columns", columns.cost, "size", run=columns.terms),
            top=1e24,
            limit=LIMIT,
        ),
        error_panel(
            SIZE, ERROR, Sweep("guide", "doubt in the best value", doubt, "size", mark=False)
        ),
        Panel(
            "What each size adds",
            SIZE,
            Axis("term, without its sign", 2e-17, 30, log=True, floor=1e-16),
            [Sweep("first", "terms", term, "size")],
            note=rate,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"beta": [0.5, 1.0, 2.0], "size": [2, 5, 6], "n": [3, 5, 7]},
)


def open_columns(beta: float = 1.0, size: int = 4, n: int = 3) -> Explorer:
    """Cost and error of the 3D plaquette, from the columns with La + Lb up to `size`."""
    return Explorer(DEFINITION, beta=beta, size=size, n=n)
