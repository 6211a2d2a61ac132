"""Refuse work that would freeze the kernel, and show progress on work that is merely long.

Work is estimated before it starts, in operations of about a nanosecond each. Unlike the counts of
Table 1, the estimates include evaluating the factors and the overhead of Python.
"""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from .arguments import check_real
from .formatting import format_count

Step = TypeVar("Step")

PER_VALUE = 30  # The operations for evaluating a factor at one point.
PER_STEP = 50_000  # The operations for one pass of a Python loop that calls NumPy.
PER_MATMUL = 1 / 16  # The operations for one scalar multiplication inside a matrix product.
LONG = 2e9  # Work of at least this many operations shows its progress.

_limits = {"operations": 1e11, "memory": 2e9}
_shows_progress = ContextVar("shows_progress", default=True)


def set_limits(operations: float | None = None, memory: float | None = None) -> dict[str, float]:
    """Set the most work that one call may take. A call that needs more is refused at its start.

    Parameters
    ----------
    operations : float, optional
        In units of about a nanosecond. The initial limit is 1e11, a minute or two.
    memory : float, optional
        In bytes. The initial limit is 2e9.

    Returns
    -------
    dict
        The limits that held before, so that they can be restored.

    Examples
    --------
    >>> before = set_limits(operations=1e12)
    >>> set_limits(**before)
    {'operations': 1000000000000.0, 'memory': 2000000000.0}
    """
    new_limits = {}
    for name, value in (("operations", operations), ("memory", memory)):
        if value is None:
            continue
        new_limits[name] = check_real(name, value)
        if new_limits[name] <= 0:
            raise ValueError(f"{name} must be a positive number; got {new_limits[name]}.")
    before = dict(_limits)
    _limits.update(new_limits)
    return before


def allows(operations: float = 0, memory: float = 0) -> bool:
    """Return whether this much work is within the limits."""
    return operations <= _limits["operations"] and memory <= _limits["memory"]


def require(what: str, cheaper: str, operations: float = 0, memory: float = 0) -> None:
    """Raise ValueError if a computation would exceed the limits.

    Parameters
    ----------
    what : str
        The subject of the message, which continues "needs about ... operations".
    cheaper : str
        A sentence that tells the user how to reduce the work.
    operations, memory : float, optional
        The estimated work, in the units of `set_limits`.
    """
    if allows(operations, memory):
        return
    if allows(operations):
        name, asked, unit = "memory", memory, "bytes of memory"
    else:
        name, asked, unit = "operations", operations, "operations"
    size = f"about {format_count(asked)}" if asked < 1e300 else "more than 1e300"
    suggestion = f"{2 * asked:.0e}" if asked < 1e18 else "..."
    raise ValueError(
        f"{what} needs {size} {unit}, and the limit is {format_count(_limits[name])}.\n"
        f"{cheaper}\nTo raise the limit, call recint_teach.set_limits({name}={suggestion})."
    )


@contextmanager
def without_progress() -> Iterator[None]:
    """A context in which this thread starts no progress bar."""
    token = _shows_progress.set(False)
    try:
        yield
    finally:
        _shows_progress.reset(token)


def progress(steps: Iterable[Step], total: int, label: str, operations: float) -> Iterable[Step]:
    """Return the `total` steps, with a progress bar if they take many `operations` together.

    The bar depends on the count alone and shows no times, so that its output is reproducible.
    """
    if operations < LONG or not _shows_progress.get():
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
