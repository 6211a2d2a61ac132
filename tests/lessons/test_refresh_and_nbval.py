"""A refreshed lesson is the same each time, and nbval fails it for any change but a time."""

import re
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

CELLS = [
    """\
import random
from recint_teach.formatting import format_time
print("value: 0.4463899")
print(format_time("A4: n = 32", 10 ** random.uniform(-6, 1)))
print("error: 2e-05")
print("not a [time] line: 17")""",
    "6 * 7",
    "from recint_teach import explorers\n\nexplorers.product_rule(n=4)",
]
CHANGES = {
    "number_before_a_time": (0, "value: 0.4463899", "value: 0.4463898"),
    "number_after_a_time": (0, "error: 2e-05", "error: 3e-05"),
    "label_of_a_time": (0, "[time] A4: n = 32", "[time] A4: n = 64"),
    "line_that_only_mentions_a_time": (0, "line: 17", "line: 18"),
    "value_of_a_cell": (1, "42", "43"),
    "start_of_an_explorer": (2, "L = 4", "L = 5"),
}
# Code that corrupts the explorer's cell, whose stored output stays as it is.
FAULTS = {
    "doubled_readout": """\
from dataclasses import replace
from recint_teach.explorers.lessons import product_rule
right = product_rule.DEFINITION
def doubled(L, beta, n):
    return replace(right.readout(L, beta, n), value=2 * right.readout(L, beta, n).value)
product_rule.DEFINITION = replace(right, readout=doubled)
""",
    "live_draw_that_raises": """\
product_rule.DEFINITION = right
from recint_teach.explorers.frames import Frames
Frames.frame = lambda *_: 1 / 0
""",
}


def refresh(root, *arguments):
    command = [sys.executable, root / "tools" / "refresh_lessons.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def write(path, sources):
    nbformat.write(new_notebook(cells=[new_code_cell(source) for source in sources]), path)
    return path


@pytest.fixture(scope="module")
def refreshed(root, tmp_path_factory):
    path = write(tmp_path_factory.mktemp("refreshed") / "sample.ipynb", CELLS)
    result = refresh(root, path)
    assert re.fullmatch(r"sample.ipynb +[\d.]+ s +\d+ kB\n", result.stdout), result.stderr
    return path


def test_an_explorer_is_stored_as_its_picture(refreshed):
    [output] = nbformat.read(refreshed, as_version=4).cells[-1].outputs
    assert set(output.data) == {"image/png", "text/plain"}
    assert "model_id" not in refreshed.read_text(encoding="utf-8")


def test_nbconvert_keeps_the_picture_of_an_explorer_that_it_runs(tmp_path):
    path = write(tmp_path / "one.ipynb", CELLS[-1:])
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to=html", "--stdout", path]
    page = subprocess.run(command, capture_output=True, timeout=300, check=True).stdout
    assert re.search(rb'<img [^>]*src="data:image/png;base64,', page)


def test_a_second_refresh_changes_only_the_times(root, refreshed, tmp_path):
    again = tmp_path / "again.ipynb"
    again.write_bytes(refreshed.read_bytes())
    assert refresh(root, again).returncode == 0
    first, second = (re.sub(rb"\[time\] A4.*", b"", p.read_bytes()) for p in (refreshed, again))
    assert first == second


def test_a_lesson_that_fails_or_hangs_is_left_as_it_was(root, tmp_path):
    sources = {"fails": "1 / 0", "hangs": "import time; time.sleep(60)"}
    paths = [write(tmp_path / f"{name}.ipynb", [source]) for name, source in sources.items()]
    before = [path.read_bytes() for path in paths]
    result = refresh(root, "--timeout=2", *paths)
    assert result.returncode == 1
    assert "fails.ipynb failed" in result.stderr and "hangs.ipynb failed" in result.stderr
    assert [path.read_bytes() for path in paths] == before


def test_nbval_passes_a_new_time_and_fails_every_other_change(root, refreshed, tmp_path):
    # All in one notebook, since it is the start of a kernel that takes the time.
    notebook = nbformat.read(refreshed, as_version=4)
    for name, (index, old, new) in CHANGES.items():
        changed = nbformat.from_dict(notebook.cells[index] | {"id": name})
        [output] = changed.outputs
        holder, key = (output, "text") if "text" in output else (output.data, "text/plain")
        holder[key] = holder[key].replace(old, new)
        notebook.cells.append(changed)
    for name, fault in FAULTS.items():
        corrupted = {"id": name, "source": fault + CELLS[2]}
        notebook.cells.append(nbformat.from_dict(notebook.cells[2] | corrupted))
    nbformat.write(notebook, tmp_path / "changed.ipynb")

    strict = ["--nbval", "--nbval-current-env", "--nbval-sanitize-with"]
    sanitiser = root / "tests" / "lessons" / "nbval_sanitise.cfg"
    command = [sys.executable, "-m", "pytest", "-v", *strict, sanitiser, "changed.ipynb"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    verdicts = re.findall(r"Cell \d+ (PASSED|FAILED)", result.stdout)
    assert verdicts == ["PASSED"] * len(CELLS) + ["FAILED"] * len(CHANGES | FAULTS), result.stdout
    assert result.stdout.count("Cell outputs differ") >= len(CHANGES) + 1
    assert "ZeroDivisionError" in result.stdout
    assert result.returncode == 1
