"""`recint-teach html` writes linked pages that need no network."""

import os
import re
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

from recint_teach.cli import lessons
from recint_teach.cli.command import main

from ..browser.lab import chromium, find_chromium


def read(path):
    return BeautifulSoup(path.read_bytes(), "html.parser")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The real course as pages."""
    folder = tmp_path_factory.mktemp("site")
    assert main(["html", str(folder)]) == 0
    return folder


def test_the_index_and_the_lessons_link_to_each_other(course, work):
    assert main(["html", str(work)]) == 0
    index, first = read(work / "index.html"), read(work / "00_start.html")
    assert [(a["href"], a.text) for a in index("a")] == [
        ("00_start.html", "Lesson 00: β & n"),
        ("01_next.html", "Lesson 01: β & n"),
    ]
    assert [a["href"] for a in first.nav("a")] == ["index.html", "01_next.html"]
    assert first.main.a["href"] == "01_next.html#The-end"
    assert first.img["src"].startswith("data:image/png;base64,")
    assert "SECRET $a_1 + b_1$" in first.details.text


def test_a_second_run_replaces_its_own_pages_and_can_leave_out_solutions(course, work):
    assert main(["html", str(work)]) == 0
    assert main(["html", str(work), "--no-solutions"]) == 0
    assert not any(b"SECRET" in page.read_bytes() for page in work.glob("*.html"))


def test_a_page_of_the_users_own_is_not_overwritten(course, work, capsys):
    work.mkdir(parents=True)
    (work / "index.html").write_text("My home page")
    assert main(["html", str(work)]) == 1
    assert "index.html is not a page of the course" in capsys.readouterr().err
    assert [path.read_text() for path in work.iterdir()] == ["My home page"]


def test_every_link_between_the_real_pages_leads_somewhere(site):
    pages = {path.name: read(path) for path in site.glob("*.html")}
    assert len(pages) == len(lessons.paths()) + 1
    for name, page in pages.items():
        for url in [urlsplit(a["href"]) for a in page("a", href=True)]:
            if not url.scheme:
                ids = {unquote(tag["id"]) for tag in pages[url.path or name](id=True)}
                assert unquote(url.fragment) in ids | {""}, (name, url)


def test_every_formula_and_picture_shows_in_a_browser_that_is_offline(site):
    if not find_chromium() and os.environ.get("RECINT_TEACH_REQUIRE_BROWSER") != "1":
        pytest.skip("there is no Chromium in which to open the pages")
    with chromium(find_chromium()) as browser:
        tab, failed = browser.new_context(offline=True).new_page(), []
        tab.on("requestfailed", lambda request: failed.append(request.url))
        for lesson in lessons.paths():
            tab.goto((site / f"{lesson.stem}.html").as_uri())
            tab.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
            tab.evaluate(
                "new Promise(done => MathJax.Hub.Register.StartupHook('End', () => done()))"
            )
            assert "$" not in "".join(tab.locator(".text_cell_render").all_inner_texts()), lesson
            # MathJax shows a formula that it cannot parse as text, and an unknown macro in red.
            bad = tab.locator(".noError, .MathJax_Error, .merror, .MathJax [style*='color: red']")
            assert bad.all_inner_texts() == [], lesson
            assert tab.evaluate("[...document.images].every(image => image.naturalWidth)"), lesson
    # MathJax probes about:blank, and an .otf font for the hidden copy that screen readers get.
    assert [url for url in failed if not re.fullmatch(r"about:blank|file:.*\.otf", url)] == []
