import numpy as np
import pytest

from recint_teach.plots.lattices import numbered_points, points_and_duals, scored_candidates

POINTS = np.array([[0, 0], [1, 2], [2, 4], [3, 1], [4, 3]]) / 5


def test_each_point_is_drawn_with_its_own_number_and_the_arrow_is_the_first_step():
    (ax,) = numbered_points(POINTS).axes
    np.testing.assert_array_equal(ax.lines[0].get_xydata(), POINTS)
    labelled = {text.get_text(): tuple(text.xy) for text in ax.texts}
    assert labelled.pop("") == (0.2, 0.4)
    assert labelled == {str(k): tuple(point) for k, point in enumerate(POINTS)}


def test_points_in_the_same_place_share_one_label():
    (ax,) = numbered_points(np.array([[0, 0], [0.5, 0.5], [0, 0], [0.5, 0.5]])).axes
    labelled = {text.get_text(): tuple(text.xy) for text in ax.texts if text.get_text()}
    assert labelled == {"0, 2": (0, 0), "1, 3": (0.5, 0.5)}


def test_many_points_in_more_dimensions_are_projected_and_not_numbered():
    t = np.random.default_rng(0).random((100, 3))
    (ax,) = numbered_points(t).axes
    np.testing.assert_array_equal(ax.lines[0].get_xydata(), t[:, :2])
    assert not any(text.get_text() for text in ax.texts)


@pytest.mark.parametrize("shape", [(5,), (5, 1), (1, 2)])
def test_too_few_points_or_dimensions_are_refused(shape):
    with pytest.raises(ValueError, match="t must have shape"):
        numbered_points(np.zeros(shape))


def test_the_dual_vectors_lie_on_the_coefficients_of_their_own_frequencies():
    dual = np.array([[-2, 1], [1, 2]])
    coefficients = np.full((5, 5), 1e-9)
    coefficients[0, 3] = 0.5  # the frequency (-2, 1)
    above, below, _ = points_and_duals(["z = (1, 2)"], [POINTS], [dual], coefficients).axes
    np.testing.assert_array_equal(above.lines[0].get_xydata(), POINTS)
    np.testing.assert_array_equal(below.lines[0].get_xydata(), dual)
    (image,) = below.images
    assert (image.origin, list(image.get_extent())) == ("lower", [-2.5, 2.5, -2.5, 2.5])
    assert image.get_array()[3, 0] == 0.5  # row h_2 = 1, column h_1 = -2


def test_only_the_candidate_with_the_least_score_is_shaded():
    axes = scored_candidates([POINTS, POINTS[::-1], POINTS], [0.5, 0.125, 0.25]).axes
    assert [ax.get_facecolor() != (1, 1, 1, 1) for ax in axes] == [False, True, False]
    assert (axes[1].get_title(), axes[1].get_xlabel()) == ("$z_2 = 2$", "$P = 0.125$")
    np.testing.assert_array_equal(axes[1].lines[0].get_xydata(), POINTS[::-1])
