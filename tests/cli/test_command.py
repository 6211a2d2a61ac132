"""The command line, and JupyterLab as the command starts it."""

import errno
import json
import os
import re
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path

import pytest
from traitlets.config import Config

from recint_teach import __version__
from recint_teach.cli import lab, lessons
from recint_teach.cli.command import main

from ..browser.server import serving


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["--version"], 0, f"recint-teach {__version__}\n"),
        (["--help"], 0, "write the course as web pages"),
        (["copy", "--help"], 0, "--no-solutions"),
        (["update", "--help"], 0, "before-update"),
        (["nbgrader"], 2, "required: DIR"),
        (["copy"], 2, "required: DIR"),
        (["my", "lessons"], 2, "put a name with spaces in quotes"),
        (["work", "--no-solutions"], 2, "goes with copy or html"),
        (["work", "--lessons=03"], 2, "goes with copy or html"),
        (["work", "--port", "9000", "-h"], 0, "passed to JupyterLab"),
        (["copy", "work", "--lessons", "00-99"], 2, "there is no lesson 99"),
        (["html", "work", "--lessons", "03-01"], 2, "write 01-03"),
        (["nbgrader", "work", "--lessons", "fft"], 2, "as in 00-03,07"),
        (["copy", "work", "--lessons", ""], 2, "as in 00-03,07"),
        (["copy", "work", "--lessons", "01,,02"], 2, "as in 00-03,07"),
    ],
)
def test_help_version_and_misuse_write_nothing(
    arguments, status, words, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit) as stopped:
        main(arguments)
    assert stopped.value.code == status
    assert words in "".join(capsys.readouterr())
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", [[], ["copy"], ["html"], ["nbgrader"]])
@pytest.mark.parametrize("folder", ["file", "file/inside", "locked"])
def test_a_folder_that_cannot_be_written_gets_one_line(
    course, tmp_path, monkeypatch, capsys, command, folder
):
    (tmp_path / "file").write_text("mine")
    # Permissions do not stop root, who may be running the tests.
    monkeypatch.setattr(os, "access", lambda path, mode: not str(path).endswith("locked"))
    assert main([*command, str(tmp_path / folder)]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith(f"recint-teach: cannot write to {tmp_path / folder}: ")
    assert (tmp_path / "file").read_text() == "mine"


@pytest.mark.parametrize(
    ("command", "encoding"), [("copy", ""), ("copy", "ascii:strict"), ("html --still", "")]
)
def test_accents_work_in_a_locale_that_is_not_utf8(work, command, encoding):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = subprocess.run(
        [sys.executable, "-m", "recint_teach", *command.split(), work, "--no-solutions"],
        env=os.environ | locale | {"PYTHONIOENCODING": encoding},
        capture_output=True,
        timeout=300,
    )
    assert (result.returncode, result.stderr) == (0, b"")
    assert {path.stem for path in lessons.paths()} <= {path.stem for path in work.iterdir()}


def test_the_default_folder_is_not_nested_in_itself(course, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(lab, "launch", lambda folder, _: opened.append(folder.resolve()))
    for start in tmp_path, tmp_path / "my-lessons":
        monkeypatch.chdir(start)
        assert main(["--port", "9000"]) == 0
    assert opened == [tmp_path.resolve() / "my-lessons"] * 2


@pytest.mark.parametrize("name", ["update", "progress", "nbgrader"])
def test_a_folder_named_like_a_later_command_still_opens(course, tmp_path, monkeypatch, name):
    opened = []
    monkeypatch.setattr(
        lab, "launch", lambda folder, options: opened.append([folder.name, options])
    )
    monkeypatch.chdir(tmp_path)
    assert main(["copy", name]) == main(["copy", "other"]) == 0
    assert main([name]) == main([name, "--port", "9000"]) == 0
    assert main([name, "marking" if name == "nbgrader" else "other"]) == 0
    assert opened == [[name, []], [name, ["--port", "9000"]]]


@pytest.mark.parametrize("command", ["update", "progress"])
def test_a_folder_without_lessons_is_not_made_by_mistake(course, work, capsys, command):
    assert main([command, str(work)]) == 1
    assert "there are no lessons in" in capsys.readouterr().err
    assert not work.exists()


def test_a_home_that_cannot_be_written_gets_two_lines(course, work, tmp_path, monkeypatch, capsys):
    (tmp_path / "file").touch()  # Permissions do not stop root, but this does.
    monkeypatch.setattr(os, "environ", os.environ.copy())  # The command changes some variables.
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "file" / "jupyter"))
    monkeypatch.delenv("JUPYTER_RUNTIME_DIR", raising=False)
    assert main([str(work)]) == 1
    problem, advice = capsys.readouterr().err.splitlines()
    assert str(tmp_path / "file") in problem and "set JUPYTER_DATA_DIR" in advice


def test_an_unwritable_runtime_folder_is_tried_only_once(work, tmp_path, monkeypatch, capsys):
    """On Windows, `os.access` calls such a folder writable, and only an attempt shows otherwise."""
    attempts = []
    real_open = Path.open

    def refuse_runtime_files(path, *arguments, **options):
        if path.parent.name == "runtime":
            attempts.append(path)
            raise PermissionError(errno.EACCES, "Access is denied")
        return real_open(path, *arguments, **options)

    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path / "runtime"))
    monkeypatch.setattr(Path, "open", refuse_runtime_files)
    monkeypatch.setattr(lab.LabApp, "launch_instance", lambda argv: None)
    assert main([str(work)]) == 1
    assert len(attempts) == 1
    assert "set JUPYTER_RUNTIME_DIR" in capsys.readouterr().err


def test_a_suggested_command_can_be_typed_when_ours_is_not_on_the_path(
    course, work, monkeypatch, capsys
):
    program = os.path.join(".venv", "bin", "recint-teach")
    monkeypatch.setattr(sys, "argv", [program, "update", str(work)])
    monkeypatch.setenv("PATH", str(work))
    assert main() == 1
    assert f"{program} copy " in capsys.readouterr().err


OTHER_FOLDERS = """
c.ServerApp.root_dir = c.ServerApp.notebook_dir = c.ServerApp.preferred_dir = {other!r}
c.FileContentsManager.root_dir = c.MappingKernelManager.root_dir = {other!r}
c.ContentsManager.preferred_dir = c.AsyncLargeFileManager.preferred_dir = "projects"
c.ServerApp.file_to_run = {other!r} + "/thesis.ipynb"
c.ServerApp.default_url = c.LabApp.default_url = "/lab/tree/thesis.ipynb"
"""


@pytest.fixture
def server(work, tmp_path):
    """What JupyterLab says of itself, for a user whose configuration names other folders."""
    (tmp_path / "config").mkdir()
    for name in "server", "lab":
        config = tmp_path / "config" / f"jupyter_{name}_config.py"
        config.write_text(OTHER_FOLDERS.format(other=str(config.parent)), encoding="utf-8")
    command = [sys.executable, "-m", "recint_teach", "--no-browser", "--allow-root", work]
    with serving([*command, "--port", "0"], tmp_path, os.environ) as record:
        yield record


def test_jupyterlab_opens_on_the_first_lesson_on_loopback_behind_a_token(server, work):
    first = lessons.paths()[0].name
    assert server["hostname"] == "localhost"
    assert server["port"] != 8888
    assert os.path.samefile(server["root_dir"], work)

    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        browser.open(f"{server['url']}api/contents/{first}", timeout=60)
    browser.addheaders = [("Authorization", f"token {server['token']}")]
    with browser.open(server["url"], timeout=60) as page:
        assert page.url.rstrip("?").endswith(f"/lab/tree/{first}")
    with browser.open(f"{server['url']}api/contents/{first}", timeout=60) as answer:
        assert json.load(answer)["type"] == "notebook"


@pytest.mark.skipif(os.name == "nt", reason="the recipe is for a Linux server")
def test_the_hub_recipe_copies_the_lessons_and_passes_on_the_spawners_arguments(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "classroom.md").read_text(encoding="utf-8")
    config = Config()
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {"c": config})
    for name in "recint-teach", "jupyterhub-singleuser":
        (tmp_path / name).write_text('#!/bin/sh\nprintf "[%s]" "$@"; echo')
        (tmp_path / name).chmod(0o755)
    said = subprocess.check_output(
        [*config.Spawner.cmd, "--debug", "--a=b c"],
        env={"PATH": f"{tmp_path}:{os.defpath}", "HOME": "/h"},
        text=True,
    )
    assert said == "[copy][/h/lessons][--no-solutions]\n[--debug][--a=b c]\n"
