"""Factors, and their values at the points of a rule."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import limits
from .numerics import diagnostics
from .numerics.floats import BLOCK_SIZE, Array
from .rules import Rule

Factor = Callable[..., Any]

UNDERFLOWED = 5e-324  # the smallest float stands for a value that was rounded to zero


@dataclass(frozen=True, eq=False)
class Difference:
    """The factor f(u, v) = kappa(v - u), where kappa has period 1. It says that the FFT applies.

    >>> Difference(lambda x: np.cos(2 * np.pi * x))(0.25, 0.75).item()
    -1.0
    """

    kappa: Factor

    def __post_init__(self) -> None:
        if not callable(self.kappa):
            raise TypeError(
                "kappa must be a function of one argument, such as "
                f"lambda x: np.cos(2 * np.pi * x); got {type(self.kappa).__name__}."
            )

    def __call__(self, u: Any, v: Any, *further: Any) -> Any:
        return self.kappa(np.subtract((v, *further)[-1], u))


def matrix(f: Factor, rule: Rule) -> Array:
    """M[p, q] = f(t_p, t_q)."""
    return matrices([f], rule)[0]


def matrices(factors: Sequence[Any], rule: Rule) -> Array:
    """The matrix M of each factor. A circulant one is made of its column, so all methods agree."""
    t, n = rule.points, rule.n
    marked = [isinstance(f, Difference) for f in factors]
    if not any(marked):
        u, v = np.broadcast_to(t[:, None], (n, *t.shape)), np.broadcast_to(t, (n, *t.shape))
        return tabulate(factors, (u, v), (n, n))
    if not all(marked):
        return np.array([matrix(f, rule) for f in factors])
    kappas, steps = [f.kappa for f in factors], t - t[:, None]
    if rule.grid:
        return periodic(kappas, rule.grid.steps)[:, rule.grid.differences()]
    if t.dtype.kind == "f":
        periodic(kappas, steps[0])
    return tabulate(kappas, (steps,), (n, n))


def periodic(kappas: Sequence[Factor], x: Array) -> Array:
    """Each function at the points x, and at a few more to check that it has period 1."""
    probes = diagnostics.probes(x.shape[1:])
    values = tabulate(kappas, (np.concatenate([x, probes]),), (len(x) + len(probes),))
    diagnostics.check_period(values, len(x))
    return values[:, : len(x)]


def evaluate(f: Factor, sites: tuple[Array, ...], shape: tuple[int, ...]) -> Array:
    """f(*sites) as finite floats or complex numbers of the given shape, or a helpful error."""
    return tabulate([f], sites, shape)[0]


def tabulate(factors: Sequence[Factor], sites: Sequence[Array], shape: tuple[int, ...]) -> Array:
    """`evaluate` for several functions, with their values checked all at once."""
    height = max(1, BLOCK_SIZE // sites[0][0].size)
    if shape[0] > height:
        starts, work = range(0, shape[0], height), limits.PER_VALUE * sites[0].size
        blocks = (
            [x[p : p + height] for x in sites]
            for p in limits.progress(starts, len(starts), "Evaluating", work)
        )
        return np.hstack([tabulate(factors, x, (len(x[0]), *shape[1:])) for x in blocks])
    sites = [x.copy() for x in sites]
    for x in sites:
        x.setflags(write=False)  # so that one factor cannot spoil them for the next
    underflows: list[Any] = []
    with np.errstate(all="ignore", under="call", call=lambda *what: underflows.append(what)):
        values = np.array([diagnostics.called(f, sites, shape) for f in factors])
    diagnostics.check_finite(values, sites)
    return np.where(values == 0, UNDERFLOWED, values) if underflows else values
