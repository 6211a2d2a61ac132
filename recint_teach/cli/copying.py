"""Copy the lessons to a working folder. A file that is already there is never touched."""

import json
import os
import textwrap
from pathlib import Path

from recint_teach.cli import files, lessons, record

# A student's file may be anything at all: empty, half saved, or not a notebook.
UNREADABLE = (OSError, ValueError, LookupError, TypeError, AttributeError)


def copy_lessons(folder: Path, solutions: bool = True) -> None:
    """Add the lessons that `folder` lacks, and say what was added and what was kept."""
    sources = lessons.paths()
    files.prepare(folder)
    before = record.read(folder)
    solutions = solutions and before.solutions
    editions = dict(before.editions)
    added, kept, outdated, unknown = [], [], [], []
    try:
        for source in sources:
            name, notebook = source.name, lessons.read(source)
            target, latest = folder / name, lessons.edition(notebook)
            if not os.path.lexists(target) and files.create(target, _content(source, solutions)):
                added.append(name)
                editions[name] = latest
                continue
            kept.append(name)
            if _is_unchanged(target, notebook):
                editions[name] = latest
            elif name not in editions:
                unknown.append(name)
            elif editions[name] != latest:
                outdated.append(name)
    finally:
        record.write(folder, record.Record(solutions, editions))

    print(f"Your lessons are in {folder.absolute()}")
    _list("Added" if solutions else "Added, without solutions", added)
    _list("Kept as you left them", kept)
    _list("These have a newer version", outdated)
    _list("These differ from the course's, by your changes or by a newer version", unknown)
    if outdated or unknown:
        print("To get the course's version of one, rename your file and run this command again.")


def files_with_solutions(folder: Path) -> list[str]:
    """The notebooks in `folder`, Jupyter's hidden backups included, that hold a solution."""
    found = []
    for path in sorted([*folder.glob("*.ipynb"), *folder.glob(".ipynb_checkpoints/*.ipynb")]):
        try:
            notebook = lessons.read(path)
            if lessons.without_solutions(notebook) != notebook:
                found.append(str(path.relative_to(folder)))
        except UNREADABLE:
            continue
    return found


def _content(source: Path, solutions: bool) -> bytes:
    if solutions:
        return source.read_bytes()
    handout = lessons.without_solutions(lessons.read(source))
    return json.dumps(handout, indent=1, ensure_ascii=False).encode("utf-8") + b"\n"


def _is_unchanged(path: Path, notebook: lessons.Notebook) -> bool:
    try:
        theirs = lessons.edition(lessons.read(path))
    except UNREADABLE:
        return False
    return theirs in map(lessons.edition, [notebook, lessons.without_solutions(notebook)])


def _list(heading: str, names: list[str]) -> None:
    if names:
        print(textwrap.fill(f"{heading}: {', '.join(names)}", width=100, subsequent_indent="  "))
