"""Write the lessons as nbgrader's source assignments, which nbgrader itself then marks."""

import ast
import hashlib
import re
import textwrap
from pathlib import Path

from recint_teach.cli import files, lessons
from recint_teach.cli.messages import print_list

POINTS = {"easy": 1, "medium": 2, "hard": 3}

CONFIG = b"""\
from recint_teach.cli.marking import configure

c = get_config()  # noqa: F821

# Repair duplicated and deleted cells, survive a cell that hangs, and export notes with the marks.
configure(c)

# Seconds for one cell, after which it is interrupted. A busy machine needs more than the usual 30.
c.Execute.timeout = 120
"""
# The SHA-256 of each configuration that an earlier release wrote. Such a file is safe to replace.
EARLIER_CONFIGS = {"8b81945909814016bc0d3f052b210973f70885dceefcf11b8ac933d4ceacd1fa"}

DIFFICULTY = re.compile(r"\*Difficulty: (\w+)\.\*")
PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
LINK_TO_NOTEBOOK = re.compile(r"\[(?P<text>[^][]*)\]\([\w-]+\.ipynb(#[^)]*)?\)")


def write_assignments(folder: Path, selection: lessons.Selection = None) -> None:
    """Write an assignment for each lesson that has exercises, and keep the lecturer's files.

    Parameters
    ----------
    folder : Path
        nbgrader's course directory. The assignments go into its folder `source`.
    selection : frozenset of str, optional
        The numbers of the lessons. By default, all of them.
    """
    files.prepare(folder)
    _write_config(folder / "nbgrader_config.py")

    added = []
    kept = []
    for path in lessons.paths(selection):
        lesson = lessons.read(path)
        if not any(lessons.tasks(cell) for cell in lesson["cells"]):
            continue
        target = folder / "source" / path.stem / path.name
        files.prepare(target.parent)
        if files.create(target, lessons.encode(assignment(lesson))):
            added.append(path.stem)
        else:
            kept.append(path.stem)

    print(f"The assignments, with their solutions, are in {folder.absolute() / 'source'}")
    print_list("Added", added)
    print_list("Kept as you left them; delete one to have it written afresh", kept)
    print(f"Next, in {folder}, with nbgrader installed: nbgrader generate_assignment NAME")


def _write_config(path: Path) -> None:
    """Write nbgrader's configuration, unless the lecturer has edited it."""
    if files.create(path, CONFIG):
        return
    existing = path.read_bytes()
    if hashlib.sha256(existing).hexdigest() in EARLIER_CONFIGS:
        files.replace(path, CONFIG, if_still=existing)
        print(f"Updated {path}")
    elif b"recint_teach.cli.marking" not in existing:
        print(
            f"Your {path} was kept. Without the following two lines at its end, one damaged "
            "submission can stop the marking of the class:\n"
            "    from recint_teach.cli.marking import configure\n"
            "    configure(get_config())"
        )


def assignment(lesson: lessons.Notebook) -> lessons.Notebook:
    """Return `lesson` as a source assignment.

    Each solution stands between the markers at which nbgrader removes it, each check becomes a
    test with points, and no solution or final answer remains anywhere else.
    """
    cells = []
    exercise = ""
    on_paper = False
    points = 0
    for index, cell in enumerate(lesson["cells"]):
        text = lessons.text(cell)
        tags = lessons.tags(cell)
        if headings := lessons.tasks(cell):
            heading = headings[-1]
            exercise = heading["id"]
            on_paper = bool(heading["on_paper"])
            difficulty = DIFFICULTY.search(text, heading.end())
            points = POINTS[difficulty[1] if difficulty else "medium"]
        name = exercise.replace(".", "_")

        if "exercise" in tags:
            source = _stub_with_solution(text, _next_solution(lesson["cells"][index:]))
            cells.append(_nbgrader_cell(cell, source, f"answer_{name}", solution=True))
        elif cell["cell_type"] == "code" and text.startswith(f'check("{exercise}"'):
            cells.append(_nbgrader_cell(cell, _strict_check(text), f"test_{name}", points=points))
        elif "solution" in tags and on_paper:
            source = _solution_on_paper(text)
            cells.append(_nbgrader_cell(cell, source, f"paper_{name}", True, points))
        elif "solution" in tags or "answer" in tags:
            continue
        elif cell["cell_type"] == "markdown":  # The other notebooks are not handed out with it.
            cells.append(cell | {"source": LINK_TO_NOTEBOOK.sub(r"\g<text>", text)})
        else:
            cells.append(cell | {"source": text})

    for cell in cells:
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
    return lesson | {"cells": cells}


def _nbgrader_cell(
    cell: lessons.Cell, source: str, grade_id: str, solution: bool = False, points: int = 0
) -> lessons.Cell:
    """Return `cell` as one in which the student answers (`solution`), or as a locked test."""
    metadata = {
        "schema_version": 3,
        "grade_id": grade_id,
        "grade": points > 0,
        "solution": solution,
        "locked": not solution,
        "task": False,
    }
    if points:
        metadata["points"] = points
    return cell | {"source": source, "metadata": {"nbgrader": metadata}}


def _next_solution(cells: list[lessons.Cell]) -> str:
    return next(lessons.text(cell) for cell in cells if "solution" in lessons.tags(cell))


def _strict_check(call: str) -> str:
    # The import is repeated in the test, where nbgrader undoes any change that a student makes.
    strict_call = call.strip().removesuffix(")") + ", strict=True)"
    return f"from recint_teach.exercises import check\n\n{strict_call}"


def _solution_on_paper(folded: str) -> str:
    unfolded = re.sub(r"</?details>|<summary>.*</summary>", "", folded).strip()
    return f"### BEGIN SOLUTION\n{unfolded}\n### END SOLUTION"


def _stub_with_solution(stub: str, solution: str) -> str:
    """Return `stub` with the body of the worked solution in place of its `raise`.

    The solution's imports and helper functions go inside the function too, so that nbgrader
    removes them with it. Any demonstration after the function is left out.
    """
    code = "\n".join(PYTHON_BLOCK.findall(solution))
    lines = code.splitlines()
    definitions = [node for node in ast.parse(code).body if isinstance(node, ast.FunctionDef)]
    name = re.findall(r"(?m)^def (\w+)", stub)[-1]
    function = next(node for node in definitions if node.name == name)

    preamble = "\n".join(lines[: function.lineno - 1]).strip()
    later_helpers = [ast.unparse(node) for node in definitions if node.lineno > function.lineno]
    parts = [textwrap.indent(part, "    ") for part in [preamble, *later_helpers] if part]

    first_statement = function.body[1] if ast.get_docstring(function) else function.body[0]
    start = first_statement.lineno - 1
    while lines[start - 1].lstrip().startswith("#"):
        start -= 1
    parts.append("\n".join(lines[start : function.end_lineno]))

    body = "    ### BEGIN SOLUTION\n" + "\n\n".join(parts) + "\n    ### END SOLUTION"
    return re.sub(r"(?m)^    raise NotImplementedError.*", lambda _: body, stub)
