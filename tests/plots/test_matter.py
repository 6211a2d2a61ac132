"""The diagram of lesson 16."""

from collections import Counter

from recint_teach.plots import matter


def test_the_charged_links_form_closed_loops_with_the_perimeters_of_the_three_regions():
    [ax] = matter.charge_loops().axes
    ends = Counter(tuple(end) for link in ax.lines for end in link.get_xydata())
    assert set(ends.values()) == {2}
    assert len(ax.lines) == 18 + 6 + 4
