"""Declare the check of a line of the formula sheet."""

import numpy as np
from scipy import stats

CHECKS = {}
SIZE = 40_000


def line(name, text):
    def register(check):
        CHECKS[name] = text, check
        return check

    return register


def assert_follows(x, cdf):
    assert stats.kstest(x, cdf).pvalue > 0.001


def assert_mean(x, exact):
    assert abs(np.mean(x) - exact) < 4 * stats.sem(x)


def assert_moments(x, mean, variance):
    assert_mean(x, mean)
    assert_mean((x - mean) ** 2, variance)
