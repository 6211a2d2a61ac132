"""The lessons as the package ships them, read as plain JSON."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

Notebook = dict[str, Any]
Cell = dict[str, Any]

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the lessons inside the package; a checkout has them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"
TASK = re.compile(r"^### Exercise (?P<id>\d\d\.\d+)(?P<on_paper> \(on paper\))?:", re.MULTILINE)


def paths() -> list[Path]:
    """The lessons' files in numerical order, then the other notebooks, such as the glossary."""
    found = sorted(FOLDER.glob("*.ipynb"))
    if not found:
        raise FileNotFoundError(f"there are no lessons in {FOLDER}; install recint-teach again")
    return found


def read(path: Path) -> Notebook:
    return json.loads(path.read_bytes())


def encode(notebook: Notebook) -> bytes:
    """The file that Jupyter would write. Half of an emoji has no UTF-8, and stays an escape."""
    content = json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
    return content.encode("utf-8", errors="backslashreplace")


def text(cell: Cell) -> str:
    return "".join(cell["source"])


def tags(cell: Cell) -> list[str]:
    return cell["metadata"].get("tags") or []


def tasks(cell: Cell) -> list[re.Match[str]]:
    """The headings of the exercises that `cell` sets, with the groups `id` and `on_paper`."""
    return list(TASK.finditer(text(cell))) if cell["cell_type"] == "markdown" else []


def without_solutions(notebook: Notebook) -> Notebook:
    return notebook | {"cells": [c for c in notebook["cells"] if "solution" not in tags(c)]}


def has_solutions(notebook: Notebook) -> bool | None:
    """Whether the exercises come with their solutions; None if there are no exercises."""
    found = {tag for cell in notebook["cells"] for tag in tags(cell)}
    return "solution" in found if found & {"exercise", "hint", "solution"} else None


def edition(notebook: Notebook) -> str:
    """A fingerprint of the text and the code, which running a lesson does not change.

    Students' folders store it, so to compute it differently would call every lesson out of date.
    """
    sources = [text(cell) for cell in notebook["cells"]]
    return hashlib.sha256(json.dumps(sources).encode("ascii")).hexdigest()
