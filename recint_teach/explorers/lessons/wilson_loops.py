"""The explorer of lesson 10: Wilson loops in U(1) and SU(2), and the area law."""

import math

import numpy as np
from scipy.special import ive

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
from recint_teach.formatting import format_count, relative_error
from recint_teach.integration.costs import operations
from recint_teach.models import cosine

LARGEST_AREA = 36
SMALLEST_LOOP = 1e-5
AREAS = np.arange(LARGEST_AREA + 1)


def eigenvalues_by_fft(group: str, beta: float, n: int) -> np.ndarray:
    """Return the rule's eigenvalues: lambda_k from k = 0 for U(1), or c_d / d from d = 1."""
    if group == "U(1)":
        return cosine.eigenvalues(beta, n)
    points = np.arange(n) / n
    odd_function = cosine.weight(beta)(points) * np.sin(2 * np.pi * points)
    sine_coefficients = -np.fft.fft(odd_function).imag
    d = np.arange(1, (n + 1) // 2)
    return sine_coefficients[d] / d


def exact_eigenvalues(group: str, beta: float) -> np.ndarray:
    """Return the Bessel functions to which the eigenvalues are proportional, in the same order."""
    if group == "U(1)":
        frequencies = np.fft.fftfreq(100, 1 / 100)
        return ive(np.abs(frequencies), beta)
    dimensions = np.arange(1, 51)
    return ive(dimensions, beta)


def loops_from_eigenvalues(group: str, L: int, eigenvalues: np.ndarray) -> np.ndarray:
    """Return the Wilson loop for each of the plotted areas that fits on the torus.

    Shifting the eigenvalues keeps the digits of a tiny loop, which the general `correlation` loses.
    """
    ratios = eigenvalues / np.abs(eigenvalues).max()
    areas = AREAS[: L * L + 1, None]
    inside = ratios**areas
    outside = ratios ** (L * L - areas)
    Z = outside[0].sum()
    if group == "U(1)":
        terms = np.roll(inside, 1, axis=1) * outside
    else:
        # The dimensions on the two sides of the loop are d and d + 1, in either order.
        d = np.arange(1, len(ratios))
        larger_inside = (d + 1) / d * inside[:, 1:] * outside[:, :-1]
        smaller_inside = d / (d + 1) * inside[:, :-1] * outside[:, 1:]
        terms = (larger_inside + smaller_inside) / 2
    return terms.sum(axis=1) / Z


def loops_by_fft(group: str, L: int, beta: float, n: int) -> np.ndarray:
    return loops_from_eigenvalues(group, L, eigenvalues_by_fft(group, beta, n))


# The plots share stored results, whereas a timing must call the function above.
computed_loops = cached(loops_by_fft)


@cached
def exact_loops(group: str, L: int, beta: float) -> np.ndarray:
    return loops_from_eigenvalues(group, L, exact_eigenvalues(group, beta))


def string_tension(group: str, beta: float) -> float:
    largest, second_largest = exact_eigenvalues(group, beta)[:2]
    return math.log(largest / second_largest)


def area_law(group: str, beta: float) -> tuple[np.ndarray, np.ndarray]:
    return AREAS, np.exp(-string_tension(group, beta) * AREAS)


def visible_loops(group: str, L: int, beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the areas and the loops above the end of the axis, where they would seem constant."""
    values = computed_loops(group, L, beta, n)
    areas = np.flatnonzero(values > SMALLEST_LOOP)
    return areas, values[areas]


def chosen_loop(group: str, L: int, beta: float, n: int, area: int) -> tuple[int, float]:
    """Return the chosen area, reduced to that of the torus if necessary, and its loop."""
    area = min(area, L * L)
    return area, float(computed_loops(group, L, beta, n)[area])


def cost(n: int) -> float:
    return operations("A6", 1, n)


def readout(group: str, L: int, beta: float, n: int, area: int) -> Readout:
    remark = ""
    if area > L * L:
        remark = f"The torus has only {L * L} plaquettes, so A = {L * L}."
    area, value = chosen_loop(group, L, beta, n, area)
    exact_value = float(exact_loops(group, L, beta)[area])
    return Readout("W", value, exact_value, cost(n), remark)


def error(group: str, L: int, beta: float, n: int, area: int) -> float:
    area, value = chosen_loop(group, L, beta, n, area)
    return relative_error(value, exact_loops(group, L, beta)[area])


def tension_note(group: str, beta: float) -> str:
    return f"string tension σ = {string_tension(group, beta):.3f}"


def area_note(L: int, area: int) -> str:
    return f"{min(area, L * L)} of {format_count(L * L)} plaquettes"


POINTS_AXIS = Axis("points n", 0, 42)
ERROR = Sweep("fft", "FFT", error, at=[5, *range(6, 41, 2)])
DEFINITION = Definition(
    title="Wilson loops",
    description=(
        "The first panel shows the Wilson loop against its area, on a logarithmic scale. It "
        "follows the straight line of the area law, and rises again once it encloses half of the "
        "torus. The other panels show the operation count and the relative error against n."
    ),
    sliders=[
        listed("group", "group", ["U(1)", "SU(2)"]),
        logarithmic("L", "side L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 1, 20),
        linear("area", "area A", 1, LARGEST_AREA),
        linear("n", "points n", 5, 40),
    ],
    panels=[
        Panel(
            "Wilson loop",
            Axis("area A", -1, LARGEST_AREA + 1),
            Axis("W", SMALLEST_LOOP, 4, log=True, clip=True),
            [
                Curve("guide", "area law", area_law),
                Curve("first", "loop on the torus", visible_loops, "points"),
                Curve("first", "", chosen_loop, "mark"),
            ],
            note=tension_note,
        ),
        cost_panel(POINTS_AXIS, Sweep("fft", "FFT", cost, run=loops_by_fft), top=1e6),
        error_panel(POINTS_AXIS, ERROR, note=area_note),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"group": ["U(1)", "SU(2)"], "L": [7, 10, 100], "area": [25], "n": [12, 40]},
)


def wilson_loops(
    group: str = "U(1)", L: int = 5, beta: float = 2.0, area: int = 6, n: int = 12
) -> Explorer:
    """Explore the Wilson loops of U(1) and SU(2), and their area law (lesson 10).

    Parameters
    ----------
    group : {"U(1)", "SU(2)"}
        The initial gauge group.
    L : int
        The initial side of the torus.
    beta : float
        The initial coupling.
    area : int
        The initial number of plaquettes inside the loop.
    n : int
        The initial number of points of the FFT.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, group=group, L=L, beta=beta, area=area, n=n)
