"""The kinds of problem of lecture 5, on sums and the relationships between distributions."""

from collections.abc import Callable
from math import isqrt, log, sqrt
from typing import Any

import numpy as np
from scipy import stats
from scipy.stats import norm

from problem_bank.formatting import fraction, num
from problem_bank.slips import ONLY_BETWEEN, ONLY_WITHIN, SQUARED_WEIGHTS, SWAPPED, TRIALS
from simcourse.checking import (
    Exercise,
    Kind,
    estimate_exercise,
    make_kind,
    pencil_exercise,
    sampler_exercise,
)
from simcourse.inputs.arrays import Array

KINDS: list[Kind] = []


def two_dairies(
    weight: float, means: tuple[int, int], sds: tuple[int, int], blended: bool
) -> Exercise:
    (m1, m2), (s1, s2), rest = means, sds, 1 - weight
    mean = weight * m1 + rest * m2
    of_sum = (weight * s1) ** 2 + (rest * s2) ** 2
    within, between = weight * s1**2 + rest * s2**2, weight * rest * (m1 - m2) ** 2
    unsquared = "The sds are used where their squares are due."
    if blended:
        story = (
            f"Every bottle is filled {weight:.0%} from a churn of the first dairy, and "
            f"{rest:.0%} from a churn of the second."
        )
        mistakes = {
            "The weights are swapped: each term has the other's.": {
                "mean": rest * m1 + weight * m2
            },
            "This is the mixture. A sum uses both terms in every draw.": (
                {"variance": within + between}
            ),
            "The variances are weighted by the weights, where their squares are due.": (
                {"variance": within}
            ),
            "The sds are added, but for independent terms it is the variances that add.": (
                {"variance": (weight * s1 + rest * s2) ** 2}
            ),
            unsquared: {"variance": weight**2 * s1 + rest**2 * s2},
        }
        worked = (
            "Every bottle holds milk of both dairies, so its fat is the weighted sum "
            f"${weight:g}X_1 + {rest:g}X_2$. The weights are squared in the variance: "
            rf"${weight:g}^2 \times {s1**2} + {rest:g}^2 \times {s2**2} = {num(of_sum)}$."
        )
    else:
        story = (
            f"Every bottle is filled from a single churn. The first dairy fills {weight:.0%} of "
            f"the bottles, and the second fills the other {rest:.0%}."
        )
        mistakes = {
            SWAPPED: {"mean": rest * m1 + weight * m2},
            SQUARED_WEIGHTS: {"variance": of_sum},
            ONLY_WITHIN: {"variance": within},
            ONLY_BETWEEN: {"variance": between},
            unsquared: {"variance": weight * s1 + rest * s2 + between},
        }
        worked = (
            "A bottle holds milk of one dairy or the other, so its fat is a mixture. The variance "
            rf"within dairies is ${weight:g} \times {s1**2} + {rest:g} \times {s2**2} = "
            rf"{num(within)}$, and that between them is ${weight:g} \times {rest:g} \times "
            f"({m1} - {m2})^2 = {num(between)}$. The variance is their sum, "
            f"{num(within + between)}."
        )
    return pencil_exercise(
        {"mean": mean, "variance": of_sum if blended else within + between},
        mistakes=mistakes,
        statement=f"""
            The fat in a churn of milk, in grams per litre, has mean {m1} and **standard deviation**
            {s1} at one dairy. At a second dairy it has mean {m2} and **standard deviation** {s2}.
            Churns are independent. {story}

            Find the mean and the variance of the fat, in grams per litre, in a random bottle.
            """,
        steps="""
            Ask whether one bottle holds milk of both dairies, or of one. The mean is the weighted
            average either way. For a weighted sum, add the variances with the squared weights. For
            a mixture, add them with the weights themselves, and add the variance between the means.
            """,
        solution=rf"""
            {worked}

            The mean is ${weight:g} \times {m1} + {rest:g} \times {m2} = {num(mean)}$, for a sum and
            a mixture alike.
            """,
    )


KINDS.append(
    make_kind(
        "two_dairies",
        two_dairies,
        lecture=5,
        revises=["bug_weighted_sum"],
        parameters={
            "weight": [0.2, 0.25, 0.3, 0.4, 0.6, 0.7, 0.8],
            "means": [(30, 40), (35, 50), (48, 36), (42, 34)],
            "sds": [(2, 3), (4, 2), (3, 5), (5, 4)],
            "blended": [True, False],
        },
    )
)


def sales_calls(sales: int, chance: float, all_calls: bool) -> Exercise:
    failures, variance = sales * (1 - chance) / chance, sales * (1 - chance) / chance**2
    if all_calls:
        counted, mean = "calls that she makes in a day, with or without a sale", failures + sales
        other_story = {
            "Only the failures are counted, but the calls with a sale count too.": {
                "mean": failures
            }
        }
        last = f"The calls with a sale add the constant {sales}, which moves only the mean"
    else:
        counted, mean = "calls in a day that end without a sale", failures
        other_story = {TRIALS: {"mean": failures + sales}}
        last = "Only the failures are counted"
    return pencil_exercise(
        {"mean": mean, "variance": variance},
        mistakes={
            **other_story,
            "This has 1 − p in place of p, which is the chance of a sale.": [
                {"mean": mean - failures + sales * chance / (1 - chance)},
                {"variance": sales * chance / (1 - chance) ** 2},
            ],
            "That is for the wait until one sale. The day is a sum of such waits.": [
                {"mean": mean / sales},
                {"variance": variance / sales},
            ],
            "That is for one wait multiplied by the number of sales. The waits are independent, so "
            "their variances add.": {"variance": variance * sales},
        },
        statement=f"""
            Each of a saleswoman's calls ends in a sale with probability $p = {chance:g}$,
            independently of the others. She goes home as soon as she has made {sales} sales. Find
            the mean and the variance of the number of {counted}.
            """,
        steps="""
            The failures before one sale are geometric, with the mean (1 − p)/p and the variance
            (1 − p)/p². The day is a sum of independent such waits, one for each sale, so means and
            variances add. Then see whether the sales themselves are to be counted.
            """,
        solution=rf"""
            The failures before each sale are geometric, with the mean
            ${1 - chance:g}/{chance:g}$ and the variance ${1 - chance:g}/{chance:g}^2$. A day's
            failures are the sum of {sales} independent such counts, which is negative binomial,
            with the mean {num(failures)} and the variance {num(variance)}.

            {last}. So the mean is {num(mean)}, and the variance is {num(variance)}.
            """,
    )


KINDS.append(
    make_kind(
        "sales_calls",
        sales_calls,
        lecture=5,
        parameters={
            "sales": range(2, 13),
            "chance": [0.05, 0.1, 0.2, 0.25, 0.3, 0.4, 0.6],
            "all_calls": [True, False],
        },
    )
)


def part_of_the_total(normals: int, waits: int, shape: int) -> Exercise:
    a, b = normals / 2, waits + shape
    return pencil_exercise(
        {"a": a, "b": b, "mean": a / (a + b)},
        mistakes={
            "A chi-square is gamma with half its degrees of freedom as the shape.": [
                {"a": normals},
                {"mean": normals / (normals + b)},
            ],
            "The second shape is that of all the rest, Y + W, and shapes add.": [
                {"b": rest} for rest in (waits, shape, shape + 1)
            ],
            "That is the shape of the whole total. The second shape leaves X out.": {"b": a + b},
        },
        statement=rf"""
            $X$ is the sum of the squares of {normals} standard normals. $Y$ is the sum of {waits}
            exponentials, each with **mean** 2. $W$ is gamma with shape {shape} and **rate** $1/2$.
            All these ingredients are independent.

            The proportion $X/(X + Y + W)$ has the distribution $\operatorname{{Beta}}(a, b)$. Find
            $a$ and $b$, and the mean of that proportion.
            """,
        steps="""
            Write each of the three as a gamma, and see that they have one scale. A squared standard
            normal has the shape ½, an exponential has the shape 1, and shapes add. Then a is the
            shape of X, b is the shape of the rest, and the mean is a/(a + b).
            """,
        solution=f"""
            All three are gammas with the scale 2. A squared standard normal has the shape $1/2$, so
            $X$ has the shape {num(a)}. An exponential has the shape 1, so $Y$ has {waits}, and
            $Y + W$ has ${waits} + {shape} = {b}$.

            One gamma, divided by its sum with another of the same scale, is beta with their shapes.
            So $a = {num(a)}$ and $b = {b}$, and the mean is $a/(a + b) = {num(a / (a + b))}$.
            """,
    )


KINDS.append(
    make_kind(
        "part_of_the_total",
        part_of_the_total,
        lecture=5,
        revises=["dirichlet_shares", "dirichlet_shares_beta"],
        parameters={"normals": range(3, 16), "waits": range(2, 7), "shape": range(2, 8)},
    )
)


def _insurer(claims: int, shape: int, scale: float, limit: float) -> str:
    """Return the story of the insurer, on one line."""
    return (
        f"An insurer gets a Poisson number $N$ of claims in a year, with mean {claims}. Their "
        f"sizes are gamma with shape {shape} and **rate** {1 / scale:g}, independent of each other "
        f"and of their number. The insurer fails if the year's claims total more than {num(limit)}."
    )


def _ruin(claims: int, shape: int, scale: float, limit: float, *, equal: bool = False) -> float:
    """Return the chance that a year's total exceeds the limit, perhaps with its claims `equal`."""
    n = np.arange(1, 200)
    shapes, scales = (shape, scale * n) if equal else (shape * n, scale)
    return float(stats.poisson.pmf(n, claims) @ stats.gamma.sf(limit, shapes, scale=scales))


def total_of_claims(model: tuple[int, int], scale: float, z: float) -> Exercise:
    claims, shape = model
    size, spread = shape * scale, shape * scale**2  # the mean and variance of one claim
    mean, sd = claims * size, sqrt(claims * (spread + size**2))
    limit, chance = mean + z * sd, norm.sf(z)
    true = _ruin(claims, shape, scale, limit)
    tails = " | ".join(f"{norm.sf(z):.3g}" for z in (1, 1.5, 2, 2.5, 3))
    return pencil_exercise(
        {"mean": mean, "sd": sd, "chance": chance},
        tolerance=0.04,  # a printed table may have only two digits
        mistakes={
            "The rate is taken for the scale. A claim's mean is shape / rate.": (
                {"mean": claims * shape / scale}
            ),
            "That is the sd for exactly the mean number of claims. Their number varies too.": (
                {"sd": sqrt(claims * spread)}
            ),
            "That is the sd if every claim were its mean. Their sizes vary too.": (
                {"sd": sqrt(claims) * size}
            ),
            "Both tails are counted, but only a high total is a failure.": {"chance": 2 * chance},
            "That is the true chance. The normal's is asked for here.": {"chance": true},
        },
        statement=f"""
            {_insurer(claims, shape, scale, limit)}

            Find the mean and the standard deviation of the year's total. Then find the chance of
            failure if the total were normal, with that mean and standard deviation. A standard
            normal $Z$ has these tails:

            | $z$ | 1 | 1.5 | 2 | 2.5 | 3 |
            |:--|--:|--:|--:|--:|--:|
            | $P(Z > z)$ | {tails} |
            """,
        steps="""
            A claim has the mean m = shape/rate and the variance v = shape/rate². The total has the
            mean E[N] m and the variance E[N] v + Var(N) m², where Var(N) = E[N]. Its root is the
            sd, which is the normal's scale. Failure is the upper tail alone, beyond the limit.
            """,
        solution=rf"""
            A claim has the mean ${shape}/{1 / scale:g} = {num(size)}$ and the variance
            ${shape}/{1 / scale:g}^2 = {num(spread)}$. The number of claims has the mean and the
            variance {claims}. So the total has the mean
            ${claims} \times {num(size)} = {num(mean)}$, and by the law of total variance, the
            variance

            $${claims} \times {num(spread)} + {claims} \times {num(size)}^2 = {num(sd**2)}.$$

            Its sd is {num(sd)}. The limit has $z = ({num(limit)} - {num(mean)})/{num(sd)} = {z:g}$,
            so the normal's chance of failure is {chance:.3g}. The true chance is {true:.3g}, since
            the total is skewed to the right.
            """,
    )


KINDS.append(
    make_kind(
        "total_of_claims",
        total_of_claims,
        lecture=5,
        revises=["insurer_normal"],
        parameters={
            # The mean number of claims, and their shape: those that make the total's sd round.
            "model": [
                (claims, shape)
                for claims in range(3, 51)
                for shape in range(2, 6)
                if isqrt(square := claims * shape * (shape + 1)) ** 2 == square
            ],
            "scale": [2, 4, 5, 10],
            "z": [1.5, 2, 2.5, 3],
        },
    )
)


def bad_year(claims: int, shape: int, scale: int, limit: int) -> Exercise:
    chance = _ruin(claims, shape, scale, limit)
    mean, sd = claims * shape * scale, scale * sqrt(claims * shape * (shape + 1))
    return estimate_exercise(
        chance,
        size=10_000,
        mistakes={
            "One claim is multiplied by the count. Each claim needs a draw of its own.": (
                _ruin(claims, shape, scale, limit, equal=True)
            ),
            "Every year has the same number of claims, but their number is random too.": (
                stats.gamma.sf(limit, claims * shape, scale=scale)
            ),
            "Every claim is its mean, but their sizes are random too.": (
                stats.poisson.sf(limit // (shape * scale), claims)
            ),
            "This is the normal approximation, which is far off in this tail. Simulate the "
            "claims.": norm.sf(limit, mean, sd),
            "The claims' scale is squared, as in their variance. NumPy takes 1 / rate itself.": (
                _ruin(claims, shape, scale**2, limit)
            ),
            "No year comes near the limit, so the totals are far too small. Is the rate passed as "
            "a scale, which is 1 / rate? Is each year's total the sum of all its claims?": 0,
        },
        statement=(
            f"{_insurer(claims, shape, scale, limit)} Estimate the chance that it fails. Simulate "
            "`size` years."
        ),
        steps=f"""
            Each year gets its own Poisson count with mean {claims}, which may be 0. Each claim gets
            its own gamma, with shape {shape} and scale 1 / rate. A year is a hit if its own claims
            add up to more than {limit}. Average the hits.
            """,
        solution=f"""
            Draw each year's number of claims, and then their total. The shapes of gammas with one
            scale add, so $N$ claims total a gamma with the shape ${shape}N$. NumPy gives 0 for the
            shape 0, as a year with no claim needs.

            ```python
            def answer(size, rng):
                claims = rng.poisson({claims}, size)
                total = rng.gamma({shape} * claims, 1 / {1 / scale:g})
                failed = total > {limit}
                return failed.mean(), failed.std() / size**0.5
            ```

            Summing over every $N$ gives the exact chance, {num(chance)}. The normal approximation
            gives only {num(norm.sf(limit, mean, sd))}.
            """,
    )


KINDS.append(
    make_kind(
        "bad_year",
        bad_year,
        lecture=5,
        revises=["insurer_tail"],
        parameters={
            "claims": range(3, 14),
            "shape": [2, 3, 4],
            "scale": [2, 4, 5],
            "limit": range(30, 400, 10),
        },
        # The limit is far enough into the tail for the normal to fail, yet a call has ten hits.
        where=lambda claims, shape, scale, limit: (
            2.222 < (limit / scale - claims * shape) / sqrt(claims * shape * (shape + 1)) < 2.888
        ),
    )
)


def squared_errors(count: int, variance: float) -> Exercise:
    def chi2(df: float = count, times: float = 1) -> Any:
        return stats.chi2(df, scale=variance * times)

    def box_muller(square: Callable[[Array, Array], Array]) -> list[Any]:
        """Return samplers that add up `square(u, v)`: for every term, or for the odd one out."""

        def every(size: int, rng: np.random.Generator) -> Array:
            return np.asarray(variance * square(*(1 - rng.random((2, count, size)))).sum(axis=0))

        def odd(size: int, rng: np.random.Generator) -> Array:
            u, v = 1 - rng.random((2, size))
            return np.asarray(variance * (square(u, v) + rng.chisquare(count - 1, size)))

        return [every, odd] if count == 3 else [every]  # among more terms, one hardly shows

    mistakes = {
        "The uniforms themselves are squared. They must become normals first.": (
            lambda size, rng: variance * (rng.random((size, count)) ** 2).sum(axis=1)
        ),
        "This is a multiple of Z²: one normal Z used for every term, or a sum squared.": (
            chi2(1, count)
        ),
        "Every draw is half its due. Is the 2 missing from −2 log U?": chi2(times=0.5),
        "The logarithm is to base 10 or 2. The natural one is np.log.": [
            chi2(times=1 / log(base)) for base in (10, 2)
        ],
        "One uniform gives both the radius and the angle. Box–Muller needs one for each.": (
            box_muller(lambda u, v: -2 * np.log(u) * np.cos(2 * np.pi * u) ** 2)
            + box_muller(lambda u, v: -2 * np.log(u) * np.sin(2 * np.pi * u) ** 2)
        ),
        "The angle is U, where 2πU is due.": (
            box_muller(lambda u, v: -2 * np.log(u) * np.cos(v) ** 2)
        ),
        "The radius is −2 log U without its square root.": (
            box_muller(lambda u, v: (2 * np.log(u) * np.cos(2 * np.pi * v)) ** 2)
        ),
        "The normals are added without being squared.": norm(0, sqrt(count * variance)),
        "This is the root of the sum of squares, where the sum itself is due.": (
            stats.chi(count, scale=sqrt(variance))
        ),
        "The squares are averaged, where their sum is due.": chi2(times=1 / count),
        "One −2 log U is stretched, but no multiple of χ²₂ has more degrees of freedom. Add "
        "independent terms.": chi2(2, count / 2),
        "The degrees of freedom are off. Each squared normal gives 1, and each −2 log U gives 2.": [
            chi2(df) for df in sorted({1, count - 1, count + 1, 2 * count})
        ],
    }
    if count == 3:
        message = "One radius is used twice, so the terms are not independent. Each needs its own."
        mistakes[message] = lambda size, rng: (
            rng.exponential(2 * variance, size) * (1 + np.cos(np.pi * rng.random(size)) ** 2)
        )
    if variance != 1:
        mistakes |= {
            "These are squares of standard normals. The errors have another variance.": (
                chi2(times=1 / variance)
            ),
            "Each normal is multiplied by the variance, where the sd is due.": chi2(times=variance),
            "The sum of squares is multiplied by the sd, where the variance is due.": (
                chi2(times=1 / sqrt(variance))
            ),
        }
    return sampler_exercise(
        chi2(),
        uniforms_only=True,
        mistakes=mistakes,
        statement=f"""
            A surveyor makes {count} measurements, whose errors are independent normals with mean 0
            and **variance** {variance:g}. Draw the sum of the squares of the {count} errors.

            Start from uniforms $U$ alone, and do without a library's quantile functions.
            """,
        steps="""
            Turn two independent uniforms, U and V, into a standard normal: the radius is
            √(−2 log U), and the angle is 2πV. Make one normal for each term, and multiply it by its
            sd. Square each, and then add.
            """,
        solution=rf"""
            Box–Muller turns the uniforms $U$ and $V$ into the standard normal
            $\sqrt{{-2\log U}}\cos 2\pi V$. Multiply each by the sd, square, and add.

            ```python
            import numpy as np

            def answer(size, rng):
                u, v = 1 - rng.random((2, size, {count}))  # never 0, whose log is infinite
                z = np.sqrt(-2 * np.log(u)) * np.cos(2 * np.pi * v)
                errors = np.sqrt({variance:g}) * z
                return (errors**2).sum(axis=1)
            ```

            The sum is {variance:g} times a $\chi^2_{{{count}}}$, so its mean is
            {num(count * variance)}.
            """,
    )


KINDS.append(
    make_kind(
        "squared_errors",
        squared_errors,
        lecture=5,
        revises=["chi_square_from_uniforms"],
        parameters={
            "count": range(3, 9),
            "variance": [
                0.01,
                0.04,
                0.09,
                0.1,
                0.16,
                0.2,
                0.3,
                0.36,
                *range(11, 16),
                20,
                25,
                36,
                49,
                64,
            ],
        },
    )
)


def ratio_of_variances(top: int, bottom: int) -> Exercise:
    def times(multiple: float) -> Any:
        return stats.f(top, bottom, scale=multiple)

    return sampler_exercise(
        times(1),
        mistakes={
            "The degrees of freedom are swapped: the first belongs on top.": stats.f(bottom, top),
            "The chi-squares are not divided by their degrees of freedom.": times(top / bottom),
            "The ratio is divided by the second degrees of freedom, where its denominator should "
            "be.": times(1 / bottom**2),
            "Each chi-square is divided by the other's degrees of freedom, or multiplied by its "
            "own.": times((top / bottom) ** 2),
            "Only one of the chi-squares is divided by its degrees of freedom.": [
                times(top),
                times(1 / bottom),
            ],
            "The denominator is divided by k − 2, where its degrees of freedom k are due.": (
                times(1 - 2 / bottom)
            ),
            "The two chi-squares share their normals, so they are not independent.": (
                stats.beta(top / 2, (bottom - top) / 2, scale=bottom / top)
            ),
            "A root is taken, as for Student's t. The F ratio has none.": [
                lambda size, rng: np.sqrt(rng.f(top, bottom, size)),
                lambda size, rng: (
                    rng.chisquare(top, size) / top / np.sqrt(rng.chisquare(bottom, size) / bottom)
                ),
            ],
            "The normals are added and then squared. Square each one first.": stats.f(1, 1),
        },
        statement=f"""
            Two laboratories test the same instrument, whose errors are independent standard
            normals. Each estimates the variance by the average of its own squared errors. The first
            has {top} errors, and the second has {bottom}.

            Draw the first estimate divided by the second, starting from `rng.standard_normal`.
            """,
        steps="""
            For each draw, make one set of normals for the numerator and another for the
            denominator. Square each normal, and average the squares of each set over its own count.
            Divide the first average by the second.
            """,
        solution=rf"""
            Each estimate is a chi-square divided by its degrees of freedom, and the two are
            independent.

            ```python
            def answer(size, rng):
                first = (rng.standard_normal((size, {top})) ** 2).mean(axis=1)
                second = (rng.standard_normal((size, {bottom})) ** 2).mean(axis=1)
                return first / second
            ```

            The ratio has the F distribution with {top} and {bottom} degrees of freedom. Each
            estimate has the mean 1, but the ratio has the mean ${fraction(bottom, bottom - 2)}$.
            """,
    )


KINDS.append(
    make_kind(
        "ratio_of_variances",
        ratio_of_variances,
        lecture=5,
        revises=["f_distribution", "f_distribution_mean"],
        parameters={"top": range(2, 11), "bottom": range(5, 23)},
        where=lambda top, bottom: 3 * top <= 2 * bottom,
    )
)


def heavy_tailed_errors(df: int, location: int, scale: int) -> Exercise:
    def ratio(below: Callable[[Array], Array], shift: float = 0) -> Any:
        """Return a sampler that divides by `below(V)`, with `shift` of the location on top."""

        def sample(size: int, rng: np.random.Generator) -> Array:
            top = rng.normal(shift, scale, size)
            return np.asarray(location - shift + top / below(rng.chisquare(df, size)))

        return sample

    return sampler_exercise(
        stats.t(df, location, scale),
        mistakes={
            "The chi-square is not divided by its degrees of freedom.": (
                stats.t(df, location, scale / sqrt(df))
            ),
            "The denominator lacks its square root.": ratio(lambda v: v / df),
            "The numerator is shifted, where the whole ratio should be.": (
                ratio(lambda v: np.sqrt(v / df), location)
            ),
            "The location is added first, so the scale multiplies it too.": (
                stats.t(df, location * scale, scale)
            ),
            "The scale is left out, or is taken for a variance.": [
                stats.t(df, location, wrong) for wrong in (1, sqrt(scale))
            ],
            "The draws are rescaled to have that sd, but the scale of a t is not its sd.": (
                stats.t(df, location, scale * sqrt((df - 2) / df))
            ),
            "This is a normal distribution. Each draw needs a chi-square of its own below it.": (
                norm(location, scale)
            ),
            "The numerator's normal is among those of the chi-square, but they must be "
            "independent.": lambda size, rng: (
                location
                + scale * (z := rng.standard_normal((df, size)))[0] / np.sqrt((z**2).mean(axis=0))
            ),
        },
        statement=f"""
            A sensor's readings have Student's $t$ distribution with {df} degrees of freedom, moved
            and stretched to the **location** {location} and the **scale** {scale}. The scale
            multiplies a standard $t$, and is not the standard deviation.

            Draw such readings, starting from `rng.standard_normal`.
            """,
        steps="""
            A standard t is a standard normal, divided by the root of an independent chi-square over
            its degrees of freedom. That chi-square is a sum of squared normals. Multiply the t by
            the scale, and add the location last.
            """,
        solution=rf"""
            A standard $t_{{{df}}}$ is $Z/\sqrt{{V/{df}}}$, where $Z$ is a standard normal and
            $V$ is the sum of the squares of {df} more. Stretch it first, and then move it.

            ```python
            def answer(size, rng):
                z = rng.standard_normal(size)
                v = (rng.standard_normal((size, {df})) ** 2).sum(axis=1)
                return {location} + {scale} * z / (v / {df}) ** 0.5
            ```

            The readings have the sd ${scale}\sqrt{{{df}/{df - 2}}} =
            {num(scale * sqrt(df / (df - 2)))}$, which is more than their scale.
            """,
    )


KINDS.append(
    make_kind(
        "heavy_tailed_errors",
        heavy_tailed_errors,
        lecture=5,
        revises=["shifted_cauchy"],
        parameters={
            "df": [3, 4, 5, 6],
            "location": [10, 12, 15, 20, 25, 30, 50],
            "scale": [2, 3, 4, 5],
        },
    )
)
