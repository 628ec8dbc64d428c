"""`progress`: where a student stands, in one lecture or in the whole course."""

from dataclasses import dataclass
from urllib.parse import quote

from simcourse import notebook as nb
from simcourse.checking.catalogue import catalogue, headings
from simcourse.checking.declaring import as_unit
from simcourse.checking.record import FOLDER, Entry, notebooks_at, now, record
from simcourse.outcomes import PASSES
from simcourse.paths import NOTEBOOKS

from . import history
from .display import Line, Link, Progress

PASSED, PARTLY, WRONG, UNTRIED = "passed", "partly done", "not right yet", "not tried"
ON_PAPER = "on paper, with no check"
_MARKS = {PASSED: "✓", PARTLY: "◐", WRONG: "✗", UNTRIED: "○", ON_PAPER: "✎"}
_LEGEND = "✓ passed, ◐ partly done, ✗ not right yet, ○ not tried, ✎ on paper."
_KEPT = f"This goes by your record in the folder {FOLDER}, and by the notebooks as last saved."
_NOT_KEPT = "No record is kept here, so this knows only what was checked since the kernel started."


@dataclass(frozen=True)
class _Exercise:
    number: str  # such as "4.3"
    link: Link
    parts: dict[str, str]  # the state of each

    @property
    def state(self) -> str:
        states = set(self.parts.values())
        if len(states) < 2:
            return states.pop() if states else ON_PAPER
        return PARTLY if PASSED in states else WRONG

    @property
    def detail(self) -> str:
        if len(set(self.parts.values())) < 2:
            return self.state
        return f"{self.state} ({'; '.join(map(' '.join, self.parts.items()))})"


@dataclass(frozen=True)
class _Lecture:
    link: Link
    exercises: list[_Exercise]
    missed: list[Line]  # its questions


def _capitalised(unit: nb.Unit) -> str:
    return "L" + nb.unit_name(unit)[1:]


def _state(outcome: str | None) -> str:
    if outcome is None:
        return UNTRIED
    return PASSED if outcome in PASSES else WRONG


def _listed(number: nb.Unit, notebook: nb.Notebook) -> dict[str, list[str]]:
    """Return the exercises that a notebook has, or the bank's if there is no notebook to go by."""
    bank, found = catalogue().lectures[number], {}
    for each in nb.exercises(notebook):
        if each.heading:
            # The bank still knows a part whose check the student has rewritten.
            title = each.heading.text.partition(": ")[2]
            found[each.heading.text] = list(dict.fromkeys([*bank.get(title, []), *each.names]))
    return found or headings(number)


def _lecture(
    number: nb.Unit, notebooks: dict[str, nb.Notebook], outcomes: dict[str, str]
) -> _Lecture:
    # Notes of one's own have no exercises, and a spare copy has a longer name.
    numbered = [name for name in notebooks if nb.unit(name) == number]
    name = min(numbered, key=lambda n: (not nb.exercises(notebooks[n]), len(n)), default="")
    notebook, address = notebooks.get(name, {}), quote(name)
    fragments = {heading.text: heading.fragment for heading in nb.headings(notebook)}
    exercises = []
    for heading, names in _listed(number, notebook).items():
        link = Link(heading, f"{address}#{fragments.get(heading, nb.anchor(heading))}")
        parts = {part: _state(outcomes.get(part)) for part in names}
        exercises.append(
            _Exercise(heading.partition(":")[0].removeprefix("Exercise "), link, parts)
        )
    missed: list[Line] = []
    for k, question in enumerate(nb.questions(notebook), 1):
        if question.first_choice and question.first_choice != question.right:
            link = Link(
                f"Question {k} of {nb.unit_name(number)}", f"{address}#cell-id={question.cell_id}"
            )
            section = f", under “{question.section.text}”" if question.section else ""
            missed.append([link, f"{section}: you chose {question.first_choice}."])
    title = nb.title(notebook) or _capitalised(number)
    return _Lecture(Link(title, address or None), exercises, missed)


def _tally(exercises: list[_Exercise]) -> str:
    states = [exercise.state for exercise in exercises if exercise.state != ON_PAPER]
    return f"{states.count(PASSED)} of {len(states)}"


def _what_next(lectures: list[_Lecture], entries: list[Entry]) -> list[Line]:
    exercises = [exercise for lecture in lectures for exercise in lecture.exercises]
    tried = list(history.attempts(entries))
    latest = next((e.name for e in reversed(tried) if e.seed is None), None)
    last = next((k for k, exercise in enumerate(exercises) if latest in exercise.parts), 0)
    onward = exercises[last:] + exercises[:last]
    lines: list[Line] = []
    for verb, states in ("Finish ", (WRONG, PARTLY)), ("Try ", (UNTRIED,)):
        if found := next((exercise for exercise in onward if exercise.state in states), None):
            lines.append([verb, found.link])
    standings = [history.standing(kind, tried) for kind in catalogue().kinds.values()]
    missed = sum(found.missed for found in standings)
    due = sum(found.is_due(now()) for found in standings)
    new = standings.count(history.Standing())
    counts = f". Of {len(standings)} kinds of problem: {missed} missed, {due} due, {new} new."
    return [*lines, ["Run practice() in ", Link("the revision notebook", nb.REVISION), counts]]


def _slips(lectures: list[_Lecture], entries: list[Entry]) -> list[Line]:
    places = {part: e.link for each in lectures for e in each.exercises for part in e.parts}
    lines: list[Line] = []
    for entry, count in history.recurring_slips(entries)[:5]:
        again = Link(f'practice("{entry.name}")', nb.REVISION)
        place = places.get(entry.name, again) if entry.seed is None else again
        lines.append([f"{entry.slip} ({count} times, most lately in ", place, ")"])
    return lines


def _glance(lecture: _Lecture) -> list[Line]:
    marks: list[str | Link] = []
    for exercise in lecture.exercises:
        mark = f"{_MARKS[exercise.state]}\N{NO-BREAK SPACE}{exercise.number}"
        marks += [
            Link(mark, exercise.link.href, f"{exercise.link.text}: {exercise.state}"),
            "\N{EM SPACE}",
        ]
    return [
        [lecture.link],
        [_tally(lecture.exercises).replace(" ", "\N{NO-BREAK SPACE}")],
        marks[:-1],
    ]


def progress(lecture: int | str | None = None) -> Progress:
    """Show where you stand, with a link to each exercise and to each question that you missed.

    An exercise goes by its latest verdict, and a question by your first choice.

    Parameters
    ----------
    lecture : int or str, optional
        A lecture's number, or a lab's letter. Without one, the whole course, with the slips that
        recur and what to do next.
    """
    units = sorted(catalogue().lectures, key=nb.unit_order)
    if lecture is not None and (lecture := as_unit("lecture", lecture)) not in units:
        raise ValueError(f"lecture must be one of {units}, not {lecture!r}.")
    mine = record()
    entries = mine.entries()
    notebooks = notebooks_at(mine.home or NOTEBOOKS, f"*{lecture or ''}_*".lower())
    outcomes = history.latest_verdicts(entries)
    notes = [_KEPT if mine.home else _NOT_KEPT, *mine.troubles]
    if lecture is not None:
        one = _lecture(lecture, notebooks, outcomes)
        headline = f"{_capitalised(lecture)}: {_tally(one.exercises)} exercises passed."
        rows: list[list[Line]] = [
            [[e.link], [f"{_MARKS[e.state]} {e.detail}"]] for e in one.exercises
        ]
        return Progress(headline, rows, {"Questions to look at again": one.missed}, notes)
    lectures = [_lecture(number, notebooks, outcomes) for number in units]
    lists = {
        "What to do next": _what_next(lectures, entries),
        "Slips that recur": _slips(lectures, entries),
        "Questions to look at again": [line for each in lectures for line in each.missed],
    }
    passed = _tally([exercise for each in lectures for exercise in each.exercises])
    headline = f"The course: {passed} exercises passed."
    return Progress(headline, list(map(_glance, lectures)), lists, [_LEGEND, *notes])
