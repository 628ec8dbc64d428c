"""Lab D: its code on counts of a student's own, its exercises, and its explorer."""

import ast
import itertools
import re
from functools import partial

import numpy as np
import pytest
from scipy import optimize, special, stats

from helpers import datasets, explorers
from tests.catalogue import EXERCISES
from tests.checking.no_clock import check
from tests.course_files import cells, lecture
from tests.notebooks.reading import tagged
from tests.notebooks.running import recipe, run

MODELS = [["mean"], ["mean", "weight"], ["mean", "r"], ["mean", "r", "weight"]]


def examples():
    rng = np.random.default_rng(0)
    visits = datasets.load("doctor_visits")
    return {
        "doctor": np.repeat(visits["visits"], visits["people"]),
        "inflated": rng.negative_binomial(4, 1 / 3, 500) * (rng.random(500) > 0.2),
        "thousands": rng.negative_binomial(5, 0.001, 100),
        "far apart": rng.poisson(46, 15) * (np.arange(15) < 3),
        "rare": np.array([0] * 200 + [1, 1, 7]),
        "outlier": np.append(rng.poisson(2, 100), 5000),
        "five": np.array([0, 0, 3, 1, 9]),
        "underdispersed": rng.binomial(10, 0.5, 300),
        "constant": np.full(20, 4),
    }


COUNTS = examples()


@pytest.fixture(scope="module")
def code():
    """Return the functions and bounds that the lab defines, without running its examples."""
    (setup,) = tagged(lecture("D"), "setup")
    run(setup.source, names := {})
    for cell in cells(lecture("D"), "code"):
        for node in ast.parse(cell.source).body:
            source = ast.unparse(node)
            if source.startswith(("def ", "allowed =")):
                run(source, names)
    return names


@pytest.fixture(scope="module")
def fit_rate():
    return recipe("D")["fit_rate"]


@pytest.fixture(scope="module")
def spread():
    return recipe("D")["spread"]


def best_negative_binomial(x):
    """Return the highest log-likelihood on a fine grid of r. The best mean is the average."""
    k, times = np.unique(x, return_counts=True)
    r = np.logspace(-4, 6, 4001)[:, None]
    return (stats.nbinom.logpmf(k, r, r / (r + x.mean())) @ times).max()


def best_inflated_poisson(x):
    """Return the highest log-likelihood, from the equations that the estimates satisfy."""
    rest, zeros = x[x > 0], np.mean(x == 0)
    if zeros <= np.exp(-x.mean()):
        return stats.poisson.logpmf(x, x.mean()).sum()
    mean = optimize.brentq(lambda m: m / -np.expm1(-m) - rest.mean(), 1e-9, 1e9)
    truncated = stats.poisson.logpmf(rest, mean) - np.log(-np.expm1(-mean))
    return stats.bernoulli.logpmf(x == 0, zeros).sum() + truncated.sum()


@pytest.mark.parametrize("name", COUNTS)
def test_each_fit_reaches_the_maximum_and_stays_in_range(code, name):
    x = COUNTS[name]
    fits = [code["fit_counts"](x, free) for free in MODELS]
    poisson, inflated, nbinom, both = (height for _, height in fits)
    assert poisson == pytest.approx(stats.poisson.logpmf(x, x.mean()).sum(), abs=0.02)
    assert inflated == pytest.approx(best_inflated_poisson(x), abs=0.02)
    assert nbinom == pytest.approx(best_negative_binomial(x), abs=0.05)
    assert both > max(inflated, nbinom) - 0.05
    for best, _ in fits:
        assert min(best.values()) > 0
        assert best.get("weight", 0) < 1


def test_the_doctors_visits_need_no_extra_zeros(code):
    best, _ = code["fit_counts"](COUNTS["doctor"], MODELS[-1])
    assert best == pytest.approx({"mean": 2.8604, "r": 0.68, "weight": 0}, abs=1e-3)


@pytest.mark.parametrize("bad", [-999, 2.5, np.nan, np.inf])
def test_what_is_no_count_is_refused(code, bad):
    with pytest.raises(ValueError, match="whole numbers"):
        code["fit_counts"](np.array([0, 1, bad]), ["mean"])


def test_a_plain_list_is_fitted(code):
    best, _ = code["fit_counts"]([0, 1, 1, 6], ["mean"])
    assert best["mean"] == pytest.approx(2, rel=1e-3)


def test_the_sampler_and_the_likelihood_are_one_model(code):
    model = {"mean": 3, "r": 2, "weight": 0.3}
    exact = 0.7 * stats.nbinom.pmf(np.arange(15), 2, 0.4) + 0.3 * (np.arange(15) == 0)
    assert np.exp(code["log_chances"](np.arange(15), **model)) == pytest.approx(exact)
    drawn = code["draw_counts"](100_000, np.random.default_rng(0), **model).clip(max=15)
    expected = 100_000 * np.append(exact, 1 - exact.sum())
    assert stats.chisquare(np.bincount(drawn), expected).pvalue > 1e-3


@pytest.mark.parametrize(
    ("name", "free", "stuck"),
    [
        ("underdispersed", ["mean", "r"], ["r"]),
        ("constant", ["mean", "r", "weight"], ["r", "weight"]),
        ("doctor", ["mean", "r", "weight"], ["weight"]),
        ("inflated", ["mean", "r", "weight"], []),
        ("thousands", ["mean", "r"], []),
    ],
)
def test_a_fit_on_a_bound_says_so(code, capsys, name, free, stuck):
    code["fit_counts"](COUNTS[name], free)
    assert re.findall(r"(\w+) has run to its bound", capsys.readouterr().out) == stuck


def most_likely_r(x):
    """Return the r at which the slope of the log-likelihood is 0."""

    def slope(r):
        return np.mean(special.digamma(x + r)) - special.digamma(r) - np.log1p(x.mean() / r)

    return optimize.brentq(slope, 1e-3, 1e3)


def test_large_counts_reach_no_bound(code, fit_rate):
    x = np.random.default_rng(0).negative_binomial(2, 2 / 1002, 500)
    exact = pytest.approx((x.mean(), most_likely_r(x)), rel=1e-3)
    assert tuple(code["fit_counts"](x, ["mean", "r"])[0].values()) == exact
    assert code["refit"](x) == exact
    assert fit_rate(x, 1)[:2] == exact


@pytest.mark.parametrize("mean", [0.01, 40, 5000])
@pytest.mark.parametrize("free", MODELS[:3], ids="-".join)
def test_a_fit_is_drawn_over_the_data_that_it_is_given(code, mean, free):
    x = np.random.default_rng(2).negative_binomial(3, 3 / (3 + mean), 700)
    shown = repr(code["over_the_data"](x, code["fit_counts"](x, free)[0], "Mine"))
    assert "of 700 data values" in shown
    means = [float(found) for found in re.findall(r"mean ([\d.]+\d)", shown)]
    assert means == pytest.approx([x.mean()] * 2, rel=0.01, abs=0.005)


def test_there_are_enough_tables_for_a_95_percent_interval(code, spread):
    # Between two percentiles of uniform draws lies just the chance that their interval covers.
    rng = np.random.default_rng(0)
    taught = [np.percentile(code["bootstrap"](float, rng.random), [2.5, 97.5]) for _ in range(100)]
    copied = [spread(float, np.random.Generator.random, rng)[1:] for _ in range(100)]
    for intervals in taught, copied:
        assert np.diff(intervals).mean() == pytest.approx(0.95, abs=0.005)  # 100 tables give 0.93


def test_em_never_descends_and_ends_at_old_faithfuls_maximum(code):
    waits = datasets.load("old_faithful")["waiting"]
    fit, heights = np.array([[0.5, 0.5], [65, 70], [10, 10]]), []
    for _ in range(60):
        shares, height = code["e_step"](waits, *fit)
        fit = code["m_step"](waits, shares)
        heights.append(height)
    assert np.diff(heights).min() > -1e-9
    assert heights[-1] == pytest.approx(-1034.00, abs=0.005)
    assert np.ravel(fit) == pytest.approx([0.361, 0.639, 54.61, 80.09, 5.87, 5.87], abs=0.005)


@pytest.mark.parametrize("name", ["doctor", "inflated", "thousands", "rare", "outlier"])
@pytest.mark.parametrize("exposure", [1, 1e-12, 1e12])
def test_the_recipe_finds_the_maximum_in_any_unit(fit_rate, name, exposure):
    x = COUNTS[name][::20] if name == "doctor" else COUNTS[name]
    rate, r, _ = fit_rate(x.tolist(), exposure)
    assert (rate * exposure, r) == pytest.approx((x.mean(), most_likely_r(x)), rel=1e-3)


def test_the_recipe_fits_and_draws_huge_counts(fit_rate):
    rng = np.random.default_rng(3)
    x = rng.negative_binomial(5, 5 / 1e8, 400)
    rate, r, draw = fit_rate(x, 1)
    assert (rate, r) == pytest.approx((x.mean(), most_likely_r(x)), rel=5e-3)
    assert stats.kstest(draw(rng), stats.gamma(r, scale=rate / r).cdf).pvalue > 1e-3


def test_one_model_gives_the_truncated_likelihood_and_the_truncated_sampler(fit_rate):
    rng = np.random.default_rng(4)
    x = rng.negative_binomial(2, 2 / 6, 5000)
    x = x[x > 0]
    rate, r, draw = fit_rate(x, 1, truncated=True)
    model = stats.nbinom(r, r / (r + rate))
    assert model.mean() / model.sf(0) == pytest.approx(x.mean(), rel=1e-3)  # holds at the maximum
    assert (rate, r) == pytest.approx((4, 2), rel=0.15)
    drawn = np.bincount(draw(rng).astype(int).clip(max=15))
    expected = len(x) * np.append(model.pmf(np.arange(1, 15)), model.sf(14)) / model.sf(0)
    assert drawn[0] == 0
    assert stats.chisquare(drawn[1:], expected).pvalue > 1e-3


@pytest.mark.slow
def test_the_interval_for_a_truncated_rate_lies_about_the_estimate(fit_rate, spread):
    rng = np.random.default_rng(5)
    x = rng.negative_binomial(2, 2 / 6, 400)
    rate, _, draw = fit_rate(x[x > 0], 1, truncated=True)
    error, low, high = spread(lambda x: fit_rate(x, 1, truncated=True)[0], draw, rng, tables=60)
    assert (low + high) / 2 == pytest.approx(rate, abs=error)


def test_exposures_are_allowed_for_in_the_fit_and_in_the_draws(fit_rate):
    rng = np.random.default_rng(6)
    people = rng.lognormal(9, 1, 2000)
    x = rng.poisson(people * rng.gamma(20, 0.1 / 20, 2000))
    rate, r, draw = fit_rate(x, people)
    assert rate == pytest.approx(0.1, rel=0.02)  # four standard errors, as is the next
    assert r == pytest.approx(20, rel=0.13)
    assert fit_rate(x, 1)[1] < 1.5
    assert stats.ks_2samp(draw(rng) / people, x / people).pvalue > 1e-3
    with pytest.raises(TypeError, match="exposure"):
        fit_rate(x)


@pytest.mark.parametrize(
    ("counts", "truncated", "words"),
    [
        (COUNTS["underdispersed"], False, "Poisson fits"),
        ([4] * 50, False, "Poisson fits"),
        ([10**6] * 50, False, "Poisson fits"),
        ([10**9] * 50, False, "Poisson fits"),
        ([0] * 500 + [1], False, "Poisson fits"),
        ([0] * 5000 + [10**9], False, "not trust"),
        ([1] * 60 + [2] * 5 + [3, 50, 400], True, "not trust"),
    ],
    ids=["narrow", "ties", "large ties", "huge ties", "one event", "one spike", "long tail"],
)
def test_the_recipe_says_what_a_bound_means(fit_rate, counts, truncated, words):
    with pytest.warns(UserWarning, match=f"bound.*{words}"):
        fit_rate(counts, 1, truncated)


def test_the_recipe_warns_of_ten_rows(fit_rate):
    x = np.array([0, 0, 3, 1, 9, 2, 0, 14, 5, 1])
    with pytest.warns(UserWarning, match="few counts"):
        assert fit_rate(x, 1)[:2] == pytest.approx((x.mean(), most_likely_r(x)), rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        *[(([0, 1, bad], 1), "whole numbers") for bad in (-1, 2.5, np.nan, np.inf, 1e15)],
        (([[1, 2], [3, 4]], 1), "a list"),
        (([0, 1, 5], 1, True), "from 1"),
        *[(([0, 1, 5], [1, 1, bad]), "above 0") for bad in (0, -1, np.nan, np.inf)],
        (([0, 1, 5], [1, 2]), "one for each"),
        *[((counts, 1), "needs two counts") for counts in ([], [3], [0] * 40)],
        (([1] * 40, 1, True), "one above 1"),
    ],
)
def test_the_recipe_refuses_what_it_cannot_fit(fit_rate, arguments, words):
    with pytest.raises(ValueError, match=words):
        fit_rate(*arguments)


def test_a_file_is_fitted_and_given_its_errors_as_the_lab_says(code, tmp_path, monkeypatch):
    text = "\n".join(cell.source for cell in cells(lecture("D"), "markdown"))
    (reading,) = re.findall(r"`(mine = datasets\.read.*?)`", text)
    (cell,) = (cell for cell in cells(lecture("D"), "code") if "\nmine = " in cell.source)
    first, _, *rest = cell.source.splitlines()
    x = np.random.default_rng(1).negative_binomial(4, 4 / 44, 200)
    (tmp_path / "mine.csv").write_text("site,count\n" + "".join(f"A,{k}\n" for k in x))
    monkeypatch.chdir(tmp_path)
    shown = run("\n".join([first, reading, *rest]), code | recipe("D"))
    errors = [float(error) for error in re.findall(r"error ([\d.]+)", shown)]
    variances = np.array([x.mean() + x.mean() ** 2 / most_likely_r(x), x.var()])
    assert errors == pytest.approx(np.sqrt(variances / 200), rel=0.09)  # four Monte Carlo errors


def em(counts, steps, weight=0.7, low=1, high=4, share=lambda well, ill: well / (well + ill)):
    k, times = np.unique(counts, return_counts=True)
    for _ in range(steps):
        well = share(weight * stats.poisson.pmf(k, low), (1 - weight) * stats.poisson.pmf(k, high))
        weight = np.average(well, weights=times)
        low, high = (np.average(k, weights=times * part) for part in (well, 1 - well))
    return [weight, low, high]


def wholly(well, ill):
    return well > ill


FOLLOWED = np.array(
    [
        [0, 1, 5, 2, 0, 8, 3, 0, 6, 1, 4, 2],
        [1, 0, 7, 2, 0, 6, 5, 1, 4, 3, 7, 0],
        [0, 2, 4, 4, 0, 9, 2, 0, 7, 1, 5, 1],
    ]
)


def resampled(size, rng, units=FOLLOWED.T, count=None):
    sd = rng.choice(units, (size, count or len(units))).reshape(size, -1).mean(axis=1).std()
    return sd, sd / np.sqrt(2 * size)


def test_the_exercises_agree_with_other_routes():
    rng = np.random.default_rng(7)
    well = rng.random(10**6) < 0.7
    counts = rng.poisson(np.where(well, 1, 4))
    assert check("one_em_step", [well[counts == 2].mean(), *em([0, 2, 7], 1)[:2]]).passed

    k, times = np.unique(COUNTS["doctor"], return_counts=True)

    def loss(theta):
        return -times @ np.log(stats.poisson.pmf(k[:, None], theta[1:]) @ [theta[0], 1 - theta[0]])

    top = optimize.minimize(loss, [0.7, 1, 4], bounds=[(0.1, 0.9), (0.1, 3), (3, 20)]).x
    assert check("two_kinds_of_patient", top).passed

    every = np.array(list(itertools.product([0, 1, 1, 6], repeat=4)))
    answer = [np.mean(every.max(axis=1) < 6), every.mean(axis=1).std()]
    assert check("four_patients_bootstrap", answer).passed

    sd, error = resampled(50_000, rng)
    assert EXERCISES["followed_patients_error"].exact == pytest.approx(sd, abs=4 * error)


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("one_em_step", [0.557, *em([0, 2, 7], 1, weight=0.5)[:2]], "weights are left out"),
        ("one_em_step", [0.745, *em([0, 2, 7], 1, share=wholly)[:2]], "wholly"),
        ("one_em_step", [0.745, 1.727, 0.875], "sum of the responsibilities"),
        ("one_em_step", [0.745, 0.576, 1.511 / 3], "divided by 3"),
        ("two_kinds_of_patient", em(COUNTS["doctor"], 1), "one step"),
        ("two_kinds_of_patient", em(COUNTS["doctor"], 10), "ten steps"),
        ("two_kinds_of_patient", em(COUNTS["doctor"], 50, share=wholly), "wholly"),
        ("two_kinds_of_patient", em(datasets.load("doctor_visits")["visits"], 200), "once"),
        ("four_patients_bootstrap", [0.75, 1.173], "one draw"),
        ("four_patients_bootstrap", [0.368, 1.173], "limit"),
        ("four_patients_bootstrap", [0.316, stats.sem([0, 1, 1, 6])], "divided by 3"),
        ("four_patients_bootstrap", [0.316, 0.707], "Poisson"),
    ],
)
def test_a_slip_on_paper_is_named(name, answer, words):
    assert words in check(name, answer).mistake


@pytest.mark.slow
@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"units": FOLLOWED.ravel()}, "one by one"),
        ({"units": FOLLOWED}, "years are resampled"),
        ({"units": FOLLOWED.sum(axis=0)}, "total"),
        ({"count": 36}, "36 patients"),
    ],
)
def test_a_slip_in_resampling_is_named(slip, words):
    assert words in check("followed_patients_error", partial(resampled, **slip), full=True).mistake


def journey(number):
    """Return the fitted weight and the gain in log-likelihood, at each step of a journey."""
    explorer = explorers.em_steps()
    shown = [repr(explorer.compose(**step)) for step in explorer.journeys[number - 1].steps]
    found = [re.search(r"weight ([\d.]+),.*gained (\S+)", text).groups() for text in shown]
    return np.array(found, float).T


def test_em_finds_humps_that_are_far_apart_and_levels_off():
    weights, gains = journey(1)
    assert np.all(np.diff(gains) >= 0)
    assert gains[-1] == pytest.approx(gains[-5], abs=0.001)
    assert weights[-1] == pytest.approx(0.3, abs=0.05)


def test_em_stalls_where_the_humps_overlap():
    weights, gains = journey(2)
    assert weights[-1] == pytest.approx(0.5, abs=0.05)  # the truth is 0.3
    assert gains[-1] == pytest.approx(gains[1], abs=0.002)


def test_em_cannot_part_equal_components():
    weights, gains = journey(3)
    assert set(weights) == {0.5}
    assert set(gains) == {0}
