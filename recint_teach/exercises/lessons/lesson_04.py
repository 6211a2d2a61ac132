"""Checks for the exercises of lesson 04, on lattice rules."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from recint_teach import Difference, expectation, rules
from recint_teach.exercises.spec import Case, Exercise, Function, Mistake, Speed, named

# None of these functions is even, so that discarding an imaginary part is noticed.
COUPLED = named(
    "y -> exp(cos(2 pi (y[..., 0] - y[..., -1])) + sin(2 pi y[..., 0]))",
    lambda y: np.exp(np.cos(2 * np.pi * (y[..., 0] - y[..., -1])) + np.sin(2 * np.pi * y[..., 0])),
)
SIGNED = named(
    "y -> sin(2 pi y[..., 0]) + cos(2 pi y[..., -1]) - 1",
    lambda y: np.sin(2 * np.pi * y[..., 0]) + np.cos(2 * np.pi * y[..., -1]) - 1,
)
SHIFTED = named(
    "y -> exp(sum of cos(2 pi y - 1) over the last axis)",
    lambda y: np.exp(np.cos(2 * np.pi * y - 1).sum(axis=-1)),
)

PRIMITIVE_ROOTS = {5: 2, 7: 3, 31: 3, 1021: 10, 2039: 7, 4093: 2, 8191: 17, 32749: 2}


def _shortest_dual(n: int, z: Sequence[int], components: Sequence[int], norm: int = 1) -> float:
    """Return the length of the shortest non-zero dual vector that has the given components."""
    frequencies = np.reshape(np.meshgrid(components, components), (2, -1)).T
    in_dual = (frequencies @ z % n == 0) & frequencies.any(axis=1)
    return float(min(np.linalg.norm(frequencies[in_dual], norm, axis=1)))


def _shortest_dual_up_to(n: int, z: Sequence[int], largest: int) -> float:
    return _shortest_dual(n, z, range(-largest, largest + 1))


def _grid_points(m: int, s: int) -> np.ndarray:
    return np.array(list(np.ndindex((m,) * s))) / m


def _grid_by_matrix(kappa: Function, L: int, m: int, s: int) -> float:
    points = _grid_points(m, s)
    transfer_matrix = kappa(points - points[:, None]) / m**s
    return float(np.trace(np.linalg.matrix_power(transfer_matrix, L)))


def _grid_by_fft(kappa: Function, L: int, m: int, s: int, part: Function = np.asarray) -> float:
    """Return Q on the grid. A mistaken answer keeps only `part` of each eigenvalue."""
    values = kappa(_grid_points(m, s)).reshape((m,) * s)
    eigenvalues = np.fft.fftn(values) / m**s
    return float(np.sum(part(eigenvalues) ** L).real)


def _grid_by_one_dimensional_fft(kappa: Function, L: int, m: int, s: int) -> float:
    eigenvalues = np.fft.fft(kappa(_grid_points(m, s))) / m**s
    return float(np.sum(eigenvalues**L).real)


def _cbc_case(n: int, offset: float = 2.0) -> Case:
    """Return arrays with no symmetry, so that a reversed order is noticed."""
    k = np.arange(n)  # k * k stays below 2^31, so it is right with 32-bit integers too.
    powers = [1]
    for _ in range(n - 2):
        powers.append(powers[-1] * PRIMITIVE_ROOTS[n] % n)
    return {
        "p": 1.0 + k * k % 11 + k % 3,
        "table": offset + k % 7 - k % 4,
        "powers": np.array(powers),
    }


def _scores_by_matrix(p: np.ndarray, table: np.ndarray, powers: np.ndarray) -> np.ndarray:
    k = np.arange(len(p))
    return np.asarray(table[np.outer(k[1:], k) % len(p)] @ p)


def _scores(p: np.ndarray, table: np.ndarray, powers: np.ndarray) -> np.ndarray:
    """Return the scores from their definition if n is small, and otherwise by FFT."""
    if len(p) < 100:
        return _scores_by_matrix(p, table, powers)
    sums = np.fft.ifft(np.fft.fft(table[powers]) * np.fft.fft(p[powers]).conj()).real
    return np.asarray(sums[np.argsort(powers)] + p[0] * table[0])


def _scores_with_absolute_sums(p: np.ndarray, table: np.ndarray, powers: np.ndarray) -> np.ndarray:
    first_term = p[0] * table[0]
    return np.asarray(np.abs(_scores(p, table, powers) - first_term) + first_term)


def _scores_by_convolution(p: np.ndarray, table: np.ndarray, powers: np.ndarray) -> np.ndarray:
    """Omit the complex conjugate, which replaces each index k of p by its inverse modulo n."""
    n = len(p)
    inverses = [pow(k, -1, n) for k in range(1, n)]
    return _scores(p[[0, *inverses]], table, powers)


def _expectation(observable: Function, kappa: Function, L: int, n: int, z: Sequence[int]) -> float:
    return expectation(Difference(observable), Difference(kappa), L, rules.lattice(n, z)).real


def _expectation_by_matrices(
    observable: Function, kappa: Function, L: int, n: int, z: Sequence[int]
) -> float:
    points = rules.lattice(n, z).points
    differences = points - points[:, None]
    matrix = kappa(differences) / kappa(points).sum()
    power = np.linalg.matrix_power(matrix, L - 1)
    return float(np.trace((observable(differences) * matrix) @ power) / np.trace(matrix @ power))


def _expectation_from_eigenvalues(
    observable: Function, kappa: Function, L: int, n: int, z: Sequence[int], part: Function
) -> float:
    """Return the expectation that results if only `part` of the eigenvalues is kept."""
    points = rules.lattice(n, z).points
    plain = part(np.fft.fft(kappa(points)))
    observed = part(np.fft.fft(observable(points) * kappa(points)))
    powers = (plain / plain[0]) ** (L - 1)
    return float((observed @ powers).real / (plain @ powers).real)


def _expectation_without_scaling(
    observable: Function, kappa: Function, L: int, n: int, z: Sequence[int]
) -> float:
    """Take powers of the eigenvalues themselves, which overflow on a long ring."""
    points = rules.lattice(n, z).points
    plain = np.fft.fft(kappa(points)) / n
    observed = np.fft.fft(observable(points) * kappa(points)) / n
    with np.errstate(all="ignore"):
        return float(np.sum(observed * plain ** (L - 1)).real / np.sum(plain**L).real)


COMPLEX_EIGENVALUES = (
    "A factor that is not even has complex eigenvalues. Take the real part only after the sum."
)
SEARCH_TOO_SMALL = (
    "The shortest dual vector lies outside your search. Let each component of h run from -n to n."
)

SHORTEST_DUAL = Exercise(
    cases=[
        {"n": 5, "z": (1, 2)},
        {"n": 13, "z": (1, 1)},
        {"n": 55, "z": (1, 21)},
        {"n": 31, "z": (3, 7)},
        {"n": 64, "z": (1, 63)},
        {"n": 12, "z": (1, 4)},  # The shortest dual vector lies on an axis.
        {"n": 111, "z": (1, 13)},  # It is (13, -1), beyond the frequencies that the lesson plots.
    ],
    expected=lambda n, z: _shortest_dual_up_to(n, z, n),
    mistakes=[
        Mistake("Exclude h = (0, 0), which gives the integral and not an error.", lambda n, z: 0),
        Mistake(
            "The components of h may be negative as well.",
            lambda n, z: _shortest_dual(n, z, range(n + 1)),
        ),
        Mistake(
            "Exclude only (0, 0): one component of h may be zero.",
            lambda n, z: _shortest_dual(n, z, [*range(-n, 0), *range(1, n + 1)]),
        ),
        Mistake(
            "The first component of z need not be 1.",
            lambda n, z: _shortest_dual_up_to(n, (1, z[1]), n),
        ),
        Mistake(
            "In the dual lattice, h . z may be any multiple of n, not only zero. Use % n.",
            lambda n, z: sum(z),
        ),
        Mistake(
            "Measure h by |h_1| + |h_2|, not by its Euclidean length.",
            lambda n, z: _shortest_dual(n, z, range(-n, n + 1), norm=2),
        ),
        *(
            Mistake(SEARCH_TOO_SMALL, partial(_shortest_dual_up_to, largest=largest))
            for largest in (3, 4, 5, 6, 8, 10, 12)
        ),
        Mistake(SEARCH_TOO_SMALL, lambda n, z: _shortest_dual_up_to(n, z, math.isqrt(n))),
    ],
)

RING_ON_GRID = Exercise(
    cases=[
        {"kappa": COUPLED, "L": 2, "m": 3, "s": 2},
        {"kappa": COUPLED, "L": 5, "m": 4, "s": 2},
        {"kappa": COUPLED, "L": 3, "m": 3, "s": 3},
        {"kappa": COUPLED, "L": 4, "m": 5, "s": 1},
        {"kappa": SIGNED, "L": 3, "m": 4, "s": 2},  # Q is negative.
    ],
    expected=_grid_by_fft,
    mistakes=[
        Mistake(
            "A grid has m^s points, so each quadrature weight is 1 / m^s, not 1 / m.",
            lambda kappa, L, m, s: m ** ((s - 1) * L) * _grid_by_matrix(kappa, L, m, s),
        ),
        Mistake(
            "The quadrature weights are missing: divide the FFT by the number of points.",
            lambda kappa, L, m, s: m ** (s * L) * _grid_by_matrix(kappa, L, m, s),
        ),
        Mistake(
            "The matrix of a grid is not circulant. Keep the s axes separate, and use np.fft.fftn.",
            _grid_by_one_dimensional_fft,
        ),
        Mistake(COMPLEX_EIGENVALUES, partial(_grid_by_fft, part=np.real)),
        Mistake(COMPLEX_EIGENVALUES, partial(_grid_by_fft, part=np.abs)),
        Mistake(
            "Q may be negative. Take the real part of the sum, not its absolute value.",
            lambda kappa, L, m, s: abs(_grid_by_fft(kappa, L, m, s)),
        ),
    ],
    speed=Speed(
        "Do not build the matrix: transform the m^s values of kappa on the grid.",
        slow=_grid_by_matrix,
        cases=[{"kappa": COUPLED, "L": 3, "m": m, "s": 2} for m in (16, 24, 32, 45)],
    ),
)

ALL_SCORES = Exercise(
    # In the last case the table changes sign, as omega does, and so do the sums.
    cases=[_cbc_case(5), _cbc_case(7), _cbc_case(31), _cbc_case(31, offset=-1.5)],
    expected=_scores,
    mistakes=[
        Mistake(
            "The index k = 0 is not a power of g. Add its term, p[0] * table[0], to every score.",
            lambda p, table, powers: _scores(p, table, powers) - p[0] * table[0],
        ),
        Mistake(
            "These are in the order z = 1, g, g^2, ... Return them in the order z = 1, 2, 3, ...",
            lambda p, table, powers: _scores(p, table, powers)[powers - 1],
        ),
        Mistake(
            "The reordering is inverted: sum number a belongs in the place of z = g^a.",
            lambda p, table, powers: _scores(p, table, powers)[powers - 1][powers - 1],
        ),
        Mistake(
            "This takes the table at a - b, not at a + b. Conjugate the FFT of p.",
            _scores_by_convolution,
        ),
        Mistake(
            "A sum may be negative. Take its real part, not its absolute value.",
            _scores_with_absolute_sums,
        ),
    ],
    speed=Speed(
        "This takes n^2 operations or uses a Python loop. Index whole arrays, and use the FFT.",
        slow=_scores_by_matrix,
        cases=[_cbc_case(n) for n in PRIMITIVE_ROOTS if n > 1000],
        megabytes=12,
    ),
)

LATTICE_EXPECTATION = Exercise(
    cases=[
        {"observable": SIGNED, "kappa": SHIFTED, "L": 2, "n": 5, "z": (1, 2)},
        {"observable": SIGNED, "kappa": COUPLED, "L": 3, "n": 13, "z": (1, 5)},
        {"observable": COUPLED, "kappa": SHIFTED, "L": 6, "n": 31, "z": (1, 12, 7, 5)},
        {"observable": SIGNED, "kappa": SHIFTED, "L": 10**6, "n": 13, "z": (1, 5, 3)},
    ],
    expected=_expectation,
    mistakes=[
        Mistake(
            "This is the limit of a long ring. On a short ring, all n eigenvalues contribute.",
            partial(_expectation_from_eigenvalues, part=lambda eigenvalues: eigenvalues[:1]),
        ),
        Mistake(COMPLEX_EIGENVALUES, partial(_expectation_from_eigenvalues, part=np.real)),
        Mistake(COMPLEX_EIGENVALUES, partial(_expectation_from_eigenvalues, part=np.abs)),
        Mistake(
            "The observable multiplies one of the L factors, so the power is L - 1, not L.",
            lambda observable, kappa, L, n, z: _expectation(observable, kappa, L + 1, n, z),
        ),
        Mistake(
            "The first row of the observable's matrix holds observable times kappa, "
            "not the observable alone.",
            lambda observable, kappa, L, n, z: _expectation(
                lambda y: observable(y) / kappa(y), kappa, L, n, z
            ),
        ),
        Mistake(
            "The powers overflow on a long ring. Divide the eigenvalues by lambda_0 first.",
            _expectation_without_scaling,
        ),
    ],
    speed=Speed(
        "Do not build the n x n matrices: one FFT of each first row is enough.",
        slow=_expectation_by_matrices,
        cases=[
            {"observable": SIGNED, "kappa": SHIFTED, "L": 3, "n": n, "z": (1, 76)}
            for n in (251, 509, 1021, 2039)
        ],
    ),
)

EXERCISES = {
    "04.1": SHORTEST_DUAL,
    "04.3": RING_ON_GRID,
    "04.4": ALL_SCORES,
    "04.5": LATTICE_EXPECTATION,
}
