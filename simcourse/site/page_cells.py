"""Give each kind of cell its form on a reading page, before Sphinx sees the notebook."""

import json
import re
from html import escape
from itertools import zip_longest
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from simcourse import notebook as nb

from . import page_code
from .explorer_frames import Films
from .page_weight import PHONE, digest
from .pencil_tables import Drawn, PencilWork, unanswered

_LARGE = "<small>a large download, about 60 MB</small>"
_THINGS_TO_TRY = "**Things to try**\n"
_FIGURE_PROMPTS = {"code_prompt_show": "Show the figure", "code_prompt_hide": "Hide the figure"}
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


def _link(address: str, words: str, kind: str = "simcourse-do") -> str:
    return f'<p class="{kind}"><a href="{address}">{words}</a> {_LARGE}</p>'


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
    link = _link(address, "Move every slider in the notebook")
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


def _serve_practice(notebook: Any, markup: str) -> None:
    first, *others = nb.tagged(notebook, "practice")
    served = new_code_cell(outputs=[_html(markup)])
    notebook.cells = [served if c is first else c for c in notebook.cells if c not in others]


def _set_exercises(notebook: Any, tables: dict[str, Any], address: str) -> None:
    """Put a form in place of a pencil answer's cell, and a link in place of a stub."""
    code: list[Any] = nb.cells(notebook, "code")
    statements = {
        nb.cell_id(cell): nb.cell_id(exercise.cells[0])
        for exercise in nb.exercises(notebook)
        for cell in exercise.cells
    }
    stubs = {name: stub for cell in code for name, stub in page_code.stubs(cell.source).items()}
    linked = set()
    for cell in filter(nb.checked, code):
        names = unanswered(cell)
        forms = [_pencil_form(name, tables[name]) for name in names if name in tables]
        # Code that has a verdict under it is an example or a solution, and is shown whole.
        if not any(map(nb.verdict, cell.outputs)):
            cell.source, source = page_code.without_checks(cell.source), cell.source
            if len(forms) < len(names):
                used = [name for name in stubs if re.search(rf"[,=]\s*{name}\b", source)]
                linked.update(used)
                written = " and ".join(f"<code>{escape(stubs[name])}</code>" for name in used)
                words = f"Write {written} in the notebook" if used else "Answer it in the notebook"
                here = f"{address}&amp;cell={statements.get(cell.id, cell.id)}"
                forms.append(_link(here, words, "simcourse-do simcourse-write"))
        cell.outputs += map(_html, forms)
    for cell in code:
        cell.source = page_code.without_stubs(cell.source, linked)


def _set_explorers(notebook: Any, films: Films, root: str, address: str) -> None:
    for cell, following in zip_longest(notebook.cells, notebook.cells[1:]):
        if not nb.is_explorer(cell):
            continue
        journeys = films.get(cell.id, [])
        printed = [output for output in cell.outputs if output.output_type == "stream"]
        here = f"{address}&amp;cell={cell.id}"
        cell.outputs = [*printed, _html(_explorer(cell, journeys, root, here))]
        cell.source = page_code.without_explorers(cell.source)
        if journeys and following and following.source.startswith(_THINGS_TO_TRY):
            how = "**Things to try.** Choose a number under the picture, and it plays.\n"
            following.source = following.source.replace(_THINGS_TO_TRY, how, 1)


def convert(name: str, notebook: Any, films: Films, work: PencilWork, site: Path) -> None:
    root = "../" * name.count("/")
    address = f"{root}lite/lab/index.html?path={quote(name)}"
    notebook.metadata.setdefault("language_info", {"name": "python", "pygments_lexer": "ipython3"})
    if name == nb.START:  # the cards do their job
        notebook.cells = [cell for cell in notebook.cells if "contents" not in nb.tags(cell)]
    if nb.tagged(notebook, "practice"):
        _serve_practice(notebook, _practice(work["kinds"], root, site))
    _set_explorers(notebook, films, root, address)
    _set_exercises(notebook, work["tables"], address)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            _as_text(cell)
            _mark_folds(cell)
            if "sheet" in nb.tags(cell):  # for printed_sheet.css
                _under_heading(cell, '<div class="simcourse-sheet"></div>')
        elif cell.cell_type == "code" and cell.outputs and not cell.source:
            cell.source = "pass"  # MyST-NB skips a cell with no code, whatever its outputs
            cell.metadata["tags"] = [*nb.tags(cell), "remove-input"]
        if "result" in nb.tags(cell):
            cell.metadata["tags"].append("hide-output")
            if "drawing" in nb.tags(cell):  # no code stands over the fold to say what it holds
                cell.metadata["mystnb"] = _FIGURE_PROMPTS
    invitation = _link(address, "Run this notebook in your browser", "simcourse-live")
    _under_heading(_entitle(name, notebook), invitation)
