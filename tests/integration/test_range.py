"""Extreme factors give mpmath's value or a warning, and the advice in each warning works."""

import math
import re
import tracemalloc

import mpmath
import numpy as np
import pytest
from scipy import special

from recint_teach import (
    Difference,
    PrecisionWarning,
    correlation,
    expectation,
    integrate,
    precision_warnings,
    rules,
    set_limits,
)
from recint_teach.models import u1

METHODS = ["naive", "chain", "power", "eig", "fft", "auto"]
SEEDS = pytest.mark.parametrize("seed", range(60))


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(60):
        yield


def exact_matrix(*tables):
    """The product of the tables, entry by entry, in a type that has no bound on its exponent."""
    rows, columns = (range(size) for size in tables[0].shape)
    return mpmath.matrix(
        [[mpmath.fprod(T[p, q].item() for T in tables) for q in columns] for p in rows]
    )


def exact_trace(runs):
    product = math.prod((A**m for A, m in runs[1:]), start=runs[0][0] ** runs[0][1])
    return mpmath.fsum(product[k, k] for k in range(product.rows))


def assert_right(result, exact, L):
    if exact == 0:
        assert result.value == 0
    else:
        # A float holds log Q to 16 digits, and so Q to fewer if its logarithm is large.
        allowed = 1e-11 + 1e-13 * L + 1e-15 * abs(result.log)
        assert abs(result.sign * mpmath.exp(result.log) / exact - 1) < allowed


def extreme_table(rng, shape, decades, signs="positive"):
    """Entries between 10^-decades and 10^decades in modulus, a random fraction of them zero."""
    table = 10 ** rng.uniform(-decades, decades, shape) * (rng.random(shape) > rng.random() / 2)
    if len(shape) == 2 and rng.random() < 0.4:  # states that are never left, or never reached
        table = np.triu(table) if rng.random() < 0.7 else np.diag(np.diag(table))
    phases = {
        "positive": 1,
        "real": rng.choice([-1, 1], shape),
        "complex": np.exp(2j * np.pi * rng.random(shape)),
    }
    return table * phases[signs]


def random_ring(seed, circulant, signs):
    """Tables with the lengths of their runs, the factor that reads a table, and the rule."""
    rng = np.random.default_rng(seed)
    n, decades = rng.integers(2, 5), rng.choice([1, 8, 100, 300])
    counts = [int(rng.choice([1, 2, 5, 40, 333, 2000])) for _ in range(rng.choice([1, 1, 2, 3, 6]))]
    if circulant:
        columns = [extreme_table(rng, (n,), decades, signs) for _ in counts]
        tables = [c[(np.arange(n) - np.arange(n)[:, None]) % n] for c in columns]
        rule = rules.rectangle(n)
    else:
        tables = [extreme_table(rng, (n, n), decades, signs) for _ in counts]
        rule = rules.Rule(range(n), 10 ** rng.uniform(-decades, decades, n))

    def factor(T):
        if circulant:
            return Difference(lambda x: T[0, np.rint(x * n).astype(int) % n])
        return lambda u, v: T[u.astype(int), v.astype(int)]

    return tables, counts, factor, rule


def exact_ring(tables, counts, rule, observable=None):
    W = np.tile(rule.weights, (rule.n, 1))
    first = exact_matrix(tables[0], W, np.ones(W.shape) if observable is None else observable)
    rest = zip(tables, [counts[0] - 1, *counts[1:]], strict=True)
    return exact_trace([(first, 1), *((exact_matrix(T, W), m) for T, m in rest)])


def list_of_factors(tables, counts, factor):
    return [f for T, m in zip(tables, counts, strict=True) for f in [factor(T)] * m]


@SEEDS
@pytest.mark.parametrize("circulant", [False, True])
def test_auto_is_right_for_factors_that_are_not_negative(seed, circulant):
    tables, counts, factor, rule = random_ring(seed, circulant, "positive")
    factors, L, Q = (
        list_of_factors(tables, counts, factor),
        sum(counts),
        exact_ring(tables, counts, rule),
    )
    assert_right(integrate(factors, L, rule), Q, L)
    if Q != 0:
        n = rule.n
        observed = np.eye(n) if circulant else np.outer(np.arange(n) == 0, np.ones(n))
        mean = float(exact_ring(tables, counts, rule, observed) / Q)
        found = expectation(factor(observed), factors, L, rule)
        assert found == pytest.approx(mean, rel=1e-11, abs=1e-290)
        if not circulant:
            at_zero = correlation(lambda u: u == 0, np.ones_like, L // 2, factors, L, rule)
            assert at_zero == pytest.approx(mean, rel=1e-11, abs=1e-290)


@SEEDS
@pytest.mark.parametrize("circulant", [False, True])
@pytest.mark.parametrize("signs", ["positive", "real", "complex"])
def test_every_method_is_right_or_warns(seed, circulant, signs):
    tables, counts, factor, rule = random_ring(seed + 1000, circulant, signs)
    factors, L = list_of_factors(tables, counts, factor), sum(counts)
    with mpmath.workdps(60 if signs == "positive" else 2500):
        Q = exact_ring(tables, counts, rule)
    for method in METHODS:
        if method == "naive" and L > 6:
            continue
        try:
            with precision_warnings.collected() as warned:
                result = integrate(factors, L, rule, method=method)
        except ValueError as refusal:
            assert re.search("does not apply|diagonalisable", str(refusal))
            continue
        if not warned:
            assert_right(result, Q, 20 * L)


def nearly_degenerate(kind, rng):
    """A table whose largest eigenvalues are equal in modulus (if "conjugate"), or nearly so."""
    n, gap = rng.integers(3, 6), 10 ** rng.uniform(-10, -3)
    if kind == "wells":
        return np.diag(1 + gap * rng.normal(size=n)) + gap * rng.random((n, n))
    columns = {
        "peak": np.eye(n)[rng.integers(n)] + gap * rng.random(n),
        "complex": np.fft.ifft([1, 1 - gap, *rng.uniform(0, 0.8, n - 2)]),
        "conjugate": np.cos(2 * np.pi * (np.arange(n) / n + rng.random())) + rng.random(n) / 9,
    }
    return columns[kind][(np.arange(n) - np.arange(n)[:, None]) % n]


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("kind", ["wells", "peak", "complex", "conjugate"])
def test_a_mean_on_a_long_ring_is_right_or_warns_if_eigenvalues_are_nearly_degenerate(seed, kind):
    rng = np.random.default_rng(seed)
    T, L = nearly_degenerate(kind, rng), 10 ** int(rng.integers(3, 13))
    n = len(T)
    if kind == "wells":
        rule, observed = rules.states(n), np.outer(np.arange(n) == 0, np.ones(n))
        f, observable = lambda u, v: T[u, v], lambda u, v: u == 0
        methods = ["power", "eig"]
    else:
        rule, observed = rules.rectangle(n), np.eye(n)
        f = Difference(lambda x: T[0, np.rint(x * n).astype(int) % n])
        observable, methods = Difference(lambda x: np.rint(x * n) % n == 0), ["power", "fft"]
    mean = complex(exact_ring([T], [L], rule, observed) / exact_ring([T], [L], rule))
    for method in [*methods, "auto"]:
        with precision_warnings.collected() as warned:
            found = expectation(observable, f, L, rule, method=method)
        assert warned or found == pytest.approx(mean, rel=1e-10, abs=1e-10)


def test_the_ising_chain_at_large_beta_in_a_weak_field_warns_unless_the_ring_is_short():
    spins, spin = rules.Rule([1, -1], [1, 1]), lambda u, v: u

    def ising_factor(beta):
        return lambda u, v: np.exp(beta * u * v + 1e-9 * (u + v) / 2)

    with pytest.warns(PrecisionWarning, match="a shorter ring"):
        expectation(spin, ising_factor(10), math.inf, spins)
    assert expectation(spin, ising_factor(10), 1000, spins) == pytest.approx(1e-6, abs=1e-11)
    warm = expectation(spin, ising_factor(1), math.inf, spins)
    assert warm == pytest.approx(1e-9 * math.exp(2), abs=1e-14)


def harmonic(x):
    return np.cos(2 * np.pi * x)


@pytest.mark.parametrize("shift", [-700, 708])
def test_perturbing_a_row_at_the_end_of_the_range_brings_no_warning(shift):
    f = Difference(lambda x: np.exp(shift) * np.exp(harmonic(x)))
    with precision_warnings.collected() as warned:
        found = correlation(harmonic, harmonic, 1, f, 10**9, rules.rectangle(32))
    assert not warned
    assert found == pytest.approx(special.i1(1) / special.i0(1) / 2, rel=1e-13)


def test_a_correlation_length_of_a_billion_sites_warns():
    nearly_diagonal, rule = Difference(lambda x: 1e-9 + (x % 1 == 0)), rules.rectangle(2)
    with pytest.warns(PrecisionWarning, match="almost equal"):
        correlation(harmonic, harmonic, 10**9, nearly_diagonal, 10**11, rule)
    near = correlation(harmonic, harmonic, 100, nearly_diagonal, 10**11, rule)
    assert near == pytest.approx(1 - 2e-7, abs=1e-12)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("order", [2, 3])
def test_grouped_factors_of_any_range_are_right(seed, order):
    rng, rule = np.random.default_rng(seed), rules.tensor(rules.states(2), order)
    tables = [extreme_table(rng, (2,) * (order + 1), rng.choice([1, 300])) for _ in range(2)]
    counts = [int(rng.integers(1, 150)), 0]
    counts[1] = 150 * order - counts[0]
    factors = list_of_factors(tables, counts, lambda T: lambda *x: T[x])

    def one_site_transfer_matrix(T):  # the ring again, with the last `order` spins as the state
        A = np.zeros((2**order, 2**order))
        for i, value in enumerate(T.ravel()):
            A[i // 2, i % 2**order] = value
        return exact_matrix(A)

    Q = exact_trace([(one_site_transfer_matrix(T), m) for T, m in zip(tables, counts, strict=True)])
    assert_right(integrate(factors, len(factors), rule, order=order), Q, len(factors))


def diagonal_factor(a, b):
    """A factor that keeps the state fixed, with the weight a in state 0 and b in any other."""
    return lambda u, v: (u == v) * np.where(v == 0, a, b)


def test_a_state_that_is_negligible_in_a_part_of_the_ring_may_dominate_the_whole():
    factors = [diagonal_factor(0.01, 1)] * 200 + [diagonal_factor(1, 0.01)] * 400
    assert expectation(lambda u, v: v == 0, factors, 600, rules.Rule([0, 1], [1, 1])) == 1


def cosine(beta, shift=0):
    return Difference(lambda x: np.exp(beta * np.cos(2 * np.pi * x) + shift))


@pytest.mark.parametrize("in_runs", [True, False])
def test_an_eigenvalue_that_is_negligible_in_a_part_of_the_ring_may_dominate_the_whole(in_runs):
    def twisted():
        return Difference(lambda x: np.exp(0.5 * np.cos(2 * np.pi * x) + 2j * np.pi * x))

    w, rule = cosine(0.5), rules.rectangle(32)
    inside = [twisted()] * 600 if in_runs else [twisted() for _ in range(600)]
    found = integrate(inside + [w] * 1400, 2000, rule).log - integrate(w, 2000, rule).log
    assert found == pytest.approx(600 * math.log(special.i1(0.5) / special.i0(0.5)), rel=1e-13)


@pytest.mark.parametrize("rule", [rules.Rule(range(5), [1] * 5), rules.states(5)])
def test_differences_of_integer_points_do_not_wrap_round(rule):
    result = integrate(Difference(lambda x: np.abs(x) == 1), 10, rule)
    assert result.value == pytest.approx(488, rel=1e-13)


def test_grouped_factors_are_scaled_before_they_are_multiplied():
    pairs = rules.tensor(rules.Rule([1, -1], [1, 1]), 2)
    found = integrate(lambda a, b, c: np.exp(a * b - 400), 4, pairs, order=2).log
    assert found == pytest.approx(math.log(16 * (math.cosh(1) ** 4 + math.sinh(1) ** 4)) - 1600)
    for shift in (-400, 400):
        found = integrate(cosine(1, shift), 4, rules.tensor(rules.rectangle(24), 2), order=2)
        assert found.scenario == "B6"
        assert found.log == pytest.approx(2 * math.log(special.i0(2)) + 4 * shift, rel=1e-14)


@pytest.mark.parametrize(("n", "reach"), [(30, 3), (10, 3), (12, 1), (7, 2), (20, 7)])
def test_the_methods_agree_about_a_step_on_a_grid_point(n, reach):
    def step(x):
        return np.abs((x + 0.5) % 1 - 0.5) <= reach / n

    found = [integrate(Difference(step), 4, rules.rectangle(n), method=m).value for m in METHODS]
    found += [u1.integrate(step, 2, n, stage).value for stage in (1, 2, 3)]
    assert found == pytest.approx([found[0]] * len(found), rel=1e-13)


@pytest.mark.parametrize("n", [201, 1080])
def test_the_end_weights_of_gauss_legendre_are_exact_at_high_degree(n):
    result = integrate(
        lambda u, v: 200 * np.exp(200 * (u - 1)), 100, rules.gauss_legendre(n, -1, 1)
    )
    assert result.value == pytest.approx(1, abs=2e-12)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "single",
    [
        lambda x: np.exp(np.cos(2 * np.pi * x)).astype(np.float32),
        lambda x: np.exp(np.cos(2 * np.pi * x.astype(np.float32))),
        lambda x: np.exp(np.cos(2 * np.pi * x.astype(np.float32))).astype(float),
    ],
)
def test_single_precision_warns_and_is_not_called_aperiodic(single, method):
    with pytest.warns(PrecisionWarning, match="in float64"):
        result = integrate(Difference(single), 2, rules.rectangle(24), method=method)
    assert result.value == pytest.approx(special.i0(2), rel=1e-6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shift", [-740, -800])
def test_a_factor_that_underflows_warns_and_a_constant_avoids_the_loss(method, shift):
    with pytest.warns(PrecisionWarning, match="underflow"):
        integrate(cosine(1, shift), 2, rules.rectangle(24), method=method)
    with pytest.warns(PrecisionWarning, match="add a constant to its exponent"):
        integrate(cosine(1, shift), 2, rules.rectangle(24))
    shifted = integrate(cosine(1, shift + 700), 2, rules.rectangle(24), method=method)
    assert shifted.log == pytest.approx(math.log(special.i0(2)) + 2 * (shift + 700), rel=1e-14)


@pytest.mark.parametrize("as_difference", [False, True])
def test_a_tiny_imaginary_part_gives_the_derivative(as_difference):
    f = cosine(2 + 1e-20j)
    result = integrate(f if as_difference else lambda u, v: f(u, v), 2, rules.rectangle(32))
    assert result.sign.imag / 1e-20 == pytest.approx(2 * special.i1(4) / special.i0(4), rel=1e-13)


@pytest.mark.parametrize("method", ["fft", "eig", "naive"])
def test_the_advice_to_use_auto_works(method):
    weights = np.array([1e-200, 1, 1e-200, 1])  # an odd ring must contain a tiny factor
    f = Difference(lambda x: weights[np.rint(4 * x).astype(int) % 4])
    with pytest.warns(PrecisionWarning, match='Use method="auto"'):
        integrate(f, 3, rules.rectangle(4), method=method)
    assert integrate(f, 3, rules.rectangle(4)).value == pytest.approx(12e-200 / 16, rel=1e-12)


def test_the_advice_to_raise_the_limits_works(restored_limits):
    factors, rule = (
        [diagonal_factor(0.01, 1)] * 200 + [diagonal_factor(1, 0.01)] * 400,
        rules.states(60),
    )
    set_limits(operations=1e7)
    with pytest.warns(PrecisionWarning, match="set_limits") as caught:
        integrate(factors, 600, rule)
    eval(re.search(r"set_limits\(.*\)", str(caught[0].message))[0])
    assert integrate(factors, 600, rule).log == pytest.approx(200 * math.log(0.01), rel=1e-14)


TABLE, BETAS = np.array([[1.0, 2], [3, 4]]), np.array([0.5, 1, 2])
BITS, PAIRS = rules.Rule([0, 1], [1, 1]), rules.tensor(rules.states(2), 2)


@pytest.mark.parametrize(
    ("mistaken", "advice", "corrected", "expected"),
    [
        ((lambda u, v: TABLE[u, v], BITS), "rules.states", (None, rules.states(2)), 29),
        ((lambda u, v: u & v, BITS), "rules.states", (None, rules.states(2)), 1),
        ((np.dot, PAIRS), "np.sum", (lambda u, v: np.sum(u * v, axis=-1), PAIRS), 10),
        (
            (lambda u, v: np.dot(u, v), rules.Rule(PAIRS.points, [1] * 4)),
            r"np.sum\(u \* v, axis=-1\)",
            (lambda u, v: np.sum(u * v, axis=-1), PAIRS),
            10,
        ),
        ((lambda u, v: BETAS * (u + v), BITS), "loop", (lambda u, v: BETAS[2] * (u + v), BITS), 24),
        ((Difference(lambda x: BETAS + 0 * x), BITS), "loop", (lambda u, v: BETAS[2], BITS), 16),
        (
            (lambda u, v: math.exp(u * v), BITS),
            "np.vectorize",
            (np.vectorize(lambda u, v: math.exp(u * v), otypes=[float]), BITS),
            3 + math.e**2,
        ),
        ((Difference(np.exp), BITS), "plain factor", (lambda u, v: np.exp(v - u), BITS), 4),
    ],
)
def test_the_advice_about_a_factor_works(mistaken, advice, corrected, expected):
    with pytest.raises((TypeError, ValueError), match=advice):
        integrate(mistaken[0], 2, mistaken[1])
    assert float(integrate(corrected[0] or mistaken[0], 2, corrected[1])) == pytest.approx(expected)


def test_points_and_z_may_be_any_object_that_converts_to_an_array():
    class Series:
        """Like a column of a data frame, whose labels need not be positions."""

        def __init__(self, values):
            self.values = values

        def __array__(self, dtype=None, copy=None):
            return np.array(self.values, dtype)

    assert rules.Rule(Series([0, 0.5]), Series([1, 2])).weights.tolist() == [1, 2]
    assert rules.lattice(5, Series([1, 2])).z == (1, 2)


@pytest.mark.parametrize("as_difference", [False, True])
def test_a_long_open_chain_is_two_runs_and_needs_little_memory(as_difference):
    w, one, rule = cosine(1), Difference(lambda x: 1), rules.rectangle(24)
    factors = [w if as_difference else lambda u, v: w(u, v)] * (10**7 - 1) + [one]
    result = integrate(factors, 10**7, rule)
    assert result.log == pytest.approx((10**7 - 1) * math.log(special.i0(1)), rel=1e-14)
    assert result.cost < 30 * 24**3
    factors = factors[-200_000:]
    tracemalloc.start()
    integrate(factors, len(factors), rule)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(factors)  # bytes: an eighth of one copy of the list
