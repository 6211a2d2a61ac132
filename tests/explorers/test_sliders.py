import numpy as np
import pytest

from recint_teach.explorers.sliders import format_value, linear, listed, logarithmic

SITES = logarithmic("L", "sites L", 2, 1e9, integer=True)


@pytest.mark.parametrize("value", [37, 37.0, np.int32(37), np.float64(37)])
def test_an_integer_between_the_stops_becomes_a_plain_int(value):
    assert type(SITES.accept(value)) is int
    assert SITES.accept(value) == 37


@pytest.mark.parametrize("value", [1, 2.5, 2e9, np.nan, np.inf, 10**400, "8", None, True, 1j])
def test_a_refusal_says_what_is_accepted(value):
    with pytest.raises((TypeError, ValueError), match="L must be an integer from 2 to 1e9"):
        SITES.accept(value)


def test_a_listed_slider_takes_only_its_values():
    assert listed("N", "outer N", [8, 16]).accept(16.0) == 16
    with pytest.raises(ValueError, match="N must be one of 8, 16; got 12"):
        listed("N", "outer N", [8, 16]).accept(12)
    with pytest.raises(ValueError, match="z must be one of good, bad; got 'ugly'"):
        listed("z", "vector z", ["good", "bad"]).accept("ugly")


def test_fractional_steps_are_round_numbers():
    assert linear("theta", "angle θ", 0, 0.5, 0.1).stops == (0, 0.1, 0.2, 0.3, 0.4, 0.5)


def test_every_stop_can_be_typed_as_it_is_shown():
    assert [float(format_value(stop)) for stop in SITES.stops] == list(SITES.stops)
    thirds = listed("h", "step h", [-1 / 3, 1 / 3])
    assert [thirds.parse(format_value(stop)) for stop in thirds.stops] == [-1 / 3, 1 / 3]
    assert linear("c", "weight c", -1, 1, 0.5).parse(" −0.25") == -0.25


def test_real_limits_make_a_real_slider():
    assert linear("mu", "mu", 0.0, 2.0).accept(0.25) == 0.25
    assert linear("mu", "mu", 0.5, 2.5, 1).stops == (0.5, 1.5, 2.5)
