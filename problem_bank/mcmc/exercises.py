"""The exercises of lab C."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from helpers.mvn import gibbs_mvn
from simcourse.checking import (
    Exercise,
    estimate_exercise,
    matrix_exercise,
    pencil_exercise,
    sampler_exercise,
)
from simcourse.inputs.arrays import Array

EXERCISES: dict[str, Exercise] = {}

# The target is x² e⁻ˣ, and the move is from 2 to 5.
_ratio = (5 / 2) ** 2 * np.exp(-3)
EXERCISES["move_or_stay"] = pencil_exercise(
    {"first chain": _ratio, "second chain": 2 * _ratio},
    mistakes={
        "The target's ratio is upside down. The proposed state goes on top.": [
            {"first chain": wrong} for wrong in (1, 1 / _ratio)
        ],
        "That is the chance of staying.": [
            {"first chain": 1 - _ratio},
            {"second chain": 1 - 2 * _ratio},
        ],
        "That is f at the proposed state. Divide it by f at the present one.": {
            "first chain": 25 * np.exp(-5)
        },
        "The second chain's proposal is not symmetric, so it needs the Hastings correction.": {
            "second chain": _ratio
        },
        "The Hastings correction is upside down. The way back goes on top.": {
            "second chain": _ratio / 2
        },
    },
    steps="""Divide f at the proposed state by f at the present one. For the second chain, multiply
        by the density of proposing the way back, and divide by that of proposing the way there.
        Each chance is the result, or 1 if that is less.""",
)


def _with_correction_inverted(size: int, rng: np.random.Generator) -> Array:
    """Run the chains, since 25 steps do not bring them to the exponential that they aim at."""
    x = np.full(size, 3.0)
    for _ in range(25):
        proposal = x * np.exp(rng.standard_normal(size))
        x = np.where(rng.random(size) < proposal / x * np.exp(x - proposal), proposal, x)
    return x


# After the exercise's 25 steps from 3, a chain is too near its target for any test to tell.
EXERCISES["multiplying_steps"] = sampler_exercise(
    stats.gamma(3),
    mistakes={
        "The Hastings correction is missing, so the chains settle on f(x)/x. Multiply the ratio by "
        "the proposal, and divide it by the present state.": stats.gamma(2),
        "The Hastings correction is applied twice, so the chains settle on x f(x).": stats.gamma(4),
        "The Hastings correction is upside down. The way back goes on top.": (
            _with_correction_inverted
        ),
    },
    steps="""Keep an array of size states. In each step, propose x′ = x exp(Z), with a new Z per
        chain. The ratio is f(x′)/f(x) times the Hastings correction, which is x′/x and not x/x′. A
        chain moves if a uniform of its own is below its ratio, and otherwise keeps its state.""",
)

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

# School 7 has the estimate 18, with the sd 10. It is given that μ = 4 and τ = 5.
_weight = 5**2 / (5**2 + 10**2)
EXERCISES["school_seven"] = pencil_exercise(
    {"mean": 4 + _weight * 14, "sd": 10 * np.sqrt(_weight)},
    mistakes={
        "The weights are swapped. The school's own estimate is the noisier guide, so it must get "
        "the smaller weight.": [{"mean": 18 - _weight * 14}, {"sd": 10 * np.sqrt(1 - _weight)}],
        "The weight is made of sds, where variances are due.": [
            {"mean": 4 + 14 / 3},
            {"sd": 10 / np.sqrt(3)},
        ],
        "That shrinks the estimate towards 0. It is shrunk towards μ.": {"mean": _weight * 18},
        "The weight multiplies the variance, and not the sd.": {"sd": _weight * 10},
    },
    steps="""The weight w is τ² divided by τ² + σ². The mean is μ, plus w times the distance from μ
        to the school's own estimate. The variance is wσ², and the sd is its root.""",
)


def _log_wards(
    x: Array,
    counts: Array,
    *,
    log_taus: int = 1,
    mu_variance: float = 4,
    z_weight: float = 1,
    tau_power: float = 1,
) -> Array:
    """Give the log posterior density. Each keyword makes a slip when it is changed."""
    mu, log_tau, z = x[:, 0], x[:, 1], x[:, 2:]
    tau = np.exp(log_tau)
    theta = mu[:, None] + tau[:, None] ** tau_power * z
    prior = -(mu**2) / (2 * mu_variance) - tau - z_weight * np.sum(z**2, axis=1) / 2
    return np.asarray(prior + log_taus * log_tau + np.sum(counts * theta - np.exp(theta), axis=1))


def _ward_cases(rng: np.random.Generator) -> list[tuple[Array, ...]]:
    return [
        (rng.uniform(-1, 1, (chains, 2 + wards)).round(1), rng.integers(1, 9, wards))
        for chains, wards in [(3, 2), (4, 4), (5, 1), (20, 8)]
    ]


def _with_centred_scale(x: Array, counts: Array) -> Array:
    return _log_wards(x, counts, log_taus=1 - len(counts))


EXERCISES["log_wards"] = matrix_exercise(
    _ward_cases,
    _log_wards,
    observe=lambda output, *case: output - output[0],  # since any constant may be dropped
    label="the log density less that of the first row",
    mistakes={
        "The Jacobian is missing. The chain moves log τ, so add log τ.": partial(
            _log_wards, log_taus=0
        ),
        "The Jacobian has the wrong sign. The density of log τ is τ times that of τ.": partial(
            _log_wards, log_taus=-1
        ),
        "The prior of μ has the variance 4, and so the sd 2.": [
            partial(_log_wards, mu_variance=wrong) for wrong in (2, 16)
        ],
        "The density of the z's is missing. Each is standard normal.": partial(
            _log_wards, z_weight=0
        ),
        "That has the density of each θ, as the centred form does. The chain moves the z's, whose "
        "density has no τ in it.": _with_centred_scale,
        "Each z is multiplied by τ², where τ is due.": partial(_log_wards, tau_power=2),
    },
    steps="""Take τ = exp(log τ), and θ = μ + τz for each ward. Add the log densities of μ and of τ,
        and the Jacobian log τ. Then add, over the wards, the standard normal log density of z, and
        the Poisson log probability of the count, with the mean exp(θ). Sum along axis 1 alone.""",
)
