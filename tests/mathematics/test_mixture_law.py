import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, special, stats

from helpers import mixture_law, plots, sample_mixture
from simcourse.inputs.laws import Law
from tests.exact import N, assert_counts, assert_law

LEVELS = np.array([1e-12, 1e-3, 0.1, 0.37, 0.5, 0.9, 0.999])
NEWER = [stats.Normal(mu=-1, sigma=2), stats.Normal(mu=5, sigma=1)]
CLASSIC = [stats.norm(-1, 2), stats.norm(5, 1)]


@pytest.mark.parametrize("components", [CLASSIC, NEWER, [CLASSIC[0], NEWER[1]]])
def test_it_agrees_with_scipys_own_mixture(components):
    law, exact = mixture_law([0.4, 0.6], components), stats.Mixture(NEWER, weights=[0.4, 0.6])
    x = np.linspace(-20, 30, 12).reshape(3, 4)
    assert_allclose(
        [law.pdf(x), law.cdf(x), law.sf(x)], [exact.pdf(x), exact.cdf(x), exact.ccdf(x)]
    )
    assert_allclose(law.ppf(LEVELS), exact.icdf(LEVELS))
    assert_allclose([law.mean(), law.var(), law.std()], [2.6, 10.84, 10.84**0.5])
    assert_law(law.rvs(N, random_state=1), exact)
    assert (list(law.weights), law.components) == ([0.4, 0.6], components)


def test_two_halves_of_a_laplace_law_make_the_whole():
    law, exact = mixture_law([0.5, 0.5], [stats.weibull_max(1), stats.expon()]), stats.laplace()
    for q in LEVELS, np.linspace(0, 1, 2001):
        assert_allclose(law.ppf(q), exact.ppf(q), atol=1e-12)
    assert_allclose([law.sf(200), law.var()], [exact.sf(200), 2])


@pytest.mark.parametrize(
    "parts",
    [
        [stats.gamma(0.05), stats.lognorm(3, scale=1e9)],
        [stats.cauchy(), stats.norm(1, 1e-3)],
        [stats.norm(0, 1e-200), stats.norm(0, 1e-100)],
    ],
)
def test_quantiles_hold_at_any_scale(parts):
    x = mixture_law([0.3, 0.7], parts).ppf(LEVELS)
    assert_allclose(0.3 * parts[0].cdf(x) + 0.7 * parts[1].cdf(x), LEVELS, rtol=1e-9, atol=1e-15)


def test_the_ends_and_a_gap():
    law = mixture_law([0.5, 0, 0.5], [stats.uniform(0, 1), stats.cauchy(), stats.uniform(3, 1)])
    assert_array_equal(law.ppf([0, 0.5, 1, 2, np.nan]), [0, 1, 4, np.nan, np.nan])
    assert law.support() == (0, 4)
    assert law.var() == pytest.approx(integrate.quad(lambda x: (x - 2) ** 2, 0, 1)[0])
    assert all(np.isscalar(x) for x in (law.pdf(1), law.cdf(1), law.sf(1), law.ppf(0.2), law.rvs()))
    assert law.rvs((2, 3)).shape == (2, 3)


def test_moments_that_do_not_exist():
    assert mixture_law([0.5, 0.5], [stats.t(2), stats.norm()]).var() == np.inf
    assert np.isnan(mixture_law([0.5, 0.5], [stats.cauchy(), stats.norm()]).mean())


def test_a_zero_inflated_poisson():
    law = mixture_law([0.3, 0.7], [stats.randint(0, 1), stats.poisson(2)])
    k = np.arange(40)
    pmf = 0.3 * (k == 0) + 0.7 * np.exp(-2) * 2.0**k / special.factorial(k)
    assert_allclose([law.pmf(k), law.cdf(k + 0.5)], [pmf, pmf.cumsum()])
    assert_array_equal(law.ppf(LEVELS), np.searchsorted(pmf.cumsum(), LEVELS))
    assert_array_equal(law.ppf(law.cdf(k[:9])), k[:9])
    assert_allclose([law.mean(), law.var()], [1.4, 1.4 * (1 + 0.3 * 2)])
    assert_counts(law.rvs(N, random_state=1), law.pmf)


def test_discrete_laws_of_the_newer_family_and_shifted_ones_jump_at_whole_numbers():
    parts = [stats.Binomial(n=10, p=0.3), stats.binom(10, 0.5, loc=-5)]
    law, k = mixture_law([0.5, 0.5], parts), np.arange(-5, 11)
    cdf = np.cumsum(stats.binom.pmf(k, 10, 0.3) + stats.binom.pmf(k + 5, 10, 0.5)) / 2
    assert_allclose([law.cdf(k + 0.5), law.sf(k + 0.5)], [cdf, 1 - cdf], atol=1e-14)
    assert_array_equal(law.ppf(LEVELS), k[np.searchsorted(cdf, LEVELS)])


@pytest.mark.parametrize("parts", [CLASSIC, [stats.poisson(2), stats.poisson(9)]])
def test_it_serves_as_a_law_and_as_a_component(parts):
    law = mixture_law([0.4, 0.6], parts)
    assert Law(law).discrete == (parts is not CLASSIC)
    nested = mixture_law([0.5, 0.5], [law, parts[0]])
    assert_allclose(nested.ppf(LEVELS), mixture_law([0.7, 0.3], parts).ppf(LEVELS))
    x = sample_mixture([0.5, 0.5], [law, parts[0]], N, rng=1)
    assert x.mean() == pytest.approx(0.7 * parts[0].mean() + 0.3 * parts[1].mean(), abs=0.04)
    assert "exact" in plots.histogram(x, nested).description.lower()


@pytest.mark.parametrize(
    ("weights", "components", "words"),
    [
        ([0.2, 0.2], CLASSIC, "weights sum to 0.4"),
        ([1], CLASSIC, "1 weights but 2 components"),
        ([0.5, 0.5], [stats.norm(), stats.poisson(1)], "all continuous or all discrete"),
        ([1], [lambda size, rng: rng.random(size)], r"components\[0\] must be a SciPy"),
        ([1], [stats.multivariate_normal([0, 0])], "of one variable"),
        ([1], [stats.norm(0, -1)], r"components\[0\] has parameters"),
    ],
)
def test_a_bad_mixture_is_refused(weights, components, words):
    with pytest.raises((TypeError, ValueError), match=words):
        mixture_law(weights, components)
