"""A Jupyter Server extension that saves each explorer as its picture.

A widget lives only as long as its kernel. If a saved notebook still names one, JupyterLab shows
"model not found". Installing the package enables the extension.
"""

from typing import Any

KEY = "recint_teach"  # in the metadata of an explorer's outputs
SLIDERS = {KEY: "sliders"}


def keep_pictures(model: dict[str, Any], **_: Any) -> None:
    """Remove each explorer's sliders from the notebook that is about to be written to disk."""
    if model.get("type") == "notebook":
        for cell in (model.get("content") or {}).get("cells", []):
            outputs = cell.get("outputs", [])
            outputs[:] = [output for output in outputs if not _is_sliders(output)]


def _is_sliders(output: dict[str, Any]) -> bool:
    return output.get("metadata", {}).get(KEY) == SLIDERS[KEY]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(keep_pictures)
