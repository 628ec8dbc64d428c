"""A page on the class that names nobody."""

import base64
import io
from collections import Counter
from html import escape
from urllib.parse import quote

import numpy as np
from matplotlib.figure import Figure

from simcourse import notebook as nb
from simcourse.checking.catalogue import catalogue, headings, kind_named
from simcourse.files import notebooks_in
from simcourse.pages.handouts import page_name
from simcourse.paths import NOTEBOOKS
from simcourse.plots.kit import BLUE, GREY, RED, styled

from .assignment import Assignment, Question
from .marks import Mark
from .page import page
from .sheet import kind_of

PAGES = "lectures"  # the folder of the pages that the report links to
_SHARES = {"full points": BLUE, "fewer": RED, "not attempted": GREY}


def place(assignment: Assignment, question: Question) -> tuple[str, str] | None:
    """Return the notebook that teaches an exercise or a kind, and the heading to go to."""
    if assignment.sheet is None:
        return assignment.path.name, question.heading
    if not question.has_own_numbers:
        return None
    kind = kind_named(kind_of(question.label))
    for name in notebooks_in(NOTEBOOKS, solutions=False):
        if kind.lecture in catalogue().lectures and nb.unit(name) == kind.lecture:
            for title, names in headings(kind.lecture).items():
                if set(names) & set(kind.revises):
                    return name, title
            return name, ""
    return None


def _link(name: str, heading: str, text: str = "") -> str:
    address = f"{PAGES}/{quote(page_name(name))}#{quote(nb.anchor(heading))}"
    return f'<a href="{address}">{escape(text or heading or name.removesuffix(".ipynb"))}</a>'


def _table(heading: str, header: list[str], rows: list[list[str]]) -> list[str]:
    lines = [f"<tr><th>{'</th><th>'.join(header)}</th></tr>"]
    lines += [f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows]
    return [f"<h2>{heading}</h2>", "<table>", *lines, "</table>"] if rows else []


def _picture(tallies: dict[str, Counter[str]]) -> str:
    with styled():
        figure = Figure(figsize=(9, 1.3 + 0.27 * len(tallies)), layout="constrained")
        ax, left = figure.subplots(), np.zeros(len(tallies))
        for share, color in _SHARES.items():
            counts = [tally[share] for tally in tallies.values()]
            ax.barh(list(tallies), counts, left=left, color=color, label=share)
            left += counts
        ax.set(xlabel="students", ylim=(len(tallies) - 0.5, -0.5))
        ax.locator_params("x", integer=True)
        figure.legend(loc="outside upper right", ncols=3)
        figure.savefig(image := io.BytesIO(), format="png", dpi=130)
    words = "; ".join(
        f"{name}: {', '.join(f'{tally[share]} {share}' for share in _SHARES)}"
        for name, tally in tallies.items()
    )
    data = base64.b64encode(image.getvalue()).decode()
    return f'<img src="data:image/png;base64,{data}" alt="{escape(words)}">'


def _share(mark: Mark, question: Question) -> str:
    points = mark.points[question.label]
    if points is None:
        return "unread"
    if question.answer:
        tried = mark.hand_in.run.verdict(question.label)["outcome"] != "unattempted"
    else:
        tried = bool(mark.hand_in.written.get(question.label))
    if not (tried or points):
        return "not attempted"
    return "full points" if points >= question.worth else "fewer"


def _questions(assignment: Assignment, marks: list[Mark]) -> list[list[str]]:
    lines = []
    for k, question in enumerate(nb.questions(assignment.notebook), 1):
        chosen = Counter(mark.hand_in.choices.get(question.cell_id) for mark in marks)
        counts = {each.letter: f"{each.letter} {chosen[each.letter]}" for each in question.options}
        if any(chosen[letter] for letter in counts):
            shown = [f"<b>{c} ✓</b>" if key == question.right else c for key, c in counts.items()]
            section = question.section.text if question.section else ""
            lines.append([str(k), " · ".join(shown), _link(assignment.path.name, section)])
    return lines


def class_report(assignment: Assignment, marks: list[Mark]) -> bytes:
    counting = [mark for mark in marks if mark.counts and mark.file]
    ran = [mark for mark in counting if not mark.hand_in.trouble]
    parts = [
        f"<p>{len(ran)} of {len(counting)} submissions could be run, and are counted here.</p>"
    ]
    if not ran:
        return page(f"{assignment.title}: the class", parts)
    questions = {assignment.name(each): each for each in assignment.questions.values()}
    tallies = {name: Counter(_share(mark, q) for mark in ran) for name, q in questions.items()}
    links = {k: _link(*to) if (to := place(assignment, q)) else "" for k, q in questions.items()}
    tried = {name: tally["full points"] + tally["fewer"] for name, tally in tallies.items()}
    rates = {name: tallies[name]["full points"] / count for name, count in tried.items() if count}
    hardest = [
        [
            f"{tallies[k]['full points']} of {tried[k]}",
            str(tallies[k]["not attempted"]),
            escape(k),
            links[k],
        ]
        for k in sorted(rates, key=rates.__getitem__)[:3]
    ]
    made = Counter(
        (name, slip)
        for name, question in questions.items()
        for mark in ran
        if (slip := mark.hand_in.run.verdict(question.label)["slip"])
    )
    slips = [[str(n), escape(k), escape(slip), links[k]] for (k, slip), n in made.most_common(6)]
    choices = _questions(assignment, ran)
    parts += [
        _picture(tallies),
        *_table(
            "The hardest", ["Full points", "Not attempted", "Question", "Teach again"], hardest
        ),
        *_table("The commonest slips", ["Students", "Question", "Slip", "Teach again"], slips),
        *_table("First choices", ["Question", "Students", "Teach again"], choices),
    ]
    return page(f"{assignment.title}: the class", parts)
