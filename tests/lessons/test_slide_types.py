"""Lessons 00 to 07 carry slide metadata. The browser tests check that each slide fits."""

from pathlib import Path

import nbformat
import pytest

from recint_teach.explorers import web

LESSONS = sorted(Path(__file__).parents[2].glob("notebooks/0[0-7]_*.ipynb"))
# A slide is continued by a "fragment", because jupyterlab-slideshow omits cells of the type "-".
SHOWN = {"slide", "subslide", "fragment"}
HIDDEN = {"notes", "skip"}


@pytest.fixture(params=LESSONS, ids=lambda path: path.stem)
def cells(request):
    return nbformat.read(request.param, as_version=4).cells


def slide_type(cell):
    return cell.metadata.get("slideshow", {}).get("slide_type")


def test_every_cell_has_a_slide_type(cells):
    for cell in cells:
        assert slide_type(cell) in SHOWN | HIDDEN, cell.source


def test_the_title_is_the_first_slide_and_there_are_notes(cells):
    assert slide_type(cells[0]) == "slide"
    assert "notes" in map(slide_type, cells)


def test_every_explorer_is_on_a_slide(cells):
    for cell in cells:
        if any(map(web.stored, cell.get("outputs", []))):
            assert slide_type(cell) in SHOWN, cell.source


def test_no_slide_gives_away_a_hint_or_a_solution(cells):
    for cell in cells:
        if {"hint", "answer", "solution"} & set(cell.metadata.get("tags", [])):
            assert slide_type(cell) in HIDDEN, cell.source
