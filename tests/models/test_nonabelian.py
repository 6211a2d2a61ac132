import functools
import itertools
import math
import warnings

import mpmath
import numpy as np
import pytest

from recint_teach import PrecisionWarning
from recint_teach.models import exact, nonabelian

GROUPS = ["SU(2)", "SU(3)", "U(2)", "U(3)"]


def determinant(rows):
    if len(rows) == 1:
        return rows[0][0]
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * determinant(minor) for j, minor in enumerate(minors))


@functools.cache
def bessel_terms(group, beta, reach):
    """c_r / d_r and its derivative in beta, from c_r = det I_(l_i - N + j)(beta / N).

    For SU(N) the determinants are summed over a common shift of all the l_i.
    """
    N, special = int(group[-2]), group.startswith("S")
    step = mpmath.mpf(10) ** -25 * min(1, abs(beta))
    width = int(10 * math.sqrt(abs(beta) / N)) + (12 if beta > -10 else 20)

    @functools.cache
    def bessel(k, side):
        return mpmath.besseli(k, (beta + side * step) / N, maxterms=10**6)

    def coefficient(labels, side):
        middle = sum(labels) // N - N // 2
        shifts = range(middle - width, middle + width + 1) if special else [0]
        return sum(
            determinant([[bessel(abs(a - q - j), side) for j in range(N)[::-1]] for a in labels])
            for q in shifts
        )

    terms = []
    falling = range(reach + N - 1, 0 if special else -reach - 1, -1)
    for labels in itertools.combinations(falling, N - special):
        labels = (*labels, 0)[:N]
        pairs = itertools.combinations(range(N), 2)
        d = math.prod(mpmath.mpf(labels[i] - labels[j]) / (j - i) for i, j in pairs)
        up, down = coefficient(labels, 1) / d, coefficient(labels, -1) / d
        terms.append(((up + down) / 2, (up - down) / (2 * step)))
    return terms


def oracle(group, L, beta, reach):
    """d log Z / d beta, for each plaquette. `reach` is how far a label may be from trivial."""
    with mpmath.workdps(80):
        terms = bessel_terms(group, beta, reach)
        top = max(abs(value) for value, _ in terms)
        powers = [(value / top) ** (L * L - 1) for value, _ in terms]
        z, slope = (mpmath.fdot(powers, column) for column in zip(*terms, strict=True))
        return float(slope / z)


@pytest.mark.reference("nonabelian_plaquette", "group")
def test_reference_values(row):
    value = nonabelian.plaquette(row["group"], row["L"], row["beta"])
    assert value == pytest.approx(row["value"], rel=row["trusted_to"], abs=0)


@pytest.mark.parametrize("group", GROUPS)
@pytest.mark.parametrize(("beta", "reach"), [(1e-9, 2), (0.9, 13), (-1.5, 14)])
def test_every_size_agrees_with_bessel_determinants(group, beta, reach):
    reach = reach * 2 // 3 + 1 if group == "U(3)" else reach  # its labels spread less
    for L in (1, 2, 3, 16, 10**9, 10**9 + 1):
        value = nonabelian.plaquette(group, L, beta)
        assert value == pytest.approx(oracle(group, L, beta, reach), rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("group", "L", "beta", "reach"),
    [
        *[(group, 10**9, 100, 0) for group in GROUPS],
        *[(group, 4, 20, 10 if group[0] == "S" else 6) for group in GROUPS],
        ("SU(2)", 1, 100, 100),
        ("SU(2)", 3, -100, 40),
        ("SU(2)", 100, 2000, 10),
        ("SU(3)", 10**6, 3000, 0),
        ("SU(3)", 7, -30, 6),
        ("U(3)", 3, -30, 9),
        ("U(2)", 50, 1e4, 15),
        ("SU(4)", 2, 3, 4),
        ("U(4)", 3, 5, 2),
        ("SU(5)", 100, 2, 0),
    ],
)
def test_large_couplings_and_larger_groups(group, L, beta, reach):
    value = nonabelian.plaquette(group, L, beta)
    assert value == pytest.approx(oracle(group, L, beta, reach), rel=1e-12, abs=0)


def test_one_plaquette_agrees_with_an_integral_over_two_su2_matrices():
    # For U, V with eigenvalue angles a, b and axes at a cosine c, tr(U V U^-1 V^-1) / 2 is:
    x, w = np.polynomial.legendre.leggauss(40)
    a, b, c = np.pi / 2 * (x[:, None, None] + 1), np.pi / 2 * (x[:, None] + 1), x
    trace = 1 - 2 * np.sin(a) ** 2 * np.sin(b) ** 2 * (1 - c**2)
    weight = np.exp(2.5 * trace) * np.sin(a) ** 2 * np.sin(b) ** 2 * np.einsum("i,j,k", w, w, w)
    mean = np.sum(trace * weight) / np.sum(weight)
    assert nonabelian.plaquette("SU(2)", 1, 2.5) == pytest.approx(mean, rel=1e-12)


@pytest.mark.parametrize("group", GROUPS)
def test_without_coupling_only_a_single_plaquette_has_a_mean(group):
    assert nonabelian.plaquette(group, 2, 0) == 0
    assert nonabelian.plaquette(group, 1, 0) == pytest.approx(int(group[-2]) ** -2, rel=1e-14)


def test_a_frustrated_lattice_warns():
    with pytest.warns(PrecisionWarning, match="even L"):
        nonabelian.plaquette("U(3)", 1, -30)
    with warnings.catch_warnings(action="error"):
        even = nonabelian.plaquette("U(3)", 4, -60)
    assert even == pytest.approx(-nonabelian.plaquette("U(3)", 4, 60), rel=1e-12)


def test_u1_is_the_abelian_theory():
    assert nonabelian.plaquette("U(1)", 3, 2) == pytest.approx(exact.u1_plaquette(3, 2), rel=1e-12)


@pytest.mark.parametrize("name", ["su(3)", "SU3", " Su (3) "])
def test_what_people_type_works(name):
    value = nonabelian.plaquette(name, np.int32(100_000), np.float32(6))
    assert value == nonabelian.plaquette("SU(3)", 1e5, 6) == nonabelian.plaquette("SU(3)", 1e299, 6)


@pytest.mark.parametrize("name", ["SO(3)", "SU(1)", "U(0)", "SU(3", "SU(2.5)", "SU(N)", "", 3])
def test_an_unknown_group_lists_the_choices(name):
    with pytest.raises((ValueError, TypeError), match=r"group must be 'U\(1\)', 'SU\(2\)'.*got"):
        nonabelian.plaquette(name, 2, 1)


@pytest.mark.parametrize(
    ("L", "beta", "name"), [(0, 1, "L"), (2.5, 1, "L"), ("2", 1, "L"), (2, math.nan, "beta")]
)
def test_bad_numbers_are_named(L, beta, name):
    with pytest.raises((ValueError, TypeError), match=f"{name} must be"):
        nonabelian.plaquette("SU(2)", L, beta)


@pytest.mark.parametrize(
    ("group", "beta"), [("SU(10)", 1), ("U(999999999)", 1), ("U(3)", 1e6), ("SU(2)", 1e299)]
)
def test_too_much_work_is_refused(group, beta):
    with pytest.raises(ValueError, match=r"the limit is .*\n.* smaller .*\n.*set_limits"):
        nonabelian.plaquette(group, 2, beta)
