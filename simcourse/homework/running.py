"""Run one submission afresh, and judge each of its answers by the full test.

Statements run one at a time, so that one that fails costs no other. A call of `check` is never
run: the marker judges its answer. An answer earns its point if it passes at the student's own
check, or when all has run. If its check is gone, it is judged where that stood, or where its
function is defined.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from simcourse import notebook as nb

from . import code
from .assignment import Assignment
from .kernel import Kernel, Stopped, fresh_kernel

MOST_STOPS = 10
_START_SECONDS = 300
_MARKER = "__import__('importlib').import_module('simcourse.homework.in_kernel')"
_NO_COLLECTING = "__import__('gc').disable()"  # until `start`: the imports take a sixth less
_UNANSWERED = {"outcome": "unattempted", "slip": None, "text": "No answer was found."}


@dataclass(frozen=True)
class Limits:
    seconds: int  # for one statement, or one full test
    memory: int  # bytes


@dataclass
class Run:
    assignment: Assignment
    student_id: str
    limits: Limits
    marks: dict[str, dict[str, Any]] = field(default_factory=dict)
    stops: dict[str, str] = field(default_factory=dict)  # from code to what became of it
    errors: dict[str, str] = field(default_factory=dict)
    _judged: set[tuple[int, str]] = field(default_factory=set)  # so that a restart repeats no test

    def mark(self, notebook: nb.Notebook) -> None:
        steps = self._steps(notebook)
        while len(self.stops) < MOST_STOPS:
            with fresh_kernel() as kernel:
                self._start(kernel)
                try:
                    self._go_through(kernel, steps)
                    break
                except Stopped:
                    continue  # without the statement that did it
        self.marks = {label: self.marks.get(label, _UNANSWERED) for label in self.assignment.checks}

    def _steps(self, notebook: nb.Notebook) -> list[str | code.Check]:
        by_cell: list[tuple[str, list[str | code.Check]]] = []
        for number, cell in enumerate(nb.cells(notebook), 1):
            is_code = cell.get("cell_type") == "code"
            try:
                # A slip of the finger turns a code cell into text, so text is tried too.
                steps = code.steps(nb.source(cell)) if is_code or self._was_code(cell) else []
            except SyntaxError as error:
                steps = []
                if is_code:
                    self.errors[f"cell {number}"] = f"SyntaxError: {error.msg}"
            by_cell.append((nb.cell_id(cell), steps))
        own = {s.label for _, steps in by_cell for s in steps if isinstance(s, code.Check)}
        for check in (each for each in self.assignment.checks.values() if each.label not in own):
            place, start = self.assignment.places[check.label], f"def {check.answer}("
            stood = [steps for cell_id, steps in by_cell if place and cell_id == place]
            defining = [steps for _, steps in by_cell if any(start in str(s) for s in steps)]
            for steps in stood or defining:
                steps.append(check)
        return [step for _, steps in by_cell for step in steps]

    def _was_code(self, cell: nb.Cell) -> bool:
        ids = {nb.cell_id(each) for each in nb.cells(self.assignment.notebook, "code")}
        return nb.cell_id(cell) in ids or nb.source(cell).lstrip().startswith("def ")

    def _start(self, kernel: Kernel) -> None:
        given = list(self.assignment.checks), self.assignment.sheet, self.student_id
        start = f"{_MARKER}.start(*{given!r}, {self.limits.memory})"
        kernel.run("\n".join([_NO_COLLECTING, *self.assignment.preamble, start]), _START_SECONDS)
        if kernel.error:
            raise RuntimeError(f"the instructor's set-up ended in {kernel.error}")

    def _go_through(self, kernel: Kernel, steps: list[str | code.Check]) -> None:
        checks = self.assignment.checks
        uses = Counter(check.answer for check in checks.values())
        names = {
            k: c.answer
            for k, c in checks.items()
            if c.answer.isidentifier() and uses[c.answer] == 1
        }
        numbered, hold = list(enumerate(steps)), f"{_MARKER}.hold({names!r})"
        # Cells may be out of order, so what failed is tried again, for as long as that helps.
        while numbered:
            failed = [(k, step) for k, step in numbered if not self._step(kernel, k, step, hold)]
            numbered = failed if len(failed) < len(numbered) else []
        own = [step for step in steps if isinstance(step, code.Check) and step.label in checks]
        for check in dict.fromkeys([*checks.values(), *own]):
            held = names.get(check.label) == check.answer
            self._judge(kernel, -1, check.label, "" if held else check.answer)

    def _step(self, kernel: Kernel, place: int, step: str | code.Check, hold: str) -> bool:
        """Take one step, and tell whether it is done with."""
        if isinstance(step, code.Check):
            return self._judge(kernel, place, step.label, step.answer)
        if step not in self.stops:
            self._run(kernel, f"{step}\n{hold}", step)
            self.errors.pop(step, None)
            if kernel.error:
                self.errors[step] = kernel.error
        return step not in self.errors

    def _judge(self, kernel: Kernel, place: int, label: str, answer: str) -> bool:
        call, known = f"{_MARKER}.judge({label!r}, {answer})", self.marks.get(label, _UNANSWERED)
        name = f"the test of {label}"
        done = known["outcome"] == "passed" or name in self.stops or (place, call) in self._judged
        if done or label not in self.assignment.checks:
            return True
        self._run(kernel, call, name)
        for mark in kernel.marks:
            # At the end a name may hold another exercise's answer, which says nothing of this one.
            first_word = self.marks.get(label, _UNANSWERED)["outcome"] == "unattempted"
            if (
                mark["outcome"] == "passed"
                or first_word
                or (place >= 0 and mark["outcome"] == "wrong")
            ):
                self.marks[label] = mark
        if not kernel.error:
            self._judged.add((place, call))
        return not kernel.error

    def _run(self, kernel: Kernel, source: str, name: str) -> None:
        try:
            kernel.run(source, self.limits.seconds)
        except Stopped as stop:
            self.stops[name] = str(stop)
            raise
