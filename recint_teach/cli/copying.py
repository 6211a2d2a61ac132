"""Copy the lessons to a student's folder. A file that is already there is never changed."""

import contextlib
import os
from dataclasses import replace
from pathlib import Path

from recint_teach.cli import files, lessons, outlines, record, saved
from recint_teach.cli.messages import command_line, print_list

UNRELATED = "These contain nothing of the lesson, and were left alone; rename them to get it"


def copy_lessons(folder: Path, solutions: bool = True, selection: lessons.Selection = None) -> None:
    """Add the lessons that `folder` lacks, and say what was added and what was kept.

    Parameters
    ----------
    folder
        The student's folder, which is made if it does not exist.
    solutions
        If false, the folder becomes a handout. A handout never gains solutions.
    selection
        The lessons to add to the folder's selection. If None, the folder keeps the selection that
        it has, and a new folder takes the whole course.
    """
    files.prepare(folder)
    previous = record.read(folder)
    state = replace(
        previous,
        solutions=solutions and previous.solutions,
        selection=_extended_selection(folder, previous.selection, selection),
    )

    added, kept, outdated, unrelated, problems = [], [], [], [], []
    try:
        for source in lessons.paths(state.selection):
            name = source.name
            lesson = lessons.read(source)
            target = folder / name
            if add_lesson(target, lesson, state):
                added.append(name)
                continue

            try:
                content = saved.read_bytes(target)
                notebook = saved.parse(content)
            except saved.Damaged as damage:
                problems.append(saved.recovery_advice(target, damage))
                continue
            origin = outlines.origin(notebook, name, lesson, state.editions.get(name))
            if origin is None:
                unrelated.append(name)
            elif not saved.is_plain_utf8(content):
                problems.append(
                    f"Jupyter cannot open {name}: it has a byte-order mark, or is not UTF-8.\n"
                    f"  `{command_line('update', folder)}` corrects that, and keeps your work."
                )
            else:
                kept.append(name)
                state.editions[name] = origin.edition
                if origin.edition != lessons.edition(lesson):
                    outdated.append(name)
    finally:
        record.write(folder, state)

    print(f"Your lessons are in {folder.absolute()}")
    if selection is not None and state.selection is None:
        print("This folder holds the whole course, and --lessons never removes a lesson.")
    print_added(added, state)
    print_list("Kept as you left them", kept)
    print_list("These have a newer version", outdated)
    if outdated:
        print(f"To get it, with your answers carried over, run: {command_line('update', folder)}")
    print_list(UNRELATED, unrelated)
    for message in problems:
        print(message)


def _extended_selection(
    folder: Path, previous: lessons.Selection, requested: lessons.Selection
) -> lessons.Selection:
    """Return the folder's selection after a request, which can add lessons but not remove them."""
    if requested is None:
        return previous
    if previous is not None:
        return previous | requested
    has_whole_course = bool(record.lessons_in(folder))
    return None if has_whole_course else requested


def add_lesson(target: Path, lesson: lessons.Notebook, state: record.Record) -> bool:
    """Write a fresh copy of `lesson` and enter it in `state`, unless `target` exists.

    Return whether the copy was written.
    """
    if os.path.lexists(target):
        return False
    copy = outlines.stamped(lesson, state.solutions, selected=state.selection is not None)
    if not files.create(target, lessons.encode(copy)):
        return False
    state.editions[target.name] = lessons.edition(lesson)
    return True


def print_added(names: list[str], state: record.Record) -> None:
    """List the lessons that were added."""
    print_list("Added" if state.solutions else "Added, without solutions", names)


def files_with_solutions(folder: Path) -> list[str]:
    """Return the notebooks in `folder` that hold a solution, including checkpoints and backups."""
    found = []
    for pattern in "*.ipynb", ".ipynb_checkpoints/*.ipynb", f"{saved.BACKUPS}/*/*.ipynb":
        for path in sorted(folder.glob(pattern)):
            with contextlib.suppress(saved.Damaged):
                if _holds_solution(saved.read_bytes(path)):
                    found.append(str(path.relative_to(folder)))
    return found


def _holds_solution(content: bytes) -> bool:
    try:
        return bool(lessons.has_solutions(saved.parse(content)))
    except saved.Damaged:
        return b"<summary>Solution" in content
