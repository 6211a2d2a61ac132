"""Format what the command prints."""

import codecs
import io
import shlex
import shutil
import sys
import textwrap
from pathlib import Path

PROGRAM = "recint-teach"
WIDTH = 100
ESCAPING = "recint-teach-escape"  # the name of our handler of encoding errors


def print_list(heading: str, items: list[str], indent: str = "") -> None:
    """Print a heading and its items as one paragraph, unless there are no items."""
    if items:
        line = f"{indent}{heading}: {', '.join(items)}"
        print(textwrap.fill(line, WIDTH, subsequent_indent=f"{indent}  ", break_on_hyphens=False))


def command_line(command: str, folder: Path) -> str:
    """Return a command line to suggest. Double quotes work in the shells of every system.

    >>> command_line("update", Path("my work"))
    'recint-teach update "my work"'
    """
    program = Path(PROGRAM)
    started_as = Path(sys.argv[0])
    if started_as.stem == PROGRAM and shutil.which(PROGRAM) is None:
        program = started_as  # for example .venv/bin/recint-teach, after `make lab`
    return f"{_quoted(program)} {command} {_quoted(folder)}"


def _quoted(path: Path) -> str:
    needs_quotes = shlex.quote(path.as_posix()) != path.as_posix()
    return f'"{path}"' if needs_quotes else str(path)


def escape_unprintable_characters() -> None:
    """Print an escape for a character that the output's encoding lacks, instead of failing.

    Folder names and students' notes may contain any character, whereas redirected output on
    Windows has only 256.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        codecs.register_error(ESCAPING, _escape)
        sys.stdout.reconfigure(errors=ESCAPING)


def _escape(error: UnicodeError) -> tuple[str | bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    try:
        # Bytes of a file name that the locale could not decode are printed as they came.
        return codecs.lookup_error("surrogateescape")(error)
    except UnicodeError:
        return codecs.backslashreplace_errors(error)
