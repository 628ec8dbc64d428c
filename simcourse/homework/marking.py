"""`simcourse mark`: from a class's submissions to marks, feedback and a report."""

import os
import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict
from pathlib import Path

from simcourse import notebook as nb
from simcourse.files import Refusal
from simcourse.pages.handouts import page_name, pages
from simcourse.paths import MACHINERY, NOTEBOOKS, PROBLEM_BANK, SUBJECT

from . import code, grades, reports
from .assignment import Assignment, load
from .folder import Folder, digest
from .gradebook import Table, id_columns, merged, settled
from .grades import Row
from .kernel import INTERRUPTED
from .running import MOST_STOPS, Limits, Run
from .sheet import plain_id
from .submissions import Submission, Unreadable, as_notebook, content, submissions_in

WARNING = (
    "Marking runs the students' code with your rights: it can read and change your files.\n"
    "docs/homework.md shows how to run it under an account or in a container of its own."
)


def _run(assignment: Assignment, row: Row, notebook: nb.Notebook, limits: Limits) -> None:
    run = Run(assignment, row.student, limits)
    run.mark(notebook)
    row.marks, row.errors = run.marks, list(run.errors.values())[:5]
    stops = [f"{name.splitlines()[0][:60]} {fate}" for name, fate in run.stops.items()]
    texts = [*run.errors.values(), *(mark["text"] for mark in run.marks.values())]
    if any("MemoryError" in text for text in texts):
        stops.append("it ran out of memory")
    if len(run.stops) >= MOST_STOPS:
        stops.append("marking gave up")
    if stops and row.total < len(row.marks):
        row.flags.append(f"too slow or too large to judge in full ({'; '.join(stops)})")
    elif stops:
        row.remarks.append(f"This cost no mark: {'; '.join(stops)}.")
    elif all(mark["outcome"] == "unattempted" for mark in row.marks.values()):
        row.flags.append("nothing is attempted, so it may be an old save or another notebook")
    lacking = re.search(r"(ModuleNotFound|Import|FileNotFound)Error", " ".join(texts))
    if lacking and row.total < len(row.marks):
        row.flags.append(f"it needs something that is not here ({lacking[0]})")
    at_home = {each.name: each.outcome for each in nb.verdicts(notebook)}
    if lost := [k for k in row.marks if at_home.get(k) == "passed" and not row.point(k)]:
        row.flags.append(f"it shows a pass of {', '.join(lost)}, which a fresh run does not give")
    if broken := [place for place in run.errors if place.startswith("cell ")]:
        row.remarks.append(f"Not valid Python: {', '.join(broken)}.")


def _mark(assignment: Assignment, each: Submission, out: Folder, limits: Limits, key: str) -> Row:
    row = Row(each.owner if assignment.sheet is None else "", each.file)
    try:
        notebook = as_notebook(data := content(each))
    except Unreadable as reason:
        return Row(each.owner, each.file, flags=[f"unreadable, since {reason}"])
    key = digest(key.encode(), each.file.encode(errors="replace"), data)
    known = out.recall(key)
    # What was too slow gets another go once the limits are changed.
    if known and (known["limits"] == asdict(limits) or not known["row"]["flags"]):
        return Row(**known["row"])
    sources = [nb.source(cell) for cell in nb.cells(notebook)]
    row.student = code.student_id(sources) or row.student
    row.choices = {q.cell_id: q.first_choice for q in nb.questions(notebook) if q.first_choice}
    if not row.student:
        row.flags.append("no ID" if assignment.sheet is None else "no ID, so it has no numbers")
    if assignment.sheet and code.sheet_options(sources) not in (None, assignment.sheet):
        row.flags.append("its seed is not this sheet's, so it may be another homework")
    if row.student or assignment.sheet is None:
        try:
            _run(assignment, row, notebook, limits)
        except Exception as error:  # no file stops the batch, and the next run tries it again
            row.flags.append(f"it could not be run ({type(error).__name__}: {error})")
            return row
    out.remember(key, {"limits": asdict(limits), "row": asdict(row)})
    return row


def _fingerprint(assignment: Assignment) -> str:
    """Return a digest of all that decides a mark, besides the submission."""
    set_work = assignment.preamble, assignment.checks, assignment.places, assignment.sheet
    folders = SUBJECT, PROBLEM_BANK, MACHINERY / "checking"
    course = sorted(path for folder in folders for path in folder.rglob("*.py"))
    return digest(repr(set_work).encode(), *(path.read_bytes() for path in course))


def _mark_all(
    assignment: Assignment, found: list[Submission], out: Folder, limits: Limits
) -> list[Row]:
    key = _fingerprint(assignment)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    INTERRUPTED.clear()
    with ThreadPoolExecutor(cores) as pool:  # a thread only waits on its kernel
        try:
            jobs = [pool.submit(_mark, assignment, each, out, limits, key) for each in found]
            for done, job in enumerate(as_completed(jobs), 1):
                row = job.result()
                line = f"{done}/{len(jobs)}  {row.file}: {row.total}  {row.note}"
                print("".join(filter(str.isprintable, line)).rstrip(), flush=True)
        except BaseException:
            INTERRUPTED.set()
            pool.shutdown(cancel_futures=True)
            raise
    rows = [job.result() for job in jobs]
    times = Counter(plain_id(row.student) for row in rows if row.student)
    for row in rows:
        if (copies := times[plain_id(row.student)]) > 1:
            row.flags.append(f"this ID is on {copies} submissions")
    return rows


def _write_lectures(assignment: Assignment, out: Folder) -> None:
    """Write the pages that the report links to, which a browser shows with no Jupyter."""
    names = {found[0] for label in assignment.checks if (found := reports.place(assignment, label))}
    folder = assignment.path.parent if assignment.sheet is None else NOTEBOOKS
    if not all((out.path / reports.PAGES / page_name(name)).exists() for name in names):
        for name, page in pages({name: folder / name for name in sorted(names)}).items():
            out.write(f"{reports.PAGES}/{name}", page)


def mark(
    notebook: Path,
    submissions: Path,
    folder: Path,
    *,
    limits: Limits,
    gradebook: Path | None = None,
    id_column: str | None = None,
) -> None:
    print(WARNING, flush=True)
    if submissions.resolve().is_relative_to(folder.resolve()):
        raise Refusal(f"The submissions are inside {folder}. Choose another folder for the marks.")
    assignment = load(notebook)
    ours = [notebook, folder, *filter(None, [gradebook])]
    book = Table(gradebook) if gradebook else None
    columns = id_columns(book, id_column) if book else {}
    with submissions_in(submissions, notebook.stem, ours) as found:
        if not found:
            raise Refusal(f"There are no files in {submissions}.")
        out = Folder(folder)
        with ThreadPoolExecutor(1) as meanwhile:  # afterwards, it would leave the other cores idle
            lectures = meanwhile.submit(_write_lectures, assignment, out)
            rows = _mark_all(assignment, found, out, limits)
    table = out.write("grades.csv", grades.table(rows, list(assignment.checks)))
    totals = {row.file: row.total for row in rows}
    if table.name == "grades.csv":
        out.remember("totals", totals)  # by which later work is known, once that file is edited
    taken: set[str] = set()
    written = {
        out.write(reports.feedback_name(r, taken), reports.feedback(assignment, r)) for r in rows
    }
    out.remove_others("feedback/*.html", written)
    out.write("report.html", reports.class_report(assignment, rows))
    lectures.result()
    flagged = sum(bool(row.flags) for row in rows)
    print(f"Marked {len(rows)} submissions into {table}. Notes that say {grades.FLAG}: {flagged}.")
    if book:
        before = out.recall("totals") or {}
        newer = [row for row in rows if before.get(row.file) != row.total]
        marks = settled(folder / "grades.csv", list(assignment.checks), newer)
        filled, unmatched, summary = merged(book, columns, marks, assignment.title)
        print(f"{out.write('gradebook.csv', filled)}: {summary}.")
        print(f"They are listed in {out.write('unmatched.csv', unmatched)}")
