"""Judge numbers that were worked out on paper. No verdict holds the right value."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, permutations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simcourse.checking.running.calling import Unjudgeable
from simcourse.inputs.arrays import Array, as_array, as_positive

from .declaring import MATCH, as_name, each_mistake, either
from .registry import EXERCISES, route
from .result import Result, entry

Parts = dict[str, Array]

WHOLE = "answer"  # the name of the one part of a value that is not a dict

SD_FOR_VARIANCE = "A square root too many is taken, as when an sd is given for a variance."
VARIANCE_FOR_SD = "A square root is missing, as when a variance is given for an sd."
PERCENT = "This is in percent. Give a fraction of 1."
COMPLEMENT = "If a chance is due, this is its complement: that of the opposite event."
WRONG_SIGN = "The sign is wrong."
UPSIDE_DOWN = "This is upside down, as when a rate is given for a scale."
TRANSPOSED = "The matrix is transposed."
CORRELATIONS = "These are correlations, where covariances are due."
SWAPPED = "The numbers are right, but in the wrong order."
ROUNDED = "It is near, but not near enough. If it is rounded too far, keep more digits."


def _is_blank(value: Any) -> bool:
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.tolist()
    if isinstance(value, list | tuple):
        return any(map(_is_blank, value))
    return value is None or value is ...


@dataclass(frozen=True)
class PencilExercise:
    parts: Parts
    tolerance: float
    mistakes: list[tuple[str, Parts]]

    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        given = self._read(answer)
        within = f"to within {100 * self.tolerance:g}%" if self.tolerance else "exactly"
        rule = f"Each number must be right {within}."
        if not given:
            raise Unjudgeable(f"Put your numbers in place of the dots. {rule}", attempted=False)
        wrong = [part for part in given if not self._near(given[part], self.parts[part])]
        missing = [part for part in self.parts if part not in given]
        if not wrong and not missing:
            return Result(name, True, f"It is right, {within}.")
        found = dict(self._mistakes(name, given, wrong))
        said = {p: s if s in (SWAPPED, ROUNDED) else MATCH + s for p, s in found.items()}
        notes = []
        for part in self.parts:
            if part in wrong:
                notes.append(f"Your {part} is off{self._where(part, given[part])}.")
                if part in said and said[part] not in notes:
                    notes.append(said[part])
            else:
                notes.append(f"Your {part} is {'right' if part in given else 'still to come'}.")
        # A usual slip can fit by chance, so only a declared one stands in for the steps.
        known = not wrong or any(text in found.get(wrong[0], "") for text, _ in self.mistakes)
        notes += [rule, *([] if known else route(name))]
        return Result(name, False, " ".join(notes), True, next(iter(found.values()), None))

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
            seen, shape = as_array(f"Your {part}", value), self.parts[part].shape
        except (TypeError, ValueError) as error:
            raise Unjudgeable(str(error)) from None
        if np.squeeze(seen).shape != np.squeeze(self.parts[part]).shape:
            due = f"shape {shape}" if shape else "one number"
            raise Unjudgeable(f"Your {part} has shape {seen.shape}, where {due} is due.")
        return seen.reshape(shape)

    def _off(self, seen: Array, due: Array) -> Array:
        largest = np.abs(due).max()
        scale = np.where(due == 0, largest or 1, np.abs(due))
        # What is due may be a 0 with round-off, or a tiny chance. So either is taken.
        zeros = (np.abs(due) < 1e-12 * max(largest, 1)) & (np.abs(seen) <= 1e-12 * largest)
        return np.asarray(~(zeros | (np.abs(seen - due) <= (self.tolerance + 1e-9) * scale)))

    def _near(self, seen: Array, due: Array) -> bool:
        return seen.shape == due.shape and not self._off(seen, due).any()

    def _where(self, part: str, seen: Array) -> str:
        off = self._off(seen, self.parts[part])
        if not self.tolerance and np.any(seen % 1) and not np.any(self.parts[part] % 1):
            return ": a whole number is due"
        if off.size == 1:
            return ""
        where = f" in {off.sum()} of {off.size} entries, first in {entry(np.argwhere(off)[0])}"
        diagonal = off.ndim == 2 and off.sum() > 1 and off.sum() == np.trace(off)
        return where + ", and only on the diagonal" * bool(diagonal)

    def _mistakes(self, name: str, given: Parts, wrong: list[str]) -> Iterator[tuple[str, str]]:
        """Yield each wrong part that known mistakes explain, with those."""
        swapped = 1 < len(wrong) <= 6 and any(
            all(self._near(given[a], self.parts[b]) for a, b in zip(wrong, order, strict=True))
            for order in permutations(wrong)
        )
        for part in wrong:
            listed = [
                message
                for message, parts in self.mistakes
                if part in parts
                and all(self._near(given[p], parts[p]) for p in parts if p in given)
            ]
            slips = self._slips(self.parts[part], name if part == WHOLE else part)
            usual = [slip for slip, value in slips if _rounds_to(value, given[part])]
            if found := either(listed or [SWAPPED] * swapped or usual):
                yield part, found

    def _slips(self, due: Array, called: str) -> Iterator[tuple[str, Array]]:
        """Yield the usual slips that a quantity of this name allows, each with what it gives."""
        if due.ndim == 2 and len(due) == due.shape[1]:
            yield TRANSPOSED, due.T
            yield CORRELATIONS, due / np.sqrt(np.outer(np.diag(due), np.diag(due)))
            yield SD_FOR_VARIANCE, np.where(np.eye(len(due)), np.sqrt(due), due)
            yield VARIANCE_FOR_SD, np.where(np.eye(len(due)), due**2, due)
        if due.ndim == 1 and len(due) <= 6:
            yield from ((SWAPPED, np.array(order)) for order in permutations(due))
        yield WRONG_SIGN, -due
        if not self.tolerance:  # a count, which would fit the slips below only by chance
            return
        yield from ((ROUNDED, _rounded(due, digits)) for digits in (1, 2))
        moments = set(re.findall(r"mean|variance|(?<![a-z])sd(?![a-z])", called))
        if not moments and np.all((due >= 0) & (due <= 1)):
            yield from ((PERCENT, 100 * due), (COMPLEMENT, 1 - due))
        if moments <= {"variance"}:
            yield SD_FOR_VARIANCE, np.sqrt(due)
        if moments <= {"sd"}:
            yield VARIANCE_FOR_SD, due**2
        yield UPSIDE_DOWN, 1 / due


def _rounded(value: Array, digits: int) -> Array:
    return np.asarray(np.vectorize(lambda v: float(f"{v:.{digits}g}"))(value))


def _rounds_to(value: Array, seen: Array) -> bool:
    """Tell whether a slip gives these very digits. To come near them is no evidence."""
    return any(np.allclose(seen, v, rtol=1e-3, atol=0) for v in (value, _rounded(value, 3)))


def _as_parts(name: str, value: Any) -> Parts:
    named = value if isinstance(value, Mapping) else {WHOLE: value}
    parts = {str(part): as_array(name, v).copy() for part, v in named.items()}
    if not parts or not all(v.size and v.ndim <= 2 for v in parts.values()):
        raise ValueError(f"{name} must be a number, a vector, a matrix, or a dict of them.")
    return parts


def add_pencil(
    name: str,
    value: ArrayLike | Mapping[str, ArrayLike],
    *,
    tolerance: float = 0.01,
    mistakes: Mapping[str, ArrayLike | Mapping[str, ArrayLike]] | None = None,
) -> None:
    """Declare an exercise whose answer is worked out on paper.

    Parameters
    ----------
    name : str
        For `check`. Declaring a name again replaces it.
    value : number, array or dict
        A dict names the parts of the answer, which the student gives as a list in that order.
    tolerance : float
        The relative error allowed in each number. A 0 is judged beside the largest number of
        its array. Give 0 for a count, which must be exact.
    mistakes : dict, optional
        From the feedback for a known mistake to the value that it gives, or to a list of such
        values. If `value` is a dict, so is each, of just the parts that go wrong.

    Examples
    --------
    >>> from helpers import check
    >>> add_pencil("die", {"mean": 3.5, "variance": 35 / 12})
    >>> print(check("die", [3.5, 1.71]))  # doctest: +ELLIPSIS +NORMALIZE_WHITESPACE
    die: not right yet. Your mean is right. Your variance is off.
    A known slip gives these numbers: A square root too many...
    """
    name, parts = as_name(name), _as_parts("value", value)
    if (tolerance := as_positive("tolerance", tolerance, or_zero=True)) >= 1:
        raise ValueError(f"tolerance is relative, so must be below 1, not {tolerance:g}.")
    exercise = PencilExercise(parts, tolerance, [])

    def several(ways: list[Any]) -> bool:  # a list may also be one vector or matrix
        return WHOLE not in parts or np.ndim(np.array(ways, object)) > parts[WHOLE].ndim

    for message, wrong in each_mistake(mistakes, "the value that the mistake gives", several):
        label = f"mistakes[{message!r}]"
        exercise.mistakes.append((message, slip := _as_parts(label, wrong)))
        if not all(part in parts and v.shape == parts[part].shape for part, v in slip.items()):
            raise ValueError(f"{label} must have the form of value: the same names and shapes.")
        if all(exercise._near(v, parts[part]) for part, v in slip.items()):
            raise ValueError(f"{label} is within the tolerance of value, so it would pass.")
    EXERCISES[name] = exercise
