import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, special, stats
from scipy.stats._distr_params import distcont, distdiscrete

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
    assert law.rvs((2, 3)).shape == law.rvs([2, 3]).shape == (2, 3)


def test_moments_that_do_not_exist():
    assert mixture_law([0.5, 0.5], [stats.t(2), stats.norm()]).var() == np.inf
    assert mixture_law([0.5, 0.5], [stats.t(3), stats.norm()]).stats("k") == np.inf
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


def test_a_discrete_law_steps_between_whole_numbers():
    law = mixture_law([0.5, 0.5], [stats.hypergeom(50, 10, 12), stats.poisson(9)])
    assert law.cdf(2.5) == pytest.approx(0.27844, abs=1e-5)
    assert law.ppf([0.1, 0.3, 0.5]).tolist() == [1, 3, 4]
    alone = stats.hypergeom(50, 10, 12)
    assert Law(alone).cdf(2.5) == alone.cdf(2)


@pytest.mark.parametrize("dtype", [float, np.float32])
def test_at_a_sum_of_weights_the_quantile_is_where_the_flat_stretch_starts(dtype):
    parts = [stats.uniform(0, 1), stats.uniform(2, 1), stats.uniform(10, 1)]
    law = mixture_law(np.array([0.7, 0.1, 0.2], dtype), parts)
    assert law.ppf([0.7, 0.8, 0.7 + 0.1]).tolist() == law.isf([0.3, 0.2, 1 - 0.8]).tolist()
    assert law.ppf([0.7, 0.8]).tolist() == [1, 3]
    assert law.ppf(0.8001) == pytest.approx(10.0005)
    assert mixture_law([1 - 0.9999, 0.9999], parts[:2]).ppf(1e-4) == 1


@pytest.mark.parametrize("faces", [6, pytest.param(10, marks=pytest.mark.slow)])
def test_a_die_built_as_a_mixture_is_a_die(faces):
    k = np.arange(1, faces + 1)
    by_face = mixture_law(np.full(faces, 1 / faces), [stats.randint(i, i + 1) for i in k])
    halves = [stats.randint(1, 3), stats.randint(3, faces + 1)]
    for law in by_face, mixture_law([2 / faces, 1 - 2 / faces], halves):
        assert_array_equal([law.ppf(k / faces), law.isf(1 - k / faces)], [k, k])
        assert law.median() == (faces + 1) // 2
        assert_allclose(law.stats("mvsk"), stats.randint(1, faces + 1).stats("mvsk"), atol=1e-12)
        assert law.entropy() == pytest.approx(np.log(faces))


@pytest.mark.parametrize("far", [1, 10, 100, 1e4])
def test_the_median_of_two_far_components_is_where_their_tails_balance(far):
    assert mixture_law([0.5, 0.5], [stats.norm(-far), stats.norm(far)]).median() == 0
    inner = mixture_law([0.25, 0.75], [stats.Normal(mu=5 + far), stats.Normal(mu=5 + far)])
    assert mixture_law([0.5, 0.5], [stats.norm(5 - far), inner]).median() == pytest.approx(5)
    unequal = mixture_law([0.5, 0.5], [stats.norm(0, 1), stats.norm(4 * far, 3)])
    assert unequal.median() == pytest.approx(far)


def test_the_far_tails():
    law, x = mixture_law([0.4, 0.6], CLASSIC), 300
    assert law.logpdf(x) == pytest.approx(np.log(0.4) + CLASSIC[0].logpdf(x), rel=1e-14)
    assert law.logsf(x) == pytest.approx(np.log(0.4) + special.log_ndtr(-150.5), rel=1e-14)
    assert_allclose(law.logcdf(30), -0.4 * special.ndtr(-15.5))
    assert_allclose(law.isf(1e-300), CLASSIC[0].isf(2.5e-300))
    assert_allclose(law.ppf(1e-300), CLASSIC[0].ppf(2.5e-300))
    assert_allclose(
        law.expect(lb=39, conditional=True), stats.truncnorm(20, np.inf, -1, 2).mean(), rtol=1e-9
    )
    # SciPy's own logsf is -inf for these components.
    waits = mixture_law([0.5, 0.5], [stats.gamma(2), stats.gamma(3)])
    assert_allclose(waits.logsf(2000), np.log(1 + 2000 + 2000**2 / 4) - 2000, rtol=1e-12)
    counts, k = mixture_law([0.5, 0.5], [stats.poisson(1), stats.poisson(9)]), np.arange(2000)
    logs = np.logaddexp(-1, k * np.log(9) - 9) - special.gammaln(k + 1) - np.log(2)
    tails = np.logaddexp.accumulate(logs[::-1])[::-1][1:]
    assert_allclose(counts.logsf([100, 1000.5]), tails[[100, 1000]], rtol=1e-12)
    assert counts.isf(1e-250) == np.argmax(tails <= np.log(1e-250))


@pytest.mark.parametrize("components", [CLASSIC, pytest.param(NEWER, marks=pytest.mark.slow)])
def test_the_summaries_agree_with_scipys_own_mixture(components):
    law, exact = mixture_law([0.4, 0.6], components), stats.Mixture(NEWER, weights=[0.4, 0.6])
    assert_allclose(law.stats("mvsk"), [2.6, 10.84, exact.skewness(), exact.kurtosis() - 3])
    assert (law.stats(), law.stats("v")) == ((law.mean(), law.var()), law.var())
    assert_allclose([law.moment(k) for k in range(6)], [exact.moment(k) for k in range(6)])
    assert_allclose([law.entropy(), law.median()], [exact.entropy(), exact.median()])
    assert_allclose(
        law.interval([0.9, 1]), [[exact.icdf(0.05), -np.inf], [exact.icdf(0.95), np.inf]]
    )
    assert_allclose([law.expect(), law.expect(np.square)], [2.6, 17.6])
    assert_allclose(law.expect(lambda x: 1, 0, 4), exact.cdf(4) - exact.cdf(0))
    with pytest.raises(ValueError, match="confidence must lie between 0 and 1, not 95"):
        law.interval(95)


def test_integrals_find_narrow_far_and_unbounded_components():
    parts = [stats.norm(-1e6, 1e-2), stats.beta(2, 0.5), stats.gamma(0.05, 0, 1e9)]
    assert_allclose(mixture_law([0.2, 0.3, 0.5], parts).expect(), -2e5 + 0.24 + 2.5e7)
    spike = mixture_law([0.5, 0.5], [stats.uniform(0, 1), stats.uniform(0.3, 1e-4)])
    assert_allclose(spike.entropy(), special.entr([0.5, 5000.5]) @ [1 - 1e-4, 1e-4])
    for apart in parts[:2], [stats.norm(-50), stats.beta(2, 0.05)]:
        entropy = np.log(2) + (apart[0].entropy() + apart[1].entropy()) / 2
        assert_allclose(mixture_law([0.5, 0.5], apart).entropy(), entropy)
    counts = mixture_law([0.5, 0.5], [stats.poisson(2), stats.poisson(1e6)])
    assert_allclose(
        [counts.expect(), counts.expect(lambda k: k > 1_002_000)], [500_001, counts.sf(1_002_000)]
    )


def test_values_that_are_not_whole():
    table = stats.rv_discrete(values=([0.25, 1.5], [0.5, 0.5]))
    law = mixture_law([0.2, 0.2, 0.6], [table, table(loc=0.1), stats.hypergeom(9, 5, 4, loc=0.1)])
    values = np.sort([0.25, 1.5, 0.25 + 0.1, 1.5 + 0.1, *np.arange(5) + 0.1])
    assert_allclose(law.pmf(values).cumsum(), law.cdf(values + 0.01))
    assert_array_equal(law.ppf(law.cdf(values)), values)
    assert_allclose([law.cdf(values[-1]), law.expect()], [1, law.mean()])


def test_a_zero_inflated_quantile_stays_at_zero_up_to_the_end_of_its_mass():
    assert Law(stats.uniform(5, 1), 0.7 + 0.1).quantile(0.8) == 0
    assert Law(stats.uniform(-6, 1), 0.9).quantile([0.1, 1]).tolist() == [-5, 0]
    assert Law(stats.norm(), 1).quantile(0.3) == 0


def scipys_laws(listed, quick):
    return [
        pytest.param(name, shapes, id=name, marks=[] if name in quick else pytest.mark.slow)
        for name, shapes in listed
        if isinstance(name, str) and name != "vonmises"  # a law on the circle, not the line
    ]


@pytest.mark.parametrize(
    ("name", "shapes"), scipys_laws(distdiscrete, ["hypergeom", "skellam", "yulesimon"])
)
def test_any_discrete_law_of_scipys_agrees_with_a_table_of_its_masses(name, shapes):
    part, other = getattr(stats, name)(*shapes, loc=-2), stats.binom(12, 0.4)
    law, k = mixture_law([0.3, 0.7], [part, other]), np.arange(-300, 300)
    pmf = 0.3 * part.pmf(k) + 0.7 * other.pmf(k)
    cdf, seen = pmf.cumsum(), pmf > 1e-7
    for x in k[seen], k[seen] + 0.5:
        assert_allclose([law.cdf(x), np.exp(law.logcdf(x))], [cdf[seen]] * 2, atol=1e-12)
        assert_allclose([law.sf(x), np.exp(law.logsf(x))], [1 - cdf[seen]] * 2, atol=1e-12)
    assert_allclose([law.pmf(k), np.exp(law.logpmf(k))], [pmf, pmf], atol=1e-14)
    assert not law.pmf(k + 0.5).any()
    q = LEVELS[1:] - 1e-9
    assert_array_equal([law.ppf(q), law.isf(1 - q)], [k[np.searchsorted(cdf, q)]] * 2)
    few = k[pmf > 1e-3][::3]
    assert_array_equal([law.ppf(law.cdf(few)), law.isf(law.sf(few))], [few, few])
    assert_array_equal(law.cdf([-np.inf, np.inf, np.nan]), [0, 1, np.nan])
    assert_allclose(law.entropy(), special.entr(pmf).sum(), rtol=1e-7)
    assert_allclose(law.expect(np.square, 0.5, 7), pmf @ (k**2 * (k > 0) * (k <= 7)))
    assert_allclose(law.stats(), [pmf @ k, pmf @ k**2 - (pmf @ k) ** 2], rtol=1e-6)


@pytest.mark.parametrize(("name", "shapes"), scipys_laws(distcont, ["beta", "cauchy", "pareto"]))
def test_any_continuous_law_of_scipys_is_inverted_and_integrated(name, shapes):
    part, other = getattr(stats, name)(*shapes), stats.logistic(1, 2)
    law, q = mixture_law([0.3, 0.7], [part, other]), np.array([1e-4, 0.3, 0.5, 0.9])
    x = law.ppf(q)
    assert_allclose([0.3 * part.cdf(x) + 0.7 * other.cdf(x), law.cdf(x)], [q, q], rtol=1e-7)
    assert_allclose([law.logcdf(x), law.logsf(x)], [np.log(q), np.log1p(-q)], rtol=1e-7)
    assert_allclose(law.logpdf(x), np.log(0.3 * part.pdf(x) + 0.7 * other.pdf(x)))
    if name not in ("studentized_range", "levy_stable"):  # SciPy's quantiles of these are slow
        assert_allclose(law.expect(lambda _: 1, x[1], x[3]), 0.6, rtol=1e-7)
