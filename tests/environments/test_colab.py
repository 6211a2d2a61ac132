"""The course on top of the versions that Google Colab has. Colab itself cannot be tried here.

Its own front end is not public, so the slider is moved in Notebook 6, which is on its list.
"""

import socket
from pathlib import Path

import nbformat
import pytest

from recint_teach.cli import lessons

from .building import EXPLORER, Environment, move_a_slider
from .interpreters import find_python

VERSIONS = Path(__file__).with_name("colab_versions.txt")


@pytest.fixture(scope="module")
def installed(tmp_path_factory, wheel):
    """The environment, and its versions before the course came."""
    colab = Environment.create(tmp_path_factory.mktemp("colab"), find_python("3.13"))
    colab.install("pip", "--requirement", VERSIONS)
    before = colab.versions()
    colab.run("python", "-m", "pip", "install", "--no-compile", wheel)  # as %pip would
    colab.run("recint-teach", "copy", "lessons")
    return colab, before


@pytest.fixture
def colab(installed):
    return installed[0]


def test_installing_the_course_replaces_nothing(installed):
    colab, before = installed
    after = colab.versions()
    assert "recint-teach" in after and before["ipywidgets"].startswith("7.")
    assert {name: after.get(name) for name in before} == before


@pytest.mark.parametrize("path", lessons.paths(), ids=lambda path: path.stem)
def test_a_lesson_runs(colab, path):
    colab.run_lesson(colab.home / "lessons" / path.name)


def test_a_slider_moves(colab, browser, screenshots):
    cells = [nbformat.v4.new_code_cell(EXPLORER)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), colab.home / "slider.ipynb")
    with socket.create_server(("127.0.0.1", 0)) as spare:  # Notebook 6 cannot choose a port.
        port = spare.getsockname()[1]
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    with colab.server("jupyter-notebook", *options) as (url, token), browser.new_context() as tabs:
        page = tabs.new_page()
        page.set_default_timeout(120e3)
        page.goto(f"{url}notebooks/slider.ipynb?token={token}")
        page.wait_for_function(
            """window.Jupyter?.notebook?.kernel?.info_reply?.status === 'ok'
            && 'jupyter.widget' in Jupyter.notebook.kernel.comm_manager.targets"""
        )
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        move_a_slider(page)
        assert page.locator(".output_png img").is_hidden()
        if screenshots:
            page.screenshot(path=screenshots / "colab_versions.png")
