"""What `check` returns, and how a notebook shows it."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from simcourse.inputs.arrays import Array
from simcourse.outcomes import Outcome

if TYPE_CHECKING:
    from simcourse.plots import Picture

Row: TypeAlias = tuple[str, str, str]  # a quantity, as expected and as observed


def entry(index: Sequence[int] | Array) -> str:
    """Name an entry of an array, both as on paper and as in Python."""
    words = ("row", "column") if len(index) == 2 else ("place",) * len(index)
    paper = ", ".join(f"{word} {k + 1}" for word, k in zip(words, index, strict=True))
    return f"{paper} (index [{', '.join(map(str, index))}])"


_WORDS = {
    Outcome.PASSED: "passed",
    Outcome.PROVISIONAL: "passed (provisional)",
    Outcome.WRONG: "not right yet",
    Outcome.UNATTEMPTED: "not attempted yet",
    Outcome.TOO_SLOW: "too slow to judge",
}


@dataclass(frozen=True, repr=False)
class Result:
    """The verdict on an answer. ``str(result)`` is the feedback.

    Attributes
    ----------
    passed : bool
    provisional : bool
        True for a pass on fewer draws than the full test makes, because the answer is slow.
    attempted : bool
        False for a stub that still raises NotImplementedError, or an answer that is still ``...``.
    mistake : str or None
        The known mistake that the answer fits, if there is one.
    """

    name: str
    passed: bool
    feedback: str
    attempted: bool = True
    mistake: str | None = None
    table: Sequence[Row] = ()
    picture: Callable[[], "Picture"] | None = None  # made only if a notebook shows the result
    printed: str = ""
    steps: str = ""  # folded under a named mistake, since another may give the same numbers
    provisional: bool = False
    too_slow: bool = False
    judged: bool = True  # False if an error, or the answer's form, left nothing to compare

    @property
    def outcome(self) -> Outcome:
        if self.passed:
            return Outcome.PROVISIONAL if self.provisional else Outcome.PASSED
        if self.too_slow:
            return Outcome.TOO_SLOW
        return Outcome.WRONG if self.attempted else Outcome.UNATTEMPTED

    @property
    def _verdict(self) -> str:
        return f"{self.name}: {_WORDS[self.outcome]}."

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        rows = [f"  {what}: expected {exact}, observed {seen}" for what, exact, seen in self.table]
        return "\n".join([f"{self._verdict} {self.feedback}", *rows, self.printed]).rstrip()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        """Return what a notebook shows, and the output's metadata, which programs read."""
        return self._shown(), {"simcourse": {"name": self.name, "outcome": self.outcome.value}}

    def _shown(self) -> dict[str, str]:
        from simcourse.plots.kit import GREEN, GREY, RED

        color = GREEN if self.passed else RED if self.outcome is Outcome.WRONG else GREY
        feedback = html.escape(self.feedback).replace("\n", "<br>")
        page = f"<p><b>{html.escape(self._verdict)}</b> {feedback}</p>"
        if steps := html.escape(self.steps):
            page += f"<details><summary>If that is not your slip</summary><p>{steps}</p></details>"
        if self.table:
            rows = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in self.table)
            page += '<table style="margin-left:0"><tr><td></td><th>expected</th><th>observed</th>'
            page += f"</tr><tr>{'</tr><tr>'.join(rows)}</tr></table>"
        if self.printed:
            call, text = html.escape(self.printed).split("\n", 1)
            page += f"<p>{call}</p><pre>{text}</pre>"
        bundle = {"text/plain": str(self)}
        if self.picture:
            shown = self.picture()._repr_mimebundle_()
            page += shown["text/html"]
            bundle["text/plain"] += "\n" + shown["text/plain"]
        style = f"border-left:5px solid {color};padding-left:0.8em"
        return bundle | {"text/html": f'<div style="{style}">{page}</div>'}
