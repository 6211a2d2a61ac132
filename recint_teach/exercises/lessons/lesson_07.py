"""Checks for the exercises of lesson 07, on the torus as a single ring."""

import numpy as np
from numpy.linalg import matrix_power

from recint_teach.exercises.spec import Exercise, Mistake, Speed

# At this coupling the factor is constant, so all eigenvalues but one are exactly zero. Ordinary
# couplings give such zeros too, but which eigenvalues vanish then depends on the computer.
TINY_BETA = 1e-20
DIVISION_BY_ZERO = "An eigenvalue can be rounded to exactly zero, and you have divided by it."
TINY_BETA_NOTE = f"(The coupling that is shown as 0 is {TINY_BETA:g}.)"


def _matrices(beta: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the transfer matrices with and without the cosine, scaled so that lambda_0 = 1."""
    t = np.arange(n) / n
    cosine = np.cos(2 * np.pi * (t - t[:, None]))
    A = np.exp(beta * (cosine - 1))
    A /= A[0].sum()
    return cosine * A, A


def _mean_product(cosines: int, factors: int, beta: float, n: int) -> float:
    """Return the mean product of cosines on different factors of a ring, by matrix powers."""
    observed, A = _matrices(beta, n)
    others = matrix_power(A, factors - cosines)
    numerator = np.trace(matrix_power(observed, cosines) @ others)
    denominator = np.trace(matrix_power(A, cosines) @ others)
    return float(numerator / denominator)


def _pair_on_one_plaquette(L: int, beta: float, n: int) -> float:
    observed, A = _matrices(beta, n)
    others = matrix_power(A, L * L - 1)
    observed_twice = observed**2 / A
    return float(np.trace(observed_twice @ others) / np.trace(A @ others))


def _pair_with_extra_factor_in_numerator(L: int, beta: float, n: int) -> float:
    observed, A = _matrices(beta, n)
    others = matrix_power(A, L * L - 1)
    return float(np.trace(observed @ observed @ others) / np.trace(A @ others))


def _eigenvalues(betas: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the eigenvalues with and without the cosine, in one row for each plaquette."""
    cosine = np.cos(2 * np.pi * np.arange(n) / n)
    f = np.exp(betas.reshape(-1, 1) * (cosine - 1))
    f /= f.sum(axis=1, keepdims=True)
    return np.fft.fft(cosine * f).real, np.fft.fft(f).real


def _pair_by_division(L: int, beta: float, n: int) -> float:
    (observed,), (plain,) = _eigenvalues(np.array(beta), n)
    terms = (plain / plain[0]) ** (L * L)
    return float((observed / plain) ** 2 @ terms / terms.sum())


def _means_by_separate_rings(betas: np.ndarray, n: int) -> np.ndarray:
    """Evaluate one ring for each plaquette, which takes L^4 n operations."""
    observed, plain = _eigenvalues(betas, n)
    numerators = np.empty(betas.size)
    for m in range(betas.size):
        others = np.delete(plain, m, axis=0)
        numerators[m] = observed[m] @ others.prod(axis=0)
    return numerators.reshape(betas.shape) / plain.prod(axis=0).sum()


def _means_by_division(betas: np.ndarray, n: int) -> np.ndarray:
    """Divide the full product by each plaquette's eigenvalues, which must not be zero."""
    observed, plain = _eigenvalues(betas, n)
    terms = plain.prod(axis=0)
    means = (observed / plain) @ terms / terms.sum()
    return np.reshape(means, betas.shape)


def _means_by_guarded_division(betas: np.ndarray, n: int) -> np.ndarray:
    """Avoid dividing by zero, but lose the terms in which a plaquette's own eigenvalue is zero."""
    observed, plain = _eigenvalues(betas, n)
    terms = plain.prod(axis=0)
    divisors = np.where(plain == 0, 1, plain)
    means = (observed / divisors) @ terms / terms.sum()
    return np.reshape(means, betas.shape)


def _all_means(betas: np.ndarray, n: int) -> np.ndarray:
    if betas.size < 100:
        return _means_by_separate_rings(betas, n)
    # Division is much faster, and is safe because no large case has an eigenvalue near zero.
    return _means_by_division(betas, n)


def _means_of_independent_plaquettes(betas: np.ndarray, n: int) -> np.ndarray:
    observed, _ = _eigenvalues(betas, n)
    return observed[:, 0].reshape(betas.shape)


def _means_with_equal_couplings(betas: np.ndarray, n: int) -> np.ndarray:
    means = [_mean_product(1, betas.size, beta, n) for beta in betas.flat]
    return np.reshape(means, betas.shape)


def _random_couplings(L: int) -> np.ndarray:
    return np.random.default_rng(L).integers(10, 60, (L, L)) / 10


TWO_PLAQUETTES = Exercise(
    cases=[
        {"L": 2, "beta": 1.0, "n": 8},
        {"L": 3, "beta": 4.0, "n": 16},
        {"L": 5, "beta": 10.0, "n": 24},
        {"L": 10**6, "beta": 2.0, "n": 16},
        {"L": 2, "beta": TINY_BETA, "n": 8},
    ],
    atol=1e-14,  # The value in the last case is zero, apart from rounding error.
    expected=lambda L, beta, n: _mean_product(2, L * L, beta, n),
    mistakes=[
        Mistake(
            "This is the square of the mean. On a small torus the plaquettes are not independent.",
            lambda L, beta, n: _mean_product(1, L * L, beta, n) ** 2,
        ),
        Mistake(
            "The ring has one factor for each plaquette, so L^2 factors, not L.",
            lambda L, beta, n: _mean_product(2, L, beta, n),
        ),
        Mistake(
            "Two factors contain a cosine, so L^2 - 2 are left, not L^2 - 1.",
            lambda L, beta, n: _mean_product(2, L * L + 1, beta, n),
        ),
        Mistake(
            "The numerator has one factor too many: it needs two with a cosine, and L^2 - 2 more.",
            _pair_with_extra_factor_in_numerator,
        ),
        Mistake(
            "Both cosines are on the same plaquette. Give each a factor of its own.",
            _pair_on_one_plaquette,
        ),
        Mistake(
            f"{DIVISION_BY_ZERO} Raise the eigenvalues to the power L^2 - 2 instead.",
            _pair_by_division,
        ),
    ],
)

ALL_PLAQUETTES = Exercise(
    cases=[
        {"betas": _random_couplings(2), "n": 6},
        {"betas": _random_couplings(3), "n": 8},
        {"betas": _random_couplings(4), "n": 11},
        {"betas": np.array([[3.0, TINY_BETA], [2.0, 5.0]]), "n": 8},
    ],
    expected=_all_means,
    mistakes=[
        Mistake(
            "This treats the plaquettes as independent. Sum over all the frequencies k.",
            _means_of_independent_plaquettes,
        ),
        Mistake(
            "The other plaquettes have their own couplings, so their product is not a power.",
            _means_with_equal_couplings,
        ),
        Mistake(
            f"{DIVISION_BY_ZERO} Multiply the eigenvalues of the other plaquettes instead. "
            f"{TINY_BETA_NOTE}",
            _means_by_division,
        ),
        Mistake(
            "Where a plaquette's own eigenvalue is zero, no division can recover the product of "
            f"the others. Multiply those instead. {TINY_BETA_NOTE}",
            _means_by_guarded_division,
        ),
    ],
    speed=Speed(
        "Use no loop over the plaquettes, and no array of all pairs of them. "
        "Cumulative products along one axis can serve all the plaquettes at once.",
        slow=_means_by_separate_rings,
        cases=[{"betas": _random_couplings(L), "n": 8} for L in (8, 12, 20, 32, 48, 64)],
        steps=3000,  # Enough for a loop over rows or frequencies, but not over 64^2 plaquettes.
        megabytes=12,
    ),
)

EXERCISES = {"07.1": TWO_PLAQUETTES, "07.3": ALL_PLAQUETTES}
