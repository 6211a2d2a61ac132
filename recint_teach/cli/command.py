"""The `recint-teach` command: its arguments, and one function for each subcommand.

JupyterLab and nbconvert are slow to import, so only the functions that need them import them.
"""

import argparse
import os
import re
import sys
from pathlib import Path

from recint_teach import __version__
from recint_teach.cli import record, saved, selection
from recint_teach.cli.assignments import write_assignments
from recint_teach.cli.copying import copy_lessons, files_with_solutions
from recint_teach.cli.messages import PROGRAM, command_line, escape_unprintable_characters
from recint_teach.cli.progress import show_progress
from recint_teach.cli.updating import update_lessons

DEFAULT_FOLDER = "my-lessons"
USAGE = f"""\
{PROGRAM} [DIR] [JUPYTERLAB OPTIONS]
       {PROGRAM} COMMAND [DIR] [OPTIONS]"""
DESCRIPTION = f"""\
A notebook course on recursive numerical integration.

Without a command, copy the lessons to DIR and open the first of them in JupyterLab.
DIR is {DEFAULT_FOLDER}, unless you name another folder or are already in a folder of lessons.
Options such as --no-browser and --port=8890 are passed to JupyterLab."""
EPILOGUE = f"""\
A second run adds only the lessons that are missing. Only update changes a lesson, and it keeps
your old file. For the options of a command, run for example: {PROGRAM} copy --help"""

FIRST_COMMANDS = ("copy", "html")
# The first release took these words for folders, so a student may have a folder of such a name.
LATER_COMMANDS = ("update", "progress", "nbgrader")


class CommandError(Exception):
    """A problem that the user can correct, reported without a traceback."""


def main(arguments: list[str] | None = None) -> int:
    """Run the command and return its exit status."""
    escape_unprintable_characters()
    options = _parse(sys.argv[1:] if arguments is None else arguments)
    try:
        return options.run(options)
    except CommandError as error:
        _print_error(str(error))
        return 1
    except OSError as error:
        _print_error(_describe_os_error(error, options))
        return 1
    except KeyboardInterrupt:
        _print_error("interrupted; run the command again to finish")
        return 130


# The arguments


def _build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=PROGRAM,
        usage=USAGE,
        description=DESCRIPTION,
        epilog=EPILOGUE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog=PROGRAM)

    copy = commands.add_parser(
        "copy",
        help="copy the lessons to DIR without opening them",
        description="Add the lessons that DIR lacks. Those that it has are kept as they are.",
    )
    _add_target_folder(copy)
    _add_lessons_option(copy)
    _add_solutions_option(copy)
    copy.set_defaults(run=_copy)

    html = commands.add_parser(
        "html",
        help="write the course as web pages, with sliders and checked exercises",
        description="Write the course to DIR as a static web site.",
    )
    _add_target_folder(html)
    _add_lessons_option(html)
    _add_solutions_option(html)
    html.add_argument("--still", action="store_true", help="show pictures in place of sliders")
    html.add_argument(
        "--pyodide",
        metavar="FOLDER",
        type=_folder,
        help="copy this Pyodide into the site, so that checking an answer needs no other server",
    )
    html.add_argument(
        "--source",
        metavar="URL",
        type=_address,
        help="the Git repository or the wheel from which readers can install the package",
    )
    html.set_defaults(run=_html)

    update = commands.add_parser(
        "update",
        help="bring the lessons up to date, and carry your answers over",
        description="Bring the lessons in DIR up to date, with your answers and the cells that "
        f"you added. The old files are first copied to DIR/{saved.BACKUPS}.",
    )
    _add_existing_folder(update)
    update.set_defaults(run=_update)

    progress = commands.add_parser(
        "progress",
        help="show which exercises are right, and where to continue",
        description="Show which exercises are right, from the notebooks as they were last saved.",
    )
    _add_existing_folder(progress)
    progress.set_defaults(run=_progress)

    nbgrader = commands.add_parser(
        "nbgrader",
        help="write the lessons as assignments, to be marked with nbgrader",
        description="Write the lessons to DIR/source as nbgrader assignments, with solutions.",
    )
    _add_target_folder(nbgrader)
    _add_lessons_option(nbgrader)
    nbgrader.set_defaults(run=_nbgrader)
    return parser


def _add_target_folder(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=_folder, help="made if it does not exist")


def _add_existing_folder(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="DIR",
        type=_folder,
        nargs="?",
        default=_default_folder(),
        help="default: %(default)s",
    )


def _add_lessons_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--lessons",
        dest="selection",
        metavar="NUMBERS",
        type=_selection,
        help=f"only these lessons, as in {selection.EXAMPLE}",
    )


def _add_solutions_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-solutions",
        dest="solutions",
        action="store_false",
        help="leave out the worked solutions",
    )


def _parse(arguments: list[str]) -> argparse.Namespace:
    """Return the options, with the function that carries out the command as `run`."""
    parser = _build_parser()
    if _starts_with_command(arguments):
        return parser.parse_args(arguments)

    # argparse has no default subcommand, and it does not know JupyterLab's options.
    for argument in arguments:
        name = argument.partition("=")[0]
        if name in ("-h", "--help", "--version"):
            parser.parse_args([name])  # This prints the text and exits.
        if name in ("--lessons", "--no-solutions"):
            parser.error(f"{name} goes with copy or html; see {PROGRAM} copy --help")

    from recint_teach.cli import lab

    folders, lab_options = lab.split_arguments(arguments)
    if len(folders) > 1:
        parser.error(f"expected one folder, got {folders}; put a name with spaces in quotes")
    folder = _folder(folders[0] if folders else _default_folder())
    return argparse.Namespace(run=_open, folder=folder, lab_options=lab_options)


def _starts_with_command(arguments: list[str]) -> bool:
    """Return whether the first argument names a command, as opposed to a folder to open."""
    first = arguments[0] if arguments else None
    if first not in LATER_COMMANDS:
        return first in FIRST_COMMANDS
    if not os.path.isdir(first) or "-h" in arguments or "--help" in arguments:
        return True

    from recint_teach.cli import lab

    folders, _ = lab.split_arguments(arguments)
    return len(folders) > 1


def _default_folder() -> str:
    return "." if os.path.exists(record.NAME) else DEFAULT_FOLDER


def _folder(name: str) -> Path:
    return Path(os.path.expanduser(name))  # Windows shells and quoted names leave ~ as it is.


def _address(text: str) -> str:
    if not re.fullmatch(r"(git\+)?(https?|ssh|file)://[^\s\"`$]+", text):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not an address such as https://example.org/recint-teach.git"
        )
    return text


def _selection(text: str) -> frozenset[str]:
    try:
        return selection.parse(text)
    except (ValueError, FileNotFoundError) as error:
        raise argparse.ArgumentTypeError(str(error)) from error


# The commands. Each returns its exit status.


def _open(options: argparse.Namespace) -> int:
    from recint_teach.cli import lab

    copy_lessons(options.folder)
    sys.stdout.flush()
    try:
        lab.launch(options.folder, options.lab_options)
    except lab.CannotStart as reason:
        raise CommandError(f"JupyterLab cannot start: {reason}") from reason
    return 0


def _copy(options: argparse.Namespace) -> int:
    if not options.solutions and (found := files_with_solutions(options.folder)):
        raise CommandError(
            f"{options.folder} already holds solutions, as in {found[0]}, and its files are never "
            "changed; make the handout in a new folder"
        )
    copy_lessons(options.folder, options.solutions, options.selection)
    return 0


def _html(options: argparse.Namespace) -> int:
    from recint_teach.cli.pages import write_pages

    write_pages(
        options.folder,
        options.solutions,
        options.still,
        selection=options.selection,
        pyodide=options.pyodide,
        source=options.source,
    )
    return 0


def _update(options: argparse.Namespace) -> int:
    _require_lessons(options.folder)
    is_up_to_date = update_lessons(options.folder)
    return 0 if is_up_to_date else 1


def _progress(options: argparse.Namespace) -> int:
    _require_lessons(options.folder)
    show_progress(options.folder)
    return 0


def _nbgrader(options: argparse.Namespace) -> int:
    if record.lessons_in(options.folder):
        raise CommandError(
            f"{options.folder} holds a student's lessons; choose another folder for marking"
        )
    write_assignments(options.folder, selection=options.selection)
    return 0


def _require_lessons(folder: Path) -> None:
    if not record.lessons_in(folder):
        raise CommandError(
            f"there are no lessons in {folder.absolute()}; name the folder that has yours, "
            f"or make one with: {command_line('copy', folder)}"
        )


# Errors


def _describe_os_error(error: OSError, options: argparse.Namespace) -> str:
    if not error.strerror:  # We raised it ourselves, with a complete message.
        return str(error)
    if options.run is _update:
        advice = "Nothing is lost; correct the problem, and run the command again to finish."
    else:
        advice = "Choose another folder."
    return f"cannot write to {options.folder}: {error.strerror}. {advice}"


def _print_error(message: str) -> None:
    print(f"{PROGRAM}: {message}", file=sys.stderr)
