"""The editor and the stored answers. tests/environments/test_pyodide.py runs the checks."""

import json
import shutil

import nbformat
import pytest
from playwright.sync_api import expect

from recint_teach.cli import lessons
from recint_teach.cli.command import main
from recint_teach.cli.pages import runtime

from .site import PHONE, ExerciseOnPage, build, hosted, reader

LESSON = "02_recursive_trace"
ID = "02.1"
ANSWER = 'def open_chain(f, L, t, w):\n    return "</script> é"'
VERDICT = f"Exercise {ID}: right, on all 3 inputs.\n"
# This is the stored format, which every later edition must go on reading.
STORED = {
    "code": ANSWER,
    "check": {"code": ANSWER, "printed": "<b>1</b>\n", "verdict": VERDICT, "solved": True},
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return build(tmp_path_factory.mktemp("exercises") / "site", "--still", "--lessons", "02")


@pytest.fixture
def page(browser, site):
    """The lesson, opened from the disk."""
    with reader(browser, site) as page:
        page.goto((site / f"{LESSON}.html").as_uri())
        yield page


def store(page, text):
    page.evaluate("entry => localStorage.setItem(...entry)", [f"recint-teach:answer:{ID}", text])
    page.reload()


def download(page, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name="Download").click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_the_editor_indents_and_lets_the_keyboard_leave(page):
    exercise = ExerciseOnPage(page, ID)
    exercise.write("def f(x):")
    page.keyboard.press("Enter")
    page.keyboard.type("if x:\nreturn “a”\n")
    page.keyboard.press("Shift+Tab")
    page.keyboard.type("pass")
    assert exercise.code == 'def f(x):\n    if x:\n        return "a"\n    pass'
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    expect(exercise.root.get_by_role("button", name="Check")).to_be_focused()


def test_on_a_phone_an_answer_is_typed_and_survives_a_reload(browser, site):
    with reader(browser, site, **PHONE) as page:
        page.goto((site / f"{LESSON}.html").as_uri())
        exercise = ExerciseOnPage(page, ID)
        exercise.editor.tap()
        expect(exercise.editor).to_be_focused()
        exercise.write(ANSWER)
        page.reload()
        assert exercise.code == ANSWER


def test_a_stored_verdict_is_shown_and_counted_until_the_student_starts_again(page):
    exercise = ExerciseOnPage(page, ID)
    stub = exercise.code
    store(page, json.dumps(STORED))
    assert exercise.code == ANSWER
    expect(exercise.printed).to_have_text("<b>1</b>")
    expect(exercise.verdict).to_have_text(VERDICT)
    expect(page.locator("#contents .solved")).to_contain_text("1/")

    expect(exercise.root.get_by_text("You have edited")).to_be_hidden()
    exercise.write("pass")
    expect(exercise.root.get_by_text("You have edited")).to_be_visible()

    page.once("dialog", lambda dialog: dialog.accept())
    exercise.press("Start again")
    assert exercise.code == stub
    expect(page.locator("#contents .solved")).to_be_empty()


def test_a_damaged_entry_gives_the_stub(page):
    store(page, '{"code": ')
    assert "NotImplementedError" in ExerciseOnPage(page, ID).code


def test_a_second_tab_follows_the_first(browser, site):
    with hosted(site) as address, reader(browser, address) as page:
        other = page.context.new_page()
        for tab in (page, other):
            tab.goto(f"{address}{LESSON}.html")
        ExerciseOnPage(page, ID).write(ANSWER)
        expect(ExerciseOnPage(other, ID).editor).to_contain_text("</script> é")


def test_without_storage_the_page_says_so_and_the_download_has_the_answer(page, tmp_path):
    warning = ExerciseOnPage(page, ID).root.get_by_text("does not let the page store")
    expect(warning).to_be_hidden()
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw 1; } })")
    page.reload()
    expect(warning).to_be_visible()
    ExerciseOnPage(page, ID).write(ANSWER)
    cells = nbformat.read(download(page, tmp_path), 4).cells
    assert ANSWER in [cell.source for cell in cells]


def test_an_answer_survives_a_newer_edition_on_the_site_and_in_its_download(
    browser, tmp_path, monkeypatch, capsys
):
    course, work = tmp_path / "course", tmp_path / "work"
    course.mkdir()
    source = shutil.copy(lessons.FOLDER / f"{LESSON}.ipynb", course)
    monkeypatch.setattr(lessons, "FOLDER", course)
    site = build(tmp_path / "site", "--still")
    with hosted(site) as address, reader(browser, address) as page:
        page.goto(f"{address}{LESSON}.html")
        store(page, json.dumps(STORED))
        path = download(page, work)
        nbformat.validate(nbformat.read(path, 4))
        assert "image/png" in path.read_text(encoding="utf-8")

        newer = nbformat.read(source, 4)
        newer.cells.insert(1, nbformat.v4.new_markdown_cell("A new paragraph."))
        nbformat.write(newer, source)
        build(site, "--still")
        page.reload()
        expect(page.get_by_text("A new paragraph.")).to_be_visible()
        assert ExerciseOnPage(page, ID).code == ANSWER

    assert main(["progress", str(work)]) == 0
    assert "\n1 of " in capsys.readouterr().out
    assert main(["update", str(work)]) == 0
    assert {ANSWER, "A new paragraph."} <= {cell.source for cell in nbformat.read(path, 4).cells}


def test_from_a_disk_check_explains_how_to_serve_the_pages(page):
    exercise = ExerciseOnPage(page, ID)
    exercise.check(ANSWER)
    expect(exercise.failure).to_contain_text("python -m http.server")
    assert exercise.code == ANSWER


def test_if_python_is_out_of_reach_the_page_says_so_and_keeps_the_answer(browser, site):
    """The reader refuses every request outside the site, so none leaves this computer."""
    with hosted(site) as address, reader(browser, address, expect_failed_requests=True) as page:
        page.goto(f"{address}{LESSON}.html")
        exercise = ExerciseOnPage(page, ID)
        exercise.check(ANSWER)
        expect(exercise.failure).to_contain_text(runtime.PUBLIC_DISTRIBUTION)
        expect(exercise.failure).to_contain_text("Check your connection")
        page.reload()
        assert exercise.code == ANSWER
