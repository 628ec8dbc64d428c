"""Time new problems, and the marking of a class beside plain nbclient."""

import csv
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

import nbformat

from helpers import practice
from simcourse.checking import record
from simcourse.checking.exercise import Exercise
from simcourse.checking.pencil import PencilExercise
from simcourse.homework.assignment import Assignment, load
from simcourse.homework.sheet_command import write_sheet
from tests.catalogue import KINDS

from .markdown import header, row

PENCIL = "triangular_root", "given_the_other", "variance_of_average", "two_waits"
CODE = "normal_vectors", "call_lengths", "two_rivers", "bad_year"  # two samplers, two estimates
PLAIN_NBCLIENT = """
import os, pathlib, sys
from concurrent.futures import ThreadPoolExecutor
import nbformat
from nbclient import NotebookClient

def run(path):
    quiet = ["--IPKernelApp.log_level=ERROR"]
    NotebookClient(nbformat.read(path, 4), allow_errors=True, extra_arguments=quiet).execute()

with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
    list(pool.map(run, pathlib.Path(sys.argv[1]).iterdir()))
"""


def new_problems() -> None:
    """Take about 400 problems in turn, so that the record grows as a keen student's would."""
    seconds = []
    with (
        tempfile.TemporaryDirectory() as home,
        patch.object(record, "_RECORD", [record.Record(Path(home))]),
    ):
        practice().skip()
        for name in [*KINDS, None] * (400 // len(KINDS)):
            start = time.perf_counter()
            problem = practice(name)
            seconds.append(time.perf_counter() - start)
            problem.solution()
    header("New problems", "median, ms", "slowest, ms")
    row(len(seconds), round(1000 * statistics.median(seconds)), round(1000 * max(seconds)))


def _answer(name: str, exercise: Exercise) -> str:
    if isinstance(exercise, PencilExercise):
        parts = [value.tolist() for value in exercise.parts.values()]
        return f"{name} = {parts if len(parts) > 1 else parts[0]}"
    (model,) = re.findall(r"(?s)```python\n(.*?)```", exercise.solution)
    return model.replace("def answer(", f"def {name}(")


def write_class(assignment: Assignment, folder: Path, students: int) -> None:
    """Fill in the sheet for each student. One answer in eight is to a neighbour's numbers."""
    folder.mkdir()
    for student in range(students):
        notebook = nbformat.read(assignment.path, 4)
        for cell in notebook.cells:
            cell.source = cell.source.replace('student_id = ""', f'student_id = "s{student}"')
            if found := re.match(r"(?:def )?(answer_(\d+))", cell.source):
                k = int(found[2]) - 1
                whose = f"s{student + (k == student % 8)}"
                cell.source = _answer(
                    found[1], assignment.exercise(list(assignment.questions)[k], whose)
                )
        nbformat.write(notebook, folder / f"s{student}.ipynb")


def _run_plainly(folder: Path) -> float:
    """Return the seconds that nbclient takes over the files, as a command like `mark`."""
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", PLAIN_NBCLIENT, folder], check=True)
    return time.perf_counter() - start


def _mark(sheet: Path, folder: Path) -> tuple[float, int, str]:
    """Return the seconds, the megabytes of the largest process, and the points given."""
    out, start = folder.with_suffix(".out"), time.perf_counter()
    command = [sys.executable, "-m", "helpers.cli", "mark", sheet, folder, out]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    usage = os.wait4(process.pid, 0)[2]
    seconds = time.perf_counter() - start
    with (out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        totals = [int(each["total"]) for each in csv.DictReader(file)]
    return seconds, usage.ru_maxrss // 1024, f"{sum(totals)} of {8 * len(totals)}"


def marking() -> None:
    if sys.platform != "linux":
        print("\nThe part `marking` reads the peak memory as Linux reports it, so needs Linux.")
        return
    with tempfile.TemporaryDirectory() as name, patch.dict(os.environ, OPENBLAS_NUM_THREADS="1"):
        sheet = Path(name, "week.ipynb")
        write_sheet(sheet, [*PENCIL, *CODE], title=None, own=None)
        header("Sheets of eight checks", "seconds", "largest process, MB", "points")
        for students in 12, 120:
            write_class(load(sheet), folder := Path(name, str(students)), students)
            seconds, megabytes, points = _mark(sheet, folder)
            row(f"{students}, `simcourse mark`", round(seconds), megabytes, points)
            with (folder.with_suffix(".out") / "decisions.csv").open("a") as decisions:
                decisions.writelines(f",s{k},,,,1,Late.\n" for k in range(students))
            seconds, megabytes, points = _mark(sheet, folder)
            row(f"{students}, again with a decision on each", round(seconds, 1), megabytes, points)
            row(f"{students}, plain nbclient", round(_run_plainly(folder)), "", "")
