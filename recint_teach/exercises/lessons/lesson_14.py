"""Checks for lesson 14."""

from functools import lru_cache

import numpy as np

from recint_teach.exercises.spec import Exercise, Mistake


def _cylinder(A: np.ndarray, width: int) -> tuple[float, np.ndarray]:
    """log Z per site and the chance of each value of a site, by the power method on rows."""
    top, s = A.max(), np.indices([len(A)] * width, sparse=True)
    row = np.ones([len(A)] * width)
    for i in range(width):
        row = row * A[s[i], s[i - 1]] / top

    x = np.ones_like(row)
    for _ in range(12):
        x = before = x / x.max()
        for _ in range(2):  # two rows at a time, since the rows may alternate
            x = row * x
            for _ in range(width):
                x = np.tensordot(x, A / top, (0, 0))
    growth = np.sum(before * row * x) / np.sum(before * row * before)
    chances = (x * row * x).reshape(len(A), -1).sum(axis=1)
    return float(np.log(growth) / (2 * width) + 2 * np.log(top)), chances / chances.sum()


@lru_cache(maxsize=16)
def _covered(z: float) -> float:
    return float(_cylinder(np.array([[1, z**0.25], [z**0.25, 0]]), 16)[1][1])


def _yang(beta: float) -> float:
    return float(max(0, 1 - np.sinh(2 * beta) ** -4) ** 0.125)


def _onsager(beta: float) -> float:
    """The mean link: half the derivative of Onsager's double integral for log Z per site."""
    cos = np.cos(2 * np.pi * np.arange(128) / 128)
    cosines = cos[:, None] + cos
    c, s = np.cosh(2 * beta), np.sinh(2 * beta)
    return float(np.mean(c * (2 * s - cosines) / (c**2 - s * cosines)) / 2)


def _log_z(A: np.ndarray) -> float:
    return _cylinder(A, 12 if len(A) == 2 else 8)[0]


EXERCISES = {
    "14.1": Exercise(
        cases=[{"z": z} for z in (0.2, 0.5, 1)],
        expected=_covered,
        mistakes=[
            Mistake(
                "Each coin has the weight z^4. A site has four links, so pass z as a site weight.",
                lambda z: _covered(z**4),
            ),
            Mistake(
                "Each coin has the weight z^2. On the plane a site has four links, not two.",
                lambda z: _covered(z**2),
            ),
            Mistake("The coins have no weight yet: z must enter.", lambda z: _covered(1)),
            Mistake("That is the fraction of empty sites.", lambda z: 1 - _covered(z)),
            Mistake(
                "These coins ignore each other. The factor must be 0 where both sites are covered.",
                lambda z: z / (1 + z),
            ),
            Mistake(
                "Two neighbours are never both covered. The observable needs only one site.",
                lambda z: 0,
            ),
        ],
        rtol=1e-5,
        uses_package=True,
    ),
    "14.2": Exercise(
        cases=[{"beta": beta} for beta in (0.6, 0.5, 0.3, 1)],
        expected=_yang,
        mistakes=[
            Mistake(
                "The boundary treats both spins alike, so the mean is 0. Change the first edge.",
                lambda beta: 0,
            ),
            Mistake(
                "The boundary is held at -1. In the lesson, +1 is the first of the two values.",
                lambda beta: -_yang(beta),
            ),
            Mistake("That is the mean link. Observe one spin, not the product of two.", _onsager),
        ],
        rtol=0,
        atol=1e-6,
    ),
    "14.3": Exercise(
        cases=[
            {"A": np.array([[1.2, 0.8], [0.8, 1.0]])},
            {"A": np.array([[0.1, 2.0], [2.0, 0.4]])},
            {"A": np.array([[30.0, 26, 28], [26, 35, 29], [28, 29, 24]])},
        ],
        expected=_log_z,
        mistakes=[
            Mistake("That is log Z per tile. A tile holds two sites.", lambda A: 2 * _log_z(A)),
            Mistake(
                "The second difference is eight tiles, which is sixteen sites. Divide by 16.",
                lambda A: 16 * _log_z(A),
            ),
            Mistake(
                "That is four times too small: Z has four corners, each with the same scale.",
                lambda A: _log_z(A) / 4,
            ),
            Mistake(
                "Each new corner takes in two edges, so the edge's scale counts twice.",
                lambda A: _log_z(A) / 2,
            ),
            Mistake(
                "You scaled A, and must put that scale back: there are two links for each site.",
                lambda A: _log_z(A / A.max()),
            ),
        ],
        rtol=0,
        atol=1e-6,
    ),
}
