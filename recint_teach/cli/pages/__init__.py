"""Write the course as a web site that needs neither Python nor a network.

``content`` turns a notebook into a page's parts, ``tables`` computes what its explorers show, and
the templates beside them lay it out. The folder ``shared`` is copied as it is.
"""

import hashlib
from pathlib import Path

import jinja2
from pygments.formatters import HtmlFormatter

from recint_teach import __version__
from recint_teach.cli import files, lessons, outlines
from recint_teach.cli.pages import links, tables
from recint_teach.cli.pages.content import Page, group_by_part
from recint_teach.explorers import web

HERE = Path(__file__).parent
MARK = b'<meta name="generator" content="recint-teach">'
SHARED = "course-files"
SHOWCASE = "02_recursive_trace"  # the lesson whose explorer is on the front page too


def write_pages(
    folder: Path, solutions: bool = True, still: bool = False, selection: lessons.Selection = None
) -> None:
    """Write a front page, and each notebook with its page, in place of those of an earlier run."""
    sources = {path.stem: lessons.read(path) for path in lessons.paths(selection)}
    files.prepare(folder)
    _spare_the_users_files(folder, sources)
    files.prepare(folder / SHARED)
    copies = {name: outlines.stamped(source, solutions) for name, source in sources.items()}
    pages = [Page(name, copy) for name, copy in copies.items()]
    links.connect(pages)
    if not still:
        tables.bring_to_life(pages)

    for path in (HERE / "shared").iterdir():
        files.replace(folder / SHARED / path.name, path.read_bytes())
    colours = HtmlFormatter().get_style_defs(".highlight")
    files.replace(folder / SHARED / "code.css", colours.encode())

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE), autoescape=True, undefined=jinja2.StrictUndefined
    )
    site = {"pages": pages, "shared": SHARED, "version": __version__, "solutions": solutions}
    templates.globals.update(site, parts=group_by_part(pages))
    templates.globals.update(explorers_head="" if still else web.HEAD)
    for page in pages:
        download = lessons.encode(copies[page.name])
        text = templates.get_template("lesson.html").render(page=page, digest=_digest(download))
        files.replace(folder / SHARED / f"{page.name}.ipynb", download)
        files.replace(folder / f"{page.name}.html", text.encode())
    showcase = next((page for page in pages if page.name == SHOWCASE), None)
    text = templates.get_template("front.html").render(page=None, showcase=showcase)
    files.replace(folder / "index.html", text.encode())
    print(f"Wrote the course as web pages. Open {folder.absolute() / 'index.html'}")


def _spare_the_users_files(folder: Path, sources: dict[str, lessons.Notebook]) -> None:
    """Refuse to replace a page that is not ours, or a notebook in which someone has worked."""
    for path in [folder / f"{name}.html" for name in ["index", *sources]]:
        if path.exists() and MARK not in path.read_bytes():
            raise FileExistsError(f"{path} is not a page of the course; choose another folder")
    for name, source in sources.items():
        path, page = folder / SHARED / f"{name}.ipynb", folder / f"{name}.html"
        if path.exists():
            found = path.read_bytes()
            fresh = [lessons.encode(outlines.stamped(source, kept)) for kept in (True, False)]
            as_written = page.exists() and _digest(found).encode() in page.read_bytes()
            if not (as_written or found in fresh):
                raise FileExistsError(f"{path} has been changed; move it out of that folder")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
