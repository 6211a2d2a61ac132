r"""Equations, figures, theorems and exercises are numbered in order, and references lead to them.

| kind | where it gets its number | how it is cited |
|---|---|---|
| equation | ``\tag{3.4}`` | ``(3.4)`` |
| figure | a cell that opens with ``**Figure 3.2.**`` | ``Figure 3.2`` |
| definition, theorem, lemma, algorithm | ``> **Theorem 3.1 (name).**`` | ``Theorem 3.1`` |
| exercise | ``### Exercise 03.1: title`` | ``Exercise 03.1`` |

A decimal that stands alone in brackets is written as a formula, ``($0.5$)``, so that neither the
reader nor these tests take it for an equation. Numbers in a lesson's "Further reading", and those
followed by "of" and a name, belong to other works.
"""

import re

import nbformat
import pytest

NUMBER = r"\d+\.\d+(?!\.?\d)"
STATEMENTS = ["definition", "theorem", "lemma", "algorithm"]
LABELS = {
    "equation": rf"\\tag\{{({NUMBER})\}}",
    "figure": rf"\A\*\*Figure ({NUMBER})\.\*\*",
    "exercise": rf"(?m)^### Exercise ({NUMBER})",
    **{kind: rf"(?m)^> \*\*{kind.title()} ({NUMBER})" for kind in STATEMENTS},
}
# A bracket that follows a name or another bracket holds a function's argument, as in exp(0.5).
EQUATION_REFERENCE = re.compile(r"(?<![\w)\]])\(((?:1?\d|0\d)\.[1-9]\d?)\)")
NAMED_REFERENCE = re.compile(
    rf"(?i:\b({'|'.join(LABELS)}))"
    rf"(?:\s({NUMBER})|s\s({NUMBER}(?:(?:,\s|,?\s(?:and|or|to)\s|–){NUMBER})*))"
    r"(?!\sof\s(?!Lesson)[A-Z\[*])"
)


def read_cells(path):
    return nbformat.read(path, as_version=4).cells


def labels(cells):
    """The numbers that the cells define, in order of appearance, for each kind."""
    texts = [cell.source for cell in cells if cell.cell_type == "markdown"]
    return {
        kind: [number for text in texts for number in re.findall(pattern, text)]
        for kind, pattern in LABELS.items()
    }


def comments(code):
    """The comments and docstrings of some Python code."""
    return "\n".join(re.findall(r'(?s:""".*?""")|#.*', code))


def citing_text(markdown):
    """A Markdown text without its formulas, its reading list and all but the comments of code."""
    text = re.sub(r"(?ms)^ *```.*?^ *```", lambda block: comments(block[0]), markdown)
    text = re.sub(r"(?ms)^## Further reading.*?(?=^\*\*Next|^## |\Z)", "", text)
    text = re.sub(r"`.+?`", "CODE", text)
    return re.sub(r"(?s:\$\$.*?\$\$)|\$[^$\n]+\$", "FORMULA", text)


def references(text):
    """The pairs of a kind and a number that a text cites."""
    found = {("equation", number) for number in EQUATION_REFERENCE.findall(text)}
    for kind, single, several in NAMED_REFERENCE.findall(text):
        found |= {(kind.lower(), number) for number in re.findall(NUMBER, single or several)}
    return found


def references_of_page(page):
    if page.suffix == ".md":
        return references(citing_text(page.read_text(encoding="utf-8")))
    cells = read_cells(page)
    markdown = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    return references(citing_text(markdown)) | references(comments(code))


def count_pictures(cell):
    """The number of figures and explorers that a cell shows."""
    return sum("image/png" in output.get("data", {}) for output in cell.get("outputs", []))


def is_caption(cell):
    return cell.cell_type == "markdown" and re.match(LABELS["figure"], cell.source) is not None


@pytest.fixture(scope="module")
def targets(root):
    found = set()
    for path in root.glob("notebooks/[0-9]*.ipynb"):
        for kind, numbers in labels(read_cells(path)).items():
            found |= {(kind, number) for number in numbers}
    return found


def test_every_reference_has_a_target(page, targets):
    missing = sorted(references_of_page(page) - targets)
    assert not missing, f"no target for {missing}; write a decimal in brackets as ($0.5$)"


def test_numbers_carry_the_lesson_and_count_up_from_one(numbered):
    lesson = numbered.name[:2]
    for kind, numbers in labels(read_cells(numbered)).items():
        # An exercise keeps its id for ever, so a later one may stand before it.
        if kind == "exercise":
            prefix = lesson
            numbers = sorted(numbers, key=lambda number: int(number.partition(".")[2]))
        else:
            prefix = int(lesson)
        assert numbers == [f"{prefix}.{k + 1}" for k in range(len(numbers))], kind


def test_every_figure_is_followed_by_its_caption(numbered):
    cells = read_cells(numbered)
    for cell, following in zip(cells[:-1], cells[1:], strict=True):
        assert count_pictures(cell) <= 1, f"one caption cannot serve two figures:\n{cell.source}"
        if count_pictures(cell):
            assert is_caption(following), f"no caption follows:\n{cell.source}"
        else:
            assert not is_caption(following), f"no figure precedes:\n{following.source}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("By (3.4) and (12.10),", {("equation", "3.4"), ("equation", "12.10")}),
        ("See Figure 3.2.", {("figure", "3.2")}),
        ("(Theorem 3.1 of lesson 03)", {("theorem", "3.1")}),
        ("Lemmas 6.1 and\n6.2", {("lemma", "6.1"), ("lemma", "6.2")}),
        ("In exercise 03.1, 0.5 is enough.", {("exercise", "03.1")}),
        ("```python\nx = 2 * (1.5)  # from (2.1)\n```", {("equation", "2.1")}),
        ("exp(0.5), $2 (1.5)$, ($0.5$), `(1.5)`, (0.125), (0.05), (2.0) and (25.4)", set()),
        ("Lemma 1 of the paper, and Theorem 3.2 of Trefethen and Weideman", set()),
        ("## Further reading\n\n- A book, Figure 2.1.\n\n**Next:** (4.1)", {("equation", "4.1")}),
    ],
)
def test_references_are_told_from_other_numbers(text, expected):
    assert references(citing_text(text)) == expected
