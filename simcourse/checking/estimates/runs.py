"""Repeated calls of an estimator, and what they show of its bias and its standard error."""

import numpy as np
from scipy import special

from simcourse.checking.running.calling import Unjudgeable
from simcourse.checking.running.simulation import Simulation
from simcourse.checking.samplers.fit import LEVEL
from simcourse.inputs.arrays import Array

CALLS = 100  # at first; they are doubled while the verdict is in doubt
MOST_CALLS = 64 * CALLS
LEAST_CALLS = 5  # for any verdict
BIAS = 0.1  # in standard errors. A ratio or an sd is rightly a little off at any finite size.
_SLACK = 1.1  # likewise for a standard error
_LOOSE = 1.5  # for one from very few calls or antithetic pairs, beside a proportion's formula


class Runs:
    """The results of calls with one size. Its numbers are NumPy's, which divide by 0 quietly."""

    def __init__(self, size: int, estimates: Array, errors: Array) -> None:
        self.size = size
        self.estimates = estimates
        self.errors = errors
        self.mean = estimates.mean()
        self.claimed = np.sqrt(np.mean(errors**2))
        self.spread = np.float64(estimates.std(ddof=1) if np.ptp(estimates) else 0)
        hits = estimates * size
        self.proportions = bool(0 < self.mean < 1 and np.allclose(hits, hits.round(), rtol=0))
        # The sd of a proportion of independent draws. If they vary by that, it is their exact sd.
        self.binomial_sd = np.sqrt(self.mean * (1 - self.mean) / size if self.proportions else 0)
        self.binomial = self.proportions and self.varies_by(self.binomial_sd, 10 * LEVEL, 1)
        self.true_sd = self.binomial_sd if self.binomial else self.spread

    def __len__(self) -> int:
        return len(self.estimates)

    @property
    def claims_proportion(self) -> bool:
        """Tell whether the standard errors are those that the formula gives each proportion."""
        # Call by call, since estimates that vary widely give less than their mean would.
        variance = np.mean(self.estimates * (1 - self.estimates)) / self.size
        return self.proportions and bool(abs(self.claimed / np.sqrt(variance) - 1) < 0.1)

    @property
    def error_fits(self) -> bool:
        if self.binomial:
            noise = self._t(100 * LEVEL) * self.errors.std() / self.binomial_sd
            least = 1 / _LOOSE if len(self) < CALLS else 0
            if not least < self.claimed / self.binomial_sd < min(_SLACK + noise, _LOOSE):
                return False
        return bool(self.errors.min() >= 0) and self.varies_by(self.claimed)

    @property
    def error_within(self) -> float:
        """Return how far off the standard error may still be, as a fraction of it."""
        # A proportion's formula settles it, unless the spread hints at dependent draws.
        plain = abs(np.log(self.spread / self.binomial_sd)) < 0.15 or len(self) < CALLS
        if plain and self.binomial and 1 / _SLACK < self.claimed / self.binomial_sd < _SLACK:
            return _SLACK - 1
        return float(np.expm1(abs(np.log(self.claimed / self.spread)) + np.sqrt(2 / len(self))))

    def _t(self, level: float) -> float:
        return float(-special.stdtrit(len(self) - 1, level / 2) / np.sqrt(len(self)))

    def noise(self, level: float) -> float:
        """Return how far chance may have moved the mean of the estimates."""
        return float(self.spread * self._t(level))

    def reach(self, level: float) -> float:
        """Return how far from their mean the value that the estimates aim at may lie."""
        return float(self.spread * BIAS + self.noise(level))

    def aims_at(self, value: float, level: float = LEVEL) -> bool:
        return bool(abs(self.mean - value) <= (self.reach(level) or 0.005 * abs(value)))

    def varies_by(self, sd: float, level: float = LEVEL, slack: float = _SLACK) -> bool:
        df = len(self) - 1
        high, low = np.sqrt(special.chdtri(df, [level / 2, 1 - level / 2]) / df)
        return bool(sd * low / slack <= self.spread <= sd * high * slack)

    def honest(self, exact: float, level: float = LEVEL) -> bool:
        return bool(self.spread) and self.aims_at(exact, level) and self.error_fits


def as_pair(simulate: Simulation, pair: Array) -> Array:
    if pair.size != 2:
        got = "one number" if pair.size == 1 else f"shape {pair.shape}"
        raise Unjudgeable(
            f"Your function returned {got}, where two numbers are due: "
            "return estimate, standard_error."
        )
    simulate.answer.require_finite(pair)
    return pair.ravel()


def add_calls(
    pairs: list[Array], simulate: Simulation, size: int, calls: int, *, needed: int = 0
) -> None:
    """Bring `pairs` up to `calls`, or as near as the time allows, but to `needed` in any case."""
    while len(pairs) < calls:
        value = simulate(size) if len(pairs) < needed else simulate.if_time(size)
        if value is None:
            return
        pairs.append(as_pair(simulate, value))


def as_runs(size: int, pairs: list[Array]) -> Runs:
    return Runs(size, *np.transpose(pairs))
