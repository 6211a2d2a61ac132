"""Find our cells among a student's, whether or not their editor kept the cells' ids.

Students edit, delete, move, split, merge and duplicate cells. The most reliable evidence is used
first. A cell that matches none of ours is the student's own, so that an uncertain case never costs
them a cell.
"""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from recint_teach.cli import lessons
from recint_teach.cli.outlines import Entry, Outline, digest

MAX_PARTS = 7  # The parts of a split cell are sought among this many consecutive unmatched cells.
MAX_LINES = 300  # Our cells are shorter than this, so longer runs of lines need not be compared.


@dataclass(eq=False)
class Match:
    """A cell of the student's notebook, with the entry for the cell of ours that it was, if any."""

    cell: lessons.Cell
    entry: Entry | None = None
    edited: bool = False

    @property
    def text(self) -> str:
        return lessons.text(self.cell)

    @property
    def id(self) -> object:
        return self.cell.get("id") or self.cell["metadata"].get("id")  # Colab keeps it there.

    def answers(self, entry: Entry) -> bool:
        """Return whether `entry` is a stub and this cell defines its function."""
        return entry.kind == "stub" and lessons.defines(self.cell, entry.subject)


def match_cells(cells: list[lessons.Cell], outline: Outline) -> list[Match]:
    """Return a match for each of the student's cells, in order, omitting the empty ones.

    Lines that the student typed into one of our cells are returned as a cell of their own.
    """
    matches = [Match(cell) for cell in cells if lessons.text(cell).strip()]
    steps = [
        _match_unchanged,
        _match_extended,
        _match_unchanged,  # The lines that were just separated may be another of our cells.
        _match_split,
        _match_by_id,
        _match_answers,
    ]
    for step in steps:
        found = {match.entry for match in matches}
        missing = [entry for entry in outline.entries if entry not in found]
        step(matches, missing)
    return matches


def _unmatched(matches: list[Match]) -> list[Match]:
    return [match for match in matches if match.entry is None]


def _by_digest(missing: list[Entry]) -> dict[str, Entry]:
    """Index the missing cells, apart from stubs: whatever is added to a stub is the answer."""
    return {entry.digest: entry for entry in missing if entry.kind != "stub"}


def _match_unchanged(matches: list[Match], missing: list[Entry]) -> None:
    """Match cells that have our text. Of duplicates, ours is the one with our id, or the first."""
    digests = {match: digest(match.text) for match in _unmatched(matches)}
    for entry in missing:
        candidates = _unmatched(matches)
        same_text = [match for match in candidates if digests[match] == entry.digest]
        same_text_and_id = [match for match in same_text if match.id == entry.id]
        id_is_present = any(match.id == entry.id for match in candidates)
        if same_text_and_id:
            same_text_and_id[0].entry = entry
        elif entry.kind == "stub" and id_is_present:
            continue  # The cell with our id holds the answer, and these are spare copies.
        elif same_text:
            same_text[0].entry = entry


def _match_extended(matches: list[Match], missing: list[Entry]) -> None:
    """Match cells that have our text and one further block of lines, and separate the two."""
    wanted = _by_digest(missing)
    waiting = _unmatched(matches)
    while wanted and waiting:
        match = waiting.pop(0)
        lines = match.text.splitlines(keepends=True)
        for start, stop in _possible_blocks(lines, match.cell["cell_type"]):
            our_text = "".join(lines[:start] + lines[stop:])
            entry = wanted.get(digest(our_text))
            if entry is None:
                continue
            block = "".join(lines[start:stop])
            if not block.strip():
                continue

            del wanted[entry.digest]
            remainder = Match(_with_source(match, block.strip("\r\n"), entry))
            match.cell = match.cell | {"source": our_text}
            match.entry = entry
            position = matches.index(match)
            matches.insert(position if start == 0 else position + 1, remainder)
            waiting.append(remainder)  # Several cells may have been merged into one.
            break


def _possible_blocks(lines: list[str], cell_type: str) -> Iterator[tuple[int, int]]:
    """Yield each (start, stop) for which `lines[start:stop]` could be a student's addition."""
    count = len(lines)
    for kept in range(1, min(count, MAX_LINES + 1)):
        if cell_type != "code" or _can_split_code(lines, kept):
            yield kept, count
        if cell_type != "code" or _can_split_code(lines, count - kept):
            yield 0, count - kept
    # A line in the middle of code has no meaning on its own, but a line of prose has.
    if cell_type == "markdown" and count <= MAX_LINES:
        yield from itertools.combinations(range(1, count), 2)


def _can_split_code(lines: list[str], position: int) -> bool:
    """Return whether code can be cut before this line without cutting an indented block."""
    before = next((line for line in reversed(lines[:position]) if line.strip()), "")
    after = next((line for line in lines[position:] if line.strip()), "")
    return not before.rstrip().endswith(":") and not after[:1].isspace()


def _with_source(match: Match, source: str, entry: Entry) -> lessons.Cell:
    """Return a cell for the lines that remain when our cell `entry` is taken out of `match`."""
    cell = match.cell | {"source": source}
    if match.id is None or match.id == entry.id or cell["cell_type"] == "markdown":
        cell["metadata"] = {}  # Our tags and slide settings do not apply to the student's lines.
    if match.id == entry.id:
        cell["id"] = None
    if "outputs" in cell:
        cell |= {"outputs": [], "execution_count": None}
    return cell


def _match_split(matches: list[Match], missing: list[Entry]) -> None:
    """Match nearby cells that together make our text, perhaps with the student's between them."""
    wanted = _by_digest(missing)
    for position, first in enumerate(matches):
        if not wanted or first.entry is not None:
            continue
        following = _unmatched(matches[position + 1 :])[: MAX_PARTS - 1]
        for others in _subsequences(following):
            parts = [first, *others]
            entry = wanted.pop(digest("".join(part.text for part in parts)), None)
            if entry is not None:
                for part in parts:
                    part.entry = entry
                break


def _subsequences(matches: list[Match]) -> Iterator[tuple[Match, ...]]:
    for length in range(1, len(matches) + 1):
        yield from itertools.combinations(matches, length)


def _match_by_id(matches: list[Match], missing: list[Entry]) -> None:
    """Match cells that have our id but other text."""
    for entry in missing:
        for match in _unmatched(matches):
            if match.id == entry.id:
                match.entry = entry
                match.edited = True
                break


def _match_answers(matches: list[Match], missing: list[Entry]) -> None:
    """Match each missing stub to the last definition of its function before the check."""
    for entry in missing:
        answer = None
        for match in matches:
            if match.entry is None and match.answers(entry):
                answer = match
            if answer and re.search(rf"(?m)^check\(.*\b{entry.subject}\b", match.text):
                break
        if answer:
            answer.entry = entry
            answer.edited = True
