"""Every pinned dependency has a wheel for each supported system. Nothing is installed or run."""

import subprocess
import sys

import pytest
from uv import find_uv_bin

from .building import ROOT

# Some packages exclude the earliest 3.11 releases, of which Debian 12 has one.
PYTHONS = ["3.11.2", "3.11.9", "3.12", "3.13", "3.14", "3.15"]
SYSTEMS = {
    "Windows": "x86_64-pc-windows-msvc",
    "macOS on Apple silicon": "aarch64-apple-darwin",
    "macOS on Intel": "x86_64-apple-darwin",
    "Linux": "x86_64-manylinux_2_28",
    "Linux on Arm": "aarch64-manylinux_2_28",
}


@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("system", SYSTEMS)
def test_the_course_can_be_installed_without_compiling(system, python):
    command = [
        *(find_uv_bin(), "pip", "compile", ROOT / "pyproject.toml"),
        *("--constraint", ROOT / "constraints.txt"),
        *("--only-binary", ":all:"),
        *("--python", sys.executable),
        *("--python-version", python),
        *("--python-platform", SYSTEMS[system]),
    ]
    result = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stderr
    assert "\nnumpy==" in result.stdout
