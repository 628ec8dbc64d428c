"""A record, a sheet with two hand-ins, and their folder of marks, as 5d6ab9f wrote them."""

import shutil

import pytest

from helpers import practice, progress
from simcourse.checking import record
from tests.homework.classroom import grades, run
from tests.promises.released import HERE


@pytest.fixture
def stored(tmp_path):
    shutil.unpack_archive(HERE / "5d6ab9f/stored.zip", tmp_path)
    return tmp_path


def test_the_record_keeps_its_verdicts_and_its_open_problem(stored, monkeypatch):
    monkeypatch.setattr(record, "_RECORD", [record.Record(stored)])
    shown = str(progress(3))
    assert "beta_binomial_variance passed" in shown
    assert "✗ not right yet" in next(line for line in shown.splitlines() if "Four days" in line)
    problem = practice(4)
    assert (problem.name, problem.seed) == ("two_waits", "1")
    assert "easy with probability 0.3" in str(problem)
    assert "**rate** $1/12$" in str(problem)


@pytest.mark.slow
def test_the_sheet_gives_the_same_marks_and_an_edit_is_kept(stored):
    marks = stored / "marks"
    assert run("mark", stored / "week3.ipynb", stored / "handed-in", stored / "fresh") == 0
    assert grades(stored / "fresh/grades.csv") == grades(marks / "grades.csv")

    edited = (marks / "grades.csv").read_bytes().replace(b",1,0,1,", b",1,0,1.5,")
    (marks / "grades.csv").write_bytes(edited)
    (stored / "class.csv").write_text("ID,Name\ns1,Ann\ns2,Bo\n")
    given = stored / "week3.ipynb", stored / "handed-in", marks, "--gradebook", stored / "class.csv"
    assert run("mark", *given) == 0
    assert (marks / "gradebook.csv").read_text().split()[-2:] == ["s1,Ann,2", "s2,Bo,1.5"]
