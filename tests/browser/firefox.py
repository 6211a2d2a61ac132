"""Drive an ordinary Firefox through WebDriver BiDi. Playwright needs a build of its own."""

import json
import re
import shutil
import subprocess
import time
from base64 import b64decode
from contextlib import closing, contextmanager

from websocket import create_connection

# The pages are opened from the disk, so Firefox has no reason to look up any host.
PREFERENCES = {"network.dns.disabled": True, "network.captive-portal-service.enabled": False}
ARROW_RIGHT = "\ue014"


def find_firefox():
    return shutil.which("firefox-esr") or shutil.which("firefox")


class Tab:
    """The first tab of a running Firefox."""

    def __init__(self, connection):
        self._connection = connection
        self._last_id = 0
        self._send("session.new", capabilities={})
        self._context = self._send("browsingContext.getTree")["contexts"][0]["context"]

    def _send(self, method, **parameters):
        self._last_id += 1
        command = {"id": self._last_id, "method": method, "params": parameters}
        self._connection.send(json.dumps(command))
        reply = json.loads(self._connection.recv())
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, address, width=1280, height=800):
        viewport = {"width": width, "height": height}
        self._send("browsingContext.setViewport", context=self._context, viewport=viewport)
        self._send("browsingContext.navigate", context=self._context, url=address, wait="complete")

    def evaluate(self, expression):
        """Return the value of a JavaScript expression, or of the promise that it gives."""
        reply = self._send(
            "script.evaluate",
            expression=f"(async () => JSON.stringify((await ({expression})) ?? null))()",
            target={"context": self._context},
            awaitPromise=True,
        )
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def wait_for(self, expression, seconds=60):
        deadline = time.monotonic() + seconds
        while not (value := self.evaluate(expression)):
            assert time.monotonic() < deadline, f"still false: {expression}"
            time.sleep(0.1)
        return value

    def press(self, key):
        strokes = [{"type": "keyDown", "value": key}, {"type": "keyUp", "value": key}]
        keyboard = {"type": "key", "id": "keyboard", "actions": strokes}
        self._send("input.performActions", context=self._context, actions=[keyboard])

    def screenshot(self, path):
        reply = self._send("browsingContext.captureScreenshot", context=self._context)
        path.write_bytes(b64decode(reply["data"]))


@contextmanager
def firefox(program, profile):
    """Start Firefox with a new profile in the folder `profile`, and yield its tab."""
    lines = [f'user_pref("{name}", {json.dumps(value)});' for name, value in PREFERENCES.items()]
    (profile / "user.js").write_text("\n".join(lines))
    log = profile / "firefox.log"
    command = [program, "--headless", "--profile", profile, "--remote-debugging-port=0"]
    with log.open("wb") as output:
        process = subprocess.Popen([*command, "about:blank"], stdout=output, stderr=output)
    try:
        address = _address_once_listening(process, log)
        connection = create_connection(f"{address}/session", timeout=180, suppress_origin=True)
        with closing(connection):
            yield Tab(connection)
    finally:
        process.terminate()
        process.wait()


def _address_once_listening(process, log):
    deadline = time.monotonic() + 180
    while process.poll() is None and time.monotonic() < deadline:
        if found := re.search(r"listening on (ws://\S+)\s", log.read_text(errors="replace")):
            return found[1]
        time.sleep(0.1)
    raise RuntimeError(f"Firefox did not start:\n{log.read_text(errors='replace')}")
