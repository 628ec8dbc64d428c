"""The instructor's exported gradebook, with one more column."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from simcourse.files import Refusal
from simcourse.inputs.encodings import likely_encodings

from .grades import FLAG, Row, as_text, written
from .sheet import plain_id


class Table:
    """A CSV file that keeps each record's own text, so that a new column changes nothing else."""

    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        self.encoding = likely_encodings(data)[0]
        try:
            text = data.decode(self.encoding, "surrogateescape")
        except UnicodeDecodeError:
            text = ""
        if "\0" in text or not text.strip():
            raise Refusal(f"{path} is not a table in text. Export it as CSV.")
        self.start, separator = "", ""
        if found := re.match(r"\ufeff?(sep=(.)\r?\n)?", text):
            self.start, separator, text = found[0], found[2], text[found.end() :]
        lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text)
        try:
            self.separator = separator or max(",;\t", key=lambda each: _fit(lines, each))
            self.records = list(self._records(lines))
        except csv.Error as error:
            raise Refusal(f"{path} cannot be read as CSV: {error}.") from None
        filled = [sum(map(bool, cells)) for cells, _ in self.records]
        if titles := next((k for k, count in enumerate(filled) if count > 1), 0):
            self.start += "".join(own for _, own in self.records[:titles])
            del self.records[:titles]
        self.header = [name.strip() for name in self.records[0][0]]

    def _records(self, lines: list[str]) -> Iterator[tuple[list[str], str]]:
        reader, used = csv.reader(lines, delimiter=self.separator), 0
        for cells in reader:
            yield cells, "".join(lines[used : reader.line_num])
            used = reader.line_num

    def column(self, k: int) -> list[str]:
        return [cells[k] if k < len(cells) else "" for cells, _ in self.records[1:]]

    def with_column(self, values: list[str]) -> bytes:
        text, width = self.start, max(len(cells) for cells, _ in self.records)
        for (cells, own), value in zip(self.records, values, strict=True):
            body = own.rstrip("\r\n")
            if re.search(r'[",;\t]', value):
                value = '"' + value.replace('"', '""') + '"'
            added = self.separator * (width - len(cells) + 1) + value if cells else ""
            text += body + added + own[len(body) :]
        return text.encode(self.encoding, "surrogateescape")


def _fit(lines: list[str], separator: str) -> tuple[int, int]:
    """Return how many records a separator splits into the same number of cells, and that number."""
    widths = Counter(len(cells) for cells in csv.reader(lines, delimiter=separator))
    return max(((times, width) for width, times in widths.items() if width > 1), default=(0, 0))


def id_columns(gradebook: Table, wanted: str | None) -> dict[str, list[str]]:
    """Return the columns that may name the students. Moodle's names take two of them."""
    header = gradebook.header
    found = {name: gradebook.column(k) for k, name in reversed(list(enumerate(header)))}
    found = dict(reversed(found.items()))
    if wanted is not None:
        if wanted not in found:
            raise Refusal(f"The gradebook has no column {wanted!r}. It has {', '.join(header)}.")
        return {wanted: found[wanted]}
    for k in range(len(header) - 1):
        pairs = zip(gradebook.column(k), gradebook.column(k + 1), strict=True)
        found[f"{header[k]} + {header[k + 1]}"] = [f"{a} {b}".strip() for a, b in pairs]
    return found


class Mark(NamedTuple):
    student: str
    file: str
    total: str
    note: str

    @property
    def key(self) -> str:
        return plain_id(self.student.removeprefix("'"))


def settled(grades: Path, labels: list[str], newer: list[Row]) -> list[Mark]:
    """Return the marks as the instructor left them, with the `newer` rows brought in."""
    table = Table(grades)
    if missing := set(Mark._fields) - set(table.header):
        raise Refusal(f"{grades} has lost its column {missing.pop()!r}.")
    columns = {name: table.column(k) for k, name in enumerate(table.header)}
    marks = [Mark(*row) for row in zip(*map(columns.__getitem__, Mark._fields), strict=True)]
    for k, mark in enumerate(marks if set(labels) <= set(columns) else []):
        if mark.file and mark.total != str(sum(columns[label][k] == "1" for label in labels)):
            print(f"The total of {mark.file} is not the sum of its points. The total counts.")
    places = {mark.file.removeprefix("'"): k for k, mark in enumerate(marks)}
    for row in newer:
        fresh = Mark(as_text(row.student), as_text(row.file), str(row.total), row.note)
        if (place := places.get(fresh.file.removeprefix("'"))) is None:
            marks.append(fresh)
        elif marks[place].total != fresh.total:
            note = f"{FLAG}: marked again since your edit, and now has {row.total}."
            marks[place] = marks[place]._replace(note=note)
    return [mark for mark in marks if mark.student or mark.file]


def merged(
    gradebook: Table, columns: dict[str, list[str]], marks: list[Mark], title: str
) -> tuple[bytes, bytes, str]:
    """Return the gradebook with the totals, a list of whoever did not match, and a summary."""
    handed_in = Counter(mark.key for mark in marks if mark.key)
    name = max(columns, key=lambda each: len(handed_in.keys() & map(plain_id, columns[each])))
    keys = list(map(plain_id, columns[name]))
    listed = Counter(filter(None, keys))
    if not listed.keys() & handed_in.keys():
        raise Refusal("No column of the gradebook holds any of the IDs in grades.csv.")
    totals, unmatched = {}, []
    for mark in marks:
        if f"{FLAG}:" in mark.note:
            unmatched.append([mark.student, mark.file, mark.note])
        elif listed[mark.key] == handed_in[mark.key] == 1:
            totals[mark.key] = mark.total
        else:
            reason = "is there more than once" if listed[mark.key] else "is not in the gradebook"
            unmatched.append([mark.student, mark.file, f"This ID {reason}."])
    for who, key in zip(columns[name], keys, strict=True):
        if key and not handed_in[key]:
            unmatched.append([as_text(who), "", "Nothing was handed in with this ID."])
    summary = f"{len(totals)} marks went in by its column {name!r}; {len(unmatched)} did not match"
    book = gradebook.with_column([title, *(totals.get(key, "") for key in keys)])
    return book, written([["student", "file", "reason"], *unmatched]), summary
