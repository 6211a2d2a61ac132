"""Build a Python environment far from the checkout, and use the course in it as a student would."""

import json
import os
import re
import secrets
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import nbformat
from playwright.sync_api import expect
from uv import find_uv_bin

from recint_teach.models import rotor

from ..browser.lab import QUIET_LAB, Lab
from ..browser.server import private_folders, serving

ROOT = Path(__file__).parents[2]
EXPLORER = "from recint_teach import explorers\nexplorers.recursive_trace(L=10, beta=1.0, n=8)"


@dataclass(frozen=True)
class Environment:
    """The virtual environment `home/.venv`. Jupyter's files are kept in `home` too."""

    home: Path

    @classmethod
    def create(cls, home, python=sys.executable):
        environment = cls(home)
        environment.run(find_uv_bin(), "venv", "--python", python, home / ".venv")
        return environment

    @property
    def programs(self):
        return self.home / ".venv" / ("Scripts" if os.name == "nt" else "bin")

    @property
    def variables(self):
        # uv installs no bytecode. Unless the first import writes it, every start is slow.
        dropped = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
        return {name: value for name, value in os.environ.items() if name not in dropped} | {
            "PATH": f"{self.programs}{os.pathsep}{os.environ['PATH']}",
            "VIRTUAL_ENV": str(self.home / ".venv"),
            **private_folders(self.home),
        }

    def run(self, program, *arguments):
        """What one of the environment's programs prints. It must succeed."""
        command = [self.programs / program, *arguments]
        result = subprocess.run(
            command, cwd=self.home, env=self.variables, capture_output=True, text=True, timeout=1800
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    def install(self, *arguments):
        self.run(find_uv_bin(), "pip", "install", *arguments)

    def versions(self):
        listed = json.loads(self.run(find_uv_bin(), "pip", "list", "--format=json"))
        return {package["name"]: package["version"] for package in listed}

    def run_lesson(self, path):
        """Run a copied lesson. It shows as many pictures as before, and no error or warning."""
        stored = outputs(path)
        self.run("jupyter", "execute", "--inplace", "--timeout=600", path)
        shown = outputs(path)
        assert [o for o in shown if o.output_type == "error" or o.get("name") == "stderr"] == []
        pictures = [sum("image/png" in o.get("data", {}) for o in each) for each in (stored, shown)]
        assert pictures[0] == pictures[1]

    @contextmanager
    def server(self, program, *arguments):
        """Start a Jupyter server on loopback. Gives its address and its token."""
        token = secrets.token_hex(16)
        command = [self.programs / program, *arguments]
        with serving(command, self.home, self.variables | {"JUPYTER_TOKEN": token}) as record:
            yield record["url"], token

    def start_the_course_and_move_a_slider(self, browser):
        """A bare `recint-teach` opens the first lesson, and an explorer works in its JupyterLab."""
        with self.server("recint-teach", *QUIET_LAB) as (url, token):
            with browser.new_context() as context:
                page = context.new_page()
                page.goto(f"{url}?token={token}")
                expect(page.locator(".jp-Notebook h1")).to_contain_text(
                    re.compile(r"^00\b"), timeout=120e3
                )
            lab = Lab(self.home / "my-lessons", self.home, url, token)
            lab.write("slider.ipynb", EXPLORER)
            with lab.open(browser, "slider.ipynb") as notebook:
                notebook.run()
                move_a_slider(notebook.page)


def outputs(path):
    return [out for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", [])]


def move_a_slider(page):
    """Take n from 8 to 9 in EXPLORER, and see the new value and new curves."""
    explorer = page.locator(".recint-live")
    before, after = (f"= {rotor.mean_cos(10, 1.0, n):.12g} " for n in (8, 9))
    expect(explorer.get_by_role("status")).to_contain_text(before, timeout=120e3)
    curves = explorer.locator(".recint-panels").inner_html()
    explorer.get_by_role("slider", name="points n").press("ArrowRight")
    expect(explorer.get_by_role("status")).to_contain_text(after, timeout=60e3)
    assert explorer.locator(".recint-panels").inner_html() != curves
