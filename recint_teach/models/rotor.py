"""The quantum rotor: L angles on a ring, with weight prod_i exp(beta cos(phi_(i+1) - phi_i))."""

import numpy as np

from ..arguments import LARGEST, one_of, real, whole
from ..integration import Difference, expectation, rules, spectra
from ..integration.results import Scaled, to_ratio
from ..integration.scenarios import METHODS
from . import cosine, stencils, topology

COS = Difference(cosine.cos)


def mean_cos(
    L: int,
    beta: float,
    n: int | None = None,
    method: str = "auto",
    stencil: str = "forward",
    theta: float = 0.0,
) -> float:
    """<cos(phi_1 - phi_0)> by the n-point rectangle rule: scenario A7, at cost n log n.

    `n=None` takes enough points for full double precision. `method` is as for `integrate`.

    With `stencil="central2"` or `"central4"` the angle in the weight and in the observable is a
    central difference, and n counts the points of a lattice rule: see `stencils`. A `theta` other
    than 0 multiplies the weight by exp(i theta Q), at cost n^2: see `topology`.

    >>> round(mean_cos(10**9, beta=4), 12)
    0.863522611025
    """
    L, beta, theta = whole("L", L), real("beta", beta), real("theta", theta)
    method = one_of("method", method, METHODS)
    stencil = one_of("stencil", stencil, ("forward", "central2", "central4"))
    n = None if n is None else whole("n", n)
    if theta != 0:
        if stencil != "forward" or method not in ("auto", "fft"):
            raise ValueError(
                'theta needs stencil="forward" and method="auto" or "fft", since it is summed '
                f"over Fourier modes; got stencil={stencil!r} and method={method!r}."
            )
        return topology.mean_cos(L, beta, theta, n)
    if stencil != "forward":
        return stencils.mean_cos(L, beta, n, method, stencil)
    n = cosine.points(beta, n)
    if abs(beta) < 0.01 and method in ("auto", "fft"):
        # The answer is about beta/2, and summing cosines of size 1 would lose its digits.
        return _correlator(L, beta, 1, n)
    # A single link joins its site to itself and never bends. Its weight must not underflow there.
    f = Difference(cosine.weight(beta if L > 1 else abs(beta)))
    value = expectation(COS, f, L, rules.rectangle(n), method=method)
    return cosine.checked_mean(value, beta, 'Use method="fft" at so small a beta.')


def correlator(L: int, beta: float, t: int) -> float:
    """<cos(phi_t - phi_0)> = sum_k lambda_(k-1)^t lambda_k^(L-t) / Z, at cost n log n.

    exp(i(phi_t - phi_0)) is a product over t links, and on each it shifts the spectrum by one.

    >>> round(correlator(16, beta=2, t=3), 12)
    0.347099405487
    """
    L, beta, t = whole("L", L), real("beta", beta), whole("t", t, least=-LARGEST)
    return _correlator(L, beta, min(t % L, -t % L), cosine.points(beta))


def charge_squared(L: int, beta: float) -> float:
    """<Q^2>, where 2 pi Q is the sum of the link angles, each taken in (-pi, pi].

    >>> round(charge_squared(16, beta=2), 10)
    0.2906361128
    """
    return topology.charge_squared(whole("L", L), real("beta", beta))


def _correlator(L: int, beta: float, t: int, n: int) -> float:
    eigenvalues = cosine.eigenvalues(beta, n)
    with np.errstate(under="ignore"):
        head = spectra.power(Scaled(eigenvalues), t)
        head = head._replace(observed=np.roll(head.values, 1))
        total = spectra.trace(head, Scaled(eigenvalues), L - t)
    return to_ratio(total, "With negative beta, an even L does not suffer from this.")
