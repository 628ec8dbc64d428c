"""A homework sheet as it runs in a student's notebook."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from simcourse.checking.catalogue import catalogue, kind_named
from simcourse.checking.exercise import Exercise
from simcourse.checking.kinds import Kind, as_seed
from simcourse.checking.result import Result
from simcourse.checking.verdicts import verdict
from simcourse.inputs.arrays import brief
from simcourse.practice.problems import Markdown

FORMAT = 2
NO_ID = "Type your ID between the quotes at the top of the sheet, and run that cell."
_WRITE = "Answer in the cells below, and add any that you need. Save with your figures showing."


def plain_id(student_id: object) -> str:
    """Return an ID without the spaces and capitals that two typings of it may differ in."""
    return "".join(unicodedata.normalize("NFKC", str(student_id)).casefold().split())


def kind_of(label: str) -> str:
    return label.partition("#")[0]


def first_format_seed(label: str, student_id: str, seed: str) -> str:
    return f"{as_seed(seed)}/{label}/{plain_id(student_id)}"


def problem_for(kind: Kind, label: str, student_id: str, seed: str, version: int) -> Exercise:
    """Return a problem with a student's numbers, and with its answer."""
    if version == 1:
        return kind.version(first_format_seed(label, student_id, seed), sheet=True)
    seed, student_id = as_seed(seed), plain_id(student_id)
    turn = label.partition("#")[2] or "1"
    if not (turn.isdecimal() and int(turn)):
        raise ValueError(f"A kind that is set again takes #2, #3 and so on, and not #{turn}.")
    drawn = list(islice(kind.draws(f"{seed}/{student_id}", sheet=True), int(turn)))
    if not drawn:
        raise ValueError(f"`where` refuses every version of the kind {kind.name!r}.")
    return kind.fixed(drawn[(int(turn) - 1) % len(drawn)])


class Sheet:
    """One student's numbers for a homework. `simcourse sheet` writes the notebook that uses it.

    A problem's label is the name of its kind. A kind that is set again takes "#2", and so on.

    Parameters
    ----------
    student_id : str
        Spaces and capitals make no difference.
    seed : str
        Gives the same student other numbers on another sheet.
    version : int
        Of the sheet's format. In 2, the numbers do not depend on a kind's answer or its slips.
    """

    def __init__(self, student_id: str | int, *, seed: str, version: int = 1) -> None:
        if version not in range(1, FORMAT + 1):
            raise ValueError(f"This sheet has version {version!r}. Update the course to use it.")
        if not isinstance(student_id, str | int):
            raise TypeError(f"student_id must be text in quotes, not {brief(student_id)}.")
        self._id, self._seed, self._version = plain_id(student_id), as_seed(seed), version

    def problem(self, label: str) -> str:
        """Return a problem's statement, with this student's numbers."""
        if not self._id:
            return Markdown(NO_ID)
        return Markdown(self._exercise(label).wording())

    def check(
        self,
        label: str,
        answer: Any,
        *more: Any,
        full: bool = False,
        points: float | Sequence[float] = 1,
    ) -> Result:
        """Judge an answer as marking will, but give no exact value away.

        Marking reads `points` in the instructor's copy. A list has those of each part.
        """
        if not self._id:
            return Result(label, False, NO_ID, attempted=False)
        answer = [answer, *more] if more else answer
        return verdict(label, replace(self._exercise(label), shows_exact=False), answer, full=full)

    def written(self, label: str, *, points: float = 1) -> str:
        """Set a question that the instructor marks by reading the cells under its heading."""
        return Markdown(_WRITE)

    def _exercise(self, label: str) -> Exercise:
        if label in catalogue().exercises and label not in catalogue().kinds:
            return catalogue().exercises[label]
        return problem_for(kind_named(kind_of(label)), label, self._id, self._seed, self._version)
