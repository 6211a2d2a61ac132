"""The course with the oldest Python and the oldest dependencies that pyproject.toml allows."""

import re
import tomllib

import pytest
from packaging.utils import canonicalize_name
from packaging.version import Version

from .building import ROOT, Environment
from .interpreters import find_python

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
BOUNDS = dict(re.match(r"(.+)>=([\d.]+)", line).groups() for line in PROJECT["dependencies"])


@pytest.fixture(scope="module")
def oldest(tmp_path_factory, wheel):
    python = find_python(PROJECT["requires-python"].removeprefix(">="))
    oldest = Environment.create(tmp_path_factory.mktemp("oldest"), python)
    pins = [f"{name}=={version}" for name, version in BOUNDS.items()]
    oldest.install(wheel, *pins, "pytest", "hypothesis", "mpmath")
    return oldest


def test_each_dependency_is_at_its_bound(oldest):
    versions = oldest.versions()
    for name, bound in BOUNDS.items():
        assert Version(versions[canonicalize_name(name)]) == Version(bound), name


def test_the_method_the_models_and_the_plots_pass_their_tests(oldest):
    folders = [ROOT / "tests" / name for name in ("integration", "models", "plots")]
    oldest.run("pytest", "--quiet", "-p", "no:cacheprovider", *folders)


def test_a_lesson_runs_and_the_pages_are_written(oldest):
    oldest.run("recint-teach", "copy", "lessons")
    oldest.run_lesson(oldest.home / "lessons" / "02_recursive_trace.ipynb")
    oldest.run("recint-teach", "html", "pages", "--still")
    assert b"<math" in (oldest.home / "pages" / "02_recursive_trace.html").read_bytes()


def test_the_course_starts_and_a_slider_moves(oldest, browser):
    oldest.start_the_course_and_move_a_slider(browser)
