"""The kinds of problem of lab D, on fitting a model and finding its error."""

from math import exp, sqrt

import numpy as np

from problem_bank.formatting import listed, num
from simcourse.checking import Exercise, Kind, make_kind, pencil_exercise

KINDS: list[Kind] = []


def error_of_mean_count(count: int, mean: float, ratio: int, study: str) -> Exercise:
    variance = ratio * mean
    between = 0.75 * variance  # of the patients' own averages
    by_poisson, by_counts = sqrt(mean / count), sqrt(variance / count)
    poisson = (
        "That is the fitted Poisson's standard error, but these counts vary more than it does."
    )
    if study == "poisson":
        story = (
            f"A clinic's Geiger counter ran for {count} separate minutes, with a mean count of "
            f"{num(mean)} a minute. Only that mean was kept. Years of tests have shown that its "
            "counts are independent and Poisson."
        )
        spread, units = mean, count
        reason = "The model can be trusted, and a Poisson's variance is its mean."
        mistakes = {
            "The mean is taken for the sd of a count. It is a Poisson's variance.": (
                mean / sqrt(count)
            )
        }
    elif study == "overdispersed":
        story = (
            f"A clinic counts one year's visits for each of {count} unrelated patients. The counts "
            f"have the mean {num(mean)} and the variance {num(variance)}. The clinic fits a "
            "Poisson to them, by maximum likelihood."
        )
        spread, units = variance, count
        reason = (
            "The counts vary far more than a Poisson's. The fitted mean is still their average, so "
            "use their own variance, as resampling them would."
        )
        mistakes = {poisson: by_poisson}
    else:
        story = (
            f"A clinic follows {count // 4} unrelated patients for four years each. The {count} "
            f"yearly counts of visits have the mean {num(mean)} and the variance {num(variance)}. "
            f"The patients' own four-year averages have the variance {num(between)}."
        )
        spread, units = between, count // 4
        reason = (
            "One patient's years are alike, but the patients are independent. The mean is the "
            "average of their own averages, so use those, as resampling whole patients would."
        )
        mistakes = {
            poisson: by_poisson,
            "That takes all the counts as independent, but each patient gave four.": by_counts,
            "The variance of the patients' averages is divided by the number of counts. Divide it "
            "by the number of patients.": sqrt(between / count),
        }
    error = sqrt(spread / units)
    mistakes["That is the sd of one of the values that are averaged."] = sqrt(spread)
    return pencil_exercise(
        error,
        mistakes=mistakes,
        statement=f"{story}\n\nFind the standard error that should be reported for the mean.",
        steps="""
            Decide which values are independent, and count them. Take their variance from a model
            only if nothing speaks against it, and otherwise from the data. Divide that variance
            by their number, and take the square root.
            """,
        solution=rf"""
            {reason} The standard error is

            $$\sqrt{{{num(spread)}/{units}}} = {num(error)}.$$
            """,
    )


KINDS.append(
    make_kind(
        "error_of_mean_count",
        error_of_mean_count,
        lecture="D",
        revises=["four_patients_bootstrap", "followed_patients_error"],
        parameters={
            "count": [120, 160, 200, 280, 400, 600],
            "mean": [1.6, 2.4, 3.2, 4.4, 6],
            "ratio": [3, 5, 7],
            "study": ["poisson", "overdispersed", "followed"],
        },
        # The Poisson's story has no variance of its own, so one ratio gives all its versions.
        where=lambda ratio, study, **_: study != "poisson" or ratio == 3,
    )
)


def em_for_extra_zeros(zeros: int, fish: int, weight: float, mean: float) -> Exercise:
    visitors = 200

    def step(share: float) -> dict[str, float]:
        idle = share * zeros
        return {"new weight": idle / visitors, "new mean": fish / (visitors - idle)}

    share = weight / (weight + (1 - weight) * exp(-mean))
    new = step(share)
    return pencil_exercise(
        new,
        mistakes={
            "Every zero is given to those who never fished. EM shares each zero out.": step(1),
            "The old weight is taken for a zero's responsibility. Use Bayes' rule.": step(weight),
            "The weights are left out of Bayes' rule.": step(1 / (1 + exp(-mean))),
            "That is one zero's responsibility. Average the responsibilities over all the "
            "visitors.": {"new weight": share},
            "The fish are divided among all the visitors. Count only those who fished.": {
                "new mean": fish / visitors
            },
        },
        statement=f"""
            A visitor to a lake never fishes, with the chance $w$, or else has a Poisson catch with
            the mean $m$. Of {visitors} visitors, {zeros} caught nothing, and the others caught
            {fish} fish in all. Nobody recorded who fished.

            Take one step of the EM algorithm, from the weight {num(weight)} and
            the mean {num(mean)}. Find the new weight $w$ and the new mean $m$.
            """,
        steps="""
            By Bayes' rule, find the chance that a visitor with no catch never fished. Everyone
            else did fish. That chance times the number of zeros is the expected number who never
            fished, and their proportion is the new weight. The new mean is all the fish, divided
            by the expected number who fished.
            """,
        solution=rf"""
            **E step.** Whoever caught something fished. A visitor with no catch never fished with
            the chance

            $$\frac{{{num(weight)}}}{{{num(weight)} + {num(1 - weight)}e^{{-{num(mean)}}}}}
            = {num(share)}.$$

            So we expect {num(share * zeros)} of the {zeros} not to have fished.

            **M step.** The new weight is their proportion of the {visitors} visitors,
            {num(new["new weight"])}. The other {num(visitors - share * zeros)} caught {fish} fish,
            so the new mean is {num(new["new mean"])}.
            """,
    )


KINDS.append(
    make_kind(
        "em_for_extra_zeros",
        em_for_extra_zeros,
        lecture="D",
        revises=["one_em_step", "two_kinds_of_patient"],
        parameters={
            "zeros": [80, 90, 100, 120],
            "fish": [210, 240, 280, 330],
            "weight": [0.2, 0.25, 0.3, 0.4],
            "mean": [1, 1.5, 2],
        },
    )
)


def rate_from_exposures(counts: tuple[int, ...], years: tuple[float, ...]) -> Exercise:
    total, watched = sum(counts), sum(years)
    rate, error = total / watched, sqrt(total) / watched
    return pencil_exercise(
        {"rate": rate, "standard error": error},
        mistakes={
            "That is the average count, but the patients were followed for different times.": {
                "rate": total / 3
            },
            "That is the average of the three patients' own rates. The likelihood gives more say "
            "to a longer record.": {"rate": float(np.mean(np.divide(counts, years)))},
            "That is for three counts of one year each. Divide by the years, and not by the "
            "patients.": {"standard error": sqrt(rate / 3)},
            "That is the sd of the total count. The estimate divides that total by a number.": {
                "standard error": sqrt(total)
            },
        },
        statement=rf"""
            Three patients were followed for {listed(years)} years, and made {listed(counts)}
            visits, in that order. Suppose that they share one rate $\lambda$: the counts are
            independent, and the count in $t$ years is Poisson with the mean $\lambda t$.

            Find the maximum likelihood estimate of $\lambda$. Then find the standard error that a
            parametric bootstrap would give it, with endlessly many simulated data sets.
            """,
        steps="""
            Add the logarithms of the three Poisson chances, and set the slope in λ to 0. The
            estimate depends on the counts only through their total. In the fitted model that
            total is Poisson, so its variance is its mean. Scale its sd as the estimate scales it.
            """,
        solution=rf"""
            The log-likelihood is ${total}\log\lambda - {num(watched)}\lambda$, plus a constant.
            Its slope is 0 at the total count over the total time,

            $$\hat\lambda = {total}/{num(watched)} = {num(rate)}.$$

            In the fitted model, the total count is Poisson with the mean {total}. Each simulated
            total is divided by the same time, so the standard error is

            $$\sqrt{{{total}}}/{num(watched)} = {num(error)}.$$
            """,
    )


KINDS.append(
    make_kind(
        "rate_from_exposures",
        rate_from_exposures,
        lecture="D",
        revises=["unreported_anglers", "quiet_week_error"],
        parameters={
            "counts": [(a, b, c) for a in (1, 4) for b in (5, 7, 10) for c in (11, 15, 20, 26, 33)],
            "years": [(0.5, 2, 4), (0.5, 3, 5), (1, 2, 6), (1, 4, 6), (2, 3, 8), (0.5, 4, 10)],
        },
    )
)
