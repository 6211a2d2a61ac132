"""Models on the infinite square lattice, with the same factor on every link.

The weight of a configuration is the product of ``site(u)`` over all sites and ``f(u, v)`` over all
links, where f is real and symmetric. It is summed by the corner transfer matrix renormalisation
group (CTMRG). Unlike the methods for the ring, this one truncates, so it also estimates its error.

A call passes through the modules in this order:

- `functions` holds the public functions.
- `model` checks the user's functions, and evaluates them at the points of the rule.
- `phases` runs from several boundaries, chooses the stable phase, and issues the warnings.
- `convergence` repeats the steps of one run, chooses the bond dimension, and estimates the error.
- `ctmrg` is the algorithm itself.
- `correlations` turns a finished run into a correlation function.
"""

from .convergence import Estimate, operations_and_memory
from .functions import contract, correlation, expectation, log_z

__all__ = ["Estimate", "contract", "correlation", "expectation", "log_z", "operations_and_memory"]
