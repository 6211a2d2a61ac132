import base64
import gc
import io
from types import SimpleNamespace

import ipywidgets
import matplotlib.style
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from nbconvert import LatexExporter
from nbformat.v4 import new_code_cell, new_notebook, new_output
from PIL import Image
from traitlets import TraitError

from recint_teach import explorers
from recint_teach.explorers import explorer as mechanism
from recint_teach.explorers.saving import SLIDERS, keep_pictures

WIDGET = "application/vnd.jupyter.widget-view+json"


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


def test_the_outputs_are_the_sliders_and_a_picture_with_its_result_as_text(toy, show):
    theirs = {"figure.facecolor": "black", "font.size": 30, "svg.fonttype": "none"}
    styled, plain = toy(), toy()
    with matplotlib.style.context(["dark_background", theirs]):
        settings = dict(matplotlib.rcParams.copy())
        sliders, output = show(styled)
        assert dict(matplotlib.rcParams.copy()) == settings
    assert set(sliders.data) == {WIDGET}
    assert set(output.data) == {"image/png", "text/plain"}
    assert output.data["text/plain"].splitlines() == [
        "<Explorer: a toy (L = 10, β = 1, n = 4)>",
        "Q = 1.0625  ·  exact 1  ·  relative error 6.2e-02  ·  cost 40 operations",
    ]
    assert output.metadata["image/png"]["alt"] == "Cost and error of a toy."
    assert output.data["image/png"] == show(plain)[1].data["image/png"]
    assert styled.widget.static == plain.widget.static
    image = Image.open(io.BytesIO(base64.b64decode(output.data["image/png"])))
    assert image.convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_a_pdf_takes_the_picture_and_not_the_text_whose_letters_it_lacks(toy, show):
    _, picture = show(toy())
    outputs = [new_output("display_data", picture.data, metadata=picture.metadata)]
    notebook = new_notebook(cells=[new_code_cell("explorer", outputs=outputs)])
    latex, _ = LatexExporter().from_notebook_node(notebook)
    assert "β" in picture.data["text/plain"] and "β" not in latex
    assert latex.count(".png}") == 1


def test_a_first_frame_that_cannot_be_drawn_fails_the_cell(toy, show, monkeypatch):
    monkeypatch.setattr("recint_teach.explorers.frames.Frames.frame", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        show(toy())


def test_a_closed_explorer_leaves_the_picture_of_its_last_setting(toy, show):
    explorer = toy()
    _, first = show(explorer)
    explorer.set(n=20)
    with capture_output() as captured:
        explorer.close()
    _, last = captured.outputs
    assert last.transient == first.transient and "n = 20" in last.data["text/plain"]
    assert last.data["image/png"] != first.data["image/png"]


def test_the_picture_is_not_drawn_while_frames_are_still_asked_for(toy, show, monkeypatch):
    timers, explorer = [], toy()
    loop = SimpleNamespace(call_later=None, add_callback=lambda *call: timers.append(call[2:]))
    show(explorer)
    monkeypatch.setattr(InteractiveShell.instance(), "kernel", SimpleNamespace(io_loop=loop), False)
    for commands in ({"set": {"n": "20"}}, {}):
        explorer.widget._handle_custom_msg({"view": 0.5, "commands": commands}, [])
    drawn = []
    for store, touch in timers:
        with capture_output() as captured:
            store(touch)
        drawn.append([output.data["text/plain"] for output in captured.outputs])
    *early, (last,) = drawn
    assert early == [[], []] and "n = 20" in last


def test_an_interrupted_computation_is_not_repeated_for_the_picture(toy, show, ask):
    interruptions = []

    def error(beta, n):
        if beta == 2:
            interruptions.append(n)
            raise KeyboardInterrupt
        return 0.1

    explorer = toy(error=error)
    show(explorer)
    assert "KeyboardInterrupt" in ask(explorer.widget, {"set": {"beta": "2"}})["error"][0]
    with capture_output():
        explorer.close()
    assert interruptions == [1]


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


def test_an_explorer_shown_in_two_cells_lives_until_both_show_something_else(toy, show):
    explorer = toy()
    first, _ = show(explorer, "a", 1)
    show(explorer, "b", 2)
    again, _ = show(explorer, "b", 3)
    assert again.data == first.data
    show(toy(), "b", 4)
    assert explorer in mechanism._live
    show(toy(), "a", 5)
    assert explorer not in mechanism._live


def test_a_box_that_rejects_an_explorer_says_what_it_accepts(toy):
    explorer = toy()
    with pytest.raises(TraitError, match=r"use its \.widget"):
        ipywidgets.HBox([explorer, explorer])
    box = ipywidgets.HBox([explorer.widget, explorer.widget])
    assert box.children == (explorer.widget, explorer.widget)
    box.close()
    explorer.close()


def test_the_sliders_carry_the_metadata_and_id_by_which_they_are_removed(toy, show, monkeypatch):
    # In ipywidgets 7 a widget displays itself, and ignores the arguments of `display`.
    monkeypatch.setattr(ipywidgets.Widget, "_ipython_display_", lambda _: None, raising=False)
    sliders, _ = show(toy())
    assert sliders.metadata == SLIDERS and sliders.transient["display_id"]


def test_the_site_treats_the_explorer_of_a_users_function_as_a_plain_picture(show):
    _, picture = show(explorers.explore(lambda n: 1 / n, n=[1, 2]))
    assert set(picture.metadata) == {"image/png"}
    assert picture.data["text/plain"].splitlines() == ["<Explorer: value (n = 1)>", "value = 1"]


def test_the_legend_of_a_picture_mentions_times_only_if_it_shows_some(toy):
    def legend(explorer):
        return [text.get_text() for text in explorer.figure.legends[0].texts]

    explorer = toy(run=lambda n: n)
    assert "measured time" not in legend(explorer)
    explorer.time()
    assert "measured time" in legend(explorer)


def test_without_cell_identities_the_oldest_explorer_becomes_a_picture(toy, show, monkeypatch):
    monkeypatch.setattr(mechanism, "MAX_LIVE", 1)
    first, _ = show(toy(), None, 1)
    update, _, _ = show(toy(), None, 2)
    assert update.update and update.transient == first.transient
    assert update.data == {"text/plain": ""}


def test_saving_drops_the_widgets_of_explorers_and_no_others(toy, show):
    sliders, picture = ({"data": o.data, "metadata": o.metadata} for o in show(toy()))
    theirs = {"data": {WIDGET: {}, "image/png": "", "text/plain": ["Canvas()"]}}
    cells = [{"source": "text"}, {"outputs": [sliders, picture, theirs, {"text": "printed"}]}]
    keep_pictures(model={"type": "notebook", "content": {"cells": cells}}, path="a.ipynb")
    keep_pictures(model={"type": "file", "content": "text"}, path="a.txt")
    assert cells == [{"source": "text"}, {"outputs": [picture, theirs, {"text": "printed"}]}]


def test_a_bad_value_or_name_moves_no_slider(toy):
    explorer = toy()
    with pytest.raises(ValueError, match="n must be an integer from 1 to 40; got 41"):
        explorer.set(L=5, n=41)
    with pytest.raises(TypeError, match="no slider 'N'; there are L, beta, n"):
        explorer.set(L=5, N=4)
    assert explorer.setting == {"L": 10, "beta": 1, "n": 4}


def test_explorers_can_be_listed_and_a_wrong_name_lists_them():
    assert "product_rule" in dir(explorers)
    with pytest.raises(AttributeError, match="no explorer 'fft'; there are circulant_fft, "):
        explorers.fft()
