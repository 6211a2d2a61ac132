"""`recint-teach progress` reads the checker's own verdicts from copies of the real lessons."""

import contextlib
import io
import re

import pytest
from nbformat.v4 import new_code_cell, new_output

from recint_teach.cli import lessons
from recint_teach.cli.command import main
from recint_teach.exercises import check
from recint_teach.exercises.checker import catalogue, find


@pytest.fixture
def progress(work, capsys):
    assert main(["copy", str(work), "--no-solutions"]) == 0

    def run():
        capsys.readouterr()
        assert main(["progress", str(work)]) == 0
        said = capsys.readouterr().out
        heading, *rows = [re.split(r"  +", line) for line in said.split("\n\n")[0].splitlines()]
        return {row[0][:2]: dict(zip(heading, row, strict=True)) for row in rows}, said

    return run


@contextlib.contextmanager
def editing(work, exercise):
    """The cells of the exercise's lesson, and the position of its check."""
    [path] = work.glob(f"{exercise[:2]}_*.ipynb")
    notebook = lessons.read(path)
    texts = map(lessons.text, notebook["cells"])
    yield notebook["cells"], [text.startswith(f'check("{exercise}"') for text in texts].index(True)
    path.write_bytes(lessons.encode(notebook))


def verdict(exercise, right):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        check(exercise, find(exercise).expected if right else lambda *_: -1.0)
    return [new_output("stream", text=printed.getvalue())]


def answer(cell, count):
    """Complete a stub, and mark it as run."""
    cell["source"] = re.sub("raise NotImplementedError.*", "return 1", lessons.text(cell))
    cell["execution_count"] = count


def attempt(work, exercise, right):
    """Answer an exercise and run its check, with the execution counts 10 and 11."""
    with editing(work, exercise) as (cells, at):
        answer(cells[at - 1], count=10)
        cells[at] |= {"execution_count": 11, "outputs": verdict(exercise, right)}


def scratch_check(right, count):
    outputs = verdict("02.1", right)
    return new_code_cell('check("02.1", open_chain)', execution_count=count, outputs=outputs)


def status(progress, exercise):
    row = progress()[0][exercise[:2]]
    [column] = [column for column, exercises in row.items() if exercise in exercises.split()]
    return column


def test_a_fresh_copy_has_every_exercise_to_do_in_reading_order(progress):
    table, said = progress()
    assert list(table) == [path.name[:2] for path in lessons.paths() if path.name[0].isdigit()]
    assert {e for row in table.values() for e in row["not attempted"].split()} == set(catalogue())
    assert "Continue with 00_start.ipynb." in said


def test_each_exercise_is_in_its_column_and_a_skipped_one_holds_nobody_back(progress, work):
    attempt(work, "02.1", right=True)
    attempt(work, "02.3", right=False)
    table, said = progress()
    row = table["02"]
    assert (row["right"], row["not right yet"]) == ("02.1", "02.3")
    assert "02.2" in row["on paper"]
    assert f"1 of {len(catalogue())} right" in said
    assert "Continue with exercise 02.3, in 02_recursive_trace.ipynb." in said


def test_a_finished_lesson_leads_to_the_next(progress, work):
    for exercise in catalogue():
        if exercise.startswith("00."):
            attempt(work, exercise, right=True)
    assert "Continue with 01_naive_product_rule.ipynb." in progress()[1]


def test_a_check_in_a_cell_of_the_students_counts_if_it_followed_a_newer_answer(progress, work):
    attempt(work, "02.1", right=False)
    with editing(work, "02.1") as (cells, at):
        answer(cells[at - 1], count=98)
        cells.insert(0, scratch_check(right=True, count=99))
    assert status(progress, "02.1") == "right"


@pytest.mark.parametrize(("right", "column"), [(True, "right"), (False, "not right yet")])
def test_a_scratch_check_of_an_earlier_kernel_does_not_override_todays(
    progress, work, right, column
):
    attempt(work, "02.1", right)
    with editing(work, "02.1") as (cells, _):
        cells.append(scratch_check(not right, count=99))
    assert status(progress, "02.1") == column


@pytest.mark.parametrize("right", [True, False])
@pytest.mark.parametrize("count", [12, None], ids=["run again", "never run"])
def test_a_verdict_does_not_outlive_the_answer_that_earned_it(progress, work, right, count):
    attempt(work, "02.1", right)
    with editing(work, "02.1") as (cells, at):
        answer(cells[at - 1], count)
        cells.append(scratch_check(right, count=99))
    assert status(progress, "02.1") == "not checked"


def test_a_verdict_does_not_outlive_a_later_definition_in_another_cell(progress, work):
    attempt(work, "02.1", right=True)
    with editing(work, "02.1") as (cells, _):
        cells.append(new_code_cell("def open_chain(*_):\n    return 0", execution_count=12))
    assert status(progress, "02.1") == "not checked"


def test_a_verdict_beside_an_unanswered_stub_does_not_count(progress, work):
    with editing(work, "02.1") as (cells, at):
        cells[at]["outputs"] = verdict("02.1", right=True)
    assert status(progress, "02.1") == "not attempted"


def test_an_answer_under_another_name_counts(progress, work):
    with editing(work, "02.1") as (cells, at):
        source = 'def mine(*_):\n    return 1\ncheck("02.1", mine)'
        cells.append(new_code_cell(source, execution_count=3, outputs=verdict("02.1", True)))
    assert status(progress, "02.1") == "right"


def test_an_answer_that_was_never_checked_is_pointed_out(progress, work):
    with editing(work, "02.1") as (cells, at):
        answer(cells[at - 1], count=2)
    assert status(progress, "02.1") == "not checked"
    assert "run the answer and its check, and save: 02.1\n" in progress()[1]


def test_broken_and_missing_lessons_are_mentioned_and_nothing_is_written(progress, work):
    (work / "00_start.ipynb").write_bytes(b"")
    (work / "02_recursive_trace.ipynb").unlink()
    before = {path: path.stat().st_mtime_ns for path in work.iterdir()}
    table, said = progress()
    assert not {"00", "02"} & table.keys()
    assert "Jupyter cannot open 00_start.ipynb" in said and "recint-teach update" in said
    assert {path: path.stat().st_mtime_ns for path in work.iterdir()} == before
