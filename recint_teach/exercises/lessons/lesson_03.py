"""Checks for the exercises of lesson 03, on circulant matrices and the FFT."""

import numpy as np

from recint_teach import Difference, integrate, rules
from recint_teach.exercises.spec import Exercise, Function, Mistake, Speed, named

# None of these factors is even and some change sign, so that a transpose or an abs is noticed.
SINE = named("x -> 2 + sin(2 pi x)", lambda x: 2 + np.sin(2 * np.pi * x))
PEAK = named("x -> exp(cos(2 pi x - 1))", lambda x: np.exp(np.cos(2 * np.pi * x - 1)))
SIGNED = named("x -> 2 sin(2 pi x + 1) - 1", lambda x: 2 * np.sin(2 * np.pi * x + 1) - 1)
LINEAR = named("x -> 2 + x", lambda x: 2 + x)
GAUSSIAN = named("x -> exp(x - 3 * x**2)", lambda x: np.exp(x - 3 * x**2))
SIGNED_LINEAR = named("x -> x - 0.5", lambda x: x - 0.5)

GEOMETRIC_COEFFICIENTS = named("k -> 3 * 0.5**abs(k)", lambda k: 3 * 0.5 ** np.abs(k))
GAUSSIAN_COEFFICIENTS = named("k -> exp(-k**2 / 50)", lambda k: np.exp(-(k**2) / 50))

LARGE_N = (256, 512, 1024, 2048)


def _transfer_matrix(kappa: Function, n: int) -> np.ndarray:
    points = np.arange(n) / n
    return np.asarray(kappa(points - points[:, None]) / n)


def _eigenvalues(kappa: Function, n: int) -> np.ndarray:
    return np.fft.fft(kappa(np.arange(n) / n)) / n


def _mixed_ring(kappa_a: Function, a: int, kappa_b: Function, b: int, n: int) -> float:
    factors = [Difference(kappa_a)] * a + [Difference(kappa_b)] * b
    return float(integrate(factors, a + b, rules.rectangle(n)))


def _mixed_ring_by_matrices(kappa_a: Function, a: int, kappa_b: Function, b: int, n: int) -> float:
    power_a = np.linalg.matrix_power(_transfer_matrix(kappa_a, n), a)
    power_b = np.linalg.matrix_power(_transfer_matrix(kappa_b, n), b)
    return float(np.trace(power_a @ power_b))


def _multiply_row(row: np.ndarray, kappa: Function, times: int) -> np.ndarray:
    """Return row @ A^times by direct convolution, which needs neither A nor an FFT."""
    n = len(row)
    diagonals = kappa(np.arange(1 - n, n) / n) / n
    for _ in range(times):
        row = np.convolve(diagonals, row, mode="valid")
    return row


def _power_row(kappa: Function, m: int, n: int) -> np.ndarray:
    first_unit_vector = np.eye(1, n)[0]
    return _multiply_row(first_unit_vector, kappa, m)


def _padded_eigenvalues(kappa: Function, n: int) -> np.ndarray:
    """Return the eigenvalues of the circulant matrix of order 2n that contains A."""
    differences = 2 * np.fft.fftfreq(2 * n)
    return np.fft.fft(kappa(differences)) / n


def _open_chain(kappa: Function, L: int, n: int) -> float:
    """Multiply by A from the right. A direct convolution would be too slow for the largest case."""
    diagonals = kappa(np.arange(n - 1, -n, -1) / n) / n
    transformed_diagonals = np.fft.rfft(diagonals, 4 * n)
    column = np.ones(n)
    for _ in range(L - 1):
        convolution = np.fft.irfft(transformed_diagonals * np.fft.rfft(column, 4 * n))
        column = convolution[n - 1 : 2 * n - 1]
    return float(column.mean())


def _open_chain_with_stale_padding(kappa: Function, L: int, n: int) -> float:
    transformed = np.fft.fft(np.ones(n), 2 * n) * _padded_eigenvalues(kappa, n) ** (L - 1)
    return float(np.fft.ifft(transformed)[:n].real.mean())


def _open_chain_with_all_stale_padding_summed(kappa: Function, L: int, n: int) -> float:
    return float(_padded_eigenvalues(kappa, n)[0].real ** (L - 1))


def _measured_error(coefficient: Function, m: int, n: int) -> float:
    """Sum the Fourier series of the factor, apply the rectangle rule, and measure its error."""
    angles = 2 * np.pi * np.arange(n) / n
    frequencies = np.arange(-100, 101)
    factor = coefficient(frequencies) @ np.cos(np.outer(frequencies, angles))
    by_rule = np.average(np.cos(m * angles), weights=factor)
    return float(by_rule * coefficient(0) / coefficient(m) - 1)


def _error_of_numerator(coefficient: Function, m: int, n: int) -> float:
    return float((coefficient(n - m) + coefficient(n + m)) / coefficient(m))


COMPLEX_EIGENVALUES = (
    "A factor that is not even has complex eigenvalues. Take the real part only at the end."
)
NEGATIVE_RESULT = (
    "A factor may be negative, and so may Q. Take the real part, not the absolute value."
)

MIXED_RING = Exercise(
    cases=[
        {"kappa_a": SINE, "a": 1, "kappa_b": PEAK, "b": 1, "n": 3},
        {"kappa_a": SINE, "a": 2, "kappa_b": PEAK, "b": 1, "n": 4},
        {"kappa_a": PEAK, "a": 2, "kappa_b": SINE, "b": 5, "n": 7},
        {"kappa_a": SIGNED, "a": 3, "kappa_b": SINE, "b": 2, "n": 5},
    ],
    expected=_mixed_ring,
    mistakes=[
        Mistake(
            "The quadrature weight 1/n of each site is missing: divide each FFT by n.",
            lambda f, a, g, b, n: n ** (a + b) * _mixed_ring(f, a, g, b, n),
        ),
        Mistake(
            "This is the product of two separate rings. "
            "Multiply the eigenvalues at each frequency first, and then sum.",
            lambda f, a, g, b, n: _mixed_ring(f, a, g, 0, n) * _mixed_ring(f, 0, g, b, n),
        ),
        Mistake(
            COMPLEX_EIGENVALUES,
            lambda f, a, g, b, n: _eigenvalues(f, n).real ** a @ _eigenvalues(g, n).real ** b,
        ),
        Mistake(
            "The trace is the sum of the eigenvalues, not their mean.",
            lambda f, a, g, b, n: _mixed_ring(f, a, g, b, n) / n,
        ),
        Mistake(NEGATIVE_RESULT, lambda f, a, g, b, n: abs(_mixed_ring(f, a, g, b, n))),
        Mistake(
            "The phases of the eigenvalues matter, so do not take their absolute values.",
            lambda f, a, g, b, n: abs(_eigenvalues(f, n)) ** a @ abs(_eigenvalues(g, n)) ** b,
        ),
    ],
    speed=Speed(
        "Do not build the n x n matrices: one FFT of each first row is enough.",
        slow=_mixed_ring_by_matrices,
        cases=[{"kappa_a": SINE, "a": 2, "kappa_b": PEAK, "b": 3, "n": n} for n in LARGE_N],
    ),
)

POWER_ROW = Exercise(
    cases=[
        {"kappa": SINE, "m": 1, "n": 4},
        {"kappa": PEAK, "m": 2, "n": 3},
        {"kappa": PEAK, "m": 5, "n": 8},
        {"kappa": SIGNED, "m": 3, "n": 5},
    ],
    expected=_power_row,
    mistakes=[
        Mistake(
            "This is the first column. In the first row, u is 0 and v runs over the points.",
            lambda kappa, m, n: _power_row(lambda x: kappa(-x), m, n),
        ),
        Mistake(
            "The quadrature weights are missing: divide the FFT by n before you take the power.",
            lambda kappa, m, n: n**m * _power_row(kappa, m, n),
        ),
        Mistake(
            "This is n times too large. The first row of A is kappa / n, and ifft returns it.",
            lambda kappa, m, n: n * _power_row(kappa, m, n),
        ),
        Mistake(
            "These are the eigenvalues of A^m. Apply the inverse FFT to get its first row.",
            lambda kappa, m, n: _eigenvalues(kappa, n) ** m,
        ),
        Mistake(
            "A matrix power is not the power of each entry. Take the power of the eigenvalues.",
            lambda kappa, m, n: _power_row(kappa, 1, n) ** m,
        ),
        Mistake(
            COMPLEX_EIGENVALUES,
            lambda kappa, m, n: np.fft.ifft(_eigenvalues(kappa, n).real ** m).real,
        ),
        Mistake(
            "The row may have negative entries. Take the real part, not the absolute value.",
            lambda kappa, m, n: np.abs(_power_row(kappa, m, n)),
        ),
    ],
    speed=Speed(
        "Do not build the n x n matrix: transform its first row, and then transform back.",
        slow=lambda kappa, m, n: np.linalg.matrix_power(_transfer_matrix(kappa, n), m)[0],
        cases=[{"kappa": PEAK, "m": 3, "n": n} for n in LARGE_N],
    ),
)

OPEN_CHAIN = Exercise(
    cases=[
        {"kappa": LINEAR, "L": 2, "n": 2},
        {"kappa": GAUSSIAN, "L": 3, "n": 4},
        {"kappa": GAUSSIAN, "L": 6, "n": 7},
        {"kappa": SIGNED_LINEAR, "L": 4, "n": 5},
    ],
    expected=_open_chain,
    mistakes=[
        Mistake(
            "An FFT of length n treats kappa as periodic. Work on a circle of 2n points.",
            lambda kappa, L, n: _eigenvalues(kappa, n)[0].real ** (L - 1),
        ),
        Mistake(
            "Each multiplication fills the second half of the vector. "
            "Reset that half to zero after every link, not only after the last.",
            _open_chain_with_stale_padding,
        ),
        Mistake(
            "Only the first n entries belong to the chain. "
            "Set the second half of the vector to zero before every multiplication.",
            _open_chain_with_all_stale_padding_summed,
        ),
        Mistake(
            "An open chain of L sites has L - 1 factors, not L.",
            lambda kappa, L, n: _open_chain(kappa, L + 1, n),
        ),
        Mistake(
            "One quadrature weight 1/n is missing: L sites need L weights.",
            lambda kappa, L, n: n * _open_chain(kappa, L, n),
        ),
        Mistake(
            "kappa need not be even, so evaluate it at the negative differences too.",
            lambda kappa, L, n: _open_chain(lambda x: kappa(np.abs(x)), L, n),
        ),
        Mistake(NEGATIVE_RESULT, lambda kappa, L, n: abs(_open_chain(kappa, L, n))),
    ],
    speed=Speed(
        "The time or the memory grows as n^2. Multiply the vector by A with FFTs of length 2n.",
        slow=lambda kappa, L, n: (
            np.linalg.matrix_power(_transfer_matrix(kappa, n), L - 1).sum() / n
        ),
        cases=[
            *({"kappa": GAUSSIAN, "L": 4, "n": n} for n in LARGE_N),
            # np.convolve needs little memory, so only its running time shows that it costs n^2.
            {"kappa": GAUSSIAN, "L": 150, "n": 8192},
        ],
        steps=200_000,
        megabytes=16,
    ),
)

ALIASING_ERROR = Exercise(
    cases=[
        {"coefficient": GEOMETRIC_COEFFICIENTS, "m": 1, "n": 10},
        {"coefficient": GEOMETRIC_COEFFICIENTS, "m": 3, "n": 16},
        {"coefficient": GAUSSIAN_COEFFICIENTS, "m": 1, "n": 20},
        {"coefficient": GAUSSIAN_COEFFICIENTS, "m": 2, "n": 24},
    ],
    expected=_measured_error,
    rtol=0.01,
    mistakes=[
        Mistake(
            "The denominator lambda_0 has aliases too. Subtract its relative error.",
            _error_of_numerator,
        ),
        Mistake(
            "This is the largest alias alone. Include the alias at n + m, and those of lambda_0.",
            lambda c, m, n: c(n - m) / c(m),
        ),
        Mistake(
            "lambda_0 has two nearest aliases, at the frequencies n and -n.",
            lambda c, m, n: _error_of_numerator(c, m, n) - c(n) / c(0),
        ),
        Mistake(
            "A denominator that is too large makes the ratio too small, so subtract its error.",
            lambda c, m, n: _error_of_numerator(c, m, n) + 2 * c(n) / c(0),
        ),
        Mistake(
            "This is the error for m = 1. The aliases of lambda_m are at m - n and m + n.",
            lambda c, m, n: _measured_error(c, 1, n),
        ),
        Mistake(
            "This is the absolute error. Divide it by the exact value.",
            lambda c, m, n: _measured_error(c, m, n) * c(m) / c(0),
        ),
    ],
)

EXERCISES = {"03.1": MIXED_RING, "03.3": POWER_ROW, "03.4": OPEN_CHAIN, "03.5": ALIASING_ERROR}
