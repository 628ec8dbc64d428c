"""The marker's side of a submission's kernel: it holds the exercises, and judges answers."""

import gc
import os
import sys
from contextlib import suppress
from dataclasses import replace
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.display import publish_display_data

from simcourse.checking.catalogue import catalogue
from simcourse.checking.exercise import Exercise
from simcourse.checking.verdicts import verdict

from .sheet import Sheet, exercise_of

MIME = "application/x-simcourse-mark+json"
LARGEST_FILE = 100_000_000  # bytes that a submission may write to one

_exercises: dict[str, Exercise] = {}
_held: dict[str, list[Any]] = {}  # each value that an answer's name has had


def start(labels: list[str], sheet: dict[str, Any] | None, student_id: str, memory: int) -> None:
    """Take the exercises before the student's code can declare them again, and set limits."""
    for label in labels:
        found = (
            catalogue().exercises[label]
            if sheet is None
            else exercise_of(Sheet(student_id, **sheet), label)
        )
        _exercises[label] = replace(found, shows_exact=False)
    gc.freeze()  # what is imported stays, so no collection need go through it
    gc.enable()
    InteractiveShell.instance().ast_node_interactivity = "none"  # so that no figure is drawn
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    if sys.platform != "win32":
        import resource

        limits = {resource.RLIMIT_DATA: memory, resource.RLIMIT_FSIZE: LARGEST_FILE}
        for kind, limit in (limits | {resource.RLIMIT_CORE: 0}).items():
            with suppress(ValueError, OSError):  # a lower limit is set, or the system has none
                resource.setrlimit(kind, (limit, limit))


def hold(names: dict[str, str]) -> None:
    """Keep the answers of these names, which a copy of a stub may overwrite further down."""
    scope = InteractiveShell.instance().user_ns
    for label, name in names.items():
        held = _held.setdefault(label, [])
        if name in scope and not any(scope[name] is value for value in held):
            held.append(scope[name])


def judge(label: str, *answers: Any) -> None:
    """Run the full test on an answer. Without one, take the last that is held and is no stub."""
    for answer in answers or reversed(_held.get(label, [])):
        result = verdict(label, _exercises[label], answer, full=True)
        mark = {
            "outcome": result.outcome.value,
            "slip": result.mistake,
            "text": str(result)[:3000],
        }
        publish_display_data({MIME: mark})
        if result.attempted:
            break
