"""What holds for every explorer. Choose one with ``-k product_rule``.

With RECINT_TEACH_SCREENSHOTS set to a folder, the pictures at the sliders' ends are saved there.
"""

import gc
import inspect
import itertools
import json
import os
import random
import re
import weakref
from pathlib import Path

import matplotlib
import numpy as np
import pytest

from recint_teach import explorers
from recint_teach.explorers.picture import NOTE, Picture
from recint_teach.explorers.sliders import format_value

pytestmark = pytest.mark.filterwarnings("error")
SAMPLES = 12


@pytest.fixture(scope="module", params=explorers.__all__)
def make(request):
    return getattr(explorers, request.param)


@pytest.fixture(scope="module")
def live(make):
    """One explorer with a widget, for all the tests, since its axes are slow to draw."""
    explorer = make()
    yield explorer
    explorer.close()


@pytest.fixture
def widget(live):
    live.reset()
    return live.widget


def corners(definition):
    """Every combination of the sliders' ends and the menus' entries."""
    ends = [(s.stops[0], s.stops[-1]) if s.numeric else s.stops for s in definition.sliders]
    names = [slider.name for slider in definition.sliders]
    return [dict(zip(names, values, strict=True)) for values in itertools.product(*ends)]


def sample(definition):
    """Seeded settings: alternately on the stops, and between them as if typed."""
    rng = random.Random(2021)

    def choose(slider, typed):
        k = rng.randrange(len(slider.stops))
        if typed and slider.between and k:
            return slider.between(round(rng.uniform(slider.stops[k - 1], slider.stops[k]), 6))
        return slider.stops[k]

    return [{s.name: choose(s, k % 2) for s in definition.sliders} for k in range(SAMPLES)]


def boxes(texts):
    shown = [text for text in texts if text.get_visible() and text.get_text()]
    return [(text.get_text(), text.get_window_extent()) for text in shown]


def still_texts(figure):
    texts = list(figure.texts) + [text for legend in figure.legends for text in legend.get_texts()]
    for ax in figure.axes:
        texts += [ax.title, ax.xaxis.label, ax.yaxis.label]
        for axis in (ax.xaxis, ax.yaxis, *(child.yaxis for child in ax.child_axes)):
            low, high = sorted(axis.get_view_interval())
            ticks = zip(axis.get_majorticklocs(), axis.get_major_ticks(), strict=False)
            labels = [(tick.label1, tick.label2) for at, tick in ticks if low <= at <= high]
            texts += itertools.chain(*labels)
    return texts


def assert_legible(named_boxes, figure, setting):
    for text, box in named_boxes:
        inside = all(figure.bbox.padded(0.5).contains(*corner) for corner in box.corners())
        assert inside, f"{text!r} is clipped at {setting}"
    for (one, box), (other, other_box) in itertools.combinations(named_boxes, 2):
        assert not box.padded(-0.5).overlaps(other_box), f"{one!r} is on {other!r} at {setting}"


def assert_on_axes(explorer, elements):
    scene = explorer.scene
    for element in elements:
        for xy in element.strokes(element.data(scene)):
            xy = xy[~np.isnan(xy).any(axis=1)]  # a NaN from a computation has already raised
            for values, axis in zip(xy.T, (element.panel.x, element.panel.y), strict=True):
                slack = 1e-9 * np.abs([axis.low, axis.high])
                within = (axis.low - slack[0] <= values) & (values <= axis.high + slack[1])
                what = f"{element.layer.label!r} ({element.role})"
                assert within.all(), f"{what} has {values[~within]} at {explorer.setting}"


def test_every_setting_is_drawn_whole_and_legibly(widget, ask):
    explorer = widget.state
    picture = Picture(explorer.definition)
    picture.figure.draw_without_rendering()
    still = boxes(still_texts(picture.figure))
    assert_legible(still, picture.figure, "every setting")
    notes = [ax.text(0.5, 1.04, "", transform=ax.transAxes, **NOTE) for ax in picture.axes]
    for setting in corners(explorer.definition) + sample(explorer.definition):
        reply = ask(widget, {"set": {name: format_value(value) for name, value in setting.items()}})
        assert not reply["rejection"] and "error" not in reply, reply
        assert explorer.setting == setting
        scene = explorer.scene
        assert not re.search(r"\b(nan|inf)\b", json.dumps(reply["frame"])), scene.line
        assert "$" not in "".join([scene.line, scene.remark, *scene.notes]), "these are plain text"
        assert_on_axes(explorer, picture.elements)
        for note, text in zip(notes, scene.notes, strict=True):
            note.set_text(text)
        assert_legible(still + boxes(notes), picture.figure, setting)
        for panel, note in zip(explorer.definition.panels, scene.notes, strict=True):
            something = any(np.isfinite(scene.series[layer].y).any() for layer in panel.layers)
            assert something or note, f"{panel.title!r} is blank at {setting}, with no note"


def test_the_figure_saves_with_a_legible_caption_and_is_freed_on_closing(make, tmp_path):
    explorer = make()
    start = explorer.setting
    figure = explorer.figure
    figure.savefig(tmp_path / "explorer.pdf")
    assert (tmp_path / "explorer.pdf").read_bytes().startswith(b"%PDF")
    assert all(any(len(line.get_xdata()) for line in ax.lines) for ax in figure.axes)
    ends = corners(explorer.definition)
    folder = os.environ.get("RECINT_TEACH_SCREENSHOTS")
    for number, setting in enumerate([start, *(ends if folder else ends[-1:])]):
        explorer.set(**setting)
        figure = explorer.figure
        if folder:
            Path(folder).mkdir(parents=True, exist_ok=True)
            figure.savefig(Path(folder) / f"{make.__name__}_{number:02}.png")
        figure.draw_without_rendering()
        assert_legible(boxes(still_texts(figure)), figure, setting)

    parts = [explorer, figure, explorer.widget, explorer.widget.layout]
    parts = [weakref.ref(part) for part in parts]
    explorer.close()
    del explorer, figure
    while gc.collect():  # freeing one of a figure's cycles releases the next
        pass
    assert [part() for part in parts] == [None] * len(parts)


def test_starting_values_are_arguments_and_are_checked(make):
    explorer = make()
    assert make.__doc__
    assert set(inspect.signature(make).parameters) == set(explorer.setting)
    last = corners(explorer.definition)[-1]
    assert make(**last).setting == last
    for name in last:
        with pytest.raises(ValueError, match=f"{name} must be .*; got -1000000"):
            make(**{name: -1000000})


def test_the_suggested_values_are_stops(make):
    definition = make().definition
    for name, values in definition.suggested.items():
        assert set(values) <= set(definition.slider(name).stops), name


def test_each_slider_changes_the_picture_and_leaves_a_second_explorer_alone(make, widget, ask):
    other = make()
    settings = dict(matplotlib.rcParams.copy())
    untouched, start = (other.scene.line, other.setting), ask(widget, {})["frame"]
    for slider in other.definition.sliders:
        value = other.setting[slider.name]
        above = [stop for stop in slider.stops if slider.numeric and stop > value]
        step = above[0] if above else [stop for stop in slider.stops if stop != value][-1]
        _, _, notes, _, *strokes = ask(widget, {"set": {slider.name: format_value(step)}})["frame"]
        assert [notes, strokes] != [start[2], start[4:]], f"{slider.name} changes nothing"
        assert (other.scene.line, other.setting) == untouched
        assert ask(widget, {"reset": True})["frame"] == start
    assert dict(matplotlib.rcParams.copy()) == settings


def test_caches_are_bounded(make):
    for name, thing in vars(inspect.getmodule(make)).items():
        if hasattr(thing, "cache_info"):
            assert thing.cache_info().maxsize is not None, f"{name} has an unbounded cache"


def test_the_button_lays_times_over_the_costs(widget, ask, monkeypatch):
    monkeypatch.setattr("recint_teach.explorers.timing.SIZES", 2)
    assert widget.state.definition.timed, "no sweep on the cost panel has a run="
    reply, elements = ask(widget, {"time": True}), widget.frames.elements
    assert not reply["rejection"]
    drawn = zip(elements, reply["frame"][4:], strict=True)
    assert any(points for element, (_, points, _, _) in drawn if element.role == "times")
    assert_on_axes(widget.state, elements)
