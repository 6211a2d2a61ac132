import mpmath
import numpy as np
import pytest

from recint_teach import explorers
from recint_teach.explorers.lessons import levels_and_paths


def level(k, beta):
    return float(beta * mpmath.log(mpmath.besseli(0, beta) / mpmath.besseli(k, beta)))


def test_the_levels_are_logarithms_of_bessel_functions(drawn):
    k, energies = drawn(explorers.levels_and_paths(beta=7, n=48), 2, "levels")
    assert sorted(k) == list(range(-3, 4))
    assert energies == pytest.approx([level(j, 7) for j in k], rel=1e-11)


def test_the_levels_approach_the_drawn_parabola_in_proportion_to_the_time_step(drawn):
    explorer = explorers.levels_and_paths(beta=50, n=64)
    k, energies = drawn(explorer, 2, "levels")
    assert energies == pytest.approx(k**2 / 2 * (1 + 1 / (2 * 50)), rel=3e-4)
    k, parabola = drawn(explorer, 2, "continuum, $k^2/2$")
    assert parabola == pytest.approx(k**2 / 2)


@pytest.mark.parametrize(
    ("label", "exact"), [("gap by FFT", level(1, 10)), ("against the continuum", 0.5)]
)
def test_the_errors_are_those_of_aliased_bessel_functions(drawn, aliased, label, exact):
    n, errors = drawn(explorers.levels_and_paths(beta=10), 1, label)
    gaps = np.array([-10 * np.diff(np.log(aliased(10, int(size))[:2]))[0] for size in n])
    assert errors == pytest.approx(np.abs(gaps / exact - 1), rel=1e-6, abs=1e-13)


def test_the_spectrum_costs_one_transform(drawn):
    n, cost = drawn(explorers.levels_and_paths(), 0, "gap by FFT")
    assert cost == pytest.approx(n * np.log2(n))


def test_the_line_of_reach_is_the_inverse_of_the_span_of_time(drawn):
    assert drawn(explorers.levels_and_paths(L=10, beta=20), 2, "$1/T$")[1] == pytest.approx(2)


def test_each_drawn_path_starts_at_zero_and_ends_on_a_whole_turn(drawn):
    x, y = drawn(explorers.levels_and_paths(L=40, beta=5), 3, "three paths")
    for place, turns in zip(x.reshape(3, 41), y.reshape(3, 41), strict=True):
        assert place == pytest.approx(np.linspace(0, 1, 41))
        assert turns[0] == 0 and turns.any()
        assert turns[-1] == pytest.approx(round(turns[-1]))


@pytest.mark.parametrize("beta", [0.5, 4, 50])
def test_the_steps_of_the_paths_have_the_rotors_mean_cosine(beta):
    cosines = np.cos(2 * np.pi * np.diff(levels_and_paths.paths(400, beta)))
    noise = cosines.std() / np.sqrt(cosines.size)
    assert cosines.mean() == pytest.approx(np.exp(-level(1, beta) / beta), abs=4 * noise)
