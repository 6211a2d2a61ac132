"""Checks for the exercises of lesson 10, on Wilson loops and non-abelian groups."""

from functools import partial

import numpy as np

from recint_teach.exercises.lessons.fourier import link_coefficients
from recint_teach.exercises.spec import Exercise, Mistake, Speed

LARGEST_DIMENSION = 30  # of the representations of SU(2) that are summed


def _charged_loop(L: int, beta: float, area: int, q: int) -> float:
    """Return the loop as a trace of powers of transfer matrices, with no Fourier transform."""
    points = np.arange(48) / 48
    angles = 2 * np.pi * (points - points[:, None])
    A = np.exp(beta * np.cos(angles))
    A /= A[0].sum()
    inside = np.linalg.matrix_power(np.exp(1j * q * angles) * A, area)
    outside = np.linalg.matrix_power(A, L * L - area)
    Z = np.trace(np.linalg.matrix_power(A, L * L))
    return float(np.trace(inside @ outside).real / Z)


def _u1_ratios(k: np.ndarray | int, beta: float) -> np.ndarray:
    """Return I_k(beta) / I_0(beta)."""
    return link_coefficients(k, beta) / link_coefficients(0, beta)


def _charged_loop_without_powers(L: int, beta: float, area: int, q: int) -> float:
    k = np.arange(-20, 21)
    inside = _u1_ratios(k - q, beta)
    outside = _u1_ratios(k, beta)
    terms = np.ones(len(k))
    for plaquette in range(L * L):
        terms *= inside if plaquette < area else outside
    return float(terms.sum() / np.sum(outside ** (L * L)))


def _u2_coefficients(l1: np.ndarray, l2: np.ndarray, beta: float) -> np.ndarray:
    """Return the character coefficients of U(2), which are determinants of those of U(1)."""
    diagonal = link_coefficients(l1 - 1, beta / 2) * link_coefficients(l2, beta / 2)
    off_diagonal = link_coefficients(l1, beta / 2) * link_coefficients(l2 - 1, beta / 2)
    return diagonal - off_diagonal


def _u2_plaquette(
    plaquettes: int, beta: float, lowest_label: int = -12, divide_by_dimension: bool = True
) -> float:
    labels = [(l1, l2) for l1 in range(lowest_label, 14) for l2 in range(lowest_label, l1)]
    l1, l2 = np.transpose(labels)
    dimensions = l1 - l2 if divide_by_dimension else 1
    plain = _u2_coefficients(l1, l2, beta) / dimensions

    # The observable is (z1 + 1/z1 + z2 + 1/z2) / 4, and each of its terms shifts one label.
    observed = np.zeros(len(labels))
    for shift in (-1, 1):
        observed += _u2_coefficients(l1 + shift, l2, beta) + _u2_coefficients(l1, l2 + shift, beta)
    observed /= 4 * dimensions

    powers = (plain / plain.max()) ** (plaquettes - 1)
    return float((observed @ powers) / (plain @ powers))


def _su2_ratios(beta: float) -> np.ndarray:
    """Return lambda_d / lambda_1, which is I_d(beta) / I_1(beta), at the index d."""
    d = np.arange(LARGEST_DIMENSION + 2)
    return link_coefficients(d, beta) / link_coefficients(1, beta)


def _su2_loop(
    L: int,
    beta: float,
    area: int,
    changes: tuple[int, ...] = (-1, 1),
    inside_power: int = 1,
    outside_power: int = -1,
) -> float:
    """Sum over the dimension outside the loop, and over its changes across the loop.

    Each term contains the two dimensions to the given powers. The defaults give the right value.
    """
    ratios = _su2_ratios(beta)
    numerator = 0.0
    for outside in range(1, LARGEST_DIMENSION + 1):
        for change in changes:
            inside = outside + change
            if inside >= 1:
                dimensions = inside**inside_power * outside**outside_power
                numerator += dimensions * ratios[inside] ** area * ratios[outside] ** (L * L - area)
    Z = np.sum(ratios[1:] ** (L * L))
    return float(numerator / (2 * Z))


CHARGED_LOOP = Exercise(
    cases=[
        {"L": 2, "beta": 1, "area": 1, "q": 2},
        {"L": 3, "beta": 4, "area": 2, "q": 3},
        {"L": 4, "beta": 2, "area": 6, "q": 1},
        {"L": 2, "beta": 8, "area": 3, "q": 3},
        {"L": 3, "beta": 0.5, "area": 9, "q": 1},
        {"L": 30, "beta": 3, "area": 4, "q": 2},
        {"L": 30, "beta": 2, "area": 898, "q": 1},
    ],
    expected=_charged_loop,
    mistakes=[
        Mistake(
            "This is the loop of charge 1. A charge q shifts the coefficients by q frequencies.",
            lambda L, beta, area, q: _charged_loop(L, beta, area, 1),
        ),
        Mistake(
            "The expectation of a power is not the power of the expectation. Shift the "
            "coefficients by q frequencies.",
            lambda L, beta, area, q: _charged_loop(L, beta, area, 1) ** q,
        ),
        Mistake(
            "This is the value on the infinite lattice. On a torus every frequency contributes.",
            lambda L, beta, area, q: _u1_ratios(q, beta) ** area,
        ),
        Mistake(
            "The string tension is proportional to q^2 only at large beta. Shift the coefficients "
            "by q frequencies.",
            lambda L, beta, area, q: _charged_loop(L, beta, area, 1) ** (q * q),
        ),
    ],
    speed=Speed(
        "The work grows with the number of plaquettes. There are only two kinds of plaquette, "
        "inside and outside the loop, so raise the eigenvalues of each kind to a power.",
        slow=_charged_loop_without_powers,
        cases=[{"L": L, "beta": 3, "area": 4, "q": 2} for L in (100, 300, 1000)],
        steps=100_000,
        megabytes=100,
    ),
)

U2_PLAQUETTE = Exercise(
    cases=[
        {"L": 2, "beta": 3},
        {"L": 3, "beta": 6},
        {"L": 2, "beta": 0.5},
        {"L": 2, "beta": 8},
        {"L": 1000, "beta": 4},
    ],
    expected=lambda L, beta: _u2_plaquette(L * L, beta),
    mistakes=[
        Mistake(
            "The labels of U(2) can be negative too. The FFT stores these in its second half.",
            lambda L, beta: _u2_plaquette(L * L, beta, lowest_label=0),
        ),
        Mistake(
            "Each eigenvalue is a coefficient divided by its dimension, which is l1 - l2.",
            lambda L, beta: _u2_plaquette(L * L, beta, divide_by_dimension=False),
        ),
        Mistake(
            "The exponent of the factor (10.7) contains Re tr U / N, so divide the trace by 2.",
            lambda L, beta: _u2_plaquette(L * L, 2 * beta),
        ),
        Mistake(
            "The torus has L * L plaquettes, and not L.", lambda L, beta: _u2_plaquette(L, beta)
        ),
        Mistake(
            "This is the value on the infinite lattice. On a torus every representation "
            "contributes.",
            lambda L, beta: _u2_plaquette(10**6, beta),
        ),
    ],
)

SU2_LOOP = Exercise(
    cases=[
        {"L": 2, "beta": 4, "area": 1},
        {"L": 3, "beta": 2, "area": 6},
        {"L": 3, "beta": 6, "area": 9},
        {"L": 2, "beta": 8, "area": 2},
        {"L": 1000, "beta": 3, "area": 5},
    ],
    expected=_su2_loop,
    mistakes=[
        Mistake(
            "The dimensions are missing. The inside gives a factor d', and the outside 1 / d.",
            partial(_su2_loop, inside_power=0, outside_power=0),
        ),
        Mistake(
            "The ratio of the dimensions is inverted. The dimension inside the loop belongs in the "
            "numerator.",
            partial(_su2_loop, inside_power=-1, outside_power=1),
        ),
        Mistake(
            "The integrals over the two loops that wind round the torus are missing. Each gives "
            "the outside a factor 1 / d.",
            partial(_su2_loop, outside_power=1),
        ),
        Mistake(
            "The dimension inside can be one less than that outside, as well as one more.",
            partial(_su2_loop, changes=(1,)),
        ),
        Mistake(
            "The observable is half of the trace, so divide by 2.",
            lambda L, beta, area: 2 * _su2_loop(L, beta, area),
        ),
        Mistake(
            "This is the value on the infinite lattice. On a torus every dimension contributes.",
            lambda L, beta, area: _su2_ratios(beta)[2] ** area,
        ),
    ],
)

EXERCISES = {"10.1": CHARGED_LOOP, "10.3": U2_PLAQUETTE, "10.4": SU2_LOOP}
