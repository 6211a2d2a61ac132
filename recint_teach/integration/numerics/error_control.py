"""How many digits a sum has lost, and how that is measured.

The *loss* of a sum is the factor by which cancellation or underflow has magnified its rounding
error: a loss of 10^k means that k of the 16 digits of a float are gone. Where no bound on the loss
is known, it is measured by repeating the sum with slightly perturbed factors. `ring.solver` decides
when to do so, and docs/precision.md describes the outcome for users.
"""

import math

import numpy as np

from ...precision_warnings import warn
from .floats import EPS, SUBNORMAL, Array

NOTICEABLE_LOSS = 100  # Above this a more accurate method is tried, if it is quick.
TOLERATED_LOSS = 1e4  # Above this there is a warning.
TOTAL_LOSS = 1e14  # Above this no digit can be trusted.


def warn_if_digits_lost(loss: float, advice: str = "") -> None:
    """Issue a PrecisionWarning, ending with `advice`, if `loss` is not tolerable or is NaN."""
    if loss <= TOLERATED_LOSS:
        return
    digits = f"about {math.log10(loss):.0f} of the 16" if loss < TOTAL_LOSS else "all of the"
    warn(f"Terms cancel or underflow in this sum: {digits} digits may be lost.\n{advice}".strip())


def perturb(values: Array, strength: int, for_fft: bool) -> Array:
    """Return the values of a stack of factors, each changed by about `strength` rounding errors.

    The changes are random but reproducible, and an exact zero stays zero in a matrix.
    """
    rounding_error = EPS * values
    if for_fft:
        # The rounding error of an FFT is relative to the whole row, however peaked that is.
        rounding_error = abs(rounding_error).sum(axis=1, keepdims=True) / values.shape[1] ** 0.5
    multiples = strength * np.random.default_rng(0).uniform(-2, 2, values.shape)
    # A value that has underflowed is uncertain by the smallest float, not by a relative amount.
    return values + rounding_error * multiples + SUBNORMAL * (values != 0)
