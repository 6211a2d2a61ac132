"""Checks for the exercises of lesson 06, on generating vectors and stage two."""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from recint_teach import Difference, integrate, rules
from recint_teach.exercises.spec import Exercise, Function, Mistake, Speed, named

SKEW = named(
    "P -> 3 + 2 cos(2 pi P) + sin(2 pi P) / 2",
    lambda P: 3 + 2 * np.cos(2 * np.pi * P) + np.sin(2 * np.pi * P) / 2,
)
PEAK = named("P -> exp(5 cos(2 pi P - 1))", lambda P: np.exp(5 * np.cos(2 * np.pi * P - 1)))


def _increase_until(z: Sequence[int], is_good: Callable[[list[int]], bool]) -> list[int]:
    vector = list(z)
    while not is_good(vector):
        vector[-1] += 1
    return vector


def _repaired_vector(z: Sequence[int], N: int) -> list[int]:
    """Count the distinct sums of the points directly, without a greatest common divisor."""

    def has_distinct_sums(vector: list[int]) -> bool:
        sums = {p * sum(vector) % N for p in range(N)}
        return len(sums) == N

    return _increase_until(z, has_distinct_sums)


def _increase_at_most_once(z: Sequence[int], N: int) -> list[int]:
    vector = list(z)
    if math.gcd(sum(z), N) > 1:
        vector[-1] += 1
    return vector


def _eigenvalues(f: Function, n: int) -> np.ndarray:
    return np.fft.fft(f(np.arange(n) / n)) / n


def _log_torus(f: Function, height: int, width: int, n: int) -> float:
    """Use the single ring of lesson 07, with which the student's nested rings must agree."""
    return integrate(Difference(f), height * width, rules.rectangle(n)).log


def _log_without_scaling(f: Function, height: int, width: int, n: int) -> float:
    outer = _eigenvalues(f, n) ** width
    return float(np.log(np.sum(outer**height).real))


def _log_without_quadrature_weights(f: Function, height: int, width: int, n: int) -> float:
    return _log_torus(f, height, width, n) + height * (width + 1) * math.log(n)


def _log_without_phases(
    f: Function, height: int, width: int, n: int, filters: Sequence[Function]
) -> float:
    """Run stage two with a filter on the shifted, the unshifted and the outer eigenvalues."""
    filter_shifted, filter_unshifted, filter_outer = filters
    t = np.arange(n) / n
    shifted = np.fft.fft(f(t[:, None] - t)) / n
    largest = shifted[0, 0].real
    powers = (filter_unshifted(shifted[0]) / largest) ** (width - 1)
    G = filter_shifted(shifted) @ powers
    outer = filter_outer(np.fft.fft(G.real) / n)
    log_row = (width - 1) * np.log(largest) + np.log(outer[0].real)
    ratios = outer / outer[0]
    return float(height * log_row + np.log(np.sum(ratios**height).real))


def _discarded_phases() -> list[Mistake]:
    """Return every way to take real parts, or absolute values, of some sets of eigenvalues."""
    message = (
        "This f is not even, so the inner and the outer eigenvalues are complex. Look for "
        "a .real or an abs that comes too early: only sums over all frequencies are real."
    )
    mistakes = []
    for discard in (np.real, np.abs):
        for filters in itertools.product((discard, np.asarray), repeat=3):
            if discard in filters:
                mistakes.append(Mistake(message, partial(_log_without_phases, filters=filters)))
    return mistakes


def _log_with_reflected_factors(f: Function, height: int, width: int, n: int) -> float:
    """Take f(t) instead of f(-t) for the unshifted factors, which conjugates their eigenvalues."""
    eigenvalues = _eigenvalues(f, n)
    ratios = eigenvalues / eigenvalues[0]
    outer = ratios * ratios.conj() ** (width - 1)
    return float(height * width * np.log(eigenvalues[0].real) + np.log(np.sum(outer**height).real))


def _log_by_loop(f: Function, height: int, width: int, n: int) -> float:
    eigenvalues = _eigenvalues(f, n)
    outer = np.ones(n, dtype=complex)
    for _ in range(width):
        outer *= eigenvalues / eigenvalues[0]
    return float(height * width * np.log(eigenvalues[0].real) + np.log(np.sum(outer**height).real))


REPAIRED_VECTOR = Exercise(
    cases=[
        {"z": (1, 7, 5, 3), "N": 32},
        {"z": (1, 7, 5, 4), "N": 32},
        {"z": (1, 7, 9, 5), "N": 32},
        {"z": (1, 2, 4), "N": 7},
        {"z": (1, 7), "N": 30},
        {"z": (1, 182667, 469891, 498753), "N": 210},
    ],
    expected=_repaired_vector,
    mistakes=[
        Mistake(
            "It is the sum of z, not its last component, that must have no common divisor with N.",
            lambda z, N: _increase_until(z, lambda vector: math.gcd(vector[-1], N) == 1),
        ),
        Mistake(
            "A sum that is not a multiple of N can still have a common divisor with N.",
            lambda z, N: _increase_until(z, lambda vector: sum(vector) % N != 0),
        ),
        Mistake(
            "An odd sum is the right test only when N is a power of two.",
            lambda z, N: _increase_until(z, lambda vector: sum(vector) % 2 == 1),
        ),
        Mistake(
            "A vector that already has m = N should be returned unchanged.",
            lambda z, N: _repaired_vector([*z[:-1], z[-1] + 1], N),
        ),
        Mistake(
            "One step may not be enough. Continue until the sum has no common divisor with N.",
            _increase_at_most_once,
        ),
    ],
)

RECTANGULAR_TORUS = Exercise(
    cases=[
        {"f": SKEW, "height": 2, "width": 2, "n": 4},
        {"f": PEAK, "height": 2, "width": 3, "n": 7},
        {"f": PEAK, "height": 5, "width": 2, "n": 12},
        {"f": SKEW, "height": 30, "width": 40, "n": 6},
    ],
    expected=_log_torus,
    mistakes=[
        Mistake(
            "The powers overflow. Divide by the largest eigenvalue, and keep its logarithm.",
            _log_without_scaling,
        ),
        Mistake(
            "This is a square torus of side height. The inner ring must have width factors.",
            lambda f, height, width, n: _log_torus(f, height, height, n),
        ),
        Mistake(
            "This is a square torus of side width. The outer ring must have height factors.",
            lambda f, height, width, n: _log_torus(f, width, width, n),
        ),
        Mistake(
            "This ignores width, so each row has one plaquette. "
            "Raise the unshifted eigenvalues to the power width - 1.",
            lambda f, height, width, n: _log_torus(f, height, 1, n),
        ),
        Mistake(
            "A row has one shifted factor and width - 1 others, not width others.",
            lambda f, height, width, n: _log_torus(f, height, width + 1, n),
        ),
        Mistake(
            "This keeps only the largest eigenvalue. On a small torus the others matter too.",
            lambda f, height, width, n: height * width * np.log(_eigenvalues(f, n)[0].real),
        ),
        Mistake(
            "The quadrature weights are missing: divide every FFT by n.",
            _log_without_quadrature_weights,
        ),
        *_discarded_phases(),
        Mistake(
            "The shifted factor is f(sigma - t), so the others are f(-t), not f(t).",
            _log_with_reflected_factors,
        ),
    ],
    speed=Speed(
        "This takes one step for each row, or for each plaquette of a row. Use powers instead.",
        slow=_log_by_loop,
        cases=[{"f": SKEW, "height": 10**k, "width": 10**k, "n": 6} for k in range(2, 7)],
    ),
)

EXERCISES = {"06.1": REPAIRED_VECTOR, "06.3": RECTANGULAR_TORUS}
