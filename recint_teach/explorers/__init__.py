"""Sliders for the lessons: one explorer each, all on one mechanism.

End a notebook cell with, say, ``explorers.product_rule(L=4, beta=1.0, n=8)``. The arguments are the
starting values. Assign the result to keep it: its ``figure`` can be saved as PDF or PNG.

Each module in ``lessons`` holds one definition (see ``definition``). The mechanism computes a
``scene`` from it, and from that the ``strokes`` to draw. Matplotlib draws them as a ``picture``;
``view.js`` draws them as ``frames``, which come from a live ``explorer`` or a ``web`` page's table.
"""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

__all__ = [module.name for module in iter_modules(import_module(f"{__name__}.lessons").__path__)]


def __getattr__(name: str) -> Any:
    # A lesson loads only its own explorer, and only that explorer's models.
    if name not in __all__:
        raise AttributeError(f"there is no explorer {name!r}; there are {', '.join(__all__)}")
    return getattr(import_module(f"{__name__}.lessons.{name}"), name)


def __dir__() -> list[str]:
    return list(__all__)
