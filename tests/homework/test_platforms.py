"""The right student gets the mark, in the right column of each platform's export."""

import zipfile

import pytest

from tests.homework.classroom import decide, grades

pytestmark = pytest.mark.slow

CANVAS = """\
Student,ID,SIS User ID,Section,Week one (5502),Week two (5503)
    Points Possible,,,,5.00,10.00
"Roe, Ann",7117,0048123,A,{},7
"Poe, Bo",7118,0048124,A,{},
"Doe, Cy",7119,0048125,A,{},3
"""


def canvas(*cells):
    return CANVAS.format(*cells)


def filled(week):
    return (week.out / "gradebook.csv").read_bytes().decode()


def test_a_classmates_id_gives_the_classmate_nothing(week):
    week.hand_in("roeann_7117_1_w.ipynb", "0048124")
    week.hand_in("doecy_LATE_7119_2_w.ipynb", "0048125")
    assert week.mark(*week.export(canvas("", "", "1"))) == 0
    assert filled(week) == canvas("", "", "5")
    rows = grades(week.out / "grades.csv")
    assert "the ID 0048124, of another student" in rows["roeann_7117_1_w.ipynb"]["note"]
    assert rows["doecy_LATE_7119_2_w.ipynb"]["note"] == "Late."
    decide(week.out, file="roeann_7117_1_w.ipynb", student="48123")
    assert week.mark() == 0
    assert filled(week) == canvas("5", "", "5")
    assert sorted(zipfile.ZipFile(week.out / "feedback.zip").namelist()) == [
        "doecy_LATE_7119_2_w-feedback.html",
        "roeann_7117_1_w-feedback.html",
    ]


def test_the_account_places_a_dropped_digit_lost_zeros_and_an_html_export(week):
    week.hand_in("roeann_7117_1_w.ipynb", "004123")
    week.hand_in("poebo_7118_2_w.ipynb", "48124")
    (week.handed_in / "doecy_7119_3_w.html").write_text("<html>")
    assert week.mark(*week.export(canvas("", "", ""))) == 0
    assert filled(week) == canvas("5", "5", "")
    rows = grades(week.out / "grades.csv")
    assert [row["student"] for row in rows.values()] == ["'0048125", "'0048124", "'0048123"]
    assert "LOOK: unreadable" in rows["doecy_7119_3_w.html"]["note"]


def test_the_student_whose_id_was_borrowed_keeps_their_own_mark(week):
    week.hand_in("roeann_7117_1_w.ipynb", "0048124")
    week.hand_in("poebo_7118_2_w.ipynb", "0048124", product="0")
    assert week.mark(*week.export(canvas("", "", ""))) == 0
    assert filled(week) == canvas("", "3", "")


def test_without_an_export_it_says_so_and_flags_one_account_with_two_ids(week, capsys):
    week.hand_in("roeann_7117_1_w.ipynb", "0048124")
    week.hand_in("roeann_7117_2_w-2.ipynb", "0048125")
    assert week.mark() == 0
    assert "not held against Canvas's accounts" in capsys.readouterr().out
    assert all("LOOK: its account" in r["note"] for r in grades(week.out / "grades.csv").values())


@pytest.mark.parametrize("name", ["Participant", "Ann Roe"])
def test_moodles_worksheet_is_filled_for_namesakes_and_in_blind_marking(week, name):
    book = (
        "Identifier,Status,Grade,Maximum Grade,Feedback comments\n"
        'Participant 31,Submitted for grading,{},5.00,"a, b"\n'
        "Participant 32,Submitted for grading - 2 hours late,{},5.00,\n"
    )
    week.hand_in(f"{name}_31_assignsubmission_file_/w.ipynb", "al")
    week.hand_in(f"{name}_32_assignsubmission_file_/w.ipynb", "0048124", product="0")
    assert week.mark(*week.export(book.format("", ""))) == 0
    assert filled(week) == book.format(5, 3)
    assert [row["note"] for row in grades(week.out / "grades.csv").values()] == ["", "Late."]
    assert zipfile.ZipFile(week.out / "feedback.zip").namelist() == [
        f"{name}_{k}_assignsubmission_file_/w-feedback.html" for k in (31, 32)
    ]


@pytest.mark.parametrize("header", [None, "Week one Points Grade <Numeric MaxPoints:5>"])
def test_brightspaces_column_is_filled_or_comes_before_its_last(week, header):
    def book(*cells):
        rows = ["OrgDefinedId,Last Name,First Name", "#0048124,Poe,Bo", "#0048125,Doe,Cy"]
        ends = ["End-of-Line Indicator", "#", "#"]
        middles = [f",{cell}," for cell in cells] or [","] * 3
        return "".join(f"{a}{b}{c}\r\n" for a, b, c in zip(rows, middles, ends, strict=True))

    week.hand_in("1-9 - Bo Poe - Oct 1, 2026 1159 PM/w.ipynb", "0048124")
    week.hand_in("2-9 - Cy Doe - Oct 2, 2026 1201 AM/w.ipynb", "004123")
    assert (
        week.mark(*week.export(book(header, "", "") if header else book()), "--due", "2026-10-01")
        == 0
    )
    assert filled(week) == book(header or "Week one Points Grade", 5, 5)
    notes = [row["note"] for row in grades(week.out / "grades.csv").values()]
    assert ["Late: it came on 2026-10-02 at 00:01." in note for note in notes] == [False, True]


def test_another_column_may_be_named_and_a_wrong_scale_is_noticed(week, capsys):
    week.hand_in("roeann_7117_1_w.ipynb", "0048124")
    week.hand_in("doecy_7119_2_w.ipynb", "0048125")
    export = week.export(canvas("", "", ""))
    assert week.mark(*export, "--column", "Week 2") == 1
    assert "It has Student, ID" in capsys.readouterr().err
    assert week.mark(*export, "--column", "Week two (5503)") == 0
    assert filled(week) == canvas("", "", "").replace(",,3", ",,5")
    assert "That is out of 10, but these are out of 5." in capsys.readouterr().out


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_other_table_gains_one_column_and_nothing_else_changes(week, separator, encoding):
    def book(*added):
        lines = ['Näme|"ID"', "Points possible|", '"Bond,\nJ"|al', "Cy|cy"]
        rows = [line + end for line, end in zip(lines, added or [""] * 4, strict=True)]
        return "Statistics\r\n\r\n" + "\r\n".join(rows).replace("|", separator)

    week.hand_in("al.ipynb", "al")
    assert week.mark(*week.export(book(), encoding)) == 0
    due = book("|Week one", "|", "|5", "|").encode(encoding)
    assert (week.out / "gradebook.csv").read_bytes() == due
    assert "cy,,Nothing that counts" in (week.out / "unmatched.csv").read_text("utf-8")


@pytest.mark.parametrize(("title", "header"), [("χ² and Σ", "chi² and Sigma"), ("=1+1", "'=1+1")])
def test_any_title_goes_into_an_old_encoding_as_text(week, title, header):
    week.sheet.write_text(week.sheet.read_text().replace("Week one", title), "utf-8")
    week.hand_in("al.ipynb", "al")
    assert week.mark(*week.export("Näme,ID\nAl,al\n", "cp1252")) == 0
    assert (week.out / "gradebook.csv").read_text("cp1252") == f"Näme,ID,{header}\nAl,al,5\n"


def test_an_id_that_the_gradebook_lacks_or_has_twice_is_flagged(week):
    for who in "al", "bo", "cy":
        week.hand_in(f"{len(who) * ord(who[0])}.ipynb", who)
    assert week.mark(*week.export("ID\nal\nbo\nbo\n")) == 0
    assert filled(week) == "ID,Week one\nal,5\nbo,\nbo,\n"
    notes = [row["note"][:40] for row in grades(week.out / "grades.csv").values()]
    assert notes == [
        "",
        "LOOK: the gradebook has 2 rows for bo. I",
        "LOOK: the gradebook has no rows for cy. ",
    ]


@pytest.mark.parametrize(
    ("book", "more", "words"),
    [
        ("PK\3\4\0\0", [], "Export it as CSV"),
        ("a\nb", [], "No column"),
        ("a\nb", ["--id-column", "ID"], "It has a"),
    ],
)
def test_an_export_that_cannot_be_used_is_refused_and_not_remembered(
    week, book, more, words, capsys
):
    week.hand_in("al.ipynb", "al")
    assert week.mark(*week.export(book), *more) == 1
    assert words in capsys.readouterr().err
    assert week.mark() == 0
