"""U(1) gauge theory on the infinite 2D lattice, with an improved action."""

import numpy as np
from numpy.typing import ArrayLike

from .. import limits, precision_warnings
from ..arguments import check_real, for_each
from ..integration import plane, rules
from ..integration.numerics import Array
from . import cosine


def improved_plaquette(beta: ArrayLike, c1: float = -1 / 12) -> float | Array:
    """Compute the mean plaquette for an action that also contains 1 x 2 rectangles.

    Each plaquette angle P has the weight exp(beta c0 cos 2 pi P), where c0 = 1 - 8 c1. Each pair of
    neighbouring plaquettes has the weight exp(beta c1 cos 2 pi (P + P')).

    Parameters
    ----------
    beta : float or array_like
        The coupling.
    c1 : float, optional
        The coefficient of the rectangles: -1/12 for Symanzik's action, -0.331 for Iwasaki's, and 0
        for Wilson's.

    Returns
    -------
    float or ndarray
        The mean of cos 2 pi P on the infinite lattice, with the shape of `beta`.

    Notes
    -----
    On the infinite lattice no constraint relates the plaquette angles. They are therefore the sites
    of a model for `plane.expectation`, and the rectangles are its links.

    Examples
    --------
    >>> round(improved_plaquette(2), 12)
    0.793030551432
    """
    c1 = check_real("c1", c1)
    return for_each("beta", beta, lambda beta: _plaquette(beta, c1))


def _plaquette(beta: float, c1: float) -> float:
    plaquette_coupling = beta * (1 - 8 * c1)
    rectangle_coupling = beta * c1

    # For any values of its four neighbours, an angle's weight is no narrower than at this coupling.
    total_coupling = abs(plaquette_coupling) + 4 * abs(rectangle_coupling)
    # `points` allows for the doubled coupling of a ring of two links, which the plane lacks.
    n = cosine.points(min(total_coupling / 2, 1e10))
    limits.require(
        f"The improved action at beta = {beta:.6g} and c1 = {c1:.6g}",
        "Use a smaller |beta|: the points grow as its square root, and the work as their cube.",
        *plane.operations_and_memory(n),
    )
    rule = rules.rectangle(n)

    # The factor includes a quarter of each site's term. At large beta either term would underflow
    # on its own, at points where their product matters.
    def exponent(u: Array, v: Array) -> Array:
        sites = plaquette_coupling * (cosine.cos(u) + cosine.cos(v)) / 4
        return sites + rectangle_coupling * cosine.cos(u + v)

    largest_exponent = exponent(rule.points[:, None], rule.points).max()

    def factor(u: Array, v: Array) -> Array:
        return np.exp(exponent(u, v) - largest_exponent)

    value = plane.expectation(lambda u, v: cosine.cos(u), factor, rule)
    if total_coupling > 0 and abs(value) < 1e-5:
        precision_warnings.warn(
            "The cosines nearly cancel, so the mean has few correct digits: its absolute error is "
            "about 1e-16."
        )
    return value
