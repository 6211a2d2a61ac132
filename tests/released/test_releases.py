"""What was written against a release still runs. The text files here never change.

Each release has two. One holds the code cells of its lessons, with the solutions as answers, and
the other holds the examples of its reference page.
"""

import doctest
import re
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

HERE = Path(__file__).parent
RELEASES = ["6b7a790", "371c539"]


def released_lessons():
    for release in RELEASES:
        text = (HERE / f"lessons_{release}.txt").read_text("utf-8")
        _, *parts = re.split(r"(?m)^#### (\w+)\n", text)
        for name, code in zip(parts[::2], parts[1::2], strict=True):
            yield pytest.param(name, code, id=f"{release}-{name}")


@pytest.mark.parametrize(("name", "code"), list(released_lessons()))
def test_a_released_lesson_runs_and_its_solutions_are_right(
    name, code, capsys, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for cell in code.split("# %%\n"):
        exec(compile(cell, name, "exec"), namespace)
    plt.close("all")
    verdicts = re.findall(r"(?m)^Exercise ([\d.]+): (\w+)", capsys.readouterr().out)
    checked = re.findall(r'(?m)^check\("([\d.]+)"', code)
    assert verdicts == [(exercise, "right") for exercise in checked]


@pytest.mark.parametrize("release", RELEASES)
def test_the_calls_of_the_released_reference_give_what_they_gave(release, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(
        str(HERE / f"reference_{release}.txt"),
        module_relative=False,
        encoding="utf-8",
        optionflags=doctest.NORMALIZE_WHITESPACE,
    )
    assert result.attempted > 0 and result.failed == 0
