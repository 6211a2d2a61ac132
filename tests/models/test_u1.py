import math
import subprocess
import sys

import numpy as np
import pytest
from scipy.special import iv

from recint_teach import PrecisionWarning, integration
from recint_teach.models import u1, u1_stages

STAGES = pytest.mark.parametrize("stage", [1, 2, 3])


def asymmetric_factor(rng, imaginary):
    a, b, c = rng.uniform(-1, 1, 3) + (0.5j * rng.uniform(-1, 1, 3) if imaginary else 0)
    return lambda x: np.exp(a * np.cos(2 * np.pi * x) + b * np.sin(2 * np.pi * x)) + c / 4


def all_eight_links(f, n):
    """The rectangle rule on each of the 8 links of the 2 x 2 torus."""
    links = np.indices((n,) * 8) / n
    a, b = links[:4].reshape(2, 2, -1), links[4:].reshape(2, 2, -1)
    angles = {(i, j): a[i, j] + b[1 - i, j] - a[i, 1 - j] - b[i, j] for i, j in np.ndindex(2, 2)}
    return np.prod([f[i][j](angle) for (i, j), angle in angles.items()], axis=0).mean()


@STAGES
@pytest.mark.parametrize("imaginary", [False, True])
@pytest.mark.parametrize("n", [4, 5])
def test_a_stage_equals_the_sum_over_all_eight_links(stage, imaginary, n):
    rng = np.random.default_rng(n)
    f = [[asymmetric_factor(rng, imaginary) for _ in range(2)] for _ in range(2)]
    result = u1.integrate(f, 2, n, stage)
    assert result.value == pytest.approx(all_eight_links(f, n), rel=1e-13)
    assert isinstance(result.value, complex) == imaginary
    same = all_eight_links([[f[0][0]] * 2] * 2, n)
    assert u1.integrate(f[0][0], 2, n, stage).value == pytest.approx(same, rel=1e-13)


@STAGES
@pytest.mark.parametrize(("L", "n", "N"), [(1, 32, 32), (3, 32, 37), (4, 400, 256)])
def test_a_table_gives_the_product_of_fourier_coefficients(stage, L, n, N):
    rng = np.random.default_rng(L)
    f = [[asymmetric_factor(rng, True) for _ in range(L)] for _ in range(L)]
    x, k = np.arange(64) / 64, np.arange(-20, 21)
    modes = np.exp(-2j * np.pi * np.outer(k, x)) / 64
    expected = np.prod([modes @ g(x) for row in f for g in row], axis=0).sum()
    result = u1.integrate(f, L, n, stage, N if stage == 1 else None)
    assert result.value == pytest.approx(expected, rel=1e-12)


@STAGES
@pytest.mark.reference("u1_plaquette")
def test_plaquette_matches_the_reference(stage, row):
    assert u1.plaquette(row["L"], row["beta"], stage=stage) == pytest.approx(row["value"], 1e-13)


@pytest.mark.parametrize(
    ("stage", "L"), [(1, 2), (1, 5), (2, 2), (2, 150), (2, 10**9), (3, 150), (3, 10**9)]
)
@pytest.mark.parametrize("beta", [0.01, 4, 1e4])
def test_default_n_gives_twelve_digits(stage, L, beta, rotor_oracle):
    expected = rotor_oracle(L * L, beta)[0]
    assert u1.plaquette(L, beta, stage=stage) == pytest.approx(expected, 1e-12, 0)


@pytest.mark.parametrize(("stage", "L"), [(1, 300), (2, 10**9), (3, 10**9)])
def test_log_z_does_not_overflow(stage, L, rotor_oracle):
    result = u1.integrate(lambda x: np.exp(4 * np.cos(2 * np.pi * x)), L, 40, stage)
    assert result.log == pytest.approx(rotor_oracle(L * L, 4)[1], rel=1e-14)


def test_no_stage_calls_a_later_one(monkeypatch, rotor_oracle):
    expected = pytest.approx(rotor_oracle(9, 2)[0], 1e-13)
    monkeypatch.delattr(integration, "integrate")
    monkeypatch.delattr(u1, "rotor")
    assert u1.plaquette(3, 2, stage=2) == expected
    monkeypatch.delattr(u1_stages, "stage_two")
    assert u1.plaquette(3, 2, stage=1) == expected


def test_a_z_whose_sum_shares_a_factor_with_n_is_used_with_a_warning(rotor_oracle):
    exact = rotor_oracle(16, 4)[0]
    with pytest.warns(
        PrecisionWarning, match="(?s)^The sum of z .*factor 16.*To use all N points, choose"
    ):
        bad = u1.plaquette(4, 4, n=32, stage=1, N=32, z=(1, 182667, 469891, 498753))
    assert 0.02 < abs(bad / exact - 1) < 0.04
    assert u1.plaquette(4, 4, n=32, stage=1, N=32, z=(1, 7, 5, 4)) == pytest.approx(exact, 1e-14)


@pytest.mark.parametrize("stage", [1, 2])
@pytest.mark.parametrize(("L", "beta"), [(3, -30), (2, 1e-9)])
def test_nested_stages_warn_where_they_cancel(stage, L, beta):
    with pytest.warns(PrecisionWarning, match="digits may be lost"):
        u1.plaquette(L, beta, stage=stage)


def test_a_numpy_integer_does_not_overflow_when_squared(rotor_oracle):
    assert u1.plaquette(np.int32(2**16), 4) == pytest.approx(rotor_oracle(2**32, 4)[0], 1e-13)


@pytest.mark.reference("u1_wilson_loop", "width")
def test_wilson_loop_matches_the_reference(row):
    found = u1.wilson_loop(row["L"], row["beta"], int(row["width"]), int(row["height"]))
    assert found == pytest.approx(row["value"], 1e-13)


def test_a_rectangular_torus_equals_the_sum_over_all_twelve_links():
    beta, n = 0.7, 3
    links = 2 * np.pi / n * np.indices((n,) * 12, dtype=np.int8)
    a, b = links.reshape(2, 2, 3, -1)
    cosines = np.cos(a + np.roll(b, -1, axis=0) - np.roll(a, -1, axis=1) - b)
    expected = np.average(cosines[0, 0], weights=np.exp(beta * cosines.sum(axis=(0, 1))))
    for sides in ((2, 3), [3, 2], np.array([2, 3])):
        assert u1.plaquette(sides, beta, n) == pytest.approx(expected, rel=1e-12)


def test_one_infinite_side_gives_the_infinite_lattice():
    assert u1.plaquette((3, math.inf), 4) == pytest.approx(iv(1, 4) / iv(0, 4), rel=1e-13)


@pytest.mark.parametrize("theta", [0.5, -3.0, 8.0])
def test_theta_matches_a_direct_integral_over_each_plaquette_angle(theta):
    beta, plaquettes = 2.0, 12
    x, weights = np.polynomial.legendre.leggauss(300)
    angle, k = np.pi * x, np.arange(-40, 41)
    terms = weights * np.exp(beta * np.cos(angle) + 1j * np.outer(k + theta / (2 * np.pi), angle))
    plain, observed = terms.sum(axis=1), terms @ np.cos(angle)
    expected = np.sum(observed * plain ** (plaquettes - 1)) / np.sum(plain**plaquettes)
    assert u1.plaquette((3, 4), beta, theta=theta) == pytest.approx(expected.real, rel=1e-10)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"L": (2, 3), "stage": 2}, "Use stage=3"),
        ({"L": 2, "stage": 1, "theta": 1}, "Use stage=3"),
        ({"L": (2, 0)}, "L must be"),
        ({"L": 2, "theta": math.nan}, "theta must be"),
    ],
)
def test_a_bad_pair_of_sides_or_theta_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        u1.plaquette(beta=1, **arguments)


def test_the_gauge_theories_in_two_dimensions_run_without_scipy():
    code = """
import sys
sys.modules["scipy"] = None
from recint_teach.models import higgs, u1, u1_fields
for stage in (1, 2, 3):
    u1.plaquette(2, 1, stage=stage)
u1.plaquette(2, 1, theta=1), u1.wilson_loop(4, 1, 2, 2), u1.charge_squared(4, 1)
u1.improved_plaquette(1), u1_fields.typical_field(2, 1), higgs.link(1, 0.5, 1)
"""
    subprocess.run([sys.executable, "-c", code], check=True)
