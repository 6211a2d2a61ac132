import numpy as np

from recint_teach.plots.levels import levels_and_states


def test_degenerate_states_share_a_panel_and_each_is_drawn_closed():
    vectors = np.array([[-1, -1, -1, -1], [2, 0, -2, 0], [0, 2, 0, -2]]).T
    ladder, ground, excited = levels_and_states([0, 5, 5], vectors).axes
    assert [line.get_ydata()[0] for line in ladder.lines] == [0, 5, 5]
    np.testing.assert_allclose(ground.lines[0].get_ydata(), 1)
    np.testing.assert_allclose(excited.lines[0].get_ydata(), [2, 0, -2, 0, 2])
    np.testing.assert_allclose(excited.lines[1].get_ydata(), [0, 2, 0, -2, 0])
