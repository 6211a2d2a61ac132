import numpy as np
import pytest

from recint_teach import rules
from recint_teach.plots.quadrature import sampled_modes, weighted_strips


def test_the_strips_fill_the_interval_and_their_area_is_the_value_of_the_rule():
    figure = weighted_strips(
        lambda x: x**3, {"a": rules.rectangle(2), "b": rules.gauss_legendre(3)}
    )
    for ax, area in zip(figure.axes, (1 / 16, 1 / 4), strict=True):
        left, _, width, height = np.transpose([strip.get_bbox().bounds for strip in ax.patches])
        np.testing.assert_allclose([*left, 1], [0, *(left + width)], atol=1e-15)
        assert width @ height == pytest.approx(area)
        t, values = ax.lines[1].get_data()
        np.testing.assert_allclose(values, t**3)
        np.testing.assert_allclose(values, height)


def test_the_samples_average_to_one_only_at_a_multiple_of_n():
    expected = [([1, 0, -1, 0], 0), ([1, -1, 1, -1], 0), ([1, 1, 1, 1], 1)]
    for ax, (values, mean) in zip(sampled_modes(4, (1, 2, 8)).axes, expected, strict=True):
        _, samples, level = ax.lines
        np.testing.assert_allclose(samples.get_xdata(), [0, 0.25, 0.5, 0.75])
        np.testing.assert_allclose(samples.get_ydata(), values, atol=1e-14)
        np.testing.assert_allclose(level.get_ydata(), mean, atol=1e-14)
        assert ax.get_title().endswith(f"the rule gives {mean}")
