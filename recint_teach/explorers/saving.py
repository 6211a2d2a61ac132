"""A Jupyter Server extension that saves each explorer as its picture.

A widget lives only as long as its kernel. If a saved notebook still names one, JupyterLab prefers
it to the picture beside it and shows "model not found". Installing the package turns this on.
"""

from typing import Any

WIDGET = "application/vnd.jupyter.widget-view+json"
TEXT_PREFIX = "<Explorer: "


def keep_pictures(model: dict[str, Any], **_: Any) -> None:
    """Drop the widget from each explorer's output in the copy that goes to disk."""
    if model.get("type") != "notebook":
        return
    for cell in (model.get("content") or {}).get("cells", []):
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if "image/png" in data and "".join(data.get("text/plain", "")).startswith(TEXT_PREFIX):
                data.pop(WIDGET, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(keep_pictures)
