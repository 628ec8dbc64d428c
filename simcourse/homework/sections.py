"""Find what stands under a question's heading in another notebook."""

from simcourse import notebook as nb

from . import code
from .assignment import Assignment, Question


def section(notebook: nb.Notebook, question: Question, assignment: Assignment) -> list[nb.Cell]:
    """Return the cells from a question's heading to the next of the instructor's, but for theirs.

    Cells are known by their text, since an editor may drop their ids and tags.
    """
    given = {nb.source(cell).strip() for cell in nb.cells(assignment.notebook)}
    others = {each.text for each in nb.headings(assignment.notebook)} - {question.heading}
    found, inside = [], False
    for cell in nb.cells(notebook):
        headings = {each.text for each in nb.headings_in(cell)}
        calls = code.calls(nb.source(cell)) if cell.get("cell_type") == "code" else []
        labels = {call.label for call in calls} & set(assignment.questions)
        if question.heading in headings or question.label in labels:
            inside = True
        elif headings & others or labels:
            inside = False
        if inside and nb.source(cell).strip() not in {"", *given}:
            found.append(cell)
    return found


def under(notebook: nb.Notebook, heading: str) -> list[nb.Cell]:
    """Return the cells from a heading to the next, without the heading itself."""
    found, inside = [], False
    for cell in nb.cells(notebook):
        if headings := [each.text for each in nb.headings_in(cell)]:
            inside = heading in headings
            cell = {**cell, "source": nb.source(cell).partition(heading)[2]}
        found += [cell] if inside else []
    return found
