"""Where a student stands in a lecture."""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from simcourse.inputs.arrays import as_count

from .registry import EXERCISES, LECTURES, VERDICTS

PASSED, WRONG, UNTRIED, ON_PAPER = "passed", "not right yet", "not tried", "on paper, with no check"
_MARKS = {PASSED: "✓", WRONG: "✗", UNTRIED: "○", ON_PAPER: "✎"}
_MEMORY = "This knows only what was checked since the kernel started. Run All brings it up to date."


class Standing(NamedTuple):
    heading: str
    state: str
    parts: str  # the state of each check, if they differ


def _standing(heading: str, names: list[str]) -> Standing:
    states = [{True: PASSED, False: WRONG, None: UNTRIED}[VERDICTS.get(name)] for name in names]
    if len(set(states)) < 2:
        return Standing(heading, states[0] if states else ON_PAPER, "")
    parts = "; ".join(f"{name} {state}" for name, state in zip(names, states, strict=True))
    return Standing(heading, WRONG, parts)


@dataclass(frozen=True, repr=False)
class Progress:
    _lecture: int
    _rows: Sequence[Standing]

    @property
    def _summary(self) -> str:
        states = [row.state for row in self._rows if row.state != ON_PAPER]
        return f"Lecture {self._lecture}: {states.count(PASSED)} of {len(states)} exercises passed."

    def __repr__(self) -> str:
        rows = [f"{h}: {state}" + f" ({parts})" * bool(parts) for h, state, parts in self._rows]
        return "\n".join([self._summary, *rows, _MEMORY])

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        page, cell = f'<p><b>{self._summary}</b> {_MEMORY}</p><table style="margin-left:0">', "<td"
        cell += ' style="text-align:left">'
        for heading, state, parts in self._rows:
            anchor = html.escape(heading.replace(" ", "-"))  # as Jupyter names a heading
            page += f'<tr>{cell}<a href="#{anchor}">{html.escape(heading)}</a></td>'
            page += f"{cell}{_MARKS[state]} {state}</td>{cell}{html.escape(parts)}</td></tr>"
        return {"text/plain": repr(self), "text/html": f"{page}</table>"}


def progress(lecture: int) -> Progress:
    """List a lecture's exercises as passed, not right yet or not tried, each with a link.

    It goes by the latest `check` of each, since the kernel started.

    Parameters
    ----------
    lecture : int
        The lecture's number.
    """
    lecture = as_count("lecture", lecture)
    EXERCISES.declare_all()
    if lecture not in LECTURES:
        raise ValueError(f"lecture must be one of {sorted(LECTURES)}, not {lecture}.")
    rows = [
        _standing(f"Exercise {lecture}.{k}: {title}", names)
        for k, (title, names) in enumerate(LECTURES[lecture].items(), 1)
    ]
    return Progress(lecture, rows)


def add_lecture(number: int, exercises: Mapping[str, Sequence[str]]) -> None:
    """List a lecture's exercises in order: each one's title, and the names that it checks."""
    for title, names in exercises.items():
        if isinstance(names, str) or not set(names) <= set(EXERCISES):
            raise ValueError(f"{title!r} needs a list of declared exercises, not {names!r}.")
    LECTURES[number] = {title: list(names) for title, names in exercises.items()}
