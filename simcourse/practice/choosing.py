"""`practice`: which problem comes next."""

from datetime import datetime
from itertools import count

from simcourse.checking.catalogue import catalogue, kind_named
from simcourse.checking.declaring import as_unit
from simcourse.checking.kinds import Kind, as_seed, scrambled
from simcourse.checking.record import Entry, now, record
from simcourse.notebook import unit_order

from .history import attempts, open_problem, standing
from .problems import Problem

NEXT = (
    "*Answer with `problem.check(...)`. This problem stays until you pass it, or call "
    "`problem.solution()` or `problem.skip()`. Then run this cell again for the next.*"
)


def _candidates(which: int | str | None) -> list[Kind]:
    course = catalogue()
    if isinstance(which, str) and (which in course.kinds or which.upper() not in course.lectures):
        return [kind_named(which)]
    if which is None:
        return list(course.kinds.values())
    lecture = as_unit("lecture", which)
    if found := [kind for kind in course.kinds.values() if kind.lecture == lecture]:
        return found
    known = sorted({kind.lecture for kind in course.kinds.values()} - {None}, key=unit_order)
    raise ValueError(f"The lecture or lab must be one of {known}, not {lecture!r}.")


def most_needed(candidates: list[Kind], entries: list[Entry], time: datetime) -> Kind:
    """Apply the rule that the docstring of `practice` states."""
    tried = list(attempts(entries))
    checked = {entry.name for entry in tried if entry.seed is None}
    begun = {
        number
        for number, titles in catalogue().lectures.items()
        if any(checked.intersection(names) for names in titles.values())
    }
    given = [
        catalogue().kinds[e.name]
        for e in entries
        if e.seed is not None and e.name in catalogue().kinds
    ]
    kind_turn = {kind.name: turn for turn, kind in enumerate(given)}
    lecture_turn = {kind.lecture: turn for turn, kind in enumerate(given)}

    def rank(kind: Kind) -> tuple[bool, int, int, int]:
        found = standing(kind, tried)
        if found.missed:
            need = 0
        elif found.is_due(time):
            need = 1
        elif found.due is None and (kind.lecture in begun or not begun):
            need = 2
        else:
            need = 3 if found.due is None else 4
        just_given = bool(given) and kind.name == given[-1].name
        return just_given, need, lecture_turn.get(kind.lecture, -1), kind_turn.get(kind.name, -1)

    return min(sorted(candidates, key=lambda kind: unit_order(kind.lecture)), key=rank)


def _fresh(kind: Kind, entries: list[Entry]) -> Problem:
    used = [entry.seed for entry in entries if entry.name == kind.name and entry.seed is not None]
    taken = set(used)
    seeds = (seed for seed in map(str, count(1)) if seed not in taken)
    problem = Problem(kind, next(seeds), footer=NEXT)
    if used and str(problem) == str(Problem(kind, used[-1])):
        return Problem(kind, next(seeds), footer=NEXT)  # two seeds can give one version
    return problem


def practice(which: int | str | None = None, *, seed: float | str | None = None) -> Problem:
    """Return a problem with fresh numbers.

    1. What you missed comes first, then what is due, then what is new (in a lecture that you
       have begun, before the others).
    2. A pass is due again the next day, and each pass that was due triples the wait.
    3. Among equals the lectures take turns, and no kind comes twice running.

    Without a seed, the same call gives the same problem until it is passed or skipped, or its
    solution is seen.

    Parameters
    ----------
    which : int or str, optional
        A lecture's number, a lab's letter, or the name of one kind of problem.
    seed : number or str, optional
        Gives the same problem on every machine, whatever you have done before. For a lab's
        problem, name the lab too.

    Returns
    -------
    Problem
        With `name`, `check(answer)`, `solution()` and `skip()`.
    """
    candidates = _candidates(which)
    if seed is not None:
        text = as_seed(seed)
        if which is None:  # a released seed must keep its problem, so the labs are not drawn from
            candidates = [kind for kind in candidates if not isinstance(kind.lecture, str)]
        return Problem(min(candidates, key=lambda kind: scrambled(kind.name, text)), text)
    asked, entries = "" if which is None else str(which), record().entries()
    still = open_problem(entries, asked)
    if still and still.seed is not None and still.name in catalogue().kinds:
        return Problem(catalogue().kinds[still.name], still.seed, footer=NEXT)
    problem = _fresh(most_needed(candidates, entries, now()), entries)
    record().add(Entry(problem.name, "set", now(), seed=problem.seed, asked=asked))
    return problem
