import errno
import io
import os
import re
import socket
import subprocess
import sys
import tempfile
import urllib.error
from pathlib import Path

import pytest

from helpers.cli import main
from simcourse import files
from simcourse.commands import opening
from simcourse.commands.shadowing import shadows
from simcourse.pages import handouts
from tests.course_files import NOTEBOOKS, REVISION, ROOT, SOLUTIONS, START
from tests.lab_server import lab, request, start


@pytest.fixture
def launched(monkeypatch):
    folders = []
    monkeypatch.setattr(opening, "launch", lambda folder, **_: folders.append(folder))
    return folders


def test_open_copies_the_course_and_never_overwrites(tmp_path, launched, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SIMCOURSE_DIR", raising=False)
    folder = tmp_path / "my-course"
    assert main(["open"]) == 0
    assert len(list(folder.rglob("*.ipynb"))) == len(NOTEBOOKS) + len(SOLUTIONS)
    assert "Kept" not in capsys.readouterr().out

    mine, lost = folder / START.name, folder / REVISION.name
    mine.write_text("my work")
    lost.unlink()
    assert main(["open"]) == 0
    said = capsys.readouterr().out
    assert mine.read_text() == "my work"
    assert lost.read_bytes() == REVISION.read_bytes()
    assert f"  {mine.name}" in said
    assert f"  {lost.name}" not in said
    assert launched == [folder, folder]


def test_a_file_in_the_way_is_reported_and_kept(tmp_path, launched, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["open", str(tmp_path / "notes")]) == 1
    assert "a file is in the way" in capsys.readouterr().err
    assert ((tmp_path / "notes").read_text(), launched) == ("mine", [])


@pytest.mark.skipif(os.name == "nt", reason="Windows does not make folders read-only by mode")
def test_a_read_only_folder_is_refused(tmp_path):
    (tmp_path / "locked").mkdir(0o555)
    tmp_path.chmod(0o755)
    code = (
        "import os, pathlib; from simcourse.files import write_new\n"
        "if os.geteuid() == 0: os.seteuid(65534)\n"  # root may write anywhere
        "write_new(pathlib.Path('locked'), {})"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
    )
    assert "Refusal: Cannot write in locked: Permission denied. Choose another" in done.stderr


@pytest.mark.parametrize("command", ["open", "export"])
def test_a_folder_that_windows_bars_is_tried_only_once(command, tmp_path, monkeypatch, capsys):
    """A mock: there a barred folder passes os.access, so `tempfile` retries without end."""
    tries, real = [], io.open

    def barred(path, *args, **options):
        if isinstance(path, Path) and tmp_path in (path, path.parent):
            tries.append(path)
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, *args, **options)

    monkeypatch.setattr(io, "open", barred)
    monkeypatch.setattr(tempfile, "_get_candidate_names", lambda: pytest.fail("It would retry."))
    monkeypatch.setattr(handouts, "pages", lambda _: {"page.html": b""})
    assert main([command, str(tmp_path)]) == 1
    assert "Permission denied. Choose another folder" in capsys.readouterr().err
    assert len(tries) == 1


def test_an_interrupted_copy_leaves_no_half_file(tmp_path):
    with pytest.raises(TypeError):
        files.write_new(tmp_path, {"whole": b"1", "half": "not bytes"})
    assert [path.name for path in tmp_path.iterdir()] == ["whole"]


@pytest.mark.parametrize("port", ["0", "70000", "http"])
def test_a_bad_port_is_refused(port, capsys):
    with pytest.raises(SystemExit):
        main(["open", "--port", port])
    assert "from 1 to 65535" in capsys.readouterr().err


@pytest.mark.slow
def test_the_server_copes_with_a_busy_port_and_an_odd_folder_and_stays_private(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with lab(tmp_path / "Zoë's cours d'été", tmp_path, port) as server:
            assert server["port"] != port
            assert server["url"].startswith("http://127.0.0.1:")
            listed = {item["name"] for item in request(server, "api/contents")["content"]}
            assert listed >= {path.name for path in NOTEBOOKS}
            with pytest.raises(urllib.error.HTTPError, match="403"):
                request(server, "api/contents", token=False)
    said = (tmp_path / "log").read_text("utf-8", "replace")
    assert f"{server['url']}lab/tree/00_start_here.ipynb?token={server['token']}\n" in said
    assert "Ctrl-C" in said
    assert "ServerApp" not in said
    assert len(said.splitlines()) < 15
    log = Path(re.search("log is (.+)", said)[1])
    assert "ServerApp" in log.read_text("utf-8")
    assert os.name == "nt" or log.stat().st_mode & 0o077 == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("c.ServerApp.port_retries = 0", "is not available"),
        ("c.ServerApp.kernel_manager_class = 'gone.Manager'", "gone.Manager"),
        ("import sys; sys.modules['tornado.httpserver'].HTTPServer = None", "TypeError"),
    ],
)
def test_a_server_that_cannot_start_says_why_in_brief(tmp_path, setting, cause):
    (tmp_path / "CONFIG").mkdir()
    (tmp_path / "CONFIG/jupyter_server_config.py").write_text(setting)
    with socket.create_server(("127.0.0.1", 0)) as busy:
        process = start(tmp_path / "course", tmp_path, busy.getsockname()[1])
        try:
            assert process.wait(120) == 1
        finally:
            process.kill()
    said = (tmp_path / "log").read_text("utf-8", "replace")
    assert cause in said
    assert "The full log is" in said
    assert "token=" not in said
    assert len(said.splitlines()) < 10


def test_files_that_hide_a_library_are_named_and_no_others(tmp_path, monkeypatch, capsys):
    hiding = ["helpers.py", "numpy.py", "random.py", "scipy/__init__.py", "solutions/PIL.py"]
    harmless = ["my_helpers.py", "test.py", "matplotlib/notes.txt", "old/helpers.py"]
    for name in *hiding, *harmless:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    monkeypatch.setattr(opening, "_serve", lambda *_: True)
    assert main(["open", str(tmp_path)]) == 0
    said = capsys.readouterr().out
    assert re.findall(r"`import (\w+)`", said) == ["helpers", "numpy", "random", "scipy", "PIL"]
    assert str(tmp_path / "helpers.py") in said
    assert "Rename it, say to my_helpers.py" in said


def test_the_courses_own_package_hides_nothing():
    assert ROOT / "helpers" not in shadows(ROOT)


@pytest.mark.parametrize(("version", "warned"), [("7.7.1", True), ("8.1.0", False)])
def test_widgets_that_jupyterlab_cannot_show_are_named(
    tmp_path, monkeypatch, capsys, version, warned
):
    (info := tmp_path / f"ipywidgets-{version}.dist-info").mkdir()
    (info / "METADATA").write_text(f"Name: ipywidgets\nVersion: {version}\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(opening, "_serve", lambda *_: True)
    opening.launch(tmp_path, port=None, browser=False)
    assert ("--upgrade ipywidgets" in capsys.readouterr().out) == warned
