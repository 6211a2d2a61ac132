"""Try a student's function on the cases of an exercise, and give a verdict.

A verdict begins with "right", "not right yet" or "not attempted yet". `recint-teach progress` reads
these words in saved notebooks, so they must not change.
"""

import inspect
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from recint_teach.exercises import diagnostics
from recint_teach.exercises.budgets import Budget, ordinary_budget, speed_budget
from recint_teach.exercises.catalogue import catalogue, is_on_paper
from recint_teach.exercises.comparison import agree, describe_mismatch
from recint_teach.exercises.display import show, show_case, with_label, without_rounding_error
from recint_teach.exercises.runner import Outcome, copy_arguments, run
from recint_teach.exercises.spec import Case, Exercise, Function

NOT_ATTEMPTED = "not attempted yet."
ON_PAPER = (
    "this one is on paper, so there is no function to check. "
    "Compare your working with the folded answer below the task."
)
ONLY_CALLS_PACKAGE = (
    "However, the value comes directly from a call to the package, whereas the exercise asks you "
    "to write that step yourself. Try it with NumPy alone."
)


@dataclass
class Failure:
    """Why an answer is not right: advice, and labelled details such as "got" and "expected"."""

    advice: str
    details: dict[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        lines = [f"not right yet. {self.advice}".rstrip()]
        for label, text in self.details.items():
            if text:
                lines.append(with_label(f"  {label + ':':<10}", text))
        return "\n".join(lines)


def check(exercise: str | Exercise, function: Function, strict: bool = False) -> None:
    """Try a function on several inputs, and print whether it solves an exercise.

    The verdict is "right", "not attempted yet", or "not right yet" with the first input that
    failed, the value returned and the value expected. An error in `function` is reported in the
    verdict and is not raised, and a loop that runs for too long is stopped.

    Parameters
    ----------
    exercise : str or Exercise
        The id of one of the course's exercises, such as "03.1", or an exercise of your own.
    function : callable
        The answer.
    strict : bool, optional
        For marking. If true, any verdict but "right" is raised as an error, and an answer that
        only calls the package is not right unless that is the task.

    Raises
    ------
    AssertionError
        If `strict` is true and the answer is not right.
    ValueError
        If no exercise has this id.

    Examples
    --------
    >>> def mean_cos(x):
    ...     raise NotImplementedError
    >>> check("00.1", mean_cos)
    Exercise 00.1: not attempted yet.

    >>> check(Exercise(cases=[{"x": 9.0}], expected=np.sqrt), lambda x: x / 2)
    Exercise: not right yet.
      input:    x = 9
      got:      4.5
      expected: 3
    """
    if isinstance(exercise, Exercise):
        title = "Exercise"
        verdict = assess(exercise, function, strict)
    else:
        found = find(exercise)
        title = f"Exercise {exercise}"
        verdict = ON_PAPER if found is None else assess(found, function, strict)
    if strict and not verdict.startswith("right"):
        raise AssertionError(f"{title}: {verdict}")
    print(f"{title}: {verdict}")


def find(exercise_id: str) -> Exercise | None:
    """Return the course's exercise with this id, or None if it is an exercise on paper."""
    if not isinstance(exercise_id, str):
        raise TypeError(
            f"exercise must be an Exercise or an id in quotes, got {show(exercise_id)}; "
            'write check("03.1", my_function)'
        )
    lesson, _, _ = exercise_id.partition(".")
    exercise = catalogue(lesson).get(exercise_id)
    if exercise is None and not is_on_paper(exercise_id):
        known = ", ".join(sorted(catalogue()))
        raise ValueError(f"exercise must be one of {known}; got {exercise_id!r}")
    return exercise


def assess(exercise: Exercise, function: Function, strict: bool = False) -> str:
    """Return the verdict that `check` prints, without the exercise's id.

    Examples
    --------
    >>> double = Exercise(cases=[{"x": 1.5}, {"x": 2}], expected=lambda x: x + x)
    >>> assess(double, lambda x: 2 * x)
    'right, on all 2 inputs.'
    """
    if not callable(function):
        advice = "Give check the function itself: its name, with no brackets after it."
        return str(Failure(advice, {"got": show(function)}))

    trials = _cases_with_budgets(exercise)
    first_case, first_budget = trials[0]
    outcomes = [run(function, first_case, first_budget)]
    if verdict := _verdict_if_unfinished(function, first_case, outcomes[0]):
        return verdict
    for case, budget in trials[1:]:
        if outcomes[-1].exceeded:  # The cases grow, so the next could only cost more.
            break
        outcomes.append(run(function, case, budget))

    if failure := _first_failure(exercise, outcomes):
        return str(failure)

    verdict = "right." if len(trials) == 1 else f"right, on all {len(trials)} inputs."
    if exercise.uses_package or not all(outcome.from_package for outcome in outcomes):
        return verdict
    if strict:
        return str(Failure(f"The result is correct. {ONLY_CALLS_PACKAGE}"))
    return f"{verdict}\n  {ONLY_CALLS_PACKAGE}"


def _cases_with_budgets(exercise: Exercise) -> list[tuple[Case, Budget]]:
    """Return the ordinary cases and then the large ones, each with its budget."""
    trials = [(case, ordinary_budget()) for case in exercise.cases]
    if exercise.speed:
        trials += [(case, speed_budget(exercise.speed)) for case in exercise.speed.cases]
    return trials


def _verdict_if_unfinished(function: Function, case: Case, outcome: Outcome) -> str | None:
    """Return the verdict on a stub, or on a function that takes the wrong arguments."""
    if isinstance(outcome.error, NotImplementedError):
        if not diagnostics.has_return_after_raise(outcome.error):
            return NOT_ATTEMPTED
        advice = "The raise NotImplementedError stops your function before its return. Delete it."
        return str(Failure(advice, {"in line": outcome.line}))
    if outcome.value is ... or diagnostics.has_empty_body(function):
        return NOT_ATTEMPTED
    if not _accepts_arguments(function, case):
        return str(Failure(f"Your function must take the arguments ({', '.join(case)})."))
    return None


def _accepts_arguments(function: Function, case: Case) -> bool:
    try:
        inspect.signature(function).bind(*case.values())
    except TypeError:
        return False
    except ValueError:  # Some built-in functions have no signature.
        pass
    return True


def _first_failure(exercise: Exercise, outcomes: list[Outcome]) -> Failure | None:
    """Explain the first outcome that is not right, with the most specific advice that applies."""
    trials = _cases_with_budgets(exercise)
    for index, outcome in enumerate(outcomes):
        case, _ = trials[index]
        if outcome.exceeded:
            details = {"input": show_case(case), "stopped": f"it {outcome.exceeded}"}
            return Failure(_advice_on_cost(exercise, index), details)

        failure = _assess_outcome(exercise, case, outcome)
        if failure is not None:
            # A mistake must match all the ordinary cases, and the large ones up to this one.
            compared = outcomes[: max(index + 1, len(exercise.cases))]
            advice = (
                _recognise_mistake(exercise, compared)
                or diagnostics.explain_range_error(outcome)
                or failure.advice
            )
            return Failure(advice, {"input": show_case(case)} | failure.details)
    return None


def _advice_on_cost(exercise: Exercise, index: int) -> str:
    """Advise an answer that exceeded its budget on case number `index`."""
    if exercise.speed and index >= len(exercise.cases):
        return f"The values are right so far, but cost too much. {exercise.speed.message}"
    if index > 0:
        return (
            "The values are right so far, but this input costs too much. "
            "Look for a list or a loop that grows with the input, or a loop that never ends."
        )
    return "Look for a loop that never ends, or for work that can be avoided."


def _assess_outcome(exercise: Exercise, case: Case, outcome: Outcome) -> Failure | None:
    """Return what is wrong with the outcome of one case, or None if it is right."""
    if outcome.error is not None:
        advice = "Your function raised an error."
        if isinstance(outcome.error, OverflowError):
            advice += f" {diagnostics.OVERFLOW}"
        message = f"{type(outcome.error).__name__}: {outcome.error}".removesuffix(": ")
        return Failure(advice, {"error": message[:500], "in line": outcome.line})
    if outcome.value is None and outcome.printed:
        return Failure("Your function printed something but returned None. Use return, not print.")
    if outcome.value is None:
        return Failure("Your function returned None. Is a return missing?")

    if exercise.judge is not None:
        return _ask_judge(exercise.judge, outcome.value, case)
    return _compare(outcome.value, _expected_value(exercise, case), exercise)


def _expected_value(exercise: Exercise, case: Case) -> Any:
    """Compute the right value. An error here is the author's, and so it is raised."""
    assert exercise.expected is not None
    try:
        expected = exercise.expected(*copy_arguments(case))
    except Exception as error:
        error.add_note(f"The exercise's own function `expected` failed for {show_case(case)}.")
        raise
    if expected is None:
        raise ValueError(f"expected must return the right value; got None for {show_case(case)}")
    return expected


def _ask_judge(judge: Function, got: Any, case: Case) -> Failure | None:
    # The judge runs within a budget too, because it may be given a value of any type or size.
    judged = run(judge, {"value to judge": got, **case}, ordinary_budget())
    details = {"got": show(got)}
    if judged.error is not None or judged.exceeded:
        return Failure("That is not the kind of value that the exercise asks for.", details)
    if not isinstance(judged.value, str | None):
        raise TypeError(
            "judge must return None for a right value, and a message for a wrong one; "
            f"got {show(judged.value)}"
        )
    return Failure(judged.value, details) if judged.value else None


def _compare(got: Any, expected: Any, exercise: Exercise) -> Failure | None:
    """Return how `got` differs from `expected`, or None if they agree."""
    if agree(got, expected, exercise.rtol, exercise.atol):
        return None

    expected = without_rounding_error(expected, exercise.atol)
    digits = _digits_to_distinguish(got, expected)
    details = {"got": show(got, digits), "expected": show(expected, digits)}

    is_matrix = isinstance(got, np.ndarray) and got.ndim == 2
    if is_matrix and agree(got.T, expected, exercise.rtol, exercise.atol):
        advice = "Your matrix is the transpose of the right one: swap rows and columns."
        return Failure(advice, details)
    if mismatch := describe_mismatch(got, expected):
        return Failure(mismatch, details)
    if isinstance(expected, np.ndarray) and "..." in details["expected"]:
        details["worst"] = _describe_worst_entry(np.asarray(got), expected)
    return Failure("", details)


def _digits_to_distinguish(got: Any, expected: Any) -> int:
    for digits in (6, 10, 14):
        if show(got, digits) != show(expected, digits):
            return digits
    return 6


def _describe_worst_entry(got: np.ndarray, expected: np.ndarray) -> str:
    with np.errstate(all="ignore"):
        errors = np.abs(got.astype(complex) - expected)
    worst = np.unravel_index(np.argmax(errors), errors.shape)
    position = [int(index) for index in worst]
    return f"entry {position} is {show(got[worst], 10)}, and should be {show(expected[worst], 10)}"


def _recognise_mistake(exercise: Exercise, outcomes: list[Outcome]) -> str | None:
    """Return the message of the first common mistake that has these outcomes too, if any."""
    finished = []
    for (case, _), outcome in zip(_cases_with_budgets(exercise), outcomes, strict=False):
        if not outcome.exceeded:
            finished.append((case, outcome))

    for mistake in exercise.mistakes:
        if all(_reproduces(mistake.function, *pair, exercise) for pair in finished):
            return mistake.message
    return None


def _reproduces(function: Function, case: Case, outcome: Outcome, exercise: Exercise) -> bool:
    """Return whether `function` has the same value or error on `case` as `outcome`."""
    other = run(function, case, ordinary_budget())
    if other.exceeded:
        return False
    if outcome.error is not None or other.error is not None:
        return repr(outcome.error) == repr(other.error)
    return agree(outcome.value, other.value, exercise.rtol, exercise.atol)
