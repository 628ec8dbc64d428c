"""Lab C's kinds of problem, solved from their statements, as in `simulations`."""

import re

import numpy as np
from scipy import signal, stats

from tests.problems.simulations import read, says


def chance_of_a_move(text, size, rng):
    power, scale = re.search(r"x\^(\d)e\^\{-x/?(\d?)\}", text).groups()
    target = stats.gamma(int(power) + 1, scale=int(scale or 1))
    x, new = read(text, "is at #, and # is proposed")

    def flow(start, end):
        if says(text, "x + Z"):
            proposal = stats.norm(start)
        elif says(text, "xe^Z"):
            proposal = stats.lognorm(1, scale=start)
        else:
            proposal = stats.expon(scale=read(text, "exponential with mean #."))
        return target.pdf(start) * proposal.pdf(end)

    return min(1, flow(new, x) / flow(x, new))


def error_from_batches(text, size, rng):
    """Run chains with that sd and that memory, and see how their averages vary."""
    total, sd, last, lag = read(
        re.sub(r"(?<=\d),(?=\d)", "", text), "has # values, whose sd is #.*reaches # at lag #."
    )
    # An average's variance falls as one over the length, so shorter chains will do.
    length, rho = 20 * lag, last ** (1 / lag)
    noise = rng.normal(0, sd * np.sqrt(1 - rho**2), (size // 8, 2 * lag + length))
    averages = signal.lfilter([1], [1, -rho], noise)[:, -length:].mean(axis=1)
    error = averages.std(ddof=1) * np.sqrt(length / total)
    return [error, (sd / error) ** 2]


def pooled_estimate(text, size, rng):
    centre, between, within, pupils, average = read(
        text, "the mean # and the sd #.*with the sd #.*school, # random pupils average #."
    )
    means = np.linspace(centre - 60, centre + 60, 2001)
    # Any scores with that average give the same likelihood, up to a constant.
    scores = average + np.linspace(-1, 1, pupils)
    mass = stats.norm.pdf(means, centre, between)
    mass *= stats.norm.pdf(scores[:, None], means, within).prod(axis=0)
    mean = np.average(means, weights=mass)
    return [mean, np.sqrt(np.average((means - mean) ** 2, weights=mass))]
