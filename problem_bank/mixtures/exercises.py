"""The exercises of lecture 4, on mixtures: exact answers and known mistakes."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy import stats
from scipy.stats import norm

from helpers import datasets
from helpers.mixtures import mixture_law
from problem_bank.slips import (
    LOC_AS_SCALE,
    NO_WEIGHTS,
    ONE_UNIFORM,
    RATE_AS_SCALE,
    SUM_FOR_MIXTURE,
    VARIANCE_AS_SD,
    normals,
    one_uniform,
)
from simcourse.checking import Exercise, mystery_exercise, pencil_exercise, sampler_exercise
from simcourse.inputs.arrays import Array

from .kinds import (
    call_lengths,
    days_at_a_stall,
    fitted_counts,
    profit_of_a_stall,
    run_of_long_waits,
    second_year,
    textbook_counts,
    two_funds,
    two_waits,
)

EXERCISES: dict[str, Exercise] = {}

EXERCISES["exponential_mixture_moments"] = two_waits(0.3, 1, 10)
EXERCISES["exponential_mixture"] = call_lengths(0.3, 1, 10)
EXERCISES["zero_inflated_normal_moments"] = profit_of_a_stall(0.3, 2, 4)
EXERCISES["zero_inflated_normal"] = days_at_a_stall(0.3, 2, 4)
EXERCISES["gamma_poisson"] = textbook_counts(10, 0.4, as_scipy=False)
EXERCISES["longest_run"] = run_of_long_waits(7 / 100, 93 / 171, 8, 272, short=100 / 272)

_winter = """
    Give each day a label of its own, land or sea, with the chances of the mixture. Draw its
    temperature from that label's normal, with the root of the variance as the sd. Every place in
    the array must be free to get either label.
    """
EXERCISES["bug_mixture"] = replace(two_funds(0.4, (-1, 5), (4, 1), split=False), steps=_winter)

_weights = [0.2, 0.5, 0.3]
_three = partial(normals, means=[0, -1, 2], sds=[1, 1, 1])
EXERCISES["three_normals"] = sampler_exercise(
    _three(_weights),
    mixture=True,
    mistakes={
        SUM_FOR_MIXTURE: norm(0.1, np.sqrt(0.38)),
        "The last two weights are swapped, or u is compared with 0.5 and not with a cumulative "
        "weight.": _three([0.2, 0.3, 0.5]),
        "The first component is never used, as when a second if overwrites it where an elif is "
        "due.": _three([0.0, 0.7, 0.3]),
        NO_WEIGHTS: _three([1 / 3] * 3),
        ONE_UNIFORM: one_uniform(_three(_weights)),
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
    steps="""
        Cut [0, 1) at the cumulative weights, and let one uniform choose the label of each point.
        Look up that label's mean, and add a standard normal of the point's own.
        """,
)


def _scale_mixture(power: float, size: int, rng: np.random.Generator) -> Array:
    return np.asarray(rng.normal(0, rng.gamma(2.5, 0.4, size) ** power))


EXERCISES["normal_scale_mixture"] = sampler_exercise(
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
        "The scale is 1 / 5 / 2, which Python reads from the left. Write 1 / (5 / 2).": (
            stats.t(5, scale=2)
        ),
    },
    steps="""
        Draw a τ for each point. NumPy's gamma takes the shape and then the scale, which is 1 /
        rate, with the whole rate in brackets. The normal's sd is the root of its variance, so it is
        1/√τ.
        """,
)


EXERCISES["three_normals_modes"] = pencil_exercise(
    1,
    tolerance=0,
    mistakes={
        "Components that are close together share a peak.": 3,
        "A shoulder is not a peak. Does the density ever rise again? Plot it.": 2,
    },
    steps=(
        "Plot the weighted sum of the three densities, and count the places where it stops rising "
        "and falls."
    ),
)

EXERCISES["gamma_poisson_parameters"] = pencil_exercise(
    {"n": 10, "p": 0.6},
    mistakes={"That is the book's p. Compare its mean with SciPy's.": {"p": 0.4}},
    steps=(
        "SciPy's nbinom(n, p) has the mean n(1 − p)/p, and its n is the gamma's shape, the book's "
        "r. Choose the p that gives the book's mean. The gamma's scale is then (1 − p)/p, and not "
        "p itself."
    ),
)


_rand = datasets.load("doctor_visits")
_visits = np.repeat(_rand["visits"], _rand["people"])
_p = _visits.mean() / _visits.var()
_r = _visits.mean() * _p / (1 - _p)

_fit = fitted_counts(
    _visits.mean(),
    _visits.var(),
    {
        "That is the data's proportion of zeros. The model's is due.": (
            {"chance of zero": np.mean(_visits == 0)}
        )
    },
)
_weigh = (
    "Take the mean and variance of the visits of all 20,190 patient-years, so weight each number "
    "of visits by its people."
)
EXERCISES["doctor_visits_fit"] = replace(_fit, steps=f"{_weigh} {_fit.steps}")


_again = second_year(
    _r,
    _p / (1 - _p),
    lasting=True,
    more_mistakes={
        "The gamma's scale is p, where (1 − p)/p is due.": ((1 + _p) / (1 + 2 * _p)) ** _r,
        "The gamma's scale is 1/p, where (1 − p)/p is due.": ((1 + _p) / (2 + _p)) ** _r,
    },
)
_fitted = "The gamma has the shape r and the scale (1 − p)/p, from your fit to the RAND visits."
EXERCISES["no_visits_again"] = replace(_again, steps=f"{_fitted} {_again.steps}")

EXERCISES["sheep_ticks"] = mystery_exercise(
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
