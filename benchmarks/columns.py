"""Compare the finite lattice method with Metropolis, for the infinite lattice's mean plaquette.

Metropolis is the package's own, in NumPy, on a lattice whose finite-size effect is negligible.
Its error decreases as one over the square root of its running time, from which we extrapolate the
time that it would need to match the finite lattice method. That time excludes thermalisation.
"""

import contextlib
import io
import time
from functools import partial

from timing import in_turn, verdict

from recint_teach.models import monte_carlo_3d, u1_3d
from recint_teach.models.monte_carlo import Estimate

# The error that the finite lattice method should reach at each beta, within TARGET_SECONDS.
TARGET_ERRORS = {0.5: 1e-6, 0.8: 1e-6, 1.0: 2e-6, 1.25: 1e-4, 1.5: None}
TARGET_SECONDS = 5
TARGET_SPEED_UP = 100
L = 16
SWEEPS = 4000


def timed_metropolis(beta: float) -> tuple[Estimate, float]:
    """Return the Monte Carlo estimate, and the seconds that it took."""
    with contextlib.redirect_stderr(io.StringIO()):  # This hides the progress bar.
        start = time.perf_counter()
        sampled = monte_carlo_3d.plaquette(L, beta, SWEEPS)
        return sampled, time.perf_counter() - start


def compare(beta: float, target_error: float | None) -> str:
    """Run both methods at one coupling, and return a row of the table."""
    bulk = u1_3d.bulk_plaquette(beta)
    seconds = in_turn({"columns": partial(u1_3d.bulk_plaquette, beta)}, rounds=3)["columns"]
    sampled, sampling_seconds = timed_metropolis(beta)

    recorded_fraction = SWEEPS / (SWEEPS + monte_carlo_3d.THERMALISATION_SWEEPS)
    seconds_to_match = sampling_seconds * recorded_fraction * (sampled.error / bulk.error) ** 2
    speed_up = seconds_to_match / seconds
    deviation = (sampled.mean - bulk.value) / sampled.error

    verdicts = f"{TARGET_SPEED_UP} times: {verdict(speed_up >= TARGET_SPEED_UP)}"
    if target_error is not None:
        is_met = bulk.error <= target_error and seconds < TARGET_SECONDS
        verdicts += f"; {target_error:.0e} in {TARGET_SECONDS} s: {verdict(is_met)}"
    return (
        f"{beta:4} {bulk.value:12.10f} {bulk.error:8.1e} {seconds:8.2f} | "
        f"{sampled.mean:8.5f} {sampled.error:8.1e} {sampling_seconds:8.1f} {deviation:+7.1f} | "
        f"{speed_up:7.1e} ({verdicts})"
    )


def main() -> None:
    metropolis_title = f"Metropolis, {L}^3, {SWEEPS:,} sweeps"
    print(f"{'':4} {'finite lattice method':^30} | {metropolis_title:^34} |")
    print(
        f"beta {'value':>12} {'error':>8} {'time (s)':>8} | "
        f"{'value':>8} {'error':>8} {'time (s)':>8} {'sigmas':>7} | "
        "ratio of the times for the same error"
    )
    for beta, target_error in TARGET_ERRORS.items():
        print(compare(beta, target_error))


if __name__ == "__main__":
    main()
