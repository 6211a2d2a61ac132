"""The method of recursive integration, independent of any physical model.

========== ==================================================================================
`table`    the eight scenarios of the paper's Table 1, as formulas. Start reading here.
`rules`    quadrature and lattice rules, with the helpers `cbc` and `grids`
`factors`  `Difference`, and the values of a factor at the points of a rule
`costs`    the operation counts that the lessons plot
`results`  what `integrate` returns
`ring`     `integrate`, `expectation`, `spectrum`, `correlation` and `sample`
`plane`    the infinite square lattice
`numerics` scaled arrays, error control, resource estimates and diagnostics of a factor
========== ==================================================================================
"""

from . import costs, rules, table
from .factors import Difference
from .results import Result
from .ring import correlation, expectation, integrate, sample, spectrum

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
    "table",
]
