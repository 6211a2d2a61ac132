"""Assemble the files of the site."""

import hashlib
import shlex
from pathlib import Path

import jinja2
from pygments.formatters import HtmlFormatter

from recint_teach import __version__
from recint_teach.cli import lessons, outlines
from recint_teach.cli.pages import book, links, runtime, search, tables
from recint_teach.cli.pages import folder as site_folder
from recint_teach.cli.pages.content import Page, group_by_part
from recint_teach.cli.pages.folder import BOOK, FRONT_PAGE, SHARED
from recint_teach.explorers import web

HERE = Path(__file__).parent
SHOWCASE = "02_recursive_trace"  # the lesson whose explorer is on the front page too


def write_pages(
    folder: Path,
    solutions: bool = True,
    still: bool = False,
    selection: lessons.Selection = None,
    pyodide: Path | None = None,
    source: str | None = None,
) -> None:
    """Write the site to `folder`, in place of that of an earlier run.

    Parameters
    ----------
    solutions
        Whether to include the worked solutions.
    still
        Whether to show pictures in place of the explorers, which saves minutes.
    selection
        The numbers of the lessons to include; all of them by default.
    pyodide
        A folder with Pyodide, to be copied into the site. By default the pages load Pyodide from
        its public distribution.
    source
        The address from which pip can install the package.
    """
    shared = runtime.copy_of_pyodide(pyodide) if pyodide else {}
    site_folder.prepare(folder)

    pages = [
        Page(path.stem, outlines.stamped(lessons.read(path), solutions))
        for path in lessons.paths(selection)
    ]
    links.connect(pages)
    if not still:
        tables.compute_tables(pages)

    shared |= _shared_files(pages)
    templates = _templates(shared)
    templates.globals.update(
        pages=pages,
        parts=group_by_part(pages),
        solutions=solutions,
        pyodide=f"{SHARED}/{runtime.FOLDER}/" if pyodide else runtime.PUBLIC_DISTRIBUTION,
        requirement=pip_requirement(source) if source else None,
    )
    site_folder.write(folder, _render(pages, templates), shared)
    print(f"Wrote the course as web pages. Open {folder.absolute() / FRONT_PAGE}")


def pip_requirement(address: str) -> str:
    """Return the argument with which pip installs from an archive or from a Git repository.

    >>> pip_requirement("https://example.org/course.git")
    'git+https://example.org/course.git'
    >>> pip_requirement("https://example.org/course.zip?a=1&b=2")
    '"https://example.org/course.zip?a=1&b=2"'
    """
    path = address.partition("#")[0].partition("?")[0]
    if not address.startswith("git+") and not path.endswith((".whl", ".tar.gz", ".zip")):
        address = f"git+{address}"
    # Double quotes work in the shells of Windows too.
    return address if shlex.quote(address) == address else f'"{address}"'


def _shared_files(pages: list[Page]) -> dict[str, bytes]:
    """Return the content of each file that the pages refer to, by its name in the shared folder."""
    shared = {
        "highlighting.css": HtmlFormatter().get_style_defs(".highlight").encode(),
        "search-index.js": search.index_script(pages).encode(),
        "package.zip": runtime.package_archive(),
    }
    for path in sorted((HERE / "shared").rglob("*.*")):
        shared[path.relative_to(HERE / "shared").as_posix()] = path.read_bytes()
    for page in pages:
        shared[f"{page.name}.ipynb"] = lessons.encode(page.notebook)
        for output in page.outputs:
            if output.picture:
                shared[output.picture.file_name] = output.picture.png
    return shared


def _templates(shared: dict[str, bytes]) -> jinja2.Environment:
    def address(name: str) -> str:
        """The address changes with the content, so that no browser keeps an outdated file."""
        return f"{SHARED}/{name}?v={hashlib.sha256(shared[name]).hexdigest()[:10]}"

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(
        address=address,
        shared=SHARED,
        book_file=BOOK,
        version=__version__,
        explorers_head=web.HEAD,
    )
    return templates


def _render(pages: list[Page], templates: jinja2.Environment) -> dict[str, str]:
    """Return the HTML of each page, by its file name."""
    rendered = {}
    for page in pages:
        digest = site_folder.digest(lessons.encode(page.notebook))
        html = templates.get_template("lesson.html").render(page=page, digest=digest)
        rendered[f"{page.name}.html"] = html

    showcase = next((page for page in pages if page.name == SHOWCASE and page.explorers), None)
    rendered[FRONT_PAGE] = templates.get_template("front.html").render(page=None, showcase=showcase)

    chapters = {
        page.name: book.chapter(page, templates.get_template("chapter.html").render(page=page))
        for page in pages
        if page.name != book.OMITTED
    }
    rendered[BOOK] = templates.get_template("book.html").render(page=None, chapters=chapters)
    return rendered
