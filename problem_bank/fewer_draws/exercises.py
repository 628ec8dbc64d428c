"""The exercises of lab A."""

import numpy as np
from scipy import stats

from simcourse.checking import Exercise, pencil_exercise, sampler_exercise
from simcourse.inputs.arrays import Array

EXERCISES: dict[str, Exercise] = {}


EXERCISES["pareto_claims"] = sampler_exercise(
    stats.pareto(3, scale=2),
    uniforms_only=True,
    mistakes={
        "The uniform is cubed, where its cube root is due.": stats.pareto(1 / 3, scale=2),
        "2 is multiplied by the cube root, where it should be divided by it.": (
            stats.powerlaw(3, scale=2)
        ),
        "The claims start at 1. The factor 2 is missing.": stats.pareto(3),
        "The cube root is taken of the 2 as well. Take it first, and then solve for x.": (
            stats.pareto(3, scale=2 ** (1 / 3))
        ),
        "No cube root is taken.": stats.pareto(1, scale=2),
        "The uniform is put into the CDF or the tail itself, where the inverse is due.": [
            stats.pareto(1 / 3, scale=8),
            lambda size, rng: 1 - (2 / (1 - rng.random(size))) ** 3,
        ],
    },
    steps=(
        "Write the CDF as one minus the chance of a larger claim, and set it equal to u. Move the "
        "power to one side, take the cube root of both sides, and solve for x. Put an array of "
        "uniforms in place of u."
    ),
)

EXERCISES["semicircle_acceptance"] = pencil_exercise(
    np.pi / 4,
    mistakes={
        "That is the proportion that is rejected.": 1 - np.pi / 4,
        "That is the number of throws for each point that is kept. The rate is one over it.": (
            4 / np.pi
        ),
        "That is the area under the curve. Divide it by the area of the box.": np.pi / 2,
        "The box is twice as high as it need be. The curve runs only from 0 up to 1.": np.pi / 8,
        "The area under this curve is not 1, since it is only proportional to a density.": 1 / 2,
    },
    steps=(
        "Sketch the curve, and find the area under it by geometry. The box is as wide as the "
        "interval, and as high as the top of the curve. Divide the first area by the second."
    ),
)


def _rejected_as_zeros(size: int, rng: np.random.Generator) -> Array:
    x = rng.uniform(-1, 1, size)
    return np.where(rng.random(size) < np.sqrt(1 - x**2), x, 0.0)


def _above_the_semicircle(size: int, rng: np.random.Generator) -> Array:
    kept = np.empty(0)
    while len(kept) < size:
        x = rng.uniform(-1, 1, 5 * size)
        kept = np.append(kept, x[rng.random(5 * size) > np.sqrt(1 - x**2)])
    return kept[:size]


EXERCISES["semicircle"] = sampler_exercise(
    stats.semicircular(),
    uniforms_only=True,
    mistakes={
        "The proposals cover only [0, 1]. They must cover the whole interval.": (
            lambda size, rng: np.abs(2 * rng.beta(1.5, 1.5, size) - 1)
        ),
        "The height is compared with 1 − x², without the square root.": stats.beta(2, 2, -1, 2),
        "Every proposal is kept.": stats.uniform(-1, 2),
        "The points above the curve are kept, where those under it are due.": _above_the_semicircle,
        "A rejected point is returned as 0. Drop it, and throw another.": _rejected_as_zeros,
        "The height is a fixed 1/2. Each point needs a uniform height of its own.": (
            stats.uniform(-np.sqrt(0.75), 2 * np.sqrt(0.75))
        ),
    },
    steps=(
        "Draw places evenly over the whole interval, and independent heights evenly from 0 to the "
        "top of the curve. Keep the places whose heights are under the curve. Repeat until you "
        "have enough, and return the first size of them."
    ),
)
