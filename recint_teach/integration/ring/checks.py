"""The checks on the arguments that describe a ring."""

import math
from typing import Any

import numpy as np

from ...arguments import check_integer, check_sequence
from ..factors import Difference, Factor
from ..numerics.diagnostics import accepts_arguments
from ..rules import Rule, check_rule
from .links import Ring, check_multiple


def check_ring(
    f: Any,
    L: float,
    rule: Rule,
    first: Factor | None = None,
    order: int = 1,
    use_powers: bool = True,
) -> Ring:
    """Return the ring that the arguments describe. L has already been checked."""
    order = check_integer("order", order)
    check_rule(rule)
    if not callable(f):
        f = _check_list(f, L, order)
    check_multiple(L, order)
    if order > 1 and rule.s != order:
        raise ValueError(
            f"With order={order}, rule must have {order} dimensions; got {rule.s}. "
            f"Use rules.cbc(n, {order}) or rules.tensor(rule, {order})."
        )
    ring = Ring(f, L, first, order, use_powers)

    # A long list is checked by the types in it, and factor by factor only if that is not enough.
    are_callable = all("__call__" in dir(each) for each in ring.factor_types)
    if ring.has_only_differences or (are_callable and order == 1):
        return ring
    for link in ring.run_boundaries[:-1]:
        for position, factor in enumerate(ring.factors_of(link), start=link * order):
            if position == 0 and first is not None:
                check_factor("first", factor, order)
            else:
                check_factor("f" if callable(f) else f"f[{position}]", factor, order)
    return ring


def check_factor(name: str, f: Any, order: int) -> None:
    """Raise TypeError unless f can be a factor of the given order."""
    if not callable(f):
        if _is_table(f):
            advice = (
                "To use a matrix M as a factor, write lambda u, v: M[u, v], with the rule "
                "rules.states(len(M))."
            )
        else:
            advice = "For a constant c, write lambda *sites: c."
        raise TypeError(
            f"{name} must be a function of {order + 1} sites, or Difference(kappa); "
            f"got {type(f).__name__}. {advice}"
        )
    # Reading a signature is slow. At order 1 this mistake is explained when the call fails.
    if order > 1 and not isinstance(f, Difference) and not accepts_arguments(f, order + 1):
        raise TypeError(f"With order={order}, {name} must take {order + 1} arguments.")


def _check_list(f: Any, L: float, order: int) -> Any:
    factors = check_sequence("f", f, "a function f(u, v), or a list of L of them")
    if len(factors) > 0 and _is_table(factors[0]):
        check_factor("f[0]", factors[0], order)  # For a matrix, advice on its length would mislead.
    if len(factors) != L:
        alternative = "for an infinite ring" if math.inf == L else f"or a list of L = {L}"
        raise ValueError(f"f must be one factor, {alternative}; got a list of {len(factors)}.")
    return factors


def _is_table(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)
