"""What the instructor's copy of a sheet or a lecture sets."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from simcourse import notebook as nb
from simcourse.checking.catalogue import catalogue
from simcourse.checking.exercise import Exercise
from simcourse.files import Refusal
from simcourse.pages.reading import read

from . import code
from .sheet import Sheet, exercise_of

_DECLARES = re.compile(r"\b(add_(kind|pencil|exercise|estimate|matrix|mystery|lecture)|declare)\(")


def declare_kinds(source: str, origin: str) -> None:
    """Run the instructor's own code here, so that what it declares can be looked up."""
    try:
        exec(compile(source, origin, "exec"), {"__name__": "__main__"})
    except Exception as error:
        raise Refusal(f"The code of {origin} ends in {type(error).__name__}: {error}") from None


@dataclass(frozen=True)
class Assignment:
    path: Path
    notebook: nb.Notebook
    preamble: list[str]  # the statements of the set-up cell, and of the cells that declare
    checks: dict[str, code.Check]  # by label, in order
    places: dict[str, str]  # the id of each check's cell
    sheet: dict[str, Any] | None  # the options of `Sheet`; None for a lecture

    @property
    def title(self) -> str:
        return nb.title(self.notebook) or self.path.stem

    def exercise(self, label: str, student_id: str) -> Exercise:
        if self.sheet is None:
            return catalogue().exercises[label]
        return exercise_of(Sheet(student_id, **self.sheet), label)


def load(path: Path) -> Assignment:
    notebook = read(path)
    cells, setup = nb.cells(notebook, "code"), nb.setup_cell(notebook)
    preamble = []
    checks: dict[str, code.Check] = {}
    places: dict[str, str] = {}
    for number, cell in enumerate(cells, 1):
        try:
            steps = code.steps(nb.source(cell))
        except SyntaxError as error:
            raise Refusal(f"Code cell {number} of {path} is not Python: {error.msg}.") from None
        for step in steps:
            if isinstance(step, code.Check):
                checks.setdefault(step.label, step)
                places.setdefault(step.label, nb.cell_id(cell))
            elif cell is setup or _DECLARES.search(nb.source(cell)):
                preamble.append(step)
    if not checks:
        raise Refusal(f"{path} calls neither check nor sheet.check, so there is nothing to mark.")
    declare_kinds("\n".join(preamble), path.name)
    sheet = code.sheet_options([nb.source(cell) for cell in cells])
    found = Assignment(path, notebook, preamble, checks, places, sheet)
    for label in checks:
        try:
            found.exercise(label, "anyone")
        except KeyError:
            raise Refusal(f"{path} checks {label!r}, which nothing declares.") from None
        except (TypeError, ValueError) as error:
            raise Refusal(f"{path} cannot set {label!r}. {error}") from None
    return found
