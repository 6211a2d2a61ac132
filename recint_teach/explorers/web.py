"""A table as the source of frames, so that an explorer works on a page with no Python."""

import base64
import gzip
import itertools
import json
import time
from typing import Any

from recint_teach import explorers
from recint_teach.explorers.frames import ACCURACIES, SCRIPT, STYLE, Frames
from recint_teach.explorers.saving import KEY
from recint_teach.explorers.scene import Scenes
from recint_teach.explorers.sliders import show
from recint_teach.explorers.state import State

# For the head of each page. It is inline, since a page opened from disk cannot import a module.
HEAD = f'<style>{STYLE}</style>\n<script type="module">{SCRIPT}showTables();</script>'


def stored(output: dict[str, Any]) -> State | None:
    """The explorer whose picture a notebook output holds, if it is one of the course's."""
    record = output.get("metadata", {}).get(KEY)
    for name in explorers.__all__ if isinstance(record, dict) else ():
        if (make := getattr(explorers, name))().definition.title == record["title"]:
            return make(**record["setting"])
    return None


def fragment(explorer: State, seconds: float = 9, kilobytes: float = 800) -> str:
    """An element with the explorer's table, as fine as this CPU time and size allow.

    Whatever they allow, the stops include the explorer's setting and all that is suggested.
    """
    began, definition, start = time.process_time(), explorer.definition, explorer.setting
    frames, known = Frames(Scenes(definition, size=None), start), {}
    stops = {}
    for s in definition.sliders:
        needed = {s.stops[0], s.stops[-1], start[s.name], *definition.suggested.get(s.name, ())}
        stops[s] = sorted(map(s.accept, needed)) if s.numeric else list(s.stops)
    while True:
        rows = list(itertools.product(*stops.values()))
        for row in (row for row in rows if row not in known):
            known[row] = frames.frame(dict(zip(start, row, strict=True)), ACCURACIES)
        sliders = [(s.name, s.label, [*map(show, stops[s])], s.numeric) for s in stops]
        table = _pack(frames.sheet | {"sliders": sliders, "timed": False}, [known[r] for r in rows])
        room = min(seconds / (time.process_time() - began), 1e3 * kilobytes / len(table))
        # Halve the widest gap of the slider with fewest stops. Those of the error curve count half.
        coarse = [s for s in stops if not set(s.stops) <= set(stops[s])]
        coarse.sort(key=lambda s: len(stops[s]) / (1 + (s.name == definition.accuracy.along)))
        if not coarse or room < 1 + 1 / len(stops[coarse[0]]):
            return f'<div data-recint-table="{table}"></div>'
        have = stops[coarse[0]]
        gaps = ([x for x in coarse[0].stops if a < x < b] for a, b in itertools.pairwise(have))
        widest = max(gaps, key=len)
        stops[coarse[0]] = sorted([*have, widest[len(widest) // 2]])


def _pack(sheet: dict[str, Any], frames: list[list[Any]]) -> str:
    """For each part of a frame: its distinct values, and which of them each setting has."""
    columns = []
    for column in zip(*frames, strict=True):
        place = {value: k for k, value in enumerate(dict.fromkeys(column))}
        columns.append((list(place), [place[value] for value in column]))
    text = json.dumps({"sheet": sheet, "columns": columns}, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()
