"""The exercises of lab A."""

from dataclasses import replace

import numpy as np
from scipy import stats

from simcourse.checking import Exercise, estimate_exercise, pencil_exercise, sampler_exercise
from simcourse.checking.estimates.judge import EstimateExercise
from simcourse.inputs.arrays import Array

EXERCISES: dict[str, Exercise] = {}


def _with_noise_limit(exercise: Exercise, most: float, feedback: str) -> Exercise:
    """Return the exercise with a limit on standard error × √size, which plain draws exceed."""
    assert isinstance(exercise, EstimateExercise)
    return replace(exercise, noise_limit=(most, feedback))


EXERCISES["pareto_claims"] = sampler_exercise(
    stats.pareto(3, scale=2),
    uniforms_only=True,
    mistakes={
        "The uniform is cubed, where its cube root is due.": stats.pareto(1 / 3, scale=2),
        "2 is multiplied by the cube root, where it should be divided by it.": (
            stats.powerlaw(3, scale=2)
        ),
        "The claims start at 1. The factor 2 is missing.": stats.pareto(3),
        "The cube root is taken of the 2 as well. Take it first, and then solve for x.": (
            stats.pareto(3, scale=2 ** (1 / 3))
        ),
        "No cube root is taken.": stats.pareto(1, scale=2),
        "The uniform is put into the CDF or the tail itself, where the inverse is due.": [
            stats.pareto(1 / 3, scale=8),
            lambda size, rng: 1 - (2 / (1 - rng.random(size))) ** 3,
        ],
    },
    steps=(
        "Write the CDF as one minus the chance of a larger claim, and set it equal to u. Move the "
        "power to one side, take the cube root of both sides, and solve for x. Put an array of "
        "uniforms in place of u."
    ),
)

EXERCISES["semicircle_acceptance"] = pencil_exercise(
    np.pi / 4,
    mistakes={
        "That is the proportion that is rejected.": 1 - np.pi / 4,
        "That is the number of throws for each point that is kept. The rate is one over it.": (
            4 / np.pi
        ),
        "That is the area under the curve. Divide it by the area of the box.": np.pi / 2,
        "The box is twice as high as it need be. The curve runs only from 0 up to 1.": np.pi / 8,
        "The area under this curve is not 1, since it is only proportional to a density.": 1 / 2,
    },
    steps=(
        "Sketch the curve, and find the area under it by geometry. The box is as wide as the "
        "interval, and as high as the top of the curve. Divide the first area by the second."
    ),
)


def _rejected_as_zeros(size: int, rng: np.random.Generator) -> Array:
    x = rng.uniform(-1, 1, size)
    return np.where(rng.random(size) < np.sqrt(1 - x**2), x, 0.0)


def _above_the_semicircle(size: int, rng: np.random.Generator) -> Array:
    kept = np.empty(0)
    while len(kept) < size:
        x = rng.uniform(-1, 1, 5 * size)
        kept = np.append(kept, x[rng.random(5 * size) > np.sqrt(1 - x**2)])
    return kept[:size]


EXERCISES["semicircle"] = sampler_exercise(
    stats.semicircular(),
    uniforms_only=True,
    mistakes={
        "The proposals cover only [0, 1]. They must cover the whole interval.": (
            lambda size, rng: np.abs(2 * rng.beta(1.5, 1.5, size) - 1)
        ),
        "The height is compared with 1 − x², without the square root.": stats.beta(2, 2, -1, 2),
        "Every proposal is kept.": stats.uniform(-1, 2),
        "The points above the curve are kept, where those under it are due.": _above_the_semicircle,
        "A rejected point is returned as 0. Drop it, and throw another.": _rejected_as_zeros,
        "The height is a fixed 1/2. Each point needs a uniform height of its own.": (
            stats.uniform(-np.sqrt(0.75), 2 * np.sqrt(0.75))
        ),
    },
    steps=(
        "Draw places evenly over the whole interval, and independent heights evenly from 0 to the "
        "top of the curve. Keep the places whose heights are under the curve. Repeat until you "
        "have enough, and return the first size of them."
    ),
)

EXERCISES["antithetic_gain"] = pencil_exercise(
    {"correlation": -7 / 8, "gain": 8},
    mistakes={
        "That is the correlation of U and 1 − U. Their squares do not lie on a line.": {
            "correlation": -1
        },
        "That is the covariance. Divide it by the variance of U².": {"correlation": -7 / 90},
        "The product of the two means is not taken off the mean of the product.": {
            "correlation": 3 / 8
        },
        "That compares one pair with one value, but a pair costs two values.": {"gain": 16},
        # With both parts declared, the usual slip of a rate for a scale is not offered as well.
        "The variance is multiplied by that. The gain is one over it.": {
            "correlation": -7 / 8,
            "gain": 1 / 8,
        },
        "That is the gain in the standard error. Square it.": {"gain": np.sqrt(8)},
        "That uses 1 − ρ², which is for a control variate.": {"gain": 64 / 15},
    },
    steps=(
        "Find the mean and the variance of U² from the moments of U. Expand U²(1 − U)², take its "
        "mean, and subtract the product of the two means. Divide by the variance for the "
        "correlation. Pairs multiply the variance by one plus the correlation."
    ),
)

_RIVER = stats.gumbel_r(4, 0.5)


def _pairs_as_independent(size: int, rng: np.random.Generator) -> tuple[float, float]:
    u = rng.random(size)
    levels = 4 - 0.5 * np.log(-np.log(np.concatenate([u, 1 - u])))
    return float(levels.mean()), float(levels.std() / np.sqrt(2 * size))


_MEAN_LEVEL = estimate_exercise(
    _RIVER.mean(),
    mistakes={
        "The standard error treats all the levels as independent. Use the pairs' averages.": (
            _pairs_as_independent
        ),
        "The two levels of a pair are added, but not halved.": 2 * _RIVER.mean(),
        "The uniforms are averaged, which always gives 1/2. Average the two levels.": (
            _RIVER.median()
        ),
        "The sign before the 0.5 is wrong, so the long tail points down.": 8 - _RIVER.mean(),
    },
    steps=(
        "Draw size uniforms. Put each u into the quantile function, and also 1 − u. Average the "
        "two levels of each pair. Return the mean of those averages, and their sd ÷ √size."
    ),
)
EXERCISES["antithetic_level"] = _with_noise_limit(
    _MEAN_LEVEL,
    0.3,  # an antithetic pair's average has the sd 0.15, and an independent pair's 0.45
    "Your standard error is honest, but far larger than antithetic pairs give. Each pair must come "
    "from one uniform, as u and 1 − u.",
)

EXERCISES["pumping_control"] = pencil_exercise(
    {"slope": 0.024, "estimate": 11.52, "standard error": 0.18},
    mistakes={
        "The correlation is taken for the slope, which also needs both sds.": {"slope": 0.8},
        "That is the slope of the rain on the cost. Divide by the control's variance.": {
            "slope": 0.8 * 200 / 6
        },
        "The covariance is divided by the rain's sd, where its variance is due.": {"slope": 4.8},
        "The correction goes the wrong way. Years that are too wet cost too much.": {
            "estimate": 12.48
        },
        "That is the plain average, with no correction.": {"estimate": 12},
        "That is the standard error without the control.": {"standard error": 0.3},
        "The variance shrinks by 1 − ρ², so the sd shrinks by its square root.": {
            "standard error": 0.108
        },
        "The correlation is not squared in 1 − ρ².": {"standard error": 0.3 * np.sqrt(0.2)},
        "That is the sd of one corrected value. Divide by the root of the number of years.": {
            "standard error": 3.6
        },
    },
    steps=(
        "The slope is the covariance divided by the control's variance. Multiply it by the "
        "average rain less the exact mean, and take that off the average cost. Multiply the plain "
        "standard error by √(1 − ρ²)."
    ),
)

_DRAINS_FAIL = stats.gamma(5, scale=10).sf(250)
_PROPOSAL_FAILS = stats.gamma(5, scale=50).sf(250)

_WET_DAYS = estimate_exercise(
    _DRAINS_FAIL,
    mistakes={
        "That is the chance under the proposal. Each spell needs its weight.": _PROPOSAL_FAILS,
        "Only the spells that pass 250 mm are averaged. The others count too, as zeros.": (
            _DRAINS_FAIL / _PROPOSAL_FAILS
        ),
        "The weight has the factor 50/10 once, but each of the five days brings one.": (
            _DRAINS_FAIL / 5**4
        ),
        "The densities lack their factors 1/10 and 1/50, which do not cancel.": (
            _DRAINS_FAIL / 5**5
        ),
    },
    steps=(
        "Draw a row of five days for each spell, with the mean 50. A day's log weight is its log "
        "density with the mean 10, less that with the mean 50. Add these along the row, and take "
        "exp. A term is that weight if the total passes 250, and otherwise 0. Return the mean of "
        "all the terms, and their sd ÷ √size."
    ),
)
EXERCISES["five_wet_days"] = _with_noise_limit(
    _WET_DAYS,
    1e-5,  # a term has the sd 9e-7, and a plain draw 5e-4
    "Your standard error is over ten times what this proposal gives. Draw each day with the mean "
    "50 mm, and weight each spell.",
)
