"""The checks of lab E's lines on the formula sheet."""

import itertools

import numpy as np
import pytest
from scipy import stats

from tests.revision.checks import SIZE, assert_follows, assert_mean, assert_moments, line


@line(
    "Bias and mean squared error",
    r"bias $= E[\hat\theta] - \theta$, and MSE $= E[(\hat\theta - \theta)^2]"
    r" = \operatorname{Var}(\hat\theta) + \text{bias}^2$",
)
def bias_and_mean_squared_error(rng):
    largest, exact = rng.random((SIZE, 3)).max(axis=1), stats.beta(3, 1)  # estimates the end, 1
    bias = exact.mean() - 1
    assert_mean(largest - 1, bias)
    assert_mean((largest - 1) ** 2, exact.var() + bias**2)


@line(
    "Replicates needed",
    r"$p(1 - p)/e^2$, for a coverage or power $p$ with the Monte Carlo error $e$",
)
def replicates_needed(rng):
    p, e = 0.8, 0.01
    n = round(p * (1 - p) / e**2)
    assert stats.binom(n, p).std() / n == pytest.approx(e)


@line(
    "Design effect",
    r"clusters of $m$ with the intraclass correlation $\rho$ multiply a mean's variance by "
    r"$1 + (m - 1)\rho$",
)
def design_effect(rng):
    clusters, m, rho = 3, 4, 0.3
    centres = rng.normal(0, np.sqrt(rho), (SIZE, clusters, 1))
    x = rng.normal(centres, np.sqrt(1 - rho), (SIZE, clusters, m))
    assert_moments(x.mean(axis=(1, 2)), 0, (1 + (m - 1) * rho) / (clusters * m))


@line(
    "Two-sample t test",
    r"$(\bar{X}_1 - \bar{X}_0 - \delta)/\sqrt{(s_0^2 + s_1^2)/n}$ is $t_{2n - 2}$, for two normal "
    r"samples of $n$ with one variance, whose means differ by $\delta$",
)
def two_sample_t(rng):
    n, delta = 2, 3
    old, new = rng.normal(5, 2, (SIZE, n)), rng.normal(5 + delta, 2, (SIZE, n))
    error = np.sqrt((old.var(axis=1, ddof=1) + new.var(axis=1, ddof=1)) / n)
    assert_follows((new.mean(axis=1) - old.mean(axis=1) - delta) / error, stats.t(2 * n - 2).cdf)


@line(
    "Permutation test",
    r"$p$ is the proportion of all rearrangements that are at least as extreme as the data; "
    r"for $b$ of $n$ random ones, $(b + 1)/(n + 1)$",
)
def permutation_test(rng):
    x = np.array([4, -1, 3, 9, 2, -2])
    totals = np.array(list(itertools.product([1, -1], repeat=len(x)))) @ x
    test = stats.permutation_test([x], np.sum, permutation_type="samples")
    assert np.mean(abs(totals) >= x.sum()) == pytest.approx(test.pvalue)

    n, samples = 9, rng.normal(size=(SIZE // 4, 1, 20))
    flipped = (samples * rng.choice([1, -1], (len(samples), n, 20))).sum(axis=2)
    b = np.sum(abs(flipped) >= abs(samples.sum(axis=2)), axis=1)
    assert_mean((b + 1) / (n + 1) <= 0.2, 0.2)
