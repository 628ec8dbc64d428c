"""Estimates are judged against the exact value, and standard errors against their real spread."""

import re

import numpy as np
import pytest
from scipy import stats

from helpers import datasets
from helpers.exercises import add_estimate
from tests.catalogue import EXERCISES
from tests.checking.no_clock import check

PENGUINS = datasets.load("penguins")
GENTOOS = np.column_stack(list(PENGUINS.values())[1:])[PENGUINS["species"] == "Gentoo"]
MEAN, COV = GENTOOS.mean(axis=0), np.cov(GENTOOS.T)


def above(size, rng):
    return (rng.multivariate_normal(MEAN, COV, size, method="cholesky") > MEAN).all(axis=1)


def average(values):
    return np.mean(values), np.std(values) / np.sqrt(len(values))


def penguin(report):
    return lambda size, rng: report(above(size, rng), size)


def year_by_year(size, rng):
    return average([rng.gamma(2, 2, rng.poisson(6)).sum() > 60 for _ in range(size)])


def given_the_count(size, rng):
    counts = np.bincount(rng.poisson(6, size))[1:]
    chances = stats.gamma.sf(60, 2 * np.arange(1, len(counts) + 1), scale=2)
    mean = counts @ chances / size
    return mean, np.sqrt((counts @ chances**2 / size - mean**2) / size)


def test_the_exact_values_are_those_of_other_routes():
    orthant = stats.multivariate_normal(cov=np.corrcoef(GENTOOS.T), seed=0).cdf(np.zeros(4))
    assert EXERCISES["above_average_penguin"].exact == pytest.approx(orthant, abs=1e-4)
    assert EXERCISES["insurer_tail"].exact == pytest.approx(0.006783, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("above_average_penguin", penguin(lambda hit, n: average(hit))),
        ("above_average_penguin", penguin(lambda hit, n: [hit.mean(), stats.sem(hit)])),
        ("above_average_penguin", penguin(lambda hit, n: np.array(average(hit)))),
        pytest.param("insurer_tail", year_by_year, marks=pytest.mark.slow),
        ("insurer_tail", given_the_count),
    ],
)
def test_a_right_estimate_passes_whatever_its_method(name, answer):
    result = check(name, answer, full=answer is not year_by_year)  # it passes at any length
    assert result.passed, result
    assert "intervals against the true value" in result._shown()["text/html"]


@pytest.mark.parametrize(
    ("report", "words"),
    [
        (lambda hit, n: (hit.mean(), hit.std()), "still to be divided by √n"),
        (lambda hit, n: (hit.mean(), hit.std() / n), "divided by n, where √n"),
        (lambda hit, n: (hit.mean(), hit.var() / n), "estimate's variance"),
        (lambda hit, n: (hit.mean(), hit.var() / n**0.5), "variance on top"),
        (lambda hit, n: (hit.mean(), hit.std() * n**0.5), "grows with n"),
        (lambda hit, n: (hit.mean(), hit.std() / 5000**0.5), "fixed number"),
        (lambda hit, n: average(hit)[::-1], "swapped"),
        (lambda hit, n: average(100.0 * hit), "percent"),
        (lambda hit, n: (hit.sum(), hit.std() * n**0.5), "total or a count"),
    ],
)
def test_a_usual_slip_is_named_and_no_other(report, words):
    mistake = check("above_average_penguin", penguin(report)).mistake
    assert words in mistake
    assert "Or else" not in mistake


def test_a_declared_slip_comes_before_a_usual_one_and_does_not_hide_it():
    mistake = check("above_average_penguin", penguin(lambda hit, n: average(~hit))).mistake
    declared, usual = mistake.split(" Or else: ")
    assert "any of the four" in declared
    assert "opposite event" in usual


@pytest.mark.parametrize(("by", "words"), [(0.5, "too small"), (2, "too large"), (-1, "negative")])
def test_a_stray_factor_in_the_error_fails_and_is_not_named(by, words):
    result = check("above_average_penguin", penguin(lambda h, n: (h.mean(), by * stats.sem(h))))
    assert (result.passed, result.mistake) == (False, None)
    assert words in str(result)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda n, r: average(r.poisson(6, n) * r.gamma(2, 2, n) > 60), "multiplied by the count"),
        (lambda n, r: average(r.gamma(2, 2, (n, 6)).sum(axis=1) > 60), "same number of"),
        (lambda n, r: average(r.gamma(2 * r.poisson(6, n), 0.5) > 60), "rate passed as a scale"),
        (lambda n, r: (stats.norm.sf(60, 24, 12), 0), "normal approximation"),
        (lambda n, r: (0.006783, 0.0008), "formula"),
        (lambda n, r: given_the_count(n, np.random.default_rng(1)), "seeded inside"),
        (lambda n, r: given_the_count(3000, r), "does not depend on size"),
    ],
)
def test_the_insurers_mistakes_are_named(answer, words):
    assert words in check("insurer_tail", answer).mistake


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda n, r: 0.3, "one number, where two"),
        (above, "where two numbers are due"),
        (lambda n, r: (np.nan, 1), "NaN"),
        (lambda n, r: (1e300 * r.random(), 1e300), "not right yet"),
    ],
)
def test_a_wrong_form_gets_a_plain_message(answer, words):
    result = check("above_average_penguin", answer)
    assert words in str(result)
    assert result._shown()


@pytest.mark.slow
def test_a_ratio_is_judged_by_the_draws_that_it_keeps(scratch_name):
    def kept(size, rng):
        p = rng.random(size)
        return p[rng.binomial(19, p) == 14]  # 1 in 20, and these are Beta(15, 6)

    def by_size(size, rng):
        p = kept(size, rng)
        return p.mean(), p.std() / np.sqrt(size)

    add_estimate(scratch_name, 15 / 21, mistakes={"Not n.": by_size, "The share.": [14 / 19, 0.5]})
    assert all(check(scratch_name, lambda *a: average(kept(*a)), rng=k).passed for k in range(10))
    assert check(scratch_name, by_size).mistake == "Not n."
    assert check(scratch_name, lambda n, r: average(r.random(n))).mistake == "The share."
    no_root = check(scratch_name, lambda n, r: ((p := kept(n, r)).mean(), p.std()))
    assert "does not shrink" in no_root.mistake


@pytest.mark.parametrize(
    ("exact", "options", "words"),
    [
        ([1, 2], {}, "single number"),
        (1, {"size": 10, "min_size": 20}, "min_size ≤ size"),
        (1, {"mistakes": [0.5]}, "must be a dict"),
        (1, {"mistakes": {"m": "half"}}, "real numbers"),
        (1, {"mistakes": {"m": lambda n, r: 0.5}}, "two numbers"),
    ],
)
def test_a_bad_declaration_is_refused(scratch_name, exact, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        add_estimate(scratch_name, exact, **options)
    assert scratch_name not in EXERCISES


def share(size, rng):
    return rng.binomial(size, EXERCISES["weldon_power"].exact) / size


def weldon(error):
    return lambda size, rng: (p := share(size, rng), error(p, size))


def test_a_forgotten_size_is_named():
    result = check("weldon_power", lambda size, rng: (float(rng.random() < 0.3), 0.0))
    assert "does not depend on size" in result.mistake


@pytest.mark.parametrize(("n", "written"), [(80, "80"), (2000, "2,000"), (24_000, "24,000")])
def test_a_fixed_n_is_named_whatever_it_is(n, written):
    result = check("weldon_power", weldon(lambda p, size: np.sqrt(p * (1 - p) / n)))
    assert f"a size of about {written}." in result.mistake


def test_a_share_whose_error_is_a_fifth_too_large_fails():
    for seed in range(5):
        result = check("weldon_power", weldon(lambda p, size: np.sqrt(p / size)), rng=seed)
        assert not result.passed
        assert "too large: about 1.19 times" in str(result)


@pytest.mark.parametrize(
    ("by", "passes"), [(0.84, False), (0.95, True), (1.05, True), (1.19, False)]
)
def test_a_means_error_may_be_a_tenth_off_and_no_more(scratch_name, by, passes):
    add_estimate(scratch_name, 3)
    result = check(scratch_name, lambda n, r: (r.normal(3, n**-0.5), by * n**-0.5))
    assert result.passed == passes
    assert ("says, to within about 1" in str(result)) == passes


def test_antithetic_pairs_may_beat_the_formula_with_an_error_of_their_own():
    def pairs(size, rng):
        u, p = rng.random(size // 2), EXERCISES["weldon_power"].exact
        return (u < p) / 2 + (1 - u < p) / 2

    assert check("weldon_power", lambda *a: average(pairs(*a))).passed
    result = check("weldon_power", lambda n, r: (p := pairs(n, r).mean(), np.sqrt(p * (1 - p) / n)))
    assert "fits the formula for a proportion, so the values are not independent" in str(result)


def test_a_diagnosis_stands_alone():
    for report in lambda hit, n: (hit.mean(), hit.std()), lambda hit, n: average(~hit):
        result = check("above_average_penguin", penguin(report))
        said = str(result).replace("A known slip gives these numbers: ", "")
        assert f"yet. {result.mistake} That is from" in said


def test_two_mistakes_with_one_value_are_both_offered(scratch_name):
    add_estimate(scratch_name, 3, mistakes={"One.": 0.5, "Another.": 0.5, "A third.": 0.6})
    assert (
        check(scratch_name, lambda n, r: average(r.random(n))).mistake == "One. Or else: Another."
    )


def test_a_rounded_constant_gets_no_guess():
    def answer(size, rng):
        p = 0.3333
        found = abs(rng.binomial(24000, 0.3377, size) - 24000 * p) > 1.96 * np.sqrt(
            24000 * p * (1 - p)
        )
        return found.mean(), found.std() / np.sqrt(size)

    result = check("weldon_power", answer)
    assert (result.passed, result.mistake) == (False, None)
    assert "The gap is small" in str(result)
    assert "Line" not in str(result)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda n, r: average(r.random(n) < 2), "holds for every draw"),
        (lambda n, r: average(r.poisson(7, n)), "They are no chances"),
    ],
)
def test_what_no_chance_could_be_is_described(scratch_name, answer, words):
    add_estimate(scratch_name, 0.3)
    assert words in str(check(scratch_name, answer))


@pytest.mark.parametrize("seed", range(3))
def test_the_formula_does_not_excuse_draws_that_depend_on_each_other(seed):
    def own_mean(size, rng):
        x = rng.multivariate_normal(MEAN, COV, size, method="cholesky")
        return average((x > x.mean(axis=0)).all(axis=1))

    assert not check("above_average_penguin", own_mean, rng=seed).passed


@pytest.mark.parametrize("seed", range(3))
def test_next_to_no_hits_get_no_guess_at_a_slip_with_few(seed):
    def two_plus(size, rng):  # half the hits of six claims a year, which is a declared slip
        n = np.arange(60)
        chance = stats.poisson.pmf(n, 6) @ stats.gamma.sf(60, 2 + n, scale=2)
        return (p := rng.binomial(size, chance) / size), np.sqrt(p * (1 - p) / size)

    result = check("insurer_tail", two_plus, rng=seed)
    assert (result.passed, result.mistake) == (False, None)
    assert "too low" in str(result)
    assert "Hold your steps" in str(result)


def test_an_undeclared_model_gets_what_was_seen_and_the_steps():
    result = check("insurer_tail", lambda n, r: average(r.gamma(2 * r.geometric(1 / 6, n), 2) > 60))
    assert result.mistake is None
    assert re.fullmatch(r".*too high.*size = 10,000\.\nHold your steps[^`]*", result.feedback)


def no_visits(r=0.469, p=0.141, scale=None):
    def answer(size, rng):
        first, second = rng.poisson(rng.gamma(r, scale or (1 - p) / p, size), (2, size))
        return average(second[first == 0] == 0)

    return answer


def test_a_slightly_wrong_constant_is_not_blamed_on_the_standard_error():
    result = check("no_visits_again", no_visits(r=0.46))
    assert (result.passed, result.mistake) == (False, None)
    assert "The gap is small" in str(result)


@pytest.mark.slow
def test_the_scale_one_over_p_fails_and_rounded_constants_pass():
    own = np.random.default_rng(0)
    trap = no_visits(scale=1 / 0.141)
    assert not check("no_visits_again", trap)
    assert not check("no_visits_again", lambda size, rng: trap(size, own))
    assert check("no_visits_again", no_visits(0.47, 0.14))


def off_by(errors):
    return lambda size, rng: (rng.normal(3 + errors / 5000**0.5, size**-0.5), size**-0.5)


@pytest.mark.parametrize("seed", range(3))
def test_a_pass_rules_out_a_slight_slip_and_only_that_slip_is_named(scratch_name, seed):
    add_estimate(scratch_name, 3, mistakes={"Slight.": 3 + 0.3 / 5000**0.5})
    assert check(scratch_name, off_by(0), rng=seed).passed
    assert check(scratch_name, off_by(0.3), rng=seed).mistake == "Slight."
    result = check(scratch_name, off_by(0.55), rng=seed)
    assert (result.passed, result.mistake) == (False, None)


def test_a_small_call_that_keeps_no_draw_does_not_fail_a_right_answer(scratch_name):
    def answer(size, rng):
        return (np.nan, np.nan) if size < 5000 and next(luck) else off_by(0)(size, rng)

    luck = iter([False, False, True])
    add_estimate(scratch_name, 3)
    assert check(scratch_name, answer).passed
