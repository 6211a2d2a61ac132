"""The classes with which an exercise is defined."""

import numbers
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

Function = Callable[..., Any]

Case = dict[str, Any]
"""One input. The values are passed by position, in order; the keys label them in a message."""


@dataclass(frozen=True)
class Mistake:
    """A common mistake, and the advice for a student who makes it.

    Parameters
    ----------
    message : str
        The advice.
    function : callable
        An answer with this mistake. A wrong answer that gives the same results on every case
        receives `message`, however it is written.

    Examples
    --------
    >>> Mistake("That is the square, and not the square root.", lambda x: x**2).function(3)
    9
    """

    message: str
    function: Function

    def __post_init__(self) -> None:
        if not isinstance(self.message, str) or not callable(self.function):
            raise TypeError("a Mistake takes a message and then a function that makes the mistake")


@dataclass(frozen=True)
class Speed:
    """Larger cases, on each of which an answer must stay within a budget.

    The budget counts lines and memory, so a busy computer gives the same verdict as an idle one.

    Parameters
    ----------
    message : str
        The advice for an answer that is right but exceeds the budget.
    slow : callable
        Such an answer, with which the tests show that the budget is tight enough.
    cases : sequence of dict
        The inputs. They must grow gradually, because one NumPy call cannot be interrupted: a slow
        answer then exceeds the budget on a case that is still harmless.
    steps : int, optional
        The number of lines of the answer that one call may execute.
    megabytes : float, optional
        The memory that one call may allocate.
    """

    message: str
    slow: Function
    cases: Sequence[Case]
    steps: int = 20_000
    megabytes: float = 4


@dataclass(frozen=True)
class Exercise:
    """The inputs on which an answer is tried, and what it must return.

    Give either `expected` or `judge`.

    Parameters
    ----------
    cases : sequence of dict
        The inputs. The values of each are passed to the answer by position, and the keys name them
        in the verdict.
    expected : callable, optional
        ``expected(*arguments)`` returns the right value: a number, an array, or a tuple of these.
    judge : callable, optional
        For an exercise with several right values. ``judge(got, *arguments)`` returns a sentence
        that says what is wrong with `got`, or None if it is right.
    rtol, atol : float, optional
        Each entry of an answer may be wrong by ``atol + rtol * max(abs(expected))``. Two integers
        must be equal. Set `atol` if an expected value is zero.
    mistakes : sequence of Mistake, optional
        Common mistakes, each with its own advice.
    speed : Speed, optional
        Larger cases with a budget, for an exercise that is about cost.
    uses_package : bool, optional
        Set this if the task is to call the package. Otherwise an answer that only passes on a
        result of the package is asked to do the step itself, and fails a strict check.

    Examples
    --------
    >>> from recint_teach.exercises import check
    >>> root = Exercise(cases=[{"x": 2.0}, {"x": 9.0}], expected=np.sqrt)
    >>> check(root, lambda x: x**0.5)
    Exercise: right, on all 2 inputs.
    """

    cases: Sequence[Case]
    expected: Function | None = None
    judge: Callable[..., str | None] | None = None
    rtol: float = 1e-9
    atol: float = 0.0
    mistakes: Sequence[Mistake] = ()
    speed: Speed | None = None
    uses_package: bool = False

    def __post_init__(self) -> None:
        if not _is_sequence_of(self.cases, Mapping):
            raise TypeError('cases must be a list of dictionaries, such as [{"x": 1}, {"x": 2}]')
        if not self.cases:
            raise ValueError("cases is empty; an Exercise needs at least one")
        if (self.expected is None) == (self.judge is None):
            raise ValueError("an Exercise needs either expected or judge, and not both")
        if self.expected is not None and not callable(self.expected):
            raise TypeError("expected must be a function that computes the right value for a case")
        if self.judge is not None and not callable(self.judge):
            raise TypeError("judge must be a function of the answer's value and its arguments")
        for name, tolerance in (("rtol", self.rtol), ("atol", self.atol)):
            if not isinstance(tolerance, numbers.Real) or not 0 <= float(tolerance) < np.inf:
                raise ValueError(f"{name} must be a finite number, at least 0; got {tolerance!r}")
        if not _is_sequence_of(self.mistakes, Mistake):
            raise TypeError("mistakes must be a list, such as [Mistake(message, function)]")


def _is_sequence_of(items: object, kind: type) -> bool:
    return isinstance(items, Sequence) and all(isinstance(item, kind) for item in items)


def named(formula: str, function: Function) -> Function:
    """Return `function` with the formula by which a verdict shows it, for use in a case.

    Examples
    --------
    >>> named("t -> 2 t", lambda t: 2 * t).__doc__
    't -> 2 t'
    """

    def described(*arguments: Any) -> Any:
        return function(*arguments)

    described.__doc__ = formula
    return described


def uneven_rule(n: int) -> Case:
    """Return `n` points t and unequal weights w with no symmetry, so a misplaced weight shows."""
    ranks = np.arange(1, n + 1)
    return {"t": ranks / (n + 1), "w": ranks / (n * (n + 1) / 2)}
