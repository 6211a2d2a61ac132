"""A Metropolis chain on the raw links of 3D U(1). It knows nothing of flux, and so can check it."""

import itertools

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..arguments import check_integer, check_real
from .monte_carlo import Estimate, estimate

__all__ = ["plaquette"]

PER_UPDATE = 100  # nanoseconds or so, as `limits` counts them
WARM_UP = 200  # sweeps that are not recorded


def plaquette(L: int, beta: float, sweeps: int, seed: int = 0) -> Estimate:
    """The mean plaquette of the periodic L x L x L lattice, for even L, at cost 3 L^3 a sweep.

    A sweep proposes to turn each link once. The chain starts with every cosine at its likeliest
    value, and first makes 200 sweeps that are not recorded.

    >>> round(plaquette(4, beta=1, sweeps=1000).mean, 1)
    0.5
    """
    L, beta = check_integer("L", L, least=2), check_real("beta", beta)
    sweeps, seed = check_integer("sweeps", sweeps, least=2), check_integer("seed", seed, least=0)
    if L % 2:
        raise ValueError(f"L must be even, so that the sites form a chessboard; got {L}.")
    links, total = 3.0 * min(L, 1e90) ** 3, WARM_UP + sweeps
    work = total * (PER_UPDATE * links + 6 * limits.PER_STEP)
    what = f"Making {sweeps:.6g} sweeps of {links:.6g} links"
    limits.require(what, "Use fewer sweeps, or a smaller L.", work, 300 * links + 8.0 * sweeps)

    rng, groups = np.random.default_rng(seed), _groups(L)
    U, history = np.ones(3 * L**3, dtype=complex), np.zeros(total)  # U = exp(2 pi i angle)
    reach = 1.5 / np.sqrt(max(abs(beta), 0.5))
    for sweep in limits.progress(range(total), total, "Sweeps", work):
        for link, (first, second, third) in groups:
            # The cosines of a link's four plaquettes add up to the real part of U * staples.
            staples = np.sum(U[first] * (U[second] * U[third]).conj(), axis=0)
            t = 1j * rng.uniform(-reach, reach, len(link))
            new = U[link] * (1 + t) / (1 - t)  # a turn by 2 arctan |t|, cheaper than exp
            before, after = (U[link] * staples).real, (new * staples).real
            accept = abs(beta) * (after - before) > -rng.standard_exponential(len(link))
            U[link[accept]] = new[accept]
            history[sweep] += np.where(accept, after, before).sum() / (4 * links)
    # Turning suitable links by half a turn changes the sign of every cosine, and so that of beta.
    return estimate(np.copysign(1, beta) * history[WARM_UP:])


def _groups(L: int) -> list[tuple[NDArray[np.intp], NDArray[np.intp]]]:
    """Six sets of links that share no plaquette, each with the other sides of its plaquettes.

    Of those three sides, the first is walked forwards and the others backwards.
    """
    x = np.arange(3 * L**3).reshape(3, L, L, L)
    colour = np.indices((L, L, L)).sum(axis=0) % 2
    groups = []
    for u, chosen in itertools.product(range(3), (colour == 0, colour == 1)):
        sides = []
        for v in ((u + 1) % 3, (u + 2) % 3):
            ahead = np.roll(x[v], -1, u)
            sides.append([ahead, np.roll(x[u], -1, v), x[v]])
            sides.append([np.roll(side, 1, v) for side in (x[v], x[u], ahead)])
        groups.append((x[u][chosen], np.swapaxes(sides, 0, 1)[:, :, chosen].copy()))
    return groups
