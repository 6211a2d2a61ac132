"""An explorer in a notebook: live sliders, and under them the picture that is saved.

They are two outputs, so that the picture can follow the sliders without disturbing them. It is
hidden while a kernel answers.
"""

import traceback
from contextlib import contextmanager, suppress
from typing import Any

import anywidget
import traitlets
from IPython import get_ipython
from IPython.display import display

from recint_teach.explorers.frames import SCRIPT, STYLE, Frames
from recint_teach.explorers.saving import KEY, SLIDERS
from recint_teach.explorers.sliders import show
from recint_teach.explorers.state import State

MOST_LIVE = 24  # explorers with working sliders in one kernel; older ones become pictures
REST = 0.5  # seconds for which the sliders must rest before the picture is drawn again
FOOTNOTE = "      (static picture: run all cells to get the sliders)"

_live: dict["Explorer", tuple[str | None, int]] = {}  # the cell and the run that showed each


class Widget(anywidget.AnyWidget):
    """The live sliders. The kernel answers the requests of view.js, one at a time."""

    _esm, _css = SCRIPT, STYLE
    sheet = traitlets.Dict().tag(sync=True)

    def __init__(self, state: State) -> None:
        self.state, self.frames = state, Frames(state.scenes, state.start)
        super().__init__(sheet=self.frames.sheet)
        self.on_msg(lambda _, request, buffers: self.tell(**self.answer(request)))

    def tell(self, progress: float = 0, **news: Any) -> None:
        """Send the setting, and any news. A view drops its frames when the times change."""
        setting = {name: show(value) for name, value in self.state.setting.items()}
        times = str([*self.state.scenes.timed[1].values()])
        self.send({"setting": setting, "times": times, "progress": progress, **news})

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        """Carry out the user's orders, and make the frame that is asked for next."""
        reply = {"view": request["view"]}
        with _reported(reply, "refusal", "That could not be done."):
            reply["refusal"] = self._obey(request["orders"])
        if texts := request.get("next"):
            with _reported(reply, "error", "This setting could not be drawn."):
                setting, accuracy = self.state.setting, texts.pop("target accuracy")
                moved = {name: text for name, text in texts.items() if text != show(setting[name])}
                reply["frame"] = self.frames.frame(setting | self._read(moved), [accuracy])
        return reply

    def _obey(self, orders: dict[str, Any]) -> list[str] | None:
        if "reset" in orders:
            self.state.reset()
        try:
            if "set" in orders:
                self.state.set(**self._read(orders["set"]))
        except (TypeError, ValueError) as refusal:
            return [str(refusal)]
        if "time" in orders and not any(self.state.time(self.tell).values()):
            return ["Every method is too costly to time here."]
        return None

    def _read(self, texts: dict[str, str]) -> dict[str, Any]:
        return {name: self.state.definition.slider(name).read(text) for name, text in texts.items()}


class Explorer(State):
    """Sliders, plots and a readout. As the last line of a notebook cell it shows itself."""

    widget: Widget | None = None
    _outputs: tuple[Any, ...] = ()  # wherever it is shown, the handles of sliders and picture
    _stored: Any = None  # the setting and the times in that picture

    def __repr__(self) -> str:
        return f"<Explorer: {self.definition.title} ({self.describe(self.setting)})>"

    def close(self) -> None:
        """Release the sliders, and leave a picture where they were."""
        _live.pop(self, None)
        if self.widget:
            for sliders, _ in self._outputs:
                sliders.update({"text/plain": ""}, metadata=SLIDERS, raw=True)
            self.widget.layout.close()
            self.widget.close()
        self._store()
        self.widget, self._outputs = None, ()
        self.scenes.recall.cache_clear()  # IPython keeps each cell's result, so keep it small
        self._changed()

    def _changed(self) -> None:
        super()._changed()
        if self.widget:
            self.widget.tell()
            self._store_after_a_rest()

    def _store_after_a_rest(self, *_: Any) -> None:
        """On the main thread and between cells, since matplotlib's settings are global."""
        self._touch = touch = object()
        if loop := getattr(getattr(get_ipython(), "kernel", None), "io_loop", None):
            loop.add_callback(loop.call_later, REST, self._store, touch)

    def _store(self, touch: object = None) -> None:
        """Bring the picture up to date, unless the sliders were touched again after `touch`."""
        stale = self._outputs and self._stored != (self.setting, self.scenes.timed)
        if stale and (touch is None or touch is self._touch):
            with suppress(Exception):  # the sliders say what is wrong; the last picture stays
                data, metadata = self._still()
                for _, picture in self._outputs:
                    picture.update(data, metadata=metadata, raw=True)

    def _still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """The picture, with the result as text for nbval: to 8 digits, clear of round-off."""
        timed, scene = self.scenes.timed, self.scene  # which another thread may change
        data, metadata = self.draw(scene, FOOTNOTE).bundle(sharpness=1.5)
        self._stored = scene.setting, timed
        lines = [repr(self), scene.readout.in_words(8), scene.remark, *scene.notes]
        data["text/plain"] = "\n".join(filter(None, lines))
        return data, metadata | {KEY: {"title": self.definition.title, "setting": scene.setting}}

    def _ipython_display_(self) -> None:
        self._store()  # where it is on show already
        (still, about), (cell, run) = self._still(), _current_cell()
        for other, (its_cell, its_run) in list(_live.items()):
            if cell is not None and its_cell == cell and its_run != run:
                other._outputs = other._outputs[:-1]  # running the cell again has cleared it
                other.close()
        _live.pop(self, None)
        _live[self] = cell, run
        if len(_live) > MOST_LIVE:
            next(iter(_live)).close()
        self.widget = self.widget or Widget(self)
        self.widget.on_msg(self._store_after_a_rest)  # after each answer, however long it took
        self.widget.frames.frame(self.setting, ["1e-6"])  # so a fault shows here, and to nbval
        sliders = display(self.widget, exclude=["text/plain"], metadata=SLIDERS, display_id=True)
        picture = display(still, metadata=about, raw=True, display_id=True)
        self._outputs = (*self._outputs[-MOST_LIVE:], (sliders, picture))


@contextmanager
def _reported(reply: dict[str, Any], key: str, words: str) -> Any:
    """Put an exception into the reply. Jupyter would hide it in its log."""
    try:
        yield
    except (Exception, KeyboardInterrupt) as error:
        reply[key] = f"{words} {type(error).__name__}: {error}", traceback.format_exc()


def _current_cell() -> tuple[str | None, int]:
    """The identity of the running notebook cell, if the front end gives one, and its run."""
    shell: Any = get_ipython()
    request = shell.get_parent() if hasattr(shell, "kernel") else {}
    return request.get("metadata", {}).get("cellId"), shell.execution_count
