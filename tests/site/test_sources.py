"""What goes into a site. None of this needs Pyodide or the extra `site`."""

import hashlib
import io
import json
import zipfile

import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from simcourse.files import Refusal
from simcourse.site import jupyterlite, pyodide_copy, sources, wheels
from simcourse.site.subprocesses import run_module
from tests.site.inspection import broken_links


def test_the_wheel_holds_the_helpers_and_their_data_but_no_notebook():
    name, content = wheels.course()
    files = zipfile.ZipFile(io.BytesIO(content)).namelist()
    assert {"helpers/mvn.py", "helpers/datasets/weldon.csv"} <= {*files}
    assert {"problem_bank/error_hints.toml", "simcourse/frontend/explorer.css"} <= {*files}
    assert [file for file in files if file.endswith((".ipynb", ".pyc")) or "/cli/" in file] == []
    assert wheels.course() == (name, content)


@pytest.mark.parametrize(
    ("solutions", "text"), [(False, "See these."), (True, "See [these](solutions/1.ipynb#A).")]
)
def test_a_link_to_a_solution_goes_with_the_solution(tmp_path, solutions, text):
    notebook = new_notebook(cells=[new_markdown_cell("See [these](solutions/1.ipynb#A).")])
    sources.write({"1.ipynb": notebook, "solutions/1.ipynb": notebook}, tmp_path)
    read = sources.read(tmp_path, solutions=solutions)
    assert ("solutions/1.ipynb" in read) == solutions
    assert read["1.ipynb"].cells[0].source == text


def test_broken_links_would_be_noticed(tmp_path):
    bad = ["gone.html", "a.html#gone", "/a.html", "lite/lab.html?path=gone.ipynb"]
    bad.append("lite/lab.html?path=1.ipynb&cell=gone")
    good = ["a.html#here", "lite/lab.html?path=1.ipynb", "lite/lab.html?path=1.ipynb&cell=here"]
    (tmp_path / "a.html").write_text("".join(f'<a id="here" href="{to}">' for to in bad + good))
    notebook = new_notebook(cells=[new_markdown_cell("[a](1.ipynb) [b](2.ipynb)", id="here")])
    sources.write({"1.ipynb": notebook}, tmp_path / "lite/files")
    (tmp_path / "lite/lab.html").touch()
    assert [link for _, link in broken_links(tmp_path)] == [*bad, "2.ipynb"]


@pytest.mark.filterwarnings("ignore::nbformat.warnings.MissingIDFieldWarning")
@pytest.mark.parametrize("minor", [2, 5])
def test_cells_without_ids_get_the_same_ones_at_each_build(tmp_path, minor):
    def ids(*texts):
        cells = [{"cell_type": "markdown", "metadata": {}, "source": text} for text in texts]
        notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": minor}
        (tmp_path / "a.ipynb").write_text(json.dumps(notebook))
        return [cell.id for cell in sources.read(tmp_path, solutions=False)["a.ipynb"].cells]

    first = ids("a", "b", "a")
    assert len(set(first)) == 3
    assert ids("new", "a", "b", "a")[1:] == first


PAGE = "<title>JupyterLite</title> await import("


@pytest.mark.parametrize(
    ("page", "script", "lacking"),
    [
        (PAGE.replace("Lite", "Lab"), "window.jupyterapp=a", "<title>"),
        (PAGE.replace("await ", ""), "window.jupyterapp=a", "await import"),
        (PAGE + " await import(", "window.jupyterapp=a", "await import"),
        (PAGE, "window.app=a", "window.jupyterapp"),
    ],
)
def test_a_jupyterlite_that_cannot_be_patched_is_refused(tmp_path, page, script, lacking):
    for name, text in {"lab/index.html": page, "build/1.js": script}.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text)
    with pytest.raises(Refusal, match=lacking):
        jupyterlite.patch_page(tmp_path, "A course")


def test_a_program_that_fails_is_quoted(tmp_path):
    (tmp_path / "failing.py").write_text("raise SystemExit('No room for σ')", "utf-8")
    with pytest.raises(Refusal, match="failing failed:\nNo room for σ"):
        run_module("failing", cwd=tmp_path)


@pytest.fixture
def copy(tmp_path):
    """A made-up Pyodide, in which pandas lacks a package that it needs."""
    needs = dict.fromkeys(["blas", "pytz", *pyodide_copy.PACKAGES], ())
    needs |= {"scipy": ["BLAS"], "pandas": ["pytz"]}
    packages = {
        name: {"file_name": f"{name}.whl", "depends": on, "sha256": hashlib.sha256().hexdigest()}
        for name, on in needs.items()
    }
    lock = {"info": {"version": "0.27.7"}, "packages": packages}
    (tmp_path / "pyodide-lock.json").write_text(json.dumps(lock))
    for name in *pyodide_copy._CORE, "private.txt", *(f"{n}.whl" for n in needs if n != "pytz"):
        (tmp_path / name).touch()
    return tmp_path


def test_only_packages_that_can_load_are_bundled(copy):
    pyodide_copy.read(copy).write(copy / "out")
    lock = json.loads((copy / "out/pyodide-lock.json").read_text())
    assert set(lock["packages"]) == {"blas", *pyodide_copy.PACKAGES}
    files = {
        "pyodide-lock.json",
        *pyodide_copy._CORE,
        *(f"{name}.whl" for name in lock["packages"]),
    }
    assert {path.name for path in (copy / "out").iterdir()} == files


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("pyodide-lock.json", None, "no readable pyodide-lock.json"),
        ("pyodide-lock.json", "[]", "no readable pyodide-lock.json"),
        ("pyodide-lock.json", '{"info": {"version": "0.28.0"}, "packages": {}}', "Pyodide 0.28.0"),
        ("pyodide.asm.wasm", None, "lacks pyodide.asm.wasm"),
        ("blas.whl", None, "lacks blas.whl"),
        ("numpy.whl", "cut short", "numpy.whl is damaged"),
    ],
)
def test_a_copy_that_would_not_work_is_refused(copy, name, content, reason):
    if content:
        (copy / name).write_text(content)
    else:
        (copy / name).unlink()
    with pytest.raises(Refusal, match=reason):
        pyodide_copy.read(copy)
