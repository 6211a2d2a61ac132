"""Every lesson opens, folds and closes in the same way."""

import re

import nbformat
import pytest

FOLDED = {"hint", "answer", "solution", "aside"}
ENDING = ["Exercises", "Summary", "Quick questions", "Further reading"]


@pytest.fixture
def cells(numbered):
    return [c for c in nbformat.read(numbered, as_version=4).cells if c.cell_type == "markdown"]


def tags(cell):
    return set(cell.metadata.get("tags", []))


def open_text(cells):
    """What the reader sees without unfolding anything."""
    return "\n\n".join(cell.source for cell in cells if not tags(cell) & FOLDED)


def sections(cells):
    _, *parts = re.split(r"(?m)^## (.+)\n?", open_text(cells))
    return dict(zip(parts[::2], parts[1::2], strict=True))


def numbers(text):
    return re.findall(r"(?m)^(\d+)\. \S", text)


def test_the_introduction_links_to_the_glossary(cells):
    introduction = open_text(cells).partition("\n## ")[0]
    assert "](glossary.ipynb" in introduction


def test_whatever_is_folded_is_a_tagged_cell_of_its_own(cells):
    for cell in cells:
        assert tags(cell) <= FOLDED | {"notebook-only"} and len(tags(cell)) <= 1, cell.source
        assert cell.source.count("<details") == len(tags(cell) & FOLDED), cell.source
        if "aside" in tags(cell):
            folded = r"<details>\n<summary>(Aside: [^\n]+|Answers)</summary>\n\n\S.*\n\n</details>"
            assert re.fullmatch(folded, cell.source.strip(), re.DOTALL), cell.source


def test_a_lesson_ends_with_the_same_four_sections(cells):
    assert list(sections(cells))[-4:] == ENDING
    assert "**In the paper:**" in sections(cells)["Summary"]


def test_the_quick_questions_are_followed_by_their_folded_answers(cells):
    questions = numbers(sections(cells).get("Quick questions", ""))
    assert questions
    [place] = [k for k, cell in enumerate(cells) if "## Quick questions" in cell.source]
    answers, following = cells[place + 1 : place + 3]
    assert tags(answers) == {"aside"} and "<summary>Answers</summary>" in answers.source
    assert numbers(answers.source) == questions
    assert following.source.startswith("## Further reading")


def test_the_last_paragraph_leads_to_the_next_lesson(numbered, cells):
    last = cells[-1].source.strip().split("\n\n")[-1]
    for following in numbered.parent.glob(f"{int(numbered.name[:2]) + 1:02}_*.ipynb"):
        assert last.startswith("**Next:**")
        assert f"]({following.name})" in last
