"""Run a few of a notebook's cells for the site, in a process of their own that leaves no record."""

import json
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from simcourse import notebook as nb
from simcourse.files import Refusal

from .subprocesses import run_module

# Given the job, and a function that runs a cell and returns its value, returns plain JSON.
Work = Callable[[Any, Callable[[str], Any]], Any]


def in_a_process(module: str, name: str, notebook: Any, job: Any, scratch: Path) -> Any:
    """Run `module`, which calls `serve`, after the notebook's set-up cell. Return its result."""
    setup = nb.setup_cell(notebook)
    scratch.mkdir(parents=True, exist_ok=True)
    room = Path(tempfile.mkdtemp(dir=scratch))
    (room / "job.json").write_text(json.dumps([nb.source(setup) if setup else "", job]))
    try:
        run_module(module, room, cwd=room)
        return json.loads((room / "done.json").read_bytes())
    except (Refusal, FileNotFoundError) as failure:
        raise Refusal(f"Running cells of {name} ended Python. {failure}") from None


def serve(room: Path, work: Work) -> None:
    from IPython.core.interactiveshell import InteractiveShell  # for cells with magics
    from traitlets.config import Config

    os.environ["SIMCOURSE_RECORD"] = "off"
    shell: Any = InteractiveShell.instance(
        ipython_dir=str(room), config=Config({"HistoryManager": {"enabled": False}})
    )
    shell.display_formatter.mimebundle_formatter.enabled = False  # no still is needed
    setup, job = json.loads((room / "job.json").read_bytes())
    prepared = shell.run_cell(setup)

    def run(source: str) -> Any:
        done = shell.run_cell(source)
        if not done.success:
            prepared.raise_error()  # the likelier cause
            done.raise_error()
        return done.result

    (room / "done.json").write_text(json.dumps(work(job, run)))


def opening_words(source: str) -> str:
    return " ".join(source.split())[:60]
