"""Turn notebooks into linked HTML pages that need no network: mathematics becomes MathML."""

import html
import posixpath
import re
from collections.abc import Mapping
from pathlib import Path
from string import Template
from typing import Any

from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments.formatters import HtmlFormatter
from traitlets.config import Config

from simcourse.paths import FRONTEND

from .files import Refusal
from .paper import for_paper, mark_room_to_write
from .reading import for_reading, read

# Not widgets or JavaScript, which would need the network.
_SHOWN = ["text/html", "image/svg+xml", "image/png", "image/jpeg", "text/plain"]
# The converter knows these environments by other names, and no space between their rows.
_TEX = {
    r"\{aligned\}": "{align*}",
    r"begin\{gathered\}": "begin{array}{c}",
    r"end\{gathered\}": "end{array}",
    r"(?<=\\\\)\[[\d.]+(pt|em|ex)\]": "",
}
# It takes two operators for letters, and the sign of a number for a subtraction.
_MATHML = {
    "<mi>&#x0007E;</mi>": "<mo>∼</mo>",
    "<mi>&#x000B1;</mi>": "<mo>±</mo>",
    "(&#x000(28|2C|3D);</mo>)<mo>&#x02212;": r'\1<mo form="prefix">−',
}


def _mended(text: str, changes: Mapping[str, str]) -> str:
    for old, new in changes.items():
        text = re.sub(old, new, text)
    return text


class _Renderer(IPythonRenderer):
    def _mathml(self, tex: str, display: str) -> str:
        try:
            return _mended(convert(_mended(tex, _TEX), display=display), _MATHML)
        except Exception:  # the converter's errors share no base class
            raise Refusal(f"Cannot read the formula {tex.strip()!r}. Check its LaTeX.") from None

    def inline_math(self, body: str) -> str:
        return self._mathml(body, "inline")

    def block_math(self, body: str) -> str:
        return self._mathml(body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(f"\\begin{{{name}}}{body}\\end{{{name}}}")

    def link(self, text: str, url: str, title: str | None = None) -> str:
        page = url if "://" in url else re.sub(r"\.ipynb(?=#|$)", ".html", url)
        return str(super().link(text, page, title))


class _Exporter(HTMLExporter):
    def markdown2html(self, source: str) -> str:
        return str(MarkdownWithMath(renderer=_Renderer(escape=False)).render(source))


def _title(notebook: Any, name: str) -> str:
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.search(r"^# (.+)", text, re.MULTILINE)
    return heading[1].strip() if heading else name


def pages(paths: Mapping[str, Path]) -> dict[str, bytes]:
    """Return a page for each notebook, from the outputs that it has stored."""
    notebooks = {name.removesuffix("ipynb") + "html": read(path) for name, path in paths.items()}
    titles = {name: _title(notebook, name) for name, notebook in notebooks.items()}
    exporter = _Exporter(
        template_name="basic",
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        config=Config({"NbConvertBase": {"display_data_priority": _SHOWN}}),
    )
    frame = (FRONTEND / "handout.html").read_text("utf-8")
    written = {}
    for name, notebook in notebooks.items():
        notebook.metadata.pop("widgets", None)
        mark_room_to_write(notebook)
        for_reading(notebook)
        links = {posixpath.relpath(to, posixpath.dirname(name) or "."): titles[to] for to in titles}
        parts = {
            "title": html.escape(titles[name]),
            "colours": HtmlFormatter().get_style_defs(".highlight"),
            "links": " ".join(
                f'<a href="{html.escape(to)}">{html.escape(title)}</a>'
                for to, title in links.items()
            ),
            "body": for_paper(exporter.from_notebook_node(notebook)[0]),
        }
        written[name] = Template(frame).substitute(parts).encode()
    return written
