"""The marks, as a function of the assignment, the hand-ins and the decisions. Nothing is stored."""

from collections.abc import Iterator
from datetime import datetime

from simcourse.checking.kinds import as_seed

from .assignment import Assignment, Question
from .decisions import Line
from .hand_ins import HandIn
from .marks import Flag, Mark
from .owning import choose_among_hand_ins, place
from .points import counted, shown
from .roster import Index, Roster
from .running import Run
from .sheet import plain_id

_ACCEPT = (
    "write this file and yes under accept; or this file, a question and its points; or this file "
    "and its total under points"
)


def decided_students(lines: list[Line]) -> dict[str, str]:
    return {line.file: line.student for line in lines if ("student",) in line.decided}


def _about(line: Line, marks: list[Mark], named: Index[int], roster: Roster | None) -> list[Mark]:
    if line.file:
        return [mark for mark in marks if mark.file == line.file]
    rows = roster.rows_called(line.student) if roster else []
    by_row = [mark for mark in marks if [mark.row] == rows]
    return by_row if len(rows) == 1 else [marks[k] for k in named.find(line.student)]


def _apply(mark: Mark, lines: list[Line]) -> Iterator[str]:
    """Take in the lines that are about a mark, and yield what is wrong with any of them."""
    sources: dict[tuple[str, ...], int] = {}
    for line in lines:
        for what, value in line.decided.items():
            if plain_id(mark.decided.setdefault(what, value)) != plain_id(value):
                line.fault = f"line {sources[what]} decides the {what[0]} otherwise. Keep one."
            sources.setdefault(what, line.number)
        if line.fault:
            yield f"line {line.number} of decisions.csv cannot be used: {line.fault[:-1]}"
        if line.comment and line.comment not in mark.comments:
            mark.comments.append(line.comment)


def _unused(line: Line, roster: Roster | None) -> str:
    """No near name is offered, as that is likely to be a classmate's."""
    if line.file:
        return f"there is no file {line.file}. Copy its name from grades.csv."
    if roster and not roster.rows_called(line.student):
        return f"{line.student} is on no submission, and is not in the gradebook."
    return f"{line.student} handed in nothing. To mark them anyway, write yes under accept."


def _earned(question: Question, run: Run) -> float:
    if run.passed(question.label):
        return question.worth
    parts = zip(question.points, run.verdict(question.label)["parts"], strict=False)
    return sum(points for points, right in parts if right and len(question.points) > 1)


def _doubts(assignment: Assignment, mark: Mark) -> Iterator[str]:
    """Yield each reason to think that the machine's points are not the student's."""
    hand_in, run = mark.hand_in, mark.hand_in.run
    undecided = [q.label for q in assignment.checked if ("points", q.label) not in mark.decided]
    lost = [label for label in undecided if not run.passed(label)]
    if len(set(map(plain_id, run.ids))) > 1 and undecided:
        yield f"its sheet is given several IDs ({', '.join(dict.fromkeys(run.ids))})"
    if not (lost and hand_in.file):
        return
    if hand_in.trouble:
        yield hand_in.trouble
        return
    if assignment.sheet and not (hand_in.typed_id or ("student",) in mark.decided):
        yield "no ID, so it has no numbers"
        return
    if assignment.sheet and set(run.seeds) - {as_seed(assignment.sheet["seed"])}:
        yield "its seed is not this sheet's, so it may be another homework"
    elif other := [k for k in lost if not run.asked.get(k, {}).get("was_seen", True)]:
        yield f"it was saved with other numbers in {', '.join(other)}"
    if stops := run.stops + ["it ran out of memory"] * run.lacks_memory:
        yield f"too slow or too large to judge in full ({'; '.join(stops)})"
    elif all(each["outcome"] == "unattempted" for each in run.verdicts.values()):
        yield "nothing is attempted, so it may be an old save or another notebook"
    if run.lacks:
        yield f"it needs something that is not here ({run.lacks})"
    if run.broken:
        yield f"a point is lost, and this Python cannot read {', '.join(run.broken)}"
    if shown_passed := [label for label in lost if label in hand_in.passed_at_home]:
        yield f"it shows a pass of {', '.join(shown_passed)}, but a fresh run with this key fails"


def _score(assignment: Assignment, mark: Mark) -> None:
    run = mark.hand_in.run
    for label, question in assignment.questions.items():
        machine = _earned(question, run) if question.answer else None
        mark.points[label] = mark.decided.get(("points", label), machine)
    doubts = list(_doubts(assignment, mark))
    if mark.has_own_total or mark.decided.get(("accept",)):
        mark.remarks += [f"Accepted, though {doubt}." for doubt in doubts]
    else:
        mark.flags += [Flag(doubt, _ACCEPT) for doubt in doubts]
    if not doubts and (faults := run.stops + [f"{each} is not Python" for each in run.broken]):
        mark.remarks.append(f"Left out: {'; '.join(faults)}.")
    if mark.has_own_total and mark.file:
        rest = shown(max(0, mark.earned - mark.penalty))
        mark.remarks.append(f"The total is decided, in place of {rest}.")
    if mark.penalty and mark.has_own_total:
        mark.remarks.append("The penalty is not taken from a total that is decided.")
    elif mark.penalty:
        mark.remarks.append(f"Less a penalty of {counted(mark.penalty)}.")


def _lateness(mark: Mark, roster: Roster | None, due: datetime | None) -> list[str]:
    owner = mark.hand_in.owner
    if due and owner.time:
        late = owner.time.replace(second=0) > due
        return [f"Late: it came on {owner.time:%Y-%m-%d at %H:%M}."] if late else []
    said = owner.late or (roster and mark.row is not None and roster.says_late(mark.row))
    return ["Late."] if said else []


def marks_of(
    assignment: Assignment,
    hand_ins: list[HandIn],
    lines: list[Line],
    roster: Roster | None,
    due: datetime | None = None,
) -> tuple[list[Mark], dict[int, str]]:
    """Return the marks, and why each line of the decisions that is about nobody is not used."""
    students, marks = decided_students(lines), [Mark(each) for each in hand_ins]
    for mark in marks:
        place(mark, roster, students.get(mark.file, ""))
    named = Index((mark.student, k) for k, mark in enumerate(marks))
    for line in lines:
        if line.decided.get(("accept",)) and not (line.file or _about(line, marks, named, roster)):
            marks.append(Mark(HandIn(""), remarks=["No file was handed in."]))
            place(marks[-1], roster, line.student)
            named = Index((mark.student, k) for k, mark in enumerate(marks))
    about = {line.number: _about(line, marks, named, roster) for line in lines}
    for mark in marks:
        own = [line for line in lines if any(each is mark for each in about[line.number])]
        mark.flags += [Flag(fault, "mend that line") for fault in _apply(mark, own)]
        mark.counts = mark.decided.get(("counts",), True)
    choose_among_hand_ins(marks, roster)
    for mark in marks:
        mark.remarks += _lateness(mark, roster, due)
        _score(assignment, mark)
        if not mark.counts:
            mark.flags, mark.remarks = [], ["It does not count.", *_lateness(mark, roster, due)]
    idle = [line for line in lines if not (line.fault or about[line.number])]
    return marks, {line.number: _unused(line, roster) for line in idle}
