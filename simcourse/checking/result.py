"""What `check` returns, and how a notebook shows it."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from simcourse.inputs.arrays import Array
from simcourse.plots import Picture
from simcourse.plots.kit import GREEN, GREY, RED

Row: TypeAlias = tuple[str, str, str]  # a quantity, as expected and as observed


def entry(index: Sequence[int] | Array) -> str:
    """Name an entry of an array, both as on paper and as in Python."""
    words = ("row", "column") if len(index) == 2 else ("place",) * len(index)
    paper = ", ".join(f"{word} {k + 1}" for word, k in zip(words, index, strict=True))
    return f"{paper} (index [{', '.join(map(str, index))}])"


@dataclass(frozen=True, repr=False)
class Result:
    """The verdict on an answer. ``str(result)`` is the feedback.

    Attributes
    ----------
    passed : bool
    attempted : bool
        False for a stub that still raises NotImplementedError, or an answer that is still ``...``.
    mistake : str or None
        The known mistake that the answer fits, if there is one.
    """

    _name: str
    passed: bool
    _feedback: str
    attempted: bool = True
    mistake: str | None = None
    _table: Sequence[Row] = ()
    _picture: Callable[[], Picture] | None = None  # made only if a notebook shows the result
    _printed: str = ""
    _steps: str = ""  # folded under a named mistake, since another may give the same numbers

    @property
    def _verdict(self) -> str:
        failed = "not right yet" if self.attempted else "not attempted yet"
        return f"{self._name}: {'passed' if self.passed else failed}."

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        rows = [f"  {what}: expected {exact}, observed {seen}" for what, exact, seen in self._table]
        return "\n".join([f"{self._verdict} {self._feedback}", *rows, self._printed]).rstrip()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        color = GREEN if self.passed else RED if self.attempted else GREY
        feedback = html.escape(self._feedback).replace("\n", "<br>")
        page = f"<p><b>{html.escape(self._verdict)}</b> {feedback}</p>"
        if steps := html.escape(self._steps):
            page += f"<details><summary>If that is not your slip</summary><p>{steps}</p></details>"
        if self._table:
            rows = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in self._table)
            page += '<table style="margin-left:0"><tr><td></td><th>expected</th><th>observed</th>'
            page += f"</tr><tr>{'</tr><tr>'.join(rows)}</tr></table>"
        if self._printed:
            call, text = html.escape(self._printed).split("\n", 1)
            page += f"<p>{call}</p><pre>{text}</pre>"
        bundle = {"text/plain": str(self)}
        if self._picture:
            shown = self._picture()._repr_mimebundle_()
            page += shown["text/html"]
            bundle["text/plain"] += "\n" + shown["text/plain"]
        style = f"border-left:5px solid {color};padding-left:0.8em"
        return bundle | {"text/html": f'<div style="{style}">{page}</div>'}
