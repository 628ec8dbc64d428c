"""The kinds of problem of lab E."""

from itertools import product
from math import sqrt
from typing import Any

import numpy as np
from scipy import stats

from problem_bank.formatting import listed, num
from problem_bank.slips import VARIANCE_AS_SD
from simcourse.checking import Exercise, Kind, estimate_exercise, make_kind, pencil_exercise

KINDS: list[Kind] = []

ONE_ARM = "That is for the mean of one arm. The difference of two has twice its variance."
NO_ROOT = "That is the variance of the difference. The standard error is its square root."

# Who is allotted to the arms: the story, and the feedback for wrongly assuming it.
_ALLOTTED = {
    "classes": (
        "The trial has {total} classes of {pupils}. A lottery gives the new method to half of the "
        "classes, and the old one to the rest.",
        "That is for whole classes in each arm. Read again what the lottery chooses.",
    ),
    "halves": (
        "The trial has {total} classes of {pupils}. In each class, a lottery gives the new method "
        "to half of the pupils, and the old one to the rest.",
        "That leaves out the classes' shifts. They cancel only if both arms have the same classes.",
    ),
    "strangers": (
        "The trial has {everyone} pupils, no two from the same class. A lottery gives the new "
        "method to half of them, and the old one to the rest.",
        "That is for independent pupils, but here the pupils of a class share its shift.",
    ),
}


def error_of_a_trial(classes: int, pupils: int, between: int, within: int, lot: str) -> Exercise:
    arm = classes * pupils
    shifts = {"classes": between / classes, "halves": 0, "strangers": between / arm}
    variances = {story: 2 * (part + within / arm) for story, part in shifts.items()}
    if lot == "strangers":
        del variances["classes"]  # this story gives no number of classes to misuse
    variance = variances[lot]
    mistakes = {_ALLOTTED[story][1]: sqrt(v) for story, v in variances.items() if story != lot}
    reason, term = {
        "classes": (
            f"Each arm averages only {classes} shifts",
            rf"\frac{{{between}}}{{{classes}}}",
        ),
        "halves": ("Both arms hold the same shifts, which cancel in the difference", "0"),
        "strangers": ("Each pupil brings a shift of their own", rf"\frac{{{between}}}{{{arm}}}"),
    }[lot]
    story = _ALLOTTED[lot][0].format(total=2 * classes, pupils=pupils, everyone=2 * arm)
    return pencil_exercise(
        sqrt(variance),
        mistakes=mistakes | {ONE_ARM: sqrt(variance / 2), NO_ROOT: variance},
        statement=f"""
            A pupil's score is the mean for their teaching method, plus a shift that their whole
            class shares, with **variance** {between}, plus a noise of their own, with **variance**
            {within}. All shifts and noises are independent.

            {story} Find the standard error of the difference between the two arms' mean scores.
            """,
        steps="""
            Count the different shifts in one arm, and the different noises. Divide each variance by
            its own count, but leave out what both arms share, since that cancels. Add the two
            parts, double the sum for the two arms, and take the root.
            """,
        solution=rf"""
            {reason}. Each arm also averages {arm} noises. So the difference has the variance

            $$2\left({term} + \frac{{{within}}}{{{arm}}}\right) = {num(variance)},$$

            and the standard error is its root, {num(sqrt(variance))}.
            """,
    )


KINDS.append(
    make_kind(
        "error_of_a_trial",
        error_of_a_trial,
        lecture="E",
        revises=["design_effect"],
        parameters={
            "classes": [4, 5, 7, 9, 12],
            "pupils": [14, 22, 26, 30],
            "between": [10, 24, 45],
            "within": [80, 125, 200],
            "lot": list(_ALLOTTED),
        },
    )
)


def replicates_needed(measure: str, percent: int, error: float) -> Exercise:
    p = percent / 100
    if measure == "bias":
        variance, working = p**2, f"{num(p)}^2"
        story = (
            f"In a short first run, a method's estimates had an sd of about {num(p)}. You want "
            "its bias"
        )
        reason = "A bias is an average of errors, which vary as the estimates do"
        mistakes = {
            "That is for a proportion. A bias is an average of errors, whose sd is given.": (
                p * (1 - p) / error**2
            ),
            "The estimates' sd is not squared.": p / error**2,
        }
    else:
        variance, working = p * (1 - p), rf"{num(p)} \times {num(1 - p)}"
        story = f"You expect a test to have a power of about {num(p)}. You want that power"
        reason = "A power is an average of ones and zeros, whose variance is $p(1 - p)$"
        mistakes = {
            "The power is taken for an sd. One replicate has the variance p(1 − p).": (
                p**2 / error**2
            ),
            "The factor 1 − p is left out.": p / error**2,
            "That is for a power of ½, the worst case. Use the power that you expect.": (
                0.25 / error**2
            ),
        }
    count = variance / error**2
    mistakes |= {
        "That is √n. Square it.": sqrt(count),
        "The Monte Carlo error is not squared.": variance / error,
        "That makes a 95% margin as small as this. Only one standard error is asked for.": (
            1.96**2 * count
        ),
    }
    return pencil_exercise(
        count,
        mistakes=mistakes,
        statement=f"""
            You are planning a simulation study. {story} with a Monte Carlo error (one standard
            error) of {num(error)}. How many replicates do you need?
            """,
        steps="""
            Find the variance of what one replicate gives: p(1 − p) for a yes or no, and otherwise
            the square of its sd. An average of n has that variance over n. Set this equal to the
            square of the Monte Carlo error, and solve for n.
            """,
        solution=rf"""
            {reason}. Set the variance of the average equal to the square of the error, and solve:

            $$n = \frac{{{working}}}{{{num(error)}^2}} = {num(count)}.$$

            Half the error would take four times as many.
            """,
    )


KINDS.append(
    make_kind(
        "replicates_needed",
        replicates_needed,
        lecture="E",
        revises=["replicates_for_power"],
        parameters={
            "measure": ["bias", "power"],
            "percent": [15, 20, 30, 35, 40, 60, 65, 70, 75, 85, 90, 95],
            "error": [0.001, 0.002, 0.0025, 0.003, 0.004, 0.005, 0.008, 0.01],
        },
    )
)


def _power(multiple: float, df: int, shift: float) -> float:
    """Return the chance that a noncentral t lies beyond ± `multiple`."""
    return float(stats.nct.sf(multiple, df, [shift, -shift]).sum())


def _power_on_pupils(classes: int, pupils: int, between: int, within: int, effect: int) -> float:
    """Return the power of the t test that takes the pupils to be independent."""
    n, of_mean = classes * pupils, between + within / pupils
    quantiles = (np.arange(100) + 0.5) / 100
    squares = pupils * of_mean * stats.chi2.ppf(quantiles, 2 * classes - 2)
    squares += within * 2 * (n - classes)  # this part hardly varies, so its mean will do
    margin = stats.t.ppf(0.975, 2 * n - 2) * np.sqrt(squares / (n * (n - 1)))
    sd = sqrt(2 * of_mean / classes)
    return float(np.mean(stats.norm.sf(margin, [[effect], [-effect]], sd).sum(axis=0)))


def power_of_a_trial(classes: int, pupils: int, between: int, within: int, effect: int) -> Exercise:
    df, of_mean = 2 * classes - 2, between + within / pupils
    multiple = float(stats.t.ppf(0.975, df))

    def power(multiple: float = multiple, variance: float = of_mean) -> float:
        return _power(multiple, df, effect / sqrt(2 * variance / classes))

    exact = power()
    return estimate_exercise(
        exact,
        size=2000,
        mistakes={
            "The pupils are tested as if they were independent. Test the class means.": (
                _power_on_pupils(classes, pupils, between, within, effect)
            ),
            "The classes' shifts are left out, or drawn anew for each pupil.": [
                power(variance=total / pupils) for total in (within, between + within)
            ],
            "The class means have only their shifts. The pupils' noise is left out.": (
                power(variance=between)
            ),
            VARIANCE_AS_SD: [
                power(variance=between**2 + within**2 / pupils),
                power(variance=of_mean**2),
            ],
            "The margin is a little too short. It needs the t quantile, not 1.96, and variances "
            "with ddof=1.": [power(1.96), power(multiple * sqrt(1 - 1 / classes))],
            "The test has all of its 5% in one tail. The 97.5% quantile is due.": (
                power(float(stats.t.ppf(0.95, df)))
            ),
            "The standard error is that of one arm's mean. Add both arms' variances.": [
                power(multiple / sqrt(2)),  # from the pooled variance, or from one arm's own
                _power(multiple / sqrt(2), classes - 1, effect / sqrt(2 * of_mean / classes)),
            ],
            "That is the chance of missing the effect. The power is that of rejecting.": 1 - exact,
            "That is the significance level. Is the effect added to one arm?": 0.05,
        },
        statement=f"""
            A trial has {classes} classes of {pupils} pupils in each of its two arms. A pupil's
            score is a normal shift that the class shares, with **variance** {between}, plus a
            normal noise of their own, with **variance** {within}. The new method adds {effect} to
            every score in its arm.

            Estimate the power of the two-sided t test on the class means, at the 5% level. Simulate
            `size` trials.
            """,
        steps="""
            A class mean is normal. Its variance is that of the shift, plus that of the noise over
            the number of pupils. Draw the class means of both arms, with one trial in each row, and
            add the effect to one arm. Test each row, and average the rejections.
            """,
        solution=f"""
            The test sees only the class means, which are normal with the variance
            ${between} + {within}/{pupils} = {num(of_mean)}$. So draw those, and not the pupils.

            ```python
            from scipy import stats


            def answer(size, rng):
                sd = ({between} + {within} / {pupils}) ** 0.5
                old = rng.normal(0, sd, (size, {classes}))
                new = rng.normal({effect}, sd, (size, {classes}))
                rejected = stats.ttest_ind(new, old, axis=1).pvalue < 0.05
                return rejected.mean(), rejected.std() / size**0.5
            ```

            The exact power is {num(exact)}, from the noncentral t distribution with {df} degrees of
            freedom.
            """,
    )


KINDS.append(
    make_kind(
        "power_of_a_trial",
        power_of_a_trial,
        lecture="E",
        revises=["larger_classes"],
        parameters={
            "classes": [4, 5, 6, 7, 8],
            "pupils": [10, 16, 25],
            "between": [6, 10, 15],
            "within": [80, 120],
            "effect": [4, 5],
        },
    )
)


def flipped_signs(first: tuple[int, int], rest: tuple[int, int, int]) -> Exercise:
    differences = np.array([rest[0], first[0], rest[1], rest[2], first[1]])
    totals = np.array(list(product([1, -1], repeat=5))) @ differences
    total = int(differences.sum())
    count = int(np.sum(abs(totals) >= total))
    against = int(-differences[differences < 0].sum())
    p_values = {
        "That counts one tail. Totals as far below 0 are as extreme.": [count / 64],
        "Totals that equal the real one are left out. At least as extreme includes them.": [
            np.mean(abs(totals) > total),
            np.mean(totals > total),
        ],
        "That is the number of choices. Divide it by the number of all the choices.": [count],
        "That is the proportion of totals that are less extreme.": [1 - count / 32],
        "The real signs are counted twice. They are among the choices already.": [(count + 1) / 33],
    }
    mistakes: dict[str, Any] = {
        words: [{"p-value": p} for p in wrong] for words, wrong in p_values.items()
    }
    mistakes["The differences are added without their signs."] = {"total": total + 2 * against}
    return pencil_exercise(
        {"total": total, "p-value": count / 32},
        mistakes=mistakes,
        statement=f"""
            Ten classes are matched in five pairs. In each pair, a coin decides which class gets a
            new method. The differences in mean score, new minus old, are ${listed(differences)}$.

            Find their total. Then find its exact two-sided p-value, by the permutation test that
            tries every choice of signs.
            """,
        steps="""
            Five differences have 32 choices of sign. A total is at least the real one if the sizes
            that get a minus add up to no more than the real negative ones do. List those sets, with
            the empty one and the real one. Double their number for the other tail, and divide by
            32.
            """,
        solution=f"""
            The total is {total}, and the negative differences have sizes that add up to {against}.
            Another choice of signs reaches {total} if the sizes that get a minus add up to
            {against} or less. There are {count // 2} such sets, with the empty one. Their mirror
            images give ${-total}$ or less. So the p-value is ${count}/32 = {num(count / 32)}$.
            """,
    )


KINDS.append(
    make_kind(
        "flipped_signs",
        flipped_signs,
        lecture="E",
        revises=["five_pairs"],
        parameters={
            "first": [(a, b) for a in (-1, -3, -4, -6, -7) for b in (-2, 1, 3)],
            "rest": [(a, b, c) for a in (4, 7) for b in (5, 9, 14) for c in (6, 8, 11, 17, 22, 25)],
        },
    )
)
