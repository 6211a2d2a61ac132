"""Exact values from series of Bessel functions. They share no code with the method.

On the unit cube the rotor has Z = sum_k I_k(beta)^L, over all integers k, and 2D U(1) has the
same with L^2. The series are summed in decimal arithmetic, with as many digits as they need: for
negative beta and odd L the terms alternate, and all but a tiny part cancels.
"""

import decimal
import math
from decimal import Decimal
from typing import Any

from .. import limits
from ..arguments import check_integer, check_integer_or_infinity, for_each


def rotor_mean_cos(L: float, beta: Any) -> Any:
    """<cos(phi_1 - phi_0)> = sum_k I_k'(beta) I_k(beta)^(L-1) / Z.

    >>> rotor_mean_cos(2, 1)
    0.697774657964008
    """
    L = check_integer_or_infinity("L", L)
    return for_each("beta", beta, lambda beta: _series(L, beta)[0])


def rotor_log_z(L: int, beta: Any) -> Any:
    """log Z, where Z is the integral of prod_i exp(beta cos 2 pi (x_(i+1) - x_i)) over [0, 1)^L.

    >>> round(rotor_log_z(64, 4), 10)
    155.1984258342
    """
    L = check_integer("L", L)
    return for_each("beta", beta, lambda beta: _series(L, beta)[1])


def u1_plaquette(L: float, beta: Any) -> Any:
    """The mean cosine of a plaquette angle on the L x L torus.

    >>> round(u1_plaquette(4, 4), 12)
    0.870697751885
    """
    return rotor_mean_cos(check_integer_or_infinity("L", L) ** 2, beta)


def _series(L: Any, beta: float) -> tuple[float, float]:
    """<cos> and log Z."""
    if L == 1:  # the one link joins a site to itself
        return 1.0, beta
    if beta == 0:
        return 0.0, 0.0
    if math.inf == L:  # only I_1 / I_0 is left, which is within 1 / |beta| of 1, long before this
        return _series(2 * math.ceil(100 * abs(beta) + 100), beta)[0], math.inf
    # A frustrated ring must twist by pi, which makes Z this many digits smaller than its terms.
    cancelled = abs(beta) * L * math.sin(math.pi / L / 2) ** 2 if beta < 0 and L % 2 else 0
    digits = 30 + math.log10(L) + cancelled + max(0, -2 * math.log10(abs(beta)))
    terms = digits + math.sqrt(5 * digits * abs(beta))  # from here on I_k / I_0 < 10^-digits
    operations = terms * (8000 + digits * digits / 5)
    limits.require(
        f"The Bessel series at beta = {beta:.6g}", "Use a smaller |beta|.", operations, terms * 200
    )
    context = decimal.Context(int(digits), Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    with decimal.localcontext(context):
        r = _bessel_ratios(Decimal(beta), int(terms), operations)
        z, numerator = Decimal(1), r[1]
        for k in range(1, len(r) - 1):
            weight = r[k] ** (L - 1)
            z += 2 * r[k] * weight
            numerator += (r[k - 1] + r[k + 1]) * weight
            if abs(weight) < Decimal(10) ** -context.prec:
                break
        decimal.getcontext().prec -= int(cancelled)  # the logarithms are slow, and need no extra
        # exp|beta| = sum_k |I_k| fixes the size of I_0.
        log_i0 = abs(Decimal(beta)) - (2 * sum(map(abs, r), Decimal(0)) - 1).ln()
        return float(numerator / z), float(L * log_i0 + z.ln())


def _bessel_ratios(beta: Decimal, terms: int, operations: float) -> list[Decimal]:
    """I_k / I_0 by I_(k-1) = I_(k+1) + (2k / beta) I_k, which is stable downwards."""
    values = [Decimal(0), Decimal(1)]
    for k in limits.progress(range(terms, 0, -1), terms, "Bessel functions", operations):
        values.append(values[-2] + 2 * k / beta * values[-1])
    return [value / values[-1] for value in reversed(values)]
