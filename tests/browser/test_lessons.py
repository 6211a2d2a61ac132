"""The course in JupyterLab: every lesson as it is stored, and every explorer alive.

Choose a lesson with ``-k 03_``. It is nbval that runs the lessons; all share one window here.
"""

import shutil
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from recint_teach import explorers

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))
ERRORS = ", ".join(
    [
        '.jp-OutputArea-output[data-mime-type="application/vnd.jupyter.error"]',
        '.jp-OutputArea-output[data-mime-type="application/vnd.jupyter.stderr"]',
        ".jupyter-widgets-error-widget",
        ".recint-problem:not(:empty)",
    ]
)
# Dollar signs and TeX commands outside code and formulas, and what MathJax could not read.
BAD_FORMULAS = r"""() => [...document.querySelectorAll('.jp-RenderedMarkdown')].flatMap(cell => {
    const copy = cell.cloneNode(true);
    const unread = [...copy.querySelectorAll('merror, mtext[mathcolor=red]')];
    copy.querySelectorAll('mjx-container, code, pre').forEach(node => node.remove());
    const raw = copy.textContent.match(/.{0,30}(\$|\\[a-zA-Z]{2,}).{0,30}/g) ?? [];
    return [...unread.map(node => node.textContent), ...raw];
})"""
PAINT_ONLY_IN_VIEW = ".jp-CodeCell { content-visibility: auto; contain-intrinsic-size: auto 1in }"


def bad_formulas(page, expected=0):
    for _ in range(240):  # MathJax works in the background
        if len(found := page.evaluate(BAD_FORMULAS)) <= expected:
            break
        page.wait_for_timeout(250)
    return found


def move_each_control(explorer):
    picture = explorer.locator(".recint-panels")
    picture.evaluate("panels => { panels.start = panels.innerHTML }")
    changed = "panels => panels.innerHTML !== panels.start"
    # Each search by role reads the whole of this long page, so search by CSS.
    panels = picture.element_handle()
    reset = explorer.locator("button", has_text="Reset").element_handle()
    for row in explorer.locator(".recint-sliders > *").all():
        handle = row.locator("input[type=range]")
        if handle.count():
            at_end = handle.input_value() == handle.get_attribute("max")
            handle.press("ArrowLeft" if at_end else "ArrowRight")
        else:
            menu = row.locator("select")
            menu.select_option(index=0 if menu.evaluate("menu => menu.selectedIndex") else 1)
        explorer.page.wait_for_function(changed, arg=panels)
        reset.click()
        explorer.page.wait_for_function(f"panels => !({changed})(panels)", arg=panels)


@pytest.fixture(scope="module")
def window(lab, browser):
    lab.write("empty.ipynb")
    with lab.open(browser, "empty.ipynb") as notebook:
        yield notebook


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_lesson_shows_its_formulas_and_pictures(path, lab, window, screenshots):
    shutil.copy(path, lab.folder)
    window.switch(path.name)
    cells = nbformat.read(path, as_version=4).cells
    data = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    page, texts = window.page, sum(cell.cell_type == "markdown" for cell in cells)
    expect(page.locator(".jp-MarkdownCell .jp-RenderedMarkdown")).to_have_count(texts, timeout=60e3)
    pictures = sum("image/png" in each for each in data)
    expect(page.locator(".jp-RenderedImage img")).to_have_count(pictures, timeout=60e3)
    formulas = bad_formulas(page)
    if screenshots:
        window.screenshots(screenshots / path.stem)
    assert page.locator(ERRORS).all_inner_texts() == []
    assert formulas == []
    shown = any(each.get("text/plain", "").startswith("<Explorer: ") for each in data)
    assert shown or path.stem in ("00_start", "glossary"), "the lesson shows no explorer"


def test_broken_formulas_and_errors_are_noticed(lab, window):
    texts = [r"$x^2$ and `$HOME`", r"$\frac{1$", r"$\nosuch x$", r"\alpha", r"$x^1^2$"]
    error = nbformat.v4.new_output("error", ename="E", evalue="", traceback=["ZeroDivisionError"])
    failed = nbformat.v4.new_code_cell("1 / 0", outputs=[error])
    lab.write("broken.ipynb", *map(nbformat.v4.new_markdown_cell, texts), failed)
    window.switch("broken.ipynb")
    expect(window.page.locator(ERRORS)).to_contain_text("ZeroDivisionError", timeout=60e3)
    found = bad_formulas(window.page, len(texts) - 1)
    assert len(found) == len(texts) - 1, found


def test_every_explorer_fits_the_window_and_its_sliders_move(lab, window, screenshots):
    shutil.copy(NOTEBOOKS[0].with_name("explorers.ipynb"), lab.folder / "live.ipynb")
    window.switch("live.ipynb", kernel=True)
    window.page.add_style_tag(content=PAINT_ONLY_IN_VIEW)
    window.run()
    live = window.page.locator(".recint-live")
    expect(live).to_have_count(len(explorers.__all__), timeout=60e3)
    for explorer in live.all():
        move_each_control(explorer)
        assert window.misfits(explorer) == []
    assert window.page.locator(ERRORS).all_text_contents() == []
    if screenshots:
        window.screenshots(screenshots / "live")
