"""Every relative link and anchor in the lessons and the documents leads somewhere."""

import re
from urllib.parse import unquote, urlsplit

import nbformat

LINK = re.compile(
    r"""\]\(<?((?:[^()\s>]|\([^()\s]*\))+)|(?:href|src)="([^"]+)"|^\[[^]]+\]: +(\S+)""", re.M
)


def anchors(page, prose):
    """Jupyter keeps a heading's case and punctuation; GitHub, in a .md file, drops both."""
    text = "\n".join(prose(page))
    headings = [re.sub(r"[`*]", "", h).strip() for h in re.findall(r"(?m)^#+ (.+)", text)]
    if page.suffix == ".md":
        headings = [re.sub(r"[^\w\- ]", "", heading.lower()) for heading in headings]
    return {h.replace(" ", "-") for h in headings} | set(re.findall(r'\bid="([^"]+)"', text))


def dead_links(page, prose):
    dead = []
    text = re.sub(r"(?s)\$\$.*?\$\$|\$[^$\n]+\$", "", "\n".join(prose(page)))
    for link in map("".join, LINK.findall(text)):
        url = urlsplit(link)
        if url.scheme:
            continue
        target = page.parent / unquote(url.path) if url.path else page
        # A copy of the lessons has nothing beside it but the other lessons.
        stays = page.suffix != ".ipynb" or (target.suffix == ".ipynb" and "/" not in url.path)
        if not (stays and target.exists()):
            dead.append(link)
        elif url.fragment and target.suffix in (".md", ".ipynb"):
            dead += [] if unquote(url.fragment) in anchors(target, prose) else [link]
    return dead


def test_every_link_leads_somewhere(page, prose):
    assert dead_links(page, prose) == []


def test_dead_links_and_anchors_are_caught(tmp_path, prose):
    (tmp_path / "guide.md").write_text(
        "# The `U(1)` model\n[a](#the-u1-model) [b](a.ipynb#U(1)-again) [c](#the-model) "
        "![d](missing.png) `[e](code)` [f](https://example.org)"
    )
    text = "## U(1) again\n[a](a.ipynb) [b](#u(1)-again) [c](guide.md) [d](b.ipynb) $[x](y)$"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    nbformat.write(notebook, tmp_path / "a.ipynb")
    assert dead_links(tmp_path / "guide.md", prose) == ["#the-model", "missing.png"]
    assert dead_links(tmp_path / "a.ipynb", prose) == ["#u(1)-again", "guide.md", "b.ipynb"]
