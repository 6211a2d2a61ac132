import pytest

from recint_teach import explorers

INFINITE_LATTICE = 0.4749887178647131  # beta = 1, from reference_values.csv
SUMS = [0.472538, 0.474677, 0.474948, 0.474984]  # up to sizes 2 to 5, by a separate program


def test_the_errors_and_terms_are_those_of_the_known_sums(drawn):
    explorer = explorers.open_columns(beta=1, n=5)
    sizes, errors = drawn(explorer, 1, "finite lattice method")
    assert list(sizes) == [2, 3, 4, 5]
    assert errors == pytest.approx([1 - total / INFINITE_LATTICE for total in SUMS], abs=1.5e-6)
    assert drawn(explorer, 2, "terms")[1].cumsum() + 0.446390 == pytest.approx(SUMS, abs=1e-6)


def test_the_costs_are_the_counts(drawn):
    explorer = explorers.open_columns(n=3)
    assert drawn(explorer, 0, "all eigenvalues (A3)")[1] == pytest.approx(
        [27.0**faces for faces in (1, 2, 4, 6, 9)]
    )
    assert drawn(explorer, 0, "finite lattice method")[1][:2] == pytest.approx(
        [12 * 9, 12 * (9 + 2 * 27)]
    )


def test_what_is_too_costly_is_not_run():
    assert explorers.open_columns(size=6, n=5).scene.readout.value is None
