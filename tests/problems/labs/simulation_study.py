"""Lab E's kinds of problem, solved from their statements, as in `simulations`."""

import numpy as np
from scipy import optimize, stats

from tests.problems.simulations import read, says


def error_of_a_trial(text, size, rng):
    between, within = read(text, "variance #, plus*variance #.")
    if says(text, "no two from the same class"):
        classes, pupils = read(text, "has # pupils"), 1
    else:
        classes, pupils = read(text, "has # classes of #.")
    # The difference is a weighted sum of the scores, and so of the shifts and the noises.
    weights = np.full((classes, pupils), 2 / (classes * pupils))
    if says(text, "In each class"):
        weights[:, ::2] *= -1
    else:
        weights[::2] *= -1
    return np.sqrt(between * np.sum(weights.sum(axis=1) ** 2) + within * np.sum(weights**2))


def replicates_needed(text, size, rng):
    given, error = read(text, "of about #.*error) of #.")
    one = stats.norm(0, given) if says(text, "its bias") else stats.bernoulli(given)
    sd = one.std()
    return optimize.brentq(lambda n: sd / np.sqrt(n) - error, 1, 1e9)


def power_of_a_trial(text, size, rng):
    classes, pupils, between, within, effect = read(
        text, "has # classes of # pupils*variance #,*variance #.*adds # to"
    )
    means = rng.normal(0, np.sqrt(between), (2, size, classes))
    for _ in range(pupils):
        means += rng.normal(0, np.sqrt(within), means.shape) / pupils
    return stats.f_oneway(means[0], means[1] + effect, axis=1).pvalue < 0.05


def flipped_signs(text, size, rng):
    differences = np.array(read(text, "are #, #, #, #, #."))
    test = stats.permutation_test([differences], np.sum, permutation_type="samples")
    return [test.statistic, test.pvalue]
