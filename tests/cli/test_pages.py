"""`recint-teach html` writes linked pages that need no network."""

from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from recint_teach.cli import lessons
from recint_teach.cli.command import main


def read(path):
    return BeautifulSoup(path.read_bytes(), "html.parser")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The real course as pages."""
    folder = tmp_path_factory.mktemp("site")
    assert main(["html", str(folder), "--still"]) == 0
    return folder


def test_the_index_and_the_lessons_link_to_each_other(course, work):
    assert main(["html", str(work)]) == 0
    index, first = read(work / "index.html"), read(work / "00_start.html")
    assert [(a["href"], a.text) for a in index.select(".lessons a")] == [
        ("00_start.html", "Lesson 00: β & n"),
        ("01_next.html", "Lesson 01: β & n"),
    ]
    assert [a["href"] for a in first.nav("a")] == ["#The-end", "00_start.html", "01_next.html"]
    assert first.header.a["href"] == "index.html"
    assert first.find(rel="next")["href"] == "01_next.html" and not first.find(rel="prev")
    assert first.main.a["href"] == "01_next.html#The-end"
    assert first.img["src"].startswith("data:image/png;base64,")
    assert "SECRET a1+b1" in first.main.details.text and len(first.main.details("msub")) == 2


def test_a_second_run_replaces_its_own_pages_and_can_leave_out_solutions(course, work):
    assert main(["html", str(work)]) == 0
    download = work / read(work / "00_start.html").find(download=True)["href"]
    assert b"SECRET" in download.read_bytes()
    assert main(["html", str(work), "--no-solutions"]) == 0
    assert not any(b"SECRET" in path.read_bytes() for path in work.rglob("*.*"))
    assert b"A hint." in download.read_bytes()


def test_a_newer_lesson_replaces_its_download_unless_someone_has_worked_in_it(course, work, capsys):
    assert main(["html", str(work)]) == 0
    source, download = course / "01_next.ipynb", work / "course-files" / "01_next.ipynb"
    source.write_bytes(source.read_bytes().replace(b"A hint.", b"A better hint."))
    assert main(["html", str(work)]) == 0
    assert b"A better hint." in download.read_bytes()
    download.write_bytes(download.read_bytes().replace(b"plot()", b"my_answer()"))
    assert main(["html", str(work)]) == 1
    assert "01_next.ipynb has been changed" in capsys.readouterr().err
    assert b"my_answer()" in download.read_bytes()


def add_cell(course, cell):
    notebook = nbformat.read(course / "00_start.ipynb", 4)
    notebook.cells.append(cell)
    nbformat.write(notebook, course / "00_start.ipynb")


def test_code_and_what_it_prints_stay_text(course, work):
    printed = new_output("stream", name="stdout", text="<b>$1 & $2</b>")
    add_cell(course, new_code_cell('print("<b>$1 & $2</b>")', outputs=[printed]))
    assert main(["html", str(work)]) == 0
    cell = read(work / "00_start.html").select("main > .code")[-1]
    assert [pre.text.strip() for pre in cell("pre")] == ['print("<b>$1 & $2</b>")', printed.text]


def test_a_formula_in_a_folded_title_is_typeset_and_a_wrong_one_is_named(course, work, capsys):
    add_cell(course, new_markdown_cell("<details>\n<summary>On $x^2$</summary>\n\nA\n</details>"))
    assert main(["html", str(work)]) == 0
    assert read(work / "00_start.html")("summary")[-1].msup
    add_cell(course, new_markdown_cell(r"$\nosuch x$"))
    assert main(["html", str(work)]) == 1
    assert r"the formula $\nosuch x$ cannot be typeset" in capsys.readouterr().err


def test_a_page_of_the_users_own_is_not_overwritten(course, work, capsys):
    work.mkdir(parents=True)
    (work / "index.html").write_text("My home page")
    assert main(["html", str(work)]) == 1
    assert "index.html is not a page of the course" in capsys.readouterr().err
    assert [path.read_text() for path in work.iterdir()] == ["My home page"]


def test_every_link_between_the_real_pages_leads_somewhere(site):
    pages = {path.name: read(path) for path in site.glob("*.html")}
    assert len(pages) == len(lessons.paths()) + 1
    ids = {name: {tag["id"] for tag in page(id=True)} for name, page in pages.items()}
    for name, page in pages.items():
        for url in [urlsplit(a["href"]) for a in page("a", href=True)]:
            if not url.scheme:
                assert (site / (url.path or name)).is_file(), (name, url)
                if url.fragment:
                    assert unquote(url.fragment) in ids[url.path or name], (name, url)
