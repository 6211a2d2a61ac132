"""The Metropolis algorithm for the link variables of three-dimensional U(1) gauge theory.

It makes no use of the flux basis, so it is an independent check of `u1_3d` and `columns`.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..arguments import check_integer, check_real
from .monte_carlo import Estimate, estimate

__all__ = ["plaquette"]

WORK_PER_UPDATE = 100  # In the units of `limits`, which are roughly nanoseconds.
THERMALISATION_SWEEPS = 200


@dataclass(frozen=True)
class _Sublattice:
    """Links that share no plaquette, and can therefore be updated together.

    A staple consists of the three other sides of one of a link's four plaquettes.

    Attributes
    ----------
    links : ndarray of shape (links,)
        The indices of the links.
    staples : ndarray of shape (3, 4, links)
        The indices of the sides of each staple. The first side is traversed forwards, and the
        other two backwards.
    """

    links: NDArray[np.intp]
    staples: NDArray[np.intp]


def plaquette(L: int, beta: float, sweeps: int, seed: int = 0) -> Estimate:
    """Estimate the mean plaquette of the periodic L x L x L lattice by Monte Carlo.

    Parameters
    ----------
    L : int
        The number of sites in each direction, which must be even.
    beta : float
        The coupling.
    sweeps : int
        The number of recorded sweeps. A sweep proposes a change to each of the 3 L^3 links.
    seed : int
        The seed of the random numbers.

    Returns
    -------
    Estimate
        The mean, its standard error and the autocorrelation time.

    Notes
    -----
    The chain starts from a configuration of least action, and thermalises for 200 sweeps that
    are not recorded.

    Examples
    --------
    >>> round(plaquette(4, beta=1, sweeps=1000).mean, 1)
    0.5
    """
    L = check_integer("L", L, least=2)
    beta = check_real("beta", beta)
    sweeps = check_integer("sweeps", sweeps, least=2)
    seed = check_integer("seed", seed, least=0)
    if L % 2:
        raise ValueError(f"L must be even, so that the sites form a chessboard; got {L}.")

    link_count = 3.0 * min(L, 1e90) ** 3  # A larger L would overflow, and is refused anyway.
    total_sweeps = THERMALISATION_SWEEPS + sweeps
    work = total_sweeps * (WORK_PER_UPDATE * link_count + 6 * limits.PER_STEP)
    limits.require(
        f"Making {sweeps:.6g} sweeps of {link_count:.6g} links",
        "Use fewer sweeps, or a smaller L.",
        operations=work,
        memory=300 * link_count + 8.0 * sweeps,
    )

    rng = np.random.default_rng(seed)
    sublattices = _sublattices(L)
    U = np.ones(3 * L**3, dtype=complex)  # U = exp(2 pi i x) for the link variable x.
    history = np.zeros(total_sweeps)
    for sweep in limits.progress(range(total_sweeps), total_sweeps, "Sweeps", work):
        for sublattice in sublattices:
            sum_of_cosines = _update(U, sublattice, abs(beta), rng)
            history[sweep] += sum_of_cosines / (4 * link_count)

    # Shifting suitable links by half a turn reverses every cosine, which is to reverse beta.
    sign = np.copysign(1, beta)
    return estimate(sign * history[THERMALISATION_SWEEPS:])


def _update(
    U: NDArray[np.complex128], sublattice: _Sublattice, beta: float, rng: np.random.Generator
) -> float:
    """Update a sublattice in place, and return the sum of the cosines that its links border."""
    links = sublattice.links
    first, second, third = sublattice.staples
    staple_sum = np.sum(U[first] * (U[second] * U[third]).conj(), axis=0)

    # The proposal rotates a link by the angle 2 arctan(t), which is cheaper than calling exp.
    largest_t = 1.5 / np.sqrt(max(beta, 0.5))
    i_times_t = 1j * rng.uniform(-largest_t, largest_t, len(links))
    current = U[links]
    proposed = current * (1 + i_times_t) / (1 - i_times_t)

    # The cosines of a link's four plaquettes add up to the real part of U * staple_sum.
    current_cosines = (current * staple_sum).real
    proposed_cosines = (proposed * staple_sum).real
    action_change = beta * (current_cosines - proposed_cosines)
    # An exponential variate exceeds the change with the probability min(1, exp(-change)).
    accepted = action_change < rng.standard_exponential(len(links))
    U[links[accepted]] = proposed[accepted]
    return float(np.where(accepted, proposed_cosines, current_cosines).sum())


def _sublattices(L: int) -> list[_Sublattice]:
    """Divide the links into six sublattices, by their direction and the parity of their site."""
    index = np.arange(3 * L**3).reshape(3, L, L, L)  # Axes: direction, i, j, k.
    site_parity = np.indices((L, L, L)).sum(axis=0) % 2
    sublattices = []
    for mu in range(3):
        staples = []
        for nu in ((mu + 1) % 3, (mu + 2) % 3):
            at_start = index[nu]
            at_end = np.roll(index[nu], -1, axis=mu)
            parallel = np.roll(index[mu], -1, axis=nu)
            # One plaquette lies ahead of the link in direction nu, and one lies behind it.
            staples.append([at_end, parallel, at_start])
            staples.append([np.roll(side, 1, axis=nu) for side in (at_start, index[mu], at_end)])
        sides = np.swapaxes(staples, 0, 1)  # Axes: side, staple, i, j, k.
        for parity in (0, 1):
            sites = site_parity == parity
            # The copy is contiguous in memory, which makes indexing with it faster.
            sublattices.append(_Sublattice(index[mu][sites], sides[:, :, sites].copy()))
    return sublattices
