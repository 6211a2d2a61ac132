"""Checks for the exercises of lesson 02, on recursive integration."""

import itertools
import math

import numpy as np

from recint_teach import integrate, rules
from recint_teach.exercises.spec import Exercise, Function, Mistake, Speed, named, uneven_rule

POLYNOMIAL = named("(u, v) -> 1 + u * v**2", lambda u, v: 1 + u * v**2)
EXPONENTIAL = named("(u, v) -> exp(u * (v - 2 * u))", lambda u, v: np.exp(u * (v - 2 * u)))
LARGE = named("(u, v) -> 9 + u - 4 * u * v", lambda u, v: 9 + u - 4 * u * v)
SIGNED = named("(u, v) -> u - 2 * v**2 - 0.6", lambda u, v: u - 2 * v**2 - 0.6)
# This factor favours steps in one direction, so its transfer matrix has complex eigenvalues.
ROTATING = named("(u, v) -> exp(2 sin(7 (v - u)))", lambda u, v: np.exp(2 * np.sin(7 * (v - u))))


def _open_chain(f: Function, L: int, t: np.ndarray, w: np.ndarray) -> float:
    """Compute the open chain as a ring whose closing factor is 1."""
    return float(integrate(f, L, rules.Rule(t, w), first=lambda u, v: 1, method="power"))


def _open_chain_naively(f: Function, L: int, t: np.ndarray, w: np.ndarray) -> float:
    total = 0.0
    for indices in itertools.product(range(len(t)), repeat=L):
        weight = math.prod(w[p] for p in indices)
        factors = math.prod(f(t[p], t[q]) for p, q in itertools.pairwise(indices))
        total += weight * factors
    return total


def _one_weight_short(f: Function, L: int, t: np.ndarray, w: np.ndarray) -> float:
    return float(np.linalg.matrix_power(f(t[:, None], t) * w, L - 1).sum())


def _ends_half_weighted(f: Function, L: int, t: np.ndarray, w: np.ndarray) -> float:
    A = f(t[:, None], t) * np.sqrt(np.outer(w, w))
    return float(np.linalg.matrix_power(A, L - 1).sum())


def _log_from_spectrum(spectrum: Function, symmetric_weights: bool = False) -> Function:
    """Return an answer that takes `spectrum(F, G)` as the eigenvalues of the product F G."""

    def answer(f: Function, g: Function, pairs: int, t: np.ndarray, w: np.ndarray) -> float:
        weights = np.sqrt(np.outer(w, w)) if symmetric_weights else w
        eigenvalues = spectrum(f(t[:, None], t) * weights, g(t[:, None], t) * weights)
        largest = np.abs(eigenvalues).max()
        scaled_trace = np.sum((eigenvalues / largest) ** pairs).real
        return float(pairs * np.log(largest) + np.log(scaled_trace))

    return answer


_log_by_eigenvalues = _log_from_spectrum(lambda F, G: np.linalg.eigvals(F @ G))


def _pair_matrix(f: Function, g: Function, t: np.ndarray, w: np.ndarray) -> np.ndarray:
    return np.asarray((f(t[:, None], t) * w) @ (g(t[:, None], t) * w))


def _log_pair_by_pair(f: Function, g: Function, pairs: int, t: np.ndarray, w: np.ndarray) -> float:
    P = _pair_matrix(f, g, t, w)
    B = np.eye(len(t))
    log_scale = 0.0
    for _ in range(pairs):
        B = B @ P
        log_scale += np.log(B.max())
        B = B / B.max()
    return float(log_scale + np.log(np.trace(B)))


def _log_not_doubled(f: Function, g: Function, pairs: int, t: np.ndarray, w: np.ndarray) -> float:
    P = _pair_matrix(f, g, t, w)
    B = np.eye(len(t))
    log_scale = 0.0
    for digit in f"{pairs:b}":
        B = B @ B
        if digit == "1":
            B = B @ P
        log_scale += np.log(B.max())
        B = B / B.max()
    return float(log_scale + np.log(np.trace(B)))


def _log_unscaled(f: Function, g: Function, pairs: int, t: np.ndarray, w: np.ndarray) -> float:
    power = np.linalg.matrix_power(_pair_matrix(f, g, t, w), pairs)
    return float(np.log(np.trace(power)))


EXERCISES = {
    "02.1": Exercise(
        cases=[
            {"f": f, "L": L, **uneven_rule(n)}
            for f, L, n in (
                (POLYNOMIAL, 2, 2),
                (EXPONENTIAL, 3, 3),
                (POLYNOMIAL, 5, 4),
                (SIGNED, 4, 4),
            )
        ],
        expected=_open_chain,
        mistakes=[
            Mistake(
                "This is the ring. An open chain has no factor from its last site to its first.",
                lambda f, L, t, w: integrate(f, L, rules.Rule(t, w)).value,
            ),
            Mistake(
                "An open chain of L sites has L - 1 factors, not L.",
                lambda f, L, t, w: _open_chain(f, L + 1, t, w),
            ),
            Mistake(
                "The weight of the first site is missing: L sites need L weights.",
                _one_weight_short,
            ),
            Mistake(
                "The two end sites have only the square roots of their quadrature weights.",
                _ends_half_weighted,
            ),
            Mistake(
                "A trace closes the chain into a ring of L - 1 sites. Sum over both ends.",
                lambda f, L, t, w: np.trace(np.linalg.matrix_power(f(t[:, None], t) * w, L - 1)),
            ),
            Mistake(
                "The weights are missing: each sum over a site includes w.",
                lambda f, L, t, w: _open_chain(f, L, t, np.ones_like(w)),
            ),
            Mistake(
                "A factor may be negative, and so may Q. Do not take absolute values.",
                lambda f, L, t, w: abs(_open_chain(f, L, t, w)),
            ),
        ],
        speed=Speed(
            "This seems to visit all n^L points. Sum over one site at a time.",
            slow=_open_chain_naively,
            cases=[{"f": POLYNOMIAL, "L": L, **uneven_rule(3)} for L in range(6, 25, 2)],
        ),
    ),
    "02.3": Exercise(
        cases=[
            {"f": LARGE, "g": POLYNOMIAL, "pairs": 1, **uneven_rule(2)},
            {"f": POLYNOMIAL, "g": EXPONENTIAL, "pairs": 2, **uneven_rule(3)},
            {"f": LARGE, "g": EXPONENTIAL, "pairs": 7, **uneven_rule(4)},
            {"f": ROTATING, "g": ROTATING, "pairs": 2, **uneven_rule(5)},
            {"f": LARGE, "g": POLYNOMIAL, "pairs": 500, **uneven_rule(3)},
        ],
        expected=_log_by_eigenvalues,
        mistakes=[
            Mistake(
                "The product overflows. Rescale it at each step, and add the scales' logarithms.",
                _log_unscaled,
            ),
            Mistake(
                "Squaring B squares its scale too, so the logarithm that you keep must double.",
                _log_not_doubled,
            ),
            Mistake(
                "This is the largest eigenvalue alone. On a short ring the others matter too.",
                _log_from_spectrum(lambda F, G: np.abs(np.linalg.eigvals(F @ G)).max()),
            ),
            *(
                Mistake(
                    "eigvalsh reads only half of a matrix, and this product is not symmetric. "
                    "Use np.linalg.eigvals.",
                    _log_from_spectrum(lambda F, G: np.linalg.eigvalsh(F @ G), symmetric_weights),
                )
                for symmetric_weights in (False, True)
            ),
            Mistake(
                "Eigenvalues can be negative or complex. Use abs only to find the scale.",
                _log_from_spectrum(lambda F, G: np.abs(np.linalg.eigvals(F @ G))),
            ),
            Mistake(
                "Eigenvalues can be complex. Take the real part only after the power and the sum.",
                _log_from_spectrum(lambda F, G: np.linalg.eigvals(F @ G).real),
            ),
            Mistake(
                "Summing over the site between f and g is a matrix product: use @ instead of *.",
                _log_from_spectrum(lambda F, G: np.linalg.eigvals(F * G)),
            ),
            Mistake(
                "One matrix is transposed: M[p, q] is f(t[p], t[q]), with u down the rows.",
                lambda f, g, pairs, t, w: _log_by_eigenvalues(f, lambda u, v: g(v, u), pairs, t, w),
            ),
            Mistake(
                "The weights are missing: every M is followed by W.",
                lambda f, g, pairs, t, w: _log_by_eigenvalues(f, g, pairs, t, np.ones_like(w)),
            ),
            Mistake(
                "Q may be less than 1, and its logarithm negative. Do not take the absolute value.",
                lambda f, g, pairs, t, w: abs(_log_by_eigenvalues(f, g, pairs, t, w)),
            ),
        ],
        speed=Speed(
            "This takes one step for each pair. Square repeatedly, or use eigenvalues.",
            slow=_log_pair_by_pair,
            cases=[
                {"f": LARGE, "g": POLYNOMIAL, "pairs": 10**k, **uneven_rule(3)}
                for k in range(3, 10)
            ],
        ),
    ),
}
