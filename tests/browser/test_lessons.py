"""Every notebook of the course, run in JupyterLab. Choose one with ``-k 03_``."""

import shutil
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))
ERRORS = ", ".join(
    [
        '.jp-OutputArea-output[data-mime-type="application/vnd.jupyter.error"]',
        '.jp-OutputArea-output[data-mime-type="application/vnd.jupyter.stderr"]',
        ".jupyter-widgets-error-widget",
        ".recint-problem [role=alert]",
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


def bad_formulas(page):
    for _ in range(20):  # MathJax works in the background
        if not (found := page.evaluate(BAD_FORMULAS)):
            break
        page.wait_for_timeout(250)
    return found


def move_each_control(explorer):
    picture = explorer.locator(".recint-frame svg")
    for row in explorer.locator(".recint-sliders > *").all():
        start = picture.inner_html()
        handle = row.get_by_role("slider")
        if handle.count():
            at_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
            handle.press("ArrowLeft" if at_end else "ArrowRight")
        else:
            menu = row.locator("select")
            menu.select_option(index=0 if menu.evaluate("menu => menu.selectedIndex") else 1)
        expect(picture).not_to_have_js_property("innerHTML", start, timeout=20_000)
        explorer.get_by_role("button", name="Reset").click()
        expect(picture).to_have_js_property("innerHTML", start, timeout=20_000)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_lesson_runs_and_its_sliders_move(path, lab, browser, screenshots):
    shutil.copy(path, lab.folder)
    with lab.open(browser, path.name) as notebook:
        page = notebook.page
        notebook.run()
        notebook.save()
        cells = nbformat.read(lab.folder / path.name, as_version=4).cells
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        texts = [output.get("data", {}).get("text/plain", "") for output in outputs]
        count = sum(text.startswith("<Explorer: ") for text in texts)
        expect(page.locator(".recint-frame svg")).to_have_count(count, timeout=60_000)
        formulas = bad_formulas(page)
        if screenshots:
            notebook.screenshots(screenshots / path.stem)
        assert page.locator(ERRORS).all_inner_texts() == []
        assert formulas == []
        assert count or path.name.startswith("00"), "the lesson shows no explorer"
        for explorer in page.locator(".recint-explorer").all():
            assert notebook.misfits(explorer) == []
            move_each_control(explorer)
        assert page.locator(ERRORS).all_inner_texts() == []


def test_broken_formulas_and_errors_are_noticed(lab, browser):
    texts = [r"$x^2$ and `$HOME`", r"$\frac{1$", r"$\nosuch x$", r"\alpha", r"$x^1^2$"]
    cells = [*map(nbformat.v4.new_markdown_cell, texts), nbformat.v4.new_code_cell("1 / 0")]
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), lab.folder / "x.ipynb")
    with lab.open(browser, "x.ipynb") as notebook:
        notebook.run()
        found = bad_formulas(notebook.page)
        assert len(found) == len(texts) - 1, found
        assert "ZeroDivisionError" in notebook.page.locator(ERRORS).inner_text()
