"""Name the pages, and respell for them the links that were written for Jupyter."""

import posixpath
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from simcourse import notebook as nb

INDEX = "index"
SOLUTIONS = "Solutions"
_TAKEN = {INDEX, "search", "genindex", "self"}  # by Sphinx


def page_names(names: list[str]) -> dict[str, str]:
    """Return each notebook's page, with no ending, and nothing that an address would trip on."""
    start = next((name for name in (nb.START, f"{INDEX}.ipynb") if name in names), None)
    pages, taken = {}, set(_TAKEN)
    for name in names:
        wanted = re.sub(r"[^\w ./()+,-]", "-", name.removesuffix(".ipynb"))
        page = wanted = " ".join(wanted.split())
        number = 1
        while page.casefold() in taken:
            number += 1
            page = f"{wanted}-{number}"
        taken.add(page.casefold())
        pages[name] = INDEX if name == start else page
    return pages


def grouped(names: Iterable[str]) -> dict[str, list[str]]:
    """Sort notebooks under the captions that the sidebar and the cards give them."""
    groups: dict[str, list[str]] = {"Lectures": [], "Labs": [], "More": [], SOLUTIONS: []}
    for name in names:
        unit = nb.unit(name)
        caption = "More" if unit is None else "Labs" if isinstance(unit, str) else "Lectures"
        groups[SOLUTIONS if name.startswith("solutions/") else caption].append(name)
    if not (groups["Lectures"] or groups["Labs"]):
        groups = {"Notebooks": groups["More"], SOLUTIONS: groups[SOLUTIONS]}
    return {caption: members for caption, members in groups.items() if members}


@dataclass(frozen=True)
class Page:
    file: str  # within the site
    notebook: Any
    html: Any  # as Beautiful Soup holds it

    @property
    def root(self) -> str:
        return "../" * self.file.count("/")


def _letters(heading: str) -> str:
    """Return what Jupyter's anchor and the page's heading have in common."""
    return re.sub(r"[\W_]", "", heading).casefold()


def _anchor(page: Page, fragment: str) -> str | None:
    if fragment.startswith("cell-id="):
        cells = nb.cells(page.notebook)
        ids = [f"cell-id={nb.cell_id(cell)}" for cell in cells]
        if fragment not in ids:
            return None
        place = ids.index(fragment)
        own = nb.headings({"cells": cells[place : place + 1]})
        nearest = own[:1] or nb.headings({"cells": cells[:place]})[-1:]
        fragment = nearest[0].text if nearest else ""
    for section in page.html.select("article section[id]"):
        heading = section.find(re.compile(r"^h\d$"), recursive=False)
        if heading and _letters(heading.get_text()) == _letters(fragment):
            return str(section["id"])
    return (
        fragment if page.html.find(id=fragment) or page.html.find("a", {"name": fragment}) else None
    )


def respell(name: str, pages: Mapping[str, Page]) -> None:
    """Point a page's links at pages. One to a notebook that is not published becomes text."""
    page = pages[name]
    for link in page.html.select("article a[href]:not(.headerlink, .toctree-wrapper a)"):
        written = link["href"]
        if re.match(r"[a-zA-Z][\w+.-]*:|/", written):
            continue
        address = urlsplit(written)
        path, fragment = unquote(address.path), unquote(address.fragment)
        if not (path.endswith(".ipynb") or (fragment and not path)):
            continue
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), path)) if path else name
        if target not in pages:
            print(f"In {name}, the link to {path} is left out, as that notebook is not published.")
            link.unwrap()
            continue
        anchor = _anchor(pages[target], fragment) if fragment else ""
        if anchor is None:
            print(f"In {name}, the link {unquote(written)} names no heading.")
        file = page.root + quote(pages[target].file) if path else ""
        link["href"] = f"{file}#{quote(anchor)}" if anchor else file or "#"
        link["class"] = ["reference", "internal"]
