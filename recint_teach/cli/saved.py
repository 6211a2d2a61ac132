"""Read a notebook that a student saved. The file may be empty, truncated or not a notebook."""

import contextlib
import json
import re
from pathlib import Path
from typing import Any

from recint_teach.cli import lessons
from recint_teach.cli.messages import command_line

BACKUPS = "before-update"


class Damaged(Exception):
    """A file is not a readable notebook. The message completes a sentence that begins "It"."""


def read(path: Path) -> lessons.Notebook:
    """Return the notebook in a file, or raise `Damaged`."""
    return parse(read_bytes(path))


def read_bytes(path: Path) -> bytes:
    """Return the content of a file, or raise `Damaged`."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise Damaged(f"cannot be read ({error.strerror})") from error


def parse(content: bytes) -> lessons.Notebook:
    """Return the notebook in `content`, which may be in any encoding that JSON allows."""
    if not content.strip():
        raise Damaged("is empty")
    try:
        notebook = json.loads(content)
    except UnicodeDecodeError as error:
        if error.reason == "unexpected end of data":
            raise Damaged("is cut short") from error
        line = content.count(b"\n", 0, error.start) + 1
        raise Damaged(f"is not UTF-8 at line {line} (a text editor can convert it)") from error
    except json.JSONDecodeError as error:
        raise Damaged(f"is cut short or corrupted at line {error.lineno}") from error
    except (ValueError, RecursionError) as error:
        raise Damaged("is not a notebook") from error
    if not _is_notebook(notebook):
        raise Damaged("is not a notebook, or one of its cells or its version number is damaged")
    return notebook


def is_plain_utf8(content: bytes) -> bool:
    """Return whether Jupyter can open this encoding. It rejects even a byte-order mark."""
    return json.detect_encoding(content) == "utf-8"


def recovery_advice(path: Path, damage: Damaged) -> str:
    """Return a message that names a damaged lesson and says how to get the lesson back."""
    folder = path.parent
    checkpoint = folder / ".ipynb_checkpoints" / f"{path.stem}-checkpoint.ipynb"
    backups = folder.glob(f"{BACKUPS}/*/{path.name}")
    readable = []
    for copy in [checkpoint, *backups]:
        with contextlib.suppress(Damaged):
            read(copy)
            readable.append(copy)

    if readable:
        latest = max(readable, key=lambda copy: copy.stat().st_mtime)
        advice = f"Rename it, and put a copy of this earlier version in its place: {latest}"
    else:
        advice = f"Rename it, and `{command_line('copy', folder)}` gives you a fresh one."
    return f"Jupyter cannot open {path.name}: it {damage}.\n  {advice}"


def _is_notebook(notebook: Any) -> bool:
    """Return whether the JSON has all the parts of a notebook that this package relies on."""
    if not isinstance(notebook, dict):
        return False
    version = f"{notebook.get('nbformat')!r}.{notebook.get('nbformat_minor', 0)!r}"
    cells = notebook.get("cells")
    return (
        re.fullmatch(r"4\.\d+", version) is not None
        and isinstance(notebook.get("metadata"), dict)
        and isinstance(cells, list)
        and all(_is_cell(cell) for cell in cells)
    )


def _is_cell(cell: Any) -> bool:
    return (
        isinstance(cell, dict)
        and isinstance(cell.get("cell_type"), str)
        and isinstance(cell.get("metadata"), dict)
        and _is_text(cell.get("source"))
        and _is_text(lessons.tags(cell))
    )


def _is_text(value: Any) -> bool:
    """Return whether `value` is a string or a list of strings."""
    return isinstance(value, str | list) and all(isinstance(item, str) for item in value)
