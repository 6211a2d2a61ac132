"""The tensor-product rule on a ring of factors.

A call of `expectation` or `integrate` passes through these modules in order:

============ ================================================================================
`integrals`  the public functions. `checks` turns their arguments into a `links.Ring`.
`scenarios`  chooses the row of Table 1, and passes it its matrices
`solver`     computes the sum, assesses its error, and retries by a safer method if needed
`transfer`   builds the transfer matrices, in one of the scaled types of `numerics`
============ ================================================================================

`two_point` (for `correlation`) and `sampling` define other sums for the same solver, and
`transfer_spectrum` has `spectrum`.
"""

from .integrals import expectation, integrate
from .links import Ring, check_multiple
from .sampling import sample
from .scenarios import METHODS, estimate_matrix_method
from .transfer_spectrum import spectrum
from .two_point import correlation

__all__ = [
    "METHODS",
    "Ring",
    "check_multiple",
    "correlation",
    "estimate_matrix_method",
    "expectation",
    "integrate",
    "sample",
    "spectrum",
]
