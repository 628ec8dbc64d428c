"""What is and is not a miss, on each of the course's own kinds."""

import pytest

from helpers import check, practice, progress
from simcourse.checking import record
from simcourse.practice.history import attempts
from tests.catalogue import KINDS
from tests.course_files import lecture

pytestmark = pytest.mark.usefixtures("restart")


def events():
    return [entry.event for entry in attempts(record.record().entries())]


def test_a_lab_goes_by_its_letter_and_a_bare_seed_keeps_to_the_lectures():
    lecture("C")
    assert {KINDS[practice("c", seed=seed).name].lecture for seed in range(5)} == {"C"}
    assert all(isinstance(KINDS[practice(seed=seed).name].lecture, int) for seed in range(30))


@pytest.mark.parametrize("name", KINDS)
def test_the_untouched_check_is_not_attempted(name):
    assert not practice(name).check(...).attempted
    assert [entry.event for entry in record.record().entries()] == ["set"]


@pytest.mark.parametrize("name", KINDS)
def test_an_answer_of_the_wrong_form_is_no_miss(name):
    problem = practice(name)
    assert not problem.check(3 if problem._exercise.takes_code else lambda size, rng: 3).passed
    assert events() == []


@pytest.mark.parametrize("blank", [None, ...])
def test_the_parts_may_come_one_at_a_time_and_without_a_list(blank):
    problem = practice("two_waits")
    mean, variance = problem._exercise.parts.values()
    assert not problem.check([mean, blank]).passed
    assert problem.check(mean, variance).passed
    assert events() == ["passed"]
    assert check("exponential_mixture_moments", 7.3, 87.31).passed


def test_an_empty_seed_is_a_seed():
    for seed in "1", "":
        problem = practice("two_waits", seed=seed)
        problem.check(problem._exercise.parts | problem._exercise.mistakes[0][1])
    assert 'most lately in practice("two_waits")' in str(progress())


def test_passes_count_after_a_clock_that_ran_ahead(wait, restart):
    wait(30)
    check("three_normals_modes", 3)
    wait(-30)
    restart()
    check("three_normals_modes", 1)
    for days in 0, 60:
        wait(days)
        restart()
        assert events() == ["wrong", "passed"]
    assert " 1 due" in str(progress())
