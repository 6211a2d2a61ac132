import base64
import io

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from recint_teach.cli import lessons

SOLUTION = "<details>\n<summary>Solution</summary>\n\nSECRET $a_1 + b_1$\n\n</details>"


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A course of two small lessons, in place of the real ones."""
    folder = tmp_path / "course"
    folder.mkdir()
    png = io.BytesIO()
    Image.new("RGB", (40, 20), "blue").save(png, "png")
    picture = new_output("display_data", {"image/png": base64.b64encode(png.getvalue()).decode()})
    for name, other in [("00_start", "01_next"), ("01_next", "00_start")]:
        cells = [
            new_markdown_cell(f"# Lesson {name[:2]}: β & n\n\n[on]({other}.ipynb#The-end)"),
            new_code_cell("plot()", outputs=[picture]),
            new_markdown_cell("A hint.", metadata={"tags": ["hint"]}),
            new_markdown_cell(SOLUTION, metadata={"tags": ["solution"]}),
            new_markdown_cell("## The end\n\n$$\n\\sum_k \\lambda_k^L\n$$"),
        ]
        nbformat.write(new_notebook(cells=cells), folder / f"{name}.ipynb")
    monkeypatch.setattr(lessons, "FOLDER", folder)
    return folder


@pytest.fixture
def work(tmp_path):
    return tmp_path / "mes leçons" / "week 1"
