"""The kinds of problem of lecture 2, on the multivariate normal."""

from math import ceil, log, sqrt

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.stats import multivariate_normal as mvn

from problem_bank.formatting import factor, listed, matrix, nested, num, plain
from problem_bank.root_slips import (
    INDEPENDENT,
    NO_ROOT,
    TRANSPOSED,
    root_mistakes,
    spectral_mistakes,
    with_cov,
    with_root,
)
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

Pair = tuple[float, float]


def normal_vectors(mean: tuple[float, ...], covariance: ArrayLike) -> Exercise:
    cov, zero = np.array(covariance), np.zeros(len(mean))
    L = np.linalg.cholesky(cov)
    mistakes = {
        **root_mistakes(mean, cov),
        **spectral_mistakes(mean, cov),
        "These are standard normals. The root is never applied.": with_cov(mean, np.eye(len(mean))),
    }
    if any(mean):
        mistakes |= {
            "The mean is never added.": with_cov(zero, cov),
            "The mean is added before the factor is applied, so it is transformed too.": (
                with_cov(L @ mean, cov)
            ),
        }
    return sampler_exercise(
        mvn(mean, cov),
        mistakes=mistakes,
        statement=rf"""
            Draw vectors from the normal distribution with the mean $\mu = ({listed(mean)})$ and the
            covariance matrix

            $$\Sigma = {matrix(cov)}.$$

            Start from `rng.standard_normal`, and do without a library's multivariate normal.
            """,
        steps="""
            Find a root S of the covariance matrix, with SSᵀ = Σ. Draw standard normals Z, with one
            vector in each row. Multiply by the transposed root, Z @ S.T, and add the mean last.
            """,
        solution=rf"""
            If $SS^\top = \Sigma$, then $\mu + Sz$ has the mean $\mu$ and the covariance $\Sigma$,
            for a column $z$ of standard normals. Any root will do. The Cholesky factor is

            $$L = {matrix(L)}.$$

            With a draw in each row, $Lz$ becomes `Z @ L.T`.

            ```python
            import numpy as np

            def answer(size, rng):
                mean = np.array([{listed(mean)}])
                L = np.linalg.cholesky({nested(cov)})
                return mean + rng.standard_normal((size, {len(mean)})) @ L.T
            ```
            """,
    )


KINDS.append(
    make_kind(
        "normal_vectors",
        normal_vectors,
        lecture=2,
        revises=["mvn_cholesky", "mvn_spectral", "bug_bivariate", "bug_bivariate_covariance"],
        parameters={
            "mean": [
                *[(4, 2), (-5, 10), (1, -3), (6, 6), (2, 7), (-2, -1), (8, 3), (3, -6)],
                *[(1, 2, 3), (0, 5, -2), (4, -1, 0), (10, 8, 6), (-3, 3, 1), (2, 2, 7), (5, 0, 5)],
            ],
            "covariance": [
                *[((1, 2), (2, 9)), ((4, 2), (2, 5)), ((9, -3), (-3, 2)), ((4, -4), (-4, 13))],
                *[((2, 3), (3, 8)), ((9, 6), (6, 5)), ((5, -2), (-2, 3)), ((16, 4), (4, 2))],
                ((2, 1, 1), (1, 2, 1), (1, 1, 2)),
                ((4, 2, -2), (2, 5, 1), (-2, 1, 6)),
                ((9, 3, 0), (3, 5, 2), (0, 2, 2)),
                ((4, -2, 2), (-2, 2, -1), (2, -1, 5)),
                ((3, 2, 1), (2, 4, 2), (1, 2, 5)),
                ((5, -3, 1), (-3, 6, -2), (1, -2, 3)),
                ((2, 2, 1), (2, 8, 4), (1, 4, 6)),
            ],
        },
        where=lambda mean, covariance: len(mean) == len(covariance),
    )
)


def given_the_other(means: Pair, variances: Pair, covariance: float, seen: float) -> Exercise:
    (m1, m2), (v1, v2) = means, variances
    slope = covariance / v2
    mean, variance = m1 + slope * (seen - m2), v1 - slope * covariance
    return pencil_exercise(
        {"mean": mean, "variance": variance},
        mistakes={
            "This takes the line that predicts X₂ from X₁, and solves it for x₁. Predicting the "
            "other way takes a line of its own.": {"mean": m1 + v1 / covariance * (seen - m2)},
            "The slope multiplies x₂ − μ₂, and not x₂ itself. Here x₂ is the value seen, and μ₂ "
            "the mean of X₂.": {"mean": m1 + slope * seen},
            "The slope is the covariance over the variance of what is known, X₂.": (
                {"mean": m1 + covariance / v1 * (seen - m2)}
            ),
            "Knowing X₂ must leave X₁ less variance than it had.": {"variance": v1},
        },
        statement=f"""
            $X_1$ and $X_2$ are jointly normal, with the mean $({listed(means)})$ and the covariance
            matrix

            $${matrix([[v1, covariance], [covariance, v2]])}.$$

            You learn that $X_2 = {seen}$. Given that, find the mean and the variance of $X_1$.
            """,
        steps=f"""
            The slope of X₁ on X₂ is their covariance, {plain(covariance)}, divided by the variance
            of X₂, {v2}. The mean of X₁ moves by slope × ({seen} − {m2}). Its variance of {v1} falls
            by slope × covariance, which is the proportion ρ² of it, where ρ is the covariance
            divided by both sds.
            """,
        solution=rf"""
            The slope of $X_1$ on $X_2$ is the covariance over the variance of $X_2$:
            ${covariance}/{v2} = {num(slope)}$. The mean moves along that line, to

            $${m1} + {factor(slope)} \times ({seen} - {m2}) = {num(mean)}.$$

            The variance loses the part that $X_2$ explains, whatever value was seen:

            $${v1} - {factor(covariance)}^2/{v2} = {num(variance)}.$$
            """,
    )


KINDS.append(
    make_kind(
        "given_the_other",
        given_the_other,
        lecture=2,
        revises=["reversed_conditional"],
        parameters={
            "means": [(4, 2), (10, 5), (7, 3), (12, 6)],
            "variances": [(2, 8), (3, 5), (4, 10), (6, 4), (9, 5), (5, 8)],
            "covariance": [-3, -2, 2, 3],
            "seen": [0, 1, 8, 9],
        },
    )
)


def two_distances(rho: float, along: float, across: float) -> Exercise:
    lengths = sqrt(2) * np.array([along, across])  # the points lie on the ellipse's two axes
    values = np.array([1 + rho, 1 - rho])
    whitened = lengths / np.sqrt(values)
    return pencil_exercise(
        whitened,
        mistakes={
            "These are the lengths before whitening. The correlation changes them.": lengths,
            "Σ itself is undone, where its root is due.": lengths / values,
            "The axes are exchanged, as with a ρ of the other sign.": (
                lengths / np.sqrt(values[::-1])
            ),
            "The root is applied, where it should be undone.": lengths * np.sqrt(values),
        },
        statement=rf"""
            A normal distribution in the plane has means 0, and its covariance matrix $\Sigma$ has
            variances 1 and the correlation $\rho = {rho:g}$. Find the Mahalanobis distance from its
            centre to the point $({along:g}, {along:g})$, and then to the point
            $({across:g}, {-across:g})$. Give the distances, and not their squares.
            """,
        steps="""
            A point x has the squared length xᵀΣ⁻¹x, and Σ⁻¹ is [[1, −ρ], [−ρ, 1]] divided by
            1 − ρ². So it is (x₁² − 2ρx₁x₂ + x₂²)/(1 − ρ²). Take the root last. By the axes instead:
            divide a point's own length, √(x₁² + x₂²), by the root of its eigenvalue, 1 + ρ or
            1 − ρ.
            """,
        solution=rf"""
            The covariance matrix has the eigenvalue $1 + \rho = {num(1 + rho)}$ along $(1, 1)$,
            and $1 - \rho = {num(1 - rho)}$ along $(1, -1)$. Each point lies on one of those axes,
            so whitening divides its squared length by that eigenvalue. The distances are

            $$\sqrt{{{num(2 * along**2)}/{num(1 + rho)}}} = {num(whitened[0])},$$

            $$\sqrt{{{num(2 * across**2)}/{num(1 - rho)}}} = {num(whitened[1])}.$$
            """,
    )


KINDS.append(
    make_kind(
        "two_distances",
        two_distances,
        lecture=2,
        revises=["two_points_whitened", "whitened_length"],
        parameters={
            "rho": [-0.9, -0.8, -0.6, -0.5, -0.4, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9],
            "along": [1, 1.5, 2, 3],
            "across": [0.5, 1, 2, 3],
        },
    )
)


def _fading(start: float, within: float, kept: float) -> float:
    """Return the t, not a whole number, for which start × keptᵗ = within."""
    return log(within / start) / log(kept)


def sweeps_to_forget(rho: float, start: int, within: float) -> Exercise:
    needed = _fading(start / rho, within, rho**2)
    return pencil_exercise(
        ceil(needed),
        tolerance=0,
        mistakes={
            "That is enough for X₂, but X₁ is half a sweep behind.": (
                ceil(_fading(start, within, rho**2))
            ),
            "This counts moves. A sweep has two, so it keeps the proportion ρ².": (
                ceil(_fading(start, within, rho))
            ),
            "That would do from a start at 1, but the chain starts further out.": [
                ceil(_fading(first, within, rho**2)) for first in (1, 1 / rho)
            ],
        },
        statement=rf"""
            A Gibbs sampler runs on the normal distribution with means 0, variances 1 and the
            correlation $\rho = {rho:g}$. It starts at $({start}, {start})$. One sweep redraws $X_1$
            given $X_2$, and then $X_2$ given the new $X_1$.

            What is the smallest number of whole sweeps after which the expected values of *both*
            coordinates are within {within:g} of 0?
            """,
        steps=f"""
            After one sweep the means are {start}ρ and {start}ρ², and each further sweep multiplies
            both by ρ². Bring the larger below {within:g}, with one kind of logarithm on both sides.
            Count the first sweep too, and round up.
            """,
        solution=rf"""
            Each move multiplies the other coordinate's mean by $\rho = {rho:g}$. After $t$ sweeps,
            $X_1$ has the mean ${start}\rho^{{2t - 1}}$, and $X_2$ has ${start}\rho^{{2t}}$. The
            first is the larger, and is at most {within:g} when

            $$2t - 1 \ge \frac{{\log({within:g}/{start})}}{{\log {rho:g}}} =
            {num(2 * needed - 1)}.$$

            So $t \ge {num(needed)}$, and the burn-in takes {ceil(needed)} sweeps.
            """,
    )


KINDS.append(
    make_kind(
        "sweeps_to_forget",
        sweeps_to_forget,
        lecture=2,
        revises=["gibbs_endpoints_sweeps", "gibbs_endpoints"],
        parameters={
            "rho": [0.7, 0.8, 0.85, 0.9, 0.92, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99],
            "start": [4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50],
            "within": [0.05, 0.02, 0.01, 0.005, 0.001],
        },
        # The last digits of a calculator must not decide which way to round.
        where=lambda rho, start, within: 0.0777 < _fading(start / rho, within, rho**2) % 1 < 0.9222,
    )
)


def worth_of_a_chain(rho: float, sweeps: int, variance: int) -> Exercise:
    lag_one = rho**2
    effective = sweeps * (1 - lag_one) / (1 + lag_one)
    error = sqrt(variance / effective)
    return pencil_exercise(
        {"autocorrelation": lag_one, "effective size": effective, "standard error": error},
        mistakes={
            "A sweep has two moves, so it keeps the proportion ρ² of the old value, and not ρ.": [
                {"autocorrelation": rho},
                {"effective size": sweeps * (1 - rho) / (1 + rho)},
            ],
            "Each value is correlated with the earlier ones as well as the later ones, so the "
            "autocorrelations count twice.": {"effective size": sweeps * (1 - lag_one)},
            "Only the lag 1 is counted, but the longer lags add to the variance too.": (
                {"effective size": sweeps / (1 + 2 * lag_one)}
            ),
            "That is for independent draws, but those of a chain are correlated.": (
                {"standard error": sqrt(variance / sweeps)}
            ),
            "The variance is used where its root is due.": (
                {"standard error": variance / sqrt(effective)}
            ),
        },
        statement=rf"""
            A Gibbs sampler runs on a normal distribution in the plane, with both **variances**
            {variance} and the correlation $\rho = {rho:g}$. One sweep redraws each coordinate once.
            After the burn-in you keep $X_1$ from each of {sweeps} sweeps, and average those values.

            Find the correlation between successive values of $X_1$. Then find the effective sample
            size, which is the number of independent draws whose average would be as precise, and
            the standard error of your average. Treat the chain as very long.
            """,
        steps="""
            Each of a sweep's two moves keeps the proportion ρ, so values k sweeps apart have the
            correlation ρ²ᵏ. Add those over all lags, in both directions: the variance of the
            average grows by the factor (1 + ρ²)/(1 − ρ²). Divide the number of sweeps by that. The
            standard error is the sd divided by the root of the result.
            """,
        solution=rf"""
            A sweep has two moves, so the autocorrelation at lag 1 is $\rho^2 = {num(lag_one)}$, and
            at lag $k$ it is $\rho^{{2k}}$. These multiply the variance of a long average by

            $$1 + 2\sum_{{k \ge 1}}\rho^{{2k}} = \frac{{1 + \rho^2}}{{1 - \rho^2}} =
            {num(sweeps / effective)}.$$

            So the effective sample size is ${sweeps}/{num(sweeps / effective)} = {num(effective)}$,
            and the standard error is $\sqrt{{{variance}/{num(effective)}}} = {num(error)}$.
            """,
    )


KINDS.append(
    make_kind(
        "worth_of_a_chain",
        worth_of_a_chain,
        lecture=2,
        parameters={
            "rho": [0.5, 0.6, -0.7, 0.75, 0.8, -0.85, 0.9, 0.95],
            "sweeps": [2000, 3000, 4000, 5000, 6000, 8000],
            "variance": [4, 9, 16, 25],
        },
    )
)


def forced_scores(count: int, mean: int, sd: int, first: int) -> Exercise:
    highest = mean + sd * (count - 1) / sqrt(count)
    pairs = first * (first - 1)
    variances = first * (count - 1) / count
    of_sum = variances - pairs / count
    of_average = sd * sqrt(of_sum) / first
    too_high = {"highest": mean + sd * sqrt(count - 1)}
    return pencil_exercise(
        {"highest": highest, "sd": of_average},
        mistakes={
            "That leaves the other scores at the mean, so their average would be too high.": (
                too_high
            ),
            "The sd is taken to divide by n, where ours divides by n − 1.": too_high,
            "That is for independent scores. These are negatively correlated.": (
                {"sd": sd / sqrt(first)}
            ),
            "The covariances between the scores are left out.": (
                {"sd": sd * sqrt(variances) / first}
            ),
            "Each standardised score has the variance (n − 1)/n, and not 1.": (
                {"sd": sd * sqrt(first - pairs / (count - 1)) / first}
            ),
        },
        statement=f"""
            A teacher makes up $n = {count}$ scores. She draws {count} independent normals, and
            then shifts and stretches them so that their sample mean is exactly {mean}, and their
            sample sd, which divides by $n - 1$, is exactly {sd}.

            What is the highest score that such a sample could hold? And over many such samples,
            what is the standard deviation of the average of the first {first} scores?
            """,
        steps=f"""
            The n = {count} standardised scores add up to 0, and their squares to n − 1. One is
            highest when the others are equal, each at −1/(n − 1) of it. Solve for that one,
            multiply it by the sd, and add the mean. Each has the variance (n − 1)/n, and each pair
            the covariance −1/n. A sum of k scores has k variances and k(k − 1) covariances. Divide
            by {first}² for their average, take the root, and multiply by the sd.
            """,
        solution=rf"""
            Standardise the scores. They then add up to 0, and their squares to {count - 1}. One of
            them, $z$, is highest when the others all equal $-z/{count - 1}$. Then
            $z^2 + z^2/{count - 1} = {count - 1}$, so $z = {count - 1}/\sqrt{{{count}}}$, and the
            highest score is

            $${mean} + {sd} \times {num((count - 1) / sqrt(count))} = {num(highest)}.$$

            By symmetry each standardised score has the variance ${count - 1}/{count}$. Their total
            never varies, so each pair has the covariance $-1/{count}$. The sum of {first} has the
            variance

            $${first} \times \frac{{{count - 1}}}{{{count}}} - \frac{{{pairs}}}{{{count}}} =
            {num(of_sum)},$$

            and the average of the scores has the sd
            ${sd}\sqrt{{{num(of_sum)}}}/{first} = {num(of_average)}$.
            """,
    )


KINDS.append(
    make_kind(
        "forced_scores",
        forced_scores,
        lecture=2,
        revises=["exact_scores"],
        parameters={
            "count": [4, 5, 6, 8, 9],
            "mean": [40, 50, 60],
            "sd": [10, 12, 15, 20],
            "first": [2, 3, 4, 5],
        },
        where=lambda count, mean, sd, first: first < count - 1,
    )
)


def _both_above(margins: Pair, cov: Array) -> float:
    """Return the chance that two jointly normal variables both exceed their means by `margins`.

    By Plackett's identity, its slope in the correlation is the density at the corner.
    """
    a, b = margins / np.sqrt(np.diag(cov))
    rho = cov[0, 1] / sqrt(cov[0, 0] * cov[1, 1])
    nodes, weights = special.roots_legendre(60)
    r = rho * (nodes + 1) / 2
    density = np.exp(-(a**2 - 2 * r * a * b + b**2) / (2 - 2 * r**2)) / np.sqrt(1 - r**2)
    return float(special.ndtr(-a) * special.ndtr(-b) + rho * weights @ density / (4 * np.pi))


def two_rivers(variances: Pair, covariance: float, margins: Pair) -> Exercise:
    means = 30, 20
    limits = np.add(means, margins)
    cov = np.array([[variances[0], covariance], [covariance, variances[1]]])
    L, chance = np.linalg.cholesky(cov), _both_above(margins, cov)
    alone = special.ndtr(-np.divide(margins, np.sqrt(variances)))
    return estimate_exercise(
        chance,
        mistakes={
            INDEPENDENT: alone.prod(),
            TRANSPOSED: _both_above(margins, L.T @ L),
            NO_ROOT: _both_above(margins, cov @ cov),
            "This is the chance that at least one river floods. Both must: use .all(axis=1).": (
                alone.sum() - chance
            ),
            "The two rivers' own chances are averaged. Test each row with .all(axis=1) first.": (
                alone.mean()
            ),
        },
        statement=rf"""
            The spring peaks of two rivers, in feet, are jointly normal, with the mean
            $({listed(means)})$ and the covariance matrix

            $$\Sigma = {matrix(cov)}.$$

            The first river floods if its peak is above {limits[0]}, and the second if its peak is
            above {limits[1]}. Estimate the chance that both flood in the same spring. Simulate
            `size` springs.
            """,
        steps="""
            Draw one row for each spring: the mean plus Z @ S.T, where Z holds standard normals and
            SSᵀ is the covariance matrix. A row is a hit if each of its two entries exceeds its own
            limit. Average the hits.
            """,
        solution=f"""
            Draw the two peaks together, through a root of their covariance matrix, and count the
            rows in which both are too high.

            ```python
            import numpy as np

            def answer(size, rng):
                L = np.linalg.cholesky({nested(cov)})
                peaks = [{listed(means)}] + rng.standard_normal((size, 2)) @ L.T
                both = (peaks > [{listed(limits)}]).all(axis=1)
                return both.mean(), both.std() / size**0.5
            ```

            Numerical integration gives {num(chance)}. For independent rivers the chance would be
            only {num(alone.prod())}.
            """,
    )


KINDS.append(
    make_kind(
        "two_rivers",
        two_rivers,
        lecture=2,
        revises=["above_average_penguin"],
        parameters={
            "variances": [(4, 9), (5, 8), (6, 12), (4, 16), (8, 10), (9, 16), (6, 6), (10, 14)],
            "covariance": [3, 4, 5, 6, 7, 8],
            "margins": [(1, 2), (1, 3), (1, 4), (2, 2), (2, 3), (2, 4), (3, 3)],
        },
        where=lambda variances, covariance, margins: (
            0.201 < covariance**2 / (variances[0] * variances[1]) < 0.801
        ),
    )
)


def tied_walk(length: int, variance: int, end: int) -> Exercise:
    k, zero = np.arange(1, 4), np.zeros(3)
    free = variance * np.minimum.outer(k, k)
    explained = variance * np.outer(k, k) / length
    mean, cov = k * end / length, free - explained
    late = sqrt(variance) * (np.tri(3, length) - (k[:, None] - 1) / length)  # the steps' weights
    return sampler_exercise(
        mvn(mean, cov),
        mistakes={
            **root_mistakes(mean, cov),
            "This is the free walk: nothing is conditioned on the end.": with_cov(zero, free),
            "The mean is conditioned on the end, but the covariance is not.": with_cov(mean, free),
            "The covariance is conditioned on the end, but the mean is not.": with_cov(zero, cov),
            "These are the steps. The positions are their running sums.": (
                with_cov(zero + end / length, variance * (np.eye(3) - 1 / length))
            ),
            "The term for the end is added to the covariance, but conditioning subtracts it.": (
                with_cov(mean, free + explained)
            ),
            "The conditional mean is not divided by the variance of the end.": (
                with_cov(k * variance * end, cov)
            ),
            "The slopes start at 0, but position k of n has the slope k/n, from k = 1.": (
                with_root(mean - end / length, late)
            ),
            "The whole gap to the end is given to every position, where position k of n gets k/n "
            "of it.": with_cov(zero + end, variance * (length - np.maximum.outer(k, k))),
        },
        statement=rf"""
            A walk starts at 0 and takes $n = {length}$ independent normal steps, each with mean 0
            and **variance** {variance}. Its positions after the steps are
            $X_1, \dots, X_{{{length}}}$. You learn that $X_{{{length}}} = {end}$. Given that, draw
            its first three positions, $(X_1, X_2, X_3)$. Call their covariance matrix $\Sigma$.
            """,
        steps="""
            In a free walk, two positions have the covariance of the steps that they have in common.
            Regress each position on the end: the slope is their covariance divided by the variance
            of the end. Draw a free walk, and move each position by its slope × the gap from
            that walk's own end to the known one.
            """,
        solution=rf"""
            In a free walk, $X_k$ has the covariance ${variance}k$ with the end, whose variance is
            {variance * length}. So its slope on the end is $k/{length}$, and the remainder
            $X_k - (k/{length})X_{{{length}}}$ is independent of the end. Keep the remainders of a
            free walk, and put in the known end.

            ```python
            import numpy as np

            def answer(size, rng):
                walk = rng.normal(0, {variance}**0.5, (size, {length})).cumsum(axis=1)
                slopes = np.array([1, 2, 3]) / {length}
                return walk[:, :3] + slopes * ({end} - walk[:, -1:])
            ```

            These draws have the mean $({listed(mean)})$ and the covariance matrix

            $${matrix(cov)}.$$
            """,
    )


KINDS.append(
    make_kind(
        "tied_walk",
        tied_walk,
        lecture=2,
        revises=["pinned_walk", "pinned_walk_variances"],
        parameters={
            "length": [4, 5, 6, 8, 10],
            "variance": [2, 3, 4, 9],
            "end": [-10, -6, -4, 5, 8, 12],
        },
    )
)
