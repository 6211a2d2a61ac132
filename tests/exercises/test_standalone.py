"""An answer is run and checked outside a notebook, with what it needs from the cells above it."""

import pytest

from recint_teach.exercises import standalone
from recint_teach.exercises.prerequisites import prerequisites

from ..browser.site import worked_solutions

SQUARE = """
from recint_teach.exercises import Exercise, check
square = Exercise(cases=[{"x": 3.0}], expected=lambda x: x * x)
"""


def attempt(answer, *cells):
    """Check `f` against the square, and return the report and all that was shown."""
    shown = []
    report = standalone.attempt([SQUARE, *cells], answer, "check(square, f)", shown.append)
    return report, "".join(shown)


@pytest.mark.parametrize(
    "cells",
    [
        ["a = 1", "a = a + 1", "a += 2"],
        ["a = []", "for k in range(2):\n    a.append(2)", "a = sum(a)"],
        ["b = [[0]]", "b[0][0] = 4", "a = b[0][0]"],
        ["import numpy as np", "b = np.eye(2)", "np.fill_diagonal(b, 2)", "a = b.sum()"],
        ["def g():\n    return b", "b = 4", "a = g()", "b = 5"],
        ["g = lambda: h()", "def h():\n    return b", "b = 4", "a = g()"],
        ["a = 4", "b = [a for a in range(2)]"],
        ["a = 4", "if False:\n    a = 5"],
        ["%time 1\na = 4"],
        ["a = (9\n     % 5)"],
        ["a = 4", "def unfinished(:"],
    ],
)
def test_a_variable_has_the_value_that_running_all_the_cells_gives(cells):
    namespace = {}
    exec("\n".join(prerequisites(cells, "print(a)")), namespace)
    assert namespace["a"] == 4


def test_nothing_else_is_run():
    cells = [
        "import math, plots\nplots.style()",
        "x = slow()\nfor k in range(3):\n    plots.draw(k)",
        "x = [math.sqrt(k) for k in range(3)]\nplots.draw(x)",
    ]
    chosen = prerequisites(cells, "def f(slow):\n    return slow * x")
    assert chosen == ["import math", "x = [math.sqrt(k) for k in range(3)]"]


def test_an_answer_uses_the_lessons_functions_whose_prints_are_not_shown():
    lesson = "def power():\n    print('working')\n    return 2\np = power()"
    report, shown = attempt("def f(x):\n    return x**p", lesson)
    assert report.solved and shown == ""


def test_prints_inside_the_function_and_a_final_value_are_shown():
    report, shown = attempt("def f(x):\n    print('x is', x)\n    return x\nf(5)")
    assert not report.solved and "not right yet" in report.verdict
    assert shown == "x is 5\n5\nx is 3.0\n"


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("def f(x)\n    return x", "SyntaxError"),
        ("return 1", "SyntaxError"),
        ("raise SystemExit", "SystemExit"),
        ("def g(x):\n    return x", "NameError: name 'f'"),
        ("x = 1\nx / 0", "x / 0"),
    ],
)
def test_an_error_is_shown_without_the_frames_of_the_package(answer, expected):
    report, shown = attempt(answer)
    assert report == standalone.Report()
    assert expected in shown and "recint_teach" not in shown


def test_a_line_of_the_lesson_that_fails_is_named():
    report, shown = attempt("def f(x):\n    return x * x if x else a", "a = 1 / 0")
    assert report.solved and "a = 1 / 0" in shown


def test_a_package_that_is_imported_inside_the_function_is_asked_for(monkeypatch):
    monkeypatch.setattr(standalone, "LOADED_ON_DEMAND", {"not_installed"})
    report, _ = attempt("def f(x):\n    import not_installed.special")
    assert report == standalone.Report(missing_package="not_installed")


@pytest.mark.parametrize("solution", worked_solutions(), ids=lambda solution: solution.id)
def test_a_worked_solution_needs_no_plot_from_the_cells_above_it(solution):
    program = prerequisites(solution.cells_above, solution.code)
    imports = [line for line in program if line.startswith(("import ", "from "))]
    for word in ["matplotlib", "plots", "explorers"]:
        assert not [line for line in imports if word in line], "the web page cannot draw plots"
