"""Choose the row of Table 1 for an integral, and pass that row its matrices."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from .. import table
from ..factors import Difference, Factor
from ..numerics import resource_estimates
from ..numerics.floats import TINY
from ..numerics.matrices import ScaledMatrix
from ..numerics.resource_estimates import Resources
from ..numerics.sums import ScaledSum
from ..rules import Rule
from .links import Ring
from .solver import Plan, make_plan
from .transfer import TransferBuilder

METHODS = ("auto", "naive", "chain", "power", "eig", "fft")

# "auto" diagonalises no matrix with more rows, because a diagonalisation cannot be interrupted.
LARGEST_DIAGONALISATION = 1500


@dataclass
class Integral:
    """The `solver.Problem` of computing Q, and with an observable its numerator too."""

    ring: Ring
    rule: Rule
    observable: Factor | None = None
    extra_products: int = 1

    @property
    def observes_one_link(self) -> bool:
        """Whether there is an observable, which is always on link 0."""
        return self.observable is not None

    @property
    def has_equal_matrices(self) -> bool:
        """Whether all L matrices are equal. An observable makes the first one differ."""
        return self.ring.is_uniform and self.observable is None

    def compute(self, scenario: str, builder: TransferBuilder) -> ScaledSum:
        """Return the sum by the given row of Table 1."""
        ring, L = self.ring, self.ring.L
        A_0, A = builder.first_matrix_with(self.observable)

        if scenario == "A0":
            others = [builder.matrices([ring.link(i)]) for i in range(1, L)]
            return _naive_sum(A_0, others)
        if scenario in ("A1", "A5"):
            matrices = itertools.chain([A_0], builder.partial_products(1, L))
            return table.a1(matrices) if scenario == "A1" else table.a5(matrices)

        # In the remaining rows, A is the matrix of every link after the first.
        if not ring.is_uniform:
            A = builder.matrices([ring.link(1)])
        elif scenario == "A7":
            A = A_0.without_observable()  # This saves one FFT.
        match scenario:
            case "A2":
                return table.a2(A, L)
            case "A3" if self.has_equal_matrices:
                return table.a3(A, L)
            case "A3":
                return table.a3(A, L, A_0)
            case "A4":
                return table.a4(A_0, A, L)
            case "A6":
                return table.a6(A, L)
        return table.a7(A_0, A, L)


@np.errstate(all="ignore")  # As in `solver.solve`, since a matrix may be built here.
def choose_scenario(integral: Integral, method: str) -> Plan:
    """Return the plan for a method, or raise ValueError if it does not apply or costs too much.

    Only "auto" gives a plan with a fallback. A method that the user names is never replaced.
    """
    if integral.has_equal_matrices:
        by_fft, by_products = "A6", "A2"
    elif integral.ring.is_uniform_after_first:
        by_fft, by_products = "A7", "A4"
    else:
        by_fft, by_products = "A5", "A1"
    obstacle = obstacle_to_fft(integral.ring, integral.rule, integral.observable)

    if method == "fft" and obstacle:
        raise ValueError(f'method="fft" does not apply: {obstacle} Or use method="auto".')
    if method in ("power", "eig") and not integral.ring.is_uniform_after_first:
        raise ValueError(
            f'method="{method}" does not apply: it needs all factors after the first to be equal, '
            'and f lists different ones. Pass a single factor, or use method="chain".'
        )
    if method != "auto":
        named = {"naive": "A0", "chain": "A1", "power": by_products, "eig": "A3", "fft": by_fft}
        return make_plan(integral, named[method])

    if not obstacle:
        return make_plan(integral, by_fft, fallback=by_products)
    plan = make_plan(integral, by_products)
    # One diagonalisation is cheaper than a power, and as safe if the matrix is Hermitian.
    may_diagonalise = integral.has_equal_matrices and integral.rule.n <= LARGEST_DIAGONALISATION
    if may_diagonalise and plan.builder.first_matrix.is_hermitian():
        return Plan("A3", plan.builder, fallback=by_products)
    return plan


def obstacle_to_fft(ring: Ring, rule: Rule, observable: Factor | None = None) -> str | None:
    """Return the reason why the matrices are not circulant, if any. Periods are checked later."""
    advice = "must depend on v - u alone. If it does, write Difference(kappa)."
    if not ring.has_only_differences:
        return f"each factor {advice}"
    if observable is not None and not isinstance(observable, Difference):
        return f"the observable {advice}"
    if not rule.is_circulant:
        return (
            "the rule must have equally spaced points on the circle, and equal weights. "
            "Use rules.rectangle, or rules.lattice in more dimensions."
        )
    return None


def estimate_matrix_method(f: Factor, L: float, n: int, order: int, method: str) -> Resources:
    """Estimate what `expectation` takes without the FFT, before a rule of n points is built."""
    ring = Ring(f, L, order=order, use_powers=method != "chain")
    scenario = {"naive": "A0", "chain": "A1", "eig": "A3"}.get(method, "A4")
    return resource_estimates.estimate(scenario, ring, n, s=order)


def _naive_sum(A_0: ScaledMatrix, others: list[ScaledMatrix]) -> ScaledSum:
    """Run row A0 on the bare values, and account for their scale and underflow afterwards."""
    other_values = [A.values[0] for A in others]
    sums = [table.a0([first_values, *other_values]) for first_values in A_0.values]

    matrices = [A_0, *others]
    smallest_term = math.prod(np.abs(A.values[A.values != 0]).min(initial=1) for A in matrices)
    error_per_term = sum(A.underflow for A in matrices) + TINY * (smallest_term < TINY)
    return ScaledMatrix.scaled(
        np.reshape(sums, (-1, 1, 1)),
        sum(A.exponent for A in matrices),
        float(A_0.n) ** len(matrices) * error_per_term,
    ).as_sum()
