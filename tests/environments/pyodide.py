"""Assemble a Pyodide runtime from its npm package and NumPy's own WebAssembly wheel."""

import json
import shutil
import subprocess
import sys
import tarfile

from recint_teach.cli.pages.runtime import LOCK_FILE, PYODIDE_VERSION


def assemble(folder):
    """Download the runtime into `folder`, and return the path to give to `--pyodide`."""
    npm = shutil.which("npm")
    assert npm, "the Pyodide runtime is fetched with npm, which is not on PATH"
    subprocess.run([npm, "pack", "--silent", f"pyodide@{PYODIDE_VERSION}"], cwd=folder, check=True)
    with tarfile.open(folder / f"pyodide-{PYODIDE_VERSION}.tgz") as archive:
        archive.extractall(folder, filter="data")
    runtime = folder / "package"

    about = json.loads((runtime / LOCK_FILE).read_bytes())["info"]
    download = [sys.executable, "-m", "pip", "download", "--quiet", "--pre", "--no-deps"]
    download += ["--only-binary", ":all:", "--python-version", about["python"]]
    download += ["--platform", f"pyemscripten_{about['abi_version']}_wasm32", "numpy"]
    subprocess.run(download, cwd=runtime, check=True)
    return runtime
