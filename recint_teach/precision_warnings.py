"""Tell the user that a result may have fewer correct digits than it shows."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("precision_warnings", default=None)


class PrecisionWarning(UserWarning):
    """The result may have fewer correct digits than it shows."""


def warn(message: str) -> None:
    """Issue a PrecisionWarning that points at the user's own line."""
    if (messages := _collected.get()) is not None:
        messages.append(message)
        return
    package = os.path.dirname(__file__) + os.sep
    frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame = frame.f_back
        level += 1
    warnings.warn(message, PrecisionWarning, stacklevel=level)


@contextmanager
def collected() -> Iterator[list[str]]:
    """Collect the messages in a list, instead of issuing them.

    Unlike `warnings.catch_warnings`, this does not affect other threads.

    >>> with collected() as messages:
    ...     warn("Only two digits are right.")
    >>> messages
    ['Only two digits are right.']
    """
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)
