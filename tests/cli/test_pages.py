"""`recint-teach html` writes linked pages, and harms none of the user's files."""

import json
import re
import zipfile
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from recint_teach.cli import lessons
from recint_teach.cli.command import main
from recint_teach.cli.pages import runtime

from ..browser.site import build, worked_solutions


def read(path):
    return BeautifulSoup(path.read_bytes(), "html.parser")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The real course as pages, without its solutions."""
    return build(tmp_path_factory.mktemp("site"), "--still", "--no-solutions")


def test_the_index_and_the_lessons_link_to_each_other(course, work):
    assert main(["html", str(work)]) == 0
    index, first = read(work / "index.html"), read(work / "00_start.html")
    assert [(a["href"], a.text) for a in index.select(".lessons a")] == [
        ("00_start.html", "Lesson 00: β & n"),
        ("01_next.html", "Lesson 01: β & n"),
    ]
    assert [a["href"] for a in first.nav("a")] == [
        "00_start.html",
        "#The-end",
        "01_next.html",
        "whole-course.html",
    ]
    assert first.header.a["href"] == "index.html"
    assert first.find(rel="next")["href"] == "01_next.html" and not first.find(rel="prev")
    assert first.main.a["href"] == "01_next.html#The-end"
    assert (work / first.img["src"]).read_bytes().startswith(b"\x89PNG")
    assert "SECRET a1+b1" in first.main.details.text and len(first.main.details("msub")) == 2


def test_a_second_run_replaces_its_own_pages_and_can_leave_out_solutions(course, work):
    assert main(["html", str(work)]) == 0
    download = work / urlsplit(read(work / "00_start.html").find(download=True)["href"]).path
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
    assert len(pages) == len(lessons.paths()) + 2
    ids = {name: {tag["id"] for tag in page(id=True)} for name, page in pages.items()}
    for name, page in pages.items():
        for url in [urlsplit(a["href"]) for a in page("a", href=True)]:
            if not url.scheme:
                assert (site / (url.path or name)).is_file(), (name, url)
                if url.fragment:
                    assert unquote(url.fragment) in ids[url.path or name], (name, url)


def test_without_solutions_no_file_of_the_site_holds_one(site):
    def letters(text):
        """Drop all that differs between Python, JSON and highlighted HTML."""
        return re.sub(r"</?span[^>]*>|\\n|\\u00..|&#?\w+;|\W", "", text)

    texts = [
        path.read_text("utf-8")
        for end in ("html", "js", "ipynb")
        for path in site.rglob(f"*.{end}")
    ]
    with zipfile.ZipFile(site / "course-files" / "package.zip") as archive:
        texts += [archive.read(name).decode() for name in archive.namelist()]
    everything = letters("".join(texts))
    assert letters("raise NotImplementedError  # Replace") in everything
    assert [s.id for s in worked_solutions() if letters(s.code) in everything] == []


def test_a_link_to_an_omitted_lesson_is_text_and_its_earlier_page_is_removed(course, work):
    build(work)
    (work / "notes.html").write_text("My notes")
    build(work, "--lessons", "00")
    main_text = read(work / "00_start.html").main
    assert main_text.p.text == "on" and not main_text("a")
    assert not list(work.rglob("01_next.*"))
    assert (work / "notes.html").exists()


def test_an_install_command_is_given_only_with_a_source(course, work):
    assert "pip install" not in read(build(work) / "index.html").text
    for source, argument in [
        ("https://example.org/course.git", "git+https://example.org/course.git"),
        ("https://example.org/a-1-py3-none-any.whl", "https://example.org/a-1-py3-none-any.whl"),
    ]:
        commands = read(build(work, "--source", source) / "index.html").pre.text
        assert commands == f"python -m pip install {argument}\nrecint-teach"


@pytest.mark.parametrize("source", ["recint-teach", "https://example.org/a b", "javascript:1"])
def test_a_source_must_be_an_address(source, course, work, capsys):
    with pytest.raises(SystemExit):
        main(["html", str(work), "--source", source])
    assert "is not an address" in capsys.readouterr().err


def test_an_incomplete_copy_of_pyodide_is_refused_before_anything_is_written(course, work, capsys):
    folder = course.parent / "pyodide"
    folder.mkdir()

    def error():
        assert main(["html", str(work), "--pyodide", str(folder)]) == 1
        assert not work.exists()
        return capsys.readouterr().err

    assert "it has no pyodide.mjs" in error()
    for name in [*runtime.INTERPRETER, runtime.LOCK_FILE]:
        (folder / name).write_text("{}")
    assert "is damaged" in error()
    packages = {name: {"file_name": f"{name}.whl"} for name in ["numpy", "scipy"]}
    lock = {"info": {"abi_version": "2026_0"}, "packages": packages}
    (folder / runtime.LOCK_FILE).write_text(json.dumps(lock))
    (folder / "numpy-2.4.6-cp314-cp314-manylinux_2_28_x86_64.whl").touch()
    assert "has no NumPy" in error()


def test_the_whole_course_has_each_id_once_and_its_solutions_at_the_end(course, work):
    book = read(build(work) / "whole-course.html")
    ids = [tag["id"] for tag in book(id=True)]
    assert len(ids) == len(set(ids))
    assert book.find(id="00_start").a["href"] == "#01_next/The-end"
    assert "SECRET" not in book.find(id="00_start").text
    assert book.find(id="answers").text.count("SECRET") == 2
    assert book.find(id="answers").details.has_attr("open")


def test_the_glossary_links_each_term_to_its_lessons(course, work):
    table = "| word | meaning | lesson |\n|-|-|-|\n| **trace** | In 00 ways. | 00, 01, 77 |"
    add_cell(course, new_markdown_cell(table))
    row = read(build(work) / "00_start.html").find(id="term-trace")
    assert [link["href"] for link in row("a")] == ["00_start.html", "01_next.html"]


@pytest.mark.parametrize("name", [path.stem for path in lessons.paths()])
def test_a_page_gives_no_instruction_that_applies_only_in_jupyter(name, site):
    """Such an instruction belongs in a cell tagged `notebook-only`."""
    text = " ".join(
        " ".join(cell.text for cell in read(site / f"{name}.html").select(".markdown")).split()
    )
    orders = (
        r"Shift ?\+ ?Enter|Run All|Time the methods|restart the kernel|\b(re)?run (the|this) cell"
    )
    assert [found[0] for found in re.finditer(orders, text, re.IGNORECASE)] == []
