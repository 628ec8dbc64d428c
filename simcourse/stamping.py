"""Write the course's title and address into a notebook, which may then travel by itself."""

import json
import re
import zlib
from pathlib import Path
from typing import Any

from nbformat.v4 import new_code_cell, new_markdown_cell

from . import notebook as nb
from . import settings
from .paths import FRONTEND
from .settings import Settings

FINDER, COLAB = "find-course", "open-in-colab"  # each is its cell's tag, and its id
_COLAB_HOME = "https://colab.research.google.com/"


def _finder(course: Settings, name: str) -> Any:
    # A download for each notebook, so that next week's is not served by last week's code.
    download = f".course/{zlib.crc32(f'{course.address} {name}'.encode()):08x}"
    address = json.dumps(course.address, ensure_ascii=False)
    source = (
        f"# Run this first. It finds the code of {course.title}.\n"
        f"{(FRONTEND / 'find_course.py').read_text('utf-8')}\n\n"
        f'find_course(\n    address={address},\n    download="{download}",\n)'
    )
    folded = {"jupyter": {"source_hidden": True}}
    return new_code_cell(source, id=FINDER, metadata={"tags": [FINDER], **folded})


def _colab(course: Settings, path: str | None) -> Any:
    if path:
        words = f"[Open in Colab]({course.colab_link(path)}), and save a copy there"
    else:
        words = f"[Open in Colab]({_COLAB_HOME}), and upload this file there"
    return new_markdown_cell(f"{words}.", id=COLAB, metadata={"tags": [COLAB]})


def stamp(notebook: Any, course: Settings, name: str, *, path: str | None) -> None:
    """Add the cells that a notebook needs by itself, or renew them.

    `path` is its place in the course's repository, if it has one.
    """
    if not (setup := nb.setup_cell(notebook)):
        return
    stored = next(iter(nb.tagged(notebook, FINDER)), {})
    cells = [cell for cell in notebook.cells if {FINDER, COLAB}.isdisjoint(nb.tags(cell))]
    added = [_finder(course, name)]
    added[0].execution_count = stored.get("execution_count")
    cells.insert(cells.index(setup), added[0])
    if course.colab_link(name):
        added.append(_colab(course, path))
        cells.insert(1, added[1])
    if any("slideshow" in cell["metadata"] for cell in cells):
        for cell in added:
            cell.metadata["slideshow"] = {"slide_type": "skip"}
    notebook.cells = cells
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)  # the first with ids
    nb.set_course_title(notebook, course.title)


def stamp_from_its_folder(notebook: Any, path: Path) -> None:
    """Bring a lecture into line with the course.toml beside it, if there is one."""
    if not (course := settings.beside(path)):
        return
    name = f"solutions/{path.name}" if path.parent.name == "solutions" else path.name
    stamp(notebook, course, name, path=f"notebooks/{name}")
    if name == nb.START and notebook.cells:
        first = notebook.cells[0]
        first.source = re.sub(r"\A# .*", lambda _: f"# {nb.escaped(course.title)}", first.source)
