"""A private JupyterLab on loopback, and Chromium to drive it: for the tests and the benchmark."""

import json
import os
import secrets
import shutil
import sys
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import nbformat
from playwright.sync_api import Page, sync_playwright

from .server import serving

WINDOW = {"width": 1280, "height": 720}
QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
QUIET_LAB = [
    "--no-browser",
    "--allow-root",
    "--expose-app-in-browser",
    "--JupyterNotebookApp.expose_app_in_browser=True",
    "--ip=127.0.0.1",
    "--port=0",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
    "extensionmanager-extension/plugin": {"enabled": False},
    # Otherwise only the cells in view are on the page.
    "notebook-extension/tracker": {"windowingMode": "none"},
}
PANEL = "window.jupyterapp.shell.currentWidget"


def find_chromium():
    """The browser that RECINT_TEACH_CHROMIUM names, or else the first on PATH, or None."""
    chosen = os.environ.get("RECINT_TEACH_CHROMIUM")
    names = [chosen] if chosen else ["chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(path):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET_CHROMIUM)
        try:
            yield browser
        finally:
            browser.close()


@dataclass(frozen=True)
class Notebook:
    """A notebook that is open in the browser."""

    page: Page

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def wait_until_idle(self):
        self.page.wait_for_function(
            f"{PANEL}?.sessionContext?.session?.kernel?.status === 'idle'", timeout=120_000
        )

    def run(self):
        """Run every cell, and wait for the last."""
        self.page.evaluate(
            """() => { window.finished = false;
                window.jupyterapp.commands.execute('notebook:run-all-cells')
                    .finally(() => { window.finished = true }) }"""
        )
        self.page.wait_for_function("window.finished", timeout=300_000)
        self.wait_until_idle()

    def run_cell(self, index):
        self.page.evaluate(f"{PANEL}.content.activeCellIndex = {index}")
        self.command("notebook:run-cell")

    def switch(self, name, kernel=False):
        """Show another notebook in place of this one, which is far quicker than a new window."""
        self.page.evaluate(f"{PANEL}.context.model.dirty = false; {PANEL}.dispose()")
        self.command("docmanager:open", path=name, kernelPreference={"shouldStart": kernel})
        self.page.wait_for_function(f"{PANEL}?.context?.path === '{name}' && {PANEL}.isRevealed")
        if kernel:
            self.wait_until_idle()

    def wait_for_picture(self, words):
        """Wait until the notebook holds an explorer's picture whose text has these words."""
        cells = f"[...{PANEL}.content.model.cells]"
        texts = "cell => cell.outputs?.toJSON().map(output => output.data?.['text/plain']) ?? []"
        self.page.wait_for_function(
            f"words => {cells}.flatMap({texts}).join().includes(words)", arg=words, polling=100
        )

    def save(self):
        self.page.evaluate(f"async () => {{ await {PANEL}.context.save() }}")

    def misfits(self, explorer):
        """What is clipped in an explorer, and whether it is too tall to be seen all at once."""
        return explorer.evaluate(
            """root => {
            const clipped = [root, ...root.querySelectorAll('div, label, input')]
                .filter(part => !part.closest('.recint-panels'))
                .filter(part => part.clientWidth > 0 && part.scrollWidth > part.clientWidth + 1)
                .map(part => `clipped: ${part.className} ${part.value ?? part.textContent}`);
            const tall = root.offsetHeight > root.closest('.jp-WindowedPanel-outer').clientHeight;
            return tall ? [...clipped, `too tall: ${root.offsetHeight} pixels`] : clipped }"""
        )

    def screenshots(self, stem):
        """Save the whole notebook, two windows' height at a time, as STEM_00.png and so on."""
        stem.parent.mkdir(parents=True, exist_ok=True)
        self.page.set_viewport_size(WINDOW | {"height": 2 * WINDOW["height"]})
        view = self.page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer")
        step = view.evaluate("view => view.clientHeight") - 60
        end = view.evaluate("view => view.querySelector('.jp-WindowedPanel-viewport').offsetHeight")
        for number, top in enumerate(range(0, end, step)):
            view.evaluate("(view, top) => { view.scrollTop = top }", top)
            self.page.wait_for_timeout(200)
            view.screenshot(path=f"{stem}_{number:02}.png")
        self.page.set_viewport_size(WINDOW)


@dataclass(frozen=True)
class Lab:
    """A running JupyterLab, which serves the notebooks in ``folder``."""

    folder: Path
    home: Path
    url: str
    token: str

    def request(self, path, method="GET"):
        headers = {"Authorization": f"token {self.token}"}
        request = urllib.request.Request(self.url + path, headers=headers, method=method)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(request, timeout=60) as response:
            return json.loads(response.read() or "null")

    def write(self, name, *cells):
        """Write a notebook of these cells. A string stands for a code cell."""
        cells = [nbformat.v4.new_code_cell(c) if isinstance(c, str) else c for c in cells]
        metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), self.folder / name)

    @contextmanager
    def open(self, browser, name, scale=1, app="lab"):
        """Open a notebook in a new window with a new kernel, and shut all of it down afterwards.

        The app is "lab" for JupyterLab, or "notebook" for Notebook 7.
        """
        context = browser.new_context(viewport=WINDOW, device_scale_factor=scale)
        context.set_default_timeout(60_000)
        others = {session["id"] for session in self.request("api/sessions")}
        try:
            notebook = Notebook(context.new_page())
            place = f"lab/workspaces/{secrets.token_hex(4)}/tree" if app == "lab" else "notebooks"
            notebook.page.goto(f"{self.url}{place}/{name}?token={self.token}")
            notebook.page.wait_for_function("window.jupyterapp?.shell !== undefined")
            notebook.wait_until_idle()
            notebook.page.locator("#jupyterlab-splash").wait_for(state="detached")
            yield notebook
        finally:
            context.close()
            for session in self.request("api/sessions"):
                if session["id"] not in others:
                    self.request(f"api/sessions/{session['id']}", "DELETE")


@contextmanager
def jupyterlab(home):
    """Start JupyterLab with its files, settings and records of trust all inside ``home``."""
    folder, token = home / "notebooks", secrets.token_hex(16)
    folder.mkdir()
    for plugin, values in SETTINGS.items():
        file = home / "config/lab/user-settings/@jupyterlab" / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    command = [sys.executable, "-m", "jupyterlab", *QUIET_LAB]
    with serving(command, home, os.environ | {"JUPYTER_TOKEN": token}, folder) as record:
        yield Lab(folder, home, record["url"], token)
