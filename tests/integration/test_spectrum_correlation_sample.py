"""`spectrum`, `correlation`, `sample` and the infinite ring, against sums over every path."""

import itertools
import math

import numpy as np
import pytest
from scipy import special, stats

from recint_teach import (
    Difference,
    PrecisionWarning,
    correlation,
    expectation,
    integrate,
    rules,
    sample,
    spectrum,
)
from recint_teach.models import exact, rotor, u1


def shuffled(rule, seed=0):
    order = np.random.default_rng(seed).permutation(rule.n)
    return rules.Rule(rule.points[order], rule.weights[order])


CIRCULANT = {
    "rectangle": rules.rectangle(4),
    "midpoints in any order": shuffled(rules.Rule((np.arange(5) + 0.5) / 5, [2] * 5)),
    "lattice": rules.lattice(5, (1, 2)),
    "lattice in any order": shuffled(rules.lattice(6, (2, 3))),
    "lattice with a prime n in any order": shuffled(rules.lattice(5, (1, 3))),
    "grid": rules.tensor(rules.rectangle(2), 2),
    "uneven grid in any order": shuffled(
        rules.Rule(list(itertools.product([0.1, 0.6], np.arange(3) / 3)), [1] * 6)
    ),
}
RULES = CIRCULANT | {"gauss": rules.gauss_legendre(3), "states": rules.states(3)}
each_rule = pytest.mark.parametrize("name", RULES)
each_kind = pytest.mark.parametrize("kind", ["difference", "plain"])
each_pattern = pytest.mark.parametrize("pattern", ["aaaaa", "abcab", "abbbb", "a", "ab"])


def random_function(rng, rule, kind, imaginary=False):
    """A non-symmetric factor, or with kind="site" a function of one site."""
    a, b, c = rng.uniform(-1, 1, 3) + (0.5j * rng.uniform(-1, 1, 3) if imaginary else 0)

    def harmonic(x):
        x = x if rule.points.ndim == 2 else np.expand_dims(x, -1)
        turn = 2 * np.pi * x / (3 if rule.points.dtype.kind == "i" else 1)
        return a * np.cos(turn).sum(-1) + b * np.sin(turn[..., -1]) + c * np.sin(turn.sum(-1))

    return {
        "site": harmonic,
        "difference": Difference(lambda x: np.exp(harmonic(x))),
        "plain": lambda u, v: np.exp(harmonic(u - 0.7 * v) + harmonic(v) / 2),
    }[kind]


def ring(pattern, rule, kind, imaginary=False):
    rng = np.random.default_rng(len(pattern))
    factors = {letter: random_function(rng, rule, kind, imaginary) for letter in "abc"}
    return [factors[letter] for letter in pattern]


def every_path(factors, rule):
    """The indices of the points on each path, and the path's term in Q."""
    L = len(factors)
    k = np.indices((rule.n,) * L).reshape(L, -1)
    x = rule.points[k]
    links = [f(x[i], x[(i + 1) % L]) * rule.weights[k[i]] for i, f in enumerate(factors)]
    return k, np.prod(links, axis=0)


@pytest.mark.parametrize("name", CIRCULANT)
def test_the_fft_takes_grids_and_lattices_in_any_order(name):
    rule = RULES[name]
    factors = ring("abc", rule, "difference", imaginary=True)
    result = integrate(factors, 3, rule)
    assert result.scenario == "A5"
    assert complex(result) == pytest.approx(every_path(factors, rule)[1].sum(), rel=1e-13)


@pytest.mark.parametrize(
    "points",
    [[0, 0.25, 0.5], [0, 1, 2], [0, 0.5, 1, 1.5], [[0, 0], [0.25, 0.25], [0.5, 0], [0.75, 0.5]]],
)
def test_the_fft_refuses_points_that_do_not_form_a_group(points):
    with pytest.raises(ValueError, match="equally spaced"):
        integrate(Difference(lambda x: 1), 3, rules.Rule(points, [1] * len(points)), method="fft")


@each_rule
@each_kind
@pytest.mark.parametrize("imaginary", [False, True])
@pytest.mark.parametrize("pattern", ["a", "abc"])
def test_the_sum_of_powers_of_the_eigenvalues_is_the_ring_integral(name, kind, imaginary, pattern):
    rule = RULES[name]
    factors = ring(pattern, rule, kind, imaginary)
    values = spectrum(factors if len(factors) > 1 else factors[0], rule)
    assert values.shape == (rule.n,) and (np.diff(abs(values)) <= 1e-13 * abs(values[0])).all()
    for m in range(1, 6 // len(pattern) + 1):
        assert np.sum(values**m) == pytest.approx(every_path(factors * m, rule)[1].sum(), 1e-12)


def cosine(beta):
    return Difference(lambda x: np.exp(beta * np.cos(2 * np.pi * x)))


@pytest.mark.parametrize("f", [cosine(2), lambda u, v: cosine(2)(u, v)])
def test_the_rotors_spectrum_is_real_and_comes_in_pairs(f):
    values = spectrum(f, rules.rectangle(32))
    assert values.dtype == float
    np.testing.assert_allclose(values[:5], special.iv([0, 1, 1, 2, 2], 2), rtol=1e-14)


def test_the_fft_gives_the_spectrum_of_a_matrix_too_large_to_store():
    assert spectrum(cosine(2), rules.rectangle(10**5))[1] == pytest.approx(special.i1(2), 1e-13)


def test_a_spectrum_that_is_dominated_by_underflow_or_rounding_error_warns():
    far_apart = np.array([[0, 1e300], [1e-300, 0]])
    with pytest.warns(PrecisionWarning):
        spectrum(lambda u, v: far_apart[u, v], rules.states(2))
    V = np.random.default_rng(0).normal(size=(4, 4))
    defective = V @ (np.eye(4) + np.eye(4, k=1)) @ np.linalg.inv(V)
    with pytest.warns(PrecisionWarning):
        spectrum(lambda u, v: defective[u, v], rules.states(4))


@each_rule
@each_kind
@each_pattern
@pytest.mark.parametrize("imaginary", [False, True])
def test_a_correlation_is_the_mean_over_every_path(name, kind, pattern, imaginary):
    rule, rng, L = RULES[name], np.random.default_rng(3), len(pattern)
    factors = ring(pattern, rule, kind, imaginary)
    a, b = random_function(rng, rule, "site"), random_function(rng, rule, "site", imaginary)
    k, terms = every_path(factors, rule)
    t = np.array([[0, 1, -1], [3, L, 2]])
    expected = (a(rule.points[k[0]]) * b(rule.points[k[t % L]])) @ terms / terms.sum()
    found = correlation(a, b, t, factors, L, rule)
    np.testing.assert_allclose(found, expected, rtol=1e-11, atol=1e-13)
    assert np.iscomplexobj(found) == imaginary
    assert correlation(a, b, 2, factors, L, rule) == pytest.approx(expected[1, 2], 1e-11, 1e-13)


@each_rule
@each_kind
@pytest.mark.parametrize("imaginary", [False, True])
def test_the_leading_eigenvectors_determine_the_infinite_ring(name, kind, imaginary):
    rule, rng = RULES[name], np.random.default_rng(4)
    f, observable = (random_function(rng, rule, kind, imaginary) for _ in range(2))
    a, b, x = random_function(rng, rule, "site"), random_function(rng, rule, "site"), rule.points
    A = f(x[:, None], x[None]) * rule.weights
    values, V = np.linalg.eig(A)
    top = np.abs(values).argmax()
    left, right, A = np.linalg.inv(V)[top], V[:, top], A / values[top]
    mean = left @ (A * observable(x[:, None], x[None])) @ right
    assert expectation(observable, f, math.inf, rule) == pytest.approx(mean, rel=1e-12)
    expected = [left * p(x) @ A @ A @ (q(x) * right) for p, q in [(a, b), (b, a)]]
    found = correlation(a, b, [2, -2], f, math.inf, rule)
    np.testing.assert_allclose(found, expected, rtol=1e-11, atol=1e-13)


@pytest.mark.parametrize("beta", [-3, 1e-9, 0.5, 1e4])
def test_the_infinite_models_give_a_ratio_of_bessel_functions(beta):
    ratio = pytest.approx(special.i1e(beta) / special.i0e(beta), rel=1e-13)
    for model in (rotor.mean_cos, u1.plaquette, exact.rotor_mean_cos, exact.u1_plaquette):
        assert model(math.inf, beta) == ratio
    assert u1.wilson_loop(math.inf, beta, 3, 1) == pytest.approx(ratio.expected**3, rel=1e-13)


def test_the_infinite_rotor_takes_stencils_and_theta():
    for options in ({"stencil": "central2"}, {"stencil": "central4", "n": 101}, {"theta": 1}):
        long = rotor.mean_cos(10**6, 1, **options)
        assert rotor.mean_cos(math.inf, 1, **options) == pytest.approx(long, rel=1e-13)


@pytest.mark.parametrize(
    ("f", "rule", "method"),
    [
        (lambda u, v: u == v, rules.states(2), "auto"),
        (lambda u, v: u != v, rules.states(2), "eig"),
        (lambda u, v: v == (u + 1) % 3, rules.states(3), "auto"),
        (lambda u, v: u <= v, rules.states(2), "power"),
        (Difference(lambda x: np.cos(2 * np.pi * x)), rules.rectangle(8), "auto"),
    ],
)
def test_an_infinite_ring_with_degenerate_eigenvalues_is_refused_and_a_finite_one_is_not(
    f, rule, method
):
    one = Difference(lambda x: 1)
    with pytest.raises(ValueError, match="two largest are equal.*finite L"):
        expectation(one, f, math.inf, rule, method=method)
    assert expectation(one, f, 600, rule, method=method) == pytest.approx(1)


def assert_follows(paths, factors, rule):
    """Pearson's test on whole paths, the rare ones pooled. An impossible path must not occur."""
    _, terms = every_path(factors, rule)
    match = paths[:, :, None] == rule.points
    k = (match.all(axis=-1) if rule.points.ndim == 2 else match).argmax(axis=2)
    seen = np.bincount(np.ravel_multi_index(k.T, (rule.n,) * len(factors)), minlength=len(terms))
    expected = terms / terms.sum() * len(paths)
    assert not seen[expected == 0].any()
    rare = (expected < 5) & (expected > 0)
    seen_bins = list(seen[expected >= 5])
    expected_bins = list(expected[expected >= 5])
    if rare.any():
        seen_bins.append(seen[rare].sum())
        expected_bins.append(expected[rare].sum())
    assert stats.chisquare(seen_bins, expected_bins).pvalue > 1e-4


@each_rule
@each_kind
@each_pattern
def test_sampled_paths_follow_the_tensor_product_rule(name, kind, pattern):
    rule, L = RULES[name], len(pattern)
    factors = ring(pattern, rule, kind)
    paths = sample(factors, L, rule, size=20_000, seed=1)
    assert paths.shape == (20_000, L, *rule.points.shape[1:])
    assert_follows(paths, factors, rule)


@pytest.mark.parametrize(
    ("f", "rule"),
    [
        (lambda u, v: 1 - (u & v), rules.states(2)),
        (Difference(lambda x: (np.rint(4 * x) % 4 == 1) + 2 * (x % 1 == 0.5)), rules.rectangle(4)),
        (cosine(-30), rules.rectangle(4)),
    ],
)
def test_sampled_paths_respect_zeros_and_frustration_on_the_closing_link(f, rule):
    assert_follows(sample(f, 7, rule, 20_000, seed=2), [f] * 7, rule)


def test_a_state_that_is_negligible_in_a_part_of_the_ring_may_dominate_the_sample():
    def diagonal_factor(a, b):
        return lambda u, v: (u == v) * np.where(v == 0, a, b)

    factors = [diagonal_factor(0.01, 1)] * 200 + [diagonal_factor(1, 0.01)] * 400
    assert not sample(factors, 600, rules.states(2), 50, seed=0).any()


def test_a_seed_repeats_its_paths_and_a_long_one_has_the_right_mean():
    paths = [sample(cosine(4), 10**5, rules.rectangle(32), seed=seed)[0] for seed in (5, 5, 6)]
    assert np.array_equal(paths[0], paths[1]) and not np.array_equal(paths[0], paths[2])
    mean = np.cos(2 * np.pi * np.diff(paths[0])).mean()
    assert mean == pytest.approx(special.i1(4) / special.i0(4), abs=3e-3)  # five standard errors


ONE = Difference(lambda x: 1)
SPINS = rules.Rule([1, -1], [1, 1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sample(lambda u, v: u - v, 3, rules.states(2)), "negative"),
        (lambda: sample(Difference(lambda x: 1j), 3, rules.rectangle(2)), "complex"),
        (lambda: sample(ONE, 3, rules.Rule([0, 0.3], [2, -1])), "negative"),
        (lambda: sample(lambda u, v: u != v, 3, rules.states(2)), "no path to draw"),
        (lambda: sample(ONE, math.inf, rules.states(2)), "L must be an integer"),
        (lambda: sample(ONE, 10**9, rules.states(2), 10), "Draw fewer paths"),
        (lambda: correlation(1, np.cos, 1, ONE, 3, rules.states(2)), "functions of one site"),
        (lambda: correlation(np.cos, np.cos, 0.5, ONE, 3, rules.states(2)), "t must be an integer"),
        (lambda: correlation(np.add, np.cos, 1, ONE, 3, rules.states(2)), "take 1 argument"),
        (lambda: expectation(ONE, [ONE] * 3, math.inf, rules.states(2)), "one factor"),
        (lambda: expectation(ONE, ONE, math.inf, rules.states(2), method="chain"), '"power"'),
        (lambda: expectation(ONE, ONE, math.inf, rules.states(2), method="naive"), '"auto"'),
        (lambda: spectrum([cosine(4)] * 400, rules.rectangle(8)), "a float cannot hold"),
        (lambda: u1.plaquette(math.inf, 1, stage=2), "stage=3"),
    ],
)
def test_an_invalid_call_is_refused_with_its_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize("M", [np.eye(2), [[1, 2], [3, 4]], np.ones((3, 3))])
def test_a_matrix_in_place_of_a_factor_gets_advice_on_indexing_it(M):
    rule = rules.states(2)
    for call in (spectrum, lambda M, rule: integrate(M, 8, rule)):
        with pytest.raises(TypeError, match=r"lambda u, v: M\[u, v\]"):
            call(M, rule)
    with pytest.raises(TypeError, match=r"^observable .* M\[u, v\]"):
        expectation(M, ONE, 8, rule)


@pytest.mark.parametrize("L", [3000, math.inf])
@pytest.mark.parametrize("f", [cosine(30), lambda u, v: cosine(30)(u, v)])
def test_a_correlation_at_many_times_is_the_bessel_series(f, L):
    def cos(x):
        return np.cos(2 * np.pi * x)

    t = np.random.default_rng(0).permutation(np.arange(-700, 700))
    ratio = special.i1e(30) / special.i0e(30)  # At L = 3000 the other terms are below 1e-16.
    found = correlation(cos, cos, t, f, L, rules.rectangle(64))
    np.testing.assert_allclose(found, ratio ** np.abs(t) / 2, rtol=0, atol=1e-12)


def test_a_correlation_at_every_time_follows_a_list_of_different_factors():
    couplings = np.random.default_rng(0).uniform(2, 4, 100)
    factors = [lambda u, v, J=J: np.exp(J * u * v) for J in couplings]
    inner = np.cumprod([1, *np.tanh(couplings[:-1])])
    whole = np.tanh(couplings).prod()
    found = correlation(lambda u: u, lambda u: u, range(100), factors, 100, SPINS)
    np.testing.assert_allclose(found, (inner + whole / inner) / (1 + whole), rtol=1e-13)
