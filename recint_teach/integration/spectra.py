"""Arithmetic on eigenvalues, free of overflow: Q = sum_k prod_i (lambda_i)_k.

Scenario A3 and scenarios A5 to A7 end here, and so does any model that finds its own eigenvalues.
"""

import math
from collections.abc import Iterable

import numpy as np

from .results import Scaled

NEGLIGIBLE = 1e-40  # a term this far below the largest is lost in the round-off of that one


def trace(first: Scaled, rest: Scaled, count: int) -> Scaled:
    """sum_k first_k rest_k^count, skipping the terms that cannot matter."""
    k = surviving(rest, count)
    return total(multiply(take(first, k), power(take(rest, k), count)))


def surviving(spectrum: Scaled, count: int) -> np.ndarray:
    """The places of the eigenvalues that matter after they are raised to the power `count`."""
    size = np.abs(spectrum.values)
    least = size.max() * NEGLIGIBLE ** (1 / (count - 1)) if count > 1 else 0
    return (size >= least).nonzero()[0]


def power(spectrum: Scaled, count: int) -> Scaled:
    """Each eigenvalue to the power `count`, scaled so that the largest has size exactly 1."""
    values = spectrum.values
    size = np.abs(values)
    top = float(size.max())
    if count == 0:
        return Scaled(np.ones_like(size))
    if top == 0:
        return Scaled(values, 0.0, -math.inf)
    size /= top
    almost = size ** float(count - 1)
    powers = almost * size
    # Minus signs are counted exactly: an angle of pi, times a billion, would lose seven digits.
    sign = np.copysign(1.0, values.real)
    if count % 2:
        powers *= sign
    if values.dtype.kind == "c":
        angle = np.arctan2(sign * values.imag, sign * values.real)
        powers = powers * np.exp(1j * float(count) * angle)
    log_scale = count * (spectrum.log_scale + math.log(top))
    return Scaled(powers, almost * (spectrum.noise / top), log_scale)


def multiply(a: Scaled, b: Scaled) -> Scaled:
    """The product, entry by entry. An observable is carried by `a`."""
    noise = np.maximum(a.noise * np.abs(b.values), b.noise * np.abs(a.values))
    observed = None if a.observed is None else a.observed * b.values
    return Scaled(a.values * b.values, noise, a.log_scale + b.log_scale, observed)


def product(spectra: Iterable[Scaled]) -> Scaled:
    """The product of many spectra, entry by entry, rescaled at every step."""
    result = Scaled(1.0)
    logs: list[float] = []
    for spectrum in spectra:
        result = normalised(multiply(result, spectrum) if logs else spectrum)
        logs.append(result.log_scale)
        result = result._replace(log_scale=0.0)
    return result._replace(log_scale=math.fsum(logs))


def normalised(numbers: Scaled) -> Scaled:
    """The same numbers, with the size of the largest moved into the scale."""
    top = float(np.abs(numbers.values).max())
    if top == 0:
        return numbers._replace(log_scale=-math.inf)
    return rescaled(numbers, max(top, 1e-300))


def rescaled(numbers: Scaled, unit: float) -> Scaled:
    """The same numbers, counted in a new unit."""
    observed = None if numbers.observed is None else numbers.observed / unit
    log_scale = numbers.log_scale + math.log(unit)
    return Scaled(numbers.values / unit, numbers.noise / unit, log_scale, observed)


def total(terms: Scaled) -> Scaled:
    """The sum along the last axis. Its round-off is set by the sum of the absolute terms."""
    noise = np.maximum(terms.noise, np.abs(terms.values)).sum(axis=-1)
    observed = None if terms.observed is None else terms.observed.sum(axis=-1)
    return Scaled(terms.values.sum(axis=-1), noise, terms.log_scale, observed)


def real_part(numbers: Scaled) -> Scaled:
    """Drop an imaginary part that is known to be round-off."""
    observed = None if numbers.observed is None else numbers.observed.real
    return Scaled(numbers.values.real, numbers.noise, numbers.log_scale, observed)


def is_real(numbers: Scaled) -> bool:
    return not (np.iscomplexobj(numbers.values) or np.iscomplexobj(numbers.observed))


def take(numbers: Scaled, k: np.ndarray) -> Scaled:
    """The entries at the places k."""
    noise = numbers.noise[k] if isinstance(numbers.noise, np.ndarray) else numbers.noise
    observed = None if numbers.observed is None else numbers.observed[k]
    return Scaled(numbers.values[k], noise, numbers.log_scale, observed)
