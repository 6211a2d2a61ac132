"""Lessons 00 to 07, presented with jupyterlab-slideshow on a screen of 1280 x 720 pixels.

Only the explorers are run. All other cells show their stored outputs.
"""

import ast
import shutil
from pathlib import Path

import nbformat
import pytest

from recint_teach.explorers import web

from .lab import PANEL, jupyterlab

ROOT = Path(__file__).parents[2]
LESSONS = [
    path
    for path in sorted(ROOT.glob("notebooks/0[0-7]_*.ipynb"))
    if '"slide_type"' in path.read_text(encoding="utf-8")
]
ON_SCREEN = ".jp-Deck .jp-deck-mod-onscreen"
TYPESET = f"""() => [...document.querySelectorAll('{ON_SCREEN} .jp-RenderedMarkdown')]
    .every(text => !/\\$.+\\$/s.test(text.innerText))"""
FAULTS = """cells => {
    const faults = [];
    const view = cells[0].closest('.jp-WindowedPanel-outer');
    const hidden = view.scrollHeight - Math.min(view.clientHeight, innerHeight);
    if (hidden > 2) faults.push(`${hidden} pixels too tall`);

    const all = selector => cells.flatMap(cell => [...cell.querySelectorAll(selector)]);
    const boxes = all('.jp-RenderedMarkdown, .jp-OutputArea-output, .cm-scroller, [display=true]');
    const excess = Math.max(...boxes.map(box => box.scrollWidth - box.clientWidth));
    if (excess > 2) faults.push(`${excess} pixels too wide`);

    if (all('mjx-merror').length) faults.push('a formula has an error');
    return faults }"""


@pytest.fixture(scope="module")
def presenter(browser, tmp_path_factory):
    """A window on a JupyterLab of its own, since JupyterLab remembers that it was presenting."""
    home = tmp_path_factory.mktemp("slides")
    overrides = home / "config/labconfig/default_setting_overrides.d"
    overrides.mkdir(parents=True)
    shutil.copy(ROOT / "recint_teach/slides.json", overrides / "recint-teach.json")
    with jupyterlab(home) as lab:
        for path in LESSONS:
            shutil.copy(path, lab.folder)
        lab.write("empty.ipynb", "")
        with lab.open(browser, "empty.ipynb") as notebook:
            yield lab, notebook


def start_explorers(notebook, cells):
    """Run the lesson's imports and its explorers, which are taller than their stored pictures."""
    code = ast.parse("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
    code.body = [node for node in code.body if isinstance(node, ast.Import | ast.ImportFrom)]
    notebook.page.evaluate(
        f"code => {PANEL}.sessionContext.session.kernel.requestExecute({{code}}).done",
        ast.unparse(code),
    )
    for index, cell in enumerate(cells):
        if any(map(web.stored, cell.get("outputs", []))):
            notebook.run_cell(index)
            shown = notebook.page.locator(".jp-NotebookPanel .jp-Cell").nth(index)
            shown.locator(".recint-live").wait_for()


def split_into_slides(cells):
    """The indices of the cells on each slide."""
    slides = []
    for index, cell in enumerate(cells):
        slide_type = cell.metadata.get("slideshow", {}).get("slide_type")
        if slide_type in ("slide", "subslide"):
            slides.append([index])
        elif slide_type == "fragment":
            slides[-1].append(index)
    return slides


def present(notebook, cells):
    """Press the space bar through the slides, and yield each one's first line once it is whole."""
    page = notebook.page
    page.evaluate(f"{PANEL}.content.activeCellIndex = 0")
    notebook.command("deck:start")
    try:
        for slide in split_into_slides(cells):
            for index in slide:
                if index > 0:
                    page.keyboard.press("Space")
                page.wait_for_function(f"{PANEL}.content.activeCellIndex === {index}")
            page.wait_for_function(TYPESET)
            page.evaluate("document.fonts.ready")
            assert page.locator(f"{ON_SCREEN}.jp-deck-mod-visible").count() == len(slide)
            yield cells[slide[0]].source.partition("\n")[0]
    finally:
        notebook.command("deck:stop")


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_every_slide_fits_the_screen(presenter, path, screenshots):
    _, notebook = presenter
    cells = nbformat.read(path, as_version=4).cells
    notebook.switch(path.name, kernel=True)
    start_explorers(notebook, cells)

    faults = []
    for number, first_line in enumerate(present(notebook, cells), start=1):
        for fault in notebook.page.locator(ON_SCREEN).evaluate_all(FAULTS):
            faults.append(f"slide {number} ({first_line[:60]}): {fault}")
        if screenshots:
            file = screenshots / f"slides_{path.name[:2]}_{number:02}.png"
            notebook.page.screenshot(path=file, animations="disabled")
    notebook.command("notebook:shutdown-kernel")
    assert not faults, "\n".join(faults)


def test_code_is_shown_unless_it_draws_a_figure_and_overflow_is_noticed(presenter):
    lab, notebook = presenter
    plotting = "from recint_teach import plots\nplots.figure('Empty axes.')[0]"
    cells = [
        nbformat.v4.new_code_cell("print(1 + 1)"),
        nbformat.v4.new_code_cell(plotting),
        nbformat.v4.new_markdown_cell("A paragraph.\n\n" * 20),
        nbformat.v4.new_markdown_cell("$$\n" + "a + " * 60 + "b \\tag{1.1}\n$$"),
    ]
    for cell in cells:
        cell.metadata.slideshow = {"slide_type": "slide"}
    lab.write("sample.ipynb", *cells)
    notebook.switch("sample.ipynb", kernel=True)
    notebook.run()

    on_screen = notebook.page.locator(ON_SCREEN)
    code_shown, faults = [], []
    for _ in present(notebook, cells):
        code_shown.append(on_screen.locator(".cm-content").is_visible())
        faults.append([fault.split()[-1] for fault in on_screen.evaluate_all(FAULTS)])
    assert code_shown == [True, False, False, False]
    assert faults == [[], [], ["tall"], ["wide"]]
