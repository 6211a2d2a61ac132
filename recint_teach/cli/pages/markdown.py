"""Jupyter's Markdown as HTML. Formulas become MathML, which a browser draws without a script."""

import re
from dataclasses import dataclass
from html import escape, unescape
from typing import Any

from math_core import LatexError, LatexToMathML
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from recint_teach.cli.pages import references

INLINE_FORMULA_WITH_PUNCTUATION = re.compile(r"\(?<math>.*?</math>[^\s<]*", re.DOTALL)
EQUATION_NUMBER = re.compile(r"\\tag\{([^}]*)\}")
# The font's italic kappa is easily mistaken for an x, so that of a text font is used instead.
TEXT_KAPPA = '<mi mathvariant="normal" class="kappa">κ</mi>'


@dataclass(frozen=True)
class Heading:
    level: int
    anchor: str
    html: str


class Renderer(IPythonRenderer):
    """Renders the cells of one page, and collects its headings."""

    def __init__(self) -> None:
        super().__init__(escape=False)
        self.headings: list[Heading] = []
        self._converter = LatexToMathML(fancy_error=False)
        self._parser = MarkdownWithMath(renderer=self)

    def to_html(self, source: str) -> str:
        """Render one Markdown cell."""
        html = self._parser.render(source)
        # A line must not break between a formula and its punctuation.
        return INLINE_FORMULA_WITH_PUNCTUATION.sub(r'<span class="unbroken">\g<0></span>', html)

    def heading(self, text: str, level: int, **attrs: Any) -> str:
        """Give a heading the anchor that Jupyter gives it, so that the lessons' links work."""
        anchor = plain_text(text).replace(" ", "-")
        self.headings.append(Heading(level, anchor, text))
        # An exercise also has a short anchor, which stays the same when its title is edited.
        if exercise := references.EXERCISE_LABEL.match(text):
            text = f'<span id="{references.anchor(*exercise.groups())}"></span>{text}'
        return f'<h{level} id="{escape(anchor)}">{text}</h{level}>\n'

    def inline_math(self, body: str) -> str:
        return self._typeset(body, display=False)

    def block_math(self, body: str) -> str:
        """Typeset a displayed formula, with its number at the right margin if it has one."""
        formula = self._displayed(EQUATION_NUMBER.sub("", body))
        tag = EQUATION_NUMBER.search(body)
        if tag is None:
            return formula
        number = escape(tag[1])
        anchor = references.anchor("equation", number)
        label = f'<a class="equation-number" href="#{anchor}">({number})</a>'
        return f'<span class="equation" id="{anchor}">{formula}{label}</span>'

    def block_html(self, html: str) -> str:
        """The title of a folded cell is HTML, and may contain a formula too."""
        return re.sub(r"\$([^$]+)\$", lambda found: self.inline_math(found[1]), html) + "\n"

    def _displayed(self, latex: str) -> str:
        """Typeset formulas that stand side by side one by one, so that they wrap on a phone."""
        try:
            parts = [self._typeset(part, display=True) for part in latex.split(r"\qquad")]
        except OSError:  # The gap is inside a group.
            parts = [self._typeset(latex, display=True)]
        return f'<span class="formula">{"".join(parts)}</span>'

    def _typeset(self, latex: str, display: bool) -> str:
        try:
            mathml = self._converter.convert_with_local_state(latex, displaystyle=display)
        except LatexError as error:
            raise OSError(f"the formula ${latex.strip()}$ cannot be typeset: {error}") from error
        return mathml.replace("<mi>κ</mi>", TEXT_KAPPA)


def plain_text(html: str) -> str:
    """Remove the markup from a piece of HTML."""
    return unescape(re.sub(r"<[^>]*>", "", html))
