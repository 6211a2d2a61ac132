"""Build the course's web site, serve it on loopback, and use it in Chromium as a student would."""

import re
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote

from playwright.sync_api import expect

from recint_teach.cli import lessons
from recint_teach.cli.command import main

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)


def build(folder, *options):
    assert main(["html", str(folder), *map(str, options)]) == 0
    return folder


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def hosted(folder):
    """Serve `folder` below the root of a static host, and yield its address."""
    handler = partial(_QuietHandler, directory=folder.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{quote(folder.name)}/"
        finally:
            server.shutdown()


@contextmanager
def reader(browser, site, expect_failed_requests=False, **options):
    """Yield a tab that can reach only `site`, which is a folder or an address.

    The test fails if a script raises an error, or a request is refused or finds no file.
    """
    allowed = f"{site.as_uri()}/" if isinstance(site, Path) else site
    errors, failed_requests = [], []

    def guard(route):
        if route.request.url.startswith(allowed):
            route.continue_()
        else:
            failed_requests.append(route.request.url)
            route.abort()

    def note_failure(request):
        if "ERR_ABORTED" not in request.failure:  # as when the reader leaves a page early
            failed_requests.append(request.url)

    def note_response(response):
        if response.status >= 400:
            failed_requests.append(response.url)

    with browser.new_context(**options) as context:
        context.route("**/*", guard)
        page = context.new_page()
        page.on("requestfailed", note_failure)
        page.on("response", note_response)
        page.on("pageerror", lambda error: errors.append(str(error)))
        yield page
        assert errors == []
        assert expect_failed_requests or failed_requests == []


class ExerciseOnPage:
    """The editor and the results of one exercise."""

    def __init__(self, page, exercise_id):
        self.root = page.get_by_role("group", name=f"Exercise {exercise_id}", exact=True)
        self.editor = self.root.get_by_role("textbox")
        self.printed = self.root.locator(".printed")
        self.verdict = self.root.locator(".verdict")
        self.activity = self.root.locator(".activity")
        self.failure = self.root.get_by_role("alert")

    @property
    def code(self):
        return "\n".join(
            line.rstrip("\n") for line in self.root.locator(".cm-line").all_text_contents()
        )

    def write(self, code):
        self.editor.press("ControlOrMeta+a")
        self.root.page.keyboard.insert_text(code)

    def press(self, button):
        self.root.get_by_role("button", name=button).click()

    def check(self, code=None):
        """Press Check, wait until it has finished, and return the verdict."""
        if code is not None:
            self.write(code)
        self.press("Check")
        expect(self.root.get_by_role("button", name="Stop")).to_be_disabled(timeout=600e3)
        return self.verdict.text_content()


@dataclass(frozen=True)
class Solution:
    """The worked solution of a coding exercise, and the name of the lesson that sets it."""

    lesson: str
    id: str
    function: str
    code: str
    cells_above: list[str]


def worked_solutions():
    solutions = []
    for path in lessons.paths():
        check = None
        code_cells = []
        for cell in lessons.read(path)["cells"]:
            text = lessons.text(cell)
            if cell["cell_type"] == "code":
                check = re.match(r'check\("([\d.]+)", (\w+)\)', text)
                code_cells.append(text)
            elif check and "solution" in lessons.tags(cell):
                code = "\n".join(PYTHON_BLOCK.findall(text))
                above_the_stub = code_cells[:-2]
                solutions.append(Solution(path.stem, check[1], check[2], code, above_the_stub))
                check = None
    return solutions
