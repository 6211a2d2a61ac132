"""The hidden file that says what was copied to a student's folder.

Every later release must be able to read format 1:

    {
     "format": 1,
     "solutions": true,
     "lessons": {"00_start.ipynb": "<lessons.edition>", ...},
     "selection": ["00", "01"]
    }

`solutions` is false in a handout. `selection` is present only if the folder was made with
`--lessons`. The record may be missing or damaged, so no work is ever discarded because of what it
says. Where it is silent about solutions or a selection, the notebooks in the folder decide.
"""

import contextlib
import json
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from recint_teach.cli import files, lessons, outlines, saved

NAME = ".recint-teach.json"
FORMAT = 1


@dataclass(frozen=True)
class Record:
    """Whether a folder has solutions, the edition of each lesson, and which lessons it takes."""

    solutions: bool = True
    editions: dict[str, str] = field(default_factory=dict)
    selection: lessons.Selection = None


def read(folder: Path) -> Record:
    """Return as much of the folder's record as is valid, completed from its notebooks."""
    stored = _load(folder)
    solutions = stored.get("solutions")
    if not isinstance(solutions, bool):
        solutions = _infer_solutions(folder)

    editions = {}
    if stored.get("format") == FORMAT and isinstance(stored.get("lessons"), dict):
        for name, edition in stored["lessons"].items():
            if isinstance(edition, str):
                editions[name] = edition
    return Record(solutions, editions, _read_selection(folder, stored.get("selection")))


def write(folder: Path, record: Record) -> None:
    """Store `record`, unless it is stored already or a later release has written another format."""
    content = {"format": FORMAT, "solutions": record.solutions, "lessons": record.editions}
    if record.selection is not None:
        content["selection"] = sorted(record.selection)

    stored = _load(folder)
    is_later_format = isinstance(stored.get("format"), int) and stored["format"] > FORMAT
    if content != stored and not is_later_format:
        files.replace(folder / NAME, json.dumps(content, indent=1).encode("ascii") + b"\n")


def lessons_in(folder: Path) -> list[Path]:
    """Return the files in `folder` that have the name of one of our notebooks."""
    paths = [folder / source.name for source in lessons.paths()]
    return [path for path in paths if os.path.lexists(path)]


def _load(folder: Path) -> dict[str, Any]:
    try:
        stored = json.loads((folder / NAME).read_bytes())
    except (OSError, ValueError):
        return {}
    return stored if isinstance(stored, dict) else {}


def _read_selection(folder: Path, stored: object) -> lessons.Selection:
    """Return the stored selection, with any lessons that have been put in the folder since."""
    present = frozenset(filter(None, map(lessons.number, lessons_in(folder))))
    if isinstance(stored, list) and all(isinstance(number, str) for number in stored):
        return present.union(stored)
    if any(outlines.is_from_selection(notebook) for notebook in _readable_lessons(folder)):
        return present
    return None


def _infer_solutions(folder: Path) -> bool:
    """Return whether to add solutions to a folder whose record does not say."""
    found = {lessons.has_solutions(notebook) for notebook in _readable_lessons(folder)}
    if False in found:  # One lesson without its solutions is enough to make a handout.
        return False
    if True in found:
        return True
    has_damaged_record = os.path.lexists(folder / NAME)
    return not has_damaged_record


def _readable_lessons(folder: Path) -> Iterator[lessons.Notebook]:
    for path in lessons_in(folder):
        with contextlib.suppress(saved.Damaged):
            yield saved.read(path)
