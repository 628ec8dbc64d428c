"""Make the virtual environment that course.py runs in. Only the standard library is at hand."""

import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

FOLDERS = (".venv", ".venv-course")  # the second is for when the first is someone else's
# The digest of what was installed and its extras, or else UNFINISHED.
RECORD, UNFINISHED = "course-install.txt", "unfinished"
# The first release also left a RECORD in environments that it found, so only this proves ownership.
MARK = "made-by-course.txt"
LOG, LOCK = "course-install.log", "course-install.lock"
# A module of each extra, to notice when another tool has pruned the environment.
WITNESSES = {"test": "pytest", "site": "sphinx"}
# The longest path that Windows allows by default, and the longest that JupyterLab adds to a folder.
LONGEST_PATH, DEEPEST_FILE = 259, 156
# The Python that runs this may be in the very environment that is being replaced.
BASE_PYTHON = getattr(sys, "_base_executable", sys.executable)

_OFFLINE = "Retrying \\(Retry|Could not fetch URL|Connection\\w*Error|Timeout\\w*Error|SSLError"
_NO_WHEEL = "ResolutionImpossible|No matching distribution"
_ADVICE = {
    "No space left|not enough space|quota exceeded": "The disk is full. The course needs 1 GB.",
    "[Ll]ong [Pp]ath": "Move the course to a folder with a shorter path.",
    _OFFLINE: "The packages could not be downloaded. Check the network, and any proxy.",
    _NO_WHEEL: "A package is not to be had ready-built for this Python ({python}) on this machine."
    " Run this with a 64-bit Python from 3.12 to 3.15.",
}


def set_up(root: Path, extras: set[str]) -> Path:
    """Install the course with these extras, unless that is done already, and return its Python."""
    venv, digest = _choose_folder(root), _digest(root)
    installed, *present = _record(venv)
    witnesses = [WITNESSES[extra] for extra in extras]
    if installed == digest and extras <= set(present) and _has(venv, "jupyterlab", *witnesses):
        return _python(venv)

    if _is_free(venv):
        venv.mkdir(exist_ok=True)
        (venv / MARK).write_text("course.py made this environment, and may rebuild it.\n")
    # Not the log's lock, which on Windows would bar others from reading it.
    with (venv / LOCK).open("a") as lock, (venv / LOG).open("a", 1, "utf-8") as log:
        _lock(lock)
        _check_length(venv)
        log.truncate(0)
        if venv.name != FOLDERS[0]:
            print(f"Leaving {FOLDERS[0]} as it is, since it may be your own.")
        what = "the course" + (f" and its {' and '.join(sorted(extras))} tools" if extras else "")
        print(f"Installing {what} into {venv.name}. This needs the network, and a few minutes.")
        if not _is_sound(venv):
            _create(venv, log)
        _install(root, venv, extras, log)
        kept = present if installed == digest else []
        (venv / RECORD).write_text(" ".join([digest, *sorted({*extras, *kept})]))
    return _python(venv)


def _python(venv: Path) -> Path:
    return venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def _digest(root: Path) -> str:
    """Sum up what an install depends on. It copies the extension, and links to the rest."""
    digest = hashlib.sha256()
    extension = sorted(root.glob("simcourse/frontend/labextensions/**/*"))
    for path in root / "pyproject.toml", root / "constraints.txt", *extension:
        if path.is_file() and not path.name.startswith("."):
            digest.update(os.fsencode(path) + path.read_bytes())
    return digest.hexdigest()


def _record(venv: Path) -> list[str]:
    path = venv / RECORD
    return (path.read_text().split() if path.is_file() else []) or [UNFINISHED]


def _has(venv: Path, *modules: str) -> bool:
    """Say whether the environment's Python runs, and finds these modules."""
    code = "import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))"
    try:
        done = subprocess.run([_python(venv), "-I", "-c", code, *modules], capture_output=True)
    except OSError:
        return False
    return done.returncode == 0


def _is_sound(venv: Path) -> bool:
    # An interrupted pip can leave a package half written, yet listed as installed.
    return _record(venv) != [UNFINISHED] and _has(venv, "pip")


def _is_free(venv: Path) -> bool:
    return not os.path.lexists(venv) or (venv.is_dir() and not any(venv.iterdir()))


def _choose_folder(root: Path) -> Path:
    folders = [root / name for name in FOLDERS]
    for fit in (lambda venv: (venv / MARK).is_file()), _is_sound, _is_free:
        for venv in filter(fit, folders):
            return venv
    sys.exit(f"{' and '.join(FOLDERS)} in {root} may be your own. Rename one, and run this again.")


def _check_length(venv: Path) -> None:
    excess = len(str(venv)) + DEEPEST_FILE - LONGEST_PATH
    if excess > 0:
        try:  # to see whether the limit holds here
            with tempfile.TemporaryDirectory(dir=venv) as folder:
                Path(folder, "x" * (DEEPEST_FILE + len(str(venv)) - len(folder) - 1)).touch()
        except OSError:
            sys.exit(
                f"The path {venv.parent} is too long for Windows, by {excess} characters.\n"
                "Move the course to a folder such as C:\\course, and run this again."
            )


def _lock(file: TextIO) -> None:
    """Keep a second start from taking an install under way for an interrupted one."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        sys.exit("The course is being installed in another window. Let that finish first.")
    except OSError:
        pass  # some network drives have no locks


def _run(
    log: TextIO, *command: str | Path, cwd: str | Path, watch: Callable[[str], None] | None = None
) -> tuple[bool, str]:
    """Run a command into the log, and return whether it succeeded and what it printed."""
    print("$", ascii(" ".join(map(str, command))), file=log)
    lines = []
    with subprocess.Popen(
        command,
        cwd=cwd,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        for line in process.stdout or ():
            if watch:
                watch(line)
            log.write(line)
            lines.append(line)
    return process.returncode == 0, "".join(lines)


def _create(venv: Path, log: TextIO) -> None:
    print("  Making the environment")
    # It stays so until an install succeeds, so that a try with another Python starts afresh.
    (venv / RECORD).write_text(UNFINISHED)
    for part in "bin", "lib", "Lib", "etc", "share":
        if (venv / MARK).is_file() and (venv / part).exists():
            shutil.rmtree(venv / part)
    _, output = _run(log, BASE_PYTHON, "-I", "-m", "venv", "--without-pip", venv, cwd=venv)
    # Not its exit status: on Windows it fails to copy over a python.exe that is running, and good.
    if not _has(venv):
        _fail(output, log)
    if not _add_pip(venv, log):
        sys.exit(
            "This Python has no pip, and none could be fetched. On Debian or Ubuntu, run\n"
            f"  sudo apt update && sudo apt install python3.{sys.version_info[1]}-venv\n"
            f"and then this again. The full log is {log.name}"
        )


def _add_pip(venv: Path, log: TextIO) -> bool:
    """Debian and Ubuntu ship Python without ensurepip, and a student may not be able to add it."""
    python = _python(venv)
    with tempfile.TemporaryDirectory() as scratch:

        def run(*command: str | Path) -> bool:
            return _run(log, *command, cwd=scratch)[0]

        if run(python, "-I", "-m", "ensurepip", "--default-pip"):
            return True
        if run(BASE_PYTHON, "-m", "pip", "--python", python, "install", "--no-user", "pip"):
            return True
        # This needs no rights, and apt checks the package's signature.
        if shutil.which("apt-get") and run("apt-get", "download", "python3-pip-whl"):
            run("dpkg-deb", "--extract", *Path(scratch).glob("*.deb"), ".")
        return any(
            run(python, "-I", wheel / "pip", "install", "--no-user", "--no-index", wheel)
            for wheel in Path(scratch).rglob("pip-*.whl")
        )


def _install(root: Path, venv: Path, extras: set[str], log: TextIO) -> None:
    def watch(line: str) -> None:
        # Until this line pip has changed nothing, so a failure leaves the environment as it was.
        if line.startswith("Installing collected packages"):
            (venv / RECORD).write_text(UNFINISHED)
            count = line.count(",") + 1
            print(f"  Unpacking {count} packages" if count > 1 else "  Unpacking the course")

    print("  Downloading packages")
    pip = [str(_python(venv)), "-I", "-X", "utf8", "-m", "pip", "install", "--no-user"]
    pip += ["--disable-pip-version-check", "--only-binary=:all:", "--editable"]
    pip += [f".[{','.join(sorted(extras))}]" if extras else "."]
    done, output = _run(log, *pip, "--constraint", "constraints.txt", cwd=root, watch=watch)
    if not done and "ResolutionImpossible" in output and not re.search(_OFFLINE, output):
        print("  The pinned versions do not suit this Python or machine. Trying others")
        done, output = _run(log, *pip, cwd=root, watch=watch)
    if not done:
        _fail(output, log)
    # Older Pythons read this link in the system's encoding, which would garble a name such as Zoë.
    for link in venv.glob("[Ll]ib/**/site-packages/*simulating_statistical_models.pth"):
        link.write_text(os.path.relpath(root, link.parent))


def _fail(output: str, log: TextIO) -> None:
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    errors = [line for line in lines if re.search("^ERROR|depends on|has no matching", line)]
    advice = next((text for sign, text in _ADVICE.items() if re.search(sign, output)), "")
    report = [
        "The install failed:",
        *(f"  {line:.200}" for line in (errors or lines)[-6:]),
        advice.format(python=platform.python_version()) or "Mend that, and run this again.",
        f"The full log is {log.name}",
    ]
    sys.exit("\n".join(report))
