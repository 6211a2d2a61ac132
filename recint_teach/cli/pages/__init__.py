"""Write the course as a static web site.

`content` turns a notebook into the parts of a page, and `links` connects the pages. `tables`
computes what the explorers show, `search` builds the index, and `book` joins all the pages into
one. `runtime` supplies the Python that checks exercises in the browser. `site` lays these out with
the files in `templates`, adds those in `shared`, and hands the result to `folder`.
"""

from recint_teach.cli.pages.site import write_pages

__all__ = ["write_pages"]
