"""Checks for the exercises of lesson 09, on Monte Carlo methods and their limits."""

import statistics
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from recint_teach.exercises.lessons.fourier import link_coefficients
from recint_teach.exercises.spec import Exercise, Mistake

FREQUENCIES = np.arange(-30, 31)
LARGEST_CHARGE = 60  # In every case, the sectors beyond this charge have a negligible probability.

SMOOTH_PATH = np.array([0.11, 0.13, 0.08, 0.17, 0.21, 0.14, 0.06, 0.09])
WINDING_PATH = np.array([0.03, 0.21, 0.37, 0.52, 0.71, 0.84])


def _block_means(series: np.ndarray, size: int) -> list[float]:
    starts = range(0, len(series) - size + 1, size)
    return [statistics.fmean(series[start : start + size]) for start in starts]


def _standard_error(values: Sequence[float]) -> float:
    return float(statistics.stdev(values) / np.sqrt(len(values)))


def _blocked_error(series: np.ndarray, size: int) -> float:
    return _standard_error(_block_means(series, size))


def _error_with_biased_variance(series: np.ndarray, size: int) -> float:
    means = _block_means(series, size)
    return float(statistics.pstdev(means) / np.sqrt(len(means)))


def _deviation_of_blocks(series: np.ndarray, size: int) -> float:
    return statistics.stdev(_block_means(series, size))


def _error_of_interleaved_blocks(series: np.ndarray, size: int) -> float:
    blocks = len(series) // size
    columns = series[: blocks * size].reshape(size, blocks)
    return _standard_error(columns.mean(axis=0))


@lru_cache(maxsize=8)
def _transform_of_total_step(L: int, beta: float) -> tuple[np.ndarray, np.ndarray]:
    """Return real frequencies, and the Fourier transform of the density of a sum of L steps."""
    frequencies = np.arange(-20 * L, 20 * L + 1) / (2 * L)
    # Restricting a Fourier mode to one period turns its transform into a sinc function.
    sincs = np.sinc(frequencies[:, None] - FREQUENCIES)
    transform_of_one_step = sincs @ link_coefficients(FREQUENCIES, beta)
    return frequencies, transform_of_one_step**L


def _sector_partition_function(L: int, beta: float, Q: int) -> float:
    """Return the total Boltzmann weight of a sector, which is the density of the sum at Q."""
    frequencies, transform = _transform_of_total_step(L, beta)
    return float(transform @ np.cos(2 * np.pi * Q * frequencies) / (2 * L))


def _sector_probability(L: int, beta: float, Q: int) -> float:
    Z = np.sum(link_coefficients(FREQUENCIES, beta) ** L)
    return _sector_partition_function(L, beta, Q) / float(Z)


def _probability_of_both_signs(L: int, beta: float, Q: int) -> float:
    return sum(_sector_probability(L, beta, charge) for charge in {Q, -Q})


def _aliased_probability(points: int, L: int, beta: float, Q: int) -> float:
    """Return the result of a rectangle rule in theta that starts at -pi, with all its aliases."""
    largest = min(L // 2, LARGEST_CHARGE)
    total = 0.0
    for charge in range(-largest, largest + 1):
        if (charge - Q) % points == 0:
            total += (-1) ** (charge - Q) * _sector_probability(L, beta, charge)
    return total


def _probability_with_both_ends(points: int, L: int, beta: float, Q: int) -> float:
    """Return the mean over equally spaced values of theta that include both -pi and pi."""
    without_last_point = _aliased_probability(points - 1, L, beta, Q)
    last_point = _aliased_probability(1, L, beta, Q)
    return ((points - 1) * without_last_point + last_point) / points


def _action(x: np.ndarray, beta: float, periodic: bool) -> float:
    steps = np.diff(x, append=x[0]) if periodic else np.diff(x)
    return -beta * float(np.cos(2 * np.pi * steps).sum())


def _add_turns(x: np.ndarray, turns: float) -> np.ndarray:
    return x + turns * np.arange(len(x)) / len(x)


def _unreduced_winding_step(
    x: np.ndarray, beta: float, sign: float, u: float, periodic: bool = True
) -> np.ndarray:
    """Return the path after the Metropolis step, with angles that may lie outside [0, 1)."""
    proposal = _add_turns(x, sign)
    decrease = _action(x, beta, periodic) - _action(proposal, beta, periodic)
    return proposal if np.log(u) < decrease else x


def _winding_step(
    x: np.ndarray, beta: float, sign: float, u: float, periodic: bool = True
) -> np.ndarray:
    return _unreduced_winding_step(x, beta, sign, u, periodic) % 1


def _particle_number(L: int, beta: float, mu: float) -> float:
    """Differentiate one factor with respect to mu, and take the trace of the transfer matrices."""
    angles = 2 * np.pi * np.arange(48) / 48
    shifted_steps = angles - angles[:, None] - 1j * mu
    A = np.exp(beta * np.cos(shifted_steps))
    A /= np.linalg.norm(A, 2)
    derivative = 1j * beta * np.sin(shifted_steps) * A
    power = np.linalg.matrix_power(A, L - 1)
    return float((np.trace(derivative @ power) / np.trace(A @ power)).real)


def _terms_at_chemical_potential(L: int, beta: float, mu: float) -> np.ndarray:
    """Return the terms of Z, divided by the largest, in the order of an FFT of 64 points."""
    angles = 2 * np.pi * np.arange(64) / 64
    coefficients = np.fft.fft(np.exp(beta * np.cos(angles - 1j * mu))).real
    return np.asarray((coefficients / coefficients.max()) ** L)


def _number_without_antiparticles(L: int, beta: float, mu: float) -> float:
    terms = _terms_at_chemical_potential(L, beta, mu)
    return float(np.average(np.arange(32), weights=terms[:32]))


def _mean_fft_index(L: int, beta: float, mu: float) -> float:
    terms = _terms_at_chemical_potential(L, beta, mu)
    return float(np.average(np.arange(64), weights=terms))


def _dominant_frequency(L: int, beta: float, mu: float) -> float:
    terms = _terms_at_chemical_potential(L, beta, mu)
    return float(np.fft.fftfreq(64, 1 / 64)[np.argmax(terms)])


BLOCKED_ERROR = Exercise(
    cases=[
        {"series": np.array([1.0, 3.0, 2.0, 6.0, 7.0, 7.0]), "size": 2},
        {"series": np.array([4.0, 1.0, 0.0, 2.0, 9.0]), "size": 1},
        {"series": np.array([1.0, 2.0, 4.0, 4.0, 6.0, 5.0, 9.0, 8.0]), "size": 3},
        {"series": np.sin(np.arange(1005) / 7), "size": 50},
    ],
    expected=_blocked_error,
    mistakes=[
        Mistake(
            "The sample variance of B block means has B - 1 in the denominator. Pass ddof=1.",
            _error_with_biased_variance,
        ),
        Mistake(
            "This is the standard deviation of one block mean. Divide it by the square root of "
            "the number of blocks.",
            _deviation_of_blocks,
        ),
        Mistake(
            "The independent measurements are the blocks. Divide by the square root of their "
            "number, and not by that of the length of the series.",
            lambda series, size: _deviation_of_blocks(series, size) / np.sqrt(len(series)),
        ),
        Mistake(
            "A block must hold consecutive values, so reshape to (B, size), and not to (size, B).",
            _error_of_interleaved_blocks,
        ),
        Mistake(
            "Discard the surplus values from the end of the series, and not from its start.",
            lambda series, size: _blocked_error(series[len(series) % size :], size),
        ),
    ],
)

BOTH_ENDS = (
    "The angles theta = -pi and theta = pi are the same point, which is counted twice. "
    "Pass endpoint=False to linspace."
)
SECTOR_PROBABILITY = Exercise(
    cases=[
        {"L": 16, "beta": 2, "Q": 0},
        {"L": 16, "beta": 2, "Q": 1},
        {"L": 21, "beta": 1, "Q": -2},
        {"L": 64, "beta": 4, "Q": 1},
        {"L": 400, "beta": 0.5, "Q": 7},
    ],
    expected=_sector_probability,
    rtol=1e-7,
    mistakes=[
        Mistake(
            "This is the total Boltzmann weight of the sector. Divide it by Z(0) to obtain a "
            "probability.",
            _sector_partition_function,
        ),
        Mistake(
            "A Fourier coefficient is a mean over theta, so divide the integral by 2 pi.",
            lambda L, beta, Q: 2 * np.pi * _sector_probability(L, beta, Q),
        ),
        Mistake(
            "This counts Q and -Q together. They are two sectors, with equal probabilities.",
            _probability_of_both_signs,
        ),
        Mistake(BOTH_ENDS, lambda L, beta, Q: _probability_with_both_ends(L + 1, L, beta, Q)),
        *(
            Mistake(BOTH_ENDS, partial(_probability_with_both_ends, points))
            for points in (100, 200, 1000)
        ),
        *(
            Mistake(
                f"With only {points} values of theta, Q - {points} is an alias of Q. The charge "
                "runs from -L/2 to L/2, so the number of values must grow with L.",
                partial(_aliased_probability, points),
            )
            for points in range(4, 35)
        ),
    ],
)

WINDING_STEP = Exercise(
    cases=[
        {"x": SMOOTH_PATH, "beta": 1.0, "sign": 1, "u": 0.05},
        {"x": SMOOTH_PATH, "beta": 1.0, "sign": 1, "u": 0.13},
        {"x": SMOOTH_PATH, "beta": 0.5, "sign": -1, "u": 0.2},
        {"x": SMOOTH_PATH, "beta": 3.0, "sign": -1, "u": 0.05},
        {"x": WINDING_PATH, "beta": 2.0, "sign": -1, "u": 0.99},
        {"x": WINDING_PATH, "beta": 2.0, "sign": 1, "u": 0.01},
    ],
    expected=_winding_step,
    mistakes=[
        Mistake(
            "The proposal is always accepted. Accept it only if u is below the probability (9.2).",
            lambda x, beta, sign, u: _add_turns(x, sign) % 1,
        ),
        Mistake(
            "The change of the action has the wrong sign. A move that lowers the action must "
            "always be accepted.",
            lambda x, beta, sign, u: _winding_step(x, -beta, sign, u),
        ),
        Mistake(
            "The action lacks the link from the last site back to the first.",
            partial(_winding_step, periodic=False),
        ),
        Mistake(
            "The angles are in turns, so one full turn is 1, and not 2 pi.",
            lambda x, beta, sign, u: _winding_step(x, beta, 2 * np.pi * sign, u),
        ),
        Mistake(
            "The last link must receive its part of the turn too. Site i gains sign * i / L, "
            "and not sign * i / (L - 1).",
            lambda x, beta, sign, u: _winding_step(x, beta, sign * len(x) / (len(x) - 1), u),
        ),
        Mistake(
            "The path is right, but its angles must be reduced to [0, 1) with % 1.",
            _unreduced_winding_step,
        ),
    ],
)

PARTICLE_NUMBER = Exercise(
    cases=[
        {"L": 4, "beta": 2, "mu": 0.3},
        {"L": 2, "beta": 4, "mu": 1.5},
        {"L": 7, "beta": 0.5, "mu": -1.2},
        {"L": 200, "beta": 2, "mu": 0.36},
        {"L": 1000, "beta": 4, "mu": 0.9},
    ],
    expected=_particle_number,
    rtol=1e-7,
    atol=1e-8,
    mistakes=[
        Mistake(
            "The sign is reversed. The coefficient of frequency k is I_k exp(k mu), so a positive "
            "mu favours positive k.",
            lambda L, beta, mu: _particle_number(L, beta, -mu),
        ),
        Mistake(
            "This is the derivative of log Z. Divide it by L.",
            lambda L, beta, mu: L * _particle_number(L, beta, mu),
        ),
        Mistake(
            "Each of the L factors contributes exp(k mu), so raise it to the power L as well.",
            lambda L, beta, mu: _particle_number(L, beta, mu / L),
        ),
        Mistake(
            "The negative frequencies, which are the antiparticles, are missing from the sum.",
            _number_without_antiparticles,
        ),
        Mistake(
            "The second half of the FFT belongs to negative frequencies, so its indices are not "
            "particle numbers. Use np.fft.fftfreq(n, 1 / n).",
            _mean_fft_index,
        ),
        Mistake(
            "This is the thermodynamic limit. On a finite ring every frequency contributes.",
            _dominant_frequency,
        ),
        Mistake(
            "The result is zero, as it is for the modulus or the real part of the factor. Keep "
            "the factor complex, with the shift 1j * mu, until after the FFT.",
            lambda L, beta, mu: 0.0,
        ),
    ],
)

EXERCISES = {
    "09.1": BLOCKED_ERROR,
    "09.3": SECTOR_PROBABILITY,
    "09.4": WINDING_STEP,
    "09.5": PARTICLE_NUMBER,
}
