"""decisions.csv: the instructor's file, and all that marking takes from them."""

import re
import unicodedata
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from simcourse.files import Refusal, create_if_absent, replace

from .assignment import Assignment
from .points import as_number, counted
from .sheet import plain_id
from .spreadsheets import Record, Table, as_text, from_text, written

NAME = "decisions.csv"
FORMAT = 1
COLUMNS = "file", "student", "counts", "question", "points", "penalty", "comment", "accept"
NOTES = f"notes (format {FORMAT})"  # the instructor's own, which nothing reads
TOTAL = ""  # the question whose points are the total
_YES_OR_NO = dict.fromkeys(["yes", "y", "true", "1"], True) | dict.fromkeys(
    ["no", "n", "false", "0"], False
)


@dataclass
class Line:
    number: int
    file: str
    student: str
    # By ("student",), ("counts",), ("accept",), ("penalty",) or ("points", a question's label).
    decided: dict[tuple[str, ...], Any] = field(default_factory=dict)
    comment: tuple[str, str] | None = None  # a question's label, and the words
    fault: str = ""


def _label(name: str, assignment: Assignment) -> str:
    """Return the question that is meant by its label, or by words such as "Problem 2" or "2"."""
    if plain_id(name) in (TOTAL, "total"):
        return TOTAL
    questions = assignment.questions
    for spellings in (
        {label: [label, assignment.name(each)] for label, each in questions.items()},
        # Not 3.1, which a spreadsheet makes of 3.10.
        {k: [q.number, q.number.removeprefix("Problem ")] for k, q in questions.items()},
    ):
        found = [k for k, names in spellings.items() if plain_id(name) in map(plain_id, names)]
        if len(found) == 1:
            return found[0]
    nearest = found or get_close_matches(name, questions, n=1, cutoff=0)
    raise ValueError(f"{name!r} is not one question. Did you mean {' or '.join(nearest)}?")


def _amount(column: str, text: str, most: float, *, accepted: bool) -> float:
    if (amount := as_number(text)) is None:
        raise ValueError(f"the {column} must be a number that is not negative, and not {text!r}.")
    if amount > most + 0.005 and not accepted:
        raise ValueError(
            f"{text} is more than the {counted(most)} that there are. If you mean it, write yes "
            "under accept in that line."
        )
    return amount


def _read(line: Line, cells: dict[str, str], assignment: Assignment) -> None:
    if not (line.file or line.student):
        raise ValueError("it names neither a file nor a student.")
    decided: dict[tuple[str, ...], Any] = {}
    if line.file and line.student:
        decided["student",] = line.student
    for column in "counts", "accept":
        if cells[column] and cells[column].lower() not in _YES_OR_NO:
            raise ValueError(f"{column} must be yes or no, and not {cells[column]!r}.")
        if cells[column]:
            decided[column,] = _YES_OR_NO[cells[column].lower()]
    label, accepted = _label(cells["question"], assignment), decided.get(("accept",), False)
    if cells["points"]:
        most = assignment.questions[label].worth if label else assignment.worth
        decided["points", label] = _amount("points", cells["points"], most, accepted=accepted)
    if penalty := cells["penalty"].removeprefix("-"):
        if label:
            raise ValueError(
                "a penalty is on the total, so its line can name no question. If that is a "
                "decimal comma, put quotes round the number."
            )
        if penalty.endswith("%") and (share := as_number(penalty[:-1])) is not None:
            penalty = f"{share * assignment.worth / 100:.2f}"
        decided["penalty",] = _amount("penalty", penalty, assignment.worth, accepted=accepted)
    line.decided, line.comment = decided, (label, cells["comment"]) if cells["comment"] else None


class Decisions:
    def __init__(self, folder: Path, assignment: Assignment) -> None:
        self._path, self._assignment = folder / NAME, assignment
        create_if_absent(self._path, written([[*COLUMNS, NOTES]]))
        self._data = self._path.read_bytes()
        self._table = Table(self._data, self._path, first_column="file")
        self._header = [name.lower() for name in self._table.header]
        self._rows = [record.cells for record in self._table.records[1:]]
        self._is_changed = False
        place = f"{self._path}, line {self._table.records[0].line}"
        for name in filter(None, self._header):
            if (found := re.fullmatch(r"notes \(format (.*)\)", name)) and name != NOTES:
                raise Refusal(f"{place}: it has format {found[1]}. Update the course to use it.")
            if name not in (*COLUMNS, "notes", NOTES) or self._header.count(name) > 1:
                raise Refusal(
                    f"{place}: the column {name!r} is unknown, or is there twice. The first line "
                    f"must name the columns, from {', '.join(COLUMNS)} and notes."
                )
        if "points" in self._header and "question" not in self._header:
            raise Refusal(
                f"{place}: the column 'question' is missing, so all points would be totals."
            )

    def _cells(self, row: list[str]) -> dict[str, str]:
        given = dict(zip(self._header, map(from_text, row), strict=False))
        given["file"] = unicodedata.normalize("NFC", given.get("file", ""))
        return dict.fromkeys(COLUMNS, "") | given

    def _line(self, record: Record) -> Line:
        cells = self._cells(record.cells)
        line = Line(record.line, cells["file"], cells["student"])
        named = [*self._header, *[""] * len(record.cells)]
        try:
            if any(cell.strip() and not name for cell, name in zip(record.cells, named)):  # noqa: B905
                raise ValueError("it has a cell under no column. Put quotes round a comma.")
            if record.own.count('"') % 2 and "\n" in record.own.rstrip():
                raise Refusal(f"{self._path}, line {record.line}: a quote is not closed.")
            _read(line, cells, self._assignment)
        except ValueError as fault:
            line.fault = str(fault)
        return line

    def lines(self) -> list[Line]:
        records = self._table.records[1:]
        return [self._line(r) for r in records if any(map(self._cells(r.cells).get, COLUMNS))]

    def _about(self, file: str, student: str, column: str, label: str) -> list[list[str]]:
        """Return the rows that decide this already."""
        found = []
        for row in self._rows:
            cells = self._cells(row)
            if cells["file"]:
                same = cells["file"] == file
            else:
                same = plain_id(cells["student"]) == plain_id(student) != ""
                same &= column not in ("student", "counts") or not file
            try:
                same &= column != "points" or _label(cells["question"], self._assignment) == label
            except ValueError:
                same = cells["question"] == label and same
            found += [row] if same and cells.get(column) else []
        return found

    def has_total(self, file: str, student: str) -> bool:
        return bool(self._about(file, student, "points", TOTAL))

    def put(self, file: str, student: str, column: str, value: str, label: str = TOTAL) -> None:
        """Decide something in a new line, in place of what other lines say. "" takes it back."""
        column = "notes" if column == NOTES and "notes" in self._header else column
        earlier = self._about(file, student, column, label)
        if value in [self._cells(row)[column] for row in earlier] and len(earlier) == 1:
            return
        for row in earlier if column in COLUMNS else []:
            row[self._header.index(column)] = ""
            cells = self._cells(row)
            said = {name for name, cell in cells.items() if cell} - {"question"}
            if said in ({"file"}, {"student"}):
                self._rows.remove(row)
        if value:
            new = {"file": file} if file else {"student": student}
            new |= {"question": label, column: value}
            self._header += [name for name in new if name not in self._header]
            number = (
                {"points": value} if column == "points" and as_number(value) is not None else {}
            )
            cells = {name: as_text(cell) for name, cell in new.items()} | number
            self._rows.append([cells.get(name, "") for name in self._header])
        self._is_changed |= bool(value or earlier)

    def save(self) -> bool:
        """Write what has been put, and tell whether there was anything."""
        rows = [*(each.cells for each in self._table.titles), self._header, *self._rows]
        new = written(rows, self._table.separator)
        if self._is_changed and not replace(self._path, self._data, new):
            raise Refusal(f"{self._path} was saved just now. Run this again.")
        return self._is_changed
