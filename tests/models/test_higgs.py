"""The abelian Higgs model, against its link angles, cylinders and the Ising model."""

import numpy as np
import pytest
from scipy.special import iv, ive, ivp

from recint_teach import PrecisionWarning, plane, rules, set_limits
from recint_teach.models import higgs


def dual_tables(beta, kappa, theta, largest_flux):
    """The dual model's site weight, link weight, electric field and link cosine, from SciPy."""
    h = np.arange(-largest_flux, largest_flux + 1)
    field = theta / (2 * np.pi) - h
    k = np.subtract.outer(h, h)
    return np.exp(-(field**2) / (2 * beta)), iv(k, kappa), field, ivp(k, kappa) / iv(k, kappa)


def villain(p, beta, theta):
    """The complex weight of a plaquette angle, and that weight times the electric field."""
    unwound = p[..., None] + 2 * np.pi * np.arange(-7, 8)
    terms = np.exp(-beta * unwound**2 / 2 + 1j * theta * unwound / (2 * np.pi))
    return terms.sum(axis=-1), (-1j * beta * unwound * terms).sum(axis=-1)


def test_the_dual_of_these_tests_equals_the_integral_over_the_links_of_a_small_torus():
    beta, kappa, theta, n = 1.0, 0.5, 2.0, 12
    angle = 2 * np.pi * np.arange(n) / n
    a, b, c, d = np.indices((n,) * 4)
    weight, with_field = (values[(a + b - c - d) % n] for values in villain(angle, beta, theta))
    hopping = np.exp(kappa * np.cos(angle) / 2)  # each link belongs to two plaquettes
    hopping = hopping[a] * hopping[b] * hopping[c] * hopping[d]
    other = weight * hopping

    def integral(first):
        path = ["einsum_path", (0, 1), (0, 1), (0, 1)]
        return np.einsum("agbe,bhaf,cedg,dfch->", first, other, other, other, optimize=path)

    z = integral(other)
    w, M, field, cosine = dual_tables(beta, kappa, theta, 8)
    double_link = M**2 * np.sqrt(np.outer(w, w))  # on the 2 x 2 torus, neighbours share two links
    pairs = double_link * np.linalg.matrix_power(double_link, 3)
    pairs /= pairs.sum()
    assert integral(with_field * hopping) / z == pytest.approx(np.sum(pairs * field), abs=1e-10)
    mean_cosine = integral(np.cos(angle[a]) * other) / z
    assert mean_cosine == pytest.approx(np.sum(pairs * cosine), abs=1e-10)


def cylinder(beta, kappa, theta, width):
    """The mean field and link on an infinitely long cylinder, by the power method on its rings."""
    w, M, field, cosine = dual_tables(beta, kappa, theta, 3)
    h = np.indices([len(w)] * width, sparse=True)
    ring = 1
    for i in range(width):
        ring = ring * M[h[i], h[i - 1]] * w[h[i]]
    vector = np.ones_like(ring)
    for _ in range(30):
        vector = ring * vector / vector.max()
        for _ in range(width):
            vector = np.tensordot(vector, M, (0, 0))
    probability = ring * vector**2 / np.sum(ring * vector**2)
    return np.sum(probability * field[h[0]]), np.sum(probability * cosine[h[0], h[1]])


@pytest.mark.parametrize(("beta", "kappa", "theta"), [(0.3, 0.6, 1.5), (0.2, 4, -2.5)])
def test_cylinders_approach_the_plane(beta, kappa, theta):
    found = np.array([higgs.electric_field(beta, kappa, theta), higgs.link(beta, kappa, theta)])
    narrow, wide = (np.abs(cylinder(beta, kappa, theta, width) - found).max() for width in (3, 6))
    assert wide < min(narrow / 100, 1e-6)


def test_at_theta_zero_the_link_matches_metropolis_on_the_link_angles():
    beta, kappa, L, chains = 1.0, 1.2, 6, 32
    rng = np.random.default_rng(16)
    links = np.zeros((2, chains, L, L))
    parity = np.indices((L, L))[::-1] % 2  # parallel links in alternate rows share no plaquette

    def log_weight(links, direction):
        a, b = links
        p = a + np.roll(b, -1, 1) - np.roll(a, -1, 2) - b
        p = (p + np.pi) % (2 * np.pi) - np.pi
        plaquettes = np.log(sum(np.exp(-beta * (p + 2 * np.pi * m) ** 2 / 2) for m in (-1, 0, 1)))
        return kappa * np.cos(links[direction]) + plaquettes + np.roll(plaquettes, 1, 2 - direction)

    means = []
    for _ in range(600):
        for direction, rows in np.ndindex(2, 2):
            trial = links.copy()
            step = rng.uniform(-2, 2, (chains, L, L)) * (parity[direction] == rows)
            trial[direction] += step
            ratio = np.exp(log_weight(trial, direction) - log_weight(links, direction))
            links[direction] += step * (rng.random(step.shape) < ratio)
        means.append(np.cos(links).mean(axis=(0, 2, 3)))
    by_chain = np.mean(means[50:], axis=0)
    error = by_chain.std(ddof=1) / np.sqrt(chains)
    assert error < 0.003
    assert higgs.link(beta, kappa, 0) == pytest.approx(by_chain.mean(), abs=4 * error)


@pytest.mark.reference("higgs_electric_field", "kappa")
def test_the_field_matches_its_reference(row):
    found = higgs.electric_field(row["beta"], float(row["kappa"]), float(row["theta"]))
    assert type(found) is float
    assert found == pytest.approx(row["value"], rel=row["trusted_to"])


@pytest.mark.reference("higgs_link", "kappa")
def test_the_link_matches_its_reference(row):
    found = higgs.link(row["beta"], float(row["kappa"]), float(row["theta"]))
    assert found == pytest.approx(row["value"], rel=row["trusted_to"])


@pytest.mark.parametrize(("beta", "kappa"), [(20, 0.4), (5, 5), (0.5, 30)])
def test_a_wider_range_of_fluxes_changes_nothing(beta, kappa):
    w, M, field, _ = dual_tables(beta, kappa, 2.0, 17)
    expected = plane.expectation(
        lambda u, v: field[u], lambda u, v: M[u, v], rules.states(len(w)), lambda u: w[u]
    )
    assert higgs.electric_field(beta, kappa, 2.0) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize("kappa", [0.3, 0.8, 1.2])
def test_at_beta_zero_the_two_fluxes_at_theta_pi_are_an_ising_model(kappa):
    coupling = np.log(iv(0, kappa) / iv(1, kappa)) / 2
    magnetisation = max(0, 1 - np.sinh(2 * coupling) ** -4) ** 0.125  # Yang's formula
    assert higgs.electric_field(0, kappa, np.pi) == pytest.approx(magnetisation / 2, abs=1e-10)


def test_at_an_odd_multiple_of_pi_the_field_is_its_limit_from_smaller_angles():
    below = higgs.electric_field(1, 0.5, np.pi - 1e-9)
    assert below > 0.49
    multiples = np.array([1, 3, 11, 101, -1, -5])
    found = higgs.electric_field(1, 0.5, np.pi * multiples)
    assert found == pytest.approx(np.sign(multiples) * below, abs=1e-9)
    assert higgs.electric_field(1, 0.5, np.pi + 1e-9) == pytest.approx(-below, abs=1e-10)


def test_without_hopping_the_field_is_a_sawtooth_and_arrays_are_broadcast():
    theta = np.array([-7, -1, 0, 3, 4, 1000])
    found = higgs.electric_field([[1], [5]], 0, theta)
    sawtooth = (theta / (2 * np.pi) + 0.5) % 1 - 0.5
    assert found == pytest.approx(np.array([sawtooth, sawtooth]), abs=1e-13)
    assert higgs.link(1, 0.5, []).shape == (0,)


def test_at_small_kappa_the_links_are_independent():
    kappa = np.array([0, 1e-300, 9e-7, 2e-6, 1e-5])
    assert higgs.link(1, kappa, 1) == pytest.approx(
        ive(1, kappa) / ive(0, kappa), rel=1e-10, abs=1e-300
    )


def test_near_the_critical_point_there_is_a_warning(restored_limits):
    set_limits(operations=2e9)
    with pytest.warns(PrecisionWarning, match="may reach"):
        higgs.electric_field(1, 0.92, np.pi, keep=12)


def test_a_single_run_improves_with_the_bond_dimension_and_bounds_its_error():
    reference = 0.4350884466359444
    runs = [higgs.contract(2, 0.7, 2.8, keep) for keep in (1, 3, 9)]
    errors = [abs(run.value - reference) for run in runs]
    assert errors[0] > 10 * errors[1] > 100 * errors[2]
    assert runs[0].operations < runs[1].operations < runs[2].operations
    assert all(error < run.error * run.scale for error, run in zip(errors, runs, strict=True))


@pytest.mark.parametrize("function", [higgs.electric_field, higgs.link, higgs.contract])
@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((-1, 1, 0), ValueError, "beta must not be negative"),
        ((1, -1, 0), ValueError, "kappa must not be negative"),
        ((1, 1, np.inf), ValueError, "theta must be"),
        ((1, "1", 0), TypeError, "kappa must be"),
        ((1, 1, 0, 0), ValueError, "keep must be"),
        ((1e5, 1e5, 0), ValueError, "smaller beta or kappa"),
        ((1, 1e20, 0), ValueError, "smaller kappa"),
    ],
)
def test_a_bad_call_is_refused_with_its_cause(function, arguments, error, message):
    with pytest.raises(error, match=message):
        function(*arguments)
