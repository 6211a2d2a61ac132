"""Imports point one way: from the command down to the method."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

from recint_teach.integration import numerics, ring

PACKAGE = Path(__file__).parents[1] / "recint_teach"
BASE = {"arguments", "precision_warnings", "formatting", "limits"}
LAYERS = ["integration", "models", "plots", "explorers", "exercises", "cli"]
FIRST_ALLOWED_IN = {"matplotlib": "plots", "ipywidgets": "explorers"}
MODULES = sorted(p for p in PACKAGE.rglob("*.py") if not p.match("recint_teach/__*__.py"))


def imported(path):
    """The full name of everything that a module imports, inside functions too."""
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(PACKAGE)))
def test_a_module_imports_nothing_from_a_later_layer(path):
    part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
    later = LAYERS if part in BASE else LAYERS[LAYERS.index(part) + 1 :]
    for name in imported(path):
        top, below = (*name.split("."), "")[:2]
        assert (below if top == "recint_teach" else FIRST_ALLOWED_IN.get(top)) not in later, name


def test_the_exact_values_share_no_code_with_the_method():
    ours = [name.split(".") for name in imported(PACKAGE / "models" / "exact.py")]
    assert {name[1] for name in ours if name[0] == "recint_teach"} <= BASE


def test_the_method_and_the_models_load_no_graphics():
    code = (
        "import sys; from recint_teach.models import exact, nonabelian, rotor, u1, u1_3d;"
        "print(*{'matplotlib', 'ipywidgets'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == ""


@pytest.mark.parametrize("path", sorted(PACKAGE.glob("models/*.py")), ids=lambda path: path.name)
def test_a_model_uses_only_the_names_that_ring_and_numerics_export(path):
    for folder in (numerics, ring):
        prefix = folder.__name__ + "."
        used = {name.removeprefix(prefix) for name in imported(path) if name.startswith(prefix)}
        assert used <= set(folder.__all__)


WITHOUT_SCIPY = """
import sys
sys.modules["scipy"] = None  # Importing it raises ImportError.
import numpy as np
from recint_teach import *
from recint_teach.models import exact, rotor, stencils

cos = lambda x: np.cos(2 * np.pi * x)
f = Difference(lambda x: np.exp(cos(x)))
means = [rotor.mean_cos(8, 1, method=method) for method in ("fft", "chain", "power", "eig")]
means.append(expectation(Difference(cos), f, 8, rules.gauss_legendre(60)))
means.append(2 * correlation(cos, cos, 1, f, 8, rules.rectangle(32)))
means.append(rotor.correlator(8, 1, 1))
assert np.allclose(means, exact.rotor_mean_cos(8, 1), rtol=1e-12)
rules.cbc(101, 3), spectrum(f, rules.rectangle(8)), sample(f, 8, rules.rectangle(8))
rotor.mean_cos(8, 1, theta=1), rotor.mean_cos(8, 1, stencil="central2"), rotor.charge_squared(8, 1)
"""


def test_the_ring_runs_with_numpy_alone():
    run = subprocess.run([sys.executable, "-c", WITHOUT_SCIPY], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
