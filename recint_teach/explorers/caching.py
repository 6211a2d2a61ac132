"""Bounded caches that remember a result's doubts along with the result."""

import threading
import warnings
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar

from recint_teach import PrecisionWarning

T = TypeVar("T")

# JupyterLab serves sliders on a second thread, and two threads cannot both catch warnings.
_catching = threading.RLock()


def with_doubts(compute: Callable[..., T], *args: Any, **kwargs: Any) -> tuple[T, tuple[str, ...]]:
    """The result, and the text of each PrecisionWarning on the way. Other warnings pass on."""
    with _catching, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PrecisionWarning)
        result = compute(*args, **kwargs)
    doubts = []
    for warning in caught:
        if issubclass(warning.category, PrecisionWarning):
            doubts.append(str(warning.message))
        else:
            warnings.warn(warning.message, stacklevel=2)
    return result, tuple(dict.fromkeys(doubts))


def cached(compute: Callable[..., T]) -> Callable[..., T]:
    """Keep the last 512 results. Unlike ``lru_cache``, repeat a PrecisionWarning at every call."""

    @lru_cache(maxsize=512)
    def remembered(*args: Any, **kwargs: Any) -> tuple[T, tuple[str, ...]]:
        return with_doubts(compute, *args, **kwargs)

    @wraps(compute)
    def recall(*args: Any, **kwargs: Any) -> T:
        result, doubts = remembered(*args, **kwargs)
        for doubt in doubts:
            warnings.warn(doubt, PrecisionWarning, stacklevel=2)
        return result

    recall.cache_clear = remembered.cache_clear  # type: ignore[attr-defined]
    return recall
