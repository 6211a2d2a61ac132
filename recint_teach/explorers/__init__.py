"""Interactive plots of cost and error: one explorer per lesson, and `explore` for any function.

End a notebook cell with a call such as ``explorers.product_rule(L=4, beta=1.0, n=8)``, whose
arguments are the starting values of the sliders.

All explorers share one mechanism, through which the data flow in this order:

==============  =============================================================================
``definition``  describes the sliders, the panels and the readout; see ``lessons`` for examples
``scene``       computes the numbers and texts for one setting of the sliders
``strokes``     turns those numbers into lines and markers that lie within the axes
``picture``     draws the strokes with Matplotlib, for the saved notebook and for ``figure``
``frames``      encodes the strokes for ``view.js``, which draws them in the browser
==============  =============================================================================

In a notebook, ``view.js`` requests each frame from the kernel (``widget``). On a web page it reads
the frames from a precomputed table (``web``).
"""

from collections.abc import Callable
from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from recint_teach.explorers.explorer import Explorer

# The explorers of the lessons. Each has the name of the module that defines it.
__all__ = [module.name for module in iter_modules(import_module(f"{__name__}.lessons").__path__)]


def __getattr__(name: str) -> Callable[..., "Explorer"]:
    # Importing on demand means that a lesson loads only its own explorer and models.
    if name == "explore":
        module = import_module(f"{__name__}.custom")
    elif name in __all__:
        module = import_module(f"{__name__}.lessons.{name}")
    else:
        raise AttributeError(f"there is no explorer {name!r}; there are {', '.join(__dir__())}")
    return getattr(module, name)


def __dir__() -> list[str]:
    return [*__all__, "explore"]
