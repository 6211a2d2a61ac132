"""The widgets around an explorer's picture.

Dragging builds no backlog: ipywidgets sends a slider's next value only when the kernel has
finished with the last one, and then sends the newest.
"""

import base64
import traceback
from collections.abc import Callable
from functools import partial
from html import escape
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from recint_teach.explorers.picture import Picture
from recint_teach.explorers.sliders import Slider, show

if TYPE_CHECKING:
    from recint_teach.explorers.explorer import Explorer

ACCURACIES = [(f"1e-{digits}", 10.0**-digits) for digits in range(1, 14)]
STARS = "Stars are times on this computer; the shortest are mostly overhead."
STYLE = """<style>
.recint-explorer { max-width: 940px; --jp-widgets-font-size: 14px; }
.recint-explorer .widget-html, .recint-explorer .widget-html-content { margin: 0; min-width: 0; }
.recint-explorer .widget-html-content { line-height: 1.45; }
.recint-sliders { grid-template-columns: repeat(auto-fit, minmax(180px, 1fr)); gap: 0 22px; }
.recint-explorer .recint-sliders > * { position: relative; }
.recint-explorer .recint-sliders > * > :first-child {
  flex: 1; flex-direction: column; align-items: stretch; width: auto; height: auto; min-width: 0; }
.recint-explorer .recint-sliders .widget-label { width: auto; text-align: left; }
.recint-explorer .recint-sliders .slider-container { flex: none; margin: 11px 9px; }
.recint-explorer .recint-sliders select { flex: none; width: 100%; height: 26px; }
.recint-explorer .recint-sliders .widget-text { position: absolute; top: 0; right: 0; width: 84px; }
.recint-explorer .recint-sliders .widget-text .widget-label { width: 0; margin: 0; }
.recint-explorer .noUi-handle:focus { outline: 2px solid var(--jp-brand-color1, #1976d2); }
.recint-stack { grid-template-columns: 100%; }
.recint-stack > * { grid-area: 1 / 1; }
.recint-stack img, .recint-stack svg { display: block; width: 100%; }
.recint-line { padding-top: 4px; font-size: 15px; font-variant-numeric: tabular-nums; }
.recint-remark { min-height: 1.45em; }
.recint-explorer .recint-problem { color: var(--jp-error-color1, #d32f2f); white-space: pre-wrap; }
.recint-explorer .recint-tools { align-items: center; flex-wrap: wrap; gap: 0 8px; }
.recint-explorer .recint-tools > *, .recint-explorer .recint-tools .widget-label { width: auto; }
.recint-explorer .recint-tools .widget-html { flex: 1; }
.recint-explorer .recint-tools select { flex: none; width: 84px; }
.recint-explorer .recint-tools .widget-hprogress { width: 90px; }
</style>"""


class Controls:
    """Sliders above the picture; the readout, the wanted accuracy and two buttons below it."""

    def __init__(self, explorer: "Explorer") -> None:
        self.explorer = explorer
        self.picture = Picture(explorer.definition)
        self.sliders: dict[str, Any] = {}
        self.boxes: dict[str, Any] = {}
        self._busy = False
        self._widgets: list[Any] = []
        make = self._make

        rows = [self._add_slider(slider) for slider in explorer.definition.sliders]
        svg = base64.b64encode(self.picture.background().encode()).decode()
        alt = escape(explorer.definition.description)
        image = f'<img alt="{alt}" src="data:image/svg+xml;base64,{svg}">'
        background = make(widgets.HTML, value=STYLE + image)
        self.frame = make(widgets.HTML, "recint-frame")
        self.problem = make(widgets.HTML, "recint-problem")

        self.wanted = make(
            widgets.Dropdown, options=ACCURACIES, index=5, description="wanted accuracy"
        )
        self.wanted.observe(lambda _: self.refresh(), "index")
        self.smallest = make(widgets.HTML, "recint-smallest")
        self.progress = make(widgets.FloatProgress, max=1.0)
        self.progress.layout.visibility = "hidden"
        self.timer = make(widgets.Button, description="Time the methods")
        self.timer.on_click(lambda _: self._act(self._time))
        self.reset = make(widgets.Button, description="Reset")
        self.reset.on_click(lambda _: self._act(explorer.reset))
        timing = [self.progress, self.timer] if explorer.definition.timed else []
        tools = [self.wanted, self.smallest, *timing, self.reset]

        parts = [
            make(widgets.GridBox, "recint-sliders", children=rows),
            make(widgets.GridBox, "recint-stack", children=[background, self.frame]),
            make(widgets.HBox, "recint-tools", children=tools),
            self.problem,
        ]
        self.root = make(widgets.VBox, "recint-explorer", children=parts)
        self.refresh()

    def refresh(self) -> None:
        """Show the explorer's present setting."""
        self._act(lambda: None)

    def close(self) -> None:
        """Release the widgets, which ipywidgets would otherwise keep for ever."""
        for widget in reversed(self._widgets):
            for part in (widget, widget.layout, getattr(widget, "style", None)):
                if part is not None:
                    part.close()

    def _make(self, kind: Any, css: str = "", **traits: Any) -> Any:
        self._widgets.append(kind(_dom_classes=[css] if css else [], **traits))
        return self._widgets[-1]

    def _add_slider(self, slider: Slider) -> Any:
        if slider.numeric:
            last = len(slider.stops) - 1
            control = self._make(
                widgets.IntSlider, max=last, readout=False, description=slider.label
            )
            box = self._make(widgets.Text, continuous_update=False, description=slider.label)
            box.observe(lambda change: self._act(partial(self._typed, slider, change.new)), "value")
            self.boxes[slider.name] = box
            children = [control, box]
        else:
            options = [(stop, position) for position, stop in enumerate(slider.stops)]
            control = self._make(widgets.Dropdown, options=options, description=slider.label)
            children = [control]

        def moved(change: Any) -> None:
            self._act(lambda: self.explorer.set(**{slider.name: slider.stops[change.new]}))

        control.observe(moved, "value")
        self.sliders[slider.name] = control
        return self._make(widgets.HBox, children=children)

    def _typed(self, slider: Slider, text: str) -> str | None:
        value: Any = text
        try:
            value = float(text.replace("−", "-"))
            value = int(value) if value.is_integer() else value
        except ValueError:
            pass  # the slider's own message says what it accepts
        try:
            value = slider.accept(value)
        except (TypeError, ValueError) as refusal:
            return str(refusal)
        self.explorer.set(**{slider.name: value})
        return None

    def _time(self) -> str | None:
        self.timer.disabled, self.progress.value = True, 0.0
        self.progress.layout.visibility = "visible"
        try:
            times = self.explorer.time(partial(setattr, self.progress, "value"))
        finally:
            self.timer.disabled = False
            self.progress.layout.visibility = "hidden"
        return None if any(times.values()) else "Every method is too costly to time here."

    def _act(self, action: Callable[[], str | None]) -> None:
        """Do what the user asked and redraw. JupyterLab would hide an exception in its log."""
        if self._busy:  # the change is part of an action that is under way
            return
        self._busy = True
        try:
            message = action()
            self._draw()
            self.problem.value = escape(message or "")
        except (Exception, KeyboardInterrupt) as error:
            self.frame.value = ""  # the last picture is not that of this setting
            self.smallest.value = ""
            summary = "".join(traceback.format_exception_only(error))
            self.problem.value = (
                f'<div role="alert">This setting could not be drawn. {escape(summary)}</div>'
                f"<details><summary>Details</summary>{escape(traceback.format_exc())}</details>"
            )
        finally:
            self._follow()
            self._busy = False

    def _draw(self) -> None:
        scene = self.explorer.scene
        self.picture.show(scene, self.explorer.times)
        remark = f"{scene.remark} {STARS}" if any(self.explorer.times.values()) else scene.remark
        self.frame.value = (
            f'<div aria-hidden="true">{self.picture.frame()}</div>'
            f'<div class="recint-line" role="status">{escape(scene.line)}</div>'
            f'<div class="recint-remark">{escape(remark)}</div>'
        )
        self.smallest.value = escape(self.explorer.smallest(self.wanted.value))

    def _follow(self) -> None:
        for name, value in self.explorer.setting.items():
            self.sliders[name].value = self.explorer.definition.slider(name).nearest(value)
            if name in self.boxes:
                self.boxes[name].value = show(value)
