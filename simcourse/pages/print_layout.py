"""Fit a handout for the screen and for paper, where nothing unfolds: there the folds are notes."""

import copy
import html
import re
from typing import Any

from bs4 import BeautifulSoup

from simcourse.notebook import is_unattempted, outputs

_ONLY_CHECKS = re.compile(r"check\(.*\)\s*")


def _parse(text: str) -> Any:
    return BeautifulSoup(text, "html.parser")


def _fold_results(page: Any) -> None:
    for shown in page.select(".celltag_result .output_wrapper"):
        fold = shown.wrap(page.new_tag("details"))
        fold.insert(0, _parse("<summary>The result</summary>"))


def _gather_notes(page: Any) -> None:
    """Copy what is folded to the end. A question shares a note with its result and its reveal."""
    notes = _parse('<section class="notes"><h2>Notes: hints and answers</h2></section>').section
    asked = 0
    for cell in page.select(".cell:has(details)"):
        follows = asked and cell.css.match(".celltag_result, .celltag_reveal")
        number = asked if follows else len(notes)  # its heading comes before note 1
        if not follows:
            notes.append(_parse(f"<div><h3>Note {number}</h3></div>"))
        folds = cell.select("details:not(details details)")
        for fold in map(copy.copy, folds):
            fold.name, title = "div", fold.summary or page.new_tag("p")
            title.name, title["class"] = "p", "title"
            notes.contents[number].append(fold)
        what = title.text or "More"
        if cell.css.match(".celltag_question"):
            asked, what = number, "The answer"
        pointer = f'<p class="pointer">{html.escape(what)}: see note {number}, at the end.</p>'
        folds[-1].insert_after(_parse(pointer))
    if len(notes) > 1:
        page.append(notes)


def mark_room_to_write(notebook: Any) -> None:
    """Tag the checks that wait for an answer, and the statement of an exercise that has none."""
    waiting = [cell for cell in notebook.cells if any(map(is_unattempted, outputs(cell)))]
    statement = None
    for cell in notebook.cells if waiting else []:
        tags = cell.metadata.setdefault("tags", [])
        if "exercise" in tags:
            statement = tags
            tags.append("room")
        elif cell in waiting:
            tags += ["room", "check"] if _ONLY_CHECKS.fullmatch(cell.source) else ["room"]
            if statement:
                statement.remove("room")
                statement = None


def fit_for_paper(page: Any) -> None:
    """Fold the results in a notebook's parsed HTML, and add the notes that only print shows."""
    for caption in page.select(".simcourse-still small > b:first-child"):
        caption.string = "A still picture of an explorer, which moves in the notebook."
    _fold_results(page)
    _gather_notes(page)
