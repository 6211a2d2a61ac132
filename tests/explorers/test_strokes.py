import math
from dataclasses import replace

import numpy as np
import pytest

from recint_teach.explorers.definition import Axis, Curve, Panel
from recint_teach.explorers.explorer import Explorer


@pytest.fixture
def plotted(toy):
    """Makes an explorer with one curve, on logarithmic axes from 1 to 100 of which y is cut."""

    def make(kind, x, y):
        axis = Axis("a", 1, 100, log=True)
        panel = Panel(
            "b", axis, replace(axis, clip=True), [Curve("fft", "c", lambda: (x, y), kind)]
        )
        return Explorer(replace(toy().definition, panels=[panel]), L=1, beta=1, n=1)

    return make


def test_a_cost_leaves_the_axes_where_it_crosses_the_top(toy, drawn):
    explorer = toy(cost=lambda n: 100.0**n if n < 20 else math.inf)
    explorer.set(n=30)
    n, cost = drawn(explorer, 0, "cost")
    assert (n[-1], cost[-1]) == pytest.approx((7.5, 1e15))
    assert drawn(explorer, 0, "cost", "mark") == ([30], [1e15])
    assert drawn(explorer, 0, "cost", pen="above")[0] == pytest.approx([7.5])
    assert drawn(explorer, 0, "cost", "mark", "above")[0] == [30]


def test_a_power_law_is_cut_on_its_straight_line_and_gains_no_point(plotted, drawn):
    explorer = plotted("joined", [1, 100], [1, 1e4])
    assert np.array(drawn(explorer, 0, "c")) == pytest.approx(np.array([[1, 10], [1, 100]]))
    assert drawn(explorer, 0, "c", pen="points") == ([1], [1])


def test_an_error_of_zero_is_drawn_at_round_off(toy, drawn):
    assert set(drawn(toy(error=lambda n: 0), 1, "error")[1]) == {1e-16}


def test_a_curve_of_one_point_can_be_seen(toy, drawn):
    explorer = toy(error=lambda n: 0.5 if n == 1 else None)
    assert drawn(explorer, 1, "error", pen="points") == ([1], [0.5])


@pytest.mark.parametrize("kind", ["line", "points", "joined", "dots", "stems", "mark"])
def test_the_figure_holds_every_kind_of_curve(plotted, kind):
    (ax,) = plotted(kind, [2, 3, 5], [7, 11, 4]).figure.axes
    shapes = [line.get_xydata() for line in ax.lines]
    assert any(np.array_equal(xy[:3], [[2, 7], [3, 11], [5, 4]]) for xy in shapes)
