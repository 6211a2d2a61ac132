"""Checks for the exercises of lesson 12, on applying the method to new models."""

import itertools
from functools import cache
from typing import Any

import numpy as np

from recint_teach import integrate, rules
from recint_teach.exercises.comparison import agree, describe_mismatch
from recint_teach.exercises.spec import Case, Exercise, Function, Mistake, Speed, named

HARMONIC = named("x -> x**2 / 2", lambda x: x**2 / 2)
SHALLOW = named("x -> x**2 / 8", lambda x: x**2 / 8)
QUARTIC = named("x -> x**4", lambda x: x**4)
DOUBLE_WELL = named("x -> (x**2 - 2)**2", lambda x: (x**2 - 2) ** 2)
TILTED = named("x -> x**4 + x", lambda x: x**4 + x)

TOLERANCE = 1e-6  # the relative error that exercises 12.4 and 12.5 allow
HALF_TO_EACH_FACTOR = "Each site belongs to two factors, so give half of its term to each."


def _filled_fraction(L: int, beta: float, D: float) -> float:
    """Return <s^2> from the eigenvectors of the 3 x 3 transfer matrix."""
    s = np.array([-1, 0, 1])
    A = np.exp(beta * np.outer(s, s) - D * np.add.outer(s**2, s**2) / 2)
    eigenvalues, eigenvectors = np.linalg.eigh(A)
    in_each_eigenvector = s**2 @ eigenvectors**2
    return float(np.average(in_each_eigenvector, weights=(eigenvalues / eigenvalues[-1]) ** L))


def _filled_fraction_by_naive_sum(L: int, beta: float, D: float) -> float:
    Z = 0.0
    numerator = 0.0
    for s in itertools.product((-1, 0, 1), repeat=L):
        weight = np.exp(sum(beta * s[i - 1] * s[i] - D * s[i] ** 2 for i in range(L)))
        Z += weight
        numerator += s[0] ** 2 * weight
    return numerator / Z


def _particle_matrix(V: Function, h: float, t: np.ndarray) -> np.ndarray:
    """Return the values of the particle's factor at all pairs of the points t."""
    action = np.subtract.outer(t, t) ** 2 / (2 * h) + h * np.add.outer(V(t), V(t)) / 2
    return np.asarray(np.exp(-action) / np.sqrt(2 * np.pi * h))


def _gap(V: Function, h: float, t: np.ndarray, w: np.ndarray) -> float:
    """Use M W, which has the same eigenvalues as the symmetric matrix of the worked solution."""
    eigenvalues = np.sort(np.linalg.eigvals(_particle_matrix(V, h, t) * w).real)
    return float(np.log(eigenvalues[-1] / eigenvalues[-2]) / h)


def _gap_from_lower_triangle(V: Function, h: float, t: np.ndarray, w: np.ndarray) -> float:
    eigenvalues = np.linalg.eigvalsh(_particle_matrix(V, h, t) * w)
    return float(np.log(eigenvalues[-1] / eigenvalues[-2]) / h)


def _box(R: float, n: int) -> Case:
    rule = rules.gauss_legendre(n, -R, R)
    return {"t": rule.points.copy(), "w": rule.weights.copy()}


@cache
def _log_heisenberg(L: int, beta: float, B: float, uniform_in_angle: bool = False) -> float:
    """Return log Z. With `uniform_in_angle`, the polar angle is wrongly taken to be uniform."""
    gauss = rules.gauss_legendre(12, -1, 1)
    heights = np.sin(np.pi * gauss.points / 2) if uniform_in_angle else gauss.points
    angles = 2 * np.pi * np.arange(20) / 20
    c = np.repeat(heights, len(angles))
    phi = np.tile(angles, len(heights))
    radius = np.sqrt(1 - c**2)
    points = np.column_stack([radius * np.cos(phi), radius * np.sin(phi), c])
    weights = np.repeat(gauss.weights, len(angles))

    def f(u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return np.exp(beta * np.sum(u * v, axis=-1) + B * (u[..., 2] + v[..., 2]) / 2)

    return integrate(f, L, rules.Rule(points, weights / weights.sum())).log


def _judge_log_heisenberg(got: Any, L: int, beta: float, B: float) -> str | None:
    """Recognise a rule with too few points, whichever rule it is, by its small error."""
    expected = _log_heisenberg(L, beta, B)
    if agree(got, expected, TOLERANCE, 0):
        return None
    if mismatch := describe_mismatch(got, expected):
        return mismatch
    if agree(got, expected, 0.03, 0):
        return (
            f"This is close to the right value, {expected:.8g}, so your rule may have too few "
            "points. Add points in both directions until seven digits stop changing."
        )
    return f"The right value is {expected:.8g}."


def _energy_from_hamiltonian(V: Function) -> float:
    """Diagonalise H on a periodic grid, where the kinetic energy is a circulant matrix."""
    n = 128
    spacing = 1 / 8
    index = np.arange(n)
    wavenumbers = 2 * np.pi * np.fft.fftfreq(n, spacing)
    first_row = np.fft.ifft(wavenumbers**2 / 2).real
    kinetic = first_row[np.subtract.outer(index, index)]
    potential = np.diag(V(spacing * (index - n / 2)))
    return float(np.linalg.eigvalsh(kinetic + potential)[0])


def _energy_from_ring(V: Function, h: float, R: float) -> float:
    """Return the estimate of an infinite ring, with enough points for h = 0.01 and R = 3."""
    rule = rules.gauss_legendre(160, -R, R)
    A = _particle_matrix(V, h, rule.points) * np.sqrt(np.outer(rule.weights, rule.weights))
    return float(-np.log(np.linalg.eigvalsh(A)[-1]) / h)


def _energy_in_small_box(V: Function) -> float:
    return (4 * _energy_from_ring(V, 0.01, 3) - _energy_from_ring(V, 0.02, 3)) / 3


def _judge_energy(got: Any, V: Function) -> str | None:
    """Use the sign of the error to suggest which approximation causes it."""
    expected = _energy_from_hamiltonian(V)
    if agree(got, expected, TOLERANCE, 0):
        return None
    if mismatch := describe_mismatch(got, expected):
        return mismatch
    if not np.isfinite(got):
        return "Z itself is too small for a floating-point number. Use the result's .log."
    if np.real(got) > expected:
        return (
            f"This is above the right value, {expected:.8g}. A narrow box raises the energy, "
            "so try a larger R. Check also that the factor and the extrapolation are right."
        )
    return (
        f"This is below the right value, {expected:.8g}. A large time step, too few points and "
        "a short duration can each lower the energy. Vary h, n and L in turn, and extrapolate."
    )


FILLED_FRACTION = Exercise(
    cases=[
        {"L": 3, "beta": 1, "D": 0.5},
        {"L": 4, "beta": 0.5, "D": -1},
        {"L": 6, "beta": 2, "D": 2},
    ],
    expected=_filled_fraction,
    uses_package=True,
    mistakes=[
        Mistake(
            f"D is counted twice. {HALF_TO_EACH_FACTOR}",
            lambda L, beta, D: _filled_fraction(L, beta, 2 * D),
        ),
        Mistake(
            "The sign of D is wrong: a positive D favours empty sites.",
            lambda L, beta, D: _filled_fraction(L, beta, -D),
        ),
        Mistake(
            "The sign of beta is wrong: a positive beta favours equal neighbours.",
            lambda L, beta, D: _filled_fraction(L, -beta, D),
        ),
        Mistake("This is <s>, which is zero by symmetry. The observable is s^2.", lambda *_: 0),
        Mistake(
            "This is the thermodynamic limit. On a ring of L sites, every eigenvalue contributes.",
            lambda L, beta, D: _filled_fraction(10**6, beta, D),
        ),
    ],
    speed=Speed(
        "This seems to visit all 3^L configurations. Pass a three-point rule to expectation.",
        slow=_filled_fraction_by_naive_sum,
        cases=[{"L": L, "beta": 1, "D": 0.5} for L in range(6, 25, 2)],
    ),
)

ENERGY_GAP = Exercise(
    cases=[
        {"V": HARMONIC, "h": 0.5, **_box(4, 16)},
        {"V": TILTED, "h": 0.2, **_box(2.5, 24)},
        {"V": DOUBLE_WELL, "h": 0.1, **_box(3, 48)},
    ],
    expected=_gap,
    rtol=1e-7,
    mistakes=[
        Mistake(
            "Divide by h, because an eigenvalue is exp(-h E).",
            lambda V, h, t, w: h * _gap(V, h, t, w),
        ),
        Mistake(
            "The sign is wrong: the largest eigenvalue belongs to the lowest energy.",
            lambda V, h, t, w: -_gap(V, h, t, w),
        ),
        Mistake(
            "The quadrature weights are missing. They are unequal, so they do not cancel.",
            lambda V, h, t, w: _gap(V, h, t, np.ones_like(w)),
        ),
        Mistake(
            "M W is not symmetric, and eigvalsh reads only half of it. "
            "Put the square root of W on each side of M.",
            _gap_from_lower_triangle,
        ),
        Mistake(
            f"V is counted twice. {HALF_TO_EACH_FACTOR}",
            lambda V, h, t, w: _gap(lambda x: 2 * V(x), h, t, w),
        ),
    ],
)

LOG_HEISENBERG = Exercise(
    cases=[
        {"L": 3, "beta": 1, "B": 0},
        {"L": 4, "beta": 0.5, "B": 1},
        {"L": 1000, "beta": 2, "B": 0.5},
    ],
    judge=_judge_log_heisenberg,
    rtol=TOLERANCE,
    uses_package=True,
    mistakes=[
        Mistake(
            "The quadrature weights add up to 4 pi. For an average they must add up to 1.",
            lambda L, beta, B: _log_heisenberg(L, beta, B) + L * np.log(4 * np.pi),
        ),
        Mistake(
            "The quadrature weights add up to 2. For an average they must add up to 1.",
            lambda L, beta, B: _log_heisenberg(L, beta, B) + L * np.log(2),
        ),
        Mistake(
            f"B is counted twice. {HALF_TO_EACH_FACTOR}",
            lambda L, beta, B: _log_heisenberg(L, beta, 2 * B),
        ),
        Mistake(
            "The poles count too much. Area is uniform in the height, not in the polar angle.",
            lambda L, beta, B: _log_heisenberg(L, beta, B, uniform_in_angle=True),
        ),
    ],
)

GROUND_STATE_ENERGY = Exercise(
    cases=[{"V": QUARTIC}, {"V": DOUBLE_WELL}, {"V": SHALLOW}],
    judge=_judge_energy,
    rtol=TOLERANCE,
    uses_package=True,
    mistakes=[
        Mistake(
            "The lesson's box, R = 3, is too narrow for the ground state of the shallow potential.",
            _energy_in_small_box,
        ),
        Mistake(
            "The sign is wrong: Z is close to exp(-T E0).",
            lambda V: -_energy_from_hamiltonian(V),
        ),
        Mistake(
            "This is the energy of the lesson's oscillator. The function energy always uses that "
            "potential, so pass your own V to particle_factor.",
            lambda V: _energy_from_hamiltonian(lambda x: x**2 / 2 + x**4),
        ),
    ],
)

EXERCISES = {
    "12.2": FILLED_FRACTION,
    "12.3": ENERGY_GAP,
    "12.4": LOG_HEISENBERG,
    "12.5": GROUND_STATE_ENERGY,
}
