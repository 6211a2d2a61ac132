"""Try a student's function on an exercise's cases, and say how it did."""

import inspect
from typing import Any

import numpy as np

from recint_teach.exercises import symptoms
from recint_teach.exercises.catalogue import catalogue, is_on_paper
from recint_teach.exercises.spec import Case, Exercise, Function
from recint_teach.exercises.trial import Budget, Outcome, run
from recint_teach.exercises.values import agree, misfit, show, without_rounding_error

ON_PAPER = (
    "this one is on paper, so there is no function to check. "
    "Compare your working with what is folded below the task."
)
RETHINK = "Look for a list or a loop that grows with it, or one that never ends."
BORROWED = (
    "But the value comes straight from one call to the package, and the point was to write that "
    "step yourself. Try it with NumPy alone."
)


def check(exercise: str, function: Function, strict: bool = False) -> None:
    """Try `function` on several inputs and print whether it solves `exercise`, such as "03.1".

    The answer is "right", "not attempted yet", or the first input that failed, with what the
    function gave and what was expected. Nothing that the function does raises an error here, unless
    `strict` is set: then any verdict but "right" is raised as an AssertionError, for marking.
    """
    found = find(exercise)
    verdict = assess(found, function) if found else ON_PAPER
    if strict and not verdict.startswith("right"):
        raise AssertionError(f"Exercise {exercise}: {verdict}")
    print(f"Exercise {exercise}: {verdict}")


def find(exercise: str) -> Exercise | None:
    """The exercise with this id, or None if it is one on paper."""
    if not isinstance(exercise, str):
        raise TypeError(
            f"exercise must be an id in quotes, got {show(exercise)}; "
            'write check("03.1", my_function)'
        )
    found = catalogue(exercise.partition(".")[0]).get(exercise)
    if found is None and not is_on_paper(exercise):
        raise ValueError(f"exercise must be one of {', '.join(catalogue())}; got {exercise!r}")
    return found


def assess(exercise: Exercise, function: Function) -> str:
    """The verdict on `function`, which begins "right", "not attempted yet" or "not right yet".

    >>> double = Exercise(cases=[{"x": 1.5}, {"x": 2}], expected=lambda x: x + x)
    >>> print(assess(double, lambda x: x**2))
    not right yet.
      input:    x = 1.5
      got:      2.25
      expected: 3
    """
    if not callable(function):
        return _failure(
            "Give check the function itself: its name, with no brackets after it.",
            {"got": show(function)},
        )
    trials = _trials(exercise)
    first = run(function, *trials[0])
    if isinstance(first.error, NotImplementedError):
        if not symptoms.hides_a_return(first.error):
            return "not attempted yet."
        advice = "The raise NotImplementedError stops your function before its return. Delete it."
        return _failure(advice, {"in line": first.line})
    if first.value is ... or symptoms.is_empty(function):
        return "not attempted yet."
    if not _accepts(function, trials[0][0]):
        return _failure(f"Your function must take the arguments ({', '.join(trials[0][0])}).", {})

    outcomes = [first]
    for case, budget in trials[1:]:
        if outcomes[-1].overrun:  # The cases grow, so the next could only be worse.
            break
        outcomes.append(run(function, case, budget))

    for index, ((case, _), outcome) in enumerate(zip(trials, outcomes, strict=False)):
        if outcome.overrun:
            advice = "Look for a loop that never ends, or for work that can be saved."
            if exercise.speed and index >= len(exercise.cases):
                advice = f"The values are right so far, but cost too much. {exercise.speed.message}"
            elif index:
                advice = f"The values are right so far, but this input costs too much. {RETHINK}"
            return _failure(advice, {"input": _show_case(case), "stopped": f"it {outcome.overrun}"})
        if fault := _fault(exercise, case, outcome):
            advice, rows = fault
            advice = symptoms.out_of_range(outcome) or advice
            advice = _recognise(exercise, outcomes[: max(index + 1, len(exercise.cases))]) or advice
            return _failure(advice, {"input": _show_case(case)} | rows)
    verdict = "right." if len(trials) == 1 else f"right, on all {len(trials)} inputs."
    borrowed = not exercise.uses_package and all(outcome.borrowed for outcome in outcomes)
    return f"{verdict}\n  {BORROWED}" if borrowed else verdict


def _trials(exercise: Exercise) -> list[tuple[Case, Budget]]:
    trials = [(case, Budget()) for case in exercise.cases]
    if speed := exercise.speed:
        trials += [(case, Budget(speed.steps, speed.megabytes, seconds=1)) for case in speed.cases]
    return trials


def _accepts(function: Function, case: Case) -> bool:
    try:
        inspect.signature(function).bind(*case.values())
    except TypeError:
        return False
    except ValueError:  # Some built-in functions have no signature.
        pass
    return True


def _fault(exercise: Exercise, case: Case, outcome: Outcome) -> tuple[str, dict[str, str]] | None:
    """What is wrong with one outcome, as advice and the rows of a table; None if it is right."""
    got = outcome.value
    if outcome.error is not None:
        error = f"{type(outcome.error).__name__}: {outcome.error}".removesuffix(": ")
        advice = symptoms.OVERFLOW if isinstance(outcome.error, OverflowError) else ""
        return f"Your function raised an error. {advice}", {
            "error": error[:500],
            "in line": outcome.line,
        }
    if got is None:
        if outcome.printed:
            return "Your function printed something but returned None. Use return, not print.", {}
        return "Your function returned None. Is a return missing?", {}
    if exercise.expected:
        return _difference(got, exercise.expected(*case.values()), exercise)
    assert exercise.judge
    judged = run(exercise.judge, {"answer to judge": got} | case, Budget())
    if judged.error is not None or judged.overrun:
        return "That is not the kind of value that the exercise asks for.", {"got": show(got)}
    return (judged.value, {"got": show(got)}) if judged.value else None


def _difference(got: Any, expected: Any, exercise: Exercise) -> tuple[str, dict[str, str]] | None:
    def is_right(value: Any) -> bool:
        return agree(value, expected, exercise.rtol, exercise.atol)

    if is_right(got):
        return None
    expected = without_rounding_error(expected, exercise.atol)
    digits = next((d for d in (6, 10, 14) if show(got, d) != show(expected, d)), 6)
    rows = {"got": show(got, digits), "expected": show(expected, digits)}
    if isinstance(got, np.ndarray) and got.ndim == 2 and is_right(got.T):
        return "Your matrix is the transpose of the right one: swap rows and columns.", rows
    if advice := misfit(got, expected):
        return advice, rows
    if isinstance(expected, np.ndarray) and "..." in rows["expected"]:
        with np.errstate(all="ignore"):
            gaps = np.abs(np.asarray(got, complex) - expected)
        at = np.unravel_index(np.argmax(gaps), gaps.shape)
        yours, right = show(np.asarray(got)[at], 10), show(expected[at], 10)
        rows["worst"] = f"entry {[int(i) for i in at]} is {yours}, and should be {right}"
    return "", rows


def _recognise(exercise: Exercise, outcomes: list[Outcome]) -> str | None:
    """The message of the usual mistake that gives these same first outcomes, if there is one."""

    def alike(theirs: Outcome, known: Outcome) -> bool:
        if known.overrun:
            return False
        if theirs.error is not None or known.error is not None:
            return repr(theirs.error) == repr(known.error)
        return agree(theirs.value, known.value, exercise.rtol, exercise.atol)

    cases = [case for case, _ in _trials(exercise)]
    finished = [pair for pair in zip(outcomes, cases, strict=False) if not pair[0].overrun]
    for mistake in exercise.mistakes:
        if all(alike(theirs, run(mistake.function, case, Budget())) for theirs, case in finished):
            return mistake.message
    return None


def _show_case(case: Case) -> str:
    parts = [_hang(f"{name} = ", show(value)) for name, value in case.items()]
    line = ", ".join(parts)
    return line if len(line) <= 80 and "\n" not in line else "\n".join(parts)


def _hang(label: str, text: str) -> str:
    return label + text.replace("\n", "\n" + " " * len(label))


def _failure(advice: str, rows: dict[str, str]) -> str:
    lines = [_hang(f"  {label + ':':<10}", text) for label, text in rows.items() if text]
    return "\n".join([f"not right yet. {advice}".rstrip(), *lines])
