"""`integrate` and `expectation`, and the checks on a ring's arguments."""

import math
from collections.abc import Sequence
from typing import Any

from ...arguments import check_choice, check_integer, check_integer_or_infinity, check_sequence
from .. import costs, rules
from ..factors import Difference, Factor
from ..numerics.diagnostics import accepts_arguments
from ..results import Result
from ..rules import Rule
from .links import Ring, check_multiple, grouped
from .scenarios import METHODS, solve


def integrate(
    f: Factor | Sequence[Factor],
    L: int,
    rule: Rule,
    first: Factor | None = None,
    order: int = 1,
    method: str = "auto",
) -> Result:
    """The product rule Q for the integral of f_0(x_0, x_1) f_1(x_1, x_2) ... f_(L-1)(x_(L-1), x_0).

    `f` is one vectorised factor, or a sequence of L; `first` replaces factor 0. With `order=r` a
    factor takes r + 1 neighbouring sites, and the rule has r dimensions.

    `method` is "naive" (A0, cost n^L), "chain" (A1, L n^3), "power" (A2 and A4, n^3 log L), "eig"
    (A3, n^3), "fft" (A5, L n log n; A6 and A7, n log n), or "auto": the cheapest that is valid,
    or matrix products where eigenvalues cancel. The formulas are in `table`.

    >>> import numpy as np
    >>> f = Difference(lambda x: np.exp(np.cos(2 * np.pi * x)))
    >>> integrate(f, 16, rules.rectangle(32))
    Q = 43.5815853725  (scenario A6, 160 operations)
    """
    ring = checked_ring(f, check_integer("L", L), rule, first, order)
    total, transfer = solve(ring, rule, None, check_choice("method", method, METHODS))
    scenario, (loads, products) = transfer.scenario, ring.steps()
    steps = {"A1": products, "A5": loads}.get(scenario, ring.L)
    name = scenario if ring.order == 1 else "B" + scenario[1]
    return total.result(name, costs.count(scenario, steps, rule.n), ring.L * ring.order)


def expectation(
    observable: Factor,
    f: Factor | Sequence[Factor],
    L: float,
    rule: Rule,
    order: int = 1,
    method: str = "auto",
) -> Any:
    """The integral with `observable` multiplying factor 0, divided by the integral without it.

    The two share all the work on the other L - 1 factors, and its scale, so no digits are lost at
    large L. `L=math.inf` is the endless ring. The other arguments are those of `integrate`.

    >>> import numpy as np
    >>> cos = Difference(lambda x: np.cos(2 * np.pi * x))
    >>> f = Difference(lambda x: np.exp(4 * cos.kappa(x)))
    >>> round(expectation(cos, f, 10**9, rules.rectangle(32)), 12)
    0.863522611025
    """
    ring = checked_ring(f, check_integer_or_infinity("L", L), rule, None, order)
    _check_factor("observable", observable, ring.order)
    observable = observable if ring.order == 1 else grouped(observable, 0)
    total, _ = solve(ring, rule, observable, check_choice("method", method, METHODS))
    return total.mean().item()


def checked_ring(f: Any, L: Any, rule: Rule, first: Factor | None = None, order: int = 1) -> Ring:
    """The ring that the arguments describe."""
    order = check_integer("order", order)
    rules.check(rule)
    f = f if callable(f) else check_sequence("f", f, "a function f(u, v), or a list of L of them")
    if not callable(f) and len(f) != L:
        other = "for an endless ring" if math.inf == L else f"or a list of L = {L}"
        raise ValueError(f"f must be one factor, {other}; got a list of {len(f)}.")
    check_multiple(L, order)
    if 1 < order != rule.s:
        raise ValueError(
            f"With order={order}, rule must have {order} dimensions; got {rule.s}. "
            f"Use rules.cbc(n, {order}) or rules.tensor(rule, {order})."
        )
    ring = Ring(f, L, first, order)
    if not ring.differences and (order > 1 or not all("__call__" in dir(t) for t in ring.types)):
        for i in ring.edges[:-1]:
            for j, factor in enumerate(ring.members(i), i * order):
                name = "f" if callable(f) else f"f[{j}]"
                _check_factor("first" if j == 0 and first is not None else name, factor, order)
    return ring


def _check_factor(name: str, f: Any, order: int) -> None:
    if not callable(f):
        raise TypeError(
            f"{name} must be a function of {order + 1} sites, or Difference(kappa); "
            f"got {type(f).__name__}. For a constant c, write lambda *sites: c."
        )
    # At order 1, where time matters more, a failed call explains this mistake.
    if order > 1 and not isinstance(f, Difference) and not accepts_arguments(f, order + 1):
        raise TypeError(f"With order={order}, {name} must take {order + 1} arguments.")
