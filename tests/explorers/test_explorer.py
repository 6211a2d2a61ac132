import base64
import gc
import io

import ipywidgets
import matplotlib
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from PIL import Image

from recint_teach import explorers
from recint_teach.explorers import explorer as mechanism
from recint_teach.explorers.saving import WIDGET, keep_pictures


@pytest.fixture
def show(tmp_path, monkeypatch):
    """show(explorer, cell, run) is the list of outputs when that run of that cell shows it."""
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    InteractiveShell.instance()

    def outputs(explorer, cell="a", run=1):
        monkeypatch.setattr(mechanism, "_current_cell", lambda: (cell, run))
        with capture_output() as captured:
            explorer._ipython_display_()
        return captured.outputs

    yield outputs
    with capture_output():
        for explorer in list(mechanism._live):
            explorer.close()
    InteractiveShell.clear_instance()


def alive(kind):
    gc.collect()
    return sum(issubclass(type(thing), kind) for thing in gc.get_objects())


def test_the_one_output_has_the_widget_a_picture_and_stable_text(toy, show):
    with matplotlib.rc_context({"figure.facecolor": "black", "font.size": 30}):
        settings = dict(matplotlib.rcParams.copy())
        (output,) = show(toy())
        assert dict(matplotlib.rcParams.copy()) == settings
    assert set(output.data) == {WIDGET, "image/png", "text/plain"}
    assert output.data["text/plain"] == "<Explorer: a toy (L = 10, β = 1, n = 4)>"
    assert output.metadata["image/png"]["alt"] == "Cost and error of a toy."
    assert output.data["image/png"] == show(toy())[0].data["image/png"]
    image = Image.open(io.BytesIO(base64.b64decode(output.data["image/png"])))
    assert image.convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_running_a_cell_again_and_again_keeps_no_widgets_or_figures(toy, show):
    results = []  # as IPython keeps them, in Out

    def run(number):
        results.append(toy())
        show(results[-1], run=number)
        return alive(ipywidgets.Widget), alive(matplotlib.figure.Figure)

    assert run(1) == run(2) == run(3)


def test_explorers_of_other_cells_and_of_the_same_run_stay_alive(toy, show):
    for cell, run in [("a", 1), ("a", 1), ("b", 2)]:
        show(toy(), cell, run)
    assert len(mechanism._live) == 3


def test_without_cell_identities_the_oldest_explorer_becomes_a_picture(toy, show, monkeypatch):
    monkeypatch.setattr(mechanism, "MOST_LIVE", 1)
    (first,) = show(toy(), None, 1)
    update, _ = show(toy(), None, 2)
    assert update.update and update.transient == first.transient
    assert set(update.data) == {"image/png", "text/plain"}


def test_saving_drops_the_widgets_of_explorers_and_no_others(toy, show):
    ours = {"data": dict(show(toy())[0].data)}
    theirs = {"data": {WIDGET: {}, "image/png": "", "text/plain": ["Canvas()"]}}
    cells = [{"source": "text"}, {"outputs": [ours, theirs, {"text": "printed"}]}]
    keep_pictures(model={"type": "notebook", "content": {"cells": cells}}, path="a.ipynb")
    keep_pictures(model={"type": "file", "content": "text"}, path="a.txt")
    assert set(ours["data"]) == {"image/png", "text/plain"}
    assert WIDGET in theirs["data"]


def test_a_bad_value_or_name_moves_no_slider(toy):
    explorer = toy()
    with pytest.raises(ValueError, match="n must be a whole number from 1 to 40; got 41"):
        explorer.set(L=5, n=41)
    with pytest.raises(TypeError, match="no slider 'N'; there are L, beta, n"):
        explorer.set(L=5, N=4)
    assert explorer.setting == {"L": 10, "beta": 1, "n": 4}


def test_explorers_can_be_listed_and_a_wrong_name_lists_them():
    assert "product_rule" in dir(explorers)
    with pytest.raises(AttributeError, match="no explorer 'fft'; there are product_rule, "):
        explorers.fft()
