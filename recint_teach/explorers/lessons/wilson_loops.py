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


def by_fft(group: str, beta: float, n: int) -> np.ndarray:
    """The eigenvalues by the n-point rule: lambda_k from k = 0, or c_d / d from d = 1."""
    if group == "U(1)":
        return cosine.eigenvalues(beta, n)
    t, d = np.arange(n) / n, np.arange(1, (n + 1) // 2)
    return -np.fft.fft(cosine.weight(beta)(t) * np.sin(2 * np.pi * t)).imag[d] / d


def by_bessel(group: str, beta: float) -> np.ndarray:
    return ive(np.abs(np.fft.fftfreq(100, 0.01)) if group == "U(1)" else np.arange(1, 51), beta)


def loops(group: str, L: int, eigenvalues: np.ndarray) -> np.ndarray:
    """The Wilson loop at each of the areas that fit on the torus.

    Shifting the spectrum keeps the digits of a tiny loop, which the general `correlation` loses.
    """
    ratio, area = eigenvalues / np.abs(eigenvalues).max(), AREAS[: L * L + 1, None]
    inside, outside = ratio**area, ratio ** (L * L - area)
    if group == "U(1)":
        terms = np.roll(inside, 1, axis=1) * outside
    else:  # the dimensions inside and outside differ by one
        up = 1 + 1 / np.arange(1, len(ratio))
        terms = (up * inside[:, 1:] * outside[:, :-1] + inside[:, :-1] * outside[:, 1:] / up) / 2
    return terms.sum(axis=1) / outside[0].sum()


def run(group: str, L: int, beta: float, n: int) -> np.ndarray:
    return loops(group, L, by_fft(group, beta, n))


@cached
def exact_loops(group: str, L: int, beta: float) -> np.ndarray:
    return loops(group, L, by_bessel(group, beta))


computed_loops = cached(run)


def tension(group: str, beta: float) -> float:
    first, second = by_bessel(group, beta)[:2]
    return math.log(first / second)


def area_law(group: str, beta: float) -> tuple[np.ndarray, np.ndarray]:
    return AREAS, np.exp(-tension(group, beta) * AREAS)


def all_loops(group: str, L: int, beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Those that fit on the axis: a row of points along its edge would look like a plateau."""
    values = computed_loops(group, L, beta, n)
    shown = np.flatnonzero(values > SMALLEST_LOOP)
    return shown, values[shown]


def chosen_loop(group: str, L: int, beta: float, n: int, area: int) -> tuple[int, float]:
    area = min(area, L * L)
    return area, float(computed_loops(group, L, beta, n)[area])


def cost(n: int) -> float:
    return operations("A6", 1, n)


def readout(group: str, L: int, beta: float, n: int, area: int) -> Readout:
    remark = f"The torus has only {L * L} plaquettes, so A = {L * L}." if area > L * L else ""
    area, value = chosen_loop(group, L, beta, n, area)
    return Readout("W", value, float(exact_loops(group, L, beta)[area]), cost(n), remark)


def error(group: str, L: int, beta: float, n: int, area: int) -> float:
    area, value = chosen_loop(group, L, beta, n, area)
    return relative_error(value, exact_loops(group, L, beta)[area])


def tension_note(group: str, beta: float) -> str:
    return f"string tension σ = {tension(group, beta):.3f}"


def size_note(L: int, area: int) -> str:
    return f"{min(area, L * L)} of {format_count(L * L)} plaquettes"


POINTS = Axis("points n", 0, 42)
ERROR = Sweep("fft", "FFT", error, at=[5, *range(6, 41, 2)])
DEFINITION = Definition(
    title="Wilson loops",
    description=(
        "The Wilson loop against its area, on a logarithmic scale. It follows the straight line "
        "of the area law, and turns back up once it encloses half of the torus. Beside it are the "
        "cost and the error against n."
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
                Curve("first", "loop on the torus", all_loops, "points"),
                Curve("first", "", chosen_loop, "mark"),
            ],
            note=tension_note,
        ),
        cost_panel(POINTS, Sweep("fft", "FFT", cost, run=run), top=1e6),
        error_panel(POINTS, ERROR, note=size_note),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"group": ["U(1)", "SU(2)"], "L": [7, 10, 100], "area": [25]},
)


def wilson_loops(
    group: str = "U(1)", L: int = 5, beta: float = 2.0, area: int = 6, n: int = 12
) -> Explorer:
    """Wilson loops of U(1) or SU(2) on an L x L torus, by an FFT of n points."""
    return Explorer(DEFINITION, group=group, L=L, beta=beta, area=area, n=n)
