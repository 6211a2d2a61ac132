"""Typical configurations of 2D U(1), sampled exactly by means of the ring of stage three."""

import numpy as np

from .. import integration
from ..arguments import check_integer, check_real
from ..integration import Difference, rules
from ..integration.numerics import Array
from . import cosine

MIN_POINTS = 64  # for each plaquette angle, so that a picture of the field shows no steps


def typical_field(L: int, beta: float, seed: int | None = None) -> tuple[Array, Array]:
    """Sample the link angles of an L x L torus, with the weight prod exp(beta cos).

    Parameters
    ----------
    L : int
        The side of the torus.
    beta : float
        The coupling.
    seed : int, optional
        The seed of the random numbers.

    Returns
    -------
    a, b : ndarray of shape (L, L)
        The angles of the links in the two directions, in turns.

    Notes
    -----
    The plaquette angles are sampled as the steps of a path round a ring of L^2 links, so they lie
    on the points of its rule. All the link angles that give these plaquettes are equally likely.

    Examples
    --------
    >>> a, b = typical_field(4, beta=2, seed=0)
    >>> a.shape, b.shape
    ((4, 4), (4, 4))
    """
    L = check_integer("L", L)
    beta = check_real("beta", beta)
    rng = np.random.default_rng(seed)

    factor = Difference(cosine.weight(beta))
    rule = rules.rectangle(max(MIN_POINTS, cosine.points(beta)))
    (path,) = integration.sample(factor, L * L, rule, seed=int(rng.integers(2**32)))
    plaquettes = (np.roll(path, -1) - path).reshape(L, L)

    # Where a = 0, a plaquette angle is b[i + 1, j] - b[i, j]. The last row of a closes each column.
    b = np.cumsum(plaquettes, axis=0) - plaquettes
    column_sums = plaquettes.sum(axis=0)
    a = np.zeros((L, L))
    a[-1] = column_sums - np.cumsum(column_sums)

    # The plaquettes do not depend on the two loops round the torus, or on the gauge.
    a[-1] += rng.random()
    b[:, -1] += rng.random()
    gauge = rng.random((L, L))
    a = a + np.roll(gauge, -1, axis=0) - gauge
    b = b + np.roll(gauge, -1, axis=1) - gauge
    return a % 1, b % 1
