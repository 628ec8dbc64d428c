"""What the exercises of several lectures share."""

from collections.abc import Callable

import numpy as np

from simcourse.inputs.arrays import Array

VARIANCE_AS_SD = "A variance is passed as an sd. NumPy's normal takes the standard deviation."
RATE_AS_SCALE = "A rate is passed as a scale. NumPy takes the scale, which is 1 / rate."
TRIALS = "Trials are counted where failures are due, so the successes are in the count too."
LOC_AS_SCALE = (
    "A scale or a rate is passed as loc. After any shapes, SciPy's first argument is loc, which "
    "shifts the law: write scale=, which is 1 / rate."
)
UNIFORMS_FOR_NORMALS = (
    "Uniforms are used where normals are due. rng.random gives uniforms on [0, 1], and "
    "rng.standard_normal gives normals."
)
NOT_ALL_KEPT = (
    "The standard error divides by √size, but only the draws that were kept are averaged. Divide "
    "by the root of their number."
)


def counting_all(
    keep: Callable[[int, np.random.Generator], Array], size: int, rng: np.random.Generator
) -> tuple[float, float]:
    """Make the mistake NOT_ALL_KEPT with the draws that `keep` returns."""
    kept = keep(size, rng)
    return float(kept.mean()), float(kept.std() / np.sqrt(size))
