"""The checks of lab C's lines on the formula sheet."""

import numpy as np
import pytest
from scipy import signal, stats

from tests.revision.checks import SIZE, assert_follows, assert_mean, assert_moments, line


@line(
    "Metropolis–Hastings",
    r"move from $x$ to $x'$ with the chance "
    r"$\min\left(1, \frac{f(x')\,q(x \mid x')}{f(x)\,q(x' \mid x)}\right)$",
)
def metropolis_hastings(rng):
    f, q = stats.gamma(3), stats.expon(scale=2)
    x, new = f.rvs(SIZE, random_state=rng), q.rvs(SIZE, random_state=rng)
    moves = rng.random(SIZE) < f.pdf(new) * q.pdf(x) / (f.pdf(x) * q.pdf(new))
    assert_follows(np.where(moves, new, x), f.cdf)


@line("Acceptance rate", r"$(2/\pi)\arctan(2/h)$ on $N(0, 1)$, for normal steps with the sd $h$")
def acceptance_rate(rng):
    for h in 0.5, 2.4, 10:
        x, z = rng.standard_normal((2, SIZE))
        chances = np.minimum(1, stats.norm.pdf(x + h * z) / stats.norm.pdf(x))
        assert_mean(chances, 2 / np.pi * np.arctan(2 / h))


@line(
    "Batch means",
    r"standard error $s_b/\sqrt{k}$, from $k$ long batches whose means have the sd $s_b$; "
    r"effective sample size $(\text{sd}/\text{standard error})^2$",
)
def batch_means(rng):
    rho, k, length = 0.5, 20, 200
    chains = signal.lfilter([1], [1, -rho], rng.standard_normal((300, k * length)))
    variances = chains.reshape(-1, k, length).mean(axis=2).var(axis=1, ddof=1) / k
    assert_mean(variances / chains.var(), (1 + rho) / (1 - rho) / (k * length))


@line(
    "R-hat",
    r"$\sqrt{1 - 1/n + V/W}$, for half-chains of $n$ values with the average variance $W$, "
    r"whose means have the variance $V$",
)
def r_hat(rng):
    n = 5
    for apart in 0, 2:
        halves = rng.normal(rng.normal(0, apart, SIZE), 1, (n, SIZE))
        W, V = halves.var(axis=0, ddof=1).mean(), halves.mean(axis=0).var(ddof=1)
        assert np.sqrt(1 - 1 / n + V / W) == pytest.approx(np.hypot(1, apart), rel=0.015)


@line(
    "Partial pooling",
    r"if $\theta \sim N(\mu, \tau^2)$ and $y \mid \theta \sim N(\theta, \sigma^2)$, then "
    r"$\theta \mid y \sim N(\mu + w(y - \mu), w\sigma^2)$, with $w = \tau^2/(\tau^2 + \sigma^2)$",
)
def partial_pooling(rng):
    mu, tau, sigma, y = 4, 2, 3, 7
    theta = rng.normal(mu, tau, 10 * SIZE)
    w = tau**2 / (tau**2 + sigma**2)
    matched = abs(rng.normal(theta, sigma) - y) < 0.1
    assert_moments(theta[matched], mu + w * (y - mu), w * sigma**2)
