"""Judge an estimate against the exact value, and its standard error against repeated calls."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from simcourse.checking.catalogue import declare
from simcourse.checking.declaring import MATCH, each_mistake, either
from simcourse.checking.exercise import Exercise
from simcourse.checking.result import Result
from simcourse.checking.running.calling import TooSlow, Unjudgeable
from simcourse.checking.running.simulation import Simulation
from simcourse.inputs.arrays import Array, as_array, as_count, as_number

from . import diagnosis
from .runs import BIAS, CALLS, LEAST_CALLS, MOST_CALLS, Runs, add_calls, as_runs

if TYPE_CHECKING:
    from simcourse.plots import Picture

Estimator = Callable[[int, np.random.Generator], Any]

_PILOT_CALLS = 40  # with min_size, which come first, so that slow code gets a verdict too
_LARGER = 4  # a few calls get this many times the size, which should halve the standard error


@dataclass(frozen=True)
class EstimateExercise(Exercise):
    exact: float
    mistakes: list[tuple[str, float | Estimator]]
    size: int
    min_size: int
    # Where the task is to cut the variance: the most that standard error × √size may be, and the
    # feedback for an honest answer that is noisier.
    noise_limit: tuple[float, str] = (np.inf, "")

    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        planned = _PILOT_CALLS * self.min_size + (CALLS + _LARGER * LEAST_CALLS) * self.size
        simulate = Simulation(answer, rng, planned)
        runs = self._runs(simulate)
        mistake = self._mistake(runs, simulate, rng)
        passed = not mistake and runs.honest(self.exact)
        most_noise, too_noisy = self.noise_limit
        if passed and runs.claimed * np.sqrt(runs.size) > most_noise:
            passed, mistake = False, too_noisy
        notes = [
            self._praise(runs) if passed else self._fault(runs, mistake),
            f"That is from {len(runs):,} calls with size = {runs.size:,}.",
            *simulate.notes(),
        ]
        lines = [" ".join(notes)]
        if not runs.aims_at(self.exact) and (not mistake or _all_or_none(runs)):
            lines += self.route()
        feedback = "\n".join(lines)
        if not self.shows_exact:
            return Result(name, passed, feedback, True, mistake)
        rows = [("estimate, on average", f"{self.exact:.4g}", f"{runs.mean:.4g}")]
        # In any other case, the sd of these estimates need not be that of a right answer's.
        if passed or (runs.binomial and runs.aims_at(self.exact)):
            rows.append(("standard error", f"{runs.true_sd:.2g}", f"{runs.claimed:.2g}"))
        return Result(name, passed, feedback, True, mistake, rows, partial(self._picture, runs))

    def what_to_give(self) -> str:
        return (
            "Give a function `(size, rng)` that simulates `size` times with the generator `rng`, "
            "and returns `(estimate, standard_error)`."
        )

    def tells_slips_apart(self) -> bool:
        # A slip that is given as a wrong answer cannot be measured without drawing.
        return all(abs(value - self.exact) > 0.0297 * abs(self.exact) for value in self._values)

    @property
    def _values(self) -> list[float]:
        """The wrong values that are declared as such."""
        return [way for _, way in self.mistakes if not callable(way)]

    def _runs(self, simulate: Simulation) -> Runs:
        """Return the calls on which the answer is judged. The draws alone decide how many."""
        pilot = self._pilot(simulate)
        pairs: list[Array] = []
        add_calls(pairs, simulate, self.size, CALLS, needed=0 if pilot else LEAST_CALLS)
        if len(pairs) < max(LEAST_CALLS, len(pilot) * self.min_size / self.size):
            return as_runs(self.min_size, pilot)
        runs = as_runs(self.size, pairs)
        while self._in_doubt(runs) and len(runs) < MOST_CALLS and not simulate.answer.shortened:
            add_calls(pairs, simulate, self.size, 2 * len(runs))
            runs = as_runs(self.size, pairs)
        return runs

    def _pilot(self, simulate: Simulation) -> list[Array]:
        pairs: list[Array] = []
        if self.min_size < self.size:
            try:
                add_calls(pairs, simulate, self.min_size, _PILOT_CALLS, needed=LEAST_CALLS)
            except Unjudgeable as problem:
                if not pairs or isinstance(problem, TooSlow):
                    raise
                return []  # so small a call may keep no draw; a real fault will show again
        return pairs

    def _in_doubt(self, runs: Runs) -> bool:
        if not runs.aims_at(self.exact):
            return any(diagnosis.may_yet_fit(runs, value, self.exact) for value in self._values)
        if not runs.honest(self.exact):
            return False
        # A pass must rule out each known slip, unless it lies within the bias that is allowed.
        rivals = [v for v in self._values if abs(v - self.exact) > 2 * BIAS * runs.spread]
        if any(runs.aims_at(value, diagnosis.NAMING) for value in rivals):
            return True
        return not (runs.aims_at(self.exact, 0.01) and runs.error_within < 0.15)

    def _fault(self, runs: Runs, mistake: str | None) -> str:
        if not mistake:
            return diagnosis.what_is_seen(runs, self.exact)
        if runs.aims_at(self.exact):
            return mistake
        if _all_or_none(runs):
            return f"{diagnosis.what_is_seen(runs, self.exact)} {MATCH}{mistake}"
        if diagnosis.is_close(runs, self.exact):
            return f"{MATCH}{mistake} The gap is small, so a rounded constant could leave it too."
        return MATCH + mistake

    def _praise(self, runs: Runs) -> str:
        bias = abs(runs.mean - self.exact) + 2 * runs.spread / np.sqrt(len(runs))
        return (
            f"The estimates centre on the exact value, to within about {bias:.1g}. They vary as "
            f"your standard error says, to within about {runs.error_within:.0%}."
        )

    def _mistake(self, runs: Runs, simulate: Simulation, rng: np.random.Generator) -> str | None:
        """Return the known mistakes that the evidence fits."""
        if not runs.aims_at(self.exact) and (listed := either(self._listed(runs, rng))):
            usual = diagnosis.estimate_slip(runs, self.exact) if runs.spread else None
            return either(filter(None, [listed, usual]))
        if not runs.spread:
            return None if simulate.uses_rng else diagnosis.NO_VARIATION
        if not runs.aims_at(self.exact):
            return diagnosis.estimate_slip(runs, self.exact)
        if runs.errors.min() < 0:
            return None
        power = _power_of_size(runs, simulate)
        if runs.error_fits and (power is None or power < -0.1):
            return None
        if diagnosis.ignores_size(simulate, runs.size):
            return diagnosis.IGNORES_SIZE
        return diagnosis.error_slip(runs, power) or either(self._listed(runs, rng))

    def _listed(self, runs: Runs, rng: np.random.Generator) -> Iterator[str]:
        """Yield the declared mistakes that fit."""
        for message, way in self.mistakes:
            if callable(way):
                fits = self._behaves_like(runs, way, rng)
            else:
                fits = not runs.aims_at(self.exact) and diagnosis.clearly_fits(
                    runs, way, self.exact
                )
            if fits:
                yield message

    def _behaves_like(self, runs: Runs, slip: Estimator, rng: np.random.Generator) -> bool:
        level = diagnosis.NAMING
        for calls in 6, 60:  # most are far off, which a few calls show
            wrong = as_runs(
                runs.size, [np.array(slip(runs.size, rng), float) for _ in range(calls)]
            )
            gap = abs(runs.mean - wrong.mean)
            if gap > np.hypot(runs.reach(level), wrong.reach(level)):
                return False
        if not 0.5 * wrong.spread <= runs.spread <= 2 * wrong.spread:
            return False
        if runs.aims_at(self.exact):
            return bool(abs(runs.claimed - wrong.claimed) < 0.05 * wrong.claimed)
        # A slip in the standard error alone does not explain estimates that are off.
        return not wrong.aims_at(self.exact, level) and gap <= abs(wrong.mean - self.exact) / 3

    def _picture(self, runs: Runs) -> "Picture":
        from simcourse import plots

        estimates, errors = np.clip([runs.estimates, abs(runs.errors)], -1e12, 1e12)[:, :50]
        title = "Your estimate ± 1.96 standard errors should miss 1 time in 20"
        return plots.intervals(estimates, 1.96 * errors, self.exact, title=title, xlabel="call")


def _all_or_none(runs: Runs) -> bool:
    """Tell whether the estimate is always 0 or always 1, as it is after many different slips."""
    return not runs.spread and runs.mean in (0, 1)


def _power_of_size(runs: Runs, simulate: Simulation) -> float | None:
    """Return the power of size in the claimed standard error, if there is time to find it."""
    pairs: list[Array] = []
    add_calls(pairs, simulate, _LARGER * runs.size, LEAST_CALLS)
    if len(pairs) < LEAST_CALLS:
        return None
    larger = as_runs(_LARGER * runs.size, pairs)
    return float(np.log(larger.claimed / runs.claimed) / np.log(_LARGER))


def estimate_exercise(
    exact: float,
    *,
    mistakes: Mapping[str, float | Estimator | list[float | Estimator]] | None = None,
    size: int = 5000,
    min_size: int | None = None,
    statement: str = "",
    steps: str = "",
    solution: str = "",
) -> Exercise:
    """Make an exercise whose answer is ``(size, rng) -> (estimate, standard_error)``.

    Parameters
    ----------
    exact : float
        The value to be estimated.
    mistakes : dict, optional
        From the feedback for a known mistake to the wrong value that it estimates, or to a wrong
        answer ``(size, rng) -> (estimate, standard_error)``, or to a list of them.
    size : int
        What `check` passes, in each of 100 calls or more. A few calls get four times as much.
    min_size : int, optional
        The size of the first calls, which are all that slow code gets: a fifth of `size` by
        default. Leave room for about ten hits of a rare event, or 30 kept draws of a ratio.
    statement, steps, solution : str
        See `Exercise`.
    """
    exact, size = as_number("exact", exact), as_count("size", size)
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
    return EstimateExercise(
        exact, known, size, least, statement=statement, steps=steps, solution=solution
    )


def add_estimate(
    name: str,
    exact: float,
    *,
    mistakes: Mapping[str, float | Estimator | list[float | Estimator]] | None = None,
    size: int = 5000,
    min_size: int | None = None,
    steps: str = "",
) -> None:
    """Declare an `estimate_exercise` under a name, for `check`.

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
    exercise = estimate_exercise(
        exact, mistakes=mistakes, size=size, min_size=min_size, steps=steps
    )
    declare(name, exercise)
