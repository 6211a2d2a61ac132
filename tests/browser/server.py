"""Start a Jupyter server on loopback, wait until it can be reached, and stop it afterwards."""

import json
import socket
import subprocess
import time
from contextlib import contextmanager, suppress


def private_folders(home):
    """The variables that keep Jupyter's own files inside ``home``."""
    return {
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        "IPYTHONDIR": str(home / "ipython"),
    }


@contextmanager
def serving(command, home, environment, folder=None):
    """Run ``command`` with Jupyter's own files inside ``home``. Gives the server's record."""
    variables = environment | private_folders(home)
    with (home / "server.log").open("wb") as log:
        server = subprocess.Popen(
            command, cwd=folder or home, env=variables, stdout=log, stderr=log
        )
    try:
        yield _record_once_listening(server, home)
    finally:
        server.terminate()
        try:
            server.wait(20)
        except subprocess.TimeoutExpired:
            server.kill()
            server.wait()


def _record_once_listening(server, home):
    """Jupyter writes its record first and opens its port afterwards, so wait for both."""
    deadline = time.monotonic() + 180
    while server.poll() is None and time.monotonic() < deadline:
        time.sleep(0.1)
        for path in home.glob("runtime/*server-*.json"):
            with suppress(json.JSONDecodeError, OSError):
                record = json.loads(path.read_bytes())
                socket.create_connection((record["hostname"], record["port"]), timeout=10).close()
                return record
    log = (home / "server.log").read_text(encoding="utf-8", errors="replace")
    raise RuntimeError(f"Jupyter did not start:\n{log}")
