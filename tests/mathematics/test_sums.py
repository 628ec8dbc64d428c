import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import helpers
from tests.exact import LEVEL, N, assert_counts, assert_independent, assert_law, assert_normal


@pytest.mark.parametrize(("weights", "mean", "sd"), [([0.4, 0.6], 2.6, 1), ([2, -3], -17, 5)])
def test_a_weighted_sum_of_normals(weights, mean, sd):
    parts = [stats.norm(-1, 2), stats.Normal(mu=5, sigma=1)]
    assert_law(helpers.sample_weighted_sum(weights, parts, N, rng=1), stats.norm(mean, sd))


def test_terms_from_one_seed_and_one_law_are_independent():
    x = helpers.sample_weighted_sum([1, 1], [stats.multivariate_normal([1, 2])] * 2, N, rng=1)
    assert_normal(x, [2, 4], 2 * np.eye(2))


@pytest.mark.parametrize(("n", "p", "size"), [(1, 0.2, N), (10, 0.3, N), (333, 0.9, 5000)])
def test_binomial(n, p, size):
    assert_counts(helpers.sample_binomial(n, p, size, rng=1), stats.binom(n, p).pmf)


@pytest.mark.parametrize("terms", [0, 1, 65_536, 65_537, 200_001])
def test_every_term_is_added_exactly_once(terms):
    assert helpers.sample_binomial(terms, 1, 3).tolist() == [terms] * 3


@pytest.mark.parametrize(("r", "p"), [(1, 0.3), (10, 0.6)])
def test_negative_binomial_counts_failures(r, p):
    assert_counts(helpers.sample_negative_binomial(r, p, N, rng=1), stats.nbinom(r, p).pmf)


@pytest.mark.parametrize("df", [0.5, 1, 3, 7.5])
def test_chi_square_and_t(df):
    assert_law(x := helpers.sample_chi_square(df, N, rng=1), stats.chi2(df))
    assert_independent(x)
    assert_law(helpers.sample_student_t(df, N, rng=1), stats.t(df))


@pytest.mark.parametrize(("a", "b"), [(2, 5), (0.3, 0.6), (400, 1)])
def test_beta(a, b):
    assert_law(helpers.sample_beta(a, b, N, rng=1), stats.beta(a, b))


def test_dirichlet_shares_and_their_ratios_are_beta():
    x = helpers.sample_dirichlet([0.5, 3, 5], N, rng=1)
    assert_allclose(x.sum(axis=1), 1)
    assert_law(x[:, 2], stats.beta(5, 3.5))
    assert_law(ratio := x[:, 0] / (x[:, 0] + x[:, 1]), stats.beta(0.5, 3))
    assert stats.spearmanr(ratio, x[:, 2]).pvalue > LEVEL


def test_tiny_shapes_choose_a_corner_in_proportion():
    x = helpers.sample_dirichlet([1e-4, 2e-4, 5e-4], N, rng=1)
    assert_allclose(x.sum(axis=1), 1)
    assert (
        stats.chisquare(np.bincount(x.argmax(axis=1)), np.array([1, 2, 5]) * N / 8).pvalue > LEVEL
    )
    beta = helpers.sample_beta(1e-4, 3e-4, N, rng=1)
    cuts = [1e-300, 0.5]
    exact = np.diff([0, *stats.beta(1e-4, 3e-4).cdf(cuts), 1])
    assert stats.chisquare(np.bincount(np.searchsorted(cuts, beta)), N * exact).pvalue > LEVEL


def test_a_long_sum_never_holds_all_its_terms():
    tracemalloc.start()
    helpers.sample_chi_square(5000, 1000, rng=1)  # 40 MB of terms
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2e6
