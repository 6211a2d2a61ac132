"""Say how far a student has come, from the verdicts in their saved notebooks. Nothing is run."""

import os
from dataclasses import dataclass
from pathlib import Path

from recint_teach.cli import lessons, outlines, record, saved, verdicts
from recint_teach.cli.messages import command_line, print_list
from recint_teach.cli.renamed import print_renamed_lessons
from recint_teach.cli.verdicts import NOT_ATTEMPTED, RIGHT, UNCHECKED, WRONG

ON_PAPER = "on paper"
COLUMNS = (RIGHT, WRONG, UNCHECKED, NOT_ATTEMPTED, ON_PAPER)


@dataclass(frozen=True)
class LessonProgress:
    """The file name of a lesson, and the status of each of its exercises."""

    name: str
    statuses: dict[str, str]

    def exercises(self, *statuses: str) -> list[str]:
        """Return the exercises that have any of these statuses."""
        return [exercise for exercise, status in self.statuses.items() if status in statuses]


def show_progress(folder: Path) -> None:
    """Print a row for each of the folder's lessons, and say where to continue."""
    rows, to_update, problems = [], [], []
    for source in lessons.paths(record.read(folder).selection):
        lesson = lessons.read(source)
        path = folder / source.name
        if not any(lessons.tasks(cell) for cell in lesson["cells"]):
            continue
        if not os.path.lexists(path):
            to_update.append(source.name)
            continue
        try:
            notebook = saved.read(path)
        except saved.Damaged as damage:
            problems.append(saved.recovery_advice(path, damage))
            continue
        origin = outlines.origin(notebook, source.name, lesson) or outlines.of(lesson)
        if origin.edition != lessons.edition(lesson):
            to_update.append(source.name)
        rows.append(LessonProgress(source.name, _statuses(notebook, origin)))

    if rows:
        _print_table(rows)
        _print_summary(rows)
    if to_update:
        update = command_line("update", folder)
        print(f"New or newer lessons: {len(to_update)}. To get them, run: {update}")
    print_renamed_lessons(folder, "not counted")
    for message in problems:
        print(message)


def _statuses(notebook: lessons.Notebook, origin: outlines.Outline) -> dict[str, str]:
    """Return the status of each exercise in the student's edition of the lesson."""
    statuses = {}
    exercise = None
    for entry in origin.entries:
        if entry.kind == "task":
            exercise = entry.subject
            statuses[exercise] = ON_PAPER  # unless a stub follows
        elif entry.kind == "stub" and exercise:
            statuses[exercise] = verdicts.status(notebook, exercise, entry.subject)
    return statuses


def _print_table(rows: list[LessonProgress]) -> None:
    columns = list(COLUMNS)
    if not any(row.exercises(UNCHECKED) for row in rows):
        columns.remove(UNCHECKED)

    lines = [["lesson", *columns]]
    for row in rows:
        entries = [" ".join(row.exercises(column)) or "-" for column in columns]
        lines.append([row.name.removesuffix(".ipynb"), *entries])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        padded = [entry.ljust(width) for entry, width in zip(line, widths, strict=True)]
        print("  ".join(padded).rstrip())


def _print_summary(rows: list[LessonProgress]) -> None:
    right = sum(len(row.exercises(RIGHT)) for row in rows)
    total = sum(len(row.exercises(RIGHT, WRONG, UNCHECKED, NOT_ATTEMPTED)) for row in rows)
    print(f"\n{right} of {total} right, as last saved. Exercises on paper are not counted.")
    unchecked = [exercise for row in rows for exercise in row.exercises(UNCHECKED)]
    print_list("Not checked in its present form; run the answer and its check, and save", unchecked)
    print(_next_step(rows))


def _next_step(rows: list[LessonProgress]) -> str:
    """Say where to continue. We start from the furthest lesson begun, so that one may skip."""
    begun = [row for row in rows if row.exercises(RIGHT, WRONG, UNCHECKED)]
    furthest = rows.index(begun[-1]) if begun else 0
    for row in rows[furthest:] + rows[:furthest]:
        remaining = row.exercises(WRONG, UNCHECKED, NOT_ATTEMPTED)
        if remaining and row in begun:
            return f"Continue with exercise {remaining[0]}, in {row.name}."
        if remaining:
            return f"Continue with {row.name}."
    return "Every exercise that can be checked is right."
