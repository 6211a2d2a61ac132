"""The web pages in a browser: all of them still, and one lesson alive.

tests/environments/test_wheel.py has them all alive, which takes minutes.
"""

import shutil

import nbformat
import pytest
from playwright.sync_api import expect

from recint_teach.cli import lessons
from recint_teach.cli.command import main
from recint_teach.cli.pages import tables
from recint_teach.cli.pages.site import SHOWCASE
from recint_teach.models import rotor

from .firefox import ARROW_RIGHT
from .site import PHONE, hosted, reader

NAMES = ["index", *(path.stem for path in lessons.paths())]
# Dollar signs and TeX commands outside code.
RAW_FORMULAS = r"""main => { const copy = main.cloneNode(true);
    copy.querySelectorAll('code, pre').forEach(node => node.remove());
    return copy.textContent.match(/.{0,30}(\$|\\[a-zA-Z]{2,}).{0,30}/g) }"""
# The displayed formulas in which some part begins to the left of the part before it.
BROKEN_FORMULAS = """[...document.querySelectorAll('.formula math')].filter(formula => {
    const edges = [...formula.children].filter(part => part.textContent.trim())
        .map(part => part.getBoundingClientRect().left);
    return edges.some((left, k) => left < edges[k - 1] - 5);
}).map(formula => formula.textContent)"""


@pytest.fixture(scope="module")
def still(tmp_path_factory):
    folder = tmp_path_factory.mktemp("still")
    assert main(["html", str(folder), "--still"]) == 0
    return folder


@pytest.fixture(scope="module")
def live(tmp_path_factory):
    """A course of one lesson, with the coarsest table and no solutions."""
    course, folder = tmp_path_factory.mktemp("course"), tmp_path_factory.mktemp("live") / "ma page"
    shutil.copy(lessons.FOLDER / f"{SHOWCASE}.ipynb", course)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lessons, "FOLDER", course)
        patch.setattr(tables, "SECONDS", 0)
        assert main(["html", str(folder), "--no-solutions"]) == 0
    return folder


@pytest.fixture(params=["disk", "host"])
def address(request, live):
    """The live site on disk, and below the root of a static host."""
    if request.param == "disk":
        yield f"{live.as_uri()}/"
    else:
        with hosted(live) as address:
            yield address


def expect_result(page, L, beta, n):
    value = rotor.mean_cos(L, beta, n, method="power")
    expect(page.locator(".recint-live").get_by_role("status")).to_contain_text(f"= {value:.12g} ")


@pytest.mark.parametrize("name", NAMES)
def test_a_page_shows_its_formulas_and_pictures_and_fits_a_phone(name, still, browser, screenshots):
    with reader(browser, still, **PHONE) as page:
        page.goto((still / f"{name}.html").as_uri())
        page.evaluate("document.querySelectorAll('main details').forEach(d => d.open = true)")
        assert page.locator("main").evaluate(RAW_FORMULAS) is None
        if page.locator("math").count():
            fonts = "document.fonts.ready.then(fonts => [...fonts].map(font => font.status))"
            assert page.evaluate(fonts) == ["loaded"]
        page.evaluate("for (const image of document.images) image.loading = 'eager'")
        page.wait_for_function("[...document.images].every(i => i.naturalWidth && i.alt)")
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
        if screenshots:
            page.screenshot(path=screenshots / f"page_{name}.png", full_page=True)


def test_a_reader_moves_sliders_finds_a_section_and_downloads_the_notebook(address, browser):
    with reader(browser, address, **PHONE) as page:
        page.goto(f"{address}index.html")
        expect_result(page, 10, 1, 8)
        expect(page.locator(".recint-still")).to_be_hidden()
        page.get_by_role("slider", name="points n").tap(position={"x": 2, "y": 15})
        expect_result(page, 10, 1, 2)

        page.get_by_role("link", name="Start the course").tap()
        page.get_by_role("button", name="Contents").tap()
        section = page.locator("#contents .sections a").last
        title = section.text_content()
        section.tap()
        expect(page.get_by_role("heading", name=title, exact=True)).to_be_in_viewport()
        expect(section).to_be_hidden()
        expect(page.get_by_role("button", name="Contents")).to_be_in_viewport()
        page.get_by_role("slider", name="sites L").press("End")
        expect_result(page, 10**9, 1, 8)

        with page.expect_download() as download:
            page.get_by_role("link", name="Download").tap()
        assert download.value.suggested_filename == f"{SHOWCASE}.ipynb"
        notebook = nbformat.read(download.value.path(), as_version=4)
        nbformat.validate(notebook)
        assert lessons.has_solutions(notebook) is False


def test_with_no_scripts_the_formulas_and_the_explorers_picture_remain(live, browser):
    with reader(browser, live, java_script_enabled=False) as page:
        page.goto((live / f"{SHOWCASE}.html").as_uri())
        expect(page.locator("[data-recint-table] + figure img")).to_be_visible()
        expect(page.locator(".formula math").first).to_be_visible()


def test_on_paper_an_aside_is_open_and_a_solution_only_if_it_was_opened(still, browser):
    path = next(
        path for path in sorted(still.glob("[0-9]*.html")) if b"markdown aside" in path.read_bytes()
    )
    with reader(browser, still) as page:
        page.goto(path.as_uri())
        aside = page.locator(".aside details > :not(summary)").first
        expect(aside).to_be_hidden()
        expect(page.get_by_role("navigation", name="Contents")).to_be_visible()
        page.locator(".solution summary").first.click()
        page.emulate_media(media="print")
        expect(aside).to_be_visible()
        expect(page.locator(".solution details:visible")).to_have_count(1)
        expect(page.locator(".quick-answers details")).to_have_count(1)
        expect(page.locator(".quick-answers details")).to_be_hidden()
        expect(page.locator("nav:visible, header:visible")).to_have_count(0)


def test_a_search_from_the_disk_finds_a_glossary_term_and_the_lessons_that_use_it(still, browser):
    with reader(browser, still) as page:
        page.goto((still / "index.html").as_uri())
        page.get_by_role("button", name="Search").click()
        box = page.get_by_role("searchbox")
        box.fill("<qqqq>")
        expect(page.get_by_text("Nothing was found")).to_be_visible()
        box.fill("aliasng")
        expect(page.locator("#search a[href^='03_']").first).to_be_visible()
        expect(page.locator("#search mark").first).to_have_text("aliasing", ignore_case=True)
        page.locator("#search a[href='glossary.html#term-aliasing']").click()
        expect(page.locator("#term-aliasing")).to_be_in_viewport()


def test_the_contents_keep_the_current_page_in_view(still, browser):
    with reader(browser, still, viewport={"width": 1280, "height": 400}) as page:
        page.goto((still / "glossary.html").as_uri())
        expect(page.locator("[aria-current]")).to_be_in_viewport()


def test_the_keyboard_skips_to_the_sliders_and_their_plots(live, browser):
    with reader(browser, live) as page:
        page.goto((live / f"{SHOWCASE}.html").as_uri())
        expect_result(page, 10, 1, 8)
        for key in ["Tab", "Tab", "Enter"]:
            page.keyboard.press(key)
        expect(page.get_by_role("slider").first).to_be_focused()
        expect(page.locator(".recint-panels")).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("name", NAMES)
def test_firefox_sets_each_formula_on_one_line_and_fits_a_phone(name, still, firefox_tab):
    firefox_tab.open((still / f"{name}.html").as_uri(), width=390)
    firefox_tab.evaluate("document.querySelectorAll('main details').forEach(d => d.open = true)")
    firefox_tab.evaluate("document.fonts.ready.then(() => true)")
    assert firefox_tab.evaluate(BROKEN_FORMULAS) == []
    assert firefox_tab.evaluate("document.documentElement.scrollWidth") <= 390


def test_in_firefox_a_slider_starts_from_the_address_and_moves(live, firefox_tab):
    def wait_for_result(n):
        value = rotor.mean_cos(10, 1, n, method="power")
        line = "document.querySelector('.recint-line')?.textContent"
        firefox_tab.wait_for(f"{line}.includes('= {value:.12g} ')")

    firefox_tab.open(f"{(live / 'index.html').as_uri()}?recursive_trace.n=2")
    wait_for_result(2)
    curves = "document.querySelector('.recint-panels').innerHTML"
    before = firefox_tab.evaluate(curves)
    slider = """document.querySelector('[type=range][aria-label="points n"]')"""
    firefox_tab.evaluate(f"{slider}.focus()")
    firefox_tab.press(ARROW_RIGHT)
    n = int(firefox_tab.evaluate(f"{slider}.ariaValueText"))
    assert n > 2
    wait_for_result(n)
    assert firefox_tab.evaluate(curves) != before
    firefox_tab.wait_for(f"location.search.includes('recursive_trace.n={n}')")
