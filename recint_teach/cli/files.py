"""Write files so that an interruption leaves each of them either complete or absent."""

import contextlib
import errno
import os
import stat
import sys
import time
import uuid
from collections.abc import Iterator
from pathlib import Path

if sys.platform != "win32":
    import fcntl

PARTIAL = ".recint-teach-{}.partial"
ABANDONED_AFTER_SECONDS = 60  # A younger partial file may belong to a run that is still going.


def prepare(folder: Path) -> None:
    """Make `folder` if necessary, and remove the partial files of a run that was killed."""
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(errno.ENOTDIR, "It is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    for partial in folder.glob(PARTIAL.format("*")):
        with contextlib.suppress(OSError):
            if time.time() - partial.stat().st_mtime > ABANDONED_AFTER_SECONDS:
                partial.unlink()


def check_writable(folder: Path) -> None:
    """Raise an OSError unless a file can be made in `folder`.

    On Windows `os.access` calls every folder writable, and before Python 3.13 `tempfile` trusts
    it and retries almost for ever. So we make one attempt of our own.
    """
    with _partial_file(folder, b""):
        pass


def create(path: Path, content: bytes) -> bool:
    """Write `path` unless something of that name exists, and return whether it was written."""
    with _partial_file(path.parent, content) as partial:
        try:
            os.link(partial, path)  # Unlike a rename, this cannot overwrite a file.
        except OSError:
            if os.path.lexists(path):
                return False
            os.rename(partial, path)  # Memory sticks and some network drives have no hard links.
    return True


def replace(path: Path, content: bytes, if_still: bytes | None = None) -> bool:
    """Write `path` in place of any file of that name, keeping that file's permissions.

    If `if_still` is given and the file holds anything else, it is kept and the result is False.
    """
    with _partial_file(path.parent, content) as partial:
        if not path.exists():
            os.replace(partial, path)
            return True

        # Windows can neither replace nor delete a read-only file, so both are writable meanwhile.
        mode = stat.S_IMODE(path.stat().st_mode)
        _try_chmod(partial, mode | stat.S_IWUSR)
        _try_chmod(path, mode | stat.S_IWUSR)
        try:
            if if_still is not None and path.read_bytes() != if_still:
                return False
            os.replace(partial, path)
        finally:
            _try_chmod(path, mode)
    return True


def sync_folder(folder: Path) -> None:
    """Write the list of names in `folder` to the disk, on systems that allow it."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _sync(descriptor)
        finally:
            os.close(descriptor)


@contextlib.contextmanager
def _partial_file(folder: Path, content: bytes) -> Iterator[Path]:
    """Write `content` to the disk under a temporary name, which is removed afterwards."""
    path = folder / PARTIAL.format(uuid.uuid4().hex)
    try:
        with path.open("xb") as file:
            file.write(content)
            file.flush()
            _sync(file.fileno())
        yield path
    finally:
        path.unlink(missing_ok=True)


def _sync(descriptor: int) -> None:
    os.fsync(descriptor)
    # On macOS, fsync leaves the data in the drive's cache.
    if sys.platform == "darwin":
        with contextlib.suppress(OSError):  # Network drives do not support this.
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)


def _try_chmod(path: Path, mode: int) -> None:
    with contextlib.suppress(OSError):  # Some file systems have no permissions.
        path.chmod(mode)
