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
Search = tuple[Integers, Callable[[Floats], Floats]]  # the candidates, and what scores them


def generating_vector(n: int, weights: Floats) -> list[int]:
    """Choose each z_j in turn to minimise sum_k product[k] omega(k z_j / n)."""
    s = len(weights)
    if n < 5 or s == 1:
        return [1] * s
    fast = n & (n - 1) == 0 or _prime_factors(n) == [n]
    operations = s * (limits.PER_STEP + n * (10 * math.log2(n) if fast else 5.0 * n))
    limits.require(
        f"The search for z with n = {n} and s = {s}",
        "Use a smaller n or s." if fast else "Take a prime or a power of two for n: it is faster.",
        operations,
        memory=100.0 * n,
    )
    k = np.arange(n, dtype=np.int64)
    omega = 2 * np.pi**2 * ((k / n - 0.5) ** 2 - 1 / 12)
    candidates, score = _by_fft(n, omega) if fast else _by_sums(n, omega, operations / s)
    z, product = [1], np.ones(n)
    for weight in limits.progress(weights[:-1], s - 1, "Searching for z", operations):
        product *= 1 + weight * omega[k * z[-1] % n]
        product /= np.abs(product).max()
        scores = score(product)
        # Exact ties are common. Round-off must not decide them, or z would vary by computer.
        tied = scores <= scores.min() + 1e-14 * math.sqrt(n) * np.linalg.norm(product)
        z.append(int(candidates[tied].min()))
    return z


def _by_fft(n: int, omega: Floats) -> Search:
    """For a prime or a power of two. z and n - z score alike, so half the candidates will do."""
    if n % 2:
        orbit = _powers(_primitive_root(n), (n - 1) // 2, n)
        blocks = [orbit]
    else:  # the odd numbers are +-5^i; the points k fall into one block for each power of two in k
        orbit = _powers(5, n // 4, n)
        blocks = [orbit[: n // 4 >> t] * 2**t % n for t in range(n.bit_length() - 2)]
    kernels = [fft.rfft(omega[block]) for block in blocks]

    def score(product: Floats) -> Floats:
        total = np.zeros(len(orbit))
        for block, kernel in zip(blocks, kernels, strict=True):
            correlation = fft.irfft(kernel * fft.rfft(product[block]).conj(), len(block))
            total += np.tile(correlation, len(orbit) // len(block))
        return 2 * total

    return np.minimum(orbit, n - orbit), score


def _by_sums(n: int, omega: Floats, operations: float) -> Search:
    """For any other n: one plain sum for each candidate."""
    k = np.arange(n, dtype=np.int64)
    candidates = np.flatnonzero(np.gcd(k[: n // 2 + 1], n) == 1)

    def score(product: Floats) -> Floats:
        tried = limits.progress(candidates, len(candidates), "Scoring candidates", operations)
        return np.array([product @ omega[k * z % n] for z in tried])

    return candidates, score


def _powers(g: int, count: int, n: int) -> Integers:
    powers = np.ones(1, dtype=np.int64)
    while len(powers) < count:
        powers = np.concatenate([powers, powers * pow(g, len(powers), n) % n])
    return powers[:count]


def _primitive_root(n: int) -> int:
    factors = _prime_factors(n - 1)
    return next(g for g in range(2, n) if all(pow(g, (n - 1) // p, n) != 1 for p in factors))


def _prime_factors(n: int) -> list[int]:
    p = next((p for p in range(2, math.isqrt(n) + 1) if n % p == 0), n)
    return [n] if p == n else [p, *_prime_factors(n // p)]
