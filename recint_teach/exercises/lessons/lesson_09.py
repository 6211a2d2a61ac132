"""Checks for lesson 09."""

import statistics
from functools import lru_cache, partial
from typing import Any

import numpy as np

from recint_teach.exercises.lessons.fourier import link_coefficients
from recint_teach.exercises.spec import Exercise, Mistake


def _block_means(series: np.ndarray, size: int) -> list[float]:
    return [statistics.fmean(series[i : i + size]) for i in range(0, len(series) - size + 1, size)]


def _standard_error(values: Any) -> float:
    return float(statistics.stdev(values) / len(values) ** 0.5)


def _blocked_error(series: np.ndarray, size: int) -> float:
    return _standard_error(_block_means(series, size))


def _strided_error(series: np.ndarray, size: int) -> float:
    return _standard_error(series[: len(series) // size * size].reshape(size, -1).mean(axis=0))


@lru_cache(maxsize=8)
def _transform(L: int, beta: float) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies s, and the Fourier transform there of the density of a sum of L link angles."""
    s, m = np.arange(-20 * L, 20 * L + 1) / (2 * L), np.arange(-30, 31)
    return s, (np.sinc(s[:, None] - m) @ link_coefficients(m, beta)) ** L


def _sector_weight(L: int, beta: float, Q: int) -> float:
    """Z_Q exp(-beta L): that density at Q, as one Fourier integral."""
    s, transform = _transform(L, beta)
    return float(transform @ np.cos(2 * np.pi * Q * s) / (2 * L))


def _sector_probability(L: int, beta: float, Q: int) -> float:
    Z = np.sum(link_coefficients(np.arange(-30, 31), beta) ** L)
    return _sector_weight(L, beta, Q) / float(Z)


def _aliased_probability(points: int, L: int, beta: float, Q: int) -> float:
    """What so many equally spaced thetas, from -pi on, give: every charge Q + m points counts."""
    charges = [q for q in range(-min(L // 2, 60), min(L // 2, 60) + 1) if (q - Q) % points == 0]
    return sum((-1) ** (q - Q) * _sector_probability(L, beta, q) for q in charges)


def _both_ends(points: int, L: int, beta: float, Q: int) -> float:
    """The mean over so many thetas from -pi to pi. One point at pi keeps every charge."""
    at_pi = _aliased_probability(1, L, beta, Q)
    return ((points - 1) * _aliased_probability(points - 1, L, beta, Q) + at_pi) / points


def _action(x: np.ndarray, beta: float) -> float:
    return -beta * float(np.cos(2 * np.pi * (x - np.roll(x, 1))).sum())


def _wound(x: np.ndarray, turns: float) -> np.ndarray:
    return x + turns * np.arange(len(x)) / len(x)


def _winding_step(x: np.ndarray, beta: float, sign: float, u: float) -> np.ndarray:
    new = _wound(x, sign)
    return (new if np.log(u) < _action(x, beta) - _action(new, beta) else x) % 1


def _open_winding_step(x: np.ndarray, beta: float, sign: int, u: float) -> np.ndarray:
    new = _wound(x, sign)
    gain = np.cos(2 * np.pi * np.diff(new)) - np.cos(2 * np.pi * np.diff(x))
    return (new if np.log(u) < beta * gain.sum() else x) % 1


BOTH_ENDS = "Theta = -pi and pi are one point, which counts twice. Give linspace endpoint=False."
CALM = np.array([0.11, 0.13, 0.08, 0.17, 0.21, 0.14, 0.06, 0.09])
WOUND = np.array([0.03, 0.21, 0.37, 0.52, 0.71, 0.84])

EXERCISES = {
    "09.1": Exercise(
        cases=[
            {"series": np.array([1.0, 3.0, 2.0, 6.0, 7.0, 7.0]), "size": 2},
            {"series": np.array([4.0, 1.0, 0.0, 2.0, 9.0]), "size": 1},
            {"series": np.array([1.0, 2.0, 4.0, 4.0, 6.0, 5.0, 9.0, 8.0]), "size": 3},
            {"series": np.sin(np.arange(1005) / 7), "size": 50},
        ],
        expected=_blocked_error,
        mistakes=[
            Mistake(
                "The variance of B block means has B - 1 below the line: pass ddof=1.",
                lambda series, size: (
                    _blocked_error(series, size) * (1 - 1 / (len(series) // size)) ** 0.5
                ),
            ),
            Mistake(
                "That is the spread of one block mean. Divide by the root of the number of blocks.",
                lambda series, size: statistics.stdev(_block_means(series, size)),
            ),
            Mistake(
                "The independent samples are the blocks: divide by the root of their number, "
                "not of the length of the series.",
                lambda series, size: (
                    statistics.stdev(_block_means(series, size)) / len(series) ** 0.5
                ),
            ),
            Mistake(
                "A block must hold consecutive values: reshape to (blocks, size), not the reverse.",
                _strided_error,
            ),
            Mistake(
                "Drop the values that are left over from the end of the series, not its start.",
                lambda series, size: _blocked_error(series[len(series) % size :], size),
            ),
        ],
    ),
    "09.3": Exercise(
        cases=[
            {"L": L, "beta": beta, "Q": Q}
            for L, beta, Q in ((16, 2, 0), (16, 2, 1), (21, 1, -2), (64, 4, 1), (400, 0.5, 7))
        ],
        expected=_sector_probability,
        rtol=1e-7,
        mistakes=[
            Mistake(
                "That is the weight Z_Q of the sector. Divide by Z(0) to make it a probability.",
                _sector_weight,
            ),
            Mistake(
                "A Fourier coefficient is the mean over theta, so the integral needs its 1 / 2 pi.",
                lambda L, beta, Q: 2 * np.pi * _sector_probability(L, beta, Q),
            ),
            Mistake(
                "That counts Q and -Q together. They are two sectors, of equal probability.",
                lambda L, beta, Q: (2 if Q else 1) * _sector_probability(L, beta, Q),
            ),
            Mistake(BOTH_ENDS, lambda L, beta, Q: _both_ends(L + 1, L, beta, Q)),
            *(Mistake(BOTH_ENDS, partial(_both_ends, points)) for points in (100, 200, 1000)),
            *(
                Mistake(
                    f"Too few values of theta: {points} cannot tell Q from Q - {points}. "
                    "The charge runs from -L / 2 to L / 2, so let their number grow with L.",
                    partial(_aliased_probability, points),
                )
                for points in range(4, 35)
            ),
        ],
    ),
    "09.4": Exercise(
        cases=[
            {"x": x, "beta": beta, "sign": sign, "u": u}
            for x, beta, sign, u in (
                (CALM, 1.0, 1, 0.05),
                (CALM, 1.0, 1, 0.13),
                (CALM, 0.5, -1, 0.2),
                (CALM, 3.0, -1, 0.05),
                (WOUND, 2.0, -1, 0.99),
                (WOUND, 2.0, 1, 0.01),
            )
        ],
        expected=_winding_step,
        mistakes=[
            Mistake(
                "The proposal is always accepted. It must pass the Metropolis test.",
                lambda x, beta, sign, u: _wound(x, sign) % 1,
            ),
            Mistake(
                "The test is upside down: a move that lowers the action is always accepted.",
                lambda x, beta, sign, u: _winding_step(x, -beta, sign, u),
            ),
            Mistake(
                "The action lacks the link from the last site back to the first.",
                _open_winding_step,
            ),
            Mistake(
                "The angles are in turns, so one full turn is 1, not 2 pi.",
                lambda x, beta, sign, u: _winding_step(x, beta, 2 * np.pi * sign, u),
            ),
            Mistake(
                "The last link gets no share of the turn. Site i gains sign * i / L, "
                "not sign * i / (L - 1).",
                lambda x, beta, sign, u: _winding_step(x, beta, sign * len(x) / (len(x) - 1), u),
            ),
            Mistake(
                "Nearly: bring the new angles back into [0, 1) with % 1.",
                lambda x, beta, sign, u: (
                    x if np.array_equal(_winding_step(x, beta, sign, u), x) else _wound(x, sign)
                ),
            ),
        ],
    ),
}
