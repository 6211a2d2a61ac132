"""Checks for the exercises of lesson 13, on correlations, energy levels and temperature."""

from functools import partial

import numpy as np

from recint_teach.exercises.lessons.fourier import link_coefficients
from recint_teach.exercises.spec import Case, Exercise, Function, Mistake, Speed, named, uneven_rule

LINEAR = named("x -> 1 - 3 * x", lambda x: 1 - 3 * x)
SQUARE = named("x -> x**2", lambda x: x**2)
# Neither factor is symmetric. Unscaled powers of the first overflow, and of the second underflow.
LARGE_FACTOR = named(
    "(u, v) -> 3 exp(2 sin(7 v - 6 u))", lambda u, v: 3 * np.exp(2 * np.sin(7 * v - 6 * u))
)
SMALL_FACTOR = named("(u, v) -> (1 + u * v**2) / 9", lambda u, v: (1 + u * v**2) / 9)

FREQUENCIES = np.arange(-40, 41)
GRID_ANGLES = 2 * np.pi * np.arange(64) / 64  # the grid that exercise 13.3 prescribes


def _three_values(xi: float, L: int, t: int, constant: float) -> Case:
    distances = np.array([t - 1, t, t + 1])
    values = constant * (np.exp(-distances / xi) + np.exp(-(L - distances) / xi))
    return dict(zip(("before", "here", "after"), values.tolist(), strict=True))


def _correlation_length(before: float, here: float, after: float) -> float:
    """Solve the recurrence that both exponentials obey, whose larger root is exp(1 / xi)."""
    roots = np.roots([here, -(before + after), here])
    return float(1 / np.log(roots.real.max()))


def _three_levels(eigenvalues: np.ndarray, beta: float) -> np.ndarray:
    """Return the three lowest excitation energies, from eigenvalues in any order."""
    decreasing = np.sort(eigenvalues)[::-1]
    return np.asarray(beta * np.log(decreasing[0] / decreasing[1:4]))


def _pendulum_levels(beta: float, g: float) -> np.ndarray:
    """Work in the basis of Fourier modes, whereas the worked solution uses a grid."""
    # Rounding error can make the smallest coefficients negative.
    root = np.sqrt(np.abs(link_coefficients(FREQUENCIES, beta)))
    potential = link_coefficients(np.subtract.outer(FREQUENCIES, FREQUENCIES), g / beta)
    return _three_levels(np.linalg.eigvalsh(root[:, None] * potential * root), beta)


def _pendulum_levels_from_first_row(beta: float, g: float) -> np.ndarray:
    first_row = np.exp((beta + g / (2 * beta)) * np.cos(GRID_ANGLES))
    return _three_levels(np.fft.fft(first_row).real, beta)


def _pendulum_levels_from_one_triangle(beta: float, g: float, transpose: bool) -> np.ndarray:
    """Put the whole potential on one side of the matrix, and then treat it as symmetric."""
    steps = np.subtract.outer(GRID_ANGLES, GRID_ANGLES)
    M = np.exp(beta * np.cos(steps) + g / beta * np.cos(GRID_ANGLES))
    return _three_levels(np.linalg.eigvalsh(M.T if transpose else M), beta)


def _two_point_case(t: int, f: Function, L: int, n: int) -> Case:
    x, w = uneven_rule(n).values()
    return {"a": LINEAR, "b": SQUARE, "t": t, "f": f, "L": L, "x": x, "w": w}


def _two_point(
    a: Function, b: Function, t: int, f: Function, L: int, x: np.ndarray, w: np.ndarray
) -> float:
    """Sum over pairs of eigenvectors, one for each route round the ring."""
    eigenvalues, V = np.linalg.eig(f(x[:, None], x) * w)
    largest = np.argmax(np.abs(eigenvalues))
    ratios = eigenvalues / eigenvalues[largest]
    ratios[largest] = 1  # A power of a billion would magnify any rounding error in this entry.
    a_in_eigenbasis = np.linalg.solve(V, a(x)[:, None] * V)
    b_in_eigenbasis = np.linalg.solve(V, b(x)[:, None] * V)
    numerator = ratios ** (L - t) @ (a_in_eigenbasis * b_in_eigenbasis.T) @ ratios**t
    return float((numerator / np.sum(ratios**L)).real)


def _two_point_link_by_link(
    a: Function, b: Function, t: int, f: Function, L: int, x: np.ndarray, w: np.ndarray
) -> float:
    A = f(x[:, None], x) * w
    observed = np.diag(a(x))
    plain = np.eye(len(x))
    for i in range(L):
        if i == t:
            observed = observed * b(x)
        scale = plain.max()
        observed = observed @ A / scale
        plain = plain @ A / scale
    return float(np.trace(observed) / np.trace(plain))


def _two_point_as_if_symmetric(split_weights: bool, only_for_scale: bool) -> Function:
    """Return an answer that applies a routine for symmetric matrices to the transfer matrix."""

    def answer(
        a: Function, b: Function, t: int, f: Function, L: int, x: np.ndarray, w: np.ndarray
    ) -> float:
        weights = np.sqrt(np.outer(w, w)) if split_weights else w
        A = f(x[:, None], x) * weights
        eigenvalues, V = np.linalg.eigh(A)
        if not only_for_scale:
            A = V @ np.diag(eigenvalues) @ V.T
        A = A / eigenvalues[-1]
        with np.errstate(all="ignore"):
            outward = np.linalg.matrix_power(A, t)
            back = np.linalg.matrix_power(A, L - t)
            numerator = np.trace(np.diag(a(x)) @ outward @ np.diag(b(x)) @ back)
            return float(numerator / np.trace(outward @ back))

    return answer


def _lattice_levels(beta: float, h: float) -> np.ndarray:
    """Return the rotor's levels from the Fourier coefficients that exceed the rounding error."""
    ratios = link_coefficients(FREQUENCIES, beta) / link_coefficients(0, beta)
    return np.asarray(-np.log(ratios[ratios > 1e-13]) / h)


def _thermal_average(levels: np.ndarray, temperature: float) -> float:
    return float(np.average(levels, weights=np.exp(-levels / temperature)))


def _levels_at_temperature(inertia: float, temperature: float, L: int) -> np.ndarray:
    h = 1 / (L * temperature)
    return _lattice_levels(inertia / h, h)


def _mean_energy(inertia: float, temperature: float, L: int) -> float:
    return _thermal_average(_levels_at_temperature(inertia, temperature, L), temperature)


def _mean_energy_with_unscaled_levels(inertia: float, temperature: float, L: int) -> float:
    return _thermal_average(inertia * _levels_at_temperature(inertia, temperature, L), temperature)


def _mean_energy_with_beta_as_inverse_temperature(
    inertia: float, temperature: float, L: int
) -> float:
    beta = 1 / temperature
    return _thermal_average(_lattice_levels(beta, inertia / beta), temperature)


def _mean_energy_with_duration_as_temperature(inertia: float, temperature: float, L: int) -> float:
    return _thermal_average(_levels_at_temperature(inertia, 1 / temperature, L), temperature)


def _free_energy(inertia: float, temperature: float, L: int) -> float:
    levels = _levels_at_temperature(inertia, temperature, L)
    return float(-temperature * np.log(np.sum(np.exp(-levels / temperature))))


SECOND_ROUTE = (
    "A ratio of two values ignores the second route round the ring. Consider before + after."
)

CORRELATION_LENGTH = Exercise(
    cases=[
        _three_values(xi=2, L=12, t=3, constant=1),
        _three_values(xi=5, L=16, t=7, constant=0.8),
        _three_values(xi=3, L=10, t=5, constant=2.5),
        _three_values(xi=0.7, L=9, t=7, constant=0.3),
    ],
    expected=_correlation_length,
    mistakes=[
        Mistake(
            "This is the rate of decay, 1 / xi. Return its inverse.",
            lambda before, here, after: 1 / _correlation_length(before, here, after),
        ),
        Mistake(SECOND_ROUTE, lambda before, here, after: 1 / np.log(here / after)),
        Mistake(SECOND_ROUTE, lambda before, here, after: 1 / np.log(before / here)),
        Mistake(SECOND_ROUTE, lambda before, here, after: 1 / abs(np.log(here / after))),
        Mistake(SECOND_ROUTE, lambda before, here, after: 1 / abs(np.log(before / here))),
        Mistake(SECOND_ROUTE, lambda before, here, after: 2 / np.log(before / after)),
        Mistake(
            "A factor 2 is missing: exp(a) + exp(-a) is 2 cosh(a).",
            lambda before, here, after: _correlation_length(before, here / 2, after),
        ),
    ],
)

POTENTIAL_ON_ONE_SIDE = (
    "With the whole potential on one side the matrix is not symmetric, and eigvalsh reads only "
    "half of it. Put half of the potential on each side."
)

PENDULUM_LEVELS = Exercise(
    cases=[{"beta": beta, "g": g} for beta, g in ((4, 0), (2, 1), (8, 0.5), (20, 6))],
    expected=_pendulum_levels,
    rtol=1e-8,
    mistakes=[
        Mistake(
            "These are the values of h E. Divide them by the time step, h = 1 / beta.",
            lambda beta, g: _pendulum_levels(beta, g) / beta,
        ),
        Mistake(
            "The signs are reversed: a smaller eigenvalue means a higher energy.",
            lambda beta, g: -_pendulum_levels(beta, g),
        ),
        Mistake(
            "The first entry is the ground state itself. Return the three levels above it.",
            lambda beta, g: np.append(0, _pendulum_levels(beta, g)[:2]),
        ),
        Mistake(
            "Each site belongs to two links, so give half of its potential to each.",
            lambda beta, g: _pendulum_levels(beta, 2 * g),
        ),
        Mistake(
            "The potential acts for one time step, so multiply it by h = 1 / beta.",
            lambda beta, g: _pendulum_levels(beta, g * beta),
        ),
        Mistake(
            "With gravity the matrix is not circulant, so the FFT of a row does not give its "
            "eigenvalues. Build the whole matrix.",
            _pendulum_levels_from_first_row,
        ),
        Mistake(
            POTENTIAL_ON_ONE_SIDE, partial(_pendulum_levels_from_one_triangle, transpose=False)
        ),
        Mistake(POTENTIAL_ON_ONE_SIDE, partial(_pendulum_levels_from_one_triangle, transpose=True)),
    ],
)

NOT_SYMMETRIC = (
    "The matrix is not symmetric, and eigh and eigvalsh read only half of it. Use eig or eigvals."
)
WRONG_SCALE = (
    "The powers overflow or underflow, so the matrix was not divided by its largest eigenvalue. "
    "Find that eigenvalue with eigvals, because eigvalsh assumes a symmetric matrix."
)

TWO_POINT = Exercise(
    cases=[
        _two_point_case(t=1, f=LARGE_FACTOR, L=3, n=3),
        _two_point_case(t=2, f=LARGE_FACTOR, L=7, n=4),
        _two_point_case(t=0, f=SMALL_FACTOR, L=4, n=3),
        _two_point_case(t=499, f=SMALL_FACTOR, L=500, n=3),
    ],
    expected=_two_point,
    rtol=1e-6,  # A billion links can magnify the rounding error in a scale factor.
    mistakes=[
        Mistake(
            "This goes round backwards. With u as the row index, t links lead from a to b.",
            lambda a, b, t, f, L, x, w: _two_point(b, a, t, f, L, x, w),
        ),
        Mistake(
            "The quadrature weights are missing: every M is followed by W.",
            lambda a, b, t, f, L, x, w: _two_point(a, b, t, f, L, x, np.ones_like(w)),
        ),
        Mistake(
            "This is the thermodynamic limit. Only L - t links lead back from b to a.",
            lambda a, b, t, f, L, x, w: _two_point(a, b, t, f, 10**9, x, w),
        ),
        Mistake(
            "This ring has L + t links. Only L - t links lead back from b to a.",
            lambda a, b, t, f, L, x, w: _two_point(a, b, t, f, L + t, x, w),
        ),
        Mistake(
            "A correlation function can be negative. Take the real part, not the absolute value.",
            lambda a, b, t, f, L, x, w: abs(_two_point(a, b, t, f, L, x, w)),
        ),
        Mistake(NOT_SYMMETRIC, _two_point_as_if_symmetric(False, only_for_scale=False)),
        Mistake(NOT_SYMMETRIC, _two_point_as_if_symmetric(True, only_for_scale=False)),
        Mistake(WRONG_SCALE, _two_point_as_if_symmetric(False, only_for_scale=True)),
        Mistake(WRONG_SCALE, _two_point_as_if_symmetric(True, only_for_scale=True)),
    ],
    speed=Speed(
        "This takes one step for each link. Use powers of the matrix.",
        slow=_two_point_link_by_link,
        cases=[
            _two_point_case(t, LARGE_FACTOR, L, n=4)
            for L in (10**3, 10**5, 10**9)
            for t in (3, L // 2)
        ],
    ),
)

MEAN_ENERGY = Exercise(
    cases=[
        {"inertia": 1, "temperature": 0.25, "L": 8},
        {"inertia": 2, "temperature": 0.5, "L": 16},
        {"inertia": 0.5, "temperature": 3, "L": 20},
        {"inertia": 3, "temperature": 0.05, "L": 40},
    ],
    expected=_mean_energy,
    rtol=1e-7,
    uses_package=True,
    mistakes=[
        Mistake(
            "The coupling beta is not the inverse temperature. It is I / h, and the inverse "
            "temperature is the duration L h.",
            _mean_energy_with_beta_as_inverse_temperature,
        ),
        Mistake(
            "The duration L h is the inverse of the temperature, not the temperature itself.",
            _mean_energy_with_duration_as_temperature,
        ),
        Mistake(
            "These levels are those for I = 1. Divide log(lambda_0 / lambda_k) by h = I / beta.",
            _mean_energy_with_unscaled_levels,
        ),
        Mistake(
            "The moment of inertia is missing: the coupling is beta = I / h.",
            lambda inertia, temperature, L: _mean_energy(1, temperature, L),
        ),
        Mistake(
            "This uses the continuum levels k^2 / 2I. Use the levels of the ring of L sites.",
            lambda inertia, temperature, L: _thermal_average(
                FREQUENCIES**2 / (2 * inertia), temperature
            ),
        ),
        Mistake("This is the free energy F. Return the mean energy U.", _free_energy),
    ],
)

EXERCISES = {
    "13.1": CORRELATION_LENGTH,
    "13.3": PENDULUM_LEVELS,
    "13.4": TWO_POINT,
    "13.5": MEAN_ENERGY,
}
