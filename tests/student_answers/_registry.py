"""The two lists of answers, and the decorators that fill them."""

from collections.abc import Callable
from typing import Any, NamedTuple

Function = Callable[..., Any]


class Answer(NamedTuple):
    exercise: str
    function: Function
    mistake: str  # with its fix; empty for a right answer


WRONG: list[Answer] = []
RIGHT: list[Answer] = []


def wrong(exercise: str, mistake: str) -> Callable[[Function], Function]:
    """List a wrong answer, with one sentence on its mistake and the fix."""
    return _adding_to(WRONG, exercise, mistake)


def right(exercise: str) -> Callable[[Function], Function]:
    """List a right answer."""
    return _adding_to(RIGHT, exercise, "")


def _adding_to(
    answers: list[Answer], exercise: str, mistake: str
) -> Callable[[Function], Function]:
    def add(function: Function) -> Function:
        answers.append(Answer(exercise, function, mistake))
        return function

    return add
