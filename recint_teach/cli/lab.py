"""Start JupyterLab on a folder of lessons. The token and the address are Jupyter's own defaults."""

import os
import sysconfig
from pathlib import Path

from jupyter_core.paths import jupyter_runtime_dir
from jupyterlab.labapp import LabApp

from recint_teach.cli import files, record

# A user's configuration may name a folder under any of these classes, and the most specific wins.
CONTENTS_MANAGERS = [
    "ContentsManager",
    "FileContentsManager",
    "LargeFileManager",
    "AsyncContentsManager",
    "AsyncFileContentsManager",
    "AsyncLargeFileManager",
]
KERNEL_MANAGERS = ["MappingKernelManager", "AsyncMappingKernelManager"]
ALIASES = {"--notebook-dir": "--ServerApp.root_dir", "--preferred-dir": "--ServerApp.preferred_dir"}


class CannotStart(Exception):
    """JupyterLab cannot start, for a reason that the user can correct."""


def split_arguments(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Separate the folders from JupyterLab's options and their values.

    >>> split_arguments(["--port", "9000", "--no-browser", "work", "--ip=localhost"])
    (['work'], ['--port', '9000', '--no-browser', '--ip=localhost'])
    """
    flags = set()  # the options that take no value
    for names in LabApp.flags:
        flags.update([names] if isinstance(names, str) else names)

    folders = []
    options = []
    expects_value = False
    for argument in arguments:
        is_option = argument.startswith("-")
        if is_option or expects_value:
            options.append(argument)
        else:
            folders.append(argument)
        expects_value = is_option and "=" not in argument and argument.lstrip("-") not in flags
    return folders, options


def launch(folder: Path, options: list[str]) -> None:
    """Serve `folder`, open at its first lesson, until the user stops JupyterLab."""
    # A "python3" kernel that the user once registered elsewhere would lack this package.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    _put_our_programs_on_path()
    _check_runtime_folder()
    try:
        LabApp.launch_instance(argv=[*_folder_options(folder, options), *options])
    except OSError as error:
        raise CannotStart(
            f"{error}.\nLook at the options that you gave, and at your Jupyter configuration; "
            "`jupyter --paths` lists its folders."
        ) from error


def _put_our_programs_on_path() -> None:
    """Let JupyterLab's terminal find `recint-teach`, even if our environment is not activated."""
    programs = sysconfig.get_path("scripts")
    path = os.get_exec_path()
    if programs not in path:
        os.environ["PATH"] = os.pathsep.join([programs, *path])


def _folder_options(folder: Path, user_options: list[str]) -> list[str]:
    """Return options that override a configuration's folders, but not the user's own options."""
    names = [option.partition("=")[0] for option in user_options]
    given = {ALIASES.get(name, name) for name in names}
    root_is_given = any(name.endswith(".root_dir") for name in given)
    preferred_is_given = any(name.endswith(".preferred_dir") for name in given)

    root = str(folder.resolve())
    first_lesson = record.lessons_in(folder)[0]
    settings = {"LabApp.default_url": f"/lab/tree/{first_lesson.name}", "ServerApp.file_to_run": ""}
    if not root_is_given:
        for owner in ["ServerApp", *CONTENTS_MANAGERS, *KERNEL_MANAGERS]:
            settings[f"{owner}.root_dir"] = root
    if not root_is_given and not preferred_is_given:
        settings["ServerApp.preferred_dir"] = root
        for owner in CONTENTS_MANAGERS:
            settings[f"{owner}.preferred_dir"] = ""  # These are relative to the root.
    return [f"--{name}={value}" for name, value in settings.items() if f"--{name}" not in given]


def _check_runtime_folder() -> None:
    """Raise `CannotStart` if Jupyter cannot write its own files, which it reports obscurely."""
    folder = Path(jupyter_runtime_dir())
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        files.check_writable(folder)
    except OSError as error:
        is_set = bool(os.environ.get("JUPYTER_RUNTIME_DIR"))
        variable = "JUPYTER_RUNTIME_DIR" if is_set else "JUPYTER_DATA_DIR"
        raise CannotStart(
            f"it cannot write to {folder}: {error.strerror}.\n"
            f"Make that folder writable, or set {variable} to one that is."
        ) from error
