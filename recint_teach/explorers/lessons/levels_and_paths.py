"""The explorer of lesson 13: the rotor's energy levels and typical paths, in units where I = 1."""

import numpy as np
from scipy.special import ive

from recint_teach import Difference, rules, sample, spectrum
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
from recint_teach.explorers.sliders import linear, logarithmic
from recint_teach.formatting import relative_error
from recint_teach.integration.costs import operations
from recint_teach.models import cosine

FREQUENCIES = np.array([0, 1, -1, 2, -2, 3, -3])  # of the lowest levels, in rising order
PATH_POINTS = 128  # enough for every beta of the slider
SIZES = [4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64]


def run(beta: float, n: int) -> np.ndarray:
    """The lowest energies, each measured from the ground state's."""
    eigenvalues = spectrum(Difference(cosine.weight(beta)), rules.rectangle(n))
    return np.asarray(beta * np.log(eigenvalues[0] / eigenvalues[: len(FREQUENCIES)]))


energies = cached(run)


def exact_gap(beta: float) -> float:
    return float(beta * np.log(ive(0, beta) / ive(1, beta)))


def cost(n: int) -> float:
    return operations("A6", 1, n)


def error(beta: float, n: int) -> float:
    return relative_error(energies(beta, n)[1], exact_gap(beta))


def error_from_continuum(beta: float, n: int) -> float:
    return relative_error(energies(beta, n)[1], 0.5)


def levels(beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    return FREQUENCIES[:n], energies(beta, n)


def continuum() -> tuple[np.ndarray, np.ndarray]:
    k = np.linspace(-3.3, 3.3, 45)
    return k, k**2 / 2


def within_reach(L: int, beta: float) -> tuple[list[float], list[float]]:
    """The energy 1/T. A level above it adds less than 1/e of the ground state's share to Z."""
    return [-3.5, 3.5], [beta / L] * 2


def paths(L: int, beta: float) -> np.ndarray:
    """Three paths, each as the turns made since site 0, all the way round to site 0 again."""
    x = sample(Difference(cosine.weight(beta)), L, rules.rectangle(PATH_POINTS), size=3, seed=13)
    return np.unwrap(np.hstack([x, x[:, :1]]), period=1) - x[:, :1]


def lines(L: int, beta: float) -> tuple[list[float | None], list[float | None]]:
    """The paths as one line, with the pen lifted after each."""
    place, turns = np.arange(L + 1) / L, paths(L, beta)
    return [*place, None] * len(turns), [y for path in turns for y in (*path, None)]


def span(L: int, beta: float) -> str:
    return f"T = L / β = {L / beta:.3g}"


def readout(beta: float, n: int) -> Readout:
    remark = (
        f"Correlation length {beta / exact_gap(beta):.3g} sites. "
        f"The paths are drawn with {PATH_POINTS} points per site."
    )
    return Readout("gap", float(energies(beta, n)[1]), exact_gap(beta), cost(n), remark)


POINTS = Axis("points n", 0, 66, ticks=[0, 32, 64])
ERROR = Sweep("fft", "gap by FFT", error, at=SIZES)
DEFINITION = Definition(
    title="levels and paths",
    description=(
        "The cost of the spectrum against the number of points n, and the error of the energy gap, "
        "which falls to round-off at a fixed time step but levels off against the continuum. "
        "Beside them are the lowest levels near the continuum's parabola, and three typical paths."
    ),
    sliders=[
        logarithmic("L", "sites L", 4, 400, integer=True),
        logarithmic("beta", "coupling β", 0.5, 50),
        linear("n", "points n", 4, 64),
    ],
    panels=[
        cost_panel(POINTS, Sweep("fft", "gap by FFT", cost, at=SIZES, run=run), top=1e7),
        error_panel(
            POINTS, ERROR, Sweep("second", "against the continuum", error_from_continuum, at=SIZES)
        ),
        Panel(
            "Levels",
            Axis("frequency k", -3.5, 3.5, ticks=[-3, 0, 3]),
            Axis("energy", -0.2, 6, clip=True),
            [
                Curve("exact", "continuum, $k^2/2$", continuum),
                Curve("guide", "$1/T$", within_reach),
                Curve("fft", "levels", levels, "points"),
            ],
        ),
        Panel(
            "Paths",
            Axis("site i / L", 0, 1, ticks=[0, 0.5, 1]),
            Axis("turns made", -2.4, 2.4, ticks=[-2, -1, 0, 1, 2], clip=True),
            [Curve("first", "three paths", lines)],
            note=span,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [10, 400], "beta": [20], "n": [8, 64]},
)


def levels_and_paths(L: int = 100, beta: float = 5.0, n: int = 32) -> Explorer:
    """Levels, typical paths, and the cost and error of the gap, for a rotor of L sites."""
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
