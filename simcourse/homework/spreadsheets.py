"""CSV files as spreadsheets and learning platforms read and write them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from simcourse.files import Refusal
from simcourse.inputs.encodings import likely_encodings

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# What a spreadsheet would change. Only a short whole number comes back as it was typed.
_CHANGED = re.compile(
    rf"""
    \s*[=+\-@']                         # a formula
    | (?![1-9]\d{{0,10}}$) [\W\d]+$       # any other number, a date or a time
    | [\d.]+e[+-]?\d+$                  # 12e3
    | {_MONTH}\W*\d[\W\d]*$             # jun23
    | \d+\W*{_MONTH}[\W\d]*$            # 23jun
    | (true|false)$
    """,
    re.IGNORECASE | re.VERBOSE,
)


def as_text(text: str) -> str:
    text = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return f"'{text}" if _CHANGED.match(text) else text


def from_text(cell: str) -> str:
    return cell.strip().removeprefix("'")


def written(records: Iterable[Iterable[object]], separator: str = ",") -> bytes:
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(records)
    return text.getvalue().encode("utf-8-sig", "replace")  # Excel needs the mark to know UTF-8


class Record(NamedTuple):
    cells: list[str]
    own: str  # its text in the file
    line: int  # as a spreadsheet numbers its rows


def _fit(lines: list[str], separator: str) -> tuple[int, int]:
    """Return how many records a separator splits into the same number of cells, and that number."""
    widths = Counter(len(cells) for cells in csv.reader(lines, delimiter=separator))
    return max(((times, width) for width, times in widths.items() if width > 1), default=(0, 0))


class Table:
    """A CSV file that keeps each record's own text, so that one column changes nothing else."""

    def __init__(self, data: bytes, path: Path | str, first_column: str = "") -> None:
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
        if first_column and (found := re.match(rf'"?{first_column}"? *([,;\t])', text)):
            separator = found[1]
        lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text)
        try:
            self.separator = separator or max(",;\t", key=lambda each: _fit(lines, each))
            records = list(self._records(lines))
        except csv.Error as error:
            raise Refusal(f"{path} cannot be read as CSV: {error}.") from None
        titles = next((k for k, each in enumerate(records) if sum(map(bool, each.cells)) > 1), 0)
        self.titles, self.records = records[:titles], records[titles:]
        self.header = [name.strip() for name in self.records[0].cells]

    def _records(self, lines: list[str]) -> Iterator[Record]:
        reader, used = csv.reader(lines, delimiter=self.separator), 0
        for number, cells in enumerate(reader, 1):
            yield Record(cells, "".join(lines[used : reader.line_num]), number)
            used = reader.line_num

    def column(self, k: int) -> list[str]:
        return [each.cells[k] if k < len(each.cells) else "" for each in self.records[1:]]

    def with_column(self, k: int, values: list[str | None], *, insert: bool) -> bytes:
        """Return the file with a value for each record at place `k`. None leaves a cell alone."""
        text = self.start + "".join(each.own for each in self.titles)
        one_cell = re.compile(rf'(?:"(?:[^"]|"")*")?[^{re.escape(self.separator)}]*')
        for record, value in zip(self.records, values, strict=True):
            body = record.own.rstrip("\r\n")
            if not record.cells or (value is None and not insert):
                text += record.own
                continue
            cells, at = [], 0
            while at <= len(body) and (found := one_cell.match(body, at)):
                cells.append(found[0])
                at = found.end() + 1
            if re.search(r'[",;\t]', value := value or ""):
                value = '"' + value.replace('"', '""') + '"'
            cells += [""] * (k - len(cells))
            cells[k : k if insert else k + 1] = [value]
            text += self.separator.join(cells) + record.own[len(body) :]
        return text.encode(self.encoding, "surrogateescape")
