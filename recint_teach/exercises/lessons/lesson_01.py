"""Checks for the exercises of lesson 01, on quadrature and the tensor-product rule."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from recint_teach import rules
from recint_teach.exercises.spec import Exercise, Function, Mistake, named

SQUARE = named("x -> x**2", lambda x: x**2)
DECAY = named("x -> exp(-x)", lambda x: np.exp(-x))
CUBIC = named("x -> x**3 - 2", lambda x: x**3 - 2)
POLYNOMIAL = named("x -> 1 + x[0] + 3 * x[1]**2", lambda x: 1 + x[0] + 3 * x[1] ** 2)
EXPONENTIAL = named("x -> exp(x[0] * x[1] - 2 * x[-1])", lambda x: np.exp(x[0] * x[1] - 2 * x[-1]))
SIGNED = named("x -> x[0] - 2 * x[1]", lambda x: x[0] - 2 * x[1])

Arrays = Sequence[np.ndarray]


def _rule(rule: rules.Rule) -> dict[str, np.ndarray]:
    return {"t": rule.points, "w": rule.weights}


def _axes(*counts: int) -> dict[str, Arrays]:
    """Return rules with unequal, non-symmetric weights, so that a misplaced weight is noticed."""
    ranks = [np.arange(1, n + 1) for n in counts]
    return {"ts": [k / (len(k) + 1) for k in ranks], "ws": [k / k.sum() for k in ranks]}


def _on_interval(g: Function, a: float, b: float, t: np.ndarray, w: np.ndarray) -> float:
    points = np.interp(t, [0, 1], [a, b])
    return float((b - a) * np.average(g(points), weights=w))


def _on_grid(g: Function, ts: Arrays, ws: Arrays, combine: np.ufunc = np.multiply) -> float:
    weights = reduce(combine.outer, ws)
    values = g(np.meshgrid(*ts, indexing="ij"))
    return float(np.sum(weights * values))


def _substituted(y: np.ndarray, width: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the points psi(y) and their weights, with psi found by numerical integration."""

    def derivative(y: np.ndarray) -> np.ndarray:
        return 8 / 3 * np.sin(np.pi * y) ** 4

    nodes, weights = np.polynomial.legendre.leggauss(24)
    psi = y / 2 * (derivative(np.outer(y, (nodes + 1) / 2)) @ weights)
    return psi, derivative(y) * width


def _periodised(n: int) -> tuple[np.ndarray, np.ndarray]:
    return _substituted(np.arange(n) / n, 1 / n)


EXERCISES = {
    "01.1": Exercise(
        cases=[
            {"g": SQUARE, "a": 0, "b": 2, **_rule(rules.rectangle(2))},
            {"g": SQUARE, "a": 1, "b": 4, **_rule(rules.gauss_legendre(2))},
            {"g": DECAY, "a": -1, "b": 0.5, **_rule(rules.gauss_legendre(5))},
            {"g": CUBIC, "a": -2, "b": 2, **_rule(rules.gauss_legendre(3))},
        ],
        expected=_on_interval,
        mistakes=[
            Mistake(
                "The weights must be scaled too, so that they add up to b - a.",
                lambda g, a, b, t, w: _on_interval(g, a, b, t, w) / (b - a),
            ),
            Mistake(
                "The points are still in [0, 1]. Move them to [a, b].",
                lambda g, a, b, t, w: (b - a) * w @ g(t),
            ),
            Mistake(
                "The points are scaled but not shifted: the interval starts at a.",
                lambda g, a, b, t, w: _on_interval(g, 0, b - a, t, w),
            ),
            Mistake(
                "Your points run from a to a + b. The length of the interval is b - a.",
                lambda g, a, b, t, w: (b - a) * w @ g(a + b * t),
            ),
            Mistake(
                "The weights need not be equal: use w instead of 1/n.",
                lambda g, a, b, t, w: _on_interval(g, a, b, t, np.ones_like(w)),
            ),
            Mistake(
                "An integral may be negative. Do not take its absolute value.",
                lambda g, a, b, t, w: abs(_on_interval(g, a, b, t, w)),
            ),
        ],
    ),
    "01.3": Exercise(
        cases=[
            {"g": POLYNOMIAL, **_axes(2, 2)},
            {"g": POLYNOMIAL, **_axes(2, 3)},
            {"g": EXPONENTIAL, **_axes(3, 1, 4)},
            {"g": EXPONENTIAL, **_axes(2, 4, 3, 2)},
            {"g": SIGNED, **_axes(4, 3)},
        ],
        expected=_on_grid,
        mistakes=[
            Mistake(
                "The weights are missing: each term has one weight for every axis.",
                lambda g, ts, ws: _on_grid(g, ts, [np.ones_like(w) for w in ws]),
            ),
            Mistake(
                "The weights of the axes are multiplied together, not added.",
                lambda g, ts, ws: _on_grid(g, ts, ws, np.add),
            ),
            Mistake(
                "The weights need not be equal: use ws instead of the mean of the values.",
                lambda g, ts, ws: _on_grid(g, ts, [np.ones_like(w) / len(w) for w in ws]),
            ),
            Mistake(
                "Every axis has its own rule: ts[i] and ws[i], not ts[0] and ws[0].",
                lambda g, ts, ws: _on_grid(g, [ts[0]] * len(ts), [ws[0]] * len(ws)),
            ),
            Mistake(
                "An integral may be negative. Do not take its absolute value.",
                lambda g, ts, ws: abs(_on_grid(g, ts, ws)),
            ),
        ],
    ),
    "01.4": Exercise(
        cases=[{"n": n} for n in (3, 4, 7, 16)],
        expected=_periodised,
        mistakes=[
            Mistake(
                "The points are right. The weights need the factor psi'(y), from dx = psi'(y) dy.",
                lambda n: (_periodised(n)[0], np.full(n, 1 / n)),
            ),
            Mistake(
                "The weights are right, but g is now sampled at psi(k/n), not at k/n.",
                lambda n: (np.arange(n) / n, _periodised(n)[1]),
            ),
            Mistake(
                "The rectangle rule's own weight, 1/n, is missing.",
                lambda n: (_periodised(n)[0], n * _periodised(n)[1]),
            ),
            Mistake(
                "The points are right. The weights lack the constant in psi': they must sum to 1.",
                lambda n: (_periodised(n)[0], 3 / 8 * _periodised(n)[1]),
            ),
            Mistake(
                "Your psi(1) is 3/8. Choose the constant in psi' so that psi(1) = 1.",
                lambda n: tuple(3 / 8 * part for part in _periodised(n)),
            ),
            Mistake(
                "Your y includes the end point 1, as np.linspace does. Use y = k/n with k < n.",
                lambda n: _substituted(np.linspace(0, 1, n), 1 / n),
            ),
            Mistake(
                "This rule has n - 1 strips, because y includes the end point 1. Use y = k/n.",
                lambda n: _substituted(np.linspace(0, 1, n), 1 / (n - 1)),
            ),
            Mistake(
                "These are the midpoints of the strips. The rectangle rule uses the left edges.",
                lambda n: _substituted((np.arange(n) + 0.5) / n, 1 / n),
            ),
            Mistake(
                "These are the right edges of the strips. The rectangle rule starts at y = 0.",
                lambda n: _substituted((np.arange(n) + 1) / n, 1 / n),
            ),
        ],
    ),
}
