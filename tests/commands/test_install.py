"""Real environments, mostly with a stand-in for pip. `.ci/run` installs the real course."""

import errno
import importlib.metadata
import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from simcourse.commands import install
from simcourse.commands.install import set_up

# It notes its call, acts out the file `trouble` if there is one, and "installs" empty modules.
PIP = """
import pathlib, sys
packages, trouble = pathlib.Path(__file__).parent, pathlib.Path("trouble")
wanted = sys.argv[sys.argv.index("--editable") + 1]
with open("calls", "a") as calls:
    print(wanted, file=calls)
if trouble.exists():
    exec(trouble.read_text())
print("Collecting things\\n" * 300 + "Installing collected packages: a, b, c")
for extra, module in ("", "jupyterlab"), ("test", "pytest"), ("site", "sphinx"):
    if extra in wanted:
        (packages / f"{module}.py").touch()
"""
OFFLINE = """
print("WARNING: Retrying (Retry(total=4)) after connection broken by 'NewConnectionError'")
sys.exit("ERROR: ResolutionImpossible")
"""
KILLED = """
print("Installing collected packages: a, b, c")
(packages / "half a package").touch()
sys.exit(1)
"""


def packages(folder):
    return next(folder.glob("[Ll]ib/**/site-packages"))


def add_pip(folder, log=None):
    return (packages(folder) / "pip.py").write_text(PIP)


def calls(root):
    return (root / "calls").read_text().split()


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def bare_root(tmp_path):
    (root := tmp_path / "Zoë's course").mkdir()
    for name in "pyproject.toml", "constraints.txt":
        (root / name).touch()
    return root


@pytest.fixture
def root(bare_root, monkeypatch):
    monkeypatch.setattr(install, "_add_pip", add_pip)
    return bare_root


def test_the_first_start_is_brief_and_a_later_one_silent(root, capfd):
    assert set_up(root, set()).is_relative_to(root / ".venv")
    assert len(capfd.readouterr().out.splitlines()) == 4
    assert (root / ".venv/course-install.log").read_text("utf-8").count("Collecting") == 300
    set_up(root, set())
    assert (calls(root), capfd.readouterr().out) == (["."], "")


def test_each_extra_is_installed_once(root):
    for extras in set(), {"test"}, {"site"}, {"test", "site"}, set():
        set_up(root, extras)
    assert calls(root) == [".", ".[test]", ".[site]"]


@pytest.mark.parametrize(
    "name", ["pyproject.toml", "constraints.txt", "simcourse/frontend/labextensions/new.json"]
)
def test_a_change_updates_the_environment_even_after_a_failure(root, name):
    set_up(root, set())
    (theirs := packages(root / ".venv") / "their own package").touch()
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    (root / name).write_text("changed")
    (root / "trouble").write_text(OFFLINE)
    with pytest.raises(SystemExit, match="install failed"):
        set_up(root, set())
    (root / "trouble").unlink()
    set_up(root, set())
    assert len(calls(root)) == 3
    assert theirs.exists()


def test_the_course_still_starts_offline_after_an_extra_could_not_be_fetched(root):
    set_up(root, set())
    (root / "trouble").write_text(OFFLINE)
    with pytest.raises(SystemExit, match=r"Check the network.*\n.*course-install\.log"):
        set_up(root, {"test"})
    set_up(root, set())
    assert calls(root) == [".", ".[test]"]


def test_an_interrupted_install_starts_afresh_and_keeps_other_files(root):
    set_up(root, set())
    (notes := root / ".venv/notes.txt").touch()
    (root / "trouble").write_text(KILLED)
    with pytest.raises(SystemExit):
        set_up(root, {"test"})
    (root / "trouble").unlink()
    set_up(root, set())
    assert not (packages(root / ".venv") / "half a package").exists()
    assert notes.exists()


def test_a_python_that_could_not_install_the_course_is_not_kept(root):
    (root / "trouble").write_text("sys.exit('ERROR: No matching distribution found for scipy')")
    with pytest.raises(SystemExit, match="Run this with"):
        set_up(root, set())
    (trace := packages(root / ".venv") / "of the first Python").touch()
    (root / "trouble").unlink()
    set_up(root, set())
    assert not trace.exists()


@pytest.mark.parametrize("lost", ["python", "pip.py jupyterlab.py", "pytest.py"])
def test_a_damaged_environment_is_mended(root, lost):
    python = set_up(root, {"test"})
    for name in lost.split():
        (python if name == "python" else packages(root / ".venv") / name).unlink()
    subprocess.run([set_up(root, {"test"}), "-Ic", "import pytest, jupyterlab"], check=True)


@pytest.mark.parametrize(
    "kind", ["uv's", "with pip", "a folder", "first release, unfinished", "first release, broken"]
)
def test_a_venv_that_may_be_the_users_is_left_exactly_as_it_is(root, kind):
    theirs = root / ".venv"
    if kind != "a folder":
        venv.create(theirs)
    if kind in ("with pip", "first release, unfinished"):
        add_pip(theirs)
    if kind.startswith("first release"):
        (theirs / "course-install.txt").write_text(kind.split()[-1])
    (theirs / "lib").mkdir(parents=True, exist_ok=True)
    (theirs / "lib/thesis.tex").write_text("three years")
    before = contents(theirs)
    python = set_up(root, set())
    assert python.is_relative_to(root / ".venv-course")
    assert contents(theirs) == before

    shutil.rmtree(theirs)
    assert (set_up(root, set()), calls(root)) == (python, ["."])


def test_with_both_folders_taken_it_stops(root):
    for name in ".venv", ".venv-course":
        (root / name).write_text("mine")
    with pytest.raises(SystemExit, match="Rename one"):
        set_up(root, set())


def test_an_environment_of_the_first_release_is_updated_in_place(root):
    venv.create(root / ".venv")
    add_pip(root / ".venv")
    (root / ".venv/course-install.txt").write_text("0" * 64)
    (theirs := packages(root / ".venv") / "their own package").touch()
    for _ in range(2):
        assert set_up(root, set()).is_relative_to(root / ".venv")
    assert calls(root) == ["."]
    assert theirs.exists()


@pytest.mark.parametrize("system", ["this one", "a mock of Windows"])
def test_a_second_start_does_not_disturb_an_install(root, system, monkeypatch):
    def locking(descriptor, mode, length):
        assert (mode, length) == ("at once", 1)
        if (file := os.fstat(descriptor).st_ino) in locked:
            raise PermissionError(errno.EACCES, "Permission denied")
        locked.add(file)

    if system != "this one":
        locked, msvcrt = set(), SimpleNamespace(locking=locking, LK_NBLCK="at once")
        monkeypatch.setitem(sys.modules, "msvcrt", msvcrt)
        monkeypatch.setitem(sys.modules, "fcntl", None)
        monkeypatch.setattr(install, "sys", SimpleNamespace(platform="win32", exit=sys.exit))

    def start_again(folder, log):
        add_pip(folder)
        with pytest.raises(SystemExit, match="another window"):
            set_up(root, set())
        return True

    monkeypatch.setattr(install, "_add_pip", start_again)
    set_up(root, set())
    assert calls(root) == ["."]


@pytest.mark.parametrize(
    ("printed", "advice"),
    [
        ("ERROR: Could not install: [Errno 28] No space left on device", "disk is full"),
        ("ERROR: No matching distribution found for scipy", "64-bit Python from 3.12"),
        ("ERROR: Windows Long Path support is not enabled", "shorter path"),
        ("something that nobody foresaw", "Mend that"),
    ],
)
def test_a_failure_shows_its_cause(root, printed, advice):
    (root / "trouble").write_text(f"print('noise\\n' * 99 + {printed!r}); sys.exit(1)")
    with pytest.raises(SystemExit) as stop:
        set_up(root, set())
    assert printed in stop.value.code
    assert advice in stop.value.code
    assert len(stop.value.code.splitlines()) < 10


@pytest.mark.parametrize("length", [97, 98])
def test_a_path_too_long_for_windows_is_refused_before_any_download(root, length, monkeypatch):
    limit = 259 + len(str(root)) - length  # as if the course's path had that length

    def touch(path):
        if len(str(path)) > limit:
            raise FileNotFoundError

    monkeypatch.setattr(install, "LONGEST_PATH", limit)
    monkeypatch.setattr(Path, "touch", touch)
    if length == 98:
        with pytest.raises(SystemExit, match="too long for Windows"):
            set_up(root, set())
        assert not (root / "calls").exists()
        monkeypatch.setattr(Path, "touch", lambda _: None)  # long paths are switched on
    set_up(root, set())
    assert calls(root) == ["."]


def test_no_file_of_jupyterlab_lies_deeper_than_is_allowed_for():
    files = [file for file in importlib.metadata.files("jupyterlab") if file.parts[0] != ".."]
    deepest = max(len(f"/Lib/site-packages/{file}") for file in files)
    assert deepest <= install.DEEPEST_FILE


@pytest.mark.parametrize("source", ["ensurepip", "--python", "apt-get", None])
def test_pip_comes_from_the_first_source_that_has_it(bare_root, source, monkeypatch):
    real = install._run

    def run(log, *command, cwd, **options):
        if "venv" in command or "--editable" in command:
            return real(log, *command, cwd=cwd, **options)
        if command[0] == "apt-get" == source:
            Path(cwd, "pip.deb").touch()
        elif command[0] == "dpkg-deb":
            Path(cwd, "pip-23.whl").touch()
        elif source in command or "--no-index" in command:
            add_pip(bare_root / ".venv")
        else:
            return False, ""
        return True, ""

    monkeypatch.setattr(install, "_run", run)
    monkeypatch.setattr(shutil, "which", lambda name: name)
    if source:
        set_up(bare_root, set())
        assert calls(bare_root) == ["."]
    else:
        with pytest.raises(SystemExit, match=rf"apt install python3\.{sys.version_info[1]}-venv"):
            set_up(bare_root, set())


def wheel(folder, name, version, files, requires=""):
    info = f"{name}-{version}.dist-info"
    files = files | {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{requires}",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/RECORD": "",
    }
    with zipfile.ZipFile(path := folder / f"{name}-{version}-py3-none-any.whl", "w") as archive:
        for member, text in files.items():
            archive.writestr(member, text)
    return path


@pytest.mark.slow
def test_real_pip_passes_over_a_pin_without_a_wheel_and_links_an_accented_folder(
    bare_root, tmp_path, monkeypatch, capfd
):
    pytest.importorskip("ensurepip", reason="pip would have to come from the network")
    name = "simulating_statistical_models"
    built = wheel(bare_root, name, 1, {f"_{name}.pth": str(bare_root)}, "Requires-Dist: jupyterlab")
    (bare_root / "backend.py").write_text(
        f"import os, shutil\ndef build_editable(to, *_):\n"
        f"    return os.path.basename(shutil.copy({built.name!r}, to))"
    )
    (bare_root / "pyproject.toml").write_text(
        'build-system = {requires = [], build-backend = "backend", backend-path = ["."]}'
    )
    (bare_root / "constraints.txt").write_text("jupyterlab==2")
    wheel(tmp_path, "jupyterlab", 1, {"jupyterlab.py": ""})
    (tmp_path / "jupyterlab-2.tar.gz").write_text("a source, which must not even be opened")
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    monkeypatch.setenv("PIP_USER", "1")  # a common setting, which a virtual environment refuses

    python = set_up(bare_root, set())
    assert "pinned versions do not suit" in capfd.readouterr().out
    ascii_only = os.environ | {"LC_ALL": "C"}
    subprocess.run([python, "-Ic", "import backend, jupyterlab"], env=ascii_only, check=True)
