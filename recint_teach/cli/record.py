"""The file in a student's folder that says which edition of each lesson was copied there.

Format 1, which every later release must go on reading:

    {"format": 1, "solutions": true, "lessons": {"00_start.ipynb": "<lessons.edition>", ...}}

`solutions` is false in a handout. The record only improves messages and keeps a handout free of
solutions: no lesson is ever replaced on its word, so it may be missing or damaged.
"""

import json
from dataclasses import dataclass, field
from pathlib import Path

from recint_teach.cli import files

NAME = ".recint-teach.json"
FORMAT = 1


@dataclass(frozen=True)
class Record:
    solutions: bool = True
    editions: dict[str, str] = field(default_factory=dict)
    from_later_release: bool = False


def read(folder: Path) -> Record:
    """As much of the folder's record as makes sense."""
    try:
        stored = json.loads((folder / NAME).read_bytes())
        solutions = stored.get("solutions") is not False
        if stored["format"] > FORMAT:
            return Record(solutions, from_later_release=True)
        editions = {name: e for name, e in stored["lessons"].items() if isinstance(e, str)}
        return Record(solutions, editions)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return Record()


def write(folder: Path, record: Record) -> None:
    """Store `record`, unless that changes nothing or would destroy a later release's."""
    stored = read(folder)
    if record != stored and not stored.from_later_release:
        content = {"format": FORMAT, "solutions": record.solutions, "lessons": record.editions}
        files.replace(folder / NAME, json.dumps(content, indent=1).encode("ascii") + b"\n")
