"""How a ring remembers: the spectrum of its transfer matrix, and two-point functions."""

import itertools
import math
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...arguments import LARGEST, check_integer, check_integer_or_infinity, check_sequence
from ..factors import Factor, evaluate
from ..numerics import resource_estimates
from ..numerics.circulants import CirculantRow
from ..numerics.floats import EPS, TINY, Array
from ..numerics.matrices import ScaledMatrix
from ..numerics.sums import ScaledSum, concatenate_sums, warn_if_digits_lost
from ..rules import Rule
from .integrals import checked_ring
from .scenarios import not_circulant
from .solver import reliably
from .transfer import Transfer

REAL = 1e-14  # an imaginary part this far below the largest eigenvalue is round-off


def spectrum(f: Factor | Sequence[Factor], rule: Rule) -> Array:
    """The eigenvalues of the transfer matrix, largest in size first. Cost: n^3, or n log n by FFT.

    For a list of factors they are those of the product. Each is accurate relative to the largest.

    >>> from recint_teach import rules
    >>> spectrum(lambda u, v: 1 + (u == v), rules.states(2))
    array([3., 1.])
    """
    L = 1 if callable(f) else len(check_sequence("f", f, "a factor, or a list"))
    ring = checked_ring(f, max(L, 1), rule)
    by_fft = not not_circulant(ring, rule)
    for scenario in ["A5"] if by_fft else ["A1", "A3"]:
        resource_estimates.require(scenario, ring, rule)

    def eigenvalues(shake: int) -> tuple[Array, float]:
        transfer = Transfer(rule, CirculantRow if by_fft else ScaledMatrix, shake=shake)
        A = transfer.product(ring, 0, ring.L)
        if by_fft:
            values, exponent = A.relative()[0], np.sum(A.exponent) + A.offset.max()
        else:
            solver = np.linalg.eigvalsh if A.is_hermitian() else np.linalg.eigvals
            values, exponent = solver((A.values + shake * A.lost)[0]), A.exponent.item()
        if not transfer.complex and abs(values.imag).max() <= REAL * abs(values).max():
            values = values.real
        return values[np.argsort(-abs(values) - REAL * values.real, kind="stable")], exponent

    with np.errstate(all="ignore"):
        (values, exponent), (twin, other) = eigenvalues(0), eigenvalues(1)
        moved = abs(abs(values) - abs(twin) * np.exp2(other - exponent)).max()
        warn_if_digits_lost(moved / (abs(values[0]) + TINY) / EPS / ring.L)
        scaled = values * np.exp2(exponent / 2) * np.exp2(exponent / 2)
    if values[0] and not TINY < abs(scaled[0]) < math.inf:
        raise ValueError(
            f"The largest eigenvalue is about 2^{exponent:.0f}, which a float cannot hold. "
            "Multiply each factor by a constant that brings it nearer to 1."
        )
    return scaled


def correlation(
    a: Factor, b: Factor, t: Any, f: Factor | Sequence[Factor], L: float, rule: Rule
) -> Any:
    """<a(x_0) b(x_t)> = trace(a A_0 ... A_(t-1) b A_t ... A_(L-1)) / Q, for one t or an array.

    `a` and `b` take one site, and t counts round the ring. `L=math.inf` is the endless ring.

    >>> from recint_teach import rules
    >>> spin = lambda u: 1 - 2 * u
    >>> correlation(spin, spin, [0, 1, 2], lambda u, v: 1 + 2 * (u == v), math.inf, rules.states(2))
    array([1.  , 0.5 , 0.25])
    """
    ring = checked_ring(f, check_integer_or_infinity("L", L), rule)
    if not (callable(a) and callable(b)):
        raise TypeError("a and b must be functions of one site, such as lambda x: x**2.")
    times = [check_integer("t", each, least=-LARGEST) for each in np.ravel(t)]
    times = times if math.inf == ring.L else [each % ring.L for each in times]
    cuts, found = sorted({abs(each) for each in times}), {}

    def compute(transfer: Transfer) -> ScaledSum:
        at = [evaluate(g, (transfer.points(),), (rule.n,)) for g in (a, b)]
        transfer.complex = np.iscomplexobj(at)
        transfer.typical = float(np.abs(at).max(axis=1).prod())
        ends = itertools.pairwise([0, *cuts, ring.L])
        pieces = [transfer.product(ring, start, stop) for start, stop in ends]
        before = itertools.accumulate(pieces[:-1], operator.matmul)
        after = [*itertools.accumulate(pieces[:0:-1], lambda rest, piece: piece @ rest)][::-1]
        totals: list[ScaledSum] = []
        for cut, inner, outer in zip(cuts, before, after, strict=True):
            for time in {cut, -cut}.intersection(times):  # on an endless ring b may come first
                found[time] = len(totals)
                totals.append((inner.tied(*(at if time >= 0 else at[::-1])) @ outer).trace())
        return concatenate_sums(totals)

    if not times:
        return np.zeros(np.shape(t))
    scenario, uses = "A1" if not_circulant(ring, rule) else "A5", 4 * len(cuts)
    total, _ = reliably(compute, ring, rule, scenario, "A1", uses)
    values = total.mean()[[found[time] for time in times]].reshape(np.shape(t))
    return values if values.ndim else values.item()
