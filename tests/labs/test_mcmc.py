"""Lab C: what it prints, its explorer, its recipe, and its exercises as students answer them."""

import re
from functools import cache

import numpy as np
import pytest
from scipy import integrate, signal, stats

from helpers import explorers
from tests.catalogue import EXERCISES
from tests.checking.no_clock import check
from tests.course_files import cells, lecture
from tests.notebooks.running import recipe

RHO = 0.9
Y, SDS = np.array([[28, 8, -3, 7, -1, 1, 18, 12], [15, 10, 16, 11, 9, 11, 10, 18]])


def printed(pattern):
    outputs = [out for cell in cells(lecture("C")) for out in cell.get("outputs", [])]
    text = "".join(out.get("text") or out.data["text/plain"] for out in outputs)
    found = re.findall(pattern, text)
    assert found, pattern
    return np.array(found, float)


@cache
def exact():
    """Return the means of μ, τ and each θ, and P(τ < 1), with μ integrated out by algebra."""

    def weighted(tau):
        prior = 25 + tau**2 * np.eye(8)
        cov = prior + np.diag(SDS**2)
        pull = np.linalg.solve(cov, Y)
        density = stats.multivariate_normal.pdf(Y, cov=cov) * stats.halfcauchy.pdf(tau, scale=5)
        return 1e14 * density * np.array([1, 25 * pull.sum(), tau, *prior @ pull])

    below, above = (integrate.quad_vec(weighted, *span)[0] for span in [(0, 1), (1, 500)])
    total, mu, tau, *thetas = below + above
    return mu / total, tau / total, np.array(thetas) / total, below[0] / total


def test_the_grid_agrees_with_an_integral_in_one_dimension():
    mu, tau, thetas, alike = exact()
    assert printed(r"mean of μ (\S+), of τ (\S+)")[0] == pytest.approx([mu, tau], abs=6e-4)
    assert printed(r"posterior mean (\S+)") == pytest.approx(thetas, abs=6e-4)
    assert printed(r"grid (\S+), SciPy (\S+)") == pytest.approx(alike, abs=6e-5)


def test_the_chains_find_the_first_schools_effect():
    ((mean, error),) = printed(r"mean (\S+), with a Monte Carlo error of (\S+)")
    assert abs(mean - exact()[2][0]) < 3.5 * error
    mean, error = printed(r"(?:mean|error) of θ₁: (\S+)")
    assert abs(mean - exact()[2][0]) < 3.5 * error


def test_the_centred_intervals_mostly_miss_and_the_others_mostly_cover():
    centred, cured = printed(r"(\d+) missed it")
    assert centred > 20
    assert cured <= stats.binom(40, 0.05).ppf(0.999)


def test_the_acceptance_rates_are_exact_and_the_middle_step_is_best():
    rate, formula, worth = printed(r"accepts (\S+), exact (\S+), worth +(\d+)").T
    assert rate == pytest.approx(formula, abs=0.01)
    assert formula[worth.argmax()] == 0.442


def explored(journey, **values):
    """Return the acceptance rate, and the chain's mean, sd and least value, on a journey."""
    explorer = explorers.metropolis_steps()
    (step, *_) = (s for s in explorer.journeys[journey].steps if values.items() <= s.items())
    pattern = r"(\d+)% accepted.*mean (\S+), sd (\S+), from (\S+) to"
    return np.array(re.search(pattern, repr(explorer.compose(**step))).groups(), float)


def test_the_explorers_small_steps_creep_and_its_large_ones_are_refused():
    rate, mean, sd, _ = explored(0, step=0.05)
    assert rate > 95
    assert abs(mean) + abs(sd - 1) > 0.2
    assert explored(1, step=100)[0] < 3


def test_the_explorers_chain_misses_a_peak_until_its_step_is_long():
    rate, mean, _, least = explored(2, gap=12)
    assert (rate, mean) == pytest.approx([70.5, 6], rel=0.05)
    assert least > 0
    assert explored(2, step=10)[2] == pytest.approx(np.hypot(6, 1), rel=0.1)


def sampled(log_f, starts, size=2000):
    return recipe("C")["sample_chains"](log_f, starts, size, np.random.default_rng(0))


def summary(values):
    return recipe("C")["summarise"](values)


def assert_fits(values, law, unit=1):
    found = summary(values)
    assert abs(found["mean"] / unit - law.mean()) < 4 * found["Monte Carlo error"] / unit
    assert found["sd"] / unit == pytest.approx(law.std(), rel=0.1)


def bell(x):
    return -np.sum(x**2, axis=1) / 2


STARTS = np.c_[[0.1, 0.3, 0.6, 0.9]]


@pytest.mark.parametrize(
    ("units", "spread"), [([1e-9, 1e9], [1, 1]), ([1e-200, 1e200], [1e-200, 1e200])]
)
def test_the_recipe_copes_with_huge_and_tiny_scales_at_once(units, spread):
    draws = sampled(lambda x: bell(x / units - 5), STARTS * spread)
    for j, unit in enumerate(units):
        assert_fits(draws[:, :, j], stats.norm(5), unit)


@pytest.mark.parametrize(("heads", "tosses"), [(1, 1), (0, 10), (3e8, 1e9)])
def test_the_recipe_copes_with_one_row_all_ties_and_a_billion(heads, tosses):
    draws = sampled(lambda p: stats.beta.logpdf(p[:, 0], heads + 1, tosses - heads + 1), STARTS)
    assert_fits(draws[:, :, 0], stats.beta(heads + 1, tosses - heads + 1))


def test_the_recipe_takes_a_log_density_that_returns_a_list():
    draws = sampled(lambda x: [-(row[0] ** 2) / 2 for row in x], STARTS)
    assert_fits(draws[:, :, 0], stats.norm())


def test_the_recipes_error_is_that_of_an_autoregression():
    noise = np.random.default_rng(0).standard_normal((5003, 40))
    found = summary(signal.lfilter([0.6], [1, -0.8], noise, axis=0))
    assert found["effective size"] == pytest.approx(200_000 / 9, rel=0.25)
    assert found["Monte Carlo error"] == pytest.approx(np.sqrt(9 / 200_000), rel=0.12)


@pytest.mark.parametrize(
    ("log_f", "starts"),
    [
        (lambda x: bell(abs(x) - 50), [[-50], [-49], [49], [50.5]]),
        (lambda x: bell(x) + bell(1000 * np.diff(x)), STARTS * [1, 1]),
        (lambda x: np.zeros(len(x)), STARTS),
    ],
    ids=["two peaks", "a thin ridge", "no finite integral"],
)
def test_the_recipe_warns_of_chains_that_disagree(log_f, starts):
    draws = sampled(log_f, starts, 500)
    with pytest.warns(UserWarning, match="R-hat is"):
        summary(draws[:, :, 0])


@pytest.mark.parametrize(
    ("log_f", "starts", "words"),
    [
        (bell, [1, 2, 3, 4], "each start a row"),
        (bell, STARTS[:3], "4 or more starts"),
        (bell, np.ones((4, 2)), "differ"),
        (bell, STARTS * np.nan, "starts"),
        (lambda x: bell(x).sum(), STARTS, "one number a row"),
        (stats.norm.logpdf, STARTS, r"\(4,\), not \(4, 1\)"),
        (lambda x: bell(x - np.nan), STARTS, "finite number"),
        (lambda x: np.where(x[:, 0] > 0, bell(x), np.nan), STARTS, "NaN"),
        (lambda x: bell((x - 1e9) / 1e-9), 1e9 + STARTS, "Rounding"),
        (lambda x: bell(x) - 1e17, STARTS, "Rounding"),
        (lambda x: bell(x / 1e-100), STARTS, "start nearer"),
    ],
)
def test_the_recipe_says_why_it_cannot_sample(log_f, starts, words):
    with pytest.raises(ValueError, match=words):
        sampled(log_f, starts, 100)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (np.eye(10), "100 or more"),
        (np.ones((100, 4, 1)), "one quantity"),
        (np.zeros((100, 4)), "never vary"),
        (np.eye(100) * np.nan, "finite"),
    ],
)
def test_the_recipe_says_why_it_cannot_summarise(values, words):
    with pytest.raises(ValueError, match=words):
        summary(values)


def test_the_recipe_needs_a_positive_size():
    with pytest.raises(ValueError, match="at least 1"):
        sampled(bell, STARTS, -5)


def multiplying(power):
    """Walk in log x, where a Hastings correction is a power of x in the target."""

    def sampler(size, rng):
        u = np.full(size, np.log(3))
        for _ in range(25):
            new = rng.normal(u)
            gain = (2 + power) * (new - u) - np.exp(new) + np.exp(u)
            u = np.where(-rng.exponential(size=size) < gain, new, u)
        return np.exp(u)

    return sampler


@pytest.mark.slow
def test_a_walk_in_the_logarithm_passes():
    assert check("multiplying_steps", multiplying(1), rng=1).passed


@pytest.mark.slow
@pytest.mark.parametrize(("power", "words"), [(0, "missing"), (2, "twice"), (-1, "upside down")])
def test_a_wrong_hastings_correction_is_named(power, words):
    assert words in check("multiplying_steps", multiplying(power), rng=1).mistake


def wards(jacobian=1, sd=2):
    def log_density(x, counts):
        mu, tau, z = x[:, 0], np.exp(x[:, 1]), x[:, 2:].T
        each = stats.norm.logpdf(z) + stats.poisson.logpmf(np.c_[counts], np.exp(mu + tau * z))
        prior = stats.norm.logpdf(mu, 0, sd) + stats.expon.logpdf(tau) + jacobian * np.log(tau)
        return prior + each.sum(axis=0)

    return log_density


@pytest.mark.parametrize(
    ("name", "right", "wrong", "words"),
    [
        ("log_wards", wards(), wards(jacobian=0), "Jacobian is missing"),
        ("log_wards", wards(), wards(sd=4), "variance 4"),
        ("move_or_stay", [0.311, 0.622], [0.311, 0.156], "way back"),
        ("move_or_stay", [0.311, 0.622], [0.311, 0.311], "not symmetric"),
        ("school_seven", [6.8, 4.47], [15.2, 4.47], "swapped"),
        ("school_seven", [6.8, 4.47], [8.67, 4.47], "made of sds"),
    ],
)
def test_a_right_answer_passes_and_a_slip_is_named(name, right, wrong, words):
    assert check(name, right).passed
    assert words in check(name, wrong).mistake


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
