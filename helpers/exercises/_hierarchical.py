"""The exercises of lecture 3, on hierarchical models: exact answers and known mistakes."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from simcourse.checking import add_estimate, add_exercise, add_lecture, add_mystery, add_pencil
from simcourse.checking.samplers.targets import Target, View, linear_views
from simcourse.inputs.arrays import Array
from simcourse.inputs.laws import Law

from ..mixtures import mixture_law
from ._common import LOC_AS_SCALE, NOT_ALL_KEPT, RATE_AS_SCALE, TRIALS, VARIANCE_AS_SD, counting_all


def _tosses(faces: range) -> Any:
    return mixture_law([1 / len(faces)] * len(faces), [stats.binom(n, 0.5) for n in faces])


add_exercise(
    "die_then_coins",
    _tosses(range(1, 7)),
    mistakes={
        "The die's faces are not 1 to 6. rng.integers includes its low end, but not its high.": [
            _tosses(faces) for faces in (range(1, 6), range(6), range(7))
        ],
        "This is the roll of the die. Its coins are still to be tossed.": stats.randint(1, 7),
    },
)

add_exercise(
    "beta_binomial",
    stats.betabinom(10, 2, 3),
    mistakes={
        "This has 1 − p in place of p. Are the beta's shapes in order, and does a toss count "
        "when u < p?": stats.betabinom(10, 3, 2),
        "p is fixed at its mean, or drawn anew for each toss, so the top level adds no variance. "
        "The ten tosses must share one random p.": stats.binom(10, 0.4),
        "These are the chances p. Each still needs its number of heads.": stats.beta(2, 3),
        "This is 10p, the expected number of heads. The tosses are still to be drawn.": [
            stats.beta(2, 3, scale=10),
            lambda size, rng: np.rint(10 * rng.beta(2, 3, size)),
        ],
        "This is the share of heads, where their number is due.": (
            lambda size, rng: rng.binomial(10, rng.beta(2, 3, size)) / 10
        ),
        "The coin is tossed once, where ten tosses are due.": stats.bernoulli(0.4),
        "There are 9 or 11 tosses, where ten are due. Check the ends of the range.": [
            stats.betabinom(n, 2, 3) for n in (9, 11)
        ],
    },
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


add_exercise(
    "binomial_hierarchy",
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
)


def _hierarchy(sds: Any, size: int, rng: np.random.Generator) -> Array:
    of_mu, of_x = sds(rng.exponential(1, size))
    return np.asarray(rng.normal(rng.normal(5, of_mu), of_x))


add_exercise(
    "bug_hierarchy",
    stats.laplace(5, np.sqrt(1.5)),
    mistakes={
        VARIANCE_AS_SD + " It happens at both lower levels.": partial(
            _hierarchy, lambda s: (2 * s, s)
        ),
        VARIANCE_AS_SD + " It still happens at one level.": [
            partial(_hierarchy, lambda s: (2 * s, np.sqrt(s))),
            partial(_hierarchy, lambda s: (np.sqrt(2 * s), s)),
        ],
        "The exponential gives σ², but is used as σ.": partial(
            _hierarchy, lambda s: (np.sqrt(2) * s, s)
        ),
        "μ has the sd ασ, but it is the variance that is ασ².": partial(
            _hierarchy, lambda s: (2 * np.sqrt(s), np.sqrt(s))
        ),
        "μ has the variance α, where ασ² is due.": (
            partial(_hierarchy, lambda s: (np.full_like(s, 2**0.5), np.sqrt(s)))
        ),
        "X is drawn around μ₀, so the level of μ is left out.": stats.laplace(5, np.sqrt(0.5)),
        "The variance is 2σ², where ασ² + σ² is due. Is α left out, or is μ returned in place "
        "of X?": stats.laplace(5, 1),
        "σ² is fixed, so the top level is left out and the law is normal.": stats.norm(5, 3**0.5),
        "μ and X each get a σ² of their own, where they should share one.": (
            lambda size, rng: rng.laplace(5, 1, size) + rng.laplace(0, np.sqrt(0.5), size)
        ),
        LOC_AS_SCALE: partial(_hierarchy, lambda s: (np.sqrt(2 * s + 2), np.sqrt(s + 1))),
    },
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


add_exercise(
    "shared_pair",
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
        "This is a normal law with the right covariance. σ² must be drawn for each row.": (
            stats.multivariate_normal(cov=[[2, 1.5], [1.5, 2]])
        ),
        "The rate is 1, but this balance has another.": partial(_pair, lambda s: _pair_sds(2 * s)),
        "The two points of a row get parameters of their own, so they are independent. "
        "Draw σ² and μ with the shape (size, 1).": (lambda size, rng: rng.laplace(0, 1, (size, 2))),
    },
)

add_pencil(
    "beta_binomial_variance",
    stats.betabinom.var(10, 2, 3),
    mistakes={
        "That is the variance for a coin with p fixed at 0.4.": 2.4,
        "The variance between coins is Var(10p), which is 100 Var(p).": [2.4, 2.04, 2.44, 2.8],
        "That is the variance within coins. Add the variance between them.": 2,
        "That is the variance between coins. Add the variance within them.": 4,
        "E[p(1 − p)] is not E[p] E[1 − p]. Use E[p²] = Var(p) + E[p]².": 6.4,
    },
)

add_pencil(
    "binomial_hierarchy_mean",
    2,
    mistakes={
        "That is E[p] E[N + 1], but N depends on p, so the mean of their product is not the "
        "product of their means. Find E[X | p] first, and then average over p.": 3 * np.log(2),
        TRIALS: 2.6,
        "The binomial has N + 1 trials, and not N.": 1.4,
        "The two chances differ: p/2 belongs to the geometric, and p to the binomial.": 1,
    },
)

add_pencil(
    "four_days_variance",
    2 / 4 + 1 / 20,
    mistakes={
        "That is for 20 independent readings, but these share four days' biases.": 3 / 20,
        "That is for one day's average. Four days are averaged.": 2 + 1 / 5,
        "That is for 20 readings on one day, but there are four biases to average.": 2 + 1 / 20,
        "That is for one reading a day. Five readings shrink the part within days.": 3 / 4,
        "The part within days is divided by 5 only, but all 20 noises are averaged.": 2 / 4 + 1 / 5,
    },
)

add_pencil(
    "shared_pair_covariance",
    [[2, 1.5], [1.5, 2]],
    mistakes={
        "The rate 2 is taken for the mean of σ², which is 1 / rate.": [[8, 6], [6, 8]],
        "These are for the rate 1, but this balance has another.": [[4, 3], [3, 4]],
        "The two readings share μ, so they are not uncorrelated.": [[2, 0], [0, 2]],
        "A reading's variance includes that of μ.": [[0.5, 1.5], [1.5, 0.5]],
        "Off the diagonal stands the correlation, not the covariance.": [[2, 0.75], [0.75, 2]],
    },
)

_ponds = np.arange(50, 301)
_matching = stats.hypergeom.pmf(6, _ponds, 30, 30)


def _fish(size: int, rng: np.random.Generator) -> Array:
    ponds = rng.choice(_ponds, size)
    return np.asarray(ponds[rng.hypergeometric(30, ponds - 30, 30) == 6])


add_estimate(
    "fish_in_the_pond",
    np.average(_ponds, weights=_matching),
    mistakes={
        "This is the prior's mean. Keep only the ponds that give 6 marked fish.": _ponds.mean(),
        "Ponds are kept whose catch is at least 6, or at most 6. It must be exactly 6.": [
            np.average(_ponds, weights=stats.hypergeom.sf(5, _ponds, 30, 30)),
            np.average(_ponds, weights=stats.hypergeom.cdf(6, _ponds, 30, 30)),
        ],
        "The pond is given N unmarked fish, but the 30 marked ones are among the N.": (
            np.average(_ponds, weights=stats.hypergeom.pmf(6, _ponds + 30, 30, 30))
        ),
        "This is the chance of a match. Average N over the matching ponds.": _matching.mean(),
        "This is the median of the ponds that are kept, where their mean is due.": (
            lambda size, rng: (np.median(kept := _fish(size, rng)), stats.sem(kept))
        ),
        "The ponds that miss count as 0. Leave them out of the mean.": np.mean(_ponds * _matching),
        NOT_ALL_KEPT: partial(counting_all, _fish),
    },
)


def _coverage(yeses: Array, errors: float = 1.96, ends: Sequence[int] = (1, -1)) -> float:
    """Return how often the pollster's interval covers 0.4, from the chances of 0 to 80 yeses."""
    share = np.arange(81) / 80
    gaps = np.outer(ends, share - 0.4).max(axis=0)
    return float(yeses @ (gaps <= errors * np.sqrt(share * (1 - share) / 80)))


def _own_average(size: int, rng: np.random.Generator) -> tuple[float, float]:
    p = rng.beta(2, 3, (size, 8))
    share = rng.binomial(10, p).mean(axis=1) / 10
    covered = abs(share - p.mean(axis=1)) <= 1.96 * np.sqrt(share * (1 - share) / 80)
    return covered.mean(), covered.std() / np.sqrt(size)


_village = stats.betabinom.pmf(np.arange(11), 10, 2, 3)
_poll = np.polynomial.polynomial.polypow(_village, 8)  # eight villages, convolved

add_estimate(
    "poll_coverage",
    _coverage(_poll),
    mistakes={
        "This is the average share of yeses. Count the polls whose interval covers 0.4.": 0.4,
        "Only one end of the interval is tested. 0.4 must lie between both.": [
            _coverage(_poll, ends=ends) for ends in ([1], [-1])
        ],
        "The interval is held against the eight villages' own average, where 0.4 is due.": (
            _own_average
        ),
        "The 80 answers are independent, but ten people share each p.": (
            _coverage(stats.binom.pmf(np.arange(81), 80, 0.4))
        ),
        "All 80 people share one p, where each village has its own.": (
            _coverage(stats.betabinom.pmf(np.arange(81), 80, 2, 3))
        ),
        "The interval reaches 1 standard error each way, where 1.96 are due.": _coverage(_poll, 1),
    },
)

# Levels: the bag, an extract that readings 1 and 3 (or 2 and 4) share, and the reading.
_soil = 4**2 + 2**2 * np.tile(np.eye(2), (2, 2)) + np.eye(4)
add_mystery(
    "soil_readings",
    stats.multivariate_normal(np.full(4, 50), _soil),
    mistakes={
        "In your rows, any two readings are equally alike. Is that so in the sample?": [
            stats.multivariate_normal(np.full(4, 50), 4**2 + 2**2 * np.eye(4))
        ]
    },
)

add_lecture(
    3,
    {
        "A die, then coins": ["die_then_coins"],
        "How many fish?": ["fish_in_the_pond"],
        "Spot the bug": ["bug_hierarchy"],
        "A better mint": ["beta_binomial_variance", "beta_binomial"],
        "A random number of trials": ["binomial_hierarchy_mean", "binomial_hierarchy"],
        "Four days": ["four_days_variance"],
        "A poll that saves on travel": ["poll_coverage"],
        "Two readings a day": ["shared_pair_covariance", "shared_pair"],
        "What did the laboratory do?": ["soil_readings"],
    },
)
