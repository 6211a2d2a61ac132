"""One explorer in real JupyterLab: its controls, its looks, and a saved copy opened again."""

import shutil

import nbformat
import pytest
from playwright.sync_api import expect

from recint_teach.models import exact, rotor

expect.set_options(timeout=30_000)
SOURCE = "from recint_teach import explorers\n\nexplorers.circulant_fft(L=100, beta=16.0, n=32)"


def write(lab, name, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), lab.folder / name)


@pytest.fixture(scope="class")
def running(lab, browser):
    count = "import ipywidgets\n\nprint(len(ipywidgets.widgets.widget._instances))"
    write(lab, "controls.ipynb", SOURCE, count)
    with lab.open(browser, "controls.ipynb", scale=2) as notebook:
        notebook.run()
        yield notebook


@pytest.fixture
def explorer(running):
    explorer = running.page.locator(".recint-explorer")
    explorer.get_by_role("button", name="Reset").click()
    for label, start in {"sites L": "100", "coupling β": "16", "points n": "32"}.items():
        expect(explorer.get_by_role("textbox", name=label)).to_have_value(start)
    expect(explorer).not_to_contain_text("Stars are times")
    running.wait_until_idle()
    return explorer


def enter(explorer, label, text):
    box = explorer.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")
    return box


class TestRunning:
    def test_values_can_be_typed_and_mistakes_are_explained(self, explorer):
        line = explorer.locator(".recint-line")
        start = line.inner_text()
        enter(explorer, "sites L", "1e9")
        expect(line).not_to_have_text(start)
        handle = explorer.get_by_role("slider").first
        expect(handle).to_have_attribute("aria-valuenow", handle.get_attribute("aria-valuemax"))
        box = enter(explorer, "sites L", "many")
        expect(explorer).to_contain_text("L must be a whole number from 2 to 1e9; got 'many'")
        expect(box).to_have_value("1e9")

    def test_a_drag_builds_no_backlog_and_ends_on_the_last_value(self, running, explorer):
        page, frame = running.page, explorer.locator(".recint-frame")
        start = frame.inner_html()
        enter(explorer, "points n", "128")
        expect(frame).not_to_have_js_property("innerHTML", start)
        last = frame.inner_html()
        enter(explorer, "points n", "2")
        handle = explorer.get_by_role("slider").last
        expect(handle).to_have_attribute("aria-valuenow", "0.0")
        running.wait_until_idle()
        frame.evaluate(
            """frame => { window.drawn = 0;
            new MutationObserver(() => window.drawn++).observe(frame.lastChild, {childList: true})
            }"""
        )
        # All 126 steps at once: faster than any hand.
        handle.evaluate(
            """handle => { for (let k = 0; k < 126; k++)
            handle.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'})) }"""
        )
        expect(frame).to_have_js_property("innerHTML", last)
        assert 1 <= page.evaluate("window.drawn") <= 3

        box = handle.bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.move(box["x"] - 300, box["y"], steps=60)
        page.mouse.up()
        expect(explorer.get_by_role("textbox", name="points n")).to_have_value("2")
        expect(handle).to_have_attribute("aria-valuenow", "0.0")

    def test_the_keyboard_works_after_a_click_and_after_a_tab(self, running, explorer):
        keyboard = running.page.keyboard
        explorer.get_by_role("slider").first.click()
        keyboard.press("ArrowRight")
        expect(explorer.get_by_role("textbox", name="sites L")).to_have_value("150")
        for key in ("Tab", "Tab", "ArrowLeft"):
            keyboard.press(key)
        expect(explorer.get_by_role("textbox", name="coupling β")).to_have_value("10")

    def test_the_smallest_n_follows_the_wanted_accuracy(self, explorer):
        truth = exact.rotor_mean_cos(100, 16)
        n = next(n for n in range(2, 99) if abs(rotor.mean_cos(100, 16, n) / truth - 1) < 1e-10)
        explorer.get_by_label("wanted accuracy").select_option("1e-10")
        expect(explorer.locator(".recint-smallest")).to_have_text(f"smallest n = {n}")

    @pytest.mark.parametrize("theme", ["Dark", "Light"])
    def test_it_fits_a_small_window_with_its_times(self, running, explorer, theme, screenshots):
        running.command("apputils:change-theme", theme=f"JupyterLab {theme}")
        expect(running.page.locator("body")).to_have_attribute(
            "data-jp-theme-name", f"JupyterLab {theme}"
        )
        picture = explorer.locator(".recint-frame svg")
        start = picture.inner_html()
        explorer.locator(".progress-bar").evaluate(
            """bar => { window.widths = new Set();
            new MutationObserver(() => { if (bar.checkVisibility({visibilityProperty: true}))
                window.widths.add(bar.style.width) }).observe(bar, {attributes: true}) }"""
        )
        explorer.get_by_role("button", name="Time the methods").click()
        expect(picture).not_to_have_js_property("innerHTML", start)
        assert running.page.evaluate("window.widths.size") > 2
        explorer.evaluate("root => root.scrollIntoView({block: 'center'})")
        if screenshots:
            running.page.screenshot(path=screenshots / f"explorer_{theme.lower()}.png")
        assert running.misfits(explorer) == []
        background = explorer.get_by_alt_text("Cost against the number of points n")
        assert background.bounding_box() == pytest.approx(picture.bounding_box(), abs=0.6)

    def test_running_the_cell_again_releases_the_old_widgets(self, running, explorer):
        count = running.page.locator(".jp-OutputArea-output").last
        before = int(count.inner_text())
        for _ in range(2):
            running.run()
        assert int(count.inner_text()) == before
        expect(explorer).to_have_count(1)


def test_a_saved_copy_shows_its_picture_trusted_or_not(lab, browser, screenshots):
    write(lab, "trusted.ipynb", SOURCE)
    with lab.open(browser, "trusted.ipynb") as notebook:
        notebook.run()
        expect(notebook.page.locator(".recint-frame svg")).to_be_visible()
        notebook.save()
        expect(notebook.page.locator(".recint-frame svg")).to_be_visible()
    # Any change behind Jupyter's back ends its trust.
    changed = shutil.copy(lab.folder / "trusted.ipynb", lab.folder / "untrusted.ipynb")
    changed.write_text(changed.read_text("utf-8").replace("beta=16.0", "beta=16"), "utf-8")

    for name in ("trusted", "untrusted"):
        (cell,) = lab.request(f"api/contents/{name}.ipynb")["content"]["cells"]
        assert cell["metadata"]["trusted"] == (name == "trusted")
        with lab.open(browser, f"{name}.ipynb") as notebook:
            output = notebook.page.locator(".jp-OutputArea-output")
            expect(output).to_have_attribute("data-mime-type", "image/png")
            expect(output.locator("img")).to_be_visible()
            expect(output).not_to_contain_text("model not found")
            if screenshots:
                notebook.page.screenshot(path=screenshots / f"reopened_{name}.png")
