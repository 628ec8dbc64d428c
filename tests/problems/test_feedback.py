"""Wrong answers to the kinds: each fails, and is told its largest fault in true words."""

import re
import unicodedata

import numpy as np
import pytest
from scipy import stats

from helpers.exercises import sampler_exercise
from simcourse.checking.declaring import OR_ELSE
from simcourse.checking.samplers.judge import FIXED_COUNTS
from simcourse.checking.verdicts import verdict
from tests.problems.versions import KINDS, model_answer, some_versions


def judged(name, answer, rng=0, **values):
    exercise = KINDS[name].fixed(values)
    return verdict(name, exercise, answer or model_answer(exercise), rng=rng, full=True)


def mixtures():
    """Yield the versions whose components are most alike, each with its weight and components."""
    for w in KINDS["call_lengths"].parameters["weight"]:
        values = {"weight": w, "quick": 3, "slow": 8}
        yield "call_lengths", values, w, stats.expon(scale=3), stats.expon(scale=8)
    for w in 0.25, 0.7:
        values = {"weight": w, "means": (2, 8), "variances": (16, 9), "split": False}
        yield "two_funds", values, w, stats.norm(2, 4), stats.norm(8, 3)
    for w in 0.2, 0.6:
        values = {"zero": w, "mean": 2, "variance": 36}
        yield "days_at_a_stall", values, w, stats.randint(0, 1), stats.norm(2, 6)


@pytest.mark.parametrize(
    ("name", "values", "weight", "first", "second"),
    [
        pytest.param(*case, id=f"{case[0]}-{case[2]}", marks=[pytest.mark.slow] if k else [])
        for k, case in enumerate(mixtures())
    ],
)
def test_a_mixtures_counts_must_be_random(name, values, weight, first, second):
    def counted(count):
        def answer(size, rng):
            k = count(size, rng)
            parts = first.rvs(k, rng), second.rvs(size - k, rng)
            return rng.permutation(np.concatenate(parts))

        return answer

    def result(count):
        return judged(name, counted(count), **values)

    assert result(lambda size, rng: int(weight * size)).mistake == FIXED_COUNTS
    assert result(lambda size, rng: round(weight * size)).mistake == FIXED_COUNTS
    assert result(lambda size, rng: rng.binomial(size, weight)).passed


def test_added_sds_are_offered_beside_a_shared_normal():
    values = {"weight": 0.4, "means": (2, 8), "variances": (4, 9), "split": True}
    result = judged("two_funds", lambda n, r: r.normal(5.6, 0.4 * 2 + 0.6 * 3, n), **values)
    added, shared = result.mistake.split(OR_ELSE)
    assert "sds are added" in added
    assert "same Z" in shared


@pytest.mark.parametrize(("mean", "declared"), [(1, True), (2, False)])
def test_an_inverted_r_is_offered_whatever_else_gives_it(mean, declared):
    p = mean / 5
    r = mean * p / (1 - p)
    mistake = judged("fitted_counts", [1 / r, p, p**r], mean=mean, variance=5).mistake
    assert "upside down" in mistake
    assert ("rp/(1 − p)" in mistake) == declared


def test_the_largest_fault_of_a_covariance_comes_first():
    table = np.array([[1, 0.5, 0.3], [0.5, 1, 0.6], [0.3, 0.6, 1]])
    root = np.linalg.cholesky(table) @ np.diag([4, 5, 2])  # X₂'s variance is 9% off, X₃'s 170%
    result = judged(
        "correlated_errors",
        lambda n, r: r.standard_normal((n, 3)) @ root.T,
        sds=(4, 5, 2),
        correlations=(0.5, 0.3, 0.6),
    )
    assert result.feedback.startswith(
        "Look at X₃. The spread is too large. The mean is right. The variance of X₃ is too high."
    )


@pytest.mark.parametrize(
    ("bottom", "ddof", "words"),
    [
        (5, 1, "The median is too low, but the mean is too high."),
        (22, 1, "The median is too low"),
        (5, 0, "The centre is too low. The gap between the quartiles is too small, but the var"),
    ],
)
def test_a_long_tail_does_not_speak_for_the_bulk(bottom, ddof, words):
    def centred(size, rng):
        first, second = (rng.standard_normal((size, k)).var(axis=1, ddof=ddof) for k in (2, bottom))
        return first / second

    assert words in judged("ratio_of_variances", centred, top=2, bottom=bottom).feedback


def test_a_median_that_is_far_off_is_told_though_the_mean_is_right():
    result = verdict("q", sampler_exercise(stats.norm(1)), lambda n, r: r.exponential(1, n))
    assert result.feedback.startswith("The median is too low.")


def test_villages_drawn_once_are_held_against_a_right_answers_error():
    def once(size, rng):
        found = rng.binomial(15, rng.beta(2, 3, 6), (size, 6)).sum(axis=1) / 90
        covered = abs(found - 0.4) <= 1.96 * np.sqrt(found * (1 - found) / 90)
        return covered.mean(), covered.std() / size**0.5

    values = {"shapes": (2, 3), "villages": 6, "people": 15}
    said = str(judged("village_poll", once, **values))
    assert re.search(r"vary too much: their sd is 0\.[23].* independent draws is 0\.006", said)
    assert "standard error: expected" not in said
    assert "standard error: expected 0.006" in str(judged("village_poll", None, **values))


def greek(text):
    """Return the names of the Greek letters in plain text or TeX, but for π and χ²."""
    text = text.replace("μ₀", r"\mu₀")
    names = set(re.findall(r"\\(mu₀|alpha|kappa|[lL]ambda|mu|rho|[sS]igma)(?![a-z])", text))
    for letter in re.findall("[α-ωΑ-Ω]", text):
        name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
        names.add(name.lower() if letter.islower() else name.title())
    return names - {"pi", "chi"}


# Those that a text brings in, and explains, itself.
EXPLAINED = {"given_the_other": {"mu", "rho"}, "symmetric_square_root": {"Lambda", "lambda"}}


@pytest.mark.parametrize("name", KINDS)
def test_feedback_uses_no_greek_letter_that_the_statement_lacks(name):
    for exercise in some_versions(name, 3):
        texts = [exercise.steps, exercise.solution, *(text for text, _ in exercise.mistakes)]
        assert greek(" ".join(texts)) - greek(exercise.statement) <= EXPLAINED.get(name, set())


def test_the_second_years_solution_says_where_its_rate_comes_from():
    solution = KINDS["second_year"].fixed({"shape": 0.5, "rate": 0.25, "lasting": True}).solution
    assert "Bayes' rule" in solution
    assert "0.25 + 1 = 1.25" in solution
