"""The marker's side of a submission's kernel: it runs the statements, and judges the answers.

Statements run one at a time, so that one that fails costs no other. Whenever the student's code
calls `check`, the marker gives the answer its full test. Each answer is tried once more at the end.
"""

import gc
import inspect
import json
import os
import re
import sys
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import IO, Any
from unittest.mock import patch

import numpy as np

from simcourse.checking import verdicts
from simcourse.checking.catalogue import catalogue
from simcourse.checking.exercise import Exercise
from simcourse.checking.kinds import as_seed
from simcourse.checking.pencil import PencilExercise
from simcourse.checking.result import Result
from simcourse.checking.running.errors import in_words
from simcourse.checking.running.limits import is_theirs
from simcourse.checking.verdicts import verdict

from .sheet import Sheet, first_format_seed, kind_of, plain_id, problem_for
from .shell import end_with_the_marker, quiet_shell, set_limits

_NEAR_DRAWS = 20  # of a seed, among which a sheet of format 1 is looked for


def _as_typed(answer: Any) -> str:
    with suppress(Exception), np.printoptions(legacy="1.25"):  # a student's object can do anything
        return (inspect.getsource(answer) if inspect.isfunction(answer) else repr(answer))[:3000]
    return ""


def _numbers(statement: str) -> list[str]:
    return re.findall(r"\d+", statement)


class Marker:
    def __init__(self, plan: dict[str, Any], log: IO[str]) -> None:
        self._plan, self._log = plan, log
        self._shell = quiet_shell()
        self._student_id: str = plan["student_id"]
        self._version: int = plan["sheet"]["version"] if plan["sheet"] else 1
        self._step: int | None = None
        self._passed = set(plan["passed"])
        self._held: dict[str, list[Any]] = {label: [] for label in plan["names"]}
        self._errors: dict[str, str] = {}

    def say(self, **event: Any) -> None:
        print(json.dumps(event), file=self._log, flush=True)

    def set_up(self) -> None:
        """Take the questions from the instructor's code, before a student's copy replaces it."""
        catalogue()
        sys.path.append(os.environ["SIMCOURSE_BESIDE"])
        before, scope = set(sys.modules), {"__name__": "__main__"}
        exec(self._plan["preamble"], scope)
        files = (getattr(sys.modules[name], "__file__", None) for name in set(sys.modules) - before)
        self.say(modules=sorted(file for file in files if file and is_theirs(file)))
        self._kinds, self._exercises = dict(catalogue().kinds), dict(catalogue().exercises)
        self._shell.user_ns.update(scope)
        if self._plan["sheet"]:  # in case the student's own cell is broken
            self._shell.user_ns["sheet"] = Sheet(self._student_id, **self._plan["sheet"])
        self._take_over_checks()

    def _take_over_checks(self) -> None:
        make_sheet = Sheet.__init__

        def noted(sheet: Sheet, student_id: str | int, *, seed: str, version: int = 1) -> None:
            make_sheet(sheet, student_id, seed=seed, version=version)
            if plain_id(student_id):
                self._student_id, self._version = str(student_id).strip(), version
                self.say(student_id=self._student_id, seed=as_seed(seed))

        def checked(label: str, _: Exercise, answer: Any, **__: Any) -> Result:
            return self._judge(label, answer)

        def checked_on_sheet(_: Sheet, label: str, answer: Any, *more: Any, **__: Any) -> Result:
            return self._judge(label, [answer, *more] if more else answer)

        patch.object(Sheet, "__init__", noted).start()
        patch.object(Sheet, "check", checked_on_sheet).start()
        patch.object(verdicts, "verdict", checked).start()

    def _exercise(self, label: str) -> Exercise | None:
        """Return a question as the student saw it, or None if they have no numbers."""
        if not self._plan["questions"][label]["has_own_numbers"]:
            return self._exercises[label]
        if not self._student_id:
            return None
        kind, seed = self._kinds[kind_of(label)], as_seed(self._plan["sheet"]["seed"])
        exercise = problem_for(kind, label, self._student_id, seed, self._version)
        if self._version == 1 and not self._was_seen(label, exercise):
            # In that format, a mended key can move a student to another of their seed's draws.
            drawn = kind.draws(first_format_seed(label, self._student_id, seed), sheet=True)
            versions = map(kind.fixed, islice(drawn, _NEAR_DRAWS))
            return next((each for each in versions if self._was_seen(label, each)), exercise)
        return exercise

    def _was_seen(self, label: str, exercise: Exercise) -> bool:
        seen = self._plan["seen"].get(label)
        return not seen or _numbers(seen) == _numbers(exercise.wording())

    def _judge(self, label: str, answer: Any) -> Result:
        if label in self._passed:
            return Result(label, True, "It is right.")
        wanted = label in self._plan["questions"] and label not in self._plan["left_out"]
        if not (wanted and (exercise := self._exercise(label))):
            return Result(label, False, "It is not marked.", attempted=False)
        self.say(begin=[label, self._step])
        result = verdict(label, replace(exercise, shows_exact=False), answer, full=True)
        parts = exercise.right_parts(answer) if isinstance(exercise, PencilExercise) else []
        mark = {
            "outcome": result.outcome.value,
            "slip": result.mistake,
            "text": str(result).removeprefix(f"{label}: ")[:3000],
            "answer": _as_typed(answer) if result.attempted else "",
            "parts": list(map(bool, parts)),
        }
        self.say(label=label, mark=mark, at_end=self._step is None)
        self.say(begin=["", self._step])
        if result.passed:
            self._passed.add(label)
        return result

    def _take(self, k: int) -> bool:
        """Take one step, and tell whether it is done with."""
        step, self._step = self._plan["steps"][k], k
        self.say(begin=["", self._step])
        if step["label"]:
            return self._judge_expression(step["label"], step["code"])
        self._shell.ast_node_interactivity = "last_expr" if step["is_last"] else "none"
        ran, scope = self._shell.run_cell(step["code"]), self._shell.user_ns
        if ran.result is not None and step["count"]:
            scope[f"_{step['count']}"] = ran.result
            self._shell.history_manager.output_hist[step["count"]] = ran.result
        # A copy of a stub may overwrite an answer further down.
        for label, name in self._plan["names"].items():
            if name in scope and not any(scope[name] is value for value in self._held[label]):
                self._held[label].append(scope[name])
        self._errors.pop(step["code"], None)
        if error := ran.error_before_exec or ran.error_in_exec:
            self._errors[step["code"]] = in_words(error)[:300]
        return not error

    def _judge_expression(self, label: str, expression: str) -> bool:
        if label not in self._passed and label not in self._plan["left_out"]:
            self.say(begin=[label, self._step])
            try:
                answer = self._shell.ev(expression)
            except BaseException:
                return False
            self._judge(label, answer)
        return True

    def run(self) -> None:
        steps = [k for k in range(len(self._plan["steps"])) if k not in self._plan["left_out"]]
        # Cells may be out of order, so what failed is tried again, for as long as that helps.
        while steps:
            failed = [k for k in steps if not self._take(k)]
            steps = failed if len(failed) < len(steps) else []
        self._step = None
        for label, question in self._plan["questions"].items():
            for answer in reversed(self._held.get(label, [])):
                if self._judge(label, answer).attempted:
                    break
            for expression in question["answers"]:
                self._judge_expression(label, expression)
            if exercise := self._exercise(label):
                asked = {
                    "statement": exercise.wording() if exercise.statement else "",
                    "solution": exercise.solution,
                    "was_seen": self._was_seen(label, exercise),
                }
                self.say(label=label, asked=asked)
        self.say(end=list(self._errors.values()))


def main() -> None:
    home = Path.cwd().parent
    end_with_the_marker(home)
    plan = json.loads((home / "plan.json").read_bytes())
    with (home / "events.jsonl").open("a", encoding="utf-8") as log:
        marker = Marker(plan, log)
        try:
            marker.set_up()
            gc.freeze()  # what is imported stays, so no collection need go through it
            gc.enable()
            set_limits(plan["memory"])
            marker.run()
        except Exception as error:
            marker.say(failure=in_words(error))
