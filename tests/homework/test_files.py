"""What marking reads and writes, apart from running anything."""

from datetime import datetime

import pytest

from simcourse.homework import code, platforms, spreadsheets, submissions
from simcourse.homework.folder import opened
from tests.homework.classroom import run, zipped


def names(files, **more):
    return [owner.name for owner in platforms.owners(files, "04_mixtures", **more)]


@pytest.mark.parametrize(
    ("file", "owner"),
    [
        ("leeann_4711_99_04_mixtures.ipynb", "4711"),
        ("leeann_LATE_4711_99_04_mixtures-2.ipynb", "4711"),
        ("Åsa Lee_31_assignsubmission_file_/mine.ipynb", "Åsa Lee"),
        ("all/Åsa Lee_31_assignsubmission_file_mine.ipynb", "Åsa Lee"),
        ("Week 4_alee_attempt_2026-10-01-09-30-00_mine.ipynb", "alee"),
        ("LATE_4711_99_mine.ipynb", "4711"),
        ("anon_Xy3Zq_99_mine.ipynb", "anon_Xy3Zq"),
        ("leeann_4711_text.html", "4711"),
        ("lab_2_20481234_roe.ipynb", "lab_2_20481234_roe"),
        ("Participant_31_assignsubmission_file/mine.ipynb", "Participant 31"),
        ("5012-77 - Ann Roe-Lee - Oct 1, 2026 905 AM/mine.ipynb", "Ann Roe-Lee"),
        ("5012-77 - Ann Roe - Oct 1, 2026 1159 PM - mine - 2.ipynb", "Ann Roe"),
        ("alee/04_mixtures.ipynb", "alee"),
        ("alee/04_mixtures/04_mixtures.ipynb", "alee"),
        ("class/alee.ipynb.json", "alee"),
        ("04_mixtures.ipynb", ""),
    ],
)
def test_a_path_says_whose_a_lecture_is(file, owner):
    assert names([file]) == [owner]


@pytest.mark.parametrize(
    "due",
    [
        {"al/work.ipynb": "al", "al/data.csv": "al", "bo/04_mixtures (1).ipynb": "bo"},
        {"all/al.ipynb": "al", "all/bo.pdf": "bo", "all/cy.zip": "cy"},
        {"aroe/lab2/lab2.ipynb": "aroe", "bpoe/lab2/lab2.ipynb": "bpoe"},
        {"all/x/al/a.ipynb": "al", "all/x/bo/a.ipynb": "bo", "all/y/cy/a.ipynb": "cy"},
        {f"Ann Roe_{k}_assignsubmission_file_/a.ipynb": f"Ann Roe {k}" for k in (3, 4)},
        {f"W_4_{who}_attempt_2026-10-01_a.ipynb": who for who in ("al_lee", "bo")},
    ],
)
def test_the_layout_of_the_whole_class_settles_a_doubtful_path(due):
    assert names(list(due)) == list(due.values())


def test_a_receipt_or_the_title_says_where_blackboards_user_name_starts():
    files = [f"Week 4_s_{who}_attempt_2026-10-01-09-30-00_a.ipynb" for who in ("roe", "poe")]
    receipts = "Name: Ann Roe (s_roe)\nAssignment: Week 4\nName: Bo Poe (s_poe)\r\n"
    assert names(files, receipts=receipts) == names(files, title="Week 4") == ["s_roe", "s_poe"]
    assert all(owner.is_a_guess for owner in platforms.owners(files, "a"))


@pytest.mark.parametrize(
    ("file", "time"),
    [
        ("1-2 - Al Lee - Oct 1, 2026 119 PM/a.ipynb", datetime(2026, 10, 1, 13, 19)),
        ("1-2 - Al Lee - Oct 12, 2026 12_05 AM/a.ipynb", datetime(2026, 10, 12, 0, 5)),
        ("W_al_attempt_2026-10-01-09-30-07_a.ipynb", datetime(2026, 10, 1, 9, 30, 7)),
    ],
)
def test_a_path_may_say_when_the_file_came(file, time):
    assert platforms.owners([file], "a")[0].time == time


def test_a_zip_from_macos_gives_its_names_composed(tmp_path):
    archive = zipped(tmp_path / "z", {"ZoeXX.ipynb": "", "index.html": ""})
    archive.write_bytes(archive.read_bytes().replace(b"ZoeXX", "Zoe\u0308".encode()))
    with submissions.submissions_in(archive, "a", []) as found:
        assert found[0].owner.name == "Zo\u00eb"


def test_brightspaces_index_is_nobodys_work(tmp_path):
    work = "1-2 - Al Lee - Oct 1, 2026 119 PM/a.ipynb"
    with submissions.submissions_in(
        zipped(tmp_path / "z", {work: "", "index.html": ""}), "a", []
    ) as found:
        assert [each.file for each in found] == [work]


def test_only_what_nobody_handed_in_as_their_work_is_left_out(tmp_path):
    work = [
        "W_al_attempt_2026-10-01_a.ipynb",
        "W_bo_attempt_2026-10-01.txt",
        "class/cy.ipynb.json",
        "class/di.pdf",
        "class/em.ipynb",
        "class/flo.ipynb",
        "class/gus.ipynb",
        "class/hal.ipynb",
        "ed/a.ipynb",
        "../../fay.ipynb",
    ]
    rest = ["W_al_attempt_2026-10-01.txt", "__MACOSX/._a.ipynb", "ed/.ipynb_checkpoints/a.ipynb"]
    with submissions.submissions_in(
        zipped(tmp_path / "z", dict.fromkeys(work + rest, "")), "a", []
    ) as found:
        assert [each.file for each in found] == sorted(work)


def test_a_huge_zip_is_refused_before_anything_is_written(sheet, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(submissions, "LARGEST_ZIP", 1000)
    archive = zipped(tmp_path / "class.zip", {"a.ipynb": " " * 1001})
    assert run("mark", sheet, archive, tmp_path / "out") == 1
    assert "unpacks to more than" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [archive]


@pytest.mark.parametrize(
    ("line", "found"),
    [
        ('student_id = " ab 12 "  # mine', "ab 12"),
        ("student_id=00123", "00123"),
        ('student_id: str = "n.o\'hara@uni.example"', "n.o'hara@uni.example"),
        ("student_id = “ab12”", "ab12"),
        ('student_id = ""  # type "here"', ""),
        ('# student_id = "ab12"', ""),
    ],
)
def test_the_id_is_read_as_people_type_it(line, found):
    assert code.typed_id([line, 'student_id = ""']) == found


@pytest.mark.parametrize(
    "text",
    [
        "jun23",
        "Sept 2",
        "3-Mar",
        "TRUE",
        "12%",
        "(5)",
        "1 1/2",
        ".5",
        "1.2e+3",
        "1" * 12,
        "=1+1",
        "@a",
        "-2",
        "007",
        "3-4",
    ],
)
def test_an_id_that_a_spreadsheet_would_convert_is_marked_as_text(text):
    assert spreadsheets.as_text(text) == f"'{text}"


@pytest.mark.parametrize("text", ["", "s1234567", "20261234", "June Lee", "Zoë", "jun23.ipynb"])
def test_any_other_id_is_left_as_it_is(text):
    assert spreadsheets.as_text(text) == text


def test_a_file_is_made_anew_and_an_edited_one_is_kept_apart(tmp_path):
    with opened(tmp_path) as out:
        out.write("report.html", b"1")
        out.write("report.html", b"2")
        assert not (tmp_path / "edited").exists()
        (tmp_path / "report.html").write_bytes(b"mine")
        out.write("report.html", b"3")
    assert (tmp_path / "report.html").read_bytes() == b"3"
    assert [path.read_bytes() for path in (tmp_path / "edited").iterdir()] == [b"mine"]
