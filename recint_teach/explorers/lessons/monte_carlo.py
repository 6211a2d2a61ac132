"""The explorer of lesson 09: Markov chains for the rotor, beside the recursive method."""

from functools import lru_cache

import numpy as np

from recint_teach import Difference, integrate, rules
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
from recint_teach.explorers.sliders import linear, logarithmic
from recint_teach.formatting import relative_error
from recint_teach.integration.costs import operations
from recint_teach.models import cosine, rotor
from recint_teach.models.monte_carlo import Run, metropolis

CHAINS, SWEEPS = 9, 128
STOPS = 2 ** np.arange(8)  # the lengths at which the chains are read
POINTS = [2, 4, 8, 12, 16, 20, 24, 32, 40, 50, 64, 80, 100]
PHASE_RULE = rules.rectangle(3**7)  # odd, so that the factor's jump lies midway between two points

exact_value = cached(lambda L, beta, theta: rotor.mean_cos(L, beta, theta=theta))


def run_chains(L: int, beta: float, seed: int) -> Run:
    return metropolis(L, beta, SWEEPS, CHAINS, seed)


chains = lru_cache(maxsize=32)(run_chains)


def run_modes(L: int, beta: float, theta: float, n: int) -> float:
    return rotor.mean_cos(L, beta, n, theta=theta)


recursive = cached(run_modes)


def recursive_cost(L: int, theta: float, n: int) -> float:
    """A theta term makes each of the n modes a sum of n terms."""
    return operations("A7", L, n) + (n * n if theta else 0)


def recursive_error(L: int, beta: float, theta: float, n: int) -> float:
    return relative_error(recursive(L, beta, theta, n), exact_value(L, beta, theta))


def recursive_mark(L: int, beta: float, theta: float, n: int) -> tuple[float, float]:
    return recursive_cost(L, theta, n), recursive_error(L, beta, theta, n)


def recursive_errors(L: int, beta: float, theta: float) -> tuple[np.ndarray, np.ndarray]:
    costs, errors = np.transpose([recursive_mark(L, beta, theta, n) for n in POINTS])
    return costs, errors


def chain_cost(L: int) -> int:
    return CHAINS * (SWEEPS + SWEEPS // 10) * L


def reweighted(run: Run, theta: float) -> np.ndarray:
    """Each chain's estimate of <cos> after each number of sweeps in STOPS."""
    phase = np.cos(theta * run.charge)
    return np.asarray((phase * run.cos).cumsum(1)[:, STOPS - 1] / phase.cumsum(1)[:, STOPS - 1])


def chain_errors(L: int, beta: float, theta: float, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """The cost of one chain after its warm-up, and the median of the chains' errors."""
    errors = np.abs(reweighted(chains(L, beta, seed), theta) / exact_value(L, beta, theta) - 1)
    return L * STOPS, np.median(errors, axis=0)


@cached
def partition(L: int, beta: float, theta: float) -> float:
    """Z(theta) exp(-beta L), to six digits or more."""

    def kappa(x: np.ndarray) -> np.ndarray:
        return cosine.weight(beta)(x) * np.exp(1j * theta * (x - np.round(x)))

    return integrate(Difference(kappa), L, PHASE_RULE).value.real


def mean_phase(L: int, beta: float, theta: float) -> float:
    """<exp(i theta Q)> = Z(theta) / Z(0)."""
    return partition(L, beta, theta) / partition(L, beta, 0.0)


def reweighting_cost(L: int, beta: float, theta: float) -> float:
    return chain_cost(L) / mean_phase(L, beta, theta) ** 2


def history(L: int, beta: float, seed: int) -> tuple[np.ndarray, np.ndarray]:
    return np.arange(1, SWEEPS + 1), chains(L, beta, seed).charge[0]


def charge_note(L: int, beta: float, seed: int) -> str:
    sampled = np.mean(chains(L, beta, seed).charge ** 2)
    return f"⟨Q²⟩ {sampled:.2g}, exact {rotor.charge_squared(L, beta):.2g}"


def phase_note(L: int, beta: float, theta: float) -> str:
    return f"mean phase: {mean_phase(L, beta, theta):.2g}"


def readout(L: int, beta: float, theta: float, n: int, seed: int) -> Readout:
    run = chains(L, beta, seed)
    phase = np.cos(theta * run.charge)
    remark = (
        f"That is the recursion's sum over modes. The {CHAINS} chains together give "
        f"{np.sum(phase * run.cos) / phase.sum():.4f}, for {run.cost:,} proposals."
    )
    found, count = recursive(L, beta, theta, n), recursive_cost(L, theta, n)
    return Readout("⟨cos Δφ⟩", found, exact_value(L, beta, theta), count, remark)


DEFINITION = Definition(
    title="Monte Carlo and the recursive method",
    description=(
        "Cost against L, which grows exponentially for reweighting when theta is not zero. Error "
        "against cost, which falls slowly for a Markov chain and steeply for the recursive method. "
        "The charge of a chain, sweep by sweep, which stops changing at large coupling."
    ),
    sliders=[
        logarithmic("L", "sites L", 10, 200, integer=True),
        logarithmic("beta", "coupling β", 0.5, 15),
        linear("theta", "angle θ", 0, 3.1, 0.1),
        linear("n", "points n", 2, POINTS[-1]),
        linear("seed", "random seed", 0, 20),
    ],
    panels=[
        cost_panel(
            Axis("sites L", 0, 210),
            Sweep("random", "Monte Carlo", chain_cost, "L", run=run_chains),
            Sweep("second", "Monte Carlo ÷ (mean phase)²", reweighting_cost, "L"),
            Sweep("modes", "recursive", recursive_cost, "L", run=run_modes),
            note=phase_note,
        ),
        error_panel(
            Axis("operations", 2, 1e5, log=True, ticks=[1e1, 1e3, 1e5]),
            Curve("random", "Monte Carlo", chain_errors, "joined"),
            Curve("modes", "recursive", recursive_errors),
            Curve("modes", "", recursive_mark, "mark"),
            top=1e3,
        ),
        Panel(
            "Charge of one chain",
            Axis("sweep", 0, SWEEPS),
            Axis("charge Q", -8, 10, ticks=range(-8, 9, 4), clip=True),
            [Curve("first", "", history)],
            note=charge_note,
        ),
    ],
    readout=readout,
    accuracy=Sweep("modes", "recursive", recursive_error, at=POINTS),
    suggested={"L": [200], "beta": [1, 15], "theta": [3], "n": [16, 40]},
)


def monte_carlo(
    L: int = 30, beta: float = 1.0, theta: float = 0.0, n: int = 16, seed: int = 0
) -> Explorer:
    """Seeded Markov chains for the rotor with a theta term, against a sum over n modes."""
    return Explorer(DEFINITION, L=L, beta=beta, theta=theta, n=n, seed=seed)
