"""The exercises by name, and `check`."""

import difflib
from collections import UserDict
from dataclasses import replace
from importlib import import_module
from typing import Any

import numpy as np

from simcourse.checking.running.calling import Answer, TooSlow, Unjudgeable
from simcourse.checking.running.errors import in_words
from simcourse.checking.running.simulation import SPEED_UP
from simcourse.inputs.arrays import Seed, as_rng, brief

from .declaring import as_name
from .exercise import Exercise
from .record import record
from .result import Result

UNREADABLE = "check could not read your answer as numbers. The attempt ended in"
FULL_TEST = "add full=True to the call of check"


class Interrupted(KeyboardInterrupt):
    def __init__(self, name: str) -> None:
        super().__init__(f"{name}: the check was interrupted, so there is no verdict.")

    def _render_traceback_(self) -> list[str]:  # what IPython shows in place of a traceback
        return [str(self)]


class _Exercises(UserDict[str, Exercise]):
    """Declares the course's exercises on first use, so that a notebook starts without them."""

    def __init__(self) -> None:
        self._found: dict[str, Exercise] = {}
        self._started = False

    def load(self) -> None:
        """Declare the course's exercises, and with them its kinds and its lectures' lists."""
        if not self._started:
            self._started = True
            try:
                for module in MODULES:
                    import_module(module)
            except BaseException:  # after an interrupt, the next use takes up the rest
                self._started = False
                raise

    @property
    def data(self) -> dict[str, Exercise]:  # type: ignore[override]
        self.load()
        return self._found


MODULES: list[str] = []  # that declare the course's exercises
EXERCISES = _Exercises()
LECTURES: dict[int, dict[str, list[str]]] = {}  # each one's titles, and the names that they check


def declare(name: str, exercise: Exercise) -> None:
    """Give an exercise the name by which `check` knows it. Declaring a name again replaces it."""
    if not isinstance(exercise, Exercise):
        raise TypeError(
            f"exercise must be an Exercise, as pencil_exercise makes, not {brief(exercise)}."
        )
    EXERCISES[as_name(name)] = exercise


def has_pencil_part(name: str) -> bool:
    """Tell whether a lecture sets this exercise together with a question on paper."""
    parts = [names for titles in LECTURES.values() for names in titles.values() if name in names]
    return any(not EXERCISES[part]._takes_code for names in parts for part in names)


def check(name: str, answer: Any, *, rng: Seed = 0, full: bool = False) -> Result:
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
    full : bool
        Run the whole test, however long it takes: only an interrupt stops it. By default, slow
        code gets the first part of it, and a pass on that is provisional.

    Returns
    -------
    Result
        With `passed` and `provisional`. A wrong or broken answer gives a result, never an
        exception.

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
        known = name in EXERCISES  # the first look declares them all, which takes a moment
    except KeyboardInterrupt:
        raise Interrupted(name) from None
    if not known:
        (nearest,) = difflib.get_close_matches(name.lower(), EXERCISES, n=1, cutoff=0)
        raise ValueError(f"There is no exercise called {name!r}. Did you mean {nearest!r}?")
    result = verdict(name, EXERCISES[name], answer, rng=rng, full=full)
    record().add_verdict(name, result)
    return result


def verdict(
    name: str, exercise: Exercise, answer: Any, *, rng: Seed = 0, full: bool = False
) -> Result:
    """Judge an answer to any exercise, declared or not, and remember nothing of it."""
    if not isinstance(full, bool | np.bool_):
        raise TypeError(f"full must be True or False, not {brief(full)}.")
    try:
        with np.errstate(all="ignore"):  # a wild answer may overflow, or vary by 0
            result = _check(name, exercise, answer, as_rng(rng), bool(full))
    except KeyboardInterrupt:
        raise Interrupted(name) from None
    if result.mistake and exercise.steps not in result._feedback:
        return replace(result, _steps=exercise._route()[0])
    return result


def _check(
    name: str, exercise: Exercise, given: Any, rng: np.random.Generator, full: bool
) -> Result:
    if not exercise._takes_code:
        return _judge(name, exercise, given, rng)
    if not callable(given):
        kind = "None" if given is None else f"a value of type {type(given).__name__}"
        feedback = f"check needs your function itself, but was given {kind}."
        return Result(name, False, f"{feedback} Write its name with no brackets after it.")
    answer = Answer(given, full=full)
    try:
        result = _judge(name, exercise, answer, rng)
    finally:
        answer.sign_of_life.remove()
    notes = [result._feedback]
    if answer.shortened:
        notes.append(_shortened(result.passed, answer.full_seconds))
    if answer.drew:
        notes.append("What it draws or displays is not shown, as check calls it many times.")
    return replace(
        result,
        _feedback="\n".join(notes),
        _printed=answer.printed,
        provisional=result.passed and answer.shortened,
    )


def _shortened(passed: bool, seconds: float) -> str:
    loss = "a small error could have escaped" if passed else "it may say less than it could"
    return (
        f"Your function is slow, so the test was cut short, and {loss}. For the full test, "
        f"{FULL_TEST}. That may take {_roughly(seconds)}.\n{SPEED_UP}"
    )


def _roughly(seconds: float) -> str:
    if seconds < 90:
        return f"{max(10, round(seconds, -1)):.0f} seconds"
    if seconds < 90 * 60:
        return f"{seconds / 60:.0f} minutes"
    return f"{seconds / 3600:,.0f} hours"


def _judge(name: str, exercise: Exercise, answer: Any, rng: np.random.Generator) -> Result:
    try:
        return exercise.judge(name, answer, rng)
    except TooSlow as problem:
        feedback = f"{problem}\nIf it is only slow, you can wait with no time limit: {FULL_TEST}."
        return Result(name, False, feedback, _too_slow=True)
    except Unjudgeable as problem:
        return Result(name, False, str(problem), problem.attempted, problem.mistake)
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # from an object whose own methods are broken
        return Result(name, False, f"{UNREADABLE} {in_words(error)}")
