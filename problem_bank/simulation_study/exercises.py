"""The exercises of lab E."""

import numpy as np
from scipy import stats

from simcourse.checking import Exercise, sampler_exercise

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
