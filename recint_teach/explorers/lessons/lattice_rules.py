"""The explorer of lesson 04: lattice rules, grids and random points for sites with s angles.

The model consists of s equal, independent rotors, so its exact value is that of a single rotor.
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
from recint_teach.models import exact

PRIMES = [13, 31, 61, 127, 251, 509, 1021, 2039]
POINTS_PER_AXIS = [2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 45]
MOST_GRID_POINTS = 4096
# Random points need the full transfer matrix, so more of them would make the sliders lag.
MOST_RANDOM_POINTS = 127


def mean_cos(L: int, beta: float, rule: rules.Rule, method: str = "fft") -> float:
    """Return the expectation of the average of the s cosines, for s equal rotors."""

    def average_cosine(y: np.ndarray) -> np.ndarray:
        # Along so short an axis, a matrix product is faster than np.mean.
        return np.asarray(np.cos(2 * np.pi * y) @ np.full(rule.s, 1 / rule.s))

    def kappa(y: np.ndarray) -> np.ndarray:
        return np.asarray(np.exp(beta * rule.s * (average_cosine(y) - 1)))

    return expectation(Difference(average_cosine), Difference(kappa), L, rule, method=method).real


def chosen_rule(n: int, s: int, z2: int) -> rules.Rule:
    """Return the lattice rule with z = (1, z2, z2^2, ...) mod n."""
    return rules.lattice(n, [pow(z2, j, n) for j in range(s)])


def mean_cos_by_chosen_rule(L: int, beta: float, n: int, s: int, z2: int) -> float:
    return mean_cos(L, beta, chosen_rule(n, s, z2))


def mean_cos_by_random_points(L: int, beta: float, n: int, s: int) -> float:
    """Diagonalise the full transfer matrix, which is not circulant for random points."""
    rule = rules.Rule(np.random.default_rng(0).random((n, s)), np.full(n, 1 / n))
    return mean_cos(L, beta, rule, "eig")


exact_value = cached(exact.rotor_mean_cos)
cbc = cached(rules.cbc)
value = cached(mean_cos_by_chosen_rule)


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
    if n > MOST_RANDOM_POINTS:
        return None
    return relative_error(mean_cos_by_random_points(L, beta, n, s), exact_value(L, beta))


def plotted_grids(s: int) -> list[rules.Rule]:
    return [grid(m, s) for m in POINTS_PER_AXIS if 9 <= m**s <= MOST_GRID_POINTS]


def grid_errors(L: int, beta: float, s: int) -> tuple[list[int], list[float]]:
    grids = plotted_grids(s)
    return [rule.n for rule in grids], [error(L, beta, rule) for rule in grids]


def grid_costs(s: int) -> tuple[list[int], list[float]]:
    sizes = [rule.n for rule in plotted_grids(s)]
    return sizes, [fft_cost(n) for n in sizes]


def fft_cost(n: int) -> float:
    """Return the operation count of the FFT method, which is the same for every L."""
    return operations("A7", 2, n)


def random_cost(n: int) -> float:
    """Return the operation count of the eigenvalue method, which is the same for every L."""
    return operations("A3", 2, n)


def projection(n: int, z2: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the first two coordinates of the chosen rule's points."""
    first, second = chosen_rule(n, 2, z2).points.T
    return first, second


def readout(L: int, beta: float, n: int, s: int, z2: int) -> Readout:
    error_by_cbc = format_error(cbc_error(L, beta, n, s))
    remark = (
        f"This is the result for your z = {chosen_rule(n, s, z2).z}. "
        f"CBC finds {cbc(n, s).z}, with the relative error {error_by_cbc}."
    )
    return Readout("⟨cos Δ⟩", value(L, beta, n, s, z2), exact_value(L, beta), fft_cost(n), remark)


POINTS_AXIS = Axis("points per site n", 7, 5500, log=True, ticks=[10, 100, 1000])
CBC_ERROR = Sweep("lattice", "lattice, z by CBC", cbc_error, mark=False)
DEFINITION = Definition(
    title="lattice rules",
    description=(
        "The first two panels show the operation count and the relative error against the number "
        "of points n, for a lattice rule of your choice, a lattice rule from CBC, a grid and "
        "random points. The third shows the first two coordinates of your rule's points."
    ),
    sliders=[
        logarithmic("L", "sites L", 2, 1e9, integer=True),
        logarithmic("beta", "coupling β", 0.1, 10),
        listed("n", "points n", PRIMES),
        linear("s", "angles s", 2, 6),
        linear("z2", "component z₂", 1, 200),
    ],
    panels=[
        cost_panel(
            POINTS_AXIS,
            Sweep(
                "random", "random points", random_cost, mark=False, run=mean_cos_by_random_points
            ),
            Sweep("third", "lattice, your z", fft_cost, run=mean_cos_by_chosen_rule),
            Curve("tensor", "grid", grid_costs, "points"),
            top=1e12,
        ),
        error_panel(
            POINTS_AXIS,
            Sweep("random", "random points", random_error, mark=False),
            Curve("tensor", "grid", grid_errors, "joined"),
            CBC_ERROR,
            Sweep("third", "lattice, your z", chosen_error),
            top=300,
            note=lambda: f"random points up to n = {MOST_RANDOM_POINTS}",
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
    accuracy=CBC_ERROR,
    suggested={
        "L": [10**9],
        "beta": [4],
        "n": [127, 2039],
        "s": [2, 3],
        "z2": [3, 29, 61, 62, 63, 64],
    },
)


def lattice_rules(
    L: int = 10, beta: float = 1.0, n: int = 127, s: int = 2, z2: int = 3
) -> Explorer:
    """Explore how the generating vector affects the error of a lattice rule (lesson 04).

    Parameters
    ----------
    L : int
        The initial number of sites.
    beta : float
        The initial coupling of each rotor.
    n : int
        The initial number of quadrature points for each site.
    s : int
        The initial number of independent rotors, and hence of angles at each site.
    z2 : int
        The initial second component of the generating vector (1, z2, z2^2, ...) mod n.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, beta=beta, n=n, s=s, z2=z2)
