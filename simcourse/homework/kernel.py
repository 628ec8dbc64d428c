"""A process of its own for one submission, in an empty folder and a bare environment."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections import defaultdict
from collections.abc import Generator, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import matplotlib
import psutil

INTERRUPTED = threading.Event()
_NEEDED = "PATH", "SYSTEMROOT", "LD_LIBRARY_PATH"  # for Python to start at all
_START_SECONDS = 300
_TICK = 0.25  # seconds between looks at the kernel
# Until the marker is ready nothing is collected, and the imports take a sixth less.
_PROGRAM = "import gc; gc.disable(); from simcourse.homework.in_kernel import main; main()"


def _environment(home: str, beside: Path) -> dict[str, str]:
    own = dict.fromkeys(["HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"], home)
    one_thread = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"], "1")
    return {
        **{name: os.environ[name] for name in _NEEDED if name in os.environ},
        **own,
        **one_thread,  # the submissions already fill the cores
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "PYTHONUTF8": "1",
        "PIP_NO_INDEX": "1",  # however pip is started, it installs nothing
        "PIP_DRY_RUN": "1",
        "MPLBACKEND": "agg",
        "MPLCONFIGDIR": matplotlib.get_cachedir(),  # or each kernel would list the fonts anew
        "SIMCOURSE_RECORD": "off",
        "SIMCOURSE_BESIDE": str(beside),
    }


def _new_events(log: IO[bytes]) -> Iterator[dict[str, Any]]:
    while (line := log.readline()).endswith(b"\n"):
        yield json.loads(line)
    log.seek(-len(line), os.SEEK_CUR)  # it is still being written


def _watch(process: Any, log: IO[bytes], seconds: int) -> Iterator[dict[str, Any]]:
    """Yield the kernel's events, and last a "stop" if a task has to be left out."""
    task, used = None, 0.0
    spent: dict[str, float] = defaultdict(float)
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_TICK)
        ended = process.returncode is not None
        if INTERRUPTED.is_set():
            raise KeyboardInterrupt
        for event in _new_events(log):
            task = event.get("begin", task)
            yield event
            if "end" in event:
                return
        if ended:
            yield {"stop": task, "fate": "killed the kernel"}
            return
        with suppress(psutil.Error):
            before, used = used, sum(psutil.Process(process.pid).cpu_times()[:2])
            # Processor time, so that a busy machine costs no point. Sleep counts too, since a
            # task may wait for ever: in full while nothing runs, and else at a twentieth.
            spent[str(task)] += max(used - before, _TICK / 20) if used > before else _TICK
        if spent[str(task)] > (limit := _START_SECONDS if task is None else seconds):
            yield {"stop": task, "fate": f"ran for over {limit} s"}
            return


def events(
    plan: dict[str, Any], beside: Path, seconds: int
) -> Generator[dict[str, Any], None, None]:
    """Carry out a plan in a fresh kernel, and yield what it reports."""
    with tempfile.TemporaryDirectory(prefix="mark", ignore_cleanup_errors=True) as home:
        (work := Path(home, "work")).mkdir()
        Path(home, "plan.json").write_text(json.dumps(plan), "utf-8")
        Path(home, "events.jsonl").touch()
        with (
            Path(home, "events.jsonl").open("rb") as log,
            subprocess.Popen(
                [sys.executable, "-c", _PROGRAM],
                cwd=work,
                env=_environment(home, beside),
                stdin=subprocess.PIPE,  # the kernel ends when this closes, however marking ends
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # or Ctrl-C would look like an error in a student's code
            ) as process,
        ):
            try:
                yield from _watch(process, log, seconds)
            finally:
                process.kill()
                if sys.platform != "win32":
                    with suppress(OSError):
                        os.killpg(process.pid, signal.SIGKILL)  # whatever it has started
