"""What a lesson's file holds. `python tools/refresh_lessons.py` corrects most failures here."""

import json
import re

import nbformat
import pytest

MACHINE = re.compile(
    r"(?<![\w.)\]])/(home|Users|root|tmp|work|usr|opt|var)/|\b[A-Z]:\\\\\w|site-packages|\bat 0x"
)


@pytest.fixture
def notebook(lesson):
    return nbformat.read(lesson, as_version=4)


@pytest.fixture
def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def test_the_file_is_valid_and_under_one_megabyte(lesson):
    stored = json.loads(lesson.read_text(encoding="utf-8"))
    ids = [cell["id"] for cell in stored["cells"]]
    assert len(set(ids)) == len(ids)
    nbformat.validate(stored)
    assert lesson.stat().st_size < 1_000_000


def test_it_opens_with_its_title(notebook):
    assert notebook.cells[0].cell_type == "markdown"
    assert notebook.cells[0].source.startswith("# ")


def test_nbval_skips_and_ignores_no_cell(code_cells):
    for cell in code_cells:
        assert set(cell.metadata.get("tags", [])) <= {"exercise"}, cell.source
        assert not re.search("NBVAL_|PYTEST_VALIDATE", cell.source), cell.source


def test_the_outputs_come_from_one_run_from_top_to_bottom(code_cells):
    assert code_cells
    assert [cell.execution_count for cell in code_cells] == list(range(1, len(code_cells) + 1))


def test_no_output_is_an_error_or_a_warning(code_cells):
    for cell in code_cells:
        for output in cell.outputs:
            assert output.output_type != "error", cell.source
            assert output.get("name") != "stderr", output.text


def test_a_line_that_nbval_half_ignores_hides_only_a_time(code_cells):
    texts = [output.get("text", "") for cell in code_cells for output in cell.outputs]
    for line in re.findall(r"(?m)^\[time\] .*", "\n".join(texts)):
        assert re.fullmatch(r"(> )?[\d.,e+-]+ [a-z]+", line.rpartition(": ")[2]), line


def test_nothing_stored_belongs_to_one_machine_or_one_run(notebook):
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    assert notebook.metadata.kernelspec.name == "python3"
    assert "version" not in notebook.metadata.language_info
    for cell in notebook.cells:
        assert set(cell.metadata) <= {"slideshow", "tags"}, cell.source
        for output in cell.get("outputs", []):
            assert not any("widget" in mime for mime in output.get("data", {})), cell.source
            output.get("data", {}).pop("image/png", None)
        assert not MACHINE.search(json.dumps(cell)), cell.source
