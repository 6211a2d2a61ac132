"""Checks for the exercises of lesson 15, on the finite lattice method."""

import itertools
import math
from functools import partial, reduce

import numpy as np

from recint_teach.exercises.spec import Exercise, Mistake, Speed

TERMS = [
    [0.4, 0.06, 0.02],
    [0.596, 0.0764, 0.0108, 0.00286, 0.000934],
    [-0.5, -0.05, -0.007, -0.002],
    [0.7, 0.1, 0.04, 0.02, 0.012, -0.005],
    [0.01, 2e-10, 0.0, 0.0],
]
EXCESSES = [
    [[0.5]],
    [[1.0, 2.5, 4.25]],
    [[2.0, 5.0], [4.5, 11.25]],
    [[3.0, 7.0, 11.5], [6.5, 15.25, 25.0], [10.25, 24.0, 39.5], [14.0, 33.0, 54.5]],
]


def _ratio(terms: np.ndarray, index: int = -1) -> float:
    """Return the ratio of a term to the one before it, or 0 if that one is zero."""
    return float(terms[index] / terms[index - 1]) if terms[index - 1] else 0.0


def _continued_sum(terms: np.ndarray, ratio: float) -> float:
    """Add the later terms one by one, without the formula for a geometric series."""
    later_terms = [terms[-1] * ratio**k for k in range(1, 200)]
    return float(sum(terms) + sum(later_terms))


def _with_tail(terms: np.ndarray) -> float:
    return _continued_sum(terms, _ratio(terms))


def _coefficients(beta: float) -> np.ndarray:
    """Return I_k / I_0 for k from 0 to 15, from the power series of the Bessel functions."""
    bessel = np.zeros(16)
    for k, j in itertools.product(range(16), range(20)):
        bessel[k] += (beta / 2) ** (2 * j + k) / (math.factorial(j) * math.factorial(j + k))
    return np.asarray(bessel / bessel[0])


def _temporal_factor(La: int, Lb: int, u: np.ndarray, n: int) -> np.ndarray:
    """Return the diagonal of K, computed one state at a time."""
    loop_values = np.arange(n) - n // 2
    K = np.ones(n ** (La * Lb))
    m = np.zeros((La + 2, Lb + 2), dtype=int)
    for state, loop_numbers in enumerate(itertools.product(loop_values, repeat=La * Lb)):
        m[1:-1, 1:-1] = np.reshape(loop_numbers, (La, Lb))
        for axis in (0, 1):
            K[state] *= np.prod(u[np.abs(np.diff(m, axis=axis))])
    return K


def _spatial_plaquettes(La: int, Lb: int, beta: float, n: int, mistake: str = "") -> np.ndarray:
    """Build the whole matrix K V and use its right eigenvector, optionally with a usual mistake."""
    u = _coefficients(beta)
    d = np.arange(n)[:, None] - np.arange(n)
    plain = u[np.abs(d)]
    with_cosine = (u[np.abs(d - 1)] + u[np.abs(d + 1)]) / 2

    K = _temporal_factor(La, Lb, u, n)
    V = reduce(np.kron, [plain] * (La * Lb))
    y = K  # This converges to K^(1/2) psi, where psi has unit length.
    for _ in range(60):
        y = K * (V @ y)
        y /= np.sqrt(y @ (y / K))
    eigenvalue = y @ V @ y

    match mistake:
        case "no division":
            eigenvalue = 1.0
        case "no K":
            y = y / np.sqrt(K)
            eigenvalue = y @ V @ y
        case "cosine everywhere":
            plain = with_cosine
        case "index -1":
            with_cosine = (u[np.abs(d) - 1] + u[np.abs(d) + 1]) / 2
        case "negative indices with the cosine":
            with_cosine = (u[d - 1] + u[d + 1]) / 2
        case "negative indices everywhere":
            plain = u[d]
            with_cosine = (u[d - 1] + u[d + 1]) / 2

    means = []
    for observed in range(La * Lb):
        tables = [plain] * (La * Lb)
        tables[observed] = with_cosine
        means.append(y @ reduce(np.kron, tables) @ y / eigenvalue)
    return np.reshape(means, (La, Lb))


def _with_mistake(mistake: str) -> partial[np.ndarray]:
    return partial(_spatial_plaquettes, mistake=mistake)


def _spatial_excess(La: int, Lb: int, beta: float, n: int) -> np.ndarray:
    return np.asarray(_spatial_plaquettes(La, Lb, beta, n) - _coefficients(beta)[1])


def _positions(longest: int) -> np.ndarray:
    """Return the number of positions of each length (column) within each length (row)."""
    lengths = np.arange(longest)
    return np.maximum(lengths[:, None] - lengths + 1, 0)


def _contributions(X: np.ndarray) -> np.ndarray:
    """Solve the linear equations that count the positions, without taking any differences."""
    positions = np.kron(_positions(X.shape[0]), _positions(X.shape[1]))
    return np.linalg.solve(positions, X.ravel()).reshape(X.shape)


def _differences(X: np.ndarray, order_a: int, order_b: int) -> np.ndarray:
    padded = np.pad(X, [(order_a, 0), (order_b, 0)])
    return np.diff(np.diff(padded, order_a, axis=0), order_b, axis=1)


def _differences_padded_at_the_end(X: np.ndarray) -> np.ndarray:
    return _differences(X[::-1, ::-1], 2, 2)[::-1, ::-1]


WITH_TAIL = Exercise(
    cases=[{"terms": np.array(terms)} for terms in TERMS],
    expected=_with_tail,
    mistakes=[
        Mistake("This is the sum of the given terms. Add those that follow them.", np.sum),
        Mistake(
            "The last term is counted twice. The geometric series begins with the term after it.",
            lambda terms: _with_tail(terms) + terms[-1],
        ),
        Mistake(
            "Take the ratio of the last two terms. That of the first two is less reliable.",
            lambda terms: _continued_sum(terms, _ratio(terms, index=1)),
        ),
        Mistake(
            "Keep the sign of the ratio. If it is negative, the terms alternate.",
            lambda terms: _continued_sum(terms, abs(_ratio(terms))),
        ),
        Mistake(
            "If the last two terms are zero, their ratio is 0 / 0. Treat that case separately.",
            lambda terms: _with_tail(terms) if terms[-1] else np.nan,
        ),
    ],
)

NEGATIVE_INDEX = (
    "A negative index counts from the end of the array of coefficients. "
    "Take the absolute value of each index after you add or subtract 1."
)

SPATIAL_PLAQUETTES = Exercise(
    cases=[
        {"La": 1, "Lb": 1, "beta": 0.5, "n": 5},
        {"La": 1, "Lb": 3, "beta": 1, "n": 5},
        {"La": 2, "Lb": 2, "beta": 1.2, "n": 5},
        {"La": 3, "Lb": 2, "beta": 0.8, "n": 3},
    ],
    expected=_spatial_plaquettes,
    rtol=1e-7,
    mistakes=[
        Mistake(
            "This is psi . A_obs psi. Divide it by the largest eigenvalue.",
            _with_mistake("no division"),
        ),
        Mistake("A_obs, like A, has the square root of K on each side.", _with_mistake("no K")),
        Mistake(
            "Every plaquette has the cosine. Give it to one plaquette at a time.",
            _with_mistake("cosine everywhere"),
        ),
        Mistake(NEGATIVE_INDEX, _with_mistake("index -1")),
        Mistake(NEGATIVE_INDEX, _with_mistake("negative indices with the cosine")),
        Mistake(NEGATIVE_INDEX, _with_mistake("negative indices everywhere")),
        Mistake(
            "This is the excess. Return the mean cosine, without subtracting u.", _spatial_excess
        ),
    ],
    speed=Speed(
        "Do not build V. Apply the n x n matrix of one plaquette to one axis at a time.",
        slow=_spatial_plaquettes,
        cases=[{"La": 3, "Lb": 1, "beta": 1, "n": 11}],
        steps=500_000,
        megabytes=8,
    ),
)

ONE_AXIS = "A rectangle can slide in both directions, so take a second difference along each axis."

CONTRIBUTIONS = Exercise(
    cases=[{"X": np.array(X)} for X in EXCESSES],
    expected=_contributions,
    mistakes=[
        Mistake(
            "A first difference leaves every rectangle that fits. Take second differences.",
            partial(_differences, order_a=1, order_b=1),
        ),
        Mistake(ONE_AXIS, partial(_differences, order_a=2, order_b=0)),
        Mistake(ONE_AXIS, partial(_differences, order_a=0, order_b=2)),
        Mistake(
            "Apply the second difference along one axis to the result of that along the other. "
            "Do not add the two.",
            lambda X: _differences(X, 2, 0) + _differences(X, 0, 2),
        ),
        Mistake(
            "The zeros stand for the sides 0 and -1, so they belong before the array, not after.",
            _differences_padded_at_the_end,
        ),
    ],
)

EXERCISES = {"15.1": WITH_TAIL, "15.3": SPATIAL_PLAQUETTES, "15.4": CONTRIBUTIONS}
