"""Numbered equations, statements and figures on the site, and the links to them."""

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell

from recint_teach.cli.command import main

THEOREM = "> **Theorem 0.1 (trace).** For all $a$,\n>\n> $$ a = b \\tag{0.2} $$\n>\n> holds."


@pytest.fixture
def build(course, work):
    """A function that inserts Markdown below the figure of each lesson, and returns both pages."""

    def build(first, second=()):
        for name, cells in [("00_start", first), ("01_next", second)]:
            notebook = nbformat.read(course / f"{name}.ipynb", 4)
            notebook.cells[2:2] = [new_markdown_cell(c) if isinstance(c, str) else c for c in cells]
            nbformat.write(notebook, course / f"{name}.ipynb")
        assert main(["html", str(work), "--still"]) == 0
        paths = [work / "00_start.html", work / "01_next.html"]
        return [BeautifulSoup(path.read_bytes(), "html.parser").main for path in paths]

    return build


def citations(page):
    return [(link.text, link["href"]) for link in page.select("a.citation")]


def test_an_equation_shows_its_number_and_is_linked_from_every_page(build):
    first, second = build(
        ["$$\na = b \\tag{0.1}\n$$\n\nBy (0.1), not (0.7) or `(0.1)`."], ["(0.1)"]
    )
    equation = first.find(id="equation-0.1")
    assert equation.math.text == "a=b"
    assert equation.select_one(".equation-number").text == "(0.1)"
    assert citations(first) == [("(0.1)", "#equation-0.1")]
    assert citations(second) == [("(0.1)", "00_start.html#equation-0.1")]


def test_a_theorem_holds_its_equation_and_does_not_link_to_itself(build):
    first, second = build([THEOREM], ["Use Theorem\n0.1, or Theorems 0.1 and 0.5."])
    theorem = first.select_one("blockquote.theorem")
    assert theorem["id"] == "theorem-0.1"
    assert theorem.find(id="equation-0.2").math.text == "a=b"
    assert citations(first) == []
    address = "00_start.html#theorem-0.1"
    assert citations(second) == [("Theorem\n0.1", address), ("0.1", address)]


def test_a_link_to_a_figure_leads_to_the_picture_above_its_caption(build):
    first, _ = build(["**Figure 0.1.** A blue box.", "As Figure 0.1 shows."])
    assert citations(first) == [("Figure 0.1", "#figure-0.1")]
    assert "A blue box" in first.select_one(".caption").text
    assert first.find(id="figure-0.1").find_next("img") is first.img


def test_a_cell_for_jupyter_alone_is_left_out(build):
    first, _ = build([new_markdown_cell("Press Shift+Enter", metadata={"tags": ["notebook-only"]})])
    assert "Shift+Enter" not in first.text
