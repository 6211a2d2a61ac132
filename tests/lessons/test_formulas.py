"""Formulas keep to what JupyterLab, GitHub and the HTML pages all render."""

import re

import pytest

DISPLAY = re.compile(r"(?ms)(?:\A|(?<=\n\n)) *\$\$\n(.*?)\n *\$\$(?=\n\n|\n?\Z)")
# In a blockquote a displayed formula takes one line, because the > that opens each further line
# would become part of the formula. The lines around it hold only >, unless the quotation ends.
QUOTED_DISPLAY = re.compile(r"(?<=\n>\n)> +\$\$([^$\n]+)\$\$(?=\n>\n|\n\n|\n?\Z)")
FINAL_TAG = re.compile(r"\\tag\{\d+\.\d+\}\s*\Z")
INLINE = re.compile(r"(?<![\\$])\$([^$\n]+)\$")
IN_ANY_FORMULA = {
    r"\\(newcommand|renewcommand|def|DeclareMathOperator|require)\b": "macros do not carry over",
    r"\\operatorname": r"GitHub refuses \operatorname: use \mathrm",
    r"\\(label|eqref|ref)\b": "labels do not carry over between cells",
    r"\\tag\b": r"a displayed formula may have one number, such as \tag{3.4}, at its very end",
    r"\\begin\{(align|equation|eqnarray|gather)\*?\}": "use aligned inside $$",
    r"<[A-Za-z/]": "< before a letter reads as an HTML tag: add a space",
    r"\*": r"* reads as emphasis: use \ast",
    r"(?<!\\)\\[{}]": r"Markdown eats the backslash: use \lbrace and \rbrace",
    r"\n *([-+>] |=+ *(\n|\Z))": "this line reads as a list, a quotation or a heading",
    r"\n *\n": "a blank line ends the formula",
}


def faults(text):
    """Each departure from the rules in a Markdown text, with the words that show it."""
    found = []
    displayed = ["\n" + formula for formula in DISPLAY.findall(text)]
    displayed += QUOTED_DISPLAY.findall(text)
    formulas = [FINAL_TAG.sub("TAG", formula) for formula in displayed]
    for line in QUOTED_DISPLAY.sub("", DISPLAY.sub("", text)).splitlines():
        if "$$" in line and line.startswith(">"):
            found.append(f"write > $$ ... $$ on one line, between lines that hold only >: {line}")
            continue
        if "$$" in line:
            found.append("$$ needs a line of its own, with a blank line outside")
            continue
        for match in INLINE.finditer(line):
            formula, outside = match[1], line[: match.start()][-1:] + line[match.end() :][:1]
            formulas.append(formula)
            if formula != formula.strip() or re.search(r"[^\W_]", outside):
                found.append(f"a space just inside the dollars or a letter outside: {match[0]}")
            if line.startswith("#") or "<summary>" in line:
                found.append(f"a formula in a heading or a summary: {line}")
            if line.startswith("|") and "|" in formula:
                found.append(rf"| ends a table's cell: use \vert in {formula}")
        rest = INLINE.sub("", line)
        if re.search(r"(?<!\\)\$|\\[(\[]|\\begin", rest):
            found.append(f"a formula needs both its dollars on one line: {line}")
    for formula in formulas:
        found += [
            f"{why}: {formula}" for bad, why in IN_ANY_FORMULA.items() if re.search(bad, formula)
        ]
        if formula.count("{") != formula.count("}"):
            found.append(f"unmatched braces: {formula}")
    return found


def test_formulas_keep_to_the_rules(page, prose):
    found = [fault for text in prose(page) for fault in faults(text)]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    "text",
    [
        "The $n$-point rule, $a < b$:\n\n$$\nQ = a +\nb\n$$\n\nIt costs \\$5.",
        "$$\na = b \\tag{3.4}\n$$",
        "$$\na = b\n\\tag{3.4}\n$$",
        "> **Theorem 3.1.** If $a > 0$, then\n>\n> $$ a = b \\tag{3.4} $$\n>\n> for all $b$.",
        "> 1. Compute\n>\n>    $$ a = b. $$\n\nThe quotation has ended.",
    ],
)
def test_well_written_formulas_pass(text):
    assert not faults(text)


@pytest.mark.parametrize(
    "text",
    [
        "$$x$$",
        "So\n$$\nx\n$$",
        "$$\na\n+ b\n$$",
        "$$\na\n=\nb\n$$",
        "$ x$",
        "the $n$th",
        "$a\nb$",
        r"\(x\)",
        r"$\newcommand{\x}{y}$",
        r"$\operatorname{tr} M$",
        "$a<b$",
        "$z^*$",
        r"$\{x\}$",
        r"$\frac{1}{2$",
        "| $|x|$ |",
        "## Large $L$",
        "> Then\n>\n> $$\n> a = b\n> $$",
        "> Then\n> $$ a = b $$",
        "> Then\n>\n> $$ a = b $$\n> for all $b$.",
        "> Then\n>\n> $$ a^* = b $$",
        r"$a \tag{3.4}$",
        "$$\n\\begin{aligned} a &= b \\tag{3.4} \\end{aligned}\n$$",
        "$$\na \\tag{3.4} = b \\tag{3.5}\n$$",
    ],
)
def test_a_formula_that_would_not_render_everywhere_is_caught(text):
    assert faults(text)
