"""Lab B: its new exercises by other routes, its explorer's claims, and its recipe on other data."""

import re
from functools import cache, partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

from helpers import datasets, explorers
from tests.catalogue import EXERCISES
from tests.checking.no_clock import check
from tests.notebooks.running import recipe

RAIN, WIND = [0, 0, 0, 0, 2, 30], [2.1, 4.6, 1.5, 3.0, 7.2, 3.8]
WIND_RANKS = [2, 5, 1, 3, 6, 4]


def driving_rain(size, rng, rho=0.6, scale=0.7, over=np.greater, root=None, shift=0):
    root = root or [[1, 0], [rho, np.sqrt(1 - rho**2)]]
    first, second = root @ rng.standard_normal((2, size))
    rain = -7 * stats.norm.logsf(first)
    grid = np.linspace(-7, 7, 561)
    winds = shift + scale * stats.gamma.ppf(stats.norm.cdf(grid), 5)
    hits = over(rain * np.interp(second, grid, winds), 80)
    return hits.mean(), hits.std() / np.sqrt(size)


def test_the_keys_agree_with_other_routes():
    mu, sigma = map(float, EXERCISES["lognormal_parameters"].parts.values())
    assert_allclose(stats.lognorm(sigma, scale=np.exp(mu)).stats(), [6, 144])
    assert check("tied_ranks", stats.spearmanr(RAIN, WIND).statistic).passed

    # Given the rain, where the key is found given the wind.
    def density(z):
        needed = stats.norm.isf(stats.gamma.sf(80 / (-7 * stats.norm.logsf(z)), 5, scale=0.7))
        return stats.norm.pdf(z) * stats.norm.sf(needed, 0.6 * z, 0.8)

    assert EXERCISES["driving_rain"].exact == pytest.approx(integrate.quad(density, -2, 7)[0])


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("lognormal_parameters", [1.792, 1.269], "that of the median"),
        ("lognormal_parameters", [1.792 + 0.805, 1.269], "is added"),
        ("lognormal_parameters", [1.792 - 1.609, 1.269], "half is due"),
        ("lognormal_parameters", [0.987, 2.485], "logarithm of the sd"),
        ("lognormal_parameters", [0.987, 1.048], "not squared"),
        ("lognormal_parameters", [0.987, 1.177], "1 is left out"),
        ("lognormal_parameters", [0.987, 1.609], "square root"),
        ("tied_ranks", np.corrcoef(range(6), WIND_RANKS)[0, 1], "order of the table"),
        ("tied_ranks", np.corrcoef([1, 1, 1, 1, 5, 6], WIND_RANKS)[0, 1], "lowest"),
        ("tied_ranks", np.corrcoef([1, 1, 1, 1, 2, 3], WIND_RANKS)[0, 1], "only 1 below"),
        ("tied_ranks", np.corrcoef([4, 4, 4, 4, 5, 6], WIND_RANKS)[0, 1], "only 1 below"),
        ("tied_ranks", stats.pearsonr(RAIN, WIND).statistic, "of the values"),
        ("tied_ranks", 1 - 6 * 14 / 210, "short cut"),
    ],
)
def test_a_slip_on_paper_is_named(name, answer, words):
    assert words in check(name, answer).mistake


@pytest.mark.slow
@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"rho": 0}, "independent"),
        ({"rho": 1}, "One uniform"),
        ({"rho": -0.6}, "negative"),
        ({"root": [[1, 0.6], [0, 0.8]]}, "not transposed"),
        ({"root": [[1, 0.6], [0.6, 1]]}, "R itself"),
        ({"scale": 1}, "scale 1"),
        ({"scale": 1, "shift": 0.7}, "for a shift"),
        ({"scale": 1 / 0.7}, "as a rate"),
        ({"over": np.less}, "below 80"),
    ],
)
def test_a_slip_in_code_is_named(slip, words):
    assert words in check("driving_rain", partial(driving_rain, **slip), full=True).mistake


@pytest.mark.slow
def test_the_same_code_passes_without_a_slip():
    assert check("driving_rain", driving_rain, full=True).passed


def along(number):
    """Return the correlations of the ranks, and of the values, at each step of a journey."""
    explorer = explorers.gaussian_copula()
    texts = [explorer.compose(**step).description for step in explorer.journeys[number - 1].steps]
    found = [re.findall(r": correlation (-?\d\.\d+)", text.replace("−", "-")) for text in texts]
    return np.array(found, float).T


def test_the_ranks_follow_rho_and_the_values_stop_short():
    ranks, values = along(1)
    assert_allclose(ranks, 6 / np.pi * np.arcsin(np.linspace(0.9, -0.9, 13) / 2), atol=0.1)
    assert ranks[-1] < -0.85
    assert values.min() > -0.5


def test_skewness_fades_the_values_correlation_alone():
    ranks, values = along(2)
    assert np.ptp(ranks) == 0
    assert values[0] < -0.85
    assert values[-1] > -0.25


def test_dry_days_weaken_the_rank_correlation():
    ranks, _ = along(3)
    assert ranks[0] > ranks[8] > ranks[-1]
    assert ranks[-1] < 0.8 * ranks[0]


@cache
def lab():
    return recipe("B")


def look_alike(table, size=20_000):
    rng = np.random.default_rng(0)
    return lab()["fit_look_alike"](table, rng)(size, rng)


def normals(size, rho=0.6):
    return np.random.default_rng(1).multivariate_normal([0, 0], [[1, rho], [rho, 1]], size)


def spearman(table):
    return stats.spearmanr(table).statistic


def test_seattles_ties_do_not_weaken_the_look_alikes():
    weather = np.column_stack(list(datasets.load("seattle_weather").values()))
    rows = look_alike(weather, 100_000)
    # The formula for continuous columns is off by 0.047.
    assert_allclose(spearman(rows), spearman(weather), atol=0.025)
    for real, simulated in zip(weather.T, rows.T, strict=True):
        assert np.isin(simulated, real).all()
        assert stats.ks_2samp(real, simulated, method="asymp").statistic < 0.007


@pytest.mark.parametrize("line", [0, 1.5])
def test_columns_of_yes_and_no_keep_their_joint_chance(line):
    table = normals(2000) > line
    both = table.all(axis=1).mean()
    assert look_alike(table, 100_000).all(axis=1).mean() == pytest.approx(both, rel=0.12)


@pytest.mark.parametrize(("rho", "line"), [(0.98, 0), (0.97, 1), (-0.99, 0)])
def test_the_tuning_settles_for_yes_and_no_columns_that_nearly_decide_each_other(rho, line):
    # Here a full step overshoots, and swings about the target by 0.1 or more.
    table = normals(2000, rho) > line
    assert spearman(look_alike(table)) == pytest.approx(spearman(table), abs=0.03)


def test_huge_and_tiny_units_change_nothing():
    table, units = normals(100), [1e300, 1e-300]
    assert_array_equal(look_alike(table * units, 50), look_alike(table, 50) * units)


def test_constant_copied_and_reversed_columns_stay_so():
    x = normals(100)[:, 0]
    same, constant, copied, reversed_ = look_alike(np.c_[x, np.full(100, 7), x, -x], 1000).T
    assert set(constant) == {7}
    assert_array_equal(copied, same)
    assert_array_equal(reversed_, -same)


def test_one_column_gives_each_value_the_same_chance():
    counts = np.bincount(look_alike(np.arange(40)[:, None])[:, 0].astype(int), minlength=40)
    assert stats.chisquare(counts).pvalue > 0.001


def test_ten_rows_work_with_a_warning():
    with pytest.warns(UserWarning, match="10 rows"):
        rows = look_alike(normals(10))
    assert spearman(rows) == pytest.approx(spearman(normals(10)), abs=0.03)


def test_correlations_beyond_a_gaussian_copula_are_owned_up_to():
    one_of_four = np.tile(np.eye(4), (10, 1))
    with pytest.warns(UserWarning, match="rank correlation is .* off"):
        assert np.isin(look_alike(one_of_four), [0, 1]).all()


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ([[1, 2]], "2 rows"),
        ([1, 2, 3], "rows and columns"),
        ([[1, 2], [np.nan, 3]], "NaN"),
        ([[1, 2], [np.inf, 3]], "inf"),
    ],
)
def test_a_table_that_cannot_be_copied_is_refused(table, words):
    with pytest.raises(ValueError, match=words):
        look_alike(table)


@pytest.mark.parametrize("bent", [False, True])
def test_the_check_fails_just_where_the_copula_is_wrong(bent):
    table, rng = normals(500), np.random.default_rng(2)
    if bent:
        table[:, 1] = table[:, 0] ** 2

    def top_left(rows):
        return np.sum((rows[:, 0] < -1) & (rows[:, 1] > 0.5))

    sampler = lab()["fit_look_alike"](table, rng)
    seen, least, most = lab()["compare"](table, sampler, top_left, rng)
    assert (least <= seen <= most) != bent
