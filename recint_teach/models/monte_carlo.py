"""The method to compare with: a Markov chain for the rotor, and error bars for any chain."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..arguments import check_integer, check_real
from ..formatting import format_count
from ..precision_warnings import warn

__all__ = ["Estimate", "Run", "estimate", "metropolis"]

PER_UPDATE = 80  # nanoseconds or so, as `limits` counts them


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """What the chains measured after each sweep, as arrays of shape (chains, sweeps).

    `cos` is the mean over the links of cos(phi_(i+1) - phi_i), and `charge` is Q. `cost` counts
    the proposals made, those of the warm-up included, and `acceptance` is the fraction accepted.
    """

    cos: NDArray[np.float64]
    charge: NDArray[np.int64]
    acceptance: float
    cost: int

    def __repr__(self) -> str:
        chains, sweeps = self.cos.shape
        cost = f"{format_count(self.cost)} proposals, {self.acceptance:.0%} accepted"
        return f"Run({chains:,} x {sweeps:,} sweeps, {cost})"


@dataclass(frozen=True, repr=False)
class Estimate:
    """A mean and its standard error. It takes `tau` steps to gain one independent sample."""

    mean: float
    error: float
    tau: float

    def __repr__(self) -> str:
        if not 0 < self.error < math.inf:
            return f"{self.mean:.6g}, with no error bar"
        places = max(0, 1 - math.floor(math.log10(self.error)))
        mean = round(self.mean, places) + 0.0  # no negative zero
        return f"{mean:.{places}f} +/- {self.error:.{places}f}  (tau = {self.tau:.1f})"


def metropolis(L: int, beta: float, sweeps: int, chains: int = 1, seed: int = 0) -> Run:
    """Run independent Metropolis chains for the rotor, side by side, at cost L sweeps chains.

    A sweep proposes to turn each site by up to pi / sqrt|beta|, and at most pi. That is close to
    the range with the shortest autocorrelation time, and a third or more of the proposals are
    accepted. Each chain starts from a typical path of the least twist, and first makes a tenth as
    many sweeps again, which are not recorded.

    >>> run = metropolis(16, beta=1, sweeps=2000, chains=8)
    >>> run.cos.shape, run.cost
    ((8, 2000), 281600)
    """
    L, beta, seed = (
        check_integer("L", L),
        check_real("beta", beta),
        check_integer("seed", seed, least=0),
    )
    sweeps, chains = check_integer("sweeps", sweeps), check_integer("chains", chains)
    total, sites = sweeps + sweeps // 10, float(L) * chains
    operations = total * (PER_UPDATE * sites + limits.PER_STEP)
    limits.require(
        f"Making {sweeps:.6g} sweeps of {chains:.6g} x {L:.6g} sites",
        "Use fewer sweeps, chains or sites. For many samples, more chains are the cheaper way.",
        operations,
        memory=100 * sites + 16.0 * chains * sweeps,
    )
    rng = np.random.default_rng(seed)
    reach = math.pi / math.sqrt(max(abs(beta), 1)) if L > 1 else 0  # a lone link cannot bend

    # The state is held as link angles, in radians: turning a site opens one and closes the next.
    links = rng.vonmises(0, abs(beta), (L, chains))
    links += (2 * np.pi * (L // 2) / L if beta < 0 else 0) - links.mean(axis=0)
    cosines = np.cos(links)
    opposite = np.array([1.0, -1.0])[:, None, None]
    cos, charge = np.empty((chains, sweeps)), np.empty((chains, sweeps), dtype=np.int64)
    groups, accepted = _groups(L), 0
    for sweep in limits.progress(range(sweeps - total, sweeps), total, "Sweeps", operations):
        for pair in groups:
            old, old_cos = links[pair], cosines[pair]
            new = old + opposite * rng.uniform(-reach, reach, old.shape[1:])
            new_cos = np.cos(new)
            gain = new_cos - old_cos
            # Minus the logarithm of a uniform number is an exponential one.
            accept = beta * (gain[0] + gain[1]) > -rng.standard_exponential(old.shape[1:])
            links[pair] = np.where(accept, new, old)
            cosines[pair] = np.where(accept, new_cos, old_cos)
            accepted += int(np.count_nonzero(accept))
        if sweep >= 0:
            turns = links / (2 * np.pi)
            cos[:, sweep] = cosines.sum(axis=0) / L
            charge[:, sweep] = np.rint((turns - np.rint(turns)).sum(axis=0))
    cost = total * L * chains
    return Run(cos, charge, accepted / cost, cost)


def estimate(series: Any) -> Estimate:
    """The mean of a Markov chain's measurements, with an error bar that allows for their memory.

    `series` is one chain's numbers in order, or an array with a row for each independent chain.
    The error is sqrt(tau variance / count), where tau = 1 + 2 sum_t rho(t), and at least 1, is the
    integrated autocorrelation time. The sum stops when rho(2t) + rho(2t + 1) is no longer positive
    (Geyer's rule). A run too short to know its own tau, under 100 tau in all or 10 tau in each
    chain, gets a PrecisionWarning. No test of a series can detect states it has never visited.

    >>> each_four_times = np.repeat(np.random.default_rng(0).normal(size=10_000), 4)
    >>> round(estimate(each_four_times).tau)
    4
    """
    values = _chains(series)
    length, mean = values.shape[1], float(values.mean())
    if values.min() == values.max():
        warn("The series never changes, so it has no error bar. The chain may be frozen.")
        return Estimate(mean, math.inf, math.inf)
    deviations = values - mean  # from the common mean, so that chains which disagree raise tau
    unit = float(np.abs(deviations).max())
    padded = 2 ** (2 * length - 1).bit_length()  # a power of two, at least 2 * length
    power = (np.abs(np.fft.rfft(deviations / unit, padded)) ** 2).sum(axis=0)
    covariance = np.fft.irfft(power, padded)[: length + length % 2] / values.size
    pairs = (covariance[::2] + covariance[1::2]) / covariance[0]
    # A pair that is exactly zero, as happens with whole numbers, must not be decided by round-off.
    tau = max(1.0, 2 * float(pairs[np.logical_and.accumulate(pairs > 1e-12)].sum()) - 1)
    shortfall = tau * max(10 / length, 100 / values.size)
    if shortfall > 1:
        longer = f"Make it at least {math.ceil(shortfall)} times as long."
        warn(f"The run is too short to trust its error bar. {longer}")
    return Estimate(mean, unit * math.sqrt(tau * covariance[0] / (values.size - 1)), tau)


def _groups(L: int) -> list[NDArray[np.int64]]:
    """The links before and after sites that share no link, and so can be updated at once."""
    sites = np.arange(L)
    even = L - L % 2
    groups = (sites[:even:2], sites[1:even:2], sites[even:])
    return [np.array([group - 1, group]) for group in groups if len(group)]


def _chains(series: Any) -> NDArray[np.float64]:
    wanted = "series must be real numbers, in a list or with one row of equal length for each chain"
    try:
        values = np.asarray(series)
    except ValueError:
        raise ValueError(f"{wanted}; got rows of different lengths.") from None
    if values.dtype.kind not in "biuf":
        hint = {"c": " Take the real and imaginary parts one at a time."}.get(values.dtype.kind, "")
        got = "a Run. Pass its .cos or .charge" if isinstance(series, Run) else values.dtype
        raise TypeError(f"{wanted}; got {got}.{hint}")
    if values.ndim not in (1, 2) or values.size == 0 or values.shape[-1] < 2:
        raise ValueError(f"{wanted}, at least 2 to a chain; got shape {values.shape}.")
    what = f"An error bar for {values.size:.3g} numbers"
    limits.require(what, "Average them in blocks first.", 200.0 * values.size, 64.0 * values.size)
    if not np.isfinite(values).all():
        raise ValueError(f"{wanted}; got NaN or infinity among them.")
    return np.atleast_2d(values).astype(float)
