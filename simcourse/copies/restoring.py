"""Bring a backup into a folder, and replace no work. The browser's twin is page/restoring.js."""

import itertools
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from simcourse import notebook as nb
from simcourse.files import Refusal, create_if_absent, replace

from . import backups
from .editions import Unusable, parse, serialise

_LABEL = "restored"
_SOLUTION_LINK = re.compile(r"\[([^]]*)\]\((?:\./)?solutions/[^)]*\)")  # a site may make it text
_BROWSERS_KERNEL = "Python (Pyodide)"
_DESKTOPS_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def restore(backup: Path, folder: Path, shipped: Mapping[str, bytes]) -> None:
    """Restore each file that can be, and say where it went."""
    files = backups.read(backup)
    lines, left, has_record = [], [], False
    for name, content in files.items():
        try:
            if name.startswith(f"{backups.RECORD}/"):
                has_record |= _merge_record(folder / name, content)
            elif line := _place(folder, name, content, shipped.get(name)):
                lines.append(line)
        except Unusable as error:
            left.append(f"{name} {error}.")
        except OSError as error:
            reason = (
                "a file is in the way" if isinstance(error, FileExistsError) else error.strerror
            )
            left.append(f"{name} cannot be written: {reason}.")
    if has_record:
        lines.append("your record, merged with any that was here")
    if lines:
        print("\n  ".join([f"Restored to {folder}:", *lines]))
        print(
            "If one of these is open in Jupyter, close its tab without saving, and open it again."
        )
    elif not left:
        print(f"All the work in {backup.name} is already in {folder}.")
    if left:
        raise Refusal("\n  ".join([f"Could not restore {len(left)} of {len(files)} files:", *left]))


def _merge_record(path: Path, content: bytes) -> bool:
    """Add the lines that a file of the record lacks, and return whether there were any."""
    known = {b"", *(path.read_bytes().splitlines() if path.exists() else [])}
    if lacking := [line for line in content.splitlines() if line not in known]:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("ab") as file:
            file.write(b"\n".join([b"", *lacking, b""]))
    return bool(lacking)


def _work_in(name: str, content: bytes) -> object:
    """Return what tells two versions apart. Running a notebook changes no text and no choice."""
    if name.endswith(".ipynb"):
        with suppress(Unusable):
            return [
                (
                    cell["cell_type"],
                    _SOLUTION_LINK.sub(r"\1", nb.source(cell)),
                    nb.first_choice(cell),
                )
                for cell in parse(content)["cells"]
            ]
    return content


def _for_the_desktop(content: bytes) -> bytes:
    """Return a notebook's file, such that Jupyter need not ask for a kernel."""
    notebook = parse(content)
    if _BROWSERS_KERNEL not in str(notebook["metadata"].get("kernelspec")):
        return content
    notebook["metadata"]["kernelspec"] = _DESKTOPS_KERNEL
    return serialise(notebook)


def _place(folder: Path, name: str, content: bytes, shipped: bytes | None) -> str | None:
    """Give a file its own name, unless other work has it. Return a report, if it was new."""
    if name.endswith(".ipynb"):
        content = _for_the_desktop(content)
    work, untouched = _work_in(name, content), shipped and _work_in(name, shipped)
    path = own = folder / name
    for number in itertools.count(1):
        if path.is_file():
            old = path.read_bytes()
            there = _work_in(name, old)
            if work in (there, untouched):
                return None
            if path == own and there == untouched and replace(path, old, content):
                break
        elif not os.path.lexists(path) and create_if_absent(path, content):
            break
        path = own.with_stem(f"{own.stem} ({_LABEL}{f' {number}' if number > 1 else ''})")
    return name if path == own else f"{name} as {path.name}, since yours differs and stays as it is"
