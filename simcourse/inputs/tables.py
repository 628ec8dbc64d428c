"""Find named columns in a CSV file, however it was saved, and never shift a cell in silence."""

import csv
import io
import itertools
import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from .arrays import Array, brief
from .cells import NUMBER, as_numbers, decimal_marks, refuse_summaries

MAX_BYTES = 50 * 10**6
_TOP = 200  # the header is looked for in so many lines
_CODE_PAGES = [*(f"cp{n}" for n in (1252, *range(1250, 1259), 874, 932, 936, 949, 950)), "macroman"]
_TOTAL = re.compile(r"(\w+ |sub-?)?totals?|sum|summe|gesamt|totale|totaal", re.IGNORECASE)
_MEAN = re.compile(r"means?|averages?|avg|median|sd|std|st(d|andard)?\.? ?dev\w*", re.IGNORECASE)


def read_columns(path: str | Path, columns: Iterable[str]) -> tuple[Array, list[str]]:
    """Return the rows that have a number in each named column, and what to say of the others."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, such as 'mine.csv', not {brief(path)}.")
    in_order = isinstance(columns, Iterable) and not isinstance(columns, set)
    names = [str(name).strip() for name in columns] if in_order else []
    if not names or not all(names):
        raise TypeError(f"columns must be a list of names, like ['height'], not {brief(columns)}.")
    text = _decode(Path(path).expanduser(), names)
    separator, start, header = _find_header(text, names)
    places = [_place(name, header, start) for name in names]
    width = max(k for k, name in enumerate(header, 1) if name)
    lines: list[int] = []
    cells, sample, unnamed = [], [], []
    said, lengths = defaultdict(list), defaultdict(list)
    labels: dict[str, list[int]] = defaultdict(list)
    last_column: set[str] = set()
    for line, title in enumerate(_top(text)[: start - 1], 1):
        if any(NUMBER.fullmatch(cell.strip('" \n')) for cell in title.split(separator)):
            said["Left out, as above the header"].append(line)
    for line, end, row in _rows(text, separator, start):
        if line == start or not (any(row) or width == 1):  # in a lone column, a blank is a gap
            continue
        row = [row[0].rstrip(",;"), *row[1:]] if width == 1 and row else row or [""]
        if row[:width] == header[:width]:
            said["Left out, as the header again"].append(line)
            continue
        if any(row[width:]) and (len(row) != len(header) or NUMBER.fullmatch(row[width])):
            raise ValueError(
                f"Line {line} has more cells than the {width} that line {start} names. Name every "
                f"column (R's row names too), and put quotes round a cell that holds {separator!r}."
            )
        if end > line:
            said["Read as one row with what follows, up to a closing quote"].append(line)
        label = next(filter(None, row), "").partition("(")[0].strip(" :=*.")
        if _TOTAL.fullmatch(label) or _MEAN.fullmatch(label):
            labels[label].append(line)
        if not row[0]:
            unnamed.append(line)
        if len(row) >= width:
            last = row[width - 1]
            last_column.add("number" if NUMBER.fullmatch(last) else last and "text")
        if len(row) > max(places):
            lengths[len(row)].append(line)
        if len(lines) < _TOP and separator != ",":
            sample += row
        lines.append(line)
        cells += [row[k] if k < len(row) else "" for k in places]

    for label, found in labels.items():  # "average" may also be a grade, in any row
        if _TOTAL.fullmatch(label) or found[0] >= max(lines[-5:][0], lines[len(lines) // 2]):
            raise ValueError(f"Line {found[0]} holds {label!r}, not an observation. Delete it.")
    usual = max(lengths, key=lambda n: len(lengths[n]), default=width)
    for length, found in lengths.items():
        # A lost cell pulls numbers to the left, and a stray separator pushes them into a blank.
        short, long = length < width, length > max(usual, len(header))
        if (short and "number" in last_column) or (long and "" in last_column):
            raise ValueError(
                f"Line {found[0]} has {length} cells, but the header has {width}, so its numbers "
                "may be in the wrong columns. Give it one cell for each column, even if empty."
            )
        if short or long:
            said["Read from the left, with more or fewer cells than the header"] += found

    # Semicolons are the separator where the comma is the decimal mark, so they leave it open.
    marks = decimal_marks(cells) or decimal_marks(sample) or set("" if separator == ";" else ".")
    x = np.transpose(
        [as_numbers(name, cells[k :: len(names)], lines, marks) for k, name in enumerate(names)]
    )
    whole = ~np.isnan(x).any(axis=1)
    if not whole.any():
        raise ValueError(f"No row below line {start} has a number for each of {names}.")
    refuse_summaries(x, lines, unnamed)
    notes = [f"{what}: {_listed(sorted(found))}." for what, found in said.items()]
    if gaps := np.compress(~whole, lines).tolist():
        notes.insert(0, f"Left out {len(gaps):,} of {len(x):,} rows, for gaps: {_listed(gaps)}.")
    return x[whole], notes


def _decode(path: Path, names: list[str]) -> str:
    if path.is_dir():
        raise ValueError(f"{path} is a folder. Give the path of a CSV file.")
    if not path.is_file():
        raise FileNotFoundError(f"There is no file {path}. The notebook looks in {Path.cwd()}.")
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"{path} is over the limit of {MAX_BYTES // 10**6} MB. Save fewer rows.")
    data = path.read_bytes()
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a workbook or a zip archive. Save the sheet as CSV.")
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        encodings = ["utf-32" if data.startswith(b"\xff\xfe\0\0") else "utf-16"]
    elif data.count(0) > len(data) / 8:  # in UTF-16, half of each digit's bytes are 0
        encodings = ["utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    else:
        valid = data.startswith(b"\xef\xbb\xbf") or data.decode(errors="ignore").encode() == data
        encodings = ["utf-8"] if valid else _CODE_PAGES
    # Nothing in a file names its code page. The right one spells the names that were asked for.
    tops = {code: _plain(data[:100_000].decode(code, "replace")) for code in encodings}
    best = max(tops, key=lambda code: sum(_plain(name) in tops[code] for name in names))
    text = data.decode(best, "replace").replace("\ufeff", "").rstrip("\x1a\r\n")
    if not text.strip():
        raise ValueError(f"{path} is empty.")
    if len(re.findall("[\0-\b]", text[:1000])) > 3:
        raise ValueError(f"{path} is not a text file. Save the table as CSV.")
    return text


def _plain(name: str) -> str:
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFKC", name).casefold()).strip("# ")


def _rows(text: str, separator: str, start: int) -> Iterator[tuple[int, int, list[str]]]:
    """Yield the first line, last line and cells of each row, from line `start` on."""
    text = re.sub(rf'" +(?=[{separator}\r\n]|$)', '"', text)  # a space after a quote is no fault
    source = itertools.islice(io.StringIO(text, newline=None), start - 1, None)
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
    line = start
    try:
        for row in reader:
            yield line, start + reader.line_num - 1, [cell.strip() for cell in row]
            line = start + reader.line_num
    except csv.Error as error:
        raise ValueError(
            f'Line {line} has a quote (") that does not close at the end of its cell ({error}).'
        ) from None


def _top(text: str) -> list[str]:
    return list(itertools.islice(io.StringIO(text[:1_000_000], newline=None), _TOP))


def _find_header(text: str, names: list[str]) -> tuple[str, int, list[str]]:
    """Return the separator, line and cells of the row that has most of the names."""
    top, wanted, found = _top(text), {_plain(name) for name in names}, []
    for separator, k in itertools.product("\t,;|", range(len(top))):
        try:  # from each line afresh, so that a quote in a title hides nothing
            row = next(csv.reader(top[k:], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            continue
        row = [cell.strip() for cell in row]
        words = [_plain(cell) for cell in row if cell]
        if wanted & set(words) or not any(map(NUMBER.fullmatch, row)):
            rank = len(wanted & set(words)), len(words), -k, len(row)
            found.append((rank, separator, k + 1, row))
    return max(found, key=lambda entry: entry[0], default=((), ",", 1, []))[1:]


def _place(name: str, header: list[str], line: int) -> int:
    places = [k for k, cell in enumerate(header) if cell == name]
    places = places or [k for k, cell in enumerate(header) if _plain(cell) == _plain(name)]
    if len(places) > 1:
        raise ValueError(f"Line {line} has {len(places)} columns called {name!r}. Rename one.")
    if not places:
        there = ", ".join(repr(cell[:60]) for cell in header[:60] if cell) or "no names"
        raise ValueError(
            f"There is no column {name!r}. Line {line} has {there}. The names must stand in one "
            "row, with commas, semicolons or tabs between them."
        )
    return places[0]


def _listed(lines: list[int]) -> str:
    more = f" and {len(lines) - 20:,} more" if len(lines) > 20 else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:20]))}{more}"
