"""What the explorer of lesson 13 plots, against Bessel functions."""

import mpmath
import numpy as np
import pytest

from recint_teach import explorers
from recint_teach.explorers.lessons import levels_and_paths


def level(k, beta):
    return float(beta * mpmath.log(mpmath.besseli(0, beta) / mpmath.besseli(k, beta)))


def test_the_gap_is_the_logarithm_of_a_ratio_of_bessel_functions():
    readout = levels_and_paths.readout(beta=7, n=48)
    assert [readout.value, readout.exact] == pytest.approx([level(1, 7)] * 2, rel=1e-11)


def test_the_gap_approaches_the_continuum_in_proportion_to_the_time_step():
    gap = levels_and_paths.readout(beta=50, n=64).value
    assert gap == pytest.approx(0.5 * (1 + 1 / (2 * 50)), rel=3e-4)


@pytest.mark.parametrize(
    ("label", "exact"), [("gap by FFT", level(1, 10)), ("compared with the continuum", 0.5)]
)
def test_the_errors_are_those_of_aliased_bessel_functions(drawn, aliased, label, exact):
    n, errors = drawn(explorers.levels_and_paths(beta=10), 1, label)
    gaps = np.array([-10 * np.diff(np.log(aliased(10, int(size))[:2]))[0] for size in n])
    assert errors == pytest.approx(np.abs(gaps / exact - 1), rel=1e-6, abs=1e-13)


def test_the_spectrum_costs_one_transform(drawn):
    n, cost = drawn(explorers.levels_and_paths(), 0, "gap by FFT")
    assert cost == pytest.approx(n * np.log2(n))


def test_the_temperature_is_the_inverse_of_the_duration():
    assert explorers.levels_and_paths(L=10, beta=20).scene.notes[2] == "T = 0.5, Θ = 2"


def test_the_paths_differ_and_each_ends_after_an_integer_number_of_turns(drawn):
    explorer = explorers.levels_and_paths(L=40, beta=5)
    paths = [drawn(explorer, 2, f"path {number}") for number in (1, 2, 3)]
    assert len({tuple(turns) for _, turns in paths}) == 3
    for positions, turns in paths:
        assert positions == pytest.approx(np.linspace(0, 1, 41))
        assert turns[0] == 0 and turns.any()
        assert turns[-1] == pytest.approx(round(turns[-1]))


@pytest.mark.parametrize("beta", [0.5, 4, 50])
def test_the_steps_of_the_paths_have_the_rotors_mean_cosine(beta):
    cosines = np.cos(2 * np.pi * np.diff(levels_and_paths.paths(400, beta)))
    noise = cosines.std() / np.sqrt(cosines.size)
    assert cosines.mean() == pytest.approx(np.exp(-level(1, beta) / beta), abs=4 * noise)
