"""Run lessons from top to bottom and store their outputs, without what changes from run to run.

    python tools/refresh_lessons.py [NOTEBOOK ...]

With no argument it takes every lesson. A lesson that fails is left as it was.
"""

import argparse
import os
import re
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from recint_teach.explorers.saving import keep_pictures

LESSONS = Path(__file__).resolve().parents[1] / "notebooks"
WIDGET = "application/vnd.jupyter.widget-view+json"
CELL_METADATA = ["slideshow", "tags"]
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def execute(notebook: nbformat.NotebookNode, folder: Path, timeout: int) -> None:
    """Run every cell in a kernel of this very Python, whichever kernels the user has installed."""
    client = NotebookClient(
        notebook,
        timeout=timeout,
        kernel_name="python3",
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(folder)}},
    )
    client.km = client.create_kernel_manager()
    client.km.kernel_spec_manager.kernel_dirs = []
    client.execute(cleanup_kc=True)


def tidy(notebook: nbformat.NotebookNode) -> None:
    """Keep the sources, ids, tags and slide types, and the outputs that show without a kernel."""
    notebook.metadata = nbformat.from_dict(METADATA)
    keep_pictures({"type": "notebook", "content": notebook})
    for cell in notebook.cells:
        kept = {key: cell.metadata[key] for key in CELL_METADATA if cell.metadata.get(key)}
        cell.metadata = nbformat.from_dict(kept)
        for output in cell.get("outputs", []):
            # With no kernel behind it, any other widget too shows as "model not found".
            output.get("data", {}).pop(WIDGET, None)


def refresh(path: Path, timeout: int) -> None:
    """Run one lesson and replace its file."""
    notebook = nbformat.v4.upgrade(nbformat.read(path, as_version=4))
    execute(notebook, path.parent, timeout)
    tidy(notebook)
    nbformat.validate(notebook)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    os.replace(partial, path)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebooks", nargs="*", type=Path, metavar="NOTEBOOK")
    parser.add_argument("--timeout", type=int, default=120, help="seconds for a cell (default 120)")
    arguments = parser.parse_args()
    failed = False
    for path in arguments.notebooks or sorted(LESSONS.glob("*.ipynb")):
        started = time.perf_counter()
        try:
            refresh(path, arguments.timeout)
        except (CellExecutionError, CellTimeoutError, DeadKernelError, OSError) as error:
            plain = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
            print(f"{path.name} failed and is unchanged:\n{plain}", file=sys.stderr)
            failed = True
        else:
            seconds, kilobytes = time.perf_counter() - started, path.stat().st_size / 1000
            print(f"{path.name:<32}{seconds:6.1f} s{kilobytes:7.0f} kB", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
