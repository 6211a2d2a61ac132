"""The method: rules, factors, and the scenarios of Table 1. It knows no physics.

Start with `table`. Its number types are in `matrices` and `spectra`, and `scenarios` picks a row.
"""

from . import costs, rules
from .factors import Difference
from .results import Result
from .ring.correlations import correlation, spectrum
from .ring.integrals import expectation, integrate
from .ring.sampling import sample

__all__ = [
    "Difference",
    "Result",
    "correlation",
    "costs",
    "expectation",
    "integrate",
    "rules",
    "sample",
    "spectrum",
]
