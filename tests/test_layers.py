"""Imports point one way: from the command down to the method."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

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
