"""The infinite plane, against exact solutions, series and cylinders."""

import math
import re

import numpy as np
import pytest
from scipy.special import ellipkm1, iv

from recint_teach import (
    Difference,
    PrecisionWarning,
    limits,
    plane,
    precision_warnings,
    rules,
    set_limits,
)

SPINS = rules.Rule([1, -1], [1, 1])
CRITICAL = math.asinh(1) / 2


def product(u, v):
    return u * v


def spin(u, v):
    return u


def cos(u, v):
    return np.cos(2 * np.pi * (v - u))


def ising(beta):
    return lambda u, v: np.exp(beta * u * v)


def field(B):
    return lambda u: np.exp(B * u)


def onsager(beta):
    x = 2 * np.tanh(2 * beta) ** 2 - 1
    return (1 + 2 / np.pi * x * ellipkm1(x * x + 1e-300)) / (2 * np.tanh(2 * beta))


def yang(beta):
    return (1 - np.sinh(2 * beta) ** -4) ** 0.125


def toeplitz_correlation(beta, t):
    """The Ising model's correlation along a diagonal (Montroll, Potts and Ward; Wu)."""
    z = np.exp(2j * np.pi * np.arange(4096) / 4096)
    w = 1 - 1 / (np.sinh(2 * beta) ** 2 * z)
    coefficients = np.fft.fft(w / abs(w)).real / len(z)
    return np.linalg.det(coefficients[np.subtract.outer(np.arange(t), np.arange(t))])


def up(u):
    return u == 1


def itself(u):
    return u


def potts(beta):
    return lambda u, v: np.exp(beta * (u == v))


def table(M):
    return lambda u, v: np.asarray(M)[u, v]


def cylinder(M, w, observed, width):
    """log Z per site and a link's mean on an infinite cylinder, by the power method on its rows."""
    s = np.indices([len(M)] * width)
    row = np.prod([M[s[i], s[i - 1]] * w[s[i]] for i in range(width)], axis=0)

    def add_row(x):
        x = row * x
        for _ in range(width):
            x = np.tensordot(x, M, (0, 0))
        return x

    x = np.ones_like(row)
    for _ in range(25):  # two rows at a time, since the rows may alternate
        x = x / np.abs(x).max()
        before, x = x, add_row(add_row(x))
    growth = np.sum(before * row * x) / np.sum(before * row * before)
    both_ways = (observed + observed.T)[s[0], s[1]] / 2
    return np.log(growth) / (2 * width), np.sum(x * row * x * both_ways) / np.sum(x * row * x)


def with_bound(compute):
    """The result, and the error that its warnings allow."""
    with precision_warnings.collected() as messages:
        value = compute()
    sizes = re.findall(r"may reach (\de[+-]\d+)", " ".join(messages))
    return value, float(sizes[0]) if sizes else 1e-10


@pytest.fixture
def low_work_limit(restored_limits):
    set_limits(operations=2e9)


@pytest.mark.parametrize("beta", [0.1, 0.43, 0.46, 0.7, 3, -0.3, -0.46, -2])
def test_the_ising_link_is_onsagers(beta):
    assert plane.expectation(product, ising(beta), SPINS) == pytest.approx(onsager(beta), abs=1e-12)


@pytest.mark.reference("ising_plane_log_z")
@pytest.mark.parametrize("sign", [1, -1])
def test_the_ising_log_z_is_onsagers(row, sign):
    assert plane.log_z(ising(sign * row["beta"]), SPINS) == pytest.approx(row["value"], abs=1e-12)


@pytest.mark.reference("xy_plane_link")
def test_the_xy_link_matches_its_reference(row):
    f = Difference(lambda x: np.exp(row["beta"] * np.cos(2 * np.pi * x)))
    assert plane.expectation(cos, f, rules.rectangle(14)) == pytest.approx(row["value"], abs=1e-12)


def test_the_xy_model_follows_its_series_in_loops():
    beta = 0.04
    a, b = iv([1, 2], beta) / iv(0, beta)
    # A square in either direction, a 1 x 2 loop in two positions, and then eight links.
    series = 2 * np.log(iv(0, beta)) + 2 * a**4 + 4 * a**6 + 4 * a**6 * b
    found = plane.log_z(lambda u, v: np.exp(beta * cos(u, v)), rules.rectangle(10))
    assert found == pytest.approx(series, abs=20 * a**8)


def test_four_angles_are_two_ising_models():
    found = plane.expectation(cos, lambda u, v: np.exp(0.6 * cos(u, v)), rules.rectangle(4))
    assert found == pytest.approx(onsager(0.3), abs=1e-12)


def test_a_site_may_be_a_vector():
    def dot(u, v):
        return np.sum(u * v, axis=-1)

    found = plane.expectation(dot, lambda u, v: np.exp(0.2 * dot(u, v)), rules.tensor(SPINS, 2))
    assert found == pytest.approx(2 * onsager(0.2), abs=1e-12)


@pytest.mark.parametrize(
    "M",
    [
        [[1.0, 1.1, 0.9], [1.1, 1.2, 1.0], [0.9, 1.0, 1.1]],
        [[0.0, 1.0, 0.9], [1.0, 6.0, 1.0], [0.9, 1.0, 0.0]],
        [[1.0, -0.1, 0.2], [-0.1, 0.1, 0.1], [0.2, 0.1, -0.1]],
        [[0.01, 1.0, 0.05], [1.0, 0.02, 0.01], [0.05, 0.01, 0.03]],
        [[1e-80, 1e-3, 1.0], [1e-3, 1e-200, 1e-2], [1.0, 1e-2, 1e-30]],
    ],
    ids=["mild", "zeros", "signs", "an uneven chessboard", "tiny entries"],
)
def test_a_table_with_uneven_weights_matches_a_cylinder(M):
    M, w = np.array(M), np.array([1.0, 1.5, 0.21])
    observed = np.array([[1.0, 2, -1], [0, 3, 5], [2, -4, 1]])
    log_z, mean = cylinder(M, w, observed, 8)
    model = table(M), rules.states(3), lambda u: w[u]
    assert plane.log_z(*model) == pytest.approx(log_z, abs=1e-9)
    assert plane.expectation(table(observed), *model) == pytest.approx(mean, abs=1e-8)


def test_hard_squares_have_their_known_entropy():
    found = plane.log_z(lambda u, v: 1 - (u & v), rules.states(2))
    assert math.exp(found) == pytest.approx(1.5030480824753323, abs=1e-12)


@pytest.mark.parametrize("size", [1e-300, 1e300])
def test_rescaling_the_factor_and_the_weights_only_shifts_log_z(size):
    rule = rules.Rule([1, -1], [size, size])
    found = plane.log_z(lambda u, v: size * ising(0.3)(u, v), rule, site=lambda u: size)
    assert found - 4 * math.log(size) == pytest.approx(0.7905590709512629, abs=1e-11)


def test_the_rules_weights_multiply_the_site_weight():
    tilted = rules.Rule([1, -1], [3, 0.5])
    found = plane.expectation(spin, ising(0.6), tilted, lambda u: np.where(u > 0, 1 + 1e-4, 6))
    assert found == pytest.approx(yang(0.6), abs=1e-4)


def test_an_underflow_that_does_not_matter_is_accepted():
    assert plane.log_z(lambda u, v: np.exp(500 * (u * v - 1)), SPINS) == pytest.approx(0, abs=1e-14)


def test_a_state_of_no_weight_changes_nothing():
    rule = rules.Rule([1, 7, -1], [1, 0, 1])
    assert plane.expectation(product, ising(0.3), rule) == pytest.approx(onsager(0.3), abs=1e-12)


def test_a_rare_event_keeps_its_digits_or_comes_with_a_warning():
    # Heights of neighbours differ by at most 1, so a 3 stands on a pyramid of 19 blocks.
    def steps(u, v):
        return abs(u - v) <= 1

    def probability(height, block, keep=None):
        model = steps, rules.states(4), lambda u: block**u, keep
        return plane.expectation(lambda u, v: u == height, *model)

    assert probability(1, 1e-12) == pytest.approx(1e-12, rel=1e-10, abs=0)
    assert probability(3, 0.19) == pytest.approx(probability(3, 0.19, keep=40), rel=1e-10, abs=0)
    with pytest.warns(PrecisionWarning, match="may have no correct digit"):
        assert probability(3, 1e-8) == pytest.approx(1e-8**19, abs=1e-25)


@pytest.mark.parametrize("lead", [0.999, 1.001])
def test_the_stable_phase_is_found_whichever_phase_the_boundary_favours(lead):
    # Either every site is 0, or each is free among eight other states.
    M = np.zeros((9, 9))
    M[0, 0], M[1:, 1:] = lead * 8**0.5, 1
    assert plane.log_z(table(M), rules.states(9)) == pytest.approx(np.log(8 * max(1, lead) ** 2))
    with precision_warnings.collected() as messages:
        frozen = plane.expectation(lambda u, v: u == 0, table(M), rules.states(9))
    assert all("negligible" in message for message in messages)
    assert frozen == pytest.approx(float(lead > 1), abs=1e-12)


@pytest.mark.parametrize("B", [1e-9, -1e-9])
def test_a_very_weak_field_selects_the_phase(B, low_work_limit):
    found = plane.expectation(spin, ising(0.6), SPINS, field(B))
    assert found == pytest.approx(np.sign(B) * yang(0.6), abs=1e-9)


def test_with_no_field_the_ordered_phases_are_averaged_with_a_warning():
    with pytest.warns(PrecisionWarning, match="coexist(.|\n)*boundary="):
        assert plane.expectation(spin, ising(0.6), SPINS) == pytest.approx(0, abs=1e-11)
    assert plane.expectation(spin, ising(0.38), SPINS) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("beta", [0.2, 0.42, 0.47, 0.8, -0.42, -0.5])
@pytest.mark.parametrize("keep", [1, 2, 5, 12])
def test_the_warning_covers_the_true_error_and_in_one_phase_is_not_far_above_it(beta, keep):
    found, bound = with_bound(lambda: plane.expectation(product, ising(beta), SPINS, keep=keep))
    error = abs(found - onsager(beta))
    assert error <= bound
    assert abs(beta) > CRITICAL or bound <= max(1e-10, 1e3 * error)


@pytest.mark.parametrize("keep", [2, 4, 8])
def test_the_warning_covers_the_error_of_a_magnetisation(keep):
    found, bound = with_bound(
        lambda: plane.expectation(spin, ising(0.46), SPINS, field(1e-3), keep)
    )
    assert abs(found - plane.expectation(spin, ising(0.46), SPINS, field(1e-3))) <= bound


def test_at_the_critical_point_the_limit_on_work_is_reached_with_a_warning(low_work_limit):
    with pytest.warns(PrecisionWarning, match="not converged") as caught:
        found = plane.expectation(product, ising(CRITICAL), SPINS, keep=24)
    assert caught[0].filename == __file__
    bound = float(re.search(r"may reach (\S+)\.", str(caught[0].message))[1])
    assert bound / 100 < abs(found - 0.5**0.5) < bound


@pytest.mark.parametrize("beta", [0.43, 0.437, 0.44, 0.442, 0.445, 0.46])
@pytest.mark.parametrize("keep", [2, 8])
def test_no_warning_is_lost_near_the_critical_point(beta, keep, low_work_limit):
    found, bound = with_bound(lambda: plane.expectation(product, ising(beta), SPINS, keep=keep))
    assert abs(found - onsager(beta)) <= bound
    found, bound = with_bound(
        lambda: plane.expectation(spin, ising(beta), SPINS, keep=keep, boundary=up)
    )
    assert abs(found - (yang(beta) if beta > CRITICAL else 0)) <= bound


@pytest.mark.parametrize(("beta", "keep"), [(0.55, 2), (0.55, 4), (0.8, 1), (0.8, 2), (1.5, 1)])
def test_deep_in_the_ordered_phase_the_warning_is_not_far_above_the_true_error(beta, keep):
    found, bound = with_bound(lambda: plane.expectation(product, ising(beta), SPINS, keep=keep))
    error = abs(found - onsager(beta))
    assert error <= bound <= max(1e-10, 1e3 * error)


def test_ten_ordered_phases_give_no_warning_and_satisfy_the_potts_duality():
    # With v = exp(beta) - 1, the couplings v and q / v have the same log Z - log v per site.
    q, v = 10, math.expm1(2.0)
    ordered = plane.log_z(potts(2.0), rules.states(q))
    disordered = plane.log_z(potts(math.log1p(q / v)), rules.states(q))
    assert ordered - math.log(v) == pytest.approx(disordered - math.log(q / v), abs=1e-10)


@pytest.mark.parametrize("boundary", [None, up])
def test_an_accurate_run_in_a_metastable_phase_does_not_hide_the_error(boundary):
    # Just on the disordered side of the first-order transition at v^2 = q, five states describe
    # the ordered phase well and the stable phase badly. Duality relates the two sides.
    q, v = 40, 6.25

    def bonds(v):
        model = potts(math.log1p(v)), rules.states(q)
        equal, bound = with_bound(
            lambda: plane.expectation(np.equal, *model, keep=5, boundary=boundary)
        )
        return equal * v / (1 + v), bound

    (disordered, bound), (ordered, other_bound) = bonds(v), bonds(q / v)
    assert abs(disordered + ordered - 1) <= bound + other_bound


def test_a_tiny_field_selects_a_phase_close_to_the_critical_point_without_a_warning():
    found = plane.expectation(spin, ising(0.47), SPINS, field(1e-8))
    assert found == pytest.approx(yang(0.47), abs=1e-6)


@pytest.mark.parametrize("beta", [0.46, 0.6, 2])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_boundary_gives_yangs_magnetisation(beta, sign):
    found = plane.expectation(spin, ising(beta), SPINS, boundary=lambda u: u == sign)
    assert found == pytest.approx(sign * yang(beta), abs=1e-11)


def test_a_boundary_has_no_effect_where_one_phase_is_stable():
    assert plane.expectation(spin, ising(0.4), SPINS, boundary=up) == pytest.approx(0, abs=1e-11)
    against = plane.expectation(spin, ising(0.6), SPINS, field(-1e-7), boundary=up)
    assert against == pytest.approx(-yang(0.6), abs=1e-6)


@pytest.mark.reference("ising_plane_diagonal_correlation", "t")
def test_the_ising_correlation_matches_its_reference(row):
    found = plane.correlation(itself, itself, int(row["t"]), ising(row["beta"]), SPINS)
    assert type(found) is float
    assert found == pytest.approx(row["value"], abs=1e-11)


@pytest.mark.parametrize("beta", [0.2, 0.41, 0.48, -0.5])
@pytest.mark.parametrize("keep", [2, 8, None])
def test_the_correlation_is_a_toeplitz_determinant_to_within_its_warning(beta, keep):
    t = np.array([[0, 1, -2], [16, 7, 40]])
    expected = np.vectorize(toeplitz_correlation)(beta, abs(t))
    found, bound = with_bound(
        lambda: plane.correlation(itself, itself, t, ising(beta), SPINS, keep=keep)
    )
    assert found == pytest.approx(expected, abs=bound)
    assert keep or bound == 1e-10


def test_a_distant_correlation_is_the_product_of_the_means_in_the_selected_phase():
    found = plane.correlation(itself, up, 300, ising(0.6), SPINS, boundary=lambda u: u == -1)
    assert found == pytest.approx(-yang(0.6) * (1 - yang(0.6)) / 2, abs=1e-11)
    with pytest.warns(PrecisionWarning, match="coexist"):
        plane.correlation(itself, lambda u: 1, 3, ising(0.6), SPINS)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"t": 1.5}, ValueError, "t must be an integer"),
        ({"t": 10**12}, ValueError, r"smaller \|t\|"),
        ({"a": product}, TypeError, "a must be a function of one site"),
        ({"b": lambda u: 1j * u}, ValueError, "b must be real"),
    ],
)
def test_a_bad_correlation_is_refused_with_its_cause(change, error, message):
    arguments = {"a": itself, "b": itself, "t": 2, "f": ising(0.3), "rule": SPINS}
    with pytest.raises(error, match=message):
        plane.correlation(**arguments | change)


@pytest.mark.reference("ising_plane_log_z")
def test_a_single_run_reports_its_error_and_its_cost(row):
    run = plane.contract(product, ising(row["beta"]), SPINS, keep=4, boundary=up)
    assert run.bond_dimension == 4
    assert abs(run.value - onsager(row["beta"])) <= run.error * run.scale < 1e-2
    assert abs(run.log_z - row["value"]) <= run.log_z_error < 1e-2
    one_step = 2**2 * 4**3 + 2**3 * 4**2
    assert (run.steps - 3) * one_step < run.operations < run.steps * one_step


def test_a_single_run_stops_when_told_and_may_stay_in_a_metastable_phase():
    assert 19 <= plane.contract(product, ising(CRITICAL), SPINS, max_steps=20).steps <= 20
    assert plane.contract(spin, ising(0.6), SPINS, field(-1e-3), boundary=up).value > 0.9


def test_only_long_work_shows_progress(monkeypatch, capsys):
    plane.log_z(ising(0.3), SPINS)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(limits, "LONG", 1e6)
    plane.log_z(ising(0.3), SPINS)
    assert "100%" in "".join(capsys.readouterr())


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"f": lambda u, v: np.exp(u * v + u)}, ValueError, "must be symmetric(.|\n)*site="),
        ({"f": lambda u, v: np.exp(1j * u * v)}, ValueError, "f must be real"),
        ({"f": lambda u, v: 0 * u}, ValueError, "Z = 0"),
        ({"f": lambda u, v: np.exp(u * v - 800)}, ValueError, "underflows"),
        ({"f": lambda u, v: np.exp(u * v - 740)}, ValueError, "underflows"),
        ({"site": lambda u: np.exp(u - 800)}, ValueError, "underflows"),
        ({"f": [ising(1)] * 4}, TypeError, "one function of two sites"),
        ({"observable": lambda u: u}, TypeError, "observable must be .* two sites"),
        ({"observable": 3}, TypeError, "observable must be"),
        ({"observable": lambda u, v: 1j * u}, ValueError, "two calls"),
        ({"rule": 16}, TypeError, "must be a Rule"),
        ({"rule": rules.Rule([1, -1], [1, -1])}, ValueError, "weights must not be negative"),
        ({"site": lambda u: u}, ValueError, "site weight must not be negative"),
        ({"site": product}, TypeError, "function of one site"),
        ({"boundary": 1}, TypeError, "boundary must be a function of one site"),
        ({"boundary": itself}, ValueError, "boundary must not be negative"),
        ({"boundary": lambda u: u == 0}, ValueError, "must be positive at some point"),
        ({"boundary": up, "f": lambda u, v: u + v < 2}, ValueError, "as neighbours"),
        ({"keep": 0}, ValueError, "keep must be an integer"),
        ({"keep": 2.5}, ValueError, "keep must be an integer"),
        ({"keep": 10**5}, ValueError, "smaller keep"),
        ({"keep": 1e300}, ValueError, "smaller keep"),
        ({"rule": rules.rectangle(5000)}, ValueError, "fewer points"),
    ],
)
def test_a_bad_call_is_refused_with_its_cause(change, error, message):
    with pytest.raises(error, match=message):
        plane.expectation(**{"observable": product, "f": ising(0.3), "rule": SPINS} | change)
