"""The record outlives a kernel, and nothing that happens to it stops a check."""

import json
import os
import subprocess
import sys

import pytest
from jupyter_client.manager import start_new_kernel
from nbformat.v4 import new_code_cell, new_notebook, new_output

from helpers import check, progress
from simcourse.checking import record
from tests.course_files import ROOT

FORMAT_1 = '{"format": 1, "name": "a", "event": "passed", "time": "2026-12-24T10:00:00+00:00"}\n'
PASS = "from helpers import check; check('three_normals_modes', 1)"


def passed():
    return int(str(progress()).split()[2])


@pytest.mark.usefixtures("course", "restart")
class TestFiles:
    @pytest.fixture
    def folder(self, tmp_path):
        (tmp_path / "my-record").mkdir()
        return tmp_path / "my-record"

    @pytest.mark.parametrize("start", ["", "\N{BYTE ORDER MARK}"])
    def test_format_1_is_read(self, folder, start):
        (folder / "old.txt").write_text(start + FORMAT_1, "utf-8", newline="\r\n")
        assert passed() == 1

    def test_two_kernels_lose_nothing_of_each_other(self, tmp_path):
        kernels = [record.Record(tmp_path), record.Record(tmp_path)]
        for k in range(20):
            kernels[k % 2].add(record.Entry(str(k), "passed", record.now()))
        assert {entry.name for entry in record.Record(tmp_path).entries()} == set(
            map(str, range(20))
        )

    def test_a_kill_at_any_byte_costs_that_line_alone(self, folder):
        for cut in range(len(FORMAT_1) - 1):
            (folder / "killed.txt").write_text(FORMAT_1 + FORMAT_1.replace('"a"', '"d"')[:cut])
            assert [entry.name for entry in record.record().entries()] == ["a"]

    @pytest.mark.parametrize(
        "damage",
        [
            b"\x00\xff\xfe",
            b"[]",
            b"7",
            b"[" * 100_000,
            b'{"format": 1}',
            FORMAT_1.replace('"a"', "[1]").encode(),
            FORMAT_1.replace("2026-12", "noon").encode(),
            FORMAT_1.replace(": 1,", ": 2,").encode(),
        ],
        ids=range(8),
    )
    def test_damage_is_set_aside_and_left_as_it_is(self, folder, damage):
        check("d", 4)
        (own,) = folder.iterdir()
        own.write_bytes(damaged := own.read_bytes() + damage)
        assert check("a", 1).passed
        assert passed() == 2
        assert f"{own.name} is damaged" in str(progress())
        assert own.read_bytes().startswith(damaged)

    def test_a_record_that_cannot_be_written_stops_no_check_and_says_so(self, tmp_path):
        (tmp_path / "my-record").write_text("a file of mine")
        result = check("a", 1)
        assert result.passed
        assert "This is not kept" in str(result)
        assert passed() == 1
        assert "my-record cannot be written" in str(progress())
        (tmp_path / "my-record").unlink()
        assert "not kept" not in str(check("d", 4))
        assert len(record.Record(tmp_path).entries()) == 2

    def test_a_hidden_file_of_macos_is_passed_over(self, folder):
        (folder / "._old.txt").write_bytes(b"\0\5\26\7")
        assert "damaged" not in str(progress())

    def test_untouched_stubs_leave_nothing(self, tmp_path):
        check("a", ...)
        progress()
        assert not list(tmp_path.iterdir())

    def test_deleting_its_files_clears_it(self, folder):
        check("a", 1)
        for path in folder.iterdir():
            path.unlink()
        assert passed() == 0

    def test_it_starts_from_the_verdicts_of_an_earlier_release(self, tmp_path, restart):
        said = ["a: passed. It is right.", "b: not right yet. No.", "d: not attempted yet. Put"]
        outputs = [new_output("display_data", {"text/plain": text}) for text in said]
        copy = tmp_path / "09_last.ipynb"
        copy.write_text(json.dumps(new_notebook(cells=[new_code_cell(outputs=outputs)])))
        check("c", 3)
        copy.unlink()
        restart()
        assert "✓ 9.1 ◐ 9.2" in " ".join(str(progress()).split())
        assert "(b not right yet; c passed)" in str(progress(9))
        assert "○\xa08.1" in str(progress())


@pytest.fixture
def as_a_student(tmp_path, monkeypatch):
    monkeypatch.delenv("SIMCOURSE_RECORD")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(ROOT), os.getenv("PYTHONPATH", "")]))
    (tmp_path / "solutions").mkdir()
    for folder in tmp_path, tmp_path / "solutions":
        (folder / "04_mixtures.ipynb").write_text("{}")


@pytest.mark.slow
@pytest.mark.usefixtures("as_a_student")
def test_a_script_leaves_no_record(tmp_path):
    subprocess.run([sys.executable, "-c", PASS], cwd=tmp_path, check=True)
    assert not list(tmp_path.rglob("my-record"))


@pytest.mark.slow
@pytest.mark.usefixtures("as_a_student")
@pytest.mark.parametrize(
    ("where", "presenting", "kept"), [(".", False, 1), (".", True, 0), ("solutions", False, 0)]
)
def test_a_kernel_keeps_a_students_own_verdicts_alone(tmp_path, where, presenting, kept):
    manager, client = start_new_kernel(cwd=tmp_path / where)
    try:
        metadata = {"simcourse_presenting": presenting}
        request = client.session.msg(
            "execute_request", {"code": PASS, "silent": False}, metadata=metadata
        )
        client.shell_channel.send(request)
        while (reply := client.get_shell_msg())["msg_type"] != "execute_reply":
            pass
        assert reply["content"]["status"] == "ok"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert len(record.Record(tmp_path / where).entries()) == kept
