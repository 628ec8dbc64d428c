"""The pages to read, which Sphinx makes from the outputs that the notebooks have stored."""

import copy
import shutil
from pathlib import Path
from typing import Any

from nbformat.v4 import new_markdown_cell, new_notebook

from simcourse.pages.reading import for_reading
from simcourse.paths import FRONTEND

from . import explorer_frames, pencil_tables
from .links import INDEX, grouped, page_names
from .page_cells import convert
from .postprocessing import finish
from .sources import Notebooks, write
from .subprocesses import run_module

# Sphinx's own search is not used.
_UNUSED = (
    "*.map",
    "_sources",
    "searchindex.js",
    "searchtools.js",
    "language_data.js",
    "*-stemmer.js",
)


def _add_sidebar(index: Any, names: dict[str, str]) -> None:
    for caption, group in grouped(name for name in names if names[name] != INDEX).items():
        entries = [f"/{names[name]}.ipynb" for name in group]
        lines = ["```{toctree}", f":caption: {caption}", ":hidden:", "", *entries, "```"]
        index.cells.append(new_markdown_cell("\n".join(lines)))


def build(notebooks: Notebooks, title: str, site: Path, scratch: Path) -> None:
    pages = copy.deepcopy(notebooks)
    site.mkdir(parents=True, exist_ok=True)
    films = explorer_frames.draw(notebooks, site / "frames", scratch / "running")
    for name, notebook in pages.items():
        work = pencil_tables.work_out(name, notebook, scratch / "running")
        for_reading(notebook)
        convert(name, notebook, films[name], work, site)

    names = page_names(list(pages))
    start = next((name for name, page in names.items() if page == INDEX), None)
    index = pages[start] if start else new_notebook(cells=[new_markdown_cell("# Contents")])
    _add_sidebar(index, names)
    if not start:
        pages[f"{INDEX}.ipynb"] = index
        names[f"{INDEX}.ipynb"] = INDEX
    write({f"{names[name]}.ipynb": page for name, page in pages.items()}, scratch / "source")

    settings = FRONTEND / "pages"
    options: list[str | Path] = ["-q", "--conf-dir", settings, "--doctree-dir", "doctrees"]
    options += ["-D", f"project={title}", "-D", f"html_title={title}"]
    print(run_module("sphinx", *options, "source", "html", cwd=scratch), end="")  # its warnings
    unused = shutil.ignore_patterns(*_UNUSED)
    shutil.copytree(scratch / "html", site, ignore=unused, dirs_exist_ok=True)
    finish(site, names, pages | notebooks)  # a link may name a cell that its page leaves out
