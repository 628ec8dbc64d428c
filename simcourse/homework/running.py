"""Run one submission afresh, and gather what came of each of its answers."""

import re
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from simcourse import notebook as nb

from . import code
from .assignment import Assignment
from .kernel import events

MOST_STOPS = 10
UNANSWERED: dict[str, Any] = {
    "outcome": "unattempted",
    "slip": None,
    "text": "not attempted yet. No answer was found.",
    "answer": "",
    "parts": [],
}


@dataclass(frozen=True)
class Limits:
    seconds: int  # for one statement, or one full test
    memory: int  # bytes


@dataclass
class Run:
    """What running a submission showed. It depends on no decision, and on no other submission."""

    ids: list[str] = field(default_factory=list)  # that its `Sheet` got, in order
    seeds: list[str] = field(default_factory=list)
    verdicts: dict[str, dict[str, Any]] = field(default_factory=dict)
    asked: dict[str, dict[str, Any]] = field(default_factory=dict)  # its statements and solutions
    errors: list[str] = field(default_factory=list)
    broken: list[str] = field(default_factory=list)  # the cells that are not Python
    stops: list[str] = field(default_factory=list)  # what hung, or killed the kernel
    modules: list[str] = field(default_factory=list)  # files of the instructor's that it used

    def verdict(self, label: str) -> dict[str, Any]:
        return self.verdicts.get(label, UNANSWERED)

    def passed(self, label: str) -> bool:
        return bool(self.verdict(label)["outcome"] == "passed")

    def _mentions(self, pattern: str) -> str:
        texts = [*self.errors, *(each["text"] for each in self.verdicts.values())]
        return next(iter(re.findall(pattern, " ".join(texts))), "")

    @property
    def lacks(self) -> str:
        """The error by which it wants a package or a file, if there is one."""
        return self._mentions(r"(?:ModuleNotFound|Import|FileNotFound)Error")

    @property
    def lacks_memory(self) -> bool:
        return bool(self._mentions("MemoryError"))

    def take_in(self, event: dict[str, Any]) -> None:
        if "failure" in event:
            raise RuntimeError(event["failure"])
        if "student_id" in event:
            self.ids.append(event["student_id"])
            self.seeds.append(event["seed"])
        if "mark" in event and _tells_more(event, self.verdict(event["label"])):
            self.verdicts[event["label"]] = event["mark"]
        if "asked" in event:
            self.asked[event["label"]] = event["asked"]
        self.modules = event.get("modules", self.modules)
        self.errors = event.get("end", self.errors)[:5]


def _tells_more(event: dict[str, Any], known: dict[str, Any]) -> bool:
    mark = event["mark"]
    if mark["outcome"] == "passed" or known["outcome"] == "unattempted":
        return True
    if more_parts := sum(mark["parts"]) - sum(known["parts"]):
        return bool(more_parts > 0)
    # At the end a name may hold another exercise's answer, which says nothing of this one.
    return mark["outcome"] == "wrong" and not event["at_end"]


def code_cells(assignment: Assignment, notebook: nb.Notebook) -> list[tuple[int, nb.Cell]]:
    """Return the code cells by number, with those that a slip of the finger turned into text."""
    ids = {nb.cell_id(cell) for cell in nb.cells(assignment.notebook, "code")} - {""}
    return [
        (number, cell)
        for number, cell in enumerate(nb.cells(notebook), 1)
        if cell.get("cell_type") == "code"
        or nb.cell_id(cell) in ids
        or nb.source(cell).lstrip().startswith("def ")
    ]


def _steps(
    assignment: Assignment, cells: list[tuple[int, nb.Cell]], checked: set[str], run: Run
) -> list[dict[str, Any]]:
    """Return the statements. A check that is gone is put where it stood, or after its function."""
    steps = []
    gone = [each for each in assignment.checked if each.label not in checked]
    ids = {nb.cell_id(cell) for _, cell in cells} - {""}
    for number, cell in cells:
        try:
            statements = code.statements(nb.source(cell))
        except SyntaxError as error:
            statements = []
            if cell.get("cell_type") == "code":
                run.broken.append(f"cell {number} ({error.msg})")
        count = cell.get("execution_count")
        for k, statement in enumerate(statements, 1):
            place = {"is_last": k == len(statements), "count": count if type(count) is int else 0}
            steps.append({"code": statement, "label": "", **place})
        for question in gone:
            stood = question.cell_id == nb.cell_id(cell)
            if stood if question.cell_id in ids else f"def {question.answer}(" in nb.source(cell):
                steps.append({"code": question.answer, "label": question.label})
    return steps


def _seen(cells: list[tuple[int, nb.Cell]]) -> dict[str, str]:
    """Return each problem's statement as the notebook was saved with it."""
    seen = {}
    for _, cell in cells:
        shown = [text for each in nb.outputs(cell) if (text := nb.shown(each, "text/markdown"))]
        set_here = [call for call in code.calls(nb.source(cell)) if call.function == "problem"]
        if len(shown) == len(set_here) == 1 and any(map(str.isdigit, shown[0])):
            seen[set_here[0].label] = shown[0]
    return seen


def run_afresh(
    assignment: Assignment, notebook: nb.Notebook, student_id: str, limits: Limits
) -> Run:
    """Run a submission. `student_id` serves until its own `Sheet` gets one."""
    run, cells = Run(), code_cells(assignment, notebook)
    own = [call for _, cell in cells for call in code.calls(nb.source(cell)) if call.answer]
    steps = _steps(assignment, cells, {call.label for call in own}, run)
    uses = Counter(each.answer for each in assignment.checked)
    names = {
        q.label: q.answer
        for q in assignment.checked
        if q.answer.isidentifier() and uses[q.answer] < 2
    }
    questions = {}
    for each in assignment.checked:
        answers = dict.fromkeys([each.answer, *(c.answer for c in own if c.label == each.label)])
        answers.pop(names.get(each.label, ""), None)
        questions[each.label] = {"has_own_numbers": each.has_own_numbers, "answers": list(answers)}
    left_out: list[int | str] = []  # the numbers of steps, and the labels of tests
    plan: dict[str, Any] = {
        "preamble": assignment.preamble,
        "sheet": assignment.sheet,
        "student_id": student_id,
        "questions": questions,
        "names": names,
        "seen": _seen(cells),
        "steps": steps,
        "left_out": left_out,
        "memory": limits.memory,
    }
    while len(left_out) < MOST_STOPS:
        plan["passed"] = list(filter(run.passed, questions))
        with closing(events(plan, assignment.path.parent, limits.seconds)) as reported:
            for event in reported:
                run.take_in(event)
        if "stop" not in event:
            return run
        if not (event["stop"] and event["stop"] != ["", None]):
            raise RuntimeError(f"the marker's own code {event['fate']}")
        label, k = event["stop"]
        left_out.append(label or k)
        culprit = f"the test of {label}" if label else steps[k]["code"].splitlines()[0][:60]
        run.stops.append(f"{culprit} {event['fate']}")
    run.stops.append("marking gave up")
    return run
