"""The explorer of lesson 09: Markov chains for the rotor, beside recursive integration."""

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

CHAINS = 9
SWEEPS = 128
PLOTTED_SWEEPS = 2 ** np.arange(8)
PLOTTED_N = [2, 4, 8, 12, 16, 20, 24, 32, 40, 50, 64, 80, 100]
# The number of points is odd, so that the jump of the factor lies midway between two of them.
PHASE_RULE = rules.rectangle(3**7)


@cached
def exact_value(L: int, beta: float, theta: float) -> float:
    return float(rotor.mean_cos(L, beta, theta=theta))


def run_chains(L: int, beta: float, seed: int) -> Run:
    return metropolis(L, beta, SWEEPS, CHAINS, seed)


def sum_over_modes(L: int, beta: float, theta: float, n: int) -> float:
    return float(rotor.mean_cos(L, beta, n, theta=theta))


# The plots share stored results, whereas a timing must call the functions above.
stored_run = lru_cache(maxsize=32)(run_chains)
recursive_value = cached(sum_over_modes)


def recursive_cost(L: int, theta: float, n: int) -> float:
    """Return the operation count. With a theta term, each coefficient is a sum of n terms."""
    cost = operations("A7", L, n)
    if theta != 0:
        cost += n * n
    return cost


def recursive_error(L: int, beta: float, theta: float, n: int) -> float:
    return relative_error(recursive_value(L, beta, theta, n), exact_value(L, beta, theta))


def recursive_cost_and_error(L: int, beta: float, theta: float, n: int) -> tuple[float, float]:
    return recursive_cost(L, theta, n), recursive_error(L, beta, theta, n)


def recursive_errors(L: int, beta: float, theta: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the operation counts and the errors for all the plotted numbers of points."""
    costs, errors = np.transpose([recursive_cost_and_error(L, beta, theta, n) for n in PLOTTED_N])
    return costs, errors


def chain_cost(L: int) -> int:
    """Return the number of proposals of all the chains, including their thermalisation."""
    return CHAINS * (SWEEPS + SWEEPS // 10) * L


def reweighted_cosines(run: Run, theta: float) -> np.ndarray:
    """Return each chain's estimate of the mean cosine after each plotted number of sweeps."""
    phases = np.cos(theta * run.charge)
    numerators = np.cumsum(phases * run.cos, axis=1)[:, PLOTTED_SWEEPS - 1]
    denominators = np.cumsum(phases, axis=1)[:, PLOTTED_SWEEPS - 1]
    return np.asarray(numerators / denominators)


def chain_errors(L: int, beta: float, theta: float, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the costs of one thermalised chain, and the medians of the chains' errors."""
    estimates = reweighted_cosines(stored_run(L, beta, seed), theta)
    errors = np.abs(estimates / exact_value(L, beta, theta) - 1)
    return L * PLOTTED_SWEEPS, np.median(errors, axis=0)


@cached
def partition_function(L: int, beta: float, theta: float) -> float:
    """Return Z(theta) exp(-beta L), to six digits or more."""

    def kappa(x: np.ndarray) -> np.ndarray:
        step = x - np.round(x)
        return cosine.weight(beta)(x) * np.exp(1j * theta * step)

    return integrate(Difference(kappa), L, PHASE_RULE).value.real


def mean_phase(L: int, beta: float, theta: float) -> float:
    """Return <exp(i theta Q)> = Z(theta) / Z(0)."""
    return partition_function(L, beta, theta) / partition_function(L, beta, 0.0)


def reweighting_cost(L: int, beta: float, theta: float) -> float:
    return chain_cost(L) / mean_phase(L, beta, theta) ** 2


def charge_history(L: int, beta: float, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the numbers of the sweeps, and the charge of the first chain after each."""
    return np.arange(1, SWEEPS + 1), stored_run(L, beta, seed).charge[0]


def charge_note(L: int, beta: float, seed: int) -> str:
    sampled = np.mean(stored_run(L, beta, seed).charge ** 2)
    return f"⟨Q²⟩ {sampled:.2g}, exact {rotor.charge_squared(L, beta):.2g}"


def phase_note(L: int, beta: float, theta: float) -> str:
    return f"mean phase: {mean_phase(L, beta, theta):.2g}"


def readout(L: int, beta: float, theta: float, n: int, seed: int) -> Readout:
    run = stored_run(L, beta, seed)
    phases = np.cos(theta * run.charge)
    sampled = np.sum(phases * run.cos) / phases.sum()
    remark = (
        f"This value is from recursive integration. The {CHAINS} chains together give "
        f"{sampled:.4f}, with {run.cost:,} proposals."
    )
    value = recursive_value(L, beta, theta, n)
    cost = recursive_cost(L, theta, n)
    return Readout("⟨cos Δ⟩", value, exact_value(L, beta, theta), cost, remark)


DEFINITION = Definition(
    title="Monte Carlo and recursive integration",
    description=(
        "The first panel shows the operation count against L, which grows exponentially for "
        "reweighting if theta is not zero. The second shows the relative error against the "
        "operation count, which falls slowly for a Markov chain and steeply for recursive "
        "integration. The third shows the topological charge of one chain after each sweep."
    ),
    sliders=[
        logarithmic("L", "sites L", 10, 200, integer=True),
        logarithmic("beta", "coupling β", 0.5, 15),
        linear("theta", "angle θ", 0, 3.1, 0.1),
        linear("n", "points n", 2, PLOTTED_N[-1]),
        linear("seed", "random seed", 0, 20),
    ],
    panels=[
        cost_panel(
            Axis("sites L", 0, 210),
            Sweep("random", "Monte Carlo", chain_cost, "L", run=run_chains),
            Sweep("second", "Monte Carlo ÷ (mean phase)²", reweighting_cost, "L"),
            Sweep("modes", "recursive", recursive_cost, "L", run=sum_over_modes),
            note=phase_note,
        ),
        error_panel(
            Axis("operations", 2, 1e5, log=True, ticks=[1e1, 1e3, 1e5]),
            Curve("random", "Monte Carlo", chain_errors, "joined"),
            Curve("modes", "recursive", recursive_errors),
            Curve("modes", "", recursive_cost_and_error, "mark"),
            top=1e3,
        ),
        Panel(
            "Charge of one chain",
            Axis("sweep", 0, SWEEPS),
            Axis("charge Q", -8, 10, ticks=range(-8, 9, 4), clip=True),
            [Curve("first", "", charge_history)],
            note=charge_note,
        ),
    ],
    readout=readout,
    accuracy=Sweep("modes", "recursive", recursive_error, at=PLOTTED_N),
    suggested={"L": [200], "beta": [1, 15], "theta": [3], "n": [16, 40]},
)


def monte_carlo(
    L: int = 30, beta: float = 1.0, theta: float = 0.0, n: int = 16, seed: int = 0
) -> Explorer:
    """Explore topological freezing and the sign problem of the rotor (lesson 09).

    Parameters
    ----------
    L : int
        The initial number of sites.
    beta : float
        The initial coupling.
    theta : float
        The initial angle of the theta term, in radians.
    n : int
        The initial number of points for recursive integration.
    seed : int
        The initial seed of the Markov chains.

    Returns
    -------
    Explorer
        Sliders and plots, which a notebook displays if they are the last value of a cell.
    """
    return Explorer(DEFINITION, L=L, beta=beta, theta=theta, n=n, seed=seed)
