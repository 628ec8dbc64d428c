"""The checks of lab D's lines on the formula sheet."""

import itertools

import numpy as np
import pytest
from scipy import optimize, stats

from tests.revision.checks import SIZE, assert_mean, line


@line("AIC", r"$2k - 2\log L$, for $k$ fitted parameters and the largest likelihood $L$")
def aic(rng):
    # It is unbiased for −2 times the fit's log-likelihood on new data. Here k means are fitted.
    k = 3
    x, new = rng.standard_normal((2, SIZE, 5, k))
    fit = stats.norm(x.mean(axis=1, keepdims=True))
    score = 2 * k - 2 * fit.logpdf(x).sum(axis=(1, 2))
    assert_mean(score + 2 * fit.logpdf(new).sum(axis=(1, 2)), 0)


@line(
    "A step of EM",
    r"$\gamma_{ik} = w_kf_k(x_i)/f(x_i)$; then $w_k = \sum_i \gamma_{ik}/n$, and"
    r" $\mu_k = \sum_i \gamma_{ik}x_i/\sum_i \gamma_{ik}$",
)
def em_step(rng):
    x = rng.normal(rng.choice([0, 3], 200, p=[0.3, 0.7]))

    def parts(w, *means):
        return np.array([w, 1 - w]) * stats.norm.pdf(x[:, None], means)

    def loss(theta):
        return -np.log(parts(*theta).sum(axis=1)).sum()

    top = optimize.minimize(loss, [0.5, 1, 2], bounds=[(0.1, 0.9), (-2, 5), (-2, 5)]).x
    theta = [0.5, 1, 2]
    for _ in range(200):
        gamma = parts(*theta) / parts(*theta).sum(axis=1, keepdims=True)
        theta = [gamma[:, 0].sum() / len(x), *(x @ gamma / gamma.sum(axis=0))]
    assert theta == pytest.approx(top, abs=1e-3)


@line(
    "Bootstrap",
    r"the standard error is the sd of $B$ estimates, from tables drawn from the fit or the data;"
    r" it is off by about $1/\sqrt{2B}$ of itself",
)
def bootstrap(rng):
    n, B = 50, 200
    errors = (rng.poisson(4 * n, (2000, B)) / n).std(axis=1, ddof=1) / np.sqrt(4 / n)
    assert errors.mean() == pytest.approx(1, abs=0.01)
    assert errors.std() == pytest.approx(1 / np.sqrt(2 * B), rel=0.07)


@line(
    "Resampling a mean",
    r"gives $\hat\sigma/\sqrt{n}$, where $\hat\sigma^2 = \sum_i (x_i - \bar{x})^2/n$",
)
def resampled_mean(rng):
    x = rng.exponential(size=5)
    every = np.array(list(itertools.product(x, repeat=5)))
    assert every.mean(axis=1).std() == pytest.approx(np.sqrt(np.sum((x - x.mean()) ** 2) / 5 / 5))


@line(
    "Unequal exposures",
    r"Poisson counts with the means $\lambda t_i$ give $\hat\lambda = \sum_i x_i/\sum_i t_i$",
)
def exposures(rng):
    x, t = np.array([1, 7, 30]), np.array([2, 3, 8])
    best = optimize.minimize_scalar(
        lambda rate: -stats.poisson.logpmf(x, rate * t).sum(), bounds=(0.1, 20)
    )
    assert best.x == pytest.approx(x.sum() / t.sum(), rel=1e-4)
