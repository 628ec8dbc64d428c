"""The exercises of lab E."""

import numpy as np
from scipy import stats

from simcourse.checking import Exercise, estimate_exercise, pencil_exercise, sampler_exercise

from .kinds import NO_ROOT, ONE_ARM, flipped_signs, power_of_a_trial, replicates_needed

EXERCISES: dict[str, Exercise] = {}


EXERCISES["t_statistic"] = sampler_exercise(
    stats.t(3),
    mistakes={
        "The sample sd divides by n, as NumPy's std does. Give it ddof=1.": (
            stats.t(3, scale=np.sqrt(4 / 3))
        ),
        "The true sd is used, or one sd of all the laboratories. Each has only its own four "
        "values to estimate it from.": stats.norm(),
        "The sample sd is not divided by √n.": stats.t(3, scale=1 / 2),
        "The sample sd is divided by n, where √n is due.": stats.t(3, scale=2),
        "The sample sd is divided by √(n − 1), where √n is due.": stats.t(3, scale=np.sqrt(3 / 4)),
        "The true mean is not taken off the average.": (
            lambda size, rng: rng.normal(20 / 3, 1, size) / np.sqrt(rng.chisquare(3, size) / 3)
        ),
        "This t has 4 degrees of freedom, but four measurements leave 3.": stats.t(4),
    },
    steps=(
        "Draw an array with one laboratory in each row. Along the rows, take the average and the "
        "sample sd, which divides by n − 1. Take the true mean off the average, and divide by the "
        "sample sd over √n."
    ),
)


def _trial(effect: float, pupils: int = 300) -> dict[str, float]:
    """Return the answer that follows from a design effect, for so many pupils in an arm."""
    return {"design effect": effect, "standard error": 15 * np.sqrt(2 * effect / pupils)}


EXERCISES["design_effect"] = pencil_exercise(
    _trial(1 + 24 * 0.1),
    mistakes={
        "The design effect has m − 1, not m: a pupil has that many classmates.": _trial(3.5),
        "The design effect takes the size of a class, and not the number of classes.": _trial(2.1),
        "The design effect takes the size of a class, and not of an arm.": _trial(30.9),
        "The 1 is left out of the design effect.": _trial(2.4),
        "That is for independent pupils. Multiply the variance by the design effect.": {
            "standard error": 15 * np.sqrt(2 / 300)
        },
        "The design effect multiplies the variance, and not the standard error.": {
            "standard error": 3.4 * 15 * np.sqrt(2 / 300)
        },
        "The variance is divided by the number of classes. With the design effect, divide it by "
        "the number of pupils.": _trial(3.4, pupils=12),
        "The sd is used where the variance is due.": {"standard error": np.sqrt(30 * 3.4 / 300)},
        "That is for a score with sd 1. Multiply it by the sd of a score.": {
            "standard error": np.sqrt(2 * 3.4 / 300)
        },
        ONE_ARM: {"standard error": 15 * np.sqrt(3.4 / 300)},
        NO_ROOT: {"standard error": 15**2 * 2 * 3.4 / 300},
    },
    steps="""
        The design effect is 1 + (m − 1)ρ, where m is the size of a class. For independent pupils,
        an arm's mean would have the variance of a score over the number of pupils in the arm.
        Multiply that by the design effect, double it for the two arms, and take the root.
        """,
)

_mean_sd = 10 * stats.chi(2).mean() / np.sqrt(2)  # of three normal values with sd 10
EXERCISES["pilot_bias"] = estimate_exercise(
    _mean_sd - 10,
    mistakes={
        "That is the mean of the estimates. Subtract the truth.": _mean_sd,
        "The sign is reversed. A bias is the estimate minus the truth.": 10 - _mean_sd,
        "The sample sd divides by n, as NumPy's std does. Give it ddof=1.": (
            _mean_sd * np.sqrt(2 / 3) - 10
        ),
        "That fits an unbiased estimate, such as the average, the sample variance, or one sd of "
        "all the pilots together. Take the sd of each pilot's own three values.": 0,
        "That is the mean squared error. A bias averages the errors without squaring them.": (
            20 * (10 - _mean_sd)
        ),
    },
    steps="""
        Draw an array with one pilot in each row, and take each row's sample sd. Subtract the true
        sd, to get one error for each pilot. The bias is their average, and its Monte Carlo error is
        their sd over √size.
        """,
)

EXERCISES["replicates_for_power"] = replicates_needed("power", 90, 0.004)
EXERCISES["larger_classes"] = power_of_a_trial(15, 40, between=5, within=95, effect=3)
EXERCISES["five_pairs"] = flipped_signs((-3, 2), (7, 1, 9))
