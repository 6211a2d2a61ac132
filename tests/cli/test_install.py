"""The course works far from its checkout: sdist, then wheel, then a new environment."""

import os
import subprocess
import sys
import tomllib
import venv
import zipfile
from pathlib import Path

import nbformat
import yaml

ROOT = Path(__file__).parents[2]


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    result = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, text=True, timeout=900
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_a_wheel_installed_elsewhere_runs_a_copied_lesson(tmp_path):
    run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT, cwd=tmp_path)
    [wheel] = tmp_path.glob("*.whl")
    names = sorted(path.name for path in ROOT.glob("notebooks/*.ipynb"))
    with zipfile.ZipFile(wheel) as archive:
        packed = sorted(name for name in archive.namelist() if name.endswith(".ipynb"))
    assert packed == [f"recint_teach/notebooks/{name}" for name in names]

    venv.create(tmp_path / "environment", with_pip=True)
    programs = tmp_path / "environment" / ("Scripts" if os.name == "nt" else "bin")
    pinned = ["--constraint", ROOT / "constraints.txt"]
    run(programs / "python", "-m", "pip", "install", "--no-compile", *pinned, wheel, cwd=tmp_path)
    work = tmp_path / "mes leçons"
    run(programs / "recint-teach", "copy", work, cwd=tmp_path)
    assert sorted(path.name for path in work.glob("*.ipynb")) == names

    lesson = work / "02_recursive_trace.ipynb"
    notebook = nbformat.read(lesson, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("import recint_teach; print(recint_teach)"))
    nbformat.write(notebook, lesson)
    run(programs / "jupyter", "execute", "--inplace", "--timeout=300", lesson, cwd=work)
    cells = nbformat.read(lesson, as_version=4).cells
    assert "site-packages" in cells[-1].outputs[0].text

    run(programs / "recint-teach", "html", "pages", cwd=tmp_path)
    assert (tmp_path / "pages" / "02_recursive_trace.html").exists()


def test_the_conda_environment_is_in_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *packages, from_pip = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    wanted = [f"python{project['requires-python']}", *project["dependencies"], "pip"]
    assert sorted(packages) == sorted(wanted)
    assert from_pip == {"pip": ["."]}
