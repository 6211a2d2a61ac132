"""The Python that checks exercises in the browser: Pyodide, NumPy and part of this package."""

import hashlib
import io
import json
import zipfile
from pathlib import Path
from typing import Any

from recint_teach.cli.lessons import PACKAGE

PYODIDE_VERSION = "314.0.8"
PUBLIC_DISTRIBUTION = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/"
FOLDER = "pyodide"
INTERPRETER = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"]
LOCK_FILE = "pyodide-lock.json"
UNUSED_IN_THE_BROWSER = {"cli", "explorers", "plots", "notebooks"}

LockFile = dict[str, Any]


def package_archive() -> bytes:
    """Return a zip file of the engine, the models and the checker."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for path in sorted(PACKAGE.rglob("*.py")):
            if path.relative_to(PACKAGE).parts[0] not in UNUSED_IN_THE_BROWSER:
                # A ZipInfo has a fixed date, so that the same source gives the same archive.
                entry = zipfile.ZipInfo(path.relative_to(PACKAGE.parent).as_posix())
                archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def copy_of_pyodide(folder: Path) -> dict[str, bytes]:
    """Return the files in `folder` that the site needs, by their names in the site.

    These are the interpreter, NumPy, and SciPy if it is there. The lock file is rewritten to list
    exactly these, so that a package's own wheel can stand in for Pyodide's build of it.
    """
    for name in [*INTERPRETER, LOCK_FILE]:
        if not (folder / name).is_file():
            raise OSError(f"{folder} is not a copy of Pyodide {PYODIDE_VERSION}: it has no {name}")
    try:
        lock = json.loads((folder / LOCK_FILE).read_bytes())
        wheels = {name: _find_wheel(name, folder, lock) for name in ["numpy", "scipy"]}
    except (ValueError, LookupError, TypeError) as error:
        raise OSError(f"{folder / LOCK_FILE} is damaged; unpack Pyodide again") from error
    if wheels["numpy"] is None:
        raise OSError(f"{folder} has no NumPy: add a wheel named {_wheel_pattern('numpy', lock)}")
    if wheels["scipy"] is None:
        print(f"{folder} has no SciPy, so answers that use it cannot be checked on the site.")

    contents = {name: (folder / name).read_bytes() for name in INTERPRETER}
    packages = {}
    for name, wheel in wheels.items():
        if wheel is not None:
            contents[wheel.name] = wheel.read_bytes()
            checksum = hashlib.sha256(contents[wheel.name]).hexdigest()
            packages[name] = lock["packages"][name] | {
                "file_name": wheel.name,
                "version": wheel.name.split("-")[1],
                "sha256": checksum,
            }
    contents[LOCK_FILE] = json.dumps(lock | {"packages": packages}).encode()
    return {f"{FOLDER}/{name}": content for name, content in contents.items()}


def _find_wheel(package: str, folder: Path, lock: LockFile) -> Path | None:
    listed = folder / lock["packages"][package]["file_name"]
    if listed.is_file():
        return listed
    return max(folder.glob(_wheel_pattern(package, lock)), default=None)


def _wheel_pattern(package: str, lock: LockFile) -> str:
    return f"{package}-*_{lock['info']['abi_version']}_wasm32.whl"
