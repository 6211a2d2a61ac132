"""The explorer of lesson 12: the anharmonic oscillator, and its four sources of error."""

from functools import partial

import numpy as np

from recint_teach import integrate, rules
from recint_teach.explorers.definition import (
    Axis,
    Curve,
    Definition,
    Panel,
    Readout,
    Sweep,
    cached,
    cost_panel,
)
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.sliders import linear, listed, logarithmic
from recint_teach.formatting import relative_error
from recint_teach.integration.costs import operations

gauss = cached(rules.gauss_legendre)


def potential(x: np.ndarray) -> np.ndarray:
    return x * x * (0.5 + x * x)


def factor(u: np.ndarray, v: np.ndarray, h: float) -> np.ndarray:
    action = (v - u) ** 2 / (2 * h) + h * (potential(u) + potential(v)) / 2
    return np.exp(-np.minimum(action, 200)) / np.sqrt(2 * np.pi * h)  # tinier numbers are slow


def run(L: int, h: float, R: float, n: int, method: str) -> float:
    return -integrate(partial(factor, h=h), L, gauss(n, -R, R), method=method).log / (L * h)


energy = cached(partial(run, method="eig"))


@cached
def ground_state() -> tuple[float, np.ndarray, np.ndarray]:
    """E_0, a grid, and the density on it, from the Hamiltonian in a basis of sine waves."""
    k = np.arange(1, 160)
    x, sines = k / 16 - 5, np.sin(np.pi * np.outer(k, k) / 160) / np.sqrt(80)
    H = sines * (np.pi * k / 10) ** 2 / 2 @ sines + np.diag(potential(x))
    energies, states = np.linalg.eigh(H)
    return float(energies[0]), x, 16 * states[:, 0] ** 2


def error(L: int, h: float, R: float, n: int) -> float:
    return relative_error(energy(L, h, R, n), ground_state()[0])


def density(L: int, h: float, R: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Where one site is found: the diagonal of A^L, over its trace and the weights.

    One diagonalisation serves all n points, where `expectation` would take a power for each.
    """
    t, w = gauss(n, -R, R).points, gauss(n, -R, R).weights
    eigenvalues, V = np.linalg.eigh(factor(t[:, None], t, h) * np.sqrt(np.outer(w, w)))
    diagonal = V**2 @ (eigenvalues / eigenvalues[-1]) ** L
    return t, diagonal / diagonal.sum() / w


def spacing(h: float, R: float, n: int) -> str:
    return f"widest gap: {np.diff(gauss(n, -R, R).points).max() / np.sqrt(h):.2f} √h"


def duration(L: int, h: float) -> str:
    return f"time T = Lh = {L * h:.3g}"


def cost(style: str, label: str, scenario: str) -> Sweep:
    count = partial(operations, scenario)
    return Sweep(style, f"{label} ({scenario})", count, "L", run=partial(run, method=style))


def readout(L: int, h: float, R: float, n: int) -> Readout:
    found, count = energy(L, h, R, n), operations("A3", L, n)
    remark = "The energy is −log Z / T, by eigenvalues (A3)."
    return Readout("E₀", found, ground_state()[0], count, remark, "Hamiltonian")


ERROR = Sweep("eig", "eigenvalues (A3)", error)
DEFINITION = Definition(
    title="the anharmonic oscillator",
    description=(
        "Cost against the number of sites. The error of the ground-state energy against n, which "
        "falls to a floor set by the step, the box and the length. The density of the particle "
        "at the rule's points, beside that from the Hamiltonian."
    ),
    sliders=[
        logarithmic("L", "sites L", 2, 1e9, integer=True),
        logarithmic("h", "time step h", 0.01, 1),
        linear("R", "box R", 0.5, 4, 0.25),
        listed("n", "points n", [4, 8, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96]),
    ],
    panels=[
        cost_panel(
            Axis("sites L", 1, 2e9, log=True, ticks=[1, 1e3, 1e6, 1e9]),
            cost("chain", "chain", "A1"),
            cost("power", "power", "A2"),
            cost("eig", "eigenvalues", "A3"),
            note=duration,
        ),
        Panel(
            "Relative error",
            Axis("points per site n", 0, 100),
            Axis("relative error", 5e-7, 1e3, log=True, floor=1e-6, clip=True),
            [ERROR],
        ),
        Panel(
            "Where the particle is",
            Axis("position x", -5, 5),
            Axis("density", -0.03, 1.5, clip=True),
            [
                Curve("exact", "Hamiltonian", lambda: ground_state()[1:]),
                Curve("first", "the rule's points", density, "points"),
            ],
            note=spacing,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [100], "h": [0.01], "R": [1], "n": [32, 96]},
)


def own_model(L: int = 1000, h: float = 0.1, R: float = 3.0, n: int = 32) -> Explorer:
    """The oscillator's energy from L steps of length h, with n points on [-R, R]."""
    return Explorer(DEFINITION, L=L, h=h, R=R, n=n)
