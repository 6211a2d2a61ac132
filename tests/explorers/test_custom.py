"""`explorers.explore`, which makes an explorer for a user's function."""

import math
import re
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from recint_teach import explorers
from recint_teach.explorers import explore

pytestmark = pytest.mark.filterwarnings("error")


def series(a, n):
    """The first n terms of the geometric series, whose relative error is a^n."""
    return sum(a**k for k in range(n))


def limit(a):
    return 1 / (1 - a)


def test_the_example_of_the_manual_plots_the_aliasing_error(drawn, aliased_error):
    page = (Path(__file__).parents[2] / "docs" / "explorers.md").read_text("utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", page, flags=re.DOTALL)
    names = {}
    exec(example, names)
    explorer = names["explorer"]
    assert explorer.setting == {"L": 16, "beta": 2, "n": 17}
    n, error = drawn(explorer, 1, "mean_cos")
    assert error[:8] == pytest.approx([aliased_error(16, 2, int(k)) for k in n[:8]], rel=1e-6)
    assert drawn(explorer, 0, "mean_cos")[1] == pytest.approx(4 * n**3)


def test_without_an_exact_value_the_value_is_plotted(drawn):
    explorer = explore(series, a=[-0.5, 0.25, 0.5], n=range(1, 9))
    assert [panel.title for panel in explorer.definition.panels] == ["Value"]
    for a in (-0.5, 0.25, 0.5):
        explorer.set(a=a, n=2)
        n, values = drawn(explorer, 0, "series")
        assert list(n) == list(range(1, 9))
        assert values == pytest.approx((1 - a**n) / (1 - a))
        assert explorer.scene.line == f"series = {1 + a}"


def test_the_exact_value_may_be_a_number():
    explorer = explore(partial(series, a=0.5), exact=2, n=range(1, 30))
    assert explorer.smallest(1e-3) == "smallest n = 10"


def test_an_exception_leaves_a_gap_and_is_shown_at_its_setting(drawn, ask):
    def odd_only(a, n):
        if n % 2 == 0:
            raise RuntimeError("n must be $odd^$")
        return series(a, n)

    explorer = explore(odd_only, limit, a=[0.5, 1], n=range(1, 5))
    assert explorer.setting["n"] == 2
    assert explorer.scene.remark == "odd_only raised RuntimeError: n must be $odd^$"
    assert explorer.scene.notes == ["fails for n = 2, 4"]
    assert np.array(drawn(explorer, 0, "")) == pytest.approx(np.array([[1, 3], [0.5, 0.125]]))
    assert explorer.figure.bundle()

    line, remark, *_ = ask(explorer.widget, {"set": {"n": "3"}})["frame"]
    assert line.startswith("odd_only = 1.75 ") and remark == ""
    line, remark, notes, *_ = ask(explorer.widget, {"set": {"a": "1"}})["frame"]
    assert line == "odd_only = 3" and remark.startswith("limit raised ZeroDivisionError")
    assert notes == ("fails for every n",)
    explorer.close()


@pytest.mark.parametrize("result", [math.nan, math.inf, 1j, "1", [1, 2], np.ones(3), 10**400])
def test_a_result_that_is_no_real_number_is_reported(result):
    explorer = explore(lambda n: result, n=[1, 2])
    assert explorer.scene.remark.startswith("value must return a finite real number; got ")


def test_an_imaginary_part_at_the_level_of_rounding_errors_is_ignored():
    assert explore(lambda n: np.complex128(2 + 1e-16j), n=[1, 2]).scene.readout.value == 2


def test_none_skips_a_costly_setting():
    explorer = explore(lambda n: 1 / n if n < 3 else None, n=range(1, 9))
    assert explorer.scene.notes == ["n ≥ 3: too costly to run"]


def test_a_function_is_called_once_for_each_setting_of_its_own_sliders():
    calls = []
    explorer = explore(series, lambda a: calls.append(a) or limit(a), a=[0.1, 0.2], n=range(1, 9))
    for move in ({}, {"n": 7}, {"a": 0.2}, {"a": 0.1}):
        explorer.set(**move)
        assert explorer.scene.line
    assert calls == [0.1, 0.2]


def test_stops_become_sorted_python_numbers_or_a_menu():
    explorer = explore(
        lambda **setting: 1, group=["U(1)", "SU(2)"], a=np.linspace(0, 1, 11), n=np.array([8, 2, 2])
    )
    explorer.set(a=0.3)
    assert explorer.setting == {"group": "U(1)", "a": pytest.approx(0.3), "n": 2}
    assert [type(value) for value in explorer.setting.values()] == [str, float, int]
    assert explorer.definition.slider("n").stops == (2, 8)


def test_the_value_is_timed_at_its_own_stops():
    calls = []
    explorer = explore(lambda h: calls.append(h) or h, cost=lambda h: 1 / h, h=[0.25, 0.5, 1, 2, 4])
    calls.clear()
    (times,) = explorer.time().values()
    assert [h for h, _ in times] == sorted(set(calls)) == [0.25, 0.5, 1, 2, 4]


@pytest.mark.parametrize(
    "value",
    [lambda n: 0, lambda n: -3, lambda n: 1e300, lambda n: 1e-300 * n, lambda n: 2.0**n],
)
def test_extreme_values_can_be_drawn(value, ask):
    explorer = explore(value, cost=value, n=[1, 10, 1000])
    assert "frame" in ask(explorer.widget, {})
    explorer.close()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "from 1 to 8 sliders"),
        ({"a": 0.5, "n": [1, 2]}, "a must list"),
        ({"a": "abc", "n": [1, 2]}, "a must list"),
        ({"a": [], "n": [1, 2]}, "a must have from 1"),
        ({"a": [1], "n": range(10**12)}, "n must have from 1"),
        ({"a": [1, "b"], "n": [1, 2]}, "all numbers or all strings"),
        ({"a": [math.nan], "n": [1, 2]}, "must be finite"),
        ({"a": [1], "n": [2]}, "last slider"),
        ({"a": [1], "n": ["b", "c"]}, "last slider"),
        ({"n": [1, 2]}, "value cannot be called.*'a'"),
        ({"a": [1], "b": [1], "n": [1, 2]}, "no function has a parameter b"),
        ({"a": [1], "n": [1, 2], "exact": "one"}, "exact must be a function"),
        ({"a": [1], "n": [1, 2], "cost": math.sqrt}, "parameters of cost"),
    ],
)
def test_mistakes_in_the_arguments_are_explained(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        explorers.explore(series, **arguments)
