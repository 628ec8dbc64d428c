"""The checks of lab A's lines on the formula sheet."""

import numpy as np
from scipy import stats

from tests.revision.checks import SIZE, assert_mean, assert_moments, line


@line(
    "Antithetic variates",
    r"Average $h(U)$ and $h(1 - U)$; with their correlation $\rho$, $n$ values give the variance "
    r"$\sigma^2(1 + \rho)/n$",
)
def antithetic_variates(rng):
    n, variance, rho = 6, 4 / 45, -7 / 8  # for h(u) = u²
    u = rng.random((SIZE, n // 2))
    assert_moments(np.hstack([u**2, (1 - u) ** 2]).mean(axis=1), 1 / 3, variance * (1 + rho) / n)


@line(
    "Control variate",
    r"$Y - b(C - E[C])$ with $b = \operatorname{Cov}(Y, C)/\operatorname{Var}(C)$ has the variance "
    r"$\operatorname{Var}(Y)(1 - \rho^2)$",
)
def control_variate(rng):
    y, c = rng.multivariate_normal([1, 5], [[9, 4.8], [4.8, 4]], SIZE).T
    assert_moments(y - 4.8 / 4 * (c - 5), 1, 9 * (1 - 0.8**2))


@line(
    "Importance sampling",
    r"$E_f[h(X)] = E_g[h(X)f(X)/g(X)]$, if $g > 0$ wherever $hf \ne 0$",
)
def importance_sampling(rng):
    x = rng.normal(4, 1, SIZE)
    assert_mean((x > 4) * stats.norm.pdf(x) / stats.norm.pdf(x, 4), stats.norm.sf(4))


@line(
    "Effective size of weights",
    r"$(\sum w_i)^2/\sum w_i^2$, from 1 to $n$",
)
def effective_size_of_weights(rng):
    w = rng.exponential(size=20)
    effective = w.sum() ** 2 / (w**2).sum()
    assert 1 < effective < len(w)
    assert_moments(rng.standard_normal((SIZE, len(w))) @ w / w.sum(), 0, 1 / effective)
