"""Judge an estimate against the exact value, and its standard error against repeated calls."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from simcourse import plots
from simcourse.checking.declaring import MATCH, as_name, each_mistake, either
from simcourse.checking.registry import EXERCISES, route
from simcourse.checking.result import Result
from simcourse.checking.running.calling import PATIENCE, Answer, Simulation
from simcourse.checking.samplers.fit import LEVEL
from simcourse.checking.slips.small_edits import FAR_FETCHED
from simcourse.inputs.arrays import as_array, as_count, as_number

from . import diagnosis
from .runs import CALLS, Runs, one_run, run

Estimator = Callable[[int, np.random.Generator], Any]


@dataclass(frozen=True)
class EstimateExercise:
    exact: float
    mistakes: list[tuple[str, float | Estimator]]
    size: int
    min_size: int
    edit_ranks = FAR_FETCHED  # a wild edit can hit one number by chance

    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        simulate = Simulation(answer, rng)
        runs = run(simulate, self._affordable(simulate), CALLS, PATIENCE)
        while self._in_doubt(runs) and answer.spent < PATIENCE / 2 and len(runs) < 64 * CALLS:
            runs = run(simulate, runs.size, 2 * len(runs), PATIENCE, runs)
        mistake = self._mistake(runs, simulate, rng)
        passed = not mistake and runs.honest(self.exact)
        notes = [
            self._praise(runs) if passed else mistake or diagnosis.what_is_seen(runs, self.exact),
            f"That is from {len(runs):,} calls with size = {runs.size:,}.",
        ]
        # Many slips give next to no hits, or always the same, so to name one is only a guess.
        vague = not 0 < runs.reach(LEVEL) < 0.25 * abs(runs.mean)
        if not runs.aims_at(self.exact):
            notes[0] = ("Perhaps: " if vague else MATCH) + mistake if mistake else notes[0]
            notes += route(name) if vague or not mistake else []
        if passed and (runs.size < self.size or len(runs) < CALLS):
            notes.append("Faster code, without a loop over the draws, would get a sharper test.")
        rows = [
            ("estimate, on average", f"{self.exact:.4g}", f"{runs.mean:.4g}"),
            ("standard error", f"{runs.true_sd:.2g}", f"{runs.claimed:.2g}"),
        ]
        feedback = " ".join([*notes, *simulate.notes()])
        return Result(name, passed, feedback, True, mistake, rows, partial(self._picture, runs))

    def survives(self, answer: Answer, rng: np.random.Generator, effort: int) -> bool:
        size, calls = ((self.size, 5), (self.size, 20), (10 * self.size, CALLS))[effort]
        runs = run(Simulation(answer, rng), size, calls, PATIENCE / 4)
        if effort == 2:
            return runs.honest(self.exact, 0.001)
        return bool(abs(runs.mean - self.exact) < diagnosis.CLOSE * runs.spread)

    def _affordable(self, simulate: Simulation) -> int:
        """Return a size for which all the calls fit in the time."""
        answer, size = simulate.answer, self.min_size
        one_run(simulate, size)  # the first call may be slowed by imports
        while size < self.size:
            before, larger = answer.spent, min(2 * size, self.size)
            one_run(simulate, size)
            if (answer.spent - before) * larger / size * 1.3 * CALLS > PATIENCE:
                break
            size = larger
        return size

    def _in_doubt(self, runs: Runs) -> bool:
        clear = runs.aims_at(self.exact, 0.01) and runs.error_within < 0.15
        return runs.honest(self.exact) and not clear

    def _praise(self, runs: Runs) -> str:
        bias = abs(runs.mean - self.exact) + 2 * runs.spread / np.sqrt(len(runs))
        return (
            f"The estimates centre on the exact value, to within about {bias:.1g}. They vary as "
            f"your standard error says, to within about {runs.error_within:.0%}."
        )

    def _mistake(self, runs: Runs, simulate: Simulation, rng: np.random.Generator) -> str | None:
        """Return the known mistakes that the evidence fits."""
        if not runs.aims_at(self.exact) and (listed := either(self._listed(runs, rng))):
            return listed
        if not runs.spread:
            return None if simulate.uses_rng else diagnosis.NO_VARIATION
        if not runs.aims_at(self.exact):
            return diagnosis.estimate_slip(runs, self.exact)
        if runs.errors.min() < 0 or (len(runs) < CALLS and runs.error_fits):
            return None  # there is no need, or no time, to try another size
        larger = run(simulate, 4 * runs.size, 5 if len(runs) >= CALLS else 2)
        # Four times the draws should halve the error. `power` is that of n in the claimed one.
        power = np.log(larger.claimed / runs.claimed) / np.log(4)
        if runs.error_fits and power < -0.1:
            return None
        if diagnosis.ignores_size(simulate, runs.size):
            return diagnosis.IGNORES_SIZE
        return diagnosis.error_slip(runs, power) or either(self._listed(runs, rng))

    def _listed(self, runs: Runs, rng: np.random.Generator) -> Iterator[str]:
        """Yield the declared mistakes that fit."""
        errors_only, level = runs.aims_at(self.exact), 100 * LEVEL
        for message, way in self.mistakes:
            if not callable(way):
                yield from [message] * (not errors_only and runs.aims_at(way, level))
                continue
            for calls in 6, 60:  # most are far off, which a few calls show
                pairs = np.array([way(runs.size, rng) for _ in range(calls)], float)
                wrong = Runs(runs.size, *pairs.T)
                fits = abs(runs.mean - wrong.mean) <= np.hypot(
                    runs.reach(level), wrong.reach(level)
                )
                if not fits:
                    break
            if errors_only:
                fits &= abs(runs.claimed - wrong.claimed) < 0.05 * wrong.claimed
            if fits and 0.5 * wrong.spread <= runs.spread <= 2 * wrong.spread:
                yield message

    def _picture(self, runs: Runs) -> plots.Picture:
        shown = np.clip([runs.estimates, 1.96 * abs(runs.errors)], -1e12, 1e12)[:, :50]
        title = "Your estimate ± 1.96 standard errors should miss 1 time in 20"
        return plots.intervals(shown[0], shown[1], self.exact, title=title, xlabel="call")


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
