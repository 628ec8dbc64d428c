"""Labelled inputs are matched by label in every function, or refused."""

import io
import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import helpers

NAMES = ["a", "b", "c"]
ORDERS = [list(order) for order in itertools.permutations(NAMES)]
MEAN = pd.Series([0.0, 500, -3], NAMES)
COV = pd.DataFrame([[1, 20, -1], [20, 1e4, 30], [-1, 30, 4]], NAMES, NAMES)
POINTS = pd.DataFrame([[1.0, 400, 0], [-1, 650, -5], [0, 0, 0]], columns=NAMES)
EXACT = stats.multivariate_normal(MEAN, COV)


def test_the_variable_with_mean_500_has_sd_100():
    mean = pd.Series({"b": 500, "a": 0})
    cov = pd.DataFrame([[1, 0], [0, 1e4]], ["a", "b"], ["a", "b"])
    x = helpers.sample_mvn_exact(mean, cov, 50)
    assert_allclose([x.mean(axis=0), x.std(axis=0, ddof=1)], [[500, 0], [100, 1]], atol=1e-9)
    for point in mean, mean[::-1], [500, 0]:
        assert helpers.mvn_logpdf(point, mean, cov) == pytest.approx(-6.443, abs=5e-4)


@pytest.mark.parametrize("rows", ORDERS)
@pytest.mark.parametrize("columns", ORDERS[::2])
def test_any_order_gives_the_result_in_the_order_of_the_first_input(rows, columns):
    cov, plain = COV.loc[rows, columns], (MEAN.to_numpy(), COV.to_numpy())
    for sampler, options in [
        (helpers.sample_mvn, {}),
        (helpers.sample_mvn, {"method": "conditional"}),
        (helpers.sample_mvn_exact, {}),
    ]:
        expected = sampler(*plain, 5, rng=1, **options)
        for mean in MEAN, MEAN.to_frame(), MEAN.to_frame().T:
            assert_array_equal(sampler(mean, cov, 5, rng=1, **options), expected)
    assert_array_equal(
        helpers.gibbs_mvn(MEAN, cov, 5, start=POINTS.loc[0, rows], rng=1),
        helpers.gibbs_mvn(*plain, 5, start=[1, 400, 0], rng=1),
    )
    assert_allclose(helpers.mvn_logpdf(POINTS[rows], MEAN[columns], cov), EXACT.logpdf(POINTS))
    sd = pd.Series([1, 100, 2], NAMES)
    assert_allclose(helpers.covariance(sd, (COV / np.outer(sd, sd)).loc[rows, columns]), COV)
    assert_allclose(helpers.cholesky(cov), np.linalg.cholesky(COV.loc[columns, columns]))
    assert_array_equal(cov, COV.loc[rows, columns])


def test_two_labelled_inputs_are_matched_when_the_third_has_no_labels():
    backwards = POINTS[NAMES[::-1]]
    for mean, cov in (MEAN.to_numpy(), COV), (MEAN, COV.to_numpy()):
        assert_allclose(helpers.mvn_logpdf(backwards, mean, cov), EXACT.logpdf(POINTS))


def test_the_numbers_that_pandas_gives_are_labels_only_among_themselves():
    mean, cov = pd.Series(MEAN.to_numpy()), pd.DataFrame(COV.to_numpy())
    expected, back = helpers.sample_mvn(MEAN, COV, 5, rng=1), NAMES[::-1]
    for pair in [
        (mean, COV),
        (MEAN, cov),
        (mean, cov.iloc[::-1, ::-1]),
        (mean, pd.read_csv(io.StringIO(cov.iloc[::-1, ::-1].to_csv()), index_col=0)),
        (MEAN, COV.loc[back, back].reset_index(drop=True)),
        (MEAN, COV.loc[back, back].set_axis(range(3), axis=1)),
    ]:
        assert_array_equal(helpers.sample_mvn(*pair, 5, rng=1), expected)


def test_one_variable_has_nothing_to_match():
    x, cov = POINTS[["b"]], COV.loc[["b"], ["b"]]
    found = helpers.mvn_logpdf(x, MEAN[["b"]].to_frame("mean"), cov)
    assert_allclose(found, stats.norm(500, 100).logpdf(x["b"]))


def test_weights_meet_their_own_components():
    weights = pd.Series({"low": 0.9, "high": 0.1})
    parts = pd.Series({"high": stats.norm(100), "low": stats.norm(0)})
    assert helpers.mixture_law(weights, parts).mean() == pytest.approx(10)
    for sampler in helpers.sample_mixture, helpers.sample_weighted_sum:
        assert sampler(weights, parts, 50_000, rng=1).mean() == pytest.approx(10, abs=0.6)


@pytest.mark.parametrize(
    ("x", "mean", "cov", "words"),
    [
        (POINTS, MEAN.rename({"c": "z"}), COV, "cov and mean .* only cov has 'c'"),
        (POINTS.add_prefix("x"), MEAN, COV, "x and mean .* only x has 'xa'"),
        (POINTS, MEAN[:2], COV, "only cov has 'c'"),
        (POINTS, MEAN, COV.rename({"c": "z"}), "only cov's index has 'z'"),
        (POINTS.set_axis(list("aab"), axis=1), MEAN.set_axis(list("aba")), np.eye(3), "repeated"),
    ],
)
def test_labels_that_conflict_are_refused(x, mean, cov, words):
    with pytest.raises(ValueError, match=words + r".*to_numpy"):
        helpers.mvn_logpdf(x, mean, cov)


SD = pd.Series({"b": 100, "a": 1})


@pytest.mark.parametrize(
    "cov",
    [
        helpers.covariance(SD, 0),
        helpers.covariance(SD.to_frame().T, np.eye(2)),
        helpers.covariance([100, 1], pd.DataFrame(np.eye(2), SD.index, SD.index)),
        (4 * helpers.covariance(SD / 2, 0) + 0 * np.eye(2)).copy(),
    ],
)
def test_a_covariance_remembers_the_labels_that_it_was_made_from(cov):
    x = helpers.sample_mvn_exact(pd.Series({"a": 0, "b": 500}), cov, 50)
    assert_allclose([x.mean(axis=0), x.std(axis=0, ddof=1)], [[0, 500], [1, 100]], atol=1e-9)
    with pytest.raises(ValueError, match=r"only cov has 'b'|only mean has 'z'"):
        helpers.sample_mvn(pd.Series({"a": 0, "z": 0}), cov, 5)


def test_a_covariance_with_labels_is_still_an_array():
    cov, plain = helpers.covariance(SD, 0.5), helpers.covariance([100, 1], 0.5)
    uses = [
        np.sum,
        np.diag,
        np.linalg.inv,
        np.linalg.det,
        np.max,
        lambda a: a[0],
        lambda a: a[0, 1],
    ]
    for use in [*uses, lambda a: a @ a, lambda a: a > 1, lambda a: a.mean(axis=0), np.negative]:
        assert repr(use(cov)) == repr(use(plain))
    for mean in [0, 5], pd.Series([0, 5]), pd.Series({"x": 0, "y": 5}):
        assert_array_equal(*(helpers.sample_mvn(mean, c, 3, rng=1) for c in (cov, plain)))
    # Whoever puts it in order themselves must not have that undone.
    mean, swap = pd.Series({"a": 0, "b": 500}), np.eye(2)[::-1]
    for turned in cov[::-1, ::-1], cov[np.ix_([1, 0], [1, 0])], swap @ cov @ swap:
        assert_array_equal(*(helpers.sample_mvn(mean, c, 3, rng=1) for c in (turned, cov)))
