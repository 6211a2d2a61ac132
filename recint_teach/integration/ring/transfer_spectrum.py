"""The public function `spectrum`."""

import math
from collections.abc import Sequence

import numpy as np

from ...arguments import check_sequence
from ..factors import Factor
from ..numerics import resource_estimates
from ..numerics.circulants import CirculantRow
from ..numerics.error_control import warn_if_digits_lost
from ..numerics.floats import EPS, TINY, Array
from ..numerics.matrices import ScaledMatrix
from ..rules import Rule
from .checks import check_ring
from .scenarios import obstacle_to_fft
from .transfer import TransferBuilder

ROUNDING = 1e-14  # A difference this far below the largest eigenvalue is a rounding error.


def spectrum(f: Factor | Sequence[Factor], rule: Rule) -> Array:
    """Return the eigenvalues of the transfer matrix, in order of decreasing modulus.

    The cost is n^3, or n log n where the FFT applies.

    Parameters
    ----------
    f : callable or sequence of callables
        A factor, as for `integrate`. For a list, the eigenvalues are those of the product.
    rule : Rule

    Returns
    -------
    ndarray of shape (n,)
        Real if the factors and all eigenvalues are. Each is accurate relative to the largest.

    Raises
    ------
    ValueError
        If the largest eigenvalue does not fit in a float.

    Examples
    --------
    >>> from recint_teach import rules
    >>> M = np.array([[2, 1], [1, 2]])
    >>> spectrum(lambda u, v: M[u, v], rules.states(2))
    array([3., 1.])
    """
    L = 1 if callable(f) else len(check_sequence("f", f, "a factor, or a list"))
    ring = check_ring(f, max(L, 1), rule)
    uses_fft = obstacle_to_fft(ring, rule) is None
    for scenario in ["A5"] if uses_fft else ["A1", "A3"]:
        resource_estimates.require(scenario, ring, rule)
    array_type = CirculantRow if uses_fft else ScaledMatrix

    with np.errstate(all="ignore"):
        values, exponent = _sorted_eigenvalues(TransferBuilder(ring, rule, array_type))

        perturbing_builder = TransferBuilder(ring, rule, array_type, perturbation=1)
        perturbed, perturbed_exponent = _sorted_eigenvalues(perturbing_builder)
        perturbed_moduli = abs(perturbed) * np.exp2(perturbed_exponent - exponent)
        change = abs(abs(values) - perturbed_moduli).max()
        relative_change = change / (abs(values[0]) + TINY)
        # Perturbing L factors changes their product by L rounding errors even if nothing cancels.
        warn_if_digits_lost(relative_change / EPS / ring.L)

        # The scale is applied in two halves, since it may overflow where the eigenvalues do not.
        eigenvalues = values * np.exp2(exponent / 2) * np.exp2(exponent / 2)
    if values[0] != 0 and not TINY < abs(eigenvalues[0]) < math.inf:
        raise ValueError(
            f"The largest eigenvalue is about 2^{exponent:.0f}, which a float cannot hold. "
            "Multiply each factor by a constant that brings it nearer to 1."
        )
    return eigenvalues


def _sorted_eigenvalues(builder: TransferBuilder) -> tuple[Array, float]:
    """Return the eigenvalues of the ring's product, as values and a shared binary exponent."""
    product = builder.product(0, builder.ring.L)
    if builder.uses_fft:
        values = product.relative_to_largest()[0]
        exponent = np.sum(product.exponent) + product.offset.max()
    else:
        # A perturbed run also shows the effect of the entries that have underflowed.
        A = (product.values + builder.perturbation * product.underflow)[0]
        values = np.linalg.eigvalsh(A) if product.is_hermitian() else np.linalg.eigvals(A)
        exponent = product.exponent.item()

    if not builder.is_complex and abs(values.imag).max() <= ROUNDING * abs(values).max():
        values = values.real
    # Of two eigenvalues with equal modulus, the positive one comes first.
    order = np.argsort(-abs(values) - ROUNDING * values.real, kind="stable")
    return values[order], exponent
