import numpy as np
import pytest
from scipy import stats

from helpers import sample_normal_hierarchy
from tests.exact import LEVEL, N, assert_independent, assert_law


@pytest.mark.parametrize(("rate", "mu0", "alpha"), [(1, 5, 2), (4, -1, 0), (0.3, 0, 7)])
def test_fresh_parameters_give_the_laplace_law(rate, mu0, alpha):
    x = sample_normal_hierarchy(rate, mu0, alpha, N, shared=False, rng=1)
    assert_law(x, stats.laplace(mu0, np.sqrt((1 + alpha) / (2 * rate))))
    assert_independent(x)


def test_shared_parameters_give_a_normal_sample():
    x = sample_normal_hierarchy(1, 5, 2, 5000, shared=True, rng=1)
    assert stats.shapiro(x).pvalue > LEVEL


def test_two_points_with_shared_parameters_have_the_exact_sum_and_difference():
    rng, rate, alpha = np.random.default_rng(1), 2, 3
    calls = [
        sample_normal_hierarchy(rate, 5, alpha, 2, shared=True, rng=rng) for _ in range(10_000)
    ]
    first, second = np.transpose(calls)
    assert_law(first - second, stats.laplace(0, np.sqrt(1 / rate)))
    assert_law(first + second, stats.laplace(10, np.sqrt((1 + 2 * alpha) / rate)))
