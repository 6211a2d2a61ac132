import numpy as np

from recint_teach.plots.grouping import block_residues, grouped_sites


def test_each_factor_is_drawn_over_its_own_consecutive_sites():
    (ax,) = grouped_sites(2).axes
    bars = [list(line.get_xdata()) for line in ax.lines if len(line.get_xdata()) > 1]
    assert bars == [[0, 1, 2], [1, 2, 3], [2, 3, 4], [3, 4, 5]]


def test_a_term_is_included_only_if_every_residue_vanishes():
    k = np.array([0, 0, 0, 1, 1, 0, 1, -1])
    short, long = block_residues([k, np.pad(k, (0, 8))], (1, 12, 20, 23), 31).axes

    def residues(ax):
        row = [text.get_text() for text in ax.texts if text.get_position()[1] < 0]
        return [int(entry.strip("$")) for entry in row[1:]]

    assert residues(short) == [0, 0]
    assert "includes" in short.get_title(loc="left")
    assert residues(long) == [23, 0, 8, 0]
    assert "omits" in long.get_title(loc="left")
