"""The Matplotlib settings of the course, which apply to its own figures only."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib.style
from matplotlib.rcsetup import cycler

NEUTRAL = ("#004488", "#BB5566", "#997700", "#44AA99")  # for curves that belong to no method

# The differences from Matplotlib's default style.
COURSE_STYLE = {
    "axes.prop_cycle": cycler(color=NEUTRAL),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlesize": 11,
    "grid.color": "#E6E6E6",
    "svg.hashsalt": "without this, the names in an SVG are random",
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
}

# Matplotlib's settings are global, so two threads must not exchange them at the same time.
_lock = threading.RLock()
_active = False


@contextmanager
def course_settings() -> Iterator[None]:
    """Apply the course's Matplotlib settings temporarily, as a context manager or a decorator.

    Examples
    --------
    >>> import matplotlib
    >>> with course_settings():
    ...     matplotlib.rcParams["axes.titlesize"]
    11.0
    """
    global _active
    with _lock:
        if _active:  # Nested calls are common, and Matplotlib is slow to apply a style.
            yield
            return
        with matplotlib.style.context(["default", COURSE_STYLE]):
            _active = True
            try:
                yield
            finally:
                _active = False
