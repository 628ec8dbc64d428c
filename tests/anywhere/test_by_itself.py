"""A notebook with no file beside it, in a Python that has the libraries but not the course."""

import functools
import http.server
import os
import site
import subprocess
import sys
import threading
import venv
import zipfile
from pathlib import Path

import nbformat
import pytest

from helpers.cli import main
from simcourse import notebook as nb
from simcourse.paths import PACKAGES, ROOT
from simcourse.stamping import FINDER, stamp_from_its_folder
from tests.course_files import FOLDER, START

pytestmark = pytest.mark.slow
USE = """
import helpers
print(helpers.check("beta_binomial_variance", 6).passed, helpers.__file__)"""


@pytest.fixture
def python(tmp_path):
    """It sees our libraries through a .pth file, and so not the .pth that links to the course."""
    venv.create(tmp_path / "env")
    packages = next((tmp_path / "env").glob("[Ll]ib/**/site-packages"))
    (packages / "libraries.pth").write_text("\n".join(site.getsitepackages()), "utf-8")
    (packages / "helpers.py").write_text("STRANGER = True")
    return tmp_path / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    """Serve the course as a wheel that requires a package which is nowhere to be had."""
    folder = tmp_path_factory.mktemp("host")
    with zipfile.ZipFile(folder / "course-1-py3-none-any.whl", "w") as wheel:
        for path in (path for package in PACKAGES for path in package.rglob("*.*")):
            if "__pycache__" not in path.parts:
                wheel.write(path, path.relative_to(ROOT))
        about = "Metadata-Version: 2.1\nName: course\nVersion: 1\nRequires-Dist: numpy>=99\n"
        wheel.writestr("course-1.dist-info/METADATA", about)
        wheel.writestr("course-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr("course-1.dist-info/RECORD", "")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def handed_out(tmp_path, address, *, sheet=False):
    """Return the two set-up cells of a lecture or a sheet, from an instructor with this address."""
    (tmp_path / "course.toml").write_text(f'title = "Stat 340"\naddress = "{address}"')
    if sheet:
        assert main(["sheet", str(tmp_path / "week1.ipynb"), "two_waits"]) == 0
        notebook = nbformat.read(tmp_path / "week1.ipynb", 4)
    else:
        stamp_from_its_folder(notebook := nbformat.read(START, 4), tmp_path / START.name)
    return f"{nb.tagged(notebook, FINDER)[0].source}\n{nb.setup_cell(notebook).source}"


def run(python, code, folder):
    folder.mkdir(exist_ok=True)
    env = os.environ | {"PYTHONPATH": "", "PIP_NO_INDEX": "1", "NO_PROXY": "127.0.0.1"}
    command = [python, "-X", "utf8", "-c", code]
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, encoding="utf-8")
    return done.stdout + done.stderr


@pytest.mark.parametrize("sheet", [False, True])
def test_it_fetches_the_course_once_and_not_the_stranger(python, host, tmp_path, sheet):
    cells = handed_out(tmp_path, f"{host}course-1-py3-none-any.whl", sheet=sheet)
    code, folder = f"import helpers; assert helpers.STRANGER\n{cells}{USE}", tmp_path / "student é"
    first, second = run(python, code, folder), run(python, code, folder)
    assert first.startswith(f"Fetching the course from {host}"), first
    assert second.startswith(f"True {folder / '.course'}"), second
    assert first.endswith(second)
    assert run(python, "import helpers; print(helpers.STRANGER)", folder) == "True\n"


def test_a_wrong_address_is_named(python, host, tmp_path):
    code = handed_out(tmp_path, f"{host}gone-1-py3-none-any.whl")
    said = run(python, code, tmp_path / "student")
    assert f"RuntimeError: {host}gone-1-py3-none-any.whl did not give the course" in said
    assert "404" in said


def test_with_no_address_it_says_what_to_do(python, tmp_path):
    said = run(python, handed_out(tmp_path, ""), tmp_path / "student")
    assert "ask your instructor for the course's address" in said.splitlines()[-1]
    assert list((tmp_path / "student").iterdir()) == []


@pytest.mark.parametrize("installed", [False, True])
def test_a_clone_or_an_install_needs_no_fetch(python, host, tmp_path, installed):
    code = handed_out(tmp_path, f"{host}gone-1-py3-none-any.whl") + USE
    said = run(sys.executable, code, tmp_path) if installed else run(python, code, FOLDER)
    passed, file = said.strip().split(" ", 1)
    assert (passed, Path(file).resolve()) == ("True", ROOT / "helpers/__init__.py")
