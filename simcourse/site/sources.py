"""Choose the notebooks that the site shows."""

import hashlib
import itertools
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat

from simcourse import files
from simcourse.notebook import cell_id, cells
from simcourse.pages import reading
from simcourse.stamping import COLAB, FINDER

# By name, such as "solutions/01_cholesky.ipynb".
Notebooks = dict[str, Any]


def _settle_ids(notebook: Any, path: Path) -> None:
    """Give a cell that has no id of its own one from its text, which is the same at each build."""
    given = {cell_id(cell) for cell in cells(json.loads(path.read_text("utf-8-sig")))}
    given |= {FINDER, COLAB}
    taken = set(given)
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
    for cell in notebook.cells:
        if cell.get("id") not in given:  # nbformat may have made one up
            stem = hashlib.sha256(ascii(cell.source).encode()).hexdigest()[:8]
            names = (f"{stem}-{number}" for number in itertools.count(1))
            cell.id = next(name for name in names if name not in taken)
            taken.add(cell.id)


def read(folder: Path, *, solutions: bool) -> Notebooks:
    """Read the notebooks. A link to a solution that is held back becomes plain text."""
    found = files.notebooks_in(folder, solutions=solutions)
    notebooks = {name: reading.read_to_publish(path) for name, path in found.items()}
    for name, notebook in notebooks.items():
        _settle_ids(notebook, found[name])
        if not solutions:
            rewrite_text(notebook, r"\[([^]]*)\]\((?:\./)?solutions/[^)]*\)", lambda link: link[1])
    return notebooks


def rewrite_text(notebook: Any, pattern: str, replacement: Callable[[re.Match[str]], str]) -> None:
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = re.sub(pattern, replacement, cell.source)


def write(notebooks: Notebooks, folder: Path) -> None:
    for name, notebook in notebooks.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, folder / name)
