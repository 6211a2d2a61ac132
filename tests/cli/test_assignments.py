"""What `recint-teach nbgrader` writes. tests/environments takes it through nbgrader itself."""

import ast
import re
import tarfile
from pathlib import Path

import nbformat
import pytest

from recint_teach.cli import assignments, lessons
from recint_teach.cli.command import main

LESSONS = [path for path in lessons.paths() if path.name[0].isdigit()]
HEADING = re.compile(r"### Exercise (\d\d)\.(\d+)( \(on paper\))?.*\s+\*Difficulty: (\w+)")
REGION = re.compile(r"### BEGIN SOLUTION\n.*?### END SOLUTION", re.DOTALL)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_every_exercise_earns_its_points_and_no_answer_is_outside_the_markers(path):
    lesson = lessons.read(path)
    assignment = assignments.assignment(lesson)
    nbformat.validate(assignment)
    text = "\n".join(map(lessons.text, lesson["cells"]))
    levels = HEADING.findall(text)
    marks = [cell["metadata"].get("nbgrader", {}) for cell in assignment["cells"]]
    assert {mark["grade_id"]: mark["points"] for mark in marks if mark.get("grade")} == {
        f"{'paper' if paper else 'test'}_{a}_{b}": ["easy", "medium", "hard"].index(level) + 1
        for a, b, paper, level in levels
    }

    shown = REGION.sub("", "\n".join(map(lessons.text, assignment["cells"])))
    assert not re.search(r"<summary>(Solution|Final answer)|SOLUTION|\.ipynb[)#]", shown)
    assert shown.count("<summary>Hint") == text.count("<summary>Hint")
    for cell, mark in zip(assignment["cells"], marks, strict=True):
        if mark.get("solution"):
            assert len(REGION.findall(cell["source"])) == 1
        if mark.get("solution") and cell["cell_type"] == "code":
            function = ast.parse(REGION.sub("pass", cell["source"])).body[-1]
            assert isinstance(function.body[-1], ast.Pass) and len(function.body) == 2
        if mark.get("locked"):
            assert cell["source"].endswith(", strict=True)")


def test_what_a_solution_needs_goes_inside_the_markers_and_its_demonstration_does_not():
    stub = 'def f(x):\n    """Doc."""\n    raise NotImplementedError  # Replace this line.'
    code = (
        "import math\ndef f(x):\n    # Why.\n    return g(x) + math.floor(x)\n"
        "def g(x):\n    return 10 * x\nraise SystemExit\n"
    )
    source, namespace = (
        assignments._stub_with_solution(stub, f"Words.\n\n```python\n{code}```\n"),
        {},
    )
    exec(source, namespace)
    assert namespace["f"](1.5) == 16
    assert REGION.sub("", source) == 'def f(x):\n    """Doc."""\n    '


def test_a_lecturers_changes_are_kept(work):
    assert main(["nbgrader", str(work)]) == 0
    assert {path.name for path in work.glob("source/*/*")} == {path.name for path in LESSONS}
    changed = [work / "nbgrader_config.py", work / "source" / "00_start" / "00_start.ipynb"]
    for path in changed:
        path.write_text("mine")
    assert main(["nbgrader", str(work)]) == 0
    assert [path.read_text() for path in changed] == ["mine", "mine"]


def test_an_earlier_releases_configuration_is_replaced_only_if_it_is_unedited(work, capsys):
    with tarfile.open(Path(__file__).with_name("marking_371c539.tar.xz")) as archive:
        earlier = archive.extractfile("nbgrader_config.py").read()
    work.mkdir(parents=True)
    config = work / "nbgrader_config.py"

    edited = earlier.replace(b"120", b"300")
    config.write_bytes(edited)
    assert main(["nbgrader", str(work), "--lessons", "00"]) == 0
    assert config.read_bytes() == edited
    assert "configure(get_config())" in capsys.readouterr().out

    config.write_bytes(earlier)
    assert main(["nbgrader", str(work), "--lessons", "00"]) == 0
    assert config.read_bytes() == assignments.CONFIG


def test_only_the_selected_lessons_become_assignments(work):
    assert main(["nbgrader", str(work), "--lessons", "01-02,07"]) == 0
    assert sorted(path.name[:2] for path in work.glob("source/*")) == ["01", "02", "07"]


def test_solutions_are_not_written_into_a_students_folder(course, work):
    assert main(["copy", str(work), "--no-solutions"]) == 0
    assert main(["nbgrader", str(work)]) == 1
    assert not (work / "source").exists()
