"""grades.csv: it is made anew by each run, so an edit of it is first taken into the decisions.

Its last column names the table as it was written, of which the folder keeps a copy. An edit is
thus known even if a spreadsheet saves an older table over a newer one, or if two people each
edit a copy.
"""

import unicodedata
from pathlib import Path

from simcourse.files import Refusal

from .assignment import OWN_COLUMNS
from .decisions import NAME as DECISIONS
from .decisions import NOTES, TOTAL, Decisions
from .folder import Folder, digest
from .marks import FLAG, Mark
from .points import as_number, shown
from .sheet import plain_id
from .spreadsheets import Table, as_text, from_text, written

NAME = "grades.csv"
Rows = dict[str, dict[str, str]]  # by file, or else by student
_SEEN = "seen"  # after a version: the copy of it that was last taken in
LINE = " line"  # a row's place in the file, under a key that no column can have
_OTHERS = *OWN_COLUMNS, LINE


def read(data: bytes, path: Path | str) -> Rows:
    table, rows = Table(data, path, first_column="student"), {}
    if missing := {"student", "file", "total", "note"} - set(table.header):
        raise Refusal(
            f"{path} has lost its column {min(missing)!r}. Put it back, or move the file."
        )
    for cells, _, line in table.records[1:]:
        row = dict(zip(table.header, [*map(from_text, cells), *[""] * len(table.header)]))  # noqa: B905
        row["file"] = unicodedata.normalize("NFC", row["file"])
        key = row["file"] or plain_id(row["student"])
        if any(cells[len(table.header) :]):
            raise Refusal(f"{path}, line {line}: it has too many cells. Put quotes round a comma.")
        if key in rows:
            raise Refusal(f"{path}, line {line}: {key} is there twice. Keep one of its rows.")
        if key:
            rows[key] = row | {LINE: str(line)}
    return rows


def write(out: Folder, marks: list[Mark], labels: list[str]) -> Rows:
    records = [
        [
            as_text(mark.student),
            as_text(mark.file),
            *("" if each is None else shown(each) for each in mark.points.values()),
            shown(mark.total) if mark.counts else "",
            as_text(mark.note),
        ]
        for mark in marks
    ]
    version = f"v{digest(written([labels, *records]))[:8]}"
    header = ["student", "file", *labels, "total", "note", "version"]
    data = written([header, *([*record, version] for record in records)])
    out.remember(f"grades/{version}.csv", data)
    out.remember(f"grades/{version}{_SEEN}.csv", data)
    out.write(NAME, data)
    out.remember("grades/last.csv", data)
    return read(data, NAME)


def stored(out: Folder, version: str = "last") -> Rows | None:
    path = out.notes / "grades" / f"{version}.csv"
    return read(path.read_bytes(), path) if version.isalnum() and path.exists() else None


def _differs(old: str, new: str) -> bool:
    return old != new and (as_number(new) is None or as_number(old) != as_number(new))


def _take_row(decisions: Decisions, old: dict[str, str], new: dict[str, str]) -> None:
    who, change = (old["file"], old["student"]), 0.0
    had_total = decisions.has_total(*who)
    if old["file"] and plain_id(new["student"]) != plain_id(old["student"]):
        decisions.put(*who, "student", new["student"])
    for label in [k for k in old if k in new and k not in _OTHERS and _differs(old[k], new[k])]:
        decisions.put(*who, "points", new[label], label)
        change += (as_number(new[label]) or 0) - (as_number(old[label]) or 0)
    follows = shown((as_number(old["total"]) or 0) + change)
    if _differs(old["total"], new["total"]) and (had_total or _differs(follows, new["total"])):
        decisions.put(*who, "points", new["total"], TOTAL)
    if f"{FLAG}:" in old["note"] and f"{FLAG}:" not in new["note"] and "accept" in old["note"]:
        decisions.put(*who, "accept", "yes")
    if new["note"] not in old["note"]:
        decisions.put(*who, NOTES, new["note"])


def take_edits(decisions: Decisions, old: Rows, new: Rows, path: Path) -> None:
    gone = [row for key, row in old.items() if key not in new]
    for key, row in new.items():
        if key in old:
            _take_row(decisions, old[key], row)
            continue
        if (row["file"] and gone) or not row["student"]:
            raise Refusal(
                f"{path}, line {row[LINE]}: no file {row['file']} was marked. Put its name back "
                "as it was. A spreadsheet changes some names, unless it saves the table as UTF-8."
            )
        blank = dict.fromkeys(next(iter(old.values()), row), "") | {"student": row["student"]}
        decisions.put("", row["student"], "accept", "yes")
        _take_row(decisions, blank, row)
    for row in gone:
        decisions.put(row["file"], row["student"], "counts", "no")


def _keeping(row: dict[str, str], first: dict[str, str], seen: dict[str, str]) -> dict[str, str]:
    """A cell that is as it was written says nothing, so what another copy put there stands."""
    kept = {k: seen[k] for k in row.keys() & first.keys() & seen.keys() if row[k] == first[k]}
    return row | kept | {LINE: row[LINE]}


def take_in(out: Folder, decisions: Decisions) -> None:
    """Make a decision of each edit since grades.csv was written, or since this last saw it."""
    path = out.path / NAME
    if not path.exists():
        return
    new = read(data := path.read_bytes(), path)
    version = next((row["version"] for row in new.values() if row.get("version")), "last")
    if (first := stored(out, version)) is None:
        if out.is_edited(path):
            raise Refusal(
                f"It is not known what was edited in {path}, since its copy in {out.notes.name} "
                f"is gone. Write your edits in {DECISIONS}, and move that file away."
            )
        return
    seen = stored(out, version + _SEEN) or first
    old = {k: row for k, row in (first | seen).items() if k in new or (k in first and k in seen)}
    edited = {k: _keeping(row, first.get(k, {}), old.get(k, {})) for k, row in new.items()}
    take_edits(decisions, old, edited, path)
    if decisions.save():
        print(f"Took your edits of {NAME} into {DECISIONS}.")
    if edited != new:
        print(f"Edits from another copy of this {NAME} stand. To undo one, edit the new table.")
    out.remember(f"grades/{version}{_SEEN}.csv", data)
