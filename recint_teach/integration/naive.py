"""Scenario A0: the product rule as it is written, one term for each of the n^L points."""

import itertools
import math

import numpy as np

from .. import limits
from . import costs, matrices
from .factors import BLOCK, Factor, Ring
from .results import Scaled
from .rules import Rule


def by_sum(ring: Ring, rule: Rule, observable: Factor | None) -> Scaled:
    """Q = the sum over all (k_0, ..., k_(L-1)) of prod_i A_i[k_i, k_(i+1)].

    Python loops over the first sites, and NumPy forms the terms for all positions of the last
    few at once, so the memory does not grow with n^L.
    """
    n, L = rule.n, ring.L
    operations = L * (costs.count("A0", L, n) + limits.PER_STEP)
    cheaper = (
        'Use method="auto": the recursive methods give the same sum at a fraction of the cost.'
    )
    limits.require(
        f"The naive rule on n^L = {n}^{L:.6g} points",
        cheaper,
        operations + limits.PER_VALUE * float(n) * n * rule.s,
        memory=16.0 * (len(ring.rest) + 6) * n * n,
    )
    first = matrices.weighted(ring.first, rule, observable)
    rest = list(matrices.others(ring, rule))
    log_scale = math.fsum(A.log_scale for A in [first, *rest])
    total, size = _visit([first.values, *(A.values for A in rest)], operations)
    if observable is None:
        return Scaled(total, size, log_scale)
    observed, _ = _visit([first.observed, *(A.values for A in rest)], operations)
    return Scaled(total, size, log_scale, observed)


def _visit(A: list[np.ndarray], operations: float) -> tuple[complex, float]:
    """The sum of all terms, and the sum of their absolute values."""
    n, L = len(A[0]), len(A)
    if L == 1:
        return np.trace(A[0]), np.abs(np.diag(A[0])).sum()
    inner = min(L - 1, max(1, int(math.log(4 * BLOCK, max(n, 2)))))
    outer = L - inner
    block = np.ones(
        n
    )  # the product of the factors between inner sites, for each of their positions
    for link in A[outer : L - 1]:
        block = block[..., None] * link
    positive = all(link.dtype.kind == "f" and link.min() >= 0 for link in A)
    total = carry = size = 0.0
    points = itertools.product(range(n), repeat=outer)
    for k in limits.progress(points, n**outer, "Visiting points", operations):
        between = math.prod(A[i][k[i], k[i + 1]] for i in range(outer - 1))
        entering = (between * A[outer - 1][k[-1]]).reshape((n,) + (1,) * (inner - 1))
        terms = entering * block * A[L - 1][:, k[0]]
        part = terms.sum()
        size += part if positive else np.abs(terms).sum()
        part -= carry  # Kahan's compensation: millions of additions would cost three digits
        total, carry = total + part, (total + part - total) - part
    return total, size
