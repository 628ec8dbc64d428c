"""List the sections of the pages in plain words, for frontend/pages/static/search.js."""

import copy
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote

from bs4 import BeautifulSoup
from latex2mathml.converter import convert

from .links import Page

# The page's own words, and the options of a question, most of which are false.
_NOT_TEXT = (
    "script, style, .headerlink, .toctree-wrapper, .simcourse-do, .simcourse-live, .cell_output, "
    ".simcourse-question, summary"
)
_RAISED = str.maketrans("0123456789+−=()niT⊤", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵀᵀ")
_LOWERED = str.maketrans("0123456789+−=()aehijklmnpstx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₚₛₜₓ")


def _bracketed(text: str) -> str:
    return text if re.fullmatch(r"[\w.]+", text) else f"({text})"


def _script(text: str, letters: dict[int, int], mark: str) -> str:
    small = all(ord(letter) in letters for letter in text)
    return text.translate(letters) if small else mark + _bracketed(text)


def _spelt(node: Any) -> str:
    """Write MathML on one line."""
    parts = [_spelt(child) for child in node.find_all(recursive=False)]
    match node.name, parts:
        case "mfrac", [top, bottom]:
            return f"{_bracketed(top)}/{_bracketed(bottom)}"
        case "msqrt", _:
            return "√" + _bracketed("".join(parts))
        case "msup", [base, power]:
            return base + _script(power, _RAISED, "^")
        case "msub", [base, index]:
            return base + _script(index, _LOWERED, "_")
        case "msubsup", [base, index, power]:
            return base + _script(index, _LOWERED, "_") + _script(power, _RAISED, "^")
        case "mover", [base, accent]:
            return base + {"^": "\u0302", "¯": "\u0304", "―": "\u0304"}.get(accent, "")
        case "mtable", _:
            return "…"
    text = "".join(parts) or str(node.get_text())
    return {",": ", ", "~": " ∼ "}.get(text, f" {text} " if text in set("=<>≤≥≈∣∼") else text)


def in_plain_words(tex: str) -> str:
    try:
        text = _spelt(BeautifulSoup(convert(tex), "html.parser"))
    except Exception:  # the converter's errors share no base class
        return "…"
    return "…" if "\\" in text else text


def _words(nodes: Iterable[Any]) -> str:
    return " ".join(" ".join(node.get_text() for node in nodes).split())


def _sections(page: Page) -> Iterator[dict[str, Any]]:
    article = copy.copy(page.html.article)
    for node in article.select(_NOT_TEXT):
        node.extract()
    for formula in article.select(".math"):
        inline = re.fullmatch(r"(?s)\\\((.*)\\\)", formula.get_text())
        formula.replace_with(in_plain_words(inline[1]) if inline else " … ")
    within = _words(article.select("h1", limit=1))
    # From the last, so that a section has given up those inside it before it is read.
    for section in reversed(article.select("section[id]")):
        title = _words(h.extract() for h in section.select("h1, h2, h3, h4, h5, h6", limit=1))
        code = _words(cell.extract() for cell in section.select(".cell_input"))
        yield {
            "page": quote(page.file),
            "id": section["id"],
            "title": title,
            "within": within,
            "text": _words([section.extract()]),
            "code": code,
            "aside": title.startswith("Exercise") or page.file.startswith("solutions/"),
        }


def index(pages: Iterable[Page]) -> str:
    """Return JSON that is safe inside a <script>."""
    sections = [section for page in pages for section in reversed(list(_sections(page)))]
    return json.dumps(sections, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c")
