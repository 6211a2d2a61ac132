"""Checks for lesson 15."""

import functools
import itertools
from typing import Any

import numpy as np

from recint_teach.exercises.spec import Exercise, Mistake, Speed

TERMS = [
    [0.4, 0.06, 0.02],
    [0.596, 0.0764, 0.0108, 0.00286, 0.000934],
    [-0.5, -0.05, -0.007, -0.002],
    [0.7, 0.1, 0.04, 0.02, 0.012, -0.005],
    [0.01, 2e-10, 0.0, 0.0],
]


def _with_tail(terms: Any, first: int = 1, at: int = -1, sign: Any = float) -> float:
    """Term by term, with no formula for the geometric series."""
    ratio = sign(terms[at] / terms[at - 1]) if terms[at - 1] else 0.0
    return float(sum(terms) + sum(terms[-1] * ratio**k for k in range(first, 200)))


def _spatial(La: int, Lb: int, beta: float, n: int, slip: str = "") -> np.ndarray:
    """With the whole matrix K V, and its left and right eigenvectors."""
    from scipy.special import iv, ivp

    loops = np.arange(n) - n // 2
    K = np.ones(n ** (La * Lb))
    for state, inside in enumerate(itertools.product(loops, repeat=La * Lb)):
        m = np.zeros((La + 2, Lb + 2))
        m[1:-1, 1:-1] = np.reshape(inside, (La, Lb))
        for E in (m[1:] - m[:-1], m[:, 1:] - m[:, :-1]):
            K[state] *= np.prod(iv(E, beta) / iv(0, beta))
    plain, with_cos = (f(loops[:, None] - loops, beta) / iv(0, beta) for f in (iv, ivp))
    V, right = functools.reduce(np.kron, [plain] * (La * Lb)), K
    for _ in range(60):
        right = K * (V @ right)
        right /= np.sqrt(right @ (right / K))
    if slip == "no K":
        right = right / np.sqrt(K)
    below = 1.0 if slip == "no mu" else right @ V @ right
    means = []
    for face in range(La * Lb):
        tables = [with_cos if k == face or slip == "all" else plain for k in range(La * Lb)]
        means.append(right @ functools.reduce(np.kron, tables) @ right / below)
    return np.reshape(means, (La, Lb))


def _excess(La: int, Lb: int, beta: float, n: int) -> np.ndarray:
    from scipy.special import iv

    return np.asarray(_spatial(La, Lb, beta, n) - iv(1, beta) / iv(0, beta))


EXERCISES = {
    "15.1": Exercise(
        cases=[{"terms": np.array(terms)} for terms in TERMS],
        expected=_with_tail,
        mistakes=[
            Mistake("That is the sum so far. Add the terms that are still to come.", np.sum),
            Mistake(
                "The last term is counted twice. The tail begins with the term after it.",
                lambda terms: _with_tail(terms, first=0),
            ),
            Mistake(
                "Take the ratio from the last two terms. The first ones have not settled.",
                lambda terms: _with_tail(terms, at=1),
            ),
            Mistake(
                "Keep the sign of the ratio. If it is negative, the terms alternate.",
                lambda terms: _with_tail(terms, sign=abs),
            ),
            Mistake(
                "When the last two terms are zero, their ratio is 0 / 0. Treat that case apart.",
                lambda terms: _with_tail(terms) if terms[-1] else np.nan,
            ),
        ],
    ),
    "15.3": Exercise(
        cases=[
            {"La": La, "Lb": Lb, "beta": beta, "n": n}
            for La, Lb, beta, n in ((1, 1, 0.5, 5), (1, 3, 1, 5), (2, 2, 1.2, 5), (3, 2, 0.8, 3))
        ],
        expected=_spatial,
        rtol=1e-7,
        mistakes=[
            Mistake(
                "That is v . B v. Divide it by v . A v, which is the eigenvalue.",
                functools.partial(_spatial, slip="no mu"),
            ),
            Mistake(
                "B, like A, has the square root of K on each side.",
                functools.partial(_spatial, slip="no K"),
            ),
            Mistake(
                "Every plaquette has the cosine. Give it to one at a time.",
                functools.partial(_spatial, slip="all"),
            ),
            Mistake(
                "That is the excess. Return the mean cosine itself, with u left in.",
                _excess,
            ),
        ],
        speed=Speed(
            "Do not build V. Apply its small table to one axis at a time.",
            slow=_spatial,
            cases=[{"La": 3, "Lb": 1, "beta": 1, "n": 11}],
            steps=500_000,
            megabytes=8,
        ),
    ),
}
