"""What course.py installs and runs for each command, and that the lists of requirements agree."""

import os
import re
import subprocess
import sys
import tomllib
import warnings

import pytest
import yaml
from packaging.requirements import Requirement

import course
from simcourse.commands import install
from tests.course_files import ROOT


@pytest.fixture
def installs(monkeypatch):
    asked = []
    monkeypatch.setattr(install, "set_up", lambda _, extras: asked.append(extras))
    monkeypatch.setattr(course, "hand_over", lambda *_: 0)
    return asked


@pytest.mark.parametrize(
    ("args", "usually", "with_pyodide"),
    [
        ([], set(), set()),
        (["--no-browser"], set(), set()),
        (["update"], set(), set()),
        (["export", "out"], set(), set()),
        (["site", "out"], {"site"}, {"site"}),
        (["test"], {"test"}, {"test", "site"}),
        (["benchmark"], {"test"}, {"test", "site"}),
    ],
)
def test_a_command_installs_only_what_it_needs(args, usually, with_pyodide, installs, monkeypatch):
    for pyodide in "", "a folder":
        monkeypatch.setenv("SIMCOURSE_PYODIDE", pyodide)
        course.main(args)
    assert installs == [usually, with_pyodide]


def test_a_mistyped_command_and_an_old_python_install_nothing(installs, monkeypatch):
    with pytest.raises(SystemExit, match="no command 'tset'"):
        course.main(["tset"])
    with monkeypatch.context() as patch:
        patch.setattr(course.sys, "version_info", (3, 10))
        with pytest.raises(SystemExit, match=r"3\.11 or newer"):
            course.main([])
    assert installs == []


# No .pth leads to this package, as when iCloud has hidden it. Like a kernel, a child must find it.
TOOL = """
import os, subprocess, sys
subprocess.run([sys.executable, "-Pc", "import tools"], check=True)
print(os.getcwd(), "10\\u2076")
"""


@pytest.mark.parametrize(("name", "folder"), [("site", "mine"), ("rates", "course")])
def test_a_tool_runs_in_the_right_folder_and_can_print_anything(name, folder, tmp_path):
    (tools := tmp_path / "course/tools").mkdir(parents=True)
    (tmp_path / "mine").mkdir()
    (tools / "__init__.py").touch()
    (tools / "tool.py").write_text(TOOL)
    (tools.parent / "helpers").mkdir()
    for module in "__init__", "cli":
        (tools.parent / f"helpers/{module}.py").write_text(TOOL * (module == "cli"))
    code = (
        f"import os, pathlib, sys; sys.path.insert(0, {str(ROOT)!r}); import course\n"
        f"course.ROOT = pathlib.Path({str(tools.parent)!r})\n"
        "course.TOOLS['rates'] = ['tools.tool']\n"
        f"sys.exit(course.hand_over(sys.executable, {name!r}, []))"
    )
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=tmp_path / "mine",
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=True,
    )
    assert done.stdout.strip().endswith(f"{folder} 10\\u2076".encode())


def test_the_warning_that_pyzmq_gives_on_windows_is_the_only_one_forgiven():
    words = "event loop does not implement add_reader family of methods required for zmq."
    warnings.warn(f"Proactor {words}", RuntimeWarning, stacklevel=1)
    with pytest.raises(RuntimeWarning):
        warnings.warn(f"Another {words}", RuntimeWarning, stacklevel=1)


PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
NEEDED = [text for text in PROJECT["dependencies"] if not Requirement(text).marker]


def test_the_conda_environment_lists_what_the_course_needs():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    python, *conda, pip = listed
    assert re.fullmatch(r"python=3\.\d+", python)
    needed = {text.replace("matplotlib", "matplotlib-base") for text in NEEDED}
    to_test = [t for t in PROJECT["optional-dependencies"]["test"] if re.match("nbval|pytest>", t)]
    assert {*conda, *pip["pip"]} == {*needed, *to_test, "pip", "-e ."}


def test_only_declared_requirements_are_pinned_and_within_their_ranges():
    declared = map(Requirement, NEEDED + PROJECT["optional-dependencies"]["lint"])
    ranges = {wanted.name: wanted.specifier for wanted in declared}
    pins = re.findall(r"(?m)^([\w.-]+)==([^;\s]+)", (ROOT / "constraints.txt").read_text("utf-8"))
    assert {"numpy", "scipy", "matplotlib"} <= dict(pins).keys() <= ranges.keys()
    assert [name for name, version in pins if version not in ranges[name]] == []


def test_a_schedule_shares_its_workflow_with_no_test_of_a_change():
    # YAML reads the key `on` as True.
    events = [yaml.safe_load(path.read_bytes())[True] for path in ROOT.glob(".github/*/*.yml")]
    scheduled = [set(on) for on in events if "schedule" in on]
    assert scheduled == [{"schedule", "workflow_dispatch"}]
