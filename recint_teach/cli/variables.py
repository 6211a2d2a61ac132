"""Find the global names that a notebook's cells define and use, without running them."""

import re
import symtable
import warnings
from collections.abc import Iterator

from recint_teach.cli import lessons

MAGIC = re.compile(r"^[%!].*", re.MULTILINE)  # IPython's commands, which are not Python


def defined_in(cells: list[lessons.Cell]) -> set[str]:
    """Return the global names that the cells assign or import.

    >>> sorted(defined_in([{"cell_type": "code", "source": "import math\\ndef f(x): y = x"}]))
    ['f', 'math']
    """
    names = set()
    for table in _symbol_tables(cells):
        for symbol in table.get_symbols():
            if symbol.is_assigned() or symbol.is_imported():
                names.add(symbol.get_name())
    return names


def used_in(cells: list[lessons.Cell]) -> set[str]:
    """Return the global names that the cells read, including those read inside functions.

    >>> sorted(used_in([{"cell_type": "code", "source": "def f(x): return g(x) * beta"}]))
    ['beta', 'g']
    """
    names = set()
    scopes = list(_symbol_tables(cells))
    while scopes:
        scope = scopes.pop()
        scopes += scope.get_children()
        for symbol in scope.get_symbols():
            if symbol.is_global() and symbol.is_referenced():
                names.add(symbol.get_name())
    return names


def _symbol_tables(cells: list[lessons.Cell]) -> Iterator[symtable.SymbolTable]:
    """Yield the table of each code cell that is valid Python."""
    for cell in cells:
        if cell["cell_type"] != "code":
            continue
        try:
            with warnings.catch_warnings(action="ignore"):
                table = symtable.symtable(MAGIC.sub("", lessons.text(cell)), "cell", "exec")
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            continue
        yield table
