"""Lattice path integrals by recursive numerical integration.

`integrate` and `expectation` apply a quadrature rule from `rules` to every site of a ring, at the
cost of a matrix trace or an FFT. `spectrum`, `correlation` and `sample` examine the same ring
further, and `plane` treats the infinite square lattice. The physical models of the course are in
`recint_teach.models`.
"""

from .integration import (
    Difference,
    correlation,
    expectation,
    integrate,
    plane,
    rules,
    sample,
    spectrum,
)
from .limits import set_limits
from .precision_warnings import PrecisionWarning

__version__ = "0.3.0"
__all__ = [
    "Difference",
    "PrecisionWarning",
    "correlation",
    "expectation",
    "integrate",
    "plane",
    "rules",
    "sample",
    "set_limits",
    "spectrum",
]
