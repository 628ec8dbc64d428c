import shutil

import nbformat
import pytest
from bs4 import BeautifulSoup

from helpers.cli import main
from tests.course_files import NOTEBOOKS


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "mes cours à moi"
    (folder / "solutions").mkdir(parents=True)
    shutil.copy(NOTEBOOKS[0], folder)
    shutil.copy(NOTEBOOKS[0], folder / "solutions/answers.ipynb")
    return folder


def export(source, *options):
    status = main(["export", str(source / "out"), "--source", str(source), *options])
    return status, sorted(p.name for p in source.glob("out/**/*.html"))


def test_solutions_are_left_out_unless_asked(source):
    assert export(source) == (0, ["00_start_here.html"])
    assert "answers.html" not in (source / "out/00_start_here.html").read_text("utf-8")
    assert export(source, "--solutions") == (0, ["00_start_here.html", "answers.html"])


def test_an_existing_page_is_kept_and_named(source, capsys):
    (source / "out").mkdir()
    (page := source / "out/00_start_here.html").write_text("mine")
    export(source)
    assert page.read_text() == "mine"
    assert "  00_start_here.html" in capsys.readouterr().out


def test_the_course_exports_without_its_solutions_folder(source, capsys):
    shutil.rmtree(source / "solutions")
    assert export(source, "--solutions") == (1, [])
    assert "no solutions folder" in capsys.readouterr().err
    assert export(source) == (0, ["00_start_here.html"])


def test_a_notebook_saved_on_windows_is_read(source):
    path = source / NOTEBOOKS[0].name
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert export(source) == (0, ["00_start_here.html"])


@pytest.mark.parametrize("content", [b"", b"{", b"[]", b"{}", b'{"nbformat": 4}', b"\xff\xfe{"])
def test_a_broken_notebook_is_named_and_nothing_is_written(source, content, capsys):
    (source / "broken.ipynb").write_bytes(content)
    assert export(source) == (1, [])
    assert "broken.ipynb as a notebook" in capsys.readouterr().err


def test_a_broken_formula_is_quoted(source, capsys):
    cells = [nbformat.v4.new_markdown_cell("$x^$")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), source / "mine.ipynb")
    assert export(source) == (1, [])
    assert "formula 'x^'" in capsys.readouterr().err


def test_a_folder_without_notebooks_is_refused(tmp_path, capsys):
    assert export(tmp_path) == (1, [])
    assert "no notebooks in" in capsys.readouterr().err


@pytest.mark.parametrize(("name", "point"), [("aligned", "&"), ("gathered", "")])
def test_a_formula_of_two_lines_has_two_rows(source, name, point):
    formula = rf"$$\begin{{{name}}} a {point}= b \\[2pt] {point}= (-1) \end{{{name}}}$$"
    cells = [nbformat.v4.new_markdown_cell(formula)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), source / "mine.ipynb")
    export(source)
    math = BeautifulSoup((source / "out/mine.html").read_text("utf-8"), "html.parser").math
    assert [row.text for row in math.select("mtr")] == ["a=b", "=(−1)"]
    assert math.select_one("[form=prefix]").text == "−"
