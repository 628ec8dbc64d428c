"""What the declarations of every type of exercise have in common."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from simcourse.inputs.arrays import as_count, brief
from simcourse.notebook import Unit

MATCH = "A known slip gives these numbers: "  # no proof of it, since another may give them too
OR_ELSE = " Or else: "


class Sign(NamedTuple):
    """A mistake that has no single outcome, and so is known by a sign of it."""

    seen: Callable[..., Any]  # given the sample; or, for a matrix, the output and then the input

    def shows_in(self, *arrays: Any) -> bool:
        try:
            return bool(self.seen(*arrays))
        except np.linalg.LinAlgError:  # a wild answer's numbers overflow
            return False


def as_name(name: Any) -> str:
    if not isinstance(name, str) or not name:
        raise TypeError(f"name must be a non-empty string, not {brief(name)}.")
    return name


def as_unit(name: str, value: Any) -> Unit:
    """Return a lecture's number, or a lab's letter as a capital."""
    if not isinstance(value, str):
        return as_count(name, value)
    if not (len(value) == 1 and value.isascii() and value.isalpha()):
        raise TypeError(f"{name} must be a lecture's number or a lab's letter, not {brief(value)}.")
    return value.upper()


def each_mistake(
    mistakes: Any, outcome: str, several: Callable[[list[Any]], bool] = lambda ways: True
) -> list[tuple[str, Any]]:
    """Return pairs of a message and one way to earn it, given one way or a list for each."""
    if not isinstance(mistakes, Mapping | None) or not all(
        isinstance(message, str) and message for message in mistakes or {}
    ):
        raise TypeError(f"mistakes must be a dict from a message to {outcome}.")
    return [
        (message, way)
        for message, ways in (mistakes or {}).items()
        for way in (ways if isinstance(ways, list) and several(ways) else [ways])
    ]


def either(messages: Iterable[str]) -> str | None:
    """Offer every mistake that gives the same numbers."""
    return OR_ELSE.join(dict.fromkeys(messages)) or None
