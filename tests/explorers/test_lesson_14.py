"""What the explorer of lesson 14 plots, against Onsager, the reference values and a series."""

import numpy as np
import pytest
from scipy.special import iv

from recint_teach import explorers

XY, ISING = 0.2736946139544615, 0.3522495354162225  # the mean links at beta = 0.5 and 0.3


def test_the_error_falls_with_the_bond_dimension_towards_the_reference_value(drawn):
    explorer = explorers.corner_transfer(beta=0.5, n=12, keep=15)
    keeps, errors = drawn(explorer, 1, "CTMRG")
    assert list(keeps) == [1, 3, 5, 7, 9, 11, 13, 15]
    assert np.all(np.diff(errors) < 0)
    assert errors[-1] == pytest.approx(abs(explorer.scene.readout.value / XY - 1), rel=0.01)
    assert explorer.scene.readout.exact == pytest.approx(XY, rel=1e-12)


def test_four_points_converge_to_the_ising_model_and_not_to_the_xy_model(drawn):
    explorer = explorers.corner_transfer(beta=0.6, n=4, keep=15)
    assert explorer.scene.readout.value == pytest.approx(ISING, rel=1e-7)
    assert drawn(explorer, 1, "CTMRG")[1][-1] > 0.01


def test_the_fractions_add_up_to_one_and_the_first_pair_is_a_loop_round_the_middle(drawn):
    explorer = explorers.corner_transfer(beta=0.2, n=12, keep=7)
    (ranks, kept), (later, discarded) = drawn(explorer, 2, "kept"), drawn(explorer, 2, "discarded")
    assert [*ranks, *later] == list(range(1, 21))
    assert len(kept) == 7
    assert kept.sum() + discarded.sum() == pytest.approx(1, abs=1e-12)
    assert kept[1:3] == pytest.approx([(iv(1, 0.2) / iv(0, 0.2)) ** 4] * 2, rel=0.15)
