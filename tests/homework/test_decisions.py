"""What the instructor decides counts everywhere, and outlives every later run."""

import zipfile

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from tests.homework.classroom import Copy, decide, edit_grades, grades, run, words_of

pytestmark = pytest.mark.slow


@pytest.fixture
def marked(week):
    week.hand_in("al.ipynb", "al")
    week.hand_in("bo.ipynb", "bo", product="a + b", pair="[0, a - b]")
    assert week.mark(*week.export("ID,Name\nal,Al\nbo,Bo\ncy,Cy\n")) == 0
    assert week.book() == {"al": "5", "bo": "2", "cy": ""}
    return week


@pytest.mark.parametrize(
    ("line", "total"),
    [
        ({"question": "product", "points": "0,5"}, "2.5"),
        ({"question": "Problem 2", "points": "3"}, "3"),
        ({"question": "1", "points": "1"}, "3"),
        ({"points": "4"}, "4"),
        ({"points": "6", "accept": "yes"}, "6"),
        ({"penalty": "0.5"}, "1.5"),
        ({"penalty": "10%"}, "1.5"),
        ({"penalty": "-3"}, "0"),
    ],
)
@pytest.mark.parametrize("about", [{"file": "bo.ipynb"}, {"student": " BO"}])
def test_the_grades_the_gradebook_and_the_page_agree(marked, about, line, total, capsys):
    decide(marked.out, **about, **line)
    decide(marked.out, **about, comment="Well, <tried>.")
    capsys.readouterr()
    assert marked.mark() == 0
    assert marked.book()["bo"] == grades(marked.out / "grades.csv")["bo.ipynb"]["total"] == total
    page = words_of(marked.out / "feedback/bo.html")
    assert f"{total} of 5" in page
    assert "Well, <tried>." in page
    said = capsys.readouterr().out
    assert f"bo.ipynb: bo {total} (was 2)" in said
    assert "al.ipynb" not in said


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ({"points": "22"}, "22 is more than the 5 points"),
        ({"points": "=C2+D2"}, "must be a number"),
        ({"points": "nan"}, "must be a number"),
        ({"question": "prodct", "points": "1"}, "Did you mean product"),
        ({"counts": "maybe"}, "must be yes or no"),
        ({"question": "pair", "penalty": "1"}, "a penalty is on the total"),
    ],
)
def test_a_bad_line_is_named_and_holds_back_its_own_mark_alone(marked, line, cause, capsys):
    decide(marked.out, student="al", penalty="1")
    decide(marked.out, student="bo", **line)
    before = (marked.out / "decisions.csv").read_bytes()
    assert marked.mark() == 1
    assert cause in capsys.readouterr().err.partition("decisions.csv, line 3: ")[2]
    assert marked.book() == {"al": "4", "bo": "", "cy": ""}
    assert (marked.out / "decisions.csv").read_bytes() == before


def test_two_lines_that_disagree_are_both_named(marked, capsys):
    decide(marked.out, student="bo", points="3")
    decide(marked.out, file="bo.ipynb", points="4")
    assert marked.mark() == 1
    assert "line 3: line 2 decides the points otherwise" in capsys.readouterr().err
    assert marked.book()["bo"] == ""


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("student,pionts\nbo,3\n", "line 1: the column 'pionts' is unknown"),
        ("file,notes (format 2)\n", "Update the course"),
        ('student,comment\nbo,"Good\nal,Fine\n', "line 2: a quote is not closed"),
        ("student,comment\nbo,Good, but short\n", "line 2: it has a cell under no column"),
        ("student,question,points\n,,3\n", "line 2: it names neither"),
        ("student,points\nbo,1\n", "line 1: the column 'question' is missing"),
    ],
)
def test_a_bad_file_gets_its_line_and_cause(marked, text, cause, capsys):
    (marked.out / "decisions.csv").write_text(text)
    assert marked.mark() == 1
    assert cause in capsys.readouterr().err
    assert (marked.out / "decisions.csv").read_text() == text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_it_may_be_saved_as_any_spreadsheet_does(marked, encoding):
    text = "Student;Question;Points;Comment\r\nbo;;3,5;Très bien, Zoë\r\n;;\r\n"
    (marked.out / "decisions.csv").write_bytes(text.encode(encoding))
    edit_grades(marked.out, {"al.ipynb": {"product": "1"}})
    assert marked.mark() == 0
    assert marked.book() == {"al": "4", "bo": "3.5", "cy": ""}
    assert "Très bien, Zoë" in words_of(marked.out / "feedback/bo.html")


def test_a_line_about_nobody_is_reported_until_it_is_accepted(marked, capsys):
    decide(marked.out, student="cy", points="3")
    decide(marked.out, file="b0.ipynb", penalty="1")
    decide(marked.out, student="ab", penalty="1")
    assert marked.mark() == 0
    said = capsys.readouterr().out
    assert "line 4, is not used: ab is on no submission, and is not in the gradebook.\n" in said
    assert "line 2, is not used: cy handed in nothing" in said
    assert "line 3, is not used: there is no file b0.ipynb." in said
    decide(marked.out, student="cy", accept="yes")
    assert marked.mark() == 0
    assert marked.book() == {"al": "5", "bo": "2", "cy": "3"}


def test_each_flag_is_settled_as_it_says_and_stays_so_when_the_key_is_mended(marked):
    marked.hand_in("bo-2.ipynb", "bo", product="a + b")
    (marked.handed_in / "scan.pdf").write_text("%PDF")
    assert marked.mark() == 0
    notes = {file: row["note"] for file, row in grades(marked.out / "grades.csv").items()}
    assert "write one of those files and yes under counts" in notes["bo-2.ipynb"]
    assert "write this file and its student" in notes["scan.pdf"]
    assert marked.book() == {"al": "5", "bo": "", "cy": ""}
    decide(marked.out, file="bo-2.ipynb", counts="yes")
    decide(marked.out, file="scan.pdf", student="cy", points="1")
    assert marked.mark() == 0
    assert marked.book() == {"al": "5", "bo": "3", "cy": "1"}
    assert "1 of 5" in (page := words_of(marked.out / "feedback/cy.html"))
    assert "0 of" not in page
    mended = marked.sheet.read_text().replace("a * b, tol", "a + b, tol")
    marked.sheet.write_text(mended.replace(": a + b},\\n", ": a * b},\\n"))
    assert marked.mark() == 0
    assert marked.book() == {"al": "3", "bo": "5", "cy": "1"}
    assert sorted(path.stem for path in (marked.out / "feedback").iterdir()) == ["al", "bo", "cy"]


@pytest.mark.parametrize(
    ("edit", "total"),
    [
        ({"product": "0.5"}, "2.5"),
        ({"product": "1", "total": "3"}, "3"),
        ({"total": "1,5"}, "1.5"),
        ({"total": "2.0"}, "2"),
        ({"total": "22"}, ""),
        ({"total": "=C2+D2"}, ""),
        ({"note": "See me."}, "2"),
        (None, ""),
    ],
)
def test_an_edit_of_the_grades_is_taken_into_the_decisions(marked, edit, total, tmp_path):
    edit_grades(marked.out, {"bo.ipynb": edit})
    marked.mark()
    assert marked.book() == {"al": "5", "bo": total, "cy": ""}
    (tmp_path / "fresh").mkdir()
    (tmp_path / "fresh/decisions.csv").write_bytes((marked.out / "decisions.csv").read_bytes())
    marked.mark("--gradebook", tmp_path / "export.csv", out=tmp_path / "fresh")
    assert marked.book(tmp_path / "fresh") == marked.book()


def test_a_table_that_stays_open_across_runs_brings_only_its_own_edits(marked):
    still_open = grades(marked.out / "grades.csv")
    edit_grades(marked.out, {"bo.ipynb": {"product": "1"}}, still_open)
    marked.hand_in("cy.ipynb", "cy")
    decide(marked.out, student="al", penalty="1")
    assert marked.mark() == 0
    edit_grades(marked.out, {"bo.ipynb": {"product": "1", "pair": "3"}}, still_open)
    assert marked.mark() == 0
    assert marked.book() == {"al": "4", "bo": "4", "cy": "5"}


def test_two_people_can_each_edit_a_copy_of_the_grades(marked, capsys):
    hers, his = (grades(marked.out / "grades.csv") for _ in range(2))
    edit_grades(marked.out, {"al.ipynb": {"product": "1"}}, hers)
    assert marked.mark() == 0
    edit_grades(marked.out, {"bo.ipynb": {"pair": "3"}}, his)
    assert marked.mark() == 0
    assert marked.book() == {"al": "4", "bo": "3", "cy": ""}
    assert "Edits from another copy" in capsys.readouterr().out


def test_a_penalty_that_a_total_overrides_is_noted(marked, capsys):
    decide(marked.out, student="bo", points="4", penalty="1")
    assert marked.mark() == 0
    assert marked.book()["bo"] == "4"
    assert "The penalty is not taken" in capsys.readouterr().out


def test_an_edit_replaces_an_earlier_decision_and_an_empty_cell_takes_it_back(marked):
    decide(marked.out, student="bo", question="1", points="1", comment="Close.")
    for cell, total in (None, "3"), ("2", "4"), ("", "2"):
        if cell is not None:
            edit_grades(marked.out, {"bo.ipynb": {"product": cell}})
        assert marked.mark() == 0
        assert marked.book()["bo"] == total
    assert "Close." in words_of(marked.out / "feedback/bo.html")


def test_a_file_name_that_a_spreadsheet_has_spoilt_is_refused(marked, capsys):
    edit_grades(marked.out, {"bo.ipynb": {"file": "??.ipynb", "total": "4"}})
    assert marked.mark() == 1
    assert "line 3: no file ??.ipynb was marked" in capsys.readouterr().err
    assert grades(marked.out / "grades.csv")["??.ipynb"]["total"] == "4"


def test_another_assignment_is_refused_and_changes_nothing(marked, tmp_path, capsys):
    edit_grades(marked.out, {"bo.ipynb": {"total": "4"}})
    before = {path: path.read_bytes() for path in marked.out.rglob("*") if path.is_file()}
    assert run("sheet", tmp_path / "week2.ipynb", "product", "pair", "--kinds", marked.kinds) == 0
    assert run("mark", tmp_path / "week2.ipynb", marked.handed_in, marked.out) == 1
    assert "holds the marks of another assignment (Week one" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in marked.out.rglob("*") if path.is_file()} == before


def test_a_page_shows_the_question_and_the_answer_and_on_request_the_solution(marked):
    page = words_of(marked.out / "feedback/bo.html")
    a, b = map(int, page.partition("Add ")[2].replace(",", "").split()[:3:2])
    assert "Problem 2: 2 of 3" in page
    assert f"Your answer [0, {a - b}]" in page
    assert "The numbers are added." in page
    assert str(a + b) not in page
    assert marked.mark("--solutions") == 0
    assert f"They are {a + b} and {a - b}." in words_of(marked.out / "feedback/bo.html")


def test_written_answers_are_read_on_one_page_and_wait_for_their_points(week):
    question = [
        new_markdown_cell("## Problem 3\n\nWhy?", id="why"),
        new_code_cell('sheet.written("why", points=4)', id="written"),
    ]
    figure = new_output("display_data", {"image/png": "UE5H", "text/html": "<script>1</script>"})
    answer = [
        new_markdown_cell("## Mine\n\nBecause $x^2$ <script>alert(1)</script>", id="a"),
        new_code_cell("print(1)", outputs=[figure], id="b"),
    ]
    sheet = Copy(week.sheet)
    sheet.cells += question
    week.sheet.write_text(sheet.text())
    week.hand_in("al.ipynb", "al", more=[*question, *answer])
    week.hand_in("bo.ipynb", "bo", more=question)
    assert week.mark(*week.export("ID\nal\nbo\n")) == 0
    assert week.book() == {"al": "", "bo": ""}
    page = (week.out / "written.html").read_text("utf-8")
    assert 'src="data:image/png;base64,UE5H"' in page
    assert "<msup>" in page
    assert "<script" not in page
    assert "No answer was found" in page.partition("bo.ipynb")[2]
    decide(week.out, file="al.ipynb", question="why", points="3", comment="Nearly.")
    assert week.mark() == 0
    assert week.book() == {"al": "8", "bo": ""}
    assert "Problem 3: 3 of 4 Why? Your answer Mine" in words_of(week.out / "feedback/al.html")
    assert zipfile.ZipFile(week.out / "feedback.zip").namelist() == ["al.html"]


def test_an_edit_counts_in_a_question_that_is_called_line(week):
    cells = [new_markdown_cell("## Which line?"), new_code_cell('sheet.written("line", points=3)')]
    own = Copy(week.sheet)
    own.cells += cells
    week.sheet.write_text(own.text())
    week.hand_in("al.ipynb", "al", more=cells)
    assert week.mark() == 0
    edit_grades(week.out, {"al.ipynb": {"line": "2"}})
    assert week.mark() == 0
    row = grades(week.out / "grades.csv")["al.ipynb"]
    assert (row["line"], row["total"]) == ("2", "7")
