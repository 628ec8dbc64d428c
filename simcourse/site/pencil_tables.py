"""Work out, for a page, the tables that judge its pencil exercises and its practice problems."""

import hashlib
import re
import sys
from collections.abc import Callable, Iterator
from functools import cache
from html import escape
from pathlib import Path
from typing import Any, TypedDict

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath.index import dollarmath_plugin

from simcourse import notebook as nb
from simcourse.checking.catalogue import catalogue
from simcourse.checking.comparisons import Table
from simcourse.checking.kinds import Kind
from simcourse.checking.pencil import PencilExercise

from . import cell_runner

VERSIONS = 40  # of each kind
DECLARES = re.compile(r"(?m)^(\w+\.)*(add_pencil|add_kind|declare)\(")


class Problem(TypedDict):
    id: str
    statement: str  # HTML, as the solution is
    solution: str
    table: Table


class Drawn(TypedDict):
    name: str
    lecture: int | str | None
    versions: list[Problem]


class PencilWork(TypedDict):
    tables: dict[str, Table]  # by the exercise's name
    kinds: list[Drawn]
    troubles: list[str]


def unanswered(cell: Any) -> list[str]:
    """Return the exercises that a cell checks, unless it shows a right answer."""
    verdicts = (nb.verdict(output) for output in nb.outputs(cell))
    passed = {each.name for each in verdicts if each and each.outcome == "passed"}
    return [name for name in nb.checked(cell) if name not in passed]


@cache
def _markdown() -> MarkdownIt:
    def formula(tex: str, options: dict[str, Any]) -> str:
        return escape(rf"\[{tex}\]" if options["display_mode"] else rf"\({tex}\)", quote=False)

    parser = MarkdownIt("commonmark").enable("table")
    return parser.use(dollarmath_plugin, double_inline=True, allow_labels=False, renderer=formula)


def pencil_versions(kind: Kind, count: int = VERSIONS) -> Iterator[PencilExercise]:
    """Yield different versions of a kind, or none if its answer is a function."""
    seen: set[str] = set()
    for number in range(4 * count):
        exercise = kind.version(f"page {number}")
        if not isinstance(exercise, PencilExercise) or len(seen) == count:
            return
        if exercise.statement not in seen:
            seen.add(exercise.statement)
            yield exercise


def _problem(name: str, exercise: PencilExercise) -> Problem:
    return Problem(
        id=hashlib.sha256(exercise.statement.encode()).hexdigest()[:12],
        statement=_markdown().render(exercise.statement),
        solution=_markdown().render(exercise.solution),
        table=exercise.comparisons(name),
    )


def _tables(names: list[str]) -> dict[str, Table]:
    found = {name: catalogue().exercises.get(name) for name in names}
    return {
        name: exercise.comparisons(name)
        for name, exercise in found.items()
        if isinstance(exercise, PencilExercise)
    }


def _work(job: Any, run: Callable[[str], Any]) -> PencilWork:
    declaring, names, practises = job
    work = PencilWork(tables={}, kinds=[], troubles=[])
    for source in declaring:
        try:
            run(source)
        except Exception as error:  # whatever an instructor's cell raises
            work["troubles"].append(
                f"{cell_runner.opening_words(source)} declares nothing: {error!r}"
            )
            # The course may have an exercise of the same name, with other numbers.
            names = [name for name in names if not re.search(rf"\b{name}\b", source)]
    work["tables"] = _tables(names)
    for name, kind in catalogue().kinds.items() if practises else ():
        try:
            versions = [_problem(name, exercise) for exercise in pencil_versions(kind)]
        except Exception as error:  # whatever an instructor's function raises
            work["troubles"].append(f"the kind {name!r} is left out: {error!r}")
            continue
        if versions:
            work["kinds"].append(Drawn(name=name, lecture=kind.lecture, versions=versions))
    return work


def work_out(name: str, notebook: Any, scratch: Path) -> PencilWork:
    code = nb.cells(notebook, "code")
    names = [checked for cell in code for checked in unanswered(cell)]
    declaring = [nb.source(cell) for cell in code if DECLARES.search(nb.source(cell))]
    practises = bool(nb.tagged(notebook, "practice"))
    if not (practises or declaring) and all(checked in catalogue().exercises for checked in names):
        return PencilWork(tables=_tables(names), kinds=[], troubles=[])  # no cell need be run
    job = [declaring, names, practises]
    work: PencilWork = cell_runner.in_a_process(__name__, name, notebook, job, scratch)
    for trouble in work["troubles"]:
        print(f"In {name}, {trouble}")
    return work


if __name__ == "__main__":
    cell_runner.serve(Path(sys.argv[1]), _work)
