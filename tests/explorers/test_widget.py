import gc
import sys

import numpy as np
import pytest

from recint_teach.explorers.widget import Widget


@pytest.fixture
def widget(toy):
    explorer = toy(error=lambda beta, n: 2.0**-n / beta)
    yield explorer.widget
    explorer.close()


def test_a_typed_value_is_kept(widget, ask):
    assert "cost 4,936 operations" in ask(widget, {"set": {"L": "1234"}})["frame"][0]
    assert widget.state.setting["L"] == 1234
    assert "cost 40 operations" in ask(widget, {"reset": True})["frame"][0]


def test_a_frame_sent_ahead_moves_no_slider(widget, ask):
    assert "cost 50 operations" in ask(widget, {}, {"n": "5"})["frame"][0]
    assert widget.state.setting["n"] == 4


@pytest.mark.parametrize("text", ["", "ten", "0", "2.5", "nan", "1e999", "<b>"])
def test_a_mistyped_value_is_explained_and_changes_nothing(widget, ask, text):
    start, reply = ask(widget, {}), ask(widget, {"set": {"L": text}})
    assert reply["rejection"][0].startswith("L must be an integer from 1 to 1e9; got")
    assert (widget.state.setting["L"], reply["frame"]) == (10, start["frame"])


def test_an_unexpected_error_is_reported_and_the_explorer_recovers(widget, ask):
    start, reply = ask(widget, {}), ask(widget, {"set": {"beta": "0"}})
    assert "ZeroDivisionError" in reply["error"][0] and "frame" not in reply
    assert ask(widget, {"reset": True}) == start


def test_the_strokes_lie_where_the_axes_say(widget, ask):
    left, top, width, height = widget.static["panels"][1]["axes"]
    drawn = zip(widget.frames.elements, ask(widget, {})["frame"][4:], strict=True)
    ((run,),) = (
        line for element, (line, *_) in drawn if (element.panel_index, element.role) == (1, "data")
    )
    x, y = np.array([point.split(",") for point in run.split()], float).T
    n = np.arange(1, 41)
    assert x == pytest.approx(left + width * n / 101, abs=1.5)
    assert y == pytest.approx(top + height * np.log(30 * 2.0**n) / np.log(30 / 2e-17), abs=1.5)


def test_two_thousand_moves_do_not_grow_memory(widget, ask):
    def blocks_after(lengths):
        for L in lengths:
            line = ask(widget, {"set": {"L": str(L)}})["frame"][0]
        assert f"cost {4 * L:,} operations" in line
        gc.collect()
        return sys.getallocatedblocks()

    full_caches = blocks_after(range(1, 1001))
    # Keeping a single object from each move would reach this bound.
    assert blocks_after(range(1001, 2001)) - full_caches < 1000


def test_a_fault_in_timed_work_comes_with_its_traceback(toy, ask):
    widget = Widget(toy(run=lambda n: n + "1"))
    message, details = ask(widget, {"time": True})["rejection"]
    widget.close()
    assert "TypeError" in message and "Traceback" in details
