"""The numerical safeguards of the engine.

==================== ========================================================================
`matrices`           matrices that keep their scale in a separate exponent
`circulants`         the first row of a circulant matrix, scaled in the same way
`eigenvalues`        eigenvalues that can be raised to any power
`sums`               a finished sum, with an estimate of its rounding error
`products`           products of many factors
`plain_arrays`       lets the rows of Table 1 take plain NumPy arrays too
`error_control`      thresholds for the loss of digits, and perturbation of factors
`resource_estimates` the time and memory that a scenario will take
`diagnostics`        explanations of the usual mistakes in a user's factor
`promotion`          protection from integer overflow and low precision inside a factor
==================== ========================================================================

A model that sums over its own eigenvalues uses the names that are exported here.
"""

from .circulants import CirculantProduct, CirculantRow
from .eigenvalues import Eigenvalues
from .error_control import NOTICEABLE_LOSS, TOLERATED_LOSS, warn_if_digits_lost
from .floats import BLOCK_SIZE, Array
from .products import DEGENERATE, INFINITE_POWER, elementwise_product
from .promotion import exempt_from_promotion
from .sums import ScaledSum, concatenate_sums

__all__ = [
    "BLOCK_SIZE",
    "DEGENERATE",
    "INFINITE_POWER",
    "NOTICEABLE_LOSS",
    "TOLERATED_LOSS",
    "Array",
    "CirculantProduct",
    "CirculantRow",
    "Eigenvalues",
    "ScaledSum",
    "concatenate_sums",
    "elementwise_product",
    "exempt_from_promotion",
    "warn_if_digits_lost",
]
