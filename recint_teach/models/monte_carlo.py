"""Monte Carlo for comparison: the Metropolis algorithm for the rotor, and error bars for any chain.

The chains store the step on each link, in radians, instead of the angle at each site. Turning a
site then adds an angle to the step before it, and subtracts the same angle from the step after it.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import limits
from ..arguments import check_integer, check_real
from ..formatting import format_count
from ..precision_warnings import warn

__all__ = ["Estimate", "Run", "estimate", "metropolis"]

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

OPERATIONS_PER_PROPOSAL = 80  # in the units of `limits`, which are roughly nanoseconds

# The signs with which a turn of a site changes the steps before and after it.
BEFORE_AND_AFTER = np.array([1.0, -1.0]).reshape(2, 1, 1)

# An error bar is reliable if the run lasts so many autocorrelation times.
LEAST_TIMES_PER_CHAIN = 10
LEAST_TIMES_IN_TOTAL = 100

# A series of integers can have a correlation of exactly zero, whose sign is then rounding error.
NEGLIGIBLE_CORRELATION = 1e-12


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The measurements that `metropolis` made after each sweep.

    Attributes
    ----------
    cos : ndarray of shape (chains, sweeps)
        The cosine of the step, averaged over the links.
    charge : ndarray of int, of shape (chains, sweeps)
        The topological charge Q.
    acceptance : float
        The fraction of the proposals that were accepted.
    cost : int
        The number of proposals, including those made during thermalisation.
    """

    cos: Floats
    charge: Integers
    acceptance: float
    cost: int

    def __repr__(self) -> str:
        chains, sweeps = self.cos.shape
        proposals = f"{format_count(self.cost)} proposals, {self.acceptance:.0%} accepted"
        return f"Run({chains:,} x {sweeps:,} sweeps, {proposals})"


@dataclass(frozen=True, repr=False)
class Estimate:
    """The mean of correlated measurements, with its standard error.

    Attributes
    ----------
    mean : float
    error : float
        The standard error, or infinity if the measurements never change.
    tau : float
        The integrated autocorrelation time, which is the number of consecutive measurements that
        are equivalent to one independent measurement.
    """

    mean: float
    error: float
    tau: float

    def __repr__(self) -> str:
        if not 0 < self.error < math.inf:
            return f"{self.mean:.6g}, with no error bar"
        places = max(0, 1 - math.floor(math.log10(self.error)))  # for two digits of the error
        mean = round(self.mean, places) + 0.0  # Adding zero removes the sign of -0.0.
        return f"{mean:.{places}f} +/- {self.error:.{places}f}  (tau = {self.tau:.1f})"


def metropolis(L: int, beta: float, sweeps: int, chains: int = 1, seed: int = 0) -> Run:
    """Sample paths of the rotor with independent Markov chains, by the Metropolis algorithm.

    Parameters
    ----------
    L : int
        The number of sites.
    beta : float
        The coupling.
    sweeps : int
        The number of recorded sweeps of each chain. A tenth as many are made beforehand, for
        thermalisation.
    chains : int, optional
        The number of chains. They are updated together, which is faster than one long chain.
    seed : int, optional
        The seed of the random numbers.

    Returns
    -------
    Run
        The mean cosine and the topological charge after each sweep.

    See Also
    --------
    estimate : The mean of such measurements, with its standard error.

    Notes
    -----
    A sweep proposes to turn each site by up to pi / sqrt(|beta|), and by at most pi. This is close
    to the range with the shortest autocorrelation time, and at least a third of the proposals are
    accepted. Each chain starts from a typical path in the sector of least action. The cost is
    proportional to ``L * sweeps * chains``.

    Examples
    --------
    >>> run = metropolis(16, beta=1, sweeps=2000, chains=8)
    >>> run.cos.shape, run.cost
    ((8, 2000), 281600)
    """
    L = check_integer("L", L)
    beta = check_real("beta", beta)
    seed = check_integer("seed", seed, least=0)
    sweeps = check_integer("sweeps", sweeps)
    chains = check_integer("chains", chains)

    thermalisation = sweeps // 10
    all_sweeps = thermalisation + sweeps
    sites = float(L) * chains
    operations = all_sweeps * (OPERATIONS_PER_PROPOSAL * sites + limits.PER_STEP)
    limits.require(
        f"Making {sweeps:.6g} sweeps of {chains:.6g} x {L:.6g} sites",
        "Use fewer sweeps, chains or sites. For many samples, more chains are the cheaper way.",
        operations,
        memory=100 * sites + 16.0 * chains * sweeps,
    )

    rng = np.random.default_rng(seed)
    steps = _initial_steps(L, beta, chains, rng)
    cosines = np.cos(steps)
    sublattices = _sublattices(L)
    largest_move = _largest_move(L, beta)

    mean_cosines = np.empty((chains, sweeps))
    charges = np.empty((chains, sweeps), dtype=np.int64)
    accepted = 0
    for sweep in limits.progress(range(-thermalisation, sweeps), all_sweeps, "Sweeps", operations):
        for links in sublattices:
            accepted += _update_sites(steps, cosines, links, beta, largest_move, rng)
        if sweep >= 0:
            mean_cosines[:, sweep] = cosines.sum(axis=0) / L
            charges[:, sweep] = _topological_charges(steps)

    proposals = all_sweeps * L * chains
    return Run(cos=mean_cosines, charge=charges, acceptance=accepted / proposals, cost=proposals)


def estimate(series: ArrayLike) -> Estimate:
    """Estimate the mean of a Markov chain's measurements, allowing for their autocorrelation.

    Parameters
    ----------
    series : array_like
        The measurements of one chain in order, or an array with a row for each independent chain.

    Returns
    -------
    Estimate
        The mean, its standard error and the integrated autocorrelation time.

    Warns
    -----
    PrecisionWarning
        If the series never changes, or if it is too short for tau to be measured: shorter than
        100 tau in total, or than 10 tau in each chain.

    Notes
    -----
    The standard error of N measurements is ``sqrt(tau * variance / N)``. The integrated
    autocorrelation time ``tau = 1 + 2 sum_(t >= 1) rho(t)`` is taken to be at least 1, and the sum
    stops where ``rho(2t) + rho(2t + 1)`` ceases to be positive (Geyer's initial positive sequence).
    The cost is of order N log N. No analysis of a series can detect states that the chain has never
    visited.

    Examples
    --------
    >>> each_four_times = np.repeat(np.random.default_rng(0).normal(size=10_000), 4)
    >>> round(estimate(each_four_times).tau)
    4
    """
    values = _check_series(series)
    mean = float(values.mean())
    if values.min() == values.max():
        warn("The series never changes, so it has no error bar. The chain may be frozen.")
        return Estimate(mean, error=math.inf, tau=math.inf)

    # All chains are measured from their common mean, so that a disagreement among them raises tau.
    deviations = values - mean
    scale = float(np.abs(deviations).max())  # Dividing by it prevents overflow in the squares.
    covariance = _autocovariance(deviations / scale)
    tau = _autocorrelation_time(covariance)
    error = scale * math.sqrt(tau * covariance[0] / (values.size - 1))

    length = values.shape[1]
    shortfall = tau * max(LEAST_TIMES_PER_CHAIN / length, LEAST_TIMES_IN_TOTAL / values.size)
    if shortfall > 1:
        warn(
            "The run is too short to trust its error bar. "
            f"Make it at least {math.ceil(shortfall)} times as long."
        )
    return Estimate(mean, error, tau)


def _initial_steps(L: int, beta: float, chains: int, rng: np.random.Generator) -> Floats:
    """Return steps of shape (L, chains) that have typical fluctuations and close the ring."""
    steps = rng.vonmises(0, abs(beta), (L, chains))
    # A negative coupling favours steps of half a turn, but their sum must be an integer.
    mean_step = 2 * np.pi * (L // 2) / L if beta < 0 else 0.0
    steps += mean_step - steps.mean(axis=0)
    return steps


def _largest_move(L: int, beta: float) -> float:
    """Return the largest angle, in radians, through which a proposal turns a site."""
    if L == 1:
        return 0.0  # The only link joins the site to itself, so its step cannot change.
    return math.pi / math.sqrt(max(abs(beta), 1))


def _sublattices(L: int) -> list[Integers]:
    """Divide the sites into sets that share no link, and can therefore be updated at once.

    Each set is returned as two rows of indices: the links before its sites, and those after them.
    """
    sites = np.arange(L)
    paired = L - L % 2  # On a ring of odd length, the last site is next to site 0.
    even_sites = sites[0:paired:2]
    odd_sites = sites[1:paired:2]
    last_site = sites[paired:]
    return [np.array([part - 1, part]) for part in (even_sites, odd_sites, last_site) if len(part)]


def _update_sites(
    steps: Floats,
    cosines: Floats,
    links: Integers,
    beta: float,
    largest_move: float,
    rng: np.random.Generator,
) -> int:
    """Update the steps and cosines of one sublattice in place, and count the accepted moves."""
    old_steps = steps[links]  # [before or after, site, chain]
    old_cosines = cosines[links]
    moves = rng.uniform(-largest_move, largest_move, old_steps.shape[1:])
    new_steps = old_steps + BEFORE_AND_AFTER * moves
    new_cosines = np.cos(new_steps)

    changes = new_cosines - old_cosines
    decrease_of_action = beta * (changes[0] + changes[1])
    # This is the test u < exp(decrease) in logarithms, since -log(u) is exponentially distributed.
    accepted = decrease_of_action > -rng.standard_exponential(moves.shape)

    steps[links] = np.where(accepted, new_steps, old_steps)
    cosines[links] = np.where(accepted, new_cosines, old_cosines)
    return int(np.count_nonzero(accepted))


def _topological_charges(steps: Floats) -> Floats:
    """Return the sum of each chain's steps in turns, with every step taken the short way round."""
    turns = steps / (2 * np.pi)
    shortest_turns = turns - np.rint(turns)
    return np.rint(shortest_turns.sum(axis=0))


def _autocovariance(deviations: Floats) -> Floats:
    """Return the autocovariance, averaged over the chains, for an even number of lags from 0."""
    length = deviations.shape[1]
    # Padding to at least twice the length keeps the end of a chain apart from its start.
    padded_length = 2 ** (2 * length - 1).bit_length()
    transforms = np.fft.rfft(deviations, padded_length)
    power_spectrum = np.sum(np.abs(transforms) ** 2, axis=0)
    lags = length + length % 2
    return np.fft.irfft(power_spectrum, padded_length)[:lags] / deviations.size


def _autocorrelation_time(covariance: Floats) -> float:
    """Sum the autocorrelation function in pairs of lags, for as long as the pairs are positive."""
    pairs = (covariance[0::2] + covariance[1::2]) / covariance[0]
    all_positive_so_far = np.logical_and.accumulate(pairs > NEGLIGIBLE_CORRELATION)
    tau = 2 * float(pairs[all_positive_so_far].sum()) - 1
    return max(1.0, tau)


def _check_series(series: ArrayLike) -> Floats:
    """Return the measurements as an array of shape (chains, length)."""
    wanted = "series must be real numbers, in a list or with one row of equal length for each chain"
    if isinstance(series, Run):
        raise TypeError(f"{wanted}; got a Run. Pass its .cos or .charge.")
    try:
        values = np.asarray(series)
    except ValueError:
        raise ValueError(f"{wanted}; got rows of different lengths.") from None

    if values.dtype.kind == "c":
        raise TypeError(
            f"{wanted}; got {values.dtype}. Take the real and imaginary parts one at a time."
        )
    if values.dtype.kind not in "biuf":
        raise TypeError(f"{wanted}; got {values.dtype}.")
    if values.ndim not in (1, 2) or values.size == 0 or values.shape[-1] < 2:
        raise ValueError(f"{wanted}, at least 2 to a chain; got shape {values.shape}.")
    limits.require(
        f"An error bar for {values.size:.3g} numbers",
        "Average them in blocks first.",
        operations=200.0 * values.size,
        memory=64.0 * values.size,
    )
    if not np.isfinite(values).all():
        raise ValueError(f"{wanted}; got NaN or infinity among them.")
    return np.atleast_2d(values).astype(float)
