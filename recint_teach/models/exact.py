"""Exact values from series of Bessel functions. They share no code with the method.

On the unit cube the rotor has Z = sum_k I_k(beta)^L, over all integers k, and 2D U(1) has the
same with L^2. The series are summed in decimal arithmetic, with as many digits as they need: for
negative beta and odd L the terms alternate, and all but a tiny part cancels.
"""

import decimal
import math
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arguments import check_integer, check_integer_or_infinity, for_each


def rotor_mean_cos(L: float, beta: ArrayLike) -> float | np.ndarray:
    """Return the rotor's <cos(phi_1 - phi_0)> = sum_k I_k'(beta) I_k(beta)^(L-1) / Z.

    Parameters
    ----------
    L : int or math.inf
        The number of sites.
    beta : float or array_like
        The coupling.

    Returns
    -------
    float or ndarray
        An array has the shape of beta.

    Examples
    --------
    >>> rotor_mean_cos(2, 1)
    0.697774657964008
    """
    L = check_integer_or_infinity("L", L)
    return for_each("beta", beta, lambda beta: _series(L, beta).mean_cos)


def rotor_log_z(L: int, beta: ArrayLike) -> float | np.ndarray:
    """Return the rotor's log Z.

    Z is the integral of prod_i exp(beta cos 2 pi (x_(i+1) - x_i)) over the unit cube [0, 1)^L.

    Parameters
    ----------
    L : int
        The number of sites.
    beta : float or array_like
        The coupling.

    Returns
    -------
    float or ndarray
        An array has the shape of beta.

    Examples
    --------
    >>> round(rotor_log_z(64, 4), 10)
    155.1984258342
    """
    L = check_integer("L", L)
    return for_each("beta", beta, lambda beta: _series(L, beta).log_z)


def u1_plaquette(L: float, beta: ArrayLike) -> float | np.ndarray:
    """Return the mean cosine of a plaquette angle in U(1) gauge theory on the L x L torus.

    Parameters
    ----------
    L : int or math.inf
        The side of the lattice.
    beta : float or array_like
        The coupling.

    Returns
    -------
    float or ndarray
        An array has the shape of beta.

    Examples
    --------
    >>> round(u1_plaquette(4, 4), 12)
    0.870697751885
    """
    L = check_integer_or_infinity("L", L)
    return rotor_mean_cos(L**2, beta)


class _Values(NamedTuple):
    mean_cos: float
    log_z: float


def _series(L: float, beta: float) -> _Values:
    """Sum the Bessel series for <cos> and for log Z."""
    if L == 1:  # The one link joins a site to itself.
        return _Values(mean_cos=1.0, log_z=beta)
    if beta == 0:
        return _Values(mean_cos=0.0, log_z=0.0)
    if math.inf == L:
        # Only I_1 / I_0 survives. Since 1 - |I_1 / I_0| is about 1 / (2 |beta|), the other terms
        # are negligible on a ring of this length, which is even so that it is not frustrated.
        long_enough = 2 * math.ceil(100 * abs(beta) + 100)
        return _Values(mean_cos=_series(long_enough, beta).mean_cos, log_z=math.inf)
    L = int(L)

    # A frustrated ring must twist by pi, which makes Z this many digits smaller than its terms.
    is_frustrated = beta < 0 and L % 2 == 1
    cancelled = abs(beta) * L * math.sin(math.pi / L / 2) ** 2 if is_frustrated else 0
    digits_for_small_beta = max(0, -2 * math.log10(abs(beta)))  # log Z is of order beta^2.
    digits = 30 + math.log10(L) + cancelled + digits_for_small_beta
    terms = digits + math.sqrt(5 * digits * abs(beta))  # From here on I_k / I_0 < 10^-digits.
    operations = terms * (8000 + digits * digits / 5)
    limits.require(
        f"The Bessel series at beta = {beta:.6g}", "Use a smaller |beta|.", operations, terms * 200
    )
    context = decimal.Context(int(digits), Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    with decimal.localcontext(context):
        ratios = _bessel_ratios(Decimal(beta), int(terms), operations)
        # Both sums are divided by I_0^L. The terms k and -k are equal, and the derivative of I_k
        # is (I_(k-1) + I_(k+1)) / 2.
        z = Decimal(1)
        numerator = ratios[1]
        for k in range(1, len(ratios) - 1):
            weight = ratios[k] ** (L - 1)
            z += 2 * ratios[k] * weight
            numerator += (ratios[k - 1] + ratios[k + 1]) * weight
            if abs(weight) < Decimal(10) ** -context.prec:
                break
        # Logarithms are slow, and do not need the digits that were added for the cancellation.
        decimal.getcontext().prec -= int(cancelled)
        # The identity exp|beta| = sum_k |I_k| determines I_0.
        sum_over_all_k = 2 * sum(map(abs, ratios), Decimal(0)) - 1
        log_i0 = abs(Decimal(beta)) - sum_over_all_k.ln()
        return _Values(mean_cos=float(numerator / z), log_z=float(L * log_i0 + z.ln()))


def _bessel_ratios(beta: Decimal, terms: int, operations: float) -> list[Decimal]:
    """Return I_k / I_0 from I_(k-1) = I_(k+1) + (2k / beta) I_k, which is stable downwards."""
    values = [Decimal(0), Decimal(1)]
    for k in limits.progress(range(terms, 0, -1), terms, "Bessel functions", operations):
        values.append(values[-2] + 2 * k / beta * values[-1])
    return [value / values[-1] for value in reversed(values)]
