"""One version of a kind, as a student meets it."""

import inspect
import zlib
from contextlib import suppress
from typing import Any

from simcourse.checking.kinds import Kind
from simcourse.checking.record import Entry, now, record
from simcourse.checking.result import Result
from simcourse.checking.verdicts import verdict
from simcourse.inputs.arrays import Seed


class Markdown(str):
    """Text that a notebook typesets, and that prints as it is."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return str(self)


def _digest(answer: Any) -> str | None:
    with suppress(Exception):  # a student's object can do anything
        text = inspect.getsource(answer) if callable(answer) else repr(answer)
        return f"{zlib.crc32(text.encode()):08x}"
    return None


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
        return f"{self._exercise.statement}\n\n{self._exercise.what_to_give()}"

    def _repr_markdown_(self) -> str:
        return f"{self}\n\n{self._footer}".rstrip()

    def check(self, answer: Any, *, rng: Seed = 0, full: bool = False) -> Result:
        """Judge an answer, as `check` does for a lecture's exercise."""
        result = verdict(self.name, self._exercise, answer, rng=rng, full=full)
        unfinished = isinstance(answer, list | tuple) and any(part is ... for part in answer)
        if result.mistake or not unfinished:  # to check one part first is no miss
            record().add_verdict(self.name, result, seed=self.seed, answer=_digest(answer))
        return result

    def solution(self) -> str:
        """Return the worked solution. Before a pass, this counts as a miss."""
        self._note("solution")
        return Markdown(self._exercise.solution)

    def skip(self) -> None:
        """Leave this problem, so that `practice` gives another."""
        self._note("skipped")

    def _note(self, event: str) -> None:
        record().add(Entry(self.name, event, now(), seed=self.seed))
