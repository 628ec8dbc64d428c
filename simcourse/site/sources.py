"""Choose the notebooks that the site shows."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat

from simcourse.commands import files, reading

START = "00_start_here.ipynb"

# By name, such as "solutions/01_cholesky.ipynb".
Notebooks = dict[str, Any]


def read(folder: Path, *, solutions: bool) -> Notebooks:
    """Read the notebooks. A link to a solution that is held back becomes plain text."""
    found = files.notebooks_in(folder, solutions=solutions)
    notebooks = {name: reading.read(path) for name, path in found.items()}
    for notebook in notebooks.values():
        if notebook.nbformat_minor < 5:
            nbformat.v4.upgrade(notebook)  # which gives each cell the id that a link needs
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
