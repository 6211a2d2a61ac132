"""The course as the Makefile installs it, on the newest Python that can be obtained."""

import shutil

import pytest

from recint_teach.cli import lessons

from .building import ROOT, Environment
from .interpreters import newest_python, version_of

MAKE = shutil.which("make")
pytestmark = pytest.mark.skipif(MAKE is None, reason="make is not installed")


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A copy of the checkout, in which `make lab` has been run and stopped."""
    home = tmp_path_factory.mktemp("newest")
    for name in "Makefile", "constraints.txt", "pyproject.toml", "README.md", "LICENSE":
        shutil.copy(ROOT / name, home)
    for name in "recint_teach", "notebooks":
        shutil.copytree(ROOT / name, home / name, ignore=shutil.ignore_patterns("__pycache__"))

    python = newest_python(tmp_path_factory.mktemp("python"))
    clone = Environment(home)
    # With this option JupyterLab prints its configuration and exits.
    printed = clone.run(MAKE, "lab", f"PYTHON={python}", "LAB_OPTIONS=--show-config")
    assert "The tested versions could not be installed" not in printed
    assert version_of(clone.programs / "python") == version_of(python)
    return clone


@pytest.mark.parametrize("path", lessons.paths(), ids=lambda path: path.stem)
def test_a_lesson_runs(clone, path):
    clone.run_lesson(clone.home / "my-lessons" / path.name)


def test_the_course_starts_and_a_slider_moves(clone, browser):
    clone.start_the_course_and_move_a_slider(browser)


def test_make_update_installs_a_new_dependency_and_updates_the_lessons(clone):
    """The new dependency has a pin that cannot be installed, as on a system without its wheel."""
    assert "iniconfig" not in clone.versions()
    edit(clone.home / "pyproject.toml", "\ndependencies = [", '\ndependencies = ["iniconfig",')
    edit(clone.home / "constraints.txt", "\niniconfig==", "\niniconfig==9999.")
    edit(clone.home / "notebooks" / "00_start.ipynb", '"# 00', '"# 00 (revised)')

    printed = clone.run(MAKE, "update", "PYTHON=false")  # The environment keeps its own Python.

    assert "The tested versions could not be installed" in printed
    assert "iniconfig" in clone.versions()
    assert b"(revised)" in (clone.home / "my-lessons" / "00_start.ipynb").read_bytes()
    assert "start it again" in printed


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
