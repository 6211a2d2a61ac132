"""What the explorer of lesson 08 plots, against the models and mpmath."""

import numpy as np
import pytest

from recint_teach import explorers, rules
from recint_teach.models import rotor, stencils


def test_the_lattice_errors_are_those_of_the_package(drawn, rotor_oracle):
    def error(L, n):
        return abs(rotor.mean_cos(L, 1, n, stencil="central4") / rotor_oracle(L // 2, 1)[0] - 1)

    explorer = explorers.higher_order(L=24, beta=1.0, n=53)
    sizes, errors = drawn(explorer, 1, "lattice rule")
    assert errors == pytest.approx([error(24, int(n)) for n in sizes], abs=1e-12)
    lengths, errors = drawn(explorer, 2, "lattice rule")
    assert errors == pytest.approx([error(int(L), 53) for L in lengths], abs=1e-12)
    assert (len(sizes), lengths[0], lengths[-1]) == (7, 4, 1024)


def test_the_grid_errors_are_those_of_the_tensor_rule(drawn, rotor_oracle):
    sizes, errors = drawn(explorers.higher_order(L=16, beta=1.0), 1, "grid")
    grids = [rules.tensor(rules.rectangle(m), 4) for m in (2, 3, 4)]
    values = np.array([stencils.by_rule(16, 1, grid, "auto", "central4") for grid in grids])
    assert list(sizes) == [grid.n for grid in grids]
    assert errors == pytest.approx(np.abs(values / rotor_oracle(8, 1)[0] - 1))


def test_the_costs_count_blocks_and_not_sites(drawn):
    explorer = explorers.higher_order(L=16, n=31)
    counts = {"naive sum": 31**4, "matrix product (B1)": 4 * 31**3, "matrix power (B4)": 2 * 31**3}
    for label, count in counts.items():
        assert drawn(explorer, 0, label, role="mark")[1] == pytest.approx([count])


def test_the_timed_power_gives_the_plotted_value():
    explorer = explorers.higher_order(L=24, beta=1.0, n=53)
    (power,) = (sweep for sweep in explorer.definition.timed if sweep.style == "power")
    assert power.run(L=24, beta=1.0, n=53) == explorer.scene.readout.value
