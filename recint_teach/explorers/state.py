"""A setting of an explorer's sliders, and all that Python can ask of it."""

import textwrap
from collections.abc import Callable
from functools import cached_property
from typing import Any

from recint_teach.explorers.definition import Definition
from recint_teach.explorers.picture import Picture
from recint_teach.explorers.scene import Scene, Scenes, Setting, Times
from recint_teach.explorers.sliders import show
from recint_teach.explorers.timing import measure
from recint_teach.plots.style import CourseFigure


class State:
    """``setting`` holds the sliders' values, ``set`` moves them, and ``figure`` is the picture."""

    def __init__(self, definition: Definition, **start: Any) -> None:
        self.definition, self.scenes = definition, Scenes(definition)
        self.start = {s.name: s.accept(start[s.name]) for s in definition.sliders}
        self._setting = dict(self.start)

    @property
    def setting(self) -> Setting:
        """The value of each slider."""
        return dict(self._setting)

    @property
    def scene(self) -> Scene:
        """The plotted numbers and the readout at this setting."""
        return self.scenes.scene(self.setting)

    @property
    def times(self) -> Times:
        """The times that are true at this setting."""
        return self.scene.times

    @cached_property
    def figure(self) -> CourseFigure:
        """The picture, captioned with setting and readout: ``figure.savefig("cost.pdf")``."""
        return self.draw(self.scene)

    def set(self, **values: Any) -> None:
        """Move sliders, as in ``explorer.set(L=100, n=16)``."""
        new = {name: self.definition.slider(name).accept(value) for name, value in values.items()}
        self._setting = self._setting | new
        self._changed()

    def reset(self) -> None:
        """Return to the starting values."""
        self.scenes.timed = {}, {}
        self.set(**self.start)

    def smallest(self, wanted: float) -> str:
        """The smallest n from which on the relative error is at most ``wanted``, in words."""
        return self.scenes.smallest(self._setting, wanted)[0]

    def time(self, progress: Callable[[float], None] = lambda done: None) -> Times:
        """Time the methods for a few seconds at most, and lay the times over the counted costs."""
        self.scenes.timed = self.setting, measure(self.definition, self.scene, progress)
        self._changed()
        return self.times

    def draw(self, scene: Scene, footnote: str = "") -> CourseFigure:
        lines = [f"{self.describe(scene.setting)}{footnote}", scene.line, scene.remark]
        caption = "\n".join(textwrap.fill(line, 118) for line in lines if line)
        picture = Picture(self.definition, caption, show_times=any(scene.times.values()))
        picture.draw(scene)
        return picture.figure

    def describe(self, setting: Setting) -> str:
        return ", ".join(f"{s.symbol} = {show(setting[s.name])}" for s in self.definition.sliders)

    def _changed(self) -> None:
        vars(self).pop("figure", None)
