"""Checks for lesson 04."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from recint_teach.exercises.spec import Exercise, Function, Mistake, Speed, named

TWISTED = named(
    "y -> exp(cos(2 pi (y[..., 0] - y[..., -1])) + sin(2 pi y[..., 0]))",
    lambda y: np.exp(np.cos(2 * np.pi * (y[..., 0] - y[..., -1])) + np.sin(2 * np.pi * y[..., 0])),
)
SIGNED = named(
    "y -> sin(2 pi y[..., 0]) + cos(2 pi y[..., -1]) - 1",
    lambda y: np.sin(2 * np.pi * y[..., 0]) + np.cos(2 * np.pi * y[..., -1]) - 1,
)
GENERATORS = {5: 2, 7: 3, 31: 3, 1021: 10, 2039: 7, 4093: 2, 8191: 17, 32749: 2}


def _shortest(n: int, z: Sequence[int], entries: Sequence[int], power: int = 1) -> float:
    h = np.reshape(np.meshgrid(entries, entries), (2, -1)).T
    dual = h[(h @ z % n == 0) & h.any(axis=1)]
    return float(min(np.linalg.norm(dual, power, axis=1)))


def _in_a_box(n: int, z: Sequence[int], reach: int | None) -> float:
    """A search that stops at `reach`, or at the square root of n."""
    reach = reach or math.isqrt(n)
    return _shortest(n, z, range(-reach, reach + 1))


def _grid(m: int, s: int) -> np.ndarray:
    return np.array(list(np.ndindex((m,) * s))) / m


def _grid_by_matrix(kappa: Function, L: int, m: int, s: int) -> float:
    t = _grid(m, s)
    return float(np.trace(np.linalg.matrix_power(kappa(t - t[:, None]) / m**s, L)))


def _grid_by_fft(kappa: Function, L: int, m: int, s: int, part: Function = np.asarray) -> float:
    """`part` is what a mistaken answer keeps of the eigenvalues."""
    row = kappa(_grid(m, s)).reshape((m,) * s)
    return float(np.sum(part(np.fft.fftn(row) / m**s) ** L).real)


def _search(n: int) -> dict[str, np.ndarray]:
    """Tables with no symmetry, so that a reversed order shows."""
    k = np.arange(n)  # k * k stays below 2^31, so it is right with 32-bit integers too.
    powers = [1]
    for _ in range(n - 2):
        powers.append(powers[-1] * GENERATORS[n] % n)
    return {"p": 1.0 + k * k % 11 + k % 3, "table": 2.0 + k % 7 - k % 4, "powers": np.array(powers)}


def _signed_search(n: int) -> dict[str, np.ndarray]:
    """A table that changes sign, as omega does, and sums that do too."""
    case = _search(n)
    return case | {"table": case["table"] - 3.5}


def _scores_by_matrix(p: np.ndarray, table: np.ndarray, powers: np.ndarray) -> np.ndarray:
    k = np.arange(len(p))
    return np.asarray(table[np.outer(k[1:], k) % len(p)] @ p)


def _scores(p: np.ndarray, table: np.ndarray, powers: np.ndarray) -> np.ndarray:
    """The plain sums while they are cheap, and beyond that the FFT."""
    if len(p) < 100:
        return _scores_by_matrix(p, table, powers)
    sums = np.fft.ifft(np.fft.fft(table[powers]) * np.fft.fft(p[powers]).conj()).real
    return np.asarray(sums[np.argsort(powers)] + p[0] * table[0])


def _unsigned(p: np.ndarray, table: np.ndarray, powers: np.ndarray) -> np.ndarray:
    origin = p[0] * table[0]
    return np.asarray(np.abs(_scores(p, table, powers) - origin) + origin)


def _convolved(p: np.ndarray, table: np.ndarray, powers: np.ndarray) -> np.ndarray:
    return _scores(p[[0, *(pow(k, -1, len(p)) for k in range(1, len(p)))]], table, powers)


EXERCISES = {
    "04.1": Exercise(
        cases=[
            {"n": 5, "z": (1, 2)},
            {"n": 13, "z": (1, 1)},
            {"n": 55, "z": (1, 21)},
            {"n": 31, "z": (3, 7)},
            {"n": 64, "z": (1, 63)},
            {"n": 12, "z": (1, 4)},  # its shortest dual vector lies on an axis
            {"n": 111, "z": (1, 13)},  # and this one, (13, -1), outside the lesson's box
        ],
        expected=lambda n, z: _shortest(n, z, range(-n, n + 1)),
        mistakes=[
            Mistake("Leave out h = (0, 0): it is the integral, not an error.", lambda n, z: 0),
            Mistake(
                "The entries of h may be negative as well.",
                lambda n, z: _shortest(n, z, range(n + 1)),
            ),
            Mistake(
                "Leave out only (0, 0): one entry of h may be zero.",
                lambda n, z: _shortest(n, z, [h for h in range(-n, n + 1) if h]),
            ),
            Mistake(
                "The first entry of z need not be 1.",
                lambda n, z: _shortest(n, (1, z[1]), range(-n, n + 1)),
            ),
            Mistake(
                "h . z need not be zero: any multiple of n will do. Use % n.",
                lambda n, z: sum(z),
            ),
            Mistake(
                "Measure h by |h_1| + |h_2|, not by its Euclidean length.",
                lambda n, z: _shortest(n, z, range(-n, n + 1), power=2),
            ),
            *(
                Mistake(
                    "The shortest dual vector lies outside your search. Let each entry of h run "
                    "from -n to n.",
                    partial(_in_a_box, reach=reach),
                )
                for reach in (3, 4, 5, 6, 8, 10, 12, None)
            ),
        ],
    ),
    "04.3": Exercise(
        cases=[
            *(
                {"kappa": TWISTED, "L": L, "m": m, "s": s}
                for L, m, s in ((2, 3, 2), (5, 4, 2), (3, 3, 3), (4, 5, 1))
            ),
            {"kappa": SIGNED, "L": 3, "m": 4, "s": 2},  # Q is negative
        ],
        expected=_grid_by_fft,
        mistakes=[
            Mistake(
                "A grid has m^s points, so each weighs 1 / m^s, not 1 / m.",
                lambda kappa, L, m, s: m ** ((s - 1) * L) * _grid_by_matrix(kappa, L, m, s),
            ),
            Mistake(
                "The weights are missing: divide the FFT by the number of points.",
                lambda kappa, L, m, s: m ** (s * L) * _grid_by_matrix(kappa, L, m, s),
            ),
            Mistake(
                "A grid is not one cycle. Keep its s axes apart, and use np.fft.fftn.",
                lambda kappa, L, m, s: np.sum((np.fft.fft(kappa(_grid(m, s))) / m**s) ** L).real,
            ),
            *(
                Mistake(
                    "This kappa is not even, so its eigenvalues are complex. Keep them whole, and "
                    "take the real part only after the sum.",
                    partial(_grid_by_fft, part=part),
                )
                for part in (np.real, np.abs)
            ),
            Mistake(
                "Q can be negative. Take the real part of the sum, and not its size.",
                lambda kappa, L, m, s: abs(_grid_by_fft(kappa, L, m, s)),
            ),
        ],
        speed=Speed(
            "Do not build the matrix: transform the m^s values of kappa on the grid.",
            slow=_grid_by_matrix,
            cases=[{"kappa": TWISTED, "L": 3, "m": m, "s": 2} for m in (16, 24, 32, 45)],
        ),
    ),
    "04.4": Exercise(
        cases=[_search(5), _search(7), _search(31), _signed_search(31)],
        expected=_scores,
        mistakes=[
            Mistake(
                "The point k = 0 is no power of g. Add its term, p[0] * table[0], to every score.",
                lambda p, table, powers: _scores(p, table, powers) - p[0] * table[0],
            ),
            Mistake(
                "These are in the order z = 1, g, g^2, ... Put them back in the order 1, 2, 3, ...",
                lambda p, table, powers: _scores(p, table, powers)[powers - 1],
            ),
            Mistake(
                "The reordering runs backwards: sum number a belongs in the place of z = g^a.",
                lambda p, table, powers: _scores(p, table, powers)[powers - 1][powers - 1],
            ),
            Mistake(
                "That sums over the table at a - b, not a + b. Conjugate the FFT of p.",
                _convolved,
            ),
            Mistake("A sum can be negative. Take its real part, and not its size.", _unsigned),
        ],
        speed=Speed(
            "This takes n^2 work, or a Python loop. Index whole arrays, and use the FFT.",
            slow=_scores_by_matrix,
            cases=[_search(n) for n in GENERATORS if n > 1000],
            megabytes=12,
        ),
    ),
}
