"""The exercises of lecture 5, on sums: exact answers and known mistakes."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats
from scipy.stats import norm

from simcourse.checking import add_estimate, add_exercise, add_lecture, add_mystery, add_pencil
from simcourse.inputs.arrays import Array

from ._common import UNIFORMS_FOR_NORMALS, VARIANCE_AS_SD
from ._mixtures import normals

add_exercise(
    "bug_weighted_sum",
    norm(2.6, 1),
    mistakes={
        VARIANCE_AS_SD: norm(2.6, np.sqrt(2.92)),
        "This is the mixture. A sum uses both terms in every draw.": (
            normals([0.4, 0.6], [-1, 5], [2, 1])
        ),
        "The weights are swapped: each term has the other's.": norm(1.4, np.sqrt(1.6)),
        "Both terms are built on the same Z, so they are not independent.": norm(2.6, 1.4),
        "The variances are weighted by the weights, where their squares are due.": (
            norm(2.6, np.sqrt(2.2))
        ),
        "The weights are left out.": norm(4, np.sqrt(5)),
        "The sum is divided by 2, but the weights already make it an average.": norm(1.3, 0.5),
        "The root is taken twice: the first variance is 4, so its sd is 2.": (
            norm(2.6, np.sqrt(0.68))
        ),
    },
)


def _box_muller(square: Any) -> list[Any]:
    """Return samplers that add three of ``square(u, v)``; or one, and −2 log U for a pair."""

    def sample(pair: bool, size: int, rng: np.random.Generator) -> Any:
        u, v = 1 - rng.random((2, 3, size))
        return square(u[0], v[0]) - 2 * np.log(u[1]) if pair else square(u, v).sum(axis=0)

    return [partial(sample, pair) for pair in (False, True)]


add_exercise(
    "chi_square_from_uniforms",
    stats.chi2(3),
    uniforms_only=True,
    mistakes={
        "The uniforms themselves are squared. They must become normals first.": (
            lambda size, rng: (rng.random((size, 3)) ** 2).sum(axis=1)
        ),
        "This is 3Z²: one normal used three times, or a sum squared.": stats.chi2(1, scale=3),
        "Every draw is half its due. Is the 2 missing from −2 log U?": stats.chi2(3, scale=0.5),
        "The logarithm is to base 10 or 2. The natural one is np.log.": [
            stats.chi2(3, scale=1 / np.log(base)) for base in (10, 2)
        ],
        "One uniform gives both the radius and the angle. Box–Muller needs one for each.": (
            _box_muller(lambda u, v: -2 * np.log(u) * np.cos(2 * np.pi * u) ** 2)
            + _box_muller(lambda u, v: -2 * np.log(u) * np.sin(2 * np.pi * u) ** 2)
        ),
        "One radius is used twice, so the terms are not independent. Each needs its own uniform.": (
            lambda size, rng: rng.exponential(2, size) * (1 + np.cos(np.pi * rng.random(size)) ** 2)
        ),
        "The angle is U, where 2πU is due.": _box_muller(
            lambda u, v: -2 * np.log(u) * np.cos(v) ** 2
        ),
        "The radius is −2 log U without its square root.": (
            _box_muller(lambda u, v: (2 * np.log(u) * np.cos(2 * np.pi * v)) ** 2)
        ),
        "The normals are added without being squared.": norm(0, np.sqrt(3)),
        "This is the root of the sum of squares, where the sum itself is due.": stats.chi(3),
        "The squares are averaged, where their sum is due.": stats.chi2(3, scale=1 / 3),
        "−2 log U is multiplied by 1.5, but no multiple of χ²₂ is χ²₃. Add one squared normal.": (
            stats.chi2(2, scale=1.5)
        ),
        "The degrees of freedom are off. Each squared normal gives 1, and each −2 log U gives 2.": [
            stats.chi2(df) for df in (1, 2, 4, 6)
        ],
    },
)

add_exercise(
    "f_distribution",
    stats.f(5, 12),
    mistakes={
        "The degrees of freedom are swapped: 5 belongs on top.": stats.f(12, 5),
        "The chi-squares are not divided by their degrees of freedom.": stats.f(5, 12, 0, 5 / 12),
        "The ratio is divided by 12, where its denominator should be.": stats.f(5, 12, 0, 1 / 144),
        "Each chi-square is divided by the other's degrees of freedom, or multiplied by its own.": (
            stats.f(5, 12, 0, 25 / 144)
        ),
        "Only one of the chi-squares is divided by its degrees of freedom.": [
            stats.f(5, 12, 0, 5),
            stats.f(5, 12, 0, 1 / 12),
        ],
        "The two chi-squares share their normals, so they are not independent.": (
            stats.beta(2.5, 3.5, scale=12 / 5)
        ),
        "A root is taken, as for Student's t. The F ratio has none.": [
            lambda size, rng: np.sqrt(rng.f(5, 12, size)),
            lambda size, rng: rng.chisquare(5, size) / 5 / np.sqrt(rng.chisquare(12, size) / 12),
        ],
        "The normals are added and then squared. Square each one first.": stats.f(1, 1),
    },
)

add_exercise(
    "shifted_cauchy",
    stats.cauchy(10),
    mistakes={
        "10 is used as the scale, not the location.": stats.cauchy(0, 10),
        "The location and the scale are swapped.": stats.cauchy(1, 10),
        "This is a normal law. A Cauchy draw is a ratio of two independent normals.": norm(10),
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
        "This t has too many degrees of freedom. The Cauchy law has 1.": [
            stats.t(df, 10) for df in (2, 10)
        ],
        "This is the standard Cauchy, still centred at 0.": stats.cauchy(),
        "The numerator is shifted, where the whole ratio should be.": [
            lambda size, rng: rng.normal(10, 1, size) / rng.standard_normal(size),
            lambda size, rng: rng.normal(10, 1, size) / np.abs(rng.standard_normal(size)),
        ],
    },
)


def _uniform_shares(terms: list[int], size: int, rng: np.random.Generator) -> Array:
    sums = np.column_stack([rng.random((size, n)).sum(axis=1) for n in terms])
    return np.asarray(sums / sums.sum(axis=1, keepdims=True))


add_exercise(
    "dirichlet_shares",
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
            partial(_uniform_shares, terms) for terms in ([2, 3, 5], [2, 3, 4])
        ],
        "One gap at an end is left out. Nine uniforms make ten gaps, from 0 all the way to 1.": (
            lambda size, rng: rng.dirichlet([2, 3, 4, 1], size)[:, :3]
        ),
        "These are the cuts. The shares are the gaps between them.": (
            lambda size, rng: rng.dirichlet([2, 3, 5], size).cumsum(axis=1)
        ),
    },
)


def _ruin(*, shared: bool = False) -> float:
    """Return the chance that a year's total exceeds 60. If `shared`, its claims are all equal."""
    n = np.arange(1, 200)
    total = stats.gamma(2, scale=2 * n) if shared else stats.gamma(2 * n, scale=2)
    return float(stats.poisson.pmf(n, 6) @ total.sf(60))


add_estimate(
    "insurer_tail",
    _ruin(),
    size=10_000,
    mistakes={
        "One claim is multiplied by the count. Each claim needs a draw of its own.": (
            _ruin(shared=True)
        ),
        "Every year has six claims, but their number is random too.": stats.gamma.sf(30, 12),
        "Every claim is its mean, 4, but their sizes are random too.": stats.poisson.sf(15, 6),
        "This is the normal approximation, which is far off in this tail. Simulate the claims.": (
            norm.sf(3)
        ),
        "No year comes near 60, so the totals are far too small. Is the rate passed as a scale, "
        "which is 1 / rate? Is each year's total the sum of all its claims?": 0,
    },
)

add_pencil(
    "insurer_normal",
    {"mean": 24, "sd": 12, "chance": norm.sf(3)},
    tolerance=0.04,  # a printed table gives 0.0013
    mistakes={
        "The rate is taken for the scale. A claim's mean is shape / rate.": {"mean": 6},
        "That is the sd for exactly six claims. Their number varies too.": {"sd": np.sqrt(48)},
        "That is the sd if every claim were its mean. Their sizes vary too.": {"sd": np.sqrt(96)},
        "Both tails are counted, but only a high total is a failure.": {"chance": 2 * norm.sf(3)},
        "That is the true chance. The normal's is asked for here.": {"chance": _ruin()},
    },
)

add_pencil(
    "f_distribution_mean",
    stats.f.mean(5, 12),
    mistakes={
        "The mean of a ratio is not the ratio of the means.": 1,
        "The degrees of freedom are swapped: 12 belongs to the denominator.": stats.f.mean(12, 5),
    },
)

add_pencil(
    "dirichlet_shares_beta",
    {"a": 2, "b": 8},
    tolerance=0,
    mistakes={
        "Count the gaps above it, and not the points.": {"b": 7},
        "That is the second shape alone. Lump all the other shares into one.": {"b": 3},
    },
)


def _power(p: float = 0.3377, dice: int = 24_000, sds: float = 1.96) -> float:
    """Return the chance that the total strays more than `sds` from what fair dice would give."""
    mean, reach = dice / 3, sds * np.sqrt(dice * 2 / 9)
    return float(stats.binom.cdf(mean - reach, dice, p) + stats.binom.sf(mean + reach, dice, p))


add_estimate(
    "weldon_power",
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
)

add_mystery(
    "pharmacy_times",
    stats.gamma(3, loc=10, scale=4),
    size=5000,
    mistakes={
        "The mean and the spread are near the sample's, but those two do not settle a law. "
        "Compare your shortest times with its shortest.": [stats.gamma(11, 0, 2), norm(22, 7)]
    },
)

add_lecture(
    5,
    {
        "Spot the bug in Ann's return": ["bug_weighted_sum"],
        "Chi-square from uniforms": ["chi_square_from_uniforms"],
        "The F distribution": ["f_distribution_mean", "f_distribution"],
        'A Cauchy "with mean 10"': ["shifted_cauchy"],
        "A Dirichlet by sorting": ["dirichlet_shares", "dirichlet_shares_beta"],
        "Could Weldon have stopped sooner?": ["weldon_power"],
        "An insurer's bad year": ["insurer_normal", "insurer_tail"],
        "Waiting at the pharmacy": ["pharmacy_times"],
    },
)
