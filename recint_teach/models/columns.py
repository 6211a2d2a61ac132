"""Compact U(1) gauge theory on the endless 3D lattice, from open columns of La x Lb x infinity.

A state of a column's slice is a whole loop number m on each of its La Lb faces, with m = 0 beyond
the walls. The flux E on a link is the difference of the loop numbers on its two sides. With
lambda_k = I_k(beta) / I_0(beta), a step in time multiplies by

    K(m) = prod_links lambda_E     and     V(m, m') = prod_faces lambda_(m - m').

The mean plaquette is u = lambda_1, plus an excess that is due to closed surfaces of flux. A second
difference in La and in Lb of a column's excess leaves the share of the surfaces that span exactly
La x Lb, and the sum of all shares is the excess of the endless lattice. This is the finite lattice
method of de Neef and Enting.
"""

import functools
import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import limits, precision_warnings
from ..arguments import check_integer, check_real, for_each

__all__ = ["Bulk", "bulk_plaquette", "cost", "terms"]

Array = NDArray[np.float64]

LARGEST = 7  # of La + Lb. The next size has a 4 x 4 column, with 43 million states
REACH = 2.45  # of |beta|. Here 3 u^4, the rate at which the terms fall, is about to pass 1
DOUBTFUL = 1e-3  # a larger error gets a warning
SETTLED = 1e-13  # the power method stops when a step changes the excess by this fraction of u
SPARE = 1e-3  # or, in `bulk_plaquette`, by this fraction of what the missing columns would add
STEPS = 12  # of the power method, as counted. It takes fewer at small beta, and more at large


@dataclass(frozen=True, eq=False, repr=False)
class Bulk:
    """A mean plaquette and an estimate of its absolute error. Both have the shape of beta."""

    value: Any
    error: Any

    def __float__(self) -> float:
        return float(self.value)

    def __repr__(self) -> str:
        if np.ndim(self.value):
            return f"Bulk(value={self.value!r}, error={self.error!r})"
        places = -math.floor(math.log10(self.error)) if self.error else 0
        return f"{self.value:.{places}f} +/- {self.error:.1e}"


def bulk_plaquette(beta: Any, size: int = LARGEST) -> Bulk:
    """The mean plaquette of the endless 3D lattice, from the columns with La + Lb up to `size`.

    The error is an estimate, not a proven bound. It is 6e-7 at beta = 1 and 4e-4 at 1.5. Above
    1e-3, from about beta = 1.65, there is a PrecisionWarning, and beta above 2.45 is refused.

    >>> bulk_plaquette(1)
    0.4749886 +/- 6.0e-07
    >>> bulk_plaquette([0.5, 1], size=5).value.round(4)
    array([0.2441, 0.475 ])
    """
    size = check_integer("size", size, least=3)
    if size > LARGEST:
        raise ValueError(
            f"size must be at most {LARGEST}; got {size}.\n"
            "The next size has a 4 x 4 column, with 43 million states, and gains less than a digit."
        )
    betas = for_each("beta", beta, _within_reach)
    value, error = np.zeros((2, np.size(betas)))
    each, work = np.ravel(betas), value.size * cost(size)
    for k in limits.progress(range(each.size), each.size, "Columns", work):
        value[k], error[k] = _sum(each[k], size)
    if np.any(error > DOUBTFUL):
        cure = "Use a larger size." if size < LARGEST else "Use monte_carlo_3d.plaquette there."
        precision_warnings.warn(
            f"At beta = {each[error.argmax()]:.6g} the columns are too narrow, "
            f"and the plaquette may be off by {error.max():.1e}.\n{cure}"
        )
    if np.ndim(betas) == 0:
        return Bulk(value.item(), error.item())
    return Bulk(value.reshape(betas.shape), error.reshape(betas.shape))


def terms(beta: float, size: int = LARGEST, n: int | None = None) -> Array:
    """The terms of the sum for the plaquette: u, then all shares with La + Lb = 2, 3, ..., size.

    Each loop number takes the n values nearest to zero, so n is odd. `n=None` takes 5 for a share
    of up to 8 faces, and 3 for the larger ones, which are too small for it to matter.

    >>> terms(beta=1, size=4).cumsum().round(6)
    array([0.44639 , 0.472538, 0.474677, 0.474948])
    """
    beta, size = _within_reach(check_real("beta", beta)), check_integer("size", size, least=2)
    n = n if n is None else check_integer("n", n, least=3)
    return _terms(beta, size, n, SETTLED)


def _terms(beta: float, size: int, n: int | None, settled: float) -> Array:
    work, what = cost(size, n), f"Summing the columns with La + Lb up to {size:.6g}"
    limits.require(what, "Use a smaller size or n.", work, memory=work / 4)
    excess = functools.cache(functools.partial(_excess, abs(beta), settled=settled))

    def share(La: int, Lb: int) -> float:
        # All nine columns must have the same n, or their walls would not cancel.
        values, second = n or _values(La * Lb), list(enumerate((1, -2, 1)))
        return sum(
            x * y * excess(*sorted((La - i, Lb - j)), values)
            for (i, x), (j, y) in itertools.product(second, second)
        )

    shares = [sum(share(La, k - La) for La in range(1, k)) for k in range(2, size + 1)]
    # Turning suitable links by half a turn changes the sign of every cosine, and so that of beta.
    return np.sign(beta) * np.array([_u(beta), *shares])


def cost(size: int, n: int | None = None) -> float:
    """The operation count: a step of the power method takes n for each face of each state.

    Columns that mirror each other count once.

    >>> cost(size=3, n=3)
    756.0
    """
    size = check_integer("size", size, least=2)
    if n is not None and check_integer("n", n, least=3) % 2 == 0:
        raise ValueError(f"n must be odd, so that the loop numbers lie evenly about 0; got {n}.")
    if size > 20 or (n or 0) > 1000:
        return math.inf
    columns = [La * Lb for La in range(1, size) for Lb in range(La, size - La + 1)]
    return STEPS * sum(faces * float(n or _values(faces)) ** (faces + 1) for faces in columns)


def expected_ratio(beta: float) -> float:
    """How the terms fall: one more cube costs four more faces, and can go in about three places."""
    return 3 * _u(beta) ** 4


def _sum(beta: float, size: int) -> tuple[float, float]:
    """The sum of the terms, and its error."""
    rate = expected_ratio(beta)
    found = _terms(beta, size, None, max(SETTLED, SPARE * rate**size))
    # Near the limit of the method the terms change sign, so the last one may be small by accident:
    # carry the earlier ones forward at this rate, and believe the largest.
    last = np.max(np.abs(found[2:]) * rate ** np.arange(size - 2)[::-1])
    # The missing terms add up to last * rate / (1 - rate). Allow `last` for missing loop numbers.
    return found.sum(), last / (1 - rate) + 10 * SETTLED * abs(found[0])


def _u(beta: float) -> float:
    from scipy.special import iv

    return iv(1, abs(beta)) / iv(0, beta) if abs(beta) > 1e-8 else abs(beta) / 2  # iv underflows


def _excess(beta: float, La: int, Lb: int, n: int, settled: float) -> float:
    """Half the sum of <cos> - u over the temporal plaquettes of a slice, since a site has two."""
    from scipy.special import iv, ivp

    if La < 1 or beta < 1e-4:  # then the excess is zero, or is lost in the round-off of u
        return 0.0
    k = np.arange(n)
    lam, with_cos = iv(k, beta) / iv(0, beta), ivp(k, beta) / iv(0, beta)
    gain = with_cos / np.maximum(lam, 1e-300) - lam[1]  # <cos> - u, on a link with flux k

    # Each face has an axis of its own, and broadcasting fills in the states.
    m = np.zeros((La + 2, Lb + 2), dtype=object)
    for face, (i, j) in enumerate(np.ndindex(La, Lb)):
        m[i + 1, j + 1] = (k - n // 2).reshape(n, *[1] * face)
    K: Any = 1.0
    observable: Any = 0.0
    for i, j in np.ndindex(La + 1, Lb + 1):
        for E in (m[i + 1, j + 1] - m[i, j + 1], m[i + 1, j + 1] - m[i + 1, j]):
            if np.ndim(E):  # otherwise the link lies beyond the walls
                K, observable = K * lam[abs(E)], observable + gain[abs(E)] / 2
    K, observable = K.ravel(), observable.ravel()

    # The power method on V K. If y is its eigenvector, a state has the probability K y^2.
    one_face, Ky, excess = lam[abs(k[:, None] - k)], K, math.inf
    for _ in range(200):
        y = Ky
        for _ in range(La * Lb):  # V acts on the first axis, which then becomes the last
            y = y.reshape(n, -1).T @ one_face
        y = y.ravel() / y.max()
        Ky = K * y
        before, excess = excess, float(np.average(observable, weights=Ky * y))
        if abs(excess - before) <= settled * lam[1]:
            return excess
    raise ArithmeticError(f"The power method did not settle on the {La} x {Lb} column.")


def _values(faces: int) -> int:
    return 5 if faces <= 8 else 3


def _within_reach(beta: float) -> float:
    if abs(beta) > REACH:
        raise ValueError(
            f"beta must be at most {REACH} in size; got {beta:.6g}.\n"
            "Beyond that, surfaces of flux are too large for any column that we can afford.\n"
            "Use monte_carlo_3d.plaquette, from recint_teach.models."
        )
    return beta
