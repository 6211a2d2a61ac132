"""Integer overflow and low precision inside a factor give the right value or a warning."""

import math

import numpy as np
import pytest
from scipy import special

from recint_teach import (
    Difference,
    PrecisionWarning,
    correlation,
    expectation,
    integrate,
    plane,
    rules,
)

POTTS_RING = (math.e + 2) ** 4 + 2 * (math.e - 1) ** 4  # Four sites, three states, coupling 1.
THREE_STATES = [rules.states(3), rules.Rule([0, 1, 2], [1, 1, 1])]


def poisson(u, v):
    return 20**u / special.factorial(u)


def potts_in_float16(u, v):
    return np.exp(u == v) * np.exp(0.0 * u)


def test_a_poisson_weight_has_the_mean_of_its_distribution():
    rule = rules.states(100)
    assert expectation(lambda u, v: u, poisson, 8, rule) == pytest.approx(20, rel=1e-13)
    second_moment = correlation(lambda u: u, lambda u: u, 0, poisson, 8, rule)
    assert second_moment == pytest.approx(420, rel=1e-13)


@pytest.mark.parametrize(
    "function",
    [
        lambda u: 3**u,
        lambda u: u**12,
        lambda u: u**6 * u**6,
        lambda u: (u**6) ** 2,
        lambda u: 1 << u,
        lambda u: 2**62 + 2**56 * u,
        lambda u: 2 ** (-abs(u - 5)),
        lambda u: 3 ** (u * (u > 5)),
    ],
)
def test_integer_arithmetic_agrees_with_pythons_own(function):
    found = integrate(lambda u, v: function(u), 1, rules.states(80)).value
    assert found == pytest.approx(float(sum(map(function, range(80)))), rel=1e-13)


@pytest.mark.parametrize(
    ("f", "rule"),
    [
        (lambda u, v: 3 ** np.where(u == v, u, 0), rules.states(80)),
        (lambda u, v: 3 ** u.astype(int), rules.Rule(range(80), [1] * 80)),
        (lambda u, v: np.prod(np.where(np.arange(80) < u[..., None], 3, 1), -1), rules.states(80)),
        (lambda u, v: 3**u * (u % 2 < 2), rules.states(80)),
    ],
)
def test_integers_derived_from_the_sites_do_not_overflow_either(f, rule):
    assert integrate(f, 1, rule).value == pytest.approx((3**80 - 1) / 2, rel=1e-13)


def in_place(u, v):
    result = u**6
    result *= u**6
    return result


@pytest.mark.parametrize("f", [in_place, lambda u, v: 3**u % 7, lambda u, v: 3**u & 1])
def test_an_overflow_that_floats_cannot_repair_warns(f):
    with pytest.warns(PrecisionWarning, match="Integers overflow"):
        integrate(f, 1, rules.states(80))


def test_a_negative_power_of_a_tables_integers_is_explained():
    distance = np.array([[0, 1], [1, 0]])
    with pytest.raises(TypeError, match=r"2\.0 \*\* -k"):
        integrate(lambda u, v: 2 ** -distance[u, v], 2, rules.states(2))
    assert integrate(lambda u, v: 2.0 ** -distance[u, v], 2, rules.states(2)).value == 2.5


@pytest.mark.parametrize("rule", THREE_STATES)
@pytest.mark.parametrize(
    "f",
    [
        potts_in_float16,
        lambda u, v: np.exp(u == v),
        lambda u, v: np.exp((u == v).astype(np.int8)).astype(float),
        lambda u, v: 1.0 * np.exp(np.float32(1) * (u == v)) + 0.0 * u,
    ],
)
def test_a_function_of_booleans_is_computed_in_double_precision(f, rule):
    assert integrate(f, 4, rule).value == pytest.approx(POTTS_RING, rel=1e-14)


@pytest.mark.parametrize("rule", THREE_STATES)
def test_every_factor_of_a_long_list_is_protected(rule):
    factors = [lambda u, v: potts_in_float16(u, v) for _ in range(100)]
    expected = math.log((math.e + 2) ** 100 + 2 * (math.e - 1) ** 100)
    assert integrate(factors, 100, rule).log == pytest.approx(expected, rel=1e-14)


def test_differences_and_grouped_factors_are_protected():
    f = Difference(lambda x: np.exp(x % 1 == 0) + 0.0 * x)
    assert 3**4 * integrate(f, 4, rules.rectangle(3)).value == pytest.approx(POTTS_RING, rel=1e-14)
    pairs = rules.tensor(rules.states(3), 2)
    grouped = integrate(lambda a, b, c: potts_in_float16(a, b), 4, pairs, order=2)
    assert grouped.value == pytest.approx(POTTS_RING, rel=1e-14)


def test_a_table_in_low_precision_warns_although_a_product_hides_its_type():
    table = np.exp(np.eye(3, dtype=bool))
    with pytest.warns(PrecisionWarning, match="float16"):
        integrate(lambda u, v: table[u, v] * np.exp(0.0 * u), 4, rules.states(3))


def test_the_factors_of_the_plane_are_protected():
    mean = plane.expectation(
        lambda u, v: u, lambda u, v: 1, rules.states(60), lambda u: 3**u / special.factorial(u), 4
    )
    assert mean == pytest.approx(3, rel=1e-10)
    in_doubles = plane.log_z(lambda u, v: np.exp(1.0 * (u == v)) ** 0.3, rules.states(3))
    in_halves = plane.log_z(lambda u, v: potts_in_float16(u, v) ** 0.3, rules.states(3))
    assert in_halves == pytest.approx(in_doubles, rel=1e-13)
