"""The optional exercises of lectures 4 and 5, answered by other routes and with real slips."""

from functools import partial

import numpy as np
import pytest
from scipy import integrate, stats

from tests.catalogue import EXERCISES
from tests.checking.no_clock import check

CAUGHT, ANGLERS = np.arange(1, 7), np.array([62, 48, 26, 10, 3, 1])


def anglers(times=ANGLERS, unseen=lambda m: 150 / (1 - np.exp(-m)) - 150):
    m = np.linspace(0.5, 5, 4501)[:, None]
    heights = np.log(stats.poisson.pmf(CAUGHT, m) / stats.poisson.sf(0, m)) @ times
    best = m[heights.argmax(), 0]
    return [best, unseen(best)]


def quiet_week(size, rng, weeks=100, refit=lambda x: np.exp(-x.mean(axis=1)), spread=np.std):
    value = spread(refit(rng.poisson(1.5, (size, weeks))))
    return value, value / np.sqrt(2 * size)


def pareto(formula):
    return lambda size, rng: formula(1 - rng.random(size))


def semicircle(size, rng, low=-1, keep=lambda x, y: y < np.sqrt(1 - x**2)):
    x, y = rng.uniform(low, 1, 6 * size + 200), rng.random(6 * size + 200)
    return x[keep(x, y)][:size]


def t_statistic(size, rng, n=4, mean=10, error=lambda x: x.std(axis=1, ddof=1) / 2):
    x = rng.normal(10, 3, (size, n))
    return (x.mean(axis=1) - mean) / error(x)


def bad_day(size, rng, scales=1, line=-2.131847, counts=lambda n: n >= 4):
    returns = rng.standard_normal((size, 10)) / np.sqrt(rng.chisquare(4, (size, scales)) / 4)
    hits = counts((returns < line).sum(axis=1))
    return hits.mean(), hits.std() / np.sqrt(size)


def loss(scale):
    return [scale, 1 + 3.365 * scale]


def test_the_pencil_values_agree_with_other_routes():
    area = integrate.quad(lambda x: np.sqrt(1 - x**2), -1, 1)[0]
    bank = stats.t(5, 1, np.sqrt(5.4))
    assert (bank.mean(), bank.std()) == pytest.approx((1, 3))
    assert check("unreported_anglers", anglers()).passed
    assert check("unreported_anglers", [1.57, 40]).passed
    assert check("semicircle_acceptance", area / 2).passed
    assert check("loss_quantile", [np.sqrt(5.4), bank.ppf(0.99)]).passed


def test_the_exact_values_of_the_estimates_agree_with_other_routes():
    totals = np.arange(500)
    fitted = stats.rv_discrete(values=(np.exp(-totals / 100), stats.poisson.pmf(totals, 150)))
    assert EXERCISES["quiet_week_error"].exact == pytest.approx(fitted.std())

    # The fourth lowest of ten normals, over the day's scale, must be below the line.
    def density(z):
        fourth = stats.beta.pdf(stats.norm.cdf(z), 4, 7) * stats.norm.pdf(z)
        return fourth * stats.chi2.cdf(4 * (z / stats.t.ppf(0.05, 4)) ** 2, 4)

    assert EXERCISES["bad_day_together"].exact == pytest.approx(integrate.quad(density, -8, 0)[0])


PENCIL_SLIPS = [
    ("unreported_anglers", [np.average(CAUGHT, weights=ANGLERS), 24], "plain Poisson"),
    ("unreported_anglers", [np.average(CAUGHT - 1, weights=ANGLERS), 90], "minus 1"),
    ("unreported_anglers", anglers(times=np.ones(6)), "counted once"),
    ("unreported_anglers", anglers(unseen=lambda m: 150 * np.exp(-m)), "multiplied by 150"),
    ("unreported_anglers", anglers(unseen=lambda m: 150 / (1 - np.exp(-m))), "all the anglers"),
    ("semicircle_acceptance", 0.215, "rejected"),
    ("semicircle_acceptance", 1.273, "number of throws"),
    ("semicircle_acceptance", 1.571, "Divide it by the area"),
    ("semicircle_acceptance", 0.393, "twice as high"),
    ("semicircle_acceptance", 0.5, "is not 1"),
    ("loss_quantile", loss(3), "taken for the scale"),
    ("loss_quantile", loss(3 * np.sqrt(5 / 3)), "should be divided"),
    ("loss_quantile", loss(3 / (5 / 3)), "divided by the variance"),
    ("loss_quantile", [2.324, 2.324 * 3.365], "mean is left out"),
    ("loss_quantile", [2.324, 1 + 3 * 3.365], "where the scale is due"),
    ("loss_quantile", [2.324, 1 + 3 * 2.326], "normal loss"),
]
CODE_SLIPS = [
    ("quiet_week_error", partial(quiet_week, refit=lambda x: (x == 0).mean(axis=1)), "counted"),
    ("quiet_week_error", partial(quiet_week, refit=lambda x: x.mean(axis=1)), "fitted mean"),
    ("quiet_week_error", partial(quiet_week, spread=np.mean), "average of the fitted"),
    ("quiet_week_error", partial(quiet_week, spread=np.var), "variance of the fitted"),
    ("quiet_week_error", partial(quiet_week, weeks=1), "one week"),
    ("quiet_week_error", partial(quiet_week, weeks=150), "150 weeks"),
    ("pareto_claims", pareto(lambda u: 2 / u**3), "cubed"),
    ("pareto_claims", pareto(lambda u: 2 * u ** (1 / 3)), "multiplied by the cube root"),
    ("pareto_claims", pareto(lambda u: u ** (-1 / 3)), "start at 1"),
    ("pareto_claims", pareto(lambda u: (2 / u) ** (1 / 3)), "of the 2 as well"),
    ("pareto_claims", pareto(lambda u: 2 / u), "No cube root"),
    ("pareto_claims", pareto(lambda u: (2 / u) ** 3), "inverse is due"),
    ("semicircle", partial(semicircle, low=0), "only [0, 1]"),
    ("semicircle", partial(semicircle, keep=lambda x, y: y < 1 - x**2), "without the square root"),
    ("semicircle", partial(semicircle, keep=lambda x, y: y < 1), "Every proposal"),
    ("semicircle", partial(semicircle, keep=lambda x, y: x**2 + y**2 > 1), "above the curve"),
    ("t_statistic", partial(t_statistic, error=lambda x: x.std(axis=1) / 2), "ddof=1"),
    ("t_statistic", partial(t_statistic, error=lambda x: 3 / 2), "true sd"),
    ("t_statistic", partial(t_statistic, error=lambda x: x.std(axis=1, ddof=1)), "not divided"),
    ("t_statistic", partial(t_statistic, error=lambda x: x.std(axis=1, ddof=1) / 4), "by n,"),
    ("t_statistic", partial(t_statistic, mean=0), "not taken off"),
    ("t_statistic", partial(t_statistic, n=5, error=lambda x: stats.sem(x, axis=1)), "leave 3"),
    ("bad_day_together", partial(bad_day, scales=10), "One V"),
    ("bad_day_together", partial(bad_day, line=-1.644854), "normal's 5%"),
    ("bad_day_together", partial(bad_day, line=2.131847), "95% quantile"),
    ("bad_day_together", partial(bad_day, counts=lambda n: n > 4), "left out"),
    ("bad_day_together", partial(bad_day, counts=lambda n: n == 4), "Only days"),
]


@pytest.mark.parametrize(("name", "answer", "words"), PENCIL_SLIPS)
def test_a_slip_on_paper_is_named(name, answer, words):
    assert words in check(name, answer).mistake


@pytest.mark.slow
@pytest.mark.parametrize(("name", "answer", "words"), CODE_SLIPS)
def test_a_slip_in_code_is_named(name, answer, words):
    assert words in check(name, answer, full=True).mistake


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("quiet_week_error", quiet_week),
        ("pareto_claims", pareto(lambda u: 2 * np.exp(-np.log(u) / 3))),
        ("semicircle", semicircle),
        ("t_statistic", t_statistic),
        ("bad_day_together", bad_day),
    ],
)
def test_the_same_code_passes_without_its_slip(name, answer):
    assert check(name, answer, full=True).passed
