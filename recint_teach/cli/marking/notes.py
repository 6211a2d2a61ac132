"""Tell the lecturer which submissions need attention, and why.

A note is stored in the metadata of the autograded notebook, so that marking again replaces it.
`nbgrader export` collects the notes, and adds one for each submission that could not be marked.
"""

import csv
import logging
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from nbgrader.plugins import CsvExportPlugin

METADATA_KEY = "recint_teach_marking_notes"


def clear_notes(notebook: NotebookNode) -> None:
    """Begin a submission's notes, in place of any that it came with."""
    notebook.metadata[METADATA_KEY] = []


def add_note(
    notebook: NotebookNode, note: str, resources: dict[str, Any], log: logging.Logger
) -> None:
    """Store a note on a submission, and log it with the student's name."""
    notebook.metadata.setdefault(METADATA_KEY, []).append(note)
    log.warning("%s: %s", resources["nbgrader"]["student"], note)


class ExportWithNotes(CsvExportPlugin):
    """Export the marks as nbgrader does, and the notes to a second file beside them."""

    def export(self, gradebook: Gradebook) -> None:
        super().export(gradebook)

        course = self.parent.coursedir
        rows = []
        for assignment in gradebook.assignments:
            if self.assignment and assignment.name not in map(str, self.assignment):
                continue
            for student in _students_who_submitted(course, assignment.name):
                if self.student and student not in map(str, self.student):
                    continue
                for notebook in assignment.notebooks:
                    for note in _notes(course, assignment.name, student, f"{notebook.name}.ipynb"):
                        self.log.warning("%s, %s: %s", assignment.name, student, note)
                        rows.append([assignment.name, student, note])

        grades = Path(self.to or "grades.csv")
        path = grades.with_name(f"{grades.stem}_notes.csv")
        with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            csv.writer(file).writerows([["assignment", "student_id", "note"], *rows])
        self.log.info("Notes on the submissions: %d, in %s", len(rows), path)


def _students_who_submitted(course: CourseDirectory, assignment: str) -> list[str]:
    submitted = Path(course.root, course.submitted_directory)
    students = sorted(folder.name for folder in submitted.glob("*"))
    return [
        student
        for student in students
        if Path(course.format_path(course.submitted_directory, student, assignment)).is_dir()
    ]


def _notes(course: CourseDirectory, assignment: str, student: str, file_name: str) -> list[str]:
    """Return the notes from marking one notebook, or the reason why it was not marked."""
    submitted = Path(course.format_path(course.submitted_directory, student, assignment), file_name)
    marked = Path(course.format_path(course.autograded_directory, student, assignment), file_name)
    if marked.is_file():
        return nbformat.read(marked, 4).metadata.get(METADATA_KEY, [])

    if not submitted.is_file():
        found = ", ".join(sorted(path.name for path in submitted.parent.iterdir())) or "nothing"
        return [f"Not marked: the notebook must be named {file_name}. The folder holds {found}."]
    try:
        nbformat.validate(nbformat.read(submitted, 4), relax_add_props=True)
    except Exception as error:  # nbformat raises errors of many types for a damaged file.
        reason = str(error).partition("\n")[0][:200]
        return [f"Not marked: {file_name} is not a valid notebook ({reason})."]
    return [
        "Not marked: autograde has not run on it, or failed. To see why, run: "
        f"nbgrader autograde {assignment} --student {student}"
    ]
