"""Repeated calls of an estimator, and what they show of its bias and its standard error."""

import numpy as np
from scipy import special

from simcourse.checking.running.calling import Simulation, Unjudgeable
from simcourse.checking.samplers.fit import LEVEL
from simcourse.inputs.arrays import Array

CALLS = 100  # at first, if there is time
_BIAS = 0.1  # in standard errors. A ratio or an sd is rightly a little off at any finite size.
_SLACK = 1.1  # likewise for a standard error
_LOOSE = 1.5  # for one from very few calls, or from antithetic pairs, beside a share's formula


class Runs:
    """The results of calls with one size. Its numbers are NumPy's, which divide by 0 quietly."""

    def __init__(self, size: int, estimates: Array, errors: Array) -> None:
        self.size, self.estimates, self.errors = size, estimates, errors
        self.mean, self.claimed = estimates.mean(), np.sqrt(np.mean(errors**2))
        self.spread = np.float64(estimates.std(ddof=1) if np.ptp(estimates) else 0)
        hits = estimates * size
        shares = 0 < self.mean < 1 and np.allclose(hits, hits.round(), rtol=0)
        # The sd of a share of independent draws. If they vary by that, it is their sd, exactly.
        self.share_sd = np.sqrt(self.mean * (1 - self.mean) / size if shares else 0)
        self.binomial = bool(shares) and self.varies_by(self.share_sd, 10 * LEVEL, 1)
        self.true_sd = self.share_sd if self.binomial else self.spread

    def __len__(self) -> int:
        return len(self.estimates)

    @property
    def error_fits(self) -> bool:
        if self.binomial:
            noise = self._t(100 * LEVEL) * self.errors.std() / self.share_sd
            least = 1 / _LOOSE if len(self) < CALLS else 0
            if not least < self.claimed / self.share_sd < min(_SLACK + noise, _LOOSE):
                return False
        return bool(self.errors.min() >= 0) and self.varies_by(self.claimed)

    @property
    def error_within(self) -> float:
        """Return how far off the standard error may still be, as a fraction of it."""
        # A share's formula settles it, unless the spread hints at draws that are not independent.
        plain = abs(np.log(self.spread / self.share_sd)) < 0.15 or len(self) < CALLS
        if plain and self.binomial and 1 / _SLACK < self.claimed / self.share_sd < _SLACK:
            return _SLACK - 1
        return float(np.expm1(abs(np.log(self.claimed / self.spread)) + np.sqrt(2 / len(self))))

    def _t(self, level: float) -> float:
        return float(-special.stdtrit(len(self) - 1, level / 2) / np.sqrt(len(self)))

    def reach(self, level: float) -> float:
        """Return how far from their mean the value that the estimates aim at may lie."""
        return float(self.spread * (_BIAS + self._t(level)))

    def aims_at(self, value: float, level: float = LEVEL) -> bool:
        return bool(abs(self.mean - value) <= (self.reach(level) or 0.005 * abs(value)))

    def varies_by(self, sd: float, level: float = LEVEL, slack: float = _SLACK) -> bool:
        df = len(self) - 1
        high, low = np.sqrt(special.chdtri(df, [level / 2, 1 - level / 2]) / df)
        return bool(sd * low / slack <= self.spread <= sd * high * slack)

    def honest(self, exact: float, level: float = LEVEL) -> bool:
        return bool(self.spread) and self.aims_at(exact, level) and self.error_fits


def one_run(simulate: Simulation, size: int, seed: int | None = None) -> Array:
    pair = simulate(size, seed)
    if pair.size != 2:
        got = "one number" if pair.size == 1 else f"shape {pair.shape}"
        raise Unjudgeable(
            f"Your function returned {got}, where two numbers are due: "
            "return estimate, standard_error."
        )
    simulate.answer.require_finite(pair)
    return pair.ravel()


def run(
    simulate: Simulation, size: int, calls: int, until: float = np.inf, earlier: Runs | None = None
) -> Runs:
    """Bring the calls up to `calls`, or as near as the time allows, but to five at least."""
    pairs = [*np.column_stack([earlier.estimates, earlier.errors])] if earlier else []
    while len(pairs) < calls and (len(pairs) < 5 or simulate.answer.spent < until):
        pairs.append(one_run(simulate, size))
    return Runs(size, *np.transpose(pairs))
