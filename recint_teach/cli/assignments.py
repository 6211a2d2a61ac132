"""Write the lessons as nbgrader's source assignments. All the marking is nbgrader's own."""

import ast
import re
import textwrap
from pathlib import Path

from recint_teach.cli import files, lessons
from recint_teach.cli.messages import print_list

POINTS = {"easy": 1, "medium": 2, "hard": 3}
CONFIG = b"""\
c = get_config()  # noqa: F821

# Seconds for one cell, after which it is interrupted. A busy machine needs more than the usual 30.
c.Execute.timeout = 120

# A test fails by raising an error. Without this, a right answer that prints to stderr scores 0.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = "^"
"""


def write_assignments(folder: Path, selection: lessons.Selection = None) -> None:
    """Add an assignment for each lesson that has exercises. A lecturer's files are kept."""
    files.prepare(folder)
    files.create(folder / "nbgrader_config.py", CONFIG)
    written: list[str] = []
    kept: list[str] = []
    for source in lessons.paths(selection):
        lesson, target = lessons.read(source), folder / "source" / source.stem / source.name
        if any(map(lessons.tasks, lesson["cells"])):
            files.prepare(target.parent)
            is_new = files.create(target, lessons.encode(assignment(lesson)))
            (written if is_new else kept).append(source.stem)
    print(f"The assignments, with their solutions, are in {folder.absolute() / 'source'}")
    print_list("Added", written)
    print_list("Kept as you left them; delete one to have it written afresh", kept)
    print(f"Next, in {folder}, with nbgrader installed: nbgrader generate_assignment NAME")


def assignment(lesson: lessons.Notebook) -> lessons.Notebook:
    """`lesson` with each solution where nbgrader will remove it, and no final answer elsewhere."""
    cells: list[lessons.Cell] = []
    exercise, points, on_paper = "", 0, False
    for index, cell in enumerate(lesson["cells"]):
        text, tags = lessons.text(cell), lessons.tags(cell)
        if tasks := lessons.tasks(cell):
            exercise, on_paper = tasks[-1]["id"], bool(tasks[-1]["on_paper"])
            level = re.search(r"\*Difficulty: (\w+)\.\*", text[tasks[-1].end() :])
            points = POINTS[level[1] if level else "medium"]
        name = exercise.replace(".", "_")

        if "exercise" in tags:
            solution = next(c for c in lesson["cells"][index:] if "solution" in lessons.tags(c))
            source = _solved(text, lessons.text(solution))
            cells.append(_marked(cell, source, f"answer_{name}", solution=True))
        elif cell["cell_type"] == "code" and text.startswith(f'check("{exercise}"'):
            # The import is repeated here, where nbgrader undoes any change that a student makes.
            call = text.strip().removesuffix(")") + ", strict=True)"
            source = f"from recint_teach.exercises import check\n\n{call}"
            cells.append(_marked(cell, source, f"test_{name}", points=points))
        elif "solution" in tags and on_paper:
            worked = re.sub(r"</?details>|<summary>.*</summary>", "", text).strip()
            source = f"### BEGIN SOLUTION\n{worked}\n### END SOLUTION"
            cells.append(_marked(cell, source, f"paper_{name}", solution=True, points=points))
        elif not {"solution", "answer"} & set(tags):
            if cell["cell_type"] == "markdown":  # The other notebooks are not in this folder.
                text = re.sub(r"\[([^][]*)\]\([\w-]+\.ipynb(#[^)]*)?\)", r"\1", text)
            cells.append(cell | {"source": text})
    unrun: lessons.Cell = {"outputs": [], "execution_count": None}
    return lesson | {"cells": [c | unrun if c["cell_type"] == "code" else c for c in cells]}


def _marked(
    cell: lessons.Cell, source: str, name: str, solution: bool = False, points: int = 0
) -> lessons.Cell:
    nbgrader = {
        "schema_version": 3,
        "grade_id": name,
        "grade": bool(points),
        "solution": solution,
        "locked": not solution,
        "task": False,
    }
    nbgrader |= {"points": points} if points else {}
    return cell | {"source": source, "metadata": {"nbgrader": nbgrader}}


def _solved(stub: str, solution: str) -> str:
    """The stub, with the solution's body for its `raise`. What that needs goes inside with it."""
    code = "\n".join(re.findall(r"^```python\n(.*?)^```", solution, re.DOTALL | re.MULTILINE))
    lines, statements = code.splitlines(), ast.parse(code).body
    name = re.findall(r"(?m)^def (\w+)", stub)[-1]
    function = next(s for s in statements if isinstance(s, ast.FunctionDef) and s.name == name)
    before = "\n".join(lines[: function.lineno - 1]).strip()
    later = [s for s in statements if s.lineno > function.lineno and isinstance(s, ast.FunctionDef)]
    start = function.body[1 if ast.get_docstring(function) else 0].lineno - 1
    while lines[start - 1].lstrip().startswith("#"):
        start -= 1
    parts = [
        *(textwrap.indent(part, "    ") for part in [before, *map(ast.unparse, later)] if part),
        "\n".join(lines[start : function.end_lineno]),
    ]
    body = "    ### BEGIN SOLUTION\n" + "\n\n".join(parts) + "\n    ### END SOLUTION"
    return re.sub(r"(?m)^    raise NotImplementedError.*", lambda _: body, stub)
