"""Every scenario against the tensor-product rule, summed term by term in plain Python."""

import cmath
import itertools
import math
import warnings

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recint_teach import Difference, PrecisionWarning, expectation, integrate, rules

METHODS = ["naive", "chain", "power", "eig", "fft", "auto"]


def brute_force(factors, rule, order=1):
    L, terms = len(factors), []
    for k in itertools.product(range(rule.n), repeat=L // order):
        x = rule.points[list(k)] if order == 1 else rule.points[list(k)].ravel()
        values = [f(*(x[(i + j) % L] for j in range(order + 1))) for i, f in enumerate(factors)]
        terms.append(math.prod(values) * rule.weights[list(k)].prod())
    return sum(terms)


def random_factor(rng, kind, imaginary, s=0):
    """A random factor with no symmetry: a Difference, or a plain function of both sites."""
    a, b, c = rng.uniform(-1, 1, 3) + (0.4j * rng.uniform(-1, 1, 3) if imaginary else 0)
    slope = np.arange(1, s + 1)

    def angle(x):
        return 2 * np.pi * (x @ slope if s else x)

    if kind == "difference":
        return Difference(lambda x: np.exp(a * np.cos(angle(x)) + b * np.sin(angle(x))))
    return lambda u, v: np.exp(a * np.cos(angle(u) - 0.7 * angle(v)) + b * np.sin(angle(v)) + c)


def with_observable(observable, f):
    return lambda *x: observable(*x) * f(*x)


RULES = {
    "rectangle": (rules.rectangle(5), True),
    "even rectangle": (rules.rectangle(4), True),
    "one point": (rules.rectangle(1), True),
    "midpoint": (rules.Rule((np.arange(3) + 0.5) / 3, [2, 2, 2]), True),
    "lattice": (rules.lattice(5, (1, 2, 4)), True),
    "gauss": (rules.gauss_legendre(4), False),
    "tensor": (rules.tensor(rules.rectangle(2), 2), True),
    "negative weight": (rules.Rule([0.25, 0.5, 0.75], [2 / 3, -1 / 3, 2 / 3]), False),
}


@given(
    seed=st.integers(0, 2**32),
    L=st.integers(1, 4),
    name=st.sampled_from(list(RULES)),
    kind=st.sampled_from(["difference", "plain"]),
    pattern=st.sampled_from(["equal", "first", "all different"]),
    imaginary=st.booleans(),
)
def test_all_valid_methods_agree_with_the_plain_sum(seed, L, name, kind, pattern, imaginary):
    rng = np.random.default_rng(seed)
    rule, is_circulant = RULES[name]
    s = rule.s if rule.points.ndim == 2 else 0
    observable, *drawn = (random_factor(rng, kind, imaginary, s) for _ in range(L + 2))
    factors = {
        "equal": [drawn[0]] * L,
        "first": [drawn[0]] + [drawn[1]] * (L - 1),
        "all different": drawn[:L],
    }[pattern]
    Q = brute_force(factors, rule)
    mean = brute_force([with_observable(observable, factors[0]), *factors[1:]], rule) / Q
    for method in METHODS:
        valid = {
            "fft": is_circulant and kind == "difference",
            "power": pattern != "all different" or L <= 2,
            "eig": pattern != "all different" or L <= 2,
        }.get(method, True)
        if not valid:
            with pytest.raises(ValueError, match="does not apply"):
                integrate(factors, L, rule, method=method)
            continue
        result = integrate(factors, L, rule, method=method)
        assert result.value == pytest.approx(Q, rel=1e-11)
        assert isinstance(result.value, complex) == imaginary
        assert result.sign * math.exp(result.log) == pytest.approx(Q, rel=1e-11)
        found = expectation(observable, factors, L, rule, method=method)
        assert found == pytest.approx(mean, rel=1e-11)


@pytest.mark.parametrize("method", METHODS)
def test_first_replaces_factor_zero_and_may_be_the_only_complex_one(method):
    rng, rule = np.random.default_rng(1), rules.rectangle(6)
    f, g = random_factor(rng, "difference", False), random_factor(rng, "difference", True)
    for given_as in (f, [f, f, f]):
        result = integrate(given_as, 3, rule, first=g, method=method)
        assert result.value == pytest.approx(brute_force([g, f, f], rule), rel=1e-13)


def cosine(beta):
    return Difference(lambda x: np.exp(beta * np.cos(2 * np.pi * x)))


COS = Difference(lambda x: np.cos(2 * np.pi * x))
F, G, H = cosine(1), cosine(2), cosine(3)


@pytest.mark.parametrize(
    ("f", "first", "rule", "method", "scenario"),
    [
        (F, None, "rectangle", "naive", "A0"),
        ([F, G, H], None, "gauss", "auto", "A1"),
        (F, None, "rectangle", "chain", "A1"),
        (F, None, "rectangle", "power", "A2"),
        (lambda u, v: np.exp(u - 2 * v), None, "gauss", "auto", "A2"),
        (F, None, "gauss", "auto", "A3"),
        (F, G, "gauss", "auto", "A4"),
        ([F, G, H], None, "rectangle", "auto", "A5"),
        (F, None, "midpoint", "auto", "A6"),
        ([F, F, F], None, "rectangle", "auto", "A6"),
        (F, G, "rectangle", "auto", "A7"),
        ([G, F, F], None, "rectangle", "auto", "A7"),
    ],
)
def test_the_scenario_is_the_cheapest_valid_row(f, first, rule, method, scenario):
    assert integrate(f, 3, RULES[rule][0], first=first, method=method).scenario == scenario


@pytest.mark.parametrize("method", ["power", "eig", "fft"])
def test_a_billion_factors_neither_overflow_nor_lose_digits(method, rotor_oracle):
    mean, log_z = rotor_oracle(10**9, 4)
    result = integrate(cosine(4), 10**9, rules.rectangle(40), method=method)
    assert (result.value, result.sign) == (math.inf, 1)
    assert result.log == pytest.approx(log_z, rel=1e-14)
    found = expectation(COS, cosine(4), 10**9, rules.rectangle(40), method=method)
    assert found == pytest.approx(mean, rel=1e-14)


@pytest.mark.parametrize("n", [2**17, 2**17 + 1001])
@pytest.mark.parametrize("imaginary", [False, True])
def test_a_very_long_fft_agrees_with_a_matrix_power_on_few_points(n, imaginary):
    rng = np.random.default_rng(2)
    f, g = (random_factor(rng, "difference", imaginary) for _ in range(2))
    long, short = rules.rectangle(n), rules.rectangle(32)
    for L in (40, 60):
        expected = integrate(f, L, short, first=g, method="power").value
        assert integrate(f, L, long, first=g).value == pytest.approx(expected, rel=1e-13)
    peak = Difference(lambda x: f.kappa(x) ** 8)
    expected = expectation(g, peak, 200, rules.rectangle(64), method="power")
    assert expectation(g, peak, 200, long) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize("method", ["chain", "fft"])
def test_a_long_list_of_factors_does_not_overflow(method, rotor_oracle):
    factors = [cosine(16) for _ in range(1000)]
    result = integrate(factors, 1000, rules.rectangle(64), method=method)
    assert result.log == pytest.approx(rotor_oracle(1000, 16)[1], rel=1e-14)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("size", [1e300, 1e-300, -1e200])
def test_factors_at_the_edge_of_the_float_range_are_scaled(method, size):
    f = Difference(lambda x: size * (2 + np.cos(2 * np.pi * x)))
    result = integrate(f, 3, rules.rectangle(4), method=method)
    assert result.log == pytest.approx(3 * math.log(abs(size)) + math.log(8.25), rel=1e-14)
    assert result.sign == math.copysign(1, size)
    assert expectation(COS, f, 3, rules.rectangle(4), method=method) == pytest.approx(2.5 / 8.25)


@pytest.mark.parametrize("method", ["power", "eig", "fft"])
def test_the_sign_of_a_huge_odd_power_is_exact(method):
    f = Difference(lambda x: -2 - np.cos(2 * np.pi * x))
    result = integrate(f, 10**17 + 1, rules.rectangle(4), method=method)
    assert (result.sign, result.value) == (-1, -math.inf)


def test_a_phase_that_is_dominated_by_rounding_error_warns():
    with pytest.warns(PrecisionWarning, match="uncertain by about 1e\\+01"):
        integrate(Difference(lambda x: 2j), 10**17, rules.rectangle(4))


@pytest.mark.parametrize("method", METHODS)
def test_a_zero_factor_gives_zero_and_no_expectation(method):
    zero = Difference(lambda x: 0)
    result = integrate(F, 3, rules.rectangle(4), first=zero, method=method)
    assert (result.value, result.log, result.sign) == (0, -math.inf, 0)
    with pytest.raises(ValueError, match="undefined"):
        expectation(COS, zero, 3, rules.rectangle(4), method=method)


def test_a_result_prints_as_one_line():
    rule = rules.rectangle(4)
    two, turn = Difference(lambda x: -2), Difference(lambda x: 2 * cmath.exp(0.5j * math.pi / 2001))
    assert str(integrate(two, 3, rule)) == "Q = -8  (scenario A6, 8 operations)"
    assert str(integrate(two, 2001, rule)).startswith("Q = -exp(1386.9875083)  (")
    assert str(integrate(turn, 2001, rule)).startswith("Q = (0+1j) * exp(1386.9875083)  (")


def test_cancelling_eigenvalues_warn_at_the_callers_line_and_auto_avoids_them(rotor_oracle):
    rule = rules.rectangle(96)
    with pytest.warns(PrecisionWarning, match="digits may be lost") as caught:
        expectation(COS, cosine(-15), 3, rule, method="fft")
    assert caught[0].filename == __file__
    result = integrate(cosine(-30), 3, rule)
    assert result.scenario == "A2"
    assert result.log == pytest.approx(rotor_oracle(3, -30)[1], rel=1e-14)


def test_eig_refuses_a_matrix_that_cannot_be_diagonalised():
    with pytest.raises(ValueError, match="diagonalisable"):
        integrate(lambda u, v: u <= v, 5, rules.rectangle(4), method="eig")


@given(
    L=st.integers(1, 12),
    real=st.floats(-25, 25),
    imaginary=st.floats(0, 25),
    offset=st.sampled_from([0, 1]),
    method=st.sampled_from(METHODS),
)
def test_an_oscillating_integral_is_right_or_warns(L, real, imaginary, offset, method):
    n = 6
    L = min(L, 6) if method == "naive" else L
    values = np.exp((real + 1j * imaginary) * np.cos(2 * np.pi * np.arange(n) / n + 0.3)) - offset
    f = Difference(lambda x: values[np.rint(x * n).astype(int) % n])
    with mpmath.workdps(400):
        M = mpmath.matrix([[values[(q - p) % n] for q in range(n)] for p in range(n)]) / n
        exact = sum((M**L)[k, k] for k in range(n))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = integrate(f, L, rules.rectangle(n), method=method)
        if not any(w.category is PrecisionWarning for w in caught):
            assert abs(result.sign * mpmath.exp(result.log) - exact) <= 1e-10 * abs(exact)


def higher_order_factor(rng, order, imaginary):
    """A random factor of order + 1 sites, with no symmetry."""
    a = rng.uniform(-1, 1, order + 1) * (1 + 0.3j if imaginary else 1)
    return lambda *x: np.exp(sum(a[j] * x[j] * x[j - 1] ** 2 for j in range(order + 1)))


@pytest.mark.parametrize(("order", "L"), [(2, 2), (2, 6), (3, 9), (4, 8)])
@pytest.mark.parametrize("imaginary", [False, True])
def test_grouped_factors_agree_with_the_plain_sum(order, L, imaginary):
    rng, rule = np.random.default_rng(order * L), rules.lattice(5, [1, 2, 3, 4][:order])
    observable, *factors = (higher_order_factor(rng, order, imaginary) for _ in range(L + 1))
    f = factors[-1]
    for method in ("naive", "chain", "auto"):
        found = integrate(factors, L, rule, order=order, method=method).value
        assert found == pytest.approx(brute_force(factors, rule, order), rel=1e-12)
    Q = brute_force([f] * L, rule, order)
    changed = brute_force([with_observable(observable, f)] + [f] * (L - 1), rule, order)
    for method in ("naive", "chain", "power", "eig", "auto"):
        options = {"order": order, "method": method}
        assert integrate(f, L, rule, **options).value == pytest.approx(Q, rel=1e-12)
        found = integrate(f, L, rule, first=with_observable(observable, f), **options).value
        assert found == pytest.approx(changed, rel=1e-12)
        assert expectation(observable, f, L, rule, **options) == pytest.approx(changed / Q, 1e-12)


@pytest.mark.parametrize(
    ("pattern", "method", "scenario"),
    [
        ("abcdef", "chain", "B1"),
        ("aaaaaa", "power", "B2"),
        ("aaaaaa", "eig", "B3"),
        ("baaaaa", "power", "B4"),
        ("abcdef", "auto", "B5"),
        ("aaaaaa", "auto", "B6"),
        ("ababab", "auto", "B6"),
        ("baaaaa", "auto", "B7"),
    ],
)
def test_grouped_differences_reach_every_b_scenario(pattern, method, scenario):
    rng, rule = np.random.default_rng(5), rules.lattice(7, (1, 3))
    drawn = {letter: random_factor(rng, "difference", True) for letter in "abcdef"}
    factors = [drawn[letter] for letter in pattern]
    result = integrate(factors, 6, rule, order=2, method=method)
    assert result.scenario == scenario
    assert result.value == pytest.approx(brute_force(factors, rule, 2), rel=1e-12)


def test_a_length_that_the_order_does_not_divide_names_the_nearest():
    with pytest.raises(ValueError, match="Take L = 8 or 12"):
        integrate(F, 10, rules.cbc(7, 4), order=4)


def test_a_result_is_formatted_as_its_value():
    result = integrate(lambda u, v: u + 2 * v, 3, rules.gauss_legendre(2))
    assert f"{result:.4f}" == "4.1250"
    assert f"{result}" == repr(result)
