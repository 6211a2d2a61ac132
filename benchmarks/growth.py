"""Do time and memory grow as the lessons say, for every scenario and stage?"""

import sys
import tracemalloc
from collections.abc import Callable

import numpy as np
from timing import in_turn, verdict

from recint_teach import Difference, integrate, limits, rules
from recint_teach.integration import Result
from recint_teach.models import u1

Run = Callable[[], Result]
Size = tuple[int, int]  # L, n

METHODS = ["naive", "chain", "power", "eig", "power", "fft", "fft", "fft"]

# A starting size, a larger L and a larger n: all so large that Python's fixed costs are small.
TIMED: dict[str, tuple[Size, int, int]] = {
    "A0": ((6, 14), 7, 22),
    "A1": ((8, 500), 64, 1200),
    "A2": ((2**8, 800), 2**32, 1800),
    "A3": ((10, 1500), 10**9, 3000),
    "A4": ((2**8, 800), 2**32, 1800),
    "A5": ((10, 2**14), 160, 2**18),
    "A6": ((1000, 2**16), 10**9, 2**20),
    "A7": ((1000, 2**16), 10**9, 2**20),
    "stage 1": ((4, 256), 64, 1024),
    "stage 2": ((10, 512), 10**9, 2048),
    "stage 3": ((30, 2**16), 10**9, 2**20),
}

# The usual size, and the power of L and of n to which the method's memory must grow.
MEASURED: dict[str, tuple[Size, int, int]] = {
    "A0": ((2, 32), 1, 2),  # a matrix for each factor, and one block of terms: never n^L
    **{f"A{row}": ((16, 64), 0, 2) for row in (1, 2, 3, 4)},
    **{f"A{row}": ((16, 4096), 0, 1) for row in (5, 6, 7)},
    "stage 1": ((4, 256), 1, 1),  # the N x L coordinates of the lattice rule
    "stage 2": ((4, 256), 0, 1),
    "stage 3": ((4, 4096), 0, 1),
}


def weight(x: np.ndarray) -> np.ndarray:
    return np.exp(np.cos(2 * np.pi * x))


def prepared(name: str, L: int, n: int) -> Run:
    if name.startswith("stage"):
        return lambda: u1.integrate(weight, L, n, stage=int(name[-1]))
    f = [Difference(weight) for _ in range(L)] if name in ("A1", "A5") else Difference(weight)
    first = Difference(weight) if name in ("A4", "A7") else None
    return lambda: integrate(f, L, rules.rectangle(n), first, method=METHODS[int(name[1])])


def peak(run: Run) -> int:
    """The most bytes that Python and NumPy hold at once. LAPACK's workspace is not seen."""
    tracemalloc.start()
    run()
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size


def time_grows_as_counted(name: str) -> bool:
    (L, n), more_L, more_n = TIMED[name]
    runs = {
        "": prepared(name, L, n),
        "L": prepared(name, more_L, n),
        "n": prepared(name, L, more_n),
    }
    counts = {key: run().cost for key, run in runs.items()}
    seconds = in_turn(runs, rounds=3)
    line = f"{name:8}"
    met = True
    for key, start, end in (("L", L, more_L), ("n", n, more_n)):
        counted = counts[key] / counts[""]
        timed = seconds[key] / seconds[""]
        met &= 0.5 <= timed / counted <= 2
        line += f" | {key} {start:6.6g} to {end:<8.3g} count x{counted:<5.1f} time x{timed:<5.1f}"
    print(line, verdict(met))
    return met


def memory_grows_as_needed(name: str) -> bool:
    (L, n), power_of_L, power_of_n = MEASURED[name]
    if name == "A0":  # ten times the sites is out of reach at n = 32, so compare 2^19 with 2^28
        in_L = peak(prepared(name, 28, 2)) / peak(prepared(name, 19, 2))
    else:
        in_L = peak(prepared(name, 10 * L, n)) / peak(prepared(name, L, n))
    in_n = peak(prepared(name, L, 10 * n)) / peak(prepared(name, L, n))
    met = in_L <= 1.2 * 10**power_of_L and in_n <= 1.2 * 10**power_of_n
    print(
        f"{name:8} | 10 L: x{in_L:<5.1f} (needs x{10**power_of_L:<3}) "
        f"| 10 n: x{in_n:<5.1f} (needs x{10**power_of_n:<3}) {verdict(met)}"
    )
    return met


def main() -> bool:
    limits.LONG = float("inf")  # no progress bars in the table
    limits.set_limits(operations=1e12)  # for A3, whose n^3 leads only in the thousands
    print("Time against the plotted count; they agree if within a factor of 2")
    results = [time_grows_as_counted(name) for name in TIMED]
    print("Peak memory at ten times the size (for A0 in L: 2^28 points against 2^19)")
    results += [memory_grows_as_needed(name) for name in MEASURED]
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
