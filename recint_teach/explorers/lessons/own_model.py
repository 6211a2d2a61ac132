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

# Larger actions are cut off here, because arithmetic on numbers close to underflow is slow.
LARGEST_ACTION = 200

gauss_legendre = cached(rules.gauss_legendre)


def potential(x: np.ndarray) -> np.ndarray:
    square = x * x
    return square / 2 + square * square


def factor(u: np.ndarray, v: np.ndarray, h: float) -> np.ndarray:
    """Return the factor of the Trotter splitting, for the time step h."""
    action = (v - u) ** 2 / (2 * h) + h * (potential(u) + potential(v)) / 2
    return np.exp(-np.minimum(action, LARGEST_ACTION)) / np.sqrt(2 * np.pi * h)


def energy_by_method(L: int, h: float, R: float, n: int, method: str) -> float:
    """Return the estimate -log(Z) / T of the ground-state energy."""
    result = integrate(partial(factor, h=h), L, gauss_legendre(n, -R, R), method=method)
    return -result.log / (L * h)


energy = cached(partial(energy_by_method, method="eig"))


@cached
def ground_state() -> tuple[float, np.ndarray, np.ndarray]:
    """Return E_0, a grid and the probability density on it, from the Hamiltonian matrix."""
    N = 160
    length = 10
    k = np.arange(1, N)
    x = length * k / N - length / 2
    sines = np.sqrt(2 / N) * np.sin(np.pi * np.outer(k, k) / N)
    kinetic = sines @ np.diag((np.pi * k / length) ** 2 / 2) @ sines
    energies, states = np.linalg.eigh(kinetic + np.diag(potential(x)))
    return float(energies[0]), x, states[:, 0] ** 2 * N / length


def exact_energy() -> float:
    return float(ground_state()[0])


def exact_density() -> tuple[np.ndarray, np.ndarray]:
    _, x, values = ground_state()
    return x, values


def error(L: int, h: float, R: float, n: int) -> float:
    return relative_error(energy(L, h, R, n), exact_energy())


def density(L: int, h: float, R: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the quadrature points, and the probability density of one site at these points.

    The probabilities are proportional to the diagonal of A^L. One diagonalisation gives all n of
    them, whereas `expectation` would compute a matrix power for each.
    """
    rule = gauss_legendre(n, -R, R)
    t, w = rule.points, rule.weights
    A = factor(t[:, None], t[None, :], h) * np.sqrt(np.outer(w, w))
    eigenvalues, eigenvectors = np.linalg.eigh(A)
    diagonal = eigenvectors**2 @ (eigenvalues / eigenvalues[-1]) ** L
    probabilities = diagonal / diagonal.sum()
    return t, probabilities / w


def spacing_note(h: float, R: float, n: int) -> str:
    widest = np.diff(gauss_legendre(n, -R, R).points).max()
    return f"widest spacing: {widest / np.sqrt(h):.2f} √h"


def duration_note(L: int, h: float) -> str:
    return f"duration T = Lh = {L * h:.3g}"


def cost_curve(method: str, label: str, scenario: str) -> Sweep:
    """Return the operation count of one method as a function of L."""
    return Sweep(
        method,
        f"{label} ({scenario})",
        partial(operations, scenario),
        along="L",
        run=partial(energy_by_method, method=method),
    )


def readout(L: int, h: float, R: float, n: int) -> Readout:
    remark = "The energy is −(log Z) / T, computed from the eigenvalues (A3)."
    cost = operations("A3", L, n)
    return Readout("E₀", energy(L, h, R, n), exact_energy(), cost, remark, "Hamiltonian")


ERROR = Sweep("eig", "eigenvalues (A3)", error)
DEFINITION = Definition(
    title="the anharmonic oscillator",
    description=(
        "The first panel shows the operation count against the number of sites. The second shows "
        "the relative error of the ground-state energy against n, which falls to a level that "
        "depends on the time step, the box and the duration. The third compares the probability "
        "density at the quadrature points with that of the Hamiltonian's ground state."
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
            cost_curve("chain", "matrix product", "A1"),
            cost_curve("power", "matrix power", "A2"),
            cost_curve("eig", "eigenvalues", "A3"),
            note=duration_note,
        ),
        Panel(
            "Relative error",
            Axis("points per site n", 0, 100),
            Axis("relative error", 5e-7, 1e3, log=True, floor=1e-6, clip=True),
            [ERROR],
        ),
        Panel(
            "Probability density",
            Axis("position x", -5, 5),
            Axis("density", -0.03, 1.5, clip=True),
            [
                Curve("exact", "Hamiltonian", exact_density),
                Curve("first", "path integral", density, "points"),
            ],
            note=spacing_note,
        ),
    ],
    readout=readout,
    accuracy=ERROR,
    suggested={"L": [100], "h": [0.01], "R": [1], "n": [32, 96]},
)


def own_model(L: int = 1000, h: float = 0.1, R: float = 3.0, n: int = 32) -> Explorer:
    """Explore the four errors in the anharmonic oscillator's ground-state energy (lesson 12).

    Parameters
    ----------
    L : int
        The initial number of sites.
    h : float
        The initial time step.
    R : float
        The initial half-width of the box [-R, R].
    n : int
        The initial number of Gauss-Legendre points for each site.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, h=h, R=R, n=n)
