"""The explorer of lesson 13: the rotor's energy gap and typical paths, in units where I = 1."""

from functools import partial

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

CONTINUUM_GAP = 0.5
PATH_STYLES = ["first", "third", "fourth"]
PATH_POINTS = 128  # enough to resolve the factor at the largest coupling of the slider
PLOTTED_N = [4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64]


def gap_by_fft(beta: float, n: int) -> float:
    """Return E_1 - E_0 from the two largest eigenvalues of the transfer matrix."""
    eigenvalues = spectrum(Difference(cosine.weight(beta)), rules.rectangle(n))
    return float(beta * np.log(eigenvalues[0] / eigenvalues[1]))


gap = cached(gap_by_fft)


def exact_gap(beta: float) -> float:
    """Return the gap of the lattice model, without any quadrature error."""
    return float(beta * np.log(ive(0, beta) / ive(1, beta)))


def cost(n: int) -> float:
    return operations("A6", 1, n)


def error_from_lattice(beta: float, n: int) -> float:
    return relative_error(gap(beta, n), exact_gap(beta))


def error_from_continuum(beta: float, n: int) -> float:
    return relative_error(gap(beta, n), CONTINUUM_GAP)


@cached
def paths(L: int, beta: float) -> np.ndarray:
    """Return one closed path in each row, as the number of turns made since site 0."""
    factor = Difference(cosine.weight(beta))
    angles = sample(factor, L, rules.rectangle(PATH_POINTS), size=len(PATH_STYLES), seed=13)
    closed = np.hstack([angles, angles[:, :1]])
    return np.unwrap(closed, period=1) - angles[:, :1]


def one_path(index: int, L: int, beta: float) -> tuple[np.ndarray, np.ndarray]:
    return np.arange(L + 1) / L, paths(L, beta)[index]


def temperature_note(L: int, beta: float) -> str:
    return f"T = {L / beta:.3g}, Θ = {beta / L:.3g}"


def readout(beta: float, n: int) -> Readout:
    remark = (
        f"The correlation length is {beta / exact_gap(beta):.3g} steps. "
        f"The paths are sampled with {PATH_POINTS} points per site."
    )
    return Readout("E₁ − E₀", gap(beta, n), exact_gap(beta), cost(n), remark)


POINTS = Axis("points per site n", 0, 66, ticks=[0, 16, 32, 48, 64])
ERROR = Sweep("fft", "gap by FFT", error_from_lattice, at=PLOTTED_N)
DEFINITION = Definition(
    title="levels and paths",
    description=(
        "The first panel shows the operation count of the spectrum against the number of points n. "
        "The second shows the relative error of the energy gap, which falls to rounding error "
        "when compared with the exact lattice value, but levels off when compared with the "
        "continuum value. The third shows three typical paths."
    ),
    sliders=[
        logarithmic("L", "sites L", 4, 400, integer=True),
        logarithmic("beta", "coupling β", 0.5, 50),
        linear("n", "points n", 4, 64),
    ],
    panels=[
        cost_panel(POINTS, Sweep("fft", "gap by FFT", cost, at=PLOTTED_N, run=gap_by_fft), top=1e7),
        error_panel(
            POINTS,
            ERROR,
            Sweep("second", "compared with the continuum", error_from_continuum, at=PLOTTED_N),
        ),
        Panel(
            "Typical paths",
            Axis("site i / L", 0, 1, ticks=[0, 0.5, 1]),
            Axis("turns since site 0", -2.4, 2.4, ticks=[-2, -1, 0, 1, 2], clip=True),
            [
                Curve(style, f"path {index + 1}", partial(one_path, index))
                for index, style in enumerate(PATH_STYLES)
            ],
            note=temperature_note,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [10, 400], "beta": [20], "n": [8, 64]},
)


def levels_and_paths(L: int = 100, beta: float = 5.0, n: int = 32) -> Explorer:
    """Explore the gap between the rotor's lowest energy levels, and its typical paths (lesson 13).

    Parameters
    ----------
    L : int
        The initial number of sites. The temperature is beta / L.
    beta : float
        The initial coupling, which is the inverse of the time step.
    n : int
        The initial number of quadrature points for each site.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, beta=beta, n=n)
