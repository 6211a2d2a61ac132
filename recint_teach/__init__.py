"""Lattice path integrals by recursive numerical integration."""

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

__version__ = "0.2.0"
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
