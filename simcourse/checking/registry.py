"""The exercises by name, and `check`."""

import difflib
from collections import UserDict
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import Any, Protocol

import numpy as np

from simcourse.checking.running.calling import Answer, Unjudgeable
from simcourse.checking.running.errors import in_words
from simcourse.checking.slips.search import CodeExercise, mending_edit
from simcourse.inputs.arrays import Seed, as_rng

from .result import Result

UNREADABLE = "check could not read your answer as numbers. The attempt ended in"


class Exercise(Protocol):
    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result: ...


class Interrupted(KeyboardInterrupt):
    def _render_traceback_(self) -> list[str]:  # what IPython shows in place of a traceback
        return [str(self)]


class _Exercises(UserDict[str, Exercise]):
    """Declares the course's exercises on first use, so that a notebook starts without them."""

    def __init__(self) -> None:
        self._found: dict[str, Exercise] = {}
        self._started = False

    @property
    def data(self) -> dict[str, Exercise]:  # type: ignore[override]
        if not self._started:
            self._started = True
            try:
                for module in MODULES:
                    import_module(module)
            except BaseException:  # after an interrupt, the next use takes up the rest
                self._started = False
                raise
        return self._found


MODULES: list[str] = []  # that declare the course's exercises
EXERCISES = _Exercises()
VERDICTS: dict[str, bool | None] = {}  # the latest for each name; None if it was not attempted
LECTURES: dict[int, dict[str, list[str]]] = {}  # each one's titles, and the names that they check
STEPS: dict[str, str] = {}  # the route through an exercise, for when no known slip fits


def route(name: str) -> list[str]:
    return [f"Hold your steps against these. {STEPS[name]}"] if name in STEPS else []


def has_pencil_part(name: str) -> bool:
    """Tell whether a lecture sets this exercise together with a question on paper."""
    parts = [names for titles in LECTURES.values() for names in titles.values() if name in names]
    return any(not isinstance(EXERCISES[part], CodeExercise) for names in parts for part in names)


def check(name: str, answer: Any, *, rng: Seed = 0) -> Result:
    """Judge an answer to an exercise by what it returns.

    Parameters
    ----------
    name : str
        The exercise, as the lecture names it.
    answer : function, number or array
        For a sampler, ``answer(size, rng) -> array``; for an estimate, ``answer(size, rng) ->
        (estimate, standard_error)``. Other functions take arrays. For a question on paper, the
        number or array itself, or a list of the parts.
    rng : Generator, int or None
        Fixed by default, so that the same answer gets the same verdict.

    Returns
    -------
    Result
        With `passed`. A wrong or broken answer gives a result, never an exception.

    Examples
    --------
    >>> from helpers import check
    >>> result = check("first_try", lambda size, rng: rng.normal(10, 2.4, size))
    >>> result.passed
    False
    >>> print(result)  # doctest: +ELLIPSIS
    first_try: not right yet. The spread is too large...
    """
    if not isinstance(name, str):
        raise TypeError("The exercise's name comes first, in quotes: check('name', function).")
    try:
        if name not in EXERCISES:
            (nearest,) = difflib.get_close_matches(name.lower(), EXERCISES, n=1, cutoff=0)
            raise ValueError(f"There is no exercise called {name!r}. Did you mean {nearest!r}?")
        with np.errstate(all="ignore"):  # a wild answer may overflow, or vary by 0
            result = _check(name, EXERCISES[name], answer, as_rng(rng))
    except KeyboardInterrupt:
        raise Interrupted(f"{name}: the check was interrupted, so there is no verdict.") from None
    VERDICTS[name] = result.passed if result.attempted else None
    if result.mistake and STEPS.get(name, "") not in result._feedback:
        return replace(result, _steps=route(name)[0])
    return result


def _check(name: str, exercise: Exercise, given: Any, rng: np.random.Generator) -> Result:
    if not isinstance(exercise, CodeExercise):
        return _judge(name, exercise, given, rng)
    if not callable(given):
        kind = "None" if given is None else f"a value of type {type(given).__name__}"
        feedback = f"check needs your function itself, but was given {kind}."
        return Result(name, False, f"{feedback} Write its name with no brackets after it.")
    answer = Answer(given)
    result = _judge(name, exercise, answer, rng)
    notes = [result._feedback]
    if result.attempted and not (result.passed or result.mistake or answer.stopped):
        with suppress(Exception):  # the verdict stands, whatever the search runs into
            notes += filter(None, [mending_edit(given, exercise, rng)])
    if answer.drew:
        notes.append("What it draws or displays is not shown, as check calls it many times.")
    return replace(result, _feedback="\n".join(notes), _printed=answer.printed)


def _judge(name: str, exercise: Exercise, answer: Any, rng: np.random.Generator) -> Result:
    try:
        return exercise.judge(name, answer, rng)
    except Unjudgeable as problem:
        return Result(name, False, str(problem), problem.attempted, problem.mistake)
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # from an object whose own methods are broken
        return Result(name, False, f"{UNREADABLE} {in_words(error)}")
