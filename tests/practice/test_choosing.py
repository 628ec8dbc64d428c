"""`practice` keeps an open problem, and chooses the next by its three rules."""

import re

import pytest

from helpers import check, practice, progress
from helpers.exercises import add_kind, pencil_exercise
from simcourse.checking import record

pytestmark = pytest.mark.usefixtures("course", "restart", "wait")


def right(problem):
    a, b = map(int, re.findall(r"\d+", str(problem))[:2])
    return a * b


def solve(which=None):
    problem = practice(which)
    assert problem.check(right(problem)).passed
    return problem.name


def due():
    return int(re.search(r"(\d+) due", str(progress()))[1])


def test_an_open_problem_survives_running_again_a_wrong_answer_and_a_restart(restart, wait):
    first = practice()
    first.check(...)
    assert str(practice()) == str(first)
    first.check(-1)
    check("a", 7)
    practice(9)
    restart()
    wait(30)
    assert (practice().name, practice().seed) == (first.name, first.seed)


@pytest.mark.parametrize(
    "end", [lambda p: p.check(right(p)), lambda p: p.solution(), lambda p: p.skip()]
)
def test_a_pass_the_solution_or_a_skip_leads_on_to_other_numbers(end):
    first = practice("p")
    assert "run this cell again for the next" in first._repr_markdown_()
    end(first)
    assert str(practice("p")) != str(first)


def test_new_kinds_come_with_the_lectures_mixed():
    assert [solve() for _ in range(4)] == ["p", "r", "q", "s"]


def test_new_kinds_of_a_lecture_that_is_begun_come_first():
    check("b", 2)
    assert [solve(), solve()] == ["r", "s"]


def test_a_miss_comes_back_after_one_other_problem_even_if_it_was_mended():
    missed = practice()
    missed.check(-1)
    missed.check(right(missed))
    assert [solve() for _ in range(3)] == ["r", "p", "s"]


def test_seeing_the_solution_is_a_miss_only_before_a_pass():
    problem = practice("p")
    problem.check(right(problem))
    problem.solution()
    assert "0 missed" in str(progress())
    practice("q").solution()
    assert "1 missed" in str(progress())


def test_a_miss_in_a_lecture_brings_the_kind_that_revises_it():
    check("a", 7)
    assert practice().name == "s"


def test_what_is_due_comes_before_what_is_new(wait):
    solve("s"), solve("r")
    wait(1)
    assert solve() == "s"


def test_the_wait_triples_and_a_miss_starts_it_again(wait):
    days_due = []
    solve("p")
    for day in range(1, 15):
        wait(1)
        if due():
            days_due.append(day)
            solve("p")
    assert days_due == [1, 4, 12]
    practice("p").solution()
    solve("p")
    wait(1)
    assert due() == 1


def test_cramming_does_not_lengthen_the_wait(wait):
    for _ in range(4):
        solve("p")
    wait(1)
    assert due() == 1


def test_a_left_over_answer_that_an_earlier_release_recorded_is_no_miss():
    for name, event in ("p", "passed"), ("q", "wrong"):
        record.record().add(record.Entry(name, "set", record.now(), seed="1", asked=""))
        record.record().add(record.Entry(name, event, record.now(), seed="1", answer="0a1b"))
    assert "0 missed" in str(progress())


def test_to_check_one_part_first_is_no_miss():
    exercise = pencil_exercise({"x": 2, "y": 3}, statement="?", solution="!")
    add_kind("pair", lambda: exercise, parameters={})
    assert [practice("pair").check(answer).passed for answer in ([2, ...], [2, 3])] == [False, True]
    assert "0 missed" in str(progress())


def test_a_lecture_or_a_name_limits_the_choice():
    assert {solve(9) for _ in range(4)} == {"r", "s"}
    assert {solve("q") for _ in range(3)} == {"q"}


@pytest.mark.parametrize(
    ("which", "error", "words"),
    [
        (3, ValueError, r"one of \[8, 9\], not 3"),
        ("a", ValueError, "Did you mean 's'"),
        ([8], TypeError, "lecture"),
    ],
)
def test_a_bad_request_is_refused(which, error, words):
    with pytest.raises(error, match=words):
        practice(which)
