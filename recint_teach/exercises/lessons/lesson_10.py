"""Checks for lesson 10. Only that of the SU(2) Wilson loop needs SciPy, as its solution does."""

import numpy as np

from recint_teach.exercises.lessons.fourier import link_coefficients
from recint_teach.exercises.spec import Exercise, Mistake, Speed


def _charged(plaquettes: int, beta: float, area: int, q: int) -> float:
    """The loop as a trace of powers of transfer matrices, with no Fourier transform."""
    t = np.arange(48) / 48
    angle = 2 * np.pi * (t - t[:, None])
    A = np.exp(beta * np.cos(angle))
    A /= A[0].sum()
    inside = np.linalg.matrix_power(np.exp(1j * q * angle) * A, area)
    outside = np.linalg.matrix_power(A, plaquettes - area)
    Z = np.trace(np.linalg.matrix_power(A, plaquettes))
    return float(np.trace(inside @ outside).real / Z)


def _eigenvalue_ratios(k: np.ndarray | int, beta: float) -> np.ndarray:
    return link_coefficients(k, beta) / link_coefficients(0, beta)


def _charged_one_by_one(L: int, beta: float, area: int, q: int) -> float:
    k = np.arange(-20, 21)
    inside, outside = _eigenvalue_ratios(k - q, beta), _eigenvalue_ratios(k, beta)
    terms = np.ones(len(k))
    for plaquette in range(L * L):
        terms *= inside if plaquette < area else outside
    return float(terms.sum() / np.sum(outside ** (L * L)))


def _u2(plaquettes: int, beta: float, lowest: int = -12, divide: bool = True) -> float:
    """c_r is a 2 x 2 determinant of U(1) coefficients, and the observable is its derivative."""
    l1, l2 = np.array([(a, b) for a in range(lowest, 14) for b in range(lowest, a)]).T
    x, d = beta / 2, l1 - l2 if divide else 1

    def determinant(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        diagonal = link_coefficients(a - 1, x) * link_coefficients(b, x)
        off_diagonal = link_coefficients(a, x) * link_coefficients(b - 1, x)
        return diagonal - off_diagonal

    c = determinant(l1, l2) / d
    slope = sum(determinant(l1 + s, l2) + determinant(l1, l2 + s) for s in (-1, 1)) / (4 * d)
    power = (c / c.max()) ** (plaquettes - 1)
    return float(np.sum(slope * power) / (c @ power))


def _su2_ratios(beta: float) -> np.ndarray:
    """I_d(beta) / I_1(beta), for d from 0 to 31."""
    from scipy.special import iv

    return np.asarray(iv(np.arange(32), beta) / iv(1, beta))


def _su2(
    L: int, beta: float, area: int, steps: tuple[int, ...] = (-1, 1), power: int = 1, holes: int = 1
) -> float:
    ratio = _su2_ratios(beta)
    terms = (
        ((d + step) / d) ** power
        * d ** (2 - 2 * holes)
        * ratio[d + step] ** area
        * ratio[d] ** (L * L - area)
        for d in range(1, 31)
        for step in steps
        if d + step > 0
    )
    return float(sum(terms) / 2 / np.sum(ratio[1:] ** (L * L)))


EXERCISES = {
    "10.1": Exercise(
        cases=[
            {"L": L, "beta": beta, "area": area, "q": q}
            for L, beta, area, q in (
                (2, 1, 1, 2),
                (3, 4, 2, 3),
                (4, 2, 6, 1),
                (2, 8, 3, 3),
                (3, 0.5, 9, 1),
                (30, 3, 4, 2),
                (30, 2, 898, 1),
            )
        ],
        expected=lambda L, beta, area, q: _charged(L * L, beta, area, q),
        mistakes=[
            Mistake(
                "That is the loop of charge 1. A charge q moves the spectrum q places.",
                lambda L, beta, area, q: _charged(L * L, beta, area, 1),
            ),
            Mistake(
                "The mean of a power is not the power of the mean. Shift the spectrum by q.",
                lambda L, beta, area, q: _charged(L * L, beta, area, 1) ** q,
            ),
            Mistake(
                "That is the infinite lattice. On a torus every k contributes.",
                lambda L, beta, area, q: _eigenvalue_ratios(q, beta) ** area,
            ),
            Mistake(
                "The tension grows as q^2 only at large beta. Shift the spectrum by q.",
                lambda L, beta, area, q: _charged(L * L, beta, area, 1) ** (q * q),
            ),
        ],
        speed=Speed(
            "This seems to visit the L^2 plaquettes one by one. There are only two kinds, inside "
            "and outside the loop: raise the eigenvalues of each kind to a power.",
            slow=_charged_one_by_one,
            cases=[{"L": L, "beta": 3, "area": 4, "q": 2} for L in (100, 300, 1000)],
            steps=100_000,
            megabytes=100,
        ),
    ),
    "10.3": Exercise(
        cases=[{"L": L, "beta": beta} for L, beta in ((2, 3), (3, 6), (2, 0.5), (2, 8), (1000, 4))],
        expected=lambda L, beta: _u2(L * L, beta),
        mistakes=[
            Mistake(
                "The labels of U(2) may be negative too. The FFT keeps those at its far end.",
                lambda L, beta: _u2(L * L, beta, lowest=0),
            ),
            Mistake(
                "The eigenvalue is c / d: divide by the dimension l1 - l2.",
                lambda L, beta: _u2(L * L, beta, divide=False),
            ),
            Mistake(
                "The weight has Re tr U / N in its exponent: divide the trace by 2.",
                lambda L, beta: _u2(L * L, 2 * beta),
            ),
            Mistake("The torus has L * L plaquettes, not L.", lambda L, beta: _u2(L, beta)),
            Mistake(
                "That is the infinite lattice. On a torus every character contributes.",
                lambda L, beta: _u2(10**6, beta),
            ),
        ],
    ),
    "10.4": Exercise(
        cases=[
            {"L": L, "beta": beta, "area": area}
            for L, beta, area in ((2, 4, 1), (3, 2, 6), (3, 6, 9), (2, 8, 2), (1000, 3, 5))
        ],
        expected=_su2,
        mistakes=[
            Mistake(
                "The dimensions are missing: the inside leaves a factor d, and the outside 1 / d.",
                lambda L, beta, area: _su2(L, beta, area, power=0),
            ),
            Mistake(
                "The ratio of the dimensions is upside down: the inside's belongs on top.",
                lambda L, beta, area: _su2(L, beta, area, power=-1),
            ),
            Mistake(
                "The two ways round the torus are missing: each costs the outside a factor 1 / d.",
                lambda L, beta, area: _su2(L, beta, area, holes=0),
            ),
            Mistake(
                "The dimension inside can be one less than that outside, as well as one more.",
                lambda L, beta, area: _su2(L, beta, area, steps=(1,)),
            ),
            Mistake(
                "The loop is tr U / 2: the half is missing.",
                lambda L, beta, area: 2 * _su2(L, beta, area),
            ),
            Mistake(
                "That is the infinite lattice. On a torus every d contributes.",
                lambda L, beta, area: _su2_ratios(beta)[2] ** area,
            ),
        ],
    ),
}
