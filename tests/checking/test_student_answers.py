"""Answers in the style of students, and the feedback that each gets."""

import csv

import pytest

from helpers import check
from simcourse.checking.slips import search
from tests.course_files import ROOT
from tests.student_answers import RIGHT, WRONG

with (ROOT / "tests/student_answers/labels.csv").open(encoding="utf-8") as file:
    WORDS = {row["answer"]: row["words_that_lead_to_fix"] for row in csv.DictReader(file)}


def name(answer):
    return answer.function.__name__


def test_each_wrong_answer_has_a_label():
    assert sorted(map(name, WRONG)) == sorted(WORDS)


@pytest.mark.slow
@pytest.mark.parametrize("answer", RIGHT, ids=name)
def test_a_right_answer_passes(answer):
    result = check(answer.exercise, answer.function)
    assert result.passed, result


@pytest.mark.slow
@pytest.mark.parametrize("answer", WRONG, ids=name)
def test_a_wrong_answer_fails_with_the_words_that_lead_to_its_fix(answer, monkeypatch):
    # An edit is looked for only where one is due, and then whatever the machine's speed.
    monkeypatch.setattr(search, "PATIENCE", 60 if "`" in WORDS[name(answer)] else 0)
    on_paper = not answer.function.__code__.co_argcount
    result = check(answer.exercise, answer.function() if on_paper else answer.function)
    assert not result.passed
    assert WORDS[name(answer)] in str(result)
