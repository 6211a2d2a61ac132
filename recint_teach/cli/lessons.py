"""The lessons as the package ships them, read as plain JSON."""

import hashlib
import json
from pathlib import Path
from typing import Any

Notebook = dict[str, Any]

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the lessons inside the package; a checkout has them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"


def paths() -> list[Path]:
    """The lessons' files, in the order of the course."""
    found = sorted(FOLDER.glob("*.ipynb"))
    if not found:
        raise FileNotFoundError(f"there are no lessons in {FOLDER}; install recint-teach again")
    return found


def read(path: Path) -> Notebook:
    return json.loads(path.read_bytes())


def without_solutions(notebook: Notebook) -> Notebook:
    cells = [
        cell for cell in notebook["cells"] if "solution" not in cell["metadata"].get("tags", [])
    ]
    return notebook | {"cells": cells}


def edition(notebook: Notebook) -> str:
    """A fingerprint of the text and the code, which running a lesson does not change.

    Students' folders store it, so to compute it differently would call every lesson out of date.
    """
    sources = ["".join(cell["source"]) for cell in notebook["cells"]]
    return hashlib.sha256(json.dumps(sources).encode("ascii")).hexdigest()
