"""The glossary defines the terms of the lessons, and links each to a section that uses it."""

import re
from dataclasses import dataclass

import pytest

BOLD = re.compile(r"\*\*(.+?)\*\*")
LINK = re.compile(r"\]\((\w+\.ipynb)(?:#([^)]+))?\)")

# Lessons also set labels, numbers and whole statements in bold. A term is a short phrase.
TERM = re.compile(r"[A-Za-z][\w'()-]*( [\w'()-]+){0,4}")
STATEMENT = re.compile(r" (is|are) ")
BUTTON = "Time the methods"


@dataclass
class Entry:
    term: str
    names: set[str]  # The term, and any others that its definition sets in bold.
    links: list[tuple[str, str]]  # The file and the anchor of each.


def singular(phrase):
    return phrase.lower().replace("matrices", "matrix").removesuffix("s")


def defined_terms(text):
    phrases = [phrase for phrase in BOLD.findall(text) if TERM.fullmatch(phrase)]
    terms = [phrase for phrase in phrases if phrase != BUTTON and not STATEMENT.search(phrase)]
    return {singular(term) for term in terms}


def section(text, anchor):
    """Return the text under a heading, or the introduction if the anchor is empty."""
    introduction, *sections = re.split(r"(?m)^##+ ", text)
    by_anchor = {}
    for part in sections:
        heading = part.splitlines()[0]
        by_anchor[heading.replace("`", "").replace(" ", "-")] = part
    return by_anchor[anchor] if anchor else introduction


@pytest.fixture(scope="module")
def entries(root, prose):
    text = "\n".join(prose(root / "notebooks" / "glossary.ipynb"))
    found = []
    for row in re.findall(r"(?m)^\| \*\*.+", text):
        names = BOLD.findall(row)
        found.append(Entry(names[0], {singular(name) for name in names}, LINK.findall(row)))
    assert found
    return found


def test_the_terms_are_in_alphabetical_order_without_repetition(entries):
    def words(term):
        return re.findall(r"\w+", term.lower().replace("'", ""))

    terms = [entry.term for entry in entries]
    assert terms == sorted(set(terms), key=words)


def test_every_term_that_a_lesson_defines_is_in_the_glossary(numbered, entries, prose):
    terms = defined_terms("\n".join(prose(numbered)))
    known = {name for entry in entries for name in entry.names}
    assert terms
    assert terms - known == set()


def test_every_term_links_first_to_a_section_that_uses_it(entries, root, prose):
    files = {entry.links[0][0] for entry in entries}
    lessons = {file: "\n".join(prose(root / "notebooks" / file)) for file in files}
    misplaced = []
    for entry in entries:
        file, anchor = entry.links[0]
        text = section(lessons[file], anchor).lower().replace("matrices", "matrix")
        if not any(name in text for name in entry.names):
            misplaced.append(entry.term)
    assert misplaced == []
