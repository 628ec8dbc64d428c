"""Judge an estimate against the exact value, and its standard error against repeated calls."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from simcourse import plots
from simcourse.checking.running.calling import PATIENCE, Answer, Simulation, Unjudgeable
from simcourse.checking.samplers.fit import LEVEL
from simcourse.inputs.arrays import Array, as_array, as_count, as_number

from .declaring import as_name, each_mistake
from .registry import EXERCISES
from .result import Result

Estimator = Callable[[int, np.random.Generator], Any]

_CALLS = 100  # and four times as many, if these leave a doubt
_BIAS = 0.1  # in standard errors. A ratio or an sd is rightly a little off at any finite size.
_SLACK = 1.1  # likewise for a standard error
_LOOSE = 1.5  # for one beside a share's formula, which draws in antithetic pairs rightly beat

OR_ELSE = " Or else: "  # between slips that give the same numbers, as when the draws' sd is near 1

SWAPPED_PAIR = (
    "The two numbers are swapped. Return the estimate first, and then its standard error."
)
PERCENT = "The estimate is in percent. Give a chance as a fraction of 1."
COMPLEMENT = "This is the chance of the opposite event. Is a comparison the wrong way round?"
TOTAL = "This is a total or a count. An estimate is an average: divide by the number of draws."
NO_ROOT_N = "The standard error is the sd of single draws. It is still to be divided by √n."
NOT_SHRINKING = (
    "The standard error does not shrink as size grows. Divide the sd of the values that you "
    "average by √n, where n is how many they are, and not a fixed number."
)
N_FOR_ROOT_N = "The standard error is divided by n, where √n is due."
VARIANCE_OF_MEAN = "This is the estimate's variance. Its standard error is the root of that."
VARIANCE_FOR_SD = "The standard error has the draws' variance on top, where their sd is due."
TIMES_ROOT_N = "The standard error grows with n. It is the sd of the draws divided by √n."
IGNORES_SIZE = "Your function ignores size. Simulate that many times, whatever number is passed."
FIXED_N = (
    "The standard error stays the same when size grows. Is its n a fixed number, and not size?"
)
NO_VARIATION = (
    "The estimate comes from a formula, or from a generator that is seeded inside the function. "
    "Simulate with the rng that is passed in."
)


@dataclass(frozen=True)
class Runs:
    """The results of repeated calls with one size."""

    size: int
    estimates: Array
    errors: Array

    @property
    def mean(self) -> float:
        return float(self.estimates.mean())

    @property
    def spread(self) -> float:
        return float(self.estimates.std(ddof=1)) if np.ptp(self.estimates) else 0.0

    @property
    def claimed(self) -> float:
        return float(np.sqrt(np.mean(self.errors**2)))

    @property
    def share_sd(self) -> float:
        """Return the sd of a share of `size` independent draws, or 0 if these are no shares."""
        hits = self.estimates * self.size
        shares = 0 < self.mean < 1 and np.allclose(hits, hits.round(), rtol=0)
        return float(np.sqrt(self.mean * (1 - self.mean) / self.size)) if shares else 0.0

    @property
    def by_formula(self) -> bool:
        """Tell whether the calls are so few that the formula knows their sd better than they do."""
        return len(self.estimates) < _CALLS and self.share_sd > 0

    @property
    def true_sd(self) -> float:
        return self.share_sd if self.by_formula else self.spread

    @property
    def error_fits(self) -> bool:
        if self.by_formula and not 1 / _LOOSE < self.claimed / self.share_sd < _LOOSE:
            return False
        return self.varies_by(self.claimed)

    def reach(self, level: float) -> float:
        """Return how far from their mean the value that the estimates aim at may lie."""
        n = len(self.estimates)
        return float(self.spread * (_BIAS - special.stdtrit(n - 1, level / 2) / np.sqrt(n)))

    def aims_at(self, value: float, level: float = LEVEL) -> bool:
        return abs(self.mean - value) <= (self.reach(level) or 0.005 * abs(value))

    def varies_by(self, sd: float, level: float = LEVEL, slack: float = _SLACK) -> bool:
        df = len(self.estimates) - 1
        high, low = np.sqrt(special.chdtri(df, [level / 2, 1 - level / 2]) / df)
        return bool(sd * low / slack <= self.spread <= sd * high * slack)

    def honest(self, exact: float, level: float = LEVEL, slack: float = _SLACK) -> bool:
        return self.aims_at(exact, level) and self.varies_by(self.claimed, level, slack)


def _pair(simulate: Simulation, size: int, seed: int | None = None) -> Array:
    pair = simulate(size, seed)
    if pair.size != 2:
        got = "one number" if pair.size == 1 else f"shape {pair.shape}"
        raise Unjudgeable(
            f"Your function returned {got}, where two numbers are due: "
            "return estimate, standard_error."
        )
    simulate.answer.require_finite(pair)
    return pair.ravel()


def _runs(simulate: Simulation, size: int, calls: int, until: float = np.inf) -> Runs:
    pairs: list[Array] = []
    while len(pairs) < calls and (len(pairs) < 5 or simulate.answer.spent < until):
        pairs.append(_pair(simulate, size))
    return Runs(size, *np.transpose(pairs))


@dataclass(frozen=True)
class EstimateExercise:
    exact: float
    mistakes: list[tuple[str, float | Estimator]]
    size: int
    min_size: int
    sharp = False  # an error is known to a tenth or so, which a far-fetched edit can hit by chance

    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        simulate = Simulation(answer, rng)
        runs = _runs(simulate, self._affordable(simulate), _CALLS, PATIENCE)
        with np.errstate(all="ignore"):  # a wild estimate may overflow
            doubt = runs.honest(self.exact) and not runs.honest(self.exact, 0.01, 1)
            if doubt and answer.spent < PATIENCE / 2:
                runs = _runs(simulate, runs.size, 4 * _CALLS, PATIENCE)
            mistake = self._mistake(runs, simulate, rng)
            faults = self._faults(runs)
            rows = [
                ("estimate, on average", f"{self.exact:.4g}", f"{runs.mean:.4g}"),
                ("standard error", f"{runs.true_sd:.2g}", f"{runs.claimed:.2g}"),
            ]
        passed, calls = not (mistake or faults), len(runs.estimates)
        if passed:
            faults = ["The estimates centre on the exact value, and vary as your error says."]
        notes = [*filter(None, [mistake]), *faults]
        notes.append(f"That is from {calls} calls with size = {runs.size:,}.")
        if passed and calls < _CALLS and not runs.by_formula:
            notes.append("So few calls would show only a gross fault in the standard error.")
        if passed and (runs.size < self.size or calls < _CALLS):
            notes.append("Faster code, without a loop over the draws, would get a sharper test.")
        feedback = " ".join([*notes, *simulate.notes()])
        return Result(name, passed, feedback, True, mistake, rows, partial(self._picture, runs))

    def survives(self, answer: Answer, rng: np.random.Generator, effort: int) -> bool:
        runs = _runs(Simulation(answer, rng), self.size, (5, 40, 200)[effort], PATIENCE / 4)
        return runs.spread > 0 and runs.honest(self.exact, (0.001, 1e-4, 0.001)[effort], 1)

    def _affordable(self, simulate: Simulation) -> int:
        """Return a size for which all the calls fit in the time."""
        answer, size = simulate.answer, self.min_size
        _pair(simulate, size)  # the first call may be slowed by imports
        while size < self.size:
            before, larger = answer.spent, min(2 * size, self.size)
            _pair(simulate, size)
            if (answer.spent - before) * larger / size * 1.3 * _CALLS > PATIENCE:
                break
            size = larger
        return size

    def _faults(self, runs: Runs) -> list[str]:
        if not runs.spread:
            return [f"The estimate is always {runs.mean:.4g}, where it should vary by chance."]
        faults = []
        if not runs.aims_at(self.exact):
            way = "high" if runs.mean > self.exact else "low"
            faults.append(f"The estimates are too {way}, by more than chance explains.")
        if runs.errors.min() < 0:
            faults.append("A standard error cannot be negative.")
        elif not runs.error_fits:
            lead = "" if faults else "The estimates are right. "
            ratio = runs.claimed / runs.true_sd
            way = "large" if ratio > 1 else "small"
            faults.append(
                f"{lead}The standard error is too {way}: about {_two_digits(ratio)} times the sd "
                "that the estimates really have. It is the sd of the very values that are "
                "averaged, divided by the root of how many they are, with no further factor. "
                "If yours is that already, the values are not independent: is something drawn once "
                "for the whole call, or computed from the whole sample?"
            )
            if abs(ratio / (runs.true_sd * np.sqrt(runs.size)) - 1) < 0.2:
                faults.append("A variance in place of that sd would give about this much.")
        return faults

    def _mistake(self, runs: Runs, simulate: Simulation, rng: np.random.Generator) -> str | None:
        """Return the known mistake that the evidence fits."""
        if not runs.spread:
            listed = self._listed(runs, rng) if not runs.aims_at(self.exact) else None
            return listed or (None if simulate.uses_rng else NO_VARIATION)
        if not runs.aims_at(self.exact):
            return self._listed(runs, rng) or self._estimate_slip(runs)
        if len(runs.estimates) < _CALLS and runs.error_fits:
            return None  # there is no time to try another size
        larger = _runs(simulate, 4 * runs.size, 5 if len(runs.estimates) >= _CALLS else 2)
        # Four times the draws should halve the error. `power` is that of n in the claimed one.
        power = np.log(larger.claimed / runs.claimed) / np.log(4)
        if runs.error_fits:
            if power < -0.1:
                return None
            return IGNORES_SIZE if _ignores_size(simulate, runs.size) else FIXED_N
        return self._listed(runs, rng) or _error_slip(runs, power)

    def _estimate_slip(self, runs: Runs) -> str | None:
        chance = 0 < self.exact < 1
        if Runs(runs.size, runs.errors, runs.estimates).honest(self.exact):
            return SWAPPED_PAIR
        slips = {
            PERCENT: chance and runs.aims_at(100 * self.exact),
            COMPLEMENT: chance and runs.aims_at(1 - self.exact),
            TOTAL: runs.aims_at(runs.size * self.exact),
        }
        return next((slip for slip, fits in slips.items() if fits), None)

    def _listed(self, runs: Runs, rng: np.random.Generator) -> str | None:
        """Return the nearest of the declared mistakes that fit."""
        gaps, errors_only = [], runs.aims_at(self.exact)
        for message, way in self.mistakes:
            if not callable(way):
                if not errors_only and runs.aims_at(way, 100 * LEVEL):
                    gaps.append((abs(runs.mean - way), message))
                continue
            for calls in 6, 60:  # most are far off, which a few calls show
                pairs = np.array([way(runs.size, rng) for _ in range(calls)], float)
                wrong = Runs(runs.size, *pairs.T)
                gap = abs(runs.mean - wrong.mean)
                fits = gap <= np.hypot(runs.reach(100 * LEVEL), wrong.reach(100 * LEVEL))
                if not fits:
                    break
            if errors_only:
                fits &= abs(runs.claimed - wrong.claimed) < 0.15 * wrong.claimed
            if fits and 0.5 * wrong.spread <= runs.spread <= 2 * wrong.spread:
                gaps.append((gap, message))
        return min(gaps)[1] if gaps else None

    def _picture(self, runs: Runs) -> plots.Picture:
        shown = np.clip([runs.estimates, 1.96 * abs(runs.errors)], -1e12, 1e12)[:, :50]
        title = "Your estimate ± 1.96 standard errors should miss 1 time in 20"
        return plots.intervals(shown[0], shown[1], self.exact, title=title, xlabel="call")


def _two_digits(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}"


def _ignores_size(simulate: Simulation, size: int) -> bool:
    return all(_pair(simulate, size, k)[0] == _pair(simulate, 2 * size, k)[0] for k in (1, 2, 3))


def _error_slip(runs: Runs, power: float) -> str | None:
    """Return the usual slip that turns the estimates' real sd into the claimed standard error."""
    n, claimed, binomial = runs.size, runs.claimed, runs.share_sd
    # For each slip: the power of n in what it gives, and the sd that it would have come from.
    slips = {
        NO_ROOT_N: (0, claimed / np.sqrt(n)),
        N_FOR_ROOT_N: (-1, claimed * np.sqrt(n)),
        VARIANCE_OF_MEAN: (-1, np.sqrt(claimed)),
        VARIANCE_FOR_SD: (-0.5, np.sqrt(claimed / np.sqrt(n))),
        TIMES_ROOT_N: (0.5, claimed / n),
    }
    fitting = {slip: sd for slip, (due, sd) in slips.items() if abs(power - due) < 0.25}
    if binomial and runs.varies_by(binomial):
        # The sd of a share is known exactly, which tells apart slips that are close.
        found = [slip for slip, sd in fitting.items() if abs(sd / binomial - 1) < 0.03]
    else:
        found = [slip for slip, sd in fitting.items() if runs.varies_by(sd, 100 * LEVEL, 1)]
        if any(runs.varies_by(claimed * by, 100 * LEVEL, 1) for by in (0.5, 2)):
            found = []  # a stray factor would explain it as well
    if not found and abs(power) < 0.25 and claimed > 3 * runs.spread:
        return NOT_SHRINKING
    return OR_ELSE.join(found) or None


def add_estimate(
    name: str,
    exact: float,
    *,
    mistakes: Mapping[str, float | Estimator | list[float | Estimator]] | None = None,
    size: int = 5000,
    min_size: int | None = None,
) -> None:
    """Declare an exercise whose answer is ``(size, rng) -> (estimate, standard_error)``.

    Parameters
    ----------
    name : str
        For `check`. Declaring a name again replaces it.
    exact : float
        The value to be estimated.
    mistakes : dict, optional
        From the feedback for a known mistake to the wrong value that it estimates, or to a wrong
        answer ``(size, rng) -> (estimate, standard_error)``, or to a list of them.
    size : int
        What `check` passes, in each of about 100 calls. A few calls get four times as much.
    min_size : int, optional
        The least that a call can work with, to which slow code is cut: a fifth of `size` by
        default. Leave room for about ten hits of a rare event, or 30 kept draws of a ratio.

    Examples
    --------
    >>> from helpers import check
    >>> add_estimate("mean_square", 1 / 3, mistakes={"The mean is squared.": 1 / 4})
    >>> def answer(size, rng):
    ...     squares = rng.random(size) ** 2
    ...     return squares.mean(), squares.std()
    >>> check("mean_square", answer).mistake
    'The standard error is the sd of single draws. It is still to be divided by √n.'
    """
    name, exact, size = as_name(name), as_number("exact", exact), as_count("size", size)
    least = max(2, size // 5) if min_size is None else as_count("min_size", min_size)
    if not 2 <= least <= size:
        raise ValueError(
            f"size and min_size must have 2 ≤ min_size ≤ size, not {least} and {size}."
        )
    known = []
    for message, way in each_mistake(mistakes, "the wrong value, or to a wrong answer"):
        label = f"mistakes[{message!r}]"
        if not callable(way):
            way = as_number(label, way)
        elif as_array(label, way(least, np.random.default_rng(0))).shape != (2,):
            raise ValueError(f"{label} must return two numbers: estimate, standard_error.")
        known.append((message, way))
    EXERCISES[name] = EstimateExercise(exact, known, size, least)
