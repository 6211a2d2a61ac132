"""Call a student's function once, within a budget, whatever it does.

A trace function counts the lines that run and stops the call when the budget is spent, and a thread
watches the clock. Neither needs a signal or a second process, which are awkward on Windows. Where
no thread can start, as in a browser, the trace function works alone.
"""

import contextlib
import copy
import ctypes
import sys
import threading
import time
import traceback
import tracemalloc
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import FrameType
from typing import Any

import numpy as np

from recint_teach.exercises import budgets
from recint_teach.exercises.budgets import Budget
from recint_teach.exercises.comparison import agree
from recint_teach.exercises.quiet import quietly
from recint_teach.exercises.spec import Case, Function

TraceFunction = Callable[..., Any]


@dataclass(frozen=True)
class Outcome:
    """How a call ended: with a value, with an error, or by exceeding its budget.

    Attributes
    ----------
    value : object
        What the function returned.
    error : BaseException or None
        What it raised instead.
    line : str
        The line of the function at which `error` was raised.
    exceeded : str
        The limit that stopped the call, such as "ran for more than 5 s", or else empty.
    printed : bool
        Whether the function printed anything.
    events : frozenset of str
        NumPy's floating-point events, such as "overflow".
    from_package : bool
        Whether `value` is one that a call to the package returned.
    """

    value: Any = None
    error: BaseException | None = None
    line: str = ""
    exceeded: str = ""
    printed: bool = False
    events: frozenset[str] = frozenset()
    from_package: bool = False


def run(function: Function, case: Case, budget: Budget) -> Outcome:
    """Call `function` on a copy of `case`, and silence its prints and warnings.

    Examples
    --------
    >>> budget = Budget(steps=1000, megabytes=10, seconds=5)
    >>> run(lambda x: 2 * x, {"x": 3}, budget).value
    6
    >>> run(lambda n: sum(k for k in range(n)), {"n": 10**12}, budget).exceeded
    'ran more than 1,000 lines of Python'
    """
    arguments = copy_arguments(case)
    value = None
    error = None
    with quietly() as captured, _tracing_memory():
        monitor = _Monitor(function, budget)
        try:
            value = monitor.call(arguments)
        except MemoryError:
            return Outcome(exceeded="asked for more memory than there is")
        except (_BudgetExceeded, Exception, SystemExit) as raised:
            error = raised

        if exceeded := monitor.check_budget():
            return Outcome(exceeded=exceeded)
        if error is not None:
            return Outcome(error=error, line=_failing_line(error, function))
        return Outcome(
            value=value,
            printed=bool(captured.stdout.getvalue()),
            events=frozenset(captured.events),
            from_package=monitor.is_package_result(value),
        )


def copy_arguments(case: Case) -> list[Any]:
    """Return the values of `case` as copies, which a function is free to modify."""
    return [copy.deepcopy(argument) for argument in case.values()]


class _BudgetExceeded(BaseException):
    """Not an Exception, so that a student's `except Exception` does not catch it."""


class _Monitor:
    """Makes one call of `function`, and interrupts it if it exceeds `budget`."""

    def __init__(self, function: Function, budget: Budget) -> None:
        self.function = function
        self.budget = budget
        self.namespace = getattr(function, "__globals__", None)
        self.steps = 0
        self.exceeded = ""
        self.importing = False
        self.package_results: deque[Any] = deque(maxlen=4)
        self.running = threading.Lock()
        self.reset_time_and_memory()

    def reset_time_and_memory(self) -> None:
        tracemalloc.reset_peak()
        allocated, _ = tracemalloc.get_traced_memory()
        self.memory_limit = allocated + 1e6 * self.budget.megabytes
        self.clock_start = time.monotonic()
        self.processor_start = time.process_time()

    def call(self, arguments: list[Any]) -> Any:
        watchdog = threading.Thread(target=self.watch, args=[threading.get_ident()], daemon=True)
        debugger = sys.gettrace()
        try:
            with self.running:
                with contextlib.suppress(RuntimeError):  # A browser cannot start a thread.
                    watchdog.start()
                try:
                    sys.settrace(self.trace)
                    return self.function(*arguments)
                finally:
                    sys.settrace(debugger)
        finally:
            if watchdog.is_alive():
                watchdog.join()

    def check_budget(self) -> str:
        """Return the first limit that the call has exceeded, or an empty string."""
        if self.exceeded or self.importing:
            return self.exceeded
        _, peak_memory = tracemalloc.get_traced_memory()
        if self.steps > self.budget.steps:
            self.exceeded = f"ran more than {self.budget.steps:,} lines of Python"
        elif peak_memory > self.memory_limit:
            self.exceeded = f"took more than {self.budget.megabytes:g} MB of memory"
        elif self.is_out_of_time():
            self.exceeded = f"ran for more than {self.budget.seconds:g} s"
        return self.exceeded

    def is_out_of_time(self) -> bool:
        elapsed = time.monotonic() - self.clock_start
        if elapsed <= self.budget.seconds:  # Several threads can use more processor time than this.
            return False
        if elapsed > budgets.WAITING_FACTOR * self.budget.seconds:
            return True
        return time.process_time() - self.processor_start > self.budget.seconds

    def trace(self, frame: FrameType, event: str, _: Any) -> TraceFunction | None:
        """Count the student's lines. Those inside NumPy do not count, since versions differ."""
        if frame.f_code.co_name == "_find_and_load" and not self.importing:
            self.importing = True
            return self.trace_import
        if _is_in_package(frame) and not _is_in_package(frame.f_back):
            frame.f_trace_lines = False
            return self.trace_package
        if frame.f_globals is not self.namespace and frame.f_globals.get("__name__") != "__main__":
            return None
        if event == "line":
            self.steps += 1
            if self.check_budget():
                raise _BudgetExceeded
        return self.trace

    def trace_import(self, frame: FrameType, event: str, _: Any) -> TraceFunction:
        """Charge nothing for a first import, which can take seconds and must not be interrupted."""
        if event == "return":
            self.reset_time_and_memory()
            self.importing = False
        return self.trace_import

    def trace_package(self, frame: FrameType, event: str, value: Any) -> TraceFunction:
        """Record what the package returns, except large arrays, which would use up the budget."""
        if event == "return":
            is_small_array = isinstance(value, np.ndarray) and value.size <= 1000
            if is_small_array or np.isscalar(value) or hasattr(value, "log"):
                self.package_results.append(value)
        return self.trace_package

    def is_package_result(self, value: Any) -> bool:
        """Return whether `value` is exactly a result of the package, or its `value` or `log`."""
        for result in self.package_results:
            for attribute in ("value", "log"):
                if agree(value, getattr(result, attribute, result), rtol=0, atol=0):
                    return True
        return False

    def watch(self, thread_id: int) -> None:
        """Stop what tracing cannot: `while True: pass`, a bare `except`, a loop in a library."""
        while not self.running.acquire(timeout=0.05):
            if self.check_budget():
                exception = ctypes.py_object(_BudgetExceeded)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread_id), exception)


@contextlib.contextmanager
def _tracing_memory() -> Iterator[None]:
    if tracemalloc.is_tracing():
        yield
        return
    tracemalloc.start()
    try:
        yield
    finally:
        tracemalloc.stop()


def _is_in_package(frame: FrameType | None) -> bool:
    if frame is None:
        return False
    module = str(frame.f_globals.get("__name__"))
    return module.startswith(("recint_teach.integration", "recint_teach.models"))


def _failing_line(error: BaseException, function: Function) -> str:
    """Return the last line of the student's own code in the traceback of `error`."""
    code = getattr(function, "__code__", None)
    if code is None:
        return ""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename == code.co_filename:
            return frame.line or ""
    return ""
