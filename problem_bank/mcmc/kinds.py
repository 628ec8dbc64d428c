"""The kinds of problem of lab C."""

from math import exp, sqrt
from typing import Any

import numpy as np

from problem_bank.formatting import factor, num
from simcourse.checking import Exercise, Kind, make_kind, pencil_exercise

KINDS: list[Kind] = []

# How a chain proposes: the story, and the feedback for wrongly assuming it.
_PROPOSALS = {
    "add": (
        "It proposes $x + Z$ from the state $x$, where $Z$ is standard normal.",
        "That has no Hastings correction. Is this proposal as likely to lead back as forth?",
    ),
    "multiply": (
        "It proposes $xe^Z$ from the state $x$, where $Z$ is standard normal.",
        "That has the correction x′/x, for a proposal that multiplies the state. Does this one?",
    ),
    "afresh": (
        "Whatever the state, it proposes a fresh draw from the exponential with mean 4.",
        "That has the correction for a proposal that ignores the state. This one uses the state.",
    ),
}


def _ratios(power: int, scale: int, move: tuple[int, int]) -> tuple[float, dict[str, float]]:
    """Return the target's ratio for a move, and each proposal's Hastings correction."""
    x, new = move
    corrections = {"add": 1, "multiply": new / x, "afresh": exp((new - x) / 4)}
    return (new / x) ** power * exp((x - new) / scale), corrections


def _may_be_refused(power: int, scale: int, move: tuple[int, int], proposal: str) -> bool:
    ratio, corrections = _ratios(power, scale, move)
    return 0.02 < ratio * corrections[proposal] < 0.95


def chance_of_a_move(power: int, scale: int, move: tuple[int, int], proposal: str) -> Exercise:
    x, new = move
    ratio, corrections = _ratios(power, scale, move)
    correction = corrections[proposal]
    chance = ratio * correction
    mistakes: dict[str, Any] = {
        _PROPOSALS[other][1]: min(1, ratio * wrong)
        for other, wrong in corrections.items()
        if other != proposal
    }
    mistakes["The target's ratio is upside down. The proposed state goes on top."] = min(
        1, correction / ratio
    )
    if proposal != "add":
        message = "The Hastings correction is upside down. The way back goes on top."
        mistakes[message] = min(1, ratio / correction)
    reason = {
        "add": "A normal step is as likely as its reverse, so the Hastings correction is 1.",
        "multiply": (
            r"The proposal has the density $q(x' \mid x) = \phi(\log x' - \log x)/x'$, where "
            rf"$\phi$ is the standard normal's. So the Hastings correction is ${new}/{x}$."
        ),
        "afresh": (
            r"The proposal has the density $q(x' \mid x) = e^{-x'/4}/4$. So the Hastings "
            f"correction is $e^{{-{x}/4}}/e^{{-{new}/4}} = {num(correction)}$."
        ),
    }[proposal]
    decay = "x" if scale == 1 else f"x/{scale}"
    return pencil_exercise(
        chance,
        mistakes=mistakes,
        statement=f"""
            A Metropolis–Hastings chain has a target whose density is proportional to
            $f(x) = x^{power}e^{{-{decay}}}$, for $x > 0$. {_PROPOSALS[proposal][0]}

            The chain is at {x}, and {new} is proposed. Find the chance that it moves there.
            """,
        steps="""
            Divide the target's density at the proposed state x′ by that at the present state x.
            Multiply by the density of proposing x from x′, and divide by that of proposing x′ from
            x. A lognormal density has a factor 1/x′. Cap the result at 1.
            """,
        solution=rf"""
            The target gives the ratio $f({new})/f({x}) = {num(ratio)}$. {reason} The product of
            the two is below 1, so it is the chance of the move: {num(chance)}.
            """,
    )


KINDS.append(
    make_kind(
        "chance_of_a_move",
        chance_of_a_move,
        lecture="C",
        revises=["move_or_stay", "multiplying_steps"],
        parameters={
            "power": [2, 3, 4],
            "scale": [1, 2, 3],
            "move": [
                *[(x, new) for x in range(2, 7) for new in range(max(1, x - 3), x)],
                *[(3, 6), (4, 6), (4, 7), (5, 7), (5, 8), (6, 8), (6, 9), (7, 9), (7, 10)],
            ],
            "proposal": list(_PROPOSALS),
        },
        where=_may_be_refused,
    )
)

_SHORT_BATCH = 10


def _sd_of_batch_mean(sd: int, memory: int, length: int) -> float:
    """Return it to three digits, for an autocorrelation that falls to e⁻³ at the lag `memory`."""
    lags = np.arange(1, length)
    inflation = 1 + 2 * np.sum((1 - lags / length) * np.exp(-3 * lags / memory))
    return float(f"{sd * sqrt(inflation / length):.3g}")


def error_from_batches(sd: int, memory: int, batches: int, length: int) -> Exercise:
    total = batches * length
    short, long = (_sd_of_batch_mean(sd, memory, size) for size in (_SHORT_BATCH, length))
    error = long / sqrt(batches)
    worth = (sd / error) ** 2

    def both(error: float) -> list[dict[str, float]]:
        return [{"standard error": error}, {"effective sample size": (sd / error) ** 2}]

    return pencil_exercise(
        {"standard error": error, "effective sample size": worth},
        mistakes={
            "That treats all the chain's values as independent.": both(sd / sqrt(total)),
            "That uses the short batches. They are shorter than the chain's memory, so their "
            "means are correlated.": both(short / sqrt(total / _SHORT_BATCH)),
            "That is for one batch, but the chain's average is the average of them all.": both(
                long
            ),
            "The batch means' sd is divided by the root of the wrong count. How many are there?": [
                {"standard error": long / sqrt(count)} for count in (length, total)
            ],
            "A standard error is sd/√m, so the ratio of the two must be squared to find m.": {
                "effective sample size": sd / error
            },
        },
        statement=f"""
            After its burn-in, a Markov chain has {total:,} values, whose sd is {sd}. Their
            autocorrelation falls steadily, and reaches 0.05 at lag {memory}. The means of batches
            of {_SHORT_BATCH} values have the sd {num(short)}, and the means of batches of {length}
            have the sd {num(long)}.

            By batch means, find the standard error of the chain's average, and its effective
            sample size.
            """,
        steps="""
            Take the batches that are much longer than the chain's memory, and count them. The
            standard error is the sd of their means, divided by the root of their number. Divide the
            sd of the single values by that error, and square, for the effective sample size.
            """,
        solution=rf"""
            The chain remembers about {memory} steps, so only the batches of {length} have nearly
            independent means. There are {batches} of them, so the standard error is
            ${num(long)}/\sqrt{{{batches}}} = {num(error)}$. That is what
            $({sd}/{num(error)})^2 = {num(worth)}$ independent draws would give.
            """,
    )


KINDS.append(
    make_kind(
        "error_from_batches",
        error_from_batches,
        lecture="C",
        revises=["batch_means_by_hand", "larger_of_two"],
        parameters={
            "sd": [2, 3, 5, 8],
            "memory": [30, 40, 60, 80],
            "batches": [20, 25, 40, 50],
            "length": [800, 1000, 2000],
        },
    )
)


def pooled_estimate(between: int, within: int, pupils: int, average: int) -> Exercise:
    centre, noise = 50, within**2 / pupils
    weight = between**2 / (between**2 + noise)
    mean, sd = centre + weight * (average - centre), sqrt(weight * noise)

    def with_weight(wrong: float) -> dict[str, float]:
        return {"mean": centre + wrong * (average - centre)}

    one_pupil = between**2 / (between**2 + within**2)
    return pencil_exercise(
        {"mean": mean, "sd": sd},
        tolerance=0.005,
        mistakes={
            "That is for a single pupil's score. An average of several has less noise.": [
                with_weight(one_pupil),
                {"sd": within * sqrt(one_pupil)},
            ],
            "The weights are swapped. The more the schools differ, the more a school's own "
            "average counts.": with_weight(1 - weight),
            "The weight is made of sds, where variances are due.": with_weight(
                between / (between + sqrt(noise))
            ),
            "That uses this school's pupils alone, with no pooling.": [
                {"mean": average},
                {"sd": sqrt(noise)},
            ],
        },
        statement=f"""
            The schools of a country have true mean scores that are normal, with the mean {centre}
            and the sd {between}. A pupil's score is normal about their school's true mean, with the
            sd {within}. At one school, {pupils} random pupils average {average}.

            Find the mean and the sd of the posterior distribution of that school's true mean.
            """,
        steps="""
            The noise of the average has one pupil's variance, divided by the number of pupils. The
            weight of the average is the variance between schools, divided by the sum of the two
            variances. The country's mean has the rest of the weight. The posterior variance is the
            average's weight times the variance of its noise.
            """,
        solution=rf"""
            The noise of the average has the variance ${within}^2/{pupils} = {num(noise)}$. So the
            average has the weight

            $$w = \frac{{{between}^2}}{{{between}^2 + {num(noise)}}} = {num(weight)}.$$

            The posterior mean is ${centre} + w \times {factor(average - centre)} = {num(mean)}$,
            and the sd is $\sqrt{{w \times {num(noise)}}} = {num(sd)}$.
            """,
    )


KINDS.append(
    make_kind(
        "pooled_estimate",
        pooled_estimate,
        lecture="C",
        revises=["school_seven"],
        parameters={
            "between": [3, 4, 6, 8],
            "within": [10, 12, 15, 20],
            "pupils": [2, 3, 4, 5, 10],
            "average": [30, 35, 68, 72],
        },
    )
)
