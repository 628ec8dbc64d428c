"""What a record's entries add up to."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from simcourse.checking.catalogue import catalogue
from simcourse.checking.kinds import Kind
from simcourse.checking.record import UNJUDGED, Entry
from simcourse.outcomes import PASSES

FIRST_WAIT = timedelta(hours=20)  # so that the same hour tomorrow is late enough
GROWTH = 3


def _without_old_left_overs(entries: list[Entry]) -> Iterator[Entry]:
    """An earlier release recorded the last problem's answer against the next, with a checksum."""
    asked = {(entry.name, entry.seed): entry.asked for entry in entries if entry.event == "set"}
    last_checks: dict[str | None, Entry] = {}  # for each request of `practice`
    for entry in entries:
        key = entry.name, entry.seed
        if entry.answer:
            last = last_checks.get(asked.get(key), entry)
            left_over = last.answer == entry.answer and (last.name, last.seed) != key
            if left_over and entry.event not in PASSES:
                continue
            last_checks[asked.get(key)] = entry
        yield entry


def attempts(entries: list[Entry]) -> Iterator[Entry]:
    """Yield the entries that tell something, without those that only repeat the last."""
    listed = {
        name
        for titles in catalogue().lectures.values()
        for names in titles.values()
        for name in names
    }
    latest: dict[tuple[str, str | None], tuple[str, str | None]] = {}
    for entry in _without_old_left_overs(entries):
        key = entry.name, entry.seed
        if entry.seed is None and entry.name not in listed:
            continue  # such as the start page's example, which is wrong on purpose
        tells = entry.event not in ("set", "skipped", UNJUDGED)
        if tells and latest.get(key) != (entry.event, entry.slip):
            latest[key] = entry.event, entry.slip
            yield entry


def latest_verdicts(entries: list[Entry]) -> dict[str, str]:
    """Return the outcome of each of the lectures' exercises that has been attempted."""
    return {entry.name: entry.event for entry in entries if entry.seed is None}


def recurring_slips(entries: list[Entry]) -> list[tuple[Entry, int]]:
    """Return each slip made in several exercises or problems: its latest case, and how many."""
    cases = {(e.slip, e.name, e.seed): e for e in attempts(entries) if e.slip}
    latest = {entry.slip: entry for entry in cases.values()}
    counts = Counter(entry.slip for entry in cases.values())
    return [(latest[slip], count) for slip, count in counts.most_common() if count > 1]


def open_problem(entries: list[Entry], asked: str) -> Entry | None:
    """Return the problem last set for this request, unless it is done with."""
    last = next((e for e in reversed(entries) if e.event == "set" and e.asked == asked), None)
    endings = (*PASSES, "solution", "skipped")
    ended = {(entry.name, entry.seed) for entry in entries if entry.event in endings}
    return last if last and (last.name, last.seed) not in ended else None


@dataclass(frozen=True)
class Standing:
    """How a student stands with one kind. An untried kind is neither missed nor ever due."""

    missed: bool = False
    due: datetime | None = None

    def is_due(self, time: datetime) -> bool:
        return self.due is not None and self.due <= time


def standing(kind: Kind, tried: list[Entry]) -> Standing:
    """Go through the `attempts` at a kind, and at the exercises that it revises."""
    found, wait, seen = Standing(), FIRST_WAIT, set()
    for entry in tried:
        mine = entry.name in kind.revises if entry.seed is None else entry.name == kind.name
        if not mine or entry.event == "too_slow" or entry.seed in seen:
            continue
        if entry.seed is not None:
            seen.add(entry.seed)  # a problem counts by its first attempt
        if entry.event not in PASSES:
            found, wait = Standing(missed=True), FIRST_WAIT
        elif found.due is None or found.is_due(entry.time):
            found = Standing(due=entry.time + wait)
            wait *= GROWTH
    return found
