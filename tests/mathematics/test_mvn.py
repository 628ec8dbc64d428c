import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from helpers import gibbs_mvn, mvn_logpdf, sample_mvn, sample_mvn_exact
from tests.exact import N, assert_independent, assert_law, assert_normal

METHODS = ["cholesky", "eigen", "symmetric", "svd", "conditional"]
MEAN = np.array([1, -3, 2])
COV = np.array([[4, -1.5, 2.4], [-1.5, 1, -0.3], [2.4, -0.3, 9]])


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_the_exact_law(method):
    x = sample_mvn(MEAN, COV, N, method=method, rng=1)
    assert_normal(x, MEAN, COV)
    assert_independent(x[:, 0])
    assert len(np.unique(x[:, 0])) == N  # no block is used twice


@given(st.integers(1, 70), st.integers(0, 3000), st.sampled_from(["cholesky", "conditional"]))
def test_the_draws_are_the_textbook_formula(d, size, method):
    cov, z = np.eye(d) + np.minimum.outer(range(d), range(d)), np.random.default_rng(1)
    expected = np.arange(d) + z.standard_normal((size, d)) @ np.linalg.cholesky(cov).T
    assert_allclose(sample_mvn(range(d), cov, size, method=method, rng=1), expected, atol=1e-9)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("few", "many"), [(1, 2), (2, 10), (6000, 20_000)])
def test_a_small_sample_is_a_prefix_of_a_large_one(method, few, many):
    small, large = (sample_mvn(MEAN, COV, n, method=method, rng=1) for n in (few, many))
    assert_array_equal(small, large[:few])


@pytest.mark.parametrize("method", ["eigen", "symmetric", "svd"])
def test_a_singular_sample_lies_on_its_line(method):
    x = sample_mvn([4, 2], [[1, 2], [2, 4]], N, method=method, rng=1)
    assert_allclose(2 * x[:, 0] - x[:, 1], 6, atol=1e-12)
    assert_law(x[:, 1], stats.norm(2, 2))


def test_peak_memory_is_little_more_than_the_output():
    tracemalloc.start()
    x = sample_mvn(MEAN, COV, 10**6, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert x.nbytes <= peak < 2.5 * x.nbytes


@pytest.mark.parametrize("shape", [(3,), (1, 3), (5, 3), (2, 4, 3), (0, 3)])
def test_the_log_density_agrees_with_scipy(shape):
    x = np.random.default_rng(1).normal(0, 5, shape)
    found = mvn_logpdf(x, MEAN, COV)
    assert np.shape(found) == shape[:-1]
    assert_allclose(np.ravel(found), np.ravel(stats.multivariate_normal(MEAN, COV).logpdf(x)))


def test_there_is_no_density_for_a_singular_law_or_a_short_point():
    with pytest.raises(ValueError, match=r"singular.*density"):
        mvn_logpdf([0, 0], [0, 0], np.ones((2, 2)))
    with pytest.raises(ValueError, match="row of length 3"):
        mvn_logpdf([0, 0], MEAN, COV)


@given(st.integers(4, 300), st.integers(0, 1000), st.sampled_from([COV, np.ones((3, 3))]))
def test_exact_moments(size, seed, cov):
    x = sample_mvn_exact(MEAN, cov, size, rng=seed)
    assert_allclose(x.mean(axis=0), MEAN)
    assert_allclose(np.cov(x.T), cov)


def test_every_row_of_an_exact_sample_has_the_stretched_beta_law():
    rng, bound = np.random.default_rng(1), 4 / np.sqrt(5)
    u = np.array([sample_mvn_exact([0], [[1]], 5, rng=rng)[:, 0] for _ in range(4000)])
    for row in u.T:
        assert_law(row, stats.beta(1.5, 1.5, -bound, 2 * bound))


def test_exact_moments_need_more_rows_than_columns():
    with pytest.raises(ValueError, match="at least 4"):
        sample_mvn_exact(MEAN, COV, 3)


@given(st.integers(1, 6), st.integers(0, 40), st.integers(0, 40), st.booleans())
def test_gibbs_is_the_plain_sweep_of_conditionals(d, size, burn_in, from_mean):
    factor, rng = np.random.default_rng(d).standard_normal((d, d + 1)), np.random.default_rng(1)
    mean, cov = np.arange(d) - 2.0, factor @ factor.T
    start = None if from_mean else np.full(d, 7.0)
    x, rows = mean.copy() if from_mean else start.copy(), []
    for _ in range(burn_in + size):
        for i in range(d):
            rest = np.arange(d) != i
            b = np.linalg.solve(cov[np.ix_(rest, rest)], cov[rest, i])
            x[i] = rng.normal(mean[i] + b @ (x - mean)[rest], np.sqrt(cov[i, i] - b @ cov[rest, i]))
        rows.append(x.copy())
    chain = gibbs_mvn(mean, cov, size, burn_in=burn_in, start=start, rng=1)
    assert_allclose(chain, np.reshape(rows, (-1, d))[burn_in:], atol=1e-9)


def test_a_thinned_chain_has_the_exact_law():
    assert_normal(gibbs_mvn(MEAN, COV, 10**6, burn_in=100, rng=1)[::25], MEAN, COV)


def test_the_lag_one_autocorrelation_is_rho_squared():
    x = gibbs_mvn([0, 0], [[1, 0.9], [0.9, 1]], N, rng=1)[:, 0]
    standard_error = np.sqrt((1 - 0.81**2) / N)
    assert np.corrcoef(x[1:], x[:-1])[0, 1] == pytest.approx(0.81, abs=5 * standard_error)
