"""Carry a student's work from their copy of a notebook into its newest edition."""

import itertools
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from simcourse import notebook
from simcourse.notebook import Cell, Notebook, cell_id

from .definitions import repeats
from .editions import Copy, Edition, digest, text

_NEARBY = "Yours is kept nearby."
_COUNTS = "It is checked here as before, and counts there."
_REPEATED = "# Note from update. The exercises have moved, so the next cell needs these again."


@dataclass
class Merged:
    notebook: Notebook
    edited: int = 0  # the course's cells that the student changed, answers among them
    added: int = 0
    choices: int = 0  # in questions
    remarks: list[str] = field(default_factory=list)  # on what needs the student's eye


def merge(copy: Copy, links: Mapping[str, str]) -> Merged:
    """Return the newest edition, whole and in its own order, with the student's cells in it.

    `links` has a link to each of the course's exercises, by its name, for those that have left.
    """
    cells = [cell for cell in copy.notebook["cells"] if text(cell) or cell.get("attachments")]
    base, new = copy.editions[copy.number - 1], {c["id"]: c for c in copy.shipped["cells"]}
    origins = _origins(cells, base, new)
    released = {pair for edition in copy.editions for pair in edition.items()}
    taken = {key for key, _ in released}
    merged = Merged({**copy.shipped, "metadata": _metadata(copy)})

    # What stands before each of the new edition's cells, and what in its place and after it.
    before: dict[str | None, list[Cell]] = defaultdict(list)
    places: dict[str | None, list[Cell]] = {None: []}  # the top of the page
    places.update({key: [cell] for key, cell in new.items()})
    follows_own = False
    above: str | None = None  # the last of the course's cells
    kept_above: str | None = None  # and the last that the new edition has too
    moved: set[str] = set()  # the links that a note has given
    for cell, origin, following in zip(cells, origins, _next_known(origins), strict=True):
        own = (origin, digest(cell)) not in released
        link = next((links[name] for name in _exercises(cell) if name in links), None)
        if origin and origin in new and own:
            merged.edited += 1
            places[origin] = _reconcile(cell, new[origin], base.get(origin), taken, merged.remarks)
        elif origin and origin in new:
            if _is_same_check(cell, new[origin]) and (follows_own or _was_attempted(cell)):
                places[origin] = [_in_place_of(new[origin], cell)]  # with their answer's verdict
            elif letter := _same_choice(cell, new[origin]):
                merged.choices += 1
                places[origin] = [question := dict(new[origin])]
                notebook.set_first_choice(question, letter)
        elif own or (link and notebook.checked(cell) and (follows_own or _was_attempted(cell))):
            lost_its_place = above != kept_above
            place = before[following] if lost_its_place and following in new else places[kept_above]
            if origin and link:
                merged.edited += own
                if link not in moved:
                    moved.add(link)
                    merged.remarks.append(
                        f"Kept your answer {_quote(cell)}. Its exercise has moved."
                    )
                    place.append(_note(f"This answer is to what is now {link}. {_COUNTS}", taken))
                if not own:  # without a change, it would make the copy look like the old edition
                    cell["source"] = f"{text(cell)}  # kept with your answer"
            elif origin:
                merged.edited += 1
                merged.remarks.append(
                    f"Could not place {_quote(cell)}: its cell is gone. {_NEARBY}"
                )
                place.append(_note("The new edition drops the next cell, which you edited.", taken))
            else:
                merged.added += 1
                if lost_its_place:
                    merged.remarks.append(f"The cell above {_quote(cell)} is gone. {_NEARBY}")
            place.append(_extra(cell, taken))
        follows_own = own
        above = origin or above
        kept_above = origin if origin in new else kept_above

    if restored := len(base.keys() & new.keys() - set(origins)):
        merged.remarks.append(f"Put back {restored} of the course's cells that your copy lacked.")
    in_order = [cell for key, place in places.items() for cell in before[key] + place]
    needed, merged.notebook["cells"] = repeats(cells, in_order, new), []
    for cell in in_order:
        if code := needed.get(cell["id"]):
            repeat = {"cell_type": "code", "metadata": {}, "source": f"{_REPEATED}\n{code}"}
            merged.notebook["cells"].append(_extra(repeat, taken))
        merged.notebook["cells"].append(cell)
    if needed:
        merged.remarks.append("Repeated a few definitions, so that each name keeps its meaning.")
    notebook.set_edition(merged.notebook, len(copy.editions))
    return merged


def _next_known(origins: list[str | None]) -> list[str | None]:
    """Return, for each cell, the first of the course's cells below it."""
    below: list[str | None] = []
    nearest = None
    for origin in reversed(origins):
        below.append(nearest)
        nearest = origin or nearest
    return below[::-1]


def _origins(cells: list[Cell], base: Edition, new: dict[str, Cell]) -> list[str | None]:
    """Return the id of the course's cell that each of `cells` began as, or None if it was added.

    Cutting and pasting gives a cell a new id, and some editors renew or drop them all.
    """
    origins: list[str | None] = [None] * len(cells)
    ids, digests = [cell_id(cell) for cell in cells], [digest(cell) for cell in cells]
    functions = [_functions(cell) for cell in cells]
    wanted = {key: _functions(cell) for key, cell in new.items() if key in base}
    for is_same in (
        lambda k, key: ids[k] == key and digests[k] == base.get(key),
        lambda k, key: ids[k] == key,
        lambda k, key: digests[k] == base.get(key),
        lambda k, key: wanted.get(key) and wanted[key] <= functions[k],
    ):
        for key in [key for key in {**base, **new} if key not in origins]:
            free = (k for k, origin in enumerate(origins) if not origin and is_same(k, key))
            if (found := next(free, None)) is not None:
                origins[found] = key

    if 2 * len(base.keys() & ids) > len(cells):  # the ids are intact, so an unknown one is new
        return origins
    # Last, as many unknown cells as are missing between two known ones are those, edited.
    order = list(base)
    known = [(k, order.index(key)) for k, key in enumerate(origins) if key in base]
    for (k, i), (end, j) in itertools.pairwise([(-1, -1), *known, (len(cells), len(order))]):
        unknown, missing = range(k + 1, end), order[i + 1 : j]
        if len(unknown) == len(missing):
            for at, key in zip(unknown, missing, strict=True):
                same_kind = key not in new or new[key]["cell_type"] == cells[at]["cell_type"]
                if same_kind and not origins[at] and key not in origins:
                    origins[at] = key
    return origins


def _functions(cell: Cell) -> set[str]:
    code = text(cell) if cell["cell_type"] == "code" else ""
    return set(re.findall(r"^def (\w+)", code, re.MULTILINE))


def _exercises(cell: Cell) -> list[str]:
    """Return the names of the exercises that a cell checks, or may answer."""
    return [*notebook.checked(cell), *sorted(_functions(cell))]


def _is_same_check(cell: Cell, new: Cell) -> bool:
    return bool(notebook.checked(cell)) and digest(cell) == digest(new)


def _was_attempted(cell: Cell) -> bool:
    return any(each.outcome != "unattempted" for each in notebook.verdicts({"cells": [cell]}))


def _same_choice(cell: Cell, new: Cell) -> str | None:
    """Return the letter that the student's first choice has in the new edition of a question.

    The option may have moved or been reworded. But a right choice never becomes a wrong one, nor
    the reverse: then it is another question, and starts unanswered.
    """
    letter = notebook.first_choice(cell)
    chosen = next((option for option in notebook.options(cell) if option.letter == letter), None)
    if not chosen:
        return letter
    offered = notebook.options(new)
    moved = [option for option in offered if option.text == chosen.text]
    same = moved or [option for option in offered if option.letter == letter]
    return same[0].letter if same and same[0].is_right == chosen.is_right else None


def _reconcile(
    cell: Cell, new: Cell, began_as: str | None, taken: set[str], remarks: list[str]
) -> list[Cell]:
    """Return what takes the place of a cell that the student edited."""
    if digest(new) == began_as:
        return [_in_place_of(new, cell)]
    if new["cell_type"] == "code" and "raise NotImplementedError" in text(new):
        remarks.append(f"Kept your answer {_quote(cell)}, but the exercise now starts differently.")
        words = "Your answer is below. The exercise now starts from this:"
        return [_note(f"{words}\n\n```python\n{text(new)}\n```", taken), _in_place_of(new, cell)]
    remarks.append(f"Could not merge {_quote(cell)} with its new edition. Both are kept.")
    words = "Above is the new edition's cell, and below is your version of the old one."
    return [new, _note(words, taken), _extra(cell, taken)]


def _in_place_of(new: Cell, cell: Cell) -> Cell:
    return _complete(cell) | {"id": new["id"], "metadata": cell["metadata"] | new["metadata"]}


def _extra(cell: Cell, taken: set[str]) -> Cell:
    """Return a cell that is not the course's, under a valid id that no other has."""
    spare = (f"{digest(cell)}-{n}" for n in itertools.count(len(taken)))
    valid = [cell_id(cell)] if re.fullmatch(r"[A-Za-z0-9_-]{1,64}", cell_id(cell)) else []
    key = next(key for key in itertools.chain(valid, spare) if key not in taken)
    taken.add(key)
    return _complete(cell) | {"id": key}


def _complete(cell: Cell) -> Cell:
    return ({"outputs": [], "execution_count": None} if cell["cell_type"] == "code" else {}) | cell


def _note(words: str, taken: set[str]) -> Cell:
    source = f"**Note from update.** {words}"
    return _extra({"cell_type": "markdown", "metadata": {}, "source": source}, taken)


def _metadata(copy: Copy) -> dict[str, object]:
    """Return the new edition's settings, but the kernel that the student chose."""
    theirs = dict(copy.notebook["metadata"])
    theirs.pop("@deathbeds/jupyterlab-fonts", None)  # the first edition's slide styles
    kernel = {key: theirs[key] for key in ("kernelspec", "language_info") if key in theirs}
    return {**theirs, **copy.shipped["metadata"], **kernel}


def _quote(cell: Cell) -> str:
    start = " ".join(text(cell).split())
    return f'"{start if len(start) <= 40 else start[:37] + "..."}"'
