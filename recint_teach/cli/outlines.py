"""The outline of a lesson: what its cells were when it was copied.

An outline is how our text is told apart from a student's. Each copy carries its outline in its
metadata, as a *stamp*, so that the two are renamed, sent and replaced together. Every later release
must be able to read it:

    "recint_teach": {"edition": "<lessons.edition>", "cells": ["<id> <digest> <role>", ...]}

A copy in a folder that was made with `--lessons` also has `"selected": true` there.

The first release wrote no stamps, and tools such as jupytext drop them. The folder `releases`
therefore holds the stamps of each earlier release, by file name. Those files never change.
"""

import functools
import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from recint_teach.cli import lessons

KEY = "recint_teach"
RELEASES = Path(__file__).with_name("releases")


class Entry(NamedTuple):
    """One of our cells: its id, the `digest` of its text, and its `role`."""

    id: str
    digest: str
    role: str

    @property
    def kind(self) -> str:
        """The first part of the role, such as "stub" or "markdown"."""
        return self.role.partition(":")[0]

    @property
    def subject(self) -> str:
        """The exercise of a task or a check, or the function of a stub. Otherwise empty."""
        return self.role.partition(":")[2]


@dataclass(frozen=True)
class Outline:
    """One edition of a lesson, with an entry for each of its cells."""

    edition: str
    entries: list[Entry]


def digest(text: str) -> str:
    """Return a fingerprint that ignores white space, which editors change.

    >>> digest("a = 1\\r\\nb = 2\\n") == digest("a = 1" + "b = 2")
    True
    """
    letters = unicodedata.normalize("NFC", "".join(text.split()))
    return hashlib.sha256(letters.encode(errors="replace")).hexdigest()[:10]


def role(cell: lessons.Cell) -> str:
    """Return the part that a cell plays in an exercise, or else the type of the cell.

    The parts are the task ("task:02.1"), the function to be completed ("stub:open_chain"), the
    call of the checker ("check:02.1") and the worked "solution".
    """
    text = lessons.text(cell)
    tags = lessons.tags(cell)
    if tasks := lessons.tasks(cell):
        return f"task:{tasks[-1]['id']}"
    if "exercise" in tags and (functions := re.findall(r"(?m)^def (\w+)", text)):
        return f"stub:{functions[-1]}"
    if cell["cell_type"] == "code" and (call := re.match(r'check\("([\d.]+)"', text)):
        return f"check:{call[1]}"
    if "solution" in tags:
        return "solution"
    return cell["cell_type"]


def of(lesson: lessons.Notebook) -> Outline:
    """Return the outline of one of our own lessons."""
    entries = []
    for cell in lesson["cells"]:
        entries.append(Entry(cell["id"], digest(lessons.text(cell)), role(cell)))
    return Outline(lessons.edition(lesson), entries)


def stamped(lesson: lessons.Notebook, solutions: bool, selected: bool = False) -> lessons.Notebook:
    """Return a student's fresh copy of `lesson`, with its stamp."""
    outline = of(lesson)
    stamp: dict[str, Any] = {
        "edition": outline.edition,
        "cells": [" ".join(entry) for entry in outline.entries],
    }
    if selected:
        stamp["selected"] = True
    copy = lesson if solutions else lessons.without_solutions(lesson)
    return copy | {"metadata": lesson["metadata"] | {KEY: stamp}}


def is_from_selection(notebook: lessons.Notebook) -> bool:
    """Return whether the notebook was copied to a folder that takes only some of the lessons."""
    stamp = notebook["metadata"].get(KEY)
    return isinstance(stamp, dict) and stamp.get("selected") is True


def origin(
    notebook: lessons.Notebook, name: str, lesson: lessons.Notebook, recorded: str | None = None
) -> Outline | None:
    """Return the edition of a lesson that a student's notebook began as.

    Parameters
    ----------
    notebook
        The student's notebook.
    name, lesson
        The file name of the lesson, and its current edition.
    recorded
        The edition that the folder's record names, which helps if the stamp is lost.

    Returns
    -------
    Outline or None
        The known edition with which the notebook shares the most cells, or None if it shares none.
        The stamp only breaks a tie, because a tool may have put older cells under a newer stamp.
    """
    present = {digest(lessons.text(cell)) for cell in notebook["cells"]}
    stamp = _parse_stamp(notebook["metadata"].get(KEY))

    def shared_cells(outline: Outline) -> int:
        return sum(entry.digest in present for entry in outline.entries)

    def likelihood(outline: Outline) -> tuple[int, bool, int, bool]:
        shared = shared_cells(outline)
        missing = len(outline.entries) - shared
        return shared, outline is stamp, -missing, outline.edition == recorded

    released = [_parse_stamp(release.get(name)) for release in _releases()]
    known = [outline for outline in [stamp, *released, of(lesson)] if outline is not None]
    best = max(known, key=likelihood)
    if shared_cells(best) == 0:
        return None

    is_recorded_known = any(outline.edition == recorded for outline in known)
    if recorded and not is_recorded_known and best is not stamp:
        # The notebook is an edition between two releases, and `best` is the nearest that we know.
        return replace(best, edition=recorded)
    return best


def _parse_stamp(stamp: Any) -> Outline | None:
    try:
        return Outline(stamp["edition"], [Entry(*line.split()) for line in stamp["cells"]])
    except (LookupError, TypeError, AttributeError):
        return None


@functools.cache
def _releases() -> list[dict[str, Any]]:
    return [json.loads(path.read_bytes()) for path in sorted(RELEASES.glob("*.json"))]
