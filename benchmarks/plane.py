"""The infinite plane: time and error of CTMRG, beside quimb's boundary contraction and Metropolis.

Each peer is compared with the smallest bond dimension at which the error of CTMRG is no larger.
Metropolis is compiled by Numba, and neither compilation nor thermalisation is timed.
"""

import math
import time
import warnings
from collections.abc import Callable
from functools import partial

import numba
import numpy as np
import quimb.tensor as qtn
from timing import in_turn, verdict

from recint_teach import limits, plane, precision_warnings, rules
from recint_teach.formatting import format_error, relative_error
from recint_teach.models import u1

AIM = 100  # times faster than each peer
SIDE = 64
SWEEPS = 20_000
BINS = 40


def cos(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return np.cos(2 * np.pi * (v - u))


def ctmrg(quantity: str, beta: float, n: int, keep: int | None = None) -> float:
    """The XY model on n angles. With n = 2 it is the Ising model, but for log 2 in log Z."""

    def factor(u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return np.exp(beta * cos(u, v))

    with precision_warnings.collected(), limits.without_progress():
        if quantity == "log Z":
            return plane.log_z(factor, rules.rectangle(n), keep=keep)
        return plane.expectation(cos, factor, rules.rectangle(n), keep=keep)


def onsager(quantity: str, beta: float) -> float:
    """Onsager's double integral for log Z per site, or its derivative for the mean link."""
    c = np.cos(2 * np.pi * np.arange(1000) / 1000)
    both = c + c[:, None]
    s = math.sinh(2 * beta)
    inside = 1 + s * s - s * both
    if quantity == "log Z":
        return float(np.log(inside).mean() / 2)
    return float(math.cosh(2 * beta) * ((2 * s - both) / inside).mean() / 2)


def boundary_contraction(beta: float, n: int, modes: int, side: int, bond: int) -> float:
    """log Z per site, as a second difference of open squares, in which their boundaries cancel."""
    t = np.arange(n) / n
    eigenvalues, V = np.linalg.eigh(np.exp(beta * cos(t[:, None], t)))
    root = V[:, -modes:] * np.sqrt(eigenvalues[-modes:])

    def site(shape: tuple[int, ...]) -> np.ndarray:
        legs = [x for k in range(len(shape)) for x in (root, [9, k])]
        return np.einsum(*legs, range(len(shape))) / n

    def log_z(L: int) -> float:
        network = qtn.TN2D_from_fill_fn(site, L, L, modes)
        mantissa, exponent = network.contract_boundary(
            max_bond=bond, cutoff=1e-16, strip_exponent=True
        )
        return math.log(mantissa) + exponent * math.log(10)

    return (log_z(side) - 2 * log_z(side + 1) + log_z(side + 2)) / 2


@numba.njit
def metropolis(x: np.ndarray, beta: float, n: int, sweeps: int, seed: int) -> float:
    """The mean link over some sweeps. A site holds one of n angles, so a table has the cosines."""
    np.random.seed(seed)  # noqa: NPY002 (Numba's own generator)
    table, total = np.cos(2 * np.pi * np.arange(n) / n), 0.0
    for _ in range(sweeps):
        for i in range(SIDE):
            for j in range(SIDE):
                old, before, after = x[i, j], 0.0, 0.0
                new = (old + 1 + int(np.random.random() * (n - 1))) % n  # noqa: NPY002
                for other in (x[i - 1, j], x[i + 1 - SIDE, j], x[i, j - 1], x[i, j + 1 - SIDE]):
                    before, after = before + table[old - other], after + table[new - other]
                if after >= before or np.random.random() < math.exp(beta * (after - before)):  # noqa: NPY002
                    x[i, j], before = new, after
                total += before / 4
    return total / (sweeps * SIDE**2)


def time_metropolis(beta: float, n: int, truth: float) -> tuple[float, float]:
    """Seconds, and the standard error of a mean that agrees with the truth."""
    x = np.zeros((SIDE, SIDE), dtype=np.int64)
    metropolis(x, beta, n, 1000, BINS)
    start = time.perf_counter()
    bins = np.array([metropolis(x, beta, n, SWEEPS // BINS, seed) for seed in range(BINS)])
    seconds = time.perf_counter() - start
    error = bins.std(ddof=1) / BINS**0.5
    assert abs(bins.mean() - truth) < 4 * error
    return seconds, error / truth


def time_and_error(run: Callable[[], float], truth: float) -> tuple[float, float]:
    """Seconds and error. The first run fills quimb's caches, and is not timed."""
    run()
    start = time.perf_counter()
    error = relative_error(run(), truth)
    return time.perf_counter() - start, error


def report(
    peer: str, seconds: float, error: float, ours: Callable[[int], float], truth: float
) -> None:
    keep = next((k for k in range(1, 64) if relative_error(ours(k), truth) <= error), 64)
    mine = in_turn({"CTMRG": partial(ours, keep)}, rounds=3)["CTMRG"]
    print(
        f"  {peer:42} {seconds:7.3f} {format_error(error):>8} {keep:5} {mine:7.3f} "
        f"{format_error(relative_error(ours(keep), truth)):>8} {seconds / mine:6.0f}  "
        f"{verdict(seconds / mine >= AIM)}"
    )


def defaults() -> None:
    print("Defaults: seconds, and the error against Onsager or a larger n and bond dimension")
    for beta, n in ((0.43, 2), (0.46, 2), (0.7, 16)):
        run = partial(ctmrg, "link", beta, n)
        truth = onsager("link", beta) if n == 2 else ctmrg("link", beta, 18, keep=72)
        seconds, error = time_and_error(run, truth)
        name = f"{'Ising' if n == 2 else 'XY'}, beta = {beta}, n = {n}"
        met = verdict(seconds < 5 and error < 1e-10)
        print(f"  {name:42} {seconds:7.3f} {format_error(error):>8}  1e-10 in 5 s: {met}")
    seconds, error = time_and_error(partial(u1.improved_plaquette, 2), 0.7930305514315679)
    met = verdict(seconds < 1 and error < 1e-12)
    print(
        f"  {'Symanzik, beta = 2':42} {seconds:7.3f} {format_error(error):>8}  1e-12 in 1 s: {met}"
    )


def main() -> None:
    warnings.filterwarnings("ignore", "Couldn't import `kahypar`")  # for far larger contractions
    defaults()
    print(f"\n{'':44} {'the peer':>16} {'CTMRG':>22}")
    print(f"{'':44} {'seconds':>7} {'error':>8} {'keep':>5} {'seconds':>7} {'error':>8}  ratio")
    for name, beta, n, settings in (
        ("Ising", 0.4, 2, [(2, 12, 4), (2, 32, 16)]),
        ("XY", 0.7, 12, [(5, 8, 8), (9, 14, 16)]),
    ):
        exact = partial(onsager, beta=beta) if n == 2 else partial(ctmrg, beta=beta, n=16)
        print(f"{name}, beta = {beta}, against {'Onsager' if n == 2 else 'the default at n = 16'}")
        truth, ours = exact("log Z"), partial(ctmrg, "log Z", beta, n)
        for modes, side, bond in settings:
            measured = time_and_error(
                partial(boundary_contraction, beta, n, modes, side, bond), truth
            )
            report(f"log Z: quimb, side {side}, bond {bond}", *measured, ours, truth)
        truth, ours = exact("link"), partial(ctmrg, "link", beta, n)
        peer = f"link: Metropolis, side {SIDE}, {SWEEPS:,} sweeps"
        report(peer, *time_metropolis(beta, n, truth), ours, truth)


if __name__ == "__main__":
    main()
