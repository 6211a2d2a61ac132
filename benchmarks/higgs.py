"""The abelian Higgs model: time and error of CTMRG, beside Metropolis on the same dual model.

The dual has no sign problem, so Metropolis works at any theta. It is compiled by Numba, and neither
compilation nor thermalisation is timed. The error of CTMRG is measured against a run with a larger
bond dimension, and that of Metropolis is its standard error. Both errors are absolute.
"""

import math
import time
from functools import partial

import numba
import numpy as np
from scipy.special import ive
from timing import in_turn, verdict

from recint_teach import limits
from recint_teach.formatting import format_error
from recint_teach.models import higgs

SIDE = 64
SWEEPS = 20_000
BINS = 40
THERMALISATION = 1000
REFERENCE_BOND_DIMENSION = 80
SETTINGS = [(1, 0.5, 1.5), (1, 1.5, 2), (2, 0.7, 2.8), (1, 0.8, math.pi)]  # beta, kappa, theta


@numba.njit
def metropolis(
    h: np.ndarray,
    beta: float,
    offset: float,
    log_bessel: np.ndarray,
    sweeps: int,
    rng: np.random.Generator,
) -> float:
    """Update the fluxes h in place, and return the mean electric field over the sweeps."""
    total = 0.0
    for _ in range(sweeps):
        for i in range(SIDE):
            for j in range(SIDE):
                old = h[i, j]
                new = old + (1 if rng.random() < 0.5 else -1)
                change = ((old - offset) ** 2 - (new - offset) ** 2) / (2 * beta)
                for other in (h[i - 1, j], h[i + 1 - SIDE, j], h[i, j - 1], h[i, j + 1 - SIDE]):
                    change += log_bessel[abs(new - other)] - log_bessel[abs(old - other)]
                if change >= 0 or rng.random() < math.exp(change):
                    h[i, j] = new
                total += offset - h[i, j]
    return total / (sweeps * SIDE**2)


def time_metropolis(beta: float, kappa: float, theta: float, truth: float) -> tuple[float, float]:
    """Return the seconds and the standard error, after checking that the mean is right."""
    fluxes = np.zeros((SIDE, SIDE), dtype=np.int64)
    log_bessel = np.log(ive(np.arange(64), kappa))
    run = partial(metropolis, fluxes, float(beta), theta / (2 * math.pi), log_bessel)
    rng = np.random.default_rng(16)
    run(THERMALISATION, rng)

    start = time.perf_counter()
    bins = np.array([run(SWEEPS // BINS, rng) for _ in range(BINS)])
    seconds = time.perf_counter() - start
    error = bins.std(ddof=1) / math.sqrt(BINS)
    assert abs(bins.mean() - truth) < 4 * error
    return seconds, error


def main() -> None:
    print(f"The electric field. Metropolis makes {SWEEPS:,} sweeps of {SIDE} x {SIDE} fluxes.")
    print(f"{'':18} {'Metropolis':>16} {'CTMRG':>16}")
    print(f"{'beta':>5} {'kappa':>6} {'theta':>5}" + 2 * f" {'seconds':>7} {'error':>8}")
    for beta, kappa, theta in SETTINGS:
        truth = higgs.contract(beta, kappa, theta, REFERENCE_BOND_DIMENSION).value
        peer_seconds, peer_error = time_metropolis(beta, kappa, theta, truth)
        compute = partial(higgs.electric_field, beta, kappa, theta)
        seconds = in_turn({"CTMRG": compute}, rounds=3)["CTMRG"]
        error = abs(compute() - truth)
        print(
            f"{beta:5} {kappa:6} {theta:5.2f} {peer_seconds:7.3f} {format_error(peer_error):>8} "
            f"{seconds:7.3f} {format_error(error):>8}  "
            f"1e-10 in 1 s: {verdict(error < 1e-10 and seconds < 1)}"
        )


if __name__ == "__main__":
    with limits.without_progress():
        main()
