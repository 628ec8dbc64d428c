"""The instructor's exported gradebook, with this assignment's column filled or added."""

import re
import unicodedata
from collections.abc import Iterator

from .assignment import Assignment
from .marks import Mark
from .points import as_number, shown
from .roster import Roster
from .sheet import plain_id
from .spreadsheets import Table, as_text, written

_BRIGHTSPACE_LAST = "End-of-Line Indicator"
_NAME = re.compile(r"(?i)(student|(full |first |last |sur)?name)$")
# What Moodle puts before a title, and what Canvas, Moodle, Brightspace and Blackboard put after it.
_AROUND = r"'?(assignment:)?{}(\(\d+\)|\(real\)|pointsgrade(<.*>)?|\[.*\]\|\d+)?"


def _encodable(title: str, encoding: str) -> str:
    """Spell out the letters that an old encoding lacks, so that the rest keeps its bytes."""

    def spelt(letter: str) -> str:
        name = unicodedata.name(letter, "")
        if letter.encode(encoding, "ignore") or not name.startswith("GREEK"):
            return letter.encode(encoding, "replace").decode(encoding)
        return name.split()[-1].capitalize() if letter.isupper() else name.split()[-1].lower()

    return "".join(map(spelt, title))


def _own_column(table: Table, title: str) -> int | None:
    if {"Identifier", "Grade"} <= set(table.header):  # Moodle's worksheet
        return table.header.index("Grade")
    own = re.compile(_AROUND.format(re.escape(plain_id(title))))
    return next((k for k, name in enumerate(table.header) if own.fullmatch(plain_id(name))), None)


def _out_of(table: Table, k: int) -> float | None:
    """Return the most points that the platform allows in a column, if the export says."""
    said = re.findall(r"(?:MaxPoints:|Total Pts: )([\d.,]+)", table.header[k])
    rows = zip(table.column(0), table.column(k), strict=True)
    said += [cell for first, cell in rows if first.strip() == "Points Possible"]
    if "Maximum Grade" in table.header:
        said += table.column(table.header.index("Maximum Grade"))
    return as_number(said[0]) if said else None


def filled(
    roster: Roster, marks: list[Mark], assignment: Assignment, column: str | None
) -> tuple[bytes, str]:
    """Return the gradebook with each mark that is not in doubt, and a sentence on it."""
    table = roster.table
    totals = {mark.row: shown(mark.total) for mark in marks if mark.is_final}
    if table.separator == ";":
        totals = {row: total.replace(".", ",") for row, total in totals.items()}
    values = [totals.get(row) for row in range(len(roster.ids))]
    title = _encodable(assignment.title, table.encoding)
    k = table.header.index(column) if column else _own_column(table, title)
    summary = f"Marks in gradebook.csv: {len(totals)}, by the column {roster.column!r}, in"
    if k is not None:
        summary += f" its column {table.header[k]!r}."
        if (most := _out_of(table, k)) not in (None, round(assignment.worth, 2)):
            summary += f" That is out of {most:g}, but these are out of {shown(assignment.worth)}."
        return table.with_column(k, [None, *values], insert=False), summary
    k = max(len(record.cells) for record in table.records)
    if _BRIGHTSPACE_LAST in table.header:
        k, title = table.header.index(_BRIGHTSPACE_LAST), f"{title} Points Grade"
    summary += f" the new column {title!r}. To fill one that is there, name it with --column."
    return table.with_column(k, [as_text(title), *values], insert=True), summary


def _left_out(roster: Roster, marks: list[Mark]) -> Iterator[tuple[str, str, str]]:
    for mark in marks:
        if mark.counts and not mark.is_final:
            yield mark.student, mark.file, mark.note
    handed_in = {mark.row for mark in marks if mark.counts}
    names = [roster.table.column(k) for k, h in enumerate(roster.table.header) if _NAME.match(h)]
    for row, student in enumerate(roster.ids):
        if student and row not in handed_in:
            who = " ".join(column[row] for column in names).strip() or "this ID"
            yield student, "", f"Nothing that counts was handed in by {who}."


def unmatched(roster: Roster, marks: list[Mark]) -> bytes:
    rows = (map(as_text, row) for row in _left_out(roster, marks))
    return written([["student", "file", "reason"], *rows])
