"""The explorer of lesson 04: lattice, tensor and random points for sites that hold s angles.

The model is s independent rotors, so its exact value is that of one.
"""

import numpy as np

from recint_teach import Difference, expectation, rules
from recint_teach.explorers.definition import (
    Axis,
    Curve,
    Definition,
    Panel,
    Readout,
    Sweep,
    cached,
    cost_panel,
    error_panel,
)
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.sliders import linear, listed, logarithmic
from recint_teach.formatting import format_error, relative_error
from recint_teach.integration.costs import operations
from recint_teach.models import cosine, exact

PRIMES = [13, 31, 61, 127, 251, 509, 1021, 2039]
SIDES = [2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 45]  # points along one side of a tensor grid
MOST_TENSOR = 4096
MOST_RANDOM = 127  # random points need the whole matrix, and more would not follow the hand


def mean_cos(L: int, beta: float, rule: rules.Rule, method: str = "fft") -> float:
    """The mean of the s cosines, on a ring whose sites each hold s rotors."""
    shares = np.full(rule.s, 1 / rule.s)  # a product is quicker than a mean along so short an axis
    cosines = Difference(lambda y: cosine.cos(y) @ shares)
    factor = Difference(lambda y: np.exp(beta * rule.s * (cosines.kappa(y) - 1)))
    return float(expectation(cosines, factor, L, rule, method=method))


def chosen_rule(n: int, s: int, z2: int) -> rules.Rule:
    return rules.lattice(n, [pow(z2, j, n) for j in range(s)])


def run_chosen(L: int, beta: float, n: int, s: int, z2: int) -> float:
    return mean_cos(L, beta, chosen_rule(n, s, z2))


def run_random(L: int, beta: float, n: int, s: int) -> float:
    """Random points have no structure, so their whole matrix must be diagonalised."""
    rule = rules.Rule(np.random.default_rng(0).random((n, s)), np.full(n, 1 / n))
    return mean_cos(L, beta, rule, "eig")


exact_value = cached(exact.rotor_mean_cos)
cbc = cached(rules.cbc)
value = cached(run_chosen)


@cached
def grid(m: int, s: int) -> rules.Rule:
    return rules.tensor(rules.rectangle(m), s)


def error(L: int, beta: float, rule: rules.Rule) -> float:
    return relative_error(mean_cos(L, beta, rule), exact_value(L, beta))


def chosen_error(L: int, beta: float, n: int, s: int, z2: int) -> float:
    return relative_error(value(L, beta, n, s, z2), exact_value(L, beta))


def cbc_error(L: int, beta: float, n: int, s: int) -> float:
    return error(L, beta, cbc(n, s))


def random_error(L: int, beta: float, n: int, s: int) -> float | None:
    if n > MOST_RANDOM:
        return None
    return relative_error(run_random(L, beta, n, s), exact_value(L, beta))


def sides(s: int) -> list[int]:
    return [m for m in SIDES if 9 <= m**s <= MOST_TENSOR]


def tensor_errors(L: int, beta: float, s: int) -> tuple[list[int], list[float]]:
    return [m**s for m in sides(s)], [error(L, beta, grid(m, s)) for m in sides(s)]


def tensor_costs(s: int) -> tuple[list[int], list[float]]:
    return [m**s for m in sides(s)], [fft_cost(m**s) for m in sides(s)]


def fft_cost(n: int) -> float:
    return operations("A7", 2, n)  # the same for every L, as is the next


def random_cost(n: int) -> float:
    return operations("A3", 2, n)


def projection(n: int, z2: int) -> tuple[np.ndarray, np.ndarray]:
    first, second = chosen_rule(n, 2, z2).points.T
    return first, second


def readout(L: int, beta: float, n: int, s: int, z2: int) -> Readout:
    remark = (
        f"That is for your z = {chosen_rule(n, s, z2).z}. "
        f"CBC finds {cbc(n, s).z}, with error {format_error(cbc_error(L, beta, n, s))}."
    )
    found = value(L, beta, n, s, z2)
    return Readout("⟨cos Δφ⟩", found, exact_value(L, beta), fft_cost(n), remark)


POINTS = Axis("points per site n", 7, 5500, log=True, ticks=[10, 100, 1000])
CBC = Sweep("lattice", "lattice, z by CBC", cbc_error, mark=False)
DEFINITION = Definition(
    title="lattice rules",
    description=(
        "Cost and error against the number of points n, for a lattice rule of your choice, one "
        "found by CBC, a tensor grid and random points. The third panel shows your rule's points."
    ),
    sliders=[
        logarithmic("L", "sites L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 10),
        listed("n", "points n", PRIMES),
        linear("s", "angles s", 2, 6),
        linear("z2", "entry z₂", 1, 200),
    ],
    panels=[
        cost_panel(
            POINTS,
            Sweep("random", "random points", random_cost, mark=False, run=run_random),
            Sweep("third", "lattice, your z", fft_cost, run=run_chosen),
            Curve("tensor", "tensor grid", tensor_costs, "points"),
            top=1e12,
        ),
        error_panel(
            POINTS,
            Sweep("random", "random points", random_error, mark=False),
            Curve("tensor", "tensor grid", tensor_errors, "joined"),
            CBC,
            Sweep("third", "lattice, your z", chosen_error),
            top=300,
            note=lambda: f"random: run to n = {MOST_RANDOM}",
        ),
        Panel(
            "Your points",
            Axis("first coordinate", -0.03, 1.03, ticks=[0, 0.5, 1]),
            Axis("second coordinate", -0.03, 1.03, ticks=[0, 0.5, 1]),
            [Curve("third", "", projection, "dots")],
            square=True,
        ),
    ],
    readout=readout,
    accuracy=CBC,
    suggested={"L": [10**9], "n": [127, 2039], "s": [2, 3], "z2": [3, 29, 61, 62, 63, 64]},
)


def lattice_rules(
    L: int = 10, beta: float = 1.0, n: int = 127, s: int = 2, z2: int = 3
) -> Explorer:
    """Cost, error and points of the lattice rule z = (1, z2, z2^2, ...), for s rotors at once."""
    return Explorer(DEFINITION, L=L, beta=beta, n=n, s=s, z2=z2)
