"""`update` carries all of a student's work from the folders that each release made.

Each archive holds what `copy` wrote at that commit, with and without solutions, less the pictures.
The expected notebooks are derived from the current lessons, whatever those contain.
"""

import json
import re
import tarfile
import uuid
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from recint_teach.cli import lessons, outlines, record
from recint_teach.cli.command import main

HERE = Path(__file__).parent
NUMBER_OF_STUBS = {"6b7a790": 31, "371c539": 39}
NOTE = "My note number"


def unpack(release, kind, destination):
    with tarfile.open(HERE / f"folders_{release}.tar.xz") as archive:
        for member in archive:
            path = destination / member.name
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(archive.extractfile(member).read())
    return destination / kind


def save_with_jupyter(notebook):
    return notebook


def save_without_ids(notebook):
    cells = [{key: cell[key] for key in cell if key != "id"} for cell in notebook["cells"]]
    return notebook | {"cells": cells, "nbformat_minor": 4}


def save_with_jupytext(notebook):
    """A round trip through a text file loses the outputs, the ids and most of the metadata."""
    cells = []
    for cell in notebook["cells"]:
        new_cell = new_code_cell if cell["cell_type"] == "code" else new_markdown_cell
        cells.append(new_cell(lessons.text(cell), metadata=cell["metadata"]))
    metadata = {"kernelspec": notebook["metadata"]["kernelspec"]}
    return notebook | {"cells": cells, "metadata": metadata}


def work_through(notebook):
    """Answer each exercise, write a note after each cell, and add a line to the summary.

    Return the notebook, the answers by role, and each note with the cell that it is about.
    """
    cells, answers, notes = [], {}, {}
    for cell in notebook["cells"]:
        text, role = lessons.text(cell), outlines.role(cell)
        if role.startswith("stub:"):
            text = answers[role] = text.replace("raise NotImplementedError", "return 7")
        elif "## What to remember" in text:
            line = f"- {NOTE} {len(notes)}"
            notes[line] = cell
            text = f"{text}\n{line}"
        note = f"{NOTE} {len(notes)}"
        notes[note] = cell
        cells += [cell | {"source": text}, new_markdown_cell(note)]
    return notebook | {"cells": cells}, answers, notes


def successor_id(old_cell, new_cells):
    """The cell that has the same part in an exercise, or else the same id or the same text."""
    role = outlines.role(old_cell)
    same_role = [cell for cell in new_cells if ":" in role and outlines.role(cell) == role]
    same_id = [cell for cell in new_cells if cell["id"] == old_cell["id"]]
    same_text = [cell for cell in new_cells if lessons.text(cell) == lessons.text(old_cell)]
    found = same_role or same_id or same_text
    return found[0]["id"] if found else None


def assert_work_was_carried(updated, fresh, answers, notes):
    ours = [cell for cell in updated["cells"] if lessons.text(cell) not in notes]
    carried = [lessons.text(cell) for cell in updated["cells"] if lessons.text(cell) in notes]
    assert sorted(carried) == sorted(notes)

    # Apart from the answers and notes, it is exactly the new edition.
    roles = [outlines.role(cell) for cell in fresh["cells"]]
    assert set(answers) <= set(roles)
    for cell, new_cell, role in zip(ours, fresh["cells"], roles, strict=True):
        assert lessons.text(cell) == answers.get(role, lessons.text(new_cell))
        assert (cell["id"], cell["metadata"]) == (new_cell["id"], new_cell["metadata"])

    # Each note comes after the successor of its cell, and before that of any other cell.
    passages = {note: successor_id(cell, fresh["cells"]) for note, cell in notes.items()}
    passage = None
    for cell in updated["cells"]:
        if cell["id"] in passages.values():
            passage = cell["id"]
        elif expected := passages.get(lessons.text(cell)):
            assert passage == expected, lessons.text(cell)


def update_after_working(folder, release, save, capsys):
    """Work through a released folder, update it, and check each lesson. Return those changed."""
    solutions = folder.name == "lessons"
    editions = json.loads((folder / record.NAME).read_bytes())["lessons"]
    work = {}
    for path in folder.glob("*.ipynb"):
        notebook, answers, notes = work_through(lessons.read(path))
        path.write_bytes(lessons.encode(save(notebook)))
        work[path.name] = answers, notes, path.read_bytes()
    assert sum(len(answers) for answers, _, _ in work.values()) == NUMBER_OF_STUBS[release]
    if save is save_with_jupytext:
        (folder / record.NAME).unlink()  # Only the cells are left to tell which release it was.

    assert main(["update", str(folder)]) == 0
    assert "NOT carried" not in capsys.readouterr().out

    changed = []
    for source in lessons.paths():
        lesson, path = lessons.read(source), folder / source.name
        fresh = outlines.stamped(lesson, solutions)
        if source.name not in work:
            assert lessons.read(path) == fresh
            continue
        answers, notes, before = work[source.name]
        if editions[source.name] == lessons.edition(lesson):
            assert path.read_bytes() == before
            continue
        assert_work_was_carried(lessons.read(path), fresh, answers, notes)
        [backup] = folder.glob(f"before-update/*/{source.name}")
        assert backup.read_bytes() == before
        changed.append(path)

    assert main(["update", str(folder)]) == 0
    assert capsys.readouterr().out.endswith("are up to date.\n")
    return changed


@pytest.mark.parametrize("save", [save_with_jupyter, save_without_ids, save_with_jupytext])
@pytest.mark.parametrize("kind", ["lessons", "handout"])
@pytest.mark.parametrize("release", NUMBER_OF_STUBS)
def test_every_answer_and_note_reaches_the_current_lessons(release, kind, save, tmp_path, capsys):
    update_after_working(unpack(release, kind, tmp_path), release, save, capsys)


@pytest.fixture
def rewritten_course(tmp_path, monkeypatch):
    """A future edition: every cell differs, prose is divided at its headings, a lesson is new."""
    folder = tmp_path / "course"
    folder.mkdir()
    for source in lessons.paths():
        lesson = lessons.read(source)
        cells = []
        for cell in lesson["cells"]:
            text = lessons.text(cell)
            metadata = cell["metadata"] | {"slideshow": {"slide_type": "skip"}}
            if cell["cell_type"] == "code":
                cells.append(new_code_cell(f"{text}  # revised", id=cell["id"], metadata=metadata))
                continue
            for number, part in enumerate(re.split(r"\n+(?=#+ )", text)):
                cell_id = cell["id"] if number == 0 else uuid.uuid4().hex[:8]
                cells.append(new_markdown_cell(f"{part} Revised.", id=cell_id, metadata=metadata))
        (folder / source.name).write_bytes(lessons.encode(lesson | {"cells": cells}))
    (folder / "99_new.ipynb").write_bytes((folder / "glossary.ipynb").read_bytes())
    monkeypatch.setattr(lessons, "FOLDER", folder)


@pytest.mark.parametrize("save", [save_with_jupyter, save_with_jupytext])
def test_every_answer_and_note_survives_a_complete_rewrite(
    rewritten_course, save, tmp_path, capsys
):
    folder = unpack("371c539", "lessons", tmp_path)
    changed = update_after_working(folder, "371c539", save, capsys)
    assert len(changed) == 18
    nbformat.validate(lessons.read(changed[3]))


def test_each_release_has_an_archive_here_and_its_outlines_in_the_package():
    released = {path.stem.split("_")[1] for path in HERE.parent.glob("released/lessons_*.txt")}
    assert set(NUMBER_OF_STUBS) == released
    assert {path.stem for path in outlines.RELEASES.iterdir()} == released
