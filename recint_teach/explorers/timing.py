"""Times an explorer's methods on this computer, within a fixed allowance."""

import sys
import time
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np

from recint_teach import precision_warnings
from recint_teach.explorers.definition import Definition
from recint_teach.explorers.scene import Scene, Times, arguments

SECONDS_PER_OPERATION = 1e-9  # ties the axis of seconds to the axis of operations
ALLOWANCE = 4.0  # seconds, for all methods together
SIZES = 8  # timed for each method, at most
QUICK = 0.01  # seconds; a shorter run is repeated


def measure(definition: Definition, scene: Scene, progress: Callable[[float], None]) -> Times:
    """Seconds for each method at growing sizes, until the next would not fit its share of time."""
    times: Times = {sweep: [] for sweep in definition.timed}
    for done, sweep in enumerate(definition.timed):
        assert sweep.run
        series, share = scene.series[sweep], ALLOWANCE / len(times)
        sizes = series.x[series.y * SECONDS_PER_OPERATION < share]
        sizes = sizes[np.linspace(0, len(sizes) - 1, min(SIZES, len(sizes))).round().astype(int)]
        deadline = time.perf_counter() + share
        for step, x in enumerate(map(type(scene.setting[sweep.along]), sizes)):
            run = partial(sweep.run, **arguments(sweep.run, scene.setting | {sweep.along: x}))
            try:
                times[sweep].append((x, _seconds(run, deadline)))
            except (TimeoutError, ValueError):  # the package refuses large work with the latter
                break
            progress((done + (step + 1) / len(sizes)) / len(times))
    progress(1.0)
    return times


@precision_warnings.collected()
def _seconds(run: Callable[[], object], deadline: float) -> float:
    """The best of a few runs. A count predicts time poorly, so a rehearsal watches the clock."""
    start, debugger = time.perf_counter(), sys.gettrace()

    def watch(*_: object) -> Callable:
        if time.perf_counter() > (start + deadline) / 2:
            raise TimeoutError
        return watch

    try:
        sys.settrace(watch)
        run()
    finally:
        sys.settrace(debugger)
    repeats = 5 if time.perf_counter() - start < QUICK else 1
    return min(timeit.repeat(run, timer=time.perf_counter, repeat=repeats, number=1))
