"""Refuse work that would freeze the kernel, and show progress on work that is merely long.

Work is estimated before it starts, in operations of about a nanosecond each. The estimates
include what the counts of Table 1 leave out, at the prices below.
"""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from .arguments import check_real
from .formatting import format_count

Step = TypeVar("Step")

PER_VALUE = 30  # evaluating a factor at one point
PER_STEP = 50_000  # one pass of a Python loop that calls NumPy
PER_MATMUL = 1 / 16  # one multiplication inside a matrix product
LONG = 2e9  # work from this size on shows its progress

_limits = {"operations": 1e11, "memory": 2e9}
_bars = ContextVar("bars", default=True)


def set_limits(operations: float | None = None, memory: float | None = None) -> dict[str, float]:
    """Set the most operations, and bytes of memory, that one call may take.

    The limits start at 1e11 operations (a minute or two) and 2e9 bytes. Returns the limits
    that held before, so that they can be put back.

    >>> before = set_limits(operations=1e12)
    >>> set_limits(**before)
    {'operations': 1000000000000.0, 'memory': 2000000000.0}
    """
    given = {"operations": operations, "memory": memory}
    new = {name: check_real(name, value) for name, value in given.items() if value is not None}
    for name, value in new.items():
        if value <= 0:
            raise ValueError(f"{name} must be a positive number; got {value}.")
    before = dict(_limits)
    _limits.update(new)
    return before


def allows(operations: float = 0, memory: float = 0) -> bool:
    """Whether this much work is within the limits."""
    return operations <= _limits["operations"] and memory <= _limits["memory"]


def require(what: str, cheaper: str, operations: float = 0, memory: float = 0) -> None:
    """Raise ValueError if `what` is beyond the limits. `cheaper` is a sentence of advice."""
    if allows(operations, memory):
        return
    name, asked, unit = (
        ("memory", memory, "bytes of memory")
        if allows(operations)
        else ("operations", operations, "operations")
    )
    size = f"about {format_count(asked)}" if asked < 1e300 else "more than 1e300"
    suggestion = f"{2 * asked:.0e}" if asked < 1e18 else "..."
    raise ValueError(
        f"{what} needs {size} {unit}, and the limit is {format_count(_limits[name])}.\n"
        f"{cheaper}\nTo raise the limit, call recint_teach.set_limits({name}={suggestion})."
    )


@contextmanager
def without_progress() -> Iterator[None]:
    """A context in which this thread starts no progress bar."""
    token = _bars.set(False)
    try:
        yield
    finally:
        _bars.reset(token)


def progress(steps: Iterable[Step], total: int, label: str, operations: float) -> Iterable[Step]:
    """Pass on `total` steps, with a progress bar if together they are long work.

    The bar depends on the count alone and shows no times, so a lesson's output reproduces.
    """
    if operations < LONG or not _bars.get():
        return steps
    from tqdm import tqdm

    return tqdm(
        steps,
        total=total,
        desc=label,
        bar_format="{desc}: {percentage:3.0f}% |{bar:25}|",
        ascii=" #",
        mininterval=0,
        miniters=max(1, total // 50),
        file=sys.stdout if "ipykernel" in sys.modules else sys.stderr,  # Jupyter paints stderr red
    )
