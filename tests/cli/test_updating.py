"""`recint-teach update` keeps a student's work, whatever they did and wherever it stops."""

import errno
import io
import itertools
import os
import re
import shutil
import stat
import sys
from types import SimpleNamespace

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from recint_teach.cli import files, lessons, matching, outlines, record
from recint_teach.cli.command import main

NAME = "01_next.ipynb"
STUB = "def double(x):\n    raise NotImplementedError"
ANSWER = "def double(x):\n    return 2 * x"
CHECK = 'check("01.1", double)'
TASK = "### Exercise 01.1: twice"
CODE_CELLS = ("setup", "more_setup", "stub", "check")
PAPER = "### Exercise 01.2 (on paper): why?"
OLD = {
    "title": "# Old title",
    "setup": "import numpy\nn = 8",
    "prose": "One paragraph.\n\nAnother.\n\nA third.",
    "dropped": "A digression.",
    "task": f"Old closing words.\n\n{TASK}",
    "stub": STUB,
    "check": CHECK,
    "solution": "SECRET one",
    "paper": PAPER,
    "end": "Old ending.",
}
NEW = {
    "title": "# New title",
    "prose": "New prose.",
    "setup": "import numpy\nn = 16",
    "task": "New closing words.",
    "section": "A new section.",
    "heading": f"{TASK}\n\nNow clearer.",
    "stub": STUB.replace(":", ':\n    """Twice x."""', 1),
    "check": CHECK,
    "solution": "SECRET two",
    "paper": f"{PAPER}\n\nNow clearer.",
    "end": "New ending.",
    "reading": "Read next.",
}


def publish(course, sources):
    cells = []
    for name, source in sources.items():
        tags = {"stub": ["exercise"], "solution": ["solution"]}.get(name)
        new = new_code_cell if name in CODE_CELLS else new_markdown_cell
        cells.append(new(source, id=name, metadata={"tags": tags} if tags else {}))
    nbformat.write(new_notebook(cells=cells), course / NAME)


class Student:
    """A folder with the old edition in it, and a course that has moved on to the new."""

    def __init__(self, course, folder, capsys, *options):
        publish(course, OLD)
        assert main(["copy", str(folder), *options]) == 0
        publish(course, NEW)
        self.folder, self.path, self.capsys = folder, folder / NAME, capsys
        self.notebook = lessons.read(self.path)

    def __getitem__(self, name):
        return next(cell for cell in self.notebook["cells"] if cell["id"] == name)

    def add(self, after, source, new=new_markdown_cell, **more):
        cells = self.notebook["cells"]
        cells.insert(cells.index(self[after]) + 1 if after else 0, new(source, **more))

    def delete(self, name):
        self.notebook["cells"].remove(self[name])

    def save(self):
        self.path.write_bytes(lessons.encode(self.notebook))
        return self.path.read_bytes()

    def update(self, ids=True):
        """Save, update, and return the text of each cell."""
        if not ids:
            self.notebook["nbformat_minor"] = 4
            for cell in self.notebook["cells"]:
                del cell["id"]
        self.save()
        self.capsys.readouterr()
        assert main(["update", str(self.folder)]) == 0
        self.said, self.notebook = self.capsys.readouterr().out, lessons.read(self.path)
        assert len({cell["id"] for cell in self.notebook["cells"]}) == len(self.notebook["cells"])
        nbformat.validate(lessons.read(self.path))
        return [lessons.text(cell) for cell in self.notebook["cells"]]


@pytest.fixture
def student(course, work, capsys):
    return Student(course, work, capsys)


def expected(**after):
    """The new edition, answered, with the student's cells after those named."""
    sources = NEW | {"stub": ANSWER}
    return [text for name in sources for text in [sources[name], *after.get(name, [])]]


def snapshot(folder):
    return {p: (p.read_bytes(), p.stat().st_mtime_ns) for p in folder.rglob("*") if p.is_file()}


either_way = pytest.mark.parametrize("ids", [True, False], ids=["ids kept", "ids dropped"])


@either_way
def test_answers_and_added_cells_come_to_their_places(student, ids):
    student["stub"]["source"] = ANSWER
    student["check"]["outputs"] = [new_output("stream", text="Exercise 01.1: right.\n")]
    student.add(None, "My name")
    student.add("setup", "print(n)", new_code_cell)
    student.add("dropped", "On the digression")
    student.add("task", "helper = 2", new_code_cell)
    student.add("paper", "Because.")
    student.add("end", "", new_code_cell)
    student.add("end", "Last thoughts")
    assert student.update(ids) == ["My name"] + expected(
        setup=["print(n)"],
        prose=["On the digression"],
        heading=["helper = 2"],
        paper=["Because."],
        reading=["Last thoughts"],
    )
    assert student["check"]["outputs"][0]["text"] == "Exercise 01.1: right.\n"
    assert "Carried your answers to: 01.1\n" in student.said
    assert 'check their places:\n    "On the digression"\n' in student.said
    assert "NOT carried" not in student.said


def test_an_untouched_lesson_becomes_a_fresh_copy_whatever_its_line_ends(student, tmp_path):
    for cell in student.notebook["cells"]:
        cell["source"] = lessons.text(cell).replace("\n", " \r\n")
    student.update()
    assert "carried" not in student.said.lower()
    assert main(["copy", str(tmp_path / "fresh")]) == 0
    assert student.notebook == lessons.read(tmp_path / "fresh" / NAME)


def test_an_edit_to_our_cell_is_named_and_is_in_the_backup(student):
    student["setup"]["source"] = "import numpy\nn = 80"
    old = student.save()
    assert student.update() == list(NEW.values())
    assert 'your edits to these cells of ours:\n    "import numpy n = 80"' in student.said
    [backup] = student.folder.glob("before-update/*/*")
    assert backup.read_bytes() == old and str(backup.parent) in student.said


def test_without_ids_an_edited_cell_is_kept_as_the_students_own(student):
    student["setup"]["source"] = "import numpy\nn = 80"
    assert "import numpy\nn = 80" in student.update(ids=False)


@either_way
def test_lines_typed_after_our_text_become_a_cell_of_their_own(student, ids):
    student["stub"]["source"] = ANSWER
    student["paper"]["source"] = f"{PAPER}\n\nBecause."
    student["setup"]["source"] = OLD["setup"] + "\nimport scipy"
    assert student.update(ids) == expected(paper=["Because."], setup=["import scipy"])


@either_way
def test_split_cells(student, ids):
    student["prose"]["source"] = "One paragraph."
    student.add("prose", "Another.\n\nA third.")
    student.add("prose", "My note")
    student["stub"]["source"] = ANSWER
    student.add("task", "import math", new_code_cell, metadata={"tags": ["exercise"]})
    assert student.update(ids) == expected(prose=["My note"], heading=["import math"])


@either_way
@pytest.mark.parametrize(("kept", "gone"), [("stub", "check"), ("check", "stub")])
def test_merged_cells(student, ids, kept, gone):
    student[kept]["source"] = f"{ANSWER}\n\n{CHECK}"
    student["prose"]["source"] = f"{OLD['prose']}\n\n{OLD['dropped']}"
    student.delete(gone)
    student.delete("dropped")
    assert student.update(ids) == expected()


@either_way
def test_an_answer_in_a_new_cell_takes_the_place_of_a_deleted_stub(student, ids):
    student.add("stub", ANSWER, new_code_cell)
    student.add("check", "def double(x):\n    return x + x", new_code_cell)
    student.delete("stub")
    student.delete("title")
    assert student.update(ids) == expected(check=["def double(x):\n    return x + x"])


@either_way
def test_an_answer_in_a_duplicate_of_the_stub_still_comes_after_it(student, ids):
    student.add("stub", ANSWER, new_code_cell, id="stub", metadata={"tags": ["exercise"]})
    texts = student.update(ids)
    assert texts[texts.index(NEW["stub"]) :][1:3] == [ANSWER, CHECK]
    assert "Carried your answers to: 01.1\n" in student.said


def test_cells_that_were_moved_go_back_and_take_their_notes_along(student):
    student["stub"]["source"] = ANSWER
    student.notebook["cells"].reverse()
    student.add("paper", "Because.")
    assert student.update() == expected(paper=["Because."])


def test_an_answer_survives_one_edition_after_another_with_no_record(student, course):
    student["stub"]["source"] = ANSWER
    student.add("paper", "Because.")
    student.update()
    student.add("section", "On the new section")
    (student.folder / record.NAME).unlink()
    publish(course, {name: NEW[name] for name in NEW if name != "prose"} | {"title": "# Third"})
    texts = expected(paper=["Because."], section=["On the new section"])
    assert student.update() == ["# Third", *texts[2:]]
    assert len(list(student.folder.glob(f"before-update/*/{NAME}"))) == 2


def test_a_lesson_that_lost_its_metadata_loses_no_work(student):
    student["stub"]["source"] = ANSWER
    student.add("paper", "Because.")
    student.notebook["metadata"] = {}
    assert set(expected(paper=["Because."])) <= set(student.update())


def test_old_cells_under_a_newer_stamp_are_still_updated(student, monkeypatch):
    """jupytext takes the cells from its text file, and the metadata from the paired notebook."""
    student["stub"]["source"] = ANSWER
    old_cells, old_stamp = student.notebook["cells"], student.notebook["metadata"][outlines.KEY]
    monkeypatch.setattr(outlines, "_releases", lambda: [{NAME: old_stamp}])
    student.update()
    student.notebook["cells"] = old_cells
    assert student.update() == expected()


def test_a_second_run_does_nothing(student):
    student["stub"]["source"] = ANSWER
    student.update()
    before = snapshot(student.folder)
    assert main(["update", str(student.folder)]) == 0
    assert student.capsys.readouterr().out.endswith("are up to date.\n")
    assert snapshot(student.folder) == before


def test_no_code_of_the_students_is_run(student, tmp_path):
    student["stub"]["source"] = f"open({str(tmp_path / 'ran')!r}, 'w')\n{ANSWER}"
    student.update()
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("stored", [None, b'{"format": 1, "solu'])
def test_a_handout_stays_free_of_solutions(course, work, capsys, stored):
    student = Student(course, work, capsys, "--no-solutions")
    (work / "00_start.ipynb").unlink()
    if stored:
        (work / record.NAME).write_bytes(stored)
    assert student.update() == [text for name, text in NEW.items() if name != "solution"]
    assert "Added, without solutions: 00_start.ipynb" in student.said
    assert not any(b"SECRET" in content for content, _ in snapshot(work).values())


@pytest.mark.parametrize(
    ("content", "words"),
    [(b'{"cells": [', "cut short"), (lessons.encode(new_notebook()), "nothing of the lesson")],
)
def test_a_file_that_is_not_the_lesson_is_named_and_left(student, content, words):
    student.path.write_bytes(content)
    assert main(["update", str(student.folder)]) == 1
    assert words in student.capsys.readouterr().out
    assert student.path.read_bytes() == content


def before_each_write(patch, action):
    """Call `action` before every step that puts something on the disk."""

    def preceded(step):
        return lambda *arguments: (action(), step(*arguments))[1]

    for name in "fsync", "link", "replace":
        patch.setattr(os, name, preceded(getattr(os, name)))


def assert_whole_and_can_finish(folder, old):
    backups = [path.read_bytes() for path in folder.glob(f"before-update/*/{NAME}")]
    assert old in [(folder / NAME).read_bytes(), *backups]
    assert main(["update", str(folder)]) == 0
    assert list(map(lessons.text, lessons.read(folder / NAME)["cells"])) == expected()


def test_a_run_that_is_killed_at_any_step_loses_nothing(student, tmp_path):
    student["stub"]["source"] = ANSWER
    old, moments = student.save(), []

    def freeze():
        moments.append(shutil.copytree(student.folder, tmp_path / str(len(moments))))

    with pytest.MonkeyPatch.context() as patch:
        before_each_write(patch, freeze)
        assert main(["update", str(student.folder)]) == 0
    assert len(moments) >= 6
    for folder in moments:
        assert_whole_and_can_finish(folder, old)


def test_a_disk_that_fills_at_any_step_loses_nothing(student, tmp_path):
    student["stub"]["source"] = ANSWER
    old = student.save()
    for room in itertools.count():
        folder, steps = shutil.copytree(student.folder, tmp_path / str(room)), itertools.count()

        def fill(room=room, steps=steps):
            if next(steps) >= room:
                raise OSError(errno.ENOSPC, "No space left on device")

        with pytest.MonkeyPatch.context() as patch:
            before_each_write(patch, fill)
            if main(["update", str(folder)]) == 0:
                break
        assert "No space left on device. Nothing is lost" in student.capsys.readouterr().err
        assert_whole_and_can_finish(folder, old)
    assert room >= 6


def test_what_jupyter_saves_during_the_update_is_not_overwritten(student, monkeypatch):
    student["stub"]["source"] = ANSWER
    monkeypatch.setattr(os, "fsync", lambda _: student.save())
    assert main(["update", str(student.folder)]) == 1
    assert "saved meanwhile" in student.capsys.readouterr().out
    assert lessons.read(student.path) == student.notebook


def test_a_note_follows_the_whole_of_a_passage_that_was_divided(student, course):
    student.add("setup", "print(n)", new_code_cell)
    student.add("prose", "On the third paragraph")
    names = list(OLD)
    divided = {
        "title": "# New title",
        "setup": "import numpy",
        "explanation": "Now choose n.",
        "more_setup": "n = 8",
        "caption": "**Figure 1.1.** The points.",
        "transition": "We turn to the prose.",
        "prose": "One paragraph.",
        "continued": "Another, and a third.",
        "section": "## A new section",
    }
    publish(course, divided | {name: OLD[name] for name in names[names.index("dropped") :]})
    texts = student.update()
    assert texts[texts.index("print(n)") - 1] == divided["caption"]
    assert texts[texts.index("On the third paragraph") - 1] == divided["continued"]


@either_way
def test_a_line_added_to_the_last_cell_stays_with_it_when_sections_follow(student, course, ids):
    student["end"]["source"] = OLD["end"] + "\n- My own point."
    publish(course, NEW | {"reading": "## Further reading"})
    assert student.update(ids)[-3:] == [NEW["end"], "- My own point.", "## Further reading"]


@either_way
def test_lines_typed_into_the_middle_of_our_prose_become_a_cell_of_their_own(student, ids):
    student["stub"]["source"] = ANSWER
    student["prose"]["source"] = OLD["prose"].replace("Another.", "Another.\n\nWhy?\nAsk.")
    assert student.update(ids) == expected(prose=["Why?\nAsk."])


def test_a_definition_that_an_answer_needs_and_the_new_edition_lacks_is_named(student, course):
    student["stub"]["source"] = "def double(x):\n    return numpy.abs(x) * n / 4 + misspelt"
    publish(course, NEW | {"setup": "import numpy\npoints = 16"})
    student.update()
    assert "only the old lesson defined; copy them from the backup: n\n" in student.said


def test_the_work_on_a_long_pasted_cell_does_not_grow_quadratically(student, monkeypatch):
    pasted = "\n".join(f"x{k} = {k}" for k in range(10_000))
    student.add("setup", pasted, new_code_cell)
    student.add("prose", pasted)
    student.delete("dropped")
    lengths = []

    def counting_digest(text):
        lengths.append(len(text))
        return outlines.digest(text)

    monkeypatch.setattr(matching, "digest", counting_digest)
    assert student.update().count(pasted) == 2
    assert sum(lengths) < 50 * len(pasted)


def test_a_lesson_that_is_a_symbolic_link_stays_one(student, tmp_path):
    student["stub"]["source"] = ANSWER
    elsewhere = student.path.rename(tmp_path / "synchronised.ipynb")
    student.path.symlink_to(elsewhere)
    assert student.update() == expected()
    assert student.path.is_symlink() and student.path.samefile(elsewhere)


@pytest.mark.parametrize("command", ["update", "progress"])
def test_lessons_under_other_names_are_named_and_left_alone(student, command):
    student["stub"]["source"] = ANSWER
    mine = student.save()
    (student.folder / "week 2").mkdir()
    (student.folder / "week 2" / NAME).write_bytes(mine)
    renamed = student.path.rename(student.folder / "01_next_mine.ipynb")
    scratch = new_notebook(cells=[new_markdown_cell(f"{TASK}, in my own words")])
    nbformat.write(scratch, student.folder / "scratch.ipynb")
    (student.folder / "broken.ipynb").write_text("{")

    assert main([command, str(student.folder)]) == 0
    named = re.findall(rf"(?m)^  (.*) is a copy of {NAME}", student.capsys.readouterr().out)
    assert named == [renamed.name, os.path.join("week 2", NAME)]
    assert renamed.read_bytes() == mine


def test_a_renamed_lesson_is_updated_once_it_has_its_name_back(student):
    student["stub"]["source"] = ANSWER
    student.path.rename(student.folder / "mine.ipynb")
    assert main(["update", str(student.folder)]) == 0
    student.path.replace(student.folder / "mine.ipynb")
    assert student.update() == expected()


@pytest.mark.parametrize("encoding", ["cp1252:surrogateescape", "utf-8:surrogateescape"])
def test_any_character_of_a_note_can_be_reported(student, monkeypatch, encoding):
    """Windows uses the first of these encodings for redirected output."""
    student.add("prose", "Why β? \ud83d")
    student.save()
    output = io.TextIOWrapper(io.BytesIO(), *encoding.split(":"), write_through=True)
    monkeypatch.setattr(sys, "stdout", output)
    assert main(["update", str(student.folder)]) == 0
    assert b"? \\ud83d" in output.buffer.getvalue()


def test_a_read_only_lesson_is_updated_under_the_rules_of_windows(student, monkeypatch):
    """Windows refuses to replace or delete a read-only file."""

    def refusing_read_only(function):
        def call(*paths, **options):
            if os.path.exists(paths[-1]) and not os.stat(paths[-1]).st_mode & stat.S_IWUSR:
                raise PermissionError(errno.EACCES, "Access is denied")
            return function(*paths, **options)

        return call

    student["stub"]["source"] = ANSWER
    student.save()
    student.path.chmod(0o444)
    monkeypatch.setattr(os, "replace", refusing_read_only(os.replace))
    monkeypatch.setattr(os, "unlink", refusing_read_only(os.unlink))

    assert main(["update", str(student.folder)]) == 0
    assert list(map(lessons.text, lessons.read(student.path)["cells"])) == expected()
    assert stat.S_IMODE(student.path.stat().st_mode) == 0o444
    assert not list(student.folder.rglob("*.partial"))


def test_on_macos_the_backup_reaches_the_drive_before_the_lesson_is_replaced(student, monkeypatch):
    old = student.save()
    flushed_while_old = set()

    def fcntl(descriptor, command):
        assert command == "full sync"
        if student.path.read_bytes() == old:
            flushed_while_old.add(os.fstat(descriptor).st_ino)

    macos = SimpleNamespace(F_FULLFSYNC="full sync", fcntl=fcntl)
    monkeypatch.setattr(files, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(files, "fcntl", macos, raising=False)
    student.update()
    [backup] = student.folder.glob("before-update/*/*")
    assert {backup.stat().st_ino, student.path.stat().st_ino} <= flushed_while_old
