"""Exercises are checked on the web page, by the package's own checker under Pyodide.

The runtime has NumPy but not SciPy, which publishes no WebAssembly wheel of its own.
"""

import json
import shutil
import zipfile

import pytest
from playwright.sync_api import expect

from recint_teach.cli.command import main
from recint_teach.cli.pages import runtime

from ..browser.site import ExerciseOnPage, build, hosted, reader, worked_solutions
from .pyodide import assemble

SOLUTIONS = {solution.id: solution for solution in worked_solutions()}
SAMPLE = SOLUTIONS["02.1"]
SAMPLE_PAGE = f"{SAMPLE.lesson}.html"
NEEDS_SCIPY = "This check needs SciPy"


@pytest.fixture(scope="module")
def pyodide(tmp_path_factory):
    return assemble(tmp_path_factory.mktemp("pyodide"))


@pytest.fixture(scope="module")
def site(tmp_path_factory, pyodide):
    return build(tmp_path_factory.mktemp("site") / "ma page", "--still", "--pyodide", pyodide)


@pytest.fixture(scope="module")
def address(site):
    with hosted(site) as address:
        yield address


@pytest.fixture(scope="module")
def sample(browser, address):
    """One exercise in a tab that the tests share, so that Python seldom has to start."""
    with reader(browser, address) as page:
        page.goto(address + SAMPLE_PAGE)
        yield ExerciseOnPage(page, SAMPLE.id)


@pytest.mark.parametrize("lesson", sorted({solution.lesson for solution in SOLUTIONS.values()}))
def test_each_solution_is_right_and_a_wrong_answer_is_not(lesson, browser, address):
    without_verdict = []
    with reader(browser, address) as page:
        page.goto(f"{address}{lesson}.html")
        for solution in (s for s in SOLUTIONS.values() if s.lesson == lesson):
            exercise = ExerciseOnPage(page, solution.id)
            verdict = exercise.check(solution.code)
            if NEEDS_SCIPY in exercise.failure.text_content():
                assert lesson > "08", "the first part of the course must work with NumPy alone"
                without_verdict.append(solution.id)
                continue
            assert verdict.startswith(f"Exercise {solution.id}: right"), exercise.root.inner_text()
            assert "was skipped" not in exercise.printed.text_content()
            verdict = exercise.check(f"def {solution.function}(*arguments):\n    return -12.345")
            assert verdict.startswith(f"Exercise {solution.id}: not right yet")
    assert len(without_verdict) <= 1, "at most one exercise of a lesson may need SciPy"


def test_the_stub_is_not_attempted_and_python_loads_only_then(browser, address):
    with reader(browser, address) as page:
        requests = []
        page.context.on("request", lambda request: requests.append(request.url))
        page.goto(address + SAMPLE_PAGE, wait_until="networkidle")
        assert not [url for url in requests if "pyodide" in url or "package.zip" in url]
        exercise = ExerciseOnPage(page, SAMPLE.id)
        exercise.press("Check")
        expect(exercise.activity).to_contain_text(" MB", timeout=120e3)
        expect(exercise.verdict).to_contain_text("not attempted yet", timeout=120e3)
        assert [url for url in requests if url.endswith(".wasm")]


def test_prints_and_tracebacks_are_shown_as_text(sample):
    assert sample.check('print("<b>bold</b>")\nx = 1\nx / 0') == ""
    printed = sample.printed.text_content()
    assert printed.startswith("<b>bold</b>\nTraceback")
    assert "line 3" in printed and "x / 0" in printed and "ZeroDivisionError" in printed
    expect(sample.printed.locator("*")).to_have_count(0)


def test_an_endless_loop_in_the_function_gets_a_verdict(sample):
    code = f"def {SAMPLE.function}(*arguments):\n    while True:\n        print('again')"
    assert "not right yet" in sample.check(code)
    assert len(sample.printed.text_content()) < 11_000


def test_stop_ends_a_computation_and_the_next_check_works(sample):
    sample.write("print('begun')\nsum(range(10**13))")
    sample.press("Check")
    expect(sample.printed).to_contain_text("begun", timeout=120e3)
    sample.press("Stop")
    expect(sample.activity).to_have_text("Stopped.")
    assert ": right" in sample.check(SAMPLE.code)


def test_python_recovers_from_an_answer_that_ends_the_interpreter(sample):
    assert sample.check("import os\nos._exit(1)") == ""
    expect(sample.failure).to_contain_text("Press Check")
    assert ": right" in sample.check(SAMPLE.code)


def test_without_scipy_the_page_says_what_to_do(sample):
    sample.check(f"import scipy.special\n{SAMPLE.code}")
    expect(sample.failure).to_contain_text(NEEDS_SCIPY)


def test_a_verdict_survives_a_reload_and_reaches_the_progress_command(sample, tmp_path, capsys):
    page = sample.root.page
    verdict = sample.check(SAMPLE.code)
    page.reload()
    expect(sample.verdict).to_have_text(verdict)
    expect(page.locator("[aria-current] + .solved")).to_contain_text("1/")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    download.value.save_as(tmp_path / download.value.suggested_filename)
    capsys.readouterr()
    assert main(["progress", str(tmp_path)]) == 0
    assert "\n1 of " in capsys.readouterr().out


@pytest.mark.parametrize("file", ["*.wasm", "*.asm.mjs", "python_stdlib.zip", "*.whl", "package.*"])
@pytest.mark.parametrize("status", [404, 200], ids=["missing", "damaged"])
def test_a_bad_file_of_the_runtime_is_reported(file, status, browser, address):
    with reader(browser, address, expect_failed_requests=True) as page:
        page.context.route(f"**/{file}*", lambda route: route.fulfill(status=status, body="<html>"))
        page.goto(address + SAMPLE_PAGE)
        exercise = ExerciseOnPage(page, SAMPLE.id)
        exercise.write(SAMPLE.code)
        exercise.press("Check")
        expect(exercise.failure).to_contain_text("Could not load", timeout=120e3)
        assert exercise.code == SAMPLE.code


def test_by_default_the_runtime_is_requested_from_the_public_distribution(browser, site, tmp_path):
    """The requests are intercepted, and answered from the local runtime."""

    def answer_locally(route):
        name = route.request.url.removeprefix(runtime.PUBLIC_DISTRIBUTION)
        headers = {"Access-Control-Allow-Origin": "*"}
        route.fulfill(path=site / "course-files" / "pyodide" / name, headers=headers)

    default = build(tmp_path / "site", "--still", "--lessons", "02")
    assert not list(default.rglob("*.wasm"))
    with hosted(default) as address, reader(browser, address) as page:
        page.context.route(f"{runtime.PUBLIC_DISTRIBUTION}*", answer_locally)
        page.goto(address + SAMPLE_PAGE)
        assert ": right" in ExerciseOnPage(page, SAMPLE.id).check(SAMPLE.code)


def test_scipy_is_loaded_when_an_answer_first_imports_it(browser, pyodide, tmp_path):
    """A wheel with a single constant stands in for SciPy."""
    folder = shutil.copytree(pyodide, tmp_path / "pyodide")
    listed = json.loads((folder / runtime.LOCK_FILE).read_bytes())["packages"]["scipy"]
    with zipfile.ZipFile(folder / listed["file_name"], "w") as wheel:
        wheel.writestr("scipy/__init__.py", "MARKER = 'the stand-in'")
        wheel.writestr(f"scipy-{listed['version']}.dist-info/METADATA", "Name: scipy")
    site = build(tmp_path / "site", "--still", "--lessons", "02", "--pyodide", folder)

    with hosted(site) as address, reader(browser, address) as page:
        requests = []
        page.context.on("request", lambda request: requests.append(request.url))
        page.goto(address + SAMPLE_PAGE)
        exercise = ExerciseOnPage(page, SAMPLE.id)
        assert ": right" in exercise.check(SAMPLE.code)
        assert not [url for url in requests if "/scipy-" in url]
        assert ": right" in exercise.check(f"print(1)\nimport scipy\n{SAMPLE.code}\nscipy.MARKER")
        assert exercise.printed.text_content() == "1\n'the stand-in'\n"
