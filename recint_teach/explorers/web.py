"""Precompute an explorer's frames as a table, so that it works on a web page without Python."""

import base64
import gzip
import itertools
import json
import time
from functools import cache
from importlib.resources import files
from typing import Any

from recint_teach import explorers
from recint_teach.explorers.definition import Definition
from recint_teach.explorers.frames import ACCURACIES, SCRIPT, STYLE, Frames, encode_slider
from recint_teach.explorers.saving import KEY
from recint_teach.explorers.scene import Scenes, Setting
from recint_teach.explorers.sliders import Slider, format_value
from recint_teach.explorers.state import State

# For the head of each page. It is inline, since a page opened from disk cannot import a module.
TABLE_SCRIPT = (files(__package__) / "table.js").read_text("utf-8")
HEAD = f'<style>{STYLE}</style>\n<script type="module">{SCRIPT}{TABLE_SCRIPT}</script>'

Grid = dict[Slider, list[Any]]  # the stops of each slider on the web page


def stored(output: dict[str, Any]) -> State | None:
    """Recreate the explorer whose picture a notebook output holds, if it is one of the course's."""
    record = output.get("metadata", {}).get(KEY)
    if not isinstance(record, dict):
        return None
    name = _names_by_title().get(record["title"])
    return getattr(explorers, name)(**record["setting"]) if name else None


@cache
def _names_by_title() -> dict[str, str]:
    return {getattr(explorers, name)().definition.title: name for name in explorers.__all__}


def fragment(explorer: State, seconds: float = 9, kilobytes: float = 800) -> str:
    """Return an HTML element that holds the explorer's table.

    Parameters
    ----------
    explorer : State
    seconds, kilobytes : float
        The budgets of processor time and size, within which stops are added one at a time. The
        ends of each slider, its current value and the suggested values are always included.
    """
    began = time.process_time()
    definition = explorer.definition
    start = explorer.setting
    frames = Frames(Scenes(definition, cache_size=None), start)
    grid = {slider: _required_stops(slider, definition, start) for slider in definition.sliders}
    computed = {}
    while True:
        rows = list(itertools.product(*grid.values()))
        for row in rows:
            if row not in computed:
                computed[row] = frames.frame(dict(zip(start, row, strict=True)), ACCURACIES)
        sliders = [encode_slider(slider, stops) for slider, stops in grid.items()]
        static = frames.static | {"sliders": sliders, "timed": False}
        table = _pack(static, _name_next_stops([computed[row] for row in rows], grid, definition))

        # One more stop multiplies the time and the size by about 1 + 1 / (number of stops).
        allowed_growth = min(seconds / (time.process_time() - began), 1e3 * kilobytes / len(table))
        slider = _coarsest_slider(grid, definition)
        if slider is None or allowed_growth < 1 + 1 / len(grid[slider]):
            name = _names_by_title().get(definition.title, "explorer")
            return f'<div data-recint-table="{table}" data-name="{name}"></div>'
        grid[slider] = _bisect_widest_gap(slider, grid[slider])


def _required_stops(slider: Slider, definition: Definition, start: Setting) -> list[Any]:
    if not slider.numeric:
        return list(slider.stops)
    suggested = definition.suggested.get(slider.name, ())
    required = {slider.stops[0], slider.stops[-1], start[slider.name], *suggested}
    return sorted(slider.accept(value) for value in required)


def _coarsest_slider(grid: Grid, definition: Definition) -> Slider | None:
    """Return the slider that most needs another stop, or None if all have all their stops."""

    def resolution(slider: Slider) -> float:
        # The slider on the x axis of the error curve gets twice as many stops as the others.
        on_error_axis = definition.accuracy and slider.name == definition.accuracy.along
        return len(grid[slider]) / (2 if on_error_axis else 1)

    incomplete = [slider for slider, stops in grid.items() if not set(slider.stops) <= set(stops)]
    return min(incomplete, key=resolution, default=None)


def _bisect_widest_gap(slider: Slider, stops: list[Any]) -> list[Any]:
    """Add the stop in the middle of the longest run of the slider's stops that is missing."""
    gaps = [[x for x in slider.stops if a < x < b] for a, b in itertools.pairwise(stops)]
    widest = max(gaps, key=len)
    return sorted([*stops, widest[len(widest) // 2]])


def _name_next_stops(
    frames: list[list[Any]], grid: Grid, definition: Definition
) -> list[list[Any]]:
    """Where the smallest n for a target accuracy is not a stop, add the one that follows it."""
    if definition.accuracy is None:
        return frames
    slider = definition.slider(definition.accuracy.along)
    prefix = f"smallest {slider.symbol} = "

    @cache
    def with_next_stop(answer: str) -> str:
        if not (slider.numeric and answer.startswith(prefix)):
            return answer
        smallest = float(answer.removeprefix(prefix))
        following = min((stop for stop in grid[slider] if stop >= smallest), default=smallest)
        if following == smallest:
            return answer
        return f"{answer}; the next stop on this page is {format_value(following)}"

    amended = []
    for line, remark, notes, answers, *paths in frames:
        answers = tuple((accuracy, with_next_stop(answer)) for accuracy, answer in answers)
        amended.append([line, remark, notes, answers, *paths])
    return amended


def _pack(static: dict[str, Any], frames: list[list[Any]]) -> str:
    """Compress the table. Each entry of a frame is a column, which stores equal values once."""
    columns = []
    for column in zip(*frames, strict=True):
        index_of = {value: index for index, value in enumerate(dict.fromkeys(column))}
        columns.append((list(index_of), [index_of[value] for value in column]))
    text = json.dumps({"static": static, "columns": columns}, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()
