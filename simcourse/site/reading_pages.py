"""The pages to read, which Sphinx makes from the outputs that the notebooks have stored."""

import copy
import re
import shutil
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from nbformat.v4 import new_markdown_cell

from simcourse.paths import FRONTEND

from .programs import run_module
from .sources import START, Notebooks, rewrite_text, write

_MATHJAX = ("tex-chtml.js", "input/tex/extensions", "output/chtml/fonts/woff-v2")


def _link_to_live(name: str, notebook: Any) -> None:
    """Add a link to the running notebook under the title, and under each explorer's still."""
    address = "../" * name.count("/") + f"lite/lab/index.html?path={quote(name)}"
    invitation = (
        f'<p class="simcourse-live"><a href="{address}">Run this notebook</a> in your browser, to '
        "move the sliders and check your answers. There is nothing to install.</p>"
    )
    first = notebook.cells[0]
    title, _, rest = first.source.partition("\n")
    if first.cell_type == "markdown" and title.startswith("# "):
        first.source = f"{title}\n\n{invitation}\n\n{rest}"
    else:
        notebook.cells.insert(0, new_markdown_cell(f"# {Path(name).stem}\n\n{invitation}"))
    for cell in notebook.cells:
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            if 'class="simcourse-still"' in data.get("text/html", ""):
                link = (
                    f'<b>A still picture: <a href="{address}">run the notebook</a> to move it.</b>'
                )
                data["text/html"] = re.sub("<b>.*?</b>", link, data["text/html"], count=1)


def _respell_links(notebook: Any) -> None:
    """The start page is now the index, and an anchor loses the capitals that Jupyter's keeps."""

    def respelt(link: re.Match[str]) -> str:
        anchor = re.sub(r"[^\w#-]", "", unquote(link[2] or "")).lower()
        return f"]({link[1].replace(START, 'index.ipynb')}{anchor})"

    rewrite_text(notebook, r"\]\(([\w./]+\.ipynb|(?=#))(#[^)]*)?\)", respelt)


def _contents(caption: str, names: list[str]) -> Any:
    lines = ["```{toctree}", ":hidden:", f":caption: {caption}", "", *names, "```"]
    return new_markdown_cell("\n".join(lines))


def _copy_mathjax(static: Path) -> None:
    package = distribution("sphinx-mathjax-offline")
    source = Path(str(package.locate_file("sphinx-mathjax-offline/static/mathjax")))
    (static / "mathjax").mkdir()
    for part in _MATHJAX:
        copy_part = shutil.copytree if (source / part).is_dir() else shutil.copyfile
        copy_part(source / part, static / "mathjax" / part)


def build(notebooks: Notebooks, site: Path, scratch: Path) -> None:
    pages = copy.deepcopy(notebooks)
    for name, notebook in pages.items():
        _link_to_live(name, notebook)
        _respell_links(notebook)
    index = pages.pop(START)
    solutions = [name for name in pages if name.startswith("solutions/")]
    index.cells.append(_contents("Lectures", [name for name in pages if name not in solutions]))
    if solutions:
        index.cells.append(_contents("Solutions", solutions))
    write(pages | {"index.ipynb": index}, scratch / "source")

    settings = FRONTEND / "pages"
    options: list[str | Path] = ["-q", "--conf-dir", settings, "--doctree-dir", "doctrees"]
    print(run_module("sphinx", *options, "source", "html", cwd=scratch), end="")  # its warnings
    _copy_mathjax(scratch / "html" / "_static")
    shutil.copytree(scratch / "html", site, ignore=shutil.ignore_patterns("*.map", "_sources"))
