"""What holds for every explorer. Choose one with ``-k product_rule``.

With RECINT_TEACH_SCREENSHOTS set to a folder, the pictures at the sliders' ends are saved there.
"""

import gc
import inspect
import itertools
import os
import random
import re
import weakref
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from recint_teach import explorers
from recint_teach.explorers.controls import Controls

pytestmark = pytest.mark.filterwarnings("error")
SAMPLES = 12


@pytest.fixture(params=explorers.__all__)
def make(request):
    return getattr(explorers, request.param)


@pytest.fixture
def controls(make):
    explorer = make()
    controls = Controls(explorer)
    yield controls
    controls.close()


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


def assert_on_axes(picture, setting):
    for layer, artists in picture.artists.items():
        for role, artist in artists.items():
            assert isinstance(artist, Line2D | Polygon)
            xy = artist.get_xy() if isinstance(artist, Polygon) else artist.get_xydata()
            xy = xy[~np.isnan(xy).any(axis=1)]  # a NaN from a computation has already raised
            for values, (low, high) in zip(
                xy.T, (artist.axes.get_xlim(), artist.axes.get_ylim()), strict=True
            ):
                slack = 1e-9 * np.abs([low, high])
                within = (low - slack[0] <= values) & (values <= high + slack[1])
                assert within.all(), f"{layer.label!r} ({role}) has {values[~within]} at {setting}"


def test_every_setting_is_drawn_whole_and_legibly_on_still_axes(controls):
    explorer, picture = controls.explorer, controls.picture

    def axes():
        return [(ax.get_position().bounds, ax.get_xlim(), ax.get_ylim()) for ax in picture.axes]

    start = axes()
    picture.figure.draw_without_rendering()
    still = boxes(still_texts(picture.figure))
    assert_legible(still, picture.figure, "every setting")
    for setting in corners(explorer.definition) + sample(explorer.definition):
        explorer.set(**setting)
        scene = explorer.scene
        controls.refresh()
        assert controls.problem.value == ""
        ElementTree.fromstring(picture.frame().replace("xlink:", ""))
        assert not re.search(r"\b(nan|inf)\b", f"{scene.line} {scene.remark}"), scene.line
        assert_on_axes(picture, setting)
        assert_legible(still + boxes(picture.notes), picture.figure, setting)
        assert axes() == start
        for panel, note in zip(explorer.definition.panels, scene.notes, strict=True):
            something = any(np.isfinite(scene.series[layer].y).any() for layer in panel.layers)
            assert something or note, f"{panel.title!r} is blank at {setting}, with no note"


def test_the_figure_saves_with_its_curves_and_a_legible_caption(make, tmp_path):
    explorer = make()
    start = explorer.setting
    figure = explorer.figure
    figure.savefig(tmp_path / "explorer.pdf")
    assert (tmp_path / "explorer.pdf").read_bytes().startswith(b"%PDF")
    assert all(any(len(line.get_xdata()) for line in ax.lines) or ax.patches for ax in figure.axes)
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


def test_starting_values_are_arguments_and_are_checked(make):
    explorer = make()
    assert make.__doc__
    assert set(inspect.signature(make).parameters) == set(explorer.setting)
    last = corners(explorer.definition)[-1]
    assert make(**last).setting == last
    for name in last:
        with pytest.raises(ValueError, match=f"{name} must be .*; got -1000000"):
            make(**{name: -1000000})


def test_each_slider_changes_the_picture_and_leaves_a_second_explorer_alone(make, controls):
    other = Controls(make())
    settings = dict(matplotlib.rcParams.copy())
    untouched = other.frame.value, other.explorer.setting
    for name, slider in controls.sliders.items():
        before = controls.picture.frame()
        last = len(controls.explorer.definition.slider(name).stops) - 1
        slider.value += 1 if slider.value < last else -1
        assert controls.picture.frame() != before, f"{name} changes nothing"
        controls.reset.click()
    other.refresh()
    assert (other.frame.value, other.explorer.setting) == untouched
    assert (controls.frame.value, controls.explorer.setting) == untouched
    assert dict(matplotlib.rcParams.copy()) == settings
    other.close()


def test_caches_are_bounded_and_a_closed_explorer_is_freed(make):
    for name, thing in vars(inspect.getmodule(make)).items():
        if hasattr(thing, "cache_info"):
            assert thing.cache_info().maxsize is not None, f"{name} has an unbounded cache"
    controls = Controls(make())
    parts = [controls.explorer, controls.picture.figure, controls.root, controls.frame.layout]
    parts = [weakref.ref(part) for part in parts]
    controls.close()
    del controls
    while gc.collect():  # freeing one of a figure's cycles releases the next
        pass
    assert [part() for part in parts] == [None] * len(parts)


def test_the_button_lays_times_over_the_costs(controls, monkeypatch):
    monkeypatch.setattr("recint_teach.explorers.timing.SIZES", 2)
    sweeps = controls.explorer.definition.timed
    assert sweeps, "no sweep on the cost panel has a run="
    controls.timer.click()
    assert controls.problem.value == ""
    assert any(len(controls.picture.artists[sweep]["times"].get_xdata()) for sweep in sweeps)
    assert_on_axes(controls.picture, "the start")
