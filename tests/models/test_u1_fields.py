import numpy as np
import pytest

from recint_teach.models import exact
from recint_teach.models.u1_fields import typical_field


def plaquette_cosines(a, b):
    return np.cos(2 * np.pi * (a + np.roll(b, -1, axis=-2) - np.roll(a, -1, axis=-1) - b))


def test_plaquettes_have_the_exact_mean_and_links_and_winding_loops_average_to_zero():
    a, b = np.swapaxes([typical_field(2, 4, seed) for seed in range(300)], 0, 1)
    cosines = plaquette_cosines(a, b)
    deviations = (cosines.mean(axis=0) - exact.u1_plaquette(2, 4)) / cosines.std(axis=0)
    assert np.abs(deviations).max() < 4 / np.sqrt(300)
    for angles in (a, b, a.sum(axis=1), b.sum(axis=2)):
        assert np.abs(np.exp(2j * np.pi * angles).mean(axis=0)).max() < 3 / np.sqrt(300)


@pytest.mark.parametrize("beta", [-3, 0, 1, 200])
def test_one_large_field_averages_to_the_mean_plaquette(beta):
    cosines = plaquette_cosines(*typical_field(30, beta, seed=1))
    assert abs(cosines.mean() - exact.u1_plaquette(30, beta)) < 4 * cosines.std() / 30


def test_a_seed_fixes_the_field():
    np.testing.assert_array_equal(typical_field(3, 1, seed=5), typical_field(3, 1, seed=5))
    assert not np.allclose(typical_field(3, 1, seed=5), typical_field(3, 1, seed=6))


@pytest.mark.parametrize(("L", "beta", "name"), [(0, 1, "L"), (2.5, 1, "L"), (3, np.nan, "beta")])
def test_a_bad_argument_is_named(L, beta, name):
    with pytest.raises((TypeError, ValueError), match=f"^{name} must"):
        typical_field(L, beta)
