"""The rows of Table 1, called with plain arrays, against a sum over every point."""

import inspect
import itertools
import math

import numpy as np
import pytest
from scipy.linalg import circulant

from recint_teach import PrecisionWarning
from recint_teach.integration import table


def sum_over_every_point(matrices):
    L, n = len(matrices), len(matrices[0])
    return sum(
        math.prod(matrices[i][k[i], k[(i + 1) % L]] for i in range(L))
        for k in itertools.product(range(n), repeat=L)
    )


def random_arrays(shape, dtype):
    rng = np.random.default_rng(0)
    return rng.normal(size=shape) + (1j * rng.normal(size=shape) if dtype is complex else 0)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("L", [1, 2, 3, 6])
def test_every_row_gives_the_sum_over_every_point(L, dtype):
    matrices, rows = random_arrays((L, 3, 3), dtype), random_arrays((L, 3), dtype)
    circulants = [circulant(row).T for row in rows]
    A_0, A = matrices[0], matrices[-1]
    results_and_rings = [
        (table.a0(matrices), matrices),
        (table.a1(matrices), matrices),
        (table.a1(iter(matrices)), matrices),
        (table.a2(A, L), [A] * L),
        (table.a3(A, L), [A] * L),
        (table.a3(A, L, A_0=A_0), [A_0] + [A] * (L - 1)),
        (table.a4(A_0, A, L), [A_0] + [A] * (L - 1)),
        (table.a5(rows), circulants),
        (table.a6(row=rows[0], L=L), circulants[:1] * L),
        (table.a7(rows[0], rows[-1], L), circulants[:1] + circulants[-1:] * (L - 1)),
    ]
    for result, ring in results_and_rings:
        assert type(result) is dtype
        assert result == pytest.approx(sum_over_every_point(ring), rel=1e-12)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("convert", [list, np.array, np.matrix, np.int8, np.float16])
def test_any_type_of_matrix_is_computed_in_double_precision(convert):
    A = convert([[2, 1], [1, 2]])
    assert table.a0([A] * 10) == 3**10 + 1
    for result in (table.a1([A] * 50), table.a2(A, 50), table.a3(A, 50), table.a4(A, A, 50.0)):
        assert result == pytest.approx(3.0**50 + 1, rel=1e-13)


def test_a_matrix_of_booleans_counts_paths():
    assert table.a2(~np.eye(3, dtype=bool), 4) == 2**4 + 2


def test_a_sum_that_underflows_warns_and_a_true_zero_does_not():
    for call in (lambda: table.a2(np.eye(2) / 10, 400), lambda: table.a6([0.1, 0], 400)):
        with pytest.warns(PrecisionWarning, match="underflows"):
            call()
    assert table.a2([[0, 1], [1, 0]], 3) == 0


def test_nearly_dependent_eigenvectors_warn():
    with pytest.warns(PrecisionWarning, match="a4"):
        table.a3([[1, 1], [1e-20, 1]], 5, np.ones((2, 2)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: table.a2([2, 1], 3), "square matrix"),
        (lambda: table.a2(np.ones((2, 3)), 3), "square matrix"),
        (lambda: table.a2(np.ones((2, 2, 2)), 3), "square matrix"),
        (lambda: table.a2(np.cos, 3), "array of numbers"),
        (lambda: table.a2(np.eye(2), -1), "L must be an integer"),
        (lambda: table.a6([2, 1], 2.5), "L must be an integer"),
        (lambda: table.a6([2, 1], math.inf), "L must be an integer"),
        (lambda: table.a6(np.eye(2), 3), "first row"),
        (lambda: table.a7([1], [2, 1], 3), "same number of points"),
        (lambda: table.a0([np.eye(2), np.eye(3)]), "same number of points"),
        (lambda: table.a1(np.eye(2)), r"matrices\[0\] must be a square matrix"),
        (lambda: table.a5([]), "got none"),
        (lambda: table.a0([np.eye(32)] * 40), "the limit is"),
        (lambda: table.a3([[1, 1], [0, 1]], 5, np.ones((2, 2))), "diagonalisable"),
    ],
)
def test_an_argument_that_would_give_a_wrong_sum_is_refused(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_the_source_that_a_student_sees_is_the_formula():
    assert "np.fft.fft(row)" in inspect.getsource(table.a6)
