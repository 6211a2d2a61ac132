"""The pages as the chapters of one long page, which a browser prints as a book."""

import re
from dataclasses import dataclass

from bs4 import BeautifulSoup

from recint_teach.cli.pages.content import Page

PAGE_LINK = re.compile(r"^(?:(?P<name>[\w-]+)\.html)?(?:#(?P<fragment>.*))?$")
OMITTED = "explorers"  # This page only repeats the explorers of the lessons.


@dataclass(frozen=True)
class Chapter:
    """The HTML of a lesson, and that of its hints and solutions for the end of the book."""

    text: str
    answers: str


def chapter(page: Page, rendered: str) -> Chapter:
    """Adapt a lesson, as the template `chapter.html` renders it, to share a page with others."""
    html = BeautifulSoup(rendered, "html.parser")
    for element in html.find_all(id=True):
        element["id"] = f"{page.name}/{element['id']}"
    for link in html.find_all("a", href=True):
        target = PAGE_LINK.match(str(link["href"]))
        if target and target["name"] != OMITTED:
            name = target["name"] or page.name
            link["href"] = f"#{name}/{target['fragment']}" if target["fragment"] else f"#{name}"
    for details in html.find_all("details"):
        details["open"] = ""
    answers = [str(element.extract()) for element in html.select(".postponed")]
    return Chapter(str(html), "\n".join(answers))
