"""Checks for the exercises of lesson 05, on gauge invariance and nested integration."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from recint_teach.exercises.spec import Exercise, Function, Mistake, named

Table = Sequence[Sequence[Function]]
Vector = Sequence[int]
Setting = tuple[int, int, Vector]  # The parameters n, N and z of the two quadrature rules.


def _judge_gauge_fixing(answer: Any, a: np.ndarray) -> str | None:
    """Apply the transformation, since chi is determined only up to a constant in each column."""
    chi = np.asarray(answer, dtype=float)
    if chi.shape != a.shape:
        return f"chi needs one angle for each site, so the shape {a.shape}; got {chi.shape}."
    transformed = a[:-1] + np.diff(chi, axis=0)
    for (i, j), angle in np.ndenumerate(transformed):
        if not abs(angle - np.rint(angle)) < 1e-9:
            return f"After the transformation a[{i}, {j}] is {angle % 1:.6g}, and should be 0."
    return None


def _sum_of_earlier_links(a: np.ndarray, axis: int = 0) -> np.ndarray:
    return np.cumsum(a, axis=axis) - a


def _peak(height: float, centre: float) -> Function:
    return named(
        f"P -> exp({height:g} cos(2 pi (P - {centre:g})))",
        lambda P: np.exp(height * np.cos(2 * np.pi * (P - centre))),
    )


def _table_of_peaks(L: int) -> list[list[Function]]:
    return [[_peak(1 + i + j / 2, (1 + i + 3 * j) / 10) for j in range(L)] for i in range(L)]


def _table_with_negative_integral() -> Table:
    table = _table_of_peaks(2)
    table[0][0] = named("P -> sin(2 pi P) - 1/2", lambda P: np.sin(2 * np.pi * P) - 0.5)
    return table


def _trace_of_product(matrices: Sequence[np.ndarray]) -> float:
    return float(np.trace(np.linalg.multi_dot(matrices)))


def _inner_integral(row: Sequence[Function], y: np.ndarray, n: int) -> float:
    t = np.arange(n) / n
    matrices = [f(t[:, None] - t + y_j) / n for f, y_j in zip(row, y, strict=True)]
    return _trace_of_product(matrices)


def _outer_matrix(row: Sequence[Function], n: int, N: int, z: Vector) -> np.ndarray:
    """Return the transfer matrix of one row, without using an FFT."""
    points = np.outer(np.arange(N), z) / N
    first_row = [_inner_integral(row, y, n) / N for y in points]
    return np.array([np.roll(first_row, p) for p in range(N)])


def _integral(table: Table, n: int, N: int, z: Vector) -> float:
    return _trace_of_product([_outer_matrix(row, n, N, z) for row in table])


def _integral_from_absolute_values(table: Table, n: int, N: int, z: Vector) -> float:
    first_rows = [_outer_matrix(row, n, N, z)[0] for row in table]
    return float(np.abs(np.fft.fft(first_rows)).prod(axis=0).sum())


def _integral_from_real_parts(table: Table, n: int, N: int, z: Vector) -> float:
    matrices = [_outer_matrix(row, n, N, z) for row in table]
    return _trace_of_product([(A + A.T) / 2 for A in matrices])


def _mean_plaquette(L: int, beta: float, n: int, N: int, z: Vector) -> float:
    def f(P: np.ndarray) -> np.ndarray:
        return np.exp(beta * np.cos(2 * np.pi * P))

    def observed(P: np.ndarray) -> np.ndarray:
        return np.cos(2 * np.pi * P) * f(P)

    A = _outer_matrix([f] * L, n, N, z)
    A_observed = _outer_matrix([observed] + [f] * (L - 1), n, N, z)
    return _trace_of_product([A_observed] + [A] * (L - 1)) / _trace_of_product([A] * L)


def _changes(L: int, beta: float, original: Setting, varied: Sequence[Setting]) -> np.ndarray:
    """Return the signed change in the mean plaquette for each of the varied settings."""
    values = np.array([_mean_plaquette(L, beta, *setting) for setting in varied])
    return values - _mean_plaquette(L, beta, *original)


def _increase_last(z: Vector) -> Vector:
    return [*z[:-1], z[-1] + 1]


def _separate_changes(L: int, beta: float, n: int, N: int, z: Vector) -> np.ndarray:
    varied = [(2 * n, N, z), (n, 2 * N, z), (n, N, _increase_last(z))]
    return _changes(L, beta, (n, N, z), varied)


def _accumulated_changes(L: int, beta: float, n: int, N: int, z: Vector) -> np.ndarray:
    varied = [(2 * n, N, z), (2 * n, 2 * N, z), (2 * n, 2 * N, _increase_last(z))]
    return _changes(L, beta, (n, N, z), varied)


def _changes_with_all_components_increased(
    L: int, beta: float, n: int, N: int, z: Vector
) -> np.ndarray:
    varied = [(2 * n, N, z), (n, 2 * N, z), (n, N, [component + 1 for component in z])]
    return _changes(L, beta, (n, N, z), varied)


GAUGE_FIXING = Exercise(
    cases=[{"a": np.random.default_rng(L).integers(1, 100, (L, L)) / 100} for L in (2, 3, 5)],
    judge=_judge_gauge_fixing,
    mistakes=[
        Mistake(
            "The sign is wrong: a[i, j] gains chi[i + 1, j] and loses chi[i, j].",
            _sum_of_earlier_links,
        ),
        Mistake(
            "Each sum has one term too many: chi[i] includes the links above row i, but not a[i].",
            lambda a: -np.cumsum(a, axis=0),
        ),
        Mistake(
            "This sums along a row. An a-link leads from row i to row i + 1, along axis 0.",
            lambda a: -_sum_of_earlier_links(a, axis=1),
        ),
    ],
)

UNEQUAL_PLAQUETTES = Exercise(
    cases=[
        {"table": _table_of_peaks(2), "n": 3, "N": 4, "z": (1, 2)},
        {"table": _table_of_peaks(3), "n": 4, "N": 5, "z": (1, 2, 4)},
        {"table": _table_of_peaks(3), "n": 5, "N": 6, "z": (1, 3, 4)},
        {"table": _table_with_negative_integral(), "n": 5, "N": 5, "z": (1, 2)},
    ],
    expected=_integral,
    mistakes=[
        Mistake(
            "Every row has its own eigenvalues, so a power of those of the first row is wrong.",
            lambda table, n, N, z: _integral([table[0]] * len(table), n, N, z),
        ),
        Mistake(
            "The table is transposed: table[i] is row i, and gives one inner integral.",
            lambda table, n, N, z: _integral(list(zip(*table, strict=True)), n, N, z),
        ),
        Mistake(
            "The outer quadrature weight 1/N is missing, once for each row.",
            lambda table, n, N, z: N ** len(table) * _integral(table, n, N, z),
        ),
        Mistake(
            "The outer eigenvalues are complex. Take the real part only after the last sum.",
            _integral_from_real_parts,
        ),
        Mistake(
            "The phases of the outer eigenvalues matter, so do not take their absolute values.",
            _integral_from_absolute_values,
        ),
        Mistake(
            "The integral can be negative. Take the real part of the sum, not its absolute value.",
            lambda table, n, N, z: abs(_integral(table, n, N, z)),
        ),
    ],
)

CONVERGENCE_TESTS = Exercise(
    cases=[
        {"L": 2, "beta": 2.0, "n": 4, "N": 3, "z": (1, 1)},
        {"L": 3, "beta": 3.0, "n": 6, "N": 4, "z": (1, 2, 4)},
        {"L": 3, "beta": 4.0, "n": 10, "N": 4, "z": (1, 3, 4)},
    ],
    expected=lambda *arguments: np.abs(_separate_changes(*arguments)),
    mistakes=[
        Mistake("Return the absolute value of each change.", _separate_changes),
        Mistake(
            "Vary one parameter at a time, and keep the original values of the other two.",
            lambda *arguments: np.abs(_accumulated_changes(*arguments)),
        ),
        Mistake(
            "Add 1 to the last component of z only, not to every component.",
            lambda *arguments: np.abs(_changes_with_all_components_increased(*arguments)),
        ),
        Mistake(
            "These are relative changes. Do not divide them by the mean plaquette.",
            lambda *arguments: np.abs(_separate_changes(*arguments)) / _mean_plaquette(*arguments),
        ),
        Mistake(
            "These are the three new results. Return how far each lies from the original result.",
            lambda *arguments: _separate_changes(*arguments) + _mean_plaquette(*arguments),
        ),
    ],
)

EXERCISES = {"05.2": GAUGE_FIXING, "05.3": UNEQUAL_PLAQUETTES, "05.4": CONVERGENCE_TESTS}
