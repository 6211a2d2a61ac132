"""Times an explorer's methods on this computer, within a fixed allowance."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from recint_teach.explorers.caching import with_doubts
from recint_teach.explorers.definition import Definition, Sweep
from recint_teach.explorers.scene import Scene, Setting, arguments

SECONDS_PER_OPERATION = 1e-9  # ties the axis of seconds to the axis of operations
ALLOWANCE = 4.0  # seconds, for all methods together
SIZES = 8  # timed for each method, at most

Times = dict[Sweep, list[tuple[float, float]]]


def timed_sweeps(definition: Definition) -> list[Sweep]:
    layers = (layer for panel in definition.panels for layer in panel.layers)
    return [layer for layer in layers if isinstance(layer, Sweep) and layer.run]


def measure(
    definition: Definition, scene: Scene, setting: Setting, progress: Callable[[float], None]
) -> Times:
    """Seconds for each method at growing sizes, until the next would not fit its share of time."""
    sweeps = timed_sweeps(definition)
    share = ALLOWANCE / len(sweeps)
    times: Times = {}
    for done, sweep in enumerate(sweeps):
        assert sweep.run
        slider, series = definition.slider(sweep.along), scene.series[sweep]
        rate = 30 * SECONDS_PER_OPERATION  # a cautious guess, until there is a measurement
        within_reach = np.flatnonzero(series.y * SECONDS_PER_OPERATION < share)
        chosen = within_reach[:: max(1, -(-len(within_reach) // SIZES))]
        deadline = time.perf_counter() + share
        times[sweep] = []
        for step, (x, cost) in enumerate(zip(series.x[chosen], series.y[chosen], strict=True)):
            if time.perf_counter() + cost * rate > deadline:
                break
            here = setting | {sweep.along: type(slider.stops[0])(x)}
            try:
                seconds, _ = with_doubts(_best, partial(sweep.run, **arguments(sweep.run, here)))
            except ValueError:  # how the package refuses work beyond its limits
                break
            times[sweep].append((float(x), seconds))
            # A short run is mostly overhead, and says little about the time of an operation.
            rate = seconds / cost if seconds > 0.01 else min(rate, seconds / max(cost, 1))
            progress((done + (step + 1) / len(chosen)) / len(sweeps))
    progress(1.0)
    return times


def _best(run: Callable[[], object]) -> float:
    """The shortest of five runs, or of as many as fit into 20 milliseconds."""
    seconds: list[float] = []
    while len(seconds) < 5 and sum(seconds) < 0.02:
        start = time.perf_counter()
        run()
        seconds.append(time.perf_counter() - start)
    return min(seconds)
