"""Scenarios A5 to A7: the eigenvalues of a circulant matrix are the FFT of one of its rows."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from .. import limits
from . import spectra
from .factors import Array, Factor, Ring, column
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
    first = _in_range(first)[0]
    plain = Scaled(first.values, first.noise, first.log_scale)
    tail = eigenvalues(plain if rest is None else rest, weight, half=real)
    k = spectra.surviving(tail, L - 1)
    tail = spectra.take(tail, k)
    head = tail if rest is None else eigenvalues(plain, weight, half=real, only=k)
    if first.observed is not None:
        head = Scaled(*head[:3], observed=weight * _transform(first.observed, real, k))
    terms = spectra.multiply(head, spectra.power(tail, L - 1))
    if not real:
        return spectra.total(terms)
    # Each entry of a real FFT, but for k = 0 and k = n/2, stands also for its complex conjugate.
    twice = (2 * k % len(first.values) > 0) + 1.0
    observed = None if terms.observed is None else terms.observed.real @ twice
    noise = np.maximum(terms.noise, np.abs(terms.values)) @ twice
    return Scaled(terms.values.real @ twice, noise, terms.log_scale, observed)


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


def eigenvalues(
    values: Scaled, weight: float, half: bool = False, only: Array | None = None
) -> Scaled:
    """The FFT along the last axis, times the weight.

    `half` uses the real FFT, which is half the work, and `only` names the frequencies wanted.
    """
    values, norm = _in_range(values)
    spectrum = _transform(values.values, half, only)
    spectrum *= weight
    observed = None if values.observed is None else weight * _transform(values.observed, half, only)
    if isinstance(values.noise, np.ndarray):
        norm = max(norm, _norm(values.noise))
    rings = values.values.size // values.values.shape[-1]
    log_scale = values.log_scale if norm * weight else -math.inf
    return Scaled(spectrum, abs(weight) * norm / math.sqrt(rings), log_scale, observed)


def _transform(x: Array, half: bool, only: Array | None) -> Array:
    if only is None or len(only) > 8 or len(x) < 2**17:
        spectrum = np.fft.rfft(x) if half else np.fft.fft(x)
        return spectrum if only is None else spectrum[only]
    # A few entries of a long transform need only the first step of an FFT: cut x into rows, and
    # split each wave into its change along a row and its phase at the start of that row.
    n, width = len(x), 1024

    def waves(j: Array) -> Array:
        return np.exp(-2j * np.pi / n * (np.outer(j, only) % n))

    along, whole = waves(np.arange(width)), n - n % width
    rows = x[:whole].reshape(-1, width)
    sums = (rows @ along.view(float)).view(complex) if half else rows @ along
    starts = waves(np.arange(0, whole, width))
    return (sums * starts).T.copy().sum(axis=1) + x[whole:] @ waves(np.arange(whole, n))


def _in_range(values: Scaled) -> tuple[Scaled, float]:
    """Rescale values only if sums or products of them could overflow. Also returns their norm."""
    norm = _norm(values.values)
    if not 1e-50 < norm < 1e50:
        values = spectra.normalised(values)
        norm = _norm(values.values)
    return values, norm


def _norm(x: Array) -> float:
    return math.sqrt(abs(np.vdot(x, x)))
