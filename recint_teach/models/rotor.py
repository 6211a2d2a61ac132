"""The quantum rotor: L angles on a ring, with weight prod_i exp(beta cos(phi_(i+1) - phi_i))."""

import math
from typing import Any

import numpy as np

from ..arguments import (
    LARGEST,
    check_choice,
    check_integer,
    check_integer_or_infinity,
    check_real,
    check_real_array,
    for_each,
)
from ..integration import Difference, expectation, rules, table
from ..integration.numerics import BLOCK_SIZE, NOTICEABLE_LOSS, Array, CirculantRow, Eigenvalues
from ..integration.ring import METHODS
from . import cosine, stencils, topology

COS = Difference(cosine.cos)
TINY_BETA = 0.01  # the mean is then about beta/2, and summing cosines of size 1 would lose digits


def mean_cos(
    L: float,
    beta: Any,
    n: int | None = None,
    method: str = "auto",
    stencil: str = "forward",
    theta: float = 0.0,
) -> Any:
    """<cos(phi_1 - phi_0)> by the n-point rectangle rule: scenario A7, at cost n log n.

    `n=None` takes enough points for full double precision. `method` is as for `integrate`. L may be
    math.inf, and an array of beta gives an array.

    With `stencil="central2"` or `"central4"` the angle in the weight and in the observable is a
    central difference, and n counts the points of a lattice rule: see `stencils`. A `theta` other
    than 0 multiplies the weight by exp(i theta Q), at cost n^2: see `topology`.

    >>> round(mean_cos(10**9, beta=4), 12)
    0.863522611025
    """
    L, theta = check_integer_or_infinity("L", L), check_real("theta", theta)
    method = check_choice("method", method, METHODS)
    stencil = check_choice("stencil", stencil, ("forward", "central2", "central4"))
    n = None if n is None else check_integer("n", n)
    if theta != 0:
        if stencil != "forward" or method not in ("auto", "fft"):
            raise ValueError(
                'theta needs stencil="forward" and method="auto" or "fft", since it is summed '
                f"over Fourier modes; got stencil={stencil!r} and method={method!r}."
            )
        return for_each("beta", beta, lambda beta: topology.mean_cos(L, beta, theta, n))
    if stencil != "forward":
        return for_each("beta", beta, lambda beta: stencils.mean_cos(L, beta, n, method, stencil))
    if np.ndim(beta) and np.size(beta) and L > 1 and method in ("auto", "fft"):
        return _many_mean_cos(L, check_real_array("beta", beta).ravel(), n, method).reshape(
            np.shape(beta)
        )
    return for_each("beta", beta, lambda beta: _mean_cos(L, beta, n, method))


def correlator(L: float, beta: Any, t: int) -> Any:
    """<cos(phi_t - phi_0)> = sum_k lambda_(k-1)^t lambda_k^(L-t) / Z, at cost n log n.

    exp(i(phi_t - phi_0)) is a product over t links, and on each it shifts the spectrum by one. So,
    unlike the general `correlation`, this keeps its digits however small it is.

    >>> round(correlator(16, beta=2, t=3), 12)
    0.347099405487
    """
    L, t = check_integer_or_infinity("L", L), check_integer("t", t, least=-LARGEST)
    t = abs(t) if math.inf == L else min(t % L, -t % L)
    return for_each("beta", beta, lambda beta: _correlator(L, beta, t, cosine.points(beta)))


def charge_squared(L: int, beta: Any) -> Any:
    """<Q^2>, where 2 pi Q is the sum of the link angles, each taken in (-pi, pi].

    >>> round(charge_squared(16, beta=2), 10)
    0.2906361128
    """
    L = check_integer("L", L)
    return for_each("beta", beta, lambda beta: topology.charge_squared(L, beta))


def _mean_cos(L: Any, beta: float, n: int | None, method: str) -> float:
    n = cosine.points(beta, n)
    if abs(beta) < TINY_BETA and method in ("auto", "fft"):
        return _correlator(L, beta, 1, n)
    # A single link joins its site to itself and never bends. Its weight must not underflow there.
    f = Difference(cosine.weight(beta if L > 1 else abs(beta)))
    value = expectation(COS, f, L, rules.rectangle(n), method=method)
    return cosine.checked_mean(value, beta, 'Use method="fft" at so small a beta.')


def _many_mean_cos(L: Any, betas: Array, n: int | None, method: str) -> Array:
    """A7 on many rings at once. Those that lose digits this way are taken again, one by one."""
    t, found = rules.rectangle(cosine.points(abs(betas).max(), n)).grid.steps, []
    for beta in np.array_split(betas, min(len(betas), 1 + len(betas) * len(t) // BLOCK_SIZE)):
        with np.errstate(all="ignore"):
            c = CirculantRow(cosine.weight(beta[None, :, None])(t))
            total = table.a7(c.with_observable(cosine.cos(t)), None, L)
            means = (total.values[1] / total.values[0]).real
            doubtful = np.greater(total.losses(), NOTICEABLE_LOSS) | (abs(beta) < TINY_BETA)
        means[doubtful] = [_mean_cos(L, each, n, method) for each in beta[doubtful]]
        found.append(means)
    return np.concatenate(found)


def _correlator(L: Any, beta: float, t: int, n: int) -> float:
    eigenvalues = Eigenvalues(cosine.eigenvalues(beta, n)[None])
    with np.errstate(under="ignore"):
        head = (eigenvalues**t).relative()[0]
        total = (Eigenvalues(np.array([head, np.roll(head, 1)])) * eigenvalues ** (L - t)).sum()
    total.advice = "With negative beta, an even L does not suffer from this."
    return total.mean().item()
