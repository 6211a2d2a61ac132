"""A folder made with `--lessons` remembers its selection, which can grow but never shrinks."""

import json
import re
import shlex
from pathlib import Path

import pytest

from recint_teach.cli import lab, lessons, record, selection
from recint_teach.cli.command import main

from .test_released_folders import unpack


def numbers_in(folder):
    return sorted(path.name[:2] for path in folder.glob("[0-9]*.ipynb"))


@pytest.fixture
def run(work, capsys):
    def run(command, *options):
        capsys.readouterr()
        assert main([command, str(work), *options]) == 0
        return capsys.readouterr().out

    return run


@pytest.fixture
def start(work, monkeypatch):
    """Run a plain `recint-teach DIR`, and return the options that JupyterLab would get."""
    options = []
    monkeypatch.setattr(lab, "_put_our_programs_on_path", lambda: None)
    monkeypatch.setattr(lab.LabApp, "launch_instance", lambda argv: options.extend(argv))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(work.parent / "runtime"))

    def start():
        assert main([str(work)]) == 0
        return options

    return start


@pytest.mark.parametrize("text", ["00-02,07", "7,0-2", " 00 – 02 , 07 ", "00,01-02,02,07-07"])
def test_a_selection_may_be_spelled_in_several_ways(text):
    assert selection.parse(text) == {"00", "01", "02", "07"}


def test_the_example_in_the_manual_releases_the_course_week_by_week(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs" / "classroom.md").read_text(encoding="utf-8")
    first, second = re.findall(r"(?m)^recint-teach (copy handout .*--lessons.*)", manual)
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "handout"

    assert main(shlex.split(first, comments=True)) == 0
    assert numbers_in(folder) == ["00", "01", "02", "03"]
    assert (folder / "glossary.ipynb").exists()

    assert main(shlex.split(second, comments=True)) == 0
    assert numbers_in(folder) == ["00", "01", "02", "03", "04", "07"]
    assert not any(b"<summary>Solution" in path.read_bytes() for path in folder.iterdir())


def test_no_command_adds_other_lessons_but_each_restores_a_selected_one(run, start, work):
    run("copy", "--lessons", "02-03")
    for command in start, lambda: run("copy"), lambda: run("update"):
        (work / "02_recursive_trace.ipynb").unlink()
        command()
        assert numbers_in(work) == ["02", "03"]


def test_jupyterlab_opens_on_the_first_selected_lesson(run, start):
    run("copy", "--lessons", "02-03")
    assert "--LabApp.default_url=/lab/tree/02_recursive_trace.ipynb" in start()


def test_progress_counts_only_the_selection(run):
    run("copy", "--lessons", "02-03")
    printed = run("progress")
    assert re.findall(r"(?m)^(\d\d)_", printed) == ["02", "03"]
    assert "New or newer" not in printed


def test_a_lesson_that_was_handed_out_separately_joins_the_selection(run, work):
    run("copy", "--lessons", "02")
    source = lessons.paths()[4]
    (work / source.name).write_bytes(source.read_bytes())
    assert re.findall(r"(?m)^(\d\d)_", run("progress")) == ["02", "04"]


@pytest.mark.parametrize(
    "stored",
    [
        None,
        b'{"format": 1, "sol',
        b'{"format": 1, "solutions": true, "lessons": {}}',
        b'{"format": 1, "solutions": true, "lessons": {}, "selection": [2]}',
        b'{"format": 1, "solutions": true, "lessons": {}, "selection": "02"}',
    ],
)
def test_the_selection_survives_the_loss_of_the_record(run, work, stored):
    run("copy", "--lessons", "02-03")
    (work / record.NAME).unlink()
    if stored:
        (work / record.NAME).write_bytes(stored)
    run("update")
    assert numbers_in(work) == ["02", "03"]


def test_the_record_of_a_selection_is_still_format_one(run, work):
    run("copy", "--lessons", "03,02")
    stored = json.loads((work / record.NAME).read_bytes())
    assert (stored["format"], stored["solutions"]) == (1, True)
    assert stored["selection"] == ["02", "03"]
    assert stored["lessons"].keys() == {path.name for path in work.glob("*.ipynb")}


@pytest.mark.parametrize("release", ["6b7a790", "371c539"])
def test_a_released_folder_keeps_the_whole_course(release, tmp_path, capsys):
    folder = unpack(release, "lessons", tmp_path)
    (folder / "05_u1_stage_one.ipynb").unlink()
    assert main(["copy", str(folder), "--lessons", "02"]) == 0
    assert "holds the whole course" in capsys.readouterr().out
    assert numbers_in(folder) == lessons.numbers()
    assert "selection" not in json.loads((folder / record.NAME).read_bytes())
