"""The rotor at L = 64, beta = 4: time and error beside what a user would otherwise take."""

import numpy as np
import opt_einsum
from scipy.stats import qmc
from timing import in_turn

from recint_teach.formatting import format_error, relative_error
from recint_teach.models import exact, monte_carlo, rotor

L, BETA, POINTS = 64, 4.0, 32
SAMPLES, SWEEPS, CHAINS, SEEDS = 2**16, 1000, 64, range(8)

LINKS = [opt_einsum.get_symbol(i) + opt_einsum.get_symbol((i + 1) % L) for i in range(L)]
RING = ",".join(LINKS) + "->"
PLANNED = opt_einsum.contract_expression(RING, *[(POINTS, POINTS)] * L)


def contraction(planned: bool) -> float:
    """The same ring on the same points, as a tensor network."""
    t = np.arange(POINTS) / POINTS
    cos = np.cos(2 * np.pi * (t - t[:, None]))
    M = np.exp(BETA * cos) / POINTS
    contract = PLANNED if planned else lambda *matrices: opt_einsum.contract(RING, *matrices)
    return float(contract(cos * M, *[M] * (L - 1)) / contract(*[M] * L))


def sobol(seed: int) -> float:
    """Scrambled Sobol' points on all 64 angles, the observable averaged over the links."""
    x = qmc.Sobol(L, seed=seed).random(SAMPLES)
    total = np.cos(2 * np.pi * (np.roll(x, -1, axis=1) - x)).sum(axis=1)
    return float(np.average(total / L, weights=np.exp(BETA * (total - total.max()))))


def markov_chain(seed: int) -> float:
    return float(monte_carlo.metropolis(L, BETA, SWEEPS, CHAINS, seed).cos.mean())


def main() -> None:
    methods = {
        f"FFT (A7), n = {POINTS}": lambda seed: rotor.mean_cos(L, BETA, POINTS),
        f"matrix power (A4), n = {POINTS}": lambda seed: rotor.mean_cos(L, BETA, POINTS, "power"),
        "opt_einsum, order planned beforehand": lambda seed: contraction(True),
        "opt_einsum, planning included": lambda seed: contraction(False),
        f"Sobol' rule, {SAMPLES:,} points": sobol,
        f"Metropolis, {CHAINS} chains of {SWEEPS:,} sweeps": markov_chain,
    }
    seconds = in_turn({name: lambda run=run: run(0) for name, run in methods.items()}, rounds=5)
    exact_value = exact.rotor_mean_cos(L, BETA)
    fft_time = next(iter(seconds.values()))
    print(f"{'method':40} {'time (ms)':>10} {'x FFT':>7}  error (rms over {len(SEEDS)} seeds)")
    for name, run in methods.items():
        error = np.sqrt(np.mean([relative_error(run(seed), exact_value) ** 2 for seed in SEEDS]))
        time = seconds[name]
        print(f"{name:40} {1e3 * time:10.2f} {time / fft_time:7,.0f}  {format_error(error)}")


if __name__ == "__main__":
    main()
