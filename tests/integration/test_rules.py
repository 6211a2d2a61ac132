import math

import numpy as np
import pytest

from recint_teach import rules


def test_rectangle_rule_is_exact_below_frequency_n_and_aliases_at_it():
    rule = rules.rectangle(7)
    sums = [rule.weights @ np.exp(2j * np.pi * k * rule.points) for k in range(8)]
    assert sums == pytest.approx([1, 0, 0, 0, 0, 0, 0, 1], abs=1e-14)


@pytest.mark.parametrize("n", [1, 2, 5, 20])
def test_gauss_legendre_is_exact_to_degree_2n_minus_1(n):
    rule = rules.gauss_legendre(n, -1, 2)
    assert rule.weights @ rule.points ** (2 * n - 1) == pytest.approx(
        (4**n - 1) / (2 * n), rel=1e-12
    )


@pytest.mark.parametrize("z", [[1, 3], (1, 3), np.array([1, 3]), [1.0, 3.0], [-7, 8 * 10**20 + 3]])
def test_lattice_points_are_multiples_of_z(z):
    rule = rules.lattice(8, z)
    assert rule.points.tolist() == [[k / 8, 3 * k % 8 / 8] for k in range(8)]
    assert rule.weights.tolist() == [1 / 8] * 8
    assert rule.z == tuple(z)


def test_tensor_rule_integrates_a_product_of_polynomials():
    rule = rules.tensor(rules.gauss_legendre(3), 3)
    x, y, z = rule.points.T
    assert rule.points.shape == (27, 3)
    assert rule.weights @ (x * y**2 * z**5) == pytest.approx(1 / 36)


def worst_case_error(n, z, weights):
    x = np.outer(np.arange(n), z) % n / n
    return np.prod(1 + weights * 2 * np.pi**2 * (x * x - x + 1 / 6), axis=1).mean() - 1


@pytest.mark.parametrize("n", [2, 3, 4, 5, 7, 8, 16, 31, 64, 101, 128, 251, 9, 12, 100])
@pytest.mark.parametrize("weights", [None, [0.9, 0.8, 0.5, 0.7]])
def test_each_cbc_component_is_the_smallest_best_one_of_an_exhaustive_search(n, weights):
    z = rules.cbc(n, 4, weights).z
    gamma = np.array(weights or [1, 1 / 4, 1 / 9, 1 / 16])
    candidates = [c for c in range(1, n) if math.gcd(c, n) == 1]
    for j in range(4):
        errors = np.array([worst_case_error(n, [*z[:j], c], gamma[: j + 1]) for c in candidates])
        assert z[j] == candidates[np.argmax(errors < errors.min() * (1 + 1e-9))]


def test_a_rule_keeps_its_own_copy_of_the_points():
    points = np.array([0.0, 0.5])
    rule = rules.Rule(points, [0.5, 0.5])
    points[0] = 9
    assert rule.points[0] == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rules.Rule([0, 1], [1]), "one number for each of the 2 points"),
        (lambda: rules.Rule([], []), r"shape \(n,\) or \(n, s\)"),
        (lambda: rules.Rule([0, np.nan], [1, 1]), "points must be finite"),
        (lambda: rules.Rule(["a"], [1]), "points must be real numbers"),
        (lambda: rules.Rule([[0], [1, 2]], [1, 1]), "rows of one length"),
        (lambda: rules.lattice(8, []), "z must have one integer"),
        (lambda: rules.lattice(8, 3), "z must be a list"),
        (lambda: rules.lattice(8, [1, 2.5]), r"z\[1\] must be an integer"),
        (lambda: rules.cbc(8, 2, [1]), "weights must be s = 2 numbers"),
        (lambda: rules.cbc(8, 2, [1, -1]), "none negative"),
        (lambda: rules.gauss_legendre(3, 1, 0), "a must be less than b"),
        (lambda: rules.tensor(rules.cbc(8, 2), 2), "one-dimensional"),
        (lambda: rules.tensor(8, 2), "rule must be a Rule"),
    ],
)
def test_a_bad_rule_is_explained(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
