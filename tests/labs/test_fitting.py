"""Lecture 4's code for fitting, run as a student would run it on counts of their own."""

import re

import numpy as np
import pytest
from scipy import optimize, stats

from helpers import datasets
from tests.course_files import cells, lecture
from tests.notebooks.reading import tagged
from tests.notebooks.running import run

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
    """Return the functions and tables that the lecture defines, without running its examples."""
    wanted = "log_chances|turn_back|fit_counts|draw_counts|predictive_check|bootstrap"
    (setup,) = tagged(lecture(4), "setup")
    run(setup.source, names := {})
    for cell in cells(lecture(4), "code"):
        if re.search(rf"(?m)^def ({wanted})\(", cell.source):
            run(re.sub(r"(?m)^bootstrap\(.*", "", cell.source), names)
    return names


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


@pytest.mark.parametrize("bad", [-999, 2.5, np.nan])
def test_what_is_no_count_is_refused(code, bad):
    with pytest.raises(ValueError, match="whole numbers"):
        code["fit_counts"](np.array([0, 1, bad]), ["mean"])


def test_the_sampler_and_the_likelihood_are_one_model(code):
    model = {"mean": 3, "r": 2, "weight": 0.3}
    exact = 0.7 * stats.nbinom.pmf(np.arange(15), 2, 0.4) + 0.3 * (np.arange(15) == 0)
    assert np.exp(code["log_chances"](np.arange(15), **model)) == pytest.approx(exact)
    drawn = code["draw_counts"](100_000, np.random.default_rng(0), **model).clip(max=15)
    expected = 100_000 * np.append(exact, 1 - exact.sum())
    assert stats.chisquare(np.bincount(drawn), expected).pvalue > 1e-3


def test_a_file_is_fitted_checked_and_given_its_error_as_the_lecture_says(
    code, tmp_path, monkeypatch
):
    text = "\n".join(cell.source for cell in cells(lecture(4), "markdown"))
    (reading,) = re.findall(r"`(mine = datasets\.read.*?)`", text)
    x = np.random.default_rng(1).poisson(40, 200)  # with no zeros, in the data or the model
    (tmp_path / "mine.csv").write_text("site,count\n" + "".join(f"A,{k}\n" for k in x))
    monkeypatch.chdir(tmp_path)
    run(reading, names := dict(code))
    check = "predictive_check(mine, fit_counts(mine, ['mean'])[0], rng)"
    assert f"data: ({x.max()}.00)" in run(check, names)
    shown = run("bootstrap(mine, ['mean'], rng)", names)
    error = float(re.search(r"standard error ([\d.]+)", shown)[1])
    # An sd from 100 values is known to 7%.
    assert error == pytest.approx(np.sqrt(x.mean() / 200), rel=0.25)
