"""Where a student stands in a lecture."""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from simcourse.inputs.arrays import as_count

from .registry import EXERCISES, LECTURES, VERDICTS

PASSED, WRONG, UNTRIED, ON_PAPER = "passed", "not right yet", "not tried", "on paper, with no check"
_MARKS = {PASSED: "✓", WRONG: "✗", UNTRIED: "○", ON_PAPER: "✎"}
_CELL = '<td style="text-align:left">'
_MEMORY = "This knows only what was checked since the kernel started. Run All brings it up to date."


def _standing(names: list[str]) -> tuple[str, str]:
    """Return an exercise's state, and that of each of its parts if they differ."""
    states = [{True: PASSED, False: WRONG, None: UNTRIED}[VERDICTS.get(name)] for name in names]
    if len(set(states)) < 2:
        return states[0] if states else ON_PAPER, ""
    return WRONG, f" ({'; '.join(map(' '.join, zip(names, states, strict=True)))})"


@dataclass(frozen=True, repr=False)
class Progress:
    _summary: str
    _rows: Mapping[str, tuple[str, str]]

    def __repr__(self) -> str:
        rows = [f"{heading}: {state}{parts}" for heading, (state, parts) in self._rows.items()]
        return "\n".join([self._summary, *rows, _MEMORY])

    def _repr_html_(self) -> str:
        page = f'<p><b>{self._summary}</b> {_MEMORY}</p><table style="margin-left:0">'
        for heading, (state, parts) in self._rows.items():
            anchor = html.escape(heading.replace(" ", "-"))  # as Jupyter names a heading
            page += f'<tr>{_CELL}<a href="#{anchor}">{html.escape(heading)}</a></td>'
            page += f"{_CELL}{_MARKS[state]} {state}{html.escape(parts)}</td></tr>"
        return f"{page}</table>"


def progress(lecture: int) -> Progress:
    """List a lecture's exercises as passed, not right yet or not tried, each with a link.

    It goes by the latest `check` of each, since the kernel started.

    Parameters
    ----------
    lecture : int
        The lecture's number.
    """
    lecture = as_count("lecture", lecture)
    if not EXERCISES or lecture not in LECTURES:  # the first look declares the exercises
        raise ValueError(f"lecture must be one of {sorted(LECTURES)}, not {lecture}.")
    listed = enumerate(LECTURES[lecture].items(), 1)
    rows = {f"Exercise {lecture}.{k}: {title}": _standing(names) for k, (title, names) in listed}
    checked = [state == PASSED for state, _ in rows.values() if state != ON_PAPER]
    return Progress(f"Lecture {lecture}: {sum(checked)} of {len(checked)} exercises passed.", rows)


def add_lecture(number: int, exercises: Mapping[str, Sequence[str]]) -> None:
    """List a lecture's exercises in order: each one's title, and the names that it checks."""
    for title, names in exercises.items():
        if isinstance(names, str) or not set(names) <= set(EXERCISES):
            raise ValueError(f"{title!r} needs a list of declared exercises, not {names!r}.")
    LECTURES[number] = {title: list(names) for title, names in exercises.items()}
