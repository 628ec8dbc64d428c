"""The exercise of the start page."""

import numpy as np
from scipy.stats import norm, uniform

from simcourse.checking import Exercise, sampler_exercise

from .slips import UNIFORMS_FOR_NORMALS, VARIANCE_AS_SD

EXERCISES: dict[str, Exercise] = {}

EXERCISES["first_try"] = sampler_exercise(
    norm(10, 2),
    mistakes={
        VARIANCE_AS_SD: norm(10, 4),
        "The root is taken twice: the variance is 4, so the sd is 2.": norm(10, np.sqrt(2)),
        "The variance is squared, where its root is due.": norm(10, 16),
        "The mean and the sd are swapped. The mean comes first.": [norm(2, 10), norm(4, 10)],
        UNIFORMS_FOR_NORMALS: uniform(10, 2),
    },
)
