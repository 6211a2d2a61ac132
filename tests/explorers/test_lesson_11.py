import pytest

from recint_teach import explorers
from recint_teach.models import exact, u1_3d

CONVERGED = 0.2584006807550048  # T = 2 and beta = 0.5, from the dual height model


def test_the_errors_are_those_against_the_reference_value(drawn):
    explorer = explorers.three_dimensions(T=2, beta=0.5)
    n, errors = drawn(explorer, 1, "flux basis")
    expected = [abs(u1_3d.plaquette(2, 0.5, k) / CONVERGED - 1) for k in n]
    assert max(n) == 12
    assert errors == pytest.approx(expected, abs=1e-13)
    assert explorer.scene.readout.exact == pytest.approx(CONVERGED, rel=1e-12)


def test_the_costs_are_the_counts(drawn):
    explorer = explorers.three_dimensions(T=1)
    for label, power in (("naive sum (A0)", 12), ("basis of angles (A3)", 24)):
        n, cost = drawn(explorer, 0, label)
        assert cost == pytest.approx(n**power)


def test_the_effect_of_a_finite_time_starts_at_the_two_dimensional_value(drawn):
    T, change = drawn(explorers.three_dimensions(beta=0.8), 2, "difference from T = ∞")
    values = [exact.u1_plaquette(2, 0.8), *(u1_3d.plaquette(t, 0.8) for t in T[1:4])]
    infinite = u1_3d.plaquette(10**9, 0.8)
    assert change[:4] == pytest.approx([abs(value / infinite - 1) for value in values], rel=1e-8)
    assert change[T > 50].max() == 1e-16


def test_a_setting_that_is_too_costly_is_reported_and_not_run():
    scene = explorers.three_dimensions(beta=1, n=10).scene
    assert scene.readout.value is None
    assert scene.notes[1] == "n ≥ 8: too costly to run"
