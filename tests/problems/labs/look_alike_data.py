"""Lab B's kinds of problem, solved from their statements, as in `simulations`."""

import numpy as np
from scipy import stats

from tests.problems.simulations import read, says

Z = np.linspace(-10, 10, 201)
WEIGHTS = stats.norm.pdf(Z) / stats.norm.pdf(Z).sum()


def lognormal_claims(text, size, rng):
    centre, variance = read(text, "mean # and variance #.")
    claims = np.exp(centre + variance**0.5 * Z)
    mean = WEIGHTS @ claims
    return [np.median(claims), mean, np.sqrt(WEIGHTS @ (claims - mean) ** 2)]


def which_correlation(text, size, rng):
    a, b, rho = read(text, "e^{# Z_1} and e^{# Z_2}*correlation #.")
    first, noise = (grid.ravel() for grid in np.meshgrid(Z, Z))
    flows = np.exp([a * first, b * (rho * first + np.sqrt(1 - rho**2) * noise)])
    if says(text, "logarithmic axes"):
        flows = np.log10(flows)
    elif says(text, "sorted column"):
        flows = stats.lognorm.cdf(flows, [[a], [b]])
    cov = np.cov(flows, aweights=np.outer(WEIGHTS, WEIGHTS).ravel())
    return cov[0, 1] / np.sqrt(cov[0, 0] * cov[1, 1])


def both_rivers_flood(text, size, rng):
    rho, percent = read(text, "correlation #.*highest #%")
    peaks = rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], 10 * size)
    if says(text, "t copula"):
        peaks /= np.sqrt(rng.chisquare(read(text, "with # degrees"), (len(peaks), 1)))
    return (peaks > np.percentile(peaks, 100 - percent, axis=0)).all(axis=1)
