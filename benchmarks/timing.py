"""Time several calls in one run, taking them in turn so that all meet the same load."""

import statistics
import time
from collections.abc import Callable

Call = Callable[[], object]


def in_turn(calls: dict[str, Call], rounds: int = 9) -> dict[str, float]:
    """The median seconds of each call. Quick calls are repeated to fill 20 ms of every round."""
    repeats = {}
    for name, call in calls.items():
        call()
        repeats[name] = max(1, int(0.02 / _seconds(call, 1)))
    samples = [
        {name: _seconds(call, repeats[name]) for name, call in calls.items()} for _ in range(rounds)
    ]
    return {name: statistics.median(sample[name] for sample in samples) for name in calls}


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def _seconds(call: Call, repeats: int) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats
