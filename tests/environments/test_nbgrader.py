"""The assignments go through the real nbgrader, by the steps of docs/marking.md.

nbgrader adds extensions to JupyterLab, so it gets an environment of its own, unless the tests are
run in one that has it already.
"""

import copy
import csv
import importlib.util
import os
import re
import subprocess
import sys
import tarfile
import venv
from dataclasses import dataclass
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from recint_teach.cli import lessons

ROOT = Path(__file__).parents[2]
LESSON = "02_recursive_trace"


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    if importlib.util.find_spec("nbgrader"):
        return Path(sys.executable).parent
    folder = tmp_path_factory.mktemp("marker")
    venv.create(folder, with_pip=True)
    programs = folder / ("Scripts" if os.name == "nt" else "bin")
    pip = [programs / "python", "-m", "pip", "install", "--quiet"]
    subprocess.run([*pip, "-c", ROOT / "constraints.txt", f"{ROOT}[nbgrader]"], check=True)
    return programs


@dataclass
class MarkingFolder:
    """nbgrader's course directory, and what a lecturer does in it."""

    programs: Path
    path: Path

    def run(self, *command, status=0):
        """Run a Python module in the folder, and return all that it printed."""
        environment = os.environ | {
            "JUPYTER_CONFIG_DIR": str(self.path / ".config"),
            "JUPYTER_DATA_DIR": str(self.path / ".data"),
            "PATH": f"{self.programs}{os.pathsep}{os.environ['PATH']}",
        }
        result = subprocess.run(
            [self.programs / "python", "-m", *command],
            cwd=self.path,
            env=environment,
            capture_output=True,
            text=True,
            timeout=1800,
        )
        assert result.returncode == status, result.stdout + result.stderr
        return result.stdout + result.stderr

    def read(self, step, name):
        return nbformat.read(self.path / step / name / f"{name}.ipynb", 4)

    def submit(self, student, name, notebook):
        path = self.path / "submitted" / student / name / f"{name}.ipynb"
        path.parent.mkdir(parents=True)
        path.write_text(nbformat.v4.writes(notebook), encoding="utf-8")
        return path

    def rows(self, file_name):
        with (self.path / file_name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def marks(self):
        return {row["student_id"]: float(row["score"]) for row in self.rows("grades.csv")}

    def notes(self, student):
        rows = self.rows("grades_notes.csv")
        return " ".join(row["note"] for row in rows if row["student_id"] == student)


@pytest.fixture
def folder(programs, tmp_path):
    return MarkingFolder(programs, tmp_path)


def by_id(notebook):
    return {c.metadata.nbgrader.grade_id: c for c in notebook.cells if "nbgrader" in c.metadata}


def with_answers(notebook, answers):
    notebook = copy.deepcopy(notebook)
    for name, answer in answers.items():
        by_id(notebook)[name].source = answer
    return notebook


def worked_answers(source):
    return {name: cell.source for name, cell in by_id(source).items() if name.startswith("answer")}


def points(source, prefix=""):
    cells = [cell for name, cell in by_id(source).items() if name.startswith(prefix)]
    return sum(cell.metadata.nbgrader.get("points", 0) for cell in cells)


def duplicate(notebook, name, source=None, offset=1):
    """Paste a copy of a cell, as JupyterLab does, `offset` places below the original."""
    original = by_id(notebook)[name]
    pasted = copy.deepcopy(original)
    pasted.id = "pasted"
    if source is not None:
        pasted.source = source
    notebook.cells.insert(notebook.cells.index(original) + offset, pasted)
    return notebook


def without(notebook, *names):
    for name in names:
        notebook.cells.remove(by_id(notebook)[name])
    return notebook


def test_right_wrong_and_empty_submissions_of_a_lesson_get_their_marks(folder):
    folder.run("recint_teach", "nbgrader", ".", "--lessons", "02")
    folder.run("nbgrader", "generate_assignment", LESSON)
    source = folder.read("source", LESSON)
    released = folder.read("release", LESSON)
    for name, cell in by_id(source).items():
        if not name.startswith("test"):
            assert "YOUR" in by_id(released)[name].source
            assert cell.source.splitlines()[-2].strip() not in by_id(released)[name].source

    right = worked_answers(source)
    submissions = {
        "right": right | {"paper_02_2": "The matrix has rank one."},
        # To empty the test earns nothing: nbgrader puts it back.
        "wrong": right
        | {"answer_02_1": "def open_chain(f, L, t, w):\n    return 1.0", "test_02_1": "pass"},
        "empty": {},
    }
    for student, answers in submissions.items():
        folder.submit(student, LESSON, with_answers(released, answers))
    folder.run("nbgrader", "autograde", LESSON)
    folder.run("nbgrader", "export")

    code = points(source, "test")
    rest = code - points(source, "test_02_1")
    assert 0 < rest < code < points(source)  # The exercise on paper waits for a person.
    assert folder.marks() == {"right": code, "wrong": rest, "empty": 0}
    assert {float(row["max_score"]) for row in folder.rows("grades.csv")} == {points(source)}
    assert folder.rows("grades_notes.csv") == []


def test_an_assignment_of_release_371c539_is_marked_before_and_after_an_update(folder):
    with tarfile.open(ROOT / "tests" / "cli" / "marking_371c539.tar.xz") as archive:
        archive.extractall(folder.path, filter="data")
    folder.run("nbgrader", "generate_assignment", LESSON)
    source = folder.read("source", LESSON)
    right = with_answers(folder.read("release", LESSON), worked_answers(source))
    folder.submit("before", LESSON, right)
    folder.run("nbgrader", "autograde", LESSON)

    folder.run("recint_teach", "nbgrader", ".", "--lessons", "02")
    folder.submit("after", LESSON, duplicate(right, "answer_02_1"))
    folder.run("nbgrader", "autograde", LESSON)
    folder.run("nbgrader", "export")
    assert folder.marks() == {"before": points(source, "test"), "after": points(source, "test")}


@pytest.mark.parametrize("name", [path.stem for path in lessons.paths() if lessons.number(path)])
def test_every_assignment_validates(folder, name):
    folder.run("recint_teach", "nbgrader", ".", "--lessons", name[:2])
    path = f"source/{name}/{name}.ipynb"
    output = folder.run("nbgrader", "validate", path, "--Validator.validate_all=True")
    assert "Success! Your notebook passes all the tests." in output, output


# The remaining tests use a short assignment: the lecturer's exercise of the manual, for 2 points,
# then a second coding exercise for 1 point, and one on paper.
SHORT = "short"
HEADER = "def trace_of_power(M, L):\n    "
RIGHT = HEADER + "return np.trace(np.linalg.matrix_power(M, L))"
WRONG = HEADER + "return np.trace(M**L)"
SECOND = "def double(x):\n    ### BEGIN SOLUTION\n    return 2 * x\n    ### END SOLUTION"
SECOND_TEST = """\
from recint_teach.exercises import Exercise, check
check(Exercise([{"x": 1.5}], expected=lambda x: x + x), double, strict=True)"""
ONLY_THE_PACKAGE = (
    HEADER + "from recint_teach import integrate, rules\n"
    "    rule = rules.Rule(np.arange(2), np.ones(2))\n"
    "    return integrate(lambda u, v: M[u.astype(int), v.astype(int)], L, rule).value"
)


def metadata(name, solution=False, points=0):
    fields = {"grade_id": name, "grade": points > 0, "solution": solution, "locked": not solution}
    return {"nbgrader": {"schema_version": 3, "task": False, "points": points} | fields}


def release_short_assignment(folder, hide_test=False):
    manual = (ROOT / "docs" / "marking.md").read_text(encoding="utf-8")
    answer, test = re.findall(r"^```python\n(.*?)^```", manual, re.DOTALL | re.MULTILINE)
    if hide_test:
        test = f"### BEGIN HIDDEN TESTS\n{test}### END HIDDEN TESTS"
    cells = [
        new_code_cell("import numpy as np"),
        new_code_cell(answer, metadata=metadata("answer", solution=True)),
        new_code_cell(test, metadata=metadata("test", points=2)),
        new_code_cell(SECOND, metadata=metadata("answer_2", solution=True)),
        new_code_cell(SECOND_TEST, metadata=metadata("test_2", points=1)),
        new_markdown_cell("Because.", metadata=metadata("paper", solution=True, points=4)),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    path = folder.path / "source" / SHORT / f"{SHORT}.ipynb"
    path.parent.mkdir(parents=True)
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
    folder.run("recint_teach", "nbgrader", ".", "--lessons", "00")
    folder.run("nbgrader", "generate_assignment", SHORT)
    return folder.read("release", SHORT)


def unusual_submissions(released):
    def answer(source=RIGHT):
        return with_answers(released, {"answer": source, "answer_2": SECOND})

    blank = by_id(released)["answer"].source

    damaged = answer()
    by_id(damaged)["answer"].metadata.nbgrader.schema_version = 99
    by_id(damaged)["test"].metadata.nbgrader = {"grade_id": "test"}
    damaged.cells[0].metadata.nbgrader = {}

    skipped = answer(WRONG)
    by_id(skipped)["test"].metadata.tags = ["skip-execution"]

    new_cell = without(answer(), "answer", "test")
    new_cell.cells.insert(1, new_code_cell(RIGHT))

    own_copy = answer()
    for cell in own_copy.cells:
        cell.metadata = {}
        del cell["id"]
    own_copy.nbformat_minor = 4

    return {
        "right": answer(),
        "wrong": answer(WRONG),
        "only_the_package": answer(ONLY_THE_PACKAGE),
        "copy_of_answer": duplicate(answer(), "answer"),
        "blank_copy_below": duplicate(answer(), "answer", blank),
        "answer_pasted_below_test": duplicate(answer(blank), "answer", RIGHT, offset=2),
        "second_attempt": duplicate(answer(WRONG), "answer", RIGHT),
        "copy_of_test": duplicate(answer(), "test"),
        "deleted_test": without(answer(), "test"),
        "deleted_test_and_wrong": without(answer(WRONG), "test"),
        "deleted_paper": without(answer(), "paper"),
        "answer_in_new_cell": new_cell,
        "damaged_metadata": damaged,
        "skipped_test": skipped,
        "own_copy": own_copy,
        "other_notebook": new_notebook(cells=[new_code_cell("x = 1")]),
        "loop_in_function": answer(HEADER + "while True: pass"),
        "loop_in_cell": answer("while True: pass"),
        "compiled_loop": answer(HEADER + "return sum(range(10**13))"),
        "crash": answer(HEADER + "import os; os._exit(1)"),
        "exit": answer(RIGHT + "\nexit()"),
        "logging": answer(
            "import logging; logging.basicConfig()\n"
            + RIGHT.replace("return", "logging.error(L); return")
        ),
    }


@pytest.fixture(scope="module")
def marked_class(programs, tmp_path_factory):
    """A class of unusual submissions, marked in one run of `autograde`."""
    folder = MarkingFolder(programs, tmp_path_factory.mktemp("class"))
    released = release_short_assignment(folder)
    for student, notebook in unusual_submissions(released).items():
        folder.submit(student, SHORT, notebook)
    path = folder.submit("a_truncated_file", SHORT, released)
    path.write_bytes(path.read_bytes()[:200])
    path = folder.submit("another_name", SHORT, released)
    path.rename(path.with_name("short (1).ipynb"))
    path = folder.submit("another_format", SHORT, released)
    path.rename(path.with_suffix(".pdf"))

    folder.run("nbgrader", "autograde", SHORT, "--Execute.timeout=25", status=1)
    folder.run("nbgrader", "export")
    return folder


@pytest.mark.parametrize(
    ("student", "mark", "note"),
    [
        ("right", 3, None),
        ("wrong", 1, None),
        ("only_the_package", 1, None),
        ("copy_of_answer", 3, None),
        ("blank_copy_below", 3, None),
        ("answer_pasted_below_test", 3, None),
        ("second_attempt", 3, "2 versions of answer"),
        ("copy_of_test", 3, None),
        ("deleted_test", 3, "test was missing"),
        ("deleted_test_and_wrong", 1, "test was missing"),
        ("deleted_paper", 3, "paper is missing"),
        ("answer_in_new_cell", 3, "test was missing"),
        ("damaged_metadata", 3, None),
        ("skipped_test", 1, None),
        ("own_copy", 3, "not the released notebook"),
        ("other_notebook", 0, "not the released notebook"),
        ("loop_in_function", 1, None),
        ("loop_in_cell", 1, "was interrupted"),
        ("compiled_loop", 1, "could not be interrupted"),
        ("crash", 1, "test ended the kernel"),
        ("exit", 1, "answer ended the kernel"),
        ("logging", 3, None),
        ("a_truncated_file", 0, "not a valid notebook"),
        ("another_name", 0, "short (1).ipynb"),
        ("another_format", 0, "short.pdf"),
    ],
)
def test_an_unusual_submission_gets_its_mark_and_its_note(marked_class, student, mark, note):
    assert marked_class.marks().get(student, 0) == mark
    if note is None:
        assert marked_class.notes(student) == ""
    else:
        assert note in marked_class.notes(student)


@pytest.mark.parametrize(
    ("student", "words"),
    [("wrong", "power of each entry"), ("only_the_package", "call to the package")],
)
def test_the_marked_notebook_says_why_a_test_failed(marked_class, student, words):
    (error,) = by_id(marked_class.read(f"autograded/{student}", SHORT))["test"].outputs
    assert words in error.evalue


def test_feedback_can_be_generated_for_a_repaired_submission(marked_class):
    marked_class.run("nbgrader", "generate_feedback", SHORT, "--student", "own_copy")
    assert (marked_class.path / "feedback" / "own_copy" / SHORT / f"{SHORT}.html").exists()


def test_a_hidden_test_is_not_released_and_still_counts(folder):
    released = release_short_assignment(folder, hide_test=True)
    assert "expected" not in by_id(released)["test"].source
    folder.submit("right", SHORT, with_answers(released, {"answer": RIGHT}))
    folder.submit("wrong", SHORT, without(with_answers(released, {"answer": WRONG}), "test"))
    folder.run("nbgrader", "autograde", SHORT)
    folder.run("nbgrader", "export")
    assert folder.marks() == {"right": 2, "wrong": 0}


def test_validate_accepts_a_right_answer_that_writes_to_standard_error(folder):
    noisy = RIGHT.replace("return", "print(L, file=sys.stderr); warnings.warn('slow'); return")
    answers = {"answer": f"import sys, warnings\n{noisy}", "answer_2": SECOND, "paper": "So."}
    path = folder.submit("noisy", SHORT, with_answers(release_short_assignment(folder), answers))
    assert "Success!" in folder.run("nbgrader", "validate", path)
