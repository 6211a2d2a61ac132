"""Run an answer and its check outside a notebook, as the web site does in the browser."""

import ast
import contextlib
import io
import linecache
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.machinery import PathFinder
from typing import Any

from recint_teach.exercises.prerequisites import prerequisites

ANSWER = "your answer"  # the file name in a traceback
OUTPUT_LIMIT = 10_000  # characters
LOADED_ON_DEMAND = {"scipy"}
GRAPHICS = {"matplotlib", "recint_teach.plots", "recint_teach.explorers"}


@dataclass(frozen=True)
class Report:
    """What the check printed, or else the package to install before trying again."""

    verdict: str = ""
    solved: bool = False
    missing_package: str = ""


def attempt(cells: list[str], answer: str, check: str, show: Callable[[str], object]) -> Report:
    """Run `answer` and then `check`, as if they followed the code `cells` of a lesson.

    Everything that the answer prints, and any traceback, is passed to `show` as it appears.
    Standard output is redirected meanwhile, so `show` must not write to it.

    >>> answer = "def open_chain(f, L, t, w): raise NotImplementedError"
    >>> cells = ["from recint_teach.exercises import check"]
    >>> attempt(cells, answer, 'check("02.1", open_chain)', show=[].append).verdict
    'Exercise 02.1: not attempted yet.\\n'
    """
    console = _Console(show)
    namespace: dict[str, Any] = {"__name__": "__main__"}
    verdict = io.StringIO()
    linecache.cache[ANSWER] = (len(answer), None, answer.splitlines(keepends=True), ANSWER)
    try:
        with _supervised_imports():
            compile(answer, ANSWER, "exec")
            _prepare(prerequisites(cells, f"{answer}\n{check}"), namespace, show)
            namespace["print"] = console.print
            with contextlib.redirect_stdout(console), contextlib.redirect_stderr(console):
                _run_cell(answer, namespace)
            with contextlib.redirect_stdout(verdict):
                exec(compile(check, "the check", "exec"), namespace)
    except _PackageNeeded as needed:
        return Report(missing_package=str(needed))
    except (Exception, SystemExit) as error:
        show(_format_error(error))
        return Report()
    text = verdict.getvalue()
    return Report(text, solved=text.partition(": ")[2].startswith("right"))


def _prepare(
    statements: list[str], namespace: dict[str, Any], show: Callable[[str], object]
) -> None:
    """Run the lesson's statements in silence. The answer may well work without one that fails."""
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        for statement in statements:
            try:
                exec(compile(statement, "the lesson", "exec"), namespace)
            except Exception as error:
                first_line = statement.splitlines()[0]
                show(f"This line from further up was skipped: {first_line}\n  ({error})\n")


def _run_cell(source: str, namespace: dict[str, Any]) -> None:
    """Run `source`, and print the value of a final expression as a notebook does."""
    module = ast.parse(source, ANSWER)
    last = module.body[-1] if module.body else None
    if not isinstance(last, ast.Expr):
        exec(compile(module, ANSWER, "exec"), namespace)
        return
    module.body.pop()
    exec(compile(module, ANSWER, "exec"), namespace)
    value = eval(compile(ast.Expression(last.value), ANSWER, "eval"), namespace)
    if value is not None:
        print(repr(value))


def _format_error(error: BaseException) -> str:
    """Return a traceback without the frames of this module."""
    report = traceback.TracebackException.from_exception(error)
    frames = [frame for frame in report.stack if frame.filename != __file__]
    report.stack = traceback.StackSummary.from_list(frames)
    return "".join(report.format())[-OUTPUT_LIMIT:]


class _Console(io.StringIO):
    """A stream that passes its text on, up to a limit that keeps a page responsive."""

    def __init__(self, show: Callable[[str], object]) -> None:
        super().__init__()
        self._show = show
        self._room = OUTPUT_LIMIT

    def write(self, text: str) -> int:
        if self._room > 0 and text:
            self._show(text[: self._room])
            self._room -= len(text)
            if self._room <= 0:
                self._show("\n[The rest of the output is not shown.]\n")
        return len(text)

    def print(self, *values: object, **options: Any) -> None:
        """Print, and show the text even while the checker captures it, as an aid to debugging."""
        print(*values, **options)
        if sys.stdout is not self and "file" not in options:
            print(*values, **options, file=self)


class _PackageNeeded(BaseException):
    """Not an Exception, so that the checker does not blame the answer for it."""


class _ImportSupervisor:
    """An import hook that explains why there are no plots, and notices when SciPy is needed."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in GRAPHICS:
            raise ModuleNotFoundError("plots cannot be drawn on this page; print values instead")
        if name in LOADED_ON_DEMAND and PathFinder.find_spec(name) is None:
            raise _PackageNeeded(name)


@contextlib.contextmanager
def _supervised_imports() -> Iterator[None]:
    supervisor = _ImportSupervisor()
    sys.meta_path.insert(0, supervisor)
    try:
        yield
    finally:
        sys.meta_path.remove(supervisor)
