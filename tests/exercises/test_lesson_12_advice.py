"""The advice that lesson 12 gives for an answer that is correct but not accurate enough."""

import numpy as np
import pytest

from recint_teach import integrate, rules
from recint_teach.exercises.checker import assess, find


@pytest.mark.parametrize(("heights", "angles"), [(3, 6), (4, 4), (4, 8), (6, 6), (8, 8)])
def test_a_coarse_rule_on_the_sphere_is_told_to_add_points(heights, angles):
    gauss = rules.gauss_legendre(heights, -1, 1)
    c, phi = np.meshgrid(gauss.points, 2 * np.pi * np.arange(angles) / angles)
    points = np.stack([np.sqrt(1 - c**2) * np.cos(phi), np.sqrt(1 - c**2) * np.sin(phi), c], -1)
    sphere = rules.Rule(points.reshape(-1, 3), np.tile(gauss.weights, angles) / (2 * angles))

    def answer(L, beta, B):
        def f(u, v):
            return np.exp(beta * np.sum(u * v, axis=-1) + B * u[..., 2])

        return integrate(f, L, sphere).log

    assert "too few points" in assess(find("12.4"), answer)


@pytest.mark.parametrize(
    ("h", "R", "n", "L", "advice"),
    [
        (0.01, 1.5, 60, 10**6, "larger R"),
        (0.1, 8, 100, 10**6, "large time step"),
        (0.01, 8, 60, 10**6, "too few points"),
        (0.01, 3, 120, 100, "short duration"),
    ],
)
def test_each_error_of_the_energy_is_among_the_suggested_causes(h, R, n, L, advice):
    def answer(V):
        def f(u, v):
            action = (v - u) ** 2 / (2 * h) + h * (V(u) + V(v)) / 2
            return np.exp(-action) / np.sqrt(2 * np.pi * h)

        return -integrate(f, L, rules.gauss_legendre(n, -R, R)).log / (L * h)

    assert advice in assess(find("12.5"), answer)


@pytest.mark.parametrize("exercise", ["12.4", "12.5"])
@pytest.mark.parametrize("value", [np.nan, np.inf, "1.0", [1.0, 2.0], 1j])
def test_a_value_that_is_not_a_finite_real_number_is_rejected(exercise, value):
    assert assess(find(exercise), lambda *_: value).startswith("not right yet")
