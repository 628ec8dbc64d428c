"""Lab A's kinds of problem, solved from their statements, as in `simulations`."""

import numpy as np
from scipy import stats

from tests.problems.simulations import read, says


def inverse_by_hand(text, size, rng):
    scale, power, u = read(text, "(x/#)^#*uniform u = #.")
    families = {
        "1 - \\exp": stats.weibull_min,
        "\\exp\\left(-1/": stats.invweibull,
        "\\frac": stats.fisk,
    }
    (family,) = (family for words, family in families.items() if says(text, words))
    return family(power, scale=scale).ppf(u)


def throws_needed(text, size, rng):
    width, power, root, wanted = read(text, "on [0, #]*x^#(# - x)*keep # points")
    x = rng.uniform(0, width, size)
    curve = x**power * (root - x)
    return [curve.max(), wanted / np.mean(rng.uniform(0, curve.max(), size) < curve)]


def best_reduction(text, size, rng):
    sd, mirrored, related, runs = read(text, "deviation is #.*correlation #.*Y is #.*afford # runs")

    def correlated(rho):
        return sd * rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], size).T

    y, control = correlated(related)
    errors = [y.std() / runs**0.5, correlated(mirrored).mean(axis=0).std() / (runs / 2) ** 0.5]
    if says(text, "known exactly"):
        errors.append(np.std(y - np.polyval(np.polyfit(control, y, 1), control)) / runs**0.5)
    return min(errors)


def weights_by_hand(text, size, rng):
    mean, limit, wider, *x = read(text, "mean of # hours*over # hours*mean of #*get #, #, #, #.")
    weights = stats.expon.pdf(x, scale=mean) / stats.expon.pdf(x, scale=wider)
    return np.mean(weights * (np.array(x) > limit))
