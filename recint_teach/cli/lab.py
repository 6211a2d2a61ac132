"""Start JupyterLab on a folder of lessons. The token and the address are Jupyter's own defaults."""

import os
from pathlib import Path

from jupyterlab.labapp import LabApp

from recint_teach.cli import lessons


def split_arguments(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Tell folders from JupyterLab's options and their values.

    >>> split_arguments(["--port", "9000", "--no-browser", "work", "--ip=localhost"])
    (['work'], ['--port', '9000', '--no-browser', '--ip=localhost'])
    """
    flags = {name for key in LabApp.flags for name in ([key] if isinstance(key, str) else key)}
    folders: list[str] = []
    options: list[str] = []
    is_value = False
    for argument in arguments:
        is_option = argument.startswith("-")
        (options if is_option or is_value else folders).append(argument)
        is_value = is_option and "=" not in argument and argument.lstrip("-") not in flags
    return folders, options


def launch(folder: Path, options: list[str]) -> None:
    """Serve `folder`, open on the first lesson, until the user stops JupyterLab."""
    # A "python3" kernel that the user once registered elsewhere would lack this package.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    settings = {
        "--ServerApp.root_dir": folder.resolve(),
        "--LabApp.default_url": f"/lab/tree/{lessons.paths()[0].name}",
    }
    given = {option.partition("=")[0] for option in options}
    ours = [f"{name}={value}" for name, value in settings.items() if name not in given]
    LabApp.launch_instance(argv=[*ours, *options])
