"""A homework sheet as it runs in a student's notebook."""

import unicodedata
from dataclasses import replace
from typing import Any

from simcourse.checking.catalogue import kind_named
from simcourse.checking.exercise import Exercise
from simcourse.checking.kinds import as_seed
from simcourse.checking.result import Result
from simcourse.checking.verdicts import verdict
from simcourse.inputs.arrays import brief
from simcourse.practice.problems import Markdown

FORMAT = 1
NO_ID = "Type your ID between the quotes at the top of the sheet, and run that cell."


def plain_id(student_id: object) -> str:
    """Return an ID without the spaces and capitals that two typings of it may differ in."""
    return "".join(unicodedata.normalize("NFKC", str(student_id)).casefold().split())


def kind_of(label: str) -> str:
    return label.partition("#")[0]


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
        Of the sheet's format.
    """

    def __init__(self, student_id: str | int, *, seed: str, version: int = FORMAT) -> None:
        if version != FORMAT:
            raise ValueError(f"This sheet has version {version!r}. Update the course to use it.")
        if not isinstance(student_id, str | int):
            raise TypeError(f"student_id must be text in quotes, not {brief(student_id)}.")
        self._id, self._seed = plain_id(student_id), as_seed(seed)

    def problem(self, label: str) -> str:
        """Return a problem's statement, with this student's numbers."""
        if not self._id:
            return Markdown(NO_ID)
        exercise = exercise_of(self, label)
        return Markdown(f"{exercise.statement}\n\n{exercise.what_to_give()}")

    def check(self, label: str, answer: Any, *, full: bool = False) -> Result:
        """Judge an answer as marking will, but give no exact value away."""
        if not self._id:
            return Result(label, False, NO_ID, attempted=False)
        return verdict(label, exercise_of(self, label), answer, full=full)


def exercise_of(sheet: Sheet, label: str) -> Exercise:
    """Return a problem with this student's numbers, and with its answer."""
    found = kind_named(kind_of(label)).version(f"{sheet._seed}/{label}/{sheet._id}", sheet=True)
    return replace(found, shows_exact=False)
