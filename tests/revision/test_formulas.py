"""Each of the sheet's other lines, word for word, with a check of what it says.

A line that is added or changed fails until it has a check here.
"""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, linalg, optimize, stats

from tests.revision.checks import CHECKS, SIZE, assert_follows, assert_mean, assert_moments, line
from tests.revision.labs import fewer_draws, fitting, look_alike_data, mcmc, simulation_study  # noqa: F401
from tests.revision.sheet import tables

LINES = {line[0]: line[1] for head, lines in tables().items() if not head[1] for line in lines}
MU = np.array([1.0, -3, 2])
SIGMA = np.array([[4, -1.5, 2.4], [-1.5, 1, -0.3], [2.4, -0.3, 9]])
WEIGHTS, MEANS, SDS = np.array([0.2, 0.5, 0.3]), np.array([-1, 2, 5]), np.array([2, 0.5, 1.5])
PARTS = stats.norm(MEANS, SDS)


@pytest.mark.parametrize("name", LINES)
def test_a_line_has_a_check_and_passes_it(name):
    text, check = CHECKS[name]
    assert LINES[name] == text
    check(np.random.default_rng(0))


def test_no_line_escapes_and_no_check_is_idle():
    assert sorted(CHECKS) == sorted(LINES)
    others = [head[1] for head in tables() if head[1]]
    assert others == ["Density, or probability of $x$", "Draws, from NumPy"]
    assert len(LINES) == sum(len(lines) for head, lines in tables().items() if not head[1])


def assert_normal(x, mean, cov):
    """The rows are normal with that mean and covariance, along the axes and between them."""
    axes = np.eye(len(mean))
    for a in [*axes, *(u - v for u, v in itertools.combinations(axes, 2))]:
        assert_follows(x @ a, stats.norm(a @ mean, np.sqrt(a @ cov @ a)).cdf)


def draw_mixture(rng):
    labels = rng.choice(3, SIZE, p=WEIGHTS)
    return labels, rng.normal(MEANS[labels], SDS[labels])


def draw_groups(rng, tau, sigma, groups, m):
    return rng.normal(rng.normal(0, tau, (SIZE, groups, 1)), sigma, (SIZE, groups, m))


@line(
    "Standard error",
    r"$\sigma/\sqrt{n}$ for the mean of $n$ i.i.d. draws; $\sqrt{p(1 - p)/n}$ for a proportion",
)
def standard_error(rng):
    n, p = 10, 0.3
    assert_moments(rng.exponential(3, (SIZE, n)).mean(axis=1), 3, (3 / np.sqrt(n)) ** 2)
    assert stats.binom(n, p).std() / n == pytest.approx(np.sqrt(p * (1 - p) / n))


@line(
    "95% confidence interval",
    r"$\bar{X} \pm 1.96\,s/\sqrt{n}$ for large $n$, where $s$ is the sample's sd",
)
def confidence_interval(rng):
    n = 200
    x = rng.uniform(0, 8, (10_000, n))
    assert_mean(abs(x.mean(axis=1) - 4) < 1.96 * x.std(axis=1, ddof=1) / np.sqrt(n), 0.95)


@line(
    "Inverse transform",
    r"$F^{-1}(U)$ has the CDF $F$; so $-\log(U)/\lambda$ is exponential with rate $\lambda$",
)
def inverse_transform(rng):
    u = rng.random(SIZE)
    assert_follows(u ** (1 / 3), lambda x: x**3)
    assert_follows(-np.log(u) / 2.5, lambda x: 1 - np.exp(-2.5 * x))


@line(
    "Rejection sampling",
    r"If $f \le Mg$, draw $X$ from $g$, and keep it if $U < f(X)/(Mg(X))$; 1 in $M$ is kept",
)
def rejection(rng):
    f, g, M = stats.norm(), stats.laplace(), 1.5
    x = rng.laplace(size=SIZE)
    assert (f.pdf(x) <= M * g.pdf(x)).all()
    kept = rng.random(SIZE) < f.pdf(x) / (M * g.pdf(x))
    assert_follows(x[kept], f.cdf)
    assert_mean(kept, 1 / M)


@line(
    "Covariance",
    r"$\Sigma_{ij} = \rho_{ij}\sigma_i\sigma_j$, and $\operatorname{Cov}(AX + b) = A\Sigma "
    r"A^\top$",
)
def covariance(rng):
    x, A = rng.exponential(size=(3, 50)), rng.normal(size=(2, 3))
    sd = x.std(axis=1, ddof=1)
    assert_allclose(np.corrcoef(x) * np.outer(sd, sd), np.cov(x))
    assert_allclose(np.cov(A @ x + [[1], [2]]), A @ np.cov(x) @ A.T)


@line(
    "Positive definite",
    r"$x^\top\Sigma x > 0$ for all $x \ne 0$; or, all eigenvalues $> 0$; or, all leading "
    "minors $> 0$",
)
def definite(rng):
    x, seen = rng.normal(size=(SIZE, 3)), set()
    for r in itertools.product([-0.9, 0.2, 0.7], repeat=3):
        a = np.array([[1, r[0], r[1]], [r[0], 1, r[2]], [r[1], r[2], 1]])
        by_definition = (((x @ a) * x).sum(axis=1) > 0).all()
        assert (np.linalg.eigvalsh(a) > 0).all() == by_definition
        assert all(np.linalg.det(a[:k, :k]) > 0 for k in (1, 2, 3)) == by_definition
        seen.add(by_definition)
    assert seen == {True, False}


@line(
    r"Cholesky, $\Sigma = LL^\top$",
    r"$\ell_{jj} = \sqrt{\Sigma_{jj} - \sum_{k<j}\ell_{jk}^2}$, and below it $\ell_{ij} = "
    r"(\Sigma_{ij} - \sum_{k<j}\ell_{ik}\ell_{jk})/\ell_{jj}$",
)
def cholesky(rng):
    L = np.zeros((3, 3))
    for j in range(3):
        L[j, j] = np.sqrt(SIGMA[j, j] - sum(L[j, :j] ** 2))
        for i in range(j + 1, 3):
            L[i, j] = (SIGMA[i, j] - L[i, :j] @ L[j, :j]) / L[j, j]
    assert_allclose(L, np.linalg.cholesky(SIGMA))


@line(
    "Other roots",
    r"$V\sqrt{\Lambda}$ and $V\sqrt{\Lambda}V^\top$, where $\Sigma = V\Lambda V^\top$; any "
    "root times an orthogonal $Q$",
)
def other_roots(rng):
    values, V = np.linalg.eigh(SIGMA)
    eigen, Q = V @ np.diag(np.sqrt(values)), np.linalg.qr(rng.normal(size=(3, 3)))[0]
    for root in eigen, eigen @ V.T, eigen @ Q:
        assert_allclose(root @ root.T, SIGMA)


@line(
    "A root from the data",
    r"$X = QR$ gives $X^\top X = R^\top R$; the condition number $\kappa(X^\top X)$ is "
    r"$\kappa(X)^2$",
)
def root_from_data(rng):
    X = rng.normal(size=(8, 3))
    R = np.linalg.qr(X)[1]
    assert_allclose(R.T @ R, X.T @ X)
    assert np.linalg.cond(X.T @ X) == pytest.approx(np.linalg.cond(X) ** 2)


@line("A draw", r"$X = \mu + SZ$, where $SS^\top = \Sigma$; with draws in rows, `mu + Z @ S.T`")
def a_draw(rng):
    S, Z = np.linalg.cholesky(SIGMA), rng.standard_normal((SIZE, 3))
    assert_allclose((MU + Z @ S.T)[0], MU + S @ Z[0])
    assert_normal(MU + Z @ S.T, MU, SIGMA)


@line(
    "Mahalanobis distance",
    r"$D^2 = (X - \mu)^\top\Sigma^{-1}(X - \mu)$, which is $\chi^2_d$ in $d$ dimensions",
)
def mahalanobis(rng):
    off = rng.multivariate_normal(MU, SIGMA, SIZE, method="cholesky") - MU
    assert_follows(((off @ np.linalg.inv(SIGMA)) * off).sum(axis=1), stats.chi2(3).cdf)


@line("Density", r"$e^{-D^2/2}/\sqrt{(2\pi)^d\det\Sigma}$")
def density(rng):
    x = rng.normal(size=3)
    D2 = (x - MU) @ np.linalg.inv(SIGMA) @ (x - MU)
    printed = np.exp(-D2 / 2) / np.sqrt((2 * np.pi) ** 3 * np.linalg.det(SIGMA))
    assert_allclose(printed, stats.multivariate_normal(MU, SIGMA).pdf(x))


@line(
    "Combining and whitening",
    r"$a^\top X \sim N(a^\top\mu,\; a^\top\Sigma a)$, and $S^{-1}(X - \mu) \sim N(0, I)$",
)
def combining(rng):
    x, a = rng.multivariate_normal(MU, SIGMA, SIZE, method="cholesky"), np.array([2, -1, 0.5])
    assert_follows(x @ a, stats.norm(a @ MU, np.sqrt(a @ SIGMA @ a)).cdf)
    assert_normal((x - MU) @ np.linalg.inv(linalg.sqrtm(SIGMA)).T, np.zeros(3), np.eye(3))


@line(
    "One given the other",
    r"$X_2 \mid x_1 \sim N(\mu_2 + \rho\,(\sigma_2/\sigma_1)(x_1 - \mu_1),\; (1 - "
    r"\rho^2)\sigma_2^2)$",
)
def conditional(rng):
    (mu1, mu2), sigma1, sigma2, rho, x1, x2 = MU[:2], 2, 1, -0.75, 2.3, np.array([-4, -3, -1])
    joint = stats.multivariate_normal(MU[:2], SIGMA[:2, :2]).pdf([[x1, each] for each in x2])
    mean, variance = mu2 + rho * (sigma2 / sigma1) * (x1 - mu1), (1 - rho**2) * sigma2**2
    printed = stats.norm(mean, np.sqrt(variance)).pdf(x2)
    assert_allclose(printed, joint / stats.norm(mu1, sigma1).pdf(x1))


@line(
    "Gibbs, in two dimensions",
    r"autocorrelation $\rho^2$ at lag 1; effective sample size about $n(1 - \rho^2)/(1 + "
    r"\rho^2)$",
)
def gibbs(rng):
    rho, n, chains = 0.7, 300, 4000
    x2, path = rng.standard_normal(chains), []
    for _ in range(n):
        path.append(rng.normal(rho * x2, np.sqrt(1 - rho**2)))
        x2 = rng.normal(rho * path[-1], np.sqrt(1 - rho**2))
    assert_mean(path[-1] * path[-2], rho**2)
    assert_moments(np.mean(path, axis=0), 0, 1 / (n * (1 - rho**2) / (1 + rho**2)))


@line("Total expectation", r"$E[X] = E[E[X \mid \theta]]$")
def total_expectation(rng):
    p = stats.beta(2, 5)
    assert p.expect(lambda p: 10 * p) == pytest.approx(stats.betabinom(10, 2, 5).mean())


@line(
    "Total variance",
    r"$\operatorname{Var}(X) = E[\operatorname{Var}(X \mid \theta)] + \operatorname{Var}(E[X "
    r"\mid \theta])$: within, plus between",
)
def total_variance(rng):
    p = stats.beta(2, 5)
    within, between = p.expect(lambda p: 10 * p * (1 - p)), 10**2 * p.var()
    assert within + between == pytest.approx(stats.betabinom(10, 2, 5).var())


@line(
    "Intraclass correlation",
    r"$\tau^2/(\tau^2 + \sigma^2)$, for the variance $\tau^2$ between groups and $\sigma^2$ "
    "within",
)
def intraclass(rng):
    tau, sigma = 2, 3
    x = draw_groups(rng, tau, sigma, 1, 2)[:, 0]
    interval = stats.pearsonr(*x.T).confidence_interval(0.999)
    assert interval.low < tau**2 / (tau**2 + sigma**2) < interval.high


@line("Mean of $J$ groups of $m$", r"its variance is $\tau^2/J + \sigma^2/(Jm)$")
def mean_of_groups(rng):
    tau, sigma, J, m = 2, 3, 3, 5
    means = draw_groups(rng, tau, sigma, J, m).mean(axis=(1, 2))
    assert_moments(means, 0, tau**2 / J + sigma**2 / (J * m))


@line(
    "A random variance",
    r"$N(\mu, V)$, with $V$ exponential with rate $\lambda$, is Laplace with scale "
    r"$1/\sqrt{2\lambda}$",
)
def random_variance(rng):
    x = rng.normal(5, np.sqrt(rng.exponential(1 / 3, SIZE)))
    assert_follows(x, stats.laplace(5, 1 / np.sqrt(2 * 3)).cdf)


@line(
    "Sum of $N$ i.i.d. terms $Y$",
    r"mean $E[N]\,E[Y]$, variance $E[N]\operatorname{Var}(Y) + \operatorname{Var}(N)\,E[Y]^2$,"
    " for an independent $N$",
)
def random_sum(rng):
    N, Y = stats.binom(6, 0.4), stats.expon(1, 2)
    used = np.arange(6) < N.rvs((SIZE, 1), random_state=rng)
    x = (Y.rvs((SIZE, 6), random_state=rng) * used).sum(axis=1)
    assert_moments(x, N.mean() * Y.mean(), N.mean() * Y.var() + N.var() * Y.mean() ** 2)


@line("Density and CDF", r"$f(x) = \sum_k w_kf_k(x)$, and $F(x) = \sum_k w_kF_k(x)$")
def mixture_density(rng):
    assert_follows(draw_mixture(rng)[1], lambda x: PARTS.cdf(x[:, None]) @ WEIGHTS)
    area = integrate.quad(lambda x: PARTS.pdf(x) @ WEIGHTS, -20, 2.2)[0]
    assert area == pytest.approx(PARTS.cdf(2.2) @ WEIGHTS)


@line(
    "Mean and variance",
    r"$\mu = \sum_k w_k\mu_k$, and $\sigma^2 = \sum_k w_k\sigma_k^2 + \sum_k w_k(\mu_k - "
    r"\mu)^2$",
)
def mixture_moments(rng):
    mu = WEIGHTS @ MEANS
    assert_moments(draw_mixture(rng)[1], mu, WEIGHTS @ SDS**2 + WEIGHTS @ (MEANS - mu) ** 2)


@line("Which component?", r"$P(K = k \mid x) = w_kf_k(x)/f(x)$")
def which_component(rng):
    labels, x = draw_mixture(rng)
    near = abs(x - 3) < 0.4
    weighted = PARTS.pdf(x[near, None]) * WEIGHTS
    for k in range(3):
        assert_mean((labels[near] == k) - weighted[:, k] / weighted.sum(axis=1), 0)


@line(
    "Two modes",
    r"for two normals with equal weights and sds, exactly when $\lvert\mu_1 - \mu_2\rvert > "
    r"2\sigma$",
)
def two_modes(rng):
    sigma, x = 3, np.linspace(-9, 15, 2000)
    for gap, modes in (1.98 * sigma, 1), (2.02 * sigma, 2):
        rising = np.diff(stats.norm(0, sigma).pdf(x) + stats.norm(gap, sigma).pdf(x)) > 0
        assert (rising[:-1] & ~rising[1:]).sum() == modes


@line(
    "0 with chance $p$, or else $Y$",
    r"mean $(1 - p)E[Y]$, variance $(1 - p)\operatorname{Var}(Y) + p(1 - p)E[Y]^2$",
)
def zero_inflation(rng):
    p, Y = 0.3, stats.gamma(2, scale=3)
    x = np.where(rng.random(SIZE) < p, 0, Y.rvs(SIZE, random_state=rng))
    assert_moments(x, (1 - p) * Y.mean(), (1 - p) * Y.var() + p * (1 - p) * Y.mean() ** 2)


@line(
    "Poisson with a gamma rate", r"negative binomial, with $r = \alpha$ and $p = \beta/(1 + \beta)$"
)
def gamma_poisson(rng):
    alpha, beta = 2.5, 0.6
    for k in 0, 4:
        chance = stats.gamma(alpha, scale=1 / beta).expect(lambda r, k=k: stats.poisson.pmf(k, r))
        assert chance == pytest.approx(stats.nbinom(alpha, beta / (1 + beta)).pmf(k))


@line(
    "Its fit by moments",
    r"$p = \bar{x}/s^2$ and $r = \bar{x}^2/(s^2 - \bar{x})$, provided that $s^2 > \bar{x}$",
)
def method_of_moments(rng):
    mean, s2 = 3, 11
    assert_allclose(stats.nbinom(mean**2 / (s2 - mean), mean / s2).stats(), [mean, s2])


@line(
    "Maximum likelihood",
    r"choose $\theta$ to maximise $\sum_i \log f(x_i \mid \theta)$; for the Poisson that gives"
    r" $\lambda = \bar{x}$",
)
def maximum_likelihood(rng):
    x = np.array([0, 3, 1, 7, 2])
    best = optimize.minimize_scalar(
        lambda rate: -stats.poisson.logpmf(x, rate).sum(), bounds=(1, 9)
    )
    assert best.x == pytest.approx(x.mean(), abs=1e-4)


@line(
    "Weighted sum",
    r"$\sum_k w_kX_k$ has mean $\sum_k w_k\mu_k$ and variance $\sum_k w_k^2\sigma_k^2$; it is "
    "normal if the terms are",
)
def weighted_sum(rng):
    mean, variance = WEIGHTS @ MEANS, WEIGHTS**2 @ SDS**2
    assert_moments(rng.laplace(MEANS, SDS / np.sqrt(2), (SIZE, 3)) @ WEIGHTS, mean, variance)
    x = rng.normal(MEANS, SDS, (SIZE, 3)) @ WEIGHTS
    assert_follows(x, stats.norm(mean, np.sqrt(variance)).cdf)


@line("Convolution", r"$f_{X + Y}(s) = \int f_X(x)\,f_Y(s - x)\,dx$")
def convolution(rng):
    X, Y, s = stats.gamma(2), stats.gamma(3), 4.2
    printed = integrate.quad(lambda x: X.pdf(x) * Y.pdf(s - x), 0, s)[0]
    assert printed == pytest.approx(stats.gamma(5).pdf(s))


@line(
    "Central limit theorem",
    r"$(\bar{X} - \mu)/(\sigma/\sqrt{n})$ tends to $N(0, 1)$, for i.i.d. terms with a finite "
    "variance",
)
def central_limit(rng):
    z, n, mu, sigma = np.linspace(-3, 3, 13), 10**6, 3, 3
    mean_of_exponentials = stats.gamma(n, scale=mu / n)
    assert_allclose(
        mean_of_exponentials.cdf(mu + z * sigma / np.sqrt(n)), stats.norm.cdf(z), atol=1e-3
    )


@line(
    "Parameters that add",
    "the binomial's $n$ and the negative binomial's $r$, for one $p$; the Poisson's "
    r"$\lambda$; the gamma's $\alpha$, for one $\beta$",
)
def parameters_that_add(rng):
    k = np.arange(15)
    for family, rest in (stats.binom, [0.3]), (stats.nbinom, [0.3]), (stats.poisson, []):
        total = np.convolve(family.pmf(k, 2, *rest), family.pmf(k, 5, *rest))
        assert_allclose(total[:15], family.pmf(k, 7, *rest))
    assert_follows(rng.gamma([1.5, 3], 2, (SIZE, 2)).sum(axis=1), stats.gamma(4.5, scale=2).cdf)


@line(
    "Location and scale",
    r"$\mu + \sigma X$ has the CDF $F((y - \mu)/\sigma)$ and the density $f((y - "
    r"\mu)/\sigma)/\sigma$",
)
def location_and_scale(rng):
    X, mu, sigma = stats.gamma(2), -1, 3
    assert_follows(mu + sigma * rng.gamma(2, size=SIZE), lambda y: X.cdf((y - mu) / sigma))
    area = integrate.quad(lambda y: X.pdf((y - mu) / sigma) / sigma, mu, 4)[0]
    assert area == pytest.approx(X.cdf((4 - mu) / sigma))


@line(
    "Box–Muller",
    r"$\sqrt{-2\log U_1}\,\cos(2\pi U_2)$ and $\sqrt{-2\log U_1}\,\sin(2\pi U_2)$ are "
    "independent $N(0, 1)$",
)
def box_muller(rng):
    u1, u2 = rng.random((2, SIZE))
    z = np.sqrt(-2 * np.log(u1)) * [np.cos(2 * np.pi * u2), np.sin(2 * np.pi * u2)]
    assert_normal(z.T, np.zeros(2), np.eye(2))


@line(
    "The normal's family",
    r"$\chi^2_k = Z_1^2 + \dots + Z_k^2$, and $t_k = Z/\sqrt{\chi^2_k/k}$, and $F_{k,m} = "
    r"(\chi^2_k/k)/(\chi^2_m/m)$",
)
def normals_family(rng):
    k, m = 3, 8
    top, bottom = ((rng.standard_normal((SIZE, n)) ** 2).sum(axis=1) for n in (k, m))
    assert_follows(top, stats.chi2(k).cdf)
    assert_follows(rng.standard_normal(SIZE) / np.sqrt(top / k), stats.t(k).cdf)
    assert_follows((top / k) / (bottom / m), stats.f(k, m).cdf)


@line("The t statistic", r"$(\bar{X} - \mu)/(s/\sqrt{n})$ is $t_{n - 1}$, for a normal sample")
def t_statistic(rng):
    n = 3
    x = rng.normal(5, 2, (SIZE, n))
    assert_follows((x.mean(axis=1) - 5) / (x.std(axis=1, ddof=1) / np.sqrt(n)), stats.t(n - 1).cdf)


@line(
    "Beta and Dirichlet",
    "gammas of one rate, divided by their total; the shapes become the parameters",
)
def beta_and_dirichlet(rng):
    shapes = np.array([2, 0.5, 4])
    g = rng.gamma(shapes, 3, (SIZE, 3))
    assert_follows(g[:, 0] / (g[:, 0] + g[:, 1]), stats.beta(2, 0.5).cdf)
    exact = stats.dirichlet(shapes)
    for x, *moments in zip(g.T / g.sum(axis=1), exact.mean(), exact.var(), strict=True):
        assert_moments(x, *moments)


@line(
    "Pearson's statistic",
    r"$\sum (O - E)^2/E$ is nearly $\chi^2_k$ if the model holds and each $E$ is large, where "
    "$k$ = categories − 1 − fitted parameters",
)
def pearson(rng):
    k, n = np.arange(5), 100_000
    observed = rng.multinomial(n, stats.binom.pmf(k, 4, 0.4), 4000)
    for p, fitted in (0.4, 0), ((observed @ k / (4 * n))[:, None], 1):
        expected = n * stats.binom.pmf(k, 4, p)
        statistic = ((observed - expected) ** 2 / expected).sum(axis=1)
        assert_follows(statistic, stats.chi2(len(k) - 1 - fitted).cdf)
