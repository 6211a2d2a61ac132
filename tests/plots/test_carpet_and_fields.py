import numpy as np

from recint_teach.plots.carpet import collect_shifts
from recint_teach.plots.fields import angle_maps


def test_each_step_moves_the_last_shift_to_its_neighbour_and_keeps_the_sum():
    axes = collect_shifts([0.1, 0.3, 0.2]).axes
    assert [[text.get_text() for text in ax.texts if text.get_text()] for ax in axes] == [
        ["0.1", "0.3", "0.2", "initial shifts"],
        ["0.1", "0.5", "0", "shift $x_{2}$ by $-0.2$"],
        ["0.6", "0", "0", "shift $x_{1}$ by $-0.5$"],
    ]
    peaks = np.interp([0.5, 1.5, 2.5], *axes[1].lines[0].get_data())
    np.testing.assert_allclose(peaks, [0.1, 0.5, 0], atol=1e-12)


def test_angles_are_shown_modulo_one_on_a_scale_whose_ends_have_one_colour():
    ax, _ = angle_maps("Four angles.", {"links": np.array([[0, -0.1], [0.25, 2.1]])}).axes
    (image,) = ax.images
    np.testing.assert_allclose(image.get_array(), [[0, 0.9], [0.25, 0.1]], atol=1e-12)
    assert (image.get_clim(), ax.get_title()) == ((0, 1), "links")
    np.testing.assert_allclose(image.cmap(0.0), image.cmap(1.0), atol=0.01)
