"""What the instructor's copy of a sheet or a lecture sets."""

import ast
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import matplotlib

from simcourse import notebook as nb
from simcourse.checking.catalogue import catalogue, kind_named
from simcourse.checking.exercise import Exercise
from simcourse.checking.pencil import PencilExercise
from simcourse.files import Refusal
from simcourse.pages.reading import read

from . import code
from .points import Points, with_points
from .sheet import kind_of, problem_for

DECLARES = re.compile(r"\b(add_(kind|pencil|exercise|estimate|matrix|mystery|lecture)|declare)\(")
OWN_COLUMNS = "student", "file", "total", "note", "version"  # of grades.csv


def declare_kinds(source: str, origin: Path) -> None:
    """Run the instructor's own code here, so that what it declares can be looked up."""
    matplotlib.use("agg")
    sys.path.append(str(origin.parent))  # for a module beside it
    try:
        exec(compile(source, origin.name, "exec"), {"__name__": "__main__"})
    except Exception as error:
        ending = f"{type(error).__name__}: {error}"
        raise Refusal(f"The code of {origin.name} ends in {ending}") from None
    finally:
        sys.path.remove(str(origin.parent))


@dataclass(frozen=True)
class Question:
    label: str
    heading: str  # such as "Problem 2", or "Exercise 3.3: Spot the bug"
    text: str  # the Markdown between that heading and the check
    cell_id: str  # of the check
    answer: str  # the expression that is checked, or "" for a written question
    points: Points = (1,)
    has_own_numbers: bool = False

    @property
    def worth(self) -> float:
        return sum(self.points)

    @property
    def number(self) -> str:
        """Such as "Exercise 3.3" or "Exercise C.2", or "" under any other heading."""
        found = re.match(r"\w+ (\d+(\.\d+)?|[A-Z]\.\d+)", self.heading)
        return found[0] if found else ""


@dataclass(frozen=True)
class Assignment:
    path: Path
    notebook: nb.Notebook
    preamble: str  # the code that the questions need
    questions: dict[str, Question]  # by label, in order
    sheet: dict[str, Any] | None  # the seed and version; None for a lecture

    @property
    def title(self) -> str:
        return nb.unescaped(nb.title(self.notebook) or self.path.stem)

    @property
    def worth(self) -> float:
        return sum(each.worth for each in self.questions.values())

    @property
    def checked(self) -> list[Question]:
        return [each for each in self.questions.values() if each.answer]

    @property
    def written(self) -> list[Question]:
        return [each for each in self.questions.values() if not each.answer]

    def name(self, question: Question) -> str:
        """Return what a person calls a question."""
        if not question.number:
            return question.label
        alone = sum(each.number == question.number for each in self.questions.values()) == 1
        return question.number if alone else f"{question.number} ({question.label})"

    def exercise(self, label: str, student_id: str) -> Exercise:
        if self.sheet and self.questions[label].has_own_numbers:
            return problem_for(kind_named(kind_of(label)), label, student_id, **self.sheet)
        return catalogue().exercises[label]


def _preamble(notebook: nb.Notebook, path: Path, *, is_sheet: bool) -> str:
    """Return the set-up cell, the cells that declare, and a sheet's other imports."""
    lines, setup = [], nb.setup_cell(notebook)
    for number, cell in enumerate(nb.cells(notebook, "code"), 1):
        try:
            statements = code.statements(nb.source(cell))
        except SyntaxError as error:
            raise Refusal(f"Code cell {number} of {path} is not Python: {error.msg}.") from None
        if cell is setup or DECLARES.search(nb.source(cell)):
            lines += [s for s in statements if "get_ipython()" not in s and not code.calls(s)]
        elif is_sheet:
            imports = (each for each in statements if re.match(r"(import|from) ", each))
            lines += [f"try:\n    {each}\nexcept ImportError:\n    pass" for each in imports]
    return "\n".join(lines)


def _points(call: code.Call, path: Path) -> Points:
    try:
        given = ast.literal_eval(call.points or "1")
    except ValueError:
        given = None
    points = tuple(given) if isinstance(given, list | tuple) else (given,)
    if not (points and all(type(each) in (int, float) and 0 <= each < 1e6 for each in points)):
        raise Refusal(
            f"{path} gives {call.label!r} the points {call.points}. Write a number that is not "
            "negative, or a list with one for each part."
        )
    return points


def _prose(cells: list[nb.Cell]) -> str:
    """Return the words of some cells, from under their last heading."""
    text = "\n\n".join(nb.source(cell) for cell in cells if cell["cell_type"] == "markdown")
    return re.split(r"(?m)^#{2,6} .*\n*", text)[-1].strip()


def _questions(notebook: nb.Notebook, path: Path) -> Iterator[Question]:
    """Yield each question, and each exercise of a lecture, which is a written one if unchecked."""
    cells, heading, start = nb.cells(notebook), "", 0
    on_paper = [each.cells[0] for each in nb.exercises(notebook) if not each.names]
    for k, cell in enumerate(cells):
        for found in nb.headings_in(cell):
            heading, start = found.text, k
        text = _prose(cells[start : k + 1]) if start else ""
        if cell in on_paper:
            yield Question("", heading, text, nb.cell_id(cell), "")
        for call in code.calls(nb.source(cell)) if cell["cell_type"] == "code" else []:
            if call.function != "problem":
                own = call.on_sheet and kind_of(call.label) in catalogue().kinds
                points = _points(call, path)
                yield Question(
                    call.label, heading, text, nb.cell_id(cell), call.answer, points, own
                )


def _assigned(questions: list[Question], only: Sequence[str], path: Path) -> list[Question]:
    """Return the questions that words such as 3.4, 3.5:2 or beta_binomial:3 pick."""
    chosen: dict[int, Question] = {}
    for word in only:
        try:
            name, points = with_points(word)
        except ValueError as error:
            raise Refusal(str(error)) from None
        named = {k: q for k, q in enumerate(questions) if name in (q.label, *q.number.split()[1:])}
        if not (name and named):
            known = dict.fromkeys(q.number.partition(" ")[2] or q.label for q in questions)
            raise Refusal(f"{path.name} has no exercise {name!r}. It has {', '.join(known)}.")
        for k, question in named.items():
            share = tuple(each / len(named) for each in points) if points else question.points
            label = question.label or question.number
            chosen[k] = replace(question, label=label, points=share)
    return [chosen[k] for k in sorted(chosen)]


def require_parts(label: str, points: Points, exercise: Exercise | None) -> None:
    """Refuse points for each part, unless the answer has so many parts."""
    parts = len(exercise.parts) if isinstance(exercise, PencilExercise) else 1
    if len(points) not in (1, parts):
        has = f"{parts} parts" if parts > 1 else "one part"
        raise Refusal(f"{label} is given points for {len(points)} parts, but its answer has {has}.")


def _verify(assignment: Assignment) -> None:
    path = assignment.path
    if not assignment.questions:
        raise Refusal(f"{path} calls neither check nor sheet.check, so there is nothing to mark.")
    headings = Counter(each.heading for each in assignment.questions.values())
    for question in assignment.written:
        require_parts(question.label, question.points, None)
        if question.label in OWN_COLUMNS:
            raise Refusal(
                f"A written question cannot be called {question.label!r}, as a column is."
            )
        if headings[question.heading] > 1:
            raise Refusal(f"The written question {question.label!r} needs a heading of its own.")
    for question in assignment.checked:
        try:
            exercise = assignment.exercise(question.label, "anyone")
        except KeyError:
            raise Refusal(f"{path} checks {question.label!r}, which nothing declares.") from None
        except (TypeError, ValueError) as error:
            raise Refusal(f"{path} cannot set {question.label!r}. {error}") from None
        require_parts(question.label, question.points, exercise)


def load(path: Path, only: Sequence[str] = ()) -> Assignment:
    notebook = read(path)
    sheet = code.sheet_options([nb.source(cell) for cell in nb.cells(notebook, "code")])
    preamble = _preamble(notebook, path, is_sheet=sheet is not None)
    declare_kinds(preamble, path)
    found = list(_questions(notebook, path))
    questions: dict[str, Question] = {}
    for question in _assigned(found, only, path) if only else found:
        if question.label:
            questions.setdefault(question.label, question)
    assignment = Assignment(path, notebook, preamble, questions, sheet)
    _verify(assignment)
    return assignment
