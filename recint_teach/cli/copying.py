"""Copy the lessons to a working folder. A file that is already there is never touched."""

import contextlib
import os
import textwrap
from pathlib import Path

from recint_teach.cli import files, lessons, outlines, record, saved

FOREIGN = "These hold nothing of the lesson, and were left alone; rename them to get it"


def copy_lessons(folder: Path, solutions: bool = True, selection: lessons.Selection = None) -> None:
    """Add the lessons that `folder` lacks, and say what was added and what was kept."""
    sources = lessons.paths(selection)
    files.prepare(folder)
    before = record.read(folder)
    solutions = solutions and before.solutions
    editions = dict(before.editions)
    added, kept, outdated, foreign, damaged = [], [], [], [], []
    try:
        for source in sources:
            name, lesson = source.name, lessons.read(source)
            target, latest = folder / name, lessons.edition(lesson)
            if add(target, lesson, solutions):
                added.append(name)
                editions[name] = latest
                continue
            try:
                content = saved.content(target)
                origin = outlines.origin(saved.parse(content), name, lesson, editions.get(name))
            except saved.Damaged as damage:
                damaged.append(saved.recovery(target, damage))
                continue
            if origin is None:
                foreign.append(name)
            elif not saved.is_plain_utf8(content):
                damaged.append(
                    f"Jupyter cannot open {name}: it has a byte-order mark, or is not UTF-8.\n"
                    f"  `{saved.command('update', folder)}` mends that, and keeps your work."
                )
            else:
                kept.append(name)
                editions[name] = origin.edition
                if origin.edition != latest:
                    outdated.append(name)
    finally:
        record.write(folder, record.Record(solutions, editions))

    print(f"Your lessons are in {folder.absolute()}")
    show("Added" if solutions else "Added, without solutions", added)
    show("Kept as you left them", kept)
    show("These have a newer version", outdated)
    if outdated:
        print(f"To get it, with your answers carried over, run: {saved.command('update', folder)}")
    show(FOREIGN, foreign)
    for message in damaged:
        print(message)


def add(target: Path, lesson: lessons.Notebook, solutions: bool) -> bool:
    """Write a fresh copy of `lesson` if `target` is free, and say whether it was."""
    if os.path.lexists(target):
        return False
    return files.create(target, lessons.encode(outlines.stamped(lesson, solutions)))


def files_with_solutions(folder: Path) -> list[str]:
    """The notebooks in `folder`, Jupyter's backups and ours included, that hold a solution."""
    found = []
    for pattern in "*.ipynb", ".ipynb_checkpoints/*.ipynb", f"{saved.BACKUPS}/*/*.ipynb":
        for path in sorted(folder.glob(pattern)):
            with contextlib.suppress(saved.Damaged):
                if _holds_solution(saved.content(path)):
                    found.append(str(path.relative_to(folder)))
    return found


def _holds_solution(content: bytes) -> bool:
    try:
        return bool(lessons.has_solutions(saved.parse(content)))
    except saved.Damaged:
        return b"<summary>Solution" in content


def show(heading: str, items: list[str], indent: str = "") -> None:
    """Print a list, if there is anything in it."""
    if items:
        line = f"{indent}{heading}: {', '.join(items)}"
        print(textwrap.fill(line, 100, subsequent_indent=f"{indent}  ", break_on_hyphens=False))
