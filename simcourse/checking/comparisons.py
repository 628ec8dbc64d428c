"""The table of comparisons by which a pencil answer is judged, in Python and on a reading page.

`table` works out every value, tolerance and slip, as intervals. `compare` only asks which
intervals an answer lies in. frontend/pages/modules/compare.js is its twin, and
tests/site/test_same_verdicts.py holds the two to the same words: change them together.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple, TypedDict

import numpy as np

from simcourse.inputs.arrays import Array

from .declaring import MATCH, OR_ELSE, either
from .result import entry

Parts = dict[str, Array]
# For each entry of an array, row after row, the closed intervals of which it must lie in one.
Match = list[list[list[float]]]

WHOLE = "answer"  # the name of the one part of a value that is not a dict
MOST_SWAPPED = 6  # parts or entries that are tried in another order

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

_WORDS = {
    "right": "Your {part} is right.",
    "missing": "Your {part} is still to come.",
    "off": "Your {part} is off.",
    "fraction": "Your {part} is off: a whole number is due.",
    "entries": "Your {part} is off in {count} of {size} entries, first in {place}.",
    "diagonal": "Your {part} is off in {count} of {size} entries, first in {place}, and only on "
    "the diagonal.",
    "match": MATCH,
    "or_else": OR_ELSE,
    "swapped": SWAPPED,
    "rounded": ROUNDED,
}


class Slip(TypedDict):
    text: str
    match: Match
    sorted: bool  # the answer's entries are put in rising order first


class Part(TypedDict):
    name: str
    shape: list[int]
    places: list[str]  # what each entry is called
    counts: bool  # only whole numbers will do
    right: Match
    slips: list[Slip]  # those that any quantity of this form and name allows


class Mistake(TypedDict):
    text: str
    matches: list[Match | None]  # for each part, if this mistake changes it


class Table(TypedDict):
    """All of it is plain JSON."""

    parts: list[Part]
    mistakes: list[Mistake]  # those declared, then the usual slips that give the same numbers
    most_swapped: int
    words: dict[str, str]


class Comparison(NamedTuple):
    passed: bool
    feedback: str
    mistake: str | None = None


# Making the table


def within(tolerance: float) -> str:
    return f"to within {100 * tolerance:g}%" if tolerance else "exactly"


def rule(tolerance: float) -> str:
    return f"Each number must be right {within(tolerance)}."


def _around(value: float, radius: float) -> list[float]:
    most = float(np.finfo(float).max)  # JSON has no infinity
    return [max(value - radius, -most), min(value + radius, most)]


def accepted(due: Array, tolerance: float) -> Match:
    """Return the intervals of an answer that counts as `due`."""
    largest, match = float(np.abs(due).max()), []
    for value in due.ravel().tolist():
        scale = abs(value) or largest or 1
        intervals = [_around(value, (tolerance + 1e-9) * scale)]
        # What is due may be a 0 with round-off, or a tiny chance. So either is taken.
        if 0 < abs(value) < 1e-12 * max(largest, 1):
            intervals.append(_around(0, 1e-12 * largest))
        match.append(intervals)
    return match


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _very_digits(slip: Array) -> Match:
    """Return the intervals of a slip's own digits. To come near them is no evidence."""
    forms = (dict.fromkeys([value, _rounded(value, 3)]) for value in slip.ravel().tolist())
    return [[_around(value, 1e-3 * abs(value)) for value in values] for values in forms]


def _usual_slips(due: Array, tolerance: float, called: str) -> Iterator[tuple[str, Array]]:
    """Yield the usual slips that a quantity of this name allows, each with what it gives."""
    if due.ndim == 2 and len(due) == due.shape[1]:
        yield TRANSPOSED, due.T
        yield CORRELATIONS, due / np.sqrt(np.outer(np.diag(due), np.diag(due)))
        yield SD_FOR_VARIANCE, np.where(np.eye(len(due)), np.sqrt(due), due)
        yield VARIANCE_FOR_SD, np.where(np.eye(len(due)), due**2, due)
    yield WRONG_SIGN, -due
    if not tolerance:  # a count, which would fit the slips below only by chance
        return
    for digits in 1, 2:
        yield ROUNDED, np.vectorize(_rounded)(due, digits)
    moments = set(re.findall(r"mean|variance|(?<![a-z])sd(?![a-z])", called))
    if not moments and np.all((due >= 0) & (due <= 1)):
        yield PERCENT, 100 * due
        yield COMPLEMENT, 1 - due
    if moments <= {"variance"}:
        yield SD_FOR_VARIANCE, np.sqrt(due)
    if moments <= {"sd"}:
        yield VARIANCE_FOR_SD, due**2
    yield UPSIDE_DOWN, 1 / due


def _possible_slips(due: Array, tolerance: float, called: str) -> list[tuple[str, Array]]:
    with np.errstate(all="ignore"):
        return [
            (text, value)
            for text, value in _usual_slips(due, tolerance, called)
            if np.isfinite(value).all() and not np.array_equal(value, due)
        ]


def _may_be_swapped(due: Array) -> bool:
    return due.ndim == 1 and 1 < len(due) <= MOST_SWAPPED


def _part(name: str, due: Array, tolerance: float, called: str) -> Part:
    slips = []
    if _may_be_swapped(due):
        slips.append(Slip(text=SWAPPED, match=accepted(np.sort(due), tolerance), sorted=True))
    for text, value in _possible_slips(due, tolerance, called):
        slips.append(Slip(text=text, match=_very_digits(value), sorted=False))
    return Part(
        name=name,
        shape=list(due.shape),
        places=[entry(index) for index in np.ndindex(due.shape)] if due.size > 1 else [],
        counts=not tolerance and not np.any(due % 1),
        right=accepted(due, tolerance),
        slips=slips,
    )


def _rivals(slip: Array, due: Array, tolerance: float, called: str) -> Iterator[tuple[str, Match]]:
    """Yield the usual slips that give the numbers of a declared one, which would hide them."""
    declared = accepted(slip, tolerance)
    if _may_be_swapped(due) and fits(sorted(slip.tolist()), accepted(np.sort(due), tolerance)):
        yield SWAPPED, declared
    for text, value in _possible_slips(due, tolerance, called):
        if fits(value.ravel().tolist(), declared):
            yield text, _very_digits(value)


def table(
    name: str, parts: Parts, tolerance: float, mistakes: Sequence[tuple[str, Parts]], steps: str
) -> Table:
    def matches(slip: Parts) -> list[Match | None]:
        return [accepted(slip[part], tolerance) if part in slip else None for part in parts]

    called = {part: name if part == WHOLE else part for part in parts}
    declared = [Mistake(text=text, matches=matches(slip)) for text, slip in mistakes]
    # A mistake that changes several parts explains more than a usual slip in one of them can.
    rivals = [
        Mistake(text=text, matches=[match if other == part else None for other in parts])
        for _, slip in mistakes
        if len(slip) == 1
        for part, value in slip.items()
        for text, match in _rivals(value, parts[part], tolerance, called[part])
    ]
    own_words = {
        "passed": f"It is right, {within(tolerance)}.",
        "rule": rule(tolerance),
        "steps": steps,
    }
    return Table(
        parts=[_part(part, due, tolerance, called[part]) for part, due in parts.items()],
        mistakes=declared + rivals,
        most_swapped=MOST_SWAPPED,
        words=_WORDS | own_words,
    )


# Reading the table

# The entries of each part that has been attempted, by the part's number.
Given = Mapping[int, Sequence[float]]


def _misses(seen: Sequence[float], match: Match) -> list[int]:
    return [
        k
        for k, (value, intervals) in enumerate(zip(seen, match, strict=True))
        if not any(low <= value <= high for low, high in intervals)
    ]


def fits(seen: Sequence[float], match: Match) -> bool:
    return not _misses(seen, match)


def _are_swapped(table: Table, given: Given, wrong: list[int]) -> bool:
    def stands_for(a: int, b: int) -> bool:
        one, other = table["parts"][a], table["parts"][b]
        return one["shape"] == other["shape"] and fits(given[a], other["right"])

    if not 1 < len(wrong) <= table["most_swapped"]:
        return False
    return any(all(map(stands_for, wrong, order)) for order in permutations(wrong))


def _declared(table: Table, given: Given, k: int) -> list[str]:
    """Return the known mistakes that change part `k`, and fit every part given that they change."""
    return [
        mistake["text"]
        for mistake in table["mistakes"]
        if mistake["matches"][k]
        and all(fits(seen, match) for j, seen in given.items() if (match := mistake["matches"][j]))
    ]


def _usual(part: Part, seen: Sequence[float]) -> list[str]:
    return [
        slip["text"]
        for slip in part["slips"]
        if fits(sorted(seen) if slip["sorted"] else seen, slip["match"])
    ]


def _how_it_is_off(part: Part, seen: Sequence[float], words: Mapping[str, str]) -> str:
    if part["counts"] and any(value % 1 for value in seen):
        return words["fraction"].format(part=part["name"])
    if len(seen) == 1:
        return words["off"].format(part=part["name"])
    misses, columns = _misses(seen, part["right"]), part["shape"][-1]
    diagonal = len(part["shape"]) == 2 and all(k // columns == k % columns for k in misses)
    return words["diagonal" if diagonal and len(misses) > 1 else "entries"].format(
        part=part["name"], count=len(misses), size=len(seen), place=part["places"][misses[0]]
    )


def compare(table: Table, given: Given) -> Comparison:
    parts, words = table["parts"], table["words"]
    wrong = [k for k in sorted(given) if not fits(given[k], parts[k]["right"])]
    if not wrong and len(given) == len(parts):
        return Comparison(True, words["passed"])
    swapped = [words["swapped"]] if _are_swapped(table, given, wrong) else []
    notes, mistakes = [], []
    for k, part in enumerate(parts):
        if k not in wrong:
            notes.append(words["right" if k in given else "missing"].format(part=part["name"]))
            continue
        notes.append(_how_it_is_off(part, given[k], words))
        if found := either(_declared(table, given, k) or swapped or _usual(part, given[k])):
            mistakes.append(found)
            seen_outright = found in (words["swapped"], words["rounded"])
            said = found if seen_outright else words["match"] + found
            if said not in notes:
                notes.append(said)
    notes.append(words["rule"])
    # A usual slip can fit by chance, so only a declared one stands in for the steps.
    if wrong and words["steps"] and not _declared(table, given, wrong[0]):
        notes.append(words["steps"])
    return Comparison(False, " ".join(notes), mistakes[0] if mistakes else None)
