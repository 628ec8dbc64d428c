"""Whose mark it is: the typed ID, held against the platform's own account and the gradebook."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator

from .marks import Flag, Mark
from .roster import Roster
from .sheet import plain_id

_SAY_WHOSE = "write this file and its student, or this file and no under counts"


def _by_gradebook(mark: Mark, roster: Roster) -> Iterator[str]:
    """Find the mark's row, and yield what is in doubt about it."""
    typed, owner = mark.hand_in.typed_id, mark.hand_in.owner
    accounts = roster.rows_of_owner(owner)
    source = f"{owner.platform or 'its path'} says"
    if accounts is None:
        rows = roster.rows_of_id(typed)
    else:
        named = roster.rows_called(typed)
        rows = [row for row in accounts if row in named] or accounts
        if len(rows) == 1 and typed and rows[0] not in named:
            if named or roster.has_ids:
                mark.student = roster.ids[rows[0]]
            if named:
                yield (
                    f"it has the ID {typed}, of another student, and so that student's numbers, "
                    f"but {source} {mark.student}"
                )
            elif roster.has_ids:
                mark.remarks.append(f"Its ID is typed as {typed}, and {source} whose it is.")
    if len(rows) == 1:
        mark.row = rows[0]
        if not typed or mark.row in roster.rows_of_id(typed):
            mark.student = typed if plain_id(typed) == plain_id(roster.ids[rows[0]]) else ""
            mark.student = mark.student or roster.ids[rows[0]] or owner.name
    elif mark.student:
        who = mark.student if accounts is None else owner.name
        yield f"the gradebook has {len(rows) or 'no'} rows for {who}"


def place(mark: Mark, roster: Roster | None, decided: str) -> None:
    """Give a mark its student, and flag it if that is in doubt."""
    hand_in = mark.hand_in
    doubts: list[str] = []
    mark.student = decided or hand_in.typed_id or hand_in.owner.name
    if roster and decided:
        rows = roster.rows_called(decided)
        mark.row = rows[0] if len(rows) == 1 else None
        if mark.row is None:
            reason = f"the gradebook has {len(rows) or 'no'} rows for {decided}"
            mark.flags.append(Flag(reason, "give an ID that it has once, or no under counts"))
    elif roster:
        doubts += _by_gradebook(mark, roster)
    elif hand_in.owner.is_a_guess and not (decided or hand_in.typed_id):
        doubts.append("its name does not show where the title ends and the user name starts")
    if decided and hand_in.typed_id and plain_id(decided) != plain_id(hand_in.typed_id):
        mark.remarks.append(f"It is marked on the numbers of its typed ID, {hand_in.typed_id}.")
    if not mark.student:
        doubts.append("no ID")
    mark.flags += [Flag(doubt, _SAY_WHOSE) for doubt in doubts]


def person(mark: Mark) -> Hashable:
    return plain_id(mark.student) if mark.row is None else mark.row


def _sharing(marks: list[Mark], key: Callable[[Mark], Hashable]) -> Iterator[list[Mark]]:
    """Yield the marks that count, in groups of two or more with one key. "" is no key."""
    groups = defaultdict(list)
    for mark in marks:
        if mark.counts and key(mark) != "":
            groups[key(mark)].append(mark)
    return (group for group in groups.values() if len(group) > 1)


def choose_among_hand_ins(marks: list[Mark], roster: Roster | None) -> None:
    """Leave each student one hand-in that counts, or flag them all."""
    for group in _sharing(marks, person):
        chosen = [mark for mark in group if mark.decided.get(("counts",))]
        for mark in group:
            if len(chosen) != 1:
                remedy = "write one of those files and yes under counts, or a file and its student"
                mark.flags.append(Flag(f"this ID is on {len(group)} submissions", remedy))
            mark.counts = len(chosen) != 1 or mark is chosen[0]
    for group in _sharing(marks, _account):
        _flag_if_several(group, group, "its account handed in another file, with another ID")
    for group in _sharing(marks, _typed):
        unconfirmed = [m for m in group if not (roster and m.row in roster.rows_called(_typed(m)))]
        _flag_if_several(group, unconfirmed, "its ID is on another student's file too")


def _flag_if_several(group: list[Mark], doubtful: list[Mark], reason: str) -> None:
    for mark in doubtful if len(set(map(person, group))) > 1 else []:
        if not (mark.flags or ("student",) in mark.decided):
            mark.flags.append(Flag(reason, _SAY_WHOSE))


def _account(mark: Mark) -> str:
    return mark.hand_in.owner.platform + mark.hand_in.owner.account


def _typed(mark: Mark) -> str:
    return plain_id(mark.hand_in.typed_id)
