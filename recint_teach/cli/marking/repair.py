"""Give a submission each of the assignment's cells for marks exactly once.

nbgrader identifies such a cell by the `grade_id` in its metadata. Left to itself, it stops marking
the whole class if an id occurs twice or the metadata is damaged, and gives no points for a test
that is missing.
"""

from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import NbGraderPreprocessor

from recint_teach.cli.marking.notes import add_note, clear_notes

Cells = list[NotebookNode]
Resources = dict[str, Any]


class RepairSubmission(NbGraderPreprocessor):
    """Resolve duplicated cells, and restore damaged metadata and deleted tests."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        autograde = self.parent.parent  # the owner of the exporter that runs this step
        released = _released_cells(autograde.coursedir, resources["nbgrader"])

        _restore_metadata(nb.cells, released)
        notes = []
        if released and not any(map(_grade_id, nb.cells)):
            notes.append(
                "This is not the released notebook: it has none of the cells for marks. It may be "
                "the student's own copy of the lesson, which can show the solutions, or another "
                "lesson. The tests were run at its end; look for any answers on paper yourself."
            )
            _restore_missing_cells(nb, released)
        else:
            notes += _resolve_duplicates(nb.cells, released)
            notes += _restore_missing_cells(nb, released)
            _move_tests_below_answers(nb.cells, released)

        clear_notes(nb)
        for note in notes:
            add_note(nb, note, resources, self.log)
        return nb, resources


def _released_cells(course: CourseDirectory, names: dict[str, str]) -> dict[str, NotebookNode]:
    """Return the cells for marks as the gradebook stores them, by id and in their order."""
    cells = {}
    with Gradebook(names["db_url"]) as gradebook:
        notebook = gradebook.find_notebook(names["notebook"], names["assignment"])
        points = {cell.name: cell.max_score for cell in notebook.grade_cells + notebook.task_cells}
        graded = {cell.name for cell in notebook.grade_cells}
        solutions = {cell.name for cell in notebook.solution_cells}
        tasks = {cell.name for cell in notebook.task_cells}
        for stored in notebook.source_cells:
            metadata = {
                "schema_version": 3,
                "grade_id": stored.name,
                "grade": stored.name in graded,
                "solution": stored.name in solutions,
                "task": stored.name in tasks,
                "locked": stored.locked,
                "cell_type": stored.cell_type,
                "checksum": stored.checksum,
            }
            if stored.name in points:
                metadata["points"] = points[stored.name]
            is_code = stored.cell_type == "code"
            new_cell = nbformat.v4.new_code_cell if is_code else nbformat.v4.new_markdown_cell
            cells[stored.name] = new_cell(stored.source, metadata={"nbgrader": metadata})

    # The gradebook lists a cell that was added later at its end, so the source decides the order.
    folder = course.format_path(course.source_directory, ".", names["assignment"])
    source = Path(folder, f"{names['notebook']}.ipynb")
    ordered: dict[str, NotebookNode] = {}
    if source.exists():
        for cell in nbformat.read(source, 4).cells:
            name = _grade_id(cell)
            if name is not None and name in cells:
                ordered[name] = cells[name]
    return ordered | cells


def _grade_id(cell: NotebookNode) -> str | None:
    metadata = cell.metadata.get("nbgrader")
    name = metadata.get("grade_id") if isinstance(metadata, dict) else None
    return name if isinstance(name, str) else None


def _positions(cells: Cells, name: str) -> list[int]:
    return [index for index, cell in enumerate(cells) if _grade_id(cell) == name]


def _restore_metadata(cells: Cells, released: dict[str, NotebookNode]) -> None:
    """Replace all the metadata of a cell for marks, since even a tag can make nbgrader skip it."""
    for cell in cells:
        name = _grade_id(cell)
        if name in released:
            cell.metadata = nbformat.from_dict(released[name].metadata)
        else:
            cell.metadata.pop("nbgrader", None)


def _resolve_duplicates(cells: Cells, released: dict[str, NotebookNode]) -> list[str]:
    """Of several copies of a cell, mark the last that was edited, and delete the unedited ones."""
    notes = []
    for name, original in released.items():
        copies = _positions(cells, name)
        if len(copies) < 2:
            continue
        edited = [i for i in copies if cells[i].source.strip() != original.source.strip()]
        versions = {cells[index].source.strip() for index in edited}
        if len(versions) > 1 and original.metadata.nbgrader.solution:
            notes.append(f"There are {len(versions)} versions of {name}. The last one was marked.")

        marked = (edited or copies)[-1]
        for index in reversed(copies):
            if index == marked:
                continue
            if index in edited:
                del cells[index].metadata["nbgrader"]
            else:  # A blank copy of an answer would replace the function when it ran.
                del cells[index]
    return notes


def _restore_missing_cells(nb: NotebookNode, released: dict[str, NotebookNode]) -> list[str]:
    """Put each missing cell back before the next cell for marks, or else at the end."""
    notes = []
    position = len(nb.cells)
    for name, cell in reversed(released.items()):
        if present := _positions(nb.cells, name):
            position = present[0]
            continue
        is_answer = cell.metadata.nbgrader.solution
        if is_answer and cell.cell_type == "code":
            continue  # The blank function would replace one that the student wrote in another cell.
        if nb.nbformat_minor < 5:  # Older notebooks may not have cell ids.
            del cell["id"]
        nb.cells.insert(position, cell)
        if is_answer:
            notes.append(f"{name} is missing, and scores 0. Look for the answer in another cell.")
        else:
            notes.append(f"{name} was missing, and has been put back.")
    return notes[::-1]


def _move_tests_below_answers(cells: Cells, released: dict[str, NotebookNode]) -> None:
    """Run each test after its answer, even if the student pasted the answer further down."""
    answer = None
    for name, cell in released.items():
        if cell.metadata.nbgrader.solution:
            answer = name
        elif cell.metadata.nbgrader.grade and answer is not None:
            (test_position,) = _positions(cells, name)
            for answer_position in _positions(cells, answer):
                if answer_position > test_position:
                    cells.insert(answer_position, cells.pop(test_position))
