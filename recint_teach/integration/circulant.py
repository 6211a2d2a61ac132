"""Scenarios A5 to A7: the eigenvalues of a circulant matrix are the FFT of one of its rows."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from .. import limits
from . import spectra
from .factors import Factor, Ring, column
from .results import Scaled
from .rules import Rule


def by_fft(ring: Ring, rule: Rule, observable: Factor | None) -> Scaled:
    """Q = sum_k prod_i fft(M_i / n)_k."""
    n, weight, count = rule.n, float(rule.weights[0]), len(ring.rest) + 2
    operations = count * (limits.PER_STEP + n * (limits.PER_VALUE * rule.s + 2 * math.log2(n)))
    limits.require(
        f"The FFT of n = {n} points for each of {len(ring.rest) + 1} factors",
        "Use fewer points, and pass one factor in place of a list if they are all equal.",
        operations,
        memory=100.0 * n,
    )
    values = column(ring.first, rule)
    first = Scaled(values)
    if observable is not None:
        first = _in_range(first)[0]
        first = Scaled(first.values, 0.0, first.log_scale, first.values * column(observable, rule))
    if ring.rest_equal:
        rest = None if ring.all_equal else Scaled(column(ring.rest[0], rule))
        return equal_columns(first, rest, ring.L, weight)
    factors = limits.progress(ring.rest, ring.L - 1, "Transforming factors", operations)
    return unequal_columns(first, (Scaled(column(f, rule)) for f in factors), weight)


def equal_columns(first: Scaled, rest: Scaled | None, L: int, weight: float) -> Scaled:
    """A7: Q = sum_k fft(M_0 / n)_k fft(M / n)_k^(L - 1). With no `rest` it is A6: M = M_0."""
    real = spectra.is_real(first) and (rest is None or spectra.is_real(rest))
    head = eigenvalues(first, weight, half=real)
    tail = Scaled(*head[:3]) if rest is None else eigenvalues(rest, weight, half=real)
    return spectra.trace(head, tail, L - 1, half_of=len(first.values) if real else None)


def unequal_columns(first: Scaled, rest: Iterable[Scaled], weight: float) -> Scaled:
    """A5: one FFT for each factor. Leading axes of the columns are separate rings."""
    real = spectra.is_real(first)

    def transforms() -> Iterator[Scaled]:
        nonlocal real
        yield eigenvalues(first, weight)
        for values in rest:
            real = real and spectra.is_real(values)
            yield eigenvalues(values, weight)

    total = spectra.total(spectra.product(transforms()))
    return spectra.real_part(total) if real else total


def eigenvalues(values: Scaled, weight: float, half: bool = False) -> Scaled:
    """The FFT along the last axis, times the weight. `half` uses the real FFT: half the work."""
    values, norm = _in_range(values)
    transform = np.fft.rfft if half else np.fft.fft
    observed = None if values.observed is None else transform(values.observed)
    spectrum = transform(values.values)
    spectrum *= weight
    if observed is not None:
        observed *= weight
    if isinstance(values.noise, np.ndarray):
        norm = max(norm, float(np.linalg.norm(values.noise)))
    rings = values.values.size // values.values.shape[-1]
    log_scale = values.log_scale if norm * weight else -math.inf
    return Scaled(spectrum, abs(weight) * norm / math.sqrt(rings), log_scale, observed)


def _in_range(values: Scaled) -> tuple[Scaled, float]:
    """Rescale values only if sums or products of them could overflow. Also returns their norm."""
    norm = math.sqrt(abs(np.vdot(values.values, values.values)))
    if not 1e-50 < norm < 1e50:
        values = spectra.normalised(values)
        norm = float(np.linalg.norm(values.values))
    return values, norm
