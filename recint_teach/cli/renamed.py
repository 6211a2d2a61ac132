"""Notice copies of our lessons under other names, which `update` and `progress` do not handle."""

import textwrap
from pathlib import Path

from recint_teach.cli import lessons, outlines, saved
from recint_teach.cli.messages import WIDTH


def print_renamed_lessons(folder: Path, consequence: str) -> None:
    """Name the renamed lessons in `folder` and its immediate subfolders, if there are any.

    `consequence` completes the sentence "These are lessons under other names, so they were ...".
    """
    official = {folder / source.name for source in lessons.paths()}
    lines = []
    for path in sorted([*folder.glob("*.ipynb"), *folder.glob("*/*.ipynb")]):
        relative = path.relative_to(folder)
        if path in official or relative.parts[0].startswith("."):
            continue
        if source := _lesson_of(path):
            lines.append(f"  {relative} is a copy of {source.name}")
    if not lines:
        return

    print(f"These are lessons under other names, so they were {consequence}:")
    print(*lines, sep="\n")
    advice = (
        "To work in such a copy, rename the lesson in the main folder, give the copy the lesson's "
        "name and place, and run this command again."
    )
    print(textwrap.fill(advice, WIDTH))


def _lesson_of(path: Path) -> Path | None:
    """Return the lesson of which a file is a copy: the one whose exercises and cells it has."""
    try:
        notebook = saved.read(path)
    except saved.Damaged:
        return None
    numbers = {task["id"][:2] for cell in notebook["cells"] for task in lessons.tasks(cell)}
    for source in lessons.paths():
        if lessons.number(source) not in numbers:
            continue
        if outlines.origin(notebook, source.name, lessons.read(source)):
            return source
    return None
