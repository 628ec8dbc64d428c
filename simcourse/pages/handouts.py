"""Turn notebooks into linked HTML pages that need no network."""

import base64
import html
import mimetypes
import posixpath
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from string import Template
from typing import Any
from urllib.parse import quote, unquote

from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter
from traitlets.config import Config

from simcourse import settings
from simcourse.notebook import outputs, shown, tags, title, unescaped
from simcourse.paths import FRONTEND

from .formulas import Formulas
from .markdown import as_html
from .print_layout import fit_for_paper, mark_room_to_write
from .reading import for_reading, read_to_publish

# Not widgets or JavaScript, which would need the network.
_SHOWN = ["text/html", "text/markdown", "image/svg+xml", "image/png", "image/jpeg", "text/plain"]
_NOT_ON_PAPER = {"practice", "practice-intro"}  # the site serves problems, and a handout cannot
_ELSEWHERE = re.compile(r"(?i)https?:|mailto:|data:|//")


class _Exporter(HTMLExporter):
    formulas: Formulas  # of the notebook in hand

    def markdown2html(self, source: str) -> str:
        return as_html(source, self.formulas)


def page_name(name: str) -> str:
    return name.removesuffix("ipynb") + "html"


def _relink(page: Any, name: str, exported: Collection[str]) -> None:
    """Point links at the pages. A link to a notebook that has no page becomes plain text."""
    for link in page.select("a[href]"):
        file, mark, fragment = link["href"].partition("#")
        if file.endswith(".ipynb") and not _ELSEWHERE.match(file):
            target = posixpath.normpath(posixpath.join(posixpath.dirname(name), unquote(file)))
            if target in exported:
                link["href"] = page_name(file) + mark + fragment
            else:
                link.unwrap()


def _embed_pictures(page: Any, path: Path) -> None:
    """Embed the picture files that a notebook shows, and name those that are missing."""
    for picture in page.select("img[src]"):
        if not _ELSEWHERE.match(address := picture["src"]):
            kind = mimetypes.guess_type(address)[0] or ""
            try:
                content = (path.parent / unquote(address)).read_bytes()
            except (OSError, ValueError):
                content = b""
            if content and kind.startswith("image/"):
                picture["src"] = f"data:{kind};base64,{base64.b64encode(content).decode()}"
            else:
                print(f"Warning: {path.name} shows the picture {address}, which cannot be read.")


def _body(notebook: Any, exporter: _Exporter, name: str) -> Any:
    notebook.metadata.pop("widgets", None)
    notebook.cells = [cell for cell in notebook.cells if _NOT_ON_PAPER.isdisjoint(tags(cell))]
    mark_room_to_write(notebook)
    for_reading(notebook)
    for cell in notebook.cells:
        for output in outputs(cell):
            if formula := shown(output, "text/latex"):
                output["data"].setdefault("text/markdown", formula)
    exporter.formulas = Formulas(name)
    body = BeautifulSoup(exporter.from_notebook_node(notebook)[0], "html.parser")
    if unknown := ", ".join(sorted(exporter.formulas.unknown)):
        print(f"Warning: the formulas of {name} use {unknown}, which its page shows as typed.")
    return body


def _menu(name: str, titles: Mapping[str, str]) -> str:
    links = []
    for other, words in titles.items():
        address = posixpath.relpath(page_name(other), posixpath.dirname(name) or ".")
        links.append(f'<a href="{quote(address, errors="surrogateescape")}">{words}</a>')
    return " ".join(links)


def pages(paths: Mapping[str, Path]) -> dict[str, bytes]:
    """Return a page for each notebook, from the outputs that it has stored."""
    notebooks = {name: read_to_publish(path) for name, path in paths.items()}
    titles = {
        name: html.escape(unescaped(title(notebooks[name]) or "") or paths[name].stem)
        for name in paths
    }
    course = html.escape(settings.of_course(next(iter(paths.values())).parent).title)
    exporter = _Exporter(
        template_name="basic",
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        config=Config({"NbConvertBase": {"display_data_priority": _SHOWN}}),
    )
    frame = Template((FRONTEND / "handout.html").read_text("utf-8"))
    written = {}
    for name, notebook in notebooks.items():
        body = _body(notebook, exporter, name)
        _relink(body, name, paths)
        _embed_pictures(body, paths[name])
        fit_for_paper(body)
        parts = {
            "title": titles[name],
            "course": course,
            "colours": HtmlFormatter().get_style_defs(".highlight"),
            "links": _menu(name, titles),
            "body": str(body),
        }
        written[page_name(name)] = frame.substitute(parts).encode(errors="replace")
    return written
