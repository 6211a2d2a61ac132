"""A notebook as the parts of a page."""

import base64
from dataclasses import dataclass
from typing import Any

from bs4 import BeautifulSoup
from nbconvert.filters import strip_ansi

from recint_teach.cli import lessons
from recint_teach.cli.pages import references
from recint_teach.cli.pages.markdown import Renderer, plain_text
from recint_teach.explorers.saving import KEY

# Each part of the course, by the number of its first lesson.
PARTS = {0: "I. The method", 8: "II. Extensions", 12: "III. Further models"}
APPENDIX = "Reference"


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
        text = self.stored.get("text") or self.stored.get("data", {}).get("text/plain", "")
        return strip_ansi("".join(text or "\n".join(self.stored.get("traceback", []))))

    @property
    def png(self) -> str:
        """The picture in base 64, or an empty string."""
        return "".join(self.stored.get("data", {}).get("image/png", "")).strip()

    @property
    def png_metadata(self) -> dict[str, Any]:
        return self.stored["metadata"].get("image/png", {})


@dataclass
class Cell:
    classes: list[str]
    html: BeautifulSoup
    outputs: list[Output]
    anchor: str | None = None


class Page:
    """The cells of one notebook as HTML, with its title and its sections."""

    def __init__(self, name: str, notebook: lessons.Notebook) -> None:
        renderer = Renderer()
        self.name = name
        self.cells: list[Cell] = []
        for cell in notebook["cells"]:
            if "notebook-only" not in lessons.tags(cell):
                self._add(cell, renderer)
        self.title = plain_text(renderer.headings[0].html)
        self.sections = [heading for heading in renderer.headings if heading.level == 2]
        self.question = _opening_question(notebook, renderer)
        self.unrun = base64.b64encode(lessons.encode(_without_outputs(notebook))).decode()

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
    def anchors(self) -> list[str]:
        """The ids to which a link can point."""
        in_text = [str(tag["id"]) for cell in self.cells for tag in cell.html.find_all(id=True)]
        items: list[Cell | Output] = [*self.cells, *self.outputs]
        return in_text + [item.anchor for item in items if item.anchor]

    def _add(self, source: lessons.Cell, renderer: Renderer) -> None:
        kind = source["cell_type"]
        text = lessons.text(source)
        html = renderer.block_code(text, "python") if kind == "code" else renderer.to_html(text)
        cell = Cell(
            classes=[kind, *lessons.tags(source)],
            html=BeautifulSoup(html, "html.parser"),
            outputs=[Output(stored) for stored in source.get("outputs", [])],
        )
        references.mark_statements(cell.html)
        if anchor := references.mark_caption(cell.html):
            cell.classes.append("caption")
            # A link to a figure should show the picture, which stands above the caption.
            above = self.cells[-1].outputs if self.cells else []
            pictures = [output for output in above if output.png]
            target = pictures[-1] if pictures else cell
            target.anchor = anchor
        self.cells.append(cell)


def group_by_part(pages: list[Page]) -> dict[str, list[Page]]:
    """Return the pages of each part of the course, in reading order."""
    parts: dict[str, list[Page]] = {}
    for page in pages:
        parts.setdefault(page.part, []).append(page)
    return parts


def _opening_question(notebook: lessons.Notebook, renderer: Renderer) -> str:
    """A lesson opens with its title and then its question, in bold."""
    paragraphs = lessons.text(notebook["cells"][0]).split("\n\n")
    if len(paragraphs) > 1 and paragraphs[1].startswith("**"):
        return renderer.to_html(paragraphs[1].strip().strip("*"))
    return ""


def _without_outputs(notebook: lessons.Notebook) -> lessons.Notebook:
    blank: dict[str, object] = {"outputs": [], "execution_count": None}
    cells = [cell | blank if "outputs" in cell else cell for cell in notebook["cells"]]
    return notebook | {"cells": cells}
