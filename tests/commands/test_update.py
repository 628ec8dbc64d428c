"""`update` on a small course of two editions. Real notebooks are in tests/promises."""

import errno
import json
import os
import shutil
import subprocess
import sys
import tracemalloc
from pathlib import Path

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers.cli import main
from simcourse import commands
from simcourse.commands import opening
from simcourse.copies import edition_record, editions, merging
from simcourse.notebook import first_choice, set_first_choice
from tests.course_files import ROOT

NAME = "01_lecture.ipynb"
STUB = "def coin(size, rng):\n    raise NotImplementedError"
ANSWER = "def coin(size, rng):\n    return rng.integers(2, size=size)  # ½ each"
FIRST = {
    "title": "# Coins",
    "setup": "import numpy",
    "intro": "# A coin has two sides.",
    "demo": "n = 10",
    "aside": "# An aside.",
    "old": "print(n)",
    "task": "# Toss one.",
    "stub": STUB,
    "check": 'check("coin", coin)',
    "end": "# Next",
}
SECOND = {
    "title": "# Coins",
    "setup": "import numpy, scipy",
    "task": "# Toss one.",
    "stub": STUB,
    "check": 'check("coin", coin)',
    "intro": "# A fair coin has two sides.",
    "demo": "n = 10",
    "case": "# A case study",
    "end": "# Next",
}


def cell(key, source):
    new = nbformat.v4.new_markdown_cell if source.startswith("#") else nbformat.v4.new_code_cell
    return new(source, id=key)


def notebook(sources):
    return nbformat.v4.new_notebook(cells=[cell(*pair) for pair in sources.items()])


def after(sources, key, **added):
    items = list(sources.items())
    at = list(sources).index(key) + 1
    return dict([*items[:at], *added.items(), *items[at:]])


def without(sources, *keys):
    return {key: source for key, source in sources.items() if key not in keys}


class Course:
    """Two editions released in turn, and a student's folder."""

    def __init__(self, root):
        self.shipped, self.folder = root / "shipped", root / "mine"
        self.copy = self.folder / NAME
        self.shipped.mkdir()
        self.folder.mkdir()
        self.release(FIRST)
        self.release(SECOND)

    def release(self, sources):
        nbformat.write(notebook(sources), self.shipped / NAME)
        edition_record.record(self.shipped)

    def save(self, work):
        self.copy.write_text(json.dumps(work if "cells" in work else notebook(work)))

    def run(self, command="update"):
        return main([command, str(self.folder)])

    def update(self, work=None):
        """Return the updated cells, without notes, once all that must always hold is checked."""
        if work:
            self.save(work)
        old = self.copy.read_bytes()
        assert self.run() == 0
        files = self.files()
        assert old in [content for path, content in files.items() if path != self.copy]
        assert (self.run(), self.files()) == (0, files)
        cells = json.loads(self.copy.read_bytes())["cells"]
        assert len({c["id"] for c in cells}) == len(cells)
        nbformat.validate(json.loads(self.copy.read_bytes()))
        cells = nbformat.read(self.copy, 4).cells
        return [c for c in cells if "Note from update" not in c.source]

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}


@pytest.fixture
def course(tmp_path, monkeypatch, capsys):
    (tmp_path / "editions.json").write_text("{}")
    monkeypatch.setattr(editions, "RECORD", tmp_path / "editions.json")
    monkeypatch.setattr(commands, "NOTEBOOKS", tmp_path / "shipped")
    monkeypatch.setattr(opening, "launch", lambda *_, **__: print("launched"))
    course = Course(tmp_path)
    capsys.readouterr()
    return course


def assert_sources(cells, expected):
    assert [c.source for c in cells] == list(expected.values())


def test_the_record_is_up_to_date():
    behind = list(edition_record.changes(ROOT / "notebooks"))
    assert not behind, "A notebook has changed. Run: python course.py refresh"


def test_the_record_notices_a_change_and_only_grows(course):
    assert not edition_record.changes(course.shipped)
    before = json.loads(editions.RECORD.read_text())[NAME]
    nbformat.write(notebook(SECOND | {"demo": "n = 11"}), course.shipped / NAME)
    changes = edition_record.changes(course.shipped)
    assert json.loads(changes[editions.RECORD])[NAME][:-1] == before
    assert json.loads(changes[course.shipped / NAME])["metadata"]["simcourse"] == {"edition": 3}


def test_open_names_outdated_copies_only_and_changes_nothing(course, capsys):
    course.save(FIRST | {"stub": ANSWER})
    files = course.files()
    assert (course.run("open"), course.files()) == (0, files)
    said = capsys.readouterr().out
    assert f"newer edition:\n  {NAME}\n" in said
    assert f'course.py update "{course.folder}"' in said
    course.update()
    capsys.readouterr()
    course.run("open")
    assert NAME not in capsys.readouterr().out


def test_a_copy_that_was_only_run_becomes_the_new_edition_itself(course):
    work = notebook(FIRST | {"blank": ""})
    work.cells[5].outputs = [nbformat.v4.new_output("stream", text="10")]
    course.update(work)
    assert course.copy.read_bytes() == (course.shipped / NAME).read_bytes()


def test_answers_and_added_cells_move_with_their_exercise(course, capsys):
    def worked(sources):
        return {"top": "# By Zoë", **after(sources | {"stub": ANSWER}, "task", help="k = 2")}

    assert_sources(course.update(worked(FIRST)), worked(SECOND))
    said = capsys.readouterr().out
    assert "1 edited, 2 added" in said
    assert "Could not" not in said


def test_outputs_attachments_and_the_chosen_kernel_are_kept(course):
    work = notebook(
        after(FIRST | {"stub": ANSWER}, "demo", plot="draw()", photo="# ![](attachment:a)")
    )
    mine = {c.id: c for c in work.cells}
    mine["photo"].attachments = {"a": {"image/png": "AAAA"}}
    for key in "plot", "stub", "check":
        mine[key].outputs = [nbformat.v4.new_output("stream", text=f"from {key}")]
    work.metadata.kernelspec = {"name": "mine", "display_name": "Mine"}
    found = {c.id: c for c in course.update(work)}
    assert all(found[key] == mine[key] for key in ("photo", "plot", "stub", "check"))
    assert nbformat.read(course.copy, 4).metadata.kernelspec.name == "mine"


def test_a_cell_changed_by_both_is_kept_in_both_versions(course, capsys):
    cells = course.update(FIRST | {"setup": "import numpy, math", "demo": "n = 99"})
    assert_sources(cells, after(SECOND | {"demo": "n = 99"}, "setup", mine="import numpy, math"))
    assert 'Could not merge "import numpy, math"' in capsys.readouterr().out


def test_an_answer_keeps_its_place_when_its_stub_changes(course, capsys):
    course.release(SECOND | {"stub": STUB.replace("size", "n")})
    assert_sources(course.update(FIRST | {"stub": ANSWER}), SECOND | {"stub": ANSWER})
    assert "def coin(n, rng)" in course.copy.read_text("utf-8")
    assert "starts differently" in capsys.readouterr().out


def test_work_whose_place_is_gone_stays_before_what_followed_it(course, capsys):
    cells = course.update(after(FIRST | {"old": "print(2 * n)"}, "old", mine="k = 2"))
    assert_sources(cells, after(SECOND, "setup", old="print(2 * n)", mine="k = 2"))
    said = capsys.readouterr().out
    assert 'Could not place "print(2 * n)"' in said
    assert 'The cell above "k = 2" is gone' in said


def test_deleted_cells_come_back_and_moved_ones_are_not_doubled(course, capsys):
    work = {"pasted": FIRST["intro"], **without(FIRST, "intro", "demo", "stub"), "again": ANSWER}
    assert_sources(course.update(work), SECOND | {"stub": ANSWER})
    assert "Put back 1 of" in capsys.readouterr().out


def test_a_new_cell_where_one_was_deleted_does_not_take_its_place(course, capsys):
    cells = course.update(without(after(FIRST, "check", mine="coin(5, rng)"), "check"))
    assert_sources(cells, after(SECOND, "stub", mine="coin(5, rng)"))
    assert "Put back 1 of" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("code", "edited"),
    [
        ('for k in (1,2):\n  say( f"{k:3}",\n "a", )  #why\n\n\nend(1E3)', False),
        ("for k in (1, 2):\n    say(f'{k:3}', 'a')  # why\n    end(1e3)", True),
        ("for k in (1, 2):\n    say(f'{k:3}', 'a')  # why not\nend(1e3)", True),
        ("for k in (1, 2):\n    say(f'{k:3}', 'a ')  # why\nend(1e3)", True),
        ("for k in (1, 2):\n    say(f'{k:3}', 'a')  # why\nend(1000)", True),
    ],
)
def test_a_change_of_layout_alone_is_no_edit(code, edited):
    original = cell("a", "for k in 1, 2:\n    say(f'{k:3}', 'a')  # why\nend(1e3)")
    assert (editions.digest(cell("a", code)) != editions.digest(original)) == edited


@pytest.mark.parametrize("lecture_first", [True, False])
@pytest.mark.parametrize(
    ("work", "sides"),
    [
        # It binds the lecture's name, needs one that now comes later, or one that is gone.
        ({"stub": "n = 2\ndef coin():\n    return n"}, 2),
        ({"stub": "def coin():\n    return n // 5"}, 2),
        ({"stub": "def coin():\n    return sum(faces)"}, 3),
        # It needs a cell of their own that now comes later, or it stands in a cell of its own.
        ({"mine": "from math import floor", "stub": "def coin():\n    return floor(2.5)"}, 2),
        ({"also": "n = [1]\nn[0] += 3\ndef coin():\n    return n[0]"}, 4),
    ],
)
def test_a_moved_answer_and_the_lecture_each_keep_their_names(course, work, sides, lecture_first):
    ours = {"setup": "import os", "check": "seen.append(coin())"}
    old = after(FIRST | ours, "demo", gone="faces = []\nfor k in 1, 2:\n    faces.append(k)")
    new = SECOND | ours | {"use": "seen.append(n)"}
    course.release(old)
    course.release(after(without(new, "demo"), "setup", demo="n = 10") if lecture_first else new)
    course.update(after(after(old, "demo", mine=""), "stub", also="") | work)
    names = {"seen": []}
    for each in nbformat.read(course.copy, 4).cells:
        exec(each.source if each.cell_type == "code" else "", names)
    assert names["seen"] == [sides, 10]


@pytest.mark.parametrize(
    "code", ["1" + " + 1" * 900, "%timeit n", "if n:", "'\\d'", "a\0b"], ids=range(5)
)
def test_code_that_is_hard_to_parse_is_carried_over(course, code):
    assert_sources(course.update(after(FIRST, "demo", a=code)), after(SECOND, "demo", a=code))


def test_split_and_duplicated_cells_are_all_kept(course):
    work = notebook(after(FIRST | {"demo": "n ="}, "demo", half="10"))
    work.cells.insert(9, cell("stub", ANSWER))  # below the stub, and with its id
    expected = after(after(SECOND | {"demo": "n ="}, "demo", half="10"), "stub", answer=ANSWER)
    assert_sources(course.update(work), expected)


@pytest.mark.parametrize("ids", ["dropped", "renewed", "all alike", "in the metadata"])
def test_another_editor_may_spoil_the_ids(course, ids):
    def worked(sources):
        return after(sources | {"stub": ANSWER, "demo": "n = 99"}, "task", mine="k = 2")

    work = json.loads(json.dumps(notebook(worked(FIRST))))
    for k, each in enumerate(work["cells"]):
        key = each.pop("id")
        each |= {
            "dropped": {},
            "renewed": {"id": f"cell {k}"},
            "all alike": {"id": "same"},
            "in the metadata": {"metadata": {"id": key}},
        }[ids]
    assert_sources(course.update(work | {"nbformat_minor": 0}), worked(SECOND))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_windows_line_ends_and_marks_are_not_edits(course, encoding):
    course.release(SECOND | {"stub": "def coin(n, rng):\n    raise NotImplementedError"})
    work = notebook({key: source.replace("\n", " \r\n") + "\r\n" for key, source in FIRST.items()})
    course.copy.write_text(json.dumps(work, indent=1), encoding, newline="\r\n")
    course.update()
    assert course.copy.read_bytes() == (course.shipped / NAME).read_bytes()


@pytest.mark.parametrize("recorded", [True, False])
def test_an_updated_copy_can_be_updated_again(course, recorded):
    course.update(FIRST | {"stub": ANSWER, "setup": "import math"})
    third = after(SECOND | {"intro": "# Two sides."}, "check", more="# More")
    if recorded:
        course.release(third)
    else:
        nbformat.write(notebook(third), course.shipped / NAME)
    assert_sources(course.update(), after(third | {"stub": ANSWER}, "setup", mine="import math"))
    assert len(list((course.folder / "before-update").iterdir())) == 2


def test_an_old_tab_saved_over_the_update_loses_nothing(course):
    course.update(FIRST | {"stub": ANSWER})
    cells = course.update(FIRST | {"stub": ANSWER, "demo": "n = 99"})
    assert_sources(cells, SECOND | {"stub": ANSWER, "demo": "n = 99"})
    assert len(list((course.folder / "before-update").iterdir())) == 2


def test_a_current_copy_is_left_alone_whatever_was_done_to_it(course, capsys):
    work = notebook(without(SECOND, "case") | {"intro": "# Mine", "setup": "import math"})
    work.metadata.simcourse = {"edition": 2}
    course.save(work)
    files = course.files()
    assert (course.run(), course.files()) == (0, files)
    assert "up to date" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "damaged"),
        (json.dumps(notebook(FIRST)).encode()[:-40], "damaged"),
        (b"\xff\xfe\xfd", "damaged"),
        (b"[" * 100_000, "damaged"),
        (b"[]", "damaged"),
        (b'{"nbformat": 4, "cells": [null]}', "damaged"),
        (b'{"nbformat": 4, "cells": [{"cell_type": "code", "source": 3}]}', "damaged"),
        (json.dumps(notebook({"a": "# Shopping"})).encode(), "does not look like a copy"),
        (
            json.dumps(notebook(FIRST) | {"metadata": {"simcourse": {"edition": 3}}}).encode(),
            "newer",
        ),
    ],
    ids=range(9),
)
def test_a_copy_that_cannot_be_updated_is_named_and_stops_nothing(course, content, words, capsys):
    (course.shipped / "solutions").mkdir()
    (course.folder / "solutions").mkdir()
    for sources in FIRST, SECOND:
        nbformat.write(notebook(sources), course.shipped / "solutions" / NAME)
        edition_record.record(course.shipped)
    for name in f"solutions/{NAME}", "renamed.ipynb":
        nbformat.write(notebook(FIRST), course.folder / name)
    course.copy.write_bytes(content)
    before = course.files()
    assert course.run("open") == 0
    assert capsys.readouterr().out.endswith("launched\n")
    assert course.run() == 1
    assert any(NAME in line and words in line for line in capsys.readouterr().out.splitlines())
    changed = [path for path, content in before.items() if path.read_bytes() != content]
    assert changed == [course.folder / "solutions" / NAME]


def test_a_folder_without_copies_is_refused_and_not_made(course, capsys):
    course.folder.rmdir()
    assert (course.run(), course.folder.exists()) == (1, False)
    assert "no copies" in capsys.readouterr().err


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "Disk full")])
@pytest.mark.parametrize(
    ("owner", "step", "calls"),
    [
        (Path, "mkdir", 0),
        (os, "fsync", 0),
        (Path, "rename", 0),
        (os, "fsync", 1),
        (Path, "replace", 0),
    ],
)
def test_a_failure_at_any_step_leaves_the_copy_whole(course, owner, step, calls, error):
    course.save(FIRST | {"stub": ANSWER})
    old, real, left = course.copy.read_bytes(), getattr(owner, step), iter(range(calls))

    def failing(*args, **options):
        if next(left, None) is None:
            raise error
        return real(*args, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, step, failing)
        assert course.run() != 0
    assert course.copy.exists()
    assert set(course.files().values()) == {old}
    assert_sources(course.update(), SECOND | {"stub": ANSWER})
    assert len(course.files()) == 2


@pytest.mark.parametrize("survived", [0, 1])
def test_a_killed_update_loses_nothing(course, survived):
    course.save(FIRST | {"stub": ANSWER})
    old = course.copy.read_bytes()
    code = (
        "import os, sys, pathlib; from simcourse.copies import editions, updating\n"
        "record, shipped, folder = map(pathlib.Path, sys.argv[1:])\n"
        f"editions.RECORD, left = record, [0] * {survived}\n"
        "os.fsync = lambda _: left.pop() if left else os._exit(9)\n"
        "updating.update(folder, {shipped.name: shipped.read_bytes()})"
    )
    paths = [editions.RECORD, course.shipped / NAME, course.folder]
    assert subprocess.call([sys.executable, "-c", code, *paths], cwd=ROOT) == 9
    assert course.copy.read_bytes() == old
    assert_sources(course.update(), SECOND | {"stub": ANSWER})


@pytest.mark.skipif(os.name == "nt", reason="Windows does not make folders read-only by mode")
@pytest.mark.parametrize("locked", [".", NAME])
def test_what_is_read_only_is_left_alone(course, locked):
    course.save(FIRST | {"stub": ANSWER})
    files = course.files()
    course.folder.chmod(0o777)
    course.copy.chmod(0o666)
    course.folder.parent.chmod(0o755)
    (course.folder / locked).chmod(0o555)
    code = (
        "import os, pathlib; from simcourse.copies import editions, updating\n"
        "editions.syntax('1')\n"  # it imports more, from where nobody else may be able to read
        "if os.geteuid() == 0: os.setuid(65534)\n"  # root may write anywhere
        "editions.RECORD = pathlib.Path('editions.json')\n"
        f"updating.update(pathlib.Path('mine'), {{{NAME!r}: open('shipped/{NAME}', 'rb').read()}})"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=course.folder.parent, capture_output=True, text=True
    )
    assert ("is read-only" if locked == NAME else "Permission denied") in done.stdout
    assert course.files() == files


def once_before(step, act, monkeypatch):
    """Let something happen just before the first call of one of Path's methods."""
    real = getattr(Path, step)

    def interrupted(*args):
        monkeypatch.setattr(Path, step, real)
        act()
        return real(*args)

    monkeypatch.setattr(Path, step, interrupted)


@pytest.mark.parametrize("step", ["rename", "resolve", "replace"])
def test_a_save_at_any_step_is_kept_and_updated(course, monkeypatch, step):
    course.save(FIRST)
    once_before(step, lambda: course.save(FIRST | {"stub": ANSWER}), monkeypatch)
    assert_sources(course.update(), SECOND | {"stub": ANSWER})


def test_a_copy_that_is_saved_again_and_again_is_left_to_its_editor(course, monkeypatch, capsys):
    course.save(FIRST)
    saves = (FIRST | {"demo": f"n = {k}"} for k in range(100, 200))
    monkeypatch.setattr(shutil, "copymode", lambda *_: course.save(next(saves)))
    assert course.run() == 1
    assert "saved by another program" in capsys.readouterr().out
    assert f"n = {int(next(saves)['demo'][4:]) - 1}" in course.copy.read_text()


@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (os, "link"), (shutil, "copymode")])
def test_two_updates_at_once_both_succeed(course, monkeypatch, owner, step):
    course.save(FIRST | {"stub": ANSWER})
    real, other = getattr(owner, step), []

    def overtaken(*args):
        monkeypatch.setattr(owner, step, real)
        other.append(course.run())
        return real(*args)

    monkeypatch.setattr(owner, step, overtaken)
    assert_sources(course.update(), SECOND | {"stub": ANSWER})
    assert (other, len(course.files())) == ([0], 2)


def test_a_drive_without_links_is_updated_too(course, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "link", refuse)
    assert_sources(course.update(FIRST | {"stub": ANSWER}), SECOND | {"stub": ANSWER})


@pytest.mark.parametrize("recorded", [True, False])
@pytest.mark.parametrize(
    "change",
    [
        {"metadata": {"tags": ["live"]}},
        {"metadata": {"slideshow": {"slide_type": "skip"}}},
        {"attachments": {"a.png": {"image/png": "AAAA"}}},
    ],
    ids=["tag", "slide type", "picture"],
)
def test_a_change_that_is_not_in_the_text_is_brought_in(course, change, recorded):
    newer = nbformat.read(course.shipped / NAME, 4)
    work = notebook(SECOND | {"stub": ANSWER})
    work.metadata = newer.metadata
    newer.cells[0].update(change)
    nbformat.write(newer, course.shipped / NAME)
    if recorded:
        edition_record.record(course.shipped)
    cells = course.update(work)
    assert cells[0] == newer.cells[0]
    assert_sources(cells, SECOND | {"stub": ANSWER})


def test_a_slide_type_of_ones_own_stays_in_a_current_copy(course):
    work = nbformat.read(course.shipped / NAME, 4)
    work.cells[0].metadata.slideshow = {"slide_type": "skip"}
    course.save(work)
    files = course.files()
    assert (course.run(), course.files()) == (0, files)


def test_a_new_notebook_is_brought_in_and_the_students_record_is_left_alone(course, capsys):
    shutil.copy(course.shipped / NAME, course.copy)
    (course.folder / "my-record").mkdir()
    (course.folder / "my-record/verdicts.txt").write_text("mine")
    files = course.files()
    nbformat.write(notebook({"a": "# Revision"}), new := course.shipped / "revision.ipynb")
    assert course.run() == 0
    assert course.files() == files | {course.folder / new.name: new.read_bytes()}
    assert "Added revision.ipynb" in capsys.readouterr().out


def question(*options):
    """Return a question whose right option is the one in capitals."""
    folds = [
        f"<details><summary>{letter}. {text.lower()}</summary>\n\n"
        f"**{'Yes' if text.isupper() else 'No'}.**\n\n</details>"
        for letter, text in zip("ABC", options, strict=False)
    ]
    return "\n".join(["# Which?", *folds])


@pytest.mark.parametrize(
    ("options", "carried"),
    [
        (["ONE", "two", "three"], "B"),
        (["three", "ONE", "two"], "C"),
        (["ONE", "a pair", "three"], "B"),
        (["one", "TWO", "three"], None),
        (["ONE"], None),
    ],
    ids=["same", "moved", "reworded", "now right", "gone"],
)
def test_a_first_choice_follows_its_option(course, options, carried):
    old = FIRST | {"which": question("ONE", "two", "three")}
    course.release(old)
    course.release(new := SECOND | {"which": question(*options)})
    work = notebook(old)
    set_first_choice(work.cells[-1], "B")
    cells = course.update(work)
    assert_sources(cells, new)
    assert first_choice(cells[-1]) == carried


def test_a_verdict_stays_when_other_cells_stand_between_it_and_the_answer(course):
    work = notebook(without(FIRST, "stub") | {"stub": ANSWER})
    passed = nbformat.v4.new_output("display_data", {"text/plain": "coin: passed. It fits."})
    next(c for c in work.cells if c.id == "check").outputs = [passed]
    assert next(c for c in course.update(work) if c.id == "check").outputs == [passed]


def test_memory_grows_only_as_fast_as_the_added_cells(course):
    def peak(count):
        added = {f"c{k}": f"x{k + 1} = x{k} + 1" for k in range(count)}
        course.save(after(FIRST, "demo", **added))
        tracemalloc.start()
        assert course.run() == 0
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(400) < 5 * peak(100)


def test_a_long_chain_of_definitions_is_repeated_in_order(course):
    chain = "\n".join(["x0 = 0", *(f"x{k + 1} = x{k} + 1" for k in range(1100))])
    course.update(after(FIRST, "demo", mine=chain) | {"stub": "coin = x1100"})
    cells = nbformat.read(course.copy, 4).cells
    at = [c.id for c in cells].index("stub")
    exec(f"{cells[at - 1].source}\n{cells[at].source}", names := {})
    assert names["coin"] == 1100


@pytest.mark.skipif(os.name == "nt", reason="Windows has other modes, and few links")
def test_a_link_stays_a_link_and_a_private_copy_private(course, tmp_path):
    course.copy.symlink_to(tmp_path / "elsewhere")
    course.save(FIRST)
    course.copy.chmod(0o600)
    course.update()
    assert course.copy.is_symlink()
    assert {path.stat().st_mode & 0o777 for path in course.files()} == {0o600}


@given(st.data())
def test_no_work_is_lost_and_the_new_edition_is_whole(data):
    """Whatever is moved, dropped, repeated, edited or stripped of its id."""
    cells, own = [], []
    for k, key in enumerate(data.draw(st.lists(st.sampled_from(list(FIRST)), max_size=15))):
        edited, renamed = data.draw(st.booleans()), data.draw(st.booleans())
        cells.append(cell(f"id{k}" if renamed else key, FIRST[key] + f"\n# mine {k}" * edited))
        own += [cells[-1].source] * edited
    known = [editions.edition_of(notebook(sources)) for sources in (FIRST, SECOND)]
    copy = editions.Copy({"cells": cells, "metadata": {}}, notebook(SECOND), known, 1)
    merged = merging.merge(copy, {}).notebook["cells"]
    ids, sources = [c["id"] for c in merged], [c["source"] for c in merged]
    assert all(sources.count(source) == 1 for source in own)
    assert [key for key in ids if key in SECOND] == list(SECOND)
    assert len(set(ids)) == len(ids)
    assert {SECOND[key] for key in ("setup", "intro", "case")} <= set(sources)
