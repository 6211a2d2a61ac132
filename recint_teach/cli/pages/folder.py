"""Write the site into a folder, replacing an earlier site but none of the user's own files."""

import hashlib
import re
from pathlib import Path

from recint_teach.cli import files, lessons, outlines

FRONT_PAGE = "index.html"
BOOK = "whole-course.html"
SHARED = "course-files"
GENERATOR = b'<meta name="generator" content="recint-teach">'
FIGURE_NAME = re.compile(r"[0-9a-f]{16}\.png")


def prepare(folder: Path) -> None:
    """Make the folder. Refuse if a page there is not ours, or someone has worked in a notebook."""
    files.prepare(folder)
    for path in [folder / FRONT_PAGE, folder / BOOK]:
        _check_page(path)
    for source in lessons.paths():
        page = folder / f"{source.stem}.html"
        _check_page(page)
        _check_notebook(folder / SHARED / source.name, source, page)


def write(folder: Path, pages: dict[str, str], shared: dict[str, bytes]) -> None:
    """Write the pages and their shared files, and remove what is left of an earlier site."""
    contents = {folder / SHARED / name: content for name, content in shared.items()}
    contents |= {folder / name: html.encode() for name, html in pages.items()}
    for parent in sorted({path.parent for path in contents}):
        files.prepare(parent)
    # The page of an omitted lesson would otherwise stay on view, perhaps with its solutions.
    for path in _earlier_files(folder):
        if path not in contents:
            path.unlink(missing_ok=True)
    # A page records its notebook's digest, so the two are written one straight after the other.
    for path in sorted(contents, key=lambda path: path.stem):
        files.replace(path, contents[path])


def digest(notebook: bytes) -> str:
    """Return the fingerprint by which a later run recognises a notebook as unchanged."""
    return hashlib.sha256(notebook).hexdigest()


def _check_page(path: Path) -> None:
    if path.exists() and GENERATOR not in path.read_bytes():
        raise FileExistsError(f"{path} is not a page of the course; choose another folder")


def _check_notebook(path: Path, source: Path, page: Path) -> None:
    if not path.exists():
        return
    found = path.read_bytes()
    if page.exists() and digest(found).encode() in page.read_bytes():
        return
    for solutions in (True, False):
        if found == lessons.encode(outlines.stamped(lessons.read(source), solutions)):
            return
    raise FileExistsError(f"{path} has been changed; move it out of that folder")


def _earlier_files(folder: Path) -> list[Path]:
    """Return the notebooks, pages and figures that an earlier run may have written."""
    paths = []
    for source in lessons.paths():
        paths += [folder / SHARED / source.name, folder / f"{source.stem}.html"]
    figures = (folder / SHARED).glob("figures/*.png")
    return paths + [path for path in figures if FIGURE_NAME.fullmatch(path.name)]
