"""Display an explorer in a notebook: its live sliders, and under them the picture that is saved.

These are two separate outputs, so that the picture can be updated without disturbing the sliders.
``view.css`` hides the picture while the sliders are live, and ``saving`` removes the sliders from
the saved file.
"""

from contextlib import suppress
from typing import Any, NamedTuple

from IPython import get_ipython
from IPython.display import DisplayHandle, display

from recint_teach.explorers.definition import Definition
from recint_teach.explorers.saving import KEY, SLIDERS
from recint_teach.explorers.scene import Setting, Timing
from recint_teach.explorers.state import State
from recint_teach.explorers.widget import Widget

MAX_LIVE = 24  # explorers with live sliders in one kernel; older ones become pictures
PICTURE_DELAY = 0.5  # seconds for which the sliders must rest before the picture is redrawn
FOOTNOTE = "      (static picture: run all cells in Jupyter to get the sliders)"

_live: list["Explorer"] = []  # from the least to the most recently displayed


class Display(NamedTuple):
    """One place in a notebook where an explorer is shown."""

    cell: str | None  # the cell's id, if the front end supplies it
    execution_count: int
    sliders: DisplayHandle
    picture: DisplayHandle


class Explorer(State):
    """Sliders, plots and a readout, which are displayed when the explorer ends a notebook cell.

    Parameters
    ----------
    definition : Definition
    **start
        The starting value of every slider.
    """

    def __init__(self, definition: Definition, /, **start: Any) -> None:
        super().__init__(definition, **start)
        self._widget: Widget | None = None
        self._displays: list[Display] = []
        self._pictured: tuple[Setting, Timing] | None = None  # what the displayed picture shows
        self._activity = 0  # counts the changes and the requests

    def __repr__(self) -> str:
        # ipywidgets quotes this text when it rejects an explorer as the child of a box.
        return f"<{self._heading()}; to place it in an ipywidgets box, use its .widget>"

    @property
    def widget(self) -> Widget:
        """The live sliders and plots as a Jupyter widget, for use in ``HBox`` and the like."""
        if self._widget is None:
            self._widget = Widget(self)
            # This runs after each answer, however long that took.
            self._widget.on_msg(self._schedule_picture)
        return self._widget

    def close(self) -> None:
        """Remove the sliders, and leave a picture of their last setting."""
        if self in _live:
            _live.remove(self)
        if self._widget:
            for shown in self._displays:
                shown.sliders.update({"text/plain": ""}, metadata=SLIDERS, raw=True)
            self._widget.layout.close()
            self._widget.close()
        self._update_picture()
        self._widget = None
        self._displays = []
        self.scenes.clear_cache()  # IPython keeps the result of every cell, so keep it small.
        self._changed()

    def _ipython_display_(self) -> None:
        cell, execution_count = _current_cell()
        for explorer in list(_live):
            explorer._forget_cleared_displays(cell, execution_count)
            if not explorer._displays and explorer is not self:
                explorer.close()
        if self in _live:
            _live.remove(self)
        _live.append(self)
        if len(_live) > MAX_LIVE:
            _live[0].close()

        self._update_picture()  # wherever the explorer is displayed already
        picture_data, picture_metadata = self._render_picture()
        # A frame that cannot be computed should fail the cell, where a test will notice it.
        self.widget.frames.frame(self.setting, ["1e-6"])

        # Pass the raw data, because ipywidgets 7 displays a widget without our metadata and id.
        data, metadata = self.widget._repr_mimebundle_() or ({}, {})
        del data["text/plain"]
        sliders = display(data, metadata=metadata | SLIDERS, raw=True, display_id=True)
        picture = display(picture_data, metadata=picture_metadata, raw=True, display_id=True)
        shown = Display(cell, execution_count, sliders, picture)
        self._displays = [*self._displays[-MAX_LIVE:], shown]

    def _forget_cleared_displays(self, cell: str | None, execution_count: int) -> None:
        """Forget the outputs of earlier runs of a cell, which the front end has cleared."""
        if cell is not None:
            self._displays = [
                shown
                for shown in self._displays
                if shown.cell != cell or shown.execution_count == execution_count
            ]

    def _changed(self) -> None:
        super()._changed()
        if self._widget:
            self._widget.notify()
            self._schedule_picture()

    def _schedule_picture(self, *_: Any) -> None:
        """Update the picture once the sliders have rested.

        The kernel's main loop does this between cells, because Matplotlib's settings are global
        and a running cell may be using them.
        """
        self._activity += 1
        kernel = getattr(get_ipython(), "kernel", None)
        loop = getattr(kernel, "io_loop", None)
        if loop:
            loop.add_callback(loop.call_later, PICTURE_DELAY, self._update_if_idle, self._activity)

    def _update_if_idle(self, activity: int) -> None:
        if activity == self._activity:
            self._update_picture()

    def _update_picture(self) -> None:
        """Redraw the picture wherever it is displayed, if it is out of date."""
        if not self._displays or self._pictured == (self.setting, self.scenes.timing):
            return
        if self._widget and self.setting in self._widget.interrupted:
            return  # Between cells, the same computation could not be interrupted again.
        with suppress(Exception):  # The sliders report the error, and the last picture remains.
            data, metadata = self._render_picture()
            for shown in self._displays:
                shown.picture.update(data, metadata=metadata, raw=True)

    def _render_picture(self) -> tuple[dict[str, str], dict[str, Any]]:
        """Return the data and metadata of the picture's output."""
        timing = self.scenes.timing
        scene = self.scene  # Read once only, since another thread may move the sliders.
        data, metadata = self.draw(scene, FOOTNOTE).bundle(sharpness=1.5)
        self._pictured = (scene.setting, timing)

        # nbval compares this text. Eight digits are unaffected by rounding errors.
        lines = [f"<{self._heading()}>", scene.readout.as_text(8), scene.remark, *scene.notes]
        data["text/plain"] = "\n".join(line for line in lines if line)
        if self.definition.built_in:
            metadata[KEY] = {"title": self.definition.title, "setting": scene.setting}
        return data, metadata

    def _heading(self) -> str:
        return f"Explorer: {self.definition.title} ({self.describe(self.setting)})"


def _current_cell() -> tuple[str | None, int]:
    """Return the id of the running cell, if the front end supplies it, and the execution count."""
    shell: Any = get_ipython()
    request = shell.get_parent() if hasattr(shell, "kernel") else {}
    return request.get("metadata", {}).get("cellId"), shell.execution_count
