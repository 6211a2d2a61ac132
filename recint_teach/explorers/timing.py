"""Time an explorer's methods on this computer, within a fixed time budget."""

import sys
import time
import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from recint_teach import precision_warnings
from recint_teach.explorers.definition import Definition, Sweep
from recint_teach.explorers.scene import Scene, Times, select_arguments

SECONDS_PER_OPERATION = 1e-9  # relates the axis of times to the axis of operation counts
BUDGET = 4.0  # seconds, for all methods together
SIZES = 8  # the largest number of sizes at which each method is timed
SHORT_RUN = 0.01  # seconds; a shorter run is repeated


def measure(definition: Definition, scene: Scene, progress: Callable[[float], None]) -> Times:
    """Time each method at increasing sizes, until its part of the budget is used up."""
    times: Times = {sweep: [] for sweep in definition.timed}
    for finished, sweep in enumerate(definition.timed):
        assert sweep.run
        budget = BUDGET / len(times)
        sizes = _affordable_sizes(definition, sweep, scene, budget)
        deadline = time.perf_counter() + budget
        for step, size in enumerate(sizes, start=1):
            arguments = select_arguments(sweep.run, scene.setting | {sweep.along: size})
            try:
                seconds = _best_time(partial(sweep.run, **arguments), deadline)
            except (TimeoutError, ValueError):  # The package refuses large work with ValueError.
                break
            times[sweep].append((size, seconds))
            progress((finished + step / len(sizes)) / len(times))
    progress(1.0)
    return times


def _affordable_sizes(
    definition: Definition, sweep: Sweep, scene: Scene, budget: float
) -> list[Any]:
    """Choose evenly among the sweep's positions whose operation count fits the budget."""
    counts = zip(definition.positions(sweep), scene.series[sweep].y, strict=True)
    sizes = [size for size, count in counts if count * SECONDS_PER_OPERATION < budget]
    chosen = np.linspace(0, len(sizes) - 1, min(SIZES, len(sizes)))
    return [sizes[round(index)] for index in chosen]


@precision_warnings.collected()
def _best_time(run: Callable[[], object], deadline: float) -> float:
    """Return the shortest time of a few runs, or raise TimeoutError.

    An operation count predicts time poorly. A trial run therefore checks the clock at every line
    of Python, and is abandoned unless there is time to repeat it before the deadline.
    """
    start = time.perf_counter()
    halfway = (start + deadline) / 2

    def check_clock(*_: object) -> Callable[..., Any]:
        if time.perf_counter() > halfway:
            raise TimeoutError
        return check_clock

    previous_tracer = sys.gettrace()
    try:
        sys.settrace(check_clock)
        run()
    finally:
        sys.settrace(previous_tracer)
    repeats = 5 if time.perf_counter() - start < SHORT_RUN else 1
    return min(timeit.repeat(run, timer=time.perf_counter, repeat=repeats, number=1))
