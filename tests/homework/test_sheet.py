"""A sheet gives each student their own numbers, and prints as a quiz."""

import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient
from nbformat.v4 import new_markdown_cell

from helpers import practice
from helpers.exercises import Sheet, add_kind, pencil_exercise
from simcourse import notebook as nb
from simcourse.homework.assignment import load
from simcourse.pages.handouts import pages
from tests.catalogue import KINDS
from tests.homework.classroom import Copy, answered, numbers, run, words_of

pytestmark = pytest.mark.usefixtures("sheet")


def test_numbers_follow_the_id_but_not_its_capitals_or_spaces():
    assert numbers("ab 12", "product") == numbers(" AB12", "product") != numbers("ab13", "product")
    assert numbers("ab12", "product") != numbers("ab12", "product#2")


def test_each_format_gives_these_numbers_for_good():
    assert numbers("ab12", "product", version=1)[:2] == [677, 679]
    assert "677" in Sheet("ab12", seed="week1").problem("product")
    assert numbers("ab12", "product", version=2)[:2] == [426, 304]
    with pytest.raises(ValueError, match="Update the course"):
        Sheet("ab12", seed="week1", version=3)


def test_feedback_names_the_slip_and_holds_no_exact_value():
    a, b = numbers("ab12", "product")[:2]
    mine = Sheet("ab12", seed="week1", version=2)
    on_paper = mine.check("product", a + b)
    assert on_paper.mistake == "The numbers are added."
    assert str(a * b) not in str(on_paper._shown())
    drawn = mine.check("wait", lambda size, rng: rng.exponential(1.2345, size), full=True)
    assert not drawn.passed
    assert f"{numbers('ab12', 'wait')[0]}.37" not in str(drawn._shown())


def test_practice_cannot_be_made_to_work_a_students_own_problem():
    for version, seed in (1, "week1/product/ab12"), (2, "week1/ab12"):
        theirs = Sheet("ab12", seed="week1", version=version).problem("product")
        assert str(practice("product", seed=seed)) != theirs


def test_without_an_id_it_asks_for_one():
    blank = Sheet(" ", seed="week1")
    assert "Type your ID" in blank.problem("product")
    assert not blank.check("product", 1).attempted


def test_a_kind_can_be_set_twice(tmp_path):
    assert run("sheet", tmp_path / "a.ipynb", "product", "product") == 0
    assert list(load(tmp_path / "a.ipynb").questions) == ["product", "product#2"]


@pytest.fixture
def small_kind():
    def declare(key, slip):
        def problem(a):
            return pencil_exercise(
                key(a), mistakes={"No.": slip(a)}, statement=f"{a}", solution="!"
            )

        add_kind("small", problem, parameters={"a": range(1, 5)})

    yield declare
    del KINDS["small"]


def test_the_numbers_depend_on_neither_the_key_nor_the_slips(small_kind):
    def drawn(version):
        return [numbers(f"s{k}", "small", version)[0] for k in range(40)]

    small_kind(lambda a: a + 10, lambda a: 2 * a)
    before = drawn(1), drawn(2)
    small_kind(lambda a: a * a, lambda a: 2 * a)  # the slip is right where a is 2
    assert drawn(2) == before[1]
    assert drawn(1) != before[0]
    lucky = f"s{before[1].index(2)}"
    assert Sheet(lucky, seed="week1", version=2).check("small", 4).passed


def test_a_kind_that_is_set_again_has_other_numbers(small_kind):
    small_kind(lambda a: a + 10, lambda a: a)
    for k in range(40):
        assert len({numbers(k, f"small{turn}")[0] for turn in ("", "#2", "#3", "#4")}) == 4


def test_points_are_written_in_the_sheet_and_read_back(tmp_path):
    (tmp_path / "why.md").write_text("# Why\n\nSay why.")
    problems = "product:2", "pair:1+0,5", f"{tmp_path / 'why.md'}:4", "wait"
    assert run("sheet", tmp_path / "a.ipynb", *problems) == 0
    questions = load(tmp_path / "a.ipynb").questions
    assert {label: each.points for label, each in questions.items()} == {
        "product": (2,),
        "pair": (1, 0.5),
        "written_3": (4,),
        "wait": (1,),
    }
    assert questions["pair"].heading == "Problem 2 (1.5 points, as 1 + 0.5 by part)"
    assert questions["written_3"].text == "**Why**\n\nSay why."


@pytest.mark.parametrize("title", ["Bets of $5 and $10", "Is X<Y or Y>X?", "=1+1", "a*b*c [1]"])
def test_a_title_is_text(title, tmp_path):
    assert run("sheet", tmp_path / "a.ipynb", "product", "--title", title, "--quiz", 1) == 0
    assert load(tmp_path / "a.ipynb").title == title
    assert title in words_of(tmp_path / "a-quiz.html")


def test_the_list_shows_each_kinds_statement(capsys):
    assert run("sheet", "--list", "3", "product") == 0
    listed = capsys.readouterr().out
    assert "You weigh a stone" in " ".join(listed.split())
    assert "What is $" in listed
    assert "call_lengths" not in listed


def test_no_reading_page_shows_a_sheets_own_kinds(sheet):
    assert "The product is" in sheet.read_text()
    assert b"The product is" not in pages({"a.ipynb": sheet})["a.html"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["a.ipynb", "prodct"], "Did you mean 'product'"),
        (["product", "wait"], "must end in .ipynb"),
        (["a.ipynb"], "its kinds of problem"),
        (["a.ipynb", "product:many"], "must be a number"),
        (["a.ipynb", "product:1+2"], "its answer has one part"),
        (["a.ipynb", "missing.md"], "missing.md"),
        (["taken.ipynb", "product"], "exists already"),
        (["a.ipynb", "product", "--kinds", "taken.ipynb"], "NameError"),
    ],
)
def test_a_bad_request_writes_nothing(arguments, words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken.ipynb").write_text("mine")
    assert run("sheet", *arguments) == 1
    assert words in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_the_quiz_has_no_answers_and_the_key_works_the_same_numbers(sheet, tmp_path):
    edited = Copy(sheet).delete('sheet.check("wait"')
    hint = "<details><summary>Hint</summary>\n\nCount slowly.\n\n</details>"
    edited.cells.insert(edited.cells.index(edited.cell("answer_1 =")), new_markdown_cell(hint))
    edited.cells.append(new_markdown_cell("## Problem 3\n\nProve it."))
    (tmp_path / "week1.ipynb").write_text(edited.text())
    assert run("sheet", tmp_path / "week1.ipynb", "--quiz", 3) == 0
    quiz, key = (
        BeautifulSoup((tmp_path / f"week1-{part}.html").read_bytes(), "html.parser").main.text
        for part in ("quiz", "key")
    )
    asked = re.findall(r"(\d+)\s*×\s*(\d+)", quiz)
    assert len(set(asked)) == 3
    assert re.findall(r"product is (\d+)", key) == [str(int(a) * int(b)) for a, b in asked]
    assert "product is" not in quiz
    assert "exponentials" not in quiz
    assert quiz.count("Count slowly.") == quiz.count("Prove it.") == 3
    assert re.findall(r"Problem 3 · version (\d)", quiz) == ["1", "2", "3"]
    assert "student_id" not in quiz


@pytest.mark.slow
@pytest.mark.parametrize("filled", [False, True])
def test_it_runs_with_nothing_beside_it(sheet, tmp_path, filled):
    notebook = nbformat.reads(answered(sheet, "ab12").text() if filled else sheet.read_text(), 4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outcomes = [each.outcome.replace("provisional", "passed") for each in nb.verdicts(notebook)]
    assert outcomes == ["passed" if filled else "unattempted"] * 2
    assert not list(tmp_path.iterdir())
