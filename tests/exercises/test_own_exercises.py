"""Exercises that a lecturer writes."""

import numpy as np
import pytest

from recint_teach.exercises import Exercise, Mistake, check

CASES = [{"x": 2.0}, {"x": 9.0}]
ROOT = Exercise(CASES, expected=np.sqrt, mistakes=[Mistake("That is half.", lambda x: x / 2)])


def test_an_exercise_is_checked_without_an_id(capsys):
    check(ROOT, lambda x: x**0.5, strict=True)
    assert capsys.readouterr().out == "Exercise: right, on all 2 inputs.\n"
    check(ROOT, lambda x: 0.5 * x)
    assert capsys.readouterr().out.startswith("Exercise: not right yet. That is half.")
    with pytest.raises(AssertionError, match="That is half."):
        check(ROOT, lambda x: 0.5 * x, strict=True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"cases": {"x": 2.0}, "expected": np.sqrt}, "list of dictionaries"),
        ({"cases": [2.0, 9.0], "expected": np.sqrt}, "list of dictionaries"),
        ({"cases": iter(CASES), "expected": np.sqrt}, "list of dictionaries"),
        ({"cases": [], "expected": np.sqrt}, "empty"),
        ({"cases": CASES}, "either expected or judge"),
        ({"cases": CASES, "expected": np.sqrt, "judge": max}, "either expected or judge"),
        ({"cases": CASES, "expected": np.array([1.4, 3.0])}, "expected must be a function"),
        ({"cases": CASES, "judge": "positive"}, "judge must be a function"),
        ({"cases": CASES, "expected": np.sqrt, "rtol": -1}, "rtol"),
        ({"cases": CASES, "expected": np.sqrt, "atol": np.nan}, "atol"),
        ({"cases": CASES, "expected": np.sqrt, "mistakes": ROOT.mistakes[0]}, "mistakes"),
    ],
)
def test_a_malformed_exercise_is_refused_where_it_is_written(arguments, words):
    with pytest.raises((TypeError, ValueError), match=words):
        Exercise(**arguments)


def test_swapped_arguments_are_refused():
    with pytest.raises(TypeError, match="a message and then a function"):
        Mistake(np.square, "That is the square.")
    with pytest.raises(TypeError, match="an Exercise or an id"):
        check(np.sqrt, ROOT)


def test_a_fault_in_the_exercise_is_raised_and_not_blamed_on_the_answer():
    with pytest.raises(ZeroDivisionError) as raised:
        check(Exercise(CASES, expected=lambda x: x / 0), np.sqrt)
    assert "x = 2" in raised.value.__notes__[0]
    with pytest.raises(ValueError, match="expected must return"):
        check(Exercise(CASES, expected=lambda x: None), np.sqrt)
    with pytest.raises(TypeError, match="judge must return None"):
        check(Exercise(CASES, judge=lambda got, x: got > 100), np.sqrt)


def test_an_expected_function_may_modify_its_arguments():
    def double_in_place(x):
        x *= 2
        return x

    exercise = Exercise([{"x": np.ones(2)}], expected=double_in_place)
    check(exercise, lambda x: x + x, strict=True)
    assert exercise.cases[0]["x"].tolist() == [1, 1]
