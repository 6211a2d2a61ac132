"""The code in the asides of lessons 08 to 10, which no run of a notebook reaches."""

import ast
import re
from pathlib import Path

import nbformat
import numpy as np
import pytest

from recint_teach.models import nonabelian, rotor

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


def is_definition(node):
    """Whether a statement is an import, a function or a constant such as STENCILS."""
    if isinstance(node, ast.Assign):
        name = ast.unparse(node.targets[0])
        return name.isidentifier() and name.isupper() and len(name) > 3
    return isinstance(node, ast.Import | ast.ImportFrom | ast.FunctionDef)


@pytest.fixture
def printed(capsys):
    """printed(lesson, topic) is the numbers that an aside prints after its lesson.

    The aside is the one with code whose title matches the regular expression ``topic``.
    """

    def run(lesson, topic):
        (path,) = NOTEBOOKS.glob(f"{lesson}_*.ipynb")
        cells = nbformat.read(path, as_version=4).cells
        code = ast.parse("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
        code.body = [node for node in code.body if is_definition(node)]
        wanted = re.compile(rf"<summary>Aside: [^<]*({topic}).*```python", re.DOTALL | re.I)
        asides = [cell.source for cell in cells if wanted.search(cell.source)]
        assert len(asides) == 1, f"{len(asides)} asides with code have {topic!r} in their title"
        namespace = {}
        exec(compile(code, path.name, "exec"), namespace)
        exec(re.search(r"(?s)```python\n(.*?)```", asides[0])[1], namespace)
        return [float(number) for number in re.findall(r"-?\d+\.\d*", capsys.readouterr().out)]

    return run


def test_the_spike_changes_two_angles_by_one_turn_each(printed):
    numbers = printed("08", "spike")
    assert max(numbers[:5]) == 0.129
    assert sorted(np.abs(numbers[5:])) == [0] * 7 + [1, 1]


def test_the_chain_rule_gives_the_mean_square_charge(printed):
    expected = rotor.charge_squared(160, 10)
    assert printed("09", "charge|susceptibility") == pytest.approx([expected], abs=1e-10)


def test_a_large_torus_has_the_charge_of_independent_plaquettes(printed):
    single, small, middling, large = printed("10", "charge|susceptibility")
    assert small < middling < large
    assert large == pytest.approx(single, abs=1e-8)


@pytest.mark.parametrize("topic", ["Weyl", "exact"])
def test_both_routes_give_the_plaquette_of_su3(printed, topic):
    expected = nonabelian.plaquette("SU(3)", 1000, 6)
    assert printed("10", topic) == pytest.approx([expected], abs=1e-12)
