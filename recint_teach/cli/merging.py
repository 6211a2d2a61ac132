"""Put a student's answers and added cells into a newer edition of their lesson."""

import re
import uuid
from collections import defaultdict
from dataclasses import dataclass, field

from recint_teach.cli import lessons, outlines, variables
from recint_teach.cli.matching import Match, match_cells
from recint_teach.cli.outlines import Entry, Outline

HEADING = re.compile(r"^#{1,6} ", re.MULTILINE)
CAPTION = re.compile(r"\W*Figure \d")
BEFORE_FIRST_CELL = -1


@dataclass
class Report:
    """What happened to a student's work. Cells are identified by their first words.

    Attributes
    ----------
    answers
        The exercises whose answers were carried over.
    added
        The student's own cells, which were all carried over.
    displaced
        Those of `added` that followed a cell which the new edition lacks.
    not_carried
        Cells of ours that the student edited, and that were replaced by the new text.
    undefined
        Names that the student's code uses, and that only the old edition defined.
    """

    answers: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    displaced: list[str] = field(default_factory=list)
    not_carried: list[str] = field(default_factory=list)
    undefined: list[str] = field(default_factory=list)


def merge(
    old: lessons.Notebook, origin: Outline, fresh: lessons.Notebook
) -> tuple[lessons.Notebook, Report]:
    """Return the lesson `fresh` with the work in `old`, which began as the edition `origin`."""
    cells = list(fresh["cells"])
    entries = outlines.of(fresh).entries
    successors = {entry: _successor(entry, entries) for entry in origin.entries}
    surviving = {index for index in successors.values() if index is not None}
    matches = match_cells(old["cells"], origin)

    report = Report()
    answered = set()  # the positions of the stubs that have an answer
    added_after = defaultdict(list)  # the student's cells, by the position that they follow
    place = BEFORE_FIRST_CELL
    is_displaced = False
    for match in matches:
        entry = match.entry
        index = successors[entry] if entry else None
        if index is not None:
            place = _end_of_passage(match, index, fresh["cells"], surviving)
        if entry is not None:
            is_displaced = index is None

        if entry and index is not None and entry.kind in ("stub", "check"):
            cells[index] = _with_work(cells[index], match)
            if _is_answer(match):
                answered.add(index)
        elif entry is None or _is_answer(match):
            added_after[place].append(match.cell)
            answered.update(k for k, stub in enumerate(entries) if match.answers(stub))
            report.added.append(_first_words(match))
            if is_displaced:
                report.displaced.append(_first_words(match))
        elif match.edited:
            report.not_carried.append(_first_words(match))

    merged = _interleave(cells, added_after, {entry.id for entry in [*entries, *origin.entries]})
    report.answers = [_exercise_at(index, entries) for index in sorted(answered)]
    report.undefined = _lost_definitions(matches, merged)

    # The student's metadata is kept, because it may name the kernel that they chose.
    stamp = {outlines.KEY: fresh["metadata"][outlines.KEY]}
    metadata = fresh["metadata"] | old["metadata"] | stamp
    return fresh | {"cells": merged, "metadata": metadata}, report


def _is_answer(match: Match) -> bool:
    return match.edited and match.entry is not None and match.entry.kind == "stub"


def _successor(old: Entry, entries: list[Entry]) -> int | None:
    """Return the position of an old cell in the new edition, or None if it has gone.

    The parts of an exercise are followed by role, since a heading may have moved to another cell.
    """
    same_role = [k for k, new in enumerate(entries) if old.subject and new.role == old.role]
    same_id = [k for k, new in enumerate(entries) if new.id == old.id]
    same_text = [k for k, new in enumerate(entries) if new.digest == old.digest]
    for index in [*same_role, *same_id, *same_text]:
        if old.kind not in ("stub", "check") or entries[index].kind == old.kind:
            return index
    return None


def _end_of_passage(old: Match, index: int, cells: list[lessons.Cell], surviving: set[int]) -> int:
    """Return the position of the last new cell that belongs to the passage of an old cell.

    A new edition may divide a cell into several, of which the first, at `index`, is its successor.
    The passage runs on through new cells, but not into a further section or exercise. A passage of
    code ends with its last code cell, or with the caption of that cell's figure.
    """
    if old.entry and old.entry.kind in ("stub", "check"):
        return index

    is_code = old.cell["cell_type"] == "code"
    headings_left = _count_headings(old.cell) - _count_headings(cells[index])
    end = index
    for position in range(index + 1, len(cells)):
        cell = cells[position]
        headings = _count_headings(cell)
        starts_section = headings > 0 and headings_left <= 0
        is_exercise = ":" in outlines.role(cell)
        is_folded = bool({"hint", "answer", "solution"} & set(lessons.tags(cell)))
        if position in surviving or starts_section or is_exercise or is_folded:
            break
        headings_left -= headings
        is_caption = position == end + 1 and CAPTION.match(lessons.text(cell))
        if not is_code or cell["cell_type"] == "code" or is_caption:
            end = position
    return end


def _count_headings(cell: lessons.Cell) -> int:
    if cell["cell_type"] != "markdown":
        return 0
    return len(HEADING.findall(lessons.text(cell)))


def _with_work(new: lessons.Cell, old: Match) -> lessons.Cell:
    """Return a stub or a check with the student's outputs, and their text if they changed it."""
    if old.edited:
        metadata = old.cell["metadata"] | new["metadata"]
        return old.cell | {"id": new["id"], "metadata": metadata}
    results = {key: old.cell[key] for key in ("outputs", "execution_count") if key in old.cell}
    return new | results


def _interleave(
    cells: list[lessons.Cell], added_after: dict[int, list[lessons.Cell]], reserved_ids: set[str]
) -> list[lessons.Cell]:
    """Return our cells with the student's among them, each with an id of its own."""
    used_ids = set(reserved_ids)
    merged = []
    for position in range(BEFORE_FIRST_CELL, len(cells)):
        if position != BEFORE_FIRST_CELL:
            merged.append(cells[position])
        for cell in added_after.get(position, []):
            cell_id = cell.get("id")
            if not isinstance(cell_id, str) or not cell_id or cell_id in used_ids:
                cell_id = uuid.uuid4().hex[:8]
            used_ids.add(cell_id)
            merged.append(cell | {"id": cell_id})
    return merged


def _exercise_at(index: int, entries: list[Entry]) -> str:
    """Return the id of the exercise to which the stub at `index` belongs."""
    tasks = [entry for entry in entries[:index] if entry.kind == "task"]
    return tasks[-1].subject if tasks else entries[index].subject


def _lost_definitions(matches: list[Match], merged: list[lessons.Cell]) -> list[str]:
    """Return the names that the student's code takes from the old edition, and the new lacks."""
    students_cells = [match.cell for match in matches if match.entry is None or _is_answer(match)]
    needed = variables.used_in(students_cells)
    if not needed:
        return []
    defined_before = variables.defined_in([match.cell for match in matches])
    return sorted((needed & defined_before) - variables.defined_in(merged))


def _first_words(match: Match) -> str:
    words = " ".join(match.text.replace("<details>", "").split())
    return f'"{words[:40]}..."' if len(words) > 40 else f'"{words}"'
