"""The kinds of problem of lecture 4, on mixtures."""

from collections.abc import Mapping
from functools import partial
from math import exp, log, sqrt
from typing import Any

import numpy as np
from scipy import stats
from scipy.stats import norm

from helpers.mixtures import mixture_law
from problem_bank.formatting import fraction, num
from problem_bank.slips import (
    LOC_AS_SCALE,
    NO_WEIGHTS,
    NOT_ALL_KEPT,
    ONE_UNIFORM,
    ONLY_BETWEEN,
    ONLY_WITHIN,
    RATE_AS_SCALE,
    SECOND_MOMENT,
    SQUARED_WEIGHTS,
    SUM_FOR_MIXTURE,
    SWAPPED,
    TRIALS,
    VARIANCE_AS_SD,
    counting_all,
    normals,
    one_uniform,
)
from simcourse.checking import (
    Exercise,
    Kind,
    Sign,
    estimate_exercise,
    make_kind,
    pencil_exercise,
    sampler_exercise,
)
from simcourse.inputs.arrays import Array

KINDS: list[Kind] = []

_WEIGHTS = [0.2, 0.25, 0.3, 0.4, 0.6, 0.7, 0.75, 0.8]
_RATES_AS_MEANS = "The rates are taken for the means. An exponential's mean is 1 / rate."


def _calls(weight: float, quick: int, slow: int) -> str:
    """Return the story of the help line, on one line."""
    return (
        f"A call to a help line is easy with probability {weight:g}, and then its length in "
        f"minutes is exponential with **rate** ${fraction(1, quick)}$. Otherwise it is hard, and "
        f"its length is exponential with **rate** ${fraction(1, slow)}$."
    )


def two_waits(weight: float, quick: int, slow: int) -> Exercise:
    rest = 1 - weight
    mean = weight * quick + rest * slow
    within = weight * quick**2 + rest * slow**2
    between = weight * rest * (slow - quick) ** 2
    return pencil_exercise(
        {"mean": mean, "variance": within + between},
        mistakes={
            _RATES_AS_MEANS: {"mean": weight / quick + rest / slow},
            SWAPPED: {"mean": rest * quick + weight * slow},
            ONLY_WITHIN: {"variance": within},
            ONLY_BETWEEN: {"variance": between},
            SQUARED_WEIGHTS: {"variance": (weight * quick) ** 2 + (rest * slow) ** 2},
            SECOND_MOMENT: {"variance": 2 * within},
            "An exponential's E[X²] is 2 / rate², and not 1 / rate².": {"variance": between},
            "An exponential's variance is its mean squared, and not its mean.": (
                {"variance": mean + between}
            ),
        },
        statement=f"{_calls(weight, quick, slow)} Find the mean and variance of its length $X$.",
        steps="""
            An exponential has E[X] = 1/rate and E[X²] = 2/rate². Weight each by the probability of
            its kind of call, unsquared. The variance is the mixture's E[X²] less its squared mean.
            In SciPy write scale=1 / rate, since expon's first argument is a shift.
            """,
        solution=rf"""
            The length is a mixture of two exponentials. Their means are {quick} and {slow}, and
            their variances are the squares of those. The mixture's mean is

            $${weight:g} \times {quick} + {rest:g} \times {slow} = {num(mean)}.$$

            The variance within the components is
            ${weight:g} \times {quick**2} + {rest:g} \times {slow**2} = {num(within)}$. The variance
            between their means is
            ${weight:g} \times {rest:g} \times ({slow} - {quick})^2 = {num(between)}$. The variance
            of a call's length is the sum of the two, {num(within + between)}.
            """,
    )


_CALLS: dict[str, Any] = {"weight": _WEIGHTS, "quick": [1, 2, 3], "slow": [8, 9, 10, 12, 15, 20]}
KINDS.append(
    make_kind(
        "two_waits",
        two_waits,
        lecture=4,
        revises=["exponential_mixture_moments"],
        parameters=_CALLS,
    )
)


def long_call(weight: float, quick: int, slow: int, minutes: int) -> Exercise:
    rest = 1 - weight
    easy, hard = exp(-minutes / quick), exp(-minutes / slow)
    longer = weight * easy + rest * hard
    given = weight * easy / longer
    return pencil_exercise(
        {"chance of a long call": longer, "chance that it is easy": given},
        mistakes={
            SWAPPED: {"chance of a long call": rest * easy + weight * hard},
            NO_WEIGHTS: {"chance of a long call": (easy + hard) / 2},
            "The rates or the means are averaged, which gives one exponential. A mixture averages "
            "the probabilities.": [
                {"chance of a long call": exp(-minutes / (weight * quick + rest * slow))},
                {"chance of a long call": exp(-minutes * (weight / quick + rest / slow))},
            ],
            "That is the chance for any call. A long one is less likely to be easy.": (
                {"chance that it is easy": weight}
            ),
            "That is the chance of a call that is both easy and long. Divide by the chance of a "
            "long call.": {"chance that it is easy": weight * easy},
        },
        statement=(
            f"{_calls(weight, quick, slow)} Find the chance that a call lasts more than {minutes} "
            "minutes. Then, given that a call lasts that long, find the chance that it is easy."
        ),
        steps="""
            An exponential exceeds t with the chance exp(−rate × t). Weight that chance for each
            kind of call by the probability of the kind, and add. For the second part, divide the
            easy calls' term by the whole sum.
            """,
        solution=rf"""
            A mixture's probabilities are the weighted sums of its components'. An easy call is that
            long with the chance $e^{{-{fraction(minutes, quick)}}} = {num(easy)}$, and a hard one
            with $e^{{-{fraction(minutes, slow)}}} = {num(hard)}$. So a call is long with the chance

            $${weight:g} \times {num(easy)} + {rest:g} \times {num(hard)} = {num(longer)}.$$

            The first term is from the easy calls. By Bayes' rule, a long call is easy with the
            chance ${num(weight * easy)}/{num(longer)} = {num(given)}$.
            """,
    )


KINDS.append(
    make_kind(
        "long_call",
        long_call,
        lecture=4,
        parameters={
            "weight": _WEIGHTS,
            "quick": [2, 3],
            "slow": [10, 15, 20],
            "minutes": [5, 6, 8, 9],
        },
    )
)


def call_lengths(weight: float, quick: int, slow: int) -> Exercise:
    def waits(easy: float, hard: float, p: float = weight) -> Any:
        return lambda size, rng: rng.exponential(np.where(rng.random(size) < p, easy, hard))

    def shifted(easy: float, hard: float) -> Any:
        return lambda size, rng: (
            np.where(rng.random(size) < weight, easy, hard) + rng.exponential(1, size)
        )

    rest = 1 - weight
    right = mixture_law([weight, rest], [stats.expon(scale=quick), stats.expon(scale=slow)])
    return sampler_exercise(
        right,
        mixture=True,
        mistakes={
            RATE_AS_SCALE: waits(1 / quick, 1 / slow),
            LOC_AS_SCALE: [
                shifted(easy, hard)
                for easy, hard in ((quick, slow), (0, slow), (1 / quick, 1 / slow), (0, 1 / slow))
            ],
            ONE_UNIFORM: one_uniform(right),
            NO_WEIGHTS: waits(quick, slow, 0.5),
            SWAPPED: waits(quick, slow, rest),
            "The draws are multiplied by the weights, which should only choose among them.": (
                waits(weight * quick, rest * slow)
            ),
            "The logarithm is to base 10. The natural one is np.log.": (
                waits(quick / log(10), slow / log(10))
            ),
            "The rates or the means are averaged, which gives one exponential. A mixture picks one "
            "for each point.": [
                stats.expon(scale=weight * quick + rest * slow),
                stats.expon(scale=1 / (weight / quick + rest / slow)),
            ],
            SUM_FOR_MIXTURE: (
                lambda size, rng: rng.exponential([quick, slow], (size, 2)) @ [weight, rest]
            ),
        },
        statement=f"{_calls(weight, quick, slow)} Draw the lengths of independent calls.",
        steps="""
            For each call, choose its kind with one uniform. Then draw its length with the scale of
            that kind, 1 / rate, from randomness of its own.
            """,
        solution=f"""
            This is a mixture: choose a label for each call, and then draw from that component.
            NumPy's exponential takes the scale, which is 1 / rate.

            ```python
            import numpy as np

            def answer(size, rng):
                easy = rng.random(size) < {weight:g}
                return rng.exponential(np.where(easy, {quick}, {slow}))
            ```

            The lengths have the mean {num(right.mean())} and the variance {num(right.var())}.
            """,
    )


KINDS.append(
    make_kind(
        "call_lengths",
        call_lengths,
        lecture=4,
        revises=["exponential_mixture", "three_normals"],
        parameters=_CALLS,
    )
)


def two_peaks(mean: int, variance: float) -> Exercise:
    sd = sqrt(variance)
    return pencil_exercise(
        {"m": mean + 2 * sd, "variance": 2 * variance},
        mistakes={
            "A bell curves downwards within one sd of its mean. It is the point halfway that must "
            "be that far from each mean.": {"m": mean + sd},
            "The gap is measured in variances, where sds are due.": {"m": mean + 2 * variance},
            "That is the gap between the means. Add the first mean to it.": {"m": 2 * sd},
            ONLY_WITHIN: {"variance": variance},
            "Each mean is only half the gap from the mixture's mean.": {"variance": 5 * variance},
            SQUARED_WEIGHTS: {"variance": variance / 2},
        },
        statement=f"""
            Half the fish in a lake are of one species, whose lengths are normal with mean {mean}
            and **variance** {variance:g}. The other half have normal lengths with the same
            variance and a larger mean, $m$.

            Find the largest $m$ for which the density of a random fish's length has only one mode.
            For that $m$, find the variance of a random fish's length.
            """,
        steps="""
            A normal density curves downwards within one sd of its mean. So a dip appears halfway
            between the means only when that point is more than one sd from each. The variance is
            that within a species, plus the variance of the two means about the point halfway.
            """,
        solution=rf"""
            With equal weights and sds, there are two modes exactly when the means are more than two
            sds apart. The sd is $\sqrt{{{variance:g}}} = {num(sd)}$, so the largest $m$ with one
            mode is ${mean} + 2 \times {num(sd)} = {num(mean + 2 * sd)}$.

            Each mean is then one sd from the mixture's mean, so the variance between the species is
            {variance:g}. Adding the variance within them gives {num(2 * variance)}.
            """,
    )


KINDS.append(
    make_kind(
        "two_peaks",
        two_peaks,
        lecture=4,
        revises=["three_normals_modes"],
        parameters={
            "mean": [20, 22, 24, 25, 28, 30, 32, 35, 36, 40, 45, 50],
            "variance": [2.25, 4, 5, 6.25, 8, 9, 10, 12, 16, 20, 25],
        },
    )
)


def _stall(zero: float, mean: int, variance: int) -> str:
    """Return the story of the stall, on one line."""
    return (
        f"On any day a market stall stays shut with probability $p = {zero:g}$, and then its "
        f"profit $X$ is exactly 0. If it opens, its profit is normal with mean {mean} and "
        f"**variance** {variance}, and so may be negative."
    )


def profit_of_a_stall(zero: float, mean: int, variance: int) -> Exercise:
    rest = 1 - zero
    within, between = rest * variance, zero * rest * mean**2
    square = rest * (variance + mean**2)
    return pencil_exercise(
        {"mean": rest * mean, "variance": within + between},
        mistakes={
            "The zeros are left out of the mean.": {"mean": mean},
            SWAPPED: {"mean": zero * mean},
            ONLY_WITHIN: {"variance": within},
            ONLY_BETWEEN: {"variance": between},
            SQUARED_WEIGHTS: {"variance": rest**2 * variance},
            SECOND_MOMENT: {"variance": square},
            "The number given is squared, but it is the normal's variance already.": (
                {"variance": rest * variance**2 + between}
            ),
        },
        statement=(
            f"{_stall(zero, mean, variance)} Find the mean and the variance of a day's profit, "
            "over all days."
        ),
        steps="""
            The normal's E[X²] is its variance plus its squared mean. Weight its E[X] and E[X²] by
            its chance, unsquared, since the other draws are 0. Then subtract the square of the
            whole mixture's mean: the zeros lie away from that, so they do add variance.
            """,
        solution=rf"""
            The profit is a mixture of the constant 0 and a normal. The zeros add nothing to either
            moment, so

            $$E[X] = {rest:g} \times {mean} = {num(rest * mean)},$$

            $$E[X^2] = {rest:g} \times ({variance} + {mean}^2) = {num(square)}.$$

            The variance is ${num(square)} - {num(rest * mean)}^2 = {num(within + between)}$.
            """,
    )


_STALLS: dict[str, Any] = {
    "zero": [0.2, 0.25, 0.3, 0.4, 0.6],
    "mean": [2, 3, 4, 5, 6],
    "variance": [4, 9, 12, 16, 20, 25, 36],
}
KINDS.append(
    make_kind(
        "profit_of_a_stall",
        profit_of_a_stall,
        lecture=4,
        revises=["zero_inflated_normal_moments"],
        parameters=_STALLS,
    )
)


def days_at_a_stall(zero: float, mean: int, variance: int) -> Exercise:
    def inflated(p: float, centre: float, sd: float, shut: float = 0) -> Any:
        return lambda size, rng: np.where(rng.random(size) < p, shut, rng.normal(centre, sd, size))

    sd, rest = sqrt(variance), 1 - zero
    return sampler_exercise(
        norm(mean, sd),
        p_zero=zero,
        mixture=True,
        mistakes={
            VARIANCE_AS_SD: inflated(zero, mean, variance),
            "This has 1 − p in place of p: the zeros have the normal's weight.": (
                inflated(rest, mean, sd)
            ),
            SUM_FOR_MIXTURE: norm(rest * mean, rest * sd),
            "No draw is set to 0. A mask must hold True and False, not 1 and 0.": norm(mean, sd),
            ONE_UNIFORM: lambda size, rng: np.where(
                (u := rng.random(size)) < zero, 0, norm.ppf(u, mean, sd)
            ),
            "The negative draws are lost, but the normal part has some.": Sign(
                lambda x: x.min() == 0 and abs(np.mean(x > mean) - rest / 2) < 3 / sqrt(len(x))
            ),
            "The mean is added after the zeros are set, which moves them away from 0.": (
                inflated(zero, mean, sd, shut=mean)
            ),
            "Only the mean is set to 0, so those draws keep their noise. They must be exactly 0.": [
                normals([zero, rest], [0, mean], [noise, sd]) for noise in (1, sd)
            ],
            "Too few of the draws are 0, as when p × size places are picked with replacement. "
            "Toss a coin for each place.": inflated(1 - exp(-zero), mean, sd),
        },
        statement=f"{_stall(zero, mean, variance)} Draw the profits of independent days.",
        steps="""
            For each draw, decide with one uniform whether it is one of the zeros. Give those
            exactly 0, and the others a normal draw, whose sd is the root of the variance.
            """,
        solution=f"""
            This is a zero-inflated normal: a mixture of a normal and the constant 0. NumPy's normal
            takes the sd, which is the root of the variance.

            ```python
            import numpy as np

            def answer(size, rng):
                shut = rng.random(size) < {zero:g}
                return np.where(shut, 0, rng.normal({mean}, {variance}**0.5, size))
            ```
            """,
    )


KINDS.append(
    make_kind(
        "days_at_a_stall",
        days_at_a_stall,
        lecture=4,
        revises=["zero_inflated_normal"],
        parameters=_STALLS,
        where=lambda zero, mean, variance: mean**2 <= 2 * variance,  # so that losses are common
    )
)


def two_funds(
    weight: float, means: tuple[int, int], variances: tuple[int, int], split: bool
) -> Exercise:
    weights = np.array([weight, 1 - weight])
    sds = np.sqrt(variances)

    def added(weights: Array, sds: Any) -> Any:
        return norm(weights @ means, np.linalg.norm(weights * sds))

    if split:
        right, mean = added(weights, sds), weights @ means
        mistakes = {
            VARIANCE_AS_SD: added(weights, variances),
            "This is the mixture. A sum uses both terms in every draw.": (
                normals(weights, means, sds)
            ),
            "The weights are swapped: each term has the other's.": added(weights[::-1], sds),
            "The sds are added, but for independent terms it is the variances that add.": (
                norm(mean, weights @ sds)
            ),
            "Both terms are built on the same Z, so they are not independent. Each needs a "
            "standard normal Z of its own.": norm(mean, weights @ sds),
            "The variances are weighted by the weights, where their squares are due.": (
                norm(mean, sqrt(weights @ variances))
            ),
            "The variance is squared, where its root is due.": added(weights, sds**4),
            "The weights are left out.": added(np.ones(2), sds),
            "The sum is divided by 2, but the weights already make it an average.": (
                added(weights / 2, sds)
            ),
            "The root is taken twice. The sd is the root of the variance.": (
                added(weights, np.sqrt(sds))
            ),
        }
        plan = f"Every year Ann puts {weight:.0%} of her money in the first fund, and the rest in"
        reason = "Both funds count in every year, so her return is their weighted sum"
        last_line = f"return {weight:g} * first + {1 - weight:g} * second"
    else:
        right = normals(weights, means, sds)
        mistakes = {
            VARIANCE_AS_SD: normals(weights, means, variances),
            SWAPPED: normals(weights[::-1], means, sds),
            SUM_FOR_MIXTURE: added(weights, sds),
            NO_WEIGHTS: normals([0.5, 0.5], means, sds),
            ONE_UNIFORM: one_uniform(right),
        }
        plan = (
            f"Every year Ann draws lots. With probability {weight:g} all her money goes in the "
            "first fund, and otherwise it all goes in"
        )
        reason = "Only one fund counts in any year, so her return is a mixture"
        last_line = f"return np.where(rng.random(size) < {weight:g}, first, second)"
    return sampler_exercise(
        right,
        mixture=not split,
        mistakes=mistakes,
        statement=f"""
            The yearly returns of two funds, in percent, are independent normals. The first has mean
            ${means[0]}$ and **variance** {variances[0]}, and the second has mean ${means[1]}$ and
            **variance** {variances[1]}. {plan} the second.

            Draw the return on her money, in percent, in independent years.
            """,
        steps="""
            Draw each fund's return for each year, with the root of its variance as the sd. Then ask
            whether one year's money meets both funds or only one. If both, add the returns with
            their weights. If one, choose it with a uniform of its own.
            """,
        solution=f"""
            {reason}.

            ```python
            import numpy as np

            def answer(size, rng):
                first = rng.normal({means[0]}, np.sqrt({variances[0]}), size)
                second = rng.normal({means[1]}, np.sqrt({variances[1]}), size)
                {last_line}
            ```

            Her return has the mean ${num(right.mean())}$ and the variance {num(right.var())}.
            """,
    )


KINDS.append(
    make_kind(
        "two_funds",
        two_funds,
        lecture=4,
        revises=["bug_mixture"],
        parameters={
            "weight": [0.25, 0.3, 0.4, 0.6, 0.7],
            "means": [(-1, 5), (2, 8), (10, 3), (7, -2)],
            "variances": [(4, 9), (9, 4), (16, 9), (4, 16)],
            "split": [True, False],
        },
    )
)


def fitted_counts(
    mean: float, variance: float, more_mistakes: Mapping[str, Any] | None = None
) -> Exercise:
    p = mean / variance
    r = mean * p / (1 - p)
    return pencil_exercise(
        {"r": r, "p": p, "chance of zero": p**r},
        mistakes={
            "That is one minus SciPy's p.": {"p": 1 - p},
            "The mean is r(1 − p)/p. This r comes from rp/(1 − p).": {"r": mean * (1 - p) / p},
            "For k = 0 the formula leaves pʳ, and not (1 − p)ʳ.": {"chance of zero": (1 - p) ** r},
            "That is the Poisson's chance of zero.": {"chance of zero": exp(-mean)},
            **(more_mistakes or {}),
        },
        statement=rf"""
            The numbers of visits that patients make in a year have the mean {num(mean)} and the
            variance {num(variance)}. SciPy's negative binomial, whose $r$ need not be whole, has

            $$P(X = k) = \frac{{\Gamma(k + r)}}{{k!\,\Gamma(r)}}\,p^r(1 - p)^k$$

            for $k = 0, 1, 2, \dots$ Find the $r$ and $p$ that give it that mean and variance, and
            the chance of no visit under that distribution.
            """,
        steps="""
            The mean is r(1 − p)/p, and the variance is the mean divided by p. Find p first, then r,
            which need not be a whole number, and keep three digits of each. The chance of zero is p
            to the power r.
            """,
        solution=rf"""
            This is the method of moments. The mean is $r(1 - p)/p$, and the variance is the mean
            divided by $p$. So

            $$p = {num(mean)}/{num(variance)} = {num(p)},$$

            $$r = {num(mean)} \times {num(p)}/{num(1 - p)} = {num(r)}.$$

            The chance of no visit is $p^r = {num(p**r)}$. A Poisson with the same mean would give
            only {num(exp(-mean))}.
            """,
    )


KINDS.append(
    make_kind(
        "fitted_counts",
        fitted_counts,
        lecture=4,
        revises=["doctor_visits_fit"],
        parameters={
            "mean": [1, 1.2, 1.5, 1.8, 2, 2.4, 2.5, 3, 3.5, 3.6, 4, 4.5],
            "variance": [3, 4, 5, 6, 7.5, 8, 9, 10, 12, 15, 18, 20],
        },
        where=lambda mean, variance: variance > 1.499 * mean,
    )
)


def textbook_counts(r: int, p: float, as_scipy: bool) -> Exercise:
    def with_scale(scale: float, shape: float = r) -> Any:
        return stats.nbinom(shape, 1 / (1 + scale))

    def shifted(loc: float) -> Any:
        return lambda size, rng: rng.poisson(loc + rng.gamma(r, 1, size))

    ours = p if as_scipy else 1 - p
    scale = (1 - ours) / ours
    powers = "p^r(1 - p)^k" if as_scipy else "p^k(1 - p)^r"
    return sampler_exercise(
        stats.nbinom(r, ours),
        mistakes={
            "This has 1 − p in place of p or, to the same effect, a rate passed as a scale.": (
                with_scale(1 / scale)
            ),
            "The rate is fixed at its mean, which gives a plain Poisson.": stats.poisson(r * scale),
            "These are the gamma rates. Each still needs its Poisson count.": (
                stats.gamma(r, scale=scale)
            ),
            "The gamma's scale is p or 1 − p (or one over it), where a ratio of the two is due.": [
                with_scale(wrong) for wrong in (p, 1 - p, 1 / p, 1 / (1 - p))
            ],
            "The gamma's shape and scale are swapped. The shape r comes first.": [
                with_scale(r, shape) for shape in (scale, 1 / scale)
            ],
            "The mean of the counts is used as the gamma's scale. The mean is shape × scale.": (
                with_scale(r * scale)
            ),
            "Every count is 0, as when the scale is p / 1 - p. Put brackets round 1 - p.": (
                lambda size, rng: np.zeros(size)
            ),
            "The gamma's scale is left at 1.": with_scale(1),
            LOC_AS_SCALE: [shifted(scale), shifted(1 / scale)],
            "The gamma rates are rounded, where each needs a Poisson count.": [
                lambda size, rng: np.rint(rng.gamma(r, scale, size)),
                lambda size, rng: np.floor(rng.gamma(r, scale, size)),
            ],
            TRIALS: stats.nbinom(r, ours, loc=r),
        },
        statement=rf"""
            A textbook defines the negative binomial distribution by

            $$P(X = k) = \binom{{k + r - 1}}{{k}}\,{powers}$$

            for $k = 0, 1, 2, \dots$ Draw from it, with $r = {r}$ and $p = {p:g}$. Do without a
            library's negative binomial, but use any other sampler.
            """,
        steps="""
            A Poisson count whose rate is gamma, with shape r, is negative binomial. Books differ on
            which of p and 1 − p is raised to the power k. The gamma's scale is that one, divided by
            the other. Draw a fresh rate for each count.
            """,
        solution=f"""
            A Poisson count with a gamma rate is negative binomial. The gamma has the shape $r$. Its
            scale is the number that is raised to the power $k$, here {1 - ours:g}, divided by the
            number that is raised to the power $r$, here {ours:g}.

            ```python
            def answer(size, rng):
                rate = rng.gamma({r}, {1 - ours:g} / {ours:g}, size)
                return rng.poisson(rate)
            ```

            This is SciPy's `nbinom({r}, {ours:g})`, with the mean {num(r * scale)}.
            """,
    )


KINDS.append(
    make_kind(
        "textbook_counts",
        textbook_counts,
        lecture=4,
        revises=["gamma_poisson", "gamma_poisson_parameters"],
        parameters={
            "r": range(3, 17),
            "p": [0.2, 0.25, 0.3, 0.4, 0.6, 0.7, 0.75, 0.8],
            "as_scipy": [True, False],
        },
    )
)


def _no_visit(shape: float, rate: float) -> float:
    """Return the chance that a Poisson count is 0, if its mean is gamma."""
    return float((rate / (rate + 1)) ** shape)


def second_year(
    shape: float, rate: float, lasting: bool, more_mistakes: Mapping[str, Any] | None = None
) -> Exercise:
    # A year with no visit adds 1 to the gamma's rate, if the patient's mean lasts.
    learned = 1 if lasting else 0
    first, chance = _no_visit(shape, rate), _no_visit(shape, rate + learned)
    years = 1 if lasting else 2

    def keep(size: int, rng: np.random.Generator) -> Array:
        this, next_ = rng.poisson(rng.gamma(shape, 1 / rate, (years, size)), (2, size))
        return np.asarray(next_[this == 0] == 0)

    if lasting:
        story = "A patient's $m$ stays the same for life."
        other_story = (
            "This is the chance for any patient. Both years must share one rate of visits, and "
            "only those with no visit in the first are counted."
        )
        reason = "Both years share one $m$, so a year with no visit is evidence of a small one"
        given = (
            "By Bayes' rule, the density of $m$ among those with no visit is the gamma's times "
            f"$e^{{-m}}$. That is a gamma with the same shape, and the rate ${num(rate)} + 1 = "
            f"{num(rate + 1)}$."
        )
        draw = f"m_first = m_second = rng.gamma({num(shape)}, 1 / {num(rate)}, size)"
    else:
        story = "A patient's $m$ is drawn afresh, and independently, each January."
        other_story = "Both years share one rate of visits, but here each year has its own."
        reason = "Each year has a fresh $m$, so the first year says nothing about the second"
        given = f"Among those with no visit, next year's $m$ still has the rate {num(rate)}."
        draw = f"m_first, m_second = rng.gamma({num(shape)}, 1 / {num(rate)}, (2, size))"
    return estimate_exercise(
        chance,
        mistakes={
            other_story: _no_visit(shape, rate + 1 - learned),
            "This is the proportion of all patients with no visit in either year. Divide by those "
            "with none in the first.": first * chance,
            "Next year's visits are averaged. Average whether they are 0.": (
                shape / (rate + learned)
            ),
            RATE_AS_SCALE: _no_visit(shape, 1 / rate + learned),
            "Nobody who is kept ever makes a visit. Does next year have a Poisson draw of its "
            "own?": 1,
            "Every patient has the same rate, but the rates should be drawn from the gamma.": (
                exp(-shape / rate)
            ),
            NOT_ALL_KEPT: partial(counting_all, keep),
            **(more_mistakes or {}),
        },
        statement=f"""
            The number of visits that a patient makes in a year is Poisson with that patient's own
            mean $m$. Among patients, $m$ has the gamma distribution with shape {num(shape)}
            and **rate parameter** {num(rate)}. {story} Given $m$ for each year, the years' counts
            are independent.

            Of the patients who make no visit this year, estimate the proportion who make none next
            year either. Simulate `size` patients in all.
            """,
        steps="""
            Decide whether a patient's two years have one gamma draw or two. NumPy's gamma takes the
            scale, which is 1 / rate. Draw a Poisson count for each year. Keep the patients whose
            first count is 0, and see how often their second is 0. The standard error divides by
            the root of the number kept.
            """,
        solution=f"""
            {reason}. Simulate both years, and keep the patients with no visit in the first. Only
            they count in the standard error.

            ```python
            def answer(size, rng):
                {draw}
                first, second = rng.poisson(m_first), rng.poisson(m_second)
                none_again = second[first == 0] == 0
                return none_again.mean(), none_again.std() / len(none_again) ** 0.5
            ```

            For the exact value, a patient makes no visit with the chance $e^{{-m}}$. {given}

            Over a gamma with shape $a$ and rate $b$, the mean of $e^{{-m}}$ is $(b/(b + 1))^a$. So
            the exact proportion is
            $({num(rate + learned)}/{num(rate + learned + 1)})^{{{num(shape)}}} = {num(chance)}$.
            """,
    )


KINDS.append(
    make_kind(
        "second_year",
        second_year,
        lecture=4,
        revises=["no_visits_again"],
        parameters={
            "shape": [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.2, 1.4, 1.5, 1.6, 1.8, 2, 2.5, 3],
            "rate": [0.1, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.75, 1.5, 2],
            "lasting": [True, False],
        },
        # Enough patients must be kept, and few enough that it matters to the standard error.
        where=lambda shape, rate, lasting: 0.1444 < _no_visit(shape, rate) < 0.5777,
    )
)


def _long_run(after_short: float, after_long: float, run: int, waits: int) -> float:
    """Return the chance of `run` long waits in a row, from the chances of a short one."""
    # The state is the length of the current run, and the last state is never left.
    short = np.array([after_short] + [after_long] * (run - 1) + [0])
    step = np.diag(1 - short[:-1], 1)
    step[:, 0], step[-1, -1] = short, 1
    return float(np.linalg.matrix_power(step, waits - 1)[1, -1])


def run_of_long_waits(
    after_short: float, after_long: float, run: int, waits: int, short: float | None = None
) -> Exercise:
    """`short` is the proportion of short waits, by default that of a very long record."""
    chance = _long_run(after_short, after_long, run, waits)
    usual = after_long / (1 - after_short + after_long)
    independent = _long_run(short or usual, short or usual, run, waits)
    return estimate_exercise(
        chance,
        size=300,
        min_size=50,
        mistakes={
            "The labels are independent, as in the mixture. Each must depend on the one before.": (
                independent
            ),
            "This is for a longest run of more than that length, or of exactly that length. Both "
            "count: use >=.": _long_run(after_short, after_long, run + 1, waits),
            "Hardly any record counts. Is only its last run looked at? Keep the longest so far.": (
                (1 - usual) * (1 - after_long) ** (run - 1)
            ),
            "This is for a run that is shorter by one. Is the count one too high?": (
                _long_run(after_short, after_long, run - 1, waits)
            ),
            "After a long wait, the number given is the chance of a short one, and not of a long "
            "one.": _long_run(after_short, 1 - after_long, run, waits),
            "After a short wait, the number given is the chance of another short one, and not of a "
            "long one.": _long_run(1 - after_short, after_long, run, waits),
        },
        statement=f"""
            Each wait for a geyser is either short or long. After a short wait, the next is short
            with probability {num(after_short)}. After a long wait, the next is short with
            probability {num(after_long)}. Earlier waits make no difference.

            A record holds {waits} waits, of which the first is long. Estimate the chance that it
            has {run} or more long waits in a row, anywhere. Simulate `size` records.
            """,
        steps=f"""
            A record has {waits} labels, and starts long. A long one follows a short one with chance
            {num(1 - after_short)}, and a long one with {num(1 - after_long)}. A long label adds 1
            to the run, and a short one sets it to 0. Keep each record's longest run so far. A
            record is a hit if that reaches {run}. Average the hits.
            """,
        solution=f"""
            The labels form a Markov chain, so each is drawn given the one before. Run all the
            records side by side. For each, keep the length of its current run of long waits, which
            is 0 after a short one, and the longest so far.

            ```python
            import numpy as np

            def answer(size, rng):
                run = longest = np.ones(size)
                for _ in range({waits} - 1):
                    p_short = np.where(run > 0, {num(after_long)}, {num(after_short)})
                    run = np.where(rng.random(size) < p_short, 0, run + 1)
                    longest = np.maximum(longest, run)
                hit = longest >= {run}
                return hit.mean(), hit.std() / size**0.5
            ```

            The exact chance is {num(chance)}. Independent labels in the same proportions would give
            {num(independent)}.
            """,
    )


KINDS.append(
    make_kind(
        "run_of_long_waits",
        run_of_long_waits,
        lecture=4,
        revises=["longest_run"],
        parameters={
            "after_short": [0.05, 0.1, 0.15, 0.2],
            "after_long": [0.4, 0.45, 0.55, 0.6, 0.65],
            "run": [5, 6, 7, 8, 9],
            "waits": [40, 60, 80, 100, 150],
        },
        where=lambda **chain: 0.2777 < _long_run(**chain) < 0.7222,
    )
)
