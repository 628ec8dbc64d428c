"""A record, a sheet with two hand-ins, and their folder of marks, as 5d6ab9f wrote them."""

import shutil

import pytest

from helpers import practice, progress
from simcourse.checking import record
from tests.homework.classroom import edit_grades, grades, run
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
    for file, row in grades(marks / "grades.csv").items():
        assert grades(stored / "fresh/grades.csv")[file].items() > row.items()

    edited = (marks / "grades.csv").read_bytes().replace(b",1,0,1,", b",1,0,1.5,")
    (marks / "grades.csv").write_bytes(edited)
    (stored / "class.csv").write_text("ID,Name\ns1,Ann\ns2,Bo\n")
    given = stored / "week3.ipynb", stored / "handed-in", marks, "--gradebook", stored / "class.csv"
    assert run("mark", *given) == 0
    assert (marks / "gradebook.csv").read_text().split()[-2:] == ["s1,Ann,2", "s2,Bo,1.5"]
    assert "s2.ipynb,,,,1.5," in (marks / "decisions.csv").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edits", "due"),
    [
        ({}, ["s1,2", "s2,1", "s3,"]),
        ({"s1.ipynb": None, "s2.ipynb": {"student": "s3"}}, ["s1,", "s2,", "s3,1"]),
        ({"s1.ipynb": {"total": "0", "note": "Copied."}}, ["s1,0", "s2,1", "s3,"]),
    ],
)
def test_the_folder_of_marks_keeps_its_edits_for_good(stored, edits, due):
    if edits:
        edit_grades(stored / "marks", edits)
    (stored / "class.csv").write_text("ID\ns1\ns2\ns3\n")
    given = stored / "week3.ipynb", stored / "handed-in", stored / "marks"
    for _ in range(2):
        assert run("mark", *given, "--gradebook", stored / "class.csv") == 0
        assert (stored / "marks/gradebook.csv").read_text().split()[-3:] == due
    decisions = (stored / "marks/decisions.csv").read_text("utf-8").splitlines()
    assert len(decisions) == (3 if edits else 1)


def test_the_folder_of_marks_belongs_to_its_assignment(stored, capsys):
    assert run("sheet", stored / "week4.ipynb", "two_waits") == 0
    assert run("mark", stored / "week4.ipynb", stored / "handed-in", stored / "marks") == 1
    assert "another assignment" in capsys.readouterr().err
