import numpy as np
import pytest

from recint_teach.plots import corners, flux

DIAGRAMS = [corners.tiles, corners.quarters, corners.one_step, corners.rectangles]
DIAGRAMS += [flux.surfaces, flux.open_column, flux.bounding_rectangles]


@pytest.mark.parametrize("diagram", DIAGRAMS)
def test_no_title_is_cut_off_when_first_drawn(diagram):
    fig = diagram()
    fig.canvas.draw()
    assert np.all(np.asarray(fig.canvas.buffer_rgba())[:2] == 255)


def test_a_plaquette_and_an_open_box_have_a_boundary_of_four_links_and_a_cube_has_none():
    drawn = [(len(ax.patches), len(ax.lines)) for ax in flux.surfaces().axes]
    assert drawn == [(1, 4), (5, 4), (6, 0)]
