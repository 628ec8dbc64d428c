"""The IPython that runs a submission. What must not happen there does nothing."""

import os
import shutil
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.text import SList
from traitlets.config import Config

LARGEST_FILE = 100_000_000  # bytes that a submission may write to one
_SCRIPTS = "script", "sh", "bash", "cmd", "perl", "ruby", "python", "python2", "python3", "pypy"


def _nothing(*_: Any, **__: Any) -> None:
    pass


def quiet_shell() -> Any:
    """Return an IPython that starts no program, shows nothing, and does not exit."""
    shell: Any = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.system = shell.ask_exit = shell.showtraceback = shell.debugger = _nothing
    shell.getoutput = lambda *_, **__: SList()
    shell.display_formatter.format = lambda *_, **__: ({}, {})
    for name in "pip", "conda", "mamba", "micromamba", "uv", "matplotlib", "debug":
        shell.register_magic_function(_nothing, "line", name)
    for name in _SCRIPTS:
        shell.register_magic_function(_nothing, "cell", name)
    shell.execution_count = 10**6  # so that no result takes the number that one had at home
    return shell


def set_limits(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        limits = {resource.RLIMIT_DATA: memory, resource.RLIMIT_FSIZE: LARGEST_FILE}
        for kind, limit in (limits | {resource.RLIMIT_CORE: 0}).items():
            with suppress(ValueError, OSError):  # a lower limit is set, or the system has none
                resource.setrlimit(kind, (limit, limit))


def end_with_the_marker(home: Path) -> None:
    """End when the marker's pipe closes, as it does with its terminal. `input` gets nothing."""
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        os.read(pipe, 1)
        shutil.rmtree(home, ignore_errors=True)
        if sys.platform != "win32":
            os.killpg(0, signal.SIGKILL)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=wait, daemon=True).start()
