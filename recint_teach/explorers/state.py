"""The state of an explorer's sliders, and the methods with which Python reads and changes it."""

import textwrap
from collections.abc import Callable
from functools import cached_property
from typing import Any

from recint_teach.explorers.definition import Definition
from recint_teach.explorers.picture import Picture
from recint_teach.explorers.scene import Scene, Scenes, Setting, Times, Timing
from recint_teach.explorers.sliders import format_value
from recint_teach.explorers.timing import measure
from recint_teach.plots.course_figure import CourseFigure

CAPTION_WIDTH = 118  # characters


class State:
    """An explorer without its display in a notebook.

    Parameters
    ----------
    definition : Definition
    **start
        The starting value of every slider.
    """

    def __init__(self, definition: Definition, /, **start: Any) -> None:
        self.definition = definition
        self.scenes = Scenes(definition)
        self.start = {
            slider.name: slider.accept(start[slider.name]) for slider in definition.sliders
        }
        self._setting = dict(self.start)

    @property
    def setting(self) -> Setting:
        """The value of each slider."""
        return dict(self._setting)

    @property
    def scene(self) -> Scene:
        """The plotted numbers and the readout at the current setting."""
        return self.scenes.scene(self.setting)

    @property
    def times(self) -> Times:
        """The measured times that apply to the current setting."""
        return self.scene.times

    @cached_property
    def figure(self) -> CourseFigure:
        """The plots as a Matplotlib figure, with the setting and the readout as its caption."""
        return self.draw(self.scene)

    def set(self, **values: Any) -> None:
        """Move the named sliders. If any value is invalid, no slider moves.

        Examples
        --------
        >>> from recint_teach import explorers
        >>> explorer = explorers.product_rule(L=4, beta=1.0, n=8)
        >>> explorer.set(L=3, n=16)
        >>> explorer.setting
        {'L': 3, 'beta': 1.0, 'n': 16}
        """
        new = {name: self.definition.slider(name).accept(value) for name, value in values.items()}
        self._setting = self._setting | new
        self._changed()

    def reset(self) -> None:
        """Return to the starting values, and discard the measured times."""
        self.scenes.timing = Timing({}, {})
        self.set(**self.start)

    def smallest(self, wanted: float) -> str:
        """Find the smallest n from which on the relative error is at most `wanted`.

        Returns
        -------
        str
            A phrase such as "smallest n = 12", or one that says why there is no such n.
        """
        return self.scenes.smallest(self._setting, wanted)[0]

    def time(self, progress: Callable[[float], None] = lambda done: None) -> Times:
        """Time the methods for a few seconds at most, and plot the times over the operation counts.

        Parameters
        ----------
        progress : callable, optional
            Is called with the fraction of the work that has been done.

        Returns
        -------
        dict
            For each method, a list of pairs (slider value, seconds).
        """
        scene = self.scene
        self.scenes.timing = Timing(scene.setting, measure(self.definition, scene, progress))
        self._changed()
        return self.times

    def draw(self, scene: Scene, footnote: str = "") -> CourseFigure:
        """Draw a scene on a new figure. The footnote follows the setting in the caption."""
        lines = [self.describe(scene.setting) + footnote, scene.line, scene.remark]
        caption = "\n".join(textwrap.fill(line, CAPTION_WIDTH) for line in lines if line)
        picture = Picture(self.definition, caption, show_times=any(scene.times.values()))
        picture.draw(scene)
        return picture.figure

    def describe(self, setting: Setting) -> str:
        """Write a setting as text, such as "L = 4, β = 1, n = 8"."""
        sliders = self.definition.sliders
        return ", ".join(f"{s.symbol} = {format_value(setting[s.name])}" for s in sliders)

    def _changed(self) -> None:
        """Discard the cached figure after a change of the setting or of the times."""
        vars(self).pop("figure", None)
