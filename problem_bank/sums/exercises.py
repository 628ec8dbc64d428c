"""The exercises of lecture 5, on sums: exact answers and known mistakes."""

from functools import partial

import numpy as np
from scipy import stats
from scipy.stats import norm

from problem_bank.mixtures.kinds import two_funds
from problem_bank.slips import UNIFORMS_FOR_NORMALS
from simcourse.checking import (
    Exercise,
    estimate_exercise,
    mystery_exercise,
    pencil_exercise,
    sampler_exercise,
)
from simcourse.inputs.arrays import Array

from .kinds import bad_year, ratio_of_variances, squared_errors, total_of_claims

EXERCISES: dict[str, Exercise] = {}

EXERCISES["bug_weighted_sum"] = two_funds(0.4, (-1, 5), (4, 1), split=True)
EXERCISES["chi_square_from_uniforms"] = squared_errors(3, 1)
EXERCISES["f_distribution"] = ratio_of_variances(5, 12)
EXERCISES["insurer_normal"] = total_of_claims((6, 2), scale=2, z=3)
EXERCISES["insurer_tail"] = bad_year(6, 2, scale=2, limit=60)


EXERCISES["shifted_cauchy"] = sampler_exercise(
    stats.cauchy(10),
    mistakes={
        "10 is used as the scale, not the location.": stats.cauchy(0, 10),
        "The location and the scale are swapped.": stats.cauchy(1, 10),
        "This is a normal distribution. A Cauchy draw is a ratio of two independent normals.": (
            norm(10)
        ),
        "The denominator is χ²₁ without its square root.": (
            lambda size, rng: 10 + rng.standard_normal(size) / rng.chisquare(1, size)
        ),
        "The same normal is used above and below the line. Draw two.": [
            lambda size, rng: np.full(size, 11.0),
            lambda size, rng: 10 + rng.choice([-1, 1], size),
        ],
        UNIFORMS_FOR_NORMALS: lambda size, rng: 10 + rng.random(size) / (1 - rng.random(size)),
        "The tangent's angle must range over a half turn: π(U − ½).": [
            lambda size, rng: 10 + np.tan(rng.random(size) - 0.5),
            lambda size, rng: 10 + np.tan(rng.random(size)),
        ],
        "This t has too many degrees of freedom. The Cauchy has 1.": [
            stats.t(df, 10) for df in (2, 10)
        ],
        "This is the standard Cauchy, still centred at 0.": stats.cauchy(),
        "The numerator is shifted, where the whole ratio should be.": [
            lambda size, rng: rng.normal(10, 1, size) / rng.standard_normal(size),
            lambda size, rng: rng.normal(10, 1, size) / np.abs(rng.standard_normal(size)),
        ],
    },
    steps="""
        A standard Cauchy draw is one standard normal divided by another, which is independent of
        it. Multiply the whole ratio by the scale, and add the location last.
        """,
)


def _uniform_proportions(terms: list[int], size: int, rng: np.random.Generator) -> Array:
    sums = np.column_stack([rng.random((size, n)).sum(axis=1) for n in terms])
    return np.asarray(sums / sums.sum(axis=1, keepdims=True))


EXERCISES["dirichlet_shares"] = sampler_exercise(
    stats.dirichlet([2, 3, 5]),
    uniforms_only=True,
    mistakes={
        "The cuts are one place too far along. Python counts from 0.": stats.dirichlet([3, 3, 4]),
        "The shapes add up to 11, so there is one uniform too many.": stats.dirichlet([2, 3, 6]),
        "Ten uniforms are cut one place too far along. Nine make ten gaps, and Python counts "
        "from 0.": stats.dirichlet([3, 3, 5]),
        "The cuts are at the 2nd and 3rd smallest, or the 3rd and 4th. They belong at the running "
        "totals of the shapes.": [stats.dirichlet([2, 1, 7]), stats.dirichlet([3, 1, 6])],
        "The uniforms are never sorted within each row, or only two are used.": [
            lambda size, rng: np.diff(rng.random((size, 2)), prepend=0, append=1),
            stats.dirichlet([1, 1, 1]),
        ],
        "The uniforms themselves are added and divided by their total. It is the gaps between "
        "the sorted uniforms that behave as exponentials.": [
            partial(_uniform_proportions, terms) for terms in ([2, 3, 5], [2, 3, 4])
        ],
        "One gap at an end is left out. Nine uniforms make ten gaps, from 0 all the way to 1.": (
            lambda size, rng: rng.dirichlet([2, 3, 4, 1], size)[:, :3]
        ),
        "These are the cuts. The proportions are the gaps between them.": (
            lambda size, rng: rng.dirichlet([2, 3, 5], size).cumsum(axis=1)
        ),
    },
    steps="""
        Sort nine uniforms within each row. The shapes say how many of the ten gaps each part gets,
        so cut at their running totals, remembering that Python counts from 0. The parts are the
        differences between 0, the two cuts and 1.
        """,
)


EXERCISES["f_distribution_mean"] = pencil_exercise(
    stats.f.mean(5, 12),
    mistakes={
        "The mean of a ratio is not the ratio of the means.": 1,
        "The degrees of freedom are swapped: 12 belongs to the denominator.": stats.f.mean(12, 5),
    },
    steps=(
        "The two parts are independent, so multiply the mean of V₁/j by that of k/V₂, each with "
        "its own divisor. A chi-square with k degrees of freedom has the mean k, and its "
        "reciprocal the mean 1/(k − 2)."
    ),
)

EXERCISES["dirichlet_shares_beta"] = pencil_exercise(
    {"a": 2, "b": 8},
    tolerance=0,
    mistakes={
        "Count the gaps above it, and not the points.": {"b": 7},
        "That is the second shape alone. Lump all the other parts into one.": {"b": 3},
    },
    steps="""
        Nine uniforms make ten gaps. A sorted uniform is the sum of all the gaps below it, as a
        proportion of the ten. So a counts the gaps below the second smallest, and b all those
        above.
        """,
)


def _power(p: float = 0.3377, dice: int = 24_000, sds: float = 1.96) -> float:
    """Return the chance that the total strays more than `sds` from what fair dice would give."""
    mean, reach = dice / 3, sds * np.sqrt(dice * 2 / 9)
    return float(stats.binom.cdf(mean - reach, dice, p) + stats.binom.sf(mean + reach, dice, p))


EXERCISES["weldon_power"] = estimate_exercise(
    _power(),
    mistakes={
        "This is the chance of a false alarm. The data must come from 0.3377, and the limits "
        "from 1/3.": _power(1 / 3),
        "This is for 2000 dice, but each throw has twelve.": _power(dice=2000),
        "This is for all 26,306 throws, but he stops at 2000.": _power(dice=12 * 26_306),
        "The limits are one sd from the mean, where 1.96 are due.": _power(sds=1),
        "No experiment finds the fault. Is the total's variance used where its sd is due? Or must "
        "a total pass both limits at once, as with & for |?": 0,
    },
    steps=(
        "An experiment is one total of n = 24,000 dice, each with chance 0.3377. It is a hit if it "
        "is further than 1.96 sds, on either side, from the fair mean n/3 = 8000. The sd is √(n × "
        "⅓ × ⅔) = 73.0. Average the hits."
    ),
)

EXERCISES["pharmacy_times"] = mystery_exercise(
    "pharmacy_times",
    stats.gamma(3, loc=10, scale=4),
    size=5000,
    mistakes={
        "The mean and the spread are near the sample's, but those two do not settle a "
        "distribution. Compare your shortest times with its shortest.": [
            stats.gamma(11, 0, 2),
            norm(22, 7),
        ]
    },
)
