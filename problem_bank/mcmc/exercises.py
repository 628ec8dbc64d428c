"""The exercises of lab C."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from helpers.mvn import gibbs_mvn
from simcourse.checking import Exercise, estimate_exercise, pencil_exercise
from simcourse.inputs.arrays import Array

EXERCISES: dict[str, Exercise] = {}

_by_hand: dict[str, Any] = {
    "That treats all 10,000 values as independent. Only the batch means nearly are.": [
        {"standard error": 2 / np.sqrt(10_000)},
        {"effective sample size": 10_000},
    ],
    "That is the sd of one batch mean. The chain's average is the average of all 25.": {
        "standard error": 0.3
    },
    "The batch means' sd is divided by the root of the wrong count. How many are there?": [
        {"standard error": 0.3 / np.sqrt(count)} for count in (400, 10_000)
    ],
    "The sd is divided by the number of batches, where its root is due.": {
        "standard error": 0.3 / 25
    },
    "That is what one batch is worth. The chain has 25 of them.": {
        "effective sample size": (2 / 0.3) ** 2
    },
    "That is the number of batches, but a batch is worth more than one draw.": {
        "effective sample size": 25
    },
    "A standard error is sd/√m, so both it and the sd must be squared to find m.": [
        {"effective sample size": 2 / 0.06**power} for power in (1, 2)
    ],
}
EXERCISES["batch_means_by_hand"] = pencil_exercise(
    {"standard error": 0.3 / np.sqrt(25), "effective sample size": 25 * (2 / 0.3) ** 2},
    mistakes=_by_hand,
    steps="""The batch means are nearly independent, so the standard error is their sd divided by
        the square root of their number. An average of m independent draws has the standard error
        sd/√m, with the sd of the single values. Set the two equal, and solve for m.""",
)

_RHO, _BATCH = 0.9, 100


def _larger_with(
    error: Callable[[Array], float], size: int, rng: np.random.Generator
) -> tuple[float, float]:
    """Give the right estimate, with the `error` of a table that has a batch in each row."""
    chain = gibbs_mvn([0, 0], [[1, _RHO], [_RHO, 1]], _BATCH * size, burn_in=100, rng=rng)
    batches = chain.max(axis=1).reshape(size, _BATCH)
    return float(batches.mean()), error(batches)


def _as_if_independent(values: Array) -> float:
    return float(values.std(ddof=1) / np.sqrt(values.size))


def _across_batches(batches: Array) -> float:
    return _as_if_independent(batches.mean(axis=0))


def _interleaved(batches: Array) -> float:
    return _across_batches(batches.reshape(_BATCH, -1))


def _by_all_sweeps(batches: Array) -> float:
    return float(batches.mean(axis=1).std(ddof=1) / np.sqrt(batches.size))


# The larger of two is their average plus half of |X₁ − X₂|, and X₁ − X₂ is N(0, 2(1 − ρ)).
_mean_of_larger = np.sqrt((1 - _RHO) / np.pi)
EXERCISES["larger_of_two"] = estimate_exercise(
    _mean_of_larger,
    size=50,
    min_size=20,
    mistakes={
        "The standard error is about that for independent sweeps. Either it comes from the single "
        "values, or a batch is not 100 consecutive sweeps: reshape to (size, 100), and average "
        "along axis 1.": [
            partial(_larger_with, error)
            for error in (_as_if_independent, _across_batches, _interleaved)
        ],
        "The batch means' sd is divided by the root of the number of sweeps. It is the batch means "
        "that are averaged, and there are size of them.": partial(_larger_with, _by_all_sweeps),
        "This is the mean of a coordinate. Take the larger of the two in each row first.": 0,
        "This is the mean of the smaller of the two.": -_mean_of_larger,
        "The coordinates are uncorrelated, as when both moves use the old values.": (
            1 / np.sqrt(np.pi)
        ),
    },
    steps="""Run one chain of 100 × size sweeps after the burn-in, and keep the larger coordinate of
        each point. Put 100 consecutive values in each row, and average each row. The estimate is
        the average of those batch means. Its standard error is their sd, divided by √size.""",
)
