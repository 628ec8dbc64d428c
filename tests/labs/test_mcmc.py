"""Lecture 2's optional part: what it prints, and its exercises as students might answer them."""

import re

import numpy as np
import pytest
from scipy import integrate, linalg, signal, stats

from tests.catalogue import EXERCISES
from tests.checking.no_clock import check
from tests.course_files import cells, lecture

RHO = 0.9


def part():
    found = cells(lecture(2))
    start = next(k for k, cell in enumerate(found) if cell.source.startswith("## Optional"))
    return found[start:]


def printed(pattern):
    text = "".join(out.get("text", "") for cell in part() for out in cell.get("outputs", []))
    return np.array(re.findall(pattern, text), float)


def variance_of_mean(length):
    return linalg.toeplitz(RHO ** (2 * np.arange(length))).mean()


def test_the_formula_for_a_batch_agrees_with_the_covariance_matrix():
    (source,) = (cell.source for cell in part() if cell.source.startswith("def aimed_at"))
    exec(source, names := {"np": np})
    for length in 1, 5, 100, 1000:
        exact = np.sqrt(variance_of_mean(length) * length / 5000)
        assert names["aimed_at"](length) == pytest.approx(exact)
    assert names["aimed_at"](5000) ** -2 == pytest.approx(525, abs=1)


def test_the_printed_coverages_agree_with_students_t():
    rows = printed(r"batches of +(\d+): coverage (\S+)%, give or take (\S+)%")
    assert len(rows) == 5
    for length, coverage, error in rows:
        claimed = np.sqrt(variance_of_mean(int(length)) * length / 5000)
        exact = 2 * stats.t(5000 / length - 1).cdf(1.96 * claimed * np.sqrt(525)) - 1
        assert abs(coverage - 100 * exact) < 3.5 * error


def test_the_mean_of_the_larger_agrees_with_the_integral():
    def density(x):  # either coordinate is at x, and the other below it
        return 2 * stats.norm.pdf(x) * stats.norm(RHO * x, np.sqrt(1 - RHO**2)).cdf(x)

    exact = integrate.quad(lambda x: x * density(x), -9, 9)[0]
    assert EXERCISES["larger_of_two"].exact == pytest.approx(exact)


def chain(size, rng):
    """Make the Gibbs chain's moves as one autoregression, without the course's sampler."""
    noise = rng.standard_normal(200 * (size + 1))
    return signal.lfilter([np.sqrt(1 - RHO**2)], [1, -RHO], noise).reshape(-1, 2)[100:]


def answer(pick=np.max, error=lambda x: stats.sem(x.reshape(-1, 100).mean(axis=1))):
    def estimate(size, rng):
        values = pick(chain(size, rng), axis=1)
        return values.mean(), error(values)

    return estimate


def test_batch_means_pass():
    assert check("larger_of_two", answer(), rng=1).passed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (answer(error=stats.sem), "independent sweeps"),
        (answer(error=lambda x: stats.sem(x.reshape(100, -1).mean(axis=0))), "consecutive"),
        (answer(error=lambda x: stats.sem(x.reshape(-1, 100).mean(axis=0))), "consecutive"),
        (answer(error=lambda x: stats.sem(x.reshape(-1, 100).mean(axis=1)) / 10), "of sweeps"),
        (answer(pick=np.min), "smaller"),
        (answer(pick=np.mean), "mean of a coordinate"),
    ],
)
def test_a_slip_in_the_estimate_is_named(wrong, words):
    result = check("larger_of_two", wrong, rng=1)
    assert not result.passed
    assert words in result.mistake


@pytest.mark.parametrize(
    ("numbers", "words"),
    [
        ([0.02, 10_000], "all 10,000"),
        ([0.3, 1111], "one batch mean"),
        ([0.015, 1111], "wrong count"),
        ([0.012, 1111], "its root is due"),
        ([0.06, 44.4], "one batch is worth"),
        ([0.06, 25], "number of batches"),
        ([0.06, 33.3], "squared"),
    ],
)
def test_a_slip_by_hand_is_named(numbers, words):
    assert check("batch_means_by_hand", [0.06, 1111]).passed
    result = check("batch_means_by_hand", numbers)
    assert not result.passed
    assert words in result.mistake
