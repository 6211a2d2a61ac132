"""Every lesson's exercises, taken out of its notebook. `-k 03` selects one lesson."""

import ast
import inspect
import json
import re
import subprocess
import symtable
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import nbformat
import pytest

from recint_teach.exercises.checker import ONLY_CALLS_PACKAGE, assess, catalogue, find
from recint_teach.exercises.display import show
from recint_teach.exercises.prerequisites import prerequisites

LESSONS = sorted((Path(__file__).parents[2] / "notebooks").glob("[0-9][0-9]_*.ipynb"))
HEADING = re.compile(r"^### Exercise (\d\d\.\d+)( \(on paper\))?: \S", re.MULTILINE)
ROLES = ("exercise", "hint", "answer", "solution")
TITLES = {"hint": "Hint", "answer": "Final answer", "solution": "Solution"}


@dataclass
class Question:
    """An exercise as its lesson states it: the cell with the heading, and those round it."""

    id: str
    on_paper: bool
    before: list
    cells: list
    after: list

    @property
    def stub(self):
        return self.cells[1].source

    @property
    def name(self):
        return re.fullmatch(r'check\("[\d.]+", (\w+)\)', self.cells[2].source.strip())[1]

    @property
    def solution(self):
        return python_blocks(self.cells[-1])


def read_cells(lesson):
    return nbformat.read(lesson, as_version=4).cells


def questions(lesson):
    cells, found = read_cells(lesson), []
    for start, cell in enumerate(cells):
        if cell.cell_type == "markdown" and (heading := HEADING.search(cell.source)):
            end = start + (3 + (role(cells[start + 2]) == "answer") if heading[2] else 5)
            parts = cells[:start], cells[start:end], cells[end:]
            found.append(Question(heading[1], bool(heading[2]), *parts))
    return found


def role(cell):
    return next((tag for tag in cell.metadata.get("tags", []) if tag in ROLES), cell.cell_type)


def python_blocks(cell):
    return "\n".join(re.findall(r"^```python\n(.*?)^```", cell.source, re.DOTALL | re.MULTILINE))


def statements(cells):
    """The top-level statements of the lesson's own code cells."""
    sources = [cell.source for cell in cells if role(cell) == "code"]
    without_magics = [re.sub(r"(?m)^[%!].*", "", source) for source in sources]
    return [node for source in without_magics for node in ast.parse(source).body]


def names_read(node):
    """The global names that a statement reads, in the bodies of its functions too."""
    tables, names = [symtable.symtable(ast.unparse(node), "cell", "exec")], set()
    for table in tables:
        tables += table.get_children()
        names |= {s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced()}
    return names


def names_bound(node):
    table = symtable.symtable(ast.unparse(node), "cell", "exec")
    return {s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported()}


def preparation(question, source):
    """Return just those earlier statements that `source` needs, as the web page runs them."""
    cells = [cell.source for cell in question.before if role(cell) == "code"]
    return "\n".join(prerequisites(cells, source))


def define(question, source):
    """The function that `source` defines as an answer to `question`."""
    namespace = {"__name__": "__main__"}
    exec(compile(preparation(question, source), "lesson", "exec"), namespace)
    exec(compile(source, "answer", "exec"), namespace)
    return namespace[question.name]


QUESTIONS = [question for lesson in LESSONS for question in questions(lesson)]
each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)
each_question = pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question.id)
each_coding_question = pytest.mark.parametrize(
    "question", [q for q in QUESTIONS if not q.on_paper], ids=lambda question: question.id
)


@each_lesson
def test_a_lesson_has_two_coding_exercises_and_one_on_paper_each_with_its_own_id(lesson):
    number, found = lesson.name[:2], questions(lesson)
    assert all(q.id.startswith(f"{number}.") for q in found)
    assert len({q.id for q in found}) == len(found)
    coding = [q.id for q in found if not q.on_paper]
    assert sorted(coding) == sorted(catalogue(number))
    if number != "00":
        assert len(coding) >= 2
        assert len(found) - len(coding) >= 1


@each_lesson
def test_no_stub_hint_answer_or_solution_stands_outside_an_exercise(lesson):
    inside = {cell.id for question in questions(lesson) for cell in question.cells}
    for cell in read_cells(lesson):
        assert role(cell) not in ROLES or cell.id in inside, cell.source
        for tag, title in TITLES.items():
            assert role(cell) == tag or f"<summary>{title}" not in cell.source, cell.source


@each_lesson
def test_a_lesson_gives_a_final_answer_to_compare_with(lesson):
    on_paper = [question for question in questions(lesson) if question.on_paper]
    assert not on_paper or any(role(cell) == "answer" for q in on_paper for cell in q.cells)


@each_question
def test_the_task_begins_with_its_difficulty(question):
    task = question.cells[0].source[HEADING.search(question.cells[0].source).start() :]
    assert re.match(r".*\n\n\*Difficulty: (easy|medium|hard)\.\* \S", task), task


@each_question
def test_an_exercise_ends_with_a_folded_hint_and_a_folded_solution(question):
    roles = " ".join(role(cell) for cell in question.cells)
    middle = "hint( answer)?" if question.on_paper else "exercise code hint"
    assert re.fullmatch(f"markdown {middle} solution", roles)
    for cell in question.cells[1 if question.on_paper else 3 :]:
        assert cell.cell_type == "markdown"
        folded = rf"<details>\n<summary>{TITLES[role(cell)]}</summary>\n\n\S.*\n\n</details>"
        assert re.fullmatch(folded, cell.source.strip(), re.DOTALL), cell.source


@each_coding_question
def test_the_stub_is_checked_and_not_attempted(question):
    assert question.cells[2].source.strip().startswith(f'check("{question.id}", ')
    stub = define(question, question.stub)
    assert assess(find(question.id), stub) == "not attempted yet."


@each_coding_question
def test_the_cases_name_the_stubs_arguments_and_read_well(question):
    exercise, stub = find(question.id), define(question, question.stub)
    assert len(exercise.cases) >= 2
    for case in [*exercise.cases, *(exercise.speed.cases if exercise.speed else [])]:
        assert list(case) == list(inspect.signature(stub).parameters)[: len(case)]
        assert "<lambda>" not in show(list(case.values())), "wrap the function in named()"


@each_coding_question
def test_rounding_error_is_never_shown_as_the_expected_value(question):
    exercise = find(question.id)
    if exercise.expected is None:
        return
    for case in exercise.cases:
        verdict = assess(replace(exercise, cases=[case], mistakes=(), speed=None), lambda *_: "?")
        assert "expected:" in verdict
        assert not re.search(r"expected: -?[\d.]+e-(1[5-9]|[23]\d)$", verdict), verdict


@each_coding_question
def test_the_worked_solution_is_right(question):
    verdict = assess(find(question.id), define(question, question.solution))
    assert verdict.startswith("right"), verdict
    assert ONLY_CALLS_PACKAGE not in verdict, "set uses_package=True if that is the task"


def without_demonstration(solution):
    """The solution up to its last definition, after which it may plot or compare its results."""
    body = ast.parse(solution).body
    last = max(index for index, node in enumerate(body) if isinstance(node, ast.FunctionDef))
    return ast.unparse(ast.Module(body[: last + 1], []))


def test_the_exercises_of_part_one_and_most_others_need_numpy_alone():
    answers = []
    for question in QUESTIONS:
        if not question.on_paper:
            solution = without_demonstration(question.solution)
            code = f"{preparation(question, solution)}\n{solution}"
            answers.append({"id": question.id, "name": question.name, "code": code})
    command = [sys.executable, Path(__file__).with_name("check_without_scipy.py")]
    result = subprocess.run(command, input=json.dumps(answers), capture_output=True, text=True)
    assert result.returncode == 0, result.stderr

    need_scipy = []
    for exercise, (on_solution, on_wrong_answer) in json.loads(result.stdout).items():
        if re.search("ModuleNotFoundError: .*scipy", on_solution):
            need_scipy.append(exercise)
        else:
            assert on_solution.startswith("right"), f"{exercise}: {on_solution}"
            assert on_wrong_answer.startswith("not right yet"), f"{exercise}: {on_wrong_answer}"
    assert all(exercise >= "08" for exercise in need_scipy), need_scipy
    assert len(need_scipy) <= 0.15 * len(answers), need_scipy


@each_coding_question
def test_each_usual_mistake_fails_with_its_own_message(question):
    exercise = find(question.id)
    assert exercise.mistakes
    wrong = [(mistake.function, mistake.message) for mistake in exercise.mistakes]
    if exercise.speed:
        wrong.append((exercise.speed.slow, exercise.speed.message))
    for function, message in wrong:
        verdict = assess(exercise, function)
        assert verdict.startswith("not right yet."), f"{message}\n{verdict}"
        assert message in verdict


@each_coding_question
def test_no_later_cell_depends_on_the_answer(question):
    answers = names_bound(ast.parse(question.stub))
    for cell in question.after:
        if role(cell) in ("exercise", "solution"):
            code = ast.parse(cell.source if role(cell) == "exercise" else python_blocks(cell))
            assert not answers & (names_read(code) - names_bound(code)), cell.source
        for node in statements([cell]):
            if not ast.unparse(node).startswith("check("):
                assert not answers & names_read(node), ast.unparse(node)
            answers -= names_bound(node)
