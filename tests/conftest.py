"""Independent values, shared by the tests."""

import csv
import functools
import gc
import math
from pathlib import Path

import mpmath
import pytest
from hypothesis import settings

from recint_teach import set_limits

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """The modules and the list of tests stay to the end, so the garbage collector may skip them."""
    gc.collect()
    gc.freeze()


def pytest_generate_tests(metafunc):
    """Run a test marked `reference("quantity", "key")` on each such row of reference_values.csv.

    The values come from 60-digit Bessel series, Onsager's formula, the dual height model in 3D, and
    separate programs for the infinite lattices; `trusted_to` is their relative accuracy. `key`
    is the first name in the column `other`, if there is one. The test gets a dict, `row`.
    """
    if marker := metafunc.definition.get_closest_marker("reference"):
        quantity, key = (*marker.args, "")[:2]
        with Path(__file__).with_name("reference_values.csv").open(encoding="utf-8") as file:
            lines = [line for line in csv.DictReader(file) if line["quantity"] == quantity]
        lines = [line for line in lines if line["other"].split("=")[0] == key]
        assert lines, f"no reference values for {marker.args}"
        rows = [
            {
                "L": math.inf if line["L"] == "inf" else int(line["L"]),
                **{name: float(line[name]) for name in ("beta", "value", "trusted_to")},
                **dict(pair.split("=") for pair in line["other"].split()),
            }
            for line in lines
        ]
        ids = [f"L={line['L']} beta={line['beta']} {line['other']}".strip() for line in lines]
        metafunc.parametrize("row", rows, ids=ids)


@pytest.fixture
def restored_limits():
    """Undoes whatever the test does with `set_limits`."""
    before = set_limits()
    yield
    set_limits(**before)


@pytest.fixture(scope="session")
def rotor_oracle():
    """(L, beta) -> <cos> and log Z of the rotor, from mpmath's Bessel functions."""

    @functools.cache
    def bessel(k, beta, digits):
        return mpmath.besseli(k, beta, maxterms=10**6)

    def oracle(L, beta):
        digits = 50 + (int(abs(beta)) if beta < 0 and L % 2 else 0)
        with mpmath.workdps(digits):
            i0 = bessel(0, beta, digits)
            z, numerator = mpmath.mpf(1), bessel(1, beta, digits) / i0
            for k in range(1, 10**4):
                below, at, above = (bessel(k + j, beta, digits) / i0 for j in (-1, 0, 1))
                z += 2 * at**L
                numerator += (below + above) * at ** (L - 1)
                if abs(below * at ** (L - 1)) < mpmath.mpf(10) ** (25 - digits):
                    return float(numerator / z), float(L * mpmath.log(i0) + mpmath.log(z))
        raise AssertionError("the series did not converge")

    return oracle
