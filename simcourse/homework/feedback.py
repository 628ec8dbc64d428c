"""A page for each student, the zip that hands them back, and a page of all written answers."""

import io
import re
import zipfile
from html import escape
from pathlib import PurePosixPath

from simcourse import notebook as nb
from simcourse.pages.reading import read
from simcourse.paths import NOTEBOOKS

from .assignment import Assignment, Question
from .marks import Mark
from .page import as_typed, cells_shown, page, prose, said
from .platforms import NOTEBOOK
from .points import counted, shown
from .sections import under

_NO_ANSWER = "<p><i>No answer was found under its heading.</i></p>"


def worked_solutions(assignment: Assignment) -> dict[str, str]:
    """Return a lecture's solutions by label, from the notebook of solutions with its number."""
    number = (nb.title(assignment.notebook) or "").partition(".")[0].removeprefix("Lab ")
    for folder in assignment.path.parent, NOTEBOOKS:
        for path in sorted(folder.glob("solutions/*.ipynb")) if assignment.sheet is None else []:
            if str(nb.unit(path.name)) == number:
                worked = read(path)
                return {
                    label: cells_shown(under(worked, question.heading), trusted=True)
                    for label, question in assignment.questions.items()
                }
    return {}


def _comments(mark: Mark, label: str) -> list[str]:
    words = [text for about, text in mark.comments if about == label]
    return [
        f"<blockquote><b>Your instructor writes:</b>{said(text)}</blockquote>" for text in words
    ]


def _score(mark: Mark, question: Question) -> str:
    points = mark.points[question.label]
    return "not marked yet" if points is None else f"{shown(points)} of {shown(question.worth)}"


def _answer(mark: Mark, question: Question) -> list[str]:
    if not question.answer:
        written = cells_shown(mark.hand_in.written.get(question.label, []))
        return ["<h3>Your answer</h3>", written or _NO_ANSWER]
    verdict = mark.hand_in.run.verdict(question.label)
    parts = ["<h3>Your answer</h3>", as_typed(verdict["answer"])] if verdict["answer"] else []
    parts += ["<h3>The verdict</h3>", said(verdict["text"][:1].upper() + verdict["text"][1:])]
    if ("points", question.label) in mark.decided:
        parts.append("<p>Your instructor has set these points.</p>")
    return parts


def _as_decided(assignment: Assignment, mark: Mark, question: Question) -> list[str]:
    heading, comments = escape(assignment.name(question)), _comments(mark, question.label)
    if ("points", question.label) in mark.decided:
        return [f"<h2>{heading}: {_score(mark, question)}</h2>", *comments]
    return [f"<h2>{heading}</h2>", *comments] if comments else []


def _summary(assignment: Assignment, mark: Mark) -> list[str]:
    total = f"<b>{shown(mark.total)} of {shown(assignment.worth)}</b>"
    parts = [f"<p>{total}{f', for {escape(mark.file)}' if mark.file else ''}</p>"]
    if not mark.is_final:
        parts.append("<p>This mark is not final: your instructor has still to look at it.</p>")
    if mark.has_own_total:
        parts.append("<p>Your instructor has set this total.</p>")
    elif mark.penalty:
        parts.append(
            f"<p>That is {shown(mark.earned)}, less a penalty of {counted(mark.penalty)}.</p>"
        )
    if mark.hand_in.trouble:
        parts.append(said(f"The file could not be run: {mark.hand_in.trouble}."))
    parts += [said(remark) for remark in mark.remarks if remark.startswith("Late")]
    return parts + _comments(mark, "")


def feedback(assignment: Assignment, mark: Mark, solutions: dict[str, str] | None) -> bytes:
    """Return a student's page. It holds no solution unless a lecture's are given, or {}."""
    parts, run = _summary(assignment, mark), mark.hand_in.run
    questions = list(assignment.questions.values())
    for k, question in enumerate(questions):
        if mark.hand_in.trouble or not mark.file:  # so all that is known is what was decided
            parts += _as_decided(assignment, mark, question)
            continue
        asked = run.asked.get(question.label, {})
        parts.append(
            f"<section><h2>{escape(assignment.name(question))}: {_score(mark, question)}</h2>"
        )
        # The parts of a lecture's exercise share its words, and its solution.
        earlier = (
            questions[k - 1].text if k and questions[k - 1].heading == question.heading else ""
        )
        parts.append(prose(question.text.removeprefix(earlier)))
        if assignment.sheet or not question.text:
            parts.append(prose(asked.get("statement", "")))
        parts += [*_answer(mark, question), *_comments(mark, question.label)]
        if solutions is not None:
            goes_on = any(each.heading == question.heading for each in questions[k + 1 : k + 2])
            if worked := solutions.get(question.label):
                worked = "" if goes_on else worked
            else:
                worked = prose(asked.get("solution", ""))
            parts += ["<h3>The solution</h3>", worked] if worked else []
        parts.append("</section>")
    if failed := [*run.errors, *run.stops, *(f"Not Python: {each}" for each in run.broken)]:
        parts += ["<section><h2>Code that failed</h2>", *map(said, failed), "</section>"]
    return page(f"{assignment.title}: {mark.student or 'no ID'}", parts)


def feedback_name(mark: Mark, taken: set[str]) -> str:
    """Return a name that any file system takes, and that no other page has."""
    stem = re.sub(r"[^\w-]+", "_", mark.student or mark.file)[:60]
    if re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", stem):  # Windows keeps these for devices
        stem += "_"
    name, copy = stem, 1
    while name.casefold() in taken:
        copy += 1
        name = f"{stem}_{copy}"
    taken.add(name.casefold())
    return f"{name}.html"


def zipped(pages: list[tuple[Mark, str, bytes]]) -> bytes:
    """Return the final pages, each under the path that its platform gave to the hand-in."""
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for mark, name, content in pages:
            if path := mark.hand_in.owner.path:
                parts = (part for part in PurePosixPath(path).parts if part != "..")
                name = f"{NOTEBOOK.sub('', '/'.join(parts))}-feedback.html"
            if mark.is_final and name not in archive.namelist():
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def written_answers(assignment: Assignment, marks: list[Mark]) -> bytes:
    parts = [
        "<p>For each answer, write its file, the question and the points in decisions.csv.</p>"
    ]
    for question in assignment.written:
        heading = f"{assignment.name(question)}, of {counted(question.worth)}"
        parts += [f"<h2>{escape(heading)}</h2>", prose(question.text)]
        for mark in (each for each in marks if each.counts and each.file):
            parts += [
                f"<section><h3>{escape(mark.student)}: {_score(mark, question)}</h3>",
                f"<p>file <code>{escape(mark.file)}</code>, "
                f"question <code>{escape(question.label)}</code></p>",
                said(f"Open the file itself: {mark.hand_in.trouble}.")
                if mark.hand_in.trouble
                else cells_shown(mark.hand_in.written.get(question.label, [])) or _NO_ANSWER,
                *_comments(mark, question.label),
                "</section>",
            ]
    return page(f"{assignment.title}: the written answers", parts)
