"""Start JupyterLab for the course, with its log in a file and not in the student's way."""

import contextlib
import os
import re
import sys
import tempfile
import traceback
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from simcourse.files import Refusal
from simcourse.paths import FRONTEND

from .shadowing import shadows


def launch(folder: Path, *, port: int | None, browser: bool) -> None:
    for path in shadows(folder):
        print(
            f"Warning: `import {path.stem}` may find your {path} and not the library,\n"
            f"  and then the notebooks fail. Rename it, say to my_{path.name}."
        )
    if _major("ipywidgets") < 8 and _major("jupyterlab_widgets") > 1:
        print(
            "Warning: this JupyterLab cannot show the sliders of ipywidgets 7. Stop it, and run\n"
            f'  "{sys.executable}" -m pip install --upgrade ipywidgets'
        )
    print("Starting JupyterLab", flush=True)
    # The log holds the token, so it is a file that only its owner can read.
    descriptor, name = tempfile.mkstemp(prefix="simcourse-", suffix=".log")
    log = Path(name)
    with _errors_into(descriptor):
        stopped_well = _serve(_options(folder, port, browser), log)
    if not stopped_well:
        raise Refusal(f"JupyterLab failed:\n  {_cause(log)}\nThe full log is {log}")
    print("\nJupyterLab has stopped.")


def _major(package: str) -> int:
    found = (int(each.version.partition(".")[0]) for each in metadata.distributions(name=package))
    return next(found, 0)


def _options(folder: Path, port: int | None, browser: bool) -> list[str]:
    options = [
        f"--ServerApp.root_dir={folder}",
        "--ServerApp.ip=127.0.0.1",
        "--ServerApp.answer_yes=True",  # one Ctrl-C stops it, as on Windows
        "--LabApp.default_url=/lab/tree/00_start_here.ipynb",
        "--LabApp.extension_manager=readonly",  # the usual one goes online
    ]
    if port:
        options.append(f"--port={port}")
    if not browser:
        options.append("--no-browser")
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
        options.append("--allow-root")
    return options


def _serve(options: list[str], log: Path) -> bool:
    """Run the server until it is stopped, and say whether that was on purpose."""
    # The first gives settings without the news pop-up, which would cover the slide controls. The
    # second gives today's extension, where the installed copy may date from before a `git pull`.
    for variable in "JUPYTER_CONFIG_PATH", "JUPYTER_PATH":
        folders = [str(FRONTEND), os.environ.get(variable)]
        os.environ[variable] = os.pathsep.join(filter(None, folders))
    # Otherwise another installation's "python3" kernel, which lacks helpers, may be chosen.
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"

    def announce() -> None:
        print(
            "\nThe course is at this address. If no browser opens, paste it into one.\n\n"
            f"  {server.local_url}\n\n"
            "Leave this window open. To stop, save your work and then press Ctrl-C here.\n"
            f"Jupyter's log is {log}",
            flush=True,
        )

    try:
        from jupyterlab.labapp import LabApp

        server = LabApp.initialize_server(argv=options)
        server.io_loop.add_callback(announce)  # which runs once the server listens
        server.start()
    except KeyboardInterrupt:
        pass
    except SystemExit as stop:
        return not stop.code
    except Exception:
        traceback.print_exc()
        return False
    return True


@contextlib.contextmanager
def _errors_into(descriptor: int) -> Iterator[None]:
    """Send standard error to a file, that of the kernels and the browser too."""
    terminal = os.dup(2)
    os.dup2(descriptor, 2)
    # Left open: Jupyter's loggers keep it, and may write as Python exits.
    file = os.fdopen(descriptor, "w", buffering=1, encoding="utf-8", errors="backslashreplace")
    try:
        with contextlib.redirect_stderr(file):
            yield
    finally:
        os.dup2(terminal, 2)
        os.close(terminal)


def _cause(log: Path) -> str:
    """Return the last line of a traceback, or else Jupyter's last error."""
    lines = log.read_text("utf-8", "replace").splitlines()
    causes = [line for line in lines if line.strip() and not re.match(r"\s|\[[DIW] ", line)]
    return re.sub(r"^\[[CE] .*?\] ", "", causes[-1]) if causes else "It gave no reason."
