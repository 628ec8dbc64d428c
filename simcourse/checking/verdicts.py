"""`check`: run an answer through its exercise, and give the verdict."""

import difflib
from dataclasses import replace
from typing import Any

import numpy as np

from simcourse.checking.running.calling import Answer, TooSlow, Unjudgeable
from simcourse.checking.running.errors import in_words
from simcourse.checking.running.simulation import SPEED_UP
from simcourse.inputs.arrays import Seed, as_rng, brief

from .catalogue import catalogue
from .exercise import Exercise
from .record import Entry, event_of, now, record
from .result import Result

UNREADABLE = "check could not read your answer as numbers. The attempt ended in"
FULL_TEST = "add full=True to the call of check"


class Interrupted(KeyboardInterrupt):
    def __init__(self, name: str) -> None:
        super().__init__(f"{name}: the check was interrupted, so there is no verdict.")

    def _render_traceback_(self) -> list[str]:  # what IPython shows in place of a traceback
        return [str(self)]


def check(name: str, answer: Any, *more: Any, rng: Seed = 0, full: bool = False) -> Result:
    """Judge an answer to an exercise by what it returns.

    Parameters
    ----------
    name : str
        The exercise, as the lecture names it.
    answer : function, number or array
        For a sampler, ``answer(size, rng) -> array``; for an estimate, ``answer(size, rng) ->
        (estimate, standard_error)``. Other functions take arrays. For a question on paper, the
        number or array itself, or a list of the parts.
    *more
        The other parts, if they are not in a list.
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
        exercises = catalogue().exercises  # the first use loads them all, which takes a moment
    except KeyboardInterrupt:
        raise Interrupted(name) from None
    if name not in exercises:
        (nearest,) = difflib.get_close_matches(name.lower(), exercises, n=1, cutoff=0)
        raise ValueError(f"There is no exercise called {name!r}. Did you mean {nearest!r}?")
    result = verdict(name, exercises[name], [answer, *more] if more else answer, rng=rng, full=full)
    if not result.attempted:  # so that Run All over untouched stubs counts as nothing
        return result
    record().add(Entry(name, event_of(result), now(), result.mistake))
    return record().told(result)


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
    if result.mistake and exercise.steps not in result.feedback:
        return replace(result, steps=exercise.route()[0])
    return result


def _check(
    name: str, exercise: Exercise, given: Any, rng: np.random.Generator, full: bool
) -> Result:
    if not exercise.takes_code:
        return _judge(name, exercise, given, rng)
    if given is ...:
        feedback = "Define your function, and put its name in place of the dots."
        return Result(name, False, feedback, attempted=False)
    if not callable(given):
        kind = "None" if given is None else f"a value of type {type(given).__name__}"
        feedback = f"check needs your function itself, but was given {kind}."
        feedback += " Write its name with no brackets after it."
        return Result(name, False, feedback, judged=False)
    answer = Answer(given, full=full)
    try:
        result = _judge(name, exercise, answer, rng)
    finally:
        answer.sign_of_life.remove()
    notes = [result.feedback]
    if answer.shortened:
        notes.append(_shortened(result.passed, answer.full_seconds))
    if answer.drew:
        notes.append("What it draws or displays is not shown, as check calls it many times.")
    return replace(
        result,
        feedback="\n".join(notes),
        printed=answer.printed,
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
        return Result(name, False, feedback, too_slow=True)
    except Unjudgeable as problem:
        return Result(name, False, str(problem), problem.attempted, problem.mistake, judged=False)
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # from an object whose own methods are broken
        return Result(name, False, f"{UNREADABLE} {in_words(error)}", judged=False)
