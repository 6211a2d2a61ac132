"""The numerical safeguards: scaled types, error control, and checks on work and on factors.

==================== ========================================================================
`matrices`           matrices that keep their scale in a separate exponent
`circulants`         the first row of a circulant matrix, scaled in the same way
`eigenvalues`        eigenvalues that can be raised to any power
`sums`               a finished sum, with an estimate of its rounding error
`products`           products of many factors
`floats`             the array type, and the constants of floating-point arithmetic
`plain_arrays`       lets the rows of Table 1 take plain NumPy arrays too
`error_control`      thresholds for the loss of digits, and perturbation of factors
`resource_estimates` the time and memory that a scenario will take
`diagnostics`        explanations of the usual mistakes in a user's factor
`promotion`          protection from integer overflow and low precision inside a factor
==================== ========================================================================

A *scaled type* holds its numbers as values * 2^exponent, together with an estimate of their error.
The formulas of `table` call NumPy, which passes each call on to a method of the scaled type:

============================ =========================== ==============
in the formula               the method that runs        it returns
============================ =========================== ==============
``np.linalg.matrix_power``   `ScaledMatrix.matrix_power` `ScaledMatrix`
``np.trace``                 `ScaledMatrix.trace`        `ScaledSum`
``np.linalg.eigvals``        `ScaledMatrix.eigenvalues`  `Eigenvalues`
``np.fft.fft``               `CirculantRow.eigenvalues`  `Eigenvalues`
``np.sum``                   `Eigenvalues.sum`           `ScaledSum`
============================ =========================== ==============

The first axis of each type is a *stack*. For an expectation, the first matrix of the ring is a
stack of two, without and with the observable. The other matrices are broadcast against it, so that
one evaluation of a formula gives both the denominator and the numerator.

A model that sums over its own eigenvalues uses the names that are exported here.
"""

from .circulants import CirculantProduct, CirculantRow
from .eigenvalues import Eigenvalues
from .error_control import NOTICEABLE_LOSS, TOLERATED_LOSS, warn_if_digits_lost
from .floats import BLOCK_SIZE, Array
from .products import DEGENERATE_MESSAGE, INFINITE_POWER, elementwise_product
from .promotion import exempt_from_promotion
from .sums import ScaledSum, concatenate_sums

__all__ = [
    "BLOCK_SIZE",
    "DEGENERATE_MESSAGE",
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
