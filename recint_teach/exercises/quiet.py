"""Silence an answer while it is checked, but not the other threads, such as an explorer's."""

import contextlib
import io
import sys
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TextIO

import numpy as np

from recint_teach import limits

_is_checking = ContextVar("is_checking", default=False)


@dataclass
class Captured:
    """What an answer printed, and the floating-point events, such as "overflow", that it caused."""

    stdout: io.StringIO = field(default_factory=io.StringIO)
    events: set[str] = field(default_factory=set)


@contextlib.contextmanager
def quietly() -> Iterator[Captured]:
    """Capture prints and NumPy's floating-point events, and discard warnings and standard error.

    nbgrader fails a test cell that writes to standard error, even if the answer is right.

    Examples
    --------
    >>> with quietly() as captured:
    ...     print(np.exp(1000))
    >>> captured.stdout.getvalue(), captured.events
    ('inf\\n', {'overflow'})
    """
    captured = Captured()
    token = _is_checking.set(True)
    try:
        with (
            contextlib.redirect_stdout(captured.stdout),
            contextlib.redirect_stderr(_StreamForOtherThreads(sys.stderr)),
            _warnings_from_other_threads_only(),
            np.errstate(all="call", call=lambda event, _: captured.events.add(event)),
            limits.without_progress(),
        ):
            yield captured
    finally:
        _is_checking.reset(token)


class _StreamForOtherThreads(io.StringIO):
    """Drops what an answer writes during its check, and passes everything else to `stream`."""

    def __init__(self, stream: TextIO) -> None:
        super().__init__()
        self.stream = stream

    def write(self, text: str) -> int:
        if not _is_checking.get():
            self.stream.write(text)
        return len(text)


@contextlib.contextmanager
def _warnings_from_other_threads_only() -> Iterator[None]:
    """Hide the answer's warnings when they are shown, and not with an "ignore" filter.

    Filters belong to the whole process, and two threads can restore them in the wrong order. An
    "ignore" filter would then stay for ever, whereas what is installed here hides nothing later.
    """
    show = warnings.showwarning

    def show_unless_checking(*arguments: Any, **keywords: Any) -> None:
        if not _is_checking.get():
            show(*arguments, **keywords)

    with warnings.catch_warnings(action="always"):
        warnings.showwarning = show_unless_checking
        yield
