"""Checks for lesson 13."""

import numpy as np

from recint_teach.exercises.lessons.fourier import link_coefficients
from recint_teach.exercises.spec import Case, Exercise, Function, Mistake, Speed, named, uneven_rule

LINE = named("x -> 1 - 3 * x", lambda x: 1 - 3 * x)
SQUARE = named("x -> x**2", lambda x: x**2)
SWIRL = named(
    "(u, v) -> 3 exp(2 sin(7 v - 6 u))", lambda u, v: 3 * np.exp(2 * np.sin(7 * v - 6 * u))
)
FAINT = named("(u, v) -> (1 + u * v**2) / 9", lambda u, v: (1 + u * v**2) / 9)


def _three_values(xi: float, L: int, t: int, size: float) -> Case:
    steps = np.array([t - 1, t, t + 1])
    values = size * (np.exp(-steps / xi) + np.exp(-(L - steps) / xi))
    return dict(zip(("before", "here", "after"), values.tolist(), strict=True))


def _length(before: float, here: float, after: float) -> float:
    """Both exponentials obey one recurrence. The larger root of its quadratic is exp(1 / xi)."""
    return float(1 / np.log(np.roots([here, -(before + after), here]).real.max()))


def _pendulum(beta: float, g: float) -> np.ndarray:
    """The eigenvalues, largest first, in the basis of Fourier modes and not on a grid."""
    k = np.arange(-40, 41)
    kinetic = np.abs(link_coefficients(k, beta))  # Rounding can make the smallest negative.
    potential = link_coefficients(k[:, None] - k, g / beta)
    root = np.sqrt(kinetic)
    return np.linalg.eigvalsh(root[:, None] * potential * root)[::-1]


def _levels(beta: float, g: float) -> np.ndarray:
    eigenvalues = _pendulum(beta, g)
    return np.asarray(beta * np.log(eigenvalues[0] / eigenvalues[1:4]))


def _first_row_only(beta: float, g: float) -> np.ndarray:
    cos = np.cos(2 * np.pi * np.arange(64) / 64)
    eigenvalues = np.sort(np.fft.fft(np.exp((beta + g / (2 * beta)) * cos)).real)[::-1]
    return np.asarray(beta * np.log(eigenvalues[0] / eigenvalues[1:4]))


def _ring(t: int, f: Function, L: int, n: int) -> Case:
    x, w = uneven_rule(n).values()
    return {"a": LINE, "b": SQUARE, "t": t, "f": f, "L": L, "x": x, "w": w}


def _two_point(
    a: Function, b: Function, t: int, f: Function, L: int, x: np.ndarray, w: np.ndarray
) -> float:
    """A sum over pairs of eigenstates, one for each way round the ring."""
    eigenvalues, V = np.linalg.eig(f(x[:, None], x) * w)
    top = np.argmax(np.abs(eigenvalues))
    ratios = eigenvalues / eigenvalues[top]
    ratios[top] = 1  # exactly, for it is raised to a billion
    first, second = (np.linalg.solve(V, g(x)[:, None] * V) for g in (a, b))
    return float((ratios ** (L - t) @ (first * second.T) @ ratios**t / np.sum(ratios**L)).real)


def _link_by_link(
    a: Function, b: Function, t: int, f: Function, L: int, x: np.ndarray, w: np.ndarray
) -> float:
    A, observed, plain = f(x[:, None], x) * w, np.diag(a(x)), np.eye(len(x))
    for i in range(L):
        observed, plain = (observed * b(x) if i == t else observed) @ A, plain @ A
        observed, plain = observed / plain.max(), plain / plain.max()
    return float(np.trace(observed) / np.trace(plain))


EXERCISES = {
    "13.1": Exercise(
        cases=[
            _three_values(*case)
            for case in ((2, 12, 3, 1), (5, 16, 7, 0.8), (3, 10, 5, 2.5), (0.7, 9, 7, 0.3))
        ],
        expected=_length,
        mistakes=[
            Mistake(
                "That is the decay in one step, 1 / xi. Return its inverse.",
                lambda before, here, after: 1 / _length(before, here, after),
            ),
            *(
                Mistake(
                    "The ratio of two neighbours ignores the other way round the ring. "
                    "Look at before + after.",
                    length,
                )
                for length in (
                    lambda before, here, after: 1 / np.log(here / after),
                    lambda before, here, after: 1 / np.log(before / here),
                    lambda before, here, after: 1 / abs(np.log(here / after)),
                    lambda before, here, after: 1 / abs(np.log(before / here)),
                )
            ),
            Mistake(
                "The ratio of the outer values ignores the other way round the ring. "
                "Look at their sum.",
                lambda before, here, after: 2 / np.log(before / after),
            ),
            Mistake(
                "A factor 2 is missing: exp(a) + exp(-a) is 2 cosh(a).",
                lambda before, here, after: _length(before, here / 2, after),
            ),
        ],
    ),
    "13.3": Exercise(
        cases=[{"beta": beta, "g": g} for beta, g in ((4, 0), (2, 1), (8, 0.5), (20, 6))],
        expected=_levels,
        rtol=1e-8,
        mistakes=[
            Mistake(
                "Those are h E. Divide by the time step, h = 1 / beta.",
                lambda beta, g: _levels(beta, g) / beta,
            ),
            Mistake(
                "The signs are reversed: a smaller eigenvalue is a higher energy.",
                lambda beta, g: -_levels(beta, g),
            ),
            Mistake(
                "That starts with the ground state's own 0. Return the three levels above it.",
                lambda beta, g: np.append(0, _levels(beta, g)[:2]),
            ),
            Mistake(
                "Every site belongs to two links, so each link takes half of its potential.",
                lambda beta, g: _levels(beta, 2 * g),
            ),
            Mistake(
                "The potential acts for one time step: multiply it by h = 1 / beta.",
                lambda beta, g: _levels(beta, g * beta),
            ),
            Mistake(
                "With gravity the matrix is not circulant, and the FFT of a row does not give its "
                "eigenvalues. Build the matrix.",
                _first_row_only,
            ),
        ],
    ),
    "13.4": Exercise(
        cases=[
            _ring(1, SWIRL, 3, 3),
            _ring(2, SWIRL, 7, 4),
            _ring(0, FAINT, 4, 3),
            _ring(499, FAINT, 500, 3),
        ],
        expected=_two_point,
        rtol=1e-6,  # a billion links may magnify the round-off in a scale
        mistakes=[
            Mistake(
                "That goes round backwards. With u down the rows, t links lead from a to b.",
                lambda a, b, t, f, L, x, w: _two_point(b, a, t, f, L, x, w),
            ),
            Mistake(
                "The weights are missing: a W stands after every M.",
                lambda a, b, t, f, L, x, w: _two_point(a, b, t, f, L, x, np.ones_like(w)),
            ),
            Mistake(
                "That is the endless ring. On a short one, only L - t links lead back from b to a.",
                lambda a, b, t, f, L, x, w: _two_point(a, b, t, f, 10**9, x, w),
            ),
            Mistake(
                "That ring has L + t links. Only L - t of them lead back from b to a.",
                lambda a, b, t, f, L, x, w: _two_point(a, b, t, f, L + t, x, w),
            ),
            Mistake(
                "A correlator may be negative. Take the real part, and not abs.",
                lambda a, b, t, f, L, x, w: abs(_two_point(a, b, t, f, L, x, w)),
            ),
        ],
        speed=Speed(
            "This takes one step for each link. Use powers of the matrix.",
            slow=_link_by_link,
            cases=[_ring(t, SWIRL, 10**k, 4) for k in (3, 5, 9) for t in (3, 10**k // 2)],
        ),
    ),
}
