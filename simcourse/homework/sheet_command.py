"""`simcourse sheet`: write a homework notebook, and print it as a quiz."""

import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from simcourse import settings
from simcourse.checking.catalogue import catalogue, kind_named
from simcourse.checking.exercise import Exercise
from simcourse.checking.matrices import MatrixExercise
from simcourse.checking.pencil import WHOLE, PencilExercise
from simcourse.files import Refusal, create_if_absent
from simcourse.pages.handouts import pages
from simcourse.paths import ROOT
from simcourse.stamping import stamp

from .assignment import Assignment, declare_kinds, load
from .sheet import FORMAT

_INTRODUCTION = """\
Type your ID after `student_id =` below, and run all the cells, to see your own numbers.
Check an answer as often as you like. A pass that says "provisional" needs the full test, which is
what marking runs: add `full=True` to its `sheet.check`.

Save the notebook, and hand in this file. In a browser, **File ▸ Download** gives it to you."""
_SETUP = """\
import numpy as np
from scipy import stats

from helpers.exercises import Sheet"""
_NEW_PAGE = '<div style="break-before: page"></div>'
_WHOLE_PROBLEMS = "<style>.cell { break-inside: avoid }</style>"
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def _stub(name: str, exercise: Exercise) -> str:
    if not isinstance(exercise, PencilExercise):
        arguments = "*arrays" if isinstance(exercise, MatrixExercise) else "size, rng"
        return f"def {name}({arguments}):\n    raise NotImplementedError"
    if WHOLE in exercise.parts:
        return f"{name} = ..."
    return f"{name} = [{', '.join('...' for _ in exercise.parts)}]"


def _notebook(names: Sequence[str], title: str, seed: str, own_kinds: str) -> Any:
    cells = [
        new_markdown_cell(f"# {title}\n\n{_INTRODUCTION}"),
        new_code_cell(_SETUP, metadata={"tags": ["setup"]}),
        new_code_cell(
            'student_id = ""  # type your ID between the quotes\n'
            f"sheet = Sheet(student_id, seed={seed!r}, version={FORMAT})"
        ),
    ]
    if own_kinds:
        source = (
            f"# Your instructor's own problems. Run this cell, and leave it as it is.\n{own_kinds}"
        )
        cells.append(new_code_cell(source, metadata={"jupyter": {"source_hidden": True}}))
    times: Counter[str] = Counter()
    for number, name in enumerate(names, 1):
        times[name] += 1
        label = name if times[name] == 1 else f"{name}#{times[name]}"
        cells += [
            new_markdown_cell(f"## Problem {number}"),
            new_code_cell(f'sheet.problem("{label}")'),
            new_code_cell(_stub(f"answer_{number}", kind_named(name).version(seed))),
            new_code_cell(f'sheet.check("{label}", answer_{number})'),
        ]
    return new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})


def _create(path: Path, content: bytes) -> None:
    if not create_if_absent(path, content):
        raise Refusal(f"{path} exists already. Choose another name, or move it away.")
    print(f"Wrote {path}")


def _declare(own: Path | None) -> str:
    try:
        source = own.read_text("utf-8-sig").strip() if own else ""
    except UnicodeError:
        raise Refusal(f"{own} is not Python in UTF-8.") from None
    declare_kinds(source, own.name if own else "the course")
    return source


def list_kinds(own: Path | None) -> None:
    _declare(own)
    for kind in sorted(catalogue().kinds.values(), key=lambda kind: kind.lecture or 0):
        answer = type(kind.version("")).__name__.removesuffix("Exercise").lower()
        lecture = f"lecture {kind.lecture}" if kind.lecture else ""
        print(f"{kind.name:<32}{answer:<10}{lecture}".rstrip())


def write_sheet(path: Path, names: Sequence[str], *, title: str | None, own: Path | None) -> None:
    if path.suffix != ".ipynb":
        raise Refusal(f"The sheet comes first, and its name must end in .ipynb, not {path.name}.")
    own_kinds = _declare(own)
    try:
        notebook = _notebook(names, title or path.stem, path.stem, own_kinds)
    except (TypeError, ValueError) as error:
        raise Refusal(f"{error} `simcourse sheet --list` lists the kinds.") from None
    course = settings.of_course(path.parent)
    in_repository = path.resolve().is_relative_to(ROOT) and (ROOT / ".git").exists()
    place = path.resolve().relative_to(ROOT).as_posix() if in_repository else None
    stamp(notebook, course, path.name, path=place)
    _create(path, nbformat.writes(notebook).encode())
    if place and course.colab_link(place):
        print("Its link to Colab works once you have pushed it to GitHub.")


def _paper(assignment: Assignment, versions: int, *, key: bool) -> bytes:
    cells: list[Any] = []
    for version in range(1, versions + 1):
        lead = "**The key**" if key else "Name: " + "\\_" * 40 + " ID: " + "\\_" * 20
        start = _NEW_PAGE if cells else _WHOLE_PROBLEMS
        cells.append(
            new_markdown_cell(f"{start}\n\n# {assignment.title}\n\nVersion {version}. {lead}")
        )
        for number, label in enumerate(assignment.checks, 1):
            exercise = assignment.exercise(label, f"paper {version}")
            text = f"### Problem {number}\n\n{exercise.statement}\n\n{exercise.what_to_give()}"
            if key:
                cells.append(new_markdown_cell(f"{text}\n\n**Solution.**\n\n{exercise.solution}"))
            else:
                cells.append(new_markdown_cell(text, metadata={"tags": ["room"]}))
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "paper.ipynb")
        nbformat.write(new_notebook(cells=cells), draft)
        return pages({"paper.ipynb": draft})["paper.html"]


def print_quiz(path: Path, versions: int) -> None:
    assignment = load(path)
    if assignment.sheet is None:
        raise Refusal(f"{path} is not a sheet. `simcourse export` prints a lecture.")
    quiz, key = (path.with_name(f"{path.stem}-{part}.html") for part in ("quiz", "key"))
    if taken := next((each for each in (quiz, key) if each.exists()), None):
        raise Refusal(f"{taken} exists already. Move it away, and run this again.")
    _create(quiz, _paper(assignment, versions, key=False))
    _create(key, _paper(assignment, versions, key=True))
