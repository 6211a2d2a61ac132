"""The component-by-component search for a generating vector.

The fast form is due to Nuyens and Cools. Listing candidates and points by the powers of a
generator turns the table omega(k z / n) into circulant blocks, which the FFT multiplies.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy import fft
from numpy.typing import NDArray

from .. import limits

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Search = tuple[
    Integers, Callable[[Floats], Floats]
]  # The candidates, and a function to score them.


def generating_vector(n: int, weights: Floats) -> list[int]:
    """Choose each z_j in turn to minimise sum_k product[k] omega(k z_j / n)."""
    s = len(weights)
    if n < 5 or s == 1:
        return [1] * s
    is_power_of_two = n & (n - 1) == 0
    uses_fft = is_power_of_two or _prime_factors(n) == [n]
    if uses_fft:
        per_component = 10 * n * math.log2(n)
        advice = "Use a smaller n or s."
    else:
        per_component = 5.0 * n * n
        advice = "Take a prime or a power of two for n: it is faster."
    operations = s * (limits.PER_STEP + per_component)
    limits.require(
        f"The search for z with n = {n} and s = {s}",
        advice,
        operations,
        memory=100.0 * n,
    )
    k = np.arange(n, dtype=np.int64)
    omega = 2 * np.pi**2 * ((k / n - 0.5) ** 2 - 1 / 12)
    candidates, score = _by_fft(n, omega) if uses_fft else _by_sums(n, omega, operations / s)
    z = [1]
    product = np.ones(n)  # At each point, the product over the components chosen so far.
    for weight in limits.progress(weights[:-1], s - 1, "Searching for z", operations):
        product *= 1 + weight * omega[k * z[-1] % n]
        product /= np.abs(product).max()
        scores = score(product)
        # Equal scores are common. If rounding chose among them, z would vary between computers.
        rounding_error = 1e-14 * math.sqrt(n) * np.linalg.norm(product)
        are_best = scores <= scores.min() + rounding_error
        z.append(int(candidates[are_best].min()))
    return z


def _by_fft(n: int, omega: Floats) -> Search:
    """Score by the FFT, if n is a prime or a power of two.

    Since z and n - z have the same score, only half of the candidates are needed.
    """
    if n % 2:
        orbit = _powers(_primitive_root(n), (n - 1) // 2, n)
        blocks = [orbit]
    else:
        # The odd numbers are +-5^i. There is one block for each power of two that divides k.
        orbit = _powers(5, n // 4, n)
        blocks = []
        for t in range(n.bit_length() - 2):
            length = len(orbit) // 2**t
            blocks.append(orbit[:length] * 2**t % n)
    kernels = [fft.rfft(omega[block]) for block in blocks]

    def score(product: Floats) -> Floats:
        total = np.zeros(len(orbit))
        for block, kernel in zip(blocks, kernels, strict=True):
            correlation = fft.irfft(kernel * fft.rfft(product[block]).conj(), len(block))
            total += np.tile(correlation, len(orbit) // len(block))
        return 2 * total

    return np.minimum(orbit, n - orbit), score


def _by_sums(n: int, omega: Floats, operations: float) -> Search:
    """Score by one plain sum for each candidate, for any n."""
    k = np.arange(n, dtype=np.int64)
    candidates = np.flatnonzero(np.gcd(k[: n // 2 + 1], n) == 1)

    def score(product: Floats) -> Floats:
        tried = limits.progress(candidates, len(candidates), "Scoring candidates", operations)
        return np.array([product @ omega[k * z % n] for z in tried])

    return candidates, score


def _powers(g: int, count: int, n: int) -> Integers:
    """Return g^0, ..., g^(count - 1) modulo n."""
    powers = np.ones(1, dtype=np.int64)
    while len(powers) < count:
        powers = np.concatenate([powers, powers * pow(g, len(powers), n) % n])
    return powers[:count]


def _primitive_root(n: int) -> int:
    """Return the smallest g whose powers give every non-zero residue modulo the prime n."""
    exponents = [(n - 1) // p for p in _prime_factors(n - 1)]
    return next(g for g in range(2, n) if all(pow(g, m, n) != 1 for m in exponents))


def _prime_factors(n: int) -> list[int]:
    for p in range(2, math.isqrt(n) + 1):
        if n % p == 0:
            return [p, *_prime_factors(n // p)]
    return [n]
