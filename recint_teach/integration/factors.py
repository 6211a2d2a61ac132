"""Factors, and their values at the points of a rule."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import limits
from .numerics import diagnostics
from .numerics.floats import BLOCK_SIZE, SUBNORMAL, Array
from .rules import Rule

Factor = Callable[..., Any]


@dataclass(frozen=True, eq=False)
class Difference:
    """The factor f(u, v) = kappa(v - u). Writing a factor in this form allows the FFT.

    Parameters
    ----------
    kappa : callable
        A vectorised function of one argument, with period 1 in each coordinate. On the integer
        points of `rules.states` it need not be periodic.

    Examples
    --------
    >>> f = Difference(lambda x: np.cos(2 * np.pi * x))
    >>> float(f(0.25, 0.75))
    -1.0
    """

    kappa: Factor

    def __post_init__(self) -> None:
        if not callable(self.kappa):
            raise TypeError(
                "kappa must be a function of one argument, such as "
                f"lambda x: np.cos(2 * np.pi * x); got {type(self.kappa).__name__}."
            )

    def __call__(self, u: Any, v: Any, *further_sites: Any) -> Any:
        """Return kappa of the last site minus the first."""
        last = further_sites[-1] if further_sites else v
        return self.kappa(np.subtract(last, u))


def evaluate(f: Factor, sites: tuple[Array, ...], shape: tuple[int, ...]) -> Array:
    """Return f(*sites) as finite floats or complex numbers of the given shape.

    If f cannot give these, the error says why.
    """
    return _tabulate([f], sites, shape)[0]


def matrix(f: Factor, rule: Rule) -> Array:
    """Return the matrix M[p, q] = f(t_p, t_q) of a factor at the points of a rule."""
    return matrices([f], rule)[0]


def matrices(factors: Sequence[Any], rule: Rule) -> Array:
    """Return a stack with the `matrix` of each factor."""
    t, n = rule.points, rule.n
    are_differences = [isinstance(f, Difference) for f in factors]
    if not any(are_differences):
        u = np.broadcast_to(t[:, None], (n, *t.shape))
        v = np.broadcast_to(t, (n, *t.shape))
        return _tabulate(factors, (u, v), (n, n))
    if not all(are_differences):
        return np.array([matrix(f, rule) for f in factors])

    kappas = [f.kappa for f in factors]
    if rule.grid is not None:
        # The matrix is built from the same row that the FFT uses, so that all methods agree even
        # where kappa jumps at a point of the grid.
        return periodic(kappas, rule.grid.steps)[:, rule.grid.difference_positions()]
    differences = t - t[:, None]
    if t.dtype.kind == "f":
        periodic(kappas, differences[0])  # Only for its check of the period.
    return _tabulate(kappas, (differences,), (n, n))


def periodic(kappas: Sequence[Factor], x: Array) -> Array:
    """Return a stack with each function at the points x, after checking that it has period 1."""
    x_and_probes = np.concatenate([x, diagnostics.period_probes(x.shape[1:])])
    values = _tabulate(kappas, (x_and_probes,), (len(x_and_probes),))
    diagnostics.check_period(values, len(x))
    return values[:, : len(x)]


def _tabulate(factors: Sequence[Factor], sites: Sequence[Array], shape: tuple[int, ...]) -> Array:
    """Return a stack with `evaluate` of each factor, computed in blocks of rows."""
    rows_per_block = max(1, BLOCK_SIZE // sites[0][0].size)
    if shape[0] <= rows_per_block:
        return _tabulate_block(factors, sites, shape)
    starts = range(0, shape[0], rows_per_block)
    work = limits.PER_VALUE * sites[0].size
    blocks = []
    for start in limits.progress(starts, len(starts), "Evaluating", work):
        rows = [x[start : start + rows_per_block] for x in sites]
        blocks.append(_tabulate_block(factors, rows, (len(rows[0]), *shape[1:])))
    return np.concatenate(blocks, axis=1)


def _tabulate_block(
    factors: Sequence[Factor], sites: Sequence[Array], shape: tuple[int, ...]
) -> Array:
    sites = [x.copy() for x in sites]
    for x in sites:
        x.setflags(write=False)  # One factor must not change the sites for the next.
    underflows = []
    with np.errstate(all="ignore", under="call", call=lambda *event: underflows.append(event)):
        values = diagnostics.call_factors(factors, sites, shape)
    diagnostics.check_finite(values, sites)
    if underflows:
        # A zero may be a value that underflowed. The smallest float marks it as inexact.
        return np.where(values == 0, SUBNORMAL, values)
    return values
