"""Scenarios A1 to A4: the product rule is the trace of a product of n x n matrices."""

import math
from collections.abc import Iterator

import numpy as np

from .. import limits
from ..formatting import format_count
from . import spectra
from .factors import Array, Factor, Ring, matrix
from .results import Scaled
from .rules import Rule

CHEAPER = "Use fewer points, or the FFT: it needs Difference factors and rules.rectangle or cbc."


def by_chain(ring: Ring, rule: Rule, observable: Factor | None) -> Scaled:
    """A1: Q = trace(A_0 A_1 ... A_(L-1)), one matrix product for each factor."""
    cheaper = 'If the factors are equal, use method="power". ' + CHEAPER
    operations = require("A matrix chain with", ring, rule, ring.L, cheaper)
    first = weighted(ring.first, rule, observable)
    product, logs = Scaled(None), []
    for A in limits.progress(others(ring, rule), ring.L - 1, "Multiplying", operations):
        product = _matmul(product, A)
        logs.append(product.log_scale)
        product = product._replace(log_scale=0.0)
    return _trace(first, product._replace(log_scale=math.fsum(logs)))


def by_power(ring: Ring, rule: Rule, observable: Factor | None) -> Scaled:
    """A2 and A4: Q = trace(A_0 A^(L-1)), the power by repeated squaring."""
    _require_power(ring, rule)
    return _power_trace(*_first_and_rest(ring, rule, observable), ring.L)


def by_eig(ring: Ring, rule: Rule, observable: Factor | None) -> Scaled:
    """A3: Q = sum_k lambda_k^L. A changed first factor is taken to the basis of eigenvectors."""
    # Priced high, since diagonalising is one call that cannot be interrupted.
    require("Diagonalising with", ring, rule, 400, 'Use method="power", or fewer points.')
    first, rest = _first_and_rest(ring, rule, observable)
    return _eig_trace(first, rest, ring.L)


def by_eig_if_safe(ring: Ring, rule: Rule) -> tuple[Scaled, str]:
    """For equal factors: A3 if the matrix is Hermitian, hence diagonalisable, and otherwise A2."""
    _require_power(ring, rule)
    A = weighted(ring.first, rule)
    if rule.n <= 1500 and _is_hermitian(A.values):
        return _eig_trace(A, A, ring.L), "A3"
    return _power_trace(A, A, ring.L), "A2"


def power_is_quick(ring: Ring, rule: Rule) -> bool:
    """Whether `by_power`, or `by_chain` for unequal factors, would take about a second at most."""
    operations, memory = _work(ring, rule, _products(ring.L) if ring.rest_equal else ring.L)
    return operations < limits.LONG and limits.allows(operations, memory)


def require(what: str, ring: Ring, rule: Rule, products: float, cheaper: str) -> float:
    """Refuse too many matrix products, or else return their price."""
    operations, memory = _work(ring, rule, products)
    what = f"{what} L = {format_count(ring.L)} and n = {rule.n}"
    limits.require(what, cheaper, operations, memory)
    return operations


def weighted(f: Factor, rule: Rule, observable: Factor | None = None) -> Scaled:
    """A = W^(1/2) M W^(1/2), or M W if a weight has no square root. The trace is the same."""
    A, w = spectra.normalised(Scaled(matrix(f, rule))), rule.weights
    if w.min() >= 0:
        np.multiply(A.values, np.outer(np.sqrt(w), np.sqrt(w)), out=A.values)
    else:
        np.multiply(A.values, w, out=A.values)
    A = spectra.normalised(A)._replace(noise=1.0)
    return A if observable is None else A._replace(observed=A.values * matrix(observable, rule))


def others(ring: Ring, rule: Rule) -> Iterator[Scaled]:
    """A_1, ..., A_(L-1), one at a time."""
    A = weighted(ring.rest[0], rule)
    for i in range(1, ring.L):
        yield A if i == 1 or ring.rest_equal else weighted(ring.factor(i), rule)


def _require_power(ring: Ring, rule: Rule) -> None:
    require("A matrix power with", ring, rule, _products(ring.L), CHEAPER)


def _work(ring: Ring, rule: Rule, products: float) -> tuple[float, float]:
    n, s = float(rule.n), rule.s
    filling = (len(ring.rest) + 1) * (limits.PER_STEP + limits.PER_VALUE * n * n * s)
    multiplying = products * (limits.PER_STEP + 5 * n * n + limits.PER_MATMUL * n * n * n)
    return filling + multiplying, 112 * n * n  # seven complex matrices


def _products(L: int) -> int:
    return (L - 1).bit_length() + (L - 1).bit_count()


def _first_and_rest(ring: Ring, rule: Rule, observable: Factor | None) -> tuple[Scaled, Scaled]:
    first = weighted(ring.first, rule, observable)
    if not ring.all_equal:
        return first, weighted(ring.rest[0], rule)
    return first, first if observable is None else first._replace(observed=None)


def _power_trace(first: Scaled, A: Scaled, L: int) -> Scaled:
    bits = f"{L - 1:b}"
    operations = _products(L) * limits.PER_MATMUL * len(A.values) ** 3
    product = Scaled(None)
    for bit in limits.progress(bits, len(bits), "Squaring", operations):
        product = _matmul(product, product)
        if bit == "1":
            product = _matmul(product, A)
    return _trace(first, product)


def _matmul(A: Scaled, B: Scaled) -> Scaled:
    """A B, rescaled. `Scaled(None)` is the identity.

    For a matrix, `noise` is one number: the worst cancellation in any product so far.
    """
    if A.values is None:
        return B
    values = A.values @ B.values
    size = np.abs(values)
    top, uncancelled = float(size.max()), np.abs(A.values).sum(0) @ np.abs(B.values).sum(1)
    if top < 1e-280:
        return Scaled(np.zeros_like(values), 1.0, A.log_scale + B.log_scale)
    values /= top
    values[size < 1e-300 * top] = 0  # subnormal numbers would slow the next product down
    noise = max(A.noise, B.noise, uncancelled / size.sum())
    return Scaled(values, noise, A.log_scale + B.log_scale + math.log(top))


def _trace(first: Scaled, rest: Scaled) -> Scaled:
    """trace(A B) is the sum of A[p, q] B[q, p]: it needs no further matrix product."""
    other = np.eye(len(first.values)) if rest.values is None else rest.values.T
    terms = first.values * other
    observed = None if first.observed is None else (first.observed * other).sum()
    noise = max(1.0, rest.noise) * np.abs(terms).sum()
    return Scaled(terms.sum(), noise, first.log_scale + rest.log_scale, observed)


def _is_hermitian(A: Array) -> bool:
    return bool(np.abs(A - A.conj().T).max() < 1e-14)


def _eig_trace(first: Scaled, A: Scaled, L: int) -> Scaled:
    hermitian = _is_hermitian(A.values)
    if hermitian and first is A:
        values = np.linalg.eigvalsh(A.values)
        spectrum = Scaled(values, np.abs(values).max(), A.log_scale)
        return spectra.trace(spectrum, spectrum, L - 1)
    if hermitian:
        values, V = np.linalg.eigh(A.values)
        inverse = V.conj().T
    else:
        values, V = np.linalg.eig(A.values)
        if not np.linalg.cond(V) < 1e15:
            raise ValueError(
                'method="eig" needs a diagonalisable matrix, and the eigenvectors of this one are '
                'not independent. Use method="power".'
            )
        inverse = np.linalg.inv(V)
    condition = np.linalg.norm(inverse, axis=1)  # how far round-off can move each eigenvalue

    def diagonal(B: Array) -> Array:
        return np.einsum("kp,pk->k", inverse, B @ V)

    def noise(B: Array) -> Array:
        return condition * np.abs(B).sum(axis=1).max()

    observed = None if first.observed is None else diagonal(first.observed)
    head = Scaled(diagonal(first.values), noise(first.values), first.log_scale, observed)
    total = spectra.trace(head, Scaled(values, noise(A.values), A.log_scale), L - 1)
    return spectra.real_part(total) if spectra.is_real(first) and spectra.is_real(A) else total
