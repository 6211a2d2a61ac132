"""The public functions `integrate` and `expectation`."""

from collections.abc import Sequence

from ...arguments import check_choice, check_integer, check_integer_or_infinity
from .. import costs
from ..factors import Factor
from ..results import Result
from ..rules import Rule
from .checks import check_factor, check_ring
from .links import Ring, on_grouped_sites
from .scenarios import METHODS, Integral, choose_scenario
from .solver import solve


def integrate(
    f: Factor | Sequence[Factor],
    L: int,
    rule: Rule,
    first: Factor | None = None,
    order: int = 1,
    method: str = "auto",
) -> Result:
    """Apply a tensor-product rule to a ring of L factors.

    The integrand is f_0(x_0, x_1) f_1(x_1, x_2) ... f_(L-1)(x_(L-1), x_0).

    Parameters
    ----------
    f : callable or sequence of callables
        One vectorised factor f(u, v), real or complex, or a list of L. Factors in a list count as
        equal only if they are the same object. Write `Difference(kappa)` to allow the FFT.
    L : int
        The number of factors.
    rule : Rule
        The rule for one site. With s dimensions, the last axis of u and v has length s.
    first : callable, optional
        Replaces factor 0.
    order : int, optional
        With order r, a factor takes r + 1 neighbouring sites, the rule has r dimensions, and r
        must divide L. The scenarios are then called B0 to B7.
    method : {"auto", "naive", "chain", "power", "eig", "fft"}, optional
        The default is the cheapest method that applies, with a retry by matrix products if
        eigenvalues cancel.

    Returns
    -------
    Result
        The value Q of the rule and its logarithm, with the scenario that ran and its cost.

    Raises
    ------
    ValueError
        If the method does not apply, or the work exceeds the limits of `set_limits`.

    Warns
    -----
    PrecisionWarning
        If more than four digits may have been lost. The error of the rule itself is not included.

    Notes
    -----
    The formulas are in `recint_teach.integration.table`. For a rule of n points:

    ======= ========== ==================
    method  scenario   cost
    ======= ========== ==================
    "naive" A0         n^L
    "chain" A1         L n^3
    "power" A2, A4     n^3 log L
    "eig"   A3         n^3
    "fft"   A5; A6, A7 L n log n; n log n
    ======= ========== ==================

    Examples
    --------
    >>> import numpy as np
    >>> from recint_teach import Difference, rules
    >>> f = Difference(lambda x: np.exp(np.cos(2 * np.pi * x)))
    >>> integrate(f, 16, rules.rectangle(32))
    Q = 43.5815853725  (scenario A6, 160 operations)
    """
    L = check_integer("L", L)
    method = check_choice("method", method, METHODS)
    ring = check_ring(f, L, rule, first, order, use_powers=method != "chain")

    integral = Integral(ring, rule)
    plan = choose_scenario(integral, method)
    attempt = solve(integral, plan)

    name = attempt.scenario if ring.order == 1 else attempt.scenario.replace("A", "B")
    return attempt.total.result(name, _count_operations(attempt.scenario, ring, rule), factors=L)


def expectation(
    observable: Factor,
    f: Factor | Sequence[Factor],
    L: float,
    rule: Rule,
    order: int = 1,
    method: str = "auto",
) -> float | complex:
    """Return the mean of an observable on the first link of a ring.

    This is the integral with `observable` multiplying factor 0, divided by the integral without
    it. The two share the product of the other L - 1 factors, whose scale therefore cancels exactly,
    so that a long ring loses no digits.

    Parameters
    ----------
    observable : callable
        A function of the same sites as a factor. The FFT needs it to be a `Difference` too.
    f, rule, order, method
        As for `integrate`.
    L : int or math.inf
        The number of factors.

    Returns
    -------
    float or complex
        The mean, which is complex if the observable or a factor is.

    Raises
    ------
    ValueError
        As for `integrate`. Also if the denominator is zero, or if the ring is infinite and the two
        largest eigenvalues of its transfer matrix are equal in modulus.

    Warns
    -----
    PrecisionWarning
        If more than four digits may have been lost, relative to the observable's largest value.

    Examples
    --------
    >>> import numpy as np
    >>> from recint_teach import Difference, rules
    >>> cos = Difference(lambda x: np.cos(2 * np.pi * x))
    >>> f = Difference(lambda x: np.exp(4 * np.cos(2 * np.pi * x)))
    >>> round(expectation(cos, f, 10**9, rules.rectangle(32)), 12)
    0.863522611025
    """
    L = check_integer_or_infinity("L", L)
    method = check_choice("method", method, METHODS)
    ring = check_ring(f, L, rule, order=order, use_powers=method != "chain")
    check_factor("observable", observable, ring.order)
    if ring.order > 1:
        observable = on_grouped_sites(observable, 0)

    integral = Integral(ring, rule, observable)
    plan = choose_scenario(integral, method)
    attempt = solve(integral, plan)
    return attempt.total.mean().item()


def _count_operations(scenario: str, ring: Ring, rule: Rule) -> float:
    """Return the count of Table 1, allowing for runs of equal factors within a list."""
    if scenario not in ("A1", "A5"):
        return costs.count(scenario, ring.L, rule.n)
    matrices, products = ring.count_matrices_and_products()
    return costs.count(scenario, products if scenario == "A1" else matrices, rule.n)
