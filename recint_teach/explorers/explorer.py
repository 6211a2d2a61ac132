"""An explorer: a definition, a setting of its sliders, and its place in a notebook."""

import textwrap
from collections.abc import Callable
from typing import Any

from IPython import get_ipython
from IPython.display import DisplayHandle, display

from recint_teach.explorers.controls import Controls
from recint_teach.explorers.definition import Definition
from recint_teach.explorers.picture import Picture
from recint_teach.explorers.saving import TEXT_PREFIX, WIDGET
from recint_teach.explorers.scene import Scene, Setting, Stage
from recint_teach.explorers.sliders import show
from recint_teach.explorers.timing import Times, measure
from recint_teach.plots.style import CourseFigure

MOST_LIVE = 24  # explorers with working sliders in one kernel; older ones become pictures

_live: dict["Explorer", tuple[str | None, int]] = {}  # the cell and the run that showed each


class Explorer:
    """Sliders, plots and a readout. As the last line of a notebook cell it shows itself.

    ``setting`` holds the sliders' values, ``set`` moves them, and ``figure`` is the picture as a
    matplotlib figure: ``explorer.figure.savefig("cost.pdf")``.
    """

    def __init__(self, definition: Definition, **start: Any) -> None:
        self.definition = definition
        self._start = {s.name: s.accept(start[s.name]) for s in definition.sliders}
        self._setting = dict(self._start)
        self._stage = Stage(definition)
        self._figure: CourseFigure | None = None
        self._controls: Controls | None = None
        self._outputs: list[tuple[DisplayHandle, dict[str, Any], dict[str, Any]]] = []
        self.times: Times = {}

    def __repr__(self) -> str:
        return f"{TEXT_PREFIX}{self.definition.title} ({self._setting_in_words()})>"

    @property
    def setting(self) -> Setting:
        """The value of each slider."""
        return dict(self._setting)

    @property
    def scene(self) -> Scene:
        """The plotted numbers and the readout at this setting."""
        return self._stage.scene(self._setting)

    @property
    def figure(self) -> CourseFigure:
        """The picture at this setting, with the setting and the readout as its caption."""
        if self._figure is None:
            scene = self.scene
            lines = [self._setting_in_words(), scene.line, scene.remark]
            caption = "\n".join(textwrap.fill(line, 118) for line in lines if line)
            picture = Picture(self.definition, caption)
            picture.show(scene, self.times)
            self._figure = picture.figure
        return self._figure

    def set(self, **values: Any) -> None:
        """Move sliders, as in ``explorer.set(L=100, n=16)``."""
        new = {name: self.definition.slider(name).accept(value) for name, value in values.items()}
        moved = {name for name in new if new[name] != self._setting[name]}
        self._setting |= new
        # Times stay true only while the slider on their axis is the one that moves.
        self.times = {sweep: t for sweep, t in self.times.items() if moved <= {sweep.along}}
        self._changed()

    def reset(self) -> None:
        """Return to the starting values."""
        self.times = {}
        self.set(**self._start)

    def smallest(self, wanted: float) -> str:
        """The smallest n from which on the relative error is at most ``wanted``, in words."""
        return self._stage.smallest(self._setting, wanted)

    def time(self, progress: Callable[[float], None] = lambda done: None) -> Times:
        """Time the methods for a few seconds at most, and lay the times over the counted costs."""
        if self.definition.timed:
            self.times = measure(self.definition, self.scene, self._setting, progress)
            self._changed()
        return self.times

    def close(self) -> None:
        """Release the sliders, and leave a picture where they were."""
        _live.pop(self, None)
        for handle, data, metadata in self._outputs:
            handle.update(data, metadata=metadata, raw=True)
        if self._controls:
            self._controls.close()
        self._controls, self._outputs, self._figure = None, [], None
        self._stage = Stage(self.definition)  # IPython keeps each cell's result, so keep it small

    def _changed(self) -> None:
        self._figure = None
        if self._controls:
            self._controls.refresh()

    def _setting_in_words(self) -> str:
        return ", ".join(
            f"{slider.symbol} = {show(self._setting[slider.name])}"
            for slider in self.definition.sliders
        )

    def _ipython_display_(self) -> None:
        """One output with the widget and, for readers without a kernel, the picture."""
        data, metadata = self.figure.bundle()
        data["text/plain"] = repr(self)
        self._figure = None  # megabytes of pixels, and seldom needed again
        cell, run = _current_cell()
        for other, (its_cell, its_run) in list(_live.items()):
            if cell is not None and its_cell == cell and its_run != run:
                other._outputs.pop()  # running the cell again has cleared this output
                other.close()
        _live.pop(self, None)
        _live[self] = cell, run
        if len(_live) > MOST_LIVE:
            next(iter(_live)).close()
        self._controls = self._controls or Controls(self)
        view = {"version_major": 2, "version_minor": 0, "model_id": self._controls.root.model_id}
        handle = DisplayHandle()
        display(data | {WIDGET: view}, metadata=metadata, raw=True, display_id=handle.display_id)
        self._outputs = [*self._outputs[-MOST_LIVE:], (handle, data, metadata)]


def _current_cell() -> tuple[str | None, int]:
    """The identity of the running notebook cell, if the front end gives one, and its run."""
    shell: Any = get_ipython()
    if not hasattr(shell, "kernel"):
        return None, 0
    return shell.get_parent().get("metadata", {}).get("cellId"), shell.execution_count
