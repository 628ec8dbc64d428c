"""The exercises of lecture 5's optional parts."""

import numpy as np
from scipy import stats

from simcourse.checking import Exercise, estimate_exercise, pencil_exercise, sampler_exercise
from simcourse.inputs.arrays import Array

EXERCISES: dict[str, Exercise] = {}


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

_t5 = stats.t(5)
_scale = 3 / _t5.std()
EXERCISES["loss_quantile"] = pencil_exercise(
    {"scale": _scale, "quantile": 1 + _scale * _t5.ppf(0.99)},
    mistakes={
        "The sd is taken for the scale, but t₅ itself has an sd above 1.": {"scale": 3},
        "The sd is multiplied by that of t₅, where it should be divided by it.": (
            {"scale": 3 * _t5.std()}
        ),
        "The sd is divided by the variance of t₅, where its sd is due.": {"scale": 3 / _t5.var()},
        "The mean is left out. A shift moves every quantile.": {"quantile": _scale * _t5.ppf(0.99)},
        "The quantile of t₅ is multiplied by the sd, where the scale is due.": (
            {"quantile": 1 + 3 * _t5.ppf(0.99)}
        ),
        "That is the quantile of a normal loss.": {"quantile": stats.norm.ppf(0.99, 1, 3)},
    },
    steps=(
        "Find the variance of the t itself from its degrees of freedom, and take the root. The "
        "scale times that sd must be the sd of the loss. Multiply the t's quantile by the scale, "
        "and add the mean."
    ),
)

EXERCISES["t_statistic"] = sampler_exercise(
    stats.t(3),
    mistakes={
        "The sample sd divides by n, as NumPy's std does. Give it ddof=1.": (
            stats.t(3, scale=np.sqrt(4 / 3))
        ),
        "The true sd is used, or one sd of all the laboratories. Each has only its own four "
        "values to estimate it from.": stats.norm(),
        "The sample sd is not divided by √n.": stats.t(3, scale=1 / 2),
        "The sample sd is divided by n, where √n is due.": stats.t(3, scale=2),
        "The sample sd is divided by √(n − 1), where √n is due.": stats.t(3, scale=np.sqrt(3 / 4)),
        "The true mean is not taken off the average.": (
            lambda size, rng: rng.normal(20 / 3, 1, size) / np.sqrt(rng.chisquare(3, size) / 3)
        ),
        "This t has 4 degrees of freedom, but four measurements leave 3.": stats.t(4),
    },
    steps=(
        "Draw an array with one laboratory in each row. Along the rows, take the average and the "
        "sample sd, which divides by n − 1. Take the true mean off the average, and divide by the "
        "sample sd over √n."
    ),
)

_LINE = stats.t.ppf(0.05, 4)


def _bad_days(line: float, least: int = 4) -> float:
    """Return the chance that `least` or more of ten normals, over one √(V/4), are below `line`."""
    root = np.linspace(0, 10, 2001)  # of V, in which the integrand is smooth
    each = stats.norm.cdf(line * root / 2)
    return float(np.trapezoid(stats.chi.pdf(root, 4) * stats.binom.sf(least - 1, 10, each), root))


EXERCISES["bad_day_together"] = estimate_exercise(
    _bad_days(_LINE),
    mistakes={
        "The stocks are independent. One V must divide all ten normals of a day.": (
            stats.binom.sf(3, 10, 0.05)
        ),
        "The line is the normal's 5% quantile, but each return is t₄.": (
            _bad_days(stats.norm.ppf(0.05))
        ),
        "Days with exactly four are left out. Four or more count.": _bad_days(_LINE, 5),
        "Only days with exactly four are counted. Four or more count.": (
            _bad_days(_LINE) - _bad_days(_LINE, 5)
        ),
        "The line is the 95% quantile. A bad day is below the 5% quantile.": _bad_days(-_LINE),
    },
    steps=(
        "For each day draw ten standard normals, and one chi-square V. Divide all ten by the root "
        "of V over its degrees of freedom. Count those below the t's own quantile, and mark the "
        "days with enough of them. Return the proportion of marked days, and its standard error."
    ),
)
