"""Typical fields of 2D U(1), drawn exactly by way of stage three's ring."""

import numpy as np

from .. import integration
from ..arguments import check_integer, check_real
from ..integration import Difference, rules
from . import cosine

FINE = 64  # points for each plaquette angle at least, so that a picture shows no steps


def typical_field(L: int, beta: float, seed: int | None = None) -> tuple[np.ndarray, np.ndarray]:
    """The link angles a and b of an L x L torus, drawn with the weight prod exp(beta cos).

    The plaquette angles are the steps of a path round the ring of L^2 links, so they lie on its
    rule's points. All the links that give those angles are equally likely.

    >>> a, b = typical_field(4, beta=2, seed=0)
    >>> a.shape, b.shape
    ((4, 4), (4, 4))
    """
    L, beta, rng = check_integer("L", L), check_real("beta", beta), np.random.default_rng(seed)
    factor, rule = Difference(cosine.weight(beta)), rules.rectangle(max(FINE, cosine.points(beta)))
    (x,) = integration.sample(factor, L * L, rule, seed=int(rng.integers(2**32)))
    P = (np.roll(x, -1) - x).reshape(L, L)

    # With a = 0 a plaquette angle is b[i + 1, j] - b[i, j]. The last row's a closes each column.
    a, b = np.zeros((L, L)), np.cumsum(P, axis=0) - P
    columns = P.sum(axis=0)
    a[-1] = columns - np.cumsum(columns)

    # No plaquette feels the two loops round the torus, or a gauge transformation.
    a[-1] += rng.random()
    b[:, -1] += rng.random()
    chi = rng.random((L, L))
    return (a + np.roll(chi, -1, axis=0) - chi) % 1, (b + np.roll(chi, -1, axis=1) - chi) % 1
