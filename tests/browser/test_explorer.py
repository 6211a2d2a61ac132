"""One explorer in JupyterLab and Notebook 7: its controls, its looks, and its saved copy."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

from recint_teach.explorers.frames import STYLE
from recint_teach.models import exact, rotor

from .lab import PANEL, WINDOW

expect.set_options(timeout=30_000)
SOURCE = """\
from recint_teach import explorers

e = explorers.circulant_fft(L=100, beta=16.0, n=32)
e"""
COUNT = "import ipywidgets\n\nprint(len(ipywidgets.widgets.widget._instances))"
RAISE = """\
def broken(*_):
    raise ValueError("<b>bold</b>")

e.widget.frames.frame = broken"""
BUSY = """\
import pathlib, time

pathlib.Path("started").touch()
while not pathlib.Path("finish").exists():
    time.sleep(0.05)"""
CUSTOM = """\
def inverse(a, n):
    return 1 / (n - a)

custom = explorers.explore(inverse, a=[0, 3], n=range(1, 6))
custom"""
BOX = "import ipywidgets\n\nipywidgets.HBox([custom.widget, custom.widget])"


@pytest.fixture(scope="module")
def running(lab, browser):
    lab.write("controls.ipynb", SOURCE, COUNT, "e.set(n=12)", "print(e.setting)", RAISE, BUSY)
    with lab.open(browser, "controls.ipynb") as notebook:
        notebook.run_cell(0)
        yield notebook


@pytest.fixture
def explorer(running):
    explorer = running.page.locator(".recint-explorer")
    explorer.get_by_role("button", name="Reset").click()
    for label, start in {"sites L": "100", "coupling β": "16", "points n": "32"}.items():
        expect(explorer.get_by_role("textbox", name=label)).to_have_value(start)
    expect(explorer).not_to_contain_text("Stars show the times measured")
    expect(explorer).to_have_attribute("aria-busy", "false")
    return explorer


def enter(explorer, label, text):
    box = explorer.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")
    return box


def expect_result(explorer, L, beta, n):
    value = rotor.mean_cos(L, beta, n, method="fft")
    expect(explorer.locator(".recint-line")).to_contain_text(f"= {value:.12g} ")


def use_the_keyboard(explorer):
    keyboard = explorer.page.keyboard
    explorer.get_by_role("slider").first.focus()
    keyboard.press("ArrowRight")
    expect(explorer.get_by_role("textbox", name="sites L")).to_have_value("150")
    for key in ("Tab", "Tab", "ArrowLeft", "ArrowDown", "ArrowUp"):
        keyboard.press(key)
    expect_result(explorer, 150, 10, 32)
    for key in ("Tab", "Control+a", "2", "Enter"):  # outside the box, 2 makes the cell a heading
        keyboard.press(key)
    expect_result(explorer, 150, 2, 32)
    explorer.get_by_role("button", name="Reset").press("Enter")
    expect_result(explorer, 100, 16, 32)


class TestRunning:
    def test_values_can_be_typed_and_mistakes_are_explained_as_text(self, explorer):
        enter(explorer, "sites L", "1e9")
        expect_result(explorer, 10**9, 16, 32)
        handle = explorer.get_by_role("slider").first
        expect(handle).to_have_value(handle.get_attribute("max"))
        box = enter(explorer, "sites L", "<b>many</b>")
        expect(explorer).to_contain_text("must be an integer from 2 to 1e9; got '<b>many</b>'")
        expect(box).to_have_value("1e9")
        expect(enter(explorer, "sites L", "37")).to_have_value("37")
        expect_result(explorer, 37, 16, 32)
        expect(explorer.get_by_role("alert")).to_have_count(1)
        expect(explorer.get_by_role("alert")).to_be_empty()

    def test_a_drag_builds_no_backlog_and_ends_on_the_last_value(self, running, explorer):
        page, handle = running.page, explorer.get_by_role("slider").last
        page.evaluate(
            f"""window.sent = 0; {PANEL}.sessionContext.session.kernel.anyMessage.connect(
            (_, {{msg, direction}}) => {{ window.sent += direction === 'send' }})"""
        )
        # All the steps down to 3 at once: faster than any user.
        handle.evaluate(
            """handle => { for (let k = 126; k > 0; k--) {
            handle.value = k; handle.dispatchEvent(new Event('input')) } }"""
        )
        expect_result(explorer, 100, 16, 3)
        running.wait_for_picture("n = 3)")
        assert 1 <= page.evaluate("window.sent") <= 4  # the first, the last, and its neighbours

        box = handle.bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.move(box["x"] - 50, box["y"], steps=30)
        page.mouse.up()
        expect(explorer.get_by_role("textbox", name="points n")).to_have_value("2")
        expect_result(explorer, 100, 16, 2)

    def test_the_keyboard_works_after_a_click_and_after_a_tab(self, explorer):
        explorer.locator(".recint-picture").click()
        use_the_keyboard(explorer)

    def test_the_smallest_n_follows_the_target_accuracy(self, explorer):
        truth = exact.rotor_mean_cos(100, 16)
        n = next(n for n in range(2, 99) if abs(rotor.mean_cos(100, 16, n) / truth - 1) < 1e-10)
        explorer.get_by_role("combobox", name="target accuracy").select_option(label="1e-10")
        expect(explorer.locator(".recint-smallest")).to_have_text(f"smallest n = {n}")

    def test_python_moves_the_sliders_and_knows_where_they_are(self, running, explorer):
        running.run_cell(2)
        expect_result(explorer, 100, 16, 12)
        slider = explorer.get_by_role("slider").last
        slider.press("ArrowRight")
        running.wait_for_picture("n = 13)")
        expect(slider).to_be_focused()  # the new picture has not disturbed it
        expect(running.page.locator(".jp-RenderedImage img")).to_be_hidden()
        running.run_cell(3)
        expect(running.page.get_by_text("{'L': 100, 'beta': 16.0, 'n': 13}")).to_be_attached()

    def test_it_fits_a_small_window_with_its_times(self, running, explorer, screenshots):
        explorer.locator("progress").evaluate(
            """bar => { window.values = new Set();
            new MutationObserver(() => bar.checkVisibility() && window.values.add(bar.value))
                .observe(bar, {attributes: true}) }"""
        )
        picture = explorer.locator(".recint-panels")
        start = picture.inner_html()
        explorer.get_by_role("button", name="Time the methods").click()
        expect(explorer).to_contain_text("Stars show the times measured")
        assert picture.inner_html() != start
        assert running.page.evaluate("window.values.size") > 2
        axes, curves = picture.locator("div").first.locator("svg").all()
        assert axes.bounding_box() == pytest.approx(curves.bounding_box(), abs=0.6)
        for theme in ("Dark", "Light"):
            running.command("apputils:change-theme", theme=f"JupyterLab {theme}")
            body = running.page.locator("body")
            expect(body).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
            running.page.locator("#jupyterlab-splash").wait_for(state="detached")
            explorer.evaluate("root => root.scrollIntoView({block: 'center'})")
            if screenshots:
                running.page.screenshot(path=screenshots / f"explorer_{theme.lower()}.png")
            assert running.misfits(explorer) == []

    def test_plots_are_marked_as_out_of_date_while_a_cell_runs(
        self, lab, running, explorer, screenshots
    ):
        page = running.page
        page.evaluate(
            f"""() => {{ {PANEL}.content.activeCellIndex = 5;
            window.jupyterapp.commands.execute('notebook:run-cell') }}"""
        )
        while not (lab.folder / "started").exists():
            page.wait_for_timeout(50)
        try:
            box = enter(explorer, "sites L", "999999999")
            expect(explorer.get_by_text("Out of date")).to_be_visible()
            expect(explorer.locator(".recint-panels")).to_have_css("opacity", "0.35")
            expect(explorer.get_by_role("status")).to_contain_text("L = 100, β = 16, n = 32:")
            expect(box).to_have_value("999999999")
            if screenshots:
                page.screenshot(path=screenshots / "explorer_busy.png")
        finally:
            (lab.folder / "finish").touch()
        expect(explorer.get_by_role("status")).to_contain_text("L = 999999999, β = 16, n = 32:")
        expect(explorer.get_by_text("Out of date")).to_be_hidden()
        running.wait_for_picture("L = 999999999")
        assert running.misfits(explorer) == []

    def test_in_a_narrow_window_the_readout_is_next_to_the_sliders(
        self, running, explorer, screenshots
    ):
        running.page.set_viewport_size({"width": 700, "height": 720})
        try:
            explorer.locator(".recint-sliders").evaluate("part => part.scrollIntoView()")
            expect(explorer.locator(".recint-panels")).to_have_css("flex-direction", "column")
            for part in (".recint-sliders", ".recint-readout"):
                expect(explorer.locator(part)).to_be_in_viewport(ratio=0.9)
            if screenshots:
                running.page.screenshot(path=screenshots / "explorer_narrow.png")
        finally:
            running.page.set_viewport_size(WINDOW)

    def test_an_error_stays_text_and_a_new_run_releases_the_old_widget(self, running, explorer):
        running.run_cell(1)
        count = running.page.locator(".jp-CodeCell").nth(1).locator(".jp-OutputArea-output")
        expect(count).to_contain_text(re.compile(r"\d"))  # text is drawn after its cell has ended
        before = int(count.inner_text())
        running.run_cell(4)
        enter(explorer, "sites L", "77")
        expect(explorer.get_by_role("alert")).to_contain_text("ValueError: <b>bold</b>")
        expect(explorer.locator(".recint-line")).to_be_empty()
        for index in (0, 0, 1):
            running.run_cell(index)
        expect(count).to_have_text(str(before))
        expect(explorer).to_have_count(1)
        expect_result(explorer, 100, 16, 32)


def test_notebook_7_has_the_keyboard_and_saves_the_setting_on_screen(lab, browser):
    lab.write("saved.ipynb", SOURCE)
    with lab.open(browser, "saved.ipynb", app="notebook") as notebook:
        page, explorer = notebook.page, notebook.page.locator(".recint-live")
        notebook.run()
        expect(explorer).to_be_visible()
        first = page.locator(".jp-RenderedImage img").get_attribute("src")
        use_the_keyboard(explorer)
        enter(explorer, "points n", "20")
        notebook.wait_for_picture("n = 20)")
        notebook.save()
        expect(explorer).to_be_visible()
        ((stored,),) = (c.outputs for c in nbformat.read(lab.folder / "saved.ipynb", 4).cells[:1])
        assert "(L = 100, β = 16, n = 20)" in stored.data["text/plain"]
        assert stored.data["image/png"].strip() not in first

        # After a restart the sliders say what is wrong.
        page.evaluate(f"{PANEL}.sessionContext.restartKernel()")
        enter(explorer, "points n", "99")
        expect(explorer.get_by_text(re.compile("run all cells from the top"))).to_be_visible()
        notebook.wait_until_idle()
        notebook.run()
        expect_result(explorer, 100, 16, 32)
        notebook.save()
        page.evaluate(f"{PANEL}.context.model.dirty = false")
        page.reload()
        expect(page.locator(".jp-OutputArea-output img")).to_be_visible()
        expect(page.locator(".jp-OutputArea-output")).to_have_count(1)


def test_one_explorer_works_in_several_places_and_survives_its_functions_errors(
    lab, browser, screenshots
):
    lab.write("custom.ipynb", "from recint_teach import explorers", CUSTOM, "custom", BOX)
    with lab.open(browser, "custom.ipynb") as notebook:
        views = notebook.page.locator(".recint-live")
        notebook.run()
        notebook.run_cell(2)
        expect(views).to_have_count(4)
        enter(views.first, "a", "3")
        for view in views.all():
            expect(view).to_contain_text("inverse raised ZeroDivisionError")
        if screenshots:
            notebook.screenshots(screenshots / "explorer_custom")
        views.last.get_by_role("slider").last.press("ArrowRight")
        expect(views.first.get_by_role("status")).to_have_text("a = 3, n = 4: inverse = 1")
        left, right = (view.bounding_box() for view in views.all()[2:])
        assert left["width"] > 250 and left["x"] + left["width"] <= right["x"]


def test_the_picture_is_hidden_in_the_output_elements_of_vs_code(browser):
    """This imitates the elements that the source of VS Code creates. VS Code itself is not run."""

    def outputs(*contents):
        wrapper = '<div class="output_container"><div class="output">{}</div></div>'
        return f'<div class="cell_container">{"".join(map(wrapper.format, contents))}</div>'

    live = outputs('<div class="recint-explorer recint-live">sliders</div>', "first picture")
    reopened = outputs("", "second picture")
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content(f"<style>{STYLE}</style>{live}{reopened}")
        assert page.locator("body").inner_text().split("\n") == ["sliders", "second picture"]


def test_a_saved_copy_shows_its_picture_trusted_or_not(lab, running, screenshots):
    """This comes last, since it takes over the window."""
    lab.write("first.ipynb", SOURCE)
    running.switch("first.ipynb", kernel=True)
    running.run()
    expect(running.page.locator(".recint-live")).to_be_visible()
    running.save()
    text = (lab.folder / "first.ipynb").read_text("utf-8")
    (lab.folder / "trusted.ipynb").write_text(text, "utf-8")
    # Any change behind Jupyter's back ends its trust.
    (lab.folder / "untrusted.ipynb").write_text(text.replace("beta=16.0", "beta=16"), "utf-8")
    for name in ("trusted", "untrusted"):
        (cell,) = lab.request(f"api/contents/{name}.ipynb")["content"]["cells"]
        assert cell["metadata"]["trusted"] == (name == "trusted")
        running.switch(f"{name}.ipynb")
        output = running.page.locator(".jp-OutputArea-output")
        expect(output).to_have_attribute("data-mime-type", "image/png")
        expect(output.locator("img")).to_be_visible()
        if screenshots:
            running.page.screenshot(path=screenshots / f"reopened_{name}.png")
