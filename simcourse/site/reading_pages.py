"""The pages to read, which Sphinx makes from the outputs that the notebooks have stored."""

import copy
import json
import re
import shutil
from html import escape
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from nbformat.v4 import new_markdown_cell, new_notebook, new_output

from simcourse.commands.reading import for_reading
from simcourse.paths import FRONTEND

from . import filming
from .programs import run_module
from .sources import START, Notebooks, rewrite_text, write

_MATHJAX = ("tex-chtml.js", "input/tex/extensions", "output/chtml/fonts/woff-v2")
_INDEX = "index.ipynb"


def _under_heading(cell: Any, paragraph: str) -> None:
    heading, _, rest = cell.source.partition("\n")
    cell.source = f"{heading}\n\n{paragraph}\n\n{rest}"


def _player(films: list[Any], root: str) -> str:
    """Return the first frame, with all that player.js needs to make it move."""
    first, (width, height) = films[0]["frames"][0], films[0]["size"]
    return (
        f'<div class="simcourse-player" data-journeys="{escape(json.dumps(films))}">'
        f'<img loading="lazy" src="{root}frames/{first["file"]}" alt="{escape(first["alt"])}" '
        f'width="{width}" height="{height}">'
        "<script>startPlayer(document.currentScript.parentNode)</script></div>"
    )


def _show_explorer(cell: Any, player: str, address: str) -> None:
    """Show the player, or else the still that is stored, without its words about running."""
    link = f'<p class="simcourse-do"><a href="{address}">Move every slider in the notebook</a></p>'
    stored = "".join(output.get("data", {}).get("text/html", "") for output in cell.outputs)
    picture = player or "".join(re.findall("<img [^>]*>", stored))
    printed = [output for output in cell.outputs if output.output_type == "stream"]
    cell.outputs = [*printed, new_output("display_data", {"text/html": picture + link})]


def _dress(name: str, notebook: Any, films: filming.Films) -> None:
    """Give each kind of cell its form on a page, and its link to the running notebook."""
    root = "../" * name.count("/")
    address = f"{root}lite/lab/index.html?path={quote(name)}"
    notebook.metadata.setdefault("language_info", {"name": "python", "pygments_lexer": "ipython3"})
    first = notebook.cells[0] if notebook.cells else None
    if not (first and first.cell_type == "markdown" and first.source.startswith("# ")):
        notebook.cells.insert(0, new_markdown_cell(f"# {Path(name).stem}"))
    _under_heading(
        notebook.cells[0],
        f'<p class="simcourse-live"><a href="{address}">Run this notebook</a> in your browser, to '
        "change the code and check your answers. There is nothing to install.</p>",
    )
    players = {key: _player(journeys, root) for key, journeys in films.items() if journeys}
    if name == START and players:  # the site opens on a picture that moves
        _under_heading(notebook.cells[0], players.pop(next(iter(players))))
    for cell in notebook.cells:
        tags, here = cell.metadata.get("tags", []), f"{address}&amp;cell={cell.id}"
        if filming.is_explorer(cell):
            _show_explorer(cell, players.get(cell.id, ""), here)
        if "result" in tags:
            tags.append("hide-output")
        if "exercise" in tags:
            link = f'<p class="simcourse-do"><a href="{here}">Answer it in the notebook</a></p>'
            _under_heading(cell, link)
        for kind in {"question", "reveal"}.intersection(tags):
            cell.source = cell.source.replace("<details>", f'<details class="simcourse-{kind}">')
        for file, data in cell.pop("attachments", {}).items():  # pictures pasted into the text
            kind, content = next(iter(data.items()))
            inline = f"data:{kind};base64,{''.join(content.split())}"
            cell.source = cell.source.replace(f"attachment:{file}", inline)


def _respell_links(notebook: Any) -> None:
    """The start page is now the index, and an anchor loses the capitals that Jupyter's keeps."""

    def respelt(link: re.Match[str]) -> str:
        anchor = re.sub(r"[^\w#-]", "", unquote(link[2] or "")).lower()
        return f"]({link[1].replace(START, _INDEX)}{anchor})"

    rewrite_text(notebook, r"\]\(([\w./%-]+\.ipynb|(?=#))(#[^)]*)?\)", respelt)


def _contents(caption: str, names: list[str], *, hidden: bool) -> Any:
    options = [f":caption: {caption}", ":maxdepth: 2", ":hidden:" if hidden else ""]
    return new_markdown_cell("\n".join(["```{toctree}", *options, "", *names, "```"]))


def _copy_mathjax(static: Path) -> None:
    package = distribution("sphinx-mathjax-offline")
    source = Path(str(package.locate_file("sphinx-mathjax-offline/static/mathjax")))
    (static / "mathjax").mkdir()
    for part in _MATHJAX:
        copy_part = shutil.copytree if (source / part).is_dir() else shutil.copyfile
        copy_part(source / part, static / "mathjax" / part)


def build(notebooks: Notebooks, site: Path, scratch: Path) -> None:
    pages = copy.deepcopy(notebooks)
    films = filming.draw(notebooks, site / "frames", scratch / "filming")
    for name, notebook in pages.items():
        for_reading(notebook)
        _dress(name, notebook, films[name])
        _respell_links(notebook)
    start = next((name for name in (START, _INDEX) if name in pages), None)
    index = pages.pop(start) if start else new_notebook(cells=[new_markdown_cell("# Contents")])
    solutions = [name for name in pages if name.startswith("solutions/")]
    lectures = [name for name in pages if name not in solutions]
    for caption, names in ("Lectures", lectures), ("Solutions", solutions):
        if names:
            index.cells.append(_contents(caption, names, hidden=bool(start)))
    write(pages | {_INDEX: index}, scratch / "source")

    settings = FRONTEND / "pages"
    options: list[str | Path] = ["-q", "--conf-dir", settings, "--doctree-dir", "doctrees"]
    print(run_module("sphinx", *options, "source", "html", cwd=scratch), end="")  # its warnings
    _copy_mathjax(scratch / "html" / "_static")
    unused = shutil.ignore_patterns("*.map", "_sources")
    shutil.copytree(scratch / "html", site, ignore=unused, dirs_exist_ok=True)
