"""Take over a folder of marks of format 1, which had no file of decisions."""

import html
import json
import re
import unicodedata
from contextlib import suppress
from typing import Any

from . import grades
from .decisions import NAME as DECISIONS
from .decisions import Decisions
from .folder import FIRST_NOTES, Folder
from .marks import FLAG
from .submissions import as_utf_8

_FLAGGED = f"{FLAG}: accept"


def _stored(out: Folder) -> tuple[list[dict[str, Any]], dict[str, int]]:
    """Return every result that was remembered, and the totals that grades.csv was written with."""
    results, totals = [], {}
    for path in sorted((out.path / FIRST_NOTES).glob("*.json"), key=lambda p: p.stat().st_mtime):
        with suppress(ValueError, KeyError):
            known = json.loads(path.read_bytes())
            if path.stem == "totals":
                totals = known
            else:
                results.append(known["row"])
    return results, totals


def assignment_of(out: Folder) -> dict[str, Any]:
    """Return what is known of the assignment that was marked here, if one was."""
    labels = {label for result in _stored(out)[0] for label in result["marks"]}
    with suppress(OSError):
        report = (out.path / "report.html").read_text("utf-8", errors="replace")
        if labels and (title := re.search("<title>(.*): the class</title>", report)):
            return {"title": html.unescape(title[1]), "labels": sorted(labels)}
    return {}


def _file(name: str) -> str:
    return unicodedata.normalize("NFC", as_utf_8(name))


def _row(result: dict[str, Any], edited: dict[str, str]) -> dict[str, str]:
    passed = [label for label, mark in result["marks"].items() if mark["outcome"] == "passed"]
    row = {column: str(int(column in passed)) for column in edited}
    # A note is compared only to see that it was cleared, or that words were added.
    note = [*[_FLAGGED] * bool(result["flags"]), *result["remarks"]]
    note += [edited["note"]] * (FLAG in edited["note"])
    row |= {"student": result["student"], "total": str(len(passed)), "note": " ".join(note)}
    return row | {"file": edited["file"]}


def _as_written(edited: dict[str, str], results: list[Any], total: int | None) -> dict[str, str]:
    """Return a row as it was before any edit: the nearest of its results that has that total."""
    rows = [_row(result, edited) for result in results if _file(result["file"]) == edited["file"]]
    if not rows:  # it was unreadable, and its student a guess unless they cleared the flag
        student = edited["student"] if FLAG in edited["note"] else ""
        return _row({"marks": {}, "flags": [FLAG], "remarks": [], "student": student}, edited)
    rows = [row for row in rows if row["total"] == str(total)] or rows
    return max(reversed(rows), key=lambda row: len(row.items() & edited.items()))


def take_over(out: Folder, decisions: Decisions) -> None:
    """Make decisions of the edits in grades.csv, and in the tables that were written beside it."""
    if not (out.path / FIRST_NOTES).is_dir() or grades.stored(out) is not None:
        return
    results, totals = _stored(out)
    totals = {_file(file): total for file, total in totals.items()}
    marked = {*totals, *(_file(result["file"]) for result in results)}
    main = out.path / grades.NAME
    for path in [main, *sorted(out.path.glob("grades-[0-9]*.csv"))]:
        if not (path.exists() and out.is_edited(path)):
            continue
        rows = grades.read(path.read_bytes(), path).items()
        new = {_file(key): row | {"file": _file(row["file"])} for key, row in rows}
        known = totals if path == main else {}
        old = {k: _as_written(row, results, known.get(k)) for k, row in new.items() if k in marked}
        for file in sorted(known.keys() - new.keys()):
            decisions.put(file, "", "counts", "no")
        grades.take_edits(decisions, old, new, path)
    if decisions.save():
        print(f"Took your earlier edits of the grades into {DECISIONS}.")
    if main.exists():
        out.remember("grades/last.csv", main.read_bytes())
