"""After Run All, any one cell can be run again, and shows what it showed before.

The lesson runs once, with no kernel and no drawing, while we note what each cell reads. Only a cell
whose inputs have changed by the end can behave differently, so only such a cell runs again.
The same run shows whether any part of a figure is made with the student's matplotlib settings.
"""

import ast
import contextlib
import copy
import io
import pickle
import re
import traceback

import nbformat
import numpy as np
import pytest
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.text import Text


def state(value):
    """Differs once a name is bound to another value, or its value is changed in place."""
    try:
        return pickle.dumps(value)
    except (pickle.PicklingError, TypeError, AttributeError):  # A module, or a lesson's function.
        if isinstance(value, list | tuple | dict):
            return [state(item) for item in (value.items() if isinstance(value, dict) else value)]
        return (id(value), value)


class Namespace(dict):
    """Notes in `inputs` the state of each name that a cell reads before it has set it."""

    def begin_cell(self):
        self.inputs, self.own = {}, set()

    def __getitem__(self, name):
        value = super().__getitem__(name)
        if name not in self.own and name not in self.inputs:
            self.inputs[name] = state(value)
        return value

    def __setitem__(self, name, value):
        self.own.add(name)
        super().__setitem__(name, value)


def run(source, namespace):
    """What a cell prints, but for times, and the value of its last line."""
    namespace.begin_cell()
    body = ast.parse(re.sub(r"(?m)^[%!].*", "", source)).body
    last = body.pop().value if body and isinstance(body[-1], ast.Expr) else ast.Constant(None)
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(compile(ast.Module(body, []), "cell", "exec"), namespace)
        value = eval(ast.unparse(last), namespace)
    return re.sub(r"(?m)^(\[time\] .*: ).*", r"\1", output.getvalue()), value


def shown(text, value):
    if isinstance(value, Figure):
        return text, value.bundle()
    return text, repr(value)


def faults(sources):
    namespace, first = Namespace(__name__="__main__"), []
    for source in sources:
        first.append((run(source, namespace), namespace.inputs))
    final = dict(namespace)
    found = []
    for source, (before, inputs) in zip(sources, first, strict=True):
        changed = [name for name in inputs if state(final.get(name)) != inputs[name]]
        if not changed:
            continue
        namespace.clear()
        namespace.update(final)
        for name in changed:  # So that this cell's changes do not reach the next one tried.
            if isinstance(final.get(name), list | dict | np.ndarray | np.random.Generator):
                namespace[name] = copy.deepcopy(final[name])
        try:
            fault = (
                "" if shown(*run(source, namespace)) == shown(*before) else "shows another thing"
            )
        except Exception as error:
            fault = f"raises {error!r}"
        if fault:
            found.append(f"With {', '.join(changed)} changed, this cell {fault}:\n{source}")
    return found


@pytest.fixture
def unstyled(monkeypatch):
    """Gathers the places where a text is made with a setting of the student's in force."""
    places, make = set(), Artist.__init__

    def spy(artist):
        if rcParams["font.size"] == 17 and isinstance(artist, Text):
            stack = traceback.extract_stack()[:-1]
            # A new tick label takes its appearance from the first one, whatever the settings.
            if not any(frame.name == "_get_tick" for frame in stack):
                at = [frame for frame in stack if "matplotlib" not in frame.filename][-1]
                places.add(f"{at.name} ({at.filename}) makes a {type(artist).__name__}")
        make(artist)

    monkeypatch.setitem(rcParams, "font.size", 17)
    monkeypatch.setattr(Artist, "__init__", spy)
    return places


def test_any_cell_can_be_run_again_in_any_style(numbered, unstyled, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = nbformat.read(numbered, as_version=4).cells
    sources = [cell.source for cell in cells if cell.cell_type == "code"]
    found = faults([source for source in sources if not source.startswith("check(")])
    found += [f"{place} outside course_settings()" for place in sorted(unstyled)]
    assert not found, "\n\n".join(found)


def test_a_text_made_outside_a_figures_methods_is_caught(unstyled):
    faults(["from recint_teach import plots; plots.figure('A line.')[1].text(0, 0, 'a')"])
    assert not unstyled
    faults(["from matplotlib.text import Text; Text()"])
    assert len(unstyled) == 1


@pytest.mark.parametrize(
    "sources",
    [
        ["run = [1]", "print(run[0])", "run = []"],
        ["beta = 1", "def f(): return beta", "f()", "for beta in (1, 2): pass"],
        ["import numpy as np; rng = np.random.default_rng(1)", "print(rng.random())"],
        ["rows = []", "rows.append(lambda: 1); print(len(rows))"],
        ["def f(): return 1", "print(f())", "def f(): return 2"],
        [
            "from recint_teach import plots; top = 1",
            "fig, ax = plots.figure('A line.'); ax.plot([0, top]); fig",
            "top = 2",
        ],
    ],
)
def test_a_cell_that_a_later_one_spoils_is_caught(sources):
    assert len(faults(sources)) == 1


def test_a_name_may_be_used_again_where_it_does_no_harm():
    assert not faults(["n = 2; print(n)", "n = 3", "print(n > 0)", "n = 4; print(n)"])
