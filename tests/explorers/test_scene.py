import threading
import warnings

import pytest

from recint_teach import PrecisionWarning, precision_warnings
from recint_teach.explorers.definition import cached
from recint_teach.explorers.sliders import logarithmic


def test_a_slider_recomputes_only_what_depends_on_it(toy):
    calls = []
    explorer = toy(error=lambda beta, n: calls.append(n) or 2.0**-n)
    for change, expected in [({}, 40), ({"L": 99}, 40), ({"n": 9}, 40), ({"beta": 2}, 80)]:
        explorer.set(**change)
        assert explorer.scene.line
        assert len(calls) == expected


def test_the_readout_has_value_exact_error_and_cost(toy):
    assert (
        toy().scene.line
        == "Q = 1.0625  ·  exact 1  ·  relative error 6.2e-02  ·  cost 40 operations"
    )


def test_the_smallest_n_ignores_an_accidentally_small_error(toy):
    explorer = toy(error=lambda n: 0 if n == 3 else 2.0**-n)
    assert explorer.smallest(1e-3) == "smallest n = 10"
    assert explorer.smallest(0.5) == "smallest n = 1"
    assert explorer.smallest(1e-13) == "reached at n = 3 but not at n = 40"
    assert toy().smallest(1e-13) == "not reached by n = 40, the largest run here"


def test_the_smallest_n_may_lie_between_logarithmic_stops(toy):
    explorer = toy(n=logarithmic("n", "points n", 1, 100, integer=True))
    assert explorer.smallest(1e-10) == "smallest n = 34"


def test_a_note_says_where_a_method_is_too_costly(toy):
    explorer = toy(error=lambda L, n: 0.1 if L * n < 200 else None)
    assert explorer.scene.notes[1] == "n ≥ 20: too costly to run"
    explorer.set(L=200)
    assert explorer.scene.notes[1] == "too costly to run"
    assert explorer.smallest(0.1) == "no n could be run here"


def test_precision_warnings_are_reported_even_from_a_cache_and_never_leak(toy):
    @cached
    def error(beta, n):
        if beta > 1:
            precision_warnings.warn("cancellation")
        return 0.1

    with warnings.catch_warnings(action="error"):
        for explorer in toy(error=error), toy(error=error):
            for beta in (2, 1, 2):
                explorer.set(beta=beta)
                assert ("lost precision" in explorer.scene.remark) == (beta == 2)


def test_a_slider_on_a_second_thread_neither_takes_nor_loses_the_users_warnings(toy):
    inside, done = threading.Event(), threading.Event()

    def error(n):
        inside.set()
        done.wait(60)
        return 0.1

    explorer, remarks = toy(error=error), []
    slider = threading.Thread(target=lambda: remarks.append(explorer.scene.remark))
    with pytest.warns(PrecisionWarning) as caught:
        with warnings.catch_warnings():  # as in the checker, which ends first
            slider.start()
            assert inside.wait(60)
        precision_warnings.warn("during")
        done.set()
        slider.join()
        precision_warnings.warn("after")
    assert [str(warning.message) for warning in caught] == ["during", "after"]
    assert remarks == [""]


def test_other_warnings_pass_on(toy):
    explorer = toy(error=lambda n: warnings.warn("overflow", RuntimeWarning, stacklevel=1) or 1)
    with pytest.warns(RuntimeWarning, match="overflow"):
        assert explorer.scene.line


def test_a_nan_is_an_error_and_not_a_gap(toy):
    with pytest.raises(ValueError, match="'error' contains NaN"):
        assert toy(error=lambda n: float("nan")).scene
