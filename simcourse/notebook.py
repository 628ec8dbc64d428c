"""What the cells of a course notebook mean: tags, questions, exercises, stills and verdicts.

A notebook is the plain dict that `json.loads` gives, or nbformat's. Metadata that an editor has
dropped or mangled reads as absent. Only the standard library is imported, since this also runs in
the browser's kernel.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from .outcomes import Outcome

Notebook: TypeAlias = dict[str, Any]
Cell: TypeAlias = dict[str, Any]
Output: TypeAlias = dict[str, Any]
# A lecture's number, or a lab's letter. Letters leave every number to an instructor's lectures.
Unit: TypeAlias = int | str

START = "00_start_here.ipynb"
REVISION = "revision.ipynb"
OWN_KINDS = "# Your instructor's own problems."  # starts that cell of a sheet
STILL = 'class="simcourse-still"'
WIDGET = "application/vnd.jupyter.widget-view+json"

_KEY = "simcourse"  # ours, in the metadata of a notebook, a cell or an output
_FOLD = re.compile(r"(?s)<details[^>]*>\s*<summary>(.*?)</summary>(.*?)</details>")
_FENCED = re.compile(r"(?ms)^ {0,3}(`{3,}|~{3,}).*?(?:^ {0,3}\1[`~]*[ \t]*$|\Z)")
# Releases before verdicts had metadata said these.
_OLD_WORDS = {"passed": "passed", "not right yet": "wrong", "not attempted yet": "unattempted"}


def _part(parent: Any, key: str) -> dict[str, Any]:
    found = parent.get(key) if isinstance(parent, dict) else None
    return found if isinstance(found, dict) else {}


def _ours(parent: Any) -> dict[str, Any]:
    return _part(_part(parent, "metadata"), _KEY)


def _joined(text: Any) -> str:
    """Return text, which a file may hold as a list of lines."""
    if isinstance(text, list):
        return "".join(line for line in text if isinstance(line, str))
    return text if isinstance(text, str) else ""


def _dicts(items: Any) -> list[dict[str, Any]]:
    return [item for item in items if isinstance(item, dict)] if isinstance(items, list) else []


def unit(name: str) -> Unit | None:
    """Return 4 for "04_mixtures.ipynb", "C" for "lab_c_mcmc.ipynb", and None for other files."""
    if found := re.fullmatch(r"lab_([a-z])_[^/]*\.ipynb", name):
        return found[1].upper()
    found = re.fullmatch(r"([0-9]+)_[^/]*\.ipynb", name)
    return int(found[1]) or None if found else None


def unit_name(unit: Unit) -> str:
    return f"lab {unit}" if isinstance(unit, str) else f"lecture {unit}"


def unit_order(unit: Unit | None) -> tuple[bool, Unit]:
    """A key that sorts the lectures before the labs."""
    return isinstance(unit, str), unit or 0


def edition(notebook: Notebook) -> int:
    """Return the edition that a notebook says it is. The first says nothing."""
    number = _ours(notebook).get("edition")
    return number if isinstance(number, int) else 1


def set_edition(notebook: Notebook, number: int) -> None:
    notebook["metadata"][_KEY] = {**_ours(notebook), "edition": number}


def set_course_title(notebook: Notebook, course: str) -> None:
    """Name the course that a notebook is part of, for the header of its slides."""
    notebook["metadata"][_KEY] = {**_ours(notebook), "course": course}


# Cells


def cells(notebook: Notebook, kind: str | None = None) -> list[Cell]:
    """Return the cells, or those of one `kind`, such as "code"."""
    return [cell for cell in _dicts(notebook.get("cells")) if kind in (None, cell.get("cell_type"))]


def source(cell: Cell) -> str:
    return _joined(cell.get("source"))


def cell_id(cell: Cell) -> str:
    """Return a cell's id, which Colab keeps in the metadata, or "" if it has none."""
    return str(cell.get("id") or _part(cell, "metadata").get("id", ""))


def tags(cell: Cell) -> list[str]:
    found = _part(cell, "metadata").get("tags")
    return [tag for tag in found if isinstance(tag, str)] if isinstance(found, list) else []


def tagged(notebook: Notebook, tag: str) -> list[Cell]:
    return [cell for cell in cells(notebook) if tag in tags(cell)]


def outputs(cell: Cell) -> list[Output]:
    return _dicts(cell.get("outputs"))


def shown(output: Output, kind: str) -> str:
    """Return an output's text of one `kind`, such as "text/html"."""
    return _joined(_part(output, "data").get(kind))


def printed(output: Output) -> str:
    return _joined(output.get("text"))


def setup_cell(notebook: Notebook) -> Cell | None:
    """Return the code cell tagged `setup`, or else the first that imports `helpers`."""
    code = cells(notebook, "code")
    marked = [cell for cell in code if "setup" in tags(cell)]
    importing = [c for c in code if re.search(r"(?m)^(from|import) helpers\b", source(c))]
    return next(iter(marked or importing), None)


def folds(cell: Cell) -> list[tuple[str, str]]:
    """Return the summary of each `<details>`, and the Markdown that it hides."""
    return [(summary.strip(), body.strip()) for summary, body in _FOLD.findall(source(cell))]


# Headings


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    cell_id: str

    @property
    def anchor(self) -> str:
        """The name that Jupyter gives the heading."""
        return anchor(self.text)

    @property
    def fragment(self) -> str:
        """What follows the # in a link that works in a running notebook, whatever the title.

        A browser escapes quotes and accents there, and Jupyter does not read them back.
        """
        plain = re.fullmatch(r"[A-Za-z0-9 .,:;!?'()/+-]+", self.text)
        return self.anchor if plain or not self.cell_id else f"cell-id={self.cell_id}"


def anchor(heading: str) -> str:
    """Return the name that Jupyter gives a heading of plain text."""
    return heading.replace(" ", "-")


def escaped(text: str) -> str:
    """Return Markdown that shows this text as it is."""
    return re.sub(r"[\\`*<$\[]", r"\\\g<0>", text)


def unescaped(markdown: str) -> str:
    return re.sub(r"\\([\\`*<$\[])", r"\1", markdown)


def headings_in(cell: Cell) -> Iterator[Heading]:
    if cell.get("cell_type") == "markdown":
        prose = _FENCED.sub("", source(cell))
        for marks, text in re.findall(r"(?m)^ {0,3}(#{1,6})[ \t]+(\S.*)", prose):
            yield Heading(len(marks), re.sub(r"\s#+$", "", text.strip()).strip(), cell_id(cell))


def headings(notebook: Notebook) -> list[Heading]:
    """Return the headings in order. A comment in fenced code is not one."""
    return [heading for cell in cells(notebook) for heading in headings_in(cell)]


def title(notebook: Notebook) -> str | None:
    return next((heading.text for heading in headings(notebook) if heading.level == 1), None)


# Questions


@dataclass(frozen=True)
class Option:
    letter: str
    text: str  # plain, and without its letter
    explanation: str  # Markdown, which starts **Yes.** or **No.**

    @property
    def is_right(self) -> bool:
        return self.explanation.startswith("**Yes")


@dataclass(frozen=True)
class Question:
    cell_id: str
    text: str  # Markdown
    options: tuple[Option, ...]
    right: str | None  # a letter
    first_choice: str | None  # the student's letter, if they have chosen
    section: Heading | None  # the nearest heading above


def first_choice(cell: Cell) -> str | None:
    choice = _ours(cell).get("first_choice")
    return choice if isinstance(choice, str) and choice else None


def set_first_choice(cell: Cell, letter: str) -> None:
    cell["metadata"] = {**_part(cell, "metadata"), _KEY: {**_ours(cell), "first_choice": letter}}


def options(cell: Cell) -> tuple[Option, ...]:
    """Return a question's options: the folds whose summary starts with a letter, as in "B. "."""
    lettered = ((re.fullmatch(r"(?s)([A-Z])\.\s+(.*)", said), why) for said, why in folds(cell))
    return tuple(
        Option(found[1], html.unescape(re.sub(r"</?\w+>", "", found[2])), why)
        for found, why in lettered
        if found
    )


def questions(notebook: Notebook) -> list[Question]:
    """Return the cells tagged `question`, in order."""
    found, section = [], None
    for cell in cells(notebook, "markdown"):
        for heading in headings_in(cell):
            section = heading
        if "question" in tags(cell):
            offered, choice = options(cell), first_choice(cell)
            right = next((option.letter for option in offered if option.is_right), None)
            if choice not in [option.letter for option in offered]:
                choice = None
            text = source(cell).partition("<details")[0].strip()
            found.append(Question(cell_id(cell), text, offered, right, choice, section))
    return found


# Exercises


@dataclass(frozen=True)
class ExerciseCells:
    heading: Heading | None  # such as "Exercise 4.3: Spot the bug"
    cells: list[Cell]  # from the statement to the last check
    names: list[str]  # what those cells check


def checked(cell: Cell) -> list[str]:
    """Return the names of the exercises that a cell checks."""
    code = source(cell) if cell.get("cell_type") == "code" else ""
    return re.findall(r"""(?m)^check\(\s*["'](\w+)["']""", code)


def exercises(notebook: Notebook) -> list[ExerciseCells]:
    """Return each cell tagged `exercise`, with the cells that belong to it."""
    everything, found = cells(notebook), []
    starts = [k for k, cell in enumerate(everything) if "exercise" in tags(cell)]
    for start, stop in zip(starts, [*starts[1:], len(everything)], strict=False):
        last = max((k for k in range(start, stop) if checked(everything[k])), default=start)
        own = everything[start : last + 1]
        names = [name for cell in own for name in checked(cell)]
        found.append(ExerciseCells(next(headings_in(own[0]), None), own, names))
    return found


# Verdicts


@dataclass(frozen=True)
class Verdict:
    name: str
    outcome: str  # the value of an Outcome


def verdict(output: Output) -> Verdict | None:
    """Return the verdict that an output shows, if it shows one."""
    if stated := _ours(output):
        name, outcome = stated.get("name"), stated.get("outcome")
        known = isinstance(name, str) and outcome in tuple(Outcome)
        return Verdict(str(name), str(outcome)) if known else None
    old = re.match(rf"(\S+): ({'|'.join(_OLD_WORDS)})\.", shown(output, "text/plain"))
    return Verdict(old[1], _OLD_WORDS[old[2]]) if old else None


def is_from_an_old_release(output: Output) -> bool:
    """Tell whether a verdict was given before verdicts had metadata, or went into a record."""
    return not _ours(output)


def verdicts(notebook: Notebook) -> list[Verdict]:
    """Return the verdicts that a notebook has stored, from the top down."""
    found = (verdict(output) for cell in cells(notebook) for output in outputs(cell))
    return [each for each in found if each]


def is_unattempted(output: Output) -> bool:
    found = verdict(output)
    return found is not None and found.outcome == "unattempted"


# Explorers


def is_still(output: Output) -> bool:
    """Tell whether an output holds the still picture of an explorer."""
    return STILL in shown(output, "text/html")


def is_explorer(cell: Cell) -> bool:
    called = re.search(r"(?m)^explorers\.\w+\(", source(cell))  # perhaps never run
    return cell.get("cell_type") == "code" and bool(called or any(map(is_still, outputs(cell))))


def keep_stills(notebook: Notebook) -> None:
    """Keep each explorer as its still alone: a widget dies with its kernel, and shows an error."""
    for cell in cells(notebook):
        for output in filter(is_still, outputs(cell)):
            output["data"].pop(WIDGET, None)
