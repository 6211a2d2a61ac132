"""The diagrams of lessons 09 and 10 show what their captions say."""

import numpy as np
import pytest
from matplotlib.colors import same_color
from matplotlib.patches import FancyArrowPatch

from recint_teach.plots import colour
from recint_teach.plots.gluing import glued_torus
from recint_teach.plots.loops import tiled_loop
from recint_teach.plots.winding import paths_on_rings


def labels(ax, style=None):
    texts = [t for t in ax.texts if style is None or same_color(t.get_color(), colour(style))]
    return " ".join(text.get_text().strip("$").replace(r"^\dagger", "†") for text in texts)


def test_the_arrows_of_a_path_turn_anticlockwise_from_the_vertical():
    [ax] = paths_on_rings([np.array([0, 0.25, 0.5])], ["a path"]).axes
    [arrows] = ax.collections
    directions = np.array([arrows.U, arrows.V]) / np.hypot(arrows.U, arrows.V)
    assert directions == pytest.approx(np.transpose([(0, 1), (-1, 0), (0, -1)]))


def test_both_arrows_of_each_inner_link_of_a_loop_are_red():
    ax = tiled_loop(width=3, height=2).axes[0]
    arrows = [patch for patch in ax.patches if isinstance(patch, FancyArrowPatch)]
    red = [arrow for arrow in arrows if same_color(arrow.get_edgecolor(), colour("second"))]
    assert len(arrows) == 4 * 6
    assert len(red) == 2 * 7


def test_the_labels_of_the_glued_loops_spell_their_products():
    _, strips, one_loop, boundary = glued_torus().axes
    assert labels(strips) == "U_1 U_2 V_1 U_4† U_3† V_1† U_3 U_4 V_2 U_2† U_1† V_2†"
    assert labels(one_loop) == "U_1 U_2 V_1 U_4† U_4 V_2 U_2† U_1† V_2† V_1†"
    assert labels(boundary) == "U_1 U_2 V_1 V_2 U_2† U_1† V_2† V_1†"


def test_the_red_links_are_those_that_the_next_step_removes():
    axes = glued_torus().axes
    for before, after in zip(axes[:-1], axes[1:], strict=True):
        removed = set(labels(before).split()) - set(labels(after).split())
        assert removed
        assert set(labels(before, "second").split()) == removed
