"""Checks for the exercises of lesson 11, on U(1) gauge theory in three dimensions."""

import itertools
from functools import partial

import numpy as np

from recint_teach.exercises.spec import Exercise, Mistake, Speed

RANDOM_FLUXES = [np.random.default_rng(L).integers(-3, 4, (2, L, L)) for L in (2, 3, 4)]
POWER_STEPS = 60


def _outflow(E: np.ndarray, step: int = 1) -> np.ndarray:
    """Add the flux of each link to the site where it starts, and subtract it where it ends."""
    L = E.shape[1]
    divergence = np.zeros((L, L), dtype=int)
    for i, j in itertools.product(range(L), repeat=2):
        divergence[i, j] += E[0, i, j] + E[1, i, j]
        divergence[(i + step) % L, j] -= E[0, i, j]
        divergence[i, (j + step) % L] -= E[1, i, j]
    return divergence


def _outflow_without_periodicity(E: np.ndarray) -> np.ndarray:
    return np.asarray(np.diff(E[0], axis=0, prepend=0) + np.diff(E[1], axis=1, prepend=0))


def _fourier_coefficients(beta: float, n: int) -> np.ndarray:
    factor = np.exp(beta * np.cos(2 * np.pi * np.arange(n) / n))
    return np.fft.fft(factor).real


def _plaquette_at_infinite_time(
    L: int,
    beta: float,
    n: int,
    *,
    steps: int = POWER_STEPS,
    with_b_links: bool = True,
    with_last_plaquette: bool = True,
    power_of_K: int = 1,
    observed: int = 0,
) -> float:
    """Apply the power method to V^(1/2) K V^(1/2), whose eigenvector is a function of the angles.

    The keyword arguments reproduce the usual mistakes.
    """
    indices = np.indices((n,) * (L * L - 1), sparse=True)
    cosines = [np.cos(2 * np.pi * index / n) for index in indices]
    if with_last_plaquette:
        cosines.append(np.cos(2 * np.pi * sum(indices) / n))
    root_V = np.exp(beta * sum(cosines) / 2)

    coefficients = _fourier_coefficients(beta, n) ** power_of_K
    m = [*indices, np.array(0)]  # The loop numbers, row by row. The last is fixed at zero.
    K = np.ones_like(root_V)
    for i, j in itertools.product(range(L), repeat=2):
        here = m[i * L + j]
        to_the_right = m[i * L + (j + 1) % L]
        below = m[(i + 1) % L * L + j]
        K = K * coefficients[(here - to_the_right) % n]
        if with_b_links:
            K = K * coefficients[(here - below) % n]

    vector = root_V
    for _ in range(steps):
        vector = root_V * np.fft.ifftn(K * np.fft.fftn(root_V * vector)).real
        vector /= vector.max()
    return float(np.sum(vector**2 * cosines[observed]) / np.sum(vector**2))


def _without_last_plaquette_beside_the_observed_one(L: int, beta: float, n: int) -> float:
    return _plaquette_at_infinite_time(L, beta, n, with_last_plaquette=False, observed=L - 1)


def _plaquette_by_matrix(L: int, beta: float, n: int) -> float:
    """Apply the power method to the whole matrix, which fits in memory only for L = 2."""
    if L > 2:
        return _plaquette_at_infinite_time(L, beta, n)
    states = np.indices((n, n, n)).reshape(3, -1)
    x, y, z = states
    cosines = np.cos(2 * np.pi * np.array([x, y, z, x + y + z]) / n)
    root_V = np.exp(beta * cosines.sum(axis=0) / 2)

    # Two links lie between each pair of neighbouring plaquettes, hence the square.
    link_factors = _fourier_coefficients(beta, n)[[x, y, z - x, z - y]] ** 2
    K_of_flux = np.prod(link_factors, axis=0).reshape(n, n, n)
    K_of_angles = np.fft.fftn(K_of_flux).real
    differences = tuple(states[:, :, None] - states[:, None, :])
    A = root_V[:, None] * K_of_angles[differences] * root_V

    vector = root_V
    for _ in range(POWER_STEPS):
        vector = A @ vector / vector.max()
    return float(vector**2 @ cosines[0] / (vector @ vector))


OUTFLOW = Exercise(
    cases=[{"E": E} for E in RANDOM_FLUXES],
    expected=_outflow,
    mistakes=[
        Mistake(
            "This is the net flux into each site. Return the net flux out of it.",
            lambda E: -_outflow(E),
        ),
        Mistake(
            "The roll goes the wrong way: the links that arrive come from i - 1 and j - 1.",
            partial(_outflow, step=-1),
        ),
        Mistake(
            "The axes are swapped: an a-link, E[0], leads from row i to row i + 1.",
            lambda E: _outflow(E[::-1]),
        ),
        Mistake(
            "Keep the sign: a site at which more flux arrives than leaves has a negative outflow.",
            lambda E: np.abs(_outflow(E)),
        ),
        Mistake(
            "This is the flux on the two links that leave. Subtract that on the two that arrive.",
            lambda E: E[0] + E[1],
        ),
        Mistake(
            "The slice is periodic, so flux from the last row or column arrives in the first.",
            _outflow_without_periodicity,
        ),
    ],
)

MISSING_PLAQUETTE = "One plaquette is missing from V. Its angle is minus the sum of all the others."

WIDER_SLICE = Exercise(
    cases=[
        {"L": 2, "beta": 0.5, "n": 4},
        {"L": 2, "beta": 1, "n": 7},
        {"L": 3, "beta": 0.3, "n": 2},
        {"L": 3, "beta": 0.6, "n": 3},
    ],
    expected=_plaquette_at_infinite_time,
    rtol=1e-8,
    mistakes=[
        Mistake(
            "This is the value for a single slice. Include K, and apply the power method.",
            partial(_plaquette_at_infinite_time, steps=0),
        ),
        Mistake(
            "K has a factor for each of the 2 L^2 links: both the a-links and the b-links.",
            partial(_plaquette_at_infinite_time, with_b_links=False),
        ),
        Mistake(
            "K is applied twice. The matrix A has the square root of K on each side of V.",
            partial(_plaquette_at_infinite_time, power_of_K=2),
        ),
        # The observed plaquette may touch the missing one at a corner, or along a link.
        Mistake(MISSING_PLAQUETTE, partial(_plaquette_at_infinite_time, with_last_plaquette=False)),
        Mistake(MISSING_PLAQUETTE, _without_last_plaquette_beside_the_observed_one),
    ],
    speed=Speed(
        "Do not build A. Apply K as a multiplication, and V with two FFTs.",
        slow=_plaquette_by_matrix,
        cases=[{"L": 2, "beta": 1, "n": 12}],
        steps=2_000_000,
        megabytes=12,
    ),
)

EXERCISES = {"11.1": OUTFLOW, "11.3": WIDER_SLICE}
