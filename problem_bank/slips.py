"""What the exercises of several lectures share."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.stats import norm

from helpers.mixtures import mixture_law
from simcourse.inputs.arrays import Array

VARIANCE_AS_SD = "A variance is passed as an sd. NumPy's normal takes the standard deviation."
RATE_AS_SCALE = "A rate is passed as a scale. NumPy takes the scale, which is 1 / rate."
TRIALS = "Trials are counted where failures are due, so the successes are in the count too."
LOC_AS_SCALE = (
    "A scale or a rate is passed as loc. After any shapes, SciPy's first argument is loc, which "
    "shifts the distribution: write scale=, which is 1 / rate."
)
UNIFORMS_FOR_NORMALS = (
    "Uniforms are used where normals are due. rng.random gives uniforms on [0, 1], and "
    "rng.standard_normal gives normals."
)
NOT_ALL_KEPT = (
    "The standard error divides by √size, but only the draws that were kept are averaged. Divide "
    "by the root of their number."
)
SUM_FOR_MIXTURE = "This is the weighted sum of the components. A mixture picks one for each point."
SWAPPED = "The weights are swapped: each component is chosen with the other's probability."
NO_WEIGHTS = "The components are chosen equally often, without the weights."
ONLY_WITHIN = "That is the variance within the components. Add the variance between their means."
ONLY_BETWEEN = "That is the variance between the components' means. Add the variance within them."
SQUARED_WEIGHTS = "The weights are squared, as for a weighted sum. This is a mixture."
SECOND_MOMENT = "That is E[X²]. Subtract the square of the mean."
ONE_UNIFORM = (
    "One uniform gives both the label and the value, so each component is drawn from only part "
    "of its range. Use a second uniform for the value."
)


def counting_all(
    keep: Callable[[int, np.random.Generator], Array], size: int, rng: np.random.Generator
) -> tuple[float, float]:
    """Make the mistake NOT_ALL_KEPT with the draws that `keep` returns."""
    kept = keep(size, rng)
    return float(kept.mean()), float(kept.std() / np.sqrt(size))


def normals(weights: Any, means: Any, sds: Any) -> Any:
    return mixture_law(weights, [norm(mean, sd) for mean, sd in zip(means, sds, strict=True)])


def one_uniform(mixture: Any) -> list[Any]:
    """Return the samplers that make the mistake ONE_UNIFORM, with u and with 1 − u."""

    def sample(flip: bool, size: int, rng: np.random.Generator) -> Array:
        u = rng.random(size)
        values = [part.ppf(1 - u if flip else u) for part in mixture.components]
        return np.asarray(np.choose(np.searchsorted(np.cumsum(mixture.weights)[:-1], u), values))

    return [partial(sample, flip) for flip in (False, True)]
