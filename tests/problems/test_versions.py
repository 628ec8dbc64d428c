"""There are enough kinds and versions, and their texts are fit to be read."""

import re

import numpy as np
import pytest

from problem_bank.formatting import num
from tests.catalogue import EXERCISES, LECTURES
from tests.problems.versions import (
    ESTIMATES,
    KINDS,
    PENCILS,
    SAMPLERS,
    answer,
    every_version,
    some_versions,
)


@pytest.mark.parametrize("lecture", [unit for unit in LECTURES if isinstance(unit, int)])
def test_a_lecture_has_six_kinds_with_every_form_of_answer(lecture):
    names = {name for name, kind in KINDS.items() if kind.lecture == lecture}
    assert len(names) >= 6
    assert len(names & set(PENCILS)) >= 3
    assert names & set(SAMPLERS)
    assert names & set(ESTIMATES)


@pytest.mark.parametrize("lab", [unit for unit in LECTURES if isinstance(unit, str)])
def test_a_lab_has_three_kinds_and_one_is_for_paper(lab):
    names = {name for name, kind in KINDS.items() if kind.lecture == lab}
    assert len(names) >= 3
    assert names & set(PENCILS)


def test_a_kind_has_a_name_of_its_own_and_revises_real_exercises():
    assert not set(KINDS) & set(EXERCISES)
    assert {name for kind in KINDS.values() for name in kind.revises} <= set(EXERCISES)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.1 + 0.2, "0.3"),
        (-1e-17, "0"),
        (2 / 3, "0.6667"),
        (0.15625 - 1e-16, "0.15625"),
        (1.6e9, "1600000000"),
        (np.float64(1e-6), "0.000001"),
    ],
)
def test_round_off_and_numpy_decide_no_digit(value, text):
    assert num(value) == text


def assert_readable(name, exercise):
    for text in exercise.statement, exercise.solution:
        prose = re.sub(r"```.*?```|`.*?`", "", text, flags=re.DOTALL)
        assert prose.count("$") % 2 == 0, text
        assert prose.count("{") == prose.count("}"), text
        assert not re.search(r"\bnan\b|\binf\b|\de[-+]\d|float64|[-+] -|\.\d{8}", prose), text
        assert not re.search(r"\blaws?\b(?! of total)|lecture|^ {4}|^1\. ", prose, re.MULTILINE), (
            text
        )
    assert exercise.steps
    assert not re.search(r"[ (]-\d|\$", exercise.steps), exercise.steps
    assert exercise.mistakes
    if name in PENCILS:
        for value in answer(exercise):
            assert num(value) in exercise.solution or f"{value:.3g}" in exercise.solution
    if name in ESTIMATES:
        assert num(exercise.exact) in exercise.solution
        assert num(exercise.exact) not in exercise.steps or len(num(exercise.exact)) < 4


@pytest.mark.parametrize("name", KINDS)
def test_a_versions_texts_are_readable(name):
    for exercise in some_versions(name, 3):
        assert_readable(name, exercise)


@pytest.mark.slow
@pytest.mark.parametrize("name", KINDS)
def test_a_kind_has_a_hundred_readable_versions_with_different_answers(name):
    versions = every_version(name)
    assert len({exercise.statement for exercise in versions}) == len(versions)
    assert len({tuple(f"{x:.3g}" for x in answer(exercise)) for exercise in versions}) >= 100
    for exercise in versions:
        assert_readable(name, exercise)
    # A message that changed with the version would not be seen to recur, and might leak a value.
    messages = {message for exercise in versions for message, _ in exercise.mistakes}
    assert len(messages) <= 2 * max(len(exercise.mistakes) for exercise in versions)
