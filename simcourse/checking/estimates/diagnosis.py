"""Name the usual slip that an estimator's calls fit, or else say what they show."""

import numpy as np

from simcourse.checking.declaring import either
from simcourse.checking.running.simulation import Simulation
from simcourse.checking.samplers.fit import LEVEL

from .runs import MOST_CALLS, Runs, as_pair

CLOSE = 2  # standard errors of one call: a bias below this is no gross fault
NAMING = 100 * LEVEL  # the chance that a slip is ruled out for an answer that makes it

SWAPPED_PAIR = "The two numbers are swapped. Return the estimate first, then its standard error."
PERCENT = "The estimate is in percent. Give a chance as a fraction of 1."
COMPLEMENT = "This is the chance of the opposite event. Is a comparison the wrong way round?"
TOTAL = "This is a total or a count. An estimate is an average: divide by the number of draws."
NO_ROOT_N = "The standard error is the sd of single draws. It is still to be divided by √n."
FIXED_N = (
    "The standard error does not shrink as size grows: it suits only a size of about {:,g}. Is √n "
    "missing, or n a fixed number? Divide the sd of the n values that you average by √n."
)
N_FOR_ROOT_N = "The standard error is divided by n, where √n is due."
VARIANCE_OF_MEAN = "This is the estimate's variance. Its standard error is the root of that."
VARIANCE_FOR_SD = "The standard error has the draws' variance on top, where their sd is due."
TIMES_ROOT_N = "The standard error grows with n. It is the sd of the draws divided by √n."
IGNORES_SIZE = "Your estimate does not depend on size. Make that many draws, each a fresh one."
NO_VARIATION = (
    "The estimate comes from a formula, or from a generator that is seeded inside the function. "
    "Simulate with the rng that is passed in."
)
_FORMULA = (
    "It is the sd of the very values that are averaged, divided by the root of how many they are, "
    "with no further factor."
)
_DEPENDENT = (
    "values are not independent. Is something drawn once for the whole call, or computed from the "
    "whole sample, such as its mean?"
)


def _margin(runs: Runs, slip: float, exact: float) -> float:
    """Return how near to a slip's value the estimates must be shown to lie, for it to be named.

    Any answer that is slightly off lies roughly near a slip that is slightly off. And any answer
    with next to no hits lies roughly near a slip with next to none.
    """
    gap = abs(slip - exact)
    return (min(gap, abs(slip)) if runs.proportions else gap) / 3


def clearly_fits(runs: Runs, slip: float, exact: float) -> bool:
    doubt = max(runs.noise(NAMING), abs(runs.mean - slip))
    return runs.aims_at(slip, NAMING) and bool(doubt <= _margin(runs, slip, exact))


def may_yet_fit(runs: Runs, slip: float, exact: float) -> bool:
    """Tell whether a slip roughly fits, and more calls could show whether it clearly does."""
    noise = runs.noise(NAMING)
    least_noise = noise * np.sqrt(len(runs) / MOST_CALLS)
    return runs.aims_at(slip, NAMING) and bool(least_noise < _margin(runs, slip, exact) < noise)


def estimate_slip(runs: Runs, exact: float) -> str | None:
    slips = {
        SWAPPED_PAIR: Runs(runs.size, runs.errors, runs.estimates).honest(exact),
        PERCENT: 0 < exact < 1 and clearly_fits(runs, 100 * exact, exact),
        COMPLEMENT: 0 < exact < 1 and clearly_fits(runs, 1 - exact, exact),
        TOTAL: clearly_fits(runs, runs.size * exact, exact),
    }
    return either(slip for slip, fits in slips.items() if fits)


def ignores_size(simulate: Simulation, size: int) -> bool:
    """Tell whether the estimate changes with the seed, and never with the size."""
    seen = set()
    for seed in range(1, 30):
        usual = simulate.if_time(size, seed)
        larger = simulate.if_time(size + size // 4 + 1, seed)
        if usual is None or larger is None:
            break
        estimate, other = as_pair(simulate, usual)[0], as_pair(simulate, larger)[0]
        seen.add(estimate)
        if estimate != other or (len(seen) > 1 and seed > 3):
            return bool(estimate == other)
    return False


def error_slip(runs: Runs, power: float | None) -> str | None:
    """Return the usual slip that gives a standard error which goes like size to this power.

    The power is None if there was no time to try a second size.
    """
    claimed, root_n = runs.claimed, np.sqrt(runs.size)

    def from_sd(sd: float) -> bool:  # that of a proportion is known exactly
        return bool(abs(np.log(sd / runs.true_sd)) < (0.03 if runs.binomial else 0.3))

    too_small = {N_FOR_ROOT_N: claimed * root_n, VARIANCE_OF_MEAN: np.sqrt(claimed)}
    if power is None:
        slips = {NO_ROOT_N: claimed / root_n, **too_small}
        return either(slip for slip, sd in slips.items() if from_sd(sd))
    match np.rint(2 * power):
        case 1:
            return TIMES_ROOT_N
        case 0 if from_sd(claimed / root_n):
            return NO_ROOT_N
        case 0:
            return FIXED_N.format(float(f"{runs.size * (runs.true_sd / claimed) ** 2:.2g}"))
        case -1 if runs.binomial and from_sd(np.sqrt(claimed / root_n)):
            return VARIANCE_FOR_SD
        case -2:
            return either([slip for slip, sd in too_small.items() if from_sd(sd)] or too_small)
    return None


def is_close(runs: Runs, exact: float) -> bool:
    return bool(abs(runs.mean - exact) < min(CLOSE * runs.spread, abs(exact) / 5 or np.inf))


def what_is_seen(runs: Runs, exact: float) -> str:
    """Describe calls that are wrong, with no guess at the cause."""
    if not runs.spread:
        seen = f"The estimate is always {runs.mean:.4g}, where it should vary by chance."
        if 0 < exact < 1 and runs.mean in (0, 1):
            seen += f" What you count holds for {'every' if runs.mean else 'no'} draw."
        return seen
    if not runs.aims_at(exact):
        way = "high" if runs.mean > exact else "low"
        seen = f"The estimates are too {way}, by more than chance explains."
        if 0 < exact < 1 and not 0 <= runs.mean <= 1:
            return f"{seen} They are no chances. For a chance, average one True or False a draw."
        if is_close(runs, exact):
            return f"{seen} The gap is small, as a rounded constant or a count off by one leaves."
        return seen
    if runs.errors.min() < 0:
        return "A standard error cannot be negative."
    ratio = runs.claimed / runs.true_sd
    if runs.claims_proportion and not runs.binomial:
        return (
            f"The estimates vary too {'little' if ratio > 1 else 'much'}: their sd is "
            f"{runs.spread:.2g}, where that of a proportion of {runs.size:,} independent draws is "
            f"{runs.binomial_sd:.2g}. Your standard error fits the formula for a proportion, so "
            f"the {_DEPENDENT}"
        )
    digits = 3 if runs.binomial else 2
    seen = (
        f"The estimates centre on the exact value, but the standard error is too "
        f"{'large' if ratio > 1 else 'small'}: about {ratio:.{digits}g} times their sd."
    )
    if runs.binomial:
        return f"{seen} {_FORMULA}"
    return f"{seen} {_FORMULA} If yours is that, the {_DEPENDENT}"
