import numpy as np
import pytest
from scipy.special import iv

from recint_teach import explorers
from recint_teach.explorers.lessons import three_stages
from recint_teach.models import rotor, u1_stages

STAGES = ["stage one", "stage two", "stage three"]
K = np.arange(-60, 61)


def aliased_plaquette(L, beta, n):
    first = np.bincount(K % n, (iv(K - 1, beta) + iv(K + 1, beta)) / 2)
    rest = np.bincount(K % n, iv(K, beta))
    power = (rest / rest[0]) ** (L * L - 1)
    return first @ power / (rest @ power)


@pytest.mark.parametrize("stage", STAGES)
def test_with_equal_rules_every_stage_has_the_aliasing_error(drawn, stage):
    explorer = explorers.three_stages(L=3, beta=5.0, N="n")
    sizes, errors = drawn(explorer, 2, stage)
    truth = aliased_plaquette(3, 5.0, len(K))
    expected = [abs(aliased_plaquette(3, 5.0, int(n)) / truth - 1) for n in sizes]
    assert errors == pytest.approx(expected, rel=1e-6, abs=1e-13)
    assert explorer.scene.notes[2] == "all three coincide"


def test_each_error_comes_from_the_stage_that_it_names(monkeypatch):
    called = []

    def watch(module, name):
        original = getattr(module, name)
        monkeypatch.setattr(
            module, name, lambda *given, **named: called.append(name) or original(*given, **named)
        )

    watch(u1_stages, "stage_one")
    watch(u1_stages, "stage_two")
    watch(rotor, "mean_cos")
    three_stages.plaquette.cache_clear()
    sweeps = {sweep.label: sweep for sweep in three_stages.DEFINITION.panels[2].layers}
    for stage in STAGES:
        sweeps[stage].compute(L=4, beta=4.0, n=8, N="n")
    assert called == ["stage_one", "stage_two", "mean_cos"]


def test_four_outer_points_hold_back_stage_one_alone(drawn):
    explorer = explorers.three_stages(L=4, beta=4.0, N="4")
    one, two, three = (drawn(explorer, 2, stage)[1][-1] for stage in STAGES)
    assert one > 1e-3
    assert max(two, three) < 1e-13
    assert explorer.scene.notes[2] == "two and three coincide"


def test_the_costs_count_the_transforms_of_each_stage(drawn):
    explorer = explorers.three_stages(L=10, n=16, N="2n")
    L, cost = drawn(explorer, 0, "stage one")
    assert cost == pytest.approx(32 * L * 16 * 4 + 32 * 5)
    n, cost = drawn(explorer, 1, "stage two")
    assert cost == pytest.approx((n + 2) * n * np.log2(n))
    n, cost = drawn(explorer, 1, "stage three")
    assert cost == pytest.approx(n * np.log2(n))


def test_on_a_huge_lattice_stage_one_is_counted_and_not_run(drawn):
    explorer = explorers.three_stages(L=10**9)
    assert len(drawn(explorer, 2, "stage one")[0]) == 0
    assert len(drawn(explorer, 2, "stage two")[0]) > 0
    assert explorer.scene.notes[2] == "stage one: too costly to run"
    assert "stage one not run" in explorer.scene.remark
