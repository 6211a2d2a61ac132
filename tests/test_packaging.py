"""The lists of dependencies agree. The tests in `environments` install them."""

import re
import tomllib
from pathlib import Path

import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
*FROM_CONDA, FROM_PIP = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]


def pins(name):
    lines = re.findall(r"(?m)^([\w.-]+)==([^;\s]+)", (ROOT / name).read_text(encoding="utf-8"))
    return {canonicalize_name(package): version for package, version in lines}


def test_the_conda_environment_is_in_step_with_pyproject():
    assert sorted([*FROM_CONDA[1:], *FROM_PIP["pip"]]) == sorted(
        [*PROJECT["dependencies"], "pip", "."]
    )


def test_binder_is_told_a_python_in_the_one_form_that_it_reads():
    named = re.fullmatch(r"python=(3\.\d+)", FROM_CONDA[0])
    assert named and named[1] in SpecifierSet(PROJECT["requires-python"])


def test_every_dependency_is_pinned_within_its_bounds():
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    pinned = pins("constraints.txt")
    for wanted in map(Requirement, [*PROJECT["dependencies"], *extras]):
        assert pinned[canonicalize_name(wanted.name)] in wanted.specifier, wanted


def test_no_bound_excludes_a_version_that_colab_has():
    colab = pins("tests/environments/colab_versions.txt")
    for wanted in map(Requirement, PROJECT["dependencies"]):
        if version := colab.get(canonicalize_name(wanted.name)):
            assert version in wanted.specifier, wanted
