"""Open the first page on a sentence, a picture and a Start button, then a card for each notebook.

A card is made from its notebook's finished page, so it needs nothing of the notebook's author.
"""

import copy
import json
from collections.abc import Mapping
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from bs4 import BeautifulSoup
from PIL import Image

from simcourse import notebook as nb

from .figure_copies import emblem
from .links import SOLUTIONS, Page, grouped
from .page_weight import file_as_webp

_PICTURE = 400, 260  # pixels, twice what a card shows


def _parsed(markup: str) -> Any:
    return BeautifulSoup(markup, "html.parser").contents[0]


def _words(heading: Any) -> str:
    heading = copy.copy(heading)
    for link in heading.select(".headerlink"):
        link.extract()
    for link in heading.select("a"):  # since the whole card becomes one
        link.unwrap()
    return str(heading.decode_contents())


def _question(page: Page) -> str:
    """Return the first bold question of the opening paragraphs, or else the first headings."""
    opening = page.html.article.h1.parent
    for bold in opening.select(":scope > p > strong"):
        if bold.text.endswith("?"):
            return str(bold.decode_contents())
    return " · ".join(map(_words, opening.select("h2", limit=4)))


def _picture(page: Page, site: Path) -> str:
    """Return the emblem of the figure tagged `card`, or else of the first that is no result."""
    article = page.html.article
    for figure in *article.select(".tag_card img"), *article.select(".cell:not(.tag_result) img"):
        with suppress(OSError, ValueError):  # an SVG, or a picture that is not in the site
            file = (site / page.file).parent / unquote(figure.get("src", ""))
            if marks := emblem(Image.open(file)):
                marks.thumbnail(_PICTURE)
                source = file_as_webp(marks, site)
                return f'<img src="{source}" alt="" loading="lazy" fetchpriority="low">'
    return ""


def _asked(page: Page) -> list[str]:
    """Return the names under which a page remembers its questions and pencil answers."""
    questions = [f"question:{o['data-question']}" for o in page.html.select("[data-question]")]
    answers = [f"answer:{form['data-name']}" for form in page.html.select(".simcourse-pencil")]
    return list(dict.fromkeys(questions + answers))


def _card(page: Page, site: Path) -> str:
    title = _words(page.html.article.h1)
    return (
        f'<li class="simcourse-card" data-asked="{escape(json.dumps(_asked(page)))}">'
        f'{_picture(page, site)}<a href="{quote(page.file)}">{title}</a>'
        f"<p>{_question(page)}</p><small></small></li>"
    )


def _opening(index: Page, start: str) -> Any:
    """Gather the title, the first paragraph, and the first player with the words before it."""
    title = index.html.article.h1
    lead = title.find_next_sibling(lambda node: "simcourse-live" not in node.get("class", []))
    opening = title.wrap(_parsed('<header class="simcourse-opening"></header>'))
    if lead and lead.name == "p":
        opening.append(lead)
    if player := index.html.select_one(".cell:not(.tag_result):has(.simcourse-player)"):
        introduction = player.find_previous_sibling()
        opening.append(player)
        if introduction and introduction.name == "p" and not introduction.has_attr("class"):
            player.select_one(".simcourse-player").insert_after(introduction)
    if start:
        (player.insert_before if player else opening.append)(_parsed(start))
    return opening


def arrange(index: Page, others: Mapping[str, Page], site: Path) -> None:
    """`others` are the rest of the pages, by their notebooks' names."""
    index.html.body["class"] = "simcourse-first-page"
    groups = grouped(others)
    groups.pop(SOLUTIONS, None)
    start = ""
    if groups:
        first, *_ = next(iter(groups.values()))
        unit = nb.unit(first)
        words = f"Start {nb.unit_name(unit)}" if unit else "Start"
        start = f'<a class="simcourse-start" href="{quote(others[first].file)}">{words}</a>'
    shelves = "".join(
        f"<h2>{caption}</h2><ul>{''.join(_card(others[name], site) for name in names)}</ul>"
        for caption, names in groups.items()
    )
    cards = _parsed(f'<nav class="simcourse-cards" aria-label="The course">{shelves}</nav>')
    _opening(index, start).insert_after(cards)
