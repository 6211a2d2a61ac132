"""The counts that the lessons plot, against a tally of the work that the code really does."""

import math
import types

import numpy as np
import pytest

from recint_teach import Difference, integrate, rules
from recint_teach.integration import costs
from recint_teach.integration.numerics import circulants, matrices
from recint_teach.models import u1


@pytest.fixture
def work(monkeypatch):
    """Tally n^3 for a matrix product or a diagonalisation, n log n for an FFT, 1 for a summand."""
    tally = {"matrices": 0, "transforms": 0, "summands": 0}

    class Counted(np.ndarray):
        def __array_ufunc__(self, ufunc, method, *inputs, out=None, **options):
            plain = [np.asarray(x) if isinstance(x, Counted) else x for x in inputs]
            if ufunc is np.matmul:
                tally["matrices"] += plain[0].size * plain[0].shape[-1]
            if ufunc is np.add and method == "reduce":
                tally["summands"] += plain[0].size
            if out:
                options["out"] = tuple(map(np.asarray, out))
            result = getattr(ufunc, method)(*plain, **options)
            return result.view(Counted) if isinstance(result, np.ndarray) else result

    def counting(owner, name, kind, count):
        original = getattr(owner, name)

        def counted(array):
            tally[kind] += count(array)
            return original(np.asarray(array))

        monkeypatch.setattr(owner, name, counted)

    transforms = types.SimpleNamespace(fft=np.fft.fft, rfft=np.fft.rfft)
    monkeypatch.setattr(circulants, "fft", transforms)
    for name in ("fft", "rfft"):
        counting(transforms, name, "transforms", lambda x: x.size * math.log2(x.shape[-1]))
    counting(np.linalg, "eigvalsh", "matrices", lambda A: A.size * A.shape[-1])
    scaled = matrices.ScaledMatrix.scaled

    def counted_matrix(*arguments):
        A = scaled(*arguments)
        A.values = A.values.view(Counted)
        return A

    monkeypatch.setattr(matrices.ScaledMatrix, "scaled", staticmethod(counted_matrix))
    return tally


def weight(x):
    return np.exp(np.cos(2 * np.pi * x))


@pytest.mark.parametrize(("L", "n"), [(2, 7), (3, 40), (6, 4), (6, 9), (18, 2)])
def test_the_naive_sum_adds_exactly_n_to_the_l_terms(L, n, work):
    result = integrate(Difference(weight), L, rules.rectangle(n), method="naive")
    assert work["summands"] == n**L == result.cost == costs.operations("A0", L, n)


@pytest.mark.parametrize("n", [8, 64])
@pytest.mark.parametrize("L", [16, 100, 1000])
@pytest.mark.parametrize(
    ("scenario", "method"),
    [
        (f"A{row}", m)
        for row, m in enumerate(["chain", "power", "eig", "power", "fft", "fft", "fft"], 1)
    ],
)
def test_a_scenario_does_the_work_that_it_counts(scenario, method, L, n, work):
    f = [Difference(weight) for _ in range(L)] if scenario in ("A1", "A5") else Difference(weight)
    first = Difference(weight) if scenario in ("A4", "A7") else None
    result = integrate(f, L, rules.rectangle(n), first=first, method=method)
    assert (result.scenario, result.cost) == (scenario, costs.operations(scenario, L, n))
    # Repeated squaring takes between log L and 2 log L products.
    most = 2 if method == "power" else 1
    assert 0.85 <= (work["matrices"] + work["transforms"]) / result.cost <= most


@pytest.mark.parametrize(("L", "n"), [(3, 16), (12, 16), (3, 256)])
@pytest.mark.parametrize("equal", [True, False])
@pytest.mark.parametrize(("stage", "N"), [(1, 8), (1, 128), (2, None), (3, None)])
def test_a_stage_does_exactly_the_transforms_that_it_counts(stage, N, equal, L, n, work):
    f = weight if equal else [[lambda x: weight(x) for _ in range(L)] for _ in range(L)]
    result = u1.integrate(f, L, n, stage, N)
    assert work["transforms"] == result.cost == u1.cost(L, n, stage, N, equal)


def test_a_count_too_large_for_a_float_is_infinite():
    assert costs.operations("A0", 10**9, 100) == math.inf
