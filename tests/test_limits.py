"""Excessive requests are refused before anything large is allocated. Long work shows progress."""

import os
import subprocess
import sys

import numpy as np
import pytest

from recint_teach import Difference, integrate, limits, rules, set_limits

EXCESSIVE = [
    "rules.rectangle(1e12)",
    "rules.rectangle(1e300)",
    "rules.gauss_legendre(1e6)",
    "rules.lattice(1e10, (1, 3))",
    "rules.lattice(8, range(10**12))",
    "rules.cbc(2**40, 2)",
    "rules.cbc(10**6, 4)",
    "rules.cbc(8, 1e12)",
    "rules.cbc(2**61 - 1, 2)",
    "rules.tensor(R, 40)",
    "rules.tensor(R, 1e200)",
    "rules.tensor(rules.rectangle(1), 1e12)",
    "rules.Rule(range(10**12), range(10**12))",
    "integrate(F, 40, R, method='naive')",
    "integrate(F, 1e9, R, method='naive')",
    "integrate(F, 1e9, rules.rectangle(1), method='naive')",
    "integrate(F, 1, rules.rectangle(1e6), method='naive')",
    "integrate(F, 1e9, rules.rectangle(2), method='chain')",
    "integrate(F, 8, rules.rectangle(1e5), method='power')",
    "integrate(F, 8, rules.rectangle(4000), method='eig')",
    "integrate(lambda u, v: u * v, 8, rules.rectangle(1e6))",
    "integrate([Difference(k) for _ in range(10**4)], 10**4, rules.rectangle(1e6))",
    "expectation(F, F, 40, R, method='naive')",
    "rotor.mean_cos(40, 1, 32, 'naive')",
    "rotor.mean_cos(8, 1, 1e12)",
    "rotor.mean_cos(8, 1, 1e8)",
    "rotor.mean_cos(8, 0.001, 1e8)",
    "rotor.mean_cos(8, 1e9, method='power')",
    "rotor.mean_cos(8, 1, 1e6, stencil='central4')",
    "rotor.mean_cos(8, 1, 1e12, stencil='central2')",
    "rotor.mean_cos(8, 1, 1e12, theta=1)",
    "stencils.lattice(1e6, 'central4')",
    "monte_carlo.metropolis(1e9, 1, 1e9)",
    "u1.plaquette(1e9, 1, stage=1)",
    "u1.plaquette(4, 1, stage=1, N=1e12)",
    "u1.plaquette(4, 1, 1e6, stage=2)",
    "u1.plaquette(4, 1, 1e12)",
    "u1.integrate([[k] * 10**5] * 10**5, 10**5, 8)",
    "u1_3d.plaquette(2, 30)",
    *(
        call.format(beta)
        for beta in ("1e20", "-1e300")
        for call in (
            "rotor.mean_cos(8, {})",
            "rotor.mean_cos(8, {}, stencil='central2')",
            "rotor.mean_cos(8, {}, theta=1)",
            "rotor.correlator(8, {}, 2)",
            "rotor.charge_squared(8, {})",
            "u1.plaquette(4, {}, stage=2)",
            "u1.wilson_loop(4, {}, 2, 2)",
            "u1.charge_squared(4, {})",
            "u1_3d.plaquette(2, {})",
            "nonabelian.plaquette('SU(3)', 2, {})",
            "exact.rotor_mean_cos(3, {})",
            "exact.u1_plaquette(2, {})",
        )
    ),
]

RUN_WITH_LIMITED_MEMORY = """
import os, resource, sys
import numpy as np
from recint_teach import *
from recint_teach.models import exact, monte_carlo, nonabelian, rotor, stencils, u1, u1_3d

k = lambda x: 2 + np.cos(2 * np.pi * x)
F, R = Difference(k), rules.rectangle(32)
with open("/proc/self/statm") as file:
    used = int(file.read().split()[0]) * os.sysconf("SC_PAGE_SIZE")
resource.setrlimit(resource.RLIMIT_AS, (used + 200 * 2**20,) * 2)
for call in sys.argv[1:]:
    try:
        print("returned", type(eval(call)), flush=True)
    except Exception as error:
        print(type(error).__name__, *str(error).split(), flush=True)
"""


@pytest.fixture(scope="module")
def answers():
    """The outcome of each excessive call, in a process that has 200 MB to spare."""
    if sys.platform != "linux":
        pytest.skip("the memory cap is set in a way that only Linux honours")
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", RUN_WITH_LIMITED_MEMORY, *EXCESSIVE]
    run = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=300)
    assert run.returncode == 0, run.stderr
    return dict(zip(EXCESSIVE, run.stdout.splitlines(), strict=True))


@pytest.mark.parametrize("call", EXCESSIVE)
def test_an_excessive_request_is_refused_with_its_size_the_limit_and_a_remedy(call, answers):
    assert answers[call].startswith("ValueError")
    for part in (" needs ", "the limit is", "set_limits("):
        assert part in answers[call]


F = Difference(lambda x: 2 + np.cos(2 * np.pi * x))


def test_a_limit_can_be_lowered_and_raised_again():
    before = set_limits(operations=1e6)
    try:
        with pytest.raises(ValueError, match=r"8\^7 points .* limit is 1.0e\+06"):
            integrate(F, 7, rules.rectangle(8), method="naive")
    finally:
        set_limits(**before)
    assert integrate(F, 7, rules.rectangle(8), method="naive").value == pytest.approx(2**7 + 2**-6)


@pytest.mark.parametrize("method", ["naive", "chain", "power"])
def test_only_long_work_shows_progress(method, monkeypatch, capsys):
    integrate(F, 7, rules.rectangle(8), method=method)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(limits, "LONG", 100)
    integrate(F, 7, rules.rectangle(8), method=method)
    assert "100% |####" in "".join(capsys.readouterr())


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_long_work_can_be_interrupted():
    import signal

    code = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "from recint_teach.models import rotor; rotor.mean_cos(7, 1, 28, 'naive')"
    )
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE) as process:
        assert b"Visiting points" in process.stderr.read(20)
        process.send_signal(signal.SIGINT)
        rest = process.stderr.read()
    assert b"KeyboardInterrupt" in rest and b"100%" not in rest
