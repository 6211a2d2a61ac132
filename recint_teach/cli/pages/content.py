"""A notebook as the parts of a page."""

import base64
import hashlib
import io
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bs4 import BeautifulSoup
from nbconvert.filters import strip_ansi
from PIL import Image

from recint_teach.cli import lessons
from recint_teach.cli.pages import references
from recint_teach.cli.pages.markdown import Renderer, plain_text
from recint_teach.explorers.saving import KEY

# Each part of the course, by the number of its first lesson.
PARTS = {0: "I. The method", 8: "II. Extensions", 12: "III. Further models"}
APPENDIX = "Reference"
CHECK = re.compile(r'check\("(?P<id>[\d.]+)"')


@dataclass(frozen=True)
class Picture:
    """A PNG image, with its text alternative and the size at which it is shown."""

    png: bytes
    description: str
    width: int
    height: int

    @property
    def file_name(self) -> str:
        return f"figures/{hashlib.sha256(self.png).hexdigest()[:16]}.png"


@dataclass
class Output:
    """What a cell showed: a picture, or else text. An explorer may get a table as well."""

    stored: dict[str, Any]
    table: str = ""
    anchor: str | None = None

    @property
    def is_explorer(self) -> bool:
        return KEY in self.stored.get("metadata", {})

    @property
    def text(self) -> str:
        if "traceback" in self.stored:
            return strip_ansi("\n".join(self.stored["traceback"]))
        lines = self.stored.get("text") or self.stored.get("data", {}).get("text/plain", "")
        return strip_ansi("".join(lines))

    @cached_property
    def picture(self) -> Picture | None:
        encoded = self.stored.get("data", {}).get("image/png")
        if not encoded:
            return None
        png = base64.b64decode("".join(encoded))
        metadata = self.stored["metadata"].get("image/png", {})
        columns, rows = Image.open(io.BytesIO(png)).size
        width = metadata.get("width", columns)
        return Picture(png, metadata.get("alt", self.text), width, round(width * rows / columns))


@dataclass(frozen=True)
class CodingExercise:
    """An exercise's id, and the positions in the notebook of its stub and of its check."""

    id: str
    stub_index: int
    check_index: int


@dataclass
class Cell:
    """One cell of the page. `task` is the id of the latest exercise that was set above it."""

    classes: list[str]
    html: BeautifulSoup
    outputs: list[Output]
    task: str | None = None
    anchor: str | None = None
    exercise: CodingExercise | None = None

    @property
    def gives_away_an_answer(self) -> bool:
        return bool({"hint", "answer", "solution", "quick-answers"} & set(self.classes))


class Page:
    """The cells of one notebook as HTML, with its title and its sections."""

    def __init__(self, name: str, notebook: lessons.Notebook) -> None:
        self.name = name
        self.notebook = notebook
        self.exercises = _coding_exercises(notebook)
        renderer = Renderer()
        self.cells = _cells(notebook, self.exercises, renderer)
        self.title = plain_text(renderer.headings[0].html)
        self.sections = [heading for heading in renderer.headings if heading.level == 2]
        self.question = _opening_question(notebook, renderer)

    @property
    def part(self) -> str:
        """The title of the part of the course to which this page belongs."""
        number = self.name[:2]
        if not number.isdigit():
            return APPENDIX
        return PARTS[max(first for first in PARTS if first <= int(number))]

    @property
    def outputs(self) -> list[Output]:
        return [output for cell in self.cells for output in cell.outputs]

    @property
    def explorers(self) -> list[Output]:
        return [output for output in self.outputs if output.is_explorer]

    @property
    def has_sliders(self) -> bool:
        return any(output.table for output in self.outputs)

    @property
    def anchors(self) -> list[str]:
        """The ids to which a link can point."""
        in_text = [str(tag["id"]) for cell in self.cells for tag in cell.html.find_all(id=True)]
        items: list[Cell | Output] = [*self.cells, *self.outputs]
        return in_text + [item.anchor for item in items if item.anchor]

    @property
    def notebook_without_outputs(self) -> lessons.Notebook:
        blank: dict[str, object] = {"outputs": [], "execution_count": None}
        cells = [cell | blank if "outputs" in cell else cell for cell in self.notebook["cells"]]
        return self.notebook | {"cells": cells}


def group_by_part(pages: list[Page]) -> dict[str, list[Page]]:
    """Return the pages of each part of the course, in reading order."""
    parts: dict[str, list[Page]] = {}
    for page in pages:
        parts.setdefault(page.part, []).append(page)
    return parts


def _coding_exercises(notebook: lessons.Notebook) -> list[CodingExercise]:
    """A coding exercise is a cell tagged `exercise`, followed by a cell that calls `check`."""
    cells = notebook["cells"]
    exercises = []
    for index, cell in enumerate(cells[:-1]):
        check = CHECK.match(lessons.text(cells[index + 1]))
        if check and "exercise" in lessons.tags(cell):
            exercises.append(CodingExercise(check["id"], index, index + 1))
    return exercises


def _cells(
    notebook: lessons.Notebook, exercises: list[CodingExercise], renderer: Renderer
) -> list[Cell]:
    stubs = {exercise.stub_index: exercise for exercise in exercises}
    checks = {exercise.check_index for exercise in exercises}  # A button takes their place.
    cells: list[Cell] = []
    task = None
    for index, source in enumerate(notebook["cells"]):
        if index in checks or "notebook-only" in lessons.tags(source):
            continue
        for heading in lessons.tasks(source):
            task = heading["id"]
        cell = _render(source, renderer)
        cell.task = task
        cell.exercise = stubs.get(index)
        if anchor := references.mark_caption(cell.html):
            cell.classes.append("caption")
            # A link to a figure should show the picture, which stands above the caption.
            above = cells[-1].outputs if cells else []
            pictures = [output for output in above if output.picture]
            target = pictures[-1] if pictures else cell
            target.anchor = anchor
        cells.append(cell)
    return cells


def _render(source: lessons.Cell, renderer: Renderer) -> Cell:
    kind = source["cell_type"]
    text = lessons.text(source)
    markup = renderer.block_code(text, "python") if kind == "code" else renderer.to_html(text)
    html = BeautifulSoup(markup, "html.parser")
    references.mark_statements(html)
    references.mark_terms(html)
    classes = [kind, *lessons.tags(source)]
    if "<summary>Answers</summary>" in text:
        classes = [kind, "quick-answers"]
    return Cell(classes, html, [Output(stored) for stored in source.get("outputs", [])])


def _opening_question(notebook: lessons.Notebook, renderer: Renderer) -> str:
    """A lesson opens with its title and then its question, in bold."""
    paragraphs = lessons.text(notebook["cells"][0]).split("\n\n")
    if len(paragraphs) > 1 and paragraphs[1].startswith("**"):
        return renderer.to_html(paragraphs[1].strip().strip("*"))
    return ""
