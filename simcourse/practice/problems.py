"""One version of a kind, as a student meets it."""

from dataclasses import replace
from typing import Any

from simcourse.checking.kinds import Kind
from simcourse.checking.pencil import PencilExercise
from simcourse.checking.record import UNJUDGED, Entry, event_of, now, record
from simcourse.checking.result import Result
from simcourse.checking.verdicts import verdict
from simcourse.inputs.arrays import Seed

from .left_over import is_left_over, running_cell

LEFT_OVER = (
    "This cell may be left from an earlier problem, so it has done nothing. If you mean it for "
    "this one, run it once more."
)


class Markdown(str):
    """Text that a notebook typesets, and that prints as it is."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return str(self)


class Problem:
    """A problem with numbers of its own. ``str(problem)`` is its statement.

    Attributes
    ----------
    name : str
        Its kind.
    seed : str
        ``practice(name, seed=seed)`` gives this problem again.
    """

    def __init__(self, kind: Kind, seed: str, *, footer: str = "") -> None:
        self.name = kind.name
        self.seed = seed
        self._exercise = kind.version(seed)
        self._footer = footer

    def __repr__(self) -> str:
        return self._exercise.wording()

    def _repr_markdown_(self) -> str:
        return f"{self}\n\n{self._footer}".rstrip()

    def check(self, answer: Any, *more: Any, rng: Seed = 0, full: bool = False) -> Result:
        """Judge an answer, as `check` does for a lecture's exercise."""
        answer = [answer, *more] if more else answer
        if answer is not ... and self._is_left_over():
            return Result(self.name, False, LEFT_OVER, attempted=False)
        result = verdict(self.name, self._exercise, answer, rng=rng, full=full)
        if answer is ...:
            return result
        exercise = self._exercise
        unfinished = isinstance(exercise, PencilExercise) and None in exercise.right_parts(answer)
        # To check one part first is no miss.
        counts = result.passed or result.mistake or not unfinished
        self._note(event_of(result) if counts else UNJUDGED, result.mistake)
        return record().told(result)

    def solution(self) -> str:
        """Return the worked solution. Before a pass, this counts as a miss."""
        if self._is_left_over():
            return Markdown(LEFT_OVER)
        self._note("solution")
        return Markdown(self._exercise.solution)

    def skip(self) -> None:
        """Leave this problem, so that `practice` gives another."""
        if self._is_left_over():
            print(LEFT_OVER)
        else:
            self._note("skipped")

    def _is_left_over(self) -> bool:
        cell = running_cell()
        return bool(cell and is_left_over(cell, (self.name, self.seed), record().entries()))

    def _note(self, event: str, slip: str | None = None) -> None:
        cell = running_cell()
        new = Entry(self.name, event, now(), slip, self.seed, cell=cell.name if cell else None)
        if not (cell and any(replace(old, time=new.time) == new for old in record().entries())):
            record().add(new)
