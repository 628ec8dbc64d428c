"""Numbers worked out on paper get a verdict that never holds the right value."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import linalg

from helpers import check
from helpers.exercises import add_pencil
from simcourse.checking.estimates.judge import EstimateExercise
from simcourse.checking.pencil import PencilExercise
from tests.catalogue import EXERCISES

MOMENTS = {"mean": 7.3, "variance": 87.31}
COV = [[4, 3], [3, 9]]


@pytest.mark.parametrize(
    ("value", "answer"),
    [
        (1.7088, 1.71),
        (1 / 3, Fraction(1, 3)),
        (6, [np.int32(6)]),
        (6, 6 + 0j),
        ([1, 3], linalg.eigvals([[1, 0], [0, 3]])),
        (MOMENTS, [7.3 + 0j, 87.3]),
        (0, 1e-17),
        (0.1 + 0.2 - 0.3, 0),
        ([[4, 3e-16], [-1e-17, 9]], [[4, 0], [2e-16, 9]]),
        (6.2e-16, 6.21e-16),
        (MOMENTS, (7.3, 87.3)),
        (MOMENTS, np.array([7.3, 87.3])),
        (MOMENTS, {"variance": 87.3, "mean": 7.3}),
        ([0, 2e-9], [[0], [2e-9]]),
        ({"mean": [1, 2], "cov": COV}, [[1, 2], pd.DataFrame(COV)]),
    ],
)
def test_a_right_answer_passes_in_any_form(scratch_name, value, answer):
    add_pencil(scratch_name, value)
    assert str(check(scratch_name, answer)) == "scratch: passed. It is right, to within 1%."


@pytest.mark.parametrize(
    ("value", "answer", "words"),
    [
        (MOMENTS, [7.3, 9.344], "sd is given for a variance"),
        (MOMENTS, [87.31, 7.3], "wrong order"),
        (1.7088, 2.92, "variance is given for an sd"),
        (0.312, 31.2, "percent"),
        (0.312, 0.688, "complement"),
        (0.312, 0.3, "rounded too far"),
        (-2.5, 2.5, "sign"),
        (2.5, 0.4, "upside down"),
        ([1, 2, 4], [4, 2, 1], "wrong order"),
        ([[1, 0], [2, 3]], [[1, 2], [0, 3]], "transposed"),
        (COV, [[1, 0.5], [0.5, 1]], "correlations"),
        (COV, [[2, 3], [3, 3]], "sd is given"),
        ([[2, 0], [1, 3]], [[4, 0], [1, 9]], "root is missing"),
    ],
)
def test_a_usual_slip_is_named(scratch_name, value, answer, words):
    add_pencil(scratch_name, value)
    assert words in check(scratch_name, answer).mistake


@pytest.mark.parametrize(
    ("value", "answer", "feedback"),
    [
        (MOMENTS, [7.3, 80], "Your mean is right. Your variance is off."),
        (MOMENTS, [7.3**2, ...], "Your mean is off. Your variance is still to come."),
        (MOMENTS, [7.3, None], "Your mean is right. Your variance is still to come."),
        (
            [0, 2e-9],
            [1e-9, 2e-9],
            "off in 1 of 2 entries, first in place 1 (index [0]).",
        ),
        (
            COV,
            [[4, 3], [3, 8]],
            "off in 1 of 4 entries, first in row 2, column 2 (index [1, 1]).",
        ),
    ],
)
def test_the_verdict_says_which_part_is_off_and_no_more(scratch_name, value, answer, feedback):
    add_pencil(scratch_name, value, tolerance=0.005)
    result = check(scratch_name, answer)
    assert str(result).endswith(f"{feedback} Each number must be right to within 0.5%.")
    assert "87" not in str(result)
    assert (result.attempted, result.mistake) == (True, None)


def test_a_declared_mistake_comes_before_a_usual_slip_and_does_not_hide_it(scratch_name):
    add_pencil(scratch_name, MOMENTS, mistakes={"Mine.": {"variance": 9.4}})
    assert check(scratch_name, [7.3, 9.34]).mistake.startswith("Mine. Or else: A square root too")
    assert check(scratch_name, [7.3, 9.4]).mistake == "Mine."

    add_pencil(scratch_name, [1, 2], mistakes={"Mine.": [2, 1]})
    assert check(scratch_name, [2, 1]).mistake.startswith("Mine. Or else: The numbers are right")


def test_a_mistake_that_explains_several_parts_has_no_rival_in_one(scratch_name):
    add_pencil(scratch_name, MOMENTS, mistakes={"Mine.": {"mean": 1, "variance": 87.31**0.5}})
    assert check(scratch_name, [1, 9.34]).mistake == "Mine."


def test_a_slip_is_offered_as_a_match_and_once(scratch_name):
    add_pencil(scratch_name, MOMENTS, mistakes={"Mine.": {"mean": 1, "variance": 2}})
    said = str(check(scratch_name, [1, 2]))
    assert "mean is off. A known slip gives these numbers: Mine. Your variance is off. Each" in said


def test_a_count_must_be_exact(scratch_name):
    add_pencil(scratch_name, 145, tolerance=0)
    assert check(scratch_name, 145.0).passed
    assert "right exactly" in str(check(scratch_name, 144))


@pytest.mark.parametrize("blank", [..., None, [..., ...], [None, np.array([[..., 1], [1, 2]])]])
def test_dots_are_not_attempted(scratch_name, blank):
    add_pencil(scratch_name, {"mean": 1, "cov": COV})
    assert not check(scratch_name, blank).attempted


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (7.3, "as in [mean, variance]"),
        ([7, 3, 87, 31], "as in [mean, variance]"),
        ({"average": 7.3}, "as in [mean, variance]"),
        (["7.3", 87.31], "real numbers only"),
        ([7.3, 87.31 + 1j], "real numbers only"),
        ([7.3, np.nan], "NaN"),
        ([7.3, [1, 2]], "one number is due"),
        (print, "not for a function"),
    ],
)
def test_a_wrong_form_gets_a_plain_message(scratch_name, answer, words):
    add_pencil(scratch_name, MOMENTS)
    assert words in str(check(scratch_name, answer))


@pytest.mark.parametrize(
    ("value", "options", "words"),
    [
        ("seven", {}, "real numbers"),
        ({}, {}, "a number, a vector"),
        (7, {"tolerance": 5}, "relative"),
        (7, {"mistakes": {"m": 7.01}}, "would pass"),
        (MOMENTS, {"mistakes": {"m": 3}}, "form of value"),
    ],
)
def test_a_bad_declaration_is_refused(scratch_name, value, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        add_pencil(scratch_name, value, **options)
    assert scratch_name not in EXERCISES


def test_only_a_true_rounding_is_called_one(scratch_name):
    add_pencil(scratch_name, 1.86, tolerance=0.05)
    assert "rounded too far" in check(scratch_name, 2).mistake
    assert check(scratch_name, 2.05).mistake is None


def test_the_normal_chance_may_come_from_a_printed_table():
    assert check("insurer_normal", [24, 12, 1 - 0.9987]).passed


def test_a_series_names_its_parts(scratch_name):
    add_pencil(scratch_name, {"mean": 3, "variance": 5})
    assert check(scratch_name, pd.Series({"variance": 5, "mean": 3})).passed
    assert check(scratch_name, pd.Series([3, 5])).passed


def test_a_tiny_chance_is_no_zero(scratch_name):
    add_pencil(scratch_name, 6.2e-16)
    assert not any(check(scratch_name, answer) for answer in (1.24e-15, 0.001))


def test_the_tolerance_is_told_before_an_attempt(scratch_name):
    add_pencil(scratch_name, 7, tolerance=0.05)
    assert str(check(scratch_name, ...)).endswith("Each number must be right to within 5%.")


def test_slips_that_give_the_same_number_are_all_offered(scratch_name):
    add_pencil(scratch_name, 6, mistakes={"One.": 2.4, "Another.": [2.04, 2.4]})
    assert check(scratch_name, 2.4).mistake == "One. Or else: Another."
    assert check(scratch_name, 2.04).mistake == "Another."


def test_a_list_is_one_vector_or_several(scratch_name):
    add_pencil(scratch_name, [1, 2], mistakes={"One.": [5, 6], "Two.": [[7, 8], [9, 9]]})
    assert [check(scratch_name, v).mistake for v in ([5, 6], [9, 9])] == ["One.", "Two."]


def test_a_usual_slip_must_give_the_very_digits(scratch_name):
    add_pencil(scratch_name, 6)
    assert "root too many" in check(scratch_name, 2.45).mistake
    assert check(scratch_name, 2.44).mistake is None


def test_a_count_is_whole(scratch_name):
    add_pencil(scratch_name, 45, tolerance=0)
    assert "a whole number is due" in str(check(scratch_name, 44.2))


def test_each_exercise_on_paper_or_estimate_has_its_steps():
    due = [n for n, e in EXERCISES.items() if isinstance(e, PencilExercise | EstimateExercise)]
    bare = {name for name in due if not EXERCISES[name].steps}
    assert due
    assert bare <= {"die", "mean_square"}  # those two come from docstrings


def test_the_steps_are_shown_only_where_no_slip_fits():
    steps = EXERCISES["beta_binomial_variance"].steps
    shown = [steps in str(check("beta_binomial_variance", v)) for v in (7.77, 2.4, 6, ...)]
    assert shown == [True, False, False, False]


def test_the_steps_are_folded_under_a_named_slip_which_may_be_another():
    def page(value):
        return check("beta_binomial_variance", value)._shown()["text/html"]

    assert [page(v).count("Hold your steps") for v in (7.77, 2.4, 6, ...)] == [1, 1, 0, 0]
    assert ["<details>" in page(v) for v in (7.77, 2.4)] == [False, True]


@pytest.mark.parametrize(
    ("name", "named"),
    [("rain", True), ("rain_variance", False), ("rain_sd", False), ("mean_rain", False)],
)
def test_only_what_may_be_a_chance_is_taken_for_its_complement(name, named, monkeypatch):
    monkeypatch.setitem(EXERCISES, name, None)
    add_pencil(name, 0.3)
    assert bool(check(name, 0.7).mistake) == named


def test_entries_in_the_right_order_are_not_called_swapped(scratch_name):
    add_pencil(scratch_name, [1000, 2000], tolerance=0)
    assert check(scratch_name, [1000, 2001]).mistake is None
    assert "wrong order" in check(scratch_name, [2000, 1000]).mistake
