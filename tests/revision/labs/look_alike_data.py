"""The checks of lab B's lines on the formula sheet."""

import numpy as np
from scipy import stats

from tests.revision.checks import SIZE, assert_follows, assert_mean, assert_moments, line


def normal_pairs(rho, rng):
    return rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], SIZE)


@line(
    "Lognormal",
    r"$e^Y$ with $Y \sim N(\mu, \sigma^2)$ has the median $e^\mu$, the mean "
    r"$m = e^{\mu + \sigma^2/2}$ and the variance $m^2(e^{\sigma^2} - 1)$",
)
def lognormal(rng):
    mu, sigma = 1.2, 0.6
    x, m = np.exp(rng.normal(mu, sigma, SIZE)), np.exp(mu + sigma**2 / 2)
    assert_mean(x < np.exp(mu), 0.5)
    assert_moments(x, m, m**2 * (np.exp(sigma**2) - 1))


@line(
    "Gaussian copula",
    r"$X_j = F_j^{-1}(\Phi(Z_j))$ has the CDF $F_j$, for correlated standard normals $Z_j$",
)
def gaussian_copula(rng):
    for z, law in zip(normal_pairs(0.7, rng).T, [stats.expon(), stats.cauchy()], strict=True):
        assert_follows(law.ppf(stats.norm.cdf(z)), law.cdf)


@line(
    "Rank correlation",
    r"$(6/\pi)\arcsin(\rho/2)$ for a Gaussian copula with the correlation $\rho$, and no ties",
)
def rank_correlation(rng):
    u, v = stats.norm.cdf(normal_pairs(0.6, rng)).T
    # Uniforms have the variance 1/12. A difference has less noise than a product.
    assert_mean(1 - 6 * (u - v) ** 2, 6 / np.pi * np.arcsin(0.6 / 2))


@line(
    "Correlation of lognormals",
    r"$(e^{\rho ab} - 1)/\sqrt{(e^{a^2} - 1)(e^{b^2} - 1)}$, if the logarithms are jointly "
    r"normal with the sds $a$, $b$ and the correlation $\rho$",
)
def correlation_of_lognormals(rng):
    rho, a, b = -0.8, 0.5, 0.9
    laws = stats.lognorm([a, b])
    x, y = ((np.exp(normal_pairs(rho, rng) * [a, b]) - laws.mean()) / laws.std()).T
    assert_mean(x * y, np.expm1(rho * a * b) / np.sqrt(np.expm1(a**2) * np.expm1(b**2)))


@line(
    "Multivariate t",
    r"$Z/\sqrt{V/k}$, with $Z \sim N(0, \Sigma)$ and one independent $V \sim \chi^2_k$; its "
    r"covariance is $k\Sigma/(k - 2)$ for $k > 2$",
)
def multivariate_t(rng):
    k, rho = 7, 0.5
    x, y = (normal_pairs(rho, rng) / np.sqrt(rng.chisquare(k, (SIZE, 1)) / k)).T
    assert_follows(x - y, stats.t(k, scale=np.sqrt(2 - 2 * rho)).cdf)
    assert_mean(x * y, k * rho / (k - 2))
