"""Bring a student's lessons up to date. Notebooks are read as JSON, and nothing in them is run.

Each lesson is updated separately: its backup reaches the disk, and then one rename replaces it.
Wherever a run stops, every lesson is therefore complete, and the next run does the rest.
"""

import contextlib
import shutil
import time
from pathlib import Path

from recint_teach.cli import files, lessons, outlines, record, saved
from recint_teach.cli.copying import UNRELATED, add_lesson, print_added
from recint_teach.cli.merging import Report, merge
from recint_teach.cli.messages import command_line, print_list
from recint_teach.cli.renamed import print_renamed_lessons

# An open lesson may hold unsaved answers. Saving it puts the old edition back, with those answers,
# and a second update carries them over.
OPEN_LESSON_ADVICE = """\
If one of these lessons is open in Jupyter, save it (choose Overwrite if asked), close it,
and then run: {command}"""
RESTART_ADVICE = """\
If JupyterLab is running, stop it and start it again (with `make lab`, if you use make), so that
the lessons run with the new version of the package."""


def update_lessons(folder: Path) -> bool:
    """Update or add each lesson, say what was done, and return whether all are now up to date."""
    files.prepare(folder)
    state = record.read(folder)
    backups = _new_backup_folder(folder)

    added, updated, unrelated, problems = [], [], [], []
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
                continue

            report = None
            if origin.edition != lessons.edition(lesson):
                notebook, report = merge(notebook, origin, _fresh_copy(lesson, notebook, state))
            if report is not None or not saved.is_plain_utf8(content):
                if not _back_up_and_replace(target, content, lessons.encode(notebook), backups):
                    problems.append(f"{name} was saved meanwhile. Close it, and run this again.")
                    continue
                updated.append(name)
                _print_report(name, report)
            state.editions[name] = lessons.edition(lesson)
        print_added(added, state)
    finally:
        # A run that fails part of the way through must give this advice too.
        if updated:
            print(f"\nYour old files are kept unchanged in {backups.absolute()}")
            print(OPEN_LESSON_ADVICE.format(command=command_line("update", folder)))
        if updated or added:
            print(RESTART_ADVICE)
        record.write(folder, state)

    print_renamed_lessons(folder, "not updated")
    print_list(UNRELATED, unrelated)
    for message in problems:
        print(message)
    if not (added or updated or unrelated or problems):
        print(f"The lessons in {folder.absolute()} are up to date.")
    return not (unrelated or problems)


def _fresh_copy(
    lesson: lessons.Notebook, old: lessons.Notebook, state: record.Record
) -> lessons.Notebook:
    """Return the new edition, with solutions only if the folder and the old copy both had them."""
    solutions = state.solutions and lessons.has_solutions(old) is not False
    return outlines.stamped(lesson, solutions, selected=state.selection is not None)


def _new_backup_folder(folder: Path) -> Path:
    """Return a path, named after the present time, that does not exist yet."""
    now = time.strftime("%Y-%m-%d_%H-%M-%S")
    backups = folder / saved.BACKUPS / now
    attempt = 1
    while backups.exists():
        attempt += 1
        backups = backups.with_name(f"{now}_{attempt}")
    return backups


def _back_up_and_replace(target: Path, old: bytes, new: bytes, backups: Path) -> bool:
    """Back up `old` and replace it by `new`. Return False if the file has changed meanwhile."""
    backup = backups / target.name
    files.prepare(backups)
    if not files.create(backup, old):
        return False  # Another run is updating this lesson.
    with contextlib.suppress(OSError):
        shutil.copystat(target, backup)
    for folder in backups, backups.parent, target.parent:
        files.sync_folder(folder)
    # If the lesson is a symbolic link, the link stays and the file that it names is updated.
    return files.replace(target.resolve(), new, if_still=old)


def _print_report(name: str, report: Report | None) -> None:
    if report is None:
        print(f"Converted {name} to plain UTF-8, which Jupyter can open")
        return
    print(f"Updated {name}", flush=True)
    print_list("Carried your answers to", report.answers, indent="  ")
    _print_cells("Carried what you added", report.added)
    _print_cells(
        "Of those, these followed a passage that has gone; check their places", report.displaced
    )
    _print_cells(
        "NOT carried, but in the backup: your edits to these cells of ours", report.not_carried
    )
    print_list(
        "Your code uses names that only the old lesson defined; copy them from the backup",
        report.undefined,
        indent="  ",
    )


def _print_cells(heading: str, first_words: list[str]) -> None:
    if first_words:
        print(f"  {heading}:", *first_words, sep="\n    ")
