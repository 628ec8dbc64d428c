"""Lab E: what it prints and claims, its explorer, its exercises and its recipe."""

import re
from functools import cache, partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from helpers import explorers
from problem_bank.simulation_study.kinds import error_of_a_trial, power_of_a_trial
from problem_bank.slips import VARIANCE_AS_SD
from tests.checking.no_clock import check
from tests.course_files import cells, lecture
from tests.notebooks.running import recipe


def printed(code):
    """Return the numbers that the one cell with this code printed, in a row for each line."""
    (cell,) = (cell for cell in cells(lecture("E"), "code") if code in cell.source)
    lines = "".join(out.get("text", "") for out in cell.outputs).splitlines()
    rows = [re.findall(r"-?\d+\.?\d*", line) for line in lines]
    return [[float(number) for number in row] for row in rows if row]


def power(classes, pupils=20, icc=0.05, effect=0.3):
    """Return the power on class means, by the F distribution where the lab uses the t."""
    df, variance = 2 * classes - 2, 2 * (icc + (1 - icc) / pupils) / classes
    return stats.ncf.sf(stats.f.ppf(0.95, 1, df), 1, df, effect**2 / variance)


def coverage_on_pupils(classes, icc):
    """Average the coverage over the sums of squares between classes and within them."""
    n, inflation, grid = 20 * classes, 1 + 19 * icc, (np.arange(100) + 0.5) / 100
    between = inflation * stats.chi2.ppf(grid, 2 * classes - 2)
    within = (1 - icc) * stats.chi2.ppf(grid, 2 * (n - classes))
    variance = np.add.outer(between, within) / (2 * n - 2)
    return (
        1 - 2 * stats.norm.sf(stats.t.ppf(0.975, 2 * n - 2) * (variance / inflation) ** 0.5).mean()
    )


def assert_near(value, error, exact):
    assert abs(value - exact) < 3.5 * error


def test_the_false_alarms_are_16_and_5_percent():
    on_pupils, on_classes = printed("rejects {with_error")
    assert 1 - coverage_on_pupils(10, 0.05) == pytest.approx(0.16, abs=0.005)
    assert_near(*on_pupils, 1 - coverage_on_pupils(10, 0.05))
    assert_near(*on_classes, 0.05)


def test_only_coverage_tells_the_methods_apart():
    on_pupils, on_classes = np.reshape(printed("'MSE'"), (2, 3, 2))
    assert_allclose(on_pupils[:2], on_classes[:2])
    assert_near(*on_pupils[2], coverage_on_pupils(10, 0.05))
    for measure, exact in zip(on_classes, [0, 0.0195, 0.95], strict=True):
        assert_near(*measure, exact)


def test_the_grid_agrees_with_the_exact_coverages():
    rows = printed("first, second = coverages")
    assert len(rows) == 6
    for icc, classes, *measures in rows:
        assert_near(*measures[:2], coverage_on_pupils(classes, icc))
        assert_near(*measures[2:], 0.95)


@pytest.mark.parametrize("code", ["def exact_power", "class_means(40_000"])
def test_the_printed_powers_are_right(code):
    rows = printed(code)
    assert len(rows) >= 3
    for classes, value, error, exact in rows:
        assert exact == pytest.approx(power(classes), abs=0.00005)
        assert_near(value, error, exact)


def test_the_long_run_passes_18_classes_which_fall_short():
    rows = printed("class_means(40_000")
    assert all(value > exact for _, value, _, exact in rows)
    assert power(18) < 0.8 < min(rows[1][1], power(19))


def test_the_textbook_asks_for_176_pupils():
    assert power(175, pupils=1) < 0.8 < power(176, pupils=1)


def test_common_numbers_shrink_only_the_error_of_the_gain():
    fresh, common, _ = printed("with_18 =")
    assert fresh[2] == pytest.approx(common[2], rel=0.05)
    assert (fresh[4] / common[4]) ** 2 == pytest.approx(5.5, abs=0.5)
    assert_near(*common[3:], power(19) - power(18))


def test_the_published_estimates_agree_with_the_integral():
    estimates = stats.norm(0.3, 0.0195**0.5).ppf((np.arange(4000) + 0.5) / 4000)
    published = stats.chi2.cdf(18 * estimates**2 / (0.0195 * stats.f.ppf(0.95, 1, 18)), 18)
    assert_near(*printed('"published')[1], np.average(estimates, weights=published))


def test_darwins_count_agrees_with_a_convolution():
    ways = np.array([1])  # of choosing sizes that add up to 0, 1, 2, and so on
    for size in 49, 67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, 48:
        ways = np.pad(ways, (0, size)) + np.pad(ways, (size, 0))
    count = 2 * ways[: 67 + 48 + 1].sum()
    assert printed("darwin = ") == [[count, 2**15, round(count / 2**15, 4)]]
    assert printed("stats.permutation_test")[0] == [round(count / 2**15, 4)]


def test_shuffling_pupils_rejects_as_often_as_the_t_test_on_them():
    rng = np.random.default_rng(0)
    shifts = rng.normal(0, 0.05**0.5, (2000, 20)).repeat(20, axis=1)
    scores = rng.normal(shifts, 0.95**0.5)
    arms = np.repeat([1.0, -1.0], 200)
    shuffles = rng.permuted(np.tile(arms, (999, 1)), axis=1)
    as_extreme = (abs(shuffles @ scores.T) >= abs(scores @ arms)).sum(axis=0)
    rejected = (as_extreme + 1) / 1000 <= 0.05
    assert_near(rejected.mean(), stats.sem(rejected), 1 - coverage_on_pupils(10, 0.05))


def test_unequal_classes_fall_short_of_80_percent():
    _, mse, coverage, (rejected, error), _ = printed("truth=0.3")
    assert_near(*mse, 2 * np.mean(0.05 + 0.95 / np.arange(5, 36)) / 19)
    assert_near(*coverage, 0.95)
    assert rejected + 3 * error < 0.8


@cache
def explorer():
    return explorers.power_curve()


def along(journey, **values):
    """Return the rates on pupils and on classes, and the description, at a step of a journey."""
    (step,) = (s for s in explorer().journeys[journey - 1].steps if values.items() <= s.items())
    words = explorer().compose(**step).description
    rates = [found.split(", ") for found in re.findall(r"\((.*?)\)", words)]
    return *np.array(rates[:2], float), words


def test_with_no_effect_the_explorers_tests_reject_16_and_5_percent():
    on_pupils, on_classes, words = along(1, effect=0)
    assert_allclose(on_pupils, 0.16, atol=0.04)
    assert_allclose(on_classes, 0.05, atol=0.025)
    assert "out of reach" in words


@pytest.mark.parametrize(
    ("journey", "values", "needed"),
    [
        (2, {"pupils": 20}, 19),
        (2, {"pupils": 100}, 12),
        (3, {"icc": 0.1}, 27),
        (3, {"icc": 0.2}, 43),
    ],
)
def test_the_explorer_needs_the_classes_that_the_lab_says(journey, values, needed):
    _, on_classes, words = along(journey, **values)
    assert f"takes {needed} classes" in words
    assert power(needed - 1, **values) < 0.8 < power(needed, **values)
    assert_allclose(on_classes, power(np.array([10, 20, 40]), **values), atol=0.055)


def averaged(values):
    return values.mean(), stats.sem(values)


def pilot(size, rng, error=lambda x: stats.tstd(x, axis=1) - 10):
    return averaged(error(50 + 10 * rng.standard_normal((size, 3))))


def larger(size, rng, between=5, within=95, level=0.05, effect=3):
    means = rng.normal(0, (between + within / 40) ** 0.5, (2, size, 15))
    statistic = stats.f_oneway(means[0], means[1] + effect, axis=1).statistic
    return averaged(statistic > stats.f.isf(level, 1, 28))


def error_of_the_difference():
    one_class = 15**2 * (0.9 * np.eye(25) + 0.1)
    return np.sqrt(2 * one_class.mean() / 12)


def five_pairs():
    test = stats.permutation_test([[7, -3, 1, 9, 2]], np.sum, permutation_type="samples")
    return [test.statistic, test.pvalue]


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("design_effect", [error_of_the_difference() ** 2 / 1.5, error_of_the_difference()]),
        ("pilot_bias", pilot),
        ("replicates_for_power", stats.bernoulli(0.9).var() / 0.004**2),
        ("larger_classes", larger),
        ("five_pairs", five_pairs()),
    ],
)
def test_an_answer_by_another_route_passes(name, answer):
    assert check(name, answer, full=True).passed


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("design_effect", [3.5, 2.29], "m − 1"),
        ("design_effect", [3.4, 1.22], "independent pupils"),
        ("design_effect", [3.4, 1.6], "one arm"),
        ("pilot_bias", partial(pilot, error=lambda x: x.std(axis=1) - 10), "ddof=1"),
        ("pilot_bias", partial(pilot, error=lambda x: x.std(axis=1, ddof=1)), "Subtract the truth"),
        ("replicates_for_power", 75, "Square it"),
        ("replicates_for_power", 15_625, "worst case"),
        ("larger_classes", partial(larger, between=0), "shifts are left out"),
        ("larger_classes", partial(larger, within=0), "noise is left out"),
        ("larger_classes", partial(larger, between=7.375**2, within=0), VARIANCE_AS_SD),
        ("larger_classes", partial(larger, level=0.1), "one tail"),
        ("larger_classes", partial(larger, effect=0), "significance level"),
        ("five_pairs", [16, 5 / 32], "one tail"),
        ("five_pairs", [16, 6 / 32], "equal the real one"),
    ],
)
def test_a_slip_is_named(name, answer, words):
    assert words in check(name, answer, full=True).mistake


def test_a_margin_from_one_arms_own_variance_is_named():
    def answer(size, rng):
        old, new = rng.normal(0, (15 + 120 / 10) ** 0.5, (2, size, 4))
        margin = stats.t.ppf(0.975, 6) * stats.sem(old, axis=1)
        return averaged(abs(new.mean(axis=1) + 4 - old.mean(axis=1)) > margin)

    exercise = power_of_a_trial(4, 10, between=15, within=120, effect=4)
    value, error = answer(100_000, np.random.default_rng(0))
    (words,) = (words for words, slip in exercise.mistakes if abs(slip - value) < 3.5 * error)
    assert "one arm's mean" in words


def test_no_slip_rests_on_classes_that_the_statement_does_not_give():
    exercise = error_of_a_trial(5, 22, between=24, within=125, lot="strangers")
    assert not any("whole classes" in words for words, _ in exercise.mistakes)


@pytest.fixture(scope="module")
def performance():
    return recipe("E")["performance"]


@pytest.fixture(scope="module")
def replicate():
    return recipe("E")["replicate"]


def intervals(estimates, margin=1.0):
    return np.column_stack([estimates, estimates - margin, estimates + margin])


def normal_rows(size=4000):
    return intervals(np.random.default_rng(0).normal(2.5, 1, size), 1.96)


@pytest.mark.parametrize(("shift", "unit"), [(0, 1), (0, 1e140), (0, 1e-140), (1e12, 1)])
def test_the_recipe_finds_each_measure_and_its_error(performance, shift, unit):
    table = performance(shift + unit * normal_rows(), truth=shift + 2 * unit, null=shift)
    squares = stats.ncx2(1, 0.5**2)
    covered = stats.bernoulli(stats.ncx2.cdf(1.96**2, 1, 0.5**2))
    rejected = stats.bernoulli(stats.ncx2.sf(1.96**2, 1, 2.5**2))
    for name, one, scale in [
        ("bias", stats.norm(0.5), unit),
        ("MSE", squares, unit**2),
        ("coverage", covered, 1),
        ("rejected", rejected, 1),
    ]:
        value, error = np.divide(table[name], scale)
        assert error == pytest.approx(one.std() / 4000**0.5, rel=0.1), name
        assert_near(value, error, one.mean())


def test_the_recipe_takes_tied_integers_and_counts_an_end_as_covering(performance):
    table = performance(intervals(np.tile([0, 1, 2, 3], 25), 1).astype(np.int8), truth=1)
    assert_allclose([value for value, _ in table.values()], [0.5, 1.5, 0.75, 0.5, 0])


def test_an_interval_that_never_misses_still_has_an_error(performance):
    value, error = performance(intervals(normal_rows(200)[:, 0], np.inf), 2)["coverage"]
    assert value == 1
    assert value - 2 * error < 0.99  # which gives 200 hits in one study out of seven


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (normal_rows(10), "Few replicates"),
        (normal_rows(200)[:, [1, 0, 2]], "Is the estimate first"),
        (intervals(np.random.default_rng(1).standard_cauchy(2000)), "heavy tails"),
        (intervals(np.full(50, 2.0)), "All estimates are equal"),
    ],
)
def test_the_recipe_warns_when_its_errors_are_in_doubt(performance, rows, words):
    with pytest.warns(UserWarning, match=words):
        table = performance(rows, truth=2)
    assert table["bias"][0] == pytest.approx(rows[:, 0].mean() - 2)


def test_failed_rows_are_counted_and_left_out(performance):
    rows = normal_rows(396)
    failures = [[np.nan, 0, 1], [np.inf, 0, 1], [1, 0, np.nan], [None] * 3]
    with pytest.warns(UserWarning, match="4 failed"):
        table = performance([*rows, *failures], truth=2)
    assert table["failed"][0] == 0.01
    assert table["MSE"] == performance(rows, truth=2)["MSE"]


@pytest.mark.parametrize(
    ("rows", "truth", "words"),
    [
        (normal_rows(1), 2, "Two replicates"),
        (normal_rows(50) * np.nan, 2, "Two replicates"),
        ([], 2, "needs a row"),
        (normal_rows(50).T, 2, "needs a row"),
        ([(1, (0, 2))] * 50, 2, "needs a row"),
        (normal_rows(50)[:, [0, 2, 1]], 2, "low end above"),
        (normal_rows(50), np.nan, "one finite number"),
        (normal_rows(50), [1, 2], "one finite number"),
        (normal_rows(50) * 1e200, 0, "Rescale"),
        (normal_rows(50) * 1e-200, 0, "Rescale"),
    ],
)
def test_the_recipe_refuses_what_it_cannot_measure(performance, rows, truth, words):
    with pytest.raises(ValueError, match=words):
        performance(rows, truth)


def test_a_replicate_can_be_made_again_and_a_group_of_one_is_reported(replicate):
    def simulate(rng):
        return rng.normal(size=rng.integers(1, 5))

    def analyse(x):
        margin = (float(np.sum((x - x.mean()) ** 2)) / (len(x) - 1)) ** 0.5
        return x.mean(), x.mean() - margin, x.mean() + margin

    again = [simulate(np.random.default_rng([7, k])) for k in range(40)]
    alone = [k for k, x in enumerate(again) if len(x) == 1]
    words = f"{len(alone)} analyses failed. Replicate {alone[0]} raised ZeroDivisionError"
    with pytest.warns(UserWarning, match=words):
        rows = replicate(simulate, analyse, 40, seed=7)
    assert_allclose(np.array(rows)[:, 0], [x.mean() if len(x) > 1 else np.nan for x in again])
