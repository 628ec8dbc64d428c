"""The pages that marking writes. They hold students' words, so they run and fetch nothing."""

import base64
import re
from functools import cache
from html import escape

from simcourse import notebook as nb
from simcourse.pages.formulas import Formulas
from simcourse.pages.markdown import as_html
from simcourse.pages.reading import embed_attachments

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { max-width: 52rem; margin: 1.5rem auto; padding: 0 1rem; font: 16px/1.45 sans-serif; }
h1 { font-size: 1.5em; } h2 { font-size: 1.15em; margin: 1.2em 0 0.3em; }
h3 { font-size: 1em; margin: 0.8em 0 0.2em; }
section { border-top: 1px solid #bbb; margin-top: 1em; }
img { max-width: 100%; } p { margin: 0.4em 0; } .anchor-link { display: none; }
pre { padding: 0.4em 0.7em; background: #f4f4f4; } pre, .said { white-space: pre-wrap; }
pre, code { overflow-wrap: anywhere; }
math[display="block"] { margin: 0.5em 0; overflow: auto hidden; }
blockquote { margin: 0.5em 0; padding-left: 0.8em; border-left: 4px solid #56b4e9; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: 0.1em 0.5em; border-bottom: 1px solid #ddd; text-align: left; }
td:first-child { min-width: 6em; }
@media print { body { margin: 0; max-width: none; font-size: 8.5pt; } img { max-height: 6.5cm; } }
"""
# A page is handed back alone, so a link into the course would lead nowhere.
_LOCAL_LINK = re.compile(r'<a href="(?!https?:|mailto:)[^>]*>(.*?)</a>', re.DOTALL)
_PICTURES = "image/png", "image/jpeg", "image/svg+xml"


def page(title: str, parts: list[str]) -> bytes:
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    head += f"<title>{escape(title)}</title><style>{_STYLE}</style>"
    body = "\n".join([f"<h1>{escape(title)}</h1>", *filter(None, parts)])
    return f'<!DOCTYPE html><html lang="en">{head}\n{body}\n</html>'.encode(errors="replace")


def said(text: str) -> str:
    return f'<p class="said">{escape(text)}</p>'


def as_typed(text: str) -> str:
    return f"<pre>{escape(text)}</pre>" if text.strip() else ""


@cache
def prose(markdown: str, *, trusted: bool = True) -> str:
    try:
        return _LOCAL_LINK.sub(r"\1", as_html(markdown, Formulas("a page"), trusted=trusted))
    except Exception:  # such as a formula that cannot be read
        return as_typed(markdown)


def _output(output: nb.Output) -> str:
    for kind in _PICTURES:
        if data := nb.shown(output, kind):
            data = base64.b64encode(data.encode()).decode() if "svg" in kind else data
            words = escape(nb.shown(output, "text/plain")[:500])
            return f'<img src="data:{kind};base64,{escape("".join(data.split()))}" alt="{words}">'
    if output.get("output_type") == "error":
        return as_typed(f"{output.get('ename')}: {output.get('evalue')}"[:500])
    return as_typed((nb.shown(output, "text/plain") or nb.printed(output))[:3000])


def cells_shown(cells: list[nb.Cell], *, trusted: bool = False) -> str:
    """Return cells as they were saved, with their figures."""
    parts = []
    for cell in cells:
        if cell.get("cell_type") != "markdown":
            parts += [as_typed(nb.source(cell)), *map(_output, nb.outputs(cell))]
            continue
        embed_attachments(cell := dict(cell))
        parts.append(prose(nb.source(cell), trusted=trusted))
    return "\n".join(parts)
