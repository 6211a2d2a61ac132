"""The quantum rotor: L angles on a ring, with weight prod_i exp(beta cos(phi_(i+1) - phi_i))."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import (
    check_choice,
    check_integer,
    check_integer_or_infinity,
    check_integers,
    check_real,
    check_real_array,
    for_each,
)
from ..integration import Difference, expectation, rules, table
from ..integration.numerics import BLOCK_SIZE, NOTICEABLE_LOSS, Array, CirculantRow, Eigenvalues
from ..integration.ring import METHODS
from . import cosine, stencils, topology

COS = Difference(cosine.cos)
STENCILS = ("forward", "central2", "central4")

# Below this the mean is about beta/2, and a sum of cosines of order 1 would lose digits.
TINY_BETA = 0.01


def mean_cos(
    L: float,
    beta: ArrayLike,
    n: int | None = None,
    method: str = "auto",
    stencil: str = "forward",
    theta: float = 0.0,
) -> float | Array:
    """Return the mean cosine of a link angle, <cos(phi_1 - phi_0)>.

    By default this is the rectangle rule in scenario A7, at a cost of n log n.

    Parameters
    ----------
    L : int or math.inf
        The number of sites.
    beta : float or array_like
        The coupling.
    n : int, optional
        The number of points of the rule. The default is enough for full double precision.
    method : str, optional
        As for `recint_teach.integrate`.
    stencil : {"forward", "central2", "central4"}, optional
        With a central stencil, the angle in the weight and in the observable is a central
        difference, and n counts the points of a lattice rule. See `stencils`.
    theta : float, optional
        Multiplies the weight by exp(i theta Q), where Q is the topological charge. The cost is then
        n^2, and the stencil must be "forward". See `topology`.

    Returns
    -------
    float or ndarray
        An array has the shape of beta.

    Examples
    --------
    >>> round(mean_cos(10**9, beta=4), 12)
    0.863522611025
    """
    L = check_integer_or_infinity("L", L)
    theta = check_real("theta", theta)
    method = check_choice("method", method, METHODS)
    stencil = check_choice("stencil", stencil, STENCILS)
    n = None if n is None else check_integer("n", n)
    uses_fft = method in ("auto", "fft")

    if theta != 0:
        if stencil != "forward" or not uses_fft:
            raise ValueError(
                'theta needs stencil="forward" and method="auto" or "fft", since it is summed '
                f"over Fourier modes; got stencil={stencil!r} and method={method!r}."
            )
        return for_each("beta", beta, lambda beta: topology.mean_cos(L, beta, theta, n))
    if stencil != "forward":
        return for_each("beta", beta, lambda beta: stencils.mean_cos(L, beta, n, method, stencil))
    if np.ndim(beta) > 0 and L > 1 and uses_fft:
        betas = check_real_array("beta", beta)
        return _mean_cos_of_array(L, betas.ravel(), n, method).reshape(betas.shape)
    return for_each("beta", beta, lambda beta: _mean_cos(L, beta, n, method))


def correlator(L: float, beta: ArrayLike, t: ArrayLike) -> float | Array:
    """Return the correlation function <cos(phi_t - phi_0)>.

    Parameters
    ----------
    L : int or math.inf
        The number of sites.
    beta : float or array_like
        The coupling.
    t : int or array_like of int
        The distance, counted round the ring.

    Returns
    -------
    float or ndarray
        Arrays of beta and t are broadcast against each other.

    Notes
    -----
    The observable exp(i(phi_t - phi_0)) is a product over t links, and on each of them it shifts
    the spectrum by one place. The result is therefore sum_k lambda_(k-1)^t lambda_k^(L-t) / Z, at a
    cost of n log n. Unlike the general `recint_teach.correlation`, this keeps its digits however
    small it is.

    Examples
    --------
    >>> round(correlator(16, beta=2, t=3), 12)
    0.347099405487
    >>> correlator(16, beta=2, t=[0, 1, 2]).round(4)
    array([1.    , 0.6993, 0.4909])
    """
    L = check_integer_or_infinity("L", L)
    times = check_integers("t", t)
    betas = check_real_array("beta", beta) if np.ndim(beta) else np.array(check_real("beta", beta))
    if math.inf == L:
        distances = [abs(time) for time in times]
    else:
        distances = [min(time % L, -time % L) for time in times]
    try:
        pairs = np.broadcast(betas, np.array(distances, dtype=object).reshape(np.shape(t)))
    except ValueError:
        raise ValueError(
            f"beta and t must broadcast together; got the shapes {betas.shape} and {np.shape(t)}. "
            "For every pair, pass beta as a column, beta[:, None]."
        ) from None

    values = []
    previous_beta = None
    for coupling, distance in pairs:
        if coupling != previous_beta:
            eigenvalues = cosine.eigenvalues(float(coupling), cosine.points(float(coupling)))
            previous_beta = coupling
        values.append(_correlator(L, eigenvalues, distance))
    return np.reshape(values, pairs.shape) if pairs.shape else values[0]


def charge_squared(L: int, beta: ArrayLike) -> float | Array:
    """Return the mean square of the topological charge, <Q^2>.

    Here 2 pi Q is the sum of the link angles, each taken in (-pi, pi]. See `topology`.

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
    >>> round(charge_squared(16, beta=2), 10)
    0.2906361128
    """
    L = check_integer("L", L)
    return for_each("beta", beta, lambda beta: topology.charge_squared(L, beta))


def _mean_cos(L: float, beta: float, n: int | None, method: str) -> float:
    n = cosine.points(beta, n)
    if abs(beta) < TINY_BETA and method in ("auto", "fft"):
        return _correlator(L, cosine.eigenvalues(beta, n), t=1)
    # A single link joins its site to itself, so the weight must not underflow at the angle 0.
    f = Difference(cosine.weight(beta if L > 1 else abs(beta)))
    value = expectation(COS, f, L, rules.rectangle(n), method=method).real
    cosine.warn_if_cosines_cancel(value, beta, 'Use method="fft" at so small a beta.')
    return value


def _mean_cos_of_array(L: float, betas: Array, n: int | None, method: str) -> Array:
    """Run scenario A7 on many rings at once, and repeat singly those that lose digits that way."""
    means = np.empty(len(betas))
    losses = np.empty(len(betas))
    # The rings in a group share one rule, so each group needs the same n to a factor of sqrt(2).
    groups = np.zeros(len(betas))
    if n is None:
        groups = np.floor(2 * np.log2(cosine.least_points(betas)))
    for group in np.unique(groups)[::-1]:  # The largest comes first, in case it is refused.
        members = np.flatnonzero(groups == group)
        largest_beta = float(abs(betas[members]).max())
        t = cosine.angles(cosine.points(largest_beta, n))
        batch_size = max(1, BLOCK_SIZE // len(t))
        for start in range(0, len(members), batch_size):
            batch = members[start : start + batch_size]
            means[batch], losses[batch] = _means_and_losses(L, betas[batch], t)

    is_inaccurate = (losses > NOTICEABLE_LOSS) | (abs(betas) < TINY_BETA)
    for i in np.flatnonzero(is_inaccurate):
        means[i] = _mean_cos(L, float(betas[i]), n, method)
    return means


@np.errstate(all="ignore")
def _means_and_losses(L: float, betas: Array, t: Array) -> tuple[Array, Array]:
    """Return the mean cosine for each beta, from the points t, and the loss of each."""
    weights = cosine.weight(betas[None, :, None])(t)  # The axes are (factor, ring, point).
    row_0 = CirculantRow(weights).with_observable(cosine.cos(t))
    total = table.a7(row_0, row_0.without_observable(), L)
    return (total.values[1] / total.values[0]).real, total.losses()


@np.errstate(under="ignore")
def _correlator(L: float, eigenvalues: Array, t: int) -> float:
    """Return sum_k lambda_(k-1)^t lambda_k^(L-t) / sum_k lambda_k^L."""
    link = Eigenvalues(eigenvalues[None])
    first_links = (link**t).relative_to_largest()[0]
    without_and_with_observable = Eigenvalues(np.array([first_links, np.roll(first_links, 1)]))
    total = (without_and_with_observable * link ** (L - t)).sum()
    total.advice = "With negative beta, an even L does not suffer from this."
    return total.mean().item()
