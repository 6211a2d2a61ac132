import pytest

from recint_teach.models import exact


@pytest.mark.reference("rotor_mean_cos")
def test_rotor_matches_the_reference(row):
    assert exact.rotor_mean_cos(row["L"], row["beta"]) == pytest.approx(row["value"], 1e-15, 0)


@pytest.mark.reference("rotor_log_z")
def test_log_z_matches_the_reference(row):
    assert exact.rotor_log_z(row["L"], row["beta"]) == pytest.approx(row["value"], 1e-15, 0)


@pytest.mark.reference("u1_plaquette")
def test_plaquette_matches_the_reference(row):
    assert exact.u1_plaquette(row["L"], row["beta"]) == pytest.approx(row["value"], 1e-15, 0)


@pytest.mark.parametrize("L", [2, 3, 7, 101, 10**9 + 1])
@pytest.mark.parametrize("beta", [1e-9, -1e-3, 0.7, 30, -30, -200])
def test_series_matches_mpmath_even_where_it_cancels(L, beta, rotor_oracle):
    found = exact.rotor_mean_cos(L, beta), exact.rotor_log_z(L, beta)
    assert found == pytest.approx(rotor_oracle(L, beta), 1e-15, 0)
