"""Run one of the programs that build the site."""

import os
import subprocess
import sys
from pathlib import Path

from simcourse.files import Refusal


def run_module(name: str, *args: str | Path, cwd: Path) -> str:
    """Return what it printed, or fail with the end of that."""
    done = subprocess.run(
        [sys.executable, "-m", name, *args],
        cwd=cwd,
        env=os.environ | {"PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8", "NO_COLOR": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        raise Refusal("\n".join([f"{name} failed:", *done.stdout.splitlines()[-40:]]))
    return done.stdout
