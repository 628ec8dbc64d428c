"""The exercises of lecture 3, on hierarchical models: exact answers and known mistakes."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from helpers.mixtures import mixture_law
from problem_bank.slips import LOC_AS_SCALE, RATE_AS_SCALE, TRIALS, VARIANCE_AS_SD
from simcourse.checking import Exercise, mystery_exercise, pencil_exercise, sampler_exercise
from simcourse.checking.samplers.targets import Target, View, linear_views
from simcourse.inputs.arrays import Array
from simcourse.inputs.laws import Law

from .kinds import (
    count_of_heads,
    covariance_of_readings,
    pond_size,
    unsteady_balance,
    variance_of_average,
    variance_of_heads,
    village_poll,
)

EXERCISES: dict[str, Exercise] = {}

EXERCISES["fish_in_the_pond"] = pond_size(50, 300, 30, 30, 6)
EXERCISES["bug_hierarchy"] = unsteady_balance(1, 5, 2)
EXERCISES["beta_binomial_variance"] = variance_of_heads((2, 3), 10, shared=True)
EXERCISES["beta_binomial"] = count_of_heads((2, 3), 10, shared=True)
EXERCISES["poll_coverage"] = village_poll((2, 3), 8, 10)
EXERCISES["shared_pair_covariance"] = covariance_of_readings(2, 3)

_four_days = variance_of_average(4, 5, bias=2, noise=1, switched="daily")
_levels = "Each day has one bias, with the variance αE[σ²], and each noise has E[σ²] = 1/λ."
EXERCISES["four_days_variance"] = replace(_four_days, steps=f"{_levels} {_four_days.steps}")


def _tosses(faces: range) -> Any:
    return mixture_law([1 / len(faces)] * len(faces), [stats.binom(n, 0.5) for n in faces])


EXERCISES["die_then_coins"] = sampler_exercise(
    _tosses(range(1, 7)),
    mistakes={
        "The die's faces are not 1 to 6. rng.integers includes its low end, but not its high.": [
            _tosses(faces) for faces in (range(1, 6), range(6), range(7))
        ],
        "This is the roll of the die. Its coins are still to be tossed.": stats.randint(1, 7),
    },
    steps="""
        Roll one die for each draw, with the faces 1 to 6. Then draw a binomial count, whose number
        of trials is that roll and whose chance is ½.
        """,
)


def _binomial_hierarchy() -> Any:
    # Given p, the successes in N trials are geometric, and the one extra trial is Bernoulli.
    nodes, weights = np.polynomial.legendre.leggauss(8)
    p = 0.6 + 0.2 * nodes
    parts = [stats.nbinom(1, 1 / (3 - chance), extra) for extra in (0, 1) for chance in p]
    return mixture_law(np.append(weights * (1 - p), weights * p) / 2, parts)


def _binomial(extra: int, stop: Any, size: int, rng: np.random.Generator) -> Array:
    p = rng.uniform(0.4, 0.8, size)
    return np.asarray(rng.binomial(rng.negative_binomial(1, stop(p, rng)) + extra, p))


EXERCISES["binomial_hierarchy"] = sampler_exercise(
    _binomial_hierarchy(),
    mistakes={
        TRIALS + " NumPy's geometric counts trials.": partial(_binomial, 2, lambda p, _: p / 2),
        "The binomial has N trials, not N + 1.": partial(_binomial, 0, lambda p, _: p / 2),
        "The geometric has the parameter p, not p/2.": partial(_binomial, 1, lambda p, _: p),
        "The geometric has 1 − p/2 in place of p/2.": partial(_binomial, 1, lambda p, _: 1 - p / 2),
        "N and X each get a p of their own, where they should share one.": partial(
            _binomial, 1, lambda p, rng: rng.permutation(p) / 2
        ),
        "This is N or N + 1, the number of trials. Their successes are still to be drawn.": [
            lambda size, rng: rng.geometric(rng.uniform(0.2, 0.4, size)),
            lambda size, rng: rng.geometric(rng.uniform(0.2, 0.4, size)) - 1,
        ],
        "The binomial has the parameter p/2, not p.": (
            lambda size, rng: rng.binomial(rng.geometric(p := rng.uniform(0.2, 0.4, size)), p)
        ),
    },
    steps="""
        Draw a p for each point. NumPy's geometric counts the trials up to and including the first
        success, so with the chance p/2 it gives N + 1. The binomial has that many trials, and the
        same point's p.
        """,
)


def _shared_pair() -> Target:
    cov = np.array([[2, 1.5], [1.5, 2]])
    views = linear_views(2, lambda a: stats.laplace(0, np.sqrt(a @ cov @ a / 2)))

    def polar(x: Array) -> Array:
        # A whitened pair is σ times a standard normal pair, so it favours no direction.
        u, v = np.linalg.solve(np.linalg.cholesky(cov), x.T)
        return np.column_stack([np.arctan2(u, v), np.hypot(u, v)])

    views["direction"] = View(lambda x: polar(x)[:, 0], Law(stats.uniform(-np.pi, 2 * np.pi)))
    return Target(views, 2, cov, polar)


def _pair(sds: Any, size: int, rng: np.random.Generator, *, means: int = 1, days: int = 1) -> Array:
    """`sds` gives those of μ and X from σ². A row has that many `means`, and variances (`days`)."""
    of_mu, of_x = sds(rng.exponential(1 / 2, (size, days)))
    return np.asarray(rng.normal(rng.normal(0, of_mu[:, :1], (size, means)), of_x, (size, 2)))


def _pair_sds(variance: Array) -> tuple[Array, Array]:
    return np.sqrt(3 * variance), np.sqrt(variance)


EXERCISES["shared_pair"] = sampler_exercise(
    _shared_pair(),
    mistakes={
        RATE_AS_SCALE: partial(_pair, lambda s: _pair_sds(4 * s)),
        VARIANCE_AS_SD: [
            partial(_pair, lambda s: (3 * s, s)),
            partial(_pair, lambda s: (3 * s, np.sqrt(s))),
            partial(_pair, lambda s: (np.sqrt(3 * s), s)),
        ],
        LOC_AS_SCALE: [
            partial(_pair, lambda s: _pair_sds(2 * s + 0.5)),
            partial(_pair, lambda s: _pair_sds(2 * s + 2)),
        ],
        "μ has the sd ασ, but it is the variance that is ασ².": (
            partial(_pair, lambda s: (3 * np.sqrt(s), np.sqrt(s)))
        ),
        "The exponential gives σ², but is used as σ.": partial(_pair, lambda s: _pair_sds(s**2)),
        "The two readings share σ², but each gets a μ of its own.": (
            partial(_pair, _pair_sds, means=2)
        ),
        "The readings share μ, but each gets its own σ².": partial(_pair, _pair_sds, days=2),
        "This is a normal distribution with the right covariance. σ² must be drawn for each row.": (
            stats.multivariate_normal(cov=[[2, 1.5], [1.5, 2]])
        ),
        "The rate is 1, but this balance has another.": partial(_pair, lambda s: _pair_sds(2 * s)),
        "The two points of a row get parameters of their own, so they are independent. "
        "Draw σ² and μ with the shape (size, 1).": (lambda size, rng: rng.laplace(0, 1, (size, 2))),
    },
    steps="""
        Draw one σ² for each row, with the scale 1 / rate, and then one μ, with the sd √(ασ²). Give
        both the shape (size, 1), so that they broadcast over the row's two readings. Each reading
        has the sd σ, and a normal of its own.
        """,
)


EXERCISES["binomial_hierarchy_mean"] = pencil_exercise(
    2,
    mistakes={
        "That is E[p] E[N + 1], but N depends on p, so the mean of their product is not the "
        "product of their means. Find E[X | p] first, and then average over p.": 3 * np.log(2),
        TRIALS: 2.6,
        "The binomial has N + 1 trials, and not N.": 1.4,
        "The two chances differ: p/2 belongs to the geometric, and p to the binomial.": 1,
    },
    steps=(
        "Fix p first. N then has the mean (1 − q)/q with q = p/2, and X has p times the mean of N "
        "+ 1. Simplify that, and only then average over p, whose density is 1/0.4."
    ),
)


# Levels: the bag, an extract that readings 1 and 3 (or 2 and 4) share, and the reading.
_soil = 4**2 + 2**2 * np.tile(np.eye(2), (2, 2)) + np.eye(4)
EXERCISES["soil_readings"] = mystery_exercise(
    "soil_readings",
    stats.multivariate_normal(np.full(4, 50), _soil),
    mistakes={
        "In your rows, any two readings are equally alike. Is that so in the sample?": [
            stats.multivariate_normal(np.full(4, 50), 4**2 + 2**2 * np.eye(4))
        ]
    },
)
