"""The text that the site's search looks through: one entry for each section or glossary term."""

import json
import unicodedata
from dataclasses import asdict, dataclass
from urllib.parse import quote

from bs4 import Tag

from recint_teach.cli.pages.content import Page


@dataclass
class Entry:
    address: str
    page: str
    heading: str
    text: str = ""


def index_script(pages: list[Page]) -> str:
    """Return the entries as a script, since a page opened from a disk cannot fetch a data file."""
    entries = [asdict(entry) for page in pages for entry in _entries(page)]
    return f"globalThis.SEARCH_ENTRIES = {json.dumps(entries)};\n"


def _entries(page: Page) -> list[Entry]:
    def entry(anchor: object, heading: Tag) -> Entry:
        return Entry(f"{page.name}.html#{quote(str(anchor))}", page.title, _text(heading))

    sections: list[Entry] = []
    terms: list[Entry] = []
    for cell in page.cells:
        if cell.gives_away_an_answer:
            continue
        for block in cell.html.find_all(recursive=False):
            if block.name in ("h1", "h2", "h3") and block.has_attr("id"):
                sections.append(entry(block["id"], block))
            elif rows := block.select("tr.term"):
                for row in rows:
                    name, *explanation = row.find_all("td")
                    terms.append(entry(row["id"], name))
                    terms[-1].text = " ".join(_text(part) for part in explanation[:1])
            elif sections:
                sections[-1].text += f"{_text(block)} "
    return sections + terms


def _text(element: Tag) -> str:
    """Return an element's text, with ordinary letters in place of the italic ones of formulas."""
    return " ".join(unicodedata.normalize("NFKC", element.get_text()).split())
