"""Have Pagefind index the pages, for frontend/pages/static/search.js.

Pagefind finds whole files, so it is given a small file for each section and glossary entry.
"""

import copy
import re
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from simcourse import notebook as nb

from .links import Page
from .page_weight import digest
from .pencil_tables import DECLARES
from .plain_formulas import in_plain_words
from .subprocesses import run_module

# The page's own words, and all that is folded: options, hints, and what a prediction comes to.
_NOT_TEXT = (
    "script, style, .headerlink, .toctree-wrapper, .simcourse-do, .simcourse-live, .cell_output, "
    ".simcourse-cards, .simcourse-start, details"
)
_HEADINGS = "h1, h2, h3, h4, h5, h6"
_ENTRY = "simcourse-entry"  # the class of an entry of the glossary
_UNUSED = "*-ui.*", "pagefind-highlight.js", "wasm.unknown.pagefind"


@dataclass
class Record:
    """What one hit leads to."""

    file: str
    anchor: str
    title: str
    within: str
    text: str
    code: str = ""
    terms: list[str] = field(default_factory=list)  # of the glossary, that it defines or teaches


def _key(name: str) -> str:
    """Return what all ways to write a name share. `key` in search.js is its twin."""
    letters = re.sub(r"(?!\.\d)[\W_]", "", unicodedata.normalize("NFKD", name).lower())
    return re.sub(r"(distribution)?s?$", "", letters)


def _words(nodes: Iterable[Any]) -> str:
    return " ".join(" ".join(node.get_text() for node in nodes).split())


def _mark_entries(page: Page) -> None:
    """Give each entry of a glossary an anchor. It is an item of a list, and starts in bold."""
    cells = nb.tagged(page.notebook, "glossary")
    titles = {_key(heading.text) for heading in nb.headings({"cells": cells})}
    for section in page.html.select("article section[id]") if titles else []:
        if _key(_words(section.select(_HEADINGS, limit=1))) in titles:
            for term in section.select(":scope > ul > li > p:first-child > strong:first-child"):
                anchor = "-".join(["term", *re.findall(r"\w+", term.get_text().lower())])
                term.find_parent("li").attrs |= {"id": anchor, "class": _ENTRY}


def _plain_article(page: Page) -> Any:
    article = copy.copy(page.html.article)
    for node in article.select(_NOT_TEXT):
        node.extract()
    for code in article.select(".cell_input"):
        if DECLARES.search(code.get_text()):  # with its answers
            code.extract()
    for formula in article.select(".math"):
        inline = re.fullmatch(r"(?s)\\\((.*)\\\)", formula.get_text())
        formula.replace_with(in_plain_words(inline[1]) if inline else " … ")
    return article


def _take_entries(page: Page, article: Any) -> Iterator[tuple[Record, list[str]]]:
    """Take the glossary's entries out of the article. Yield each, and where its links lead."""
    for item in article.select(f".{_ENTRY}"):
        term = re.sub(r"^([^.]*)\.$", r"\1", _words([item.strong.extract()]))  # but not i.i.d.
        links = [unquote(link["href"]) for link in item.select("a.internal")]
        places = [page.file + to if to[0] == "#" else to.removeprefix(page.root) for to in links]
        text = _words([item.extract()])
        yield Record(page.file, item["id"], term, "Glossary", text, terms=[term]), places


def _take_sections(page: Page, article: Any) -> Iterator[Record]:
    """Yield the sections from the last, so that each has given up those inside it."""
    within = _words(article.select("h1", limit=1))
    for section in reversed(article.select("section[id]")):
        title = _words(heading.extract() for heading in section.select(_HEADINGS, limit=1))
        code = _words(cell.extract() for cell in section.select(".cell_input"))
        yield Record(page.file, section["id"], title, within, _words([section.extract()]), code)


def records(pages: Iterable[Page]) -> list[Record]:
    """Return the sections in their order, and then the glossary's entries. No solution is one."""
    sections: dict[str, Record] = {}
    entries: list[tuple[Record, list[str]]] = []
    for page in pages:
        if page.file.startswith("solutions/"):
            continue
        _mark_entries(page)
        article = _plain_article(page)
        entries += _take_entries(page, article)
        for section in reversed(list(_take_sections(page, article))):
            sections[f"{page.file}#{section.anchor}"] = section
    for entry, places in entries:
        for place in sections.keys() & places:
            sections[place].terms.append(entry.title)
    found = [*sections.values(), *(entry for entry, _ in entries)]
    return [record for record in found if record.text or record.code or record.terms]


def _names(record: Record) -> set[str]:
    """Return the queries that mean this very record: its terms, or its number."""
    names = [name for term in record.terms for name in (term, *re.split("[()]", term))]
    if exercise := re.match(r"Exercise (\w+\.\d+)", record.title):
        names += [exercise[0], exercise[1]]
    if record.title == record.within and (page := re.match(r"(\d+|Lab \w)\. ", record.title)):
        names.append(f"Lecture {page[1]}" if page[1].isdigit() else page[1])
    return set(map(_key, names)) - {""}


def _as_html(record: Record, place: int) -> str:
    aside = record.title.startswith("Exercise")  # which teaches less than a section
    searched = [("aside" if aside else "title", record.title), ("terms", "; ".join(record.terms))]
    # Pagefind hands filters back with a hit, but looks for no words in them.
    filters = [
        ("address", f"{quote(record.file)}#{quote(record.anchor)}"),
        ("within", record.within),
        *(("name", name) for name in sorted(_names(record))),
    ]
    fields = {"meta": searched, "filter": filters, "sort": [("place", str(place))]}
    head = "".join(
        f'<meta data-pagefind-{kind}="{name}[content]" content="{escape(value)}">'
        for kind, pairs in fields.items()
        for name, value in pairs
        if value
    )
    body = (
        f'<p data-pagefind-weight="{0.5 if aside else 1}">{escape(record.text or "…")}</p>'
        f'<p data-pagefind-weight="0.3">{escape(record.code)}</p>'
    )
    return f'<html lang="en"><head>{head}</head><body>{body}</body></html>'


def build(pages: Iterable[Page], search: Page, site: Path) -> None:
    """Write the index into the site, and give the search page its script."""
    folder = f"pagefind-{version('pagefind-bin')}"  # so that no cache mixes two versions
    with tempfile.TemporaryDirectory(prefix="simcourse-search-") as scratch:
        for place, record in enumerate(records(pages)):
            Path(scratch, f"{place}.html").write_text(_as_html(record, place), "utf-8")
        output = site.resolve() / folder
        run_module("pagefind", "--site", ".", "--output-path", output, cwd=Path(scratch))
    for pattern in _UNUSED:
        for path in output.glob(pattern):
            path.unlink()
    script = f"_static/search.js?v={digest((site / '_static/search.js').read_bytes())}"
    attributes = {"src": script, "data-pagefind": f"{folder}/pagefind.js"}
    search.html.body.append(search.html.new_tag("script", attrs=attributes))
