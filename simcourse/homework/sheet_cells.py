"""The cells of a new homework sheet."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from simcourse import notebook as nb
from simcourse.checking.catalogue import kind_named
from simcourse.checking.exercise import Exercise
from simcourse.checking.matrices import MatrixExercise
from simcourse.checking.pencil import WHOLE, PencilExercise
from simcourse.files import Refusal

from .assignment import require_parts
from .points import Points, counted, shown, with_points
from .sheet import FORMAT

INTRODUCTION = """\
Type your ID after `student_id =` below, and run all the cells, to see your own numbers.
Check an answer as often as you like. A pass that says "provisional" needs the full test, which is
what marking runs: add `full=True` to its `sheet.check`.

Save the notebook, and hand in this file. In a browser, **File ▸ Download** gives it to you."""
YOUR_ANSWER = "*Double-click here, and write your answer.*"
_SETUP = """\
import numpy as np
from scipy import stats

from helpers.exercises import Sheet"""
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def text_of(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig").strip()
    except UnicodeError:
        raise Refusal(f"{path} is not text in UTF-8.") from None


def _stub(name: str, exercise: Exercise) -> str:
    if not isinstance(exercise, PencilExercise):
        arguments = "*arrays" if isinstance(exercise, MatrixExercise) else "size, rng"
        return f"def {name}({arguments}):\n    raise NotImplementedError"
    if WHOLE in exercise.parts:
        return f"{name} = ..."
    return f"{name} = [{', '.join('...' for _ in exercise.parts)}]"


def _points_argument(points: Points | None) -> str:
    listed = ", ".join(map(shown, points or ()))
    return f", points={listed if len(points) == 1 else f'[{listed}]'}" if points else ""


def _problem(number: int, name: str, label: str, points: Points | None, seed: str) -> list[Any]:
    heading, argument = f"## Problem {number}", _points_argument(points)
    if points:
        parts = f", as {' + '.join(map(shown, points))} by part" if len(points) > 1 else ""
        heading += f" ({counted(sum(points))}{parts})"
    if name.endswith(".md"):
        require_parts(label, points or (1,), None)
        # A heading of the file's would part the question from its number.
        words = re.sub(r"\A#+ (.*)", r"**\1**", text_of(Path(name)))
        return [
            new_markdown_cell(f"{heading}\n\n{words}"),
            new_code_cell(f'sheet.written("{label}"{argument})'),
            new_markdown_cell(YOUR_ANSWER),
            new_code_cell(),
        ]
    exercise = kind_named(name).version(seed)
    require_parts(label, points or (1,), exercise)
    return [
        new_markdown_cell(heading),
        new_code_cell(f'sheet.problem("{label}")'),
        new_code_cell(_stub(f"answer_{number}", exercise)),
        new_code_cell(f'sheet.check("{label}", answer_{number}{argument})'),
    ]


def new_sheet(words: Sequence[str], title: str, seed: str, own_kinds: str) -> Any:
    cells = [
        new_markdown_cell(f"# {nb.escaped(title)}\n\n{INTRODUCTION}"),
        new_code_cell(_SETUP, metadata={"tags": ["setup"]}),
        new_code_cell(
            'student_id = ""  # type your ID between the quotes\n'
            f"sheet = Sheet(student_id, seed={seed!r}, version={FORMAT})"
        ),
    ]
    if own_kinds:
        source = f"{nb.OWN_KINDS} Run this cell, and leave it as it is.\n{own_kinds}"
        cells.append(new_code_cell(source, metadata={"jupyter": {"source_hidden": True}}))
    times: Counter[str] = Counter()
    for number, (name, points) in enumerate(map(with_points, words), 1):
        kind = f"written_{number}" if name.endswith(".md") else name
        times[kind] += 1
        label = kind if times[kind] == 1 else f"{kind}#{times[kind]}"
        cells += _problem(number, name, label, points, seed)
    return new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})
