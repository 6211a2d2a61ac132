"""Links between the pages: those that the notebooks contain, and those made from citations."""

import re

from bs4 import BeautifulSoup, Tag

from recint_teach.cli.pages import references
from recint_teach.cli.pages.content import Page

NOTEBOOK_LINK = re.compile(r"^(?P<name>[\w-]+)\.ipynb(?P<fragment>#.*)?$")
LESSON_NUMBER = re.compile(r"(?<![\d.])(\d\d)(?![\d.])")


def connect(pages: list[Page]) -> None:
    """Link the pages to each other. A reference to a lesson that is omitted becomes plain text."""
    names = {page.name for page in pages}
    everywhere = {anchor: f"{page.name}.html#{anchor}" for page in pages for anchor in page.anchors}
    for page in pages:
        addresses = everywhere | {anchor: f"#{anchor}" for anchor in page.anchors}
        for cell in page.cells:
            _redirect_notebook_links(cell.html, names)
            _link_lesson_numbers(cell.html, names)
            references.link_citations(cell.html, addresses)


def _redirect_notebook_links(html: BeautifulSoup, names: set[str]) -> None:
    for link in html.find_all("a", href=True):
        target = NOTEBOOK_LINK.match(str(link["href"]))
        if target is None:
            continue
        if target["name"] in names:
            link["href"] = f"{target['name']}.html{target['fragment'] or ''}"
        else:
            link.unwrap()


def _link_lesson_numbers(html: BeautifulSoup, names: set[str]) -> None:
    """Link the numbers in the last column of the glossary's tables."""
    addresses = {name[:2]: f"{name}.html" for name in names}
    for column in html.select(".glossary td:last-child"):
        for text in column.find_all(string=True, recursive=False):
            pieces: list[str | Tag] = []
            for piece in LESSON_NUMBER.split(str(text)):
                if piece in addresses:
                    pieces.append(html.new_tag("a", href=addresses[piece], string=piece))
                else:
                    pieces.append(piece)
            text.replace_with(*pieces)
