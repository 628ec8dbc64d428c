"""Lab D's kinds of problem, solved from their statements, as in `simulations`."""

import numpy as np
from scipy import optimize, stats

from tests.problems.simulations import read, says


def error_of_mean_count(text, size, rng):
    if says(text, "Geiger"):
        minutes, mean = read(text, "ran for # separate*count of # a minute")
        return (rng.poisson(minutes * mean, size) / minutes).std()
    if says(text, "follows"):
        patients, mean, variance = read(text, "follows #*mean # and*averages have the variance #.")
    else:
        patients, mean, variance = read(text, "each of #*mean # and the variance #.")
    values = rng.normal(size=patients)  # any values with that mean and variance
    values = mean + np.sqrt(variance) * stats.zscore(values)
    return rng.choice(values, (size, patients)).mean(axis=1).std()


def em_for_extra_zeros(text, size, rng):
    visitors, zeros, fish = read(text, "Of # visitors, # caught nothing*caught # fish")
    weight, mean = read(text, "the weight # and the mean #.")
    idle = rng.random(10 * size) < weight
    empty = idle | (rng.poisson(mean, 10 * size) == 0)
    never_fished = zeros * idle[empty].mean()
    return [never_fished / visitors, fish / (visitors - never_fished)]


def rate_from_exposures(text, size, rng):
    years = np.array(read(text, "for #, #, # years"))
    counts = read(text, "made #, #, # visits")
    rate = optimize.minimize_scalar(
        lambda rate: -stats.poisson.logpmf(counts, rate * years).sum(), bounds=(0.1, 20)
    ).x
    return [rate, np.std(rng.poisson(rate * years, (size, 3)).sum(axis=1) / years.sum())]
