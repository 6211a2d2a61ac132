"""Keep the course's matplotlib settings and the user's apart.

Matplotlib reads its global `rcParams` whenever an artist is made or drawn. So each method of our
figures and their axes runs with the course's settings, and puts the user's back as it returns.
"""

import functools
import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import RcParams, rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colorbar import Colorbar
from matplotlib.legend import Legend
from matplotlib.rcsetup import cycler

NEUTRAL = ("#004488", "#BB5566", "#997700", "#44AA99")  # for curves that name no method
_CHANGES = {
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
_SETTINGS: dict[Any, Any] = {
    key: rcParamsDefault[key] for key in rcParamsDefault if key != "backend"
}
_SETTINGS |= RcParams(_CHANGES).items()

_lock = threading.RLock()  # Sliders may draw on a second thread, and rcParams serves every thread.
_inside = False


@contextmanager
def course_settings() -> Iterator[None]:
    """A context, or a decorator, in which matplotlib has the course's settings."""
    global _inside
    with _lock:
        if _inside:
            yield
            return
        # Only what differs, since matplotlib is slow to check each value that is set.
        theirs = {key: old for key, ours in _SETTINGS.items() if (old := rcParams[key]) is not ours}
        try:
            _inside = True
            rcParams.update({key: _SETTINGS[key] for key in theirs})
            yield
        finally:
            _inside = False
            rcParams.update(theirs)


def in_course_style(cls: type) -> type:
    """Make the public methods of `cls`, and of the parts that they return, use our settings."""
    for name in dir(cls):
        method = inspect.getattr_static(cls, name)
        only_reads = name.startswith("get") and "tick" not in name  # Ticks are made on demand.
        if inspect.isfunction(method) and not name.startswith("_") and not only_reads:
            setattr(cls, name, _wrap(method))
    return cls


def _wrap(method: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(method)
    def styled(*arguments: Any, **keywords: Any) -> Any:
        with course_settings():
            return _adopt(method(*arguments, **keywords))

    return styled


def _adopt(part: Any) -> Any:
    if isinstance(part, Axes | Axis | Colorbar | Legend) and not hasattr(part, "_plain_class"):
        plain: type = type(part)
        part.__class__ = _styled_class(plain)
        for name in ("xaxis", "yaxis", "zaxis", "ax"):
            _adopt(getattr(part, name, None))
    return part


@functools.cache
def _styled_class(plain: type) -> type:
    def reduce(part: Any) -> tuple[Any, ...]:  # Pickle cannot find this class by its name.
        return _blank, (plain,), part.__getstate__()

    members = {"_plain_class": plain, "__reduce__": reduce}
    if hasattr(plain, "set"):  # Or matplotlib spends a tenth of a second on a docstring for it.
        members["set"] = lambda part, **properties: plain.set(part, **properties)
    return in_course_style(type(plain.__name__, (plain,), members))


def _blank(plain: type) -> Any:
    return object.__new__(_styled_class(plain))
