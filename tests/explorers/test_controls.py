import gc
import sys

import pytest

from recint_teach.explorers.controls import Controls


@pytest.fixture
def controls(toy):
    controls = Controls(toy(error=lambda beta, n: 2.0**-n / beta))
    yield controls
    controls.close()


def test_a_typed_value_is_kept_and_the_slider_goes_near_it(controls):
    controls.boxes["L"].value = "1234"
    assert controls.explorer.setting["L"] == 1234
    assert controls.explorer.definition.slider("L").stops[controls.sliders["L"].value] == 1000
    assert "cost 4,936 operations" in controls.frame.value
    controls.reset.click()
    assert controls.boxes["L"].value == "10"
    assert "cost 40 operations" in controls.frame.value


@pytest.mark.parametrize("text", ["", "ten", "0", "2.5", "nan", "1e999", "<b>"])
def test_a_mistyped_value_is_explained_and_changes_nothing(controls, text):
    picture = controls.frame.value
    controls.boxes["L"].value = text
    assert controls.problem.value.startswith("L must be a whole number from 1 to 1e9; got")
    assert "<" not in controls.problem.value
    assert (controls.boxes["L"].value, controls.frame.value) == ("10", picture)


def test_an_unexpected_error_shows_in_the_explorer_which_then_recovers(controls):
    picture = controls.frame.value
    controls.sliders["beta"].value = 0
    assert "ZeroDivisionError" in controls.problem.value
    assert "<svg" not in controls.frame.value
    controls.reset.click()
    assert (controls.problem.value, controls.frame.value) == ("", picture)


def test_two_thousand_moves_do_not_grow_memory(controls):
    def blocks_after(lengths):
        for L in lengths:
            controls.boxes["L"].value = str(L)
        assert f"cost {4 * L:,} operations" in controls.frame.value
        gc.collect()
        return sys.getallocatedblocks()

    full_caches = blocks_after(range(1, 1001))
    # Keeping a single object from each move would reach this bound.
    assert blocks_after(range(1001, 2001)) - full_caches < 1000
