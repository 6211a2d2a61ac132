"""U(1) gauge theory on the endless 2D lattice, with rectangles in its action."""

from typing import Any

import numpy as np

from .. import limits, precision_warnings
from ..arguments import check_real, for_each
from ..integration import plane, rules
from . import cosine


def improved_plaquette(beta: Any, c1: float = -1 / 12) -> Any:
    """The mean plaquette, where the action holds 1 x 2 rectangles too. `beta` may be an array.

    The weight is exp(beta c0 cos 2 pi P) for each plaquette and exp(beta c1 cos 2 pi (P + P')) for
    each pair of neighbours, with c0 = 1 - 8 c1. Symanzik's action has c1 = -1/12, Iwasaki's -0.331
    and the plain one 0. With no boundary the angles P are free variables: the sites of a plane.

    >>> round(improved_plaquette(2), 12)
    0.793030551432
    """
    c1 = check_real("c1", c1)
    return for_each("beta", beta, lambda beta: _plaquette(beta, c1))


def _plaquette(beta: float, c1: float) -> float:
    square, rectangle = beta * (1 - 8 * c1), beta * c1
    # Given its four neighbours, an angle has a weight no narrower than that of this coupling.
    coupling = abs(square) + 4 * abs(rectangle)
    n = cosine.points(min(coupling / 2, 1e10))
    limits.require(
        f"The improved action at beta = {beta:.6g} and c1 = {c1:.6g}",
        "Use a smaller |beta|: the points grow as its square root, and the work as their cube.",
        *plane.operations_and_memory(n),
    )
    rule = rules.rectangle(n)

    def exponent(u: Any, v: Any) -> Any:
        """Both terms at once, since at a large beta either weight alone would underflow."""
        return square * (cosine.cos(u) + cosine.cos(v)) / 4 + rectangle * cosine.cos(u + v)

    top = exponent(rule.points[:, None], rule.points).max()
    value = plane.expectation(
        lambda u, v: cosine.cos(u), lambda u, v: np.exp(exponent(u, v) - top), rule
    )
    if coupling and abs(value) < 1e-5:
        precision_warnings.warn(
            "The cosines nearly cancel, so the mean has few digits: its error is near 1e-16."
        )
    return value
