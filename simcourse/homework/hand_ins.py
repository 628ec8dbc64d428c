"""Read and run every submission, but none that an earlier run has done."""

import os
import sys
import sysconfig
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from simcourse import notebook as nb
from simcourse.paths import PACKAGES

from . import code
from .assignment import Assignment
from .folder import Folder, digest
from .kernel import INTERRUPTED
from .platforms import NOBODY, Owner
from .running import Limits, Run, code_cells, run_afresh
from .sections import section
from .submissions import Submission, Unreadable, as_notebook, content

WARNING = (
    "Marking runs the students' code with your rights: it can read and change your files.\n"
    "docs/homework.md shows how to run it under an account or in a container of its own."
)
_FILES_OF_A_KERNEL, _SPARE_FILES = 8, 40


@dataclass
class HandIn:
    file: str
    owner: Owner = NOBODY
    typed_id: str = ""
    run: Run = field(default_factory=Run)
    trouble: str = ""  # why it was not run
    passed_at_home: set[str] = field(default_factory=set)
    choices: dict[str, str] = field(default_factory=dict)  # from a question's cell id
    written: dict[str, list[nb.Cell]] = field(default_factory=dict)
    is_new: bool = False  # it was run just now


def usual_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if sys.platform != "win32":
        import resource

        if (files := resource.getrlimit(resource.RLIMIT_NOFILE)[0]) > 0:
            return max(1, min(cores or 1, (files - _SPARE_FILES) // _FILES_OF_A_KERNEL))
    return cores or 1


def _contents(files: list[str]) -> str:
    found = []
    for file in files:
        with suppress(OSError):
            found.append(Path(file).read_bytes())
    return digest(*found)


class Runner:
    def __init__(self, assignment: Assignment, out: Folder, limits: Limits) -> None:
        self._assignment, self._out, self._limits = assignment, out, limits
        course = sorted(str(path) for folder in PACKAGES for path in folder.rglob("*.py"))
        checks = [(q.label, q.answer, q.cell_id, q.has_own_numbers) for q in assignment.checked]
        # All that decides a verdict, but for the submission and the instructor's own modules.
        self._key = repr((assignment.preamble, assignment.sheet, checks, _contents(course)))
        installed = sorted(Path(sysconfig.get_path("purelib")).glob("*.dist-info"))
        self._conditions = digest(repr((limits, sys.version, installed)).encode())
        self._warning = [WARNING]

    def _recall(self, key: str) -> Run | None:
        with suppress(KeyError, TypeError):
            known = self._out.recall(f"runs/{key}.json")
            run = Run(**known["run"])
            # What went wrong gets another go with other limits, or with a package installed.
            clean = not (run.stops or run.errors or run.broken or run.lacks or run.lacks_memory)
            if known["modules"] == _contents(run.modules) and (
                clean or known["conditions"] == self._conditions
            ):
                return run
        return None

    def _run(self, notebook: nb.Notebook, student_id: str, key: str) -> Run:
        with suppress(IndexError):
            print(self._warning.pop(), flush=True)
        run = run_afresh(self._assignment, notebook, student_id, self._limits)
        known = {"modules": _contents(run.modules), "conditions": self._conditions}
        self._out.remember(f"runs/{key}.json", {"run": asdict(run), **known})
        return run

    def hand_in(self, submission: Submission, decided_id: str) -> HandIn:
        found, assignment = HandIn(submission.file, submission.owner), self._assignment
        try:
            notebook = as_notebook(data := content(submission))
        except Unreadable as reason:
            found.trouble = f"unreadable, since {reason}"
            return found
        found.passed_at_home = {v.name for v in nb.verdicts(notebook) if v.outcome == "passed"}
        found.choices = {q.cell_id: c for q in nb.questions(notebook) if (c := q.first_choice)}
        found.written = {q.label: section(notebook, q, assignment) for q in assignment.written}
        cells = (
            code_cells(assignment, notebook) if assignment.sheet else enumerate(nb.cells(notebook))
        )
        found.typed_id = code.typed_id([nb.source(cell) for _, cell in cells])
        student_id = found.typed_id or (decided_id if assignment.sheet else "")
        key = digest(self._key.encode(), student_id.encode(errors="replace"), data)
        if assignment.checked or assignment.sheet:
            known = self._recall(key)
            try:
                found.run, found.is_new = known or self._run(notebook, student_id, key), not known
            except Exception as error:  # no file stops the batch, and the next run tries it again
                found.trouble = f"it could not be run ({type(error).__name__}: {error})"
        found.typed_id = found.run.ids[-1] if found.run.ids else found.typed_id
        return found

    def hand_ins(
        self, found: list[Submission], decided_ids: Mapping[str, str], jobs: int
    ) -> list[HandIn]:
        INTERRUPTED.clear()
        checks = len(self._assignment.checked)
        with ThreadPoolExecutor(jobs) as pool:  # a thread only waits on its kernel
            try:
                begun = [pool.submit(self.hand_in, f, decided_ids.get(f.file, "")) for f in found]
                for done, job in enumerate(as_completed(begun), 1):
                    if (each := job.result()).is_new:
                        passed = sum(map(each.run.passed, each.run.verdicts))
                        print(
                            f"{done}/{len(found)}  {each.file}: {passed} of {checks} passed",
                            flush=True,
                        )
            except BaseException:
                INTERRUPTED.set()
                pool.shutdown(cancel_futures=True)
                raise
        return [job.result() for job in begun]
