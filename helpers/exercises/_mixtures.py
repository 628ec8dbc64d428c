"""The exercises of lecture 4, on mixtures: exact answers and known mistakes."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats
from scipy.stats import norm

from simcourse.checking import (
    Sign,
    add_estimate,
    add_exercise,
    add_lecture,
    add_mystery,
    add_pencil,
)
from simcourse.inputs.arrays import Array

from .. import datasets
from ..mixtures import mixture_law, sample_zero_inflated
from ._common import LOC_AS_SCALE, NOT_ALL_KEPT, RATE_AS_SCALE, TRIALS, VARIANCE_AS_SD, counting_all

SUM_FOR_MIXTURE = "This is the weighted sum of the components. A mixture picks one for each point."
SWAPPED = "The weights are swapped: each component is chosen with the other's probability."
NO_WEIGHTS = "The components are chosen equally often, without the weights."
ONLY_WITHIN = "That is the variance within the components. Add the variance between their means."
ONLY_BETWEEN = "That is the variance between the components' means. Add the variance within them."
SQUARED_WEIGHTS = "The weights are squared, as for a weighted sum. This is a mixture."
SECOND_MOMENT = "That is E[X²]. Subtract the square of the mean."
ONE_UNIFORM = (
    "One uniform gives both the label and the value, so each component is drawn from only part "
    "of its range. Use a second uniform for the value."
)
SCALED_BY_WEIGHTS = "The draws are multiplied by the weights, which should only choose among them."


def normals(weights: list[float], means: list[float], sds: list[float]) -> Any:
    return mixture_law(weights, [norm(mean, sd) for mean, sd in zip(means, sds, strict=True)])


def _one_uniform(law: Any) -> list[Any]:
    def sample(flip: bool, size: int, rng: np.random.Generator) -> Array:
        u = rng.random(size)
        values = [part.ppf(1 - u if flip else u) for part in law.components]
        return np.asarray(np.choose(np.searchsorted(np.cumsum(law.weights)[:-1], u), values))

    return [partial(sample, flip) for flip in (False, True)]


def _waits(easy: float = 1, hard: float = 10, *, share: float = 0.3) -> Any:
    return mixture_law([share, 1 - share], [stats.expon(scale=easy), stats.expon(scale=hard)])


add_exercise(
    "exponential_mixture",
    _waits(),
    mixture=True,
    mistakes={
        RATE_AS_SCALE: _waits(hard=0.1),
        LOC_AS_SCALE: [
            mixture_law([0.3, 0.7], [stats.expon(easy), stats.expon(hard)])
            for easy, hard in ((1, 10), (0, 10), (1, 0.1), (0, 0.1))
        ],
        ONE_UNIFORM: _one_uniform(_waits()),
        NO_WEIGHTS: _waits(share=0.5),
        SCALED_BY_WEIGHTS: _waits(0.3, 7),
        "The logarithm is to base 10. The natural one is np.log.": _waits(0.4343, 4.343),
        "The rates or the means are averaged, which gives one exponential. A mixture picks one "
        "for each point.": [stats.expon(scale=7.3), stats.expon(scale=1 / 0.37)],
        SWAPPED: _waits(share=0.7),
        SUM_FOR_MIXTURE: lambda size, rng: rng.exponential([1, 10], (size, 2)) @ [0.3, 0.7],
    },
)

_weights, _three = [0.2, 0.5, 0.3], partial(normals, means=[0, -1, 2], sds=[1, 1, 1])
add_exercise(
    "three_normals",
    _three(_weights),
    mixture=True,
    mistakes={
        SUM_FOR_MIXTURE: norm(0.1, np.sqrt(0.38)),
        "The last two weights are swapped, or u is compared with 0.5 and not with a cumulative "
        "weight.": _three([0.2, 0.3, 0.5]),
        "The first component is never used, as when a second if overwrites it where an elif is "
        "due.": _three([0.0, 0.7, 0.3]),
        NO_WEIGHTS: _three([1 / 3] * 3),
        ONE_UNIFORM: _one_uniform(_three(_weights)),
        "The weights are not in the order of their means.": [
            _three(w) for w in ([0.5, 0.2, 0.3], [0.3, 0.5, 0.2], [0.5, 0.3, 0.2], [0.3, 0.2, 0.5])
        ],
        "The labels 0, 1, 2 are used as the means. Each should pick its mean from the list.": (
            _three(_weights, means=[0, 1, 2])
        ),
        "The weights are used as the sds, which are all 1.": _three(_weights, sds=_weights),
        "Each comparison uses a new uniform. One uniform must make the whole choice.": [
            _three([0.2, 0.56, 0.24]),
            _three([0.2, 0.4, 0.4]),
        ],
    },
)

add_exercise(
    "zero_inflated_normal",
    norm(2, 2),
    p_zero=0.3,
    mixture=True,
    mistakes={
        VARIANCE_AS_SD: lambda size, rng: sample_zero_inflated(0.3, norm(2, 4), size, rng=rng),
        "This has 1 − p in place of p: 0.7 of the draws are 0.": (
            lambda size, rng: sample_zero_inflated(0.7, norm(2, 2), size, rng=rng)
        ),
        SUM_FOR_MIXTURE: norm(1.4, 1.4),
        "No draw is set to 0. A mask must hold True and False, not 1 and 0.": norm(2, 2),
        ONE_UNIFORM: lambda size, rng: np.where(
            (u := rng.random(size)) < 0.3, 0, norm.ppf(u, 2, 2)
        ),
        "The negative draws are lost, but the normal part has some.": Sign(
            lambda x: x.min() == 0 and abs(np.mean(x > 2) - 0.35) < 3 / np.sqrt(len(x))
        ),
        "The mean is added after the zeros are set, which moves them to 2.": (
            lambda size, rng: 2 + sample_zero_inflated(0.3, norm(0, 2), size, rng=rng)
        ),
        "Only the mean is set to 0, so those draws keep their noise. They must be exactly 0.": [
            normals([0.3, 0.7], [0, 2], [sd, 2]) for sd in (1, 2)
        ],
        "Only about 0.26 of the draws are 0, as when 0.3 × size places are picked with "
        "replacement. Toss a coin for each place.": (
            lambda size, rng: sample_zero_inflated(1 - np.exp(-0.3), norm(2, 2), size, rng=rng)
        ),
    },
)

add_exercise(
    "gamma_poisson",
    stats.nbinom(10, 0.6),
    mistakes={
        "This has 1 − p in place of p or, to the same effect, a rate passed as a scale.": (
            stats.nbinom(10, 0.4)
        ),
        "The rate is fixed at its mean, which gives a plain Poisson.": stats.poisson(20 / 3),
        "These are the gamma rates. Each still needs its Poisson count.": stats.gamma(10, 0, 2 / 3),
        "The gamma's scale is p or 1 − p (or one over it), where p/(1 − p) is due.": [
            stats.nbinom(10, 1 / (1 + scale)) for scale in (0.4, 0.6, 1 / 0.4, 1 / 0.6)
        ],
        "The gamma's shape and scale are swapped. The shape r comes first.": [
            stats.nbinom(shape, 1 / 11) for shape in (2 / 3, 3 / 2)
        ],
        "The gamma's scale is left at 1.": stats.nbinom(10, 0.5),
        LOC_AS_SCALE: [
            lambda size, rng: rng.poisson(2 / 3 + rng.gamma(10, 1, size)),
            lambda size, rng: rng.poisson(3 / 2 + rng.gamma(10, 1, size)),
        ],
        "The gamma rates are rounded, where each needs a Poisson count.": [
            lambda size, rng: np.rint(rng.gamma(10, 2 / 3, size)),
            lambda size, rng: np.floor(rng.gamma(10, 2 / 3, size)),
        ],
        TRIALS: stats.nbinom(10, 0.6, loc=10),
    },
)

add_exercise(
    "bug_mixture",
    normals([0.4, 0.6], [-1, 5], [2, 1]),
    mixture=True,
    mistakes={
        VARIANCE_AS_SD: normals([0.4, 0.6], [-1, 5], [4, 1]),
        SWAPPED: normals([0.6, 0.4], [-1, 5], [2, 1]),
        SUM_FOR_MIXTURE: norm(2.6, 1),
        NO_WEIGHTS: normals([0.5, 0.5], [-1, 5], [2, 1]),
        ONE_UNIFORM: _one_uniform(normals([0.4, 0.6], [-1, 5], [2, 1])),
    },
)


def _scale_mixture(power: float, size: int, rng: np.random.Generator) -> Array:
    return np.asarray(rng.normal(0, rng.gamma(2.5, 0.4, size) ** power))


add_exercise(
    "normal_scale_mixture",
    stats.t(5),
    mistakes={
        RATE_AS_SCALE: stats.t(5, scale=0.4),
        VARIANCE_AS_SD: partial(_scale_mixture, -1),
        "τ is used as the variance, but the variance is 1/τ.": partial(_scale_mixture, 0.5),
        "τ is used as the sd, but the sd is 1/√τ.": partial(_scale_mixture, 1),
        "τ is fixed at its mean, which gives a plain normal.": norm(),
        "The gamma's scale is left at 1. Its rate is 5/2.": stats.t(5, scale=np.sqrt(0.4)),
        "The gamma's shape and scale are swapped. The shape comes first.": stats.t(0.8),
        LOC_AS_SCALE: [
            lambda size, rng: rng.normal(0, (0.4 + rng.gamma(2.5, 1, size)) ** -0.5),
            lambda size, rng: rng.normal(0, (2.5 + rng.gamma(2.5, 1, size)) ** -0.5),
        ],
    },
)

add_pencil(
    "exponential_mixture_moments",
    {"mean": 7.3, "variance": 87.31},
    mistakes={
        "The rates are taken for the means. An exponential's mean is 1 / rate.": {"mean": 0.37},
        SWAPPED: {"mean": 3.7},
        ONLY_WITHIN: {"variance": 70.3},
        ONLY_BETWEEN: {"variance": 17.01},
        SQUARED_WEIGHTS: {"variance": 49.09},
        SECOND_MOMENT: {"variance": 140.6},
        "An exponential's E[X²] is 2 / rate², and not 1 / rate².": {"variance": 17.01},
        "An exponential's variance is its mean squared, and not its mean.": {"variance": 24.31},
    },
)

add_pencil(
    "zero_inflated_normal_moments",
    {"mean": 1.4, "variance": 3.64},
    mistakes={
        "The zeros are left out of the mean.": {"mean": 2},
        SWAPPED: {"mean": 0.6},
        ONLY_WITHIN: {"variance": 2.8},
        ONLY_BETWEEN: {"variance": 0.84},
        SQUARED_WEIGHTS: {"variance": 1.96},
        SECOND_MOMENT: {"variance": 5.6},
        "The 4 is squared, but it is the normal's variance already.": {"variance": 12.04},
    },
)

add_pencil(
    "three_normals_modes",
    1,
    tolerance=0,
    mistakes={
        "Components that are close together share a peak.": 3,
        "A shoulder is not a peak. Does the density ever rise again? Plot it.": 2,
    },
)

add_pencil(
    "gamma_poisson_parameters",
    {"n": 10, "p": 0.6},
    mistakes={"That is the book's p. Compare its mean with SciPy's.": {"p": 0.4}},
)


def _long_run(after_short: float, after_long: float, length: int = 8) -> float:
    """Return the chance of `length` long waits in a row, from the chances of a short one."""
    # The state is the length of the current run, and the last state is never left.
    short = np.array([after_short] + [after_long] * (length - 1) + [0])
    step = np.diag(1 - short[:-1], 1)
    step[:, 0], step[-1, -1] = short, 1
    return float(np.linalg.matrix_power(step, 271)[1, -1])


add_estimate(
    "longest_run",
    _long_run(7 / 100, 93 / 171),
    size=300,
    min_size=50,
    mistakes={
        "The labels are independent, as in the mixture. Each must depend on the one before.": (
            _long_run(100 / 272, 100 / 272)
        ),
        "This is for a longest run of more than 8, or of exactly 8. Both count: use >=.": (
            _long_run(7 / 100, 93 / 171, 9)
        ),
        "Hardly any record counts. Is only its last run looked at? Keep the longest so far.": (
            (1 - 93 / 171) ** 7 * 0.93 / (0.93 + 93 / 171)
        ),
        "This is for a run of 7 or more. Is the count one too high?": (
            _long_run(7 / 100, 93 / 171, 7)
        ),
        "After a long wait, 93/171 is the chance of a short one, and not of a long one.": (
            _long_run(7 / 100, 78 / 171)
        ),
    },
)

_rand = datasets.load("doctor_visits")
_visits = np.repeat(_rand["visits"], _rand["people"])
_p = _visits.mean() / _visits.var()
_r = _visits.mean() * _p / (1 - _p)

add_pencil(
    "doctor_visits_fit",
    {"r": _r, "p": _p, "chance of zero": _p**_r},
    mistakes={
        "That is one minus SciPy's p.": {"p": 1 - _p},
        "The mean is r(1 − p)/p. This r comes from rp/(1 − p).": {"r": _r * (1 / _p - 1) ** 2},
        "For k = 0 the formula leaves pʳ, and not (1 − p)ʳ.": {"chance of zero": (1 - _p) ** _r},
        "That is the data's share of zeros. The model's is due.": (
            {"chance of zero": np.mean(_visits == 0)}
        ),
        "That is the Poisson's chance of zero.": {"chance of zero": np.exp(-_visits.mean())},
    },
)


def _none_again(size: int, rng: np.random.Generator) -> Array:
    first, second = rng.poisson(rng.gamma(_r, (1 - _p) / _p, size), (2, size))
    return np.asarray(second[first == 0] == 0)


add_estimate(
    "no_visits_again",
    (2 - _p) ** -_r,
    mistakes={
        "This is the chance for any patient. Both years must share one rate, and only those with "
        "no visit in the first are counted.": _p**_r,
        "This is the share of all patients with no visit in either year. Divide by those with "
        "none in the first.": (_p / (2 - _p)) ** _r,
        "Next year's visits are averaged. Average whether they are 0.": _r * (1 - _p),
        RATE_AS_SCALE: (1 + _p) ** -_r,
        "The gamma's scale is p, where (1 − p)/p is due.": ((1 + _p) / (1 + 2 * _p)) ** _r,
        "Nobody who is kept ever makes a visit. Does next year have a Poisson draw of its own?": 1,
        "Every patient has the same rate, but the rates should be drawn from the gamma.": (
            np.exp(-_visits.mean())
        ),
        NOT_ALL_KEPT: partial(counting_all, _none_again),
    },
)

add_mystery(
    "sheep_ticks",
    mixture_law([0.2, 0.8], [stats.randint(0, 1), stats.nbinom(4, 1 / 3)]),
    size=5000,
    mistakes={
        "The zeros and the mean are about right, but your other counts are too much alike. "
        "Compare their variance with the sample's.": (
            mixture_law([0.2, 0.8], [stats.randint(0, 1), stats.poisson(8)])
        )
    },
)

add_lecture(
    4,
    {
        "Two kinds of wait": ["exponential_mixture_moments", "exponential_mixture"],
        "Three normals": ["three_normals_modes", "three_normals"],
        "Spot the bug in a perfect histogram": ["bug_mixture"],
        "A zero-inflated normal": ["zero_inflated_normal_moments", "zero_inflated_normal"],
        "The other p": ["gamma_poisson", "gamma_poisson_parameters"],
        "Real visits to the doctor": ["doctor_visits_fit"],
        "Another test for the geyser": ["longest_run"],
        "No visits again": ["no_visits_again"],
        "A mixture of all widths": ["normal_scale_mixture"],
        "Ticks on sheep": ["sheep_ticks"],
    },
)
