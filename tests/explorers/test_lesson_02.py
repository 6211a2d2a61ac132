import numpy as np
import pytest

from recint_teach import explorers


def test_the_errors_are_those_of_aliased_bessel_functions(drawn, aliased_error):
    n, errors = drawn(explorers.recursive_trace(L=7, beta=10), 1, "matrix power (A4)")
    expected = [aliased_error(7, 10, int(size)) for size in n]
    assert errors == pytest.approx(expected, rel=1e-6, abs=1e-13)


def test_the_spectrum_and_its_powers_are_aliased_bessel_functions(drawn, aliased):
    explorer = explorers.recursive_trace(L=5, beta=4, n=9)
    expected = np.sort(aliased(4, 9))[::-1] / aliased(4, 9)[0]
    assert drawn(explorer, 2, "λ")[0] == pytest.approx(np.arange(9) / 9)
    assert drawn(explorer, 2, "λ")[1] == pytest.approx(expected, rel=1e-10)
    assert drawn(explorer, 2, "$λ^L$")[1] == pytest.approx(expected**5, rel=1e-10)
    explorer.set(L=1e9)
    assert explorer.scene.notes[2] == "terms that matter: 1 of 9"


@pytest.mark.parametrize(
    ("label", "count"),
    [
        ("matrix product (A1)", lambda L: L * 8**3),
        ("matrix power (A4)", lambda L: np.log2(L) * 8**3),
        ("eigenvalues (A3)", lambda L: 0 * L + 8**3),
    ],
)
def test_the_costs_are_those_of_table_1(drawn, label, count):
    L, cost = drawn(explorers.recursive_trace(n=8), 0, label)
    assert (L[0], L[-1]) == (2, 1e9)
    assert cost == pytest.approx(count(L))
