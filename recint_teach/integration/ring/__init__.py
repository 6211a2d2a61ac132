"""The product rule on a ring of factors."""

from .correlations import correlation, spectrum
from .integrals import expectation, integrate
from .links import Ring, check_multiple
from .sampling import sample
from .scenarios import METHODS

__all__ = [
    "METHODS",
    "Ring",
    "check_multiple",
    "correlation",
    "expectation",
    "integrate",
    "sample",
    "spectrum",
]
