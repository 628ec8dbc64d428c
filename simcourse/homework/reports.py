"""A page of feedback for each student, and a page on the class that names nobody."""

import base64
import io
import re
from collections import Counter
from html import escape
from urllib.parse import quote

from matplotlib.figure import Figure

from simcourse import notebook as nb
from simcourse.checking.catalogue import catalogue, headings, kind_named
from simcourse.files import notebooks_in
from simcourse.pages.handouts import page_name
from simcourse.paths import NOTEBOOKS
from simcourse.plots.kit import BLUE, styled

from .assignment import Assignment
from .grades import Row
from .sheet import kind_of

PAGES = "lectures"  # the folder of the pages that the report links to
_STYLE = """
body { max-width: 52rem; margin: 1.5rem auto; padding: 0 1rem; font: 16px/1.4 sans-serif; }
h1 { font-size: 1.5em; } h2 { font-size: 1.15em; margin: 0.8em 0 0.3em; }
img { max-width: 100%; } p { white-space: pre-wrap; margin: 0.4em 0; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: 0.1em 0.5em; border-bottom: 1px solid #ddd; text-align: left; }
@media print { body { margin: 0; max-width: none; font-size: 8.5pt; } img { max-height: 6.5cm; } }
"""


def _page(title: str, parts: list[str]) -> bytes:
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += f"<title>{escape(title)}</title><style>{_STYLE}</style>"
    body = "\n".join([f"<h1>{escape(title)}</h1>", *parts])
    return f'<!DOCTYPE html><html lang="en">{head}\n{body}\n</html>'.encode(errors="replace")


def feedback(assignment: Assignment, row: Row) -> bytes:
    parts = [f"<p><b>{row.total} of {len(assignment.checks)}</b>, for {escape(row.file)}</p>"]
    parts += [f"<p>Your instructor will look at this: {escape(flag)}.</p>" for flag in row.flags]
    parts += [f"<p>{escape(remark)}</p>" for remark in row.remarks]
    for number, (label, mark) in enumerate(row.marks.items(), 1):
        heading = f"{number}. {label}: {row.point(label)} of 1"
        parts += [f"<h2>{escape(heading)}</h2>", f"<p>{escape(mark['text'])}</p>"]
    if row.errors:
        parts += ["<h2>Code that failed</h2>", *(f"<p>{escape(each)}</p>" for each in row.errors)]
    return _page(f"{assignment.title}: {row.student or 'no ID'}", parts)


def place(assignment: Assignment, label: str) -> tuple[str, str] | None:
    """Return the notebook that teaches an exercise or a kind, and the heading to go to."""
    if assignment.sheet is None:
        found = (each.heading for each in nb.exercises(assignment.notebook) if label in each.names)
        heading = next(found, None)
        return assignment.path.name, heading.text if heading else ""
    kind = kind_named(kind_of(label))
    for name in notebooks_in(NOTEBOOKS, solutions=False):
        if kind.lecture in catalogue().lectures and nb.lecture_number(name) == kind.lecture:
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


def _picture(rates: dict[str, float]) -> str:
    with styled():
        figure = Figure(figsize=(9, 0.9 + 0.27 * len(rates)), layout="constrained")
        ax = figure.subplots()
        ax.bar_label(ax.barh(list(rates), list(rates.values()), color=BLUE), fmt=" %.0f%%")
        ax.set(xlim=(0, 110), xticks=range(0, 101, 20), xlabel="passed, in percent")
        ax.set_ylim(len(rates) - 0.5, -0.5)
        figure.savefig(image := io.BytesIO(), format="png", dpi=130)
    words = "; ".join(f"{label} {rate:.0f}%" for label, rate in rates.items())
    data = base64.b64encode(image.getvalue()).decode()
    return f'<img src="data:image/png;base64,{data}" alt="Pass rates: {escape(words)}">'


def _questions(assignment: Assignment, rows: list[Row]) -> list[list[str]]:
    lines = []
    for k, question in enumerate(nb.questions(assignment.notebook), 1):
        chosen = Counter(row.choices.get(question.cell_id) for row in rows)
        counts = {each.letter: f"{each.letter} {chosen[each.letter]}" for each in question.options}
        if any(chosen[letter] for letter in counts):
            shown = [f"<b>{c} ✓</b>" if key == question.right else c for key, c in counts.items()]
            section = question.section.text if question.section else ""
            lines.append([str(k), " · ".join(shown), _link(assignment.path.name, section)])
    return lines


def class_report(assignment: Assignment, rows: list[Row]) -> bytes:
    ran = [row for row in rows if row.marks]
    parts = [f"<p>{len(ran)} of {len(rows)} submissions could be run, and are counted here.</p>"]
    if ran:
        rates = {k: 100 * sum(r.point(k) for r in ran) / len(ran) for k in assignment.checks}
        links = {k: _link(*found) if (found := place(assignment, k)) else "" for k in rates}
        made = ((k, mark["slip"]) for row in ran for k, mark in row.marks.items() if mark["slip"])
        commonest = Counter(made).most_common(6)
        slips = [[str(count), escape(k), escape(slip), links[k]] for (k, slip), count in commonest]
        hardest = [
            [f"{rates[k]:.0f}%", escape(k), links[k]]
            for k in sorted(rates, key=rates.__getitem__)[:3]
        ]
        parts += [
            _picture(rates),
            *_table("The hardest", ["Passed", "Check", "Teach again"], hardest),
            *_table("The commonest slips", ["Students", "Check", "Slip", "Teach again"], slips),
            *_table(
                "First choices",
                ["Question", "Students", "Teach again"],
                _questions(assignment, ran),
            ),
        ]
    return _page(f"{assignment.title}: the class", parts)


def feedback_name(row: Row, taken: set[str]) -> str:
    """Return a name that any file system takes, and that no other page has."""
    stem = re.sub(r"[^\w-]+", "_", row.student or row.file)[:60]
    if re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", stem):  # Windows keeps these for devices
        stem += "_"
    name, copy = stem, 1
    while name.casefold() in taken:
        copy += 1
        name = f"{stem}_{copy}"
    taken.add(name.casefold())
    return f"feedback/{name}.html"
