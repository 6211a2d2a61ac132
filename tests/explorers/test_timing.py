import cProfile
import itertools
import sys
from types import SimpleNamespace

import pytest

from recint_teach.explorers import timing


@pytest.fixture
def clock(monkeypatch):
    """A clock that only the timed work advances."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(timing, "time", SimpleNamespace(perf_counter=lambda: clock.now))
    return clock


def test_times_lie_over_the_costs_at_a_nanosecond_each(toy, drawn, clock):
    def run(L, n):
        clock.now += 1e-6 * L * n

    explorer, progress = toy(run=run), []
    explorer.time(progress.append)
    n, height = drawn(explorer, 0, "cost", "times")
    assert (n[0], n[-1], len(n)) == (1, 40, timing.SIZES)
    assert height == pytest.approx(1000 * 10 * n)
    assert progress == sorted(progress) and 0 < progress[0] < progress[-1] == 1

    explorer.set(n=7)
    assert explorer.times
    explorer.set(L=11)
    assert not explorer.times


def test_work_far_slower_than_its_count_is_abandoned_in_time(toy, clock):
    def tick():
        clock.now += 0.01

    def run(n):
        for _ in range(10) if n == 1 else itertools.count():
            tick()

    debugger = sys.gettrace()
    (times,) = toy(run=run).time().values()
    assert times == [(1, pytest.approx(0.1))]
    assert clock.now <= timing.BUDGET
    assert sys.gettrace() is debugger


def test_work_that_is_counted_as_too_long_is_never_started(toy):
    explorer = toy(run=lambda: pytest.fail("it ran"), cost=lambda n: 1e12)
    assert not any(explorer.time().values())


def test_the_methods_can_be_timed_under_a_profiler(toy):
    (times,) = cProfile.Profile().runcall(toy(run=lambda n: n * n).time).values()
    assert len(times) == timing.SIZES


def test_an_error_in_the_progress_callback_is_not_taken_for_a_refusal(toy):
    def progress(done):
        if done < 1:
            raise ValueError("mine")

    with pytest.raises(ValueError, match="mine"):
        toy(run=lambda n: n).time(progress)
