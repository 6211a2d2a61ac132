"""Find other versions of Python than the one that runs the tests."""

import json
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

from packaging.version import Version
from uv import find_uv_bin


def version_of(python):
    """Return the version of an interpreter, or None if it does not run."""
    result = subprocess.run([python, "--version"], capture_output=True, text=True)
    if result.returncode != 0 or not result.stdout.startswith("Python 3."):
        return None
    return Version(result.stdout.split()[1].rstrip("+"))


def installed_pythons():
    """Return the interpreters that uv or pyenv knows, which include those on PATH, by version."""
    listing = [find_uv_bin(), "python", "list", "--only-installed", "--output-format=json"]
    known_to_uv = json.loads(subprocess.run(listing, capture_output=True, check=True).stdout)
    candidates = [entry["path"] for entry in known_to_uv if entry["implementation"] == "cpython"]
    if pyenv := shutil.which("pyenv"):
        root = subprocess.run([pyenv, "root"], capture_output=True, text=True).stdout.strip()
        candidates += Path(root).glob("versions/3.*/bin/python")

    found = {}
    for python in [*candidates, sys.executable]:
        version = version_of(python)
        if version and not version.is_prerelease:
            found[version] = python
    return found


def find_python(series):
    """Return the newest Python of a series such as "3.13", or else ours, with a warning."""
    pythons = installed_pythons()
    matching = [version for version in pythons if f"{version.major}.{version.minor}" == series]
    if matching:
        return pythons[max(matching)]
    warnings.warn(f"no Python {series} was found, so {sys.version} is used instead", stacklevel=2)
    return sys.executable


def newest_python(folder):
    """Return the newest Python that is installed, or that can be downloaded into `folder`."""
    pythons = installed_pythons()
    downloaded = _download_with_micromamba(folder) or _download_with_uv(folder)
    if downloaded:
        pythons[version_of(downloaded)] = downloaded
    else:
        warnings.warn(f"no Python could be downloaded, so {max(pythons)} is used", stacklevel=2)
    return pythons[max(pythons)]


def _download_with_micromamba(folder):
    micromamba = shutil.which("micromamba")
    if micromamba is None:
        return None
    prefix = folder / "conda-forge"
    options = ["--yes", "--prefix", prefix, "--override-channels", "--channel", "conda-forge"]
    if not _succeeds([micromamba, "create", *options, "python"]):
        return None
    return shutil.which("python", path=prefix / "bin") or shutil.which("python", path=prefix)


def _download_with_uv(folder):
    prefix = folder / "uv"
    options = ["--install-dir", prefix, "--no-bin", "--no-registry"]
    if not _succeeds([find_uv_bin(), "python", "install", *options]):
        return None
    return next(prefix.glob("*/bin/python3"), None) or next(prefix.glob("*/python.exe"), None)


def _succeeds(command):
    try:
        return subprocess.run(command, capture_output=True, timeout=900).returncode == 0
    except subprocess.TimeoutExpired:
        return False
