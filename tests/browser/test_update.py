"""`recint-teach update` while a lesson is open in JupyterLab, and from JupyterLab's terminal."""

import json
import os
import secrets
import sys
import tarfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from recint_teach.cli import lessons, outlines
from recint_teach.cli.command import main

from .lab import PANEL, QUIET_LAB, Lab
from .server import serving

FIRST_RELEASE = Path(__file__).parents[1] / "cli" / "folders_6b7a790.tar.xz"
NAME = "00_start.ipynb"
ANSWER = "return 'not saved yet'"


@pytest.fixture(scope="module")
def students_lab(browser, tmp_path_factory):
    """JupyterLab as `make lab` starts it, on the first lesson of the first release."""
    home = tmp_path_factory.mktemp("student")
    folder = home / "my-lessons"
    assert main(["copy", str(folder), "--lessons", "00"]) == 0
    with tarfile.open(FIRST_RELEASE) as archive:
        (folder / NAME).write_bytes(archive.extractfile(f"lessons/{NAME}").read())

    token = secrets.token_hex(16)
    # The environment is not activated. A login shell would replace PATH, so name a plain one.
    variables = os.environ | {"JUPYTER_TOKEN": token, "PATH": os.defpath}
    shell = f"--ServerApp.terminado_settings={json.dumps({'shell_command': ['sh']})}"
    command = [sys.executable, "-m", "recint_teach", folder, *QUIET_LAB, shell]
    with serving(command, home, variables) as server:
        yield Lab(folder, home, server["url"], token)


def test_following_the_advice_keeps_an_unsaved_answer(students_lab, browser, capsys):
    folder = students_lab.folder
    old_cells = lessons.read(folder / NAME)["cells"]
    [stub] = [k for k, cell in enumerate(old_cells) if "exercise" in lessons.tags(cell)]
    answer = lessons.text(old_cells[stub]).replace("raise NotImplementedError", ANSWER)

    with students_lab.open(browser, NAME) as notebook:
        page = notebook.page
        page.evaluate(
            f"text => {PANEL}.content.model.cells.get({stub}).sharedModel.setSource(text)", answer
        )
        assert main(["update", str(folder)]) == 0
        assert "save it (choose Overwrite if asked), close it" in capsys.readouterr().out
        assert ANSWER.encode() not in (folder / NAME).read_bytes()

        page.evaluate(f"() => {{ {PANEL}.context.save().then(() => {{ window.saved = true }}) }}")
        page.get_by_role("dialog").get_by_role("button", name="Overwrite").click()
        page.wait_for_function("window.saved")
        notebook.command("application:close")
        assert main(["update", str(folder)]) == 0

        notebook.command("docmanager:open", path=NAME, kernelPreference={"shouldStart": False})
        page.wait_for_function(f"{PANEL}?.context?.isReady")
        reopened = page.evaluate(f"{PANEL}.content.model.toJSON().cells")

    expected = []
    for cell in lessons.read(lessons.FOLDER / NAME)["cells"]:
        is_answered = outlines.role(cell) == outlines.role(old_cells[stub])
        expected.append(answer if is_answered else lessons.text(cell))
    assert [lessons.text(cell) for cell in reopened] == expected


@pytest.mark.skipif(os.name == "nt", reason="the terminal runs sh")
def test_the_command_is_found_in_jupyterlabs_terminal(students_lab, browser):
    with students_lab.open(browser, NAME) as notebook:
        notebook.command("terminal:create-new")
        page = notebook.page
        expect(page.locator(".jp-Terminal .xterm-screen")).to_be_visible(timeout=60e3)
        page.wait_for_function(f"{PANEL}.content.session.connectionStatus === 'connected'")
        page.locator(".jp-Terminal").click()
        page.keyboard.type("recint-teach progress > output 2>&1; mv output finished\n")

        finished = students_lab.home / "finished"  # The terminal starts where the command did.
        for _ in range(600):
            if finished.exists():
                break
            page.wait_for_timeout(100)
    assert "right, as last saved" in finished.read_text(encoding="utf-8")
