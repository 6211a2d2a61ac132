"""`integrate` and `expectation`: check the arguments, pick a row of Table 1, and run it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arguments import length, one_of, whole
from . import circulant, costs, grouping, matrices, naive, rules
from .factors import Difference, Factor, Ring, ring_of, takes
from .results import Result, Scaled, loss, to_ratio, to_result
from .rules import Rule

METHODS = ("auto", "naive", "chain", "power", "eig", "fft")
CURE = 'If no factor is negative or complex, method="power" or "chain" adds only positive terms.'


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
    (A3, n^3), "fft" (A5, L n log n; A6 and A7, n log n), or "auto": the cheapest that is valid.
    Where eigenvalues cancel, "auto" turns to matrix products if they are quick and do better.

    >>> f = Difference(lambda x: np.exp(np.cos(2 * np.pi * x)))
    >>> integrate(f, 16, rules.rectangle(32))
    Q = 43.5815853725  (scenario A6, 160 operations)
    """
    ring, order = _ring(f, L, rule, first, order)
    total, scenario = _run(ring, rule, None, one_of("method", method, METHODS))
    name = scenario if order == 1 else "B" + scenario[1]
    return to_result(total, name, costs.count(scenario, ring.L, rule.n), ring.L * order, CURE)


def expectation(
    observable: Factor,
    f: Factor | Sequence[Factor],
    L: int,
    rule: Rule,
    order: int = 1,
    method: str = "auto",
) -> Any:
    """The integral with `observable` multiplying factor 0, divided by the integral without it.

    The two share all the work on the other L - 1 factors, and its scale, so no digits are lost at
    large L. The other arguments are those of `integrate`.

    >>> cos = Difference(lambda x: np.cos(2 * np.pi * x))
    >>> f = Difference(lambda x: np.exp(4 * cos.kappa(x)))
    >>> round(expectation(cos, f, 10**9, rules.rectangle(32)), 12)
    0.863522611025
    """
    ring, order = _ring(f, L, rule, None, order)
    _check_factor("observable", observable, order)
    if order > 1:
        observable = grouping.group([observable])
    total, _ = _run(ring, rule, observable, one_of("method", method, METHODS))
    return to_ratio(total, CURE)


def _ring(f: Any, L: int, rule: Rule, first: Factor | None, order: int) -> tuple[Ring, int]:
    """The first-order ring that the arguments describe."""
    L, order = whole("L", L), whole("order", order)
    rules.check(rule)
    if first is not None:
        _check_factor("first", first, order)
    if callable(f):
        _check_factor("f", f, order)
        ring = Ring(f if first is None else first, (f,), L)
    else:
        if length("f", f, "a function f(u, v), or a list of L of them") != L:
            raise ValueError(f"f must be one factor, or a list of L = {L}; got a list of {len(f)}.")
        for i, factor in enumerate(f):
            _check_factor(f"f[{i}]", factor, order)
        ring = ring_of([f[0] if first is None else first, *f[1:]])
    if order == 1:
        return ring, order
    grouping.check_multiple(L, order)
    if rule.s != order:
        raise ValueError(
            f"With order={order}, rule must have {order} dimensions; got {rule.s}. "
            f"Use rules.cbc(n, {order}) or rules.tensor(rule, {order})."
        )
    return grouping.grouped(ring, order), order


def _check_factor(name: str, f: Any, order: int) -> None:
    if not callable(f):
        raise TypeError(
            f"{name} must be a function of {order + 1} sites, or Difference(kappa); "
            f"got {type(f).__name__}. For a constant c, write lambda *sites: c."
        )
    # At order 1, where time matters more, a failed call explains this mistake.
    if 1 < order < 1000 and not isinstance(f, Difference) and not takes(f, order + 1):
        raise TypeError(f"With order={order}, {name} must take {order + 1} arguments.")


def _run(ring: Ring, rule: Rule, observable: Factor | None, method: str) -> tuple[Scaled, str]:
    """The sum, and the scenario that gave it."""
    with np.errstate(all="ignore"):  # underflow is meant, and factors are checked for NaN
        if method != "auto":
            _check_applies(method, ring, rule, observable)
            return _by(method, ring, rule, observable)
        products = "power" if ring.rest_equal else "chain"
        if not _not_circulant(ring, rule, observable):
            cheapest = _by("fft", ring, rule, observable)
        elif ring.all_equal and observable is None:
            cheapest = matrices.by_eig_if_safe(ring, rule)
        else:
            return _by(products, ring, rule, observable)
        if loss(cheapest[0]) > 100 and cheapest[1] != "A2" and matrices.power_is_quick(ring, rule):
            second = _by(products, ring, rule, observable)
            if 10 * loss(second[0]) < loss(cheapest[0]):
                return second
        return cheapest


def _by(method: str, ring: Ring, rule: Rule, observable: Factor | None) -> tuple[Scaled, str]:
    unchanged = ring.all_equal and observable is None
    if method == "fft":
        scenario = "A6" if unchanged else "A7" if ring.rest_equal else "A5"
        return circulant.by_fft(ring, rule, observable), scenario
    if method == "eig":
        return matrices.by_eig(ring, rule, observable), "A3"
    if method == "power":
        return matrices.by_power(ring, rule, observable), "A2" if unchanged else "A4"
    if method == "chain":
        return matrices.by_chain(ring, rule, observable), "A1"
    return naive.by_sum(ring, rule, observable), "A0"


def _check_applies(method: str, ring: Ring, rule: Rule, observable: Factor | None) -> None:
    if method == "fft" and (reason := _not_circulant(ring, rule, observable)):
        raise ValueError(f'method="fft" does not apply: {reason} Or use method="auto".')
    if method in ("power", "eig") and not ring.rest_equal:
        raise ValueError(
            f'method="{method}" does not apply: it needs all factors after the first to be equal, '
            'and f lists different ones. Pass a single factor, or use method="chain".'
        )


def _not_circulant(ring: Ring, rule: Rule, observable: Factor | None) -> str:
    """The condition for a circulant matrix that fails, if any. Periods are checked later."""
    for f in (ring.first, *ring.rest, observable):
        if f is not None and not isinstance(f, Difference):
            which = "the observable" if f is observable else "each factor"
            return f"{which} must depend on v - u alone. If it does, write Difference(kappa)."
    if not rules.is_cyclic(rule):
        return (
            "the rule must have equally spaced points and equal weights. "
            "Use rules.rectangle, or rules.lattice in more dimensions."
        )
    return ""
