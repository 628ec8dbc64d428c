"""Set the course up in .venv, then run a command in it.

python course.py [open [DIR]]   work through the course in JupyterLab
python course.py update [DIR]   bring your copies up to date, keeping your answers
python course.py restore ZIP    bring in a backup from the web edition, replacing no work
python course.py test [--all]   run the quick tests, or all; further arguments go to pytest
python course.py export DIR     write the course as HTML pages
python course.py site DIR       build the web edition
python course.py sheet ...      write a homework, or print it as a quiz
python course.py mark ...       mark a class's notebooks
python course.py refresh        run the notebooks again and store their outputs
python course.py benchmark      measure speed and memory
python course.py rates          measure how often check is wrong
python course.py faults         plant faults, and see that the tests catch them
"""

# This makes `uv run course.py` choose a fit Python, and leave the install to this script.
#
# /// script
# requires-python = ">=3.11"
# dependencies = []
# ///

from __future__ import annotations  # so that an old Python gets as far as being told

import io
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
COMMANDS = ("open", "update", "restore", "export", "site", "sheet", "mark")
TOOLS = {
    "test": ["pytest", "--numprocesses=auto", "--maxprocesses=4"],
    "refresh": ["simcourse.commands.refreshing"],
    "benchmark": ["benchmarks.speed"],
    "rates": ["benchmarks.error_rates"],
    "faults": ["benchmarks.planted_faults"],
}


def extras_for(name: str) -> set[str]:
    if name in COMMANDS:
        return {"site"} if name == "site" else set()
    web = name in ("test", "benchmark") and os.environ.get("SIMCOURSE_PYODIDE")
    return {"test", "site"} if web else {"test"}


def hand_over(python: Path, name: str, rest: list[str]) -> int:
    if name in COMMANDS:
        os.environ.setdefault("SIMCOURSE_DIR", str(ROOT / "my-course"))
        # Their paths start from the user's folder, where -P keeps a stray helpers.py out of play.
        command = [str(python), "-P", "-m", "helpers.cli", name, *rest]
    else:
        os.chdir(ROOT)
        command = [str(python), "-m", *TOOLS[name], *rest]
    if name == "test":
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers already fill the cores
    # iCloud hides the files of .venv, and Python then skips the one that leads to the course.
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.getenv("PYTHONPATH")]))
    # Redirected output on Windows is cp1252, which has no Greek letters.
    encoding = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
    os.environ["PYTHONIOENCODING"] = f"{encoding}:backslashreplace"
    if os.name != "nt":
        os.execv(python, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the command's to answer
    return subprocess.call(command)


def main(args: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or newer, but this is {sys.version.split()[0]}.")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    if args[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    name, *rest = args if args and not args[0].startswith("-") else ["open", *args]
    if name not in (*COMMANDS, *TOOLS):
        sys.exit(f"There is no command {name!r}.\n\n{__doc__}")

    sys.path.insert(0, str(ROOT))  # PYTHONSAFEPATH leaves it out
    from simcourse.commands.install import set_up

    try:
        python = set_up(ROOT, extras_for(name))
    except OSError as error:
        sys.exit(f"Could not install: {error}. Copy the course to a folder that you can write in.")
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run this again to finish the install.")
    return hand_over(python, name, rest)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
