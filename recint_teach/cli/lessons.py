"""The lessons as the package ships them, read as plain JSON."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

Notebook = dict[str, Any]
Cell = dict[str, Any]
Selection = frozenset[str] | None  # two-digit lesson numbers, or None for the whole course

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the lessons inside the package; a checkout has them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"
TASK = re.compile(r"^### Exercise (?P<id>\d\d\.\d+)(?P<on_paper> \(on paper\))?:", re.MULTILINE)


def paths(selection: Selection = None) -> list[Path]:
    """Return the selected lessons in numerical order, and then the unnumbered notebooks.

    The unnumbered notebooks, such as the glossary, belong to every selection.
    """
    found = sorted(FOLDER.glob("*.ipynb"))
    if not found:
        raise FileNotFoundError(f"there are no lessons in {FOLDER}; install recint-teach again")
    if selection is None:
        return found
    return [path for path in found if number(path) is None or number(path) in selection]


def number(path: Path) -> str | None:
    """Return the number of a lesson, such as "02", or None for an unnumbered notebook."""
    prefix = path.name[:2]
    return prefix if prefix.isdigit() else None


def numbers() -> list[str]:
    """Return the numbers of all the lessons, in order."""
    return [found for path in paths() if (found := number(path))]


def read(path: Path) -> Notebook:
    """Return one of our own notebooks. For a student's, which may be damaged, see `saved.read`."""
    return json.loads(path.read_bytes())


def encode(notebook: Notebook) -> bytes:
    """Return the file that Jupyter would write. A lone surrogate stays a JSON escape."""
    content = json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
    return content.encode("utf-8", errors="backslashreplace")


def text(cell: Cell) -> str:
    """Return the source of a cell, which is stored as a string or as a list of lines."""
    return "".join(cell["source"])


def tags(cell: Cell) -> list[str]:
    """Return the tags of a cell, such as "exercise", "hint" or "solution"."""
    return cell["metadata"].get("tags") or []


def tasks(cell: Cell) -> list[re.Match[str]]:
    """Return the headings of the exercises that a cell sets, with groups `id` and `on_paper`."""
    return list(TASK.finditer(text(cell))) if cell["cell_type"] == "markdown" else []


def defines(cell: Cell, function: str) -> bool:
    """Return whether a code cell defines this name, by `def` or by assignment."""
    name = re.escape(function)
    definition = re.compile(rf"^(def +{name}\b|{name} *=)", re.MULTILINE)
    return cell["cell_type"] == "code" and definition.search(text(cell)) is not None


def without_solutions(notebook: Notebook) -> Notebook:
    """Return the notebook as it appears in a handout."""
    cells = [cell for cell in notebook["cells"] if "solution" not in tags(cell)]
    return notebook | {"cells": cells}


def has_solutions(notebook: Notebook) -> bool | None:
    """Return whether the exercises come with their solutions, or None if there are no exercises."""
    found = {tag for cell in notebook["cells"] for tag in tags(cell)}
    if not found & {"exercise", "hint", "solution"}:
        return None
    return "solution" in found


def edition(notebook: Notebook) -> str:
    """Return a fingerprint of the text and the code, which running a lesson does not change.

    Students' folders store it. If it were computed differently, every lesson would seem outdated.
    """
    sources = [text(cell) for cell in notebook["cells"]]
    return hashlib.sha256(json.dumps(sources).encode("ascii")).hexdigest()
