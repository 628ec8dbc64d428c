"""The exercises of lab D."""

import numpy as np
from scipy import special, stats

from simcourse.checking import Exercise, estimate_exercise, pencil_exercise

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
