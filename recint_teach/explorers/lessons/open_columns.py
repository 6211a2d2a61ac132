"""The explorer of lesson 15: the infinite 3D lattice, by the finite lattice method."""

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

MOST_OPERATIONS = 1e8  # For each point of the error curve.
SIZES = range(2, 7)


@cached
def reference(beta: float) -> tuple[float, float]:
    """Return the sum up to size 7, and its estimated absolute error."""
    with precision_warnings.collected():  # The error panel shows this error instead.
        result = columns.bulk_plaquette(beta)
    return float(result.value), float(result.error)


@cached
def terms(beta: float, n: int) -> np.ndarray:
    """Return the terms up to the largest affordable size. A smaller size uses the first few."""
    affordable = [size for size in SIZES if columns.cost(size, n) <= MOST_OPERATIONS]
    return columns.terms(beta, max(affordable), n)


def value(beta: float, size: int, n: int) -> float | None:
    series = terms(beta, n)
    if size > len(series):
        return None
    return float(series[:size].sum())


def error(beta: float, size: int, n: int) -> float | None:
    computed = value(beta, size, n)
    if computed is None:
        return None
    reference_value, _ = reference(beta)
    return relative_error(computed, reference_value)


def error_of_reference(beta: float, size: int) -> float:
    """Return the reference's estimated relative error, which is drawn level across all sizes."""
    reference_value, absolute_error = reference(beta)
    return absolute_error / reference_value


def absolute_term(beta: float, size: int, n: int) -> float | None:
    series = terms(beta, n)
    if size > len(series):
        return None
    return float(abs(series[size - 1]))


def cost_of_all_eigenvalues(size: int, n: int) -> float:
    """Return the operation count of the eigenvalue method (A3) for the largest column."""
    largest_area = size * size // 4
    return operations("A3", 1, n**largest_area)


def expected_ratio(beta: float) -> str:
    return f"3u⁴ = {columns.expected_ratio(beta):.2g}"


def readout(beta: float, size: int, n: int) -> Readout:
    remark = "The reference value is the sum up to size 7."
    reference_value, _ = reference(beta)
    cost = columns.cost(size, n)
    return Readout("⟨cos 2πP⟩", value(beta, size, n), reference_value, cost, remark, "reference")


SIZE = Axis("largest size", 1.6, 6.4, ticks=SIZES)
ERROR = Sweep("columns", "finite lattice method", error, "size")
DEFINITION = Definition(
    title="the finite lattice method",
    description=(
        "All three panels are plotted against the size of the largest rectangles. The first shows "
        "the operation count of the power method, and the far larger count for all eigenvalues. "
        "The second shows the relative error of the sum, and the third shows its terms."
    ),
    sliders=[
        listed("beta", "coupling β", [0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0]),
        linear("size", "largest size", SIZES[0], SIZES[-1]),
        listed("n", "loop values n", [3, 5, 7]),
    ],
    panels=[
        cost_panel(
            SIZE,
            Sweep("eig", "all eigenvalues (A3)", cost_of_all_eigenvalues, "size"),
            Sweep("columns", "finite lattice method", columns.cost, "size", run=columns.terms),
            top=1e24,
            limit=MOST_OPERATIONS,
        ),
        error_panel(
            SIZE,
            ERROR,
            Sweep("guide", "error of the reference", error_of_reference, "size", mark=False),
        ),
        Panel(
            "Terms of the sum",
            SIZE,
            Axis("absolute value", 2e-17, 30, log=True, floor=1e-16),
            [Sweep("first", "terms", absolute_term, "size")],
            note=expected_ratio,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"beta": [0.5, 1.0, 2.0], "size": [2, 5, 6], "n": [3, 5, 7]},
)


def open_columns(beta: float = 1.0, size: int = 4, n: int = 3) -> Explorer:
    """Explore the cost and the error of the finite lattice method (lesson 15).

    Parameters
    ----------
    beta : float
        The initial coupling.
    size : int
        The initial limit on La + Lb, the sum of the sides of a column.
    n : int
        The initial number of values of each loop number.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, beta=beta, size=size, n=n)
