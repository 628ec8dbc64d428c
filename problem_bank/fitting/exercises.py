"""The exercises of lab D."""

import numpy as np
from scipy import special, stats

from helpers import datasets
from simcourse.checking import Exercise, estimate_exercise, pencil_exercise
from simcourse.inputs.arrays import Array

EXERCISES: dict[str, Exercise] = {}


_REPORTS = 150
_AVERAGE_CATCH = 297 / _REPORTS


def _truncated_mle(average: float) -> float:
    """Return the Poisson mean m whose nonzero counts have this average, m / (1 − exp(−m))."""
    return float(average + special.lambertw(-average * np.exp(-average)).real)


def _anglers(mean: float) -> dict[str, float]:
    return {"mean": mean, "number who caught nothing": _REPORTS / np.expm1(mean)}


_mle = _truncated_mle(_AVERAGE_CATCH)
EXERCISES["unreported_anglers"] = pencil_exercise(
    _anglers(_mle),
    tolerance=0.02,  # so that the anglers may be rounded to a whole number
    mistakes={
        "That is the average of the reported catches, which is the MLE of a plain Poisson. "
        "Divide each chance by that of a catch above 0.": {"mean": _AVERAGE_CATCH},
        "That fits a Poisson to each catch minus 1. Leaving out the zeros does not shift the "
        "other counts.": {"mean": _AVERAGE_CATCH - 1},
        "Each catch is counted once. Count it as often as it was reported.": (
            {"mean": _truncated_mle(3.5)}
        ),
        "The chance of 0 is multiplied by 150, but those are only the anglers who reported.": (
            {"number who caught nothing": _REPORTS * np.exp(-_mle)}
        ),
        "That is all the anglers. Take off the 150 who reported.": (
            {"number who caught nothing": _REPORTS / -np.expm1(-_mle)}
        ),
    },
    steps=(
        "The chance of a reported catch is its Poisson chance, divided by the chance of more than "
        "0. Multiply each logarithm by the number of anglers with that catch, add them up, and "
        "minimise minus the sum. The number who reported, divided by the chance of more than 0, "
        "is the number of all the anglers. Take off those who reported."
    ),
)


def _responsibilities(counts: Array, weight: float, low: float, high: float) -> Array:
    """Return each count's chance of coming from the first of two Poissons."""
    log_odds = special.logit(weight) + counts * np.log(low / high) - (low - high)
    return np.asarray(special.expit(log_odds))


_THREE = np.array([0, 2, 7])


def _step(shares: Array) -> dict[str, float]:
    return {
        "responsibility": shares[1],
        "new weight": shares.mean(),
        "new mean": shares @ _THREE / shares.sum(),
    }


_shares = _responsibilities(_THREE, 0.7, 1, 4)
EXERCISES["one_em_step"] = pencil_exercise(
    _step(_shares),
    mistakes={
        "The weights are left out of Bayes' rule. Multiply each chance by its kind's weight.": (
            _step(_responsibilities(_THREE, 0.5, 1, 4))
        ),
        "That is for the ill. The well are asked for.": _step(1 - _shares),
        "The weight times the chance is not yet a responsibility. Divide it by the sum of that "
        "product over both kinds.": _step(0.7 * stats.poisson.pmf(_THREE, 1)),
        "Each patient is given wholly to the likelier kind. EM shares each between the kinds.": {
            "new weight": 2 / 3,
            "new mean": 1,
        },
        "That is the sum of the responsibilities. The weight is their average.": {
            "new weight": _shares.sum()
        },
        "The weighted sum of the counts is divided by 3. Divide it by the sum of the "
        "responsibilities.": {"new mean": _shares @ _THREE / 3},
    },
    steps=(
        "For each count, multiply its chance under each kind by that kind's weight. The "
        "responsibility is the product for the well, divided by the sum of both products. The new "
        "weight is the average of the three responsibilities. For the new mean, multiply each "
        "count by its responsibility, add, and divide by the sum of the responsibilities."
    ),
)

_TABLE = datasets.load("doctor_visits")


def _two_kinds(people: Array, steps: int = 100, hard: bool = False) -> dict[str, float]:
    """Run EM for two Poissons, from the start that the exercise gives."""
    visits = _TABLE["visits"]
    weight, low, high = 0.7, 1.0, 4.0
    for _ in range(steps):
        shares = _responsibilities(visits, weight, low, high)
        well = people * (shares.round() if hard else shares)
        ill = people - well
        weight = well.sum() / people.sum()
        low, high = well @ visits / well.sum(), ill @ visits / ill.sum()
    return {"weight of the well": weight, "mean of the well": low, "mean of the ill": high}


_fit = _two_kinds(_TABLE["people"])
EXERCISES["two_kinds_of_patient"] = pencil_exercise(
    _fit,
    mistakes={
        "That is after one step. Start each step from the values that the last one gave.": (
            _two_kinds(_TABLE["people"], steps=1)
        ),
        "That is after ten steps, and the values are still moving. Take more.": (
            _two_kinds(_TABLE["people"], steps=10)
        ),
        "Each number of visits is counted once. Count it once for each patient who made it.": (
            _two_kinds(np.ones(len(_TABLE["people"])))
        ),
        "Each patient is given wholly to the likelier kind. EM shares each between the kinds.": (
            _two_kinds(_TABLE["people"], hard=True)
        ),
        "That is the weight of the ill.": {"weight of the well": 1 - _fit["weight of the well"]},
    },
    steps=(
        "The E step gives each count its responsibility, by Bayes' rule with Poisson chances. The "
        "M step takes their average as the weight. The mean of the well is the average of the "
        "counts, weighted by the responsibilities, and that of the ill is weighted by one minus "
        "them. Repeat both steps until the values stop moving."
    ),
)


def _sd_of_fitted_zero(weeks: int, mean: float = 1.5) -> float:
    """Return the sd of exp(−average) over Poisson counts, from the MGF of their total."""
    first, second = np.exp(weeks * mean * np.expm1(-np.array([1, 2]) / weeks))
    return float(np.sqrt(second - first**2))


EXERCISES["quiet_week_error"] = estimate_exercise(
    _sd_of_fitted_zero(100),
    size=1000,
    mistakes={
        "The quiet weeks of each record are counted. Fit each record as the real one was fitted, "
        "from its mean.": stats.binom.std(100, np.exp(-1.5)) / 100,
        "This is the standard error of the fitted mean. Turn each mean into a chance first.": (
            np.sqrt(1.5 / 100)
        ),
        "This is the average of the fitted chances. Their sd is due.": (
            np.exp(150 * np.expm1(-1 / 100))
        ),
        "This is the variance of the fitted chances. Their sd is due.": (
            _sd_of_fitted_zero(100) ** 2
        ),
        "Each record has one week, but the real one has 100.": _sd_of_fitted_zero(1),
        "Each record has 150 weeks. That is the number of calls, and the weeks are 100.": (
            _sd_of_fitted_zero(150)
        ),
    },
    steps=(
        "Draw one record in each row, as long as the real one, from the fitted Poisson. Take the "
        "mean of each row, and then the chance of 0 for a Poisson with that mean. The estimate is "
        "the sd of those chances, which is not divided by anything. Its Monte Carlo error is that "
        "sd divided by the root of twice the number of records."
    ),
)

_FOUR = np.array([0, 1, 1, 6])
EXERCISES["four_patients_bootstrap"] = pencil_exercise(
    {"chance of no 6": (3 / 4) ** 4, "standard error": _FOUR.std() / 2},
    mistakes={
        "That is the chance that one draw is not the 6. A resample has four draws.": {
            "chance of no 6": 3 / 4
        },
        "That is the chance that the 6 is drawn at least once.": {
            "chance of no 6": 1 - (3 / 4) ** 4
        },
        "The three different values are taken as equally likely. Each patient is, so the 1 is "
        "drawn twice as often.": {
            "chance of no 6": (2 / 3) ** 4,
            "standard error": np.unique(_FOUR).std() / 2,
        },
        "That is the limit for a large sample. Here there are only four draws.": {
            "chance of no 6": np.exp(-1)
        },
        "The squares are divided by 3. A draw takes each of the four counts with the chance 1/4, "
        "so its variance divides by 4.": {"standard error": _FOUR.std(ddof=1) / 2},
        "That is the sd of one draw. The average of four varies less.": {
            "standard error": _FOUR.std()
        },
        "That is for draws from the fitted Poisson. These are draws from the counts themselves.": {
            "standard error": np.sqrt(_FOUR.mean() / 4)
        },
    },
    steps=(
        "The four draws are independent, so multiply their chances of missing the 6. The variance "
        "of one draw is the average squared distance of the four counts from their mean. Divide "
        "it by the number of draws, and take the square root."
    ),
)

# A row for each year, and a column for each patient.
_FOLLOWED = np.array(
    [
        [0, 1, 5, 2, 0, 8, 3, 0, 6, 1, 4, 2],
        [1, 0, 7, 2, 0, 6, 5, 1, 4, 3, 7, 0],
        [0, 2, 4, 4, 0, 9, 2, 0, 7, 1, 5, 1],
    ]
)
_between = _FOLLOWED.mean(axis=0).var() / 12
EXERCISES["followed_patients_error"] = estimate_exercise(
    np.sqrt(_between),
    size=1000,
    mistakes={
        "The 36 counts are resampled one by one, as if they were independent. Keep each "
        "patient's three years together.": _FOLLOWED.std() / 6,
        "The three years are resampled. It is the patients who are independent.": (
            _FOLLOWED.mean(axis=1).std() / np.sqrt(3)
        ),
        "Each resample has 36 patients, but the study has 12.": np.sqrt(_between / 3),
        "This is for a patient's total over three years. The mean for one year is due.": (
            3 * np.sqrt(_between)
        ),
        "This is the variance of the resamples' means. Their sd is due.": _between,
        "This is the average of the resamples' means. Their sd is due.": _FOLLOWED.mean(),
    },
    steps=(
        "For each resample, draw 12 patients with replacement, and take the mean of all their "
        "counts. That is the mean of their own three-year averages. The estimate is the sd of "
        "those means. Its Monte Carlo error is that sd divided by the root of twice the number of "
        "resamples."
    ),
)
