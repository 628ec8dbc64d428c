"""`simcourse mark`: from a class's submissions and the decisions to all that the folder holds."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from simcourse.files import Refusal
from simcourse.pages.handouts import page_name, pages
from simcourse.paths import NOTEBOOKS

from . import feedback, first_format, gradebook, grades, report
from .assignment import Assignment, load
from .decisions import NAME as DECISIONS
from .decisions import Decisions, Line
from .folder import Folder, opened
from .hand_ins import HandIn, Runner, usual_jobs
from .marks import FLAG, Mark
from .roster import Roster, require_column
from .running import Limits
from .scoring import decided_students, marks_of
from .spreadsheets import Table
from .submissions import submissions_in

_EXPORT = "export.csv"


@dataclass(frozen=True)
class Options:
    """Those that bear on the marks. One that is left out stays as it was, and "" takes it back."""

    only: list[str] | None = None
    due: str | None = None
    column: str | None = None
    id_column: str | None = None


def _options(out: Folder, given: Options) -> Options:
    before = out.recall("options.json")
    return Options(
        **{k: before.get(k) if v is None else v or None for k, v in asdict(given).items()}
    )


def _claim(out: Folder, assignment: Assignment) -> dict[str, Any]:
    """Refuse a folder that another assignment was marked into. A mended one is the same."""
    seed = str(assignment.sheet["seed"]) if assignment.sheet else None
    this = {"seed": seed, "title": assignment.title, "labels": sorted(assignment.questions)}
    if before := out.recall("assignment.json") or first_format.assignment_of(out):
        shares = bool(set(before["labels"]) & set(assignment.questions))
        retitled = "seed" in before and before["labels"] == this["labels"]
        if before.get("seed", seed) != seed or not (
            retitled or (shares and before["title"] == assignment.title)
        ):
            raise Refusal(
                f"{out.path} holds the marks of another assignment ({before['title']}: "
                f"{', '.join(before['labels'])}). Give this one a folder of its own."
            )
    return this


def _export(out: Folder, path: Path | None) -> bytes | None:
    """Return the gradebook that is given, or else the last that was, so that it keeps in step."""
    path = path or next(out.notes.glob(_EXPORT), None)
    return path.read_bytes() if path else None


def _decisions(out: Folder, assignment: Assignment) -> list[Line]:
    first_format.take_over(out, Decisions(out.path, assignment))
    grades.take_in(out, Decisions(out.path, assignment))
    return Decisions(out.path, assignment).lines()


def _roster(book: Table, options: Options, hand_ins: list[HandIn], lines: list[Line]) -> Roster:
    students = decided_students(lines)
    typed = [each.typed_id for each in hand_ins if each.typed_id]
    owners = [each.owner for each in hand_ins]
    try:
        return Roster(book, options.id_column, typed, owners)
    except Refusal:
        return Roster(book, options.id_column, list(students.values()), owners)


def _write_lectures(assignment: Assignment, out: Folder) -> None:
    """Write the pages that the report links to, which a browser shows with no Jupyter."""
    places = (report.place(assignment, each) for each in assignment.questions.values())
    names = {found[0] for found in places if found}
    folder = assignment.path.parent if assignment.sheet is None else NOTEBOOKS
    if not all((out.path / report.PAGES / page_name(name)).exists() for name in names):
        for name, page in pages({name: folder / name for name in sorted(names)}).items():
            out.write(f"{report.PAGES}/{name}", page)


def _write_pages(out: Folder, assignment: Assignment, marks: list[Mark], solutions: bool) -> None:
    taken: set[str] = set()
    worked = feedback.worked_solutions(assignment) if solutions else None
    own = [
        (mark, feedback.feedback_name(mark, taken), feedback.feedback(assignment, mark, worked))
        for mark in marks
        if mark.counts
    ]
    written = {out.write(f"feedback/{name}", content) for _, name, content in own}
    out.remove_others("feedback/*.html", written)
    out.write("feedback.zip", feedback.zipped(own))
    out.write("report.html", report.class_report(assignment, marks))
    if assignment.written:
        out.write("written.html", feedback.written_answers(assignment, marks))
    else:
        out.remove_others("written.html", set())


def _changes(marks: list[Mark], old: grades.Rows | None, new: grades.Rows) -> Iterator[str]:
    """Yield a line on each row that has changed, or at first on each that is flagged."""
    for mark, (key, row) in zip(marks, new.items(), strict=True):
        before = (old or {}).get(key, {})
        same = all(before.get(k) == row[k] for k in row.keys() - {"version", grades.LINE})
        if mark.flags if old is None else not same:
            was = (
                f" (was {before['total']})"
                if before.get("total") not in (None, "", row["total"])
                else ""
            )
            note = row["note"].removesuffix(mark.waiting)
            yield f"{mark.file or 'No file'}: {mark.student} {row['total']}{was}  {note}".rstrip()
        elif mark.hand_in.is_new and before and len(mark.decided) > 0:
            yield f"{mark.file}: it was run again, and your decisions on it stand."
    for key in sorted((old or {}).keys() - new.keys()):
        yield f"{key}: it is no longer among the submissions."


def _summary(out: Folder, marks: list[Mark], roster: Roster | None) -> Iterator[str]:
    counting = [mark for mark in marks if mark.counts]
    flagged, unread = sum(not m.is_final for m in counting), sum(len(m.unread) for m in counting)
    yield f"Marks in {out.path / grades.NAME}: {len(counting)}. Flagged with {FLAG}: {flagged}."
    if unread:
        yield f"Answers in written.html that wait for your points: {unread}."
    accounts = [
        m.hand_in.owner for m in counting if m.hand_in.owner.platform and m.hand_in.typed_id
    ]
    if any(not roster or roster.rows_of_owner(each) is None for each in accounts):
        yield (
            f"The typed IDs are not held against {accounts[0].platform}'s accounts. For that, give "
            "its own export as --gradebook."
        )


def _write(
    out: Folder,
    assignment: Assignment,
    marks: list[Mark],
    roster: Roster | None,
    column: str | None,
    solutions: bool,
) -> list[str]:
    """Make every file anew, and return what there is to say."""
    old = grades.stored(out)
    new = grades.write(out, marks, list(assignment.questions))
    lines = [*_changes(marks, old, new), *_summary(out, marks, roster)]
    if roster:
        filled, summary = gradebook.filled(roster, marks, assignment, column)
        out.write("gradebook.csv", filled)
        out.write("unmatched.csv", gradebook.unmatched(roster, marks))
        lines.append(summary)
    elif (out.path / "gradebook.csv").exists():  # of format 1, which kept no export
        out.set_aside(out.path / "gradebook.csv")
        (out.path / "gradebook.csv").unlink()
        out.remove_others("unmatched.csv", set())
    for stem in "grades", "gradebook", "unmatched":  # which format 1 wrote beside an edited file
        out.remove_others(f"{stem}-[0-9].csv", set())
    _write_pages(out, assignment, marks, solutions)
    return lines


def mark(
    notebook: Path,
    submissions: Path,
    folder: Path,
    *,
    limits: Limits,
    options: Options,
    export: Path | None = None,
    jobs: int | None = None,
    solutions: bool = False,
) -> None:
    if submissions.resolve().is_relative_to(folder.resolve()):
        raise Refusal(f"The submissions are inside {folder}. Choose another folder for the marks.")
    options = _options(Folder(folder), options)
    assignment = load(notebook, options.only or ())
    data = _export(Folder(folder), export)
    book = None if data is None else Table(data, export or _EXPORT)
    for name in options.column, options.id_column:
        if book:
            require_column(book, name)
        elif name:
            raise Refusal(f"The column {name!r} is one of a gradebook. Give that with --gradebook.")
    ours = [notebook, folder, *filter(None, [export])]
    with submissions_in(submissions, notebook.stem, ours, assignment.title) as found:
        if not found:
            raise Refusal(f"There are no files in {submissions}.")
        with opened(folder) as out:
            out.remember("assignment.json", _claim(out, assignment))
            students = decided_students(_decisions(out, assignment))
            with ThreadPoolExecutor(1) as meanwhile:  # afterwards, it would leave other cores idle
                lectures = meanwhile.submit(_write_lectures, assignment, out)
                runner = Runner(assignment, out, limits)
                hand_ins = runner.hand_ins(found, students, jobs or usual_jobs())
            lines = _decisions(out, assignment)  # again, for what was saved meanwhile
            roster = _roster(book, options, hand_ins, lines) if book else None
            due = datetime.fromisoformat(options.due) if options.due else None
            marks, unused = marks_of(assignment, hand_ins, lines, roster, due)
            out.remember("options.json", asdict(options))
            if data:
                out.remember(_EXPORT, data)
            said = _write(out, assignment, marks, roster, options.column, solutions)
            lectures.result()
    said += [f"{DECISIONS}, line {k}, is not used: {why}" for k, why in unused.items()]
    print("\n".join("".join(filter(str.isprintable, line)) for line in said))
    if faults := [f"{DECISIONS}, line {each.number}: {each.fault}" for each in lines if each.fault]:
        raise Refusal("\n".join([*faults, "The rest is marked. Mend that, and run this again."]))
