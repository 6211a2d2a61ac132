"""Write the course as linked web pages that need neither Python nor a network."""

import html
import importlib.resources
import json
import logging
import re
from pathlib import Path
from string import Template

import jupyter_server_mathjax
import nbformat
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter

from recint_teach.cli import files, lessons

TITLE = "Recursive numerical integration"
MARK = b'<meta name="generator" content="recint-teach">'
MATHJAX = "course-mathjax"


def write_pages(folder: Path, solutions: bool = True) -> None:
    """Write a page for each lesson and an index, in place of those of an earlier run."""
    notebooks = {f"{path.stem}.html": lessons.read(path) for path in lessons.paths()}
    files.prepare(folder)
    for path in [folder / name for name in ["index.html", *notebooks]]:
        if path.exists() and MARK not in path.read_bytes():
            raise FileExistsError(f"{path} is not a page of the course; choose another folder")
    _copy_mathjax(folder / MATHJAX)

    titles = {name: _title(notebook) for name, notebook in notebooks.items()}
    names = list(notebooks)
    exporter = HTMLExporter(template_name="basic", exclude_input_prompt=True)
    exporter.exclude_output_prompt = exporter.exclude_anchor_links = True
    exporter.log.setLevel(logging.ERROR)
    for k, (name, notebook) in enumerate(notebooks.items()):
        body = _body(exporter, notebook if solutions else lessons.without_solutions(notebook))
        links = [
            *(f'<a href="{n}" rel="prev">&larr; {titles[n]}</a>' for n in names[:k][-1:]),
            '<a href="index.html">Contents</a>',
            *(f'<a href="{n}" rel="next">{titles[n]} &rarr;</a>' for n in names[k + 1 :][:1]),
        ]
        _write_page(folder / name, titles[name], body, f"<nav>{''.join(links)}</nav>")

    items = "".join(f'<li><a href="{name}">{title}</a></li>\n' for name, title in titles.items())
    index = (
        f"<h1>{TITLE}</h1>\n<p>These pages show each lesson with its results. To move the sliders "
        "and check your answers, install the course and run <code>recint-teach</code>.</p>\n"
        f'<ul class="contents">\n{items}</ul>'
    )
    _write_page(folder / "index.html", TITLE, index, "")
    print(f"Wrote the course as web pages. Open {folder.absolute() / 'index.html'}")


def _title(notebook: lessons.Notebook) -> str:
    return html.escape("".join(notebook["cells"][0]["source"]).partition("\n")[0].lstrip("# "))


def _body(exporter: HTMLExporter, notebook: lessons.Notebook) -> str:
    body, _ = exporter.from_notebook_node(nbformat.reads(json.dumps(notebook), as_version=4))
    return re.sub(r'(<a href="[\w-]+)\.ipynb(?=[#"])', r"\1.html", body)


def _write_page(path: Path, title: str, body: str, navigation: str) -> None:
    template = (importlib.resources.files(__package__) / "page.html").read_text(encoding="utf-8")
    page = Template(template).substitute(
        title=title,
        body=body,
        navigation=navigation,
        mathjax=MATHJAX,
        highlighting=HtmlFormatter().get_style_defs(".highlight"),
    )
    files.replace(path, page.encode("utf-8"))


def _copy_mathjax(folder: Path) -> None:
    source = Path(jupyter_server_mathjax.__file__).parent / "static"
    for path in source.rglob("*"):
        target = folder / path.relative_to(source)
        unused = {"a11y", "localization", "SVG"} & set(path.relative_to(source).parts)
        if path.is_file() and not unused and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            files.create(target, path.read_bytes())
