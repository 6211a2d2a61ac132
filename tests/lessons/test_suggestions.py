"""A setting that the text around an explorer names is one at which its web page stops.

The page stops at the starting values, both ends of each slider, and `Definition.suggested`.
Only two phrases are understood, those of `test_the_two_phrases_are_understood`.
"""

import re

import nbformat

from recint_teach.explorers import web

GREEK = {"β": r"\beta", "θ": r"\theta", "z₂": "z_2"}
SECTION = re.compile(r"(?m)^## ")
NUMBER = r"-?\d+(?:\.\d+)?(?![\d^/]|\.\d)"


def named(symbol, text):
    symbol = re.escape(GREEK.get(symbol, symbol))
    equal = re.findall(rf"\${symbol} = ({NUMBER})\$", text)
    moved = re.findall(rf"\${symbol}\$ (?:from ({NUMBER}) )?(?:back )?to ({NUMBER})", text)
    return {float(x) for x in [*equal, *sum(moved, ())] if x}


def text_around(cells, place):
    """The prediction before the explorer in ``cells[place]``, and the list items after it.

    Neither reaches beyond the explorer's own section, and folded cells do not count.
    """

    def open_text(some_cells):
        markdown = [cell for cell in some_cells if cell.cell_type == "markdown"]
        return "\n\n".join(cell.source for cell in markdown if "<details" not in cell.source)

    before = SECTION.split(open_text(cells[:place]))[-1]
    after = SECTION.split(open_text(cells[place + 1 :]))[0]
    prediction = before.partition("**Predict first")[2]
    items = re.findall(r"(?m)^(?:-|\d+\.) .*(?:\n +\S.*)*", after)
    return prediction, [" ".join(item.split()) for item in items]


def test_the_text_around_an_explorer_may_be_spread_over_several_cells():
    before = ["**Predict first.** Elsewhere.", "## Explore", "**Predict first.** Why?", "Try it."]
    after = ["**Figure 3.1.** A plot.", "- One\n  thing.", "1. Two.", "## Exercises\n\n- Three."]
    cells = [nbformat.v4.new_markdown_cell(text) for text in before + after]
    cells.insert(len(before), nbformat.v4.new_code_cell())
    prediction, items = text_around(cells, len(before))
    assert prediction.endswith("Why?\n\nTry it.") and "Elsewhere" not in prediction
    assert items == ["- One thing.", "1. Two."]


def test_the_two_phrases_are_understood():
    text = r"At $\beta = 0.5$ and $L = 10^9$, take $n$ from 16 to 32. Raise $\beta$ to 10."
    assert [named(symbol, text) for symbol in "βnL"] == [{0.5, 10}, {16, 32}, set()]


def test_what_the_text_tells_the_reader_to_try_is_suggested(numbered):
    cells, missing = nbformat.read(numbered, as_version=4).cells, {}
    for k, cell in enumerate(cells):
        for explorer in filter(None, map(web.stored, cell.get("outputs", []))):
            before, after = text_around(cells, k)
            assert after, "no list of things to notice follows the explorer"
            text = " ".join([*before.split(), *after])
            for slider in explorer.definition.sliders:
                suggested = explorer.definition.suggested.get(slider.name, [])
                stops = [explorer.setting[slider.name], slider.stops[0], slider.stops[-1]]
                if slider.numeric and (lost := named(slider.symbol, text) - {*stops, *suggested}):
                    missing[slider.name] = sorted(lost)
    assert missing == {}
