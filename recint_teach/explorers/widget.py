"""The kernel's side of the live sliders, which answers the requests of ``view.js``.

A request has the entries

``view``
    The sender, since a widget may be displayed several times.
``commands``
    Any of ``reset``, ``set`` (the texts of new slider values) and ``time``, done in that order.
``next``
    Optionally, the setting whose frame is wanted. This moves no slider, so that the view can fetch
    the neighbouring settings in advance.

The reply has the same ``view``, a ``rejection`` if a command failed, and the ``frame`` or an
``error``. Every message from the kernel also has the current ``setting``.
"""

import traceback
from typing import Any

import anywidget
import traitlets

from recint_teach.explorers.frames import SCRIPT, STYLE, Frames
from recint_teach.explorers.scene import Setting
from recint_teach.explorers.sliders import format_value
from recint_teach.explorers.state import State

ACCURACY = "target accuracy"  # the entry of `next` that holds the choice in that menu


class Widget(anywidget.AnyWidget):
    """The sliders, plots and readout of an explorer, as a Jupyter widget."""

    _esm = SCRIPT
    _css = STYLE
    static = traitlets.Dict().tag(sync=True)

    def __init__(self, state: State) -> None:
        self.state = state
        self.frames = Frames(state.scenes, state.start)
        self.interrupted: list[Setting] = []  # the settings whose frames the user did not wait for
        # Without a width, the explorer would collapse inside an HBox.
        super().__init__(static=self.frames.static, layout={"width": "100%", "min_width": "0"})
        self.on_msg(lambda _, request, buffers: self.notify(**self.answer(request)))

    def notify(self, progress: float = 0, **reply: Any) -> None:
        """Send the setting to every view, with the progress of the timing and any reply."""
        setting = {name: format_value(value) for name, value in self.state.setting.items()}
        times = str(list(self.state.scenes.timing.times.values()))  # A change invalidates frames.
        self.send({"setting": setting, "times": times, "progress": progress, **reply})

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        """Carry out a request. Exceptions go into the reply, since Jupyter would only log them."""
        reply = {"view": request["view"]}
        try:
            reply["rejection"] = self._execute(request["commands"])
        except (Exception, KeyboardInterrupt) as error:
            reply["rejection"] = _report("That could not be done.", error)
        if request.get("next"):
            try:
                reply["frame"] = self._frame(request["next"])
            except (Exception, KeyboardInterrupt) as error:
                reply["error"] = _report("This setting could not be drawn.", error)
        return reply

    def _execute(self, commands: dict[str, Any]) -> list[str] | None:
        """Carry out the commands, and return a message for the user if one is rejected."""
        if "reset" in commands:
            self.state.reset()
        if "set" in commands:
            try:
                self.state.set(**self._parse(commands["set"]))
            except (TypeError, ValueError) as error:
                return [str(error)]
        if "time" in commands:
            times = self.state.time(progress=self.notify)
            if not any(times.values()):
                return ["No method could be timed at this setting: each is too slow, or fails."]
        return None

    def _frame(self, texts: dict[str, str]) -> list[Any]:
        # A slider that has not moved keeps its value, which may have more digits than its text.
        setting = self.state.setting
        moved = {name: texts[name] for name in setting if name in texts}
        moved = {name: text for name, text in moved.items() if text != format_value(setting[name])}
        setting |= self._parse(moved)
        try:
            frame = self.frames.frame(setting, [texts[ACCURACY]])
        except KeyboardInterrupt:
            self.interrupted.append(setting)
            raise
        self.interrupted = [other for other in self.interrupted if other != setting]
        return frame

    def _parse(self, texts: dict[str, str]) -> Setting:
        definition = self.state.definition
        return {name: definition.slider(name).parse(text) for name, text in texts.items()}


def _report(summary: str, error: BaseException) -> list[str]:
    """Return a message and the traceback for the exception that is being handled."""
    return [f"{summary} {type(error).__name__}: {error}", traceback.format_exc()]
