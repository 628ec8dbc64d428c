"""`restore`. tests/site/test_backup.py gives it a zip that a browser made."""

import json

import pytest

from helpers.cli import main
from simcourse import commands
from simcourse import notebook as nb
from simcourse.checking.record import Record
from simcourse.copies import backups
from tests.backups import MARK, RECORD, REFUSED, REPACKED, ZOE, notebook, verdict, zipped

NAME = "01_lecture.ipynb"
SHIPPED = notebook("See [the solutions](solutions/01_lecture.ipynb).", "stub")


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "home" / "my-course"


@pytest.fixture
def restore(tmp_path, folder, monkeypatch, capsys):
    monkeypatch.setattr(commands, "_course", lambda: {NAME: SHIPPED})

    def run(content, name="backup.zip", status=0):
        if isinstance(content, dict):
            files = {f"my-course/{path}": each for path, each in content.items()}
            content = zipped(files | {MARK: b'{"format": 1}'})
        (tmp_path / name).write_bytes(content)
        assert main(["restore", str(tmp_path / name), str(folder)]) == status
        return "".join(capsys.readouterr())

    return run


def held(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def passed(folder):
    return sorted(entry.name for entry in Record(folder).entries())


def test_everything_comes_back_and_a_second_time_changes_nothing(restore, folder):
    files = {NAME: notebook("answer"), "data/a.bin": bytes(range(256)), RECORD: verdict("coin")}
    assert f"  {NAME}\n  data/a.bin\n  your record" in restore(files)
    assert held(folder) == files
    assert "is already in" in restore(files)
    assert held(folder) == files


def test_a_copy_with_no_work_gives_way(restore, folder):
    restore(SHIPPED, NAME)
    restore({NAME: notebook("answer")})
    assert held(folder) == {NAME: notebook("answer")}


def test_a_backups_copy_with_no_work_adds_nothing(restore, folder):
    restore({NAME: notebook("answer")})
    assert "is already in" in restore({NAME: notebook("See the solutions.", "stub")})


def test_an_old_backup_goes_beside_newer_work_once(restore, folder):
    newer = {NAME: notebook("newer"), "a.csv": b"2"}
    restore(newer)
    assert "as 01_lecture (restored).ipynb, since yours differs" in restore(notebook("old"), NAME)
    for _ in 1, 2:
        restore({NAME: notebook("older"), "a.csv": b"1"})
    assert held(folder) == newer | {
        "01_lecture (restored).ipynb": notebook("old"),
        "01_lecture (restored 2).ipynb": notebook("older"),
        "a (restored).csv": b"1",
    }


@pytest.mark.parametrize("damaged", [False, True])
def test_a_choice_alone_is_work_and_a_damaged_copy_may_be(restore, folder, damaged):
    chosen = json.loads(SHIPPED)
    nb.set_first_choice(chosen["cells"][0], "B")
    mine = b"{" if damaged else json.dumps(chosen).encode()
    folder.mkdir(parents=True)
    (folder / NAME).write_bytes(mine)
    restore({NAME: notebook("answer")})
    assert held(folder) == {NAME: mine, "01_lecture (restored).ipynb": notebook("answer")}


def test_records_are_merged_and_no_verdict_counts_twice(restore, folder):
    restore({RECORD: verdict("a") + verdict("b"), "my-record/2026-12-24-0.txt": verdict("here")})
    restore({RECORD: verdict("a")})
    restore({RECORD: verdict("a") + verdict("c"), "my-record/2026-12-24-1.txt": verdict("there")})
    assert passed(folder) == ["a", "b", "c", "here", "there"]


@pytest.mark.parametrize("system", REPACKED)
def test_a_zip_that_was_packed_again(restore, folder, system):
    restore(REPACKED[system])
    assert held(folder) == {"Zoë.ipynb": ZOE, RECORD: verdict("coin")}


@pytest.mark.parametrize("fault", REFUSED)
def test_a_bad_zip_is_refused_whole(restore, folder, fault):
    content, words = REFUSED[fault]
    assert words in restore(content, status=1)
    assert not folder.parent.exists()


def test_what_is_no_backup_is_named(restore, folder, tmp_path, capsys, monkeypatch):
    outside = zipped({"a.ipynb": ZOE, str(tmp_path / "a.txt"): b""})
    assert "leaves its folder" in restore(outside, status=1)
    assert "no notebook and no record" in restore(zipped({"a.csv": b"1"}), status=1)
    monkeypatch.setattr(backups, "_MAX_MB", 1)
    assert "more than 1 MB" in restore({"a.csv": bytes(10**6)}, status=1)
    for path, words in (tmp_path, "is a folder"), (tmp_path / "none.zip", "There is no file"):
        assert main(["restore", str(path), str(folder)]) == 1
        assert words in capsys.readouterr().err
    assert not folder.exists()


def test_a_file_that_cannot_be_restored_is_named_and_the_rest_are(restore, folder):
    files = {NAME: b"{", "a": b"", "a/b.csv": b"1", "z.csv": b"2"}
    said = restore(files, status=1)
    assert f"{NAME} is damaged" in said
    assert "a/b.csv cannot be written: a file is in the way" in said
    assert held(folder) == {"a": b"", "z.csv": b"2"}
