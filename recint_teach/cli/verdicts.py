"""Read the checker's verdicts from a saved notebook, and decide which of them still hold.

The only evidence of order in the file is the cells' execution counts. They start again at 1 with
each kernel, so a higher count need not mean a later run. The lesson's own check is therefore
preferred to any that the student made elsewhere, and a verdict is trusted only if the counts do not
show that the answer was run after it.
"""

import re
from dataclasses import dataclass

from recint_teach.cli import lessons

RIGHT = "right"
WRONG = "not right yet"
UNCHECKED = "not checked"
NOT_ATTEMPTED = "not attempted"


@dataclass(frozen=True)
class Check:
    """A cell that shows a verdict, with the cells that define the function which it checked."""

    verdict: str
    cell: lessons.Cell
    definitions: list[lessons.Cell]

    @property
    def answers(self) -> list[lessons.Cell]:
        return [cell for cell in self.definitions if not _is_unanswered(cell)]

    @property
    def is_current(self) -> bool:
        """Whether the answer is still there, and has not been run since the check."""
        if self.definitions and not self.answers:
            return False
        for answer in self.answers:
            was_never_run = _count(answer) == 0 < _count(self.cell)
            if was_never_run or _count(answer) > _count(self.cell):
                return False
        return True

    @property
    def directly_follows_answer(self) -> bool:
        """Whether the check ran with the answer or next after it, and so in the same kernel."""
        return any(_count(self.cell) - _count(answer) in (0, 1) for answer in self.answers)


def status(notebook: lessons.Notebook, exercise: str, function: str) -> str:
    """Return RIGHT, WRONG, UNCHECKED or NOT_ATTEMPTED for an exercise in a student's notebook.

    `function` is the name of the function that the exercise asks for.
    """
    cells = notebook["cells"]
    checks = _checks(cells, exercise)
    official = _official_check(cells, exercise)
    current = [check for check in checks if check.is_current]

    for check in current:
        if check.cell is official:
            return check.verdict
    # Any other check may be left over from an earlier day, so it needs more evidence.
    for check in sorted(current, key=lambda check: _count(check.cell), reverse=True):
        if check.directly_follows_answer or len(checks) == 1:
            return check.verdict

    definitions = [cell for cell in cells if lessons.defines(cell, function)]
    has_answer = any(not _is_unanswered(cell) for cell in definitions)
    if has_answer or any(check.answers for check in checks):
        return UNCHECKED
    return NOT_ATTEMPTED


def _checks(cells: list[lessons.Cell], exercise: str) -> list[Check]:
    """Return the cells that show the verdict RIGHT or WRONG for an exercise."""
    verdict_pattern = re.compile(rf"(?m)^Exercise {re.escape(exercise)}: ({RIGHT}|{WRONG})")
    checks = []
    for cell in cells:
        verdicts = verdict_pattern.findall(_printed(cell))
        if not verdicts:
            continue
        call = re.search(_call_pattern(exercise) + r"\s*,\s*(\w+)\s*[,)]", lessons.text(cell))
        definitions = [other for other in cells if call and lessons.defines(other, call[1])]
        checks.append(Check(verdicts[-1], cell, definitions))
    return checks


def _official_check(cells: list[lessons.Cell], exercise: str) -> lessons.Cell | None:
    """Return the lesson's own check, which is the first after the heading of the exercise."""
    is_after_heading = False
    for cell in cells:
        if any(task["id"] == exercise for task in lessons.tasks(cell)):
            is_after_heading = True
        elif is_after_heading and re.match(_call_pattern(exercise), lessons.text(cell)):
            return cell
    return None


def _call_pattern(exercise: str) -> str:
    return rf"""check\(\s*["']{re.escape(exercise)}["']"""


def _is_unanswered(cell: lessons.Cell) -> bool:
    """Return whether a cell is still the stub: it raises NotImplementedError and has no return."""
    text = lessons.text(cell)
    raises = re.search(r"(?m)^\s+raise NotImplementedError", text)
    returns = re.search(r"(?m)^\s+return\b", text)
    return bool(raises and not returns)


def _count(cell: lessons.Cell) -> int:
    """Return the cell's execution count, or 0 if it has none."""
    count = cell.get("execution_count")
    return count if isinstance(count, int) else 0


def _printed(cell: lessons.Cell) -> str:
    """Return what a cell printed, and its error message, where a strict check has its verdict."""
    texts = []
    try:
        for output in cell["outputs"]:
            texts.append("".join(output.get("text") or output.get("evalue", "")))
    except (LookupError, TypeError, AttributeError):
        return ""
    return "\n".join(texts)
