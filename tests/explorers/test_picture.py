import math
import re

import numpy as np
import pytest

from recint_teach import plots
from recint_teach.explorers.overlay import overlay


def test_a_cost_leaves_the_axes_where_it_crosses_the_top(toy, drawn):
    explorer = toy(cost=lambda n: 100.0**n if n < 20 else math.inf)
    explorer.set(n=30)
    n, cost = drawn(explorer, 0, "cost")
    assert (n[-1], cost[-1]) == pytest.approx((7.5, 1e15))
    assert drawn(explorer, 0, "cost", "mark") == ([30], [1e15])
    assert drawn(explorer, 0, "cost", "above")[0] == pytest.approx([7.5, 30])


def test_an_error_of_zero_is_drawn_at_round_off(toy, drawn):
    assert set(drawn(toy(error=lambda n: 0), 1, "error")[1]) == {1e-16}


def test_a_curve_of_one_point_can_be_seen(toy, drawn):
    assert drawn(toy(error=lambda n: 0.5 if n == 1 else None), 1, "error", "alone") == ([1], [0.5])


def test_dots_go_to_the_page_as_one_path_in_the_right_places():
    figure, ax = plots.figure("Dots.", size=(1, 1))
    ax.set(position=(0, 0, 1, 1), xlim=(0, 72), ylim=(72, 0))
    dots = ax.plot([10, np.nan, 30], [20, 0, 40], "o", markersize=3, markeredgewidth=0)
    svg = overlay(figure, dots)
    assert re.findall(r"M (\S+) (\S+)", svg) == [("10", "20"), ("30", "40")]
    assert "stroke-width: 3" in svg and "stroke-linecap: round" in svg and "<use" not in svg
