"""Judge numbers that were worked out on paper. No verdict holds the right value."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simcourse.checking.running.calling import Unjudgeable
from simcourse.inputs.arrays import Array, as_array, as_positive

from .catalogue import declare
from .comparisons import WHOLE, Parts, Table, accepted, compare, fits, rule, table, within
from .declaring import each_mistake
from .exercise import NUMBERS_ARE_FIXED, Exercise, SlipPasses
from .result import Result


def _is_blank(value: Any) -> bool:
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.tolist()
    if isinstance(value, list | tuple):
        return any(map(_is_blank, value))
    return value is None or value is ...


def _without_imaginary_zeros(value: Any) -> Any:
    """Return the real numbers of a value whose every imaginary part is 0, as eig's are."""
    with suppress(TypeError, ValueError):  # as_array says what is wrong with it
        array = np.asanyarray(value)
        if array.dtype.kind == "c" and not array.imag.any():
            return array.real
    return value


@dataclass(frozen=True)
class PencilExercise(Exercise):
    parts: Parts
    tolerance: float
    mistakes: list[tuple[str, Parts]]

    takes_code = False

    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        given = self._read(answer)
        if not given:
            feedback = f"Put your numbers in place of the dots. {rule(self.tolerance)}"
            raise Unjudgeable(feedback, attempted=False)
        entries = {k: given[p].ravel().tolist() for k, p in enumerate(self.parts) if p in given}
        found = compare(self.comparisons(name), entries)
        return Result(name, found.passed, found.feedback, mistake=found.mistake)

    def right_parts(self, answer: Any) -> list[bool | None]:
        """Tell of each part whether it is right, or None if it is left blank or cannot be read."""
        try:
            given = self._read(answer)
        except Exception:  # `judge` says what is wrong with it
            given = {}
        return [self._near(given[p], due) if p in given else None for p, due in self.parts.items()]

    def comparisons(self, name: str) -> Table:
        return table(name, self.parts, self.tolerance, self.mistakes, " ".join(self.route()))

    def what_to_give(self) -> str:
        def described(part: str, value: Array) -> str:
            shapes = {1: f"a list of {value.size} numbers", 2: "a matrix, as a list of its rows"}
            if part == WHOLE:
                return shapes.get(value.ndim, "one number")
            return f"**{part}** ({shapes[value.ndim]})" if value.ndim else f"**{part}**"

        *others, last = (described(part, value) for part, value in self.parts.items())
        if not others:
            return f"Give {last}, {within(self.tolerance)}."
        return f"Give {', '.join(others)} and {last}, in that order, each {within(self.tolerance)}."

    def tells_slips_apart(self) -> bool:
        wider = replace(self, tolerance=1.97 * self.tolerance)  # room for a slip that is rounded
        return not any(wider._would_pass(slip) for _, slip in self.mistakes)

    def _would_pass(self, slip: Parts) -> bool:
        return all(self._near(value, self.parts[part]) for part, value in slip.items())

    def _read(self, answer: Any) -> Parts:
        """Return the parts that have been attempted."""
        names = list(self.parts)
        order = f"Give {len(names)} part(s), as in [{', '.join(names)}]."
        if callable(answer):
            raise Unjudgeable("This exercise asks for numbers, and not for a function.")
        if hasattr(answer, "iloc") and answer.ndim == 1 and set(answer.index) <= set(names):
            answer = answer.to_dict()
        if isinstance(answer, Mapping):
            if not set(answer) <= set(names):
                raise Unjudgeable(order)
            values = [answer.get(part) for part in names]
        elif len(names) == 1 or answer is None or answer is ...:
            values = [answer] * len(names)
        else:
            listed = np.iterable(answer) and not isinstance(answer, str)
            values = list(islice(answer, len(names) + 1)) if listed else []
        if len(values) != len(names):
            raise Unjudgeable(order)
        pairs = zip(names, values, strict=True)
        return {part: self._numbers(part, v) for part, v in pairs if not _is_blank(v)}

    def _numbers(self, part: str, value: Any) -> Array:
        try:
            seen = as_array(f"Your {part}", _without_imaginary_zeros(value))
        except (TypeError, ValueError) as error:
            raise Unjudgeable(str(error)) from None
        shape = self.parts[part].shape
        if np.squeeze(seen).shape != np.squeeze(self.parts[part]).shape:
            due = f"shape {shape}" if shape else "one number"
            raise Unjudgeable(f"Your {part} has shape {seen.shape}, where {due} is due.")
        return seen.reshape(shape)

    def _near(self, seen: Array, due: Array) -> bool:
        match = accepted(due, self.tolerance)
        return seen.shape == due.shape and fits(seen.ravel().tolist(), match)


def _as_parts(name: str, value: Any) -> Parts:
    named = value if isinstance(value, Mapping) else {WHOLE: value}
    parts = {str(part): as_array(name, v).copy() for part, v in named.items()}
    if not parts or not all(v.size and v.ndim <= 2 for v in parts.values()):
        raise ValueError(f"{name} must be a number, a vector, a matrix, or a dict of them.")
    return parts


def pencil_exercise(
    value: ArrayLike | Mapping[str, ArrayLike],
    *,
    tolerance: float = 0.01,
    mistakes: Mapping[str, Any] | None = None,
    statement: str = "",
    steps: str = "",
    solution: str = "",
) -> Exercise:
    """Make an exercise whose answer is worked out on paper.

    Parameters
    ----------
    value : number, array or dict
        A dict names the parts of the answer, which the student gives as a list in that order.
    tolerance : float
        The relative error allowed in each number. A 0 is judged beside the largest number of
        its array. Give 0 for a count, which must be exact.
    mistakes : dict, optional
        From the feedback for a known mistake to the value that it gives, or to a list of such
        values. If `value` is a dict, so is each, of just the parts that go wrong.
    statement, steps, solution : str
        See `Exercise`.
    """
    parts = _as_parts("value", value)
    if (tolerance := as_positive("tolerance", tolerance, or_zero=True)) >= 1:
        raise ValueError(f"tolerance is relative, so must be below 1, not {tolerance:g}.")
    exercise = PencilExercise(
        parts, tolerance, [], statement=statement, steps=steps, solution=solution
    )

    def several(ways: list[Any]) -> bool:  # a list may also be one vector or matrix
        return WHOLE not in parts or np.ndim(np.array(ways, object)) > parts[WHOLE].ndim

    for message, wrong in each_mistake(mistakes, "the value that the mistake gives", several):
        label = f"mistakes[{message!r}]"
        slip = _as_parts(label, wrong)
        if not all(part in parts and v.shape == parts[part].shape for part, v in slip.items()):
            raise ValueError(f"{label} must have the form of value: the same names and shapes.")
        if not exercise._would_pass(slip):
            exercise.mistakes.append((message, slip))
        elif not NUMBERS_ARE_FIXED.get():
            raise SlipPasses(f"{label} is within the tolerance of value, so it would pass.")
    return exercise


def add_pencil(
    name: str,
    value: ArrayLike | Mapping[str, ArrayLike],
    *,
    tolerance: float = 0.01,
    mistakes: Mapping[str, Any] | None = None,
    steps: str = "",
) -> None:
    """Declare a `pencil_exercise` under a name, for `check`.

    Examples
    --------
    >>> from helpers import check
    >>> add_pencil("die", {"mean": 3.5, "variance": 35 / 12})
    >>> print(check("die", [3.5, 1.71]))  # doctest: +ELLIPSIS +NORMALIZE_WHITESPACE
    die: not right yet. Your mean is right. Your variance is off.
    A known slip gives these numbers: A square root too many...
    """
    declare(name, pencil_exercise(value, tolerance=tolerance, mistakes=mistakes, steps=steps))
