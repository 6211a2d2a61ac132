"""What the explorer of lesson 16 plots, against reference values and the expansion in loops."""

import numpy as np
import pytest
from scipy.special import iv

from recint_teach import explorers

FIELD = 0.08955201155149985  # at beta = 1, kappa = 1.5 and theta = 2


def test_the_plotted_error_is_the_distance_from_the_reference_value(drawn):
    explorer = explorers.higgs_model(kappa=1.5, theta=2.0, beta=1.0, keep=4)
    bond_dimensions, errors = drawn(explorer, 1, "CTMRG")
    readout = explorer.scene.readout
    assert list(bond_dimensions) == [1, 2, 4, 6, 8, 10]
    assert readout.exact == pytest.approx(FIELD, rel=1e-11)
    assert errors[2] == pytest.approx(abs(readout.value / FIELD - 1), rel=0.01)
    assert errors[0] > 0.01
    assert errors[-1] < 1e-10


def test_heavy_particles_screen_the_field_as_the_two_smallest_loops_predict(drawn):
    explorer = explorers.higgs_model(kappa=0.5, beta=0.5, keep=6)
    thetas, fields = drawn(explorer, 2, "CTMRG")
    u = iv(1, 0.5) / iv(0, 0.5)
    background = thetas / (2 * np.pi)
    one_plaquette = 2 * u**4 * np.exp(-1) * np.sinh(2 * background)
    two_plaquettes = 4 * 2 * u**6 * np.exp(-2) * np.sinh(4 * background)
    assert background - fields == pytest.approx(one_plaquette + two_plaquettes, rel=0.1)


def test_the_method_is_slower_and_less_accurate_near_the_critical_point(drawn):
    far = explorers.higgs_model(kappa=0.5, theta=3.1)
    near = explorers.higgs_model(kappa=0.9, theta=3.1)
    assert near.scene.readout.cost > 3 * far.scene.readout.cost
    assert drawn(far, 1, "CTMRG", role="mark")[1] < 1e-11
    assert drawn(near, 1, "CTMRG", role="mark")[1] > 1e-4
