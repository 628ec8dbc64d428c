"""Give each kind of cell its form on a reading page, before Sphinx sees the notebook."""

import json
import re
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from simcourse import notebook as nb

from .explorer_frames import Films
from .page_weight import digest
from .pencil_tables import Drawn, PencilWork, unanswered

PHONE = "(max-width: 600px)"
_NO_SCRIPT = "To check an answer here, the page needs JavaScript, and a web server."


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def _html(markup: str) -> Any:
    return new_output("display_data", {"text/html": markup})


def _under_heading(cell: Any, paragraph: str) -> None:
    """Put a paragraph under a cell's first heading, or else at its top."""
    lines = cell.source.split("\n")

    def has_heading(count: int) -> bool:
        start = {"cell_type": "markdown", "source": "\n".join(lines[:count])}
        return bool(nb.headings({"cells": [start]}))

    end = next(filter(has_heading, range(len(lines) + 1)), 0)
    cell.source = "\n".join([*lines[:end], "", paragraph, "", *lines[end:]])


def _player(journeys: list[Any], root: str) -> str:
    """Return the first frame, with all that player.js needs to make it move."""
    journey = journeys[0]
    first = journey["frames"][0]
    size = 'width="{}" height="{}"'.format
    return (
        f'<div class="simcourse-player" data-journeys="{escape(_compact(journeys))}"><picture>'
        f'<source media="{PHONE}" srcset="{root}frames/{first["upright"]}" '
        f"{size(*journey['upright_size'])}>"
        f'<img loading="lazy" src="{root}frames/{first["file"]}" alt="{escape(first["alt"])}" '
        f"{size(*journey['size'])}></picture>"
        "<script>startPlayer(document.currentScript.parentNode)</script></div>"
    )


def _explorer(cell: Any, journeys: list[Any], root: str, address: str) -> str:
    """Return the player, or else the still that is stored, without its words about running."""
    link = f'<p class="simcourse-do"><a href="{address}">Move every slider in the notebook</a></p>'
    if journeys:
        return _player(journeys, root) + link
    stored = "".join(nb.shown(output, "text/html") for output in cell.outputs)
    return "".join(re.findall("<img [^>]*>", stored)) + link


def _pencil_form(name: str, table: Any) -> str:
    data = f'data-name="{escape(name)}" data-table="{escape(_compact(table))}"'
    return f'<div class="simcourse-pencil" {data}><p>{_NO_SCRIPT}</p></div>'


def _practice(drawn: list[Drawn], root: str, site: Path) -> str:
    """Write each kind's problems to a file, and return the place where the page serves them."""
    if not drawn:
        return '<p class="simcourse-unserved">Run this notebook to practise.</p>'
    (site / "problems").mkdir(exist_ok=True)
    listed = []
    for kind in drawn:
        text = _compact(kind["versions"])
        file = f"problems/{digest(text.encode())}.json"
        (site / file).write_text(text, "utf-8")
        listed.append({"name": kind["name"], "lecture": kind["lecture"], "file": root + file})
    data = f'data-kinds="{escape(_compact(listed))}"'
    return f'<div class="simcourse-practice" {data}><p>{_NO_SCRIPT}</p></div>'


def _as_text(cell: Any) -> None:
    """Respell what Jupyter shows, but Sphinx's Markdown would take as a command or refuse."""
    cell.source = re.sub(r"(?m)^( *(?:`{3,}|~{3,}) *)\{[^}\n]*\}.*", r"\1text", cell.source)
    cell.source = re.sub(
        r"!\[([^]]*)\]\((data:image/(?!png|gif|jpeg|webp)[^)\s]*)[^)]*\)",
        lambda image: f'<img alt="{escape(image[1])}" src="{image[2]}">',
        cell.source,
    )


def _mark_folds(cell: Any) -> None:
    if "question" in nb.tags(cell):
        # Known by its options, so that no choice is carried over to other ones.
        key = digest(_compact([cell.id, [summary for summary, _ in nb.folds(cell)]]).encode())
        marks = f'class="simcourse-question" data-question="{key}"'
        cell.source = re.sub(r"<details\b", f"<details {marks}", cell.source)
    elif "reveal" in nb.tags(cell):
        cell.source = re.sub(r"<details\b", '<details class="simcourse-reveal"', cell.source)


def _entitle(name: str, notebook: Any) -> Any:
    """Return the cell with the page's title, which is made if the first heading is not one."""
    for cell in notebook.cells:
        if headings := nb.headings({"cells": [cell]}):
            if headings[0].level == 1:
                return cell
            break
    literal = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", Path(name).stem)
    notebook.cells.insert(0, new_markdown_cell(f"# {literal}"))
    return notebook.cells[0]


def _open_on_a_picture(notebook: Any, explorer: Any, invitation: str) -> None:
    """Move an explorer, and the words that introduce it, up under the first paragraph."""
    cells = notebook.cells
    place = cells.index(explorer)
    before = cells[place - 1]
    introduces = before.cell_type == "markdown" and not nb.headings({"cells": [before]})
    moved = [before, explorer] if introduces else [explorer]
    explorer.metadata["tags"] = ["remove-input"]
    title, *others = (cell for cell in cells if cell not in moved)
    paragraphs = re.split(r"\n\s*\n", title.source.strip(), maxsplit=2)
    title.source = "\n\n".join(paragraphs[:2])
    rest = new_markdown_cell("\n\n".join([invitation, *paragraphs[2:]]))
    notebook.cells = [title, *moved, rest, *others]


def _serve_practice(notebook: Any, markup: str) -> None:
    first, *others = nb.tagged(notebook, "practice")
    # MyST-NB skips a cell with no code, whatever its outputs.
    served = new_code_cell("pass", outputs=[_html(markup)], metadata={"tags": ["remove-input"]})
    notebook.cells = [served if c is first else c for c in notebook.cells if c not in others]


def convert(name: str, notebook: Any, films: Films, work: PencilWork, site: Path) -> None:
    root = "../" * name.count("/")
    address = f"{root}lite/lab/index.html?path={quote(name)}"
    notebook.metadata.setdefault("language_info", {"name": "python", "pygments_lexer": "ipython3"})
    if nb.tagged(notebook, "practice"):
        _serve_practice(notebook, _practice(work["kinds"], root, site))
    for cell in notebook.cells:
        here = f"{address}&amp;cell={cell.id}"
        if cell.cell_type == "markdown":
            _as_text(cell)
            _mark_folds(cell)
        if cell.cell_type == "markdown" and "exercise" in nb.tags(cell):
            link = f'<p class="simcourse-do"><a href="{here}">Answer it in the notebook</a></p>'
            _under_heading(cell, link)
        if nb.is_explorer(cell):
            printed = [output for output in cell.outputs if output.output_type == "stream"]
            cell.outputs = [*printed, _html(_explorer(cell, films.get(cell.id, []), root, here))]
        for checked in unanswered(cell):
            if checked in work["tables"]:
                cell.outputs.append(_html(_pencil_form(checked, work["tables"][checked])))
        if "result" in nb.tags(cell):
            cell.metadata["tags"].append("hide-output")

    invitation = (
        f'<p class="simcourse-live"><a href="{address}">Run this notebook</a> in your browser, to '
        "change the code and check your own. There is nothing to install.</p>"
    )
    title = _entitle(name, notebook)
    moving = [cell for cell in notebook.cells if films.get(cell.id)]
    if name == nb.START and moving and title is notebook.cells[0]:
        _open_on_a_picture(notebook, moving[0], invitation)
    else:
        _under_heading(title, invitation)
