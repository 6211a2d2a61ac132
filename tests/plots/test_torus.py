import numpy as np
from matplotlib.colors import to_hex

from recint_teach.plots import torus


def links(ax):
    """Each link's name, and whether it stands out in colour."""
    colours = {to_hex(colour) for colour in torus.COLOURS.values()}
    named = (patch for patch in ax.patches if patch.get_gid())
    return {patch.get_gid(): to_hex(patch.get_edgecolor()) in colours for patch in named}


def coloured(ax):
    return {name for name, stands_out in links(ax).items() if stands_out}


def written(ax):
    """The texts by their place (down, across)."""
    return {text.get_position()[::-1]: text.get_text() for text in ax.texts}


def test_a_torus_has_two_links_for_each_site_with_a_down_and_b_across():
    whole, _ = torus.links_and_plaquettes(3).axes
    assert len(links(whole)) == 18
    assert whole.yaxis_inverted()
    paths = {patch.get_gid(): patch.get_path().vertices for patch in whole.patches}
    np.testing.assert_allclose(paths["a[2, 1]"][[0, 2]], [[1, 2], [1, 3]], atol=0.2)
    np.testing.assert_allclose(paths["b[2, 1]"][[0, 2]], [[1, 2], [2, 2]], atol=0.2)


def test_the_plaquette_adds_its_left_and_bottom_links_and_subtracts_the_others():
    _, one = torus.links_and_plaquettes(3).axes
    sides = {np.sign(np.subtract(at, 0.5)).tobytes(): text for at, text in written(one).items()}
    around = [sides[np.array(way, float).tobytes()] for way in ((0, -1), (1, 0), (0, 1), (-1, 0))]
    assert around == ["$+a_{i,j}$", "$+b_{i+1,j}$", "$-a_{i,j+1}$", "$-b_{i,j}$"]


def test_a_gauge_transformation_shows_the_given_angles_and_marks_what_changed():
    a, b, p = np.zeros((3, 3, 3))
    new_a, new_b = a.copy(), b.copy()
    new_a[0, 2], new_b[1, 0], p[2, 1], p[0, 0] = 0.3, 0.25, 0.7, 1 - 1e-16
    before, after = torus.gauge_transformation((a, b, p), (new_a, new_b, p)).axes
    assert coloured(before) == coloured(after) == {"a[0, 2]", "b[1, 0]"}
    for ax, expected in (
        (before, {(2.5, 1.5): "0.7"}),
        (after, {(2.5, 1.5): "0.7", (0.45, 2): "0.3", (1, 0.45): "0.25"}),
    ):
        assert {at: text for at, text in written(ax).items() if text != "0.0"} == expected


def test_the_last_row_has_its_own_a_links_and_wraps_round_to_the_first_b_line():
    one, stack = torus.rows(3, i=2).axes
    assert coloured(one) == {f"{line}, {j}]" for line in ("a[2", "b[2", "b[0") for j in range(3)}
    assert set(links(stack)) == {f"b[{i}, {j}]" for i in range(3) for j in range(3)}
    assert written(stack)[2.5, 1.5] == r"$g_2(\mathbf{b}_0 - \mathbf{b}_2)$"


def test_the_links_that_give_zero_are_those_round_the_odd_plaquette():
    odd = np.zeros((3, 3), dtype=int)
    odd[0, 2] = 1
    first, second = torus.frequencies(odd, np.ones((3, 3), dtype=int)).axes
    assert coloured(first) == {"a[0, 2]", "b[1, 2]", "a[0, 0]", "b[0, 2]"}
    assert coloured(second) == set()
    assert (first.get_title(), second.get_title()) == ("4 links give 0", "Every link gives 1")


def test_gauge_fixing_marks_a_tree_that_reaches_every_site_and_two_closed_loops():
    tree, loops = torus.gauge_fixing(3).axes
    a_links = {f"a[{i}, {j}]" for i in range(2) for j in range(3)}
    assert coloured(tree) == a_links | {"b[0, 0]", "b[0, 1]"}
    assert tree.get_title().startswith("8 links")
    assert coloured(loops) == {"a[0, 0]", "a[1, 0]", "a[2, 0]", "b[0, 0]", "b[0, 1]", "b[0, 2]"}


def test_unrolling_puts_plaquette_i_j_at_place_i_plus_j_l_of_the_ring():
    square, ring = torus.unrolled(3).axes
    assert written(square)[1.5, 2.5] == r"$\mu_{7}$"
    places = {text: at for at, text in written(ring).items() if "mu" in text}
    clockwise = sorted(places, key=lambda text: np.arctan2(*places[text][::-1]) % (2 * np.pi))
    assert clockwise == [rf"$\mu_{{{m}}}$" for m in range(9)]
