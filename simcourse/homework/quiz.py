"""`simcourse sheet --quiz`: print a sheet's own words with several versions of its numbers."""

import copy
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from simcourse import notebook as nb
from simcourse.pages.handouts import pages
from simcourse.pages.reading import for_reading
from simcourse.stamping import COLAB

from . import code
from .assignment import DECLARES, Assignment
from .sheet_cells import INTRODUCTION, YOUR_ANSWER

_NEW_PAGE = '<div style="break-before: page"></div>'
_WHOLE_PROBLEMS = "<style>.cell { break-inside: avoid }</style>"


def _is_given(source: str, assignment: Assignment) -> bool:
    """Tell whether code is part of a problem's words, and not the sheet's own or an answer."""
    answers = "|".join(re.escape(each.answer) for each in assignment.checked)
    ours = re.search(rf"\b(Sheet|student_id|{answers or 'Sheet'})\b", source)
    return bool(source.strip() and not (ours or DECLARES.search(source) or code.calls(source)))


def _pieces(assignment: Assignment, student_id: str, *, key: bool) -> Iterator[str]:
    notebook: Any = copy.deepcopy(assignment.notebook)
    for_reading(notebook)
    stated = set()
    for cell in notebook.cells:
        source = nb.source(cell)
        if cell.cell_type == "markdown" and COLAB not in nb.tags(cell):
            words = re.sub(r"(?m)^# .*", "", source.replace(INTRODUCTION, ""))
            words = re.sub(r"(?s)<details[^>]*>\s*<summary>(.*?)</summary>", r"**\1:** ", words)
            yield words.replace("</details>", "").replace(YOUR_ANSWER, "")
        elif cell.cell_type == "code":
            if cell is not nb.setup_cell(notebook) and _is_given(source, assignment):
                yield f"```python\n{source}\n```"
            for call in code.calls(source):
                question = assignment.questions.get(call.label)
                if question and question.answer:
                    exercise = assignment.exercise(call.label, student_id)
                    yield "" if call.label in stated else exercise.wording()
                    stated.add(call.label)
                    if key and call.answer:
                        yield f"**Solution.**\n\n{exercise.solution or exercise.steps}"


def paper(assignment: Assignment, versions: int, *, key: bool) -> bytes:
    cells: list[Any] = []
    for version in range(1, versions + 1):
        lead = "**The key**" if key else "Name: " + "\\_" * 40 + " ID: " + "\\_" * 20
        start = _NEW_PAGE if cells else _WHOLE_PROBLEMS
        text = "\n\n".join(_pieces(assignment, f"paper {version}", key=key))
        opening, *problems = re.split(r"(?m)^(?=#{2,3} )", text)
        title = nb.escaped(assignment.title)
        cells.append(new_markdown_cell(f"{start}\n\n# {title}\n\nVersion {version}. {lead}"))
        cells.append(new_markdown_cell(opening))
        for problem in problems:
            # Each names its version, so that every page does.
            problem = re.sub(r"\A#+ (.*)", rf"### \1 <small>· version {version}</small>", problem)
            cells.append(new_markdown_cell(problem, metadata={"tags": [] if key else ["room"]}))
    # Beside the sheet, where its pictures and the course's title are.
    with tempfile.NamedTemporaryFile(dir=assignment.path.parent, prefix=".", delete=False) as file:
        file.write(nbformat.writes(new_notebook(cells=cells)).encode())
    try:
        return pages({"paper.ipynb": Path(file.name)})["paper.html"]
    finally:
        Path(file.name).unlink()
