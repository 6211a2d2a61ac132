"""Anchors for numbered equations, statements and figures, and links to them from the prose."""

import re

from bs4 import BeautifulSoup, NavigableString, Tag

STATEMENTS = "Definition|Theorem|Algorithm"
NUMBER = r"\d+\.\d+"
STATEMENT_LABEL = re.compile(rf"({STATEMENTS}) ({NUMBER})")
FIGURE_LABEL = re.compile(rf"(Figure) ({NUMBER})")
EXERCISE_LABEL = re.compile(rf"(Exercise) ({NUMBER})")

# "(3.4)", "Theorem 3.1", or a list such as "Figures 3.1, 3.2 and 3.4".
CITATION = re.compile(
    rf"(?<!\w)\((?P<equation>{NUMBER})\)"
    rf"|\b(?P<kind>(?i:{STATEMENTS}|Figure|Exercise))"
    rf"(?:\s{NUMBER}|s\s{NUMBER}(?:(?:,\s|,?\s(?:and|or|to)\s){NUMBER})*)"
)
ELEMENTS_WITHOUT_LINKS = {"a", "code", "pre", "math", "summary", "h1", "h2", "h3", "h4"}


def anchor(kind: str, number: str) -> str:
    """Return the id of a numbered item.

    >>> anchor("Theorem", "3.1")
    'theorem-3.1'
    """
    return f"{kind.lower()}-{number}"


def mark_statements(html: BeautifulSoup) -> None:
    """Give each definition, theorem and algorithm its anchor and its class."""
    for quotation in html.find_all("blockquote"):
        if label := _take_label(quotation, STATEMENT_LABEL):
            kind, number = label.groups()
            quotation["id"] = anchor(kind, number)
            quotation["class"] = f"statement {kind.lower()}"


def mark_terms(html: BeautifulSoup) -> None:
    """Mark the glossary's tables, whose last column is "lesson", and give each term an anchor."""
    for table in html.find_all("table"):
        headers = [header.get_text().lower() for header in table.find_all("th")]
        if headers[-1:] not in (["lesson"], ["lessons"]):
            continue
        table["class"] = "glossary"
        for row in table.find_all("tr"):
            if term := row.select_one("td:first-child:has(strong)"):
                words = re.findall(r"\w+", term.get_text().lower())
                row["id"] = "-".join(["term", *words])
                row["class"] = "term"


def mark_caption(html: BeautifulSoup) -> str | None:
    """Return the anchor of the figure that this cell describes, or None if it is no caption."""
    label = _take_label(html, FIGURE_LABEL)
    return anchor(*label.groups()) if label else None


def _take_label(block: Tag, pattern: re.Pattern[str]) -> re.Match[str] | None:
    """Find the bold label that opens `block`, and mark it so that it does not link to itself."""
    bold = block.find("strong")
    if bold is None or not block.get_text().lstrip().startswith(bold.get_text()):
        return None
    label = pattern.match(bold.get_text())
    if label:
        bold["class"] = "label"
    return label


def link_citations(html: BeautifulSoup, addresses: dict[str, str]) -> None:
    """Turn each citation into a link, if `addresses` has an entry for the anchor that it names."""
    for text in html.find_all(string=CITATION):
        if _may_hold_links(text):
            text.replace_with(*_split_at_citations(str(text), addresses, html))


def _may_hold_links(text: NavigableString) -> bool:
    for parent in text.parents:
        if parent.name in ELEMENTS_WITHOUT_LINKS or "label" in parent.get_attribute_list("class"):
            return False
    return True


def _split_at_citations(
    text: str, addresses: dict[str, str], html: BeautifulSoup
) -> list[str | Tag]:
    pieces: list[str | Tag] = []
    position = 0
    for start, end, target in _citations(text):
        if target in addresses:
            link = html.new_tag("a", attrs={"href": addresses[target], "class": "citation"})
            link.string = text[start:end]
            pieces += [text[position:start], link]
            position = end
    return [*pieces, text[position:]]


def _citations(text: str) -> list[tuple[int, int, str]]:
    """Return the start, the end and the anchor of each citation in `text`.

    >>> _citations("by (3.4) and Theorem 3.1")
    [(3, 8, 'equation-3.4'), (13, 24, 'theorem-3.1')]
    """
    found = []
    for citation in CITATION.finditer(text):
        kind = citation["kind"] or "equation"
        numbers = list(re.compile(NUMBER).finditer(text, *citation.span()))
        for number in numbers:
            start, end = citation.span() if len(numbers) == 1 else number.span()
            found.append((start, end, anchor(kind, number[0])))
    return found
