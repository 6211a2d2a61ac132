"""The course works far from its checkout: sdist, then wheel, then a new environment.

This is also the one place where the tests build the whole web site, with its tables in full.
"""

import zipfile

import pytest
from playwright.sync_api import expect

from recint_teach.cli import lessons
from recint_teach.explorers import web
from recint_teach.explorers.sliders import format_value

from ..browser.site import PHONE, reader
from .building import ROOT, Environment, outputs

LIVE = [
    path
    for path in lessons.paths()
    if any("<Explorer: " in out.get("data", {}).get("text/plain", "") for out in outputs(path))
]


@pytest.fixture(scope="module")
def student(tmp_path_factory, wheel):
    student = Environment.create(tmp_path_factory.mktemp("wheel"))
    student.install("--constraint", ROOT / "constraints.txt", wheel)
    return student


@pytest.fixture(scope="module")
def site(student):
    student.run("recint-teach", "html", "pages")
    return student.home / "pages"


def test_a_wheel_installed_elsewhere_runs_a_copied_lesson(student, wheel):
    names = sorted(path.name for path in ROOT.glob("notebooks/*.ipynb"))
    with zipfile.ZipFile(wheel) as archive:
        packed = sorted(name for name in archive.namelist() if name.endswith(".ipynb"))
    assert packed == [f"recint_teach/notebooks/{name}" for name in names]
    work = student.home / "mes leçons"
    student.run("recint-teach", "copy", work)
    assert sorted(path.name for path in work.glob("*.ipynb")) == names
    student.run_lesson(work / "02_recursive_trace.ipynb")
    assert "site-packages" in student.run("python", "-c", "import recint_teach as r; print(r)")


def test_the_course_starts_and_a_slider_moves(student, browser):
    student.start_the_course_and_move_a_slider(browser)


def test_no_page_reaches_two_megabytes(site):
    sizes = {path.name: path.stat().st_size for path in site.glob("*.html")}
    del sizes["whole-course.html"]
    assert len(sizes) == len(lessons.paths()) + 1
    assert {name: size for name, size in sizes.items() if size >= 2e6} == {}


@pytest.mark.parametrize("path", LIVE, ids=lambda path: path.stem)
def test_a_pages_sliders_stop_at_what_is_suggested_and_show_the_packages_result(
    path, site, browser, screenshots
):
    stored = [explorer for out in outputs(path) if (explorer := web.stored(out))]
    assert stored, "the lesson's outputs are out of date"
    with reader(browser, site, **PHONE) as page:
        page.goto((site / f"{path.stem}.html").as_uri())
        expect(page.locator(".recint-live")).to_have_count(len(stored), timeout=60e3)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
        for explorer, view in zip(stored, page.locator(".recint-live").all(), strict=True):
            if screenshots:
                view.screenshot(path=screenshots / f"live_{path.stem}.png")
            curves = {view.locator(".recint-panels").inner_html()}
            for slider in explorer.definition.sliders:
                suggested = explorer.definition.suggested.get(slider.name, [])
                for value in [slider.stops[0], *suggested, explorer.setting[slider.name]]:
                    text = format_value(slider.accept(value))
                    choose(view, slider, text)
                    explorer.set(**{slider.name: value})
                    readout = view.get_by_role("status")
                    expect(readout).to_contain_text(f"{slider.symbol} = {text}")
                    expect(readout.locator(".recint-line")).to_have_text(explorer.scene.line)
                    expect(view.get_by_role("alert")).to_be_empty()
                    curves.add(view.locator(".recint-panels").inner_html())
            assert len(curves) > 2


def choose(view, slider, text):
    if slider.numeric:
        box = view.get_by_role("textbox", name=slider.label, exact=True)
        box.fill(text)
        box.press("Enter")
    else:
        view.get_by_role("combobox", name=slider.label, exact=True).select_option(label=text)
